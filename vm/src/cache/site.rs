//! A site's inline cache, its row of the global cache, and what a miss in each does.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::mem::MaybeUninit;

use czvm_dispatch::IdMap;

use super::ClassTable;
use crate::DispatchCache;
use crate::heap::ClassId;
use crate::link::{
    CallTarget, Class, FamilyPath, Function, LinkError, Linked, Linker, descendants,
};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;

/// The most classes that a site keeps for itself.
const INLINE_CLASSES: usize = 8;
/// The most subtypes that are searched for a second answer.
const MOST_SUBTYPES: usize = 128;

/// What a site asks about the class of its receiver.
pub trait Question: Clone + Eq + Hash + 'static {
    type Answer: Copy + PartialEq;

    fn resolve(&self, linker: &mut Linker, class: Meta<Class>) -> Linked<Self::Answer>;

    /// What must be done before the answer is first used.
    fn prepare(_machine: &mut Machine, _answer: Self::Answer) -> Outcome<()> {
        Ok(())
    }
}

impl Question for CallTarget {
    type Answer = Meta<Function>;

    fn resolve(&self, linker: &mut Linker, class: Meta<Class>) -> Linked<Meta<Function>> {
        linker.resolve(self, class)
    }
}

/// Which class a `NEW_VIRTUAL` makes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Construction {
    pub path: FamilyPath,
    /// The type of the register that takes the object.
    pub bound: Meta<Class>,
}

impl Question for Construction {
    type Answer = Meta<Class>;

    fn resolve(&self, linker: &mut Linker, class: Meta<Class>) -> Linked<Meta<Class>> {
        let found = linker.follow(&self.path, class)?;
        found
            .filter(|found| found.instance_size() > 0 && found.is_subtype_of(&self.bound))
            .ok_or_else(|| {
                LinkError(format!(
                    "the family of `{}` has no concrete `{}`",
                    class.name, self.bound.name
                ))
            })
    }

    fn prepare(machine: &mut Machine, class: Meta<Class>) -> Outcome<()> {
        machine.initialize(class)
    }
}

pub struct Row<Q: Question> {
    pub question: Q,
    pub answers: ClassTable<Q::Answer>,
    /// For some classes: the one answer that all their subtypes gave, if they agreed, and how many
    /// loads there had been by then.
    only_answers: RefCell<IdMap<ClassId, Verdict<Q::Answer>>>,
}

type Verdict<Answer> = (u32, Option<Answer>);

impl<Q: Question> Row<Q> {
    pub(super) fn new(question: Q) -> Self {
        Row { question, answers: ClassTable::default(), only_answers: RefCell::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteState {
    Unused,
    Monomorphic,
    Polymorphic,
    Megamorphic,
}

#[repr(C)]
pub struct Site<Q: Question> {
    pub first_class: Cell<ClassId>,
    /// Initialised unless `first_class` is [`ClassId::NONE`].
    pub first_answer: Cell<MaybeUninit<Q::Answer>>,
    /// The site's own table of every class that it has seen, until it gives way to the row's.
    pub table: Cell<Meta<ClassTable<Q::Answer>>>,
    pub row: Meta<Row<Q>>,
}

pub type CallSite = Site<CallTarget>;
pub type FamilySite = Site<Construction>;

impl<Q: Question> Site<Q> {
    pub(super) fn new(row: Meta<Row<Q>>, table: Meta<ClassTable<Q::Answer>>) -> Self {
        Site {
            first_class: Cell::new(ClassId::NONE),
            first_answer: Cell::new(MaybeUninit::uninit()),
            table: Cell::new(table),
            row,
        }
    }

    #[inline(always)]
    pub fn cached(&self, class: ClassId) -> Option<Q::Answer> {
        if class == self.first_class.get() {
            // SAFETY: no object's class is `NONE`, so the two were set together.
            Some(unsafe { self.first_answer.get().assume_init() })
        } else {
            self.table.get().get(class)
        }
    }

    pub fn state(&self) -> SiteState {
        match self.table.get().len() {
            _ if self.table.get() == self.row.map(|row| &row.answers) => SiteState::Megamorphic,
            0 => SiteState::Unused,
            1 => SiteState::Monomorphic,
            _ => SiteState::Polymorphic,
        }
    }

    fn learn(&self, class: ClassId, answer: Q::Answer) {
        match self.state() {
            SiteState::Megamorphic => return,
            SiteState::Unused => {
                self.first_class.set(class);
                self.first_answer.set(MaybeUninit::new(answer));
            }
            _ if self.table.get().len() == INLINE_CLASSES => {
                // With no first class, the comparison before the probe is one that is predicted.
                self.first_class.set(ClassId::NONE);
                return self.table.set(self.row.map(|row| &row.answers));
            }
            _ => {}
        }
        self.table.get().insert(class, answer);
    }
}

impl Machine {
    /// The answer for one class, without preparing it. Nothing is known ahead of a call unless
    /// inline caches are on.
    pub fn answer<Q: Question>(
        &mut self,
        row: Meta<Row<Q>>,
        class: Meta<Class>,
    ) -> Option<Q::Answer> {
        if self.options.dispatch_cache != DispatchCache::Inline {
            return None;
        }
        row.answers.get(class.id).or_else(|| row.question.resolve(&mut self.linker, class).ok())
    }

    /// The answer, if it is the same for every subtype of `declared` that can have instances.
    pub fn only_answer<Q: Question>(
        &mut self,
        row: Meta<Row<Q>>,
        declared: Meta<Class>,
    ) -> Option<Q::Answer> {
        if !declared.is_closed() {
            return None;
        }
        if let Some(&(recorded_at, answer)) = row.only_answers.borrow().get(&declared.id)
            && recorded_at == self.load_count
        {
            return answer;
        }
        let classes = descendants(declared).filter(|class| class.is_concrete());
        let mut answers = classes.map(|class| self.answer(row, class));
        let first = answers.next().flatten();
        let agree = first.is_some()
            && answers.enumerate().all(|(count, next)| count < MOST_SUBTYPES && next == first);
        let answer = first.filter(|_| agree);
        row.only_answers.borrow_mut().insert(declared.id, (self.load_count, answer));
        answer
    }

    /// Answers as a site does, and counts a hit as well as a miss.
    pub fn consult<Q: Question>(
        &mut self,
        site: Meta<Site<Q>>,
        class: ClassId,
    ) -> Outcome<Q::Answer> {
        let Some(answer) = site.cached(class) else { return self.miss(site, class) };
        if site.state() == SiteState::Megamorphic {
            self.stats.inline_misses += 1;
            self.stats.global_hits += 1;
        } else {
            self.stats.inline_hits += 1;
        }
        Ok(answer)
    }

    #[inline(never)]
    pub fn miss<Q: Question>(&mut self, site: Meta<Site<Q>>, class: ClassId) -> Outcome<Q::Answer> {
        let answer = self.consult_row(site.row, class)?;
        if self.options.dispatch_cache == DispatchCache::Inline {
            self.stats.inline_misses += 1;
            site.learn(class, answer);
        }
        Ok(answer)
    }

    pub fn consult_row<Q: Question>(
        &mut self,
        row: Meta<Row<Q>>,
        class: ClassId,
    ) -> Outcome<Q::Answer> {
        if let Some(answer) = row.answers.get(class) {
            self.stats.global_hits += 1;
            return Ok(answer);
        }
        self.stats.lookups += 1;
        let receiver = self.linker.class_by_id(class);
        let resolved = row.question.resolve(&mut self.linker, receiver);
        let answer = self.linked(resolved)?;
        Q::prepare(self, answer)?;
        if self.options.dispatch_cache != DispatchCache::Off {
            self.stats.global_misses += 1;
            row.answers.insert(class, answer);
        }
        Ok(answer)
    }
}
