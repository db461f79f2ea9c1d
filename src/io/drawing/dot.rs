//! Writes a diagram in Graphviz's DOT language, a line for each node and each edge.
//!
//! Linear in the output. Nodes go by their indices, so users' text occurs only in labels.

use std::io::{self, Write};

use super::diagram::{Diagram, Role, Shape};
use super::lettering::{caption_lines, detail_lines};
use crate::base::text::visible;
use crate::io::formats::Output;

const OPENING: &str = r#"digraph {
  graph [fontname=monospace fontsize=10]
  node [fontname=monospace fontsize=12 width=0.4 height=0.4 margin=0.04]
  edge [fontname=monospace fontsize=11 arrowsize=0.8]
"#;

/// Graphviz cannot scan a string that goes on for 16 KiB, so long ones are continued.
const CHARACTERS_IN_A_LINE: usize = 2000;

impl Diagram {
    pub fn write_dot(&self, out: impl Write) -> io::Result<()> {
        Output::with(out, |out| {
            out.text(OPENING);
            if !self.caption.is_empty() {
                let caption = quoted(caption_lines(&self.caption).iter());
                out.text("  label=").text(&caption).end_line()?;
            }
            for (node, index) in self.nodes.iter().zip(0..) {
                let details = detail_lines(self.details(node));
                let label = quoted([&node.name].into_iter().chain(&details));
                out.text("  ").number(index).text(" [label=").text(&label);
                out.text(shape(node.shape)).text(node_style(node.role)).text("]").end_line()?;
            }
            if let Some(initial) = self.initial {
                out.text("  start [label=\"\" shape=none width=0 height=0]\n  start -> ");
                out.number(initial.into()).end_line()?;
            }
            let mut labels = vec![None; self.texts.len()];
            for edge in &self.edges {
                let label = labels[edge.label.index()]
                    .get_or_insert_with(|| quoted([&self.texts[edge.label]].into_iter()));
                out.text("  ").number(edge.source.into()).text(" -> ").number(edge.target.into());
                out.text(" [label=")
                    .text(label)
                    .text(edge_style(edge.role))
                    .text("]")
                    .end_line()?;
            }
            out.text("}").end_line()
        })
    }
}

/// A label with these lines, in which neither escapes such as `\N` nor entities are expanded.
fn quoted(lines: impl Iterator<Item = impl AsRef<str>>) -> String {
    let mut out = String::from('"');
    for (index, line) in lines.enumerate() {
        if index > 0 {
            out.push_str("\\n");
        }
        for (c, count) in visible(line.as_ref()).zip(1usize..) {
            match c {
                '"' | '\\' => out.extend(['\\', c]),
                '&' => out.push_str("&amp;"),
                _ => out.push(c),
            }
            if count.is_multiple_of(CHARACTERS_IN_A_LINE) {
                out.push_str("\\\n");
            }
        }
    }
    out + "\""
}

fn shape(shape: Shape) -> &'static str {
    match shape {
        Shape::Round => "",
        Shape::Square => " shape=box",
        Shape::Point => " shape=point width=0.08 height=0.08",
    }
}

fn node_style(role: Role) -> &'static str {
    match role {
        Role::Faded => " color=gray65 fontcolor=gray50",
        Role::Plain => "",
        Role::Accent => r##" color="#1f66c7" style=filled fillcolor="#dcebff""##,
        Role::Contrast => r##" color="#b85400" style=filled fillcolor="#ffe8cf""##,
    }
}

fn edge_style(role: Role) -> &'static str {
    match role {
        Role::Faded => node_style(role),
        Role::Plain => "",
        Role::Accent => r##" color="#1f66c7" penwidth=2.4"##,
        Role::Contrast => r##" color="#b85400" penwidth=2.4"##,
    }
}
