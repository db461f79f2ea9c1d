//! Determinisation: Safra's trees over a reduced Büchi automaton, for the language or for its complement.
//!
//! A run is watched only while it stays in one accepting component, and is dropped for a run that
//! simulates it and is no worse placed.

use crate::logic::omega::alphabet::letters::{Letters, NONE};
use crate::logic::omega::alternating::Alternating;
use crate::logic::omega::buchi::Buchi;
use crate::logic::omega::buchi::subsets::{Nondeterministic, nondeterministic};
use crate::logic::omega::parity::Parity;

use crate::base::budget::Metered;
use crate::base::graph::safra::{Place, Tree};
use crate::base::text::{Error, ErrorKind};
use crate::logic::automaton::Automaton;
use crate::logic::omega::buchi::simulation::Simulation;
use crate::logic::omega::table::{Edge, explore, is_deterministic, recolour, tidy};

/// A side of the language may take this many steps before the other is tried, and then four times as many.
const FIRST_TURN: u64 = 200_000;

/// Once one side is too large, the other gets this many steps for each state that the budget allows.
const STEPS_FOR_A_STATE: u64 = 200;

/// Some automaton, soon. The language and its complement take turns, for either can be far easier.
pub(crate) fn determinise(automaton: &Automaton, letters: &mut Letters) -> Result<Parity, Error> {
    Ok(race(automaton, letters)?.0)
}

/// The smaller of the automata that the two sides give, reduced.
pub(crate) fn smallest_deterministic(
    automaton: &Automaton,
    letters: &mut Letters,
) -> Result<Parity, Error> {
    let started = letters.meter.steps();
    let (first, is_dual) = race(automaton, letters)?;
    let steps = 4 * (letters.meter.steps() - started) + 10 * FIRST_TURN;
    let mut best = first.merged(letters)?.shrunk(letters)?;
    if !best.classes(letters)?.obligation
        && let Some(other) =
            letters.within(steps, |letters| one_side(automaton, !is_dual, letters))?
    {
        let other = other.merged(letters)?.shrunk(letters)?;
        best = if other.state_count() < best.state_count() { other } else { best };
    }
    Ok(best)
}

/// With whether the complement gave it.
fn race(automaton: &Automaton, letters: &mut Letters) -> Result<(Parity, bool), Error> {
    let (mut steps, mut failures) = (FIRST_TURN, [None, None]);
    let patience = STEPS_FOR_A_STATE * letters.meter.budget().instance_limit().max(FIRST_TURN);
    loop {
        for is_dual in [false, true] {
            match failures[usize::from(is_dual)]
                .is_none()
                .then(|| letters.attempt(steps, |letters| one_side(automaton, is_dual, letters)))
            {
                Some(Ok(Some(parity))) => return Ok((parity, is_dual)),
                Some(Err(error)) if error.kind() == ErrorKind::Limit => {
                    failures[usize::from(is_dual)] = Some(error)
                }
                Some(Err(error)) => return Err(error),
                _ => {}
            }
        }
        match failures {
            [Some(error), Some(_)] => return Err(error),
            [Some(error), _] | [_, Some(error)] if steps >= patience => return Err(error),
            _ => {}
        }
        steps *= 4;
    }
}

fn one_side(automaton: &Automaton, is_dual: bool, letters: &mut Letters) -> Result<Parity, Error> {
    let alternating = if is_dual {
        Alternating::new(&automaton.clone().dual(), letters)
    } else {
        Alternating::new(automaton, letters)
    };
    let parity = nondeterministic(&alternating?, letters)?.into_parity(letters)?;
    Ok(if is_dual { parity.complement() } else { parity })
}

impl Nondeterministic {
    fn into_parity(mut self, letters: &mut Letters) -> Result<Parity, Error> {
        let (all, table) = (self.marked.all(), &mut self.marked.table);
        if let Some(priorities) = &self.priorities
            && table.items().iter().all(|edge| edge.colour == all)
            && is_deterministic(table, letters)?
        {
            recolour(table, |_, index, _| priorities[index]);
            return Parity::completed(table, letters);
        }
        let buchi = self.into_buchi(letters)?.reduced(letters)?;
        let buchi =
            if buchi.marks > 1 { buchi.with_one_mark(letters)?.reduced(letters)? } else { buchi };
        safra(&buchi, letters)
    }
}

fn safra(buchi: &Buchi, letters: &mut Letters) -> Result<Parity, Error> {
    let ((_, component, marks), simulation) =
        (buchi.components(letters)?, Simulation::new(buchi, letters)?);
    letters.begin("determinising");
    let component = |state: u64| component[state as usize];
    let entry = |state: u64| {
        if marks[component(state) as usize].some > 0 { Place::New } else { Place::Outside }
    };
    let (first, mut size) = (Tree::default().stepper().step(&[(0, entry(0))]).0, 0);
    let table = explore(first, letters, |tree, keys, letters| {
        let steps = tree.states().flat_map(|(state, places)| {
            buchi.table[state as u32].iter().map(move |edge| {
                let target = u64::from(edge.target);
                let stays = component(target) == component(state) && entry(target) == Place::New;
                (
                    edge.guard,
                    (target, if stays { places[edge.colour as usize] } else { entry(target) }),
                )
            })
        });
        let (steps, stepper) = (Vec::from_iter(steps), tree.stepper());
        let mut edges = Vec::new();
        for guard in
            letters.regions(steps.iter().map(|&(guard, _)| guard), usize::MAX)?.unwrap_or_default()
        {
            let mut moves = Vec::new();
            for &(own, a_move) in &steps {
                moves.extend((letters.and(guard, own)? != NONE).then_some(a_move));
            }
            stepper.settle(&mut moves);
            if let Some(simulation) = &simulation {
                // Each replacement must be a step towards the bottom, or to an older run.
                let standing =
                    |&(state, place): &(u64, Place)| (component(state), stepper.rank(place));
                let mut index = 0;
                while let Some(own) = moves.get(index) {
                    let covers = |other: &(u64, Place)| {
                        other.0 != own.0
                            && simulation.is_below(own.0 as u32, other.0 as u32)
                            && standing(other) <= standing(own)
                    };
                    if moves.iter().any(covers) { _ = moves.remove(index) } else { index += 1 }
                }
            }
            let ((next, colour), count) = (stepper.step(&moves), keys.len());
            letters.meter.spend(steps.len() + 8 * moves.len())?;
            let (parts, target) = (next.size(), keys.number(next));
            size += if target as usize == count { parts } else { 0 };
            edges.push(Edge { guard, target, colour });
        }
        letters.check_size(0, size / 2)?;
        tidy(edges, letters)
    });
    table.map(Parity)
}
