//! A formula of LTL for an automaton, or the proof that there is none.
//!
//! A linear automaton is translated state by state. Any other is determinised, and then:
//!
//! 1. If its language counts, there is no formula (`aperiodicity`).
//! 2. `decompose` gives a long formula, and `prune` guesses a shorter one from that.
//! 3. `enumerate` guesses the shortest formula if that is very short, or a junction of short ones.
//!
//! A guess is right on some `samples`. It is then compared with the original automaton, and a word on
//! which the two differ becomes a sample for the next guess. So every result is proved equivalent.
//! Each stage has a fixed number of steps, so the result is the same on every machine.

mod aperiodicity;
mod decompose;
mod enumerate;
mod operators;
mod prune;
mod samples;

use aperiodicity::{Counter, find_counter};
use decompose::decompose;
use enumerate::{junction_guess, shortest_guess};
use operators::Formula;
use prune::pruned;
use samples::Samples;

use super::alphabet::{Atoms, Letters, TermId, Terms, written_atom};
use super::alternating::Alternating;
use super::buchi::{Lasso, find_word};
use super::parity::{Parity, determinise, smallest_deterministic};
use crate::base::budget::{Meter, Metered};
use crate::base::text::{Diagnostic, Error, Remedy, quote};
use crate::logic::automaton::{Automaton, join};

const MAX_STEPS_TO_FIND_COUNTER: u64 = 30_000_000;
const MAX_STEPS_TO_DECOMPOSE: u64 = 10_000_000;
const MAX_STEPS_TO_PRUNE: u64 = 200_000_000;
/// If pruning runs out of steps, a formula is proved as it is if it has at most this size, or repeats
/// its parts at most so often on average.
const MAX_UNPRUNED_SIZE: u64 = 20_000;
const MAX_COPIES_OF_PARTS: u64 = 50;
const MAX_STEPS_TO_PROVE: u64 = 100_000_000;
/// The steps for listing formulas, if one is known already and if none is.
const MAX_STEPS_TO_IMPROVE: u64 = 5_000_000;
const MAX_STEPS_TO_ENUMERATE: u64 = 100_000_000;
/// No list gets this far within its steps.
const MAX_ENUMERATED_SIZE: u64 = 20;

/// Pruning tries few formulas on many samples, and a list has many formulas on few.
const SAMPLES_TO_PRUNE: usize = 200;
const SAMPLES_TO_ENUMERATE: usize = 6;

/// Gives a formula that is right on the samples, if it finds one.
type Guesser<'a> = &'a dyn Fn(&Samples, &mut Meter) -> Result<Option<Formula>, Error>;

/// `automaton` must be in terms of atoms. It is an error of the input if its language has no formula,
/// and a limit if none is found.
pub(crate) fn to_ltl(
    automaton: &Automaton,
    atoms: &Atoms,
    letters: &mut Letters,
) -> Result<String, Error> {
    let mut terms = Terms::default();
    let root = match Alternating::new(automaton, letters)?.linear_formula(&mut terms, letters)? {
        Some(root) => root,
        None => find_formula(automaton, atoms, letters)?.add_to(&mut terms),
    };
    text_of(&terms, root, atoms, letters)
}

fn text_of(terms: &Terms, root: TermId, atoms: &Atoms, letters: &Letters) -> Result<String, Error> {
    let names: Vec<String> = atoms.names().map(written_atom).collect();
    let literal = |atom: u32, holds: bool| {
        let negation = if holds { "" } else { "!" };
        format!("{negation}{}", names[atom as usize])
    };
    terms.text(root, ["0", "1"], literal, letters.meter.budget())
}

fn find_formula(
    automaton: &Automaton,
    atoms: &Atoms,
    letters: &mut Letters,
) -> Result<Formula, Error> {
    let parity = smallest_deterministic(automaton, letters)?;
    letters.begin("searching for a formula");
    let counter = letters.attempt_within_limits(MAX_STEPS_TO_FIND_COUNTER, |letters| {
        find_counter(&parity, letters)
    })?;
    if let Some(Some(counter)) = &counter {
        return Err(no_formula_exists(counter, atoms, letters)?);
    }

    let mut known = by_decomposing(automaton, &parity, letters)?;
    if known.is_none() {
        // Merging states can bring in a counter that the language does not have.
        let unmerged = determinise(automaton, letters)?.reduced(letters)?;
        if unmerged.state_count() > parity.state_count() {
            known = by_decomposing(automaton, &unmerged, letters)?;
        }
    }
    let mut search = |steps: u64, guess: Guesser| {
        let found = letters.attempt_within_limits(steps, |letters| {
            let mut samples = Samples::new(&parity, letters)?;
            samples.add_random(SAMPLES_TO_ENUMERATE, letters)?;
            first_right_guess(automaton, samples, letters, guess)
        });
        found.map(Option::flatten)
    };
    if known.is_none() {
        known = search(MAX_STEPS_TO_ENUMERATE, &junction_guess)?;
    }
    let (max_size, steps) = match &known {
        Some(formula) => (MAX_ENUMERATED_SIZE.min(formula.size() - 1), MAX_STEPS_TO_IMPROVE),
        None => (MAX_ENUMERATED_SIZE, MAX_STEPS_TO_ENUMERATE),
    };
    let shortest = search(steps, &|samples, meter| shortest_guess(samples, max_size, meter))?;
    shortest.or(known).ok_or_else(|| {
        let cause = match counter {
            Some(_) => "this language has a formula of LTL, but munu finds none within its steps",
            None => "munu cannot tell within its steps whether this language has a formula of LTL",
        };
        Error::limit(Diagnostic::new(cause).with_help(Remedy::WriteAutomaton))
    })
}

/// A formula for `automaton`, made from a deterministic one for the same language.
fn by_decomposing(
    automaton: &Automaton,
    parity: &Parity,
    letters: &mut Letters,
) -> Result<Option<Formula>, Error> {
    let long = letters
        .attempt_within_limits(MAX_STEPS_TO_DECOMPOSE, |letters| decompose(parity, letters))?;
    let Some(long) = long else { return Ok(None) };
    let short = letters.attempt_within_limits(MAX_STEPS_TO_PRUNE, |letters| {
        let mut samples = Samples::new(parity, letters)?;
        samples.add_random(SAMPLES_TO_PRUNE, letters)?;
        first_right_guess(automaton, samples, letters, &|samples, meter| {
            pruned(&long, &samples.all, meter).map(Some)
        })
    })?;
    if let Some(Some(short)) = short {
        return Ok(Some(short));
    }
    if long.size() > MAX_UNPRUNED_SIZE.max(MAX_COPIES_OF_PARTS * long.parts.len() as u64) {
        return Ok(None);
    }
    let proof = letters.attempt_within_limits(MAX_STEPS_TO_PROVE, |letters| {
        difference(automaton, &long, letters)
    })?;
    match proof {
        Some(Some(_)) => {
            Err(Error::internal("a formula differs from the automaton that it was made of"))
        }
        Some(None) => Ok(Some(long)),
        None => Ok(None),
    }
}

/// Guesses until a formula is proved equivalent to the automaton. A wrong one adds a sample.
fn first_right_guess(
    automaton: &Automaton,
    mut samples: Samples,
    letters: &mut Letters,
    guess: Guesser,
) -> Result<Option<Formula>, Error> {
    while let Some(formula) = guess(&samples, &mut letters.meter)? {
        let Some(lasso) = difference(automaton, &formula, letters)? else {
            return Ok(Some(formula));
        };
        if !samples.add(&lasso, letters)? {
            break;
        }
    }
    Ok(None)
}

/// Words that just one of the two accepts, if there are any.
fn difference(
    automaton: &Automaton,
    formula: &Formula,
    letters: &mut Letters,
) -> Result<Option<Lasso>, Error> {
    let guessed = formula.to_automaton(&automaton.alphabet);
    for (accepting, rejecting) in [(automaton, &guessed), (&guessed, automaton)] {
        let only_first = join([accepting, &rejecting.clone().dual()]);
        if let Some(lasso) = find_word(&Alternating::new(&only_first, letters)?, letters)? {
            return Ok(Some(lasso));
        }
    }
    Ok(None)
}

fn no_formula_exists(
    counter: &Counter,
    atoms: &Atoms,
    letters: &mut Letters,
) -> Result<Error, Error> {
    let mut terms = Terms::default();
    let mut word = Vec::new();
    for &guard in &counter.word {
        let letter = terms.guard(&letters.bdds[guard]);
        word.push(text_of(&terms, letter, atoms, letters)?);
    }
    let cause = format!(
        "no formula of LTL has this language, since it counts the repetitions of {} modulo {}",
        quote(&word.join("; ")),
        counter.period
    );
    Ok(Error::input(Diagnostic::new(cause).with_help(Remedy::WriteAutomaton)))
}
