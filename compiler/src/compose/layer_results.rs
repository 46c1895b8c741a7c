//! A layer's `super.m()` is typed by the body that the layer knows of, but runs the next one in the
//! receiver's order. Where joining puts another layer between them, its result must do as well.

use czvm_dispatch::{Hierarchy, next_layer};

use super::hierarchy::Named;
use super::selector::path_of;
use super::signature::Signature;
use super::slot::written_methods;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, MethodId, Name, Role, World};

pub(super) fn check(world: &World, class: ClassId, name: &Name) {
    let Some(layer) = world.layer(class) else { return };
    let declared = layer.order[1..].iter().flat_map(|&older| written_methods(world, older, name));
    let mut methods: Vec<MethodId> = declared.copied().collect();
    methods.retain(|&method| world.method(method).role == Role::Original);
    let result = |&method: &MethodId| world.erasure(&world.method(method).result);
    if methods.windows(2).all(|pair| result(&pair[0]) == result(&pair[1])) {
        return;
    }
    let error = methods.into_iter().find_map(|method| wider_than_promised(world, class, method));
    error.into_iter().for_each(|error| world.report(error));
}

fn wider_than_promised(world: &World, class: ClassId, method: MethodId) -> Option<Diagnostic> {
    let declared = world.method(method);
    let (caller, named) = (declared.owner, Named::new(world, &declared.name));
    let next_in = |class| next_layer(&named, class, caller, path_of(world, method)).ok();
    let (promised, actual) = (next_in(caller)?, next_in(class)?);
    let [wanted, given] = [promised, actual].map(|it| Signature::of(world, it, class));
    if given.narrows_result(world, &wanted) {
        return None;
    }
    let [shown, promised, next] = [method, promised, actual].map(|it| world.show_method(it));
    let message = format!(
        "in `{}`, `super` in `{shown}` runs `{next}`, whose result is wider than that of `{promised}`",
        world.show_class(class)
    );
    Some(
        Diagnostic::new(Code::IncompatibleOverride, world.class(class).span, message)
            .also(declared.span, format!("this may rely on `{}`", world.show(&wanted.result)))
            .also(world.method(actual).span, format!("this gives `{}`", world.show(&given.result)))
            .help("narrow that result, or order the containers so that it does not come between"),
    )
}
