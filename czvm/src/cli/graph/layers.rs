//! Arranges boxes in layers with `layout-rs`, so that arrows point up and seldom cross.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

/// The space between neighbours, and between layers.
const GAP: Point = Point { x: 28.0, y: 52.0 };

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
    let centers: Vec<Point> = boxes.into_iter().map(|it| graph.pos(it).center()).collect();
    let bands = Bands::new(&centers, sizes);
    let mut routes = vec![Vec::new(); arrows.len()];
    for (arrow, bends) in order.into_iter().zip(recorder.0) {
        let (from, to) = arrows[arrow];
        routes[arrow] = [&[centers[from.min(to)]], &bends[..], &[centers[from.max(to)]]].concat();
    }
    let uppers = routes.iter().zip(arrows).map(|(route, &(from, to))| (from.min(to), route[1].x));
    let lowers = routes
        .iter()
        .zip(arrows)
        .map(|(route, &(from, to))| (from.max(to), route[route.len() - 2].x));
    let (uppers, lowers) = (ports(uppers, sizes), ports(lowers, sizes));
    let curve = |(arrow, mut route): (usize, Vec<Point>)| {
        let ((from, to), last) = (arrows[arrow], route.len() - 1);
        route[0] = route[0].add(Point::new(uppers[arrow], sizes[from.min(to)].y / 2.0));
        route[last] = route[last].add(Point::new(lowers[arrow], -sizes[from.max(to)].y / 2.0));
        let mut curve = bands.curve(&route);
        if from > to {
            curve.reverse();
        }
        curve
    };
    Layers { curves: routes.into_iter().enumerate().map(curve).collect(), centers }
}

/// Spreads the arrows that meet one side of a box evenly along it. Each end is a box, and the `x`
/// towards which the arrow leaves it. The result is each end's distance from the middle of its side.
fn ports(ends: impl Iterator<Item = (usize, f64)>, sizes: &[Point]) -> Vec<f64> {
    let mut ends: Vec<_> = ends.enumerate().collect();
    ends.sort_by(|(_, left), (_, right)| left.0.cmp(&right.0).then(left.1.total_cmp(&right.1)));
    let mut offsets = vec![0.0; ends.len()];
    for side in ends.chunk_by(|(_, left), (_, right)| left.0 == right.0) {
        for (rank, &(arrow, (node, _))) in side.iter().enumerate() {
            offsets[arrow] = sizes[node].x * ((rank + 1) as f64 / (side.len() + 1) as f64 - 0.5);
        }
    }
    offsets
}

/// The middle and half the height of each layer.
struct Bands(Vec<(f64, f64)>);

impl Bands {
    fn new(centers: &[Point], sizes: &[Point]) -> Self {
        let mut bands: Vec<_> =
            centers.iter().zip(sizes).map(|(it, size)| (it.y, size.y / 2.0)).collect();
        bands.sort_by(|left, right| right.1.total_cmp(&left.1));
        bands.sort_by_key(|band| band.0.round() as i64);
        bands.dedup_by_key(|band| band.0.round() as i64);
        Bands(bands)
    }

    /// The top and the bottom of the layer around `y`.
    fn around(&self, y: f64) -> (f64, f64) {
        let band = self.0.iter().find(|(middle, half)| (y - middle).abs() <= half + 1.0);
        band.map_or((y, y), |(middle, half)| (middle - half, middle + half))
    }

    /// Goes straight down through each layer and turns only between them, and so crosses no box.
    fn curve(&self, route: &[Point]) -> Curve {
        let (highest, lowest) = (route[0].y, route[route.len() - 1].y);
        let mut curve = Curve::new();
        for &Point { x, y } in route {
            let (top, bottom) = self.around(y);
            let (top, bottom) = (top.max(highest), bottom.min(lowest));
            let (top, bottom) = (Point::new(x, top), Point::new(x, bottom));
            if let Some(&from) = curve.last() {
                let pull = Point::new(0.0, (top.y - from.y) * 0.7);
                curve.extend([from.add(pull), top.sub(pull.scale(0.5))]);
            }
            curve.push(top);
            if bottom.y - top.y > 0.5 {
                let third = bottom.sub(top).scale(1.0 / 3.0);
                curve.extend([top.add(third), bottom.sub(third), bottom]);
            }
        }
        curve
    }
}

fn element(size: Point) -> Element {
    // An element's orientation is that of its own contents, which is across the graph's.
    let orientation = Orientation::LeftToRight;
    let element = Element::create(ShapeKind::new_box(""), StyleAttr::simple(), orientation, size);
    Element { pos: Position::new(Point::zero(), size, Point::zero(), GAP), ..element }
}

/// Keeps the points at which each arrow passes through a layer, and draws nothing.
struct Recorder(Vec<Vec<Point>>);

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
        let between = path.get(1..path.len() - 1).unwrap_or_default();
        self.0.push(between.iter().map(|&(_, bend)| bend).collect());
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
