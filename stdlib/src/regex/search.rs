//! Runs a program on a text by backtracking, which is what gives Java's groups and preferences.
//!
//! It can take exponential time, as Java's can, so it keeps asking whether it should stop.

use std::collections::HashSet;
use std::ops::Range;

use super::program::{Program, Step};
use super::set::CharacterSet;
use super::subject::Subject;
use super::tree::Repetition;

const WORK_BETWEEN_CHECKS: usize = 1 << 14;

/// Where Java runs out of stack, this runs out of alternatives, though much later.
const LONGEST_TRAIL: usize = 1 << 22;

const UNSET: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Anchoring {
    Anywhere,
    AtStart,
    Whole,
}

pub(super) enum GaveUp {
    Interrupted,
    TooDeep,
}

/// A step and a position in the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    step: usize,
    position: usize,
}

/// What a failure goes back through.
enum Crumb {
    Alternative(Place),
    /// A run that may shrink from the place's position down to `shortest`.
    Shrink {
        place: Place,
        shortest: usize,
    },
    Restore {
        slot: usize,
        value: usize,
    },
}

pub(super) struct Search<'a> {
    program: &'a Program,
    subject: Subject<'a>,
    is_interrupted: &'a dyn Fn() -> bool,
    slots: Vec<usize>,
    trail: Vec<Crumb>,
    work: usize,
    /// Once a search has proved hard, the loop heads already tried: none can succeed a second time.
    tried: Option<HashSet<Place>>,
}

impl<'a> Search<'a> {
    pub fn new(
        program: &'a Program,
        subject: Subject<'a>,
        is_interrupted: &'a dyn Fn() -> bool,
    ) -> Self {
        let slots = vec![UNSET; program.slot_count];
        Search { program, subject, is_interrupted, slots, trail: Vec::new(), work: 0, tried: None }
    }

    /// Whether there is a match; if so, [`Search::into_bounds`] tells where.
    pub fn find(&mut self, anchoring: Anchoring) -> Result<bool, GaveUp> {
        let required_end = (anchoring == Anchoring::Whole).then(|| self.subject.text.len());
        let mut start = self.subject.search_start;
        let may_move = anchoring == Anchoring::Anywhere && !self.program.is_anchored();
        let opening = self.program.opening().filter(|_| may_move);
        loop {
            while let Some(opening) = opening
                && let Some((found, next)) = self.subject.read(start)
                && !opening.contains(found)
            {
                start = next;
            }
            if let Some(end) = self.run(Place { step: 0, position: start }, required_end)? {
                self.slots[..2].copy_from_slice(&[start, end]);
                return Ok(true);
            }
            match self.subject.read(start) {
                Some((_, next)) if may_move => start = next,
                _ => return Ok(false),
            }
        }
    }

    /// Each group's start and end in turn, or -1 for both.
    pub fn into_bounds(self) -> impl Iterator<Item = i32> + use<> {
        let bounds = self.slots.into_iter().take(2 * self.program.group_count);
        bounds.map(|bound| i32::try_from(bound).unwrap_or(-1))
    }

    fn group(&self, group: usize) -> Option<Range<usize>> {
        let is_set = group < self.program.group_count && self.slots[2 * group] != UNSET;
        is_set.then(|| self.slots[2 * group]..self.slots[2 * group + 1])
    }

    /// Runs up to an `Accept` and gives the position there. The ways not taken are then forgotten.
    fn run(
        &mut self,
        mut place: Place,
        required_end: Option<usize>,
    ) -> Result<Option<usize>, GaveUp> {
        let base = self.trail.len();
        loop {
            self.check_progress()?;
            let is_done = matches!(self.program.steps[place.step], Step::Accept);
            if is_done && required_end.is_none_or(|end| end == place.position) {
                self.trail
                    .extract_if(base.., |crumb| !matches!(crumb, Crumb::Restore { .. }))
                    .for_each(drop);
                return Ok(Some(place.position));
            }
            match self.take_step(place)?.or_else(|| self.backtrack(base)) {
                Some(next) => place = next,
                None => return Ok(None),
            }
        }
    }

    fn check_progress(&mut self) -> Result<(), GaveUp> {
        self.work += 1;
        if self.work < WORK_BETWEEN_CHECKS {
            return Ok(());
        }
        self.work = 0;
        if !self.program.has_backreference {
            self.tried.get_or_insert_default();
        }
        if self.trail.len() > LONGEST_TRAIL {
            return Err(GaveUp::TooDeep);
        }
        if (self.is_interrupted)() { Err(GaveUp::Interrupted) } else { Ok(()) }
    }

    /// Gives where to go on, or nothing if the step fails.
    fn take_step(&mut self, place: Place) -> Result<Option<Place>, GaveUp> {
        let position = place.position;
        let onward = Place { step: place.step + 1, position };
        let advanced = |position| Place { position, ..onward };
        let at = |step| Place { step, position };
        let program = self.program;
        Ok(match program.steps[place.step] {
            Step::One(ref set) => self.after_one(set, position).map(advanced),
            Step::Run(ref set, repetition) => self.take_run(set, repetition, onward),
            Step::Fork(other) => {
                self.trail.push(Crumb::Alternative(at(other)));
                Some(onward)
            }
            Step::Jump(step) => Some(at(step)),
            Step::Mark(slot) => {
                self.store(slot, position);
                Some(onward)
            }
            Step::Capture { group, mark } => {
                self.store_pair(2 * group, self.slots[mark], position, onward)
            }
            Step::StartLoop { counter } => self.store_pair(counter, 0, UNSET, onward),
            Step::StartRound { counter } => {
                self.store_pair(counter, self.slots[counter] + 1, position, onward)
            }
            Step::Loop { counter, repetition, exit, may_remember } => {
                let rounds = self.slots[counter];
                // A round that matched nothing would match nothing for ever.
                if self.slots[counter + 1] == position || rounds >= repetition.most {
                    Some(at(exit))
                } else if rounds < repetition.least {
                    Some(onward)
                } else if may_remember
                    && self.tried.as_mut().is_some_and(|tried| !tried.insert(place))
                {
                    None
                } else {
                    let (first, second) =
                        if repetition.is_lazy { (at(exit), onward) } else { (onward, at(exit)) };
                    self.trail.push(Crumb::Alternative(second));
                    Some(first)
                }
            }
            Step::Atomic { next } => {
                self.run(onward, None)?.map(|position| Place { step: next, position })
            }
            Step::LookAhead { negated, next } => {
                (self.run(onward, None)?.is_some() != negated).then(|| at(next))
            }
            Step::LookBehind { negated, longest, next } => {
                (self.matches_behind(onward, longest)? != negated).then(|| at(next))
            }
            Step::Assert(assertion) => {
                self.subject.satisfies(assertion, position).then_some(onward)
            }
            Step::Backreference { group, ignores_case } => {
                self.after_copy(group, ignores_case, position).map(advanced)
            }
            // It is not at the required end.
            Step::Accept => None,
        })
    }

    fn backtrack(&mut self, base: usize) -> Option<Place> {
        while self.trail.len() > base {
            match self.trail.pop()? {
                Crumb::Alternative(place) => return Some(place),
                Crumb::Shrink { place, shortest } => {
                    let position = self.subject.step_back(place.position);
                    return Some(self.end_run(Place { position, ..place }, shortest));
                }
                Crumb::Restore { slot, value } => self.slots[slot] = value,
            }
        }
        None
    }

    fn store(&mut self, slot: usize, value: usize) {
        let value = std::mem::replace(&mut self.slots[slot], value);
        self.trail.push(Crumb::Restore { slot, value });
    }

    fn store_pair(
        &mut self,
        slot: usize,
        first: usize,
        second: usize,
        onward: Place,
    ) -> Option<Place> {
        self.store(slot, first);
        self.store(slot + 1, second);
        Some(onward)
    }

    fn after_one(&self, set: &CharacterSet, position: usize) -> Option<usize> {
        self.subject.read(position).filter(|&(found, _)| set.contains(found)).map(|(_, next)| next)
    }

    fn take_run(
        &mut self,
        set: &CharacterSet,
        repetition: Repetition,
        onward: Place,
    ) -> Option<Place> {
        let (mut position, mut shortest, mut count) = (onward.position, onward.position, 0);
        while count < repetition.most
            && let Some(next) = self.after_one(set, position)
        {
            (position, count) = (next, count + 1);
            if count == repetition.least {
                shortest = position;
            }
        }
        self.work += count;
        (count >= repetition.least).then(|| self.end_run(Place { position, ..onward }, shortest))
    }

    fn end_run(&mut self, place: Place, shortest: usize) -> Place {
        if place.position > shortest {
            self.trail.push(Crumb::Shrink { place, shortest });
        }
        place
    }

    fn matches_behind(&mut self, body: Place, longest: usize) -> Result<bool, GaveUp> {
        for position in (body.position.saturating_sub(longest)..=body.position).rev() {
            if self.run(Place { position, ..body }, Some(body.position))?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The position after another copy of what the group matched.
    fn after_copy(&mut self, group: usize, ignores_case: bool, position: usize) -> Option<usize> {
        let original = self.group(group)?;
        self.work += original.len();
        let folded = |at| {
            let unit = u32::from(self.subject.unit(at)?);
            let lower = char::from_u32(unit)
                .filter(|_| ignores_case)
                .and_then(|it| it.to_lowercase().next());
            Some(lower.map_or(unit, u32::from))
        };
        let end = position + original.len();
        original
            .zip(position..)
            .all(|(first, second)| folded(first) == folded(second))
            .then_some(end)
    }
}
