//! Definite assignment (JLS 16): what may be read, what may be stored, and what may be captured.

use hashbrown::{HashMap, HashSet};

use super::reachability::Jump;
use super::state::{Slot, State};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, FieldId, LocalId, Name, World};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Local(LocalId),
    /// A final field, in the code that initialises it.
    Field(FieldId),
}

#[derive(Clone, Copy)]
struct Tracked {
    /// Absent for a variable that has its value from the start.
    slot: Option<Slot>,
    depth: usize,
}

/// A store to a variable that, as far as was known then, had no value yet.
#[derive(Clone, Copy)]
pub(super) struct FirstStore {
    pub variable: Variable,
    pub slot: Slot,
    pub span: Span,
}

pub(super) struct Analysis<'w> {
    pub world: &'w World,
    pub state: State,
    /// The jumps whose targets are still open, each with the state that it carries.
    pub jumps: Vec<(Jump, State)>,
    pub first_stores: Vec<FirstStore>,
    pub next_slot: Slot,
    pub met_inner_class: bool,
    /// The innermost class.
    pub class: Option<ClassId>,
    variables: HashMap<Variable, Tracked>,
    /// How many bodies of lambdas and classes enclose this place.
    depth: usize,
    reassigned: HashMap<LocalId, Span>,
    captured: Vec<(LocalId, Span)>,
}

impl<'w> Analysis<'w> {
    pub fn new(world: &'w World) -> Self {
        Analysis {
            world,
            state: State::default(),
            jumps: Vec::new(),
            first_stores: Vec::new(),
            next_slot: Slot(0),
            met_inner_class: false,
            class: None,
            variables: HashMap::new(),
            depth: 0,
            reassigned: HashMap::new(),
            captured: Vec::new(),
        }
    }

    /// Declares a variable that has no value yet.
    pub fn declare(&mut self, variable: Variable) -> Slot {
        let slot = self.next_slot;
        self.next_slot.0 += 1;
        self.state.declare(slot);
        self.variables.insert(variable, Tracked { slot: Some(slot), depth: self.depth });
        slot
    }

    pub fn declare_assigned(&mut self, local: LocalId) {
        self.variables.insert(Variable::Local(local), Tracked { slot: None, depth: self.depth });
    }

    pub fn forget(&mut self, variable: Variable) {
        self.variables.remove(&variable);
    }

    pub fn slot(&self, variable: Variable) -> Option<Slot> {
        self.variables.get(&variable)?.slot
    }

    /// Checks code that runs at some other time, and so changes nothing of what is known here.
    pub fn aside(&mut self, check: impl FnOnce(&mut Self)) {
        let (state, next_slot) = (self.state.clone(), self.next_slot);
        let (jumps, first_stores) = (self.jumps.len(), self.first_stores.len());
        check(self);
        self.jumps.truncate(jumps);
        self.first_stores.truncate(first_stores);
        (self.state, self.next_slot) = (state, next_slot);
    }

    /// Checks the body of a lambda or a class.
    pub fn enclosed(&mut self, check: impl FnOnce(&mut Self)) {
        self.depth += 1;
        self.aside(check);
        self.depth -= 1;
    }

    pub fn read(&mut self, variable: Variable, span: Span) {
        let Some(&tracked) = self.variables.get(&variable) else { return };
        if let Variable::Local(local) = variable
            && tracked.depth < self.depth
        {
            self.captured.push((local, span));
        }
        if let Some(slot) = tracked.slot
            && !self.state.is_definitely_assigned(slot)
        {
            let (name, declared, is_final) = self.describe(variable);
            let code = if is_final { Code::FinalUninitialized } else { Code::Uninitialized };
            self.world.report(
                Diagnostic::new(code, span, format!("`{name}` may not have a value yet"))
                    .also(declared, "declared here")
                    .help("assign it on every path that leads here"),
            );
            self.state.assume_assigned(slot);
        }
    }

    pub fn store(&mut self, variable: Variable, span: Span) {
        let tracked = self.variables.get(&variable).copied();
        let is_own = tracked.is_some_and(|tracked| tracked.depth == self.depth);
        match (variable, tracked.and_then(|tracked| tracked.slot)) {
            (_, Some(slot)) if is_own => {
                if self.state.is_definitely_unassigned(slot) {
                    self.first_stores.push(FirstStore { variable, slot, span });
                } else {
                    self.store_again(variable, span);
                }
                self.state.assign(slot);
            }
            (Variable::Field(field), _) => self.reject_store(field, span),
            (Variable::Local(local), _) => {
                if !is_own {
                    self.captured.push((local, span));
                }
                self.store_again(variable, span);
            }
        }
    }

    /// Notes a store to a variable that may have a value already.
    pub fn store_again(&mut self, variable: Variable, span: Span) {
        let (name, declared, is_final) = self.describe(variable);
        if is_final {
            let message = format!("`{name}` is final, and may have a value already");
            self.world.report(
                Diagnostic::new(Code::FinalAssignment, span, message)
                    .also(declared, "declared here"),
            );
        } else if let Variable::Local(local) = variable {
            self.reassigned.entry(local).or_insert(span);
        }
    }

    pub fn reject_store(&self, field: FieldId, span: Span) {
        let field = self.world.field(field);
        let message = format!("`{}` is final, and cannot be assigned here", field.name);
        let help = if field.is_static {
            "give it its one value where it is declared, or in a static initialiser"
        } else {
            "give it its one value where it is declared, or in its own class's constructors"
        };
        self.world.report(
            Diagnostic::new(Code::FinalAssignment, span, message)
                .also(field.span, "declared here")
                .help(help),
        );
    }

    /// Runs last, since a variable may be assigned again after the place that captures it.
    pub fn check_captured_variables(&self) {
        let mut reported = HashSet::new();
        for &(local, span) in &self.captured {
            let Some(&store) = self.reassigned.get(&local) else { continue };
            if !reported.insert(local) {
                continue;
            }
            let name = &self.world.local(local).name;
            let message = format!("a lambda or class cannot capture `{name}`, which changes");
            let store = if store == span { Span::default() } else { store };
            self.world.report(
                Diagnostic::new(Code::NotEffectivelyFinal, span, message)
                    .also(store, "assigned again here")
                    .help("capture a copy that is assigned once, or keep the value in a field"),
            );
        }
    }

    /// The variable's name, where it is declared, and whether it is final.
    fn describe(&self, variable: Variable) -> (&'w Name, Span, bool) {
        match variable {
            Variable::Local(local) => {
                let local = self.world.local(local);
                (&local.name, local.span, local.is_final)
            }
            Variable::Field(field) => {
                let field = self.world.field(field);
                (&field.name, field.span, true)
            }
        }
    }
}
