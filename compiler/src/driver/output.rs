//! Puts a checked compilation's modules together as one program.

use std::sync::Arc;

use czvm_bytecode::{self as bytecode, Archive, Program};
use hashbrown::HashMap;

use super::pipeline::Compilation;
use super::{Failure, Goal};
use crate::declare::{self, interface};
use crate::diagnostics::{Code, Diagnostic, Report};
use crate::lower::{self, ModuleRole, Receivers};
use crate::model::{ModuleId, Name, World};
use crate::syntax::ast::Item;

impl Compilation {
    pub fn lower(&mut self, goal: Goal) -> Result<Program, Failure> {
        if goal == Goal::Module {
            self.refuse_statements();
        }
        self.accepted()?;
        let mut program = Program::default();
        let receivers = if goal == Goal::Step { Receivers::AsWritten } else { Receivers::InPlace };
        let world = &self.world;
        for (module, classes) in &self.checked {
            if goal == Goal::Module && *module != self.entry {
                continue;
            }
            let (classes, entry) = lower::lower_module(
                world,
                *module,
                classes,
                self.role_of(*module, goal),
                receivers,
            );
            let interface = if matches!(goal, Goal::Run | Goal::Step) {
                Vec::new()
            } else {
                interface::write(world, *module, &classes)?
            };
            let name = world.module(*module).name.clone();
            program.modules.push(bytecode::Module {
                name,
                source_file: file_name(world, *module),
                classes,
                interface,
            });
            program.entry = program.entry.or(entry);
        }
        self.collect_errors();
        self.accepted()?;
        if goal != Goal::Module {
            add_compiled_modules(&self.world, &mut program)?;
        }
        Ok(program)
    }

    /// Nothing would ever run a library's statements.
    fn refuse_statements(&mut self) {
        let syntax = declare::module_syntax(&self.world, self.entry);
        let mut statements = syntax.items.iter().filter_map(|item| match item {
            Item::Statement(statement) => Some(statement.span),
            _ => None,
        });
        if let Some(span) = statements.next().or(syntax.final_expression.as_ref().map(|it| it.span))
        {
            let error = Diagnostic::new(Code::Syntax, span, "a library cannot hold statements");
            self.world.report(error.help("move this into a function, or build without `--lib`"));
            self.collect_errors();
        }
    }

    fn role_of(&self, module: ModuleId, goal: Goal) -> ModuleRole {
        let world = &self.world;
        if module != self.entry || goal == Goal::Module || world.module(module).is_library {
            ModuleRole::Imported
        } else if declare::is_repl_input(world, module) || declare::is_imported(world, module) {
            ModuleRole::OpenEntry
        } else {
            ModuleRole::Entry
        }
    }
}

fn file_name(world: &World, module: ModuleId) -> Name {
    let path = declare::source_file(world, module).map(|file| &world.sources.file(file).path);
    Name::from(&*path.and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy())
}

/// Copies in the modules that came from `.czb` files, whose code is not trusted until it is verified.
fn add_compiled_modules(world: &World, program: &mut Program) -> Result<(), Failure> {
    let rejected =
        |message: String| Failure::Rejected(vec![Report::unplaced(Code::BadModule, message)]);
    let mut names = Vec::new();
    for module in (0..declare::module_count(world)).map(ModuleId) {
        let name = &world.module(module).name;
        if let Some(archived) =
            interface::archive_of(world, module).and_then(|file| file.module(name))
        {
            let decoded = archived
                .decode()
                .map_err(|error| rejected(format!("cannot use `{name}`: {error}")))?;
            program.modules.push(decoded);
            names.push(format!("`{name}`"));
        }
    }
    if names.is_empty() {
        return Ok(());
    }
    let mut held =
        HeldClasses { archives: world.declared.held_archives().collect(), decoded: HashMap::new() };
    bytecode::verify(program, &mut |name: &str| held.find(name)).map_err(|error| {
        rejected(format!(
            "the compiled modules ({}) do not fit this program: {error}",
            names.join(", ")
        ))
    })
}

/// The classes that the machine will already have.
struct HeldClasses<'a> {
    archives: Vec<&'a Arc<Archive<'static>>>,
    decoded: HashMap<Name, Arc<bytecode::Class>>,
}

impl HeldClasses<'_> {
    fn find(&mut self, name: &str) -> Option<Arc<bytecode::Class>> {
        if !self.decoded.contains_key(name) {
            let module = self.archives.iter().find_map(|archive| archive.module_of_class(name))?;
            let classes = module.classes().ok()?.into_iter();
            self.decoded.extend(classes.map(|class| (class.name.clone(), Arc::new(class))));
        }
        self.decoded.get(name).cloned()
    }
}
