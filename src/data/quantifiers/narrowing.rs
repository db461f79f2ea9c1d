//! Finds the tuples of values that matter, by narrowing.
//!
//! A tuple with holes is *probed*: the caller evaluates with an unknown value in each hole. If the
//! outcome shows that no way to fill them in matters, the tuple is dropped. Otherwise a hole is split by
//! its constructors, or a range of integers is halved. If only finite tuples are left within a budget,
//! those are gone through, and the search is *exhaustive*. If not, it gives just a few small tuples,
//! which may hold a witness. Source: Hullot, "Canonical forms and unification" (1980).

use std::collections::VecDeque;

use super::partial::{Order, Partial};
use crate::data::eval::{Evaluator, Halt};
use crate::data::types::sorts::SortId;
use crate::data::values::Value;

/// The attempts to leave only finite tuples, each with its number of probes. Splitting only infinite
/// holes is quick, but fails where a bound depends on a finite one.
const ATTEMPTS: [(Order, u64); 2] = [(Order::InfiniteFirst, 2_000), (Order::Shallowest, 20_000)];
const STEPS_FOR_AN_ATTEMPT: u64 = 2_000_000;
const STEPS_FOR_A_PROBE: u64 = 100_000;
/// The probes of a search that cannot be exhaustive, and the tuples that it gives.
const PROBES_FOR_WITNESSES: u64 = 4_000;
const MAX_WITNESSES: u64 = 256;
/// The values that are tried for a hole that cannot be split.
const SAMPLES: u32 = 3;

/// Whether nothing matters that these values may stand for.
type IsIrrelevant<'f, 'a> = &'f dyn Fn(&mut Evaluator<'a>, &[Value]) -> Result<bool, Halt>;

pub(in crate::data) struct Narrowing {
    waiting: VecDeque<Partial>,
    /// Whether no tuple that matters has been left out so far.
    is_exhaustive: bool,
    probes_left: u64,
    results_left: u64,
}

impl Narrowing {
    pub fn new<'a>(
        evaluator: &mut Evaluator<'a>,
        sorts: &[SortId],
        is_irrelevant: IsIrrelevant<'_, 'a>,
    ) -> Result<Narrowing, Halt> {
        let whole = Partial::of_sorts(sorts, evaluator)?;
        for (order, probes) in ATTEMPTS {
            let attempt = |evaluator: &mut Evaluator<'a>| {
                finite_cover(whole.clone(), order, probes, evaluator, is_irrelevant)
            };
            if let Some(Some(waiting)) = evaluator.try_within(STEPS_FOR_AN_ATTEMPT, attempt)? {
                let limit = evaluator.meter.budget().instance_limit();
                return Ok(Narrowing {
                    waiting,
                    is_exhaustive: true,
                    probes_left: limit,
                    results_left: limit,
                });
            }
        }
        Narrowing::for_witnesses(evaluator, sorts)
    }

    /// A search that gives only a few small tuples.
    pub fn for_witnesses(evaluator: &mut Evaluator, sorts: &[SortId]) -> Result<Narrowing, Halt> {
        Ok(Narrowing {
            waiting: [Partial::of_sorts(sorts, evaluator)?].into(),
            is_exhaustive: false,
            probes_left: PROBES_FOR_WITNESSES,
            results_left: MAX_WITNESSES,
        })
    }

    /// After the last tuple: whether those were all that matter.
    pub fn is_exhaustive(&self) -> bool {
        self.is_exhaustive && self.waiting.is_empty()
    }

    /// The next tuple that may matter. It has no holes.
    pub fn next<'a>(
        &mut self,
        evaluator: &mut Evaluator<'a>,
        is_irrelevant: IsIrrelevant<'_, 'a>,
    ) -> Result<Option<Vec<Value>>, Halt> {
        while self.probes_left > 0
            && self.results_left > 0
            && let Some(partial) = self.waiting.pop_front()
        {
            self.probes_left -= 1;
            if probe(&partial, evaluator, is_irrelevant)? {
                continue;
            }
            if !partial.has_holes() {
                self.results_left -= 1;
                return partial.values(evaluator).map(Some);
            }
            match partial.split(Order::Shallowest, evaluator)? {
                // Depth first needs little memory, but only breadth first is fair to endless cases.
                Some(cases) if self.is_exhaustive => {
                    for case in cases.into_iter().rev() {
                        self.waiting.push_front(case);
                    }
                }
                Some(cases) => self.waiting.extend(cases),
                None => {
                    self.is_exhaustive = false;
                    self.waiting.extend(partial.with_samples(SAMPLES, evaluator)?);
                }
            }
        }
        Ok(None)
    }
}

impl<'a> Evaluator<'a> {
    /// The kept values of all tuples that matter, one after the other. `None` if munu cannot find them all.
    pub fn narrow_exhaustively(
        &mut self,
        sorts: &[SortId],
        is_irrelevant: IsIrrelevant<'_, 'a>,
    ) -> Result<Option<Vec<Value>>, Halt> {
        let mut narrowing = Narrowing::new(self, sorts, is_irrelevant)?;
        let mut values = Vec::new();
        while narrowing.is_exhaustive
            && let Some(tuple) = narrowing.next(self, is_irrelevant)?
        {
            values.extend(tuple.into_iter().map(|value| self.heap.keep(value)));
        }
        Ok(narrowing.is_exhaustive().then_some(values))
    }
}

/// Finite tuples that cover all of `whole` that matters, if so many probes find them.
fn finite_cover<'a>(
    whole: Partial,
    order: Order,
    probes: u64,
    evaluator: &mut Evaluator<'a>,
    is_irrelevant: IsIrrelevant<'_, 'a>,
) -> Result<Option<VecDeque<Partial>>, Halt> {
    let mut finite = VecDeque::new();
    let mut waiting = VecDeque::from([whole]);
    for _ in 0..probes {
        let Some(partial) = waiting.pop_front() else { return Ok(Some(finite)) };
        if partial.is_finite() {
            finite.push_back(partial);
        } else if !probe(&partial, evaluator, is_irrelevant)? {
            let Some(cases) = partial.split(order, evaluator)? else { return Ok(None) };
            waiting.extend(cases);
        }
    }
    Ok(None)
}

/// Whether the tuple can be dropped.
fn probe<'a>(
    partial: &Partial,
    evaluator: &mut Evaluator<'a>,
    is_irrelevant: IsIrrelevant<'_, 'a>,
) -> Result<bool, Halt> {
    let evaluate = |evaluator: &mut Evaluator<'a>| {
        let values = partial.values(evaluator)?;
        is_irrelevant(evaluator, &values)
    };
    let outcome =
        evaluator.in_region(|evaluator| evaluator.try_within(STEPS_FOR_A_PROBE, evaluate));
    Ok(outcome? == Some(true))
}
