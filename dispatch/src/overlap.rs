//! The modular ambiguity check of a multimethod. It compares cases in pairs, and never lists the
//! classes that might be passed, which other modules may add to.

use crate::case::is_within;
use crate::disjoint::Disjointness;
use crate::{Case, Hierarchy, IdMap};

/// Two cases that some call could match with no case to choose between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overlap<Class> {
    /// Their positions in the list, the earlier first.
    pub cases: (usize, usize),
    pub kind: OverlapKind<Class>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OverlapKind<Class> {
    /// A class could extend both specialisers of this parameter, and no case can name it.
    Unrelated { position: usize },
    /// A case with these specialisers, and a receiver below both, would resolve it.
    Unresolved { specializers: Vec<Option<Class>> },
}

/// Any two cases must be disjoint in some argument, or else be related in every argument and be
/// resolved. Receivers are never disjoint here: all the cases are above one class.
pub fn find_overlaps<H: Hierarchy, Body>(
    hierarchy: &H,
    cases: &[Case<H::Class, Body>],
) -> Vec<Overlap<H::Class>> {
    let arity = cases.iter().map(|case| case.specializers.len()).max().unwrap_or(0);
    let tuples: Vec<Vec<_>> = (cases.iter())
        .map(|case| (0..arity).map(|position| case.specializer(position)).collect())
        .collect();
    let mut receivers: IdMap<&[_], Vec<_>> = IdMap::default();
    for (tuple, case) in tuples.iter().zip(cases) {
        receivers.entry(tuple).or_default().push(case.receiver);
    }
    let mut disjointness = Disjointness::new(hierarchy);
    let mut overlaps = Vec::new();
    for (first, second) in (0..cases.len()).flat_map(|late| (0..late).map(move |i| (i, late))) {
        let mut columns = tuples[first].iter().zip(&tuples[second]);
        if columns.any(|(a, b)| a.zip(*b).is_some_and(|(a, b)| disjointness.holds(a, b))) {
            continue;
        }
        let is_below_both = |&receiver: &Option<H::Class>| {
            [first, second].iter().all(|&i| is_within(hierarchy, receiver, cases[i].receiver))
        };
        let kind = match meet(hierarchy, &tuples[first], &tuples[second]) {
            Err(position) => OverlapKind::Unrelated { position },
            Ok(meet)
                if receivers.get(&meet[..]).is_some_and(|all| all.iter().any(is_below_both)) =>
            {
                continue;
            }
            Ok(specializers) => OverlapKind::Unresolved { specializers },
        };
        overlaps.push(Overlap { cases: (first, second), kind });
    }
    overlaps
}

/// The more specific class of each argument, or the first position that has none.
fn meet<H: Hierarchy>(
    hierarchy: &H,
    first: &[Option<H::Class>],
    second: &[Option<H::Class>],
) -> Result<Vec<Option<H::Class>>, usize> {
    let narrower = |(position, (&a, &b))| match (a, b) {
        _ if is_within(hierarchy, a, b) => Ok(a),
        _ if is_within(hierarchy, b, a) => Ok(b),
        _ => Err(position),
    };
    first.iter().zip(second).enumerate().map(narrower).collect()
}
