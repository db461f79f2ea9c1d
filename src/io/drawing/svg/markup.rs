//! The SVG text of a picture, with a line for each edge and each node. Linear in the output.

use std::fmt::{self, Display, Formatter};

use super::text_block::{Line, TextBlock};
use super::{BundleMember, Picture};
use crate::base::text::Markup;
use crate::io::drawing::diagram::{EdgeId, NodeId, Shape, Style};
use crate::io::drawing::layout::{Arrow, Outline, Point};

const NAMESPACE: &str = "http://www.w3.org/2000/svg";
const STYLE_SHEET: &str = include_str!("style.css");
/// Around the picture, and between the graph and its caption.
const MARGIN: f64 = 16.0;

impl Display for Picture<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.write_header(f)?;

        // What stands out most is painted last.
        let mut edges: Vec<EdgeId> = self.diagram.edges.ids().collect();
        edges.sort_by_key(|&edge| self.diagram.edges[edge].style);
        for edge in edges {
            self.write_edge(edge, f)?;
        }
        if let Some(entry) = &self.layout.entry {
            writeln!(f, r#"<g class="entry">{entry}</g>"#)?;
        }
        for node in self.diagram.nodes.ids() {
            self.write_node(node, f)?;
        }

        let graph = self.layout.size;
        let caption_centre = Point {
            x: graph.width / 2.0,
            y: graph.height + MARGIN + self.caption.size.height / 2.0,
        };
        write_block(&self.caption, caption_centre, f)?;
        writeln!(f, "</svg>")
    }
}

impl Picture<'_> {
    /// The opening tag, the style sheet and the background.
    fn write_header(&self, f: &mut Formatter) -> fmt::Result {
        let graph = self.layout.size;
        let caption = self.caption.size;
        let caption_room =
            if self.caption.lines.is_empty() { 0.0 } else { caption.height + MARGIN };
        let width = (graph.width.max(caption.width) + 2.0 * MARGIN).ceil();
        let height = (graph.height + caption_room + 2.0 * MARGIN).ceil();
        let left = Px((graph.width - width) / 2.0);
        let top = Px(-MARGIN);

        let size = format!(r#"width="{width}" height="{height}""#);
        let view_box = format!("{left} {top} {width} {height}");
        writeln!(f, r#"<svg xmlns="{NAMESPACE}" class="munu" {size} viewBox="{view_box}">"#)?;
        writeln!(f, "<style>\n{STYLE_SHEET}</style>")?;
        writeln!(f, r#"<rect class="paper" x="{left}" y="{top}" {size}/>"#)
    }

    fn write_edge(&self, id: EdgeId, f: &mut Formatter) -> fmt::Result {
        let BundleMember { bundle, label_line } = self.bundles.members[id];
        let route = &self.layout.routes[bundle];
        let style = style_class(self.diagram.edges[id].style);
        write!(f, r#"<g class="edge{style}" data-edge="{}">{}"#, id.index(), route.arrow)?;
        if let Some(index) = label_line {
            let labels = self.bundles.labels_of(bundle);
            write_line(labels, &labels.lines[index], route.label_centre, f)?;
        }
        writeln!(f, "</g>")
    }

    fn write_node(&self, id: NodeId, f: &mut Formatter) -> fmt::Result {
        let node = &self.diagram.nodes[id];
        let centre = self.layout.centres[id];
        let shape = shape_class(node.shape);
        let style = style_class(node.style);
        let initial = if self.diagram.initial == Some(id) { " initial" } else { "" };
        write!(f, r#"<g class="node{shape}{style}{initial}" data-node="{}">"#, id.index())?;
        write_outline(self.outlines[id], centre, f)?;
        write_block(&self.node_texts[id], centre, f)?;
        writeln!(f, "</g>")
    }
}

/// The class with a space before it.
fn shape_class(shape: Shape) -> &'static str {
    match shape {
        Shape::Round => " round",
        Shape::Square => " square",
        Shape::Point => " point",
    }
}

/// The class with a space before it, if the style has a class.
fn style_class(style: Style) -> &'static str {
    match style {
        Style::Faded => " faded",
        Style::Plain => "",
        Style::Accent => " accent",
        Style::Contrast => " contrast",
    }
}

fn write_outline(outline: Outline, centre: Point, f: &mut Formatter) -> fmt::Result {
    let Outline { size, radius } = outline;
    let left = Px(centre.x - size.width / 2.0);
    let top = Px(centre.y - size.height / 2.0);
    write!(f, r#"<rect class="shape" x="{left}" y="{top}""#)?;
    write!(f, r#" width="{}" height="{}" rx="{}"/>"#, Px(size.width), Px(size.height), Px(radius))
}

fn write_block(block: &TextBlock, centre: Point, f: &mut Formatter) -> fmt::Result {
    for line in &block.lines {
        write_line(block, line, centre, f)?;
    }
    Ok(())
}

/// Writes one line of the block that is centred at `centre`.
fn write_line(block: &TextBlock, line: &Line, centre: Point, f: &mut Formatter) -> fmt::Result {
    let x = Px(centre.x);
    let y = Px(centre.y - block.size.height / 2.0 + line.baseline);
    write!(f, r#"<text class="{}" x="{x}" y="{y}">"#, line.font.class)?;
    if let Some(tooltip) = &line.tooltip {
        write!(f, "<title>{}</title>", Markup(tooltip))?;
    }
    write!(f, "{}</text>", Markup(&line.shown))
}

impl Display for Arrow {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(r#"<path class="line" d=""#)?;
        let mut previous_end = None;
        for curve in &self.curves {
            if previous_end != Some(curve.start) {
                write!(f, "M{}", curve.start)?;
            }
            write!(f, "C{} {} {}", curve.start_control, curve.end_control, curve.end)?;
            previous_end = Some(curve.end);
        }
        let [tip, left, right] = self.head;
        write!(f, r#""/><path class="head" d="M{tip}L{left}L{right}Z"/>"#)
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{},{}", Px(self.x), Px(self.y))
    }
}

/// A length, printed to a tenth of a pixel.
#[derive(Clone, Copy)]
struct Px(f64);

impl Display for Px {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        // Adding zero drops the sign of a negative zero.
        write!(f, "{}", (self.0 * 10.0).round() / 10.0 + 0.0)
    }
}
