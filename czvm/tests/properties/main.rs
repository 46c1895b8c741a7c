//! Seeded property tests of composition: random programs, run by the built binary in every cache
//! mode and tier, against references that share no code with it.
//!
//! `CZVM_ROUNDS=100` runs a hundred rounds of each instead of one, and `CZVM_SEED` moves the first.
//! `CZVM_JAVA=java` compares the Java programs with that launcher as well.

mod families;
mod hierarchies;
mod modules;
mod objects;
#[path = "../cases/process.rs"]
mod process;
mod reference;
mod tiers;
mod workspace;

use fastrand::Rng;

/// Runs `round` once for each seed asked for.
fn for_each_seed(round: impl Fn(&mut Rng)) {
    let setting = |name, default| {
        std::env::var(name).map_or(default, |text| text.parse::<u64>().expect("a whole number"))
    };
    let first = setting("CZVM_SEED", 1);
    for seed in first..first + setting("CZVM_ROUNDS", 1) {
        println!("CZVM_SEED={seed}");
        round(&mut Rng::with_seed(seed));
    }
}

fn chance(rng: &mut Rng, percent: u8) -> bool {
    rng.u8(..100) < percent
}

/// Up to `most` different items, in a random order.
fn some_of<T>(rng: &mut Rng, most: usize, items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    rng.shuffle(&mut items);
    items.truncate(rng.usize(..=most));
    items
}

/// ` keyword A, B`, or nothing for no names.
fn clause(keyword: &str, names: impl IntoIterator<Item = String>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    if names.is_empty() { String::new() } else { format!(" {keyword} {}", names.join(", ")) }
}

#[test]
fn hierarchies_are_checked_and_run_as_the_reference_says() {
    for_each_seed(hierarchies::round);
}

#[test]
fn modules_checked_apart_never_fail_when_linked() {
    for_each_seed(modules::round);
}

#[test]
fn families_follow_the_dispatch_order() {
    for_each_seed(families::round);
}

#[test]
fn tiers_compute_the_same() {
    for_each_seed(tiers::round);
}

#[test]
fn tiers_treat_objects_the_same() {
    for_each_seed(objects::round);
}
