//! Arranges boxes in layers with `layout-rs`, so that arrows point up and seldom cross.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

/// The space between neighbours, and between layers.
const GAP: Point = Point { x: 28.0, y: 48.0 };

/// Untangling takes more than quadratic time, so a larger graph is left in the order given.
const MAX_UNTANGLED_SIZE: usize = 300;

/// A cubic Bézier spline: its start, then two control points and an end for each piece.
pub type Curve = Vec<Point>;

pub struct Layers {
    pub centers: Vec<Point>,
    pub curves: Vec<Curve>,
}

/// Places boxes of these sizes, and routes an arrow for each pair of positions in `sizes`. An arrow
/// should lead from a later box to an earlier one; any that does not, in a cycle, points down.
pub fn arrange(sizes: &[Point], arrows: &[(usize, usize)]) -> Layers {
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    graph.dag.set_validate(false);
    let boxes: Vec<_> = sizes.iter().map(|&size| graph.add_node(element(size))).collect();
    // The crate searches all that is below each edge as it is added, so they go in from the top.
    let mut order: Vec<usize> = (0..arrows.len()).collect();
    order.sort_by_key(|&arrow| arrows[arrow].0.max(arrows[arrow].1));
    for (from, to) in order.iter().map(|&arrow| arrows[arrow]) {
        graph.add_edge(Arrow::default(), boxes[from.min(to)], boxes[from.max(to)]);
    }
    let mut recorder = Recorder(Vec::new());
    graph.do_it(false, sizes.len() + arrows.len() > MAX_UNTANGLED_SIZE, false, &mut recorder);
    let mut curves = vec![Curve::new(); arrows.len()];
    for (arrow, mut curve) in order.into_iter().zip(recorder.0) {
        if arrows[arrow].0 > arrows[arrow].1 {
            curve.reverse();
        }
        curves[arrow] = curve;
    }
    Layers { centers: boxes.into_iter().map(|it| graph.pos(it).center()).collect(), curves }
}

fn element(size: Point) -> Element {
    // An element's orientation is that of its own contents, which is across the graph's.
    let orientation = Orientation::LeftToRight;
    let element = Element::create(ShapeKind::new_box(""), StyleAttr::simple(), orientation, size);
    Element { pos: Position::new(Point::zero(), size, Point::zero(), GAP), ..element }
}

/// Keeps the route of each arrow, and draws nothing.
struct Recorder(Vec<Curve>);

impl RenderBackend for Recorder {
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let [(start, first_control), rest @ ..] = path else { return };
        let (mut curve, mut leaving) = (vec![*start], *first_control);
        for &(arriving, end) in rest {
            curve.extend([leaving, arriving, end]);
            leaving = end.scale(2.0).sub(arriving);
        }
        self.0.push(curve);
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<usize>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
