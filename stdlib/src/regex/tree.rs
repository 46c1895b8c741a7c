//! A regular expression, parsed: nothing in it depends on a flag any more.

use super::set::CharacterSet;

pub(super) enum Node {
    /// One character of a set.
    One(CharacterSet),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Capture(usize, Box<Node>),
    Repeat(Box<Node>, Repetition),
    /// Once its body has matched, it is never tried another way.
    Atomic(Box<Node>),
    Look {
        behind: bool,
        negated: bool,
        body: Box<Node>,
    },
    Assert(Assertion),
    Backreference {
        group: usize,
        ignores_case: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Repetition {
    pub least: usize,
    /// `usize::MAX` for no limit.
    pub most: usize,
    pub is_lazy: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Assertion {
    TextStart,
    TextEnd,
    SearchStart,
    LineStart(LineEnds),
    LineEnd(LineEnds),
    LastLineEnd(LineEnds),
    WordBoundary,
    NoWordBoundary,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineEnds {
    Unix,
    All,
}

impl LineEnds {
    pub fn characters(self) -> &'static [char] {
        match self {
            LineEnds::Unix => &['\n'],
            LineEnds::All => &['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'],
        }
    }
}

impl Node {
    /// No match of this has more UTF-16 units; a look behind need not start farther back.
    pub fn longest(&self) -> usize {
        match self {
            Node::One(_) => 2,
            Node::Sequence(parts) => parts.iter().map(Node::longest).fold(0, usize::saturating_add),
            Node::Choice(options) => options.iter().map(Node::longest).max().unwrap_or(0),
            Node::Capture(_, body) | Node::Atomic(body) => body.longest(),
            Node::Repeat(body, repetition) => body.longest().saturating_mul(repetition.most),
            Node::Look { .. } | Node::Assert(_) => 0,
            Node::Backreference { .. } => usize::MAX,
        }
    }
}
