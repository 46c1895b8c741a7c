//! Turns checked classes into portable bytecode.
//!
//! A [`Unit`] is one class with the lambdas and local classes in it, and a
//! [`Function`](function::Function) is the code of one method in the making.

mod assignments;
mod builder;
mod calls;
mod classes;
mod cleanups;
mod closures;
mod conditions;
mod constructors;
mod conversions;
mod entry;
mod expressions;
mod function;
mod library;
mod references;
mod registers;
mod statements;
mod supplied;
mod switches;

use std::cell::RefCell;

use czvm_bytecode::{self as bytecode, MethodRef};

use crate::declare;
use crate::flow::Captures;
use crate::model::{ClassId, ModuleId, World};
use crate::typed::CheckedClass;
use closures::Synthetic;
pub use entry::STATEMENTS;
use references::References;

/// The part that a module plays in its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModuleRole {
    /// Its variables are initialised on first use.
    Imported,
    /// Its statements are the program, and no other module names its variables.
    Entry,
    /// An entry whose variables others may name: an importer, a host, or a later input of the REPL.
    OpenEntry,
}

/// Which register holds the receiver of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receivers {
    /// Whichever has it already: an upcast costs nothing.
    InPlace,
    /// One of its static type.
    AsWritten,
}

/// Gives the module's classes and, if it is an entry with something to run, the method that runs it.
pub fn lower_module(
    world: &World,
    module: ModuleId,
    classes: &[CheckedClass],
    role: ModuleRole,
    receivers: Receivers,
) -> (Vec<bytecode::Class>, Option<MethodRef>) {
    let references = References::new(world);
    let is_entry = role != ModuleRole::Imported;
    let main = is_entry.then(|| entry::main_method(world, module, classes)).flatten();
    let script = declare::module_class(world, module).filter(|_| is_entry);
    let mut entry = main.map(|main| MethodRef::clone(&references.method(main)));
    let mut lowered = Vec::new();
    for checked in classes {
        let unit = Unit::new(world, &references, checked, receivers);
        if script == Some(checked.class) {
            let private = entry::private_variables(world, checked, classes, role);
            let (class, start) = unit.entry_class(checked, &private, main);
            lowered.push(class);
            entry = (main.is_some() || entry::has_work(world, module)).then_some(start);
        } else {
            lowered.push(unit.class(checked));
        }
        lowered.extend(unit.captures.classes.iter().map(|local| unit.class(local)));
        lowered.extend(unit.synthetic.into_inner().classes);
    }
    (lowered, entry)
}

/// A class that is not local, with every lambda and class in its code.
struct Unit<'a> {
    world: &'a World,
    references: &'a References<'a>,
    outermost: ClassId,
    receivers: Receivers,
    captures: Captures<'a>,
    synthetic: RefCell<Synthetic>,
}

impl<'a> Unit<'a> {
    fn new(
        world: &'a World,
        references: &'a References<'a>,
        class: &'a CheckedClass,
        receivers: Receivers,
    ) -> Self {
        let captures = Captures::of(world, class);
        captures.classes.iter().for_each(|local| references.introduce(local.class));
        Unit {
            world,
            references,
            outermost: class.class,
            receivers,
            captures,
            synthetic: RefCell::default(),
        }
    }
}
