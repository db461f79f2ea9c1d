//! What a picture shows, in no format and with no coordinates.
//!
//! Texts are raw, and the writers escape them. A text that repeats is stored once, so an edge takes
//! 16 bytes.

use crate::base::collections::{Id, Interner, Pool};
use crate::model::Parameter;

pub(crate) type NodeId = Id<Node>;
pub(crate) type EdgeId = Id<Edge>;
pub(crate) type TextId = Id<Box<str>>;

#[derive(Clone, Default)]
pub(crate) struct Diagram {
    pub subject: Subject,
    pub nodes: Pool<Node>,
    pub edges: Pool<Edge>,
    /// This node gets an arrow from nowhere, and the layout starts from it.
    pub initial: Option<NodeId>,
    /// Paragraphs below the graph.
    pub caption: Vec<String>,
    pub texts: Interner<Box<str>>,
}

/// What is drawn. A DOT file says so, since one of a model can be read back.
#[derive(Clone, Default)]
pub(crate) enum Subject {
    /// Node after node is a state, with its values of these parameters.
    Model(Vec<Parameter>),
    Game,
    #[default]
    Property,
}

#[derive(Clone)]
pub(crate) struct Node {
    pub name: String,
    /// A list in small print below the name.
    pub details: Vec<TextId>,
    pub shape: Shape,
    pub style: Style,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub source: NodeId,
    pub target: NodeId,
    /// The empty text for no label.
    pub label: TextId,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Round,
    Square,
    /// A dot where edges meet. It shows no text.
    Point,
}

/// How much a node or an edge stands out. Later styles are painted over earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Style {
    Faded,
    Plain,
    /// Blue.
    Accent,
    /// Orange, for what opposes the accent.
    Contrast,
}

impl Subject {
    pub fn parameters(&self) -> &[Parameter] {
        match self {
            Subject::Model(parameters) => parameters,
            Subject::Game | Subject::Property => &[],
        }
    }
}

impl Node {
    /// A plain node without details.
    pub fn new(name: impl Into<String>, shape: Shape) -> Node {
        Node { name: name.into(), details: Vec::new(), shape, style: Style::Plain }
    }
}

impl Diagram {
    pub fn add_text(&mut self, text: &str) -> TextId {
        self.texts.add(text.into())
    }

    /// The texts of a node's details.
    pub(super) fn details<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = &'a str> {
        node.details.iter().map(|&detail| &*self.texts[detail])
    }
}
