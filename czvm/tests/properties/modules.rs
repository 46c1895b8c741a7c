//! The promise itself: modules that each pass the checker alone, built as libraries and linked in
//! any combination, never meet a missing or ambiguous method. The checker is the only filter here:
//! a module is random lines, less those that it rejects.

use fastrand::Rng;

use crate::workspace::Workspace;
use crate::{chance, clause, some_of};

const MODULES: usize = 5;
const CLASSES: usize = 22;
const OPERATIONS: usize = 8;
const LINKS: usize = 2;

/// Everything is a `Top`, so that any object can be passed anywhere.
const TOP: &str = "class Top { int meet(Top other) { return 0; } }";

#[derive(Clone)]
struct Class {
    name: String,
    is_concrete: bool,
    is_mixin: bool,
}

#[derive(Clone)]
enum Declared {
    Class(Class),
    /// A function of two `Top`s that makes some dispatched call, if it can.
    Operation(String),
    Other,
}

struct Module {
    imports: Vec<usize>,
    declared: Vec<Declared>,
}

impl Module {
    fn classes(&self) -> impl Iterator<Item = &Class> {
        self.declared
            .iter()
            .filter_map(|it| if let Declared::Class(class) = it { Some(class) } else { None })
    }
}

pub fn round(rng: &mut Rng) {
    let workspace = Workspace::new();
    let mut modules: Vec<Module> = Vec::new();
    for number in 0..MODULES {
        let module = build_module(rng, &workspace, &modules, number);
        modules.push(module);
    }
    for link in 0..LINKS {
        let linked: Vec<_> =
            (0..MODULES).filter(|&it| it == 0 || link == 0 || rng.bool()).collect();
        call_everything(&workspace, &modules, &linked);
    }
}

fn build_module(rng: &mut Rng, workspace: &Workspace, earlier: &[Module], number: usize) -> Module {
    let mut imports: Vec<usize> = (0..number.min(1)).chain(some_of(rng, 1, 1..number)).collect();
    imports.extend(imports.clone().iter().flat_map(|&it| &earlier[it].imports));
    imports.sort_unstable();
    imports.dedup();
    let mut lines = vec![("package lib;".to_owned(), Declared::Other)];
    lines.extend(imports.iter().map(|it| (format!("import lib.m{it};"), Declared::Other)));
    if number == 0 {
        lines.push((TOP.to_owned(), Declared::Other));
        lines.push(operation("meet", "return a.meet(b);"));
    }
    let imported: Vec<Class> =
        imports.iter().flat_map(|&it| earlier[it].classes()).cloned().collect();
    let file = format!("lib/m{number}.cz");
    let mut module = Module { imports, declared: Vec::new() };
    // Classes come in two batches, so that the second can build on what is left of the first.
    for batch in 0..3 {
        let known: Vec<Class> = imported.iter().chain(module.classes()).cloned().collect();
        let prefix = format!("M{number}B{batch}");
        if batch < 2 {
            lines.extend(
                (0..CLASSES / 2).map(|it| random_class(rng, format!("{prefix}C{it}"), &known)),
            );
        } else {
            lines.extend(
                (0..OPERATIONS).map(|it| random_operation(rng, &format!("{prefix}O{it}"), &known)),
            );
        }
        drop_rejected(workspace, &file, &mut lines);
        module.declared = lines.iter().map(|(_, declared)| declared.clone()).collect();
    }
    workspace.build_library(&format!("lib/m{number}"));
    module
}

fn drop_rejected(workspace: &Workspace, file: &str, lines: &mut Vec<(String, Declared)>) {
    loop {
        workspace.write(file, &lines.iter().map(|(line, _)| line.clone()).collect::<Vec<_>>());
        let errors = workspace.errors(file);
        if errors.is_empty() {
            return;
        }
        errors.keys().rev().for_each(|&line| drop(lines.remove(line)));
    }
}

fn random_class(rng: &mut Rng, name: String, known: &[Class]) -> (String, Declared) {
    let names =
        |is_mixin| known.iter().filter(move |it| it.is_mixin == is_mixin).map(|it| it.name.clone());
    let is_mixin = chance(rng, 25);
    let is_concrete = !is_mixin && chance(rng, 85);
    let base = some_of(rng, 3, names(false)).pop().unwrap_or("Top".to_owned());
    let mut parents = some_of(rng, if is_mixin { 0 } else { 2 }, names(true));
    let requires = is_mixin.then(|| "Top".to_owned());
    parents.extend((!is_mixin).then_some(base));
    rng.shuffle(&mut parents);
    let mut members = String::new();
    if chance(rng, 30) {
        members += match (is_mixin, is_concrete) {
            (true, _) => " int meet(Top other) { return Top.super.meet(other); }",
            (_, false) => " abstract int meet(Top other);",
            _ => " int meet(Top other) { return 1; }",
        };
    }
    for class in some_of(rng, 2, known) {
        members += &format!(" int meet(Top@{} other) {{ return {}; }}", class.name, rng.u8(..));
    }
    let keyword = if is_concrete { "class" } else { "abstract class" };
    let clauses = clause("extends", parents) + &clause("requires", requires);
    let line = format!("{keyword} {name}{clauses} {{{members} }}");
    (line, Declared::Class(Class { name, is_concrete, is_mixin }))
}

/// An external multimethod, or a function with cases.
fn random_operation(rng: &mut Rng, name: &str, known: &[Class]) -> (String, Declared) {
    let is_external = rng.bool();
    let mut cases = vec![(None, None)];
    for _ in 0..rng.usize(1..4) {
        let mut pick = || some_of(rng, 2, known).pop().map(|class| &class.name);
        cases.push((pick(), pick()));
    }
    let parameter =
        |class: Option<&String>| class.map_or("Top".to_owned(), |it| format!("Top@{it}"));
    let case = |(number, (first, second)): (usize, (Option<&String>, _))| {
        let (receiver, second) = (first.map_or("Top", String::as_str), parameter(second));
        if is_external {
            format!("int {receiver}.{name}({second} b) {{ return {number}; }} ")
        } else {
            format!("int {name}({} a, {second} b) {{ return {number}; }} ", parameter(first))
        }
    };
    let cases: String = cases.into_iter().enumerate().map(case).collect();
    if is_external {
        let (caller, declared) = operation(name, &format!("return a.{name}(b);"));
        (format!("method Top.{name} {{ {cases}}} {caller}"), declared)
    } else {
        (cases, Declared::Operation(name.to_owned()))
    }
}

fn operation(name: &str, body: &str) -> (String, Declared) {
    (
        format!("int call{name}(Top a, Top b) {{ {body} }}"),
        Declared::Operation(format!("call{name}")),
    )
}

/// Calls every operation of the linked modules on every pair of their concrete classes.
fn call_everything(workspace: &Workspace, modules: &[Module], linked: &[usize]) {
    let mut lines: Vec<_> = linked.iter().map(|it| format!("import lib.m{it};")).collect();
    let concrete = linked.iter().flat_map(|&it| modules[it].classes()).filter(|it| it.is_concrete);
    let objects: Vec<_> = concrete.map(|class| format!("new {}()", class.name)).collect();
    lines.push(format!("Top[] all = {{ new Top(), {} }};", objects.join(", ")));
    let mut operations = 0;
    for declared in linked.iter().flat_map(|&it| &modules[it].declared) {
        if let Declared::Operation(name) = declared {
            operations += 1;
            lines.push(format!(
                "{{ int digest = 0; for (Top a : all) {{ digest += {name}(a, null); \
                 for (Top b : all) digest = digest * 31 + {name}(a, b); }} println(digest); }}"
            ));
        }
    }
    assert!(objects.len() > 3 && operations > 1, "the checker rejected nearly everything");
    workspace.write("main.cz", &lines);
    assert_eq!(workspace.output("main.cz").lines().count(), operations);
}
