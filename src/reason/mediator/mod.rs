//! The Mediator's game, which proves that two nodes exclude each other by following one path in each.
//!
//! The Opponent chooses at a disjunction, and the Mediator otherwise, in either conjunction. He wins at
//! opposite nodes, and if either path is one that its formula loses. With the dual of H for a second
//! node, this decides G <= H in all complete lattices. With modalities it is a simulation: sound, but
//! not complete. A pair of one node asks whether that node is contradictory. Quadratic in size.
//!
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, Definition 1.2.
//! There each pair has two copies, lest the Opponent keep the Mediator from moving. Here he moves
//! whenever he can: a cycle on which he could stall and win is a constant, and constants are folded.

mod between;
mod opposites;

pub use between::Interpolant;
pub(crate) use between::between;

use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::game::{Biparity, NEUTRAL, Player};
use crate::logic::automaton::{Automaton, Node};
use opposites::Opposites;

pub(crate) type Pair = [Id<Node>; 2];

/// The Mediator is Even.
pub(crate) struct Mediation {
    pub game: Biparity,
    /// The pair of each vertex.
    pub pairs: Interner<Pair>,
    /// For each vertex, the side that is taken apart there without the Mediator.
    pub forced: Vec<Option<u8>>,
}

/// The priority in the game of one in an automaton: the Mediator wants an odd one.
pub(crate) fn against(priority: u32) -> u32 {
    priority + 3
}

/// The side that is taken apart without the Mediator: a fixpoint first, and else a disjunction.
fn forced_side(automaton: &Automaton, pair: Pair) -> Option<usize> {
    let nodes = pair.map(|id| &automaton.nodes[id]);
    let fixpoint = nodes.iter().position(|node| node.priority().is_some());
    let empty = || nodes.iter().position(|node| **node == Node::constant(false));
    empty().or(fixpoint).or_else(|| nodes.iter().position(|node| matches!(node, Node::Or(_))))
}

impl Mediation {
    /// `automaton` is simplified. `meet` tells whether two modalities must speak of one same successor.
    pub fn new(
        automaton: &Automaton,
        start: Pair,
        meet: impl Fn(&Node, &Node) -> bool,
        meter: &mut Meter,
    ) -> Result<Mediation, Error> {
        let (mut game, mut pairs, mut next) = (Biparity::new(), Interner::default(), Vec::new());
        let (opposites, mut forced_sides) = (Opposites::new(automaton, meter)?, Vec::new());
        pairs.add(start);
        while let Some(&pair) = pairs.get(game.priorities.len()) {
            if opposites.contain(pair) {
                game.push([NEUTRAL; 2], Player::Odd, []);
                forced_sides.push(None);
                continue;
            }
            let (nodes, mut priorities, is_single) =
                (pair.map(|id| &automaton.nodes[id]), [NEUTRAL; 2], pair[0] == pair[1]);
            let moves_on = |side: usize| {
                nodes[side].operands().iter().map(move |&operand| {
                    if side == 0 { [operand, pair[1]] } else { [pair[0], operand] }
                })
            };
            let own_moves =
                (0..2).filter(|&side| matches!(nodes[side], Node::And(_))).flat_map(moves_on);
            meter.spend(nodes[0].operands().len() + nodes[1].operands().len())?;
            let win = own_moves.clone().find(|&target| opposites.contain(target));
            let forced = forced_side(automaton, pair).filter(|_| win.is_none());
            match (forced, nodes) {
                _ if win.is_some() => next.extend(win),
                // A single node is on both paths.
                (Some(_), [node, _]) if is_single => {
                    priorities = [node.priority().map_or(NEUTRAL, against); 2];
                    next.extend(node.operands().iter().map(|&operand| [operand; 2]));
                }
                (Some(side), _) => {
                    priorities[side] = nodes[side].priority().map_or(NEUTRAL, against);
                    next.extend(moves_on(side));
                }
                (_, [Node::And(operands), _]) if is_single => {
                    match opposites.denial(automaton, operands) {
                        Some(denial) => next.push([pair[0], denial]),
                        None => next.extend(moves_on(1)),
                    }
                }
                (_, [one, other]) if one.action().and(other.action()).is_some() => {
                    let is_diamond = is_single && matches!(one, Node::Diamond(..));
                    next.extend(
                        (is_diamond || meet(one, other))
                            .then(|| nodes.map(|node| node.operands()[0])),
                    );
                }
                _ => next.extend(own_moves),
            }
            forced_sides.push(forced.map(|side| side as u8));
            let owner = if forced.is_some() { Player::Odd } else { Player::Even };
            meter.spend(4 + 4 * next.len())?;
            game.push(priorities, owner, next.drain(..).map(|pair| pairs.add(pair).cast()));
            meter.budget().check_positions(pairs.len(), game.edge_count())?;
            if game.priorities.len().is_multiple_of(1 << 14) {
                meter.budget().report("comparing", pairs.len() as u64, None);
            }
        }
        Ok(Mediation { game, pairs, forced: forced_sides })
    }
}
