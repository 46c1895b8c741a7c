//! Flattens a parsed expression into the steps that a search runs.

use super::set::CharacterSet;
use super::tree::{Assertion, Node, Repetition};

/// Each step goes on to the next unless it says otherwise. Slots hold positions and counts.
pub(super) enum Step {
    One(CharacterSet),
    /// As many characters of the set as allowed, giving them back one by one on failure.
    Run(CharacterSet, Repetition),
    /// On failure, tries again from this step.
    Fork(usize),
    Jump(usize),
    /// Notes the position in a slot.
    Mark(usize),
    /// The group runs from its mark to here.
    Capture {
        group: usize,
        mark: usize,
    },
    /// Zeroes a loop's counter. The slot after a counter holds where its latest round began.
    StartLoop {
        counter: usize,
    },
    /// Chooses between another round and `exit`.
    Loop {
        counter: usize,
        repetition: Repetition,
        exit: usize,
        may_remember: bool,
    },
    StartRound {
        counter: usize,
    },
    /// These three are followed by their body, up to an `Accept`, and go on at `next`.
    Atomic {
        next: usize,
    },
    LookAhead {
        negated: bool,
        next: usize,
    },
    LookBehind {
        negated: bool,
        longest: usize,
        next: usize,
    },
    Assert(Assertion),
    Backreference {
        group: usize,
        ignores_case: bool,
    },
    Accept,
}

pub(super) struct Program {
    pub steps: Vec<Step>,
    /// Each group's start and end come first.
    pub slot_count: usize,
    pub group_count: usize,
    /// If so, whether the rest can match depends on more than the step and the position.
    pub has_backreference: bool,
}

impl Program {
    pub fn new(tree: &Node, group_count: usize) -> Self {
        let slot_count = 2 * group_count;
        let mut program =
            Program { steps: Vec::new(), slot_count, group_count, has_backreference: false };
        program.add(tree, true);
        program.steps.push(Step::Accept);
        program
    }

    /// Whether a match that fails where the search begins would fail everywhere after it.
    pub fn is_anchored(&self) -> bool {
        let first = self.steps.iter().find(|step| !matches!(step, Step::Mark(_)));
        matches!(first, Some(Step::Assert(Assertion::TextStart | Assertion::SearchStart)))
    }

    /// The characters that a match can start with, if the first steps make that plain.
    pub fn opening(&self) -> Option<&CharacterSet> {
        match self.steps.iter().find(|step| !matches!(step, Step::Mark(_) | Step::Assert(_)))? {
            Step::One(set) => Some(set),
            Step::Run(set, repetition) if repetition.least > 0 => Some(set),
            _ => None,
        }
    }

    fn add(&mut self, node: &Node, is_outermost: bool) {
        match *node {
            Node::One(ref set) => self.steps.push(Step::One(set.clone())),
            Node::Sequence(ref parts) => parts.iter().for_each(|part| self.add(part, is_outermost)),
            Node::Choice(ref options) => self.add_choice(options, is_outermost),
            Node::Capture(group, ref body) => {
                let mark = self.new_slots(1);
                self.steps.push(Step::Mark(mark));
                self.add(body, is_outermost);
                self.steps.push(Step::Capture { group, mark });
            }
            Node::Repeat(ref body, repetition) => self.add_repeat(body, repetition, is_outermost),
            Node::Atomic(ref body) => self.add_enclosed(body, |next| Step::Atomic { next }),
            Node::Look { behind: false, negated, ref body } => {
                self.add_enclosed(body, |next| Step::LookAhead { negated, next });
            }
            Node::Look { behind: true, negated, ref body } => {
                let longest = body.longest();
                self.add_enclosed(body, |next| Step::LookBehind { negated, longest, next });
            }
            Node::Assert(assertion) => self.steps.push(Step::Assert(assertion)),
            Node::Backreference { group, ignores_case } => {
                self.has_backreference = true;
                self.steps.push(Step::Backreference { group, ignores_case });
            }
        }
    }

    fn add_choice(&mut self, options: &[Node], is_outermost: bool) {
        let Some((last, earlier)) = options.split_last() else { return };
        let mut exits = Vec::new();
        for option in earlier {
            let fork = self.reserve();
            self.add(option, is_outermost);
            exits.push(self.reserve());
            self.steps[fork] = Step::Fork(self.steps.len());
        }
        self.add(last, is_outermost);
        for exit in exits {
            self.steps[exit] = Step::Jump(self.steps.len());
        }
    }

    fn add_repeat(&mut self, body: &Node, repetition: Repetition, is_outermost: bool) {
        if let (Node::One(set), false) = (body, repetition.is_lazy) {
            return self.steps.push(Step::Run(set.clone(), repetition));
        }
        let counter = self.new_slots(2);
        self.steps.push(Step::StartLoop { counter });
        let head = self.reserve();
        self.steps.push(Step::StartRound { counter });
        self.add(body, false);
        self.steps.push(Step::Jump(head));
        let may_remember = is_outermost && repetition.most == usize::MAX;
        self.steps[head] = Step::Loop { counter, repetition, exit: self.steps.len(), may_remember };
    }

    fn add_enclosed(&mut self, body: &Node, opening: impl FnOnce(usize) -> Step) {
        let head = self.reserve();
        self.add(body, false);
        self.steps.push(Step::Accept);
        self.steps[head] = opening(self.steps.len());
    }

    /// Keeps a place for a step whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.steps.push(Step::Accept);
        self.steps.len() - 1
    }

    fn new_slots(&mut self, count: usize) -> usize {
        self.slot_count += count;
        self.slot_count - count
    }
}
