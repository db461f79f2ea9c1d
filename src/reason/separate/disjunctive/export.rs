//! A disjunctive form as an ordinary automaton of the same size, with diamonds and boxes.

use super::{Disjunct, Disjunctive};
use crate::base::collections::{IdVec, Pool};
use crate::logic::automaton::{Alphabet, Automaton, Node, NodeId};
use crate::model::LabelId;
use crate::reason::satisfy::Setting;

impl Disjunctive {
    /// `alphabet` is that of the automaton that the form was made of. The result is not simplified.
    pub fn to_automaton(&self, alphabet: &Alphabet, setting: &Setting) -> Automaton {
        let mut alphabet = alphabet.clone();
        let labels = &setting.labels;
        let actions: IdVec<LabelId, _> =
            labels.classes().map(|class| labels.action_for(&[class], &mut alphabet)).collect();
        let name = Some(alphabet.names.add("X".into()));

        // The nodes of the states come first, and are filled in last.
        let mut nodes = Pool::filled(Node::PLACEHOLDER, self.priorities.len());
        let mut conjunctions = Vec::new();
        for (_, Disjunct { literals, covers }) in self.disjuncts.iter() {
            let mut conjuncts = Vec::new();
            for &(proposition, holds) in literals {
                conjuncts.push(nodes.add(Node::Literal(proposition, holds)));
            }
            for (class, cover) in covers.iter() {
                for required in &cover.required {
                    conjuncts.push(nodes.add(Node::Diamond(actions[class], required.cast())));
                }
                if !setting.is_on_trees() {
                    conjuncts.push(nodes.add(Node::Box(actions[class], cover.allowed.cast())));
                }
            }
            conjunctions.push(nodes.add(Node::And(conjuncts)));
        }
        for (state, disjuncts) in self.transitions.iter() {
            let cases = disjuncts.iter().map(|id| conjunctions[id.index()]).collect();
            let body = nodes.add(Node::Or(cases));
            let id: NodeId = state.cast();
            nodes[id] = Node::Fixpoint { priority: self.priorities[state], body, name };
        }
        Automaton::new(nodes, Disjunctive::INITIAL.cast(), alphabet)
    }
}
