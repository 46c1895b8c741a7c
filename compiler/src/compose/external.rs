//! The checks on a `method` block. All its cases lie in the block, on the owner and its
//! subclasses, so no other module can make it incomplete or ambiguous.

use super::block::block;
use super::hierarchy::is_virtual;
use super::multimethod::{Case, case_of, check_results, report_overlaps};
use super::signature::{has_error, is_same_method, is_visible_in, show_declaration};
use super::slot::written_methods;
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, Known, MethodId, World};

pub(super) fn check(world: &World, class: ClassId) {
    let Some(owner) = declare::block_owner(world, class).map(|owner| owner.class) else { return };
    if let Some(error) = bad_owner(world, class, owner) {
        return world.report(error);
    }
    let block = block(world, class);
    for &case in &world.members(class).methods {
        let error = misplaced_case(world, owner, case)
            .or_else(|| overrides_internal(world, case))
            .or_else(|| block.strays.contains(&case).then(|| missing_root(world, owner, case))?);
        error.into_iter().for_each(|error| world.report(error));
    }
    for method in &block.methods {
        split_block(world, class, method.root).into_iter().for_each(|error| world.report(error));
        let cases: Vec<Case> = method.cases.iter().map(|&case| case_of(world, case)).collect();
        check_results(world, &cases);
        let cases: Vec<Case> = cases.into_iter().map(with_receiver_as_argument).collect();
        report_overlaps(world, &cases, None);
    }
}

fn with_receiver_as_argument(mut case: Case) -> Case {
    case.specializers.insert(0, case.receiver.take());
    case
}

fn bad_owner(world: &World, class: ClassId, owner: ClassId) -> Option<Diagnostic> {
    let (span, shown) = (world.class(class).span, world.show_class(owner));
    if is_virtual(world, owner) {
        let message = format!("the virtual class `{shown}` is not supported as an owner");
        let error = Diagnostic::new(Code::Unsupported, span, message);
        return Some(error.help("add the method in a derived family instead"));
    }
    (world.is_interface(owner) || world.is_known(owner, Known::Object)).then(|| {
        Diagnostic::new(Code::BadOwner, span, format!("`{shown}` cannot own an external method"))
            .label("the owner must be a class other than `Object`")
            .help(format!("write a function that takes the `{shown}` as a parameter"))
    })
}

fn misplaced_case(world: &World, owner: ClassId, case: MethodId) -> Option<Diagnostic> {
    let declared = world.method(case);
    let (class, shown) = (declared.holder(), world.show_method(case));
    let error = |code, message: String| Some(Diagnostic::new(code, declared.span, message));
    if declared.is_static() {
        return None;
    }
    if !world.is_subclass(class, owner) {
        let (class_name, owner_name) = (world.show_class(class), world.show_class(owner));
        let message = format!("the case `{shown}` is not on a subclass of `{owner_name}`");
        let error = error(Code::BadExternalCase, message)?;
        return Some(if world.is_subtype_class(class, owner) {
            error.help(format!(
                "`{class_name}` only requires `{owner_name}`: declare the method inside it"
            ))
        } else {
            error.help(format!("give `{class_name}` a block of its own"))
        });
    }
    if is_virtual(world, class) {
        let message = format!("the case `{shown}` is on a virtual class, which is not supported");
        return Some(error(Code::Unsupported, message)?.help("declare the method inside a layer"));
    }
    if declared.is_abstract() {
        let error = error(Code::IncompleteMultimethod, format!("the case `{shown}` needs a body"))?;
        return Some(
            error.help("give it one: subclasses in other modules may never see this block"),
        );
    }
    let has_clause = declared.syntax.as_ref().is_some_and(|syntax| !syntax.overrides.is_empty());
    has_clause.then(|| {
        error(Code::BadExternalCase, format!("the case `{shown}` takes no `override` clause"))
    })?
}

fn overrides_internal(world: &World, case: MethodId) -> Option<Diagnostic> {
    let declared = world.method(case);
    let class = declared.holder();
    let above = world.ancestors(class).iter();
    let &internal =
        above.flat_map(|&it| written_methods(world, it, &declared.name)).find(|&&internal| {
            !world.method(internal).is_static()
                && is_visible_in(world, internal, declared.owner)
                && !has_error(world, case)
                && is_same_method(world, class, case, internal)
        })?;
    let message = format!(
        "the external `{}` would override the internal `{}`",
        world.show_method(case),
        world.show_method(internal)
    );
    Some(
        Diagnostic::new(Code::ExternalOverridesInternal, declared.span, message)
            .also(world.method(internal).span, "declared inside a type here")
            .help(format!(
                "declare the method inside `{}`, or give it another name",
                world.show_class(class)
            )),
    )
}

fn missing_root(world: &World, owner: ClassId, case: MethodId) -> Option<Diagnostic> {
    let declared = world.method(case);
    (!has_error(world, case) && !declared.is_static()).then(|| {
        let shown = world.show_class(owner);
        let message = format!("`{shown}.{}` has no case for `{shown}` itself", declared.name);
        let declaration = show_declaration(world, declared.holder(), case);
        Diagnostic::new(Code::IncompleteMultimethod, world.class(declared.owner).span, message)
            .also(declared.span, "this case has nothing to fall back on")
            .help(format!(
                "add `{declaration}` on `{shown}`, for subclasses that other modules define"
            ))
    })
}

/// A second block of this module for what would be the same method.
fn split_block(world: &World, class: ClassId, root: MethodId) -> Option<Diagnostic> {
    let (declared, module) = (world.method(root), world.class(class).module);
    let owner = declared.holder();
    let mut siblings = declare::blocks_in_scope(world, module, &declared.name);
    siblings.retain(|&other| other != class && world.class(other).module == module);
    let is_above = |other: MethodId| {
        let above = world.method(other);
        world.is_subtype_class(owner, above.holder())
            && (above.holder() != owner || above.span < declared.span)
            && is_same_method(world, owner, root, other)
    };
    let other = siblings.into_iter().find_map(|sibling| {
        block(world, sibling).methods.iter().map(|method| method.root).find(|&it| is_above(it))
    })?;
    let other_owner = world.show_class(world.method(other).holder());
    let message =
        format!("`{}` stands apart from the other cases of its method", world.show_method(root));
    Some(
        Diagnostic::new(Code::BadExternalCase, declared.span, message)
            .also(world.method(other).span, "the method is introduced here")
            .help(format!(
                "put every case in one block: `method {other_owner}.{} {{ … }}`",
                declared.name
            )),
    )
}
