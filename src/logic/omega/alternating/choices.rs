//! Transition formulas in disjunctive normal form: a list of choices, each of which has a guard and
//! a set of demands on the rest of the word.
//!
//! A choice loses the letters on which another one demands less, so each letter keeps only its
//! minimal models. That takes quadratic time, and is left out for long lists.

use std::cmp::Reverse;
use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::text::Error;
use crate::logic::omega::alphabet::{Guard, Letters, NO_LETTER};

/// A longer list keeps the choices that others subsume.
const MAX_CHOICES_TO_COMPARE: usize = 2000;

/// Of two demands with the same key, the stronger one implies the weaker.
pub(in crate::logic::omega) type Strength = i32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic::omega) struct Demand<K> {
    /// What is demanded, such as that a state accepts the rest of the word.
    pub key: K,
    pub strength: Strength,
}

#[derive(Clone, Debug)]
pub(in crate::logic::omega) struct Choice<K> {
    pub guard: Guard,
    /// All must be met. They are sorted by key, and have each key once.
    pub demands: Vec<Demand<K>>,
}

impl<K: Copy + Ord + Hash> Choice<K> {
    /// Keeps the strongest demand for each key.
    pub fn new(guard: Guard, mut demands: Vec<Demand<K>>) -> Self {
        demands.sort_unstable_by_key(|demand| (demand.key, Reverse(demand.strength)));
        demands.dedup_by_key(|demand| demand.key);
        Choice { guard, demands }
    }

    /// Whether each of its demands is implied by one of `other`.
    fn demands_no_more_than(&self, other: &Self) -> bool {
        // Both lists are sorted, so one pass over each is enough.
        let mut others = other.demands.iter();
        self.demands.iter().all(|own| {
            let candidate = others.find(|other| other.key >= own.key);
            candidate.is_some_and(|other| other.key == own.key && other.strength >= own.strength)
        })
    }

    /// The disjunction of some choices, with one choice for each set of demands.
    pub fn disjunction(
        choices: impl IntoIterator<Item = Self>,
        letters: &mut Letters,
    ) -> Result<Vec<Self>, Error> {
        let mut guards = IndexMap::<_, _, FxBuildHasher>::default();
        for Choice { guard, demands } in choices {
            let known = guards.entry(demands).or_insert(NO_LETTER);
            *known = letters.or(*known, guard)?;
        }
        let mut choices: Vec<Self> =
            guards.into_iter().map(|(demands, guard)| Choice { guard, demands }).collect();
        if choices.len() <= MAX_CHOICES_TO_COMPARE {
            Self::remove_subsumed_letters(&mut choices, letters)?;
        }
        choices.retain(|choice| choice.guard != NO_LETTER);
        Ok(choices)
    }

    /// Takes from each choice the letters on which another one demands less.
    fn remove_subsumed_letters(choices: &mut [Self], letters: &mut Letters) -> Result<(), Error> {
        // In this order a choice can be subsumed only by an earlier one.
        choices.sort_by_cached_key(|choice| {
            let strengths = choice.demands.iter().map(|demand| i64::from(demand.strength));
            (choice.demands.len(), strengths.sum::<i64>())
        });
        let demand_count: usize = choices.iter().map(|choice| choice.demands.len()).sum();
        letters.meter.spend(choices.len() * (choices.len() + demand_count / 8) / 2)?;
        for index in 1..choices.len() {
            let choice = &choices[index];
            let mut guard = choice.guard;
            for earlier in &choices[..index] {
                let both_have_letters = guard != NO_LETTER && earlier.guard != NO_LETTER;
                if both_have_letters && earlier.demands_no_more_than(choice) {
                    guard = letters.minus(guard, earlier.guard)?;
                }
            }
            choices[index].guard = guard;
        }
        Ok(())
    }

    /// The conjunction of some lists of choices. `drop_implied` may take from a choice the demands
    /// that its other ones imply.
    pub fn conjunction(
        mut factors: Vec<&[Self]>,
        drop_implied: impl Fn(&mut Self),
        letters: &mut Letters,
    ) -> Result<Vec<Self>, Error> {
        // The factors with few choices narrow the letters down for the rest.
        factors.sort_by_key(|factor| factor.len());
        let mut product = vec![Choice { guard: letters.all, demands: Vec::new() }];
        for factor in factors {
            let mut combined = Vec::new();
            let mut size = 0;
            for one in &product {
                for other in factor {
                    let guard = letters.and(one.guard, other.guard)?;
                    if guard == NO_LETTER {
                        continue;
                    }
                    let mut both = Choice::new(guard, [&one.demands[..], &other.demands].concat());
                    drop_implied(&mut both);
                    size += 8 + both.demands.len();
                    letters.meter.spend(1 + both.demands.len())?;
                    combined.push(both);
                }
                letters.check_edges(size / 2)?;
            }
            product = Choice::disjunction(combined, letters)?;
        }
        Ok(product)
    }
}
