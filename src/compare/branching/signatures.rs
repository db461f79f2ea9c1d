//! A quick attempt at the classes of branching bisimulation, by a few passes over the graph.
//!
//! Each round gives a state the class of its *signature*: its steps, up to the classes of the round before.
//! An inert step counts with the new class of its target, which is known, since that is a lower state. A state
//! that adds nothing to the signature of such a target joins its class. Protocols need few rounds, but a chain
//! needs one for each step, so the attempt gives up in time for the `refinement`.
//! Source: Martens and Laveaux, "Faster signature refinement for branching bisimilarity minimization", 2025.

use super::condense::Condensed;
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Interner};
use crate::base::graph::Partition;
use crate::base::text::Error;
use crate::model::StateId;

/// So many rounds take about as long as the refinement.
const MAX_ROUNDS: usize = 16;
/// In place of the label of an inert step. It sorts last.
const INERT: u32 = u32::MAX;

type ClassId = Id<Signature>;
/// The old class, then the sorted steps. A step is a label in the high half and a class in the low one.
type Signature = Box<[u64]>;

/// `None` if the classes are not stable after [`MAX_ROUNDS`]. The result has no history.
pub(super) fn attempt(
    graph: &Condensed,
    meter: &mut Meter,
) -> Result<Option<Partition<StateId>>, Error> {
    let mut classes = IdVec::filled(ClassId::new(0), graph.outgoing.row_count());
    let mut class_count = 1;
    for _ in 0..MAX_ROUNDS {
        let (finer, count) = round(graph, &classes, meter)?;
        if count == class_count {
            let numbers: Vec<u32> = finer.items().iter().map(|class| class.to_u32()).collect();
            return Ok(Some(Partition::by_class(&numbers)));
        }
        classes = finer;
        class_count = count;
        meter.budget().report("refining", count as u64, None);
    }
    Ok(None)
}

/// The new classes, and their number.
fn round(
    graph: &Condensed,
    old: &IdVec<StateId, ClassId>,
    meter: &mut Meter,
) -> Result<(IdVec<StateId, ClassId>, usize), Error> {
    let mut new = IdVec::<StateId, ClassId>::default();
    let mut signatures = Interner::<Signature>::default();
    let mut signature = Vec::new();
    for (state, edges) in graph.outgoing.iter() {
        meter.spend(1 + edges.len())?;
        signature.clear();
        for edge in edges {
            let is_inert = edge.label == Condensed::TAU && old[edge.state] == old[state];
            let (label, class) = if is_inert {
                (INERT, new[edge.state])
            } else {
                (edge.label.to_u32(), old[edge.state])
            };
            signature.push(u64::from(label) << 32 | u64::from(class.to_u32()));
        }
        signature.sort_unstable();
        signature.dedup();

        let class = inherited_class(&signature, &signatures).unwrap_or_else(|| {
            signature.insert(0, old[state].to_u32().into());
            signatures.find(&signature[..]).unwrap_or_else(|| signatures.add(signature[..].into()))
        });
        new.add(class);
    }
    Ok((new, signatures.len()))
}

/// The latest class that an inert step leads to, if that has all the other `steps`.
#[inline]
fn inherited_class(steps: &[u64], signatures: &Interner<Signature>) -> Option<ClassId> {
    let (&last, others) = steps.split_last()?;
    if last >> 32 != u64::from(INERT) {
        return None;
    }
    let class = ClassId::from_u32(last as u32);
    let known = &signatures[class][1..];
    others.iter().all(|step| known.binary_search(step).is_ok()).then_some(class)
}
