//! Writes a diagram as one `<svg>` element, which is valid in XML and in HTML alike.
//!
//! It has no ids, and its styles apply only below the class `munu`, so a page can hold several.
//! Each node and each edge is a group whose `data-node` or `data-edge` is its index in the diagram.
//! Edges with the same source and target form a *bundle*: they follow one curve, on which their
//! labels are stacked.
//!
//! This file measures the diagram and has it laid out. `markup` writes the result.

mod markup;
mod text_block;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::diagram::{Diagram, EdgeId, Node, NodeId, Shape};
use super::layout::{self, Layout, Outline, Size, lay_out};
use super::lettering::{caption_lines, detail_lines};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{IdVec, Interner, Pool};
use crate::base::text::{Diagnostic, Error, Remedy};
use text_block::{Font, TextBlock};

const MAX_NODES: u64 = 500;
const MAX_EDGES: u64 = 2000;
const MAX_DETAIL_LINES: usize = 6;
/// A wider picture gets numbers for its labels, if that leaves at most this share of its width.
const MAX_WIDTH_WITH_LABELS: f64 = 4000.0;
const MAX_SHARE_WITH_KEY: f64 = 0.67;

/// Fails if a graph of this size is too large to lay out.
pub(crate) fn check_svg_size(nodes: u64, edges: u64) -> Result<(), Error> {
    if nodes <= MAX_NODES && edges <= MAX_EDGES {
        return Ok(());
    }
    let message = format!(
        "an SVG holds up to {MAX_NODES} nodes and {MAX_EDGES} edges, \
         and this one needs {nodes} and {edges}"
    );
    Err(Error::limit(Diagnostic::new(message).with_help(Remedy::DrawAsDot)))
}

/// A picture that has been laid out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Svg {
    /// One `<svg>` element.
    pub text: String,
    /// The width of its graph, in pixels.
    pub width: u64,
    /// Its height.
    pub height: u64,
}

impl Diagram {
    pub fn lay_out(&self, budget: &Budget) -> Result<Svg, Error> {
        check_svg_size(self.nodes.len() as u64, self.edges.len() as u64)?;
        budget.report("drawing", 0, None);
        let picture = Picture::new(self, budget)?;
        let width = picture.layout.size.width;
        if width > MAX_WIDTH_WITH_LABELS {
            let keyed = self.with_key();
            let narrow = Picture::new(&keyed, budget)?;
            if narrow.layout.size.width < width * MAX_SHARE_WITH_KEY {
                return Ok(narrow.to_svg());
            }
        }
        Ok(picture.to_svg())
    }

    /// The same diagram with a number in place of each label, and a key to the numbers in its caption.
    fn with_key(&self) -> Diagram {
        let mut keyed = self.clone();
        let mut labels = Interner::default();
        for (id, edge) in self.edges.iter().filter(|(_, edge)| !self.texts[edge.label].is_empty()) {
            let number = labels.add(edge.label).index() + 1;
            keyed.edges[id].label = keyed.add_text(&format!("#{number}"));
        }
        for (id, &label) in labels.iter() {
            keyed.caption.push(format!("#{}: {}", id.index() + 1, self.texts[label]));
        }
        keyed
    }
}

/// A diagram in which everything has a size and a place. It prints as SVG.
struct Picture<'a> {
    diagram: &'a Diagram,
    node_texts: IdVec<NodeId, TextBlock>,
    outlines: IdVec<NodeId, Outline>,
    bundles: Bundles,
    caption: TextBlock,
    layout: Layout,
}

impl<'a> Picture<'a> {
    fn new(diagram: &'a Diagram, budget: &Budget) -> Result<Self, Error> {
        let mut node_texts = IdVec::default();
        let mut outlines = IdVec::default();
        for node in diagram.nodes.items() {
            let text = node_text(diagram, node);
            outlines.add(outline_around(text.size, node.shape));
            node_texts.add(text);
        }
        let mut caption = TextBlock::default();
        for line in caption_lines(&diagram.caption) {
            caption.push(&line, Font::CAPTION);
        }
        let bundles = Bundles::new(diagram);
        let edges = bundles.layout_edges();
        let graph = layout::Graph { outlines, edges, initial: diagram.initial };
        let layout = lay_out(&graph, &mut Meter::new(budget))?;
        Ok(Picture { diagram, node_texts, outlines: graph.outlines, bundles, caption, layout })
    }

    fn to_svg(&self) -> Svg {
        let Size { width, height } = self.layout.size;
        Svg { text: self.to_string(), width: width.ceil() as u64, height: height.ceil() as u64 }
    }
}

fn node_text(diagram: &Diagram, node: &Node) -> TextBlock {
    let mut block = TextBlock::default();
    if node.shape == Shape::Point {
        return block;
    }
    block.push(&node.name, Font::NAME);
    let mut lines = detail_lines(diagram.details(node));
    if lines.len() > MAX_DETAIL_LINES {
        // The rest becomes one long line, which is truncated like any other.
        let rest = lines.split_off(MAX_DETAIL_LINES - 1);
        lines.push(rest.join(", "));
    }
    for line in lines {
        block.push(&line, Font::DETAIL);
    }
    block
}

/// An outline with padding around a text. It is never higher than it is wide.
fn outline_around(text: Size, shape: Shape) -> Outline {
    let height = text.height + 14.0;
    match shape {
        Shape::Point => Outline { size: Size { width: 7.0, height: 7.0 }, radius: 3.5 },
        Shape::Square => {
            let width = (text.width + 16.0).max(height);
            Outline { size: Size { width, height }, radius: 1.0 }
        }
        Shape::Round => {
            let radius = (height / 2.0).min(23.0);
            let width = (text.width + radius).max(height);
            Outline { size: Size { width, height }, radius }
        }
    }
}

/// The diagram's edges, grouped by source and target. Each bundle is one edge of the layout.
#[derive(Default)]
struct Bundles {
    /// The stacked labels for each source and target, in the order of the layout's edges.
    labels: IndexMap<(NodeId, NodeId), TextBlock, FxBuildHasher>,
    members: IdVec<EdgeId, BundleMember>,
}

/// The place of an edge of the diagram in its bundle.
#[derive(Clone, Copy)]
struct BundleMember {
    bundle: layout::EdgeId,
    /// Which of the bundle's stacked labels is that of the edge, if it has one.
    label_line: Option<usize>,
}

impl Bundles {
    fn new(diagram: &Diagram) -> Bundles {
        let mut bundles = Bundles::default();
        for edge in diagram.edges.items() {
            let entry = bundles.labels.entry((edge.source, edge.target));
            let bundle = layout::EdgeId::new(entry.index());
            let labels = entry.or_default();
            let label = &diagram.texts[edge.label];
            let label_line =
                if label.is_empty() { None } else { Some(labels.push(label, Font::LABEL)) };
            bundles.members.add(BundleMember { bundle, label_line });
        }
        bundles
    }

    fn layout_edges(&self) -> Pool<layout::Edge> {
        let mut edges = Pool::default();
        for (&(source, target), labels) in &self.labels {
            edges.add(layout::Edge { source, target, label: labels.size });
        }
        edges
    }

    fn labels_of(&self, bundle: layout::EdgeId) -> &TextBlock {
        &self.labels[bundle.index()]
    }
}
