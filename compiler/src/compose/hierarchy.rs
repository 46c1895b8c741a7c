//! Presents the checker's symbols to the rules of `czvm_dispatch`.

use czvm_dispatch::{Declaration, DeclarationOf, Edge, Hierarchy, Layer, Methods, Subtyping};

use super::block::block;
use super::selector::{Path, SelectorId};
use super::slot::{Entry, own_slot};
use crate::declare;
use crate::model::{ClassId, ClassKind, ClassType, Known, MethodId, Name, World};

impl Subtyping for World {
    type Class = ClassId;

    fn is_subtype(&self, subtype: ClassId, supertype: ClassId) -> bool {
        self.is_subtype_class(subtype, supertype)
    }
}

impl Hierarchy for World {
    fn root(&self) -> ClassId {
        self.known(Known::Object)
    }

    fn supertypes(&self, class: ClassId) -> impl Iterator<Item = (Edge, ClassId)> {
        fn edges(edge: Edge, types: &[ClassType]) -> impl Iterator<Item = (Edge, ClassId)> {
            types.iter().map(move |above| (edge, above.class))
        }
        let header = self.header(class);
        edges(Edge::Extends, &header.overridden)
            .chain(edges(Edge::Extends, &header.parents))
            .chain(edges(Edge::Implements, &header.interfaces))
            .chain(edges(Edge::Requires, &header.requires))
    }

    /// A final virtual class still has an implicit subclass in each derived family. The bodies of
    /// an enum's constants extend nothing else, so they do not count.
    fn is_final(&self, class: ClassId) -> bool {
        let declared = self.class(class);
        (declared.is_final || declared.kind == ClassKind::Enum) && !is_virtual(self, class)
    }

    fn layer(&self, class: ClassId) -> Option<Layer<'_, ClassId>> {
        let container = self.container_of(class)?;
        let order = declare::dispatch_order(self, class);
        Some(Layer { container, order, overrides: !self.header(class).overridden.is_empty() })
    }
}

pub(super) fn is_virtual(world: &World, class: ClassId) -> bool {
    world.container_of(class).is_some()
}

pub(super) type Winner = czvm_dispatch::Winner<ClassId, SelectorId, MethodId>;

/// Every class's declarations of one method name.
#[derive(Clone, Copy)]
pub(super) struct Named<'a> {
    pub world: &'a World,
    pub name: &'a Name,
    /// A class whose slot is being built, and its entries so far.
    pub pending: Option<(ClassId, &'a [Entry])>,
}

impl<'a> Named<'a> {
    pub fn new(world: &'a World, name: &'a Name) -> Self {
        Named { world, name, pending: None }
    }

    /// The method that makes a declaration, be it abstract or implied.
    pub fn method_of(&self, winner: &Winner) -> MethodId {
        let Path { class: origin, selector } = winner.origin;
        let methods = self.collect(winner.holder, Some(selector), |entry| {
            let is_it = match entry.declaration {
                Declaration::Original { .. } | Declaration::Implied { .. } => {
                    winner.holder == origin
                }
                Declaration::BranchOverride { branch, .. } => branch == origin,
                _ => false,
            };
            (is_it && entry.selector == selector).then_some(entry.method)
        });
        *methods.first().expect("a lookup finds only what is declared")
    }

    /// Reads the entries of `class`, with those of the block that `selector` may belong to.
    fn collect<T>(
        &self,
        class: ClassId,
        selector: Option<SelectorId>,
        pick: impl Fn(&Entry) -> Option<T>,
    ) -> Vec<T> {
        let mut picked: Vec<T> = match self.pending {
            Some((pending, entries)) if pending == class => {
                entries.iter().filter_map(&pick).collect()
            }
            _ => own_slot(self.world, class, self.name)
                .map(|slot| slot.entries.iter().filter_map(&pick).collect())
                .unwrap_or_default(),
        };
        if let Some(owner) = selector.and_then(|selector| selector.block(self.world)) {
            picked.extend(block(self.world, owner).entries_for(class).iter().filter_map(&pick));
        }
        picked
    }
}

impl Subtyping for Named<'_> {
    type Class = ClassId;

    fn is_subtype(&self, subtype: ClassId, supertype: ClassId) -> bool {
        self.world.is_subtype_class(subtype, supertype)
    }
}

impl Hierarchy for Named<'_> {
    fn root(&self) -> ClassId {
        self.world.root()
    }

    fn supertypes(&self, class: ClassId) -> impl Iterator<Item = (Edge, ClassId)> {
        self.world.supertypes(class)
    }

    fn is_final(&self, class: ClassId) -> bool {
        self.world.is_final(class)
    }

    fn layer(&self, class: ClassId) -> Option<Layer<'_, ClassId>> {
        self.world.layer(class)
    }
}

impl Methods for Named<'_> {
    type Selector = SelectorId;
    type Body = MethodId;

    fn declarations(
        &self,
        class: ClassId,
        selector: SelectorId,
    ) -> impl Iterator<Item = DeclarationOf<Self>> {
        let pick = |entry: &Entry| (entry.selector == selector).then(|| entry.declaration.clone());
        self.collect(class, Some(selector), pick).into_iter()
    }

    fn bridged_selectors(
        &self,
        class: ClassId,
        wanted: SelectorId,
    ) -> impl Iterator<Item = SelectorId> {
        let pick = |entry: &Entry| match entry.declaration {
            Declaration::Bridge { target, .. } if target == wanted => Some(entry.selector),
            _ => None,
        };
        self.collect(class, None, pick).into_iter()
    }
}
