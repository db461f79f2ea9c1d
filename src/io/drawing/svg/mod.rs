//! Writes a diagram as one `<svg>` element, which is at home in XML and in HTML alike.
//!
//! It has no ids, and its styles apply only below the class `munu`, so a page can hold several.
//! Each node and each edge is a group whose `data-node` or `data-edge` is its index in the diagram.
//! Edges with the same source and target follow one curve, on which their labels are stacked.

use std::fmt::{self, Display, Formatter};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::diagram::{Diagram, Node, Role, Shape};
use super::layout::{Arrow, Layout, Link, Outline, Point, Size, lay_out};
use super::lettering::{caption_lines, columns, cut, detail_lines};
use crate::base::budget::{Budget, Meter};
use crate::base::text::{Diagnostic, Error, Markup, Remedy, visible};

const MAX_NODES: u64 = 500;
const MAX_EDGES: u64 = 2000;
const MAX_COLUMNS: usize = 36;
const MAX_DETAIL_LINES: usize = 6;
const MARGIN: f64 = 16.0;

/// A size of type. The style sheet has the same ones.
#[derive(Clone, Copy)]
struct Font {
    class: &'static str,
    size: f64,
}

const NAME: Font = Font { class: "name", size: 13.0 };
const LABEL: Font = Font { class: "label", size: 12.0 };
const DETAIL: Font = Font { class: "detail", size: 11.0 };
const CAPTION: Font = Font { class: "caption", size: 11.0 };

/// Fails if a graph of this size is too much to lay out.
pub(crate) fn check_svg_size(nodes: u64, edges: u64) -> Result<(), Error> {
    if nodes <= MAX_NODES && edges <= MAX_EDGES {
        return Ok(());
    }
    let message = format!(
        "an SVG holds up to {MAX_NODES} nodes and {MAX_EDGES} edges, and this one needs {nodes} and {edges}"
    );
    Err(Error::limit(Diagnostic::new(message).with_help(Remedy::DrawAsDot)))
}

impl Diagram {
    pub fn to_svg(&self, budget: &Budget) -> Result<String, Error> {
        check_svg_size(self.nodes.len() as u64, self.edges.len() as u64)?;
        budget.report("drawing", 0, None);
        let inscriptions = Vec::from_iter(self.nodes.iter().map(|node| self.inscription(node)));
        let outlines = self.nodes.iter().zip(&inscriptions);
        let outlines = Vec::from_iter(outlines.map(|(node, text)| outline(node.shape, text.size)));

        let mut bundles = IndexMap::<_, Block, FxBuildHasher>::default();
        let seats = Vec::from_iter(self.edges.iter().map(|edge| {
            let entry = bundles.entry((edge.source, edge.target));
            let (link, labels) = (entry.index(), entry.or_default());
            let label = Some(&*self.texts[edge.label]).filter(|label| !label.is_empty());
            Seat { link, line: label.map(|label| labels.push(label, LABEL, MAX_COLUMNS)) }
        }));
        let links = bundles.iter().map(|(&(source, target), labels)| Link {
            source,
            target,
            label: labels.size,
        });
        let layout =
            lay_out(&outlines, &Vec::from_iter(links), self.initial, &mut Meter::new(budget))?;

        let mut caption = Block::default();
        for line in caption_lines(&self.caption) {
            caption.push(&line, CAPTION, 2 * MAX_COLUMNS);
        }
        let labels = bundles.into_values().collect();
        let picture =
            Picture { diagram: self, layout, inscriptions, outlines, seats, labels, caption };
        Ok(picture.to_string())
    }

    fn inscription(&self, node: &Node) -> Block {
        let mut block = Block::default();
        if node.shape == Shape::Point {
            return block;
        }
        block.push(&node.name, NAME, MAX_COLUMNS);
        let mut lines = detail_lines(self.details(node));
        if lines.len() > MAX_DETAIL_LINES {
            // One long line, which is cut like any other.
            let rest = lines.split_off(MAX_DETAIL_LINES - 1);
            lines.push(rest.join(", "));
        }
        for line in lines {
            block.push(&line, DETAIL, MAX_COLUMNS);
        }
        block
    }
}

fn outline(shape: Shape, text: Size) -> Outline {
    let height = text.height + 14.0;
    let (width, height, radius) = match shape {
        Shape::Point => (7.0, 7.0, 3.5),
        Shape::Square => ((text.width + 16.0).max(height), height, 1.0),
        Shape::Round => {
            let radius = (height / 2.0).min(23.0);
            ((text.width + radius).max(height), height, radius)
        }
    };
    Outline { size: Size { width, height }, radius }
}

/// Centred lines of text.
#[derive(Default)]
struct Block {
    lines: Vec<Line>,
    size: Size,
}

struct Line {
    shown: String,
    /// If it is more than what is shown.
    whole: Option<String>,
    font: Font,
    /// From the top of the block.
    baseline: f64,
}

impl Block {
    /// Returns the index of the new line.
    fn push(&mut self, text: &str, font: Font, most_columns: usize) -> usize {
        let shown = cut(text, most_columns);
        let whole = (columns(text) > most_columns).then(|| visible(text).collect());
        let baseline = self.size.height + font.size;
        self.size.width = self.size.width.max(columns(&shown) as f64 * font.size * 0.61);
        self.size.height += font.size + 4.0;
        self.lines.push(Line { shown, whole, font, baseline });
        self.lines.len() - 1
    }

    fn write_line(&self, index: usize, centre: Point, f: &mut Formatter) -> fmt::Result {
        let Line { shown, whole, font, baseline } = &self.lines[index];
        let (x, y) = (Px(centre.x), Px(centre.y - self.size.height / 2.0 + baseline));
        write!(f, r#"<text class="{}" x="{x}" y="{y}">"#, font.class)?;
        if let Some(whole) = whole {
            write!(f, "<title>{}</title>", Markup(whole))?;
        }
        write!(f, "{}</text>", Markup(shown))
    }

    fn write(&self, centre: Point, f: &mut Formatter) -> fmt::Result {
        (0..self.lines.len()).try_for_each(|index| self.write_line(index, centre, f))
    }
}

/// The link that an edge follows, and which of that link's labels is its own.
struct Seat {
    link: usize,
    line: Option<usize>,
}

struct Picture<'a> {
    diagram: &'a Diagram,
    layout: Layout,
    /// For each node.
    inscriptions: Vec<Block>,
    outlines: Vec<Outline>,
    /// For each edge.
    seats: Vec<Seat>,
    /// For each link.
    labels: Vec<Block>,
    caption: Block,
}

impl Display for Picture<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (graph, caption) = (self.layout.size, self.caption.size);
        let caption_room =
            if self.caption.lines.is_empty() { 0.0 } else { caption.height + MARGIN };
        let width = (graph.width.max(caption.width) + 2.0 * MARGIN).ceil();
        let height = (graph.height + caption_room + 2.0 * MARGIN).ceil();
        let (left, top) = (Px((graph.width - width) / 2.0), Px(-MARGIN));
        let extent = format!(r#"width="{width}" height="{height}""#);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="munu" {extent} viewBox="{left} {top} {width} {height}">"#
        )?;
        writeln!(f, "<style>\n{}</style>", include_str!("style.css"))?;
        writeln!(f, r#"<rect class="paper" x="{left}" y="{top}" {extent}/>"#)?;

        let mut edges = Vec::from_iter(0..self.seats.len());
        edges.sort_by_key(|&index| self.diagram.edges[index].role);
        edges.into_iter().try_for_each(|index| self.write_edge(index, f))?;
        if let Some(entry) = &self.layout.entry {
            writeln!(f, r#"<g class="entry">{entry}</g>"#)?;
        }
        (0..self.outlines.len()).try_for_each(|index| self.write_node(index, f))?;

        let y = graph.height + MARGIN + caption.height / 2.0;
        self.caption.write(Point { x: graph.width / 2.0, y }, f)?;
        writeln!(f, "</svg>")
    }
}

impl Picture<'_> {
    fn write_edge(&self, index: usize, f: &mut Formatter) -> fmt::Result {
        let Seat { link, line } = self.seats[index];
        let (role, route) = (class(self.diagram.edges[index].role), &self.layout.routes[link]);
        write!(f, r#"<g class="edge{role}" data-edge="{index}">{}"#, route.arrow)?;
        if let Some(line) = line {
            self.labels[link].write_line(line, route.label, f)?;
        }
        writeln!(f, "</g>")
    }

    fn write_node(&self, index: usize, f: &mut Formatter) -> fmt::Result {
        let (node, centre) = (&self.diagram.nodes[index], self.layout.centres[index]);
        let shape = match node.shape {
            Shape::Round => "round",
            Shape::Square => "square",
            Shape::Point => "point",
        };
        let initial = if self.diagram.initial == Some(index as u32) { " initial" } else { "" };
        write!(f, r#"<g class="node {shape}{}{initial}" data-node="{index}">"#, class(node.role))?;
        let Outline { size: Size { width, height }, radius } = self.outlines[index];
        let [x, y, width, height, radius] =
            [centre.x - width / 2.0, centre.y - height / 2.0, width, height, radius].map(Px);
        write!(
            f,
            r#"<rect class="shape" x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}"/>"#
        )?;
        self.inscriptions[index].write(centre, f)?;
        writeln!(f, "</g>")
    }
}

fn class(role: Role) -> &'static str {
    match role {
        Role::Faded => " faded",
        Role::Plain => "",
        Role::Accent => " accent",
        Role::Contrast => " contrast",
    }
}

impl Display for Arrow {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(r#"<path class="line" d=""#)?;
        let mut pen = None;
        for &[start, first, second, end] in &self.curves {
            if pen.replace(end) != Some(start) {
                write!(f, "M{start}")?;
            }
            write!(f, "C{first} {second} {end}")?;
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

/// A length, to a tenth of a pixel.
#[derive(Clone, Copy)]
struct Px(f64);

impl Display for Px {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        // Adding zero drops the sign of a negative zero.
        write!(f, "{}", (self.0 * 10.0).round() / 10.0 + 0.0)
    }
}
