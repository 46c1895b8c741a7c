//! The rules that follow a body's control flow: Java's reachability and definite assignment, and
//! what lambdas and local classes capture.

mod assignment;
mod captures;
mod classes;
mod expressions;
mod reachability;
mod state;
mod statements;

pub use captures::{Captured, Captures};
pub use reachability::can_complete;

use crate::model::World;
use crate::typed::CheckedClass;

/// Checks a class that is not local, and every class and lambda in its code.
pub fn check_class(world: &World, class: &CheckedClass) {
    let mut analysis = assignment::Analysis::new(world);
    analysis.class(class);
    analysis.check_captured_variables();
    if analysis.met_inner_class {
        Captures::of(world, class).check(world, class);
    }
}
