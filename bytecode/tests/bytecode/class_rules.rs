//! The verifier's rules for hierarchies, members and declarations.

use std::sync::Arc;

use czvm_bytecode::ClassKind::{Abstract, Concrete, Interface};
use czvm_bytecode::*;

use crate::build::*;

#[test]
fn a_class_is_defined_once() {
    accepts(base());
    rejects!(with_classes([class("Box", Concrete, &[OBJECT])]), Fault::DuplicateClass);
}

#[test]
fn loaded_classes_may_be_used_but_not_redefined() {
    let library = base().modules.remove(0).classes;
    let mut loaded = |name: &str| library.iter().find(|it| it.name == name).cloned().map(Arc::new);
    let mut program = base();
    program.modules[0].classes = vec![class("Chest", Concrete, &["Crate", "Mixin"])];
    assert_eq!(verify(&program, &mut loaded), Ok(()));
    program.modules[0].classes.push(class(STRING, Concrete, &[OBJECT]));
    assert_eq!(
        verify(&program, &mut loaded).unwrap_err().to_string(),
        "class `java.lang.String` does not verify: a class of this name is already defined"
    );
}

#[test]
fn every_class_that_is_named_exists() {
    let changes: [fn(&mut Class); 6] = [
        |class| class.interfaces.push("Ghost".into()),
        |class| class.fields[0].ty = ty("Ghost[]"),
        |class| class.methods.push(native("m", &[ty("Ghost")], true)),
        |class| class.members.push(("Member".into(), "Ghost".into())),
        |class| class.declarations[0].holder = "Ghost".into(),
        |class| class.declarations[0].selector.scope = Scope::Block("Ghost".into()),
    ];
    for change in changes {
        rejects!(changing("Box", change), Fault::UnknownClass(_));
    }
}

#[test]
fn no_type_is_its_own_supertype() {
    rejects!(changing("Box", |class| class.parents = vec!["Crate".into()]), Fault::Cycle(_));
    rejects!(changing("Box", |class| class.requires = vec!["Mixin".into()]), Fault::Cycle(_));
    rejects!(changing("Sized", |class| class.interfaces = vec!["Sized".into()]), Fault::Cycle(_));
}

#[test]
fn hierarchies_have_a_greatest_depth() {
    let chain = |depth: usize| {
        let name = |level| if level == 0 { OBJECT.to_owned() } else { format!("C{level}") };
        with_classes(
            (1..=depth).rev().map(|level| class(&name(level), Concrete, &[&name(level - 1)])),
        )
    };
    accepts(chain(limits::HIERARCHY_DEPTH));
    rejects!(chain(limits::HIERARCHY_DEPTH + 1), Fault::Limit { .. });
}

#[test]
fn stacked_diamonds_are_not_exponential() {
    let interface = |name: String, above: &[String]| Class {
        interfaces: above.iter().map(|it| it.as_str().into()).collect(),
        ..Class::new(name, Interface)
    };
    let mut classes = vec![interface("I0".into(), &[])];
    for level in 1..=200 {
        let sides = ["L", "R"].map(|side| format!("{side}{level}"));
        classes.extend(sides.clone().map(|side| interface(side, &[format!("I{}", level - 1)])));
        classes.push(interface(format!("I{level}"), &sides));
    }
    classes.push(Class { interfaces: vec!["I200".into()], ..class("Bottom", Concrete, &[OBJECT]) });
    accepts(with_classes(classes));
}

#[test]
fn each_clause_names_its_own_kind_of_type() {
    let changes: [fn(&mut Class); 5] = [
        |class| class.parents.push("Sized".into()),
        |class| class.parents.push(STRING.into()),
        |class| class.parents.push("Box".into()),
        |class| class.interfaces.push("Box".into()),
        |class| class.requires.push("Sized".into()),
    ];
    for change in changes {
        rejects!(changing("Crate", change), Fault::BadSupertype(_));
    }
}

#[test]
fn only_object_and_interfaces_have_no_parent() {
    rejects!(with_classes([class("Root", Concrete, &[])]), Fault::BadParents);
    rejects!(with_classes([class("Odd", Interface, &["Box"])]), Fault::BadParents);
}

#[test]
fn an_instantiable_class_extends_all_that_it_requires() {
    accepts(with_classes([class("Both", Concrete, &["Mixin", "Crate"])]));
    accepts(with_classes([class("Half", Abstract, &["Mixin"])]));
    rejects!(with_classes([class("Half", Concrete, &["Mixin"])]), Fault::UnmetRequires(_));
    rejects!(changing("Mixin", |class| class.kind = Concrete), Fault::UnmetRequires(_));
    rejects!(changing("Sized", |it| it.requires.push(THROWABLE.into())), Fault::UnmetRequires(_));
}

#[test]
fn what_arrays_inherit_has_no_state_and_no_supertype() {
    let state = |class: &mut Class| class.fields.push(field("x", false, false));
    rejects!(changing(OBJECT, state), Fault::StatelessField(_));
    rejects!(changing("Sized", state), Fault::StatelessField(_));
    let supertype = |class: &mut Class| class.requires.push("Box".into());
    rejects!(changing("java.lang.Cloneable", supertype), Fault::ArraySupertype);
}

#[test]
fn a_dispatch_order_lists_superclasses() {
    let layered = |order: &[&str]| {
        let order = order.iter().map(|&it| it.into()).collect();
        let layer = Layer { container: "Mixin".into(), order, overrides: true };
        changing("Crate", |class| class.layer = Some(layer))
    };
    accepts(layered(&["Crate", "Box", OBJECT]));
    for order in [&[][..], &["Box"], &["Crate", THROWABLE], &["Crate", "Box", "Box"]] {
        rejects!(layered(order), Fault::BadLayerOrder);
    }
}

#[test]
fn members_are_unique() {
    let changes: [fn(&mut Class); 3] = [
        |class| class.fields.push(field("size", true, true)),
        |class| class.methods.push(native("grow", &[INT], true)),
        |class| class.members = vec![("M".into(), "Box".into()), ("M".into(), "Crate".into())],
    ];
    for change in changes {
        rejects!(changing("Box", change), Fault::DuplicateMember(_));
    }
}

#[test]
fn methods_have_a_greatest_number_of_parameters() {
    let taking =
        |count| changing("Box", |it| it.methods.push(native("m", &vec![INT; count], true)));
    accepts(taking(limits::PARAMETERS));
    rejects!(taking(limits::PARAMETERS + 1), Fault::Limit { .. });
}

#[test]
fn initialisers_have_fixed_signatures() {
    let adding = |name, parameters: &[Type], is_static| {
        let method = Method { result: None, ..native(name, parameters, is_static) };
        changing("Box", |class| class.methods.push(method))
    };
    rejects!(adding(CONSTRUCTOR, &[], true), Fault::BadInitializer(_));
    rejects!(adding(CLASS_INITIALIZER, &[], false), Fault::BadInitializer(_));
    rejects!(adding(CLASS_INITIALIZER, &[INT], true), Fault::BadInitializer(_));
    rejects!(adding(LAYER_INITIALIZER, &[INT], false), Fault::BadInitializer(_));
}

#[test]
fn the_entry_point_takes_strings() {
    let entering = |method: Method| {
        let entry = Some(method.reference(&"Box".into()));
        Program { entry, ..changing("Box", |class| class.methods.push(method)) }
    };
    let strings = [Type::array(ty(STRING))];
    accepts(entering(native("main", &strings, true)));
    rejects!(entering(native("main", &strings, false)), Fault::BadEntry);
    rejects!(entering(native("main", &[ty("int[]")], true)), Fault::BadEntry);
    let missing = MethodRef { name: "main".into(), ..measure() };
    rejects!(Program { entry: Some(missing), ..base() }, Fault::UnknownMethod(_));
}

fn declaring(class: &str, selector: Selector, kind: DeclarationKind) -> Program {
    changing(class, |it| it.declarations.push(Declaration { holder: class.into(), selector, kind }))
}

#[test]
fn a_body_exists_and_fits_its_selector() {
    let original = |body| DeclarationKind::Original { body: Some(body) };
    accepts(declaring("Crate", selector("m", &[INT]), original(grow())));
    accepts(declaring("Crate", selector("m", &[]), original(measure())));
    let forged = MethodRef { class: "Crate".into(), ..grow() };
    rejects!(declaring("Crate", selector("m", &[INT]), original(forged)), Fault::UnknownMethod(_));
    rejects!(declaring("Crate", selector("m", &[LONG]), original(grow())), Fault::BodyMismatch(_));
    rejects!(declaring("Crate", selector("m", &[]), original(grow())), Fault::BodyMismatch(_));
    rejects!(
        declaring("Crate", selector("m", &[ty("Box")]), original(measure())),
        Fault::BodyMismatch(_)
    );
    rejects!(
        declaring("Sized", selector("m", &[INT]), original(grow())),
        Fault::TypeMismatch { .. }
    );
}

#[test]
fn only_a_block_declares_for_another_class() {
    let in_scope = |scope| {
        let selector = Selector { scope, ..selector("m", &[]) };
        let kind = DeclarationKind::Original { body: Some(measure()) };
        changing("Mixin", |it| {
            it.declarations.push(Declaration { holder: "Box".into(), selector, kind })
        })
    };
    accepts(in_scope(Scope::Block("Mixin".into())));
    rejects!(in_scope(Scope::Public), Fault::ForeignDeclaration(_));
}

#[test]
fn a_branch_is_an_original_above_the_holder() {
    let over = |branch: &str| DeclarationKind::BranchOverride { branch: branch.into(), body: None };
    accepts(declaring("Crate", grow_path().selector, over("Box")));
    rejects!(declaring("Crate", grow_path().selector, over("Sized")), Fault::UnknownOriginal(..));
    rejects!(declaring("Sized", grow_path().selector, over("Box")), Fault::TypeMismatch { .. });
}

#[test]
fn a_bridge_leads_to_an_original_that_takes_the_same_kinds() {
    let bridging = |target: Selector, is_declared: bool| {
        let declare = |selector, kind| Declaration { holder: "Crate".into(), selector, kind };
        let original = declare(target.clone(), DeclarationKind::Original { body: None });
        let bridge =
            declare(grow_path().selector, DeclarationKind::Bridge { branch: "Box".into(), target });
        changing("Crate", |it| {
            it.declarations.extend(is_declared.then_some(original).into_iter().chain([bridge]))
        })
    };
    accepts(bridging(selector("m", &[INT]), true));
    rejects!(bridging(selector("m", &[INT]), false), Fault::UnknownOriginal(..));
    rejects!(bridging(selector("m", &[ty("Box")]), true), Fault::BodyMismatch(_));
}

#[test]
fn specialisers_fit_the_parameters() {
    let crate_class = Some(ClassName::from("Crate"));
    let static_case = |specializers: &[Option<ClassName>], body| {
        let kind = DeclarationKind::StaticCase { specializers: specializers.to_vec(), body };
        declaring("Box", selector("measure", &[ty("Box")]), kind)
    };
    accepts(static_case(std::slice::from_ref(&crate_class), measure()));
    rejects!(static_case(&[], measure()), Fault::BadSpecializers(_));
    rejects!(static_case(&[Some("Ghost".into())], measure()), Fault::UnknownClass(_));
    rejects!(static_case(&[None], grow()), Fault::StaticMismatch(_));
    let case = DeclarationKind::Case {
        branch: "Box".into(),
        specializers: vec![crate_class],
        body: grow(),
    };
    rejects!(declaring("Box", grow_path().selector, case), Fault::BadSpecializers(_));
}
