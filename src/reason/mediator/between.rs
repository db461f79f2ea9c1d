//! Reads a formula off a strategy that proves two others disjoint: the first implies it, and it excludes
//! the second. Both separators and interpolants come from here. Linear in the strategy.
//!
//! A play through a whole component of the strategy is lost by one of the two formulas, so there that
//! one's highest priority is odd. The component takes its priorities, and so has one alternation less
//! than a formula whose top is even. Source: Santocanale and Arnold, Proposition 1.14 and Theorem 2.7.

use super::against;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, ids};
use crate::base::graph::{ComponentSearch, Graph};
use crate::base::text::Error;
use crate::game::{NEUTRAL, VertexId, maxima};
use crate::logic::automaton::{Automaton, Node, unfold};
use crate::logic::property::Property;
use crate::logic::rewrite::simplify;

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
    /// The candidate of the lowest class, and then the smallest. `claim` starts the comment.
    pub(crate) fn best(
        candidates: Vec<Automaton>,
        original: &Property,
        claim: &str,
        meter: &mut Meter,
    ) -> Result<Interpolant, Error> {
        let mut ranked = Vec::new();
        for candidate in candidates {
            ranked.push((candidate.nesting(meter)?.depth_and_pi().0, candidate));
        }
        let best =
            ranked.into_iter().min_by_key(|(depth, candidate)| (*depth, candidate.nodes.len()));
        let (depth, automaton) = best.ok_or_else(|| Error::internal("there is no candidate"))?;
        let gloss = [", without recursion", ", and so alternation-free", ""][depth.min(2) as usize];
        let mut property = original.rewritten(automaton);
        property.labels.clear();
        property.caption = Some(format!("{claim} It is in Comp(Sigma{depth}, Pi{depth}){gloss}."));
        Ok(Interpolant { property, alternation_depth: depth.into() })
    }
}

/// `shape` makes the node of a vertex from those of its successors, or names one of `base` to stand
/// for it. The result is simplified.
pub(crate) fn between(
    strategy: &Adjacency<VertexId>,
    priorities: impl Fn(VertexId) -> [u32; 2],
    shape: impl Fn(VertexId, Vec<Id<Node>>) -> Result<Node, Id<Node>>,
    base: &Automaton,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let (all, mut search) = (ids(strategy.row_count()), ComponentSearch::default());
    let (mut sides, mut levels) = (vec![0; all.len()], vec![None; all.len()]);
    for members in search.components(strategy, all.clone(), |_| true, meter)?.rows() {
        let highest = maxima(members.iter().map(|&vertex| priorities(vertex)));
        let side = usize::from((highest[1] % 2, highest[1]) < (highest[0] % 2, highest[0]));
        for &vertex in members.iter().filter(|_| strategy.is_cyclic(members)) {
            let own = Some(priorities(vertex)[side]).filter(|&own| own != NEUTRAL);
            (sides[vertex.index()], levels[vertex.index()]) =
                (side, own.map(|own| own - against(0) + side as u32));
        }
    }

    // On a cycle without such a priority only the other formula moves. It becomes one junction of its exits.
    let is_plain = |vertex: VertexId| levels[vertex.index()].is_none();
    let (knots, mut knot_of) =
        (search.components(strategy, all.clone(), is_plain, meter)?, vec![None; all.len()]);
    for (members, knot) in knots.rows().zip(0..).filter(|(members, _)| strategy.is_cyclic(members))
    {
        members.iter().for_each(|&vertex| knot_of[vertex.index()] = Some(knot));
    }
    let key = |vertex: VertexId| {
        Ok((knot_of[vertex.index()].map_or(vertex, |knot| knots[knot][0]), levels[vertex.index()]))
    };
    let automaton =
        unfold(&base.alphabet, key(Id::new(0)), meter, |at: Result<_, Id<Node>>, keys| match at {
            Err(id) => base.nodes[id].map(|operand| keys.node(Err(operand))),
            Ok((vertex, Some(priority))) => {
                Node::Fixpoint { priority, body: keys.node(Ok((vertex, None))), name: None }
            }
            Ok((vertex, None)) => match knot_of[vertex.index()] {
                Some(knot) => {
                    let targets = knots[knot].iter().flat_map(|&member| &strategy[member]);
                    let exits = targets.filter(|&&target| knot_of[target.index()] != Some(knot));
                    Node::junction(
                        sides[vertex.index()] == 0,
                        exits.map(|&exit| keys.node(key(exit))).collect(),
                    )
                }
                None => shape(
                    vertex,
                    strategy[vertex].iter().map(|&target| keys.node(key(target))).collect(),
                )
                .unwrap_or_else(|id| Node::Or(vec![keys.node(Err(id))])),
            },
        })?;
    simplify(&automaton, meter)
}
