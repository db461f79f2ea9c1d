//! The states at which the value of a rule is needed.

use crate::base::collections::ids;
use crate::model::StateId;

#[derive(Clone, Debug)]
pub(in crate::check) enum Demand {
    Few(Vec<StateId>),
    All,
}

impl Demand {
    const FEW: usize = 64;

    pub fn add(&mut self, states: impl Iterator<Item = StateId>) {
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
    pub fn states(&self, count: usize) -> impl Iterator<Item = StateId> + Clone {
        let (few, all) = match self {
            Demand::Few(few) => (&few[..], ids(0)),
            Demand::All => (&[][..], ids(count)),
        };
        few.iter().copied().chain(all)
    }
}
