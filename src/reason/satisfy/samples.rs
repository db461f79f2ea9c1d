//! Looks for a model among tiny random structures. Most satisfiable formulas hold in one of a few dozen.
//!
//! The structures stand side by side in one model, so a single run of the model checker tries them all,
//! from every state. The seed is fixed, so the same question always gets the same answer.

use std::sync::Arc;

use oorandom::Rand32;

use super::Structure;
use crate::base::budget::{Meter, Metered};
use crate::base::collections::{BitSet, Id, ids};
use crate::base::text::{Error, Source};
use crate::check::Checker;
use crate::logic::automaton::{Automaton, Proposition};
use crate::logic::property::Property;
use crate::model::{Edge, LabelId, StateId};

/// The most pairs of a state and a node that the model checker is given.
const MAX_POSITIONS: usize = 2_000_000;
/// The sizes of the structures. Each size gets an equal share of the states.
const SMALL_SIZES: [usize; 4] = [1, 2, 3, 4];
const LARGER_SIZES: [usize; 4] = [2, 3, 5, 8];
/// From this many states in all, the larger sizes are used.
const LARGER_SIZES_THRESHOLD: usize = 256;
/// A density is the chance that a proposition holds in a state, in eighths.
const FULL_DENSITY: u32 = 8;
const RANDOM_DENSITIES: [u32; 4] = [2, 4, 4, 6];

/// The kind of structure to sample.
#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    /// A state has up to three edges, with any of the labels.
    Graphs { labels: &'a [String] },
    /// A state has one edge with each of the two labels.
    Trees { labels: &'a [String] },
    /// A state has one edge. At most one of the `exclusive` propositions, which are sorted, holds there.
    Words { exclusive: &'a [u32] },
}

/// A tiny structure that satisfies `automaton`, if there is one among random structures that have about
/// `states` states in all.
pub(crate) fn sample(
    automaton: &Automaton,
    shape: Shape,
    states: u32,
    source: &Arc<Source>,
    meter: &mut Meter,
) -> Result<Option<Structure>, Error> {
    let mut sampler = Sampler {
        shape,
        proposition_count: automaton.alphabet.propositions.len(),
        random: Rand32::new(states.into()),
        samples: Structure::default(),
    };
    let affordable = MAX_POSITIONS / automaton.nodes.len();
    let states = affordable.min(states as usize).max(SMALL_SIZES.len());
    let sizes = if states < LARGER_SIZES_THRESHOLD { SMALL_SIZES } else { LARGER_SIZES };
    for size in sizes {
        for _ in 0..states / sizes.len() / size {
            sampler.add_structure(size);
        }
    }

    let samples = sampler.samples;
    let satisfying = satisfying_states(automaton, &samples, shape, source, meter)?;
    let root = satisfying.and_then(|states| states.iter().next());
    Ok(root.map(|root| samples.reachable_from(root)))
}

/// The states of `structure` that satisfy `automaton`, or `None` if the check is too large for the budget.
pub(super) fn satisfying_states(
    automaton: &Automaton,
    structure: &Structure,
    shape: Shape,
    source: &Arc<Source>,
    meter: &mut Meter,
) -> Result<Option<BitSet<StateId>>, Error> {
    let labels = match shape {
        Shape::Graphs { labels } | Shape::Trees { labels } => labels,
        Shape::Words { .. } => &[String::new()],
    };
    let model = structure.to_model(labels, &automaton.alphabet);
    meter.spend(automaton.nodes.len() * structure.state_count())?;
    let checker = Checker::new(&model).budget(meter.budget().for_part_of_job());
    let property = Property::new(source.clone(), automaton.clone());
    // Only the size is limited here, and not the steps.
    meter.attempt_within_limits(u64::MAX, |_| checker.region(&property))
}

struct Sampler<'a> {
    shape: Shape<'a>,
    proposition_count: usize,
    random: Rand32,
    /// The structures so far, side by side.
    samples: Structure,
}

impl Sampler<'_> {
    fn add_structure(&mut self, size: usize) {
        let first_state = self.samples.state_count();
        // No proposition holds in the first structure, and all hold in the second.
        let density = match first_state / size {
            0 => 0,
            1 => FULL_DENSITY,
            _ => RANDOM_DENSITIES[self.below(RANDOM_DENSITIES.len())],
        };
        for _ in 0..size {
            let truths = self.random_truths(density);
            let labels = self.random_labels(first_state);
            let mut edges = Vec::new();
            for label in labels {
                edges.push(Edge { label, state: StateId::new(first_state + self.below(size)) });
            }
            self.samples.push_state(truths, edges);
        }
    }

    fn random_truths(&mut self, density: u32) -> Vec<Id<Proposition>> {
        let mut truths: Vec<Id<Proposition>> = ids(self.proposition_count)
            .filter(|_| self.random.rand_range(0..FULL_DENSITY) < density)
            .collect();
        if let Shape::Words { exclusive } = self.shape {
            let allowed = exclusive.get(self.below(exclusive.len().max(1)));
            truths.retain(|proposition| {
                let atom = proposition.to_u32();
                allowed == Some(&atom) || exclusive.binary_search(&atom).is_err()
            });
        }
        truths
    }

    /// The labels of the edges of one state, in the structure that starts at `first_state`.
    fn random_labels(&mut self, first_state: usize) -> Vec<LabelId> {
        match self.shape {
            // The first graph has no edges at all.
            Shape::Graphs { .. } if first_state == 0 => Vec::new(),
            Shape::Graphs { labels } => {
                // The second draw makes deadlocks rarer.
                let count = self.below(4).max(self.below(2));
                (0..count).map(|_| LabelId::new(self.below(labels.len()))).collect()
            }
            Shape::Trees { labels } => ids(labels.len()).collect(),
            Shape::Words { .. } => vec![LabelId::new(0)],
        }
    }

    /// A random number below `bound`.
    fn below(&mut self, bound: usize) -> usize {
        self.random.rand_range(0..bound as u32) as usize
    }
}
