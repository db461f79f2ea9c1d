//! The two direct collapses behind one face: each nest gets a number of rounds, and a class asks for
//! its bound times the nest's weight.

use super::Target;
use super::resets::Resets;
use super::rounds::Rounds;
use crate::base::budget::Meter;
use crate::base::text::{Diagnostic, Error, Remedy};
use crate::logic::automaton::Automaton;
use crate::logic::rewrite::simplify;

pub(super) enum Direct<'a> {
    AlternationFree(Rounds<'a>),
    Sigma2(Resets),
    /// Of the dual.
    Pi2(Resets),
}

/// How many rounds the nests get.
#[derive(Clone, Copy)]
pub(super) enum Allowance {
    /// What a class with this bound needs.
    ForBound(u64),
    Each(u64),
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

    fn weights(&self, meter: &mut Meter) -> Result<Vec<u64>, Error> {
        match self {
            Direct::AlternationFree(rounds) => rounds.weights(meter),
            Direct::Sigma2(resets) | Direct::Pi2(resets) => Ok(resets.weights()),
        }
    }

    /// The largest bound of a class that this many rounds for each nest are enough for.
    pub fn bound_covered(&self, rounds: u64, meter: &mut Meter) -> Result<u64, Error> {
        let heaviest = if rounds == 0 { None } else { self.weights(meter)?.into_iter().max() };
        Ok(rounds / heaviest.unwrap_or(1).max(1))
    }

    fn rounds(&self, allowance: Allowance, meter: &mut Meter) -> Result<Vec<u64>, Error> {
        let nests = match self {
            Direct::AlternationFree(rounds) => rounds.nest_count(),
            Direct::Sigma2(resets) | Direct::Pi2(resets) => resets.weights().len(),
        };
        Ok(match allowance {
            Allowance::Each(rounds) | Allowance::ForBound(rounds @ 0) => vec![rounds; nests],
            Allowance::ForBound(bound) => {
                self.weights(meter)?.iter().map(|weight| weight.saturating_mul(bound)).collect()
            }
        })
    }

    /// Bounds on the equations and the nodes that would be built.
    pub fn size(&self, allowance: Allowance, meter: &mut Meter) -> Result<(u64, u64), Error> {
        let rounds = self.rounds(allowance, meter)?;
        Ok(match self {
            Direct::AlternationFree(layers) => layers.size(&rounds),
            Direct::Sigma2(resets) | Direct::Pi2(resets) => resets.size(&rounds),
        })
    }

    /// The result, simplified. One that would be too large is refused before it is begun.
    pub fn build(&self, allowance: Allowance, meter: &mut Meter) -> Result<Automaton, Error> {
        let (equations, nodes) = self.size(allowance, meter)?;
        meter.budget().check_automaton(equations, nodes).map_err(|error| {
            let about = |count| {
                if count == u64::MAX { "over 10^19".to_owned() } else { format!("about {count}") }
            };
            let size =
                format!("it would have {} equations with {} nodes", about(equations), about(nodes));
            let limit = Diagnostic::new(format!("{}: {size}", error.diagnostic().message()));
            let limit = match allowance {
                Allowance::ForBound(_) => limit
                    .with_help("a lower bound gives a smaller result")
                    .with_help(Remedy::CollapseOnModel),
                Allowance::Each(_) => limit.with_help(
                    "fewer rounds are wrong on this model; it may help to split the property",
                ),
            };
            Error::limit(limit.with_help(Remedy::RaiseMaxSize))
        })?;
        let rounds = self.rounds(allowance, meter)?;
        let built = match self {
            Direct::AlternationFree(layers) => layers.build(&rounds, meter)?,
            Direct::Sigma2(resets) => resets.build(&rounds, meter)?,
            Direct::Pi2(resets) => resets.build(&rounds, meter)?.dual(),
        };
        simplify(&built, meter)
    }
}
