//! Compiles the inputs of the REPL, each as a module that sees the interfaces of those before it.

use std::path::Path;
use std::sync::Arc;

use czvm_bytecode::{self as bytecode, Archive, FieldRef, Program};

use super::pipeline::{self, Compilation};
use super::{Compiler, Failure, Goal, Input};
use crate::check;
use crate::declare::{self, ReplInput};
use crate::explain::Inspection;
use crate::model::{FieldId, Name, World};
use crate::syntax::{ast, with_deep_stack};

/// The inputs that have been accepted. Compiling another changes nothing until it too is accepted.
#[derive(Clone)]
pub struct Session {
    compiler: Compiler,
    inputs: Vec<AcceptedInput>,
    loaded: Vec<Arc<Archive<'static>>>,
}

#[derive(Clone)]
struct AcceptedInput {
    module: Name,
    imports: Vec<ast::Import>,
    /// Its functions and variables.
    names: Vec<Name>,
}

/// One compiled input.
pub struct Increment {
    /// Only the modules that the machine does not have yet.
    pub program: Program,
    /// The static type of its final expression.
    pub result_type: Option<String>,
    pub variables: Vec<Variable>,
    input: AcceptedInput,
    archive: Arc<Archive<'static>>,
}

/// A top-level variable.
#[derive(Clone)]
pub struct Variable {
    pub type_name: String,
    pub field: FieldRef,
}

impl Session {
    pub fn new(compiler: Compiler) -> Self {
        Session { compiler, inputs: Vec::new(), loaded: Vec::new() }
    }

    pub fn compile(&self, path: &Path, text: &str) -> Result<Increment, Failure> {
        with_deep_stack(|| {
            let mut compilation = self.check(path, text)?;
            let program = compilation.lower(Goal::Program)?;
            let (world, module) = (&compilation.world, compilation.entry);
            let members = declare::module_class(world, module).map(|class| world.members(class));
            let names = members.iter().flat_map(|members| {
                members.field_by_name.keys().chain(members.methods_by_name.keys())
            });
            let input = AcceptedInput {
                module: world.module(module).name.clone(),
                imports: declare::module_syntax(world, module).imports.clone(),
                names: names.cloned().collect(),
            };
            let fields = members.iter().flat_map(|members| &members.fields);
            let archive = bytecode::encode(&program).and_then(Archive::open_trusted)?;
            Ok(Increment {
                result_type: check::final_expression_type(world, module).map(|ty| world.show(&ty)),
                variables: fields.map(|&field| variable(world, field)).collect(),
                archive: Arc::new(archive),
                input,
                program,
            })
        })
    }

    /// Makes an input visible to later ones, once the machine has loaded it.
    pub fn accept(&mut self, increment: Increment) {
        self.inputs.push(increment.input);
        self.loaded.push(increment.archive);
    }

    /// This session, without the inputs that declare a function or variable called `name`.
    pub fn without(&self, name: &str) -> Session {
        let mut session = self.clone();
        session.inputs.retain(|input| input.names.iter().all(|declared| declared != name));
        session
    }

    /// Shows `look` the module that `text` would be, even if the checker rejects it.
    pub fn inspect<T>(
        &self,
        text: &str,
        look: impl FnOnce(Inspection<'_>) -> T,
    ) -> Result<T, Failure> {
        with_deep_stack(|| {
            let compilation = self.check(Path::new(""), text)?;
            Ok(look(compilation.inspection()))
        })
    }

    /// The functions and variables of the accepted inputs.
    pub fn declared_names(&self) -> impl Iterator<Item = &Name> {
        self.inputs.iter().flat_map(|input| &input.names)
    }

    /// The names that an input may use with no qualifier.
    pub fn visible_names(&self) -> Vec<Name> {
        let others = self.inspect("", |program| program.unqualified_names()).unwrap_or_default();
        self.declared_names().cloned().chain(others).collect()
    }

    fn check(&self, path: &Path, text: &str) -> Result<Compilation, Failure> {
        let input = ReplInput {
            module: format!("input#{}", self.loaded.len()).into(),
            earlier: self.inputs.iter().map(|input| input.module.clone()).collect(),
            imports: self.inputs.iter().flat_map(|input| input.imports.iter().cloned()).collect(),
        };
        let session = pipeline::Session { input, loaded: self.loaded.clone() };
        Compilation::check(
            &self.compiler,
            &Input::Text { name: path.into(), text: text.into() },
            Some(session),
        )
    }
}

fn variable(world: &World, id: FieldId) -> Variable {
    let (field, ty) = (world.field(id), world.field_type(id));
    let class = world.class(field.owner).name.clone();
    Variable {
        type_name: world.show(&check::exact_only_if_family(world, ty)),
        field: FieldRef { class, name: field.name.clone(), ty: world.erase(ty) },
    }
}
