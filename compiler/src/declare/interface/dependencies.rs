//! Notices when a module that another was built against has changed in a way that matters.
//!
//! A module records a fingerprint of each fact that it relies on: the kind and supertypes of each
//! class that it names, each member that it uses, and whatever bears on the checks of its subtypes.
//! Bodies, private members and members that it does not use may change freely. The standard library
//! only ever grows, so nothing is recorded about it.

use std::collections::BTreeSet;

use czvm_bytecode as bytecode;
use czvm_bytecode::interface::{Aspect, Dependencies, Fact};
use hashbrown::HashSet;

use super::observe;
use super::read::compiled;
use super::usage::Usage;
use super::write::Writer;
use crate::declare;
use crate::model::*;
use crate::{check, compose};

pub(super) fn record(
    writer: &mut Writer,
    module: ModuleId,
    code: &[bytecode::Class],
) -> Dependencies {
    let world = writer.world;
    let mut facts = Facts { world, module, found: BTreeSet::new() };
    if !(0..declare::module_count(world)).any(|other| facts.is_foreign_module(ModuleId(other))) {
        return Dependencies::default();
    }
    let usage = Usage::of(code);
    facts.add_classes(&usage);
    facts.add_members(&usage);
    let watched_names = watched_names(world, code, &usage);
    let inherited = facts.with_ancestors(&usage.inherited);
    let contested = observe::contested_names(world, &inherited, &watched_names);
    for class in inherited {
        facts.add(class, Aspect::Inheritance, observe::inheritance(world, class, &contested));
    }
    let fact = |(_, aspect, fingerprint, class)| Fact {
        class: writer.reference(class),
        aspect,
        fingerprint,
    };
    Dependencies { facts: facts.found.into_iter().map(fact).collect(), watched_names }
}

/// The methods that the module declares or reaches by `super`, and those that a class with several
/// supertypes has from the standard library, which one of the others might come to contest.
fn watched_names(world: &World, code: &[bytecode::Class], usage: &Usage) -> Vec<Name> {
    let joins = code.iter().filter(|class| class.direct_supertypes().nth(1).is_some());
    let supertypes = joins.flat_map(bytecode::Class::direct_supertypes);
    let supertypes = supertypes.filter_map(|name| declare::class_named(world, name));
    let mut ancestors = observe::sorted(supertypes.flat_map(|it| world.ancestors(it)).copied());
    ancestors.retain(|&it| world.module_of(it).is_library && !world.is_known(it, Known::Object));
    let methods = ancestors.into_iter().flat_map(|class| observe::dispatched_methods(world, class));
    let from_library = methods.map(|method| world.method(method).name.clone());
    observe::sorted(usage.watched_names.iter().map(|&name| name.into()).chain(from_library))
}

struct Facts<'a> {
    world: &'a World,
    module: ModuleId,
    /// Sorted by name, so that the same source always gives the same bytes.
    found: BTreeSet<(&'a Name, Aspect, u32, ClassId)>,
}

impl Facts<'_> {
    fn is_foreign_module(&self, module: ModuleId) -> bool {
        module != self.module && !self.world.module(module).is_library
    }

    fn is_foreign(&self, class: ClassId) -> bool {
        self.is_foreign_module(self.world.class(class).module)
    }

    fn foreign(&self, name: &Name) -> Option<ClassId> {
        declare::class_named(self.world, name).filter(|&class| self.is_foreign(class))
    }

    /// The classes of other modules that are among these, or above them.
    fn with_ancestors(&self, names: &HashSet<&Name>) -> Vec<ClassId> {
        let classes = names.iter().filter_map(|name| declare::class_named(self.world, name));
        let ancestors = classes.flat_map(|class| self.world.ancestors(class)).copied();
        observe::sorted(ancestors.filter(|&class| self.is_foreign(class)))
    }

    fn add(&mut self, class: ClassId, aspect: Aspect, fingerprint: u32) {
        self.found.insert((&self.world.class(class).name, aspect, fingerprint, class));
    }

    fn add_classes(&mut self, usage: &Usage) {
        let world = self.world;
        let asks_ordinals = usage.calls(Known::Enum.name(), "ordinal");
        for class in self.with_ancestors(&(&usage.classes | &usage.inherited)) {
            self.add(class, Aspect::Kind, observe::kind(world, class, world.class(class).access));
            for above in world.header(class).supertypes() {
                self.add(class, Aspect::Supertype, observe::supertype(world, class, above.class));
            }
            if asks_ordinals && world.class(class).kind == ClassKind::Enum {
                self.add(class, Aspect::Constants, observe::constants(world, class));
            }
        }
        for class in self.with_ancestors(&usage.specializers) {
            self.add(class, Aspect::Disjointness, observe::disjointness(world, class));
        }
        for name in &usage.instantiated {
            let Some(class) = self.foreign(name) else { continue };
            self.add(class, Aspect::Abstractness, observe::abstractness(world, class));
        }
    }

    fn add_members(&mut self, usage: &Usage) {
        let world = self.world;
        let own_field = |&(class, name)| declare::own_field(world, self.foreign(class)?, name);
        let mut fields: Vec<FieldId> = usage.fields.iter().filter_map(own_field).collect();
        fields.extend(named_constants(world, self.module));
        for id in fields {
            let Field { owner, name, access, .. } = world.field(id);
            if self.is_foreign(*owner) {
                self.add(*owner, Aspect::Field(name.clone()), observe::field(world, id, *access));
            }
        }
        for &(class, name, parameters) in &usage.methods {
            let Some(class) = self.foreign(class) else { continue };
            self.add_method(class, name, parameters);
        }
    }

    /// If no overload is plainly the one that is called, all of them count.
    fn add_method(&mut self, class: ClassId, name: &str, parameters: &[bytecode::Type]) {
        let world = self.world;
        let mut overloads = methods_named(world, class, name);
        let is_called = |&id: &MethodId| {
            let erased =
                world.method(id).parameters.iter().map(|found| world.erase_parameter(&found.ty));
            erased.eq(parameters.iter().cloned()) && world.method(id).role != Role::Case
        };
        if overloads.iter().any(is_called) {
            overloads.retain(is_called);
        }
        for id in overloads {
            self.add(class, Aspect::Method(name.into()), observe::called_method(world, id));
        }
    }
}

fn methods_named(world: &World, class: ClassId, name: &str) -> Vec<MethodId> {
    match name {
        bytecode::CONSTRUCTOR => compose::constructors(world, class),
        _ => world.members(class).methods_by_name.get(name).cloned().unwrap_or_default(),
    }
}

/// A constant leaves only its value in the code, so these are found by the words of the source.
fn named_constants(world: &World, module: ModuleId) -> impl Iterator<Item = FieldId> {
    let text =
        declare::source_file(world, module).map_or("", |file| &world.sources.file(file).text);
    let is_boundary = |character: char| !(character.is_alphanumeric() || "_$".contains(character));
    let words: HashSet<&str> = text.split(is_boundary).collect();
    let constants = world.declared.constants_by_name.borrow();
    let named = words.into_iter().filter_map(|word| constants.get(word)).flatten().copied();
    Vec::from_iter(named).into_iter().filter(|&field| check::constant_of(world, field).is_some())
}

/// Reports each module that has changed under the compiled `module`.
pub fn check_dependencies(world: &World, module: ModuleId) {
    let Some(compiled) =
        compiled(world, module).filter(|_| super::archive_of(world, module).is_some())
    else {
        return;
    };
    let Dependencies { facts, watched_names } =
        compiled.decode(world, &compiled.record.dependencies);
    let facts: Vec<(ClassId, &Fact)> =
        facts.iter().filter_map(|fact| Some((compiled.class(world, fact.class)?, fact))).collect();
    let inherited = facts.iter().filter(|(_, fact)| fact.aspect == Aspect::Inheritance);
    let inherited: Vec<ClassId> = inherited.map(|&(class, _)| class).collect();
    let contested = observe::contested_names(world, &inherited, &watched_names);
    let mut reported = HashSet::new();
    for (class, fact) in facts {
        if !still_holds(world, class, fact, &contested)
            && reported.insert(world.class(class).module)
        {
            let other = format!("`{}`", world.module_of(class).name);
            compiled.report_stale(world, &other, &describe_change(world, class, &fact.aspect));
        }
    }
}

fn still_holds(world: &World, class: ClassId, fact: &Fact, contested: &HashSet<Name>) -> bool {
    let is_recorded = |fingerprint| fingerprint == fact.fingerprint;
    // Access may have widened.
    let up_to = |now| {
        let all = [Access::Public, Access::Protected, Access::Package, Access::Private];
        all.into_iter().filter(move |&then| then <= now)
    };
    match &fact.aspect {
        Aspect::Kind => up_to(world.class(class).access)
            .any(|access| is_recorded(observe::kind(world, class, access))),
        Aspect::Supertype => (world.ancestors(class).iter())
            .any(|&above| is_recorded(observe::supertype(world, class, above))),
        Aspect::Field(name) => declare::own_field(world, class, name).is_some_and(|id| {
            up_to(world.field(id).access).any(|then| is_recorded(observe::field(world, id, then)))
        }),
        Aspect::Method(name) => (methods_named(world, class, name).into_iter())
            .any(|id| is_recorded(observe::called_method(world, id))),
        Aspect::Inheritance => is_recorded(observe::inheritance(world, class, contested)),
        Aspect::Abstractness => is_recorded(observe::abstractness(world, class)),
        Aspect::Constants => is_recorded(observe::constants(world, class)),
        Aspect::Disjointness => is_recorded(observe::disjointness(world, class)),
    }
}

fn describe_change(world: &World, class: ClassId, aspect: &Aspect) -> String {
    let shown = world.show_class(class);
    match aspect {
        Aspect::Kind | Aspect::Disjointness => format!("the declaration of `{shown}` has changed"),
        Aspect::Supertype => format!("`{shown}` has lost a supertype"),
        Aspect::Method(name) if name == bytecode::CONSTRUCTOR => {
            format!("a constructor of `{shown}` has changed or gone")
        }
        Aspect::Field(name) | Aspect::Method(name) => {
            format!("`{shown}.{name}` has changed or gone")
        }
        Aspect::Inheritance => format!("what `{shown}` passes on to its subtypes has changed"),
        Aspect::Abstractness => format!("whether `{shown}` is abstract has changed"),
        Aspect::Constants => format!("the constants of `{shown}` have changed"),
    }
}
