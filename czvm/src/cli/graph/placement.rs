//! Gives each node and link of a diagram its place.
//!
//! A family's members are arranged first, and the family then stands among its peers as one large
//! box. Groups that no link joins are arranged apart, and set side by side in rows.

use std::collections::HashMap;

use czvm_compiler::explain::{Diagram, Node, NodeId};
use layout::core::geometry::Point;

use super::layers::{self, Curve};

const FAMILY_PADDING: f64 = 14.0;
const GROUP_GAP: f64 = 32.0;
const ROW_WIDTH: f64 = 900.0;

#[derive(Clone, Copy)]
pub struct Rectangle {
    pub corner: Point,
    pub size: Point,
}

/// Places relative to the top left corner of some part of the picture.
pub struct Placement {
    pub size: Point,
    /// A family comes before its members, and its rectangle holds theirs.
    pub boxes: Vec<(NodeId, Rectangle)>,
    /// For positions in the diagram's links.
    pub curves: Vec<(usize, Curve)>,
}

/// `label_size` gives the room that a node's own text needs.
pub fn place(diagram: &Diagram, label_size: fn(&Node) -> Point) -> Placement {
    let mut placer = Placer { diagram, label_size, arrows: HashMap::new() };
    (0..diagram.links.len()).for_each(|link| placer.lift(link));
    let mut placement = placer.peers(&diagram.outermost().collect::<Vec<_>>());
    let boxes: HashMap<NodeId, Rectangle> = placement.boxes.iter().copied().collect();
    for (position, link) in diagram.links.iter().enumerate() {
        let is_routed = diagram[link.subtype].container == diagram[link.supertype].container;
        if !is_routed || link.subtype == link.supertype {
            placement.curves.retain(|(other, _)| *other != position);
            placement.curves.push((position, direct(boxes[&link.subtype], boxes[&link.supertype])));
        }
    }
    placement
}

/// A link as it is seen among peers: it may start or end at a member of one.
#[derive(Clone, Copy)]
struct Arrow {
    link: usize,
    from: NodeId,
    to: NodeId,
}

struct Placer<'a> {
    diagram: &'a Diagram,
    label_size: fn(&Node) -> Point,
    /// The arrows that start or end at each node.
    arrows: HashMap<NodeId, Vec<Arrow>>,
}

impl Placer<'_> {
    /// Notes the link between the two peers that are, or hold, its ends.
    fn lift(&mut self, link: usize) {
        let diagram = self.diagram;
        let outwards = |node| std::iter::successors(Some(node), |&it| diagram[it].container);
        let peers = outwards(diagram.links[link].subtype).find_map(|from| {
            let is_peer = |to: &NodeId| diagram[*to].container == diagram[from].container;
            Some((from, outwards(diagram.links[link].supertype).find(is_peer)?))
        });
        if let Some((from, to)) = peers.filter(|(from, to)| from != to) {
            for end in [from, to] {
                self.arrows.entry(end).or_default().push(Arrow { link, from, to });
            }
        }
    }

    fn arrows_at(&self, node: NodeId) -> &[Arrow] {
        self.arrows.get(&node).map_or(&[], Vec::as_slice)
    }

    fn peers(&self, nodes: &[NodeId]) -> Placement {
        let (mut placement, mut next) = (Placement::empty(), Point::zero());
        for group in self.groups(nodes) {
            let group = self.group(&group);
            if next.x > 0.0 && next.x + group.size.x > ROW_WIDTH {
                next = Point::new(0.0, placement.size.y + GROUP_GAP);
            }
            let advance = group.size.x + GROUP_GAP;
            placement.add(group, next);
            next.x += advance;
        }
        placement
    }

    /// The sets that arrows connect, each with supertypes before their subtypes.
    fn groups(&self, nodes: &[NodeId]) -> Vec<Vec<NodeId>> {
        let mut group_of = HashMap::new();
        let mut groups = Vec::new();
        for &first in nodes {
            let mut pending = vec![first];
            if !group_of.contains_key(&first) {
                groups.push(Vec::new());
            }
            while let Some(node) = pending.pop() {
                group_of.entry(node).or_insert_with(|| {
                    pending.extend(self.arrows_at(node).iter().flat_map(|it| [it.from, it.to]));
                    groups.len() - 1
                });
            }
        }
        nodes.iter().for_each(|&node| self.list(node, &mut group_of, &mut groups));
        groups
    }

    /// Moves what is above `node`, and then `node`, from `unlisted` into their group.
    fn list(&self, node: NodeId, unlisted: &mut HashMap<NodeId, usize>, into: &mut [Vec<NodeId>]) {
        if let Some(group) = unlisted.remove(&node) {
            self.arrows_at(node).iter().for_each(|arrow| self.list(arrow.to, unlisted, into));
            into[group].push(node);
        }
    }

    fn group(&self, nodes: &[NodeId]) -> Placement {
        let position: HashMap<NodeId, usize> = nodes.iter().copied().zip(0..).collect();
        let leaving = |&node| self.arrows_at(node).iter().filter(move |arrow| arrow.from == node);
        let arrows: Vec<&Arrow> = nodes.iter().flat_map(leaving).collect();
        let ends: Vec<_> = arrows.iter().map(|it| (position[&it.from], position[&it.to])).collect();
        let parts: Vec<_> = nodes.iter().map(|&node| self.node(node)).collect();
        let sizes: Vec<_> = parts.iter().map(|part| part.size).collect();
        let layers = layers::arrange(&sizes, &ends);
        let corners = layers.centers.iter().zip(&sizes).map(|(it, size)| it.sub(size.scale(0.5)));
        let bends = layers.curves.iter().flat_map(|curve| curve.iter().step_by(3).copied());
        let origin = corners.clone().chain(bends).reduce(least).unwrap_or(Point::zero());
        let mut placement = Placement::empty();
        parts.into_iter().zip(corners).for_each(|(part, at)| placement.add(part, at.sub(origin)));
        for (arrow, curve) in arrows.iter().zip(layers.curves) {
            placement.add_curve(arrow.link, curve, origin.neg());
        }
        placement
    }

    /// A node's label, above its members if it has any.
    fn node(&self, id: NodeId) -> Placement {
        let node = &self.diagram[id];
        let (label, members) = ((self.label_size)(node), self.peers(&node.members));
        let padding = if node.members.is_empty() { 0.0 } else { 2.0 * FAMILY_PADDING };
        let width = label.x.max(members.size.x + padding);
        let size = Point::new(width, label.y + members.size.y + padding);
        let boxes = vec![(id, Rectangle { corner: Point::zero(), size })];
        let mut placement = Placement { size, boxes, curves: Vec::new() };
        let inset = Point::new((width - members.size.x) / 2.0, label.y + padding / 2.0);
        placement.add(members, inset);
        placement
    }
}

impl Placement {
    fn empty() -> Self {
        Placement { size: Point::zero(), boxes: Vec::new(), curves: Vec::new() }
    }

    fn add(&mut self, part: Placement, at: Point) {
        self.size = greatest(self.size, at.add(part.size));
        let shift =
            |(node, it): (_, Rectangle)| (node, Rectangle { corner: it.corner.add(at), ..it });
        self.boxes.extend(part.boxes.into_iter().map(shift));
        part.curves.into_iter().for_each(|(link, curve)| self.add_curve(link, curve, at));
    }

    fn add_curve(&mut self, link: usize, mut curve: Curve, offset: Point) {
        curve.iter_mut().for_each(|point| *point = point.add(offset));
        self.size = curve.iter().step_by(3).copied().fold(self.size, greatest);
        self.curves.push((link, curve));
    }
}

/// A curve from the top of one box to the bottom of another, for a link that leaves its family.
fn direct(from: Rectangle, to: Rectangle) -> Curve {
    const PULL: Point = Point { x: 0.0, y: 36.0 };
    let top = |it: Rectangle| it.corner.add(Point::new(it.size.x / 2.0, 0.0));
    let (start, end) = (top(from), top(to).add(Point::new(0.0, to.size.y)));
    vec![start, start.sub(PULL), end.add(PULL), end]
}

fn least(first: Point, second: Point) -> Point {
    Point::new(first.x.min(second.x), first.y.min(second.y))
}

fn greatest(first: Point, second: Point) -> Point {
    Point::new(first.x.max(second.x), first.y.max(second.y))
}
