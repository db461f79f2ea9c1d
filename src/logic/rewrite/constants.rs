//! The nodes that are true, or false, for a plain reason, such as `nu X. [a]X` or `p && false`.
//!
//! A player who wins without testing a proposition or choosing a transition wins on every model.
//! That is a parity game on the automaton itself, once for each player.

use crate::base::budget::Budget;
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::game::{Game, Player, Solver};
use crate::logic::automaton::{Action, Automaton, Node, NodeId};

/// For each node, its value if that is found to be the same everywhere.
pub(super) fn constant_values(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<IdVec<NodeId, Option<bool>>, Error> {
    let mut values = IdVec::filled(None, automaton.nodes.len());
    for (prover, value) in [(Player::Even, true), (Player::Odd, false)] {
        let game = worst_case_game(automaton, prover);
        let solution = game.solve(Solver::Auto, budget)?;
        for (id, winner) in automaton.nodes.ids().zip(solution.winners) {
            if winner == Some(prover) {
                values[id] = Some(value);
            }
        }
    }
    Ok(values)
}

/// The game with a vertex for each node, in which `prover` is stuck at every literal and at every
/// modality of its own.
fn worst_case_game(automaton: &Automaton, prover: Player) -> Game {
    let mut game = Game::empty();
    for node in automaton.nodes.items() {
        let owner = match node {
            Node::Literal(..) => prover,
            Node::And(_) | Node::Box(..) => Player::Odd,
            Node::Or(_) | Node::Diamond(..) | Node::Fixpoint { .. } => Player::Even,
        };
        let is_stuck = node.action().is_some_and(|action| {
            owner == prover || automaton.alphabet.actions[action] == Action::Constant(false)
        });
        let successors = if is_stuck { &[] } else { node.operands() };
        let priority = node.priority().unwrap_or(0);
        game.push(priority.into(), owner, successors.iter().map(|id| id.cast()));
    }
    game
}
