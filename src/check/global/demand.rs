//! The states at which the value of each equation is needed.
//!
//! Near the top of a formula these are few, and a solver can stop once it has decided them. Below a
//! fixpoint, every state is taken to be needed.

use crate::base::budget::Meter;
use crate::base::collections::{IdRange, IdVec, ids};
use crate::base::text::Error;
use crate::check::equations::{EquationId, Equations, Method, Operand};
use crate::model::{Model, StateId};

/// A demand for more states than this counts as one for all.
const MAX_FEW: usize = 64;

#[derive(Clone, Debug)]
pub(super) enum Demand {
    Few(Vec<StateId>),
    All,
}

impl Demand {
    fn add(&mut self, states: impl Iterator<Item = StateId>) {
        let Demand::Few(few) = self else { return };
        for state in states {
            if !few.contains(&state) {
                few.push(state);
            }
            if few.len() > MAX_FEW {
                *self = Demand::All;
                return;
            }
        }
    }

    fn is_empty(&self) -> bool {
        matches!(self, Demand::Few(few) if few.is_empty())
    }

    /// The demanded states of a model that has `count`.
    pub fn states(&self, count: usize) -> impl Iterator<Item = StateId> + Clone {
        let (few, all): (&[StateId], IdRange<StateId>) = match self {
            Demand::Few(few) => (few, ids(0)),
            Demand::All => (&[], ids(count)),
        };
        few.iter().copied().chain(all)
    }
}

/// The demand for each equation.
pub(super) struct Demands(IdVec<EquationId, Demand>);

impl Demands {
    /// Works out from the top down what each block needs of those below it, given the demand for the
    /// whole property.
    pub fn new(
        initial: Demand,
        equations: &Equations,
        model: &Model,
        meter: &mut Meter,
    ) -> Result<Demands, Error> {
        let mut demands = Demands(IdVec::filled(Demand::Few(Vec::new()), equations.len()));
        demands.0[Equations::INITIAL] = initial;
        for (block, members) in equations.blocks.iter().rev() {
            if !demands.wants_any(members) {
                continue;
            }
            let demand = match equations.methods[block] {
                Method::Direct => demands.of(members[0]).clone(),
                _ => Demand::All,
            };
            for exit in members.iter().flat_map(|&id| equations.exits(&equations[id])) {
                let Some(variable) = exit.variable() else { continue };
                let below = &mut demands.0[variable];
                match (&demand, exit) {
                    (Demand::All, _) => *below = Demand::All,
                    (Demand::Few(states), Operand::Modality(action, _)) => {
                        meter.spend(out_degree(model, states))?;
                        let labels = &equations.actions[action];
                        let edges = states.iter().flat_map(|&state| &model.outgoing[state]);
                        let matching = edges.filter(|edge| labels.contains(edge.label));
                        below.add(matching.map(|edge| edge.state));
                    }
                    (Demand::Few(states), _) => below.add(states.iter().copied()),
                }
            }
        }
        Ok(demands)
    }

    pub fn of(&self, id: EquationId) -> &Demand {
        &self.0[id]
    }

    pub fn wants_any(&self, members: &[EquationId]) -> bool {
        members.iter().any(|&id| !self.of(id).is_empty())
    }

    pub fn wants_every_state(&self, id: EquationId) -> bool {
        matches!(self.of(id), Demand::All)
    }
}

/// The number of transitions from `states`.
pub(super) fn out_degree(model: &Model, states: &[StateId]) -> usize {
    states.iter().map(|&state| model.outgoing[state].len()).sum()
}
