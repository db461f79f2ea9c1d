//! The text of each operator on nodes and on actions.

use super::Printer;
use super::pieces::{Context, Piece, list, parentheses_if, text};
use crate::base::collections::Id;
use crate::logic::automaton::{Action, Junction, Node, NodeId, Proposition};
use crate::logic::formula::Connective;

/// What stands between the brackets of a modality: an action, with a text before and after it.
pub(super) struct Path<'a> {
    before: &'static str,
    action: Piece<'a>,
    after: &'static str,
}

impl<'a> Printer<'a> {
    /// A node by its own operator, whether or not it has a name. A fixpoint is just its body.
    pub(super) fn operator(&self, id: NodeId, context: Context) -> Vec<Piece<'a>> {
        let node = &self.automaton.nodes[id];
        match *node {
            Node::Literal(proposition, holds) => self.literal(proposition, holds),
            Node::Or(ref operands) => self.junction(Junction::Or, operands, context),
            Node::And(ref operands) => match self.cover(operands) {
                Some(cover) => cover,
                None => self.junction(Junction::And, operands, context),
            },
            Node::Diamond(action, then) | Node::Box(action, then) => {
                let action = Piece::Action(action, Context::Delimited);
                let mut pieces = self.modality(node, Path { before: "", action, after: "" });
                pieces.push(Piece::Node(then, Context::Unary));
                pieces
            }
            Node::Fixpoint { body, .. } => vec![Piece::Node(body, context)],
        }
    }

    /// `cover(a){f, g}`, if the conjuncts are `<a>f`, `<a>g` and `[a](f || g)`.
    fn cover(&self, conjuncts: &[NodeId]) -> Option<Vec<Piece<'a>>> {
        if !self.has_covers {
            return None;
        }
        let nodes = &self.automaton.nodes;
        let Node::Box(action, disjunction) = nodes[*conjuncts.last()?] else { return None };
        let mut pieces = match self.automaton.alphabet.actions[action] {
            Action::Constant(true) => vec![text("cover")],
            _ => vec![text("cover("), Piece::Action(action, Context::Delimited), text(")")],
        };
        let members = nodes[disjunction].operands().iter();
        let members = members.map(|&member| Piece::Node(member, Context::Delimited));
        pieces.extend(list("{", members, ", ", "}"));
        Some(pieces)
    }

    fn literal(&self, proposition: Id<Proposition>, holds: bool) -> Vec<Piece<'a>> {
        let negation = text(if holds { "" } else { "!" });
        match &self.automaton.alphabet.propositions[proposition] {
            Proposition::Name(name) => vec![negation, text(&**name)],
            Proposition::Table(_, condition) => {
                vec![negation, text("val("), text(&**condition), text(")")]
            }
            Proposition::Comparison(comparison, left, right) => vec![
                negation,
                text("val("),
                text(self.automaton.alphabet.values.side_text(*left)),
                text(format!(" {} ", comparison.sign())),
                text(self.automaton.alphabet.values.side_text(*right)),
                text(")"),
            ],
        }
    }

    /// `a*`, or `(!a)*`.
    pub(super) fn starred_action(&self, id: Id<Action>) -> Path<'a> {
        let action = Piece::Action(id, Context::Unary);
        match self.automaton.alphabet.actions[id] {
            Action::Not(_) => Path { before: "(", action, after: ")*" },
            _ => Path { before: "", action, after: "*" },
        }
    }

    /// `path` in the brackets of `modality`, which is a box or a diamond.
    pub(super) fn modality(&self, modality: &Node, path: Path<'a>) -> Vec<Piece<'a>> {
        let (open, close) = if matches!(modality, Node::Box(..)) { ("[", "]") } else { ("<", ">") };
        let space = self.spelling("", " ");
        vec![text(open), text(path.before), path.action, text(path.after), text(close), text(space)]
    }

    pub(super) fn junction(
        &self,
        junction: Junction,
        operands: &[NodeId],
        context: Context,
    ) -> Vec<Piece<'a>> {
        let (connective, unit) = match junction {
            Junction::And => (Connective::And, "true"),
            Junction::Or => (Connective::Or, "false"),
        };
        match *operands {
            [] => vec![text(unit)],
            [only] => vec![Piece::Node(only, context)],
            _ => {
                let pieces = operands.iter().map(|&id| Piece::Node(id, Context::Infix(connective)));
                self.infix(connective, pieces, context)
            }
        }
    }

    /// Mixed connectives always get parentheses: readers and tools differ on how they group.
    fn infix(
        &self,
        connective: Connective,
        operands: impl IntoIterator<Item = Piece<'a>>,
        context: Context,
    ) -> Vec<Piece<'a>> {
        let separator = match connective {
            Connective::Implies => self.spelling(" => ", " implies "),
            Connective::Or => self.spelling(" || ", " or "),
            Connective::And => self.spelling(" && ", " and "),
        };
        let (open, close) = parentheses_if(match context {
            Context::Delimited => false,
            Context::Infix(outer) => outer != connective || connective == Connective::Implies,
            Context::Binder | Context::Unary => true,
        });
        list(open, operands, separator, close)
    }

    pub(super) fn action_pieces(&self, id: Id<Action>, context: Context) -> Vec<Piece<'a>> {
        if let Some(given) = self.action_texts.get(&id) {
            return vec![text(given.clone())];
        }
        match self.automaton.alphabet.actions[id] {
            Action::Constant(true) => vec![text("true")],
            Action::Constant(false) => vec![text("false")],
            Action::Tau => vec![text("tau")],
            Action::Multi(value) => vec![Piece::Value(value)],
            Action::Text(ref label) | Action::Exact(ref label) => {
                vec![text("\""), text(&**label), text("\"")]
            }
            Action::Pattern(ref pattern) => vec![text("'"), text(&**pattern), text("'")],
            Action::Not(operand) => {
                vec![text(self.spelling("!", "not ")), Piece::Action(operand, Context::Unary)]
            }
            Action::Binary(connective, left, right) => {
                let operands =
                    [left, right].map(|id| Piece::Action(id, Context::Infix(connective)));
                self.infix(connective, operands, context)
            }
        }
    }
}
