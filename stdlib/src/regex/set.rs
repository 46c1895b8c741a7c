//! Sets of characters. `regex_syntax` supplies Unicode's tables and the algebra of classes.

use regex_syntax::hir::{Class, HirKind};

#[derive(Clone)]
pub(super) struct CharacterSet {
    /// A bit for each ASCII character, so that most tests search nothing.
    ascii: u128,
    /// Inclusive, in order.
    ranges: Vec<(u32, u32)>,
}

impl CharacterSet {
    fn new(ranges: Vec<(u32, u32)>) -> Self {
        let members = ranges.iter().flat_map(|&(first, last)| first..=last.min(0x7F));
        CharacterSet { ascii: members.fold(0, |bits, member| bits | 1 << member), ranges }
    }

    pub fn of(only: char) -> Self {
        Self::new(vec![(only.into(), only.into())])
    }

    /// Reads a class in the syntax of `regex_syntax`.
    pub fn parse(class: &str) -> Option<Self> {
        match regex_syntax::parse(class).ok()?.kind() {
            HirKind::Class(Class::Unicode(class)) => Some(Self::new(
                class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
            )),
            HirKind::Class(empty) if empty.is_empty() => Some(Self::new(Vec::new())),
            HirKind::Literal(only) => str::from_utf8(&only.0).ok()?.chars().next().map(Self::of),
            _ => None,
        }
    }

    #[inline]
    pub fn contains(&self, code_point: u32) -> bool {
        if code_point < u128::BITS {
            return self.ascii >> code_point & 1 != 0;
        }
        let index = self.ranges.partition_point(|&(_, last)| last < code_point);
        self.ranges.get(index).is_some_and(|&(first, _)| first <= code_point)
    }
}
