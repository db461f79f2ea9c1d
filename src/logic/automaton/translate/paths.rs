//! The nodes of modalities with regular formulas.

use super::{Mode, Role, Task, Translator};
use crate::base::collections::Id;
use crate::logic::automaton::{Action, Junction, Node, NodeId};
use crate::logic::formula::{Modality, Regular};

impl Translator<'_> {
    /// The content of node `id`, which is to mean `<regular>then` or `[regular]then`.
    pub(super) fn define_path(
        &mut self,
        id: NodeId,
        modality: Modality,
        mut regular: Id<Regular>,
        mut then: NodeId,
    ) -> Node {
        // `<R . S>f` is `<R><S>f`.
        while let Regular::Sequence(first, second) = self.tree.regulars[regular] {
            then = self.reserve(Task::Path(modality, second, then));
            regular = first;
        }
        let (junction, priority) = match modality {
            Modality::Box => (Junction::And, 0),
            Modality::Diamond => (Junction::Or, 1),
        };
        match self.tree.regulars[regular] {
            Regular::Empty => Node::Or(vec![then]),
            // `<R + S>f` is `<R>f || <S>f`.
            Regular::Choice(left, right) => {
                let left = self.reserve(Task::Path(modality, left, then));
                let right = self.reserve(Task::Path(modality, right, then));
                junction.node(vec![left, right])
            }
            // `<R*>f` is `mu X. f || <R>X`.
            Regular::Star(repeated) => {
                let again = self.reserve(Task::Path(modality, repeated, id));
                let body = self.nodes.add(junction.node(vec![then, again]));
                Node::Fixpoint { priority, body, name: None }
            }
            // `<R+>f` is `mu X. <R>(f || X)`.
            Regular::Plus(repeated) => {
                let stop_or_again = self.nodes.add(junction.node(vec![then, id]));
                let body = self.reserve(Task::Path(modality, repeated, stop_or_again));
                Node::Fixpoint { priority, body, name: None }
            }
            _ => self.single_step(id, modality, regular, then),
        }
    }

    fn single_step(
        &mut self,
        id: NodeId,
        modality: Modality,
        action_formula: Id<Regular>,
        then: NodeId,
    ) -> Node {
        let action = match &self.mode {
            Mode::Plain(actions) => actions[action_formula],
            Mode::Parameterised => {
                self.roles.insert(id, Role::Step(action_formula));
                self.alphabet.actions.add(Action::Constant(true))
            }
        };
        self.action = Some(action_formula);
        match modality {
            Modality::Box => Node::Box(action, then),
            Modality::Diamond => Node::Diamond(action, then),
        }
    }
}
