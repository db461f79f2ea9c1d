//! Decides whether a property has a form in Π1, or one without fixpoints. Exponential at worst.
//!
//! The *closure* of a property holds on a tree if each finite part of that, from the root down, can be
//! extended to a model. It is the disjunctive form, without its empty states, and with every fixpoint
//! greatest. A property has a form in Π1 just if its closure implies it. By König's lemma, one that is in Π1
//! and in Σ1 depends only on some first steps, so one of its approximants is exact.
//!
//! Sources: Küsters and Wilke, "Deciding the first level of the mu-calculus alternation hierarchy", 2002;
//! Otto, "Eliminating recursion in the mu-calculus", 1999; Lehtinen and Quickert, "Deciding the first levels
//! of the modal mu alternation hierarchy by formula construction", 2015.

use super::restrictions::some_restriction;
use crate::base::budget::{Meter, Metered};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, unfold};
use crate::logic::rewrite::{guard, simplify};
use crate::reason::prover::Prover;
use crate::reason::separate::disjunctive_automaton;

/// The whole property has a short turn, then its restrictions have theirs, and then it has the rest.
const SHORT_TURN_STEPS: u64 = 2_000_000;
const MAX_RESTRICTION_STEPS: u64 = 40_000_000;

/// The closure, simplified. It is in Π1, and follows from `automaton`.
pub(super) fn closure(
    automaton: &Automaton,
    prover: Prover,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let mut form = disjunctive_automaton(automaton, prover, meter)?;
    for node in form.nodes.items_mut() {
        if let Node::Fixpoint { priority, .. } = node {
            *priority = 0;
        }
    }
    simplify(&form, meter)
}

/// An equivalent automaton in Π1, if there is one. `automaton` is simplified.
pub(super) fn in_pi1(
    automaton: &Automaton,
    prover: Prover,
    meter: &mut Meter,
) -> Result<Option<Automaton>, Error> {
    let decide = |meter: &mut Meter| by_closure(automaton, prover, meter);
    if let Some(answer) = meter.attempt_within_limits(SHORT_TURN_STEPS, decide)? {
        return Ok(answer);
    }
    if !prover.is_on_trees() {
        let is_refuted = |part: &Automaton, meter: &mut Meter| {
            let decide = |meter: &mut Meter| by_closure(part, prover, meter);
            Ok(matches!(meter.attempt_within_limits(SHORT_TURN_STEPS, decide)?, Some(None)))
        };
        let search = |meter: &mut Meter| some_restriction(automaton, prover, is_refuted, meter);
        if meter.attempt_within_limits(MAX_RESTRICTION_STEPS, search)? == Some(true) {
            return Ok(None);
        }
    }
    decide(meter)
}

fn by_closure(
    automaton: &Automaton,
    prover: Prover,
    meter: &mut Meter,
) -> Result<Option<Automaton>, Error> {
    if automaton.level(meter)?.pi <= 1 {
        return Ok(Some(automaton.clone()));
    }
    let closure = closure(automaton, prover, meter)?;
    if !prover.implies(&closure, automaton, meter)? {
        return Ok(None);
    }
    if !prover.implies(automaton, &closure, meter)? {
        return Err(Error::internal("a property does not imply its closure"));
    }
    Ok(Some(closure))
}

/// An equivalent automaton without fixpoints. `in_pi1` is simplified, and has a form in Σ1 too.
pub(super) fn without_fixpoints(
    in_pi1: Automaton,
    prover: Prover,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    if in_pi1.level(meter)?.depth() == 0 {
        return Ok(in_pi1);
    }
    let guarded = guard(in_pi1, |_| true, meter)?;
    let mut steps = 0;
    loop {
        let approximant = approximant(&guarded, steps, meter)?;
        if prover.are_equivalent(&approximant, &guarded, meter)? {
            return Ok(approximant);
        }
        steps += 1 + steps / 4;
    }
}

/// What a guarded automaton in Π1 asks of the first so many steps.
fn approximant(guarded: &Automaton, steps: u64, meter: &mut Meter) -> Result<Automaton, Error> {
    let first = (guarded.initial, steps);
    let unfolded =
        unfold(&guarded.alphabet, first, meter, |(id, left), keys| match guarded.nodes[id] {
            Node::Fixpoint { body, .. } => Node::Or(vec![keys.node((body, left))]),
            Node::Diamond(..) | Node::Box(..) if left == 0 => Node::constant(true),
            ref step @ (Node::Diamond(..) | Node::Box(..)) => {
                step.map(|then| keys.node((then, left - 1)))
            }
            ref other => other.map(|operand| keys.node((operand, left))),
        })?;
    simplify(&unfolded, meter)
}
