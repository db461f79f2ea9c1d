//! Writes nodes, actions and values as text that munu's parser reads back, with few parentheses.
//!
//! A stack of pieces takes the place of recursion. A fixpoint is written as its name.

use std::borrow::Cow;

use super::{Action, Automaton, Node, Proposition};
use crate::data::Value;
use crate::formula::Connective;
use crate::graph::Id;
use crate::syntax::Level;

const IMPLIES: Level = 0;
const OR: Level = 1;
const AND: Level = 2;
const PREFIX: Level = 3;

/// Something to write. A level is the loosest operator that can stand there without parentheses.
enum Piece<'a> {
    Text(Cow<'a, str>),
    Node(Id<Node>, Level),
    Action(Id<Action>, Level),
    Value(Id<Value>),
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

fn infix<'a>(
    operands: impl Iterator<Item = Piece<'a>>,
    sign: &'a str,
    own: Level,
    level: Level,
) -> Vec<Piece<'a>> {
    if own < level { joined("(", operands, sign, ")") } else { joined("", operands, sign, "") }
}

impl Automaton {
    /// The name of a fixpoint: its binder's, or for a star one made from its id.
    fn variable(&self, id: Id<Node>) -> Cow<'_, str> {
        match &self.nodes[id] {
            Node::Fixpoint { name: Some(name), .. } => Cow::Borrowed(name),
            _ => format!("Star{}", id.index()).into(),
        }
    }

    /// The start of a node's text, of about `length` bytes at most; for a fixpoint, its equation.
    pub fn describe(&self, id: Id<Node>, length: usize) -> String {
        let mut stack = match self.nodes[id] {
            Node::Fixpoint { priority, body, .. } => {
                let sign = if priority % 2 == 0 { "nu" } else { "mu" };
                vec![
                    Piece::Node(body, IMPLIES),
                    Piece::Text(format!("{sign} {}. ", self.variable(id)).into()),
                ]
            }
            _ => vec![Piece::Node(id, IMPLIES)],
        };
        let (mut written, mut pieces) = (String::new(), 0);
        while let Some(piece) = stack.pop() {
            pieces += 1;
            if written.len() >= length || pieces > 8 * length {
                return written + "...";
            }
            match piece {
                Piece::Text(text) => written.extend(text.chars().take(length)),
                Piece::Node(id, level) => {
                    stack.extend(self.node_pieces(id, level).into_iter().rev())
                }
                Piece::Action(id, level) => {
                    stack.extend(self.action_pieces(id, level).into_iter().rev())
                }
                Piece::Value(id) => stack.extend(self.value_pieces(id).into_iter().rev()),
            }
        }
        written
    }

    fn node_pieces(&self, id: Id<Node>, level: Level) -> Vec<Piece<'_>> {
        let junction = |operands: &[Id<Node>], unit, sign, own| match operands {
            [] => vec![text(unit)],
            [only] => vec![Piece::Node(*only, level)],
            _ => infix(operands.iter().map(|&operand| Piece::Node(operand, own)), sign, own, level),
        };
        let modal = |open, action, close, then| {
            vec![text(open), Piece::Action(action, IMPLIES), text(close), Piece::Node(then, PREFIX)]
        };
        match self.nodes[id] {
            Node::Literal(proposition, holds) => {
                let sign = text(if holds { "" } else { "!" });
                match self.alphabet.propositions[proposition] {
                    Proposition::Name(ref name) => vec![sign, text(name)],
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
            Node::Or(ref operands) => junction(operands, "false", " || ", OR),
            Node::And(ref operands) => junction(operands, "true", " && ", AND),
            Node::Diamond(action, then) => modal("<", action, ">", then),
            Node::Box(action, then) => modal("[", action, "]", then),
            Node::Fixpoint { .. } => vec![Piece::Text(self.variable(id))],
        }
    }

    fn action_pieces(&self, id: Id<Action>, level: Level) -> Vec<Piece<'_>> {
        match self.alphabet.actions[id] {
            Action::Constant(holds) => vec![text(if holds { "true" } else { "false" })],
            Action::Tau => vec![text("tau")],
            Action::Multi(value) => vec![Piece::Value(value)],
            Action::Text(ref label) => vec![text("\""), text(label), text("\"")],
            Action::Pattern(ref pattern) => vec![text("'"), text(pattern), text("'")],
            Action::Not(operand) => vec![text("!"), Piece::Action(operand, PREFIX)],
            Action::Binary(connective, left, right) => {
                let (sign, own, of_left) = match connective {
                    Connective::Implies => (" => ", IMPLIES, OR),
                    Connective::Or => (" || ", OR, OR),
                    Connective::And => (" && ", AND, AND),
                };
                infix(
                    [Piece::Action(left, of_left), Piece::Action(right, own)].into_iter(),
                    sign,
                    own,
                    level,
                )
            }
        }
    }

    fn value_pieces(&self, id: Id<Value>) -> Vec<Piece<'_>> {
        let list = |open, items: &[Id<Value>], separator, close| {
            joined(open, items.iter().map(|&item| Piece::Value(item)), separator, close)
        };
        match &self.alphabet.values[id] {
            Value::Boolean(holds) => vec![text(if *holds { "true" } else { "false" })],
            Value::Integer { negative, digits } => {
                vec![text(if *negative { "-" } else { "" }), text(digits)]
            }
            Value::Fraction(numerator, denominator) => {
                vec![Piece::Text(format!("{numerator} / {denominator}").into())]
            }
            Value::Term(name, arguments) if arguments.is_empty() => vec![text(name)],
            Value::Term(name, arguments) => {
                [text(name)].into_iter().chain(list("(", arguments, ", ", ")")).collect()
            }
            Value::List(items) => list("[", items, ", ", "]"),
            Value::Set(items) => list("{", items, ", ", "}"),
            Value::MultiAction(actions) => list("", actions, "|", ""),
            Value::Bag(entries) if entries.is_empty() => vec![text("{:}")],
            Value::Bag(entries) => {
                let entries = entries.iter().flat_map(|&(item, count)| {
                    [text(", "), Piece::Value(item), Piece::Text(format!(": {count}").into())]
                });
                [text("{")].into_iter().chain(entries.skip(1)).chain([text("}")]).collect()
            }
        }
    }
}
