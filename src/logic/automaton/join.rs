//! Puts automata side by side over one alphabet, in linear time.

use super::{Action, Alphabet, Automaton, Name, Node, NodeId, Proposition};
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::text::Span;
use crate::logic::formula::Connective;

/// The conjunction of `sides`: an `And` whose operands are their initial nodes, in order. Their
/// propositions must be plain names.
pub(crate) fn join<'a>(sides: impl IntoIterator<Item = &'a Automaton>) -> Automaton {
    let mut nodes = Pool::default();
    let mut alphabet = Alphabet::default();
    let mut roots = Vec::new();
    for side in sides {
        let renaming = Renaming::import(&side.alphabet, &mut alphabet);
        let offset = nodes.len();
        let shifted = |id: NodeId| NodeId::new(offset + id.index());
        for node in side.nodes.items() {
            nodes.add(renaming.apply(node.map(shifted)));
        }
        roots.push(shifted(side.initial));
    }
    let initial = nodes.add(Node::And(roots));
    Automaton::new(nodes, initial, alphabet)
}

/// For each id of one side's alphabet, the id in the joint alphabet.
struct Renaming {
    names: IdVec<Id<Name>, Id<Name>>,
    propositions: IdVec<Id<Proposition>, Id<Proposition>>,
    actions: IdVec<Id<Action>, Id<Action>>,
}

impl Renaming {
    /// Adds all of `side` to `joint`.
    fn import(side: &Alphabet, joint: &mut Alphabet) -> Renaming {
        let names = side.names.iter().map(|(_, name)| joint.names.add(name.clone())).collect();
        let mut propositions = IdVec::default();
        for (_, proposition) in side.propositions.iter() {
            propositions.add(joint.add_proposition(proposition.clone(), Span::default()));
        }
        Renaming { names, propositions, actions: import_actions(side, joint) }
    }

    fn apply(&self, node: Node) -> Node {
        match node {
            Node::Literal(proposition, holds) => {
                Node::Literal(self.propositions[proposition], holds)
            }
            Node::Diamond(action, then) => Node::Diamond(self.actions[action], then),
            Node::Box(action, then) => Node::Box(self.actions[action], then),
            Node::Fixpoint { priority, body, name } => {
                Node::Fixpoint { priority, body, name: name.map(|name| self.names[name]) }
            }
            Node::And(_) | Node::Or(_) => node,
        }
    }
}

fn import_actions(side: &Alphabet, joint: &mut Alphabet) -> IdVec<Id<Action>, Id<Action>> {
    let mut imported = IdVec::default();
    for (_, action) in side.actions.iter() {
        let action = match *action {
            // Each alphabet numbers its own values, so a value is carried over as text.
            Action::Multi(value) => {
                let text = side.values.text(value, usize::MAX);
                match joint.values.parse_label(&text) {
                    Some(value) => Action::Multi(value),
                    None => Action::Exact(text.into()),
                }
            }
            // The joint alphabet has no label of its own for `tau`, since the sides may differ in that.
            Action::Tau => match side.internal_label {
                Some(label) => {
                    let own = joint.actions.add(Action::Exact(label.into()));
                    Action::Binary(Connective::Or, own, joint.actions.add(Action::Tau))
                }
                None => Action::Tau,
            },
            Action::Not(operand) => Action::Not(imported[operand]),
            Action::Binary(connective, left, right) => {
                Action::Binary(connective, imported[left], imported[right])
            }
            ref other => other.clone(),
        };
        imported.add(joint.actions.add(action));
    }
    imported
}
