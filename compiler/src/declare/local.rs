//! Local and anonymous classes, which are declared as the checker comes to them.

use std::rc::Rc;

use super::enter::{Placement, enter_class};
use super::tables::*;
use super::{families, modules, rules};
use crate::model::*;
use crate::syntax::ast;

pub fn declare_local_class(world: &World, scope: &Scope, syntax: &Rc<ast::ClassDecl>) -> ClassId {
    let origin = ClassOrigin::Local { syntax: syntax.clone(), scope: scope.clone() };
    declare(world, scope, syntax, origin)
}

/// The class gets no constructor but the virtual ones that it inherits.
pub fn declare_anonymous_class(
    world: &World,
    scope: &Scope,
    syntax: &Rc<ast::ClassDecl>,
    supertype: ClassType,
) -> ClassId {
    let origin = ClassOrigin::Anonymous { syntax: syntax.clone(), scope: scope.clone(), supertype };
    declare(world, scope, syntax, origin)
}

fn declare(
    world: &World,
    scope: &Scope,
    syntax: &Rc<ast::ClassDecl>,
    origin: ClassOrigin,
) -> ClassId {
    let module = scope.module;
    // Outside every class, code is in the module's own class.
    let (outer, has_this) = scope.classes().next().unwrap_or_else(|| {
        let holder = modules::module_class(world, module);
        (holder.unwrap_or_else(|| world.known(Known::Object)), false)
    });
    let has_outer_instance = has_this && syntax.kind == ast::ClassKind::Class;
    let name = binary_name(world, module, outer, syntax);
    let placement =
        Placement { module, name, nesting: Nesting::Local { outer, has_outer_instance } };
    let class = enter_class(world, placement, syntax, origin);
    let mut pending = vec![class];
    while let Some(class) = pending.pop() {
        rules::check_declaration(world, class);
        pending.extend(families::member_classes(world, class));
    }
    class
}

/// Numbered as in Java. A class that is declared again, in another trial of a lambda, keeps its name.
fn binary_name(world: &World, module: ModuleId, outer: ClassId, syntax: &ast::ClassDecl) -> Name {
    let tables = &world.declared;
    let mut names = tables.local_names.borrow_mut();
    let name = names.entry(syntax.span).or_insert_with(|| {
        let prefix = match world.class(outer) {
            outer if outer.module == module => outer.name.clone(),
            // An external case's class belongs to another module.
            _ => format!("{}$", world.module(module).name).into(),
        };
        let simple_name = &syntax.name.name;
        let mut counts = tables.local_counts.borrow_mut();
        let count = counts.entry((prefix.clone(), simple_name.clone())).or_default();
        *count += 1;
        format!("{prefix}${count}{simple_name}").into()
    });
    name.clone()
}
