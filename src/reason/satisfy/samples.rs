//! Tiny models. Many of them, side by side, make one model, which the engine checks at every state.
//!
//! Most satisfiable formulas hold in one of a few dozen random ones. The same trick shrinks a witness:
//! all its variants with one thing less are checked at once.

use std::sync::Arc;

use oorandom::Rand32;

use super::{Setting, Structure};
use crate::base::budget::{Meter, Metered};
use crate::base::collections::{BitSet, Id, ids};
use crate::base::text::{Error, Source};
use crate::check::Checker;
use crate::logic::automaton::Automaton;
use crate::logic::property::Property;
use crate::model::{Edge, Model, StateId};

/// A sample takes at most this many pairs of a state and a node.
const MAX_POSITIONS: usize = 2_000_000;
/// A larger witness is only minimized.
const MAX_STATES_TO_SHRINK: u32 = 24;
const MAX_STATES_OF_VARIANTS: u32 = 2048;
const STEPS_TO_SHRINK: u64 = 2_000_000;

#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    /// With the labels.
    Graphs(&'a [String]),
    Trees(&'a [String]),
    /// With the propositions of which at most one holds, rising.
    Words(&'a [u32]),
}

/// A tiny structure that satisfies `automaton`, if there is one among some of about `states` in all.
pub(crate) fn sample(
    automaton: &Automaton,
    shape: Shape,
    states: u32,
    source: &Arc<Source>,
    meter: &mut Meter,
) -> Result<Option<Structure>, Error> {
    let (mut all, mut random) = (Structure::default(), Rand32::new(states.into()));
    let states = states.min((MAX_POSITIONS / automaton.nodes.len()) as u32).max(4);
    let sizes = if states < 256 { [1, 2, 3, 4] } else { [2, 3, 5, 8] };
    for size in
        sizes.into_iter().flat_map(|size| std::iter::repeat_n(size, (states / 4 / size) as usize))
    {
        let first = all.state_count();
        // The first has nothing at all, and the second everything.
        let density = if first < 2 * size {
            first / size * 8
        } else {
            [2, 4, 4, 6][random.rand_range(0..4) as usize]
        };
        for _ in 0..size {
            let mut truths = Vec::from_iter(
                (0..automaton.alphabet.propositions.len() as u32)
                    .filter(|_| random.rand_range(0..8) < density),
            );
            let labels = match shape {
                Shape::Graphs(texts) => {
                    let count = if first == 0 {
                        0
                    } else {
                        random.rand_range(0..4).max(random.rand_range(0..2))
                    };
                    Vec::from_iter((0..count).map(|_| random.rand_range(0..texts.len() as u32)))
                }
                Shape::Trees(_) => vec![0, 1],
                Shape::Words(exclusive) => {
                    let kept =
                        exclusive.get(random.rand_range(0..exclusive.len().max(1) as u32) as usize);
                    truths.retain(|atom| {
                        Some(atom) == kept || exclusive.binary_search(atom).is_err()
                    });
                    vec![0]
                }
            };
            all.truths.push_row(truths);
            all.edges.push_row(labels.into_iter().map(|label| Edge {
                label: Id::from_u32(label),
                state: Id::from_u32(first + random.rand_range(0..size)),
            }));
        }
    }
    Ok(region(automaton, &all, shape, source, meter)?
        .and_then(|region| region.iter().next())
        .map(|root| all.part(root)))
}

/// `None` if that is too large for the budget.
fn region(
    automaton: &Automaton,
    structure: &Structure,
    shape: Shape,
    source: &Arc<Source>,
    meter: &mut Meter,
) -> Result<Option<BitSet<StateId>>, Error> {
    let model = match shape {
        Shape::Graphs(texts) | Shape::Trees(texts) => {
            structure.to_model(texts, &automaton.alphabet)
        }
        Shape::Words(_) => structure.to_model(&[String::new()], &automaton.alphabet),
    };
    meter.spend(automaton.nodes.len() * structure.state_count() as usize)?;
    let checker = Checker::new(&model).budget(meter.budget().for_part_of_job());
    meter.within(u64::MAX, |_| checker.region(&Property::new(source.clone(), automaton.clone())))
}

impl Setting {
    /// A small model from a structure that satisfies `automaton`.
    pub fn witness(
        &self,
        automaton: &Automaton,
        mut structure: Structure,
        meter: &mut Meter,
    ) -> Result<Model, Error> {
        meter.attempt(STEPS_TO_SHRINK, |meter| {
            while structure.state_count() <= MAX_STATES_TO_SHRINK
                && structure.edges.items().len() <= 4 * MAX_STATES_TO_SHRINK as usize
            {
                let (variants, size) = (self.variants(&structure), structure.state_count());
                let region = (variants.state_count() > 0)
                    .then(|| region(automaton, &variants, self.shape(), &self.source, meter))
                    .transpose()?;
                let roots = region
                    .iter()
                    .flatten()
                    .flat_map(BitSet::iter)
                    .filter(|root| root.to_u32() % size == 0);
                let parts = roots.map(|root| variants.part(root));
                let Some(best) =
                    parts.min_by_key(|part| (part.state_count(), part.edges.items().len()))
                else {
                    break;
                };
                structure = best;
            }
            Ok(())
        })?;
        structure.to_model(&self.labels.texts, &automaton.alphabet).minimized(meter.budget())
    }

    /// Copies side by side, each without one truth or one edge, or with one edge to an earlier state.
    fn variants(&self, structure: &Structure) -> Structure {
        let (mut all, edges) = (Structure::default(), structure.edges.items());
        let mut copy = |truth: usize, changed: usize, target: Option<u32>| {
            let (first, mut truths, mut edges) = (all.state_count(), 0.., 0..);
            for state in (0..structure.state_count()).filter(|_| first < MAX_STATES_OF_VARIANTS) {
                all.truths.push_row(
                    structure.truths[state]
                        .iter()
                        .copied()
                        .filter(|_| truths.next() != Some(truth)),
                );
                all.edges.push_row(structure.edges[Id::from_u32(state)].iter().filter_map(
                    |&edge| {
                        let state = if edges.next() == Some(changed) {
                            target?
                        } else {
                            edge.state.to_u32()
                        };
                        Some(Edge { state: Id::from_u32(first + state), ..edge })
                    },
                ));
            }
        };
        (0..edges.len()).filter(|_| !self.is_tree).for_each(|edge| copy(usize::MAX, edge, None));
        (0..structure.truths.items().len()).for_each(|truth| copy(truth, usize::MAX, None));
        for (index, edge) in edges.iter().enumerate() {
            ids(edge.state.index()).for_each(|target| copy(usize::MAX, index, Some(target)));
        }
        all
    }
}
