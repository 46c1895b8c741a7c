//! The verifier: whatever it accepts, the machine can run without checking a register's type.
//!
//! It leaves to the linker all that depends on a receiver's class: whether a lookup finds a body,
//! and whether that body's types fit the call.

mod calls;
mod classes;
mod code;
mod declarations;
mod fault;
mod flow;
mod hierarchy;
mod members;
mod typing;

use std::sync::Arc;

use classes::Classes;
pub use fault::{Fault, VerifyError};
use fault::{Place, Verdict, ensure};

use crate::{Class, MethodRef, Program, STRING, Type};

/// The classes that are already trusted: the library's, and those of programs verified earlier.
pub trait LoadedClasses {
    fn find(&mut self, name: &str) -> Option<Arc<Class>>;
}

impl<F: FnMut(&str) -> Option<Arc<Class>>> LoadedClasses for F {
    fn find(&mut self, name: &str) -> Option<Arc<Class>> {
        self(name)
    }
}

pub fn verify(program: &Program, loaded: &mut dyn LoadedClasses) -> Result<(), VerifyError> {
    let mut classes = Classes::new(loaded);
    // Each pass relies on the one before it having accepted every class.
    for_each_class(program, |class| classes.define(class))?;
    let mut depths = hierarchy::Depths::default();
    for_each_class(program, |class| depths.check(&mut classes, class))?;
    for_each_class(program, |class| hierarchy::check(&mut classes, class))?;
    for_each_class(program, |class| members::check(&mut classes, class))?;
    for_each_class(program, |class| declarations::check(&mut classes, class))?;
    for class in program.modules.iter().flat_map(|module| &module.classes) {
        class.methods.iter().try_for_each(|method| code::check(&mut classes, class, method))?;
    }
    let Some(entry) = &program.entry else { return Ok(()) };
    check_entry(&mut classes, entry).map_err(|fault| VerifyError::new(Place::Entry, fault))
}

fn for_each_class<'a>(
    program: &'a Program,
    mut check: impl FnMut(&'a Class) -> Verdict,
) -> Result<(), VerifyError> {
    program.modules.iter().flat_map(|module| &module.classes).try_for_each(|class| {
        check(class).map_err(|fault| VerifyError::new(Place::Class(class.name.clone()), fault))
    })
}

fn check_entry(classes: &mut Classes<'_>, entry: &MethodRef) -> Verdict {
    classes.check_method(entry)?;
    let takes_strings = entry.parameters == [Type::array(Type::class(STRING))];
    ensure(entry.is_static && takes_strings, || Fault::BadEntry)
}
