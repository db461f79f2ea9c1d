//! The Mediator's game, which proves that two nodes exclude each other by following one path in each.
//!
//! The Opponent chooses at a disjunction. Otherwise the Mediator chooses, in either conjunction. The
//! Mediator wins at two nodes that are each other's negation, and on an infinite play if either path is
//! one that its formula rejects. With the dual of H for the second node, this decides G <= H in all
//! complete lattices. With modalities it is a simulation: sound, but not complete. A pair of the same
//! node twice asks whether that node is contradictory. The game is quadratic in the automaton.
//!
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, Definition 1.2.
//! There each pair has two copies, so that the Opponent cannot keep the Mediator from moving. Here the
//! Opponent moves whenever he can: a cycle on which he could stall and win is a constant, and
//! simplifying has folded the constants.

mod between;
mod interpolant;
mod interval;
mod opposites;
mod pair;
mod strategy;

pub(crate) use between::{Reading, formula_between};
pub use interpolant::Interpolant;
pub(crate) use interval::Interval;
pub(crate) use pair::{Pair, Side};
pub(crate) use strategy::{Strategy, refuter_priority};

use crate::base::budget::Meter;
use crate::base::collections::{IdVec, Reachable};
use crate::base::text::Error;
use crate::game::{GeneralizedParityGame, NEUTRAL, Player, VertexId};
use crate::logic::automaton::{Automaton, Node};
use opposites::Opposites;

const POSITIONS_BETWEEN_REPORTS: usize = 1 << 14;

/// What happens at a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    /// The nodes are each other's negation, so the Mediator has won.
    Opposites,
    /// The Opponent takes apart the fixpoint or the disjunction on this side.
    Opponent(Side),
    /// The Mediator picks a conjunct on either side, or passes two modalities.
    Mediator,
}

/// The game, in which the Mediator is Even.
pub(crate) struct Mediation {
    pub game: GeneralizedParityGame,
    pub pairs: Reachable<Pair, VertexId>,
    pub turns: IdVec<VertexId, Turn>,
}

impl Mediation {
    /// Builds the game from `start` on. `automaton` is simplified. `share_successor` tells whether a
    /// state that satisfies two modalities has a successor that satisfies both their bodies.
    pub fn new(
        automaton: &Automaton,
        start: Pair,
        share_successor: impl Fn(&Node, &Node) -> bool,
        meter: &mut Meter,
    ) -> Result<Mediation, Error> {
        let rules =
            Rules { automaton, opposites: Opposites::new(automaton, meter)?, share_successor };
        let mut game = GeneralizedParityGame::new();
        let mut pairs = Reachable::starting_at(start);
        let mut turns = IdVec::default();
        let mut moves = Vec::new();
        while let Some((_, pair)) = pairs.next_to_expand() {
            let turn = rules.add_moves(pair, &mut moves);
            turns.add(turn);
            if turn == Turn::Opposites {
                // The Opponent is to move, and cannot.
                game.push([NEUTRAL; 2], Player::Odd, []);
                continue;
            }
            meter.spend(rules.operand_count(pair))?;
            meter.spend(4 + 4 * moves.len())?;
            let owner = if turn == Turn::Mediator { Player::Even } else { Player::Odd };
            let targets = moves.drain(..).map(|next| pairs.number(next));
            game.push(rules.priorities(pair, turn), owner, targets);

            meter.budget().check_positions(pairs.len(), game.edge_count())?;
            if pairs.expanded_count().is_multiple_of(POSITIONS_BETWEEN_REPORTS) {
                meter.budget().report("comparing", pairs.len() as u64, None);
            }
        }
        Ok(Mediation { game, pairs, turns })
    }

    /// Solves the game, and returns the pairs from which the Mediator wins.
    pub fn won_pairs(&self, meter: &mut Meter) -> Result<Vec<Pair>, Error> {
        let winnings = self.game.solve(meter)?;
        // A win at the start is a verdict. Extracting its strategy checks it.
        self.game.strategy(&winnings, meter)?;
        let won = self.pairs.iter().filter(|(vertex, _)| winnings.is_won[vertex.index()]);
        Ok(won.map(|(_, &pair)| pair).collect())
    }
}

struct Rules<'a, F> {
    automaton: &'a Automaton,
    opposites: Opposites,
    share_successor: F,
}

impl<F: Fn(&Node, &Node) -> bool> Rules<'_, F> {
    fn node(&self, pair: Pair, side: Side) -> &Node {
        &self.automaton.nodes[pair.get(side)]
    }

    fn operand_count(&self, pair: Pair) -> usize {
        Side::BOTH.iter().map(|&side| self.node(pair, side).operands().len()).sum()
    }

    /// Adds the pairs to which the play can go on, and tells who chooses among them, if anybody does.
    fn add_moves(&self, pair: Pair, moves: &mut Vec<Pair>) -> Turn {
        if self.opposites.are_opposite(pair) {
            return Turn::Opposites;
        }
        // The Opponent usually moves first. But if choosing a conjunct gives two opposite nodes, the
        // Mediator does that at once, which keeps the game small.
        if let Some(win) = self.conjunct_moves(pair).find(|&next| self.opposites.are_opposite(next))
        {
            moves.push(win);
            return Turn::Mediator;
        }
        let Some(side) = self.opponent_side(pair) else {
            self.add_mediator_moves(pair, moves);
            return Turn::Mediator;
        };
        if pair.first == pair.second {
            // A single node is on both paths, so they take the same operand.
            moves.extend(self.node(pair, side).operands().iter().copied().map(Pair::twice));
        } else {
            moves.extend(self.moves_on(pair, side));
        }
        Turn::Opponent(side)
    }

    /// The side that the Opponent takes apart: `false` first, as he is stuck there, then a fixpoint, and
    /// then a disjunction.
    fn opponent_side(&self, pair: Pair) -> Option<Side> {
        let side_with = |is_wanted: fn(&Node) -> bool| {
            Side::BOTH.into_iter().find(|&side| is_wanted(self.node(pair, side)))
        };
        side_with(|node| *node == Node::constant(false))
            .or_else(|| side_with(|node| node.priority().is_some()))
            .or_else(|| side_with(|node| matches!(node, Node::Or(_))))
    }

    fn add_mediator_moves(&self, pair: Pair, moves: &mut Vec<Pair>) {
        let first = self.node(pair, Side::First);
        let second = self.node(pair, Side::Second);
        let is_single = pair.first == pair.second;
        if is_single && let Node::And(conjuncts) = first {
            // By symmetry, it is enough to move on one side.
            match self.opposites.refuted_conjunct(self.automaton, conjuncts) {
                Some(conjunct) => moves.push(pair.with(Side::Second, conjunct)),
                None => moves.extend(self.moves_on(pair, Side::Second)),
            }
        } else if first.action().is_some() && second.action().is_some() {
            let is_single_diamond = is_single && matches!(first, Node::Diamond(..));
            if is_single_diamond || (self.share_successor)(first, second) {
                moves.push(Pair { first: first.operands()[0], second: second.operands()[0] });
            }
        } else {
            moves.extend(self.conjunct_moves(pair));
        }
    }

    /// The pairs with an operand in place of the node on one side.
    fn moves_on(&self, pair: Pair, side: Side) -> impl Iterator<Item = Pair> {
        self.node(pair, side).operands().iter().map(move |&operand| pair.with(side, operand))
    }

    /// The moves on each side that is a conjunction.
    fn conjunct_moves(&self, pair: Pair) -> impl Iterator<Item = Pair> {
        let is_conjunction = move |&side: &Side| matches!(self.node(pair, side), Node::And(_));
        Side::BOTH
            .into_iter()
            .filter(is_conjunction)
            .flat_map(move |side| self.moves_on(pair, side))
    }

    /// A path sees the priority of a fixpoint at the pair where that is unfolded.
    fn priorities(&self, pair: Pair, turn: Turn) -> [u32; 2] {
        let Turn::Opponent(unfolded) = turn else { return [NEUTRAL; 2] };
        let priority = self.node(pair, unfolded).priority().map_or(NEUTRAL, refuter_priority);
        if pair.first == pair.second {
            return [priority; 2];
        }
        let mut priorities = [NEUTRAL; 2];
        priorities[unfolded.condition()] = priority;
        priorities
    }
}
