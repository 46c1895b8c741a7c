//! A diagram in Graphviz's language, with a cluster for each family.

use czvm_compiler::diagnostics::printable;
use czvm_compiler::explain::{Diagram, Node, NodeId};
use czvm_dispatch::Edge;

use super::{
    ERROR_INK, FAINT_INK, FAMILY_FILL, error_lines, fill_color, link_look, outline_color,
    stereotype,
};

pub fn render(diagram: &Diagram) -> String {
    let mut writer = Writer { diagram, text: String::new() };
    writer.line(0, "digraph hierarchy {");
    writer.line(1, "rankdir=BT; fontname=Helvetica;");
    writer.line(1, "node [shape=box, fontname=Helvetica];");
    writer.line(1, "edge [arrowhead=empty, fontname=Helvetica, fontsize=10];");
    if !diagram.conflicts.is_empty() {
        let caption = quote(&diagram.conflicts.join("\n"));
        writer.line(1, &format!("label={caption}; fontcolor=\"{ERROR_INK}\";"));
    }
    diagram.outermost().for_each(|node| writer.family(1, node));
    for link in &diagram.links {
        let (look, from, to) =
            (link_look(link), writer.id(link.subtype), writer.id(link.supertype));
        let mut attributes = format!("style={}, color=\"{}\"", look.dot_style, look.color);
        if link.edge != Edge::Extends {
            attributes += &format!(", label={}", look.keyword);
        }
        if link.is_faulty {
            attributes += ", penwidth=2";
        }
        writer.line(1, &format!("{from} -> {to} [{attributes}];"));
    }
    writer.line(0, "}");
    writer.text
}

struct Writer<'a> {
    diagram: &'a Diagram,
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        self.text.extend([&"  ".repeat(depth), line, "\n"]);
    }

    fn id(&self, node: NodeId) -> String {
        quote(&self.diagram[node].full_name)
    }

    /// A node, in a cluster with its members if it has any.
    fn family(&mut self, depth: usize, id: NodeId) {
        let node = &self.diagram[id];
        let statement = format!("{} [{}];", self.id(id), attributes(node));
        if node.members.is_empty() {
            return self.line(depth, &statement);
        }
        self.line(depth, &format!("subgraph {} {{", quote(&format!("cluster {}", node.full_name))));
        let colors = format!("color=\"{FAINT_INK}\"; bgcolor=\"{FAMILY_FILL}\";");
        self.line(depth + 1, &format!("label=\"\"; style=rounded; {colors}"));
        self.line(depth + 1, &statement);
        node.members.iter().for_each(|&member| self.family(depth + 1, member));
        self.line(depth, "}");
    }
}

fn attributes(node: &Node) -> String {
    let heading = stereotype(node).into_iter().chain([&*node.name]).map(String::from);
    let label = quote(&heading.chain(error_lines(node)).collect::<Vec<_>>().join("\n"));
    let style = if node.is_unwritten { "\"filled,dashed\"" } else { "filled" };
    let (color, fill) = (outline_color(node), fill_color(node));
    format!("label={label}, style={style}, color=\"{color}\", fillcolor=\"{fill}\"")
}

fn quote(text: &str) -> String {
    let escaped = printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    format!("\"{escaped}\"")
}
