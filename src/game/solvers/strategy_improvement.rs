//! Strategy improvement, which is quick where attractors mislead.
//!
//! Even may also halt the play in front of any vertex, and at first does so everywhere. With both
//! strategies fixed, the *valuation* of a vertex is the set of vertices on its path to a halt, or
//! infinity if the path ends in a cycle, which is then always even. Of two sets, the better for Even
//! is told by the highest vertex that only one of them has. Odd switches to successors with lower
//! valuations until there are none, then Even switches once to higher ones, and so on. At the end
//! Even wins where the valuation is infinite.
//!
//! The sets are never built: [`Ranking`] sorts all vertices by valuation in near-linear time,
//! however many priorities there are. The number of rounds can be exponential.
//!
//! Sources: Vöge and Jurdziński, "A discrete strategy improvement algorithm for solving parity
//! games", 2000; Fearnley, "Efficient parallel strategy improvement for parity games", 2017.

use rustc_hash::FxHashMap;

use super::Arena;
use super::subgame::Subgame;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdVec, ids};
use crate::base::text::Error;
use crate::game::{Player, VertexId};

/// What a [`LocalId`] numbers.
enum Local {}
/// A vertex by its place in the subgame's order, so 0 has the highest priority.
type LocalId = Id<Local>;

/// A valuation, by its rank among all. The higher is better for Even.
type Valuation = u32;
const INFINITE: Valuation = u32::MAX;

pub(super) struct StrategyImprovement {
    /// Every round reads every edge, so a compact copy pays.
    successors: Adjacency<LocalId>,
    /// Even's vertices with more than one successor.
    even_choices: Vec<LocalId>,
    /// Odd's vertices with more than one successor.
    odd_choices: Vec<LocalId>,
    /// Whom the priority of each vertex favours.
    favoured: IdVec<LocalId, Player>,
    /// The strategies of both players.
    chosen: IdVec<LocalId, LocalId>,
    /// Whether Even halts the play in front of each vertex.
    is_halted: IdVec<LocalId, bool>,
    ranking: Ranking,
    /// The valuation of a move to each vertex. At a halted vertex it is that of the halt.
    valuations: IdVec<LocalId, Valuation>,
}

impl StrategyImprovement {
    pub fn new(game: &Subgame<impl Arena>) -> Self {
        let count = game.order.len();
        let vertices = || game.order.iter().copied().zip(ids::<LocalId>(count));
        let local_ids: FxHashMap<VertexId, LocalId> = vertices().collect();
        let mut successors = Adjacency::default();
        let mut even_choices = Vec::new();
        let mut odd_choices = Vec::new();
        for (vertex, local) in vertices() {
            game.arena.for_each_successor(vertex, |target| {
                if let Some(&target) = local_ids.get(&target) {
                    successors.push_item(target);
                }
            });
            successors.push_row([]);
            if successors[local].len() > 1 {
                match game.arena.owner(vertex) {
                    Player::Even => even_choices.push(local),
                    Player::Odd => odd_choices.push(local),
                }
            }
        }
        let priorities = game.order.iter().map(|&vertex| game.arena.priority(vertex));
        Self {
            chosen: successors.rows().map(|row| row[0]).collect(),
            successors,
            even_choices,
            odd_choices,
            favoured: priorities.map(Player::favoured_by).collect(),
            is_halted: IdVec::filled(true, count),
            ranking: Ranking::new(count),
            valuations: IdVec::filled(0, count),
        }
    }

    /// Works until the meter reads `step_limit`, and can go on later. Claims all or nothing.
    pub fn solve(
        &mut self,
        game: &mut Subgame<impl Arena>,
        step_limit: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        while meter.steps() < step_limit {
            meter.spend(self.chosen.len() + self.successors.items().len() / 2)?;
            self.evaluate();
            if self.switch(Player::Odd) {
                continue;
            }
            let has_lifted = self.lift_halts();
            let has_switched = self.switch(Player::Even);
            if !has_lifted && !has_switched {
                self.claim_all(game);
                break;
            }
        }
        Ok(())
    }

    /// Computes the valuations for the current strategies.
    fn evaluate(&mut self) {
        self.ranking.join_clusters(&self.chosen, &self.is_halted);
        self.ranking.assign_ranks(&self.favoured);
        let halt = self.ranking.halt_valuation();
        let inputs = self.ranking.valuations().zip(self.is_halted.items());
        for (valuation, (own, &is_halted)) in self.valuations.items_mut().iter_mut().zip(inputs) {
            *valuation = if is_halted { halt } else { own };
        }
    }

    /// Lets the play go on wherever that is better for Even than the halt. Says whether it is anywhere.
    fn lift_halts(&mut self) -> bool {
        let halt = self.ranking.halt_valuation();
        let mut has_changed = false;
        for ((vertex, is_halted), own) in self.is_halted.iter_mut().zip(self.ranking.valuations()) {
            if *is_halted && own > halt {
                *is_halted = false;
                self.valuations[vertex] = own;
                has_changed = true;
            }
        }
        has_changed
    }

    /// Switches each vertex of `player` to its best successor, if that is better than the chosen one.
    /// Says whether any has switched.
    fn switch(&mut self, player: Player) -> bool {
        // Odd prefers low valuations, and flipping all bits reverses their order.
        let (choices, flipped_bits) = match player {
            Player::Even => (&self.even_choices, 0),
            Player::Odd => (&self.odd_choices, u32::MAX),
        };
        let score = |target: LocalId| self.valuations[target] ^ flipped_bits;
        let mut has_changed = false;
        for &vertex in choices {
            let chosen = &mut self.chosen[vertex];
            let mut best = score(*chosen);
            for &target in &self.successors[vertex] {
                if score(target) > best {
                    best = score(target);
                    *chosen = target;
                    has_changed = true;
                }
            }
        }
        has_changed
    }

    /// Reads the winners off the valuations, once neither player can improve.
    fn claim_all(&self, game: &mut Subgame<impl Arena>) {
        for (local, &chosen) in self.chosen.iter() {
            let is_infinite = self.valuations[local] == INFINITE;
            let winner = if is_infinite { Player::Even } else { Player::Odd };
            let vertex = game.order[local.index()];
            game.regions.claim_with_move(vertex, winner, game.order[chosen.index()]);
        }
    }
}

/// Sorts the vertices by valuation.
///
/// Their moves are followed in the order of rising priority, and each joins its vertex's cluster to
/// another. All paths in the first cluster pass that vertex, which outweighs all that tells the paths
/// in the second apart. So the first ranks wholly above the second if the vertex favours Even, and
/// otherwise wholly below.
struct Ranking {
    /// One for each vertex, and then the two below.
    clusters: IdVec<LocalId, Cluster>,
    /// The cluster of the paths that halt.
    halt: LocalId,
    /// The cluster of the paths that end in a cycle.
    cycles: LocalId,
    /// The paths that end in a cycle have the ranks from this one on.
    first_infinite: u32,
}

/// The vertices whose paths lead to one vertex by the moves that have been followed so far. These are
/// disjoint sets whose joins are undone afterwards, which a plain union-find does not allow.
#[derive(Clone, Copy, Default)]
struct Cluster {
    /// The cluster that it was joined to.
    parent: LocalId,
    /// A cluster on the way to its current root. A root has itself here.
    shortcut: LocalId,
    /// Its members share the `size` ranks from this one on.
    first_rank: u32,
    size: u32,
}

impl Ranking {
    fn new(vertex_count: usize) -> Self {
        Self {
            clusters: IdVec::filled(Cluster::default(), vertex_count + 2),
            halt: LocalId::new(vertex_count),
            cycles: LocalId::new(vertex_count + 1),
            first_infinite: 0,
        }
    }

    /// Follows the move of each vertex, from the lowest priority up.
    fn join_clusters(
        &mut self,
        chosen: &IdVec<LocalId, LocalId>,
        is_halted: &IdVec<LocalId, bool>,
    ) {
        for (own, cluster) in self.clusters.iter_mut() {
            *cluster = Cluster { parent: own, shortcut: own, first_rank: 0, size: 1 };
        }
        let clusters = self.clusters.items_mut();
        for (vertex, &target) in chosen.iter().rev() {
            let root = find_root(clusters, if is_halted[target] { self.halt } else { target });
            let parent = if root == vertex { self.cycles } else { root };
            let cluster = &mut clusters[vertex.index()];
            cluster.parent = parent;
            cluster.shortcut = parent;
            let size = cluster.size;
            clusters[parent.index()].size += size;
        }
    }

    /// Undoes the joins, last first. Each cluster takes the top or the bottom of its parent's ranks.
    fn assign_ranks(&mut self, favoured: &IdVec<LocalId, Player>) {
        // The paths that end in a cycle rank above all that halt.
        self.first_infinite = self.clusters[self.halt].size;
        self.clusters[self.cycles].first_rank = self.first_infinite;
        let clusters = self.clusters.items_mut();
        for (vertex, &player) in favoured.items().iter().enumerate() {
            let Cluster { parent, size, .. } = clusters[vertex];
            let parent = &mut clusters[parent.index()];
            parent.size -= size;
            // Two selections are quicker than one branch, which would be mispredicted.
            let takes_top = player == Player::Even;
            let first_rank = parent.first_rank + if takes_top { parent.size } else { 0 };
            parent.first_rank += if takes_top { 0 } else { size };
            clusters[vertex].first_rank = first_rank;
        }
    }

    /// The valuation of the empty path.
    fn halt_valuation(&self) -> Valuation {
        self.clusters[self.halt].first_rank
    }

    /// The valuation of the path from each vertex, in the order of the vertices.
    fn valuations(&self) -> impl Iterator<Item = Valuation> {
        let first_infinite = self.first_infinite;
        let of_vertices = &self.clusters.items()[..self.halt.index()];
        of_vertices.iter().map(move |cluster| {
            if cluster.first_rank >= first_infinite { INFINITE } else { cluster.first_rank }
        })
    }
}

/// The root of the cluster that `start` is in. The way there is halved for the next search.
#[inline]
fn find_root(clusters: &mut [Cluster], start: LocalId) -> LocalId {
    let mut current = start;
    loop {
        let next = clusters[current.index()].shortcut;
        if next == current {
            return current;
        }
        let beyond = clusters[next.index()].shortcut;
        clusters[current.index()].shortcut = beyond;
        current = beyond;
    }
}
