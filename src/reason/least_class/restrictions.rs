//! A quick way to show that a large property has no form in Π1.
//!
//! Restrict a property to a few labels and propositions: all other steps are ignored, and all other
//! propositions are false. That adds no fixpoint, so a property in Π1 has all its restrictions there. A
//! restriction is small enough to decide even where the whole is a conjunction over many clients.

use oorandom::Rand32;

use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node};
use crate::logic::rewrite::simplify;
use crate::model::LabelId;
use crate::reason::prover::Prover;
use crate::reason::satisfy::Setting;

/// So many labels, and so many propositions, are drawn for a restriction. The seed is fixed.
const KEPT: usize = 4;
const ATTEMPTS: usize = 200;

/// Whether `is_refuted` holds for one of some random restrictions of `automaton`. Each is simplified.
pub(super) fn some_restriction(
    automaton: &Automaton,
    prover: Prover,
    mut is_refuted: impl FnMut(&Automaton, &mut Meter) -> Result<bool, Error>,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let (setting, whole) = prover.setting(&[automaton], meter)?;
    let label_count = setting.labels.count();
    let proposition_count = whole.alphabet.propositions.len();
    if label_count <= KEPT && proposition_count <= KEPT {
        return Ok(false);
    }
    let mut random = Rand32::new(0);
    for _ in 0..ATTEMPTS {
        meter.spend(whole.nodes.len() * label_count)?;
        let labels = draw(label_count, &mut random);
        let propositions = draw(proposition_count, &mut random);
        let restriction = restricted(&whole, &setting, &labels, &propositions);
        if is_refuted(&simplify(&restriction, meter)?, meter)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Some numbers below `count`, or all of them if they are few.
fn draw(count: usize, random: &mut Rand32) -> Vec<usize> {
    if count <= KEPT {
        return (0..count).collect();
    }
    (0..KEPT).map(|_| random.rand_range(0..count as u32) as usize).collect()
}

/// The restriction to the classes of labels, and the propositions, that have these numbers.
fn restricted(
    whole: &Automaton,
    setting: &Setting,
    labels: &[usize],
    propositions: &[usize],
) -> Automaton {
    let mut restriction = whole.clone();
    for node in restriction.nodes.items_mut() {
        match node {
            Node::Diamond(action, _) | Node::Box(action, _) => {
                let mut kept: Vec<LabelId> = setting.labels.matched_by(*action).iter().collect();
                kept.retain(|class| labels.contains(&class.index()));
                *action = setting.labels.action_for(&kept, &mut restriction.alphabet);
            }
            &mut Node::Literal(proposition, holds) => {
                if !propositions.contains(&proposition.index()) {
                    *node = Node::constant(!holds);
                }
            }
            Node::And(_) | Node::Or(_) | Node::Fixpoint { .. } => {}
        }
    }
    restriction
}
