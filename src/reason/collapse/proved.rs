//! A collapse where no construction can promise one: on all models, on all trees, and to alternation-free
//! formulas on bounded components. It takes the first form in the target that is proved equivalent.

use super::{Class, Target};
use crate::base::budget::Meter;
use crate::base::text::{Diagnostic, Error, Remedy};
use crate::logic::automaton::Automaton;
use crate::logic::rewrite::with_atoms_for_loops;
use crate::reason::least_class::{Candidate, Forms};
use crate::reason::prover::Prover;

/// The steps for building one candidate and proving it equivalent. All have a short turn, and then the
/// likeliest ones a long one.
const SHORT_TURN_STEPS: u64 = 2_000_000;
const LONG_TURN_STEPS: u64 = 200_000_000;

/// `automaton` is simplified, and so is the result.
pub(super) fn find(
    automaton: &Automaton,
    target: Target,
    prover: Prover,
    meter: &mut Meter,
) -> Result<Option<Automaton>, Error> {
    let likeliest =
        [Candidate::OnePlayer, Candidate::Direct(target, 1), Candidate::Direct(target, 2)];
    let short_turns = Candidate::ALL.map(|candidate| (candidate, SHORT_TURN_STEPS));
    let long_turns = likeliest.map(|candidate| (candidate, LONG_TURN_STEPS));
    let mut forms = Forms::new(automaton.clone(), prover, meter)?;
    for (candidate, steps) in short_turns.into_iter().chain(long_turns) {
        forms.try_candidate(candidate, steps, meter)?;
        if let Some(found) = forms.lowest_in(target) {
            return Ok(Some(found.clone()));
        }
    }
    Ok(None)
}

/// To find no form of `automaton` is a limit: it does not show that there is none.
pub(super) fn none_found(
    automaton: &Automaton,
    target: Target,
    class: Class,
    meter: &mut Meter,
) -> Result<Error, Error> {
    let members = class.members();
    let cause = match target {
        Target::AlternationFree => {
            format!(
                "the property alternates, and munu has found no form without that for {members}"
            )
        }
        Target::Sigma2 => format!("munu has found no form of the property in Sigma2 for {members}"),
        Target::Pi2 => format!("munu has found no form of the property in Pi2 for {members}"),
    };
    let mut diagnostic = Diagnostic::new(cause)
        .with_help(Remedy::CollapseOnClass)
        .with_help(Remedy::CollapseOnModel);
    if automaton.alphabet.propositions.len() == 0
        && with_atoms_for_loops(automaton, |_, _| Ok(String::new()), meter)?.is_some()
    {
        let help =
            "for CADP it is enough to convert it to MCL, whose looping operator can say this";
        diagnostic = diagnostic.with_help(help);
    }
    Ok(Error::limit(diagnostic))
}
