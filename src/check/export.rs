//! The model-checking game as an explicit one: the positions that some roots reach.
//! Linear in the result.

use rustc_hash::FxHashMap;

use super::plan::{Move, Plan, RuleId};
use crate::automaton::{Automaton, Printer};
use crate::budget::{Budget, Meter};
use crate::game::{Game, Player};
use crate::graph::{BitSet, Interner, Vertex};
use crate::model::{Model, State};
use crate::text::Error;

/// The bytes of a formula that a vertex's name shows.
const NAME_LENGTH: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Rule(RuleId, State),
    /// The play is over, and this player has won.
    Sink(Player),
}

/// The first vertices are those of the `roots`. With the `automaton`, vertices get names.
pub(super) fn export(
    model: &Model,
    automaton: Option<&Automaton>,
    plan: &Plan,
    propositions: &[BitSet],
    roots: std::ops::Range<State>,
    budget: &Budget,
) -> Result<Game, Error> {
    let (mut game, mut meter) = (Game::empty(), Meter::new(budget));
    let (mut positions, mut texts) = (Interner::default(), FxHashMap::default());
    let (mut printer, mut targets) = (automaton.map(Printer::informal), Vec::<Vertex>::new());
    roots.for_each(|state| _ = positions.add(Position::Rule(0, state)));
    while let Some(&position) = positions.get(game.vertex_count() as usize) {
        let (id, state) = match position {
            Position::Rule(id, state) => (id, state),
            Position::Sink(winner) => {
                game.push_sink(winner);
                game.name_last(if winner == Player::Even { "true" } else { "false" });
                continue;
            }
        };
        let rule = plan.rule(id);
        let mut reach = |position| targets.push(positions.add(position).index() as Vertex);
        for &a_move in &rule.moves {
            match a_move {
                Move::Stay(target) => reach(Position::Rule(target, state)),
                Move::Step(action, target) => {
                    meter.spend(model.outgoing[state].len())?;
                    let edges = model.outgoing[state]
                        .iter()
                        .filter(|edge| plan.actions[action.index()].contains(edge.label));
                    edges.for_each(|edge| reach(Position::Rule(target, edge.state)));
                }
                Move::Test(proposition, value) => {
                    let holds = propositions[proposition.index()].contains(state) == value;
                    reach(Position::Sink(if holds { Player::Even } else { Player::Odd }));
                }
            }
        }
        if targets.is_empty() {
            targets.push(positions.add(Position::Sink(rule.owner.opponent())).index() as Vertex);
        }
        targets.sort_unstable();
        targets.dedup();
        budget.check_size(positions.len() as u64, "positions")?;
        budget.check_size(game.edge_count() + targets.len() as u64, "edges")?;
        meter.spend(rule.moves.len() + 1)?;
        game.push(rule.priority.into(), rule.owner, targets.drain(..));
        if let Some(printer) = &mut printer {
            let text = texts.entry(id).or_insert_with(|| printer.describe(rule.node, NAME_LENGTH));
            game.name_last(&format!("{}: {text}", model.numbering.number(state)));
        }
    }
    Ok(game)
}
