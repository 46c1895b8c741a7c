//! Searches a function's argument tuples for those with no most specific method.
//!
//! Tuples to which the same methods apply fare alike, so the search goes one position at a time and
//! keeps a single tuple for each set of methods that still applies.

use czvm_dispatch::{Case, Failure, IdSet, select_case};
use fixedbitset::FixedBitSet;

use super::world::{MethodId, ObjectId, World};

/// The problem is NP-hard, so a program's searches share a budget: about a word of work a step.
pub const MAX_STEPS: usize = 500_000_000;
/// What a tuple that is kept costs, for each step of trying it. This bounds the memory.
const KEEPING_FACTOR: usize = 25;

pub struct OutOfSteps;

pub struct Search<'w, 'a> {
    world: &'w World<'a>,
    steps_left: usize,
}

/// A tuple with no most specific method.
pub struct Gap {
    pub arguments: Vec<ObjectId>,
    /// The applicable methods that no other overrides: none, or several.
    pub rivals: Vec<MethodId>,
}

/// The first arguments of a tuple, and the places of the cases that apply to them.
struct Prefix {
    arguments: Vec<ObjectId>,
    applicable: FixedBitSet,
}

type Cases = [Case<ObjectId, MethodId>];

impl<'w, 'a> Search<'w, 'a> {
    pub fn new(world: &'w World<'a>) -> Self {
        Search { world, steps_left: MAX_STEPS }
    }

    /// At most one tuple with no method and one with rivals, drawn from each position's candidates.
    /// Given `focus`, only tuples to which one of the methods that it picks applies are looked at.
    pub fn find_gaps(
        &mut self,
        methods: &[MethodId],
        candidates: &[Vec<ObjectId>],
        focus: Option<&dyn Fn(MethodId) -> bool>,
    ) -> Result<Vec<Gap>, OutOfSteps> {
        let cases: Vec<_> = methods.iter().map(|&method| self.world.case(method)).collect();
        let focus = focus.map(|is_picked| places(&cases, |case| is_picked(case.body)));
        let mut prefixes =
            vec![Prefix { arguments: Vec::new(), applicable: places(&cases, |_| true) }];
        for (position, candidates) in candidates.iter().enumerate() {
            let representatives = self.representatives(&cases, position, candidates)?;
            prefixes = self.extend(&prefixes, &representatives)?;
            retain_focused(&mut prefixes, focus.as_ref());
        }
        retain_focused(&mut prefixes, focus.as_ref());

        let mut gaps: Vec<Gap> = Vec::new();
        for tuple in prefixes {
            self.spend(tuple.applicable.count_ones(..) * (tuple.arguments.len() + 8))?;
            let is_missing = tuple.applicable.is_clear();
            if gaps.iter().all(|gap| gap.rivals.is_empty() != is_missing) {
                gaps.extend(self.gap(&cases, tuple));
            }
        }
        Ok(gaps)
    }

    /// One candidate for each set of cases that some candidate matches at `position`.
    fn representatives(
        &mut self,
        cases: &Cases,
        position: usize,
        candidates: &[ObjectId],
    ) -> Result<Vec<(ObjectId, FixedBitSet)>, OutOfSteps> {
        self.spend(candidates.len() * (cases.len() + 8))?;
        let matching = |candidate| {
            places(cases, |case| {
                case.specializer(position).is_none_or(|above| self.world.descends(candidate, above))
            })
        };
        let mut seen = IdSet::default();
        let all = candidates.iter().map(|&candidate| (candidate, matching(candidate)));
        Ok(all.filter(|(_, matched)| seen.insert(matched.clone())).collect())
    }

    fn extend(
        &mut self,
        prefixes: &[Prefix],
        representatives: &[(ObjectId, FixedBitSet)],
    ) -> Result<Vec<Prefix>, OutOfSteps> {
        let (mut extended, mut seen) = (Vec::new(), IdSet::default());
        let mut applicable = FixedBitSet::new();
        for prefix in prefixes {
            let cost = prefix.applicable.as_slice().len() + 8;
            self.spend(cost * representatives.len())?;
            for (candidate, matched) in representatives {
                applicable.clone_from(&prefix.applicable);
                applicable.intersect_with(matched);
                if !seen.contains(&applicable) {
                    self.spend((cost + prefix.arguments.len()) * KEEPING_FACTOR)?;
                    seen.insert(applicable.clone());
                    let arguments = [&prefix.arguments[..], &[*candidate]].concat();
                    extended.push(Prefix { arguments, applicable: applicable.clone() });
                }
            }
        }
        Ok(extended)
    }

    fn gap(&self, cases: &Cases, Prefix { arguments, applicable }: Prefix) -> Option<Gap> {
        let cases: Vec<_> = applicable.ones().map(|place| cases[place].clone()).collect();
        let classes: Vec<_> = arguments.iter().copied().map(Some).collect();
        let rivals = match select_case(self.world, &cases, &classes).err()? {
            Failure::Missing => Vec::new(),
            _ => self.unbeaten(&cases),
        };
        Some(Gap { arguments, rivals })
    }

    /// Two of the cases that no other is strictly more specific than.
    fn unbeaten(&self, cases: &Cases) -> Vec<MethodId> {
        let is_beaten = |case: &&Case<_, _>| {
            cases.iter().any(|it| it.overrides(self.world, case) && !case.overrides(self.world, it))
        };
        cases.iter().rev().filter(|case| !is_beaten(case)).take(2).map(|case| case.body).collect()
    }

    fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(OutOfSteps)?;
        Ok(())
    }
}

fn places(cases: &Cases, is_picked: impl Fn(&Case<ObjectId, MethodId>) -> bool) -> FixedBitSet {
    let mut picked = FixedBitSet::with_capacity(cases.len());
    picked.extend((0..cases.len()).filter(|&place| is_picked(&cases[place])));
    picked
}

fn retain_focused(prefixes: &mut Vec<Prefix>, focus: Option<&FixedBitSet>) {
    prefixes.retain(|prefix| focus.is_none_or(|focus| !prefix.applicable.is_disjoint(focus)));
}
