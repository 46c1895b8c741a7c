//! Notices when a module that another was built against has changed in a way that matters.
//!
//! A module records a fingerprint of each fact that it relies on: the kind and supertypes of each
//! class that it names, each member that it uses, and whatever bears on the checks of its subtypes.
//! Bodies, private members and members that it does not use may change freely. The standard library
//! only ever grows, so nothing is recorded about it.

use std::collections::BTreeSet;

use czvm_bytecode as bytecode;
use hashbrown::{HashMap, HashSet};
use serde::Serialize;

use super::read::compiled;
use super::records::*;
use super::usage::Usage;
use super::write::Writer;
use crate::declare::{self, families};
use crate::model::*;
use crate::{check, compose};

pub(super) fn record(
    writer: &mut Writer,
    module: ModuleId,
    code: &[bytecode::Class],
) -> Dependencies {
    let world = writer.world;
    let is_foreign_module = |other| other != module && !world.module(other).is_library;
    if !(0..declare::module_count(world)).map(ModuleId).any(is_foreign_module) {
        return Dependencies::default();
    }
    let is_foreign = |&class: &ClassId| is_foreign_module(world.class(class).module);
    let foreign = |name: &Name| declare::class_named(world, name).filter(is_foreign);
    let with_ancestors = |names: &mut dyn Iterator<Item = &Name>| -> BTreeSet<ClassId> {
        let classes = names.filter_map(|name| declare::class_named(world, name));
        classes.flat_map(|class| world.ancestors(class)).copied().filter(is_foreign).collect()
    };
    let usage = Usage::of(code);
    let mut facts = Facts { world, found: BTreeSet::new() };
    for class in with_ancestors(&mut usage.classes.union(&usage.inherited).copied()) {
        facts.add_class(class);
    }
    for (class, name) in
        usage.fields.iter().filter_map(|(class, name)| Some((foreign(class)?, name)))
    {
        declare::own_field(world, class, name).into_iter().for_each(|field| facts.add_field(field));
    }
    for &(class, name, parameters) in &usage.methods {
        foreign(class).into_iter().for_each(|class| facts.add_method(class, name, parameters));
    }
    for field in named_constants(world, module).filter(|&id| is_foreign(&world.field(id).owner)) {
        facts.add_field(field);
    }
    let inherited = Vec::from_iter(with_ancestors(&mut usage.inherited.iter().copied()));
    let declared_names =
        Vec::from_iter(BTreeSet::from_iter(usage.declared_names.into_iter().cloned()));
    let contested = contested_names(world, &inherited, &declared_names);
    for &class in &inherited {
        facts.add(class, Aspect::Inheritance, inheritance(world, class, &contested));
    }
    let fact = |(_, aspect, fingerprint, class)| Fact {
        class: writer.reference(class),
        aspect,
        fingerprint,
    };
    Dependencies { facts: facts.found.into_iter().map(fact).collect(), declared_names }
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
    let Dependencies { facts, declared_names } =
        compiled.decode(world, &compiled.record.dependencies);
    let facts: Vec<(ClassId, &Fact)> =
        facts.iter().filter_map(|fact| Some((compiled.class(world, fact.class)?, fact))).collect();
    let inherited = facts.iter().filter(|(_, fact)| fact.aspect == Aspect::Inheritance);
    let inherited: Vec<ClassId> = inherited.map(|&(class, _)| class).collect();
    let contested = contested_names(world, &inherited, &declared_names);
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
    match &fact.aspect {
        Aspect::Kind => is_recorded(kind(world, class)),
        Aspect::Supertype => {
            world.ancestors(class).iter().any(|&above| is_recorded(supertype(world, class, above)))
        }
        Aspect::Field(name) => {
            declare::own_field(world, class, name).is_some_and(|id| is_recorded(field(world, id)))
        }
        Aspect::Method(name) => {
            methods_named(world, class, name).into_iter().any(|id| is_recorded(method(world, id)))
        }
        Aspect::Inheritance => is_recorded(inheritance(world, class, contested)),
    }
}

fn describe_change(world: &World, class: ClassId, aspect: &Aspect) -> String {
    let shown = world.show_class(class);
    match aspect {
        Aspect::Kind => format!("the declaration of `{shown}` has changed"),
        Aspect::Supertype => format!("`{shown}` has lost a supertype"),
        Aspect::Method(name) if name == bytecode::CONSTRUCTOR => {
            format!("a constructor of `{shown}` has changed or gone")
        }
        Aspect::Field(name) | Aspect::Method(name) => {
            format!("`{shown}.{name}` has changed or gone")
        }
        Aspect::Inheritance => format!("what `{shown}` passes on to its subtypes has changed"),
    }
}

/// Sorted by name, so that the same source always gives the same bytes.
struct Facts<'a> {
    world: &'a World,
    found: BTreeSet<(&'a Name, Aspect, u32, ClassId)>,
}

impl Facts<'_> {
    fn add(&mut self, class: ClassId, aspect: Aspect, fingerprint: u32) {
        self.found.insert((&self.world.class(class).name, aspect, fingerprint, class));
    }

    fn add_class(&mut self, class: ClassId) {
        let world = self.world;
        self.add(class, Aspect::Kind, kind(world, class));
        for above in world.header(class).supertypes() {
            self.add(class, Aspect::Supertype, supertype(world, class, above.class));
        }
    }

    fn add_field(&mut self, id: FieldId) {
        let Field { owner, name, .. } = self.world.field(id);
        self.add(*owner, Aspect::Field(name.clone()), field(self.world, id));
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
            self.add(class, Aspect::Method(name.into()), method(world, id));
        }
    }
}

fn methods_named(world: &World, class: ClassId, name: &str) -> Vec<MethodId> {
    match name {
        bytecode::CONSTRUCTOR => compose::constructors(world, class),
        _ => world.members(class).methods_by_name.get(name).cloned().unwrap_or_default(),
    }
}

fn fingerprint<T: Serialize>(world: &World, describe: impl FnOnce(&mut Writer) -> T) -> u32 {
    let mut writer = Writer::new(world);
    let description = describe(&mut writer);
    crc32fast::hash(&encode(&(description, writer.references)))
}

fn kind(world: &World, id: ClassId) -> u32 {
    let class = world.class(id);
    let constants =
        world.members(id).enum_constants.iter().map(|&constant| &world.field(constant).name);
    fingerprint(world, |writer| {
        let codes = (code_of(&KINDS, &class.kind), code_of(&ACCESSES, &class.access));
        (
            codes,
            writer.nesting(class.nesting),
            class.type_parameters.len(),
            Vec::from_iter(constants),
        )
    })
}

fn supertype(world: &World, class: ClassId, above: ClassId) -> u32 {
    fingerprint(world, |writer| {
        writer.enter_class(class);
        world.as_supertype(&world.own_type(class), above).map(|ty| writer.class_type(&ty))
    })
}

fn field(world: &World, id: FieldId) -> u32 {
    fingerprint(world, |writer| FieldRecord { has_initializer: false, ..writer.field(id) })
}

fn method(world: &World, id: MethodId) -> u32 {
    // A call to a static method dispatches on its arguments only if it was compiled to.
    let is_static_multimethod = world.method(id).is_static() && compose::has_cases(world, None, id);
    fingerprint(world, |writer| {
        let mut record = writer.method(id);
        record.parameters.iter_mut().for_each(|parameter| parameter.name = Name::default());
        record.type_parameters.iter_mut().for_each(|(name, _)| *name = Name::default());
        (record, is_static_multimethod)
    })
}

fn dispatched_methods(world: &World, class: ClassId) -> impl Iterator<Item = (MethodId, &Method)> {
    let methods = world.members(class).methods.iter().map(|&id| (id, world.method(id)));
    methods.filter(|(_, method)| method.role != Role::Direct && !method.is_static())
}

/// A method with a body that only one class declares can neither conflict nor be missing.
fn contested_names(world: &World, inherited: &[ClassId], declared: &[Name]) -> HashSet<Name> {
    let mut contested: HashSet<Name> = declared.iter().cloned().collect();
    let mut first_holders = HashMap::new();
    for &class in inherited {
        for (_, method) in dispatched_methods(world, class) {
            if *first_holders.entry(&method.name).or_insert(class) != class || method.is_abstract()
            {
                contested.insert(method.name.clone());
            }
        }
    }
    contested
}

fn inheritance(world: &World, id: ClassId, contested: &HashSet<Name>) -> u32 {
    let class = world.class(id);
    let methods =
        dispatched_methods(world, id).filter(|(_, method)| contested.contains(&method.name));
    let is_inherited = |&found: &MethodId| {
        world.container_of(id).is_some()
            || world.method(found).role == Role::Constructor { is_virtual: true }
    };
    let constructors =
        world.members(id).constructors.borrow().clone().into_iter().filter(is_inherited);
    let members: BTreeSet<u32> =
        methods.map(|(id, _)| id).chain(constructors).map(|id| method(world, id)).collect();
    let virtual_members = families::virtual_members(world, id).into_iter();
    let virtual_names: BTreeSet<&Name> =
        virtual_members.map(|member| &world.class(member).simple_name).collect();
    let is_abstract_layer =
        world.container_of(id).is_some() && families::is_written_abstract(world, id);
    fingerprint(world, |writer| {
        let flags = (class.is_final, class.is_sealed, is_abstract_layer);
        (writer.header(id), flags, Vec::from_iter(members), Vec::from_iter(virtual_names))
    })
}
