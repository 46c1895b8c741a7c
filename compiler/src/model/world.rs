//! The tables of symbols. They only grow, and each fact about a class is worked out on first use,
//! so that a compilation pays only for the library classes that it touches.

use std::cell::{Cell, OnceCell};

use elsa::FrozenVec;

use super::hierarchy::Ancestry;
use super::known::KnownClasses;
use super::*;
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::source::SourceMap;
use crate::{check, compose, declare};

/// Each error may cost a search of all names, for one to suggest.
pub const MAX_ERRORS: usize = 500;

pub struct World {
    pub sources: SourceMap,
    pub diagnostics: Diagnostics,
    pub budget: Budget,
    pub declared: declare::Tables,
    pub composed: compose::Tables,
    pub checked: check::Tables,
    pub(super) known: KnownClasses,
    modules: FrozenVec<Box<Module>>,
    classes: FrozenVec<Box<ClassEntry>>,
    fields: FrozenVec<Box<Field>>,
    methods: FrozenVec<Box<Method>>,
    type_variables: FrozenVec<Box<TypeVariable>>,
    locals: FrozenVec<Box<Local>>,
    next_number: Cell<u32>,
}

struct ClassEntry {
    class: Class,
    header: OnceCell<Header>,
    members: OnceCell<Members>,
    ancestry: OnceCell<Ancestry>,
}

/// Fills a cell by a computation that may come back to it. The first answer to be finished stays.
pub(super) fn fill<T>(cell: &OnceCell<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

macro_rules! table {
    ($table:ident: $id:ident => $symbol:ident, $add:ident, $get:ident) => {
        pub fn $add(&self, symbol: $symbol) -> $id {
            self.$table.push(Box::new(symbol));
            $id(self.$table.len() as u32 - 1)
        }

        pub fn $get(&self, id: $id) -> &$symbol {
            &self.$table[id.0 as usize]
        }
    };
}

impl World {
    pub fn new(declared: declare::Tables) -> World {
        World {
            sources: SourceMap::default(),
            diagnostics: Diagnostics::default(),
            budget: Budget::default(),
            declared,
            composed: Default::default(),
            checked: Default::default(),
            known: Default::default(),
            modules: FrozenVec::new(),
            classes: FrozenVec::new(),
            fields: FrozenVec::new(),
            methods: FrozenVec::new(),
            type_variables: FrozenVec::new(),
            locals: FrozenVec::new(),
            next_number: Cell::new(0),
        }
    }

    table!(modules: ModuleId => Module, add_module, module);
    table!(fields: FieldId => Field, add_field, field);
    table!(methods: MethodId => Method, add_method, method);
    table!(type_variables: TypeVariableId => TypeVariable, add_type_variable, type_variable);
    table!(locals: LocalId => Local, add_local, local);

    pub fn locals(&self) -> impl Iterator<Item = &Local> {
        self.locals.iter()
    }

    pub fn add_class(&self, class: Class) -> ClassId {
        let (header, members, ancestry) = Default::default();
        self.classes.push(Box::new(ClassEntry { class, header, members, ancestry }));
        ClassId(self.classes.len() as u32 - 1)
    }

    pub fn class(&self, id: ClassId) -> &Class {
        &self.entry(id).class
    }

    pub fn module_of(&self, class: ClassId) -> &Module {
        self.module(self.class(class).module)
    }

    pub fn header(&self, class: ClassId) -> &Header {
        fill(&self.entry(class).header, || declare::resolve_header(self, class))
    }

    pub fn members(&self, class: ClassId) -> &Members {
        fill(&self.entry(class).members, || declare::resolve_members(self, class))
    }

    pub fn field_type(&self, field: FieldId) -> &Type {
        fill(&self.field(field).ty, || declare::resolve_field_type(self, field))
    }

    pub fn upper_bound(&self, variable: TypeVariableId) -> &Type {
        fill(&self.type_variable(variable).upper, || declare::resolve_bound(self, variable))
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.report(diagnostic);
    }

    /// Whether there is nothing to gain by checking more: a limit is passed, or the errors are many.
    pub fn has_given_up(&self) -> bool {
        self.budget.is_exceeded()
            || self.declared.has_load_errors()
            || self.diagnostics.count() + self.declared.error_count() > MAX_ERRORS
    }

    /// A number that this compilation has not used yet.
    pub fn fresh_number(&self) -> u32 {
        self.next_number.replace(self.next_number.get() + 1)
    }

    pub(super) fn ancestry_cell(&self, class: ClassId) -> &OnceCell<Ancestry> {
        &self.entry(class).ancestry
    }

    fn entry(&self, class: ClassId) -> &ClassEntry {
        &self.classes[class.0 as usize]
    }
}
