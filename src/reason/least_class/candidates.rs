//! The search for an equivalent form of a lower class, where no construction can promise one.
//!
//! Each construction that is exact on some structures gives a candidate, which is kept only if the decision
//! procedure proves it equivalent. The work is bounded by counted steps.

use super::first_level::closure;
use crate::base::budget::{Meter, Metered};
use crate::base::text::{Error, ErrorKind};
use crate::logic::automaton::{Automaton, Level};
use crate::logic::rewrite::{simplify, split_one_player_components};
use crate::reason::collapse::{Target, with_rounds};
use crate::reason::prover::Prover;
use crate::reason::separate::{disjunctive_automaton, separator_of};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Candidate {
    /// The components with one player, split.
    OnePlayer,
    /// So many rounds of the direct collapse or, for Σ2 and Π2, counters with that limit.
    Direct(Target, u64),
    Closure,
    /// The negation of the negation's closure.
    Interior,
    /// A separator of the property and its negation.
    Separator,
    Disjunctive,
    /// The negation of the negation's disjunctive form.
    Conjunctive,
}

impl Candidate {
    /// The cheap ones come first, and the separator after those that can give it two good operands.
    pub const ALL: [Candidate; 12] = [
        Candidate::OnePlayer,
        Candidate::Direct(Target::AlternationFree, 1),
        Candidate::Direct(Target::AlternationFree, 2),
        Candidate::Closure,
        Candidate::Interior,
        Candidate::Direct(Target::Sigma2, 1),
        Candidate::Direct(Target::Pi2, 1),
        Candidate::Direct(Target::Sigma2, 2),
        Candidate::Direct(Target::Pi2, 2),
        Candidate::Disjunctive,
        Candidate::Conjunctive,
        Candidate::Separator,
    ];
}

/// Automata that are proved equivalent, and simplified. There is at least one.
pub(crate) struct Forms<'a> {
    all: Vec<(Level, Automaton)>,
    prover: Prover<'a>,
}

impl<'a> Forms<'a> {
    pub fn new(
        first: Automaton,
        prover: Prover<'a>,
        meter: &mut Meter,
    ) -> Result<Forms<'a>, Error> {
        Ok(Forms { all: vec![(first.level(meter)?, first)], prover })
    }

    /// The form whose level has the least `key`, and among those the smallest.
    fn least_by(&self, key: impl Fn(Level) -> u32) -> &(Level, Automaton) {
        let order = |(level, automaton): &&(Level, Automaton)| (key(*level), automaton.nodes.len());
        self.all.iter().min_by_key(order).unwrap_or(&self.all[0])
    }

    /// The form of the lowest class.
    pub fn lowest(&self) -> &(Level, Automaton) {
        self.least_by(Level::rank)
    }

    /// The form of the lowest class among those in `target`, if there is one.
    pub fn lowest_in(&self, target: Target) -> Option<&Automaton> {
        let rank = |level: Level| if target.admits(level) { level.rank() } else { u32::MAX };
        let (level, automaton) = self.least_by(rank);
        target.admits(*level).then_some(automaton)
    }

    /// Adds a candidate if it is of a new class, and if it is built and proved within so many steps.
    pub fn try_candidate(
        &mut self,
        candidate: Candidate,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        match meter.attempt_within_limits(steps, |meter| self.proved(candidate, meter)) {
            Ok(found) => self.all.extend(found.flatten()),
            // The decision procedure refuses some properties that are valid input to a collapse.
            Err(error) if error.kind() == ErrorKind::Input => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn proved(
        &self,
        candidate: Candidate,
        meter: &mut Meter,
    ) -> Result<Option<(Level, Automaton)>, Error> {
        let Some(built) = self.build(candidate, meter)? else { return Ok(None) };
        let level = built.level(meter)?;
        let is_new = !self.all.iter().any(|(known, _)| known.is_within(level));
        let (_, lowest) = self.lowest();
        Ok((is_new && self.prover.are_equivalent(&built, lowest, meter)?).then_some((level, built)))
    }

    fn build(&self, candidate: Candidate, meter: &mut Meter) -> Result<Option<Automaton>, Error> {
        let (_, lowest) = self.lowest();
        let negation = || lowest.clone().dual();
        let built = match candidate {
            Candidate::OnePlayer => return split_one_player_components(lowest, meter),
            Candidate::Direct(target, _) if self.lowest_in(target).is_some() => return Ok(None),
            Candidate::Direct(target, rounds) => with_rounds(lowest, target, rounds, meter)?,
            Candidate::Closure => closure(lowest, self.prover, meter)?,
            Candidate::Interior => closure(&negation(), self.prover, meter)?.dual(),
            Candidate::Disjunctive => disjunctive_automaton(lowest, self.prover, meter)?,
            Candidate::Conjunctive => {
                disjunctive_automaton(&negation(), self.prover, meter)?.dual()
            }
            Candidate::Separator => {
                let (_, in_pi) = self.least_by(|level| level.pi);
                let (_, in_sigma) = self.least_by(|level| level.sigma);
                separator_of(in_pi, &in_sigma.clone().dual(), self.prover, meter)?
            }
        };
        simplify(&built, meter).map(Some)
    }
}
