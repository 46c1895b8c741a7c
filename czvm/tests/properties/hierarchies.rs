//! Random hierarchies that mix parents, `requires`, forks, branch overrides, external methods and
//! cases. Each grows a type at a time; a type that the reference refuses stays as a leaf that the
//! checker must refuse for the same reason.

use std::ops::Range;

use fastrand::Rng;

use crate::reference::{Body, Declaration, Form, Kind, Program, Reach, Refusal, Type, TypeId};
use crate::workspace::{Probe, Workspace};
use crate::{chance, clause, some_of};

const HIERARCHIES: usize = 30;
const ATTEMPTS: usize = 40;

/// The classes of arguments, which every hierarchy shares: name, parents, required classes.
const ARGUMENTS: [(&str, &[TypeId], &[TypeId]); 6] = [
    ("Arg", &[], &[]),
    ("Left", &[0], &[]),
    ("FarLeft", &[1], &[]),
    ("Right", &[0], &[]),
    ("Mixin", &[], &[0]),
    ("Mixed", &[4, 1], &[]),
];
/// The first generated type, which owns the external method if there is one.
const OWNER: TypeId = ARGUMENTS.len();

#[derive(Default)]
struct Generated {
    accepted: Vec<String>,
    refused: Vec<(String, &'static str)>,
    probes: Vec<Probe>,
}

pub fn round(rng: &mut Rng) {
    let mut arguments = Program::default();
    let mut generated = Generated::default();
    for (name, parents, requires) in ARGUMENTS {
        let kind = if requires.is_empty() { Kind::Concrete } else { Kind::Abstract };
        let (name, parents, requires) = (name.to_owned(), parents.to_vec(), requires.to_vec());
        arguments.types.push(Type { name, kind, parents, requires, ..Type::default() });
        generated.accepted.push(source(&arguments, arguments.types.len() - 1));
    }
    for number in 0..HIERARCHIES {
        let program = grow(rng, arguments.clone(), number, &mut generated);
        generated.accepted.extend((OWNER..program.types.len()).map(|it| source(&program, it)));
        generated.accepted.extend(block_source(&program));
        for class in OWNER..program.types.len() {
            add_probes(rng, &program, class, &mut generated.probes);
        }
    }
    let workspace = Workspace::new();
    compare_verdicts(&workspace, &generated);
    workspace.expect(generated.accepted, &generated.probes);
}

fn compare_verdicts(workspace: &Workspace, generated: &Generated) {
    let mut lines = generated.accepted.clone();
    lines.extend(generated.refused.iter().map(|(line, _)| line.clone()));
    workspace.write("verdicts.cz", &lines);
    let errors = workspace.errors("verdicts.cz");
    let verdicts = generated.accepted.iter().map(|_| None);
    let verdicts = verdicts.chain(generated.refused.iter().map(|&(_, code)| Some(code)));
    for (number, (line, verdict)) in lines.iter().zip(verdicts).enumerate() {
        let codes = errors.get(&number).map_or(&[][..], Vec::as_slice);
        let agrees = verdict.map_or(codes.is_empty(), |code| codes.iter().any(|it| it == code));
        assert!(agrees, "the reference says {verdict:?} and the checker {codes:?} of\n{line}");
    }
}

fn grow(rng: &mut Rng, mut program: Program, number: usize, generated: &mut Generated) -> Program {
    let has_block = chance(rng, 30);
    let has_cases = chance(rng, 50);
    for attempt in 0..ATTEMPTS {
        let mut candidate = program.clone();
        let class = candidate.types.len();
        let name = format!("H{number}T{attempt}");
        let is_owner = has_block && class == OWNER;
        let ty = if is_owner { Type::default() } else { random_type(rng, &candidate) };
        candidate.types.push(Type { name, ..ty });
        let forms =
            if is_owner { vec![Form::External] } else { random_forms(rng, &candidate, has_cases) };
        for form in forms {
            let may_be_abstract = candidate.types[class].kind != Kind::Concrete
                && matches!(form, Form::Original | Form::Override(_));
            let body = Body { writer: class, number: candidate.declarations.len() };
            let body = (!may_be_abstract || chance(rng, 70)).then_some(body);
            candidate.declarations.push(Declaration { holder: class, form, body });
        }
        match candidate.check_newest() {
            Ok(()) => program = candidate,
            Err(Refusal::Error(code)) => generated.refused.push((source(&candidate, class), code)),
            Err(Refusal::Unspecified) => {}
        }
    }
    program
}

fn random_type(rng: &mut Rng, program: &Program) -> Type {
    let earlier: Range<TypeId> = OWNER..program.types.len();
    let (interfaces, classes): (Vec<_>, Vec<_>) =
        earlier.partition(|&it| program.types[it].kind == Kind::Interface);
    if chance(rng, 25) {
        return Type {
            kind: Kind::Interface,
            interfaces: some_of(rng, 3, interfaces),
            ..Type::default()
        };
    }
    let interfaces = if chance(rng, 35) { some_of(rng, 2, interfaces) } else { Vec::new() };
    let mixins = classes.iter().copied().filter(|&it| !program.types[it].dynamic_calls.is_empty());
    let mut parents = if chance(rng, 40) {
        some_of(rng, 2, mixins)
    } else {
        some_of(rng, 2, classes.iter().copied())
    };
    let is_mixin = chance(rng, 35);
    let extended = program.types[OWNER..].iter().flat_map(|ty| ty.parents.iter().copied());
    let mut requires =
        some_of(rng, if is_mixin { 2 } else { 0 }, classes.iter().copied().chain(extended));
    requires.dedup();
    requires.retain(|it| !parents.contains(it));
    // Left to chance, most requirements would go unmet and few classes would be mixed.
    for _ in 0..3 {
        let direct: Vec<_> = parents.iter().chain(&requires).copied().collect();
        let mut needs = direct.iter().flat_map(|&it| &program.types[it].requires);
        let unmet = needs.find(|&&need| !direct.iter().any(|&it| program.is_subclass(it, need)));
        let Some(&need) = unmet.filter(|_| chance(rng, 95)) else { break };
        let providers: Vec<_> =
            classes.iter().filter(|&&it| program.is_subclass(it, need)).collect();
        // The later of two is likelier to have a body of its own, which dynamic super must find.
        let provider = *providers[rng.usize(..providers.len()).max(rng.usize(..providers.len()))];
        let clause = if is_mixin { &mut requires } else { &mut parents };
        clause.insert(rng.usize(..=clause.len()), provider);
    }
    let kind = if requires.is_empty() && chance(rng, 75) { Kind::Concrete } else { Kind::Abstract };
    let callable = requires.iter().copied().filter(|&it| program.static_path(it).is_some());
    let dynamic_calls = callable.filter(|_| chance(rng, 85)).collect();
    Type { name: String::new(), kind, parents, interfaces, requires, dynamic_calls }
}

fn random_forms(rng: &mut Rng, program: &Program, has_cases: bool) -> Vec<Form> {
    let class = program.types.len() - 1;
    let above = program.above(class, Reach::All, |_| true);
    let is_external = !above.is_empty() && above.iter().all(|it| it.form == Form::External);
    if is_external && program.is_subclass(class, OWNER) && chance(rng, 50) {
        // The block is shared with the accepted types, so a refused one may not add to it.
        let mut trial = program.clone();
        let body = Some(Body { writer: class, number: 0 });
        trial.declarations.push(Declaration { holder: class, form: Form::External, body });
        return if trial.check_newest().is_ok() { vec![Form::External] } else { Vec::new() };
    }
    let nearest = program.most_specific_originals(class).into_iter().map(|it| it.holder);
    let mut forms = match rng.u8(..100) {
        0..35 => vec![Form::Original],
        35..55 => some_of(rng, 2, nearest).into_iter().map(Form::Override).collect(),
        55..60 => some_of(rng, 1, program.paths(class)).into_iter().map(Form::Override).collect(),
        _ => Vec::new(),
    };
    if has_cases && program.types[class].kind != Kind::Interface && chance(rng, 35) {
        forms.extend(some_of(rng, 2, 1..ARGUMENTS.len()).into_iter().map(Form::Case));
    }
    forms
}

/// The type on one line, with a method for each super call that is to be probed.
fn source(program: &Program, class: TypeId) -> String {
    let ty = &program.types[class];
    let name_of = |&it: &TypeId| program.types[it].name.clone();
    let (keyword, implements) = match ty.kind {
        Kind::Interface => ("interface", "extends"),
        Kind::Abstract => ("abstract class", "implements"),
        Kind::Concrete => ("class", "implements"),
    };
    let mut text = format!("{keyword} {}", ty.name)
        + &clause("extends", ty.parents.iter().map(name_of))
        + &clause("requires", ty.requires.iter().map(name_of))
        + &clause(implements, ty.interfaces.iter().map(name_of))
        + " {";
    for declaration in program.declarations.iter().filter(|it| it.holder == class) {
        let signature = match declaration.form {
            Form::Original => "int m(Arg a)".to_owned(),
            Form::Override(branch) => format!("int m(Arg a) override {}", name_of(&branch)),
            Form::Case(specializer) => format!("int m(Arg@{} a)", name_of(&specializer)),
            Form::External | Form::Implied => continue,
        };
        text += &match declaration.body {
            Some(body) => format!(" {signature} {{ return {}; }}", body.number),
            None => format!(" abstract {signature};"),
        };
    }
    let parents = ty.parents.iter().filter(|&&it| program.static_super(it).is_some());
    for above in parents.chain(&ty.dynamic_calls).map(name_of) {
        text += &format!(" int from{}To{above}(Arg a) {{ return {above}.super.m(a); }}", ty.name);
    }
    text + " }"
}

fn block_source(program: &Program) -> Option<String> {
    let cases = program.declarations.iter().filter(|it| it.form == Form::External);
    let case = |it: &Declaration| {
        Some(format!(
            "int {}.m(Arg a) {{ return {}; }} ",
            program.types[it.holder].name, it.body?.number
        ))
    };
    let cases: String = cases.filter_map(case).collect();
    (!cases.is_empty()).then(|| format!("method {}.m {{ {cases}}}", program.types[OWNER].name))
}

fn add_probes(rng: &mut Rng, program: &Program, class: TypeId, probes: &mut Vec<Probe>) {
    let ty = &program.types[class];
    if ty.kind == Kind::Abstract || !program.has_every_body(class) {
        return;
    }
    let name_of = |it: TypeId| &program.types[it].name;
    let mut probe = |call: String, cases: &[_]| {
        let concrete = (0..OWNER).filter(|&it| program.types[it].kind == Kind::Concrete);
        let mut arguments: Vec<_> = concrete.map(Some).chain([None]).collect();
        rng.shuffle(&mut arguments);
        for &argument in arguments.iter().take(if cases.len() > 1 { 4 } else { 1 }) {
            let value = argument.map_or("null".to_owned(), |it| format!("new {}()", name_of(it)));
            let expected = program.select(cases, argument).to_string();
            probes.push(Probe { expression: format!("{call}({value})"), expected });
        }
    };
    for above in (OWNER..=class).filter(|&it| program.is_subtype(class, it)) {
        if let Some(path) = program.static_path(above) {
            probe(
                format!("(({}) new {}()).m", name_of(above), ty.name),
                &program.lookup(class, path),
            );
        }
    }
    let call = |from, to| format!("new {}().from{}To{}", ty.name, name_of(from), name_of(to));
    for &parent in &ty.parents {
        if let Some(cases) = program.static_super(parent) {
            probe(call(class, parent), &cases);
        }
    }
    for (caller, required) in program.dynamic_calls(class) {
        let cases = program.dynamic_super(class, caller, required).expect("it was accepted");
        probe(call(caller, required), &cases);
    }
}
