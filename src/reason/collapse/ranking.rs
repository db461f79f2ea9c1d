//! The collapse by rankings: Theorems 3.2 and 4.8 and Lemmas 4.9 and 4.10 of Gutierrez, Klaedtke and
//! Lange, "The μ-calculus alternation hierarchy collapses over structures with restricted
//! connectivity", 2014, with the corrections that `docs/papers.md` lists.
//!
//! For each odd colour, a run guesses a rank in each state. The rank never rises, except at a higher
//! even colour. Unless such colours recur, it must end up odd, and a state of the colour itself may
//! not have an odd rank. That gives a Büchi automaton, and the same done to its dual gives a weak
//! one. Only what is reachable is built, but that is most of it.

use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Keys, Node, NodeId, unfold};
use crate::logic::rewrite::simplify;

/// The priorities of a Büchi automaton.
const ACCEPTING: u32 = 2;
const NOT_ACCEPTING: u32 = 1;

/// `automaton` is simplified and guarded.
pub(super) fn collapse(
    automaton: &Automaton,
    width: u64,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    // With an even colour above an odd one there are two rankings, and each multiplies the states.
    if automaton.priorities().any(|colour| colour > 1) {
        meter.budget().check_automaton(0, max_rank(automaton, width).saturating_pow(2))?;
    }
    let buchi = simplify(&to_buchi(automaton, width, meter)?, meter)?;
    if !buchi.nesting(meter)?.alternates() {
        return Ok(buchi);
    }
    // Simplifying lowers the dual's colours from 2 and 3 to 0 and 1.
    let co_buchi = simplify(&buchi.dual(), meter)?;
    Ok(to_buchi(&co_buchi, width, meter)?.dual())
}

fn max_rank(automaton: &Automaton, width: u64) -> u64 {
    width.saturating_mul(2 * automaton.equation_count())
}

/// Theorem 3.2: an automaton whose fixpoints are *states*, one at the start and one after each
/// modality. A state's colour is the highest priority that the transition to it has passed.
fn with_states(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    /// Each node comes with a colour.
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum Key {
        State(NodeId, u32),
        /// A part of a transition, with the highest priority passed since the state.
        Transition(NodeId, u32),
    }
    let lowest = automaton.priorities().min().unwrap_or(0);
    let skip_fixpoints = |mut id: NodeId, mut colour: u32| {
        while let Node::Fixpoint { priority, body, .. } = automaton.nodes[id] {
            colour = colour.max(priority);
            id = body;
        }
        Key::Transition(id, colour)
    };
    let first = Key::State(automaton.initial, lowest);
    unfold(&automaton.alphabet, first, meter, |key, keys| match key {
        Key::State(id, colour) => {
            let body = keys.node(skip_fixpoints(id, lowest));
            Node::Fixpoint { priority: colour, body, name: automaton.nodes[id].name() }
        }
        Key::Transition(id, colour) => {
            let node = &automaton.nodes[id];
            if node.is_modality() {
                node.map(|operand| keys.node(Key::State(operand, colour)))
            } else {
                node.map(|operand| keys.node(skip_fixpoints(operand, colour)))
            }
        }
    })
}

/// Theorem 4.8 and Lemma 4.10: from a guarded parity automaton to a Büchi automaton.
fn to_buchi(guarded: &Automaton, width: u64, meter: &mut Meter) -> Result<Automaton, Error> {
    let automaton = &with_states(guarded, meter)?;
    let mut odd_colours: Vec<_> = automaton.priorities().filter(|colour| colour % 2 == 1).collect();
    odd_colours.sort_unstable();
    odd_colours.dedup();
    let max_rank = max_rank(automaton, width);
    let guesses = max_rank.saturating_add(1).saturating_pow(odd_colours.len() as u32);
    meter.budget().check_automaton(0, guesses.saturating_mul(automaton.nodes.len() as u64))?;

    let mut rankings = Interner::default();
    let highest = rankings.add(Ranking { ranks: vec![max_rank; odd_colours.len()], awaited: 0 });
    let mut ranker = Ranker { automaton, odd_colours, max_rank, rankings };
    let first = Key::Copy(automaton.initial, highest);
    unfold(&automaton.alphabet, first, meter, |key, keys| ranker.define(key, keys))
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Ranking {
    /// A rank for each odd colour.
    ranks: Vec<u64>,
    /// The index of the odd colour that the run waits to see *safe*: with an odd rank, or at a higher
    /// even colour. The colours take turns, which makes their conditions one Büchi condition.
    awaited: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// A state with its ranks, or a part of its transition with the highest ranks that it may pass on.
    Copy(NodeId, Id<Ranking>),
    /// A modality that passes on just these ranks.
    Step(NodeId, Id<Ranking>),
}

struct Ranker<'a> {
    automaton: &'a Automaton,
    /// In rising order.
    odd_colours: Vec<u32>,
    max_rank: u64,
    rankings: Interner<Ranking>,
}

impl Ranker<'_> {
    fn define(&mut self, key: Key, keys: &mut Keys<Key>) -> Node {
        let (Key::Copy(id, ranking) | Key::Step(id, ranking)) = key;
        match (key, &self.automaton.nodes[id]) {
            (Key::Copy(..), &Node::Fixpoint { priority: colour, body, name }) => {
                if self.is_forbidden(colour, ranking) {
                    return Node::constant(false);
                }
                let (next, priority) = self.pass_state(colour, ranking);
                Node::Fixpoint { priority, body: keys.node(Key::Copy(body, next)), name }
            }
            (Key::Copy(..), Node::Diamond(..) | Node::Box(..)) => {
                self.guess_ranks(id, ranking, keys)
            }
            (_, node) => node.map(|operand| keys.node(Key::Copy(operand, ranking))),
        }
    }

    /// A state of an odd colour may not have an odd rank for that colour.
    fn is_forbidden(&self, colour: u32, ranking: Id<Ranking>) -> bool {
        let index = self.odd_colours.binary_search(&colour);
        index.is_ok_and(|index| self.rankings[ranking].ranks[index] % 2 == 1)
    }

    /// The ranking after a state of this colour, and the state's priority in the Büchi automaton.
    fn pass_state(&mut self, colour: u32, ranking: Id<Ranking>) -> (Id<Ranking>, u32) {
        let Ranking { mut ranks, mut awaited } = self.rankings[ranking].clone();
        let resets = |odd_colour: u32| colour.is_multiple_of(2) && colour > odd_colour;
        let is_safe = match self.odd_colours.get(awaited) {
            Some(&odd_colour) => resets(odd_colour) || ranks[awaited] % 2 == 1,
            None => true,
        };
        let priority = if is_safe && awaited == 0 { ACCEPTING } else { NOT_ACCEPTING };

        if is_safe && !ranks.is_empty() {
            awaited = (awaited + 1) % ranks.len();
        }
        for (rank, &odd_colour) in ranks.iter_mut().zip(&self.odd_colours) {
            if resets(odd_colour) {
                *rank = self.max_rank;
            }
        }
        (self.rankings.add(Ranking { ranks, awaited }), priority)
    }

    /// The disjunction of a modality's steps with every ranking up to `highest`.
    ///
    /// Writing all of them out would repeat most of them for each `highest`. So this node has the step
    /// with `highest` itself, and for each rank the like disjunction with that rank lowered by one.
    /// [`Key::Copy`] of a modality stands for such a disjunction.
    fn guess_ranks(
        &mut self,
        modality: NodeId,
        highest: Id<Ranking>,
        keys: &mut Keys<Key>,
    ) -> Node {
        let mut choices = vec![keys.node(Key::Step(modality, highest))];
        for index in 0..self.odd_colours.len() {
            if self.rankings[highest].ranks[index] > 0 {
                let mut lower = self.rankings[highest].clone();
                lower.ranks[index] -= 1;
                choices.push(keys.node(Key::Copy(modality, self.rankings.add(lower))));
            }
        }
        Node::Or(choices)
    }
}
