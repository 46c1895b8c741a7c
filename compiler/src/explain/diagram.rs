//! A program's hierarchy as plain data, with whatever the checker rejects in it marked.

use czvm_dispatch::{Edge, Hierarchy, IdMap};

use super::{Inspection, program_types};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, ClassKind, World};
use crate::source::Span;
use crate::{compose, declare};

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    /// A container comes before its members.
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    /// The first line of each error that is marked.
    pub conflicts: Vec<String>,
}

impl Diagram {
    /// The nodes that belong to no family.
    pub fn outermost(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len()).map(NodeId).filter(|&node| self[node].container.is_none())
    }
}

impl std::ops::Index<NodeId> for Diagram {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0]
    }
}

/// A position in [`Diagram::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub usize);

#[derive(Clone, Debug)]
pub struct Node {
    /// A virtual class's leaves its container out.
    pub name: String,
    /// With its package and containers, so that no two are alike.
    pub full_name: String,
    pub kind: NodeKind,
    /// The family that a virtual class belongs to.
    pub container: Option<NodeId>,
    pub members: Vec<NodeId>,
    /// Whether it is only inherited, or comes from the standard library.
    pub is_unwritten: bool,
    /// The composition errors that are reported in it.
    pub errors: Vec<Code>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Concrete,
    Abstract,
    Interface,
    Package,
}

/// A supertype that a class names. Overridden layers have none: their names say as much.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub subtype: NodeId,
    pub supertype: NodeId,
    pub edge: Edge,
    /// Whether an error comes in by this way.
    pub is_faulty: bool,
}

const COMPOSITION_ERRORS: [Code; 13] = [
    Code::AbstractSuperCall,
    Code::AmbiguousMultimethod,
    Code::BadClassOverride,
    Code::BadOverride,
    Code::BadOverrideTarget,
    Code::BadSuperclass,
    Code::ConflictingOverrides,
    Code::CyclicHierarchy,
    Code::Diamond,
    Code::IncompatibleOverride,
    Code::IncompleteMultimethod,
    Code::MissingImplementation,
    Code::UnmetRequires,
];

impl Inspection<'_> {
    pub fn diagram(&self) -> Diagram {
        let world = self.world;
        let classes = program_types(world);
        let mut builder = Builder { world, diagram: Diagram::default(), ids: IdMap::default() };
        classes.iter().for_each(|&class| _ = builder.node(class));
        let mut errors: IdMap<ClassId, Vec<&Diagnostic>> = IdMap::default();
        for error in self.errors {
            let around = classes.iter().filter(|&&class| is_about(world, class, error));
            if let Some(&innermost) = around.max_by_key(|&&class| extent(world, class).start) {
                errors.entry(innermost).or_default().push(error);
                builder.diagram.conflicts.push(format!(
                    "error[{}]: {}",
                    error.code.name(),
                    error.message
                ));
            }
        }
        for &class in &classes {
            let errors = errors.get(&class).map_or(&[][..], Vec::as_slice);
            builder.connect(class, errors);
            for (edge, above) in errors.iter().filter_map(|error| self.cut_link(class, error)) {
                let (subtype, supertype) = (builder.node(class), builder.node(above));
                builder.diagram.links.push(Link { subtype, supertype, edge, is_faulty: true });
            }
        }
        builder.diagram
    }

    /// The supertype that the checker took away from `class` because of this error, as in a cycle.
    fn cut_link(&self, class: ClassId, error: &Diagnostic) -> Option<(Edge, ClassId)> {
        let syntax = self.world.class(class).syntax.as_ref()?;
        let clauses = [
            (Edge::Extends, &syntax.extends),
            (Edge::Requires, &syntax.requires),
            (Edge::Implements, &syntax.implements),
        ];
        let (edge, written) = clauses.into_iter().find_map(|(edge, types)| {
            Some((edge, types.iter().find(|written| contains(written.span, error.span))?))
        })?;
        let name = self.world.sources.text(written.span).split('<').next()?;
        let above = self.find_class(name.trim())?;
        self.world.supertypes(class).all(|(_, kept)| kept != above).then_some((edge, above))
    }
}

/// Nowhere, for a class that is not written in source.
fn extent(world: &World, class: ClassId) -> Span {
    world.class(class).syntax.as_ref().map_or(Span::default(), |syntax| syntax.span)
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}

fn is_about(world: &World, class: ClassId, error: &Diagnostic) -> bool {
    let is_in_clause = || {
        world
            .supertypes(class)
            .any(|(_, above)| compose::clause_span(world, class, above) == error.span)
    };
    contains(extent(world, class), error.span)
        && (COMPOSITION_ERRORS.contains(&error.code) || is_in_clause())
}

struct Builder<'a> {
    world: &'a World,
    diagram: Diagram,
    ids: IdMap<ClassId, NodeId>,
}

impl Builder<'_> {
    fn node(&mut self, class: ClassId) -> NodeId {
        if let Some(&id) = self.ids.get(&class) {
            return id;
        }
        let world = self.world;
        let container = world.container_of(class).map(|container| self.node(container));
        let name = match container {
            Some(_) => world.class(class).simple_name.to_string(),
            None => world.show_class(class),
        };
        let kind = match world.class(class).kind {
            ClassKind::Interface => NodeKind::Interface,
            ClassKind::Package => NodeKind::Package,
            _ if compose::is_abstract(world, class) => NodeKind::Abstract,
            _ => NodeKind::Concrete,
        };
        let is_unwritten = world.module_of(class).is_library || declare::is_implicit(world, class);
        let id = NodeId(self.diagram.nodes.len());
        let full_name = world.class(class).name.replace('$', ".");
        let (members, errors) = Default::default();
        self.diagram.nodes.push(Node {
            name,
            full_name,
            kind,
            container,
            members,
            is_unwritten,
            errors,
        });
        if let Some(container) = container {
            self.diagram.nodes[container.0].members.push(id);
        }
        self.ids.insert(class, id);
        id
    }

    fn connect(&mut self, class: ClassId, errors: &[&Diagnostic]) {
        let (world, subtype) = (self.world, self.node(class));
        let codes = &mut self.diagram.nodes[subtype.0].errors;
        codes.extend(errors.iter().map(|error| error.code));
        codes.sort();
        codes.dedup();
        let named = world.supertypes(class).skip(world.header(class).overridden.len());
        // Nobody writes `extends Object`, `extends Enum` or `extends Record`.
        let is_special = matches!(world.class(class).kind, ClassKind::Enum | ClassKind::Record);
        let is_implied =
            |edge, above| above == world.root() || (is_special && edge == Edge::Extends);
        for (edge, above) in named.filter(|&(edge, above)| !is_implied(edge, above)) {
            let is_faulty = errors.iter().any(|error| comes_through(world, class, above, error));
            let supertype = self.node(above);
            let edge = if world.is_interface(class) { Edge::Extends } else { edge };
            self.diagram.links.push(Link { subtype, supertype, edge, is_faulty });
        }
    }
}

/// Whether the error points at this supertype in the class's clauses, or into a type above it.
fn comes_through(world: &World, class: ClassId, above: ClassId, error: &Diagnostic) -> bool {
    let clause = compose::clause_span(world, class, above);
    let mut spans = error.related.iter().map(|&(span, _)| span).chain([error.span]);
    spans.any(|span| {
        span == clause && span != world.class(class).span
            || world.ancestors(above).iter().any(|&it| contains(extent(world, it), span))
    })
}
