//! The names that could be written at a place, for completion.

use super::Inspection;
use crate::model::{Access, ClassId, Known, Name, Type};
use crate::{compose, declare};

/// Which of a class's members a `.` selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Instance,
    Static,
}

impl Inspection<'_> {
    /// The classes that the entry module may name with no qualifier, and the prelude's functions.
    pub fn unqualified_names(&self) -> Vec<Name> {
        let mut names = declare::visible_class_names(self.world, self.entry);
        let prelude = self.world.members(self.world.known(Known::Prelude));
        names.extend(prelude.methods_by_name.keys().filter(|it| *it != "printResult").cloned());
        names
    }

    /// The members of the type of the local variable `name`, if it was declared and has a type.
    pub fn members_of_local(&self, name: &str, side: Side) -> Option<Vec<Name>> {
        let world = self.world;
        let local = world.locals().filter(|it| it.name == name && !it.ty.is_error()).last()?;
        let classes = world.class_bounds(&local.ty).into_iter().map(|bound| bound.class);
        let mut names: Vec<Name> = classes.flat_map(|class| self.members(class, side)).collect();
        if let Type::Array(_) = local.ty {
            names.extend(["length", "clone"].map(Name::from));
        }
        Some(names)
    }

    /// The members of `class` that the entry module may use, external methods included.
    fn members(&self, class: ClassId, side: Side) -> Vec<Name> {
        let (world, module) = (self.world, self.entry);
        let mut names = Vec::new();
        for &above in world.ancestors(class) {
            let is_accessible = |access| match access {
                Access::Public => true,
                Access::Private => world.class(above).module == module,
                _ => world.module_of(above).package == world.module(module).package,
            };
            let mut offer = |name: &Name, access, is_static: bool| {
                if is_static == (side == Side::Static) && is_accessible(access) {
                    names.push(name.clone());
                }
            };
            let members = world.members(above);
            for field in members.fields.iter().map(|&field| world.field(field)) {
                offer(&field.name, field.access, field.is_static);
            }
            for method in members.methods.iter().map(|&method| world.method(method)) {
                offer(&method.name, method.access, method.is_static());
            }
            for member in declare::member_classes(world, above) {
                offer(&world.class(member).simple_name, world.class(member).access, true);
            }
        }
        if side == Side::Instance {
            let applies =
                |name: &Name| !compose::methods_named(world, class, name, module).is_empty();
            names.extend(declare::visible_block_names(world, module).into_iter().filter(applies));
        }
        names
    }
}
