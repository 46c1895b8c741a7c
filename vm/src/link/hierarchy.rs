//! Describes the linked classes and their declarations to the lookup rules.

use czvm_bytecode::{self as portable, ClassName, DeclarationKind, MethodRef, Selector};
use czvm_dispatch::{Declaration, DeclarationOf, Edge, Hierarchy, Layer, Methods, Subtyping};

use super::{Class, Function, Linked, Linker};
use crate::heap::ClassId;
use crate::meta::Meta;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SelectorId(u32);

pub type Case = czvm_dispatch::Case<Meta<Class>, Meta<Function>>;

impl Subtyping for Linker {
    type Class = Meta<Class>;

    fn is_subtype(&self, subtype: Meta<Class>, supertype: Meta<Class>) -> bool {
        subtype.is_subtype_of(&supertype)
    }
}

impl Hierarchy for Linker {
    fn root(&self) -> Meta<Class> {
        self.class_by_id(ClassId::OBJECT)
    }

    fn supertypes(&self, class: Meta<Class>) -> impl Iterator<Item = (Edge, Meta<Class>)> {
        self.classes[class.id.index()].supertypes.iter().copied()
    }

    fn is_final(&self, class: Meta<Class>) -> bool {
        class.is_final()
    }

    fn layer(&self, class: Meta<Class>) -> Option<Layer<'_, Meta<Class>>> {
        let layer = self.classes[class.id.index()].layer.get()?;
        Some(Layer { container: layer.container, order: &layer.order, overrides: layer.overrides })
    }
}

impl Methods for Linker {
    type Selector = SelectorId;
    type Body = Meta<Function>;

    fn declarations(
        &self,
        class: Meta<Class>,
        selector: SelectorId,
    ) -> impl Iterator<Item = DeclarationOf<Self>> {
        self.declarations.get(&(class.id, selector)).into_iter().flatten().cloned()
    }

    fn bridged_selectors(
        &self,
        class: Meta<Class>,
        target: SelectorId,
    ) -> impl Iterator<Item = SelectorId> {
        self.bridges.get(&(class.id, target)).into_iter().flatten().copied()
    }
}

impl Linker {
    pub(super) fn selector(&mut self, selector: &Selector) -> SelectorId {
        if let Some(&id) = self.selectors.get(selector) {
            return id;
        }
        let id = SelectorId(self.selectors.len() as u32);
        self.selectors.insert(selector.clone(), id);
        id
    }

    pub(super) fn link_declarations(&mut self, class: Meta<Class>) -> Linked<()> {
        let declarations =
            class.declared().map_or(&[][..], |declared| &declared.definition.declarations);
        declarations.iter().try_for_each(|declaration| self.link_declaration(declaration))
    }

    fn link_declaration(&mut self, declaration: &portable::Declaration) -> Linked<()> {
        let holder = self.class(&declaration.holder)?;
        let selector = self.selector(&declaration.selector);
        let linked = match &declaration.kind {
            DeclarationKind::Original { body } => Declaration::Original { body: self.body(body)? },
            DeclarationKind::Implied { body } => {
                let inherited = self.body(body)?.map(|body| Ok((self.writer_of(body)?, body)));
                Declaration::Implied { inherited: inherited.transpose()? }
            }
            DeclarationKind::Bridge { branch, target } => {
                let target = self.selector(target);
                self.bridges.entry((holder.id, target)).or_default().push(selector);
                Declaration::Bridge { branch: self.class(branch)?, target }
            }
            DeclarationKind::BranchOverride { branch, body } => {
                Declaration::BranchOverride { branch: self.class(branch)?, body: self.body(body)? }
            }
            DeclarationKind::Case { branch, specializers, body } => Declaration::Case {
                branch: self.class(branch)?,
                specializers: self.specializers(specializers)?,
                body: self.method(body)?,
            },
            DeclarationKind::StaticCase { specializers, body } => {
                let case = Case {
                    receiver: None,
                    specializers: self.specializers(specializers)?,
                    body: self.method(body)?,
                };
                let Selector { name, parameters, .. } = &declaration.selector;
                if let Some(general) = self.own_method(holder, name, parameters) {
                    self.static_cases.entry(general).or_default().push(case);
                }
                return Ok(());
            }
        };
        self.declarations.entry((holder.id, selector)).or_default().push(linked);
        Ok(())
    }

    fn body(&mut self, body: &Option<MethodRef>) -> Linked<Option<Meta<Function>>> {
        body.as_ref().map(|body| self.method(body)).transpose()
    }

    /// The class that a body was written for: an external case names it as its first parameter.
    fn writer_of(&mut self, body: Meta<Function>) -> Linked<Meta<Class>> {
        body.parameters.first().map_or(Ok(body.class), |receiver| self.class_of(receiver))
    }

    fn specializers(&mut self, names: &[Option<ClassName>]) -> Linked<Vec<Option<Meta<Class>>>> {
        names.iter().map(|name| name.as_ref().map(|name| self.class(name)).transpose()).collect()
    }
}
