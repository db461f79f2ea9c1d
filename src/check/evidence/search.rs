//! Searches for a small winning strategy, for a player who is known to win.
//!
//! The explicit game grows by distance. A path to a win that leaves the loser no choice ends the search
//! at once, and is a shortest one. Otherwise the game so far is solved now and then, with the rest
//! taken for lost. So the strategy stays near the initial state, and the work follows its size. Among
//! the strategies there, a trace that ends early is preferred, and then a lasso.

use rustc_hash::FxHashMap;

use crate::base::budget::Meter;
use crate::base::collections::{BitSet, IdRange, IdVec};
use crate::base::text::{Diagnostic, Error};
use crate::check::equations::EquationId;
use crate::check::local::{ExplicitGame, Position, Vertices};
use crate::game::{Game, Player, Solution, Solver, VertexId};

/// The game is first solved at this many vertices.
const FIRST_ATTEMPT: u64 = 8;
/// It is solved again whenever it has grown by this factor.
const GROWTH_BETWEEN_ATTEMPTS: u64 = 4;

/// The vertex that comes after each, on a path.
type Path = FxHashMap<VertexId, VertexId>;

/// The winner's moves in the explicit game.
pub(super) struct Choices {
    /// These go before the others.
    preferred: Path,
    solved: Vec<VertexId>,
}

impl Choices {
    pub fn at(&self, vertex: VertexId) -> Option<VertexId> {
        let chosen = self.preferred.get(&vertex).or(self.solved.get(vertex.index()));
        chosen.copied().filter(|&chosen| chosen != VertexId::NONE)
    }
}

/// The solver and the search contradict each other.
pub(super) fn no_winning_strategy() -> Error {
    Error::internal("the verdict has no winning strategy")
}

pub(super) fn search(
    explicit: &mut ExplicitGame,
    winner: Player,
    max_branchings: u64,
    meter: &mut Meter,
) -> Result<Choices, Error> {
    let equations = &explicit.arena.problem.equations;
    let mut search = Search {
        explicit,
        winner,
        bounded: equations.bounded(),
        is_forced: IdVec::default(),
        endings: Vec::new(),
        branchings: 0,
        may_be_won: equations.has_cycle_for(winner),
    };
    let mut next_attempt = FIRST_ATTEMPT;
    while let Some(vertex) = search.explicit.expand(meter)? {
        let is_won_at_once = search.visit(vertex);
        if search.branchings > max_branchings {
            return Err(Error::limit(Diagnostic::new("the reason has too many cases")));
        }
        if is_won_at_once && let [only] = search.endings[..] {
            return Ok(Choices { preferred: search.path_through(only), solved: Vec::new() });
        }
        let size = search.explicit.game.vertex_count();
        if is_won_at_once || (search.may_be_won && size >= next_attempt) {
            if let Some(choices) = search.attempt(meter)? {
                return Ok(choices);
            }
            next_attempt = GROWTH_BETWEEN_ATTEMPTS * size;
        }
    }
    search.attempt(meter)?.ok_or_else(no_winning_strategy)
}

struct Search<'s, 'a> {
    explicit: &'s mut ExplicitGame<'a>,
    winner: Player,
    bounded: BitSet<EquationId>,
    /// Whether the winner can force the play along the path on which the vertex was found.
    is_forced: IdVec<VertexId, bool>,
    /// Where a forced path may end, nearest first.
    endings: Vec<Ending>,
    /// The vertices so far at which the loser has a choice.
    branchings: u64,
    /// Whether the game so far may have any play that the winner wins.
    may_be_won: bool,
}

#[derive(Clone, Copy)]
enum Ending {
    /// The loser has a choice, but every play from there is short.
    Cases(VertexId),
    /// The next move wins.
    Win { last: VertexId, sink: VertexId },
}

impl Ending {
    fn vertex(self) -> VertexId {
        match self {
            Ending::Cases(vertex) | Ending::Win { last: vertex, .. } => vertex,
        }
    }
}

impl Search<'_, '_> {
    /// Takes note of a vertex that has just been expanded. Returns whether a forced path wins there.
    fn visit(&mut self, vertex: VertexId) -> bool {
        let ExplicitGame { game, vertices, .. } = &*self.explicit;
        let loser = self.winner.opponent();
        let parent = vertices.parent(vertex);
        let is_forced = vertex == Vertices::ROOT
            || (self.is_forced[parent] && !game.has_a_choice(loser, parent));
        self.is_forced.add(is_forced);

        let is_win = |&target: &VertexId| vertices.position(target) == Position::Sink(self.winner);
        let sink = game.successors[vertex].iter().copied().find(is_win);
        self.may_be_won |= sink.is_some();

        if game.has_a_choice(loser, vertex) {
            self.branchings += 1;
            if is_forced
                && let Position::Pair(id, _) = vertices.position(vertex)
                && self.bounded.contains(id)
            {
                self.endings.push(Ending::Cases(vertex));
            }
        } else if is_forced && let Some(sink) = sink {
            self.endings.push(Ending::Win { last: vertex, sink });
            return true;
        }
        false
    }

    /// The winner's moves, if the game so far is won.
    fn attempt(&self, meter: &mut Meter) -> Result<Option<Choices>, Error> {
        let game = self.with_the_rest_lost();
        let Solution { winners, moves, .. } = game.solve(Solver::Auto, meter.budget())?;
        let is_won = |vertex: VertexId| winners[vertex.index()] == Some(self.winner);

        let preferred = match self.endings.iter().find(|ending| is_won(ending.vertex())) {
            Some(&ending) => self.path_through(ending),
            None if is_won(Vertices::ROOT) => {
                game.short_lasso(self.winner, is_won, meter)?.unwrap_or_default()
            }
            None => return Ok(None),
        };
        Ok(Some(Choices { preferred, solved: moves }))
    }

    /// The game so far, in which the winner loses at every pair that has not been expanded.
    fn with_the_rest_lost(&self) -> Game {
        let ExplicitGame { game, vertices, .. } = &*self.explicit;
        let mut game = game.clone();
        for vertex in IdRange::new(game.vertex_count() as usize..vertices.len()) {
            match vertices.position(vertex) {
                Position::Sink(winner) => game.push_sink(winner),
                Position::Pair(..) => game.push_sink(self.winner.opponent()),
            }
        }
        game
    }

    /// The path on which `ending` was found, with its winning move if it has one.
    fn path_through(&self, ending: Ending) -> Path {
        let mut path = Path::default();
        if let Ending::Win { last, sink } = ending {
            path.insert(last, sink);
        }
        let mut vertex = ending.vertex();
        while vertex != Vertices::ROOT {
            let parent = self.explicit.vertices.parent(vertex);
            path.insert(parent, vertex);
            vertex = parent;
        }
        path
    }
}
