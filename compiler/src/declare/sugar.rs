//! The family that the bare name of a virtual class is taken from, and `This` and `Package`.

use super::tables::*;
use super::types::{Resolver, Site};
use crate::model::*;
use crate::syntax::ast::Ident;

/// The container that `This` or `Package` stands for in the virtual class `class`.
pub(super) fn keyword_container(world: &World, class: ClassId, keyword: &str) -> Option<ClassId> {
    let mut containers = containers(world, class);
    match keyword {
        "This" => containers.next(),
        "Package" => containers.find(|&outer| world.class(outer).kind == ClassKind::Package),
        _ => None,
    }
}

impl Resolver<'_> {
    /// The virtual class whose clauses are being read: they may speak of its family.
    pub fn virtual_header(&self) -> Option<ClassId> {
        match self.site {
            Site::Header(class) => self.world.container_of(class).map(|_| class),
            _ => None,
        }
    }

    pub fn class_of_this(&self, class: ClassId) -> Type {
        self.world.class_of_path(self.world.this_path(class))
    }

    /// The classes around the type whose `this` it may depend on, innermost first.
    fn instances(&self) -> impl Iterator<Item = ClassId> {
        let frames = self.scope.structure().take_while(|frame| !matches!(frame, Frame::Static));
        self.virtual_header().into_iter().chain(frames.filter_map(|frame| match frame {
            Frame::Class(class) => Some(*class),
            _ => None,
        }))
    }

    /// `this.class` in the container's instance code, `Container[this.class]` in its virtual
    /// classes, and `Container!` in static code.
    pub fn family(&self, container: ClassId) -> Type {
        let world = self.world;
        let dependent = self.instances().find_map(|class| {
            if class == container {
                return Some(self.class_of_this(class));
            }
            containers(world, class).find(|&outer| outer == container)?;
            world.prefix(container, &self.class_of_this(class))
        });
        dependent.unwrap_or_else(|| world.exact(Type::plain(container)))
    }

    pub fn container_keyword(&self, name: &Ident) -> Option<Type> {
        let around = self.scope.classes().map(|(class, _)| class);
        let mut classes = self.virtual_header().into_iter().chain(around);
        let container =
            classes.find_map(|class| keyword_container(self.world, class, &name.name))?;
        Some(self.family(container))
    }
}
