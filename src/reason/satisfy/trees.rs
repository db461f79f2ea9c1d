//! Reads a modal property on binary trees: each modality becomes one for each direction that its
//! action matches. Linear in the property.
//!
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, Proposition 3.3.

use super::labels::LabelClasses;
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec};
use crate::base::text::{Error, Fault, Source, quote};
use crate::logic::automaton::{Action, Alphabet, Automaton, Node, NodeId, unfold};
use crate::model::LabelId;

const DIRECTIONS: [&str; 2] = ["l", "r"];

/// A node of the translation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// The translation of this node.
    Whole(NodeId),
    /// What this modality says of the successor in one direction.
    Directed(NodeId, LabelId),
}

/// The two directions, each as a class of its own.
pub(super) fn directions(
    automaton: &Automaton,
    source: &Source,
    meter: &mut Meter,
) -> Result<LabelClasses, Error> {
    LabelClasses::one_for_each(automaton, DIRECTIONS.map(String::from).into(), source, meter)
}

/// The same property of binary trees, in which each modality has the action `l` or `r`.
pub(crate) fn on_trees(
    automaton: &Automaton,
    source: &Source,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let labels = directions(automaton, source, meter)?;
    let mut alphabet = automaton.alphabet.clone();
    let mut actions = IdVec::<LabelId, Id<Action>>::default();
    for name in DIRECTIONS {
        let value = alphabet.values.parse_label(name);
        actions.add(alphabet.actions.add(value.map_or(Action::Text(name.into()), Action::Multi)));
    }

    unfold(&alphabet, Key::Whole(automaton.initial), meter, |key, keys| match key {
        Key::Whole(id) => {
            let node = &automaton.nodes[id];
            let Some(action) = node.action() else {
                return node.map(|operand| keys.node(Key::Whole(operand)));
            };
            let matched = labels.matched_by(action).iter();
            let parts = matched.map(|direction| keys.node(Key::Directed(id, direction))).collect();
            if matches!(node, Node::Box(..)) { Node::And(parts) } else { Node::Or(parts) }
        }
        Key::Directed(id, direction) => {
            let node = &automaton.nodes[id];
            let body = keys.node(Key::Whole(node.operands()[0]));
            if matches!(node, Node::Box(..)) {
                Node::Box(actions[direction], body)
            } else {
                Node::Diamond(actions[direction], body)
            }
        }
    })
}

/// A warning for each named action that is not a direction.
pub(crate) fn warnings_on_trees(alphabet: &Alphabet) -> impl Iterator<Item = Fault> {
    alphabet.actions.iter().filter_map(|(id, action)| {
        let name = match action {
            Action::Tau => "tau".to_owned(),
            Action::Multi(value) => alphabet.values.text(*value, 80),
            Action::Text(text) | Action::Exact(text) => text.to_string(),
            _ => return None,
        };
        if DIRECTIONS.contains(&name.as_str()) {
            return None;
        }
        let span = *alphabet.action_spans.get(&id)?;
        let message = format!("{} matches no label of a tree", quote(&name));
        Some(Fault::new(span, message).with_help("its actions are `l` and `r`"))
    })
}
