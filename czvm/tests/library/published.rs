//! Everything that a `.czb` file may name in the library is on record, and stays in the library.
//!
//! After adding to the library, run this test with `CZVM_PUBLISH=1`, which only ever adds lines.

use std::collections::{BTreeMap, BTreeSet};
use std::{env, fs};

use czvm_bytecode::STRING;
use czvm_compiler::model::{Access, ClassId, ClassKind, MethodId, Nesting, World};
use czvm_compiler::{Compiler, Input, Options, compose, declare};
use czvm_dispatch::Hierarchy;

const RECORD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../stdlib/published.txt");

/// Pairs of a class and one fact about it: what it may be used for, a supertype, or a member.
type Facts = BTreeSet<(String, String)>;

#[test]
fn published_members_stay_and_new_ones_are_recorded() {
    let (recorded, present) = (parse(&fs::read_to_string(RECORD).unwrap()), library_facts());
    let gone = render(recorded.difference(&present));
    assert!(gone.is_empty(), "compiled programs may name these, which have gone:\n{gone}");
    if env::var_os("CZVM_PUBLISH").is_some() {
        return fs::write(RECORD, render(&present)).unwrap();
    }
    let new = render(present.difference(&recorded));
    assert!(new.is_empty(), "hide these, or record them for good with CZVM_PUBLISH=1:\n{new}");
}

fn library_facts() -> Facts {
    let library = czvm_stdlib::archive();
    let compiler = Compiler::new(library.clone(), Options::default());
    let empty = Input::Text { name: "empty.cz".into(), text: String::new() };
    let inspected = compiler.inspect(&empty, |inspection| {
        let world = inspection.world;
        let names = library.modules().flat_map(|module| module.class_names());
        let classes = names.filter_map(|name| declare::class_named(world, name));
        // A call names the class that declares the method, so a hidden parent counts too.
        let named: BTreeSet<ClassId> = (classes.filter(|&class| is_visible(world, class)))
            .flat_map(|class| world.ancestors(class).iter().copied())
            .collect();
        let facts = named.into_iter().flat_map(|class| {
            let name = &world.class(class).name;
            facts_about(world, class).into_iter().map(|fact| (name.to_string(), fact))
        });
        facts.collect()
    });
    inspected.unwrap().0
}

fn is_visible(world: &World, class: ClassId) -> bool {
    let class = world.class(class);
    class.access >= Access::Protected
        && match class.nesting {
            Nesting::TopLevel => !class.name.starts_with("czvm.internal."),
            Nesting::Static(outer) | Nesting::Inner(outer) => is_visible(world, outer),
            Nesting::Virtual(_) | Nesting::Local { .. } => false,
        }
}

fn facts_about(world: &World, class: ClassId) -> Vec<String> {
    let (symbol, members) = (world.class(class), world.members(class));
    let mut facts = vec![];
    if symbol.kind == ClassKind::Interface {
        facts.push("can be implemented".to_owned());
    } else if !symbol.is_final && symbol.kind != ClassKind::Enum {
        facts.push("can be extended".to_owned());
    }
    if !compose::is_abstract(world, class) {
        facts.push("can have instances".to_owned());
    }
    let above = world.ancestors(class).iter().filter(|&&it| it != class && it != world.root());
    facts.extend(above.map(|&ancestor| format!("is a {}", world.class(ancestor).name)));
    for &id in &members.fields {
        let field = world.field(id);
        if field.access >= Access::Protected {
            let modifier = if field.is_static { "static " } else { "" };
            facts.push(format!("{modifier}{}: {}", field.name, world.erase(world.field_type(id))));
        }
    }
    let constructors = members.constructors.borrow();
    let methods = members.methods.iter().chain(constructors.iter());
    let named = methods.filter(|&&method| may_be_named(world, method));
    facts.extend(named.map(|&method| signature(world, method)));
    facts
}

fn may_be_named(world: &World, method: MethodId) -> bool {
    let symbol = world.method(method);
    // `new String(…)` compiles to a call of `create`.
    let makes_string = world.class(symbol.owner).name == STRING && symbol.name == "create";
    let takes_internal = signature(world, method).contains("czvm.internal.");
    (symbol.access >= Access::Protected || makes_string) && !takes_internal
}

fn signature(world: &World, method: MethodId) -> String {
    let reference = compose::method_ref(world, method);
    reference.to_string().replacen(&format!("{}.", reference.class), "", 1)
}

/// A class's name starts a line, and the facts about it follow, indented.
fn render<'a>(facts: impl IntoIterator<Item = &'a (String, String)>) -> String {
    let mut by_class = BTreeMap::<&str, String>::new();
    for (class, fact) in facts {
        *by_class.entry(class).or_default() += &format!("  {fact}\n");
    }
    by_class.iter().map(|(class, facts)| format!("{class}\n{facts}")).collect()
}

fn parse(record: &str) -> Facts {
    let (mut facts, mut class) = (Facts::new(), "");
    for line in record.lines() {
        match line.strip_prefix("  ") {
            Some(fact) => _ = facts.insert((class.to_owned(), fact.to_owned())),
            None => class = line,
        }
    }
    facts
}
