//! Strategy improvement, which is quick where attractors mislead.
//!
//! Even may also halt the play in front of any vertex, and at first does so everywhere. With both
//! strategies fixed, a vertex is worth the set of vertices on its path to a halt, or infinity if
//! the path ends in a cycle, which is then always even. Of two sets the better for Even is told
//! by the highest vertex that only one of them has. Odd switches to worse successors until there
//! are none, then Even switches once to better ones, and so on. At the end Even wins where the
//! worth is infinite. Sources: Vöge and Jurdziński, "A discrete strategy improvement algorithm for
//! solving parity games", 2000; Fearnley, "Efficient parallel strategy improvement for parity
//! games", 2017.
//!
//! The sets are never built: [`Improvement::rank`] sorts all vertices by worth in near-linear
//! time, however many priorities there are. The number of rounds can be exponential.

use rustc_hash::FxHashMap;

use super::subgame::Subgame;
use super::{Arena, Player};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::text::Error;
use crate::game::VertexId;

const INFINITE: u32 = u32::MAX;

/// A subgame's vertices are numbered by their order here, so 0 has the highest priority.
/// Two more numbers follow: one for the halt, and one for the cycles.
pub(super) struct Improvement {
    /// Every round reads every edge, so a compact copy pays.
    successors: Adjacency,
    /// The vertices with more than one successor, for each player.
    choosers: [Vec<u32>; 2],
    is_even: Vec<bool>,
    chosen: Vec<u32>,
    is_halted: Vec<bool>,
    clusters: Vec<Cluster>,
    /// What it is worth to move to each vertex.
    worth: Vec<u32>,
}

/// The vertices whose paths lead to this one by the moves that have been followed so far.
#[derive(Clone, Copy)]
struct Cluster {
    /// The cluster that it was joined to, and a shortcut towards that one's present root.
    joined: u32,
    shortcut: u32,
    /// The ranks from `first` on, `size` in number, are to be shared among its members.
    first: u32,
    size: u32,
}

impl Improvement {
    pub fn new(game: &Subgame<impl Arena>) -> Self {
        let numbers: FxHashMap<VertexId, u32> = game.order.iter().copied().zip(0..).collect();
        let (mut successors, mut choosers) = (Adjacency::default(), [Vec::new(), Vec::new()]);
        let mut row = Vec::new();
        for (&vertex, number) in game.order.iter().zip(0..) {
            game.arena.for_each_successor(vertex, |target| row.extend(numbers.get(&target)));
            choosers[game.arena.owner(vertex) as usize].extend((row.len() > 1).then_some(number));
            successors.push_row(row.drain(..));
        }
        Self {
            is_even: game
                .order
                .iter()
                .map(|&vertex| game.arena.priority(vertex) % 2 == 0)
                .collect(),
            chosen: successors.rows().map(|row| row[0]).collect(),
            is_halted: vec![true; game.order.len()],
            successors,
            choosers,
            clusters: Vec::new(),
            worth: vec![0; game.order.len()],
        }
    }

    /// Works until the meter reads `last_step`, and can go on later. Claims all or nothing.
    pub fn solve(
        &mut self,
        game: &mut Subgame<impl Arena>,
        last_step: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        while meter.steps() < last_step {
            meter.spend(self.chosen.len() + self.successors.items().len() / 2)?;
            self.rank();
            if self.switch(Player::Odd) {
                continue;
            }
            let changes = [self.lift_halts(), self.switch(Player::Even)];
            if changes.contains(&true) {
                continue;
            }
            for (number, &vertex) in game.order.iter().enumerate() {
                let winner =
                    if self.worth[number] == INFINITE { Player::Even } else { Player::Odd };
                game.regions.claim(vertex, winner);
                game.regions.choose(vertex, game.order[self.chosen[number] as usize]);
            }
            break;
        }
        Ok(())
    }

    /// Ranks the vertices by worth.
    ///
    /// Their moves are followed in the order of rising priority, and each joins its vertex's
    /// cluster to another. All paths in the one pass that vertex, which outweighs all that tells
    /// the paths in the other apart. So the one ranks wholly above the other, or wholly below.
    fn rank(&mut self) {
        let count = self.chosen.len();
        let (halt, cycles) = (count as u32, count as u32 + 1);
        let clusters = &mut self.clusters;
        clusters.clear();
        clusters.extend((0..=cycles).map(|own| Cluster {
            joined: own,
            shortcut: own,
            first: 0,
            size: 1,
        }));
        for (vertex, &target) in self.chosen.iter().enumerate().rev() {
            let mut root = if self.is_halted[target as usize] { halt } else { target };
            while clusters[root as usize].shortcut != root {
                let beyond = clusters[clusters[root as usize].shortcut as usize].shortcut;
                clusters[root as usize].shortcut = beyond;
                root = beyond;
            }
            let root = if root == vertex as u32 { cycles } else { root };
            (clusters[vertex].joined, clusters[vertex].shortcut) = (root, root);
            clusters[root as usize].size += clusters[vertex].size;
        }
        let finite = clusters[count].size;
        clusters[count + 1].first = finite;
        for (vertex, &is_even) in self.is_even.iter().enumerate() {
            let Cluster { joined, size, .. } = clusters[vertex];
            let rest = &mut clusters[joined as usize];
            rest.size -= size;
            let first = rest.first + if is_even { rest.size } else { 0 };
            rest.first += if is_even { 0 } else { size };
            clusters[vertex].first = first;
        }
        let halting = clusters[count].first;
        for ((worth, cluster), &is_halted) in
            self.worth.iter_mut().zip(&*clusters).zip(&self.is_halted)
        {
            let own = if cluster.first >= finite { INFINITE } else { cluster.first };
            *worth = if is_halted { halting } else { own };
        }
    }

    /// Lets the play go on wherever that is better for Even than the halt.
    fn lift_halts(&mut self) -> bool {
        let halt = self.clusters[self.chosen.len()];
        let finite = self.clusters[self.chosen.len() + 1].first;
        let mut has_changed = false;
        for (vertex, is_halted) in self.is_halted.iter_mut().enumerate() {
            let rank = self.clusters[vertex].first;
            if *is_halted && rank > halt.first {
                (*is_halted, has_changed) = (false, true);
                self.worth[vertex] = if rank >= finite { INFINITE } else { rank };
            }
        }
        has_changed
    }

    /// Moves each vertex of `player` to its best successor, if that is better than the chosen one.
    fn switch(&mut self, player: Player) -> bool {
        let flip = if player == Player::Even { 0 } else { u32::MAX };
        let appeal = |target: u32| self.worth[target as usize] ^ flip;
        let mut has_changed = false;
        for &vertex in &self.choosers[player as usize] {
            let chosen = &mut self.chosen[vertex as usize];
            let mut best = appeal(*chosen);
            for &target in &self.successors[vertex] {
                if appeal(target) > best {
                    (best, *chosen, has_changed) = (appeal(target), target, true);
                }
            }
        }
        has_changed
    }
}
