//! Makes random modules that each pass the checker by themselves, links random sets of them, and
//! calls every function on every tuple of concrete objects. Set `CZVM_SEEDS` for a longer run.

use std::collections::BTreeSet;

use czvm::{CapturedOutput, Program, Vm};
use czvm_compiler::dubious::System;
use fastrand::Rng;

use crate::codes;
use crate::model::{Kind, Method, Model, Module, Modules, Object, Type, listed};

const MODULES: usize = 6;
const ATTEMPTS_PER_MODULE: usize = 6;
const LINKS_PER_SEED: usize = 6;

fn seeds() -> u64 {
    std::env::var("CZVM_SEEDS").map_or(100, |seeds| seeds.parse().expect("a number of seeds"))
}

fn link_errors(model: &Model, linked: &Modules, system: System) -> Vec<&'static str> {
    let main = "module Main { object main } import Main in main end";
    codes(&(model.source(linked) + main), system)
}

/// Grows the last module of a model by random declarations, and keeps those that the checker takes.
struct Generator {
    random: Rng,
    system: System,
    model: Model,
}

impl Generator {
    fn generate(seed: u64, system: System) -> Model {
        let mut generator =
            Generator { random: Rng::with_seed(seed), system, model: Model::default() };
        for _ in 0..MODULES {
            generator.attempt(Generator::add_module);
            (0..ATTEMPTS_PER_MODULE).for_each(|_| generator.attempt(Generator::add_declarations));
        }
        generator.attempt(Generator::add_joining_module);
        generator.model
    }

    /// Changes the last module, mends it with a few methods if it needs them, or else gives up.
    fn attempt(&mut self, change: impl FnOnce(&mut Self)) {
        let before = self.model.clone();
        change(self);
        for _ in 0..4 {
            let mut errors = link_errors(&self.model, &self.visible(), self.system);
            // That one is the linker's, and a later module may mend it.
            errors.retain(|&code| code != "most-extending");
            if errors.is_empty() {
                return;
            }
            if !errors.iter().all(|code| code.ends_with("multimethod")) {
                break;
            }
            self.mend();
        }
        self.model = before;
    }

    fn mend(&mut self) {
        let (visible, module) = (self.visible(), self.current());
        let calls = self.model.calls(&visible);
        let gap =
            calls.into_iter().find(|(it, tuple)| self.model.select(&visible, *it, tuple).is_none());
        let Some((function, tuple)) = gap else { return self.add_method() };
        let specializers = tuple.into_iter().map(|it| self.random.bool().then_some(it)).collect();
        self.model.methods.push(Method { module, function, specializers });
    }

    fn current(&self) -> usize {
        self.model.modules.len() - 1
    }

    fn visible(&self) -> Modules {
        self.model.closure([self.current()])
    }

    fn add_module(&mut self) {
        let mut module = Module::default();
        for earlier in 0..self.model.modules.len() {
            match self.random.u8(0..if earlier == 0 { 2 } else { 7 }) {
                0 => module.imports.push(earlier),
                1 => module.extends.push(earlier),
                _ => {}
            }
        }
        self.model.modules.push(module);
    }

    /// Gives every module a most-extending one.
    fn add_joining_module(&mut self) {
        let extends = (0..self.model.modules.len()).collect();
        self.model.modules.push(Module { imports: Vec::new(), extends });
    }

    fn add_declarations(&mut self) {
        let has_hierarchy = self.model.objects.len() > 2;
        match self.random.u8(0..if has_hierarchy { 10 } else { 3 }) {
            0..3 => self.add_object(&[1, 1, 1, 1, 1, 1, 0]),
            3..5 => self.add_object(&[2]),
            5 => self.add_diamond(),
            6..8 => self.add_function(),
            _ => self.add_method(),
        }
    }

    fn pick(&mut self, is_fit: impl Fn(&Model, usize) -> bool) -> Option<usize> {
        let mut objects = self.model.objects_in(&self.visible());
        objects.retain(|&object| is_fit(&self.model, object));
        self.random.choice(objects)
    }

    /// The lower of two, since early objects have the most descendants and methods.
    fn pick_early(&mut self) -> Option<usize> {
        let is_data = |model: &Model, object| model.parameters(object).is_none();
        self.pick(is_data).min(self.pick(is_data))
    }

    fn add_object(&mut self, parent_counts: &[usize]) {
        let count = parent_counts[self.random.usize(..parent_counts.len())];
        let mut parents: Vec<_> = (0..count).filter_map(|_| self.pick_early()).collect();
        if self.random.u8(..12) == 0 {
            parents.extend(self.pick(|model, object| model.parameters(object).is_some()));
        }
        self.declare(parents.into_iter().map(Type::Object).collect());
    }

    /// Multiple inheritance by way of two local objects.
    fn add_diamond(&mut self) {
        let first = self.model.objects.len();
        self.add_object(&[1]);
        self.add_object(&[1]);
        let mut parents = vec![first, first + 1];
        // With two arrows above it, the model would have to choose the more specific.
        parents.retain(|&parent| self.model.parameters(parent).is_none());
        self.declare(parents.into_iter().map(Type::Object).collect());
    }

    fn declare(&mut self, parents: Vec<Type>) {
        use Kind::{Abstract, Concrete, Interface};
        let kind =
            [Concrete, Concrete, Concrete, Abstract, Abstract, Interface][self.random.usize(..6)];
        self.model.objects.push(Object { module: self.current(), kind, parents });
    }

    fn add_function(&mut self) {
        let (module, function) = (self.current(), self.model.objects.len());
        let parents = vec![self.arrow(true)];
        self.model.objects.push(Object { module, kind: Kind::Concrete, parents });
        if self.random.u8(..4) > 0 {
            let specializers = vec![None; self.model.parameters(function).map_or(0, <[_]>::len)];
            self.model.methods.push(Method { module, function, specializers });
        }
        for _ in 0..4 {
            self.attempt(|generator| generator.add_method_to(function));
        }
    }

    fn arrow(&mut self, may_nest: bool) -> Type {
        let parameters = (0..self.random.usize(1..=2)).filter_map(|_| {
            let ty = if may_nest && self.random.u8(..8) == 0 {
                self.arrow(false)
            } else {
                Type::Object(self.pick_early().min(self.pick_early())?)
            };
            Some((self.random.u8(..3) > 0, ty))
        });
        Type::Arrow(parameters.collect())
    }

    fn add_method(&mut self) {
        if let Some(function) = self.pick(|model, it| model.parameters(it).is_some()) {
            self.add_method_to(function);
        }
    }

    fn add_method_to(&mut self, function: usize) {
        let module = self.current();
        let parameters = self.model.parameters(function).unwrap_or_default().to_vec();
        let specializers = parameters.iter().map(|(_, declared)| {
            let must_be_local = self.random.bool();
            let specializer = self.pick(|model, it| {
                let Object { kind, module: home, .. } = model.objects[it];
                kind != Kind::Interface
                    && (home == module || !must_be_local)
                    && model.descends(&Type::Object(it), declared)
            });
            specializer.filter(|_| self.random.u8(..5) > 0)
        });
        let specializers = specializers.collect();
        self.model.methods.push(Method { module, function, specializers });
    }
}

/// Random sets of a model's modules, each closed under imports. One is all of them.
fn links(model: &Model, seed: u64) -> BTreeSet<Modules> {
    let mut random = Rng::with_seed(seed);
    let link =
        |link| model.closure((0..model.modules.len()).filter(|_| link == 0 || random.bool()));
    (0..LINKS_PER_SEED).map(link).collect()
}

/// Makes every call on the machine, which must run the method that the model selects. Gives their
/// number.
fn make_every_call(model: &Model, linked: &Modules) -> usize {
    let (source, calls) = (model.source(linked), model.calls(linked));
    let mut expected = BTreeSet::new();
    let mut main = "right".to_owned();
    for (function, arguments) in &calls {
        let call = format!("o{function}({})", listed(arguments.iter().map(|it| format!("o{it}"))));
        let method = (model.select(linked, *function, arguments))
            .unwrap_or_else(|| panic!("`{call}` has no most specific method\n{source}"));
        expected.insert(method);
        main = format!("expect{method}({call}, {main})");
    }
    let expectations: String = (expected.iter())
        .map(|n| {
            format!(
                "object expect{n} isa (answer, answer) -> answer
                 expect{n} has method(given@answer{n}, rest) {{ rest }}
                 expect{n} has method(given, rest) {{ given }}\n"
            )
        })
        .collect();
    let imports = listed(linked.iter().map(|it| format!("M{it}")).chain(["Answers".into()]));
    let text = format!(
        "{source} module Main imports {imports} {{ object right isa answer {expectations} }}
         import Main in {main} end"
    );
    let program = Program::compile("calls.dub", &text).unwrap_or_else(|e| panic!("{e}\n{text}"));
    let output = CapturedOutput::default();
    Vm::builder().output(output.clone()).build(&program).unwrap().run(&[]).unwrap();
    assert_eq!(output.take(), "right\n", "{text}");
    calls.len()
}

fn check_modular_system(system: System) {
    let mut calls_made = 0;
    for seed in 0..seeds() {
        let model = Generator::generate(seed, system);
        for linked in links(&model, seed) {
            let errors = link_errors(&model, &linked, system);
            let source = model.source(&linked);
            assert!(errors.iter().all(|&code| code == "most-extending"), "{errors:?}\n{source}");
            if errors.is_empty() {
                calls_made += make_every_call(&model, &linked) as u64;
            }
        }
    }
    assert!(calls_made > 20 * seeds(), "the programs are too small: {calls_made} calls");
}

#[test]
fn checked_modules_link_safely_under_m() {
    check_modular_system(System::M);
}

#[test]
fn checked_modules_link_safely_under_e() {
    check_modular_system(System::E);
}

#[test]
fn checked_modules_link_safely_under_me() {
    check_modular_system(System::Me);
}

/// Without restrictions the same generator does make modules that clash, so the tests above can
/// fail; and System G finds exactly those clashes.
#[test]
fn system_g_rejects_exactly_the_links_that_fail() {
    let mut failures = 0;
    for seed in 0..seeds() {
        let model = Generator::generate(seed, System::G);
        for linked in links(&model, seed) {
            let calls = model.calls(&linked);
            let fails = calls.iter().any(|(it, tuple)| model.select(&linked, *it, tuple).is_none());
            let is_rejected = !link_errors(&model, &linked, System::G).is_empty();
            assert_eq!(is_rejected, fails, "seed {seed}\n{}", model.source(&linked));
            failures += usize::from(fails);
        }
    }
    assert!(failures > 0);
}
