//! The states at which the value of a rule is needed.

use crate::model::State;

#[derive(Clone, Debug)]
pub(super) enum Demand {
    Few(Vec<State>),
    All,
}

impl Demand {
    const FEW: usize = 64;

    pub fn add(&mut self, states: impl Iterator<Item = State>) {
        let Demand::Few(few) = self else { return };
        for state in states {
            if !few.contains(&state) {
                few.push(state);
            }
            if few.len() > Self::FEW {
                *self = Demand::All;
                return;
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Demand::Few(few) if few.is_empty())
    }

    /// The states demanded, in a model that has `count`.
    pub fn states(&self, count: usize) -> impl Iterator<Item = State> + Clone {
        let (few, all) = match self {
            Demand::Few(few) => (&few[..], 0..0),
            Demand::All => (&[][..], 0..count as State),
        };
        few.iter().copied().chain(all)
    }
}
