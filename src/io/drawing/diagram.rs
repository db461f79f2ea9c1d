//! What a picture shows, in no format and with no coordinates.
//!
//! Texts are raw: the writers escape them. Those that repeat are stored once, so an edge takes
//! 16 bytes.

use crate::base::collections::{Id, Interner};

pub(crate) type Text = Id<Box<str>>;

#[derive(Clone, Default)]
pub(crate) struct Diagram {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// It gets an arrow from nowhere, and the layout starts from it.
    pub initial: Option<u32>,
    /// Paragraphs below the graph.
    pub caption: Vec<String>,
    pub texts: Interner<Box<str>>,
}

#[derive(Clone)]
pub(crate) struct Node {
    pub name: String,
    /// A list in small print below the name.
    pub details: Vec<Text>,
    pub shape: Shape,
    pub role: Role,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub source: u32,
    pub target: u32,
    /// The empty text for no label.
    pub label: Text,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Round,
    Square,
    /// A dot where edges meet. It shows no text.
    Point,
}

/// How much a node or an edge stands out. Later roles are painted over earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Faded,
    Plain,
    /// Blue.
    Accent,
    /// Orange, for what opposes the accent.
    Contrast,
}

impl Node {
    pub fn new(name: impl Into<String>, shape: Shape) -> Node {
        Node { name: name.into(), details: Vec::new(), shape, role: Role::Plain }
    }
}

impl Diagram {
    pub fn text(&mut self, text: &str) -> Text {
        self.texts.add(text.into())
    }

    pub fn add_node(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// The node's details, as one text each.
    pub(super) fn details<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = &'a str> {
        node.details.iter().map(|&detail| &*self.texts[detail])
    }
}
