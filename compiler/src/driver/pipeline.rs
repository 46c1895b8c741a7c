//! Checks the entry module, and every module that is found on the way.

use std::collections::BTreeSet;
use std::sync::Arc;

use czvm_bytecode::Archive;

use super::{Compiler, Failure, Input, reports};
use crate::declare::{self, ReplInput, interface};
use crate::diagnostics::{Code, Diagnostic, Report};
use crate::explain::Inspection;
use crate::model::{ClassId, MAX_ERRORS, ModuleId, World};
use crate::source::Span;
use crate::typed::CheckedClass;
use crate::{check, compose, flow};

/// What an input of the REPL is checked against.
pub(super) struct Session {
    pub input: ReplInput,
    /// The programs of the earlier inputs.
    pub loaded: Vec<Arc<Archive<'static>>>,
}

pub(super) struct Compilation {
    pub world: World,
    pub entry: ModuleId,
    /// Each source module with its classes, in the order in which they were found.
    pub checked: Vec<(ModuleId, Vec<CheckedClass>)>,
    errors: Vec<Diagnostic>,
}

impl Compilation {
    /// Fails only if a module cannot be loaded. Other errors are kept for [`Self::accepted`].
    pub fn check(
        compiler: &Compiler,
        input: &Input,
        session: Option<Session>,
    ) -> Result<Self, Failure> {
        let mut environment = compiler.environment(input);
        let repl = session.map(|Session { input, loaded }| {
            environment.loaded = loaded;
            input
        });
        let world = World::new(declare::Tables::new(environment));
        let file = input.add_to(&world.sources, compiler.options.encoding)?;
        let entry = declare::load_entry(&world, file, repl);
        Self::check_loaded(world, entry)
    }

    pub fn check_loaded(world: World, entry: ModuleId) -> Result<Self, Failure> {
        let mut compilation = Compilation { world, entry, checked: Vec::new(), errors: Vec::new() };
        compilation.check_modules()?;
        Ok(compilation)
    }

    fn check_modules(&mut self) -> Result<(), Failure> {
        let (mut declared, mut checked) = (0, 0);
        // Checking a body may find a module, which is declared before any more bodies are checked.
        while checked < declare::module_count(&self.world) {
            while declared < declare::module_count(&self.world) {
                self.stop_if_hopeless()?;
                self.declare(ModuleId(declared));
                declared += 1;
            }
            self.stop_if_hopeless()?;
            self.check_bodies(ModuleId(checked));
            checked += 1;
        }
        for module in (0..checked).map(ModuleId) {
            interface::check_dependencies(&self.world, module);
        }
        self.stop_if_hopeless()?;
        if self.world.has_given_up() {
            self.collect_errors();
            let message = format!("checking stopped at the limit of {MAX_ERRORS} errors");
            self.errors.push(Diagnostic::new(Code::Limit, Span::default(), message));
            return Ok(());
        }
        for class in self.checked.iter().flat_map(|(_, classes)| classes) {
            compose::check_super_calls(&self.world, class);
        }
        self.collect_errors();
        self.check_flow();
        self.collect_errors();
        self.stop_if_hopeless()
    }

    fn declare(&self, module: ModuleId) {
        let world = &self.world;
        if declare::source_file(world, module).is_none() {
            return interface::link(world, module);
        }
        declare::check_imports(world, module);
        self.for_each_class(module, declare::check_declaration);
    }

    fn check_bodies(&mut self, module: ModuleId) {
        let world = &self.world;
        if declare::source_file(world, module).is_some() {
            self.for_each_class(module, compose::check_class);
            self.checked.push((module, check::check_module(world, module, module == self.entry)));
        }
    }

    fn for_each_class(&self, module: ModuleId, check: fn(&World, ClassId)) {
        let world = &self.world;
        for class in
            declare::classes_of(world, module).into_iter().take_while(|_| !world.has_given_up())
        {
            check(world, class);
            world.budget.blame(world.class(class).span);
        }
    }

    /// What was left out of a class for an error would show up as more errors in its flow.
    fn check_flow(&self) {
        let world = &self.world;
        let places: BTreeSet<Span> = self.errors.iter().map(|error| error.span).collect();
        for (module, classes) in &self.checked {
            for checked in classes {
                let written = world.class(checked.class).syntax.as_ref().map(|syntax| syntax.span);
                let span = written.unwrap_or_else(|| declare::module_syntax(world, *module).span);
                let first_after = places.range(Span { end: span.start, ..span }..).next();
                if first_after.is_none_or(|place| place.file != span.file || place.start > span.end)
                {
                    flow::check_class(world, checked);
                }
            }
        }
    }

    pub fn collect_errors(&mut self) {
        let all = self.errors.drain(..).chain(self.world.declared.take_errors());
        all.for_each(|error| self.world.report(error));
        self.errors = self.world.diagnostics.take();
    }

    /// A module that is missing or cut short, or a type past its limit, makes nonsense of all the
    /// other errors.
    fn stop_if_hopeless(&self) -> Result<(), Failure> {
        let world = &self.world;
        if !world.declared.has_load_errors() {
            let excess = world.budget.error();
            return excess
                .map_or(Ok(()), |error| Err(Failure::Rejected(reports(&[error], &world.sources))));
        }
        world.diagnostics.truncate(0);
        world.declared.take_load_errors().into_iter().for_each(|error| world.report(error));
        Err(Failure::Rejected(reports(&world.diagnostics.take(), &world.sources)))
    }

    pub fn inspection(&self) -> Inspection<'_> {
        let Compilation { world, entry, checked, errors } = self;
        Inspection { world, entry: *entry, checked, errors }
    }

    pub fn reports(&self) -> Vec<Report> {
        reports(&self.errors, &self.world.sources)
    }

    pub fn accepted(&self) -> Result<(), Failure> {
        self.stop_if_hopeless()?;
        if self.errors.is_empty() { Ok(()) } else { Err(Failure::Rejected(self.reports())) }
    }
}
