//! A quick way to show that a large property has no form in Π1.
//!
//! Restrict a property to a few labels and propositions: all other steps are ignored, and all other
//! propositions are false. That adds no fixpoint, so a property in Π1 has all its restrictions there. A
//! restriction is small enough to decide even where the whole is a conjunction over many clients.

use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node};
use crate::logic::rewrite::simplify;
use crate::model::LabelId;
use crate::reason::prover::Prover;

/// The numbers of labels, and of propositions, that are kept. Those that are named next to each other are
/// taken together, since they tend to belong to one requirement.
const WINDOW_SIZES: [usize; 2] = [2, 4];

/// Whether `is_refuted` holds for the restriction of `automaton` to some window. Each is simplified.
pub(super) fn some_restriction(
    automaton: &Automaton,
    prover: Prover,
    mut is_refuted: impl FnMut(&Automaton, &mut Meter) -> Result<bool, Error>,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let (setting, whole) = prover.setting(&[automaton], meter)?;
    let labels = &setting.labels;
    let count = labels.count().max(whole.alphabet.propositions.len());
    for size in WINDOW_SIZES.into_iter().filter(|&size| size < count) {
        for first in 0..=count - size {
            // Where there are few labels or few propositions, all are kept.
            let is_kept = |index: usize, total: usize| {
                total <= size || (first..first + size).contains(&index)
            };
            let mut restricted = whole.clone();
            let Automaton { nodes, alphabet, .. } = &mut restricted;
            meter.spend(nodes.len() * labels.count())?;
            for node in nodes.items_mut() {
                match node {
                    Node::Diamond(action, _) | Node::Box(action, _) => {
                        let mut kept: Vec<LabelId> = labels.matched_by(*action).iter().collect();
                        kept.retain(|class| is_kept(class.index(), labels.count()));
                        *action = labels.action_for(&kept, alphabet);
                    }
                    &mut Node::Literal(proposition, holds) => {
                        if !is_kept(proposition.index(), alphabet.propositions.len()) {
                            *node = Node::constant(!holds);
                        }
                    }
                    _ => {}
                }
            }
            if is_refuted(&simplify(&restricted, meter)?, meter)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
