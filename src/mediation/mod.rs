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

pub use between::Interpolant;
pub(crate) use between::between;

use crate::automaton::{Automaton, Node, join};
use crate::budget::Meter;
use crate::game::{Biparity, NEUTRAL, Player};
use crate::graph::{Id, Interner};
use crate::rewrite::duplicates;
use crate::text::Error;

pub(crate) type Pair = [Id<Node>; 2];

/// The Mediator is Even.
pub(crate) struct Mediation {
    pub game: Biparity,
    /// The pair of each vertex.
    pub pairs: Interner<Pair>,
}

/// The priority in the game of one in an automaton: the Mediator wants an odd one.
pub(crate) fn against(priority: u32) -> u32 {
    priority + 3
}

/// The side that is taken apart without the Mediator: a fixpoint first, and else a disjunction.
pub(crate) fn forced_side(automaton: &Automaton, pair: Pair) -> Option<usize> {
    let nodes = pair.map(|id| &automaton.nodes[id]);
    let fixpoint = nodes.iter().position(|node| node.priority().is_some());
    let empty = || nodes.iter().position(|node| **node == Node::constant(false));
    empty().or(fixpoint).or_else(|| nodes.iter().position(|node| matches!(node, Node::Or(_))))
}

/// A test of whether one node is the other's dual, as a literal is its opposite's. It spares the
/// Mediator a copycat strategy, which is hard to find among many priorities.
fn opposites(
    automaton: &Automaton,
    meter: &mut Meter,
) -> Result<impl Fn(Pair) -> bool + use<>, Error> {
    let (mut both, count) =
        (join([automaton, &automaton.clone().dual()]), automaton.nodes.len() as u32);
    let nesting = both.nesting(meter)?;
    for (node, vertex) in both.nodes.items_mut().zip(0..) {
        if let Node::Fixpoint { priority, .. } = node {
            *priority = nesting.level(vertex).unwrap_or(0);
        }
    }
    let partition = duplicates(&both, meter)?;
    Ok(move |[one, other]: Pair| {
        partition.block_of(one.vertex()) == partition.block_of(count + other.vertex())
    })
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
        let are_opposite = opposites(automaton, meter)?;
        pairs.add(start);
        while let Some(&pair) = pairs.get(game.priorities.len()) {
            if are_opposite(pair) {
                game.push([NEUTRAL; 2], Player::Odd, []);
                continue;
            }
            let (nodes, mut priorities) = (pair.map(|id| &automaton.nodes[id]), [NEUTRAL; 2]);
            let (is_single, forced) = (pair[0] == pair[1], forced_side(automaton, pair));
            let moves_on = |side: usize| {
                nodes[side].operands().iter().map(move |&operand| match side {
                    _ if is_single => [operand; 2],
                    0 => [operand, pair[1]],
                    _ => [pair[0], operand],
                })
            };
            match (forced, nodes) {
                (Some(side), _) => {
                    // A single node is on both paths.
                    priorities[side..if is_single { 2 } else { side + 1 }]
                        .fill(nodes[side].priority().map_or(NEUTRAL, against));
                    next.extend(moves_on(side));
                }
                (_, [Node::And(operands), _]) if is_single => {
                    meter.spend(operands.len().pow(2))?;
                    meter.budget().check_positions(operands.len().pow(2) / 2, 0)?;
                    for (index, &one) in operands.iter().enumerate() {
                        next.extend(operands[index..].iter().map(|&other| [one, other]));
                    }
                }
                (_, [one, other]) if one.action().and(other.action()).is_some() => {
                    let is_diamond = is_single && matches!(one, Node::Diamond(..));
                    next.extend(
                        (is_diamond || meet(one, other))
                            .then(|| nodes.map(|node| node.operands()[0])),
                    );
                }
                _ => next.extend(
                    (0..2).filter(|&side| matches!(nodes[side], Node::And(_))).flat_map(moves_on),
                ),
            }
            let owner = if forced.is_some() { Player::Odd } else { Player::Even };
            meter.spend(4 + 4 * next.len())?;
            game.push(priorities, owner, next.drain(..).map(|pair| pairs.add(pair).vertex()));
            meter.budget().check_positions(pairs.len(), game.edge_count())?;
            if game.priorities.len().is_multiple_of(1 << 14) {
                meter.budget().report("comparing", pairs.len() as u64, None);
            }
        }
        Ok(Mediation { game, pairs })
    }
}
