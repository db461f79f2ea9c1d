//! The nodes that are true, or false, for a plain reason, such as `nu X. [a]X` or `p && false`.
//!
//! A player who wins without testing a proposition or choosing a transition wins on every model.
//! That is a parity game on the automaton itself, once for each player.

use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::game::{Game, Player, Solver};
use crate::logic::automaton::{Action, Automaton, Node};

pub(super) fn constants(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Vec<Option<bool>>, Error> {
    let mut values = vec![None; automaton.nodes.len()];
    for prover in [Player::Even, Player::Odd] {
        let mut game = Game::empty();
        for (_, node) in automaton.nodes.iter() {
            let owner = match node {
                Node::Literal(..) => prover,
                Node::And(_) | Node::Box(..) => Player::Odd,
                _ => Player::Even,
            };
            let is_stuck = node.action().is_some_and(|action| {
                owner == prover || automaton.alphabet.actions[action] == Action::Constant(false)
            });
            let moves = node.operands().iter().filter(|_| !is_stuck);
            game.push(node.priority().unwrap_or(0).into(), owner, moves.map(|id| id.cast()));
        }
        for (value, winner) in values.iter_mut().zip(game.solve(Solver::Auto, budget)?.winners) {
            if winner == Some(prover) {
                *value = Some(prover == Player::Even);
            }
        }
    }
    Ok(values)
}
