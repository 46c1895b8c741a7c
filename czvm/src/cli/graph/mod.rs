//! `czvm graph`: the hierarchy as DOT or SVG. This file holds what the two formats share.

mod dot;
mod layers;
mod placement;
mod svg;

use std::path::Path;

use czvm_compiler::explain::{Link, Node, NodeKind};
use czvm_dispatch::Edge;

use super::arguments::Graph;
use super::output::write_file;
use super::{Failure, inspect};

const INK: &str = "#24292f";
const FAINT_INK: &str = "#6e7781";
const ERROR_INK: &str = "#cf222e";
const FAMILY_FILL: &str = "#f6f8fa";

/// Draws the hierarchy even if the checker rejects it, and then reports the errors.
pub fn graph(command: &Graph) -> Result<(), Failure> {
    let output = command.output.as_deref().unwrap_or(Path::new("-"));
    let extension = output.extension().unwrap_or_default().to_ascii_lowercase();
    let render = match extension.to_str() {
        Some("svg") => svg::render,
        Some("dot" | "gv") => dot::render,
        _ if output == Path::new("-") => dot::render,
        _ => {
            let message = format!("`-o {}` must end in `.svg` or `.dot`", output.display());
            return Err(Failure::Usage(message));
        }
    };
    let (picture, errors) = inspect(&command.source, |program| render(&program.diagram()))?;
    write_file(output, picture.as_bytes())?;
    if errors.is_empty() { Ok(()) } else { Err(czvm_compiler::Failure::Rejected(errors).into()) }
}

/// What is written above a node's name.
fn stereotype(node: &Node) -> Option<&'static str> {
    match node.kind {
        NodeKind::Concrete => None,
        NodeKind::Abstract => Some("«abstract»"),
        NodeKind::Interface => Some("«interface»"),
        NodeKind::Package => Some("«package»"),
    }
}

/// What is written below a node's name.
fn error_lines(node: &Node) -> impl Iterator<Item = String> {
    node.errors.iter().map(|code| format!("error[{}]", code.name()))
}

fn outline_color(node: &Node) -> &'static str {
    match node {
        _ if !node.errors.is_empty() => ERROR_INK,
        _ if node.is_unwritten => FAINT_INK,
        _ => INK,
    }
}

fn fill_color(node: &Node) -> &'static str {
    match node.kind {
        _ if !node.errors.is_empty() => "#ffebe9",
        _ if node.is_unwritten => "#ffffff",
        NodeKind::Concrete | NodeKind::Package => "#ddf4ff",
        NodeKind::Abstract => "#fff8c5",
        NodeKind::Interface => "#dafbe1",
    }
}

/// How one kind of edge is drawn. They differ in line as well as in colour.
struct EdgeLook {
    keyword: &'static str,
    color: &'static str,
    dot_style: &'static str,
    svg_dashes: &'static str,
}

fn edge_look(edge: Edge) -> EdgeLook {
    let (keyword, color, dot_style, svg_dashes) = match edge {
        Edge::Extends => ("extends", INK, "solid", "none"),
        Edge::Requires => ("requires", "#8250df", "dashed", "7 4"),
        Edge::Implements => ("implements", "#1a7f37", "dotted", "2 3"),
    };
    EdgeLook { keyword, color, dot_style, svg_dashes }
}

fn link_look(link: &Link) -> EdgeLook {
    let look = edge_look(link.edge);
    EdgeLook { color: if link.is_faulty { ERROR_INK } else { look.color }, ..look }
}
