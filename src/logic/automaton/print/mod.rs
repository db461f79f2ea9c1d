//! Writes nodes, actions and values as text, in mCRL2's notation or in CADP's.
//!
//! Linear in the text. A stack of pieces takes the place of recursion.

mod binders;
mod names;
mod operators;
mod pieces;
mod spellings;

use binders::Binders;
pub(crate) use names::{fixpoint_names, node_names};
use pieces::{Context, Piece, text};
use rustc_hash::FxHashMap;
pub(crate) use spellings::{is_plain_action, unwritable_test};

use super::{Action, Automaton, Node, NodeId};
use crate::base::collections::Id;

/// A text with a limit on its length is also cut off after this many pieces for each byte, since
/// pieces can be empty.
const MAX_PIECES_PER_BYTE: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    Mcrl2,
    Mcl,
}

/// How a formula is broken into lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    OneLine,
    /// A binder that is the operand of an operator starts a new, indented line.
    Indented,
}

/// Texts for some actions, to be written in place of mCRL2's.
pub(crate) type ActionTexts = FxHashMap<Id<Action>, String>;

pub(crate) struct Printer<'a> {
    pub automaton: &'a Automaton,
    notation: Notation,
    /// A node with a name is written as that, except where it is defined.
    pub names: Vec<Option<String>>,
    pub action_texts: ActionTexts,
    /// Whether each box is that of a cover, `<a>f && <a>g && [a](f || g)`, and ends its conjunction.
    pub has_covers: bool,
    /// Present while a formula is written. Equations have no binders within them.
    binders: Option<Binders>,
}

impl<'a> Printer<'a> {
    pub fn new(automaton: &'a Automaton, notation: Notation, names: Vec<Option<String>>) -> Self {
        let action_texts = ActionTexts::default();
        Self { automaton, notation, names, action_texts, has_covers: false, binders: None }
    }

    /// A printer for people: fixpoints go by their binders' names, even if those repeat.
    pub fn informal(automaton: &'a Automaton) -> Self {
        let names = automaton.nodes.iter().map(|(id, node)| match *node {
            Node::Fixpoint { name: Some(name), .. } => {
                Some(automaton.alphabet.names[name].to_string())
            }
            Node::Fixpoint { name: None, .. } => Some(format!("Star{}", id.index())),
            _ => None,
        });
        Self::new(automaton, Notation::Mcrl2, names.collect())
    }

    /// The name of a node, or the empty text if it has none.
    pub fn name(&self, id: NodeId) -> &str {
        self.names[id.index()].as_deref().unwrap_or_default()
    }

    /// Writes `mu X = ...`, cut off after about `max_length` bytes.
    pub fn equation(&mut self, id: NodeId, priority: u32, max_length: usize, out: &mut String) {
        out.extend([sign(priority), " ", self.name(id), " = "]);
        let right_side = self.operator(id, Context::Delimited);
        self.write(right_side, max_length, out);
    }

    /// The start of a node's text, of about `max_length` bytes at most; for a fixpoint, its equation.
    pub fn describe(&mut self, id: NodeId, max_length: usize) -> String {
        let mut out = String::new();
        match self.automaton.nodes[id].priority() {
            Some(priority) => self.equation(id, priority, max_length, &mut out),
            None => self.write(vec![Piece::Node(id, Context::Delimited)], max_length, &mut out),
        }
        out
    }

    /// Writes an automaton in which each fixpoint is used only from its own body.
    pub fn formula(&mut self, layout: Layout, out: &mut String) {
        self.binders = Some(Binders::new(self.automaton, layout));
        self.write(vec![Piece::Node(self.automaton.initial, Context::Delimited)], usize::MAX, out);
        self.binders = None;
    }

    /// An action in this notation.
    pub fn action(&mut self, id: Id<Action>) -> String {
        let mut out = String::new();
        self.write(vec![Piece::Action(id, Context::Delimited)], usize::MAX, &mut out);
        out
    }

    /// Appends the pieces to `out`, and ends with `...` after about `max_length` bytes.
    fn write(&mut self, pieces: Vec<Piece<'a>>, max_length: usize, out: &mut String) {
        let end = out.len().saturating_add(max_length);
        let mut stack = pieces;
        stack.reverse();
        let mut piece_count = 0;
        while let Some(piece) = stack.pop() {
            piece_count += 1;
            if out.len() >= end || piece_count / MAX_PIECES_PER_BYTE > max_length {
                out.push_str("...");
                return;
            }
            let parts = match piece {
                Piece::Node(id, context) => self.node_pieces(id, context),
                Piece::Action(id, context) => self.action_pieces(id, context),
                Piece::Value(id) => vec![text(self.automaton.alphabet.values.text(id, max_length))],
                Piece::Text(text) => {
                    if text.starts_with('\n') {
                        // No line ends in a space.
                        out.truncate(out.trim_end_matches(' ').len());
                    }
                    out.extend(text.chars().take(max_length));
                    continue;
                }
                Piece::EndOfScope(id) => {
                    if let Some(binders) = &mut self.binders {
                        binders.close(id);
                    }
                    continue;
                }
            };
            stack.extend(parts.into_iter().rev());
        }
    }

    /// A node by its binder if it needs one here, or else by its name, or else by its operator.
    fn node_pieces(&mut self, id: NodeId, context: Context) -> Vec<Piece<'a>> {
        if self.names[id.index()].is_none() {
            return self.operator(id, context);
        }
        match self.binder_pieces(id, context) {
            Some(pieces) => pieces,
            None => vec![text(self.name(id).to_owned())],
        }
    }

    /// The one of two spellings that this notation uses.
    fn spelling(&self, mcrl2: &'static str, mcl: &'static str) -> &'static str {
        match self.notation {
            Notation::Mcrl2 => mcrl2,
            Notation::Mcl => mcl,
        }
    }
}

fn sign(priority: u32) -> &'static str {
    if priority.is_multiple_of(2) { "nu" } else { "mu" }
}
