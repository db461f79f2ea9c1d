//! One interface to the two direct collapses, [`Rounds`] and [`Resets`].
//!
//! Each nest gets a number of rounds, which for `Resets` is the limit of its counter. A class needs
//! its bound times the nest's *weight*.

use super::resets::Resets;
use super::rounds::Rounds;
use super::{Class, Target};
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::graph::NestId;
use crate::base::text::{Diagnostic, Error, Remedy};
use crate::logic::automaton::Automaton;
use crate::logic::rewrite::{guard, simplify};

/// A number for each nest.
pub(super) type PerNest = IdVec<NestId, u64>;

/// Upper bounds on the size of a result, which saturate at `u64::MAX`.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub equations: u64,
    pub nodes: u64,
}

/// How many rounds the nests get.
#[derive(Clone, Copy)]
pub(super) enum RoundCount {
    /// Each gets what a class with this bound needs.
    ForBound(u64),
    /// Each gets this many.
    Fixed(u64),
}

pub(super) enum Direct<'a> {
    AlternationFree(Rounds<'a>),
    Sigma2(Resets),
    /// The dual is collapsed to Σ2, and the result is dualised.
    Pi2(Resets),
}

impl<'a> Direct<'a> {
    /// `automaton` is simplified and, for an alternation-free target, guarded where it alternates.
    pub fn new(automaton: &'a Automaton, target: Target, meter: &mut Meter) -> Result<Self, Error> {
        Ok(match target {
            Target::AlternationFree => Direct::AlternationFree(Rounds::new(automaton, meter)?),
            Target::Sigma2 => Direct::Sigma2(Resets::new(automaton.clone(), meter)?),
            Target::Pi2 => Direct::Pi2(Resets::new(automaton.clone().dual(), meter)?),
        })
    }

    /// The largest class for which this many rounds in each nest are sure to be enough.
    pub fn class_covered(&self, rounds: u64, meter: &mut Meter) -> Result<Class, Error> {
        let max_weight = self.weights(meter)?.into_items().into_iter().fold(1, u64::max);
        Ok(match (rounds / max_weight, self) {
            (0, _) => Class::Dag,
            (width, Direct::AlternationFree(_)) => Class::Fvs(width),
            (size, Direct::Sigma2(_) | Direct::Pi2(_)) => Class::Scc(size),
        })
    }

    /// Bounds on what [`Self::build`] makes before it simplifies.
    pub fn size(&self, count: RoundCount, meter: &mut Meter) -> Result<Size, Error> {
        Ok(self.size_with(&self.rounds_per_nest(count, meter)?))
    }

    /// The result, simplified. One that would be too large is refused before it is begun.
    pub fn build(&self, count: RoundCount, meter: &mut Meter) -> Result<Automaton, Error> {
        let per_nest = self.rounds_per_nest(count, meter)?;
        let size = self.size_with(&per_nest);
        if let Err(limit) = meter.budget().check_automaton(size.equations, size.nodes) {
            return Err(too_large(&limit, size, count));
        }
        let built = match self {
            Direct::AlternationFree(rounds) => rounds.build(&per_nest, meter)?,
            Direct::Sigma2(resets) => resets.build(&per_nest, meter)?,
            Direct::Pi2(resets) => resets.build(&per_nest, meter)?.dual(),
        };
        simplify(&built, meter)
    }

    fn size_with(&self, per_nest: &PerNest) -> Size {
        match self {
            Direct::AlternationFree(rounds) => rounds.size(per_nest),
            Direct::Sigma2(resets) | Direct::Pi2(resets) => resets.size(per_nest),
        }
    }

    fn rounds_per_nest(&self, count: RoundCount, meter: &mut Meter) -> Result<PerNest, Error> {
        Ok(match count {
            RoundCount::Fixed(rounds) => PerNest::filled(rounds, self.nest_count()),
            // The weights can be costly to find, and are not needed here.
            RoundCount::ForBound(0) => PerNest::filled(0, self.nest_count()),
            RoundCount::ForBound(bound) => {
                let weights = self.weights(meter)?;
                weights.items().iter().map(|weight| weight.saturating_mul(bound)).collect()
            }
        })
    }

    fn weights(&self, meter: &mut Meter) -> Result<PerNest, Error> {
        match self {
            Direct::AlternationFree(rounds) => rounds.weights(meter),
            Direct::Sigma2(resets) | Direct::Pi2(resets) => Ok(resets.weights()),
        }
    }

    fn nest_count(&self) -> usize {
        match self {
            Direct::AlternationFree(rounds) => rounds.nest_count(),
            Direct::Sigma2(resets) | Direct::Pi2(resets) => resets.nest_count(),
        }
    }
}

/// The budget's `limit`, with the size that exceeds it and what can be done about that.
fn too_large(limit: &Error, size: Size, count: RoundCount) -> Error {
    let estimate = |number| match number {
        u64::MAX => "over 10^19".to_owned(),
        _ => format!("about {number}"),
    };
    let diagnostic = Diagnostic::new(format!(
        "{}: it would have {} equations with {} nodes",
        limit.diagnostic().message(),
        estimate(size.equations),
        estimate(size.nodes)
    ));
    let diagnostic = match count {
        RoundCount::ForBound(_) => diagnostic
            .with_help("a lower bound gives a smaller result")
            .with_help(Remedy::CollapseOnModel),
        RoundCount::Fixed(_) => diagnostic
            .with_help("fewer rounds are wrong on this model; it may help to split the property"),
    };
    Error::limit(diagnostic.with_help(Remedy::RaiseMaxSize))
}

/// Guards the components that alternate, since a round must take a step in the model. The others get
/// no rounds, and stay as they are.
pub(super) fn guard_alternating_parts(
    automaton: Automaton,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let nesting = automaton.nesting(meter)?;
    let outermost = nesting.outermost();
    let is_in_alternating_part = |id| {
        let component = nesting.nest_of(id).map(|nest| outermost[nest]);
        component.is_some_and(|top| nesting.subtree(top).len() > 1)
    };
    guard(automaton, is_in_alternating_part, meter)
}

/// The direct collapse of a simplified automaton, with so many rounds in each nest.
pub(crate) fn with_rounds(
    automaton: &Automaton,
    target: Target,
    rounds: u64,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let guarded = guard_alternating_parts(automaton.clone(), meter)?;
    Direct::new(&guarded, target, meter)?.build(RoundCount::Fixed(rounds), meter)
}
