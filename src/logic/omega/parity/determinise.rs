//! Finds a deterministic automaton for a property, by way of the language or of its complement.
//!
//! Either can be far easier than the other, so they take turns with growing numbers of steps. That
//! costs a constant factor over the easier one.

use super::Parity;
use super::safra::safra_construction;
use crate::base::budget::Metered;
use crate::base::text::{Error, ErrorKind};
use crate::logic::automaton::Automaton;
use crate::logic::omega::alphabet::Letters;
use crate::logic::omega::alternating::Alternating;
use crate::logic::omega::buchi::{Nondeterministic, remove_alternation};

/// Each side may take this many steps in its first turn, and four times as many in each further one.
const STEPS_IN_FIRST_TURN: u64 = 200_000;

/// Once one side is too large, the other gets this many steps for each state that the budget allows.
const STEPS_PER_ALLOWED_STATE: u64 = 200;

/// What is determinised. The automaton for the complement is complemented afterwards.
#[derive(Clone, Copy)]
enum Side {
    Language,
    Complement,
}

impl Side {
    fn other(self) -> Side {
        match self {
            Side::Language => Side::Complement,
            Side::Complement => Side::Language,
        }
    }
}

/// The automaton that is found first, which is not reduced.
pub(crate) fn determinise(automaton: &Automaton, letters: &mut Letters) -> Result<Parity, Error> {
    let (parity, _) = race(automaton, letters)?;
    Ok(parity)
}

/// The smaller of the reduced automata that the two sides give, unless the second takes far longer.
pub(crate) fn smallest_deterministic(
    automaton: &Automaton,
    letters: &mut Letters,
) -> Result<Parity, Error> {
    let steps_before = letters.meter.steps();
    let (first, side) = race(automaton, letters)?;
    let steps_for_second = 4 * (letters.meter.steps() - steps_before) + 10 * STEPS_IN_FIRST_TURN;

    let first = first.reduced(letters)?.with_states_merged(letters)?;
    if first.classes(&mut letters.meter)?.obligation {
        // It is the smallest there is.
        return Ok(first);
    }
    let second = letters.attempt_within_limits(steps_for_second, |letters| {
        determinise_side(automaton, side.other(), letters)
    })?;
    let Some(second) = second else { return Ok(first) };
    let second = second.reduced(letters)?.with_states_merged(letters)?;
    Ok(if second.state_count() < first.state_count() { second } else { first })
}

/// The automaton that is found first, and the side that gave it.
fn race(automaton: &Automaton, letters: &mut Letters) -> Result<(Parity, Side), Error> {
    let allowed_states = letters.meter.budget().instance_limit().max(STEPS_IN_FIRST_TURN);
    let max_steps_alone = STEPS_PER_ALLOWED_STATE * allowed_states;
    let mut steps = STEPS_IN_FIRST_TURN;
    // The limit that each side has run into, which ends its turns.
    let mut language_limit = None;
    let mut complement_limit = None;
    loop {
        for (side, limit) in
            [(Side::Language, &mut language_limit), (Side::Complement, &mut complement_limit)]
        {
            if limit.is_some() {
                continue;
            }
            match letters.attempt(steps, |letters| determinise_side(automaton, side, letters)) {
                Ok(Some(parity)) => return Ok((parity, side)),
                Ok(None) => {}
                Err(error) if error.kind() == ErrorKind::Limit => *limit = Some(error),
                Err(error) => return Err(error),
            }
        }
        let both_have_failed = language_limit.is_some() && complement_limit.is_some();
        if (both_have_failed || steps >= max_steps_alone)
            && let Some(limit) = language_limit.take().or(complement_limit.take())
        {
            return Err(limit);
        }
        steps *= 4;
    }
}

fn determinise_side(
    automaton: &Automaton,
    side: Side,
    letters: &mut Letters,
) -> Result<Parity, Error> {
    let alternating = match side {
        Side::Language => Alternating::new(automaton, letters)?,
        Side::Complement => Alternating::new(&automaton.clone().dual(), letters)?,
    };
    let parity = into_parity(remove_alternation(&alternating, letters)?, letters)?;
    Ok(match side {
        Side::Language => parity,
        Side::Complement => parity.complement(),
    })
}

fn into_parity(mut automaton: Nondeterministic, letters: &mut Letters) -> Result<Parity, Error> {
    let all_marks = automaton.marked.all_marks();
    let table = &mut automaton.marked.table;
    // It may be a deterministic parity automaton already.
    if let Some(priorities) = &automaton.priorities
        && table.items().iter().all(|edge| edge.colour == all_marks)
        && table.is_deterministic(letters)?
    {
        table.recolour(|_, edge, _| priorities[edge]);
        return Parity::completed(table, letters);
    }
    let buchi = automaton.into_buchi(letters)?.reduced(letters)?.reduced_with_one_mark(letters)?;
    safra_construction(&buchi, letters)
}
