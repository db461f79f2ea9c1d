//! A small winning strategy from the initial position, for the player whom the engine names.
//!
//! The game is listed by distance. A path to a win that leaves the opponent no choice ends the search
//! at once, and is a shortest one. Otherwise what is listed is solved now and then, with the rest taken
//! for lost, so the strategy stays near the initial state and the work follows its size.
//! There a lasso is preferred to a strategy that branches.

use rustc_hash::FxHashMap;

use super::listing::{Listing, Play, Position};
use crate::budget::Meter;
use crate::game::{Flaw, Game, Player, Solution, Solver};
use crate::graph::{Adjacency, Interner, Vertex};
use crate::text::{Diagnostic, Error};

/// What is listed is solved at this many vertices, and whenever they have grown fourfold.
const FIRST_ATTEMPT: u64 = 8;

/// The positions that can come up, the initial one first, each with the moves that can.
pub(super) struct Strategy {
    pub winner: Player,
    pub positions: Vec<Position>,
    pub moves: Adjacency<(Vertex, Play)>,
}

fn contradiction() -> Error {
    let message = Diagnostic::new("the verdict has no winning strategy");
    Error::limit(message.with_help("this is a fault in munu; please report it"))
}

fn too_branched() -> Error {
    Error::limit(Diagnostic::new("the reason has too many cases"))
}

impl Strategy {
    /// Gives up, with a limit, once the loser has been found to have `most_choices`.
    pub fn find(
        mut listing: Listing,
        winner: Player,
        most_choices: u64,
        meter: &mut Meter,
    ) -> Result<Strategy, Error> {
        meter.budget().report("explaining", 0, None);
        let choices = search(&mut listing, winner, most_choices, meter)?;
        let (mut reached, mut moves, mut plays) =
            (Interner::default(), Adjacency::default(), Vec::new());
        reached.add(listing.positions[0]);
        while let Some(&position) = reached.get(moves.row_count()) {
            if let Position::Rule(id, state) = position {
                listing.plays(id, state, |play| plays.push(play));
                if listing.prepared.plan.rule(id).owner == winner {
                    let chosen = listing
                        .find(position)
                        .and_then(&choices)
                        .map(|vertex| listing.positions[vertex as usize]);
                    // A transition back to the same position is a longer way than staying.
                    let play = plays
                        .drain(..)
                        .filter(|play| Some(play.target) == chosen)
                        .min_by_key(|play| play.label.is_some());
                    plays.push(play.ok_or_else(contradiction)?);
                }
            }
            meter.spend(1 + plays.len())?;
            moves.push_row(plays.drain(..).map(|play| (reached.add(play.target).vertex(), play)));
        }
        Ok(Strategy {
            winner,
            positions: reached.iter().map(|(_, &position)| position).collect(),
            moves,
        })
    }

    /// What the verifier of parity games says of it. The opponent has all moves that the model gives.
    pub fn verify(
        &self,
        plan: &super::plan::Plan,
        meter: &mut Meter,
    ) -> Result<Option<Flaw>, Error> {
        let mut game = Game::empty();
        for (&position, row) in self.positions.iter().zip(self.moves.rows()) {
            match position {
                Position::Sink(winner) => game.push_sink(winner),
                Position::Rule(id, _) => game.push(
                    plan.rule(id).priority.into(),
                    plan.rule(id).owner,
                    row.iter().map(|&(target, _)| target),
                ),
            }
        }
        let moves = game.successors.rows().map(|row| row.first().copied().unwrap_or(0)).collect();
        Solution {
            game: &game,
            winners: vec![Some(self.winner); self.positions.len()],
            moves,
            steps: 0,
        }
        .verify(meter.budget())
    }
}

type Choices = Box<dyn Fn(Vertex) -> Option<Vertex>>;

fn search(
    listing: &mut Listing,
    winner: Player,
    mut most_choices: u64,
    meter: &mut Meter,
) -> Result<Choices, Error> {
    // Whether the winner can force the play along the path on which each vertex was found.
    let mut is_forced: Vec<bool> = Vec::new();
    let can_loop = listing.prepared.plan.can_loop_for(winner);
    let (mut may_be_won, mut next_attempt) = (can_loop, FIRST_ATTEMPT);
    loop {
        let expanded = listing.expand(meter)?;
        if let Some(vertex) = expanded {
            let (game, parent) = (&listing.game, listing.parents[vertex as usize]);
            let has_a_say = |vertex| game.has_a_choice(winner.opponent(), vertex);
            is_forced.push(vertex == 0 || is_forced[parent as usize] && !has_a_say(parent));
            let sink = game.successors[vertex]
                .iter()
                .find(|&&target| listing.positions[target as usize] == Position::Sink(winner));
            if let Some(&sink) = sink.filter(|_| is_forced[vertex as usize] && !has_a_say(vertex)) {
                let path = std::iter::successors(Some((vertex, sink)), |&(at, _)| {
                    (at > 0).then(|| (listing.parents[at as usize], at))
                });
                let path = FxHashMap::from_iter(path);
                return Ok(Box::new(move |vertex| path.get(&vertex).copied()));
            }
            most_choices =
                most_choices.checked_sub(has_a_say(vertex).into()).ok_or_else(too_branched)?;
            may_be_won |= sink.is_some();
            if !may_be_won || game.vertex_count() < next_attempt {
                continue;
            }
        }
        next_attempt = 4 * listing.game.vertex_count();
        let mut game = listing.game.clone();
        for position in &listing.positions[game.vertex_count() as usize..] {
            game.push_sink(if *position == Position::Sink(winner) {
                winner
            } else {
                winner.opponent()
            });
        }
        let Solution { winners, moves, .. } = game.solve(Solver::Auto, meter.budget())?;
        if winners[0] == Some(winner) {
            let is_won = |vertex: Vertex| winners[vertex as usize] == Some(winner);
            if let Some(lasso) = game.short_lasso(winner, is_won, meter)? {
                return Ok(Box::new(move |vertex| lasso.get(&vertex).copied()));
            }
            return Ok(Box::new(move |vertex| moves.get(vertex as usize).copied()));
        } else if expanded.is_none() {
            return Err(contradiction());
        }
    }
}
