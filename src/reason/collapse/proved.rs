//! A collapse on all models or all trees, where no construction can promise one.
//!
//! It tries a few rounds, and keeps a result only if the decision procedure proves it equivalent.
//! The work is bounded by counted steps.

use std::sync::Arc;

use super::direct::{Direct, RoundCount, guard_alternating_parts};
use super::{Class, Target};
use crate::base::budget::{Meter, Metered};
use crate::base::text::{Diagnostic, Error, ErrorKind, Remedy, Source};
use crate::logic::automaton::Automaton;
use crate::reason::satisfy::Setting;

const MAX_ROUNDS: u64 = 2;
/// The steps for building one candidate and proving it equivalent.
const MAX_STEPS_PER_CANDIDATE: u64 = 200_000_000;

/// `automaton` is simplified, and `class` is `All` or `Trees`. To find no result is a limit.
pub(super) fn collapse(
    automaton: &Automaton,
    target: Target,
    class: Class,
    source: &Arc<Source>,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let prover = Prover { class, source };
    for rounds in 1..=MAX_ROUNDS {
        let finished = meter.attempt_within_limits(MAX_STEPS_PER_CANDIDATE, |meter| {
            let guarded = guard_alternating_parts(automaton.clone(), meter)?;
            let direct = Direct::new(&guarded, target, meter)?;
            let candidate = direct.build(RoundCount::Fixed(rounds), meter)?;
            let is_equivalent = prover.proves_implication(automaton, &candidate, meter)?
                && prover.proves_implication(&candidate, automaton, meter)?;
            Ok(is_equivalent.then_some(candidate))
        })?;
        if let Some(equivalent) = finished.flatten() {
            return Ok(equivalent);
        }
    }
    let message = format!(
        "the property alternates, and munu has found no form without that for {}",
        class.members()
    );
    Err(Error::limit(
        Diagnostic::new(message)
            .with_help(Remedy::CollapseOnClass)
            .with_help(Remedy::CollapseOnModel),
    ))
}

struct Prover<'a> {
    class: Class,
    source: &'a Arc<Source>,
}

impl Prover<'_> {
    fn proves_implication(
        &self,
        premise: &Automaton,
        conclusion: &Automaton,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        match self.has_counterexample(premise, conclusion, meter) {
            Ok(has_counterexample) => Ok(!has_counterexample),
            // The decision procedure refuses some properties that are valid input to a collapse.
            Err(error) if error.kind() == ErrorKind::Input => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn has_counterexample(
        &self,
        premise: &Automaton,
        conclusion: &Automaton,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let negated_conclusion = conclusion.clone().dual();
        let sides = [(premise, self.source), (&negated_conclusion, self.source)];
        let is_tree = self.class == Class::Trees;
        let (setting, conjunction) = Setting::new(&sides, is_tree, meter)?;
        let takes_shortcuts = true;
        Ok(setting.satisfy(&conjunction, takes_shortcuts, meter)?.is_some())
    }
}
