//! Random families, two levels deep, with tightened superclasses and mixins. Every layer's `trail`
//! names itself and calls `super`, so a call prints the dispatch order, which is compared with a
//! transcription of `ord` from Nystrom, Chong and Myers, "Scalable Extensibility via Nested
//! Inheritance". It also reads its own layer's field on a parameter, through a cast that the
//! compiler inserts and that must never fail. The objects reach the call by random well-typed
//! routes, and the older containers are a library without its source.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::workspace::{Probe, Workspace};
use crate::{chance, clause, some_of};

const FAMILIES: usize = 5;
const CONTAINERS: usize = 7;
/// The root of every family's classes, and the classes nested in it.
const NODE: &str = "Node";
const NESTED: [&str; 2] = ["Part", "Piece"];

/// How many of each family's containers are in the library.
const IN_LIBRARY: usize = 3;

/// What the first container has for the routes.
const CARRIERS: &str = "Node kept;
    Node[] array(Node node) { return new Node[] { node }; }
    java.util.List<Node> list(Node... nodes) { return java.util.Arrays.asList(nodes); }
    java.util.function.Supplier<Node> later(Node node) { return () -> node; }
    inner class Holder { Node held; Holder(Node node) { held = node; } }
    Node cast(Object node) { return (Node) node; }
    static BASE[node.class].Node same(BASE.Node node) { return node; }\n";
/// Each gives back the `NODE`, which is of the family of the variable `OWNER`.
const ROUTES: [&str; 10] = [
    "(OWNER.kept = NODE)",
    "OWNER.array(NODE)[0]",
    "OWNER.list(null, NODE).get(1)",
    "OWNER.later(NODE).get()",
    "OWNER.new Holder(NODE).held",
    "OWNER.cast(NODE)",
    "BASE.same(NODE)",
    "((OWNER.class.Node) (Object) NODE)",
    "(OWNER != null ? NODE : new OWNER.class.Node())",
    "java.util.Optional.of(NODE).map(OWNER::cast).get()",
];

/// A container, a class in it, or a class in that.
type Path = Vec<String>;

/// What is written for one class.
#[derive(Default)]
struct Written {
    /// Containers for a container; else the one sibling, if a superclass is written.
    extends: Vec<String>,
    requires: Vec<String>,
    has_trail: bool,
}

#[derive(Default)]
struct Family {
    written: BTreeMap<Path, Written>,
    containers: Vec<String>,
}

fn member(container: &[String], name: &str) -> Path {
    [container, &[name.to_owned()]].concat()
}

impl Family {
    fn top(&self, name: &str) -> &Written {
        &self.written[&member(&[], name)]
    }

    fn derives(&self, sub: &str, sup: &str) -> bool {
        let written = self.top(sub);
        sub == sup
            || written.extends.iter().chain(&written.requires).any(|it| self.derives(it, sup))
    }

    fn depth_first(&self, name: &str) -> Vec<String> {
        let above = self.top(name).extends.iter().flat_map(|parent| self.depth_first(parent));
        std::iter::once(name.to_owned()).chain(above).collect()
    }

    /// The paper's `ord`, with the rule for mixins in the place of a container's one superclass.
    fn ord(&self, class: &[String]) -> Vec<Path> {
        let (name, container) = class.split_last().expect("a path has a name");
        if container.is_empty() {
            let mut left = self.depth_first(name);
            left.extend(self.top(name).requires.iter().flat_map(|it| self.depth_first(it)));
            let mut order = Vec::new();
            let is_ready = |left: &[String], it: &str| {
                left.iter().all(|sub| sub == it || !self.derives(sub, it))
            };
            while let Some(next) = left.iter().position(|it| is_ready(&left, it)) {
                order.push(vec![left.remove(next)]);
            }
            return order;
        }
        let mut order: Vec<Path> = self.ord(container).iter().map(|it| member(it, name)).collect();
        let extends = order.iter().find_map(|layer| self.written.get(layer)?.extends.first());
        let behind = extends.map(|superclass| self.ord(&member(container, superclass)));
        order.extend(behind.unwrap_or_default());
        order
    }

    /// The names of the classes directly in a container, inherited ones too.
    fn classes(&self, container: &str) -> Vec<String> {
        let members =
            self.written.keys().filter(|it| it.len() == 2 && self.derives(container, &it[0]));
        let mut names: Vec<_> = members.map(|it| it[1].clone()).collect();
        names.sort();
        names.dedup();
        names
    }

    fn is_subclass(&self, container: &str, sub: &str, sup: &str) -> bool {
        self.ord(&[container.to_owned(), sub.to_owned()]).iter().any(|it| it[1] == sup)
    }

    fn write(&mut self, path: Path) -> &mut Written {
        self.written.entry(path[..path.len() - 1].to_vec()).or_default();
        self.written.entry(path).or_default()
    }

    fn add_container(&mut self, name: &str, extends: Vec<String>, requires: Vec<String>) {
        self.written.insert(member(&[], name), Written { extends, requires, has_trail: false });
        self.containers.push(name.to_owned());
    }

    fn add_base(&mut self, name: &str) {
        self.add_container(name, Vec::new(), Vec::new());
        let node = vec![name.to_owned(), NODE.to_owned()];
        self.write(member(&node, NESTED[0])).has_trail = true;
        self.write(member(&node, NESTED[1])).extends.push(NESTED[0].to_owned());
        self.write(node).has_trail = true;
    }

    fn add_derived(&mut self, rng: &mut Rng, name: &str) {
        let (plain, mixins): (Vec<_>, Vec<_>) =
            self.containers.iter().cloned().partition(|it| self.top(it).requires.is_empty());
        let base = rng.choice(plain).expect("the base is plain");
        if chance(rng, 40) {
            return self.add_container(name, Vec::new(), vec![base]);
        }
        let fits = |it: &String| {
            self.derives(&base, &self.top(it).requires[0]) && !self.derives(&base, it)
        };
        let mut extends = some_of(rng, 3, mixins.into_iter().filter(fits));
        extends.insert(rng.usize(..=extends.len()), base);
        self.add_container(name, extends, Vec::new());
    }

    fn add_layers(&mut self, rng: &mut Rng, container: &str) {
        let path = |class: &str| vec![container.to_owned(), class.to_owned()];
        for number in 0..rng.usize(1..3) {
            let superclass = rng.choice(self.classes(container)).expect("there is a root class");
            self.write(path(&format!("{container}N{number}"))).extends.push(superclass);
        }
        for class in self.classes(container) {
            if self.top(container).requires.is_empty() && chance(rng, 20) {
                self.tighten(rng, container, &class);
            }
            let nested = NESTED.map(|nested| member(&path(&class), nested));
            for (layer, percent) in [path(&class)].into_iter().chain(nested).zip([40, 12, 12]) {
                if chance(rng, percent) || self.needs_joining(&layer) {
                    self.write(layer).has_trail = true;
                }
            }
        }
    }

    fn tighten(&mut self, rng: &mut Rng, container: &str, class: &str) {
        let path = vec![container.to_owned(), class.to_owned()];
        let Some(old) = self.ord(&path).into_iter().find(|it| it[1] != class) else { return };
        let mut options = self.classes(container);
        options.retain(|it| {
            self.is_subclass(container, it, &old[1]) && !self.is_subclass(container, it, class)
        });
        self.write(path).extends = Vec::from_iter(rng.choice(options));
    }

    /// Whether unrelated containers override `trail` in this class.
    fn needs_joining(&self, class: &[String]) -> bool {
        let mut layers = self.trail(class);
        layers.retain(|layer| layer[1..] == class[1..]);
        layers.iter().any(|layer| !self.derives(&layers[0][0], &layer[0]))
    }

    fn trail(&self, class: &[String]) -> Vec<Path> {
        let mut order = self.ord(class);
        order.retain(|layer| self.written.get(layer).is_some_and(|it| it.has_trail));
        order
    }

    fn source(&self, path: &[String]) -> String {
        let (written, name) = (&self.written[path], &path[path.len() - 1]);
        let clauses = clause("extends", written.extends.clone())
            + &clause("requires", written.requires.clone());
        let mut text = format!("class {name}{clauses} {{\n");
        if path == &self.containers[..1] {
            text += &CARRIERS.replace("BASE", name);
        }
        if written.has_trail {
            let root = if path.len() == 2 { NODE } else { NESTED[0] };
            let is_last = path[0] == self.containers[0] && path[1] == NODE && name == root;
            let rest = if is_last { "" } else { " + super.trail(other)" };
            let (field, label) = (format!("in{}", path.concat()), path.join("."));
            let holder = if name == root { "other" } else { "this" };
            text += &format!("String {field} = \"{label} \";\n");
            text += if is_last { "String built = \"\";\n" } else { "" };
            text += &format!("{{ built = {field} + built; }}\n");
            text += &format!("String trail({root} other) {{ return {holder}.{field}{rest}; }}\n");
        }
        let members =
            self.written.keys().filter(|it| it.len() == path.len() + 1 && it.starts_with(path));
        for nested in members {
            text += &self.source(nested);
            text += &self.factory(nested);
        }
        text + "}\n"
    }

    /// Where a class is introduced, a method that makes the receiver's own version and calls it.
    fn factory(&self, class: &[String]) -> String {
        let (name, is_nested) = (&class[class.len() - 1], class.len() == 3);
        let is_introduced = if is_nested || name == NODE {
            class[0] == self.containers[0] && class[1] == NODE
        } else {
            name.starts_with(&class[0])
        };
        let root = if is_nested { NESTED[0] } else { NODE };
        if !is_introduced {
            return String::new();
        }
        format!(
            "{root} make{name}() {{ return new {name}(); }}\n\
             String run{name}() {{ return make{name}().trail(new {root}()); }}\n"
        )
    }

    /// A variable for each static type that an object of the container can be given.
    fn views(&self, container: &str) -> Vec<(String, String)> {
        let above = self.containers.iter().filter(|it| self.derives(container, it));
        above.map(|it| (it.clone(), format!("{container}As{it}"))).collect()
    }

    /// A new object of the class in the family of `owner`, after a few detours.
    fn routed(&self, rng: &mut Rng, owner: &str, class: &str) -> String {
        let made = match rng.bool() {
            true => format!("{owner}.make{class}()"),
            false => format!("new {owner}.class.{class}()"),
        };
        some_of(rng, 3, ROUTES).into_iter().fold(made, |node, route| {
            route
                .replace("OWNER", owner)
                .replace("BASE", &self.containers[0])
                .replace("NODE", &node)
        })
    }

    fn probes(&self, rng: &mut Rng, container: &str) -> Vec<Probe> {
        let probe = |expression, class: &[String]| {
            let expected = self.trail(class).iter().map(|layer| layer.join(".") + " ").collect();
            Probe { expression, expected }
        };
        let mut probes = Vec::new();
        for name in self.classes(container) {
            let class = vec![container.to_owned(), name.clone()];
            probes.push(probe(format!("new {container}().run{name}()"), &class));
            let mut views = self.views(container);
            views.retain(|(ty, _)| self.classes(ty).contains(&name));
            let (_, owner) = rng.choice(views).expect("the container itself has the class");
            let [node, other] = [&name, NODE].map(|class| self.routed(rng, &owner, class));
            probes.push(probe(format!("{node}.trail({other})"), &class));
            // Initialisers run from the oldest layer to the newest.
            probes.push(probe(format!("{node}.built"), &class));
            for nested in NESTED {
                let expression = format!("new {container}().make{name}().run{nested}()");
                probes.push(probe(expression, &member(&class, nested)));
            }
        }
        probes
    }
}

pub fn round(rng: &mut Rng) {
    let mut library = vec!["package lib;".to_owned()];
    let (mut lines, mut probes) = (vec!["import lib.older;".to_owned()], Vec::new());
    for number in 0..FAMILIES {
        let mut family = Family::default();
        for position in 0..CONTAINERS {
            let name = format!("F{number}C{position}");
            if position == 0 {
                family.add_base(&name);
            } else {
                family.add_derived(rng, &name);
            }
            family.add_layers(rng, &name);
            let module = if position < IN_LIBRARY { &mut library } else { &mut lines };
            module.push(family.source(&member(&[], &name)));
            if family.top(&name).requires.is_empty() {
                let declare = |(ty, variable)| format!("{ty} {variable} = new {name}();");
                lines.extend(family.views(&name).into_iter().map(declare));
                probes.extend(family.probes(rng, &name));
            }
        }
    }
    let workspace = Workspace::new();
    workspace.write("lib/older.cz", &library);
    workspace.build_library("lib/older");
    workspace.expect(lines, &probes);
}
