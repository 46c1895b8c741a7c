//! Java's access control, and what a `method` block may not see.

use super::Checker;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;

impl Checker<'_> {
    /// `receiver` is the type through which an instance member is reached.
    pub(super) fn can_access(
        &self,
        access: Access,
        owner: ClassId,
        receiver: Option<&Type>,
    ) -> bool {
        let world = self.world;
        let same_package =
            || world.module_of(owner).package == world.module(self.scope.module).package;
        match access {
            Access::Public => true,
            Access::Package => same_package(),
            Access::Private
                if matches!(world.class(owner).kind, ClassKind::Module | ClassKind::Block) =>
            {
                world.class(owner).module == self.scope.module
            }
            Access::Private => self.outermost(owner) == self.outermost(self.class),
            Access::Protected => {
                let is_heir = |class: ClassId| {
                    world.is_subtype_class(class, owner)
                        && receiver
                            .is_none_or(|receiver| self.is_protected_receiver(receiver, class))
                };
                let in_block = world.class(self.outermost(self.class)).kind == ClassKind::Block;
                (same_package() && !in_block) || self.nest(self.class).any(is_heir)
            }
        }
    }

    /// A layer reaches the protected members of its family's objects whichever layer types them.
    fn is_protected_receiver(&self, receiver: &Type, heir: ClassId) -> bool {
        self.world.supertype_of(receiver, self.world.introducing_class(heir)).is_some()
    }

    pub(super) fn can_call(&self, method: MethodId, receiver: Option<&Type>) -> bool {
        let method = self.world.method(method);
        let is_array = |ty: &Type| matches!(self.world.upper_form(ty), Type::Array(_));
        (method.name == "clone" && receiver.is_some_and(is_array))
            || (method.is_constructor()
                && method.access == Access::Protected
                && self.extending == Some(method.owner))
            || self.can_access(
                method.access,
                method.owner,
                receiver.filter(|_| !method.is_static()),
            )
    }

    pub(super) fn report_inaccessible(
        &self,
        member: &str,
        access: Access,
        declared: Span,
        span: Span,
    ) {
        let reason = match access {
            Access::Private => "is private",
            Access::Protected => "is protected",
            Access::Package | Access::Public => "is visible only in its own package",
        };
        let diagnostic = Diagnostic::new(Code::Inaccessible, span, format!("`{member}` {reason}"));
        self.world.report(diagnostic.also(declared, "declared here"));
    }

    /// The class, and then those that it is written in.
    fn nest(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let world = self.world;
        let written_in = move |&class: &ClassId| {
            world
                .enclosing_class(class)
                .filter(|&outer| world.class(outer).kind != ClassKind::Package)
        };
        std::iter::successors(Some(class), written_in)
    }

    fn outermost(&self, class: ClassId) -> ClassId {
        self.nest(class).last().unwrap_or(class)
    }
}
