//! The passes between `expand` and `emit`, which remove the checks and loads that are not needed.

mod algebra;
mod facts;
mod induction;
mod memory;
mod number;
mod peel;
mod polls;
mod select;
mod shortcut;
mod ssa;
mod sweep;

use super::flow;
use super::graph::Graph;

pub fn optimize(graph: &mut Graph) {
    // These come before `ssa`, while a block can be copied with no renaming.
    flow::sort(graph);
    shortcut::shorten_jumps(graph);
    sweep::spread_cold(graph);
    peel::peel_loops(graph);

    ssa::convert(graph);
    sweep::tidy(graph);
    shortcut::skip_repeated_tests(graph);
    sweep::tidy(graph);
    // Each branch that the first round decides leaves more blocks dominated in the second.
    for _ in 0..2 {
        let facts = number::number_values(graph);
        induction::decide_branches(graph, &facts);
        sweep::tidy(graph);
    }

    algebra::test_low_bits(graph);
    algebra::find_rotations(graph);
    sweep::drop_assumptions(graph);
    sweep::drop_unused_values(graph);
    sweep::tidy(graph);
    select::replace_branches(graph);
    sweep::tidy(graph);
    polls::place(graph);
}
