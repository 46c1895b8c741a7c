//! The bytecode's view of methods: references to code, paths, and each class's declarations.

use czvm_bytecode::{self as bytecode, DeclarationKind, MethodRef, PathRef, Scope, Selector};
use czvm_dispatch::Declaration;

use super::abstracts::{Gap, gaps, supplied_by_object};
use super::block::block;
use super::multimethod::{is_case, specializers};
use super::selector::{erased_parameters, selector_of};
use super::slot::{Entry, extend_distinct, names_settled_in, own_slot};
use crate::model::{ClassId, ClassKind, MethodId, Name, Role, World};

/// The code that a method runs. An external case is static and takes its receiver first, and a
/// case takes its specialisers.
pub fn method_ref(world: &World, method: MethodId) -> MethodRef {
    let declared = world.method(method);
    if let Role::Implied(Some(body)) = declared.role {
        return method_ref(world, body);
    }
    let class_type = |class| bytecode::Type::Class(class_name(world, class));
    let is_external = world.class(declared.owner).kind == ClassKind::Block;
    let receiver = is_external.then(|| class_type(declared.holder()));
    let parameters =
        (erased_parameters(world, method).into_iter().zip(specializers(world, method)))
            .map(|(declared, specializer)| specializer.map_or(declared, class_type));
    MethodRef {
        class: class_name(world, declared.owner),
        name: code_name(world, method),
        parameters: receiver.into_iter().chain(parameters).collect(),
        result: world.erase_result(&declared.result),
        is_static: is_external || declared.is_static(),
    }
}

/// Branch overrides and cases get a suffix, since their parameters alone may not tell them apart.
fn code_name(world: &World, method: MethodId) -> Name {
    let declared = world.method(method);
    let suffix: Vec<String> = match &declared.role {
        Role::BranchOverride(targets) => {
            targets.iter().map(|&target| class_name(world, target).to_string()).collect()
        }
        Role::Case => erased_parameters(world, method).iter().map(ToString::to_string).collect(),
        _ => return declared.name.clone(),
    };
    format!("{}@{}", declared.name, suffix.join(",")).into()
}

pub fn path_ref(world: &World, original: MethodId) -> PathRef {
    let declared = world.method(original);
    PathRef {
        path: class_name(world, declared.holder()),
        selector: selector_of(world, original).get(world).clone(),
        result: world.erase_result(&declared.result),
    }
}

pub fn declarations(world: &World, class: ClassId) -> Vec<bytecode::Declaration> {
    let methods = &world.members(class).methods;
    let mut declarations = Vec::new();
    let mut add = |holder, entries: &[Entry]| {
        declarations.extend(entries.iter().map(|entry| declaration(world, holder, entry)));
    };
    match world.class(class).kind {
        ClassKind::Module => {}
        ClassKind::Block => {
            let block = block(world, class);
            let mut holders = Vec::new();
            extend_distinct(&mut holders, methods.iter().map(|&case| world.method(case).holder()));
            holders.into_iter().for_each(|holder| add(holder, block.entries_for(holder)));
        }
        _ => {
            let names = names_settled_in(world, class);
            let slots = names.iter().filter_map(|name| own_slot(world, class, name));
            slots.for_each(|slot| add(class, &slot.entries));
        }
    }
    let cases = methods.iter().filter(|&&it| is_case(world, it) && world.method(it).is_static());
    declarations.extend(cases.map(|&case| static_case(world, case)));
    declarations
}

fn declaration(world: &World, holder: ClassId, entry: &Entry) -> bytecode::Declaration {
    let code = |body| method_ref(world, body);
    let kind = match entry.declaration {
        Declaration::Original { body } => DeclarationKind::Original { body: body.map(code) },
        Declaration::Implied { inherited } => {
            DeclarationKind::Implied { body: inherited.map(|(_, body)| code(body)) }
        }
        Declaration::Bridge { branch, target } => DeclarationKind::Bridge {
            branch: class_name(world, branch),
            target: target.get(world).clone(),
        },
        Declaration::BranchOverride { branch, body } => DeclarationKind::BranchOverride {
            branch: class_name(world, branch),
            body: body.map(code),
        },
        Declaration::Case { branch, body, .. } => DeclarationKind::Case {
            branch: class_name(world, branch),
            specializers: specializer_names(world, body),
            body: code(body),
        },
    };
    let selector = entry.selector.get(world).clone();
    bytecode::Declaration { holder: class_name(world, holder), selector, kind }
}

fn static_case(world: &World, case: MethodId) -> bytecode::Declaration {
    let declared = world.method(case);
    let parameters = erased_parameters(world, case);
    bytecode::Declaration {
        holder: class_name(world, declared.owner),
        selector: Selector { scope: Scope::Public, name: declared.name.clone(), parameters },
        kind: DeclarationKind::StaticCase {
            specializers: specializer_names(world, case),
            body: method_ref(world, case),
        },
    }
}

/// What the class of a lambda for `interface` declares, where `body` is its one method. It
/// replaces just the branches that have no body, so it needs no bridges.
pub fn lambda_declarations(
    world: &World,
    interface: ClassId,
    body: &MethodRef,
) -> Vec<bytecode::Declaration> {
    let fill = |gap: Gap| {
        let path = gap.original.path;
        let kind = match supplied_by_object(world, gap.original.method) {
            Some(supplied) => DeclarationKind::Implied { body: Some(method_ref(world, supplied)) },
            None => DeclarationKind::BranchOverride {
                branch: class_name(world, path.class),
                body: Some(body.clone()),
            },
        };
        let selector = path.selector.get(world).clone();
        bytecode::Declaration { holder: body.class.clone(), selector, kind }
    };
    gaps(world, interface).into_iter().map(fill).collect()
}

fn specializer_names(world: &World, case: MethodId) -> Vec<Option<Name>> {
    let specializers = specializers(world, case).into_iter();
    specializers.map(|specializer| specializer.map(|it| class_name(world, it))).collect()
}

fn class_name(world: &World, class: ClassId) -> Name {
    world.class(class).name.clone()
}
