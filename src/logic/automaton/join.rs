//! Puts automata side by side over one alphabet. Linear.

use super::{Action, Alphabet, Automaton, Node, Proposition};
use crate::base::collections::{Id, Pool};

/// The conjunction of `sides`, whose operands are their initial nodes. Their propositions are names.
pub(crate) fn join<'a>(sides: impl IntoIterator<Item = &'a Automaton>) -> Automaton {
    let (mut nodes, mut alphabet, mut roots) = (Pool::default(), Alphabet::default(), Vec::new());
    for Automaton { nodes: own, alphabet: theirs, initial, .. } in sides {
        let names =
            Vec::from_iter(theirs.names.iter().map(|(_, name)| alphabet.names.add(name.clone())));
        let propositions: Vec<Id<Proposition>> = theirs
            .propositions
            .iter()
            .map(|(_, name)| alphabet.add_proposition(name.clone(), Default::default()))
            .collect();
        let (actions, offset) = (import_actions(theirs, &mut alphabet), nodes.len());
        let shifted = |id: Id<Node>| Id::new(offset + id.index());
        for (_, node) in own.iter() {
            nodes.add(match node.map(shifted) {
                Node::Literal(proposition, holds) => {
                    Node::Literal(propositions[proposition.index()], holds)
                }
                Node::Diamond(action, then) => Node::Diamond(actions[action.index()], then),
                Node::Box(action, then) => Node::Box(actions[action.index()], then),
                Node::Fixpoint { priority, body, name } => {
                    Node::Fixpoint { priority, body, name: name.map(|name| names[name.index()]) }
                }
                junction => junction,
            });
        }
        roots.push(shifted(*initial));
    }
    let initial = nodes.add(Node::And(roots));
    Automaton { nodes, initial, alphabet, origins: Vec::new() }
}

fn import_actions(theirs: &Alphabet, alphabet: &mut Alphabet) -> Vec<Id<Action>> {
    let mut actions: Vec<Id<Action>> = Vec::new();
    for (_, action) in theirs.actions.iter() {
        let action = match *action {
            Action::Multi(value) => {
                let text = theirs.values.text(value, usize::MAX);
                alphabet
                    .values
                    .parse_label(&text)
                    .map_or_else(|| Action::Exact(text.into()), Action::Multi)
            }
            Action::Not(operand) => Action::Not(actions[operand.index()]),
            Action::Binary(connective, left, right) => {
                Action::Binary(connective, actions[left.index()], actions[right.index()])
            }
            ref other => other.clone(),
        };
        actions.push(alphabet.actions.add(action));
    }
    actions
}
