//! The verifier's rules for single instructions.

use std::sync::Arc;

use czvm_bytecode::Instruction as I;
use czvm_bytecode::*;

use crate::build::*;

/// The instruction verifies with the registers `good`, and not with any of `bad`.
#[track_caller]
fn check_types(instruction: Instruction, good: &[Type], bad: &[&[Type]]) {
    accepts(with_instruction(good, instruction.clone()));
    for registers in bad {
        rejects!(
            with_instruction(registers, instruction.clone()),
            Fault::TypeMismatch { .. } | Fault::BadOperand { .. }
        );
    }
}

#[test]
fn moves_follow_subtyping() {
    let moving = |from, to| with_instruction(&[ty(to), ty(from)], I::Move { to: R0, from: R1 });
    let cloneable = "java.lang.Cloneable";
    for (lower, upper) in [
        ("Crate", "Box"),
        ("Crate", "Sized"),
        ("Mixin", "Box"),
        ("Sized", OBJECT),
        ("Crate[][]", "Sized[][]"),
        ("int[]", cloneable),
        ("int[][]", "java.lang.Object[]"),
    ] {
        accepts(moving(lower, upper));
        rejects!(moving(upper, lower), Fault::TypeMismatch { .. });
    }
    for (from, to) in
        [("int", "Box"), ("Box", "int"), ("Box", "Sized"), ("int[]", "java.lang.Object[]")]
    {
        rejects!(moving(from, to), Fault::TypeMismatch { .. });
    }
}

#[test]
fn small_integers_mix_but_their_arrays_do_not() {
    let byte = Type::Primitive(Primitive::Byte);
    let arrays = [ty("int[]"), Type::array(byte.clone())];
    check_types(I::Move { to: R0, from: R1 }, &[INT, byte], &[&arrays, &[LONG, INT]]);
}

#[test]
fn constants() {
    let constant = |value| I::Const { to: R0, value };
    check_types(constant(Constant::Null), &[ty("int[]")], &[&[INT]]);
    check_types(constant(Constant::Int(-1)), &[INT], &[&[ty("Box")], &[LONG]]);
    check_types(constant(Constant::Long(i64::MIN)), &[LONG], &[&[ty("Box")], &[DOUBLE]]);
    check_types(constant(Constant::Float(0.5)), &[Type::Primitive(Primitive::Float)], &[&[DOUBLE]]);
    check_types(constant(Constant::Double(0.5)), &[DOUBLE], &[&[LONG]]);
    check_types(constant(Constant::String([0xd800].into())), &[ty(OBJECT)], &[&[ty("Box")]]);
    check_types(constant(Constant::Class(INT)), &[ty(CLASS)], &[&[ty(STRING)]]);
    let ghost = constant(Constant::Class(ty("Ghost")));
    rejects!(with_instruction(&[ty(CLASS)], ghost), Fault::UnknownClass(_));
}

#[test]
fn arithmetic() {
    let operation = |operator| I::Arithmetic { operator, to: R0, left: R1, right: R2 };
    let boxes = [ty("Box"), ty("Box"), ty("Box")];
    check_types(
        operation(Arithmetic::Add),
        &[DOUBLE; 3],
        &[&boxes, &[INT, LONG, INT], &[INT, INT, LONG]],
    );
    check_types(operation(Arithmetic::Xor), &[LONG; 3], &[&[DOUBLE; 3]]);
    check_types(operation(Arithmetic::ShiftLeft), &[LONG, LONG, INT], &[&[LONG; 3]]);
    check_types(I::Negate { to: R0, from: R1 }, &[LONG; 2], &[&boxes, &[LONG, INT]]);
    check_types(
        I::Convert { to: R0, from: R1 },
        &[INT, DOUBLE],
        &[&[ty("Box"), LONG], &[LONG, ty("Box")]],
    );
    let concat = I::Concat { to: R0, parts: [R0, R1].into() };
    check_types(concat, &[ty(STRING), LONG], &[&[ty(STRING), ty(OBJECT)], &[INT, INT]]);
}

#[test]
fn conditions() {
    let target = Target(1);
    let branch = |comparison| I::Branch { comparison, when: true, left: R0, right: R1, target };
    let references = [ty("Box"), ty("int[]")];
    check_types(branch(Comparison::Equal), &references, &[&[ty("Box"), LONG]]);
    check_types(branch(Comparison::Less), &[DOUBLE; 2], &[&references, &[INT, LONG]]);
    check_types(I::Test { when: false, value: R0, target }, &[ty("Box")], &[&[DOUBLE]]);
    let switch = |keys: [i32; 2]| I::Switch {
        value: R0,
        cases: keys.map(|key| (key, target)).into(),
        default: target,
    };
    check_types(switch([-5, 5]), &[INT], &[&[LONG]]);
    rejects!(with_instruction(&[INT], switch([5, 5])), Fault::Unordered(_));
}

#[test]
fn leaving_a_method() {
    check_types(I::Throw { exception: R0 }, &[ty(THROWABLE)], &[&[ty("Box")]]);
    let returning = |result, value| {
        let body = Body::Code(code(&[INT], &[I::Return { value }]));
        changing("Box", |class| {
            class.methods.push(Method { result, body, ..native("m", &[INT], true) })
        })
    };
    accepts(returning(Some(INT), Some(R0)));
    rejects!(returning(Some(ty("Box")), Some(R0)), Fault::TypeMismatch { .. });
    rejects!(returning(Some(INT), None), Fault::ResultMismatch);
    rejects!(returning(None, Some(R0)), Fault::ResultMismatch);
}

#[test]
fn objects() {
    let new = |class: &str| I::New { to: R0, class: class.into() };
    check_types(new("Box"), &[ty("Box")], &[&[ty("Crate")]]);
    rejects!(with_instruction(&[ty("Box")], new("Mixin")), Fault::AbstractInstantiation(_));
    rejects!(with_instruction(&[ty("Sized")], new("Sized")), Fault::AbstractInstantiation(_));

    let (boxes, into_int, from_int) = ([ty("Box"), ty("Box")], [INT, ty("Box")], [ty("Box"), INT]);
    let steps: Box<[_]> = [FamilyStep::Prefix("Box".into()), FamilyStep::Member("M".into())].into();
    let new_virtual = I::NewVirtual { to: R0, from: R1, steps: steps.clone() };
    check_types(new_virtual, &boxes, &[&[ty("int[]"), ty("Box")], &from_int]);
    check_types(I::FamilyClass { to: R0, from: R1, steps }, &[ty(CLASS), ty("Box")], &[&boxes]);
    check_types(I::Cast { to: R0, from: R1 }, &[ty("Sized"), ty("Box")], &[&into_int, &from_int]);
    check_types(
        I::InstanceOf { to: R0, from: R1, ty: ty("Sized") },
        &into_int,
        &[&boxes, &[INT; 2]],
    );
    rejects!(
        with_instruction(&into_int, I::InstanceOf { to: R0, from: R1, ty: INT }),
        Fault::BadOperand { .. }
    );
    check_types(I::CheckNull { value: R0 }, &boxes, &[&[LONG]]);
}

#[test]
fn fields() {
    let get = |field| I::GetField { to: R0, object: R1, field };
    let put = |field| I::PutField { object: R1, field, from: R0 };
    let good = [INT, ty("Mixin")];
    let bad: &[&[Type]] = &[&[INT, ty(OBJECT)], &[ty("Box"), ty("Box")]];
    check_types(get(box_field("id")), &good, bad);
    check_types(put(box_field("size")), &good, bad);
    check_types(I::GetStatic { to: R0, field: box_field("limit") }, &good, &[&[LONG]]);
    check_types(I::PutStatic { field: box_field("count"), from: R0 }, &good, &[&[LONG]]);
    rejects!(with_instruction(&good, get(box_field("count"))), Fault::StaticMismatch(_));
    let get_static = I::GetStatic { to: R0, field: box_field("size") };
    rejects!(with_instruction(&good, get_static), Fault::StaticMismatch(_));
}

#[test]
fn a_forged_reference_is_refused() {
    let field = Arc::new(FieldRef { ty: ty("Box"), ..(*box_field("size")).clone() });
    let read = I::GetField { to: R0, object: R0, field };
    rejects!(with_instruction(&[ty("Box")], read), Fault::UnknownField(_));
    for method in [
        MethodRef { result: Some(ty("Box")), ..grow() },
        MethodRef { parameters: vec![ty("Box")], ..grow() },
        MethodRef { is_static: true, ..grow() },
    ] {
        let invoke = I::InvokeDirect { method: Arc::new(method), call: call(None, &[R0, R0]) };
        rejects!(with_instruction(&[ty("Box")], invoke), Fault::UnknownMethod(_));
    }
    let method = Arc::new(PathRef { path: "Crate".into(), ..grow_path() });
    let invoke = I::InvokePath { method, call: call(None, &[R0, R1]) };
    rejects!(with_instruction(&[ty("Crate"), INT], invoke), Fault::UnknownOriginal(..));
}

#[test]
fn final_fields_are_stored_only_by_their_initialisers() {
    let storing = |method, is_static: bool, store| {
        let set = I::Const { to: R1, value: Constant::Int(1) };
        let arguments = usize::from(!is_static);
        with_method(method, is_static, arguments, code(&[ty("Box"), INT], &[set, store, RETURN]))
    };
    let init = |name| I::InitFinal { field: box_field(name), from: R1 };
    accepts(storing(CONSTRUCTOR, false, init("id")));
    accepts(storing(LAYER_INITIALIZER, false, init("id")));
    rejects!(storing("m", false, init("id")), Fault::BadInitFinal(_));
    rejects!(storing(CONSTRUCTOR, false, init("size")), Fault::BadInitFinal(_));
    let put = I::PutField { object: R0, field: box_field("id"), from: R1 };
    rejects!(storing(CONSTRUCTOR, false, put), Fault::FinalStore(_));

    let body = Body::Code(code(&[ty("Crate"), INT], &[init("id"), RETURN]));
    let constructor = Method { result: None, body, ..native(CONSTRUCTOR, &[INT], false) };
    rejects!(changing("Crate", |class| class.methods.push(constructor)), Fault::BadInitFinal(_));

    let put_static = I::PutStatic { field: box_field("limit"), from: R1 };
    accepts(storing(CLASS_INITIALIZER, true, put_static.clone()));
    rejects!(storing("m", true, put_static), Fault::FinalStore(_));
}

#[test]
fn arrays() {
    let new = |lengths: &[Register]| I::NewArray { to: R0, lengths: lengths.into() };
    check_types(new(&[R1, R1]), &[ty("int[][]"), INT], &[&[ty("int[][]"), LONG]]);
    for (array, lengths) in [("int[]", &[R1, R1][..]), ("int[]", &[]), ("Box", &[R1])] {
        rejects!(with_instruction(&[ty(array), INT], new(lengths)), Fault::BadDimensions);
    }
    let length = I::ArrayLength { to: R0, array: R1 };
    check_types(length, &[INT, ty("Box[]")], &[&[INT, ty(OBJECT)], &[LONG, ty("Box[]")]]);
    let bad: &[&[Type]] = &[
        &[ty("Box"), ty("int[]"), INT],
        &[INT, ty("Box[]"), INT],
        &[INT, ty("int[]"), LONG],
        &[INT, ty("Box"), INT],
    ];
    let get = I::GetElement { to: R0, array: R1, index: R2 };
    check_types(get.clone(), &[ty("Box"), ty("Crate[]"), INT], bad);
    rejects!(with_instruction(&[ty("Crate"), ty("Box[]"), INT], get), Fault::TypeMismatch { .. });
    check_types(
        I::PutElement { array: R1, index: R2, from: R0 },
        &[ty(OBJECT), ty("Box[]"), INT],
        bad,
    );
}

#[test]
fn every_call_checks_its_arguments_and_its_result() {
    let (path, caller) = (Arc::new(grow_path()), ClassName::from("Mixin"));
    let required = SuperTarget::Required {
        caller: caller.clone(),
        required: "Box".into(),
        method: grow_path(),
    };
    let next_layer = SuperTarget::NextLayer { caller, method: grow_path() };
    let invocations: [&dyn Fn(Call) -> Instruction; 5] = [
        &|call| I::InvokeDirect { method: Arc::new(grow()), call },
        &|call| I::InvokePath { method: path.clone(), call },
        &|call| I::InvokeMulti { method: Multimethod::Instance(path.clone()), call },
        &|call| I::SuperDyn { target: Arc::new(required.clone()), call },
        &|call| I::SuperDyn { target: Arc::new(next_layer.clone()), call },
    ];
    let good = [ty("Mixin"), INT, INT];
    let bad: &[&[Type]] =
        &[&[ty("Sized"), INT, INT], &[ty("Mixin"), LONG, INT], &[ty("Mixin"), INT, ty("Box")]];
    for invoke in invocations {
        check_types(invoke(call(Some(R2), &[R0, R1])), &good, bad);
        rejects!(with_instruction(&good, invoke(call(None, &[]))), Fault::ArgumentCount { .. });
        rejects!(
            with_instruction(&good, invoke(call(None, &[R0, R1, R2]))),
            Fault::ArgumentCount { .. }
        );
    }
    for invoke in &invocations[3..] {
        check_types(invoke(call(None, &[R0, R1])), &good, &[&[ty("Box"), INT]]);
    }
}

#[test]
fn static_multimethods_and_virtual_constructors() {
    let multi =
        |method, call| I::InvokeMulti { method: Multimethod::Static(Arc::new(method)), call };
    let registers = [ty("Box"), INT];
    check_types(multi(measure(), call(Some(R1), &[R0])), &registers, &[&[INT, INT]]);
    rejects!(
        with_instruction(&registers, multi(grow(), call(None, &[R0, R1]))),
        Fault::StaticMismatch(_)
    );

    let target =
        Arc::new(SuperTarget::Constructor { caller: Some("Box".into()), parameters: vec![INT] });
    let construct = |result| I::SuperDyn { target: target.clone(), call: call(result, &[R0, R1]) };
    check_types(construct(None), &registers, &[&[ty(OBJECT), INT], &[ty("Box"), LONG]]);
    rejects!(with_instruction(&registers, construct(Some(R1))), Fault::ResultMismatch);
}

#[test]
fn registers_are_in_range_and_start_with_the_arguments() {
    let error = verdict(&with_instruction(&[INT], I::Move { to: R0, from: R1 })).unwrap_err();
    assert_eq!(
        error.to_string(),
        "instruction 0 of `Box.test` does not verify: there is no register r1"
    );
    rejects!(with_instruction(&[INT], I::Move { to: R1, from: R0 }), Fault::RegisterOutOfRange(R1));

    let with_registers = |registers: &[Type]| {
        let body = Body::Code(code(registers, &[RETURN]));
        changing("Box", |it| {
            it.methods.push(Method { result: None, body, ..native("m", &[INT], false) })
        })
    };
    for registers in [&[ty("Box")][..], &[ty("Crate"), INT], &[ty("Box"), ty("Box")]] {
        rejects!(with_registers(registers), Fault::ParameterRegisters);
    }
    rejects!(with_registers(&[ty("Box"), INT, ty("Ghost")]), Fault::UnknownClass(_));
    let many = |count| with_registers(&[vec![ty("Box")], vec![INT; count]].concat());
    accepts(many(limits::REGISTERS - 1));
    rejects!(many(limits::REGISTERS), Fault::Limit { .. });
}
