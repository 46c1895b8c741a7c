//! How each lookup on a class comes out, and why, for tools that show it.

use czvm_dispatch::{Ancestry, dynamic_super, next_layer};

use super::block::nearest_cases;
use super::hierarchy::{Named, Winner};
use super::multimethod::static_cases;
use super::selector::path_of;
use super::slot::{extend_distinct, slot};
use crate::declare;
use crate::model::{ClassId, MethodId, ModuleId, Name, World};
use crate::typed::{Call, Dispatch};

/// One branch of one method, as a receiver of some class has it.
pub struct Account {
    /// The types whose originals lead to this branch, the most specific first.
    pub paths: Vec<ClassId>,
    /// It may be abstract or implied.
    pub winner: MethodId,
    /// The other unspecialised declarations, each with the nearest one below it.
    pub losers: Vec<(MethodId, MethodId)>,
    pub cases: Vec<MethodId>,
}

/// Every branch of every instance method called `name`, with the external ones that `from` sees.
pub fn accounts(world: &World, class: ClassId, name: &Name, from: ModuleId) -> Vec<Account> {
    let slot = slot(world, class, name);
    let mut blocks = declare::blocks_in_scope(world, from, name);
    extend_distinct(&mut blocks, slot.blocks.iter().copied());
    let named = Named::new(world, name);
    let ancestry = Ancestry::all(&named, class);
    let mut winners = Vec::new();
    for original in slot.originals.iter().chain(&nearest_cases(world, class, &blocks)) {
        extend_distinct(&mut winners, ancestry.find_winner(original.path).ok());
    }
    let account = |winner: Winner| {
        let mut candidates = ancestry.overridden_candidates(winner.origin);
        candidates
            .sort_by_key(|it| world.ancestors(class).iter().position(|&above| above == it.holder));
        let beaten_by = |position: usize, loser: &Winner| {
            let is_below = |it: &&Winner| {
                it.holder != loser.holder && world.is_subtype_class(it.holder, loser.holder)
            };
            named.method_of(candidates[..position].iter().rfind(is_below).unwrap_or(&winner))
        };
        let winning_method = named.method_of(&winner);
        let mut losers = Vec::new();
        let pairs =
            candidates.iter().enumerate().map(|(at, it)| (named.method_of(it), beaten_by(at, it)));
        extend_distinct(&mut losers, pairs.filter(|&(loser, _)| loser != winning_method));
        let originals = candidates.iter().filter(|it| it.holder == it.origin.class);
        Account {
            paths: originals.map(|original| original.holder).collect(),
            winner: winning_method,
            losers,
            cases: ancestry.find_cases(winner.origin).iter().map(|case| case.body).collect(),
        }
    };
    winners.into_iter().map(account).collect()
}

/// The specialised cases of a static method or function.
pub fn specialized_static_cases(world: &World, method: MethodId) -> Vec<MethodId> {
    static_cases(world, method)
        .iter()
        .map(|case| case.body)
        .filter(|&case| case != method)
        .collect()
}

/// The body that a super call runs for a receiver of exactly `class`; `None` for any other call.
pub fn super_target(world: &World, class: ClassId, call: &Call) -> Option<MethodId> {
    let named = Named::new(world, &world.method(call.method).name);
    let path = || path_of(world, call.method);
    match call.dispatch {
        Dispatch::Ordinary => None,
        Dispatch::Exact => Some(call.method),
        Dispatch::Required { caller, required } => {
            Some(dynamic_super(&named, class, caller, required, path()).ok()?.body)
        }
        Dispatch::NextLayer { caller } => next_layer(&named, class, caller, path()).ok(),
    }
}
