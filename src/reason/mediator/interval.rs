//! The two ends of an implication, taken from the conjunction that would refute it.

use super::Pair;
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::Automaton;
use crate::logic::rewrite::simplify;

/// An interpolant or a separator follows from `lower` and implies `upper`.
pub(crate) struct Interval {
    pub lower: Automaton,
    pub upper: Automaton,
}

impl Interval {
    /// Both ends, simplified. `both` joins the lower one and the dual of the upper one.
    pub fn of_conjunction(both: &Automaton, meter: &mut Meter) -> Result<Interval, Error> {
        let roots = Pair::of_conjunction(both);
        Ok(Interval {
            lower: simplify(&both.started_at(roots.first), meter)?,
            upper: simplify(&both.started_at(roots.second).dual(), meter)?,
        })
    }
}
