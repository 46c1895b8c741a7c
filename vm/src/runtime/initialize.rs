//! Class initialisation, in Java's order: on first use, and superclasses first.

use czvm_bytecode::{CLASS_INITIALIZER, DeclarationKind};
use czvm_dispatch::Edge;

use crate::heap::ClassId;
use crate::link::{Class, Initialization};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;

/// An interface is initialised with a class that implements it only if it has default methods.
fn has_default_methods(interface: &Class) -> bool {
    let declarations =
        interface.declared().map_or(&[][..], |declared| &declared.definition.declarations);
    declarations
        .iter()
        .any(|declared| matches!(declared.kind, DeclarationKind::Original { body: Some(_) }))
}

/// What is initialised before a class, in order.
fn prerequisites(class: Meta<Class>) -> Vec<Meta<Class>> {
    let mut found = Vec::new();
    if class.is_interface() {
        return found;
    }
    let mut seen = czvm_dispatch::IdSet::default();
    let mut pending: Vec<(Edge, Meta<Class>, bool)> =
        class.supertypes.iter().rev().map(|&(edge, above)| (edge, above, false)).collect();
    while let Some((edge, above, is_expanded)) = pending.pop() {
        match edge {
            Edge::Extends => found.push(above),
            Edge::Implements if is_expanded => {
                found.extend(has_default_methods(&above).then_some(above))
            }
            Edge::Implements if seen.insert(above.id) => {
                pending.push((edge, above, true));
                pending
                    .extend(above.supertypes.iter().rev().map(|&(edge, next)| (edge, next, false)));
            }
            Edge::Implements | Edge::Requires => {}
        }
    }
    found
}

impl Machine {
    /// Runs the initialisers of a class and those before it, unless they have started.
    #[cold]
    pub fn initialize(&mut self, class: Meta<Class>) -> Outcome<()> {
        // Each entry is a class that has started, and what it still waits for, last first.
        let mut waiting: Vec<(Meta<Class>, Vec<Meta<Class>>)> = Vec::new();
        let mut outcome = self.start(class, &mut waiting);
        while let (Ok(()), Some((class, before))) = (&outcome, waiting.last_mut()) {
            let class = *class;
            outcome = match before.pop() {
                Some(next) => self.start(next, &mut waiting),
                None => self.run_initializer(class).map(|()| _ = waiting.pop()),
            };
        }
        if !waiting.is_empty() {
            waiting.iter().for_each(|(class, _)| class.initialization.set(Initialization::Failed));
            // Code that was translated while they ran has no checks for them.
            self.translations
                .iter()
                .for_each(|translation| translation.function().discard_translation());
            self.linker.reset_native_entries(self.linker.interpreter_stub);
        }
        outcome
    }

    fn start(
        &mut self,
        class: Meta<Class>,
        waiting: &mut Vec<(Meta<Class>, Vec<Meta<Class>>)>,
    ) -> Outcome<()> {
        match class.initialization.get() {
            Initialization::Done | Initialization::Running => {}
            Initialization::Pending => {
                class.initialization.set(Initialization::Running);
                waiting.push((class, prerequisites(class).into_iter().rev().collect()));
            }
            Initialization::Failed => {
                let message = format!("Could not initialize class {}", class.name);
                return Err(self.throw("java.lang.NoClassDefFoundError", Some(&message)));
            }
        }
        Ok(())
    }

    fn run_initializer(&mut self, class: Meta<Class>) -> Outcome<()> {
        let initializer = self.linker.own_method(class, &CLASS_INITIALIZER.into(), &[]);
        if let Some(initializer) = initializer.filter(|found| found.is_static) {
            // SAFETY: it takes no arguments.
            if let Err(unwind) = unsafe { self.call(initializer, &[]) } {
                let thrown = ClassId::of(self.exception);
                let is_error = self
                    .linker
                    .class("java.lang.Error")
                    .is_ok_and(|error| self.linker.fits(thrown, error));
                return Err(if self.exception.is_none() || is_error {
                    unwind
                } else {
                    self.throw("java.lang.ExceptionInInitializerError", None)
                });
            }
        }
        class.initialization.set(Initialization::Done);
        Ok(())
    }
}
