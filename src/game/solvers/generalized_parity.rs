//! Generalized parity games with two conditions, of which Even needs only one. Even has positional
//! strategies.
//!
//! The solver is Zielonka's recursion, component by component. If one condition's highest priority is
//! even, it goes on as for parity. If both are odd, Odd must see both for ever, so Even wins wherever
//! Odd can be kept from one of them. The time is polynomial for a fixed number of priorities.
//! Source: Chatterjee, Henzinger and Piterman, "Generalized parity games", 2007.

use super::explicit_arena::ExplicitArena;
use super::subgame::Subgame;
use super::{Regions, Strategies};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, DenseReachable, IdVec};
use crate::base::graph::{ComponentSearch, Graph, all_components};
use crate::base::text::{Diagnostic, Error};
use crate::game::{Game, Player, VertexId};

/// The lowest priority, for a vertex that does not matter to a condition.
pub(crate) const NEUTRAL: u32 = 1;
/// The recursion is on the call stack.
const MAX_DEPTH: u32 = 1000;

/// A priority for each of the two conditions.
type Priorities = [u32; 2];

/// No vertex is its own successor, and vertex 0 is the initial one.
pub(crate) struct GeneralizedParityGame {
    /// The owners and the edges. Its own priorities are not used.
    game: Game,
    pub priorities: Vec<Priorities>,
}

/// Where Even wins, and how.
pub(crate) struct GeneralizedSolution {
    pub is_won: Vec<bool>,
    moves: IdVec<VertexId, VertexId>,
}

/// The plays that a strategy allows: a graph that starts at 0, and for each of its vertices the one
/// of the game.
type StrategyGraph = (Adjacency<VertexId>, Vec<VertexId>);

impl GeneralizedParityGame {
    pub fn new() -> Self {
        Self { game: Game::empty(), priorities: Vec::new() }
    }

    /// Adds a vertex, whose successors need not exist yet.
    pub fn push(
        &mut self,
        priorities: Priorities,
        owner: Player,
        successors: impl IntoIterator<Item = VertexId>,
    ) {
        self.game.push(0, owner, successors);
        self.priorities.push(priorities);
    }

    pub fn edge_count(&self) -> usize {
        self.game.successors.items().len()
    }

    pub fn solve(&self, meter: &mut Meter) -> Result<GeneralizedSolution, Error> {
        meter.budget().report("solving", 0, None);
        let arena = ExplicitArena::new(&self.game, meter.budget());
        let mut regions = Regions::new(arena.vertex_bound(), Strategies::Record);
        let components = all_components(&arena, meter)?;
        regions.hide_all_open();
        let mut subgame = Subgame::new(&arena, &mut regions);
        for component in components.rows() {
            subgame.enter_component(component, 0, meter)?;
            let undecided = std::mem::take(&mut subgame.order);
            let regions = &mut *subgame.regions;
            regions.hide(&undecided);
            let mut recursion = Recursion { game: self, arena: &arena, regions, meter };
            let mut won = recursion.solve(undecided, 0)?;
            for player in [Player::Even, Player::Odd] {
                for &vertex in won.of(player).iter() {
                    regions.claim(vertex, player);
                }
            }
        }
        let is_won = |vertex| regions.winner(vertex) == Some(Player::Even);
        Ok(GeneralizedSolution {
            is_won: self.game.indices().map(is_won).collect(),
            moves: regions.into_moves().into(),
        })
    }

    /// The plays that Even's strategy allows from the initial vertex, or `None` if Even loses there.
    /// The strategy is checked.
    pub fn strategy(
        &self,
        solution: &GeneralizedSolution,
        meter: &mut Meter,
    ) -> Result<Option<StrategyGraph>, Error> {
        if !solution.is_won[0] {
            return Ok(None);
        }
        let failed = || Error::internal("the strategy has failed its check");
        let mut graph = Adjacency::default();
        let mut reached = DenseReachable::<VertexId, VertexId>::below(self.priorities.len());
        reached.number(self.game.initial);
        while let Some((_, vertex)) = reached.next_to_expand() {
            let successors = &self.game.successors[vertex];
            meter.spend(1 + successors.len())?;
            if self.game.owner_at(vertex) == Player::Odd {
                graph.push_row(successors.iter().map(|&target| reached.number(target)));
            } else if successors.contains(&solution.moves[vertex]) {
                graph.push_row([reached.number(solution.moves[vertex])]);
            } else {
                return Err(failed());
            }
        }
        if has_losing_cycle(&graph, |vertex| self.priorities_at(*reached.key(vertex)), meter)? {
            return Err(failed());
        }
        Ok(Some((graph, reached.into_keys())))
    }

    fn priorities_at(&self, vertex: VertexId) -> Priorities {
        self.priorities[vertex.index()]
    }
}

/// The highest priority for each condition.
pub(crate) fn maxima(priorities: impl Iterator<Item = Priorities>) -> Priorities {
    priorities.fold([NEUTRAL; 2], |highest, own| [highest[0].max(own[0]), highest[1].max(own[1])])
}

/// The first condition whose priority is even.
fn even_condition(priorities: Priorities) -> Option<usize> {
    priorities.iter().position(|priority| priority.is_multiple_of(2))
}

/// Whether some cycle fails both conditions.
///
/// A component whose two maxima are odd has such a cycle. In any other, no such cycle passes a vertex
/// with the even maximum, so those vertices are removed, and the rest is split again.
fn has_losing_cycle(
    graph: &Adjacency<VertexId>,
    priorities: impl Fn(VertexId) -> Priorities,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let mut search = ComponentSearch::default();
    let mut remains = IdVec::filled(true, graph.row_count());
    loop {
        let components =
            search.components(graph, graph.row_ids(), |vertex| remains[vertex], meter)?;
        if components.row_count() == 0 {
            return Ok(false);
        }
        for component in components.rows() {
            if !graph.is_cyclic(component) {
                remains[component[0]] = false;
                continue;
            }
            let highest = maxima(component.iter().map(|&vertex| priorities(vertex)));
            let Some(condition) = even_condition(highest) else { return Ok(true) };
            for &vertex in component {
                remains[vertex] = priorities(vertex)[condition] < highest[condition];
            }
        }
    }
}

/// The vertices of a subgame, by who wins them.
#[derive(Default)]
struct WinningRegions {
    even: Vec<VertexId>,
    odd: Vec<VertexId>,
}

impl WinningRegions {
    fn of(&mut self, player: Player) -> &mut Vec<VertexId> {
        match player {
            Player::Even => &mut self.even,
            Player::Odd => &mut self.odd,
        }
    }
}

/// What an attractor leads to.
#[derive(Clone, Copy)]
enum Target<'a> {
    /// Vertices with the highest priority, from which any move within the subgame will do.
    Heads(&'a [VertexId]),
    /// Vertices that are won already, and keep their moves.
    Won(&'a [VertexId]),
}

/// A subgame, cut in two by an attractor.
struct Attraction {
    attracted: Vec<VertexId>,
    rest: Vec<VertexId>,
}

/// Zielonka's recursion. Between its calls, all that is undecided is hidden.
struct Recursion<'a, 'm> {
    game: &'a GeneralizedParityGame,
    arena: &'a ExplicitArena<'a>,
    regions: &'a mut Regions,
    meter: &'a mut Meter<'m>,
}

impl Recursion<'_, '_> {
    /// Solves a subgame without deadlocks.
    fn solve(&mut self, mut subgame: Vec<VertexId>, depth: u32) -> Result<WinningRegions, Error> {
        if depth == MAX_DEPTH {
            let message =
                format!("the two properties alternate more than {MAX_DEPTH} times together");
            return Err(Error::limit(Diagnostic::new(message)));
        }
        let game = self.game;
        let mut won = WinningRegions::default();
        'restart: while !subgame.is_empty() {
            let highest = maxima(subgame.iter().map(|&vertex| game.priorities_at(vertex)));
            // Even needs one condition, and Odd must refute both.
            let (player, conditions) = match even_condition(highest) {
                Some(condition) => (Player::Even, condition..=condition),
                None => (Player::Odd, 0..=1),
            };
            let opponent = player.opponent();
            for condition in conditions {
                let is_head = |vertex| game.priorities_at(vertex)[condition] == highest[condition];
                let heads: Vec<_> = subgame.iter().copied().filter(|&v| is_head(v)).collect();
                let below = self.attract(&subgame, player, Target::Heads(&heads))?.rest;
                let lost = std::mem::take(self.solve(below, depth + 1)?.of(opponent));
                if !lost.is_empty() {
                    let attraction = self.attract(&subgame, opponent, Target::Won(&lost))?;
                    won.of(opponent).extend(attraction.attracted);
                    subgame = attraction.rest;
                    continue 'restart;
                }
            }
            won.of(player).append(&mut subgame);
        }
        Ok(won)
    }

    /// Finds the attractor of `player` to `target` in a subgame, and records its moves.
    fn attract(
        &mut self,
        subgame: &[VertexId],
        player: Player,
        target: Target,
    ) -> Result<Attraction, Error> {
        self.meter.spend(subgame.len())?;
        let regions = &mut *self.regions;
        let start = regions.trail().len();
        regions.open(subgame);
        let (Target::Heads(vertices) | Target::Won(vertices)) = target;
        for &vertex in vertices {
            if let Target::Heads(_) = target
                && let Some(next) = self.arena.first_successor(vertex, |v| regions.is_in_play(v))
            {
                regions.choose(vertex, next);
            }
            regions.claim(vertex, player);
        }
        let full_trail = start + subgame.len();
        regions.attract(self.arena, self.meter, |regions| regions.trail().len() == full_trail)?;

        let attracted = regions.trail()[start..].to_vec();
        let rest: Vec<_> = subgame.iter().copied().filter(|&v| regions.is_open(v)).collect();
        regions.hide_from(start);
        regions.hide(&rest);
        Ok(Attraction { attracted, rest })
    }
}
