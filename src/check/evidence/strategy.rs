//! A small winning strategy from the initial position, for the player whom the engine names.
//!
//! The game is listed by distance. A path to a win that leaves the opponent no choice ends the search
//! at once, and is a shortest one. Otherwise what is listed is solved now and then, with the rest taken
//! for lost, so the strategy stays near the initial state and the work follows its size.
//! There the nearest end of a trace is preferred, and then a lasso.

use rustc_hash::FxHashMap;

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::{Diagnostic, Error};
use crate::check::local::game::{Listing, Play, Position};
use crate::game::{Flaw, Game, Player, Solution, Solver, VertexId};

/// What is listed is solved at this many vertices, and whenever they have grown fourfold.
const FIRST_ATTEMPT: u64 = 8;

/// The positions that can come up, the initial one first, each with the moves that can.
pub(in crate::check) struct Strategy {
    pub winner: Player,
    pub positions: Vec<Position>,
    pub moves: Adjacency<VertexId, (VertexId, Play)>,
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
                listing.plays(id, state, meter, |play| plays.push(play))?;
                if listing.prepared.plan.rule(id).owner == winner {
                    let chosen = listing
                        .find(position)
                        .and_then(&choices)
                        .map(|vertex| listing.positions[vertex.index()]);
                    // A transition back to the same position is a longer way than staying.
                    let play = plays
                        .drain(..)
                        .filter(|play| Some(play.target) == chosen)
                        .min_by_key(|play| play.label.is_some());
                    plays.push(play.ok_or_else(contradiction)?);
                }
            }
            meter.spend(1 + plays.len())?;
            moves.push_row(plays.drain(..).map(|play| (reached.add(play.target).cast(), play)));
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
        plan: &crate::check::equations::Plan,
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
        let moves =
            game.successors.rows().map(|row| row.first().copied().unwrap_or(Id::new(0))).collect();
        Solution::new(&game, vec![Some(self.winner); self.positions.len()], moves)
            .verify(meter.budget())
    }
}

type Choices = Box<dyn Fn(VertexId) -> Option<VertexId>>;

/// The next vertex after each, on the path on which `end` was found.
fn path_to(end: VertexId, listing: &Listing) -> FxHashMap<VertexId, VertexId> {
    let vertices = std::iter::successors(Some(end), |&at| Some(listing.parents[at.index()]));
    vertices.take_while(|&at| at > Id::new(0)).map(|at| (listing.parents[at.index()], at)).collect()
}

fn search(
    listing: &mut Listing,
    winner: Player,
    mut most_choices: u64,
    meter: &mut Meter,
) -> Result<Choices, Error> {
    let plan = &listing.prepared.plan;
    // Whether the winner can force the play along the path on which each vertex was found.
    let mut is_forced: Vec<bool> = Vec::new();
    // Where a trace may end in a few cases, nearest first.
    let (mut forks, is_bounded) = (Vec::new(), plan.bounded_rules());
    let (mut may_be_won, mut next_attempt) = (plan.can_loop_for(winner), FIRST_ATTEMPT);
    let mut last_move = None;
    loop {
        let expanded = listing.expand(meter)?;
        if let Some(vertex) = expanded {
            let (game, parent) = (&listing.game, listing.parents[vertex.index()]);
            let has_a_say = |vertex| game.has_a_choice(winner.opponent(), vertex);
            let is_reached =
                vertex == Id::new(0) || is_forced[parent.index()] && !has_a_say(parent);
            is_forced.push(is_reached);
            let sink = game.successors[vertex]
                .iter()
                .copied()
                .find(|&target| listing.positions[target.index()] == Position::Sink(winner));
            may_be_won |= sink.is_some();
            if has_a_say(vertex) {
                most_choices = most_choices.checked_sub(1).ok_or_else(too_branched)?;
                let is_fork = matches!(listing.positions[vertex.index()], Position::Rule(id, _) if is_bounded[id.index()]);
                forks.extend((is_reached && is_fork).then_some(vertex));
            } else if let Some(sink) = sink.filter(|_| is_reached) {
                if forks.is_empty() {
                    let mut path = path_to(vertex, listing);
                    path.insert(vertex, sink);
                    return Ok(Box::new(move |vertex| path.get(&vertex).copied()));
                }
                forks.push(vertex);
                (last_move, next_attempt) = (Some((vertex, sink)), 0);
            }
            if !may_be_won || game.vertex_count() < next_attempt {
                continue;
            }
        }
        next_attempt = 4 * listing.game.vertex_count();
        if let Some(choices) = attempt(listing, winner, &forks, last_move, meter)? {
            return Ok(choices);
        } else if expanded.is_none() {
            return Err(contradiction());
        }
    }
}

/// Solves what is listed, with the rest taken for lost.
fn attempt(
    listing: &Listing,
    winner: Player,
    forks: &[VertexId],
    last_move: Option<(VertexId, VertexId)>,
    meter: &mut Meter,
) -> Result<Option<Choices>, Error> {
    let mut game = listing.game.clone();
    for &position in &listing.positions[game.vertex_count() as usize..] {
        game.push_sink(if position == Position::Sink(winner) { winner } else { winner.opponent() });
    }
    let Solution { winners, moves, .. } = game.solve(Solver::Auto, meter.budget())?;
    let is_won = |vertex: VertexId| winners[vertex.index()] == Some(winner);
    let first_moves = match forks.iter().find(|&&fork| is_won(fork)) {
        Some(&fork) => path_to(fork, listing)
            .into_iter()
            .chain(last_move.filter(|&(at, _)| at == fork))
            .collect(),
        None if is_won(Id::new(0)) => game.short_lasso(winner, is_won, meter)?.unwrap_or_default(),
        None => return Ok(None),
    };
    Ok(Some(Box::new(move |vertex| {
        first_moves.get(&vertex).or(moves.get(vertex.index())).copied()
    })))
}
