//! Writes a diagram in Graphviz's DOT language, with a line for each node and each edge.
//!
//! Linear in the output. Nodes are identified by their numbers, so users' text occurs only in attributes.
//! Those that Graphviz ignores hold what the reader needs to give back the very model that was drawn.

use std::io::{self, Write};

use super::diagram::{Diagram, Shape, Style, Subject, TextId};
use super::lettering::{caption_lines, detail_lines};
use crate::base::collections::IdVec;
use crate::base::text::visible;
use crate::io::formats::Output;
use crate::model::Parameter;

const HEADER: &str = r#"digraph {
  graph [fontname=monospace fontsize=10]
  node [fontname=monospace fontsize=12 width=0.4 height=0.4 margin=0.04]
  edge [fontname=monospace fontsize=11 arrowsize=0.8]
"#;

/// Graphviz cannot scan a string of 16 KiB, so a long one is continued on the next line of the file.
const MAX_CHARACTERS_PER_LINE: usize = 2000;

impl Diagram {
    pub fn write_dot(&self, out: impl Write) -> io::Result<()> {
        Output::with(out, |out| {
            out.text(HEADER);
            write_subject(&self.subject, out)?;
            if !self.caption.is_empty() {
                let caption = quoted(caption_lines(&self.caption));
                out.text("  label=").text(&caption).end_line()?;
            }
            write_nodes(self, out)?;
            if let Some(initial) = self.initial {
                out.text("  start [label=\"\" shape=none width=0 height=0]").end_line()?;
                out.text("  start -> ").number(initial.index() as u64).end_line()?;
            }
            write_edges(self, out)?;
            out.text("}").end_line()
        })
    }
}

fn write_subject(subject: &Subject, out: &mut Output<impl Write>) -> io::Result<()> {
    let class = match subject {
        Subject::Model(_) => "model",
        Subject::Game => "game",
        Subject::Property => "property",
    };
    writeln!(out, "  class=\"munu-{class}\"")?;
    if subject.parameters().is_empty() {
        return Ok(());
    }
    let mut declarations = Vec::new();
    for Parameter { name, sort, domain, .. } in subject.parameters() {
        let fields: Vec<String> =
            [name, sort].into_iter().chain(domain).map(|text| with_entities(text)).collect();
        declarations.push(fields.join("|"));
    }
    out.text("  parameters=").text(&continued(&declarations.join("/"))).end_line()
}

fn write_nodes(diagram: &Diagram, out: &mut Output<impl Write>) -> io::Result<()> {
    for (id, node) in diagram.nodes.iter() {
        let details = detail_lines(diagram.details(node));
        let label = quoted(std::iter::once(&node.name).chain(&details));
        out.text("  ").number(id.index() as u64);
        out.text(" [label=").text(&label);
        out.text(shape_attributes(node.shape)).text(node_attributes(node.style));
        let parameters = diagram.subject.parameters();
        if !parameters.is_empty() {
            let values: Vec<String> =
                parameters.iter().map(|own| own.values[id.index()].to_string()).collect();
            out.text(" values=").text(&continued(&values.join(" ")));
        }
        out.text("]").end_line()?;
    }
    Ok(())
}

fn write_edges(diagram: &Diagram, out: &mut Output<impl Write>) -> io::Result<()> {
    // Many edges share a label, which is quoted only once.
    let mut labels: IdVec<TextId, Option<String>> = IdVec::filled(None, diagram.texts.len());
    for edge in diagram.edges.items() {
        let label =
            labels[edge.label].get_or_insert_with(|| edge_label(&diagram.texts[edge.label]));
        out.text("  ").number(edge.source.index() as u64);
        out.text(" -> ").number(edge.target.index() as u64);
        out.text(" [label=").text(label).text(edge_attributes(edge.style));
        out.text("]").end_line()?;
    }
    Ok(())
}

/// The value of `label`, and then the text itself if the picture cannot show it as it is.
fn edge_label(text: &str) -> String {
    if visible(text).eq(text.chars()) {
        return quoted([text]);
    }
    format!("{} text={}", quoted([text]), continued(&with_entities(text)))
}

/// The text with a numeric entity for each character that is not plain, or that separates fields.
fn with_entities(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        if (c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric()) && !"\"\\&|/".contains(c) {
            out.push(c);
        } else {
            out += &format!("&#{};", u32::from(c));
        }
    }
    out
}

/// Quotes a text that needs no escapes.
fn continued(text: &str) -> String {
    let mut out = String::from('"');
    for (position, c) in text.chars().enumerate() {
        if position > 0 && position.is_multiple_of(MAX_CHARACTERS_PER_LINE) {
            out.push_str("\\\n");
        }
        out.push(c);
    }
    out + "\""
}

/// A label with these lines, in which Graphviz expands neither escapes such as `\N` nor entities.
fn quoted(lines: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut out = String::from('"');
    for (index, line) in lines.into_iter().enumerate() {
        if index > 0 {
            out.push_str("\\n");
        }
        for (position, c) in visible(line.as_ref()).enumerate() {
            match c {
                '"' => out.push_str("\\\""),
                '\\' => out.push_str("\\\\"),
                '&' => out.push_str("&amp;"),
                _ => out.push(c),
            }
            if (position + 1).is_multiple_of(MAX_CHARACTERS_PER_LINE) {
                out.push_str("\\\n");
            }
        }
    }
    out + "\""
}

fn shape_attributes(shape: Shape) -> &'static str {
    match shape {
        Shape::Round => "",
        Shape::Square => " shape=box",
        Shape::Point => " shape=point width=0.08 height=0.08",
    }
}

fn node_attributes(style: Style) -> &'static str {
    match style {
        Style::Faded => " color=gray65 fontcolor=gray50",
        Style::Plain => "",
        Style::Accent => r##" color="#1f66c7" style=filled fillcolor="#dcebff""##,
        Style::Contrast => r##" color="#b85400" style=filled fillcolor="#ffe8cf""##,
    }
}

fn edge_attributes(style: Style) -> &'static str {
    match style {
        Style::Faded => node_attributes(style),
        Style::Plain => "",
        Style::Accent => r##" color="#1f66c7" penwidth=2.4"##,
        Style::Contrast => r##" color="#b85400" penwidth=2.4"##,
    }
}
