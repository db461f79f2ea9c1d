//! Why a verdict is what it is: a winning strategy, and the part of the model that it uses.

pub(crate) mod explanation;
mod narration;
pub(super) mod strategy;
pub(super) mod vacuity;

use std::fmt;

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Interner};
use crate::base::text::Error;
use crate::check::evidence::narration::narrate;
use crate::check::evidence::strategy::Strategy;
use crate::check::explanation::Explanation;
use crate::check::local::game::Position;
use crate::check::{Checker, Prepared};
use crate::game::{Flaw, Player};
use crate::logic::property::Property;
use crate::model::{Edge, Labels, Model, StateId};

/// The reason for a verdict. See [`Query::explain`](crate::Query::explain).
pub struct Evidence<'q> {
    pub(crate) checker: Checker<'q>,
    pub(crate) property: &'q Property,
    pub(in crate::check) prepared: Prepared<'q>,
    pub(in crate::check) strategy: Strategy,
}

impl Evidence<'_> {
    /// The transitions that the strategy can use, and for each state there its number in the whole
    /// model. Every model between this part and the whole has the same verdict.
    pub fn part(&self) -> (Model, Vec<u64>) {
        let (part, states) = self.stored_part();
        (part, states.into_iter().map(|state| self.checker.model.numbering.number(state)).collect())
    }

    pub(crate) fn stored_part(&self) -> (Model, Vec<StateId>) {
        let (model, Strategy { positions, moves, .. }) = (self.checker.model, &self.strategy);
        let (mut states, mut labels, mut edges) =
            (Interner::default(), Labels::default(), Vec::new());
        let mut new_labels = vec![None; model.labels().len()];
        states.add(model.initial);
        for (from, (_, play)) in moves.entries() {
            if let (Position::Rule(_, source), Position::Rule(_, target), Some(label)) =
                (positions[from.index()], play.target, play.label)
            {
                let label = *new_labels[label.index()]
                    .get_or_insert_with(|| labels.add(model.labels.text(label)));
                edges.push((states.add(source), states.add(target), label));
            }
        }
        edges.sort_unstable();
        edges.dedup();
        let outgoing = Adjacency::grouped(states.len(), || {
            edges
                .iter()
                .map(|&(source, state, label)| (source.cast(), Edge { label, state: state.cast() }))
        });
        let numbers = states.iter().map(|(_, &state)| state).collect();
        (Model::from_parts("<evidence>".to_owned(), outgoing, labels, Vec::new()), numbers)
    }

    /// Passes the strategy through the verifier of parity games, which shares no algorithm with the
    /// engine. `None` means that the verdict is confirmed.
    pub fn verify(&self) -> Result<Option<Flaw>, Error> {
        self.strategy.verify(&self.prepared.plan, &mut Meter::new(&self.checker.budget))
    }

    /// A path to where the property is settled, a path into a loop, or a small tree of those.
    pub fn explanation(&self) -> Explanation {
        narrate(self)
    }

    /// Whether it is evidence that the property holds.
    pub fn holds(&self) -> bool {
        self.strategy.winner == Player::Even
    }
}

impl fmt::Debug for Evidence<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evidence").field("holds", &self.holds()).finish_non_exhaustive()
    }
}
