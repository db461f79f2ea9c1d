//! A model in the making, which is easy to edit.

use crate::base::collections::{Adjacency, Interner};
use crate::logic::automaton::Alphabet;
use crate::model::{Edge, Labels, Model, Parameter, StateId};

/// State 0 is the initial one.
#[derive(Clone, Default)]
pub(crate) struct Structure {
    /// For each state, the propositions that hold.
    pub truths: Adjacency,
    /// A label is the number of a class.
    pub edges: Adjacency<StateId, Edge>,
}

impl Structure {
    pub fn state_count(&self) -> u32 {
        self.edges.row_count() as u32
    }

    /// What `root` reaches, nearest first.
    pub fn part(&self, root: StateId) -> Structure {
        let (mut part, mut reached) = (Structure::default(), Interner::default());
        reached.add(root);
        while let Some(&state) = reached.get(part.edges.row_count()) {
            part.truths.push_row(self.truths[state.to_u32()].iter().copied());
            part.edges.push_row(
                self.edges[state]
                    .iter()
                    .map(|&edge| Edge { state: reached.add(edge.state).cast(), ..edge }),
            );
        }
        part
    }

    pub fn to_model(&self, texts: &[String], alphabet: &Alphabet) -> Model {
        let (mut labels, mut edges, count) =
            (Labels::default(), self.edges.clone(), self.edges.row_count());
        let mut numbers = vec![None; texts.len()];
        for Edge { label, .. } in edges.items_mut() {
            *label =
                *numbers[label.index()].get_or_insert_with(|| labels.add(&texts[label.index()]));
        }
        let mut parameters = Vec::from_iter(
            alphabet
                .free_names()
                .map(|name| Parameter::boolean(name, std::iter::repeat_n(false, count))),
        );
        self.truths.entries().for_each(|(state, &proposition)| {
            parameters[proposition as usize].values[state as usize] = 1
        });
        Model::from_parts("<witness>".to_owned(), edges, labels, parameters)
    }
}
