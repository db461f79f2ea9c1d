//! Positive Boolean formulas over demands, as lists of choices: for some letters, a set of demands.
//!
//! A choice loses the letters on which another one asks for less, so each letter keeps its minimal
//! models. That takes quadratic time, and is left out for long lists.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::text::Error;
use crate::logic::omega::alphabet::letters::{Guard, Letters, NONE};

const MAX_COMPARED: usize = 2000;

/// How much is asked: of two demands with one key, the higher includes the lower.
pub(crate) type Burden = i32;

#[derive(Clone, Debug)]
pub(crate) struct Choice<K> {
    pub guard: Guard,
    /// Sorted, with each key once.
    pub demands: Vec<(K, Burden)>,
}

pub(crate) trait Key: Copy + Ord + std::hash::Hash {}
impl<K: Copy + Ord + std::hash::Hash> Key for K {}

impl<K: Key> Choice<K> {
    pub fn new(guard: Guard, mut demands: Vec<(K, Burden)>) -> Self {
        demands.sort_unstable_by_key(|&(key, burden)| (key, std::cmp::Reverse(burden)));
        demands.dedup_by_key(|(key, _)| *key);
        Choice { guard, demands }
    }

    fn asks_no_more_than(&self, other: &Self) -> bool {
        let mut others = other.demands.iter();
        self.demands.iter().all(|&(key, burden)| {
            others
                .find(|other| other.0 >= key)
                .is_some_and(|other| other.0 == key && other.1 >= burden)
        })
    }
}

/// The disjunction.
pub(crate) fn minimal<K: Key>(
    choices: impl IntoIterator<Item = Choice<K>>,
    letters: &mut Letters,
) -> Result<Vec<Choice<K>>, Error> {
    let mut guards = IndexMap::<_, _, FxBuildHasher>::default();
    for Choice { guard, demands } in choices {
        let known = guards.entry(demands).or_insert(NONE);
        *known = letters.or(*known, guard)?;
    }
    let mut choices =
        Vec::from_iter(guards.into_iter().map(|(demands, guard)| Choice { guard, demands }));
    if choices.len() <= MAX_COMPARED {
        choices.sort_by_cached_key(|choice| {
            (
                choice.demands.len(),
                choice.demands.iter().map(|&(_, burden)| i64::from(burden)).sum::<i64>(),
            )
        });
        let length = choices.iter().map(|choice| choice.demands.len()).sum::<usize>();
        letters.meter.spend(choices.len() * (choices.len() + length / 8) / 2)?;
        for index in 1..choices.len() {
            let (lighter, own) = choices.split_at_mut(index);
            for other in lighter.iter() {
                if own[0].guard != NONE && other.guard != NONE && other.asks_no_more_than(&own[0]) {
                    own[0].guard = letters.minus(own[0].guard, other.guard)?;
                }
            }
        }
    }
    choices.retain(|choice| choice.guard != NONE);
    Ok(choices)
}

/// The conjunction. `thin` may take out demands that others imply.
pub(crate) fn product<K: Key>(
    factors: &mut [&[Choice<K>]],
    thin: impl Fn(&mut Choice<K>),
    letters: &mut Letters,
) -> Result<Vec<Choice<K>>, Error> {
    // Those with few choices narrow the letters down for the rest.
    factors.sort_by_key(|factor| factor.len());
    let mut all = vec![Choice { guard: letters.all, demands: Vec::new() }];
    for &mut factor in factors {
        let (mut next, mut size) = (Vec::new(), 0);
        for one in &all {
            for other in factor {
                let guard = letters.and(one.guard, other.guard)?;
                if guard != NONE {
                    let mut both = Choice::new(guard, [&one.demands[..], &other.demands].concat());
                    thin(&mut both);
                    size += 8 + both.demands.len();
                    letters.meter.spend(1 + both.demands.len())?;
                    next.push(both);
                }
            }
            letters.check_size(0, size / 2)?;
        }
        all = minimal(next, letters)?;
    }
    Ok(all)
}
