//! The collapse to an alternation-free automaton on transitive graphs, finite or not.
//!
//! There a later state has no step that an earlier one lacks. Where Even wins, let her always move to a
//! successor of least signature. If a play then passes one diamond twice, the signature has not fallen in
//! between, so no least fixpoint was on top there. Hence a play on which that does happen may end as lost for
//! her. The same holds for Odd, with boxes and greatest fixpoints, and each keeps a winning strategy under both
//! rules. What is left of a nest of least fixpoints has only boxes on its cycles, and of one of greatest
//! only diamonds. No component of the result can have both, so it does not alternate.
//!
//! A nest of least fixpoints counts the diamonds that a play passes, but only one between any two of its
//! heads. If the count exceeds the number of diamonds in the nest, one has come twice with a head in between.
//! Polynomial for a fixed depth, and linear in the result.
//!
//! Source: Alberucci and Facchini, "The modal mu-calculus hierarchy over restricted classes of transition
//! systems", 2009, who unfold such fixpoints twice.

use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Interner};
use crate::base::graph::{NestId, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, unfold};
use crate::logic::rewrite::simplify;

/// How far a play has come in one nest since it has entered that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    nest: NestId,
    /// The modalities that have been counted. Between any two lies a fixpoint of the nest.
    modalities: u32,
    awaits_fixpoint: bool,
}

/// The progress in each nest around a node, innermost first.
type Memory = Id<Box<[Progress]>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Copy(NodeId, Memory),
    /// A modality has come twice, and the play ends with this value.
    Repeat(bool),
}

struct Counting<'a> {
    automaton: &'a Automaton,
    nesting: Nesting<NodeId>,
    /// For each nest that has a counter, the number of modalities in it that count.
    limits: IdVec<NestId, Option<u32>>,
    memories: Interner<Box<[Progress]>>,
}

/// `automaton` is simplified, and guarded where it alternates. So is the result.
pub(super) fn collapse(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let nesting = automaton.nesting(meter)?;
    let mut counting =
        Counting { automaton, nesting, limits: IdVec::default(), memories: Interner::default() };
    counting.limits = counting.find_limits(meter)?;
    let nothing = counting.memories.add(Box::default());
    let first = counting.move_to(automaton.initial, nothing);
    let result = unfold(&automaton.alphabet, first, meter, |key, keys| match key {
        Key::Copy(id, memory) => {
            automaton.nodes[id].map(|operand| keys.node(counting.move_to(operand, memory)))
        }
        Key::Repeat(value) => Node::constant(value),
    })?;
    simplify(&result, meter)
}

impl Counting<'_> {
    fn is_greatest(&self, nest: NestId) -> bool {
        self.nesting.nests[nest].level.is_multiple_of(2)
    }

    /// Whether a node is a modality of the player who would lose by staying in `nest`.
    fn counts_in(&self, nest: NestId, id: NodeId) -> bool {
        match self.automaton.nodes[id] {
            Node::Box(..) => self.is_greatest(nest),
            Node::Diamond(..) => !self.is_greatest(nest),
            _ => false,
        }
    }

    /// The nests that hold a node, innermost first.
    fn nests_around(&self, id: NodeId) -> impl Iterator<Item = NestId> {
        std::iter::successors(self.nesting.nest_of(id), |&nest| self.nesting.nests[nest].outer)
    }

    /// A component that does not alternate needs no counter.
    fn find_limits(&self, meter: &mut Meter) -> Result<IdVec<NestId, Option<u32>>, Error> {
        let mut counts = IdVec::filled(0, self.nesting.nests.len());
        for id in self.automaton.nodes.ids() {
            for nest in self.nests_around(id) {
                meter.spend(1)?;
                if self.counts_in(nest, id) {
                    counts[nest] += 1;
                }
            }
        }
        let outermost = self.nesting.outermost();
        let alternates = |nest| self.nesting.subtree(outermost[nest]).len() > 1;
        Ok(counts
            .iter()
            .map(|(nest, &count)| (alternates(nest) && count > 0).then_some(count))
            .collect())
    }

    fn move_to(&mut self, target: NodeId, before: Memory) -> Key {
        let mut after = Vec::new();
        for nest in self.nests_around(target) {
            let Some(limit) = self.limits[nest] else { continue };
            let known = self.memories[before].iter().find(|progress| progress.nest == nest);
            let mut progress =
                known.copied().unwrap_or(Progress { nest, modalities: 0, awaits_fixpoint: false });
            if self.counts_in(nest, target) && !progress.awaits_fixpoint {
                if progress.modalities == limit {
                    return Key::Repeat(self.is_greatest(nest));
                }
                progress.modalities += 1;
                progress.awaits_fixpoint = true;
            } else if self.nesting.is_head(target) && self.nesting.nest_of(target) == Some(nest) {
                progress.awaits_fixpoint = false;
            }
            after.push(progress);
        }
        Key::Copy(target, self.memories.add(after.into()))
    }
}
