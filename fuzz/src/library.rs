//! The standard library's classes, decoded once for all runs.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use czvm_bytecode::{Class, ClassName, Program, VerifyError};

pub static CLASSES: LazyLock<BTreeMap<ClassName, Arc<Class>>> = LazyLock::new(|| {
    let library = czvm_stdlib::archive().program().expect("the library decodes");
    let classes = library.modules.into_iter().flat_map(|module| module.classes);
    classes.map(|class| (class.name.clone(), Arc::new(class))).collect()
});

pub fn verify(program: &Program) -> Result<(), VerifyError> {
    czvm_bytecode::verify(program, &mut |name: &str| CLASSES.get(name).cloned())
}
