//! A Kripke structure with labelled edges: a model in a form that is easy to build and to copy.

use crate::base::collections::{Adjacency, Id, IdVec, Reachable};
use crate::logic::automaton::{Alphabet, Proposition};
use crate::model::{Edge, LabelId, Labels, Model, Parameter, StateId};

#[derive(Clone, Default)]
pub(crate) struct Structure {
    /// For each state, the propositions that hold there.
    pub truths: Adjacency<StateId, Id<Proposition>>,
    /// The label of an edge is a class of labels.
    pub edges: Adjacency<StateId, Edge>,
}

impl Structure {
    pub const INITIAL: StateId = StateId::new(0);

    pub fn state_count(&self) -> usize {
        self.edges.row_count()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.items().len()
    }

    pub fn push_state(
        &mut self,
        truths: impl IntoIterator<Item = Id<Proposition>>,
        edges: impl IntoIterator<Item = Edge>,
    ) {
        self.truths.push_row(truths);
        self.edges.push_row(edges);
    }

    /// The part that `root` reaches, numbered breadth first.
    pub fn reachable_from(&self, root: StateId) -> Structure {
        let mut part = Structure::default();
        let mut reached = Reachable::<StateId, StateId>::starting_at(root);
        while let Some((_, state)) = reached.next_to_expand() {
            let renumber = |&edge: &Edge| Edge { state: reached.number(edge.state), ..edge };
            let edges = self.edges[state].iter().map(renumber);
            part.push_state(self.truths[state].iter().copied(), edges);
        }
        part
    }

    /// `texts` has a label of each class. The model gets only those that occur, and a Boolean state
    /// parameter for each proposition.
    pub fn to_model(&self, texts: &[String], alphabet: &Alphabet) -> Model {
        let mut labels = Labels::default();
        let mut label_of_class = IdVec::<LabelId, Option<LabelId>>::filled(None, texts.len());
        let mut edges = self.edges.clone();
        for edge in edges.items_mut() {
            let class = edge.label;
            edge.label =
                *label_of_class[class].get_or_insert_with(|| labels.add(&texts[class.index()]));
        }

        let nowhere = std::iter::repeat_n(false, self.state_count());
        let mut parameters: Vec<_> =
            alphabet.free_names().map(|name| Parameter::boolean(name, nowhere.clone())).collect();
        for (state, proposition) in self.truths.entries() {
            parameters[proposition.index()].values[state.index()] = 1;
        }
        Model::from_parts("<witness>".to_owned(), edges, labels, parameters)
    }
}
