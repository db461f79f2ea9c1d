//! The collapse by rankings: Theorems 3.2 and 4.8 and Lemmas 4.9 and 4.10 of Gutierrez, Klaedtke and
//! Lange, "The μ-calculus alternation hierarchy collapses over structures with restricted
//! connectivity", 2014, with the corrections that `docs/papers.md` lists.
//!
//! For each odd colour a run guesses ranks that fall, but for at higher even colours, and must settle
//! on an odd rank, which that colour may not have. That gives a Büchi automaton, and the same
//! done to its dual a weak one. Only what is reachable is built, but that is most of it.

use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, unfold};
use crate::logic::rewrite::simplify;

/// `automaton` is simplified and guarded.
pub(super) fn collapse(
    automaton: &Automaton,
    width: u64,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    // With an even colour above an odd one there are two rankings, each of which multiplies the states.
    if automaton.nodes.iter().any(|(_, node)| node.priority() > Some(1)) {
        meter.budget().check_automaton(
            0,
            width.saturating_mul(2 * automaton.equation_count()).saturating_pow(2),
        )?;
    }
    let buchi = simplify(&ranked(&stepwise(automaton, meter)?, width, meter)?, meter)?;
    if !buchi.nesting(meter)?.alternates() {
        return Ok(buchi);
    }
    // Simplifying lowers the dual's colours from 2 and 3 to 0 and 1.
    let co_buchi = simplify(&buchi.dual(), meter)?;
    Ok(ranked(&stepwise(&co_buchi, meter)?, width, meter)?.dual())
}

/// Theorem 3.2: the fixpoints are the *states*, one at the start and one after each modality. A
/// state's colour is the highest priority that the step to it has passed.
fn stepwise(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum Key {
        State(Id<Node>, u32),
        Inside(Id<Node>, u32),
    }
    let lowest = automaton.nodes.iter().filter_map(|(_, node)| node.priority()).min().unwrap_or(0);
    let inside = |mut id: Id<Node>, mut colour: u32| {
        while let Node::Fixpoint { priority, body, .. } = automaton.nodes[id] {
            (id, colour) = (body, colour.max(priority));
        }
        Key::Inside(id, colour)
    };
    unfold(&automaton.alphabet, Key::State(automaton.initial, lowest), meter, |key, keys| match key
    {
        Key::State(id, priority) => Node::Fixpoint {
            priority,
            body: keys.node(inside(id, lowest)),
            name: automaton.nodes[id].name(),
        },
        Key::Inside(id, colour) => {
            let node = &automaton.nodes[id];
            node.map(|operand| {
                keys.node(if node.action().is_some() {
                    Key::State(operand, colour)
                } else {
                    inside(operand, colour)
                })
            })
        }
    })
}

/// A rank for each odd colour, and which of them is waited for to be safe.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Ranks {
    ranks: Vec<u64>,
    turn: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// A state with its ranks, or a part of its transition with the highest that it may pass on.
    Copy(Id<Node>, Id<Ranks>),
    /// A modality that passes on just these ranks.
    Step(Id<Node>, Id<Ranks>),
}

/// Theorem 4.8 and Lemma 4.10: from the result of [`stepwise`] to a Büchi automaton.
fn ranked(automaton: &Automaton, width: u64, meter: &mut Meter) -> Result<Automaton, Error> {
    let mut odd = Vec::from_iter(
        automaton
            .nodes
            .iter()
            .filter_map(|(_, node)| node.priority())
            .filter(|colour| colour % 2 == 1),
    );
    odd.sort_unstable();
    odd.dedup();
    let top = width.saturating_mul(2 * automaton.equation_count());
    let guesses = top.saturating_add(1).saturating_pow(odd.len() as u32);
    meter.budget().check_automaton(0, guesses.saturating_mul(automaton.nodes.len() as u64))?;

    let mut all = Interner::default();
    let first =
        Key::Copy(automaton.initial, all.add(Ranks { ranks: vec![top; odd.len()], turn: 0 }));
    unfold(&automaton.alphabet, first, meter, |key, keys| match key {
        Key::Step(id, ranks) => automaton.nodes[id].map(|state| keys.node(Key::Copy(state, ranks))),
        Key::Copy(id, at) => match automaton.nodes[id] {
            Node::Fixpoint { priority: colour, body, name } => {
                let Ranks { mut ranks, turn } = all[at].clone();
                if odd.iter().zip(&ranks).any(|(&own, rank)| own == colour && rank % 2 == 1) {
                    return Node::constant(false);
                }
                let releases = |own: u32| colour > own && colour % 2 == 0;
                let is_safe =
                    odd.get(turn).is_none_or(|&own| releases(own) || ranks[turn] % 2 == 1);
                ranks
                    .iter_mut()
                    .zip(&odd)
                    .filter(|&(_, &own)| releases(own))
                    .for_each(|(rank, _)| *rank = top);
                let next = all
                    .add(Ranks { ranks, turn: (turn + usize::from(is_safe)) % odd.len().max(1) });
                Node::Fixpoint {
                    priority: 1 + u32::from(is_safe && turn == 0),
                    body: keys.node(Key::Copy(body, next)),
                    name,
                }
            }
            // The choice among all lower ranks is shared: these ranks, or any with one of them lower.
            Node::Diamond(..) | Node::Box(..) => {
                let mut choices = vec![keys.node(Key::Step(id, at))];
                for index in 0..odd.len() {
                    let mut lower = all[at].clone();
                    let Some(rank) = lower.ranks[index].checked_sub(1) else { continue };
                    lower.ranks[index] = rank;
                    choices.push(keys.node(Key::Copy(id, all.add(lower))));
                }
                Node::Or(choices)
            }
            ref other => other.map(|operand| keys.node(Key::Copy(operand, at))),
        },
    })
}
