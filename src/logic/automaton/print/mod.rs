//! Writes nodes, actions and values as text, in mCRL2's notation or in CADP's.
//!
//! Linear in the text. A stack of pieces takes the place of recursion.

mod names;

use std::borrow::Cow;

pub(crate) use names::node_names;
use rustc_hash::FxHashMap;

use super::{Action, Automaton, Node, Proposition};
use crate::base::collections::Id;
use crate::data::Value;
use crate::logic::formula::Connective;

/// Deeper binders are indented no further.
const MAX_INDENTS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    Mcrl2,
    Mcl,
}

pub(crate) struct Printer<'a> {
    pub automaton: &'a Automaton,
    pub notation: Notation,
    /// A node with a name is written as that, except where it is defined.
    pub names: Vec<Option<String>>,
    /// Texts for actions, in place of mCRL2's.
    pub spellings: FxHashMap<Id<Action>, String>,
    /// Whether each box is that of a cover, `<a>f && <a>g && [a](f || g)`, and ends its conjunction.
    pub has_covers: bool,
    /// For a formula: whether each fixpoint is being written. Where it is not, it gets its binder.
    binders: Option<Vec<bool>>,
    /// For a formula: the fixpoints that are written as a star, each with its repeated step.
    stars: FxHashMap<Id<Node>, Id<Node>>,
    /// If binders start new lines: those that are open.
    indents: Option<usize>,
}

/// What stands around a piece, and so whether it needs parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Around {
    Nothing,
    Binder,
    Infix(Connective),
    Prefix,
}

enum Piece<'a> {
    Text(Cow<'a, str>),
    Node(Id<Node>, Around),
    Action(Id<Action>, Around),
    Value(Id<Value>),
    Unbind(Id<Node>),
}

fn text(text: &str) -> Piece<'_> {
    Piece::Text(text.into())
}

fn joined<'a>(
    open: &'a str,
    items: impl Iterator<Item = Piece<'a>>,
    separator: &'a str,
    close: &'a str,
) -> Vec<Piece<'a>> {
    let separated = items.flat_map(|item| [text(separator), item]).skip(1);
    [text(open)].into_iter().chain(separated).chain([text(close)]).collect()
}

fn sign(priority: u32) -> &'static str {
    if priority.is_multiple_of(2) { "nu" } else { "mu" }
}

impl<'a> Printer<'a> {
    pub fn new(automaton: &'a Automaton, notation: Notation, names: Vec<Option<String>>) -> Self {
        let (spellings, stars) = Default::default();
        Self {
            automaton,
            notation,
            names,
            spellings,
            has_covers: false,
            binders: None,
            stars,
            indents: None,
        }
    }

    /// A printer for people: fixpoints go by their binders' names, even if those repeat.
    pub fn informal(automaton: &'a Automaton) -> Self {
        let names = automaton.nodes.iter().map(|(id, node)| {
            let own = node.name().map(|name| automaton.alphabet.names[name].to_string());
            node.priority().map(|_| own.unwrap_or_else(|| format!("Star{}", id.index())))
        });
        Self::new(automaton, Notation::Mcrl2, names.collect())
    }

    /// Writes `mu X = ...`, cut off after about `length` bytes.
    pub fn equation(&mut self, id: Id<Node>, priority: u32, length: usize, out: &mut String) {
        let name = self.names[id.index()].as_deref().unwrap_or_default();
        out.extend([sign(priority), " ", name, " = "]);
        match self.automaton.nodes[id] {
            Node::Fixpoint { body, .. } => {
                self.write(vec![Piece::Node(body, Around::Nothing)], length, out)
            }
            _ => self.write(self.operator(id, Around::Nothing), length, out),
        }
    }

    /// The start of a node's text, of about `length` bytes at most; for a fixpoint, its equation.
    pub fn describe(&mut self, id: Id<Node>, length: usize) -> String {
        let mut out = String::new();
        match self.automaton.nodes[id].priority() {
            Some(priority) => self.equation(id, priority, length, &mut out),
            None => self.write(vec![Piece::Node(id, Around::Nothing)], length, &mut out),
        }
        out
    }

    /// Writes an automaton in which each fixpoint is used only from its own body.
    pub fn formula(&mut self, breaks_lines: bool, out: &mut String) {
        let nodes = &self.automaton.nodes;
        let mut returns = vec![0u32; nodes.len()];
        // Such an automaton is numbered from the outside in, but for the closed parts that it shares.
        for (id, node) in nodes.iter() {
            let back = node.operands().iter().filter(|operand| operand.index() <= id.index());
            back.for_each(|operand| returns[operand.index()] += 1);
        }
        let stars = nodes.iter().filter_map(|(id, node)| {
            let &Node::Fixpoint { priority, body, name: None } = node else { return None };
            let repeats = |step: &&Id<Node>| match (&nodes[body], &nodes[**step]) {
                (Node::And(_), &Node::Box(_, then)) => then == id && priority % 2 == 0,
                (Node::Or(_), &Node::Diamond(_, then)) => then == id && priority % 2 == 1,
                _ => false,
            };
            Some((
                id,
                *nodes[body]
                    .operands()
                    .iter()
                    .find(repeats)
                    .filter(|_| returns[id.index()] == 1)?,
            ))
        });
        self.stars = stars.collect();
        (self.binders, self.indents) = (Some(vec![false; nodes.len()]), breaks_lines.then_some(0));
        self.write(vec![Piece::Node(self.automaton.initial, Around::Nothing)], usize::MAX, out);
    }

    /// An action in this notation.
    pub fn action(&mut self, id: Id<Action>) -> String {
        let mut out = String::new();
        self.write(vec![Piece::Action(id, Around::Nothing)], usize::MAX, &mut out);
        out
    }

    fn write(&mut self, mut stack: Vec<Piece<'a>>, length: usize, out: &mut String) {
        stack.reverse();
        let (end, mut pieces) = (out.len().saturating_add(length), 0);
        while let Some(piece) = stack.pop() {
            pieces += 1;
            if out.len() >= end || pieces / 8 > length {
                return out.push_str("...");
            }
            let parts = match piece {
                Piece::Text(text) => {
                    if text.starts_with('\n') {
                        out.truncate(out.trim_end_matches(' ').len());
                    }
                    out.extend(text.chars().take(length));
                    continue;
                }
                Piece::Node(id, around) => self.node_pieces(id, around),
                Piece::Action(id, around) => self.action_pieces(id, around),
                Piece::Value(id) => {
                    vec![Piece::Text(self.automaton.alphabet.values.text(id, length).into())]
                }
                Piece::Unbind(id) => {
                    self.binders.iter_mut().for_each(|open| open[id.index()] = false);
                    self.indents.iter_mut().for_each(|indents| *indents -= 1);
                    continue;
                }
            };
            stack.extend(parts.into_iter().rev());
        }
    }

    fn either(&self, mcrl2: &'static str, mcl: &'static str) -> &'static str {
        if self.notation == Notation::Mcrl2 { mcrl2 } else { mcl }
    }

    fn node_pieces(&mut self, id: Id<Node>, around: Around) -> Vec<Piece<'a>> {
        let nodes = &self.automaton.nodes;
        let Some(name) = self.names[id.index()].clone() else { return self.operator(id, around) };
        let unbound =
            self.binders.as_mut().map(|open| &mut open[id.index()]).filter(|open| !**open);
        let (Some(is_open), &Node::Fixpoint { priority, body, .. }) = (unbound, &nodes[id]) else {
            return vec![Piece::Text(name.into())];
        };
        if let Some(&step) = self.stars.get(&id) {
            let rest =
                Vec::from_iter(nodes[body].operands().iter().copied().filter(|&o| o != step));
            let mut pieces = self.modality(&nodes[step], true);
            pieces.extend(self.junction(&nodes[body], &rest, Around::Prefix));
            return pieces;
        }
        *is_open = true;
        let line = self.indents.filter(|_| !matches!(around, Around::Nothing | Around::Binder));
        let line = line.map_or(String::new(), |indents| {
            "\n".to_owned() + &"  ".repeat(MAX_INDENTS.min(indents + 1))
        });
        self.indents.iter_mut().for_each(|indents| *indents += 1);
        let is_bare = around == Around::Nothing
            || around == Around::Binder && self.notation == Notation::Mcrl2;
        let [open, close] = if is_bare { ["", ""] } else { ["(", ")"] };
        let binder = format!("{line}{open}{} {name}{} ", sign(priority), self.either(".", " ."));
        vec![
            Piece::Text(binder.into()),
            Piece::Node(body, Around::Binder),
            text(close),
            Piece::Unbind(id),
        ]
    }

    /// A node by its own operator, whether or not it has a name.
    fn operator(&self, id: Id<Node>, around: Around) -> Vec<Piece<'a>> {
        let node = &self.automaton.nodes[id];
        if let Some(cover) = self.cover(node) {
            return cover;
        }
        match *node {
            Node::Literal(proposition, holds) => self.literal(proposition, holds),
            Node::Or(ref operands) | Node::And(ref operands) => {
                self.junction(node, operands, around)
            }
            Node::Diamond(_, then) | Node::Box(_, then) => {
                let mut pieces = self.modality(node, false);
                pieces.push(Piece::Node(then, Around::Prefix));
                pieces
            }
            Node::Fixpoint { body, .. } => vec![Piece::Node(body, around)],
        }
    }

    fn cover(&self, node: &Node) -> Option<Vec<Piece<'a>>> {
        let Automaton { nodes, alphabet, .. } = self.automaton;
        let last =
            node.operands().last().filter(|_| self.has_covers && matches!(node, Node::And(_)))?;
        let Node::Box(action, any) = nodes[*last] else { return None };
        let head = match alphabet.actions[action] {
            Action::Constant(true) => vec![text("cover")],
            _ => vec![text("cover("), Piece::Action(action, Around::Nothing), text(")")],
        };
        let items = nodes[any].operands().iter().map(|&item| Piece::Node(item, Around::Nothing));
        Some(head.into_iter().chain(joined("{", items, ", ", "}")).collect())
    }

    fn literal(&self, proposition: Id<Proposition>, holds: bool) -> Vec<Piece<'a>> {
        let sign = text(if holds { "" } else { "!" });
        match self.automaton.alphabet.propositions[proposition] {
            Proposition::Name(ref name) => vec![sign, text(name)],
            Proposition::Table(_, ref condition) => {
                vec![sign, text("val("), text(condition), text(")")]
            }
            Proposition::Comparison(comparison, left, right) => {
                let operator = Piece::Text(format!(" {} ", comparison.sign()).into());
                vec![
                    sign,
                    text("val("),
                    Piece::Value(left),
                    operator,
                    Piece::Value(right),
                    text(")"),
                ]
            }
        }
    }

    fn modality(&self, node: &Node, is_repeated: bool) -> Vec<Piece<'a>> {
        let is_box = matches!(node, Node::Box(..));
        let around = if is_repeated { Around::Prefix } else { Around::Nothing };
        let is_negated = |id| matches!(self.automaton.alphabet.actions[id], Action::Not(_));
        let [open, close] = match is_repeated {
            true if node.action().is_some_and(is_negated) => ["(", ")*"],
            true => ["", "*"],
            false => ["", ""],
        };
        let mut pieces = vec![text(if is_box { "[" } else { "<" }), text(open)];
        pieces.extend(node.action().map(|action| Piece::Action(action, around)));
        pieces.extend([close, if is_box { "]" } else { ">" }, self.either("", " ")].map(text));
        pieces
    }

    fn junction(&self, node: &Node, operands: &[Id<Node>], around: Around) -> Vec<Piece<'a>> {
        let connective =
            if matches!(node, Node::And(_)) { Connective::And } else { Connective::Or };
        match operands {
            [] => vec![text(if connective == Connective::And { "true" } else { "false" })],
            [only] => vec![Piece::Node(*only, around)],
            _ => {
                let pieces = operands.iter().map(|&id| Piece::Node(id, Around::Infix(connective)));
                self.infix(connective, pieces, around)
            }
        }
    }

    /// Mixed connectives always get parentheses: readers and tools differ on how they group.
    fn infix(
        &self,
        connective: Connective,
        operands: impl Iterator<Item = Piece<'a>>,
        around: Around,
    ) -> Vec<Piece<'a>> {
        let sign = match connective {
            Connective::Implies => self.either(" => ", " implies "),
            Connective::Or => self.either(" || ", " or "),
            Connective::And => self.either(" && ", " and "),
        };
        let continues = around == Around::Infix(connective) && connective != Connective::Implies;
        let [open, close] =
            if around == Around::Nothing || continues { ["", ""] } else { ["(", ")"] };
        joined(open, operands, sign, close)
    }

    fn action_pieces(&self, id: Id<Action>, around: Around) -> Vec<Piece<'a>> {
        if let Some(spelling) = self.spellings.get(&id) {
            return vec![Piece::Text(spelling.clone().into())];
        }
        match self.automaton.alphabet.actions[id] {
            Action::Constant(holds) => vec![text(if holds { "true" } else { "false" })],
            Action::Tau => vec![text("tau")],
            Action::Multi(value) => vec![Piece::Value(value)],
            Action::Text(ref label) | Action::Exact(ref label) => {
                vec![text("\""), text(label), text("\"")]
            }
            Action::Pattern(ref pattern) => vec![text("'"), text(pattern), text("'")],
            Action::Not(operand) => {
                vec![text(self.either("!", "not ")), Piece::Action(operand, Around::Prefix)]
            }
            Action::Binary(connective, left, right) => {
                let operands = [left, right].map(|id| Piece::Action(id, Around::Infix(connective)));
                self.infix(connective, operands.into_iter(), around)
            }
        }
    }
}
