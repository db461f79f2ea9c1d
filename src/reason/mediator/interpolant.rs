//! The result of separating or interpolating, and the choice among its candidates.

use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::Automaton;
use crate::logic::property::Property;

/// A property of low class between two others: a separator, or an interpolant in lattices.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interpolant {
    /// It is simplified, and its text opens with a comment that states its class.
    pub property: Property,
    /// The least n for which it is in Comp(Σn, Πn): 0 without a cycle, and 1 without alternation.
    pub alternation_depth: u64,
}

impl Interpolant {
    /// The candidate of the lowest class, and among those the first of the smallest, made smaller by
    /// `reduce`. It is written in the manner of `original`, with a comment that starts with `claim`.
    pub(crate) fn best(
        candidates: Vec<Automaton>,
        reduce: impl FnOnce(Automaton, &mut Meter) -> Result<Automaton, Error>,
        original: &Property,
        claim: &str,
        meter: &mut Meter,
    ) -> Result<Interpolant, Error> {
        let mut with_depths = Vec::new();
        for candidate in candidates {
            with_depths.push((candidate.level(meter)?.depth(), candidate));
        }
        let best = with_depths
            .into_iter()
            .min_by_key(|(depth, candidate)| (*depth, candidate.nodes.len()));
        let (_, best) = best.ok_or_else(|| Error::internal("there is no candidate"))?;
        let automaton = reduce(best, meter)?;
        let depth = automaton.level(meter)?.depth();

        let remark = match depth {
            0 => ", without recursion",
            1 => ", and so alternation-free",
            _ => "",
        };
        let mut property = original.rewritten(automaton);
        property.labels.clear();
        property.caption = Some(format!("{claim} It is in Comp(Sigma{depth}, Pi{depth}){remark}."));
        Ok(Interpolant { property, alternation_depth: depth.into() })
    }
}
