//! A diagram as a picture that needs no other file. Names stay text, so they can be searched.

use czvm_compiler::diagnostics::printable;
use czvm_compiler::explain::{Diagram, Node, NodeKind};
use czvm_dispatch::Edge;
use layout::core::geometry::Point;
use unicode_width::UnicodeWidthStr;

use super::placement::{Rectangle, place};
use super::{
    ERROR_INK, EdgeLook, FAINT_INK, FAMILY_FILL, INK, edge_look, error_lines, fill_color,
    link_look, outline_color, stereotype,
};

const MARGIN: f64 = 20.0;
const NAME_SIZE: f64 = 14.0;
const NOTE_SIZE: f64 = 11.0;
const LINE_SPACING: f64 = 1.25;
const LABEL_PADDING: Point = Point { x: 12.0, y: 7.0 };
const ARROWHEAD_LENGTH: f64 = 10.0;

/// The font is monospaced, so that text can be measured without it. This is in ems.
const CHARACTER_WIDTH: f64 = 0.62;

pub fn render(diagram: &Diagram) -> String {
    let placement = place(diagram, label_size);
    let mut picture = Picture { elements: Vec::new(), size: placement.size };
    placement.boxes.iter().for_each(|&(node, place)| picture.node(&diagram[node], place));
    for (link, curve) in &placement.curves {
        let link = &diagram.links[*link];
        picture.arrow(curve, &link_look(link), if link.is_faulty { 2.2 } else { 1.3 });
    }
    picture.legend(diagram);
    for conflict in &diagram.conflicts {
        picture.size.y += NOTE_SIZE * 1.6;
        picture.note(Point::new(0.0, picture.size.y), conflict, ERROR_INK);
    }
    picture.finish()
}

struct Line {
    text: String,
    size: f64,
    color: &'static str,
    is_italic: bool,
}

fn label(node: &Node) -> Vec<Line> {
    let note = |text: String, color| Line { text, size: NOTE_SIZE, color, is_italic: false };
    let name = Line {
        text: node.name.clone(),
        size: NAME_SIZE,
        color: if node.is_unwritten { FAINT_INK } else { INK },
        is_italic: node.kind == NodeKind::Abstract,
    };
    let above = stereotype(node).map(|text| note(text.into(), FAINT_INK));
    let below = error_lines(node).map(|text| note(text, ERROR_INK));
    above.into_iter().chain([name]).chain(below).collect()
}

fn label_size(node: &Node) -> Point {
    let lines = label(node);
    let width = lines.iter().map(|line| text_width(&line.text, line.size)).fold(0.0, f64::max);
    let height = lines.iter().map(|line| line.size * LINE_SPACING).sum();
    Point::new(width, height).add(LABEL_PADDING.scale(2.0))
}

fn text_width(text: &str, size: f64) -> f64 {
    text.width() as f64 * size * CHARACTER_WIDTH
}

struct Picture {
    elements: Vec<String>,
    size: Point,
}

impl Picture {
    /// A family is a frame around its members, with its own label as the heading.
    fn node(&mut self, node: &Node, place: Rectangle) {
        if !node.members.is_empty() {
            self.rectangle(node, place, FAMILY_FILL);
        }
        let size = Point::new(place.size.x, label_size(node).y);
        self.rectangle(node, Rectangle { size, ..place }, fill_color(node));
        let (x, mut top) = (place.corner.x + size.x / 2.0, place.corner.y + LABEL_PADDING.y);
        for Line { text, size, color, is_italic } in label(node) {
            let slant = if is_italic { r#" font-style="italic""# } else { "" };
            let look = format!(r#"font-size="{size}" fill="{color}" text-anchor="middle"{slant}"#);
            self.text(Point::new(x, top + size * 0.97), &text, &look);
            top += size * LINE_SPACING;
        }
    }

    fn rectangle(&mut self, node: &Node, Rectangle { corner, size }: Rectangle, fill: &str) {
        let dashes = if node.is_unwritten { r#" stroke-dasharray="3 3""# } else { "" };
        let look = format!(r#"rx="4" fill="{fill}" stroke="{}"{dashes}"#, outline_color(node));
        self.elements.push(format!(
            r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" {look}/>"#,
            corner.x, corner.y, size.x, size.y
        ));
    }

    fn arrow(&mut self, curve: &[Point], look: &EdgeLook, width: f64) {
        let [start, rest @ ..] = curve else { return };
        let [.., control, tip] = *rest else { return };
        let EdgeLook { keyword, color, svg_dashes, .. } = look;
        let stroke = format!(r#"stroke="{color}" stroke-width="{width}""#);
        self.elements.push(format!(
            r#"<path class="{keyword}" d="M{} C{}" fill="none" {stroke} stroke-dasharray="{svg_dashes}"/>"#,
            coordinates(&[*start]),
            coordinates(rest)
        ));
        let back = control.sub(tip).scale(ARROWHEAD_LENGTH / control.distance_to(tip).max(0.01));
        let (base, side) = (tip.add(back), Point::new(back.y, -back.x).scale(0.45));
        let corners = coordinates(&[tip, base.add(side), base.sub(side)]);
        self.elements.push(format!(r#"<polygon points="{corners}" fill="white" {stroke}/>"#));
    }

    /// A sample of each kind of edge that the picture has.
    fn legend(&mut self, diagram: &Diagram) {
        const SAMPLE: Point = Point { x: 40.0, y: 0.0 };
        let mut next = Point::new(0.0, self.size.y + 26.0);
        for edge in [Edge::Extends, Edge::Requires, Edge::Implements] {
            if diagram.links.iter().any(|link| link.edge == edge) {
                let look = edge_look(edge);
                self.arrow(&[next, next, next, next.add(SAMPLE)], &look, 1.3);
                next.x = self.note(next.add(Point::new(46.0, 4.0)), look.keyword, INK) + 18.0;
                self.size.y = next.y + 8.0;
            }
        }
    }

    /// Small text that may widen the picture. It gives where the text ends.
    fn note(&mut self, start: Point, text: &str, color: &str) -> f64 {
        self.text(start, text, &format!(r#"font-size="{NOTE_SIZE}" fill="{color}""#));
        let end = start.x + text_width(text, NOTE_SIZE);
        self.size.x = self.size.x.max(end);
        end
    }

    fn text(&mut self, Point { x, y }: Point, text: &str, look: &str) {
        let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {look}>{text}</text>"#));
    }

    fn finish(self) -> String {
        let Point { x: width, y: height } = self.size.add(Point::splat(2.0 * MARGIN));
        let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
        let elements = self.elements.join("\n");
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:.0} {height:.0}">
<rect {size} fill="white"/>
<g transform="translate({MARGIN} {MARGIN})" font-family="monospace">
{elements}
</g>
</svg>
"#
        )
    }
}

fn coordinates(points: &[Point]) -> String {
    let pairs: Vec<_> = points.iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")).collect();
    pairs.join(" ")
}
