//! A directed graph as a DOT file gives it, with those attributes that can matter to a model.

use std::borrow::Cow;

use super::word::Word;
use crate::base::collections::{Id, IdVec, Interner};
use crate::base::text::{Fault, Span, quote};
use crate::model::StateId;

/// Nodes are numbered in the order of their first mentions.
pub(super) type NodeId = Id<Node>;
pub(super) type WordId = Id<Text>;
/// What a [`WordId`] numbers.
pub(super) enum Text {}

#[derive(Default)]
pub(super) struct Graph<'t> {
    /// The keyword `digraph`, where faults of the whole graph are shown.
    pub span: Span,
    /// munu's drawings say here what they show.
    pub class: Option<WordId>,
    /// A drawing of a model declares its parameters.
    pub parameters: Option<WordId>,
    pub names: Interner<Cow<'t, str>>,
    pub nodes: IdVec<NodeId, Node>,
    pub edges: Vec<Edge>,
    words: Interner<Word<'t>>,
    /// The first place of each word.
    word_spans: IdVec<WordId, Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// A point, or text without an outline.
    Bare,
    DoubleCircle,
    Record,
    Other,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// Its first mention.
    pub span: Span,
    pub attributes: Attributes,
    /// It is set when the states are numbered, unless the node only marks the initial state.
    pub state: StateId,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub source: NodeId,
    pub target: NodeId,
    pub label: Option<WordId>,
    pub is_invisible: bool,
}

/// The attributes of a node or an edge. Each is `None` until it is set.
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes {
    label: Option<WordId>,
    external_label: Option<WordId>,
    /// In munu's drawings: the label itself, where the picture shows escapes for its control characters.
    text: Option<WordId>,
    /// In munu's drawings: the index of each parameter's value.
    pub values: Option<WordId>,
    pub shape: Option<Shape>,
    has_two_outlines: Option<bool>,
    is_invisible: Option<bool>,
}

impl Attributes {
    /// Takes over those that are set in `changes`.
    pub fn update(&mut self, changes: &Attributes) {
        *self = Attributes {
            label: changes.label.or(self.label),
            external_label: changes.external_label.or(self.external_label),
            text: changes.text.or(self.text),
            values: changes.values.or(self.values),
            shape: changes.shape.or(self.shape),
            has_two_outlines: changes.has_two_outlines.or(self.has_two_outlines),
            is_invisible: changes.is_invisible.or(self.is_invisible),
        };
    }

    pub fn has_two_outlines(&self) -> bool {
        self.has_two_outlines == Some(true)
    }

    pub fn is_invisible(&self) -> bool {
        self.is_invisible == Some(true)
    }

    pub fn label(&self) -> Option<WordId> {
        self.text.or(self.label).or(self.external_label)
    }
}

/// `key = value`
pub(super) struct Setting<'t> {
    pub key: Cow<'t, str>,
    pub value: Word<'t>,
    /// That of the value.
    pub span: Span,
}

impl<'t> Graph<'t> {
    pub fn word(&self, id: WordId) -> &Word<'t> {
        &self.words[id.cast()]
    }

    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    pub fn span_of(&self, word: WordId) -> Span {
        self.word_spans[word]
    }

    /// The lines that a label shows.
    pub fn lines(&self, label: WordId) -> Result<Vec<String>, Fault> {
        self.word(label).lines().ok_or_else(|| {
            Fault::new(self.span_of(label), "munu cannot tell what the markup of this label means")
                .with_help("it reads `<input | input<br/>output>`, and labels of plain text")
        })
    }

    pub fn name(&self, node: NodeId) -> &str {
        &self.names[node.cast()]
    }

    /// The node of this name. A new one gets the `defaults`.
    pub fn mention(&mut self, name: Cow<'t, str>, span: Span, defaults: Attributes) -> NodeId {
        let node: NodeId = self.names.add(name).cast();
        if node.index() == self.nodes.len() {
            self.nodes.add(Node { span, attributes: defaults, state: StateId::default() });
        }
        node
    }

    fn add_word(&mut self, setting: &Setting<'t>) -> Option<WordId> {
        let word: WordId = self.words.add(setting.value.clone()).cast();
        if word.index() == self.word_spans.len() {
            self.word_spans.add(setting.span);
        }
        Some(word)
    }

    pub fn set_own(&mut self, setting: &Setting<'t>) {
        match &*setting.key {
            "class" => self.class = self.add_word(setting),
            "parameters" => self.parameters = self.add_word(setting),
            _ => {}
        }
    }

    /// The attributes that `settings` set.
    pub fn changes(&mut self, settings: &[Setting<'t>]) -> Result<Attributes, Fault> {
        let mut attributes = Attributes::default();
        for setting in settings {
            let value = &*setting.value.text;
            match &*setting.key {
                "label" => attributes.label = self.add_word(setting),
                "xlabel" => attributes.external_label = self.add_word(setting),
                "text" => attributes.text = self.add_word(setting),
                "values" => attributes.values = self.add_word(setting),
                "shape" => attributes.shape = Some(shape(value)),
                "peripheries" => attributes.has_two_outlines = Some(value == "2"),
                "style" => attributes.is_invisible = Some(value.contains("invis")),
                "modality" => {
                    let cause = "modal transition systems are not supported";
                    let help = "munu has one kind of transition, and not `may` and `must`";
                    return Err(Fault::new(setting.span, cause).with_help(help));
                }
                "dir" if value != "forward" => {
                    let cause =
                        format!("with `dir` as {}, an edge has no clear direction", quote(value));
                    return Err(Fault::new(setting.span, cause)
                        .with_help("write an edge for each transition"));
                }
                _ => {}
            }
        }
        Ok(attributes)
    }
}

fn shape(name: &str) -> Shape {
    match &*name.to_ascii_lowercase() {
        "none" | "plain" | "plaintext" | "point" => Shape::Bare,
        "doublecircle" => Shape::DoubleCircle,
        "record" | "mrecord" => Shape::Record,
        _ => Shape::Other,
    }
}
