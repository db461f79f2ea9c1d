//! Checks a strategy with the verifier of parity games, in time about linear in the strategy.
//!
//! Nothing that a solver has computed is used. The moves are those of the unguided arena, and the
//! priorities are the automaton's own, not the lowered ones.

use super::strategy::{Arc, Strategy};
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::check::equations::Equations;
use crate::check::local::{Arena, Move, Position};
use crate::game::{Flaw, Game, Player, Solution, VertexId};

impl Strategy {
    /// The first flaw. Vertices go by their numbers in the strategy, and one more stands for all
    /// positions outside it.
    pub fn verify(&self, arena: Arena, meter: &mut Meter) -> Result<Option<Flaw>, Error> {
        if self.positions[Self::ROOT] != Position::Pair(Equations::INITIAL, arena.model.initial) {
            return Ok(Some(Flaw::Unsolved { vertex: 0 }));
        }
        let game = self.as_game(arena, meter)?;
        let mut winners = vec![Some(self.winner); self.positions.len()];
        winners.push(Some(self.winner.opponent()));
        let first_of = |row: &[VertexId]| row.first().copied().unwrap_or(VertexId::NONE);
        let moves = game.successors.rows().map(first_of).collect();
        Solution::new(&game, winners, moves).verify(meter.budget())
    }

    /// The strategy as a game. Where its arcs are not as the arena has them, it leads outside, to a loss.
    fn as_game(&self, mut arena: Arena, meter: &mut Meter) -> Result<Game, Error> {
        let outside = VertexId::new(self.positions.len());
        let mut game = Game::empty();
        let mut moves = Vec::new();
        for (vertex, &position) in self.positions.iter() {
            let (id, state) = match position {
                Position::Pair(id, state) => (id, state),
                Position::Sink(winner) => {
                    game.push_sink(winner);
                    continue;
                }
            };
            moves.clear();
            arena.for_each_move(id, state, meter, |next| moves.push(next))?;

            let equation = &arena.problem.equations[id];
            let priority = equation.original_priority.unwrap_or(0).into();
            let arcs = &self.arcs[vertex];
            if self.arcs_are_right(arcs, &moves, equation.owner) {
                game.push(priority, equation.owner, arcs.iter().map(|arc| arc.to));
            } else {
                game.push(priority, equation.owner, [outside]);
            }
        }
        game.push_sink(self.winner.opponent());
        Ok(game)
    }

    /// Whether the winner makes one of the `moves`, or the loser has them all.
    fn arcs_are_right(&self, arcs: &[Arc], moves: &[Move], mover: Player) -> bool {
        let arrives = |arc: &Arc| self.positions.get(arc.to) == Some(&arc.by.target);
        if !arcs.iter().all(arrives) {
            return false;
        }
        if mover == self.winner {
            matches!(arcs, [only] if moves.contains(&only.by))
        } else {
            arcs.iter().map(|arc| &arc.by).eq(moves)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::budget::Budget;
    use crate::base::collections::{Adjacency, BitSet};
    use crate::base::text::ErrorKind;
    use crate::check::outcome::{KnownRegions, Solved};
    use crate::check::problem::Problem;
    use crate::check::warnings::Warnings;
    use crate::check::{Checker, Evidence, Stats};
    use crate::logic::property::Property;
    use crate::model::{Model, ModelBuilder};

    /// From 0, `a` leads to a loop of `a` and `b` to a loop of `b`.
    fn two_loops() -> Model {
        let mut builder = ModelBuilder::new("two loops");
        builder.transition(0, "a", 1).transition(1, "a", 1);
        builder.transition(0, "b", 2).transition(2, "b", 2);
        builder.build(&Budget::new()).unwrap()
    }

    fn evidence_for(formula: &str) -> Evidence<'static> {
        let (model, property) = (two_loops(), Property::parse(formula).unwrap());
        let evidence = Checker::new(&model).prepare(&property).unwrap().explain().unwrap();
        assert_eq!(evidence.verify().unwrap(), None);
        evidence.into_owned()
    }

    fn flaw_of(evidence: &Evidence) -> Flaw {
        assert_eq!(evidence.certify().unwrap_err().kind(), ErrorKind::Internal);
        evidence.verify().unwrap().unwrap()
    }

    /// Seeks evidence that `formula` holds, which it does not, after `damage` to the equations.
    fn forced_witness(
        formula: &str,
        damage: impl FnOnce(&mut Equations),
    ) -> Result<Evidence<'static>, Error> {
        let (model, property) = (two_loops(), Property::parse(formula).unwrap());
        let checker = Checker::new(&model);
        assert!(!checker.check(&property)?.holds());
        let mut problem = Problem::new(&property, &checker, &mut Warnings::default())?;
        damage(&mut problem.equations);
        let solved = Solved {
            region: BitSet::empty(model.stored_states()).complement(),
            known: KnownRegions::default(),
            stats: Stats::default(),
        };
        let budget = Budget::new();
        let meter = &mut Meter::new(&budget);
        Ok(Evidence::find(
            checker,
            std::borrow::Cow::Borrowed(&property),
            problem,
            &solved,
            u64::MAX,
            meter,
        )?
        .into_owned())
    }

    #[test]
    fn a_wrong_verdict_is_an_internal_error() {
        let error = forced_witness("mu X. <a>X", |_| {}).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Internal);
        assert!(error.to_string().contains("no winning strategy"), "{error}");
    }

    #[test]
    fn wrongly_lowered_priorities_are_found_out() {
        let make_even = |equations: &mut Equations| {
            for equation in equations.all_mut() {
                equation.priority = 0;
            }
        };
        let evidence = forced_witness("mu X. <a>X", make_even).unwrap();
        assert!(matches!(flaw_of(&evidence), Flaw::LosingCycle { winner: Player::Even, .. }));
    }

    #[test]
    fn a_move_of_the_loser_must_not_be_missing() {
        let mut evidence = evidence_for("nu X. [true]X");
        let mut arcs = Adjacency::default();
        for row in evidence.strategy.arcs.rows() {
            arcs.push_row(row.iter().copied().take(1));
        }
        evidence.strategy.arcs = arcs;
        assert!(matches!(flaw_of(&evidence), Flaw::OpponentLeaves { vertex: 0, .. }));
    }

    #[test]
    fn a_move_of_the_winner_must_be_a_transition() {
        let mut evidence = evidence_for("nu X. <a>X");
        evidence.strategy.arcs.items_mut()[0].by.label = evidence.model.labels.find("b");
        assert!(matches!(flaw_of(&evidence), Flaw::StrategyLeaves { vertex: 0, .. }));
    }

    #[test]
    fn an_arc_must_lead_where_its_move_does() {
        let mut evidence = evidence_for("nu X. <a>X");
        evidence.strategy.arcs.items_mut()[0].to = Strategy::ROOT;
        assert!(matches!(flaw_of(&evidence), Flaw::StrategyLeaves { vertex: 0, .. }));
    }

    #[test]
    fn the_other_player_cannot_claim_a_strategy() {
        let mut evidence = evidence_for("nu X. <a>X");
        evidence.strategy.winner = Player::Odd;
        assert!(matches!(flaw_of(&evidence), Flaw::LosingCycle { winner: Player::Odd, .. }));
    }

    #[test]
    fn a_strategy_must_start_in_the_initial_state() {
        let mut evidence = evidence_for("nu X. <a>X");
        evidence.strategy.positions.items_mut().swap(0, 1);
        assert_eq!(flaw_of(&evidence), Flaw::Unsolved { vertex: 0 });
    }
}
