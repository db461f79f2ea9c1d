//! Tangle learning, plain and recursive.
//!
//! A *tangle* is a strongly connected set in which one player has a strategy that wins every
//! cycle, so the opponent must leave it, by one of its *escapes*. Each round cuts the game into
//! regions from the highest priority down, attracting whole tangles as well as vertices. The
//! bottom components of a region that the opponent cannot leave downwards are new tangles, and
//! one without escapes is won. The recursive kind also cuts up each other region, less what the
//! opponent can drive out of it. The number of rounds can be exponential.
//! Sources: van Dijk, "Attracting tangles to solve parity games", 2018, and "A parity game tale of
//! two counters", 2019.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::subgame::Subgame;
use super::{Arena, Player, Regions};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, BitSet, Id};
use crate::base::graph::{ComponentSearch, Graph};
use crate::base::text::Error;
use crate::game::VertexId;

/// The recursion is on the call stack, and each level costs a round up to one pass.
const MAX_DEPTH: u32 = 128;

/// A vertex of a tangle, and the move that the tangle's player makes there.
type Member = (VertexId, VertexId);
/// Tangles without escapes, and who wins them.
type Dominion = (Player, Vec<Member>);

/// What has been learnt of one subgame.
#[derive(Default)]
struct Tangles {
    members: Adjacency<u32, Member>,
    escapes: Adjacency<VertexId>,
    players: Vec<Player>,
    /// The escape that was last seen open, where the next look begins.
    watched: Vec<u32>,
    escaping_to: FxHashMap<VertexId, Vec<u32>>,
    fingerprints: FxHashSet<u64>,
}

pub(super) struct TangleLearning<A: Arena> {
    is_recursive: bool,
    tangles: Tangles,
    /// The claims before this place of the trail are final.
    solved: usize,
    search: ComponentSearch<VertexId, (A::Cursor, bool)>,
    /// Marks the vertices of the component that is being looked at.
    in_component: BitSet<VertexId>,
}

impl<A: Arena> TangleLearning<A> {
    pub fn new(arena: &A, is_recursive: bool) -> Self {
        let (tangles, search) = Default::default();
        Self {
            is_recursive,
            tangles,
            solved: 0,
            search,
            in_component: BitSet::empty(arena.vertex_bound()),
        }
    }

    /// To be called when the subgame changes.
    pub fn forget(&mut self) {
        if !self.tangles.players.is_empty() {
            self.tangles = Tangles::default();
        }
    }

    /// The vertices in all tangles together.
    pub fn size(&self) -> usize {
        self.tangles.members.items().len()
    }

    /// Works until the meter reads `last_step`. Whatever is claimed on return is truly won.
    pub fn solve(
        &mut self,
        game: &mut Subgame<A>,
        last_step: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        while !game.is_solved() && meter.steps() < last_step {
            self.solved = game.claimed();
            let dominion = self.learn(game, 0, last_step, meter)?;
            game.retract(self.solved);
            meter.budget().check_size(self.size() as u64, "vertices in tangles")?;
            if let Some((player, members)) = dominion {
                claim_open(game.regions, &members, player);
                self.attract(game, player, self.solved, meter)?;
            }
        }
        Ok(())
    }

    /// One round. It ends early at a region with tangles that are won.
    fn learn(
        &mut self,
        game: &mut Subgame<A>,
        depth: u32,
        last_step: u64,
        meter: &mut Meter,
    ) -> Result<Option<Dominion>, Error> {
        let (mut next, mut heads, mut leaky) = (0, Vec::new(), Vec::new());
        meter.spend(game.order.len())?;
        while let Some(player) = game.next_player(&mut next) {
            let start = game.claimed();
            heads.clear();
            game.claim_heads(player, &mut next, &mut heads);
            self.attract(game, player, start, meter)?;
            let leaks = leaking_heads(game, player, start, &heads, meter)?;
            if leaks.is_empty() {
                let won = self.extract(game, player, start, &heads, depth, meter)?;
                if !won.is_empty() {
                    return Ok(Some((player, won)));
                }
            } else if self.is_recursive && depth < MAX_DEPTH && leaks.len() < game.claimed() - start
            {
                leaky.push((player.opponent(), start..game.claimed(), leaks));
            }
        }
        // From the lowest up, so that only the region at hand need be open.
        for (opponent, places, leaks) in leaky.into_iter().rev() {
            // What is learnt below the top only hastens the end.
            if meter.steps() >= last_step {
                break;
            }
            let (start, region) = (places.start, game.regions.trail()[places].to_vec());
            game.regions.hide_from(start);
            game.regions.open(&region);
            let mut part = game.nested();
            part.enter(region.iter().copied());
            leaks.iter().for_each(|&leak| part.regions.claim(leak, opponent));
            self.attract(&mut part, opponent, start, meter)?;
            part.enter(region.iter().copied());
            if let Some(dominion) = self.learn(&mut part, depth + 1, last_step, meter)? {
                return Ok(Some(dominion));
            }
        }
        Ok(None)
    }

    /// Completes the region that begins at place `start` of the trail.
    fn attract(
        &mut self,
        game: &mut Subgame<A>,
        player: Player,
        start: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Tangles { members, escapes, players, watched, escaping_to, .. } = &mut self.tangles;
        game.attract(meter)?;
        let mut next = start;
        while let Some(vertex) = game.regions.trail().get(next).filter(|_| !escaping_to.is_empty())
        {
            next += 1;
            for &tangle in escaping_to.get(vertex).into_iter().flatten() {
                meter.spend(1)?;
                if players[tangle as usize] != player {
                    continue;
                }
                let (regions, escapes, first) =
                    (&*game.regions, &escapes[Id::from_u32(tangle)], &mut watched[tangle as usize]);
                let mut places = (*first..escapes.len() as u32).chain(0..*first).zip(1..);
                if let Some((open, looks)) =
                    places.find(|&(place, _)| regions.is_open(escapes[place as usize]))
                {
                    *first = open;
                    meter.spend(looks)?;
                    continue;
                }
                let is_free = |vertex| {
                    regions.is_open(vertex) || regions.is_claimed_since(start, vertex, player)
                };
                let taken = members[tangle].iter().position(|&(vertex, _)| !is_free(vertex));
                meter.spend(escapes.len() + taken.unwrap_or(members[tangle].len()))?;
                if taken.is_none() {
                    claim_open(game.regions, &members[tangle], player);
                    game.attract(meter)?;
                }
            }
        }
        Ok(())
    }

    /// Learns the bottom components of a closed region, and returns those without an escape.
    fn extract(
        &mut self,
        game: &Subgame<A>,
        player: Player,
        start: usize,
        heads: &[VertexId],
        depth: u32,
        meter: &mut Meter,
    ) -> Result<Vec<Member>, Error> {
        let regions = &*game.regions;
        let plays = Plays { arena: game.arena, regions, player };
        let in_region = |vertex| regions.is_claimed_since(start, vertex, player);
        let is_solved = |vertex| {
            regions
                .winner(vertex)
                .is_some_and(|winner| !regions.is_claimed_since(self.solved, vertex, winner))
        };
        let (mut won, mut escapes) = (Vec::new(), Vec::new());
        for component in
            self.search.components(&plays, heads.iter().copied(), in_region, meter)?.rows()
        {
            escapes.clear();
            component.iter().for_each(|&vertex| self.in_component.insert(vertex));
            let is_bottom = component.iter().all(|&vertex| {
                let within_region = plays.first_successor(vertex, |target| {
                    let leaves = !self.in_component.contains(target) && !is_solved(target);
                    escapes.extend(leaves.then_some(target));
                    leaves && in_region(target)
                });
                within_region.is_none()
            });
            component.iter().for_each(|&vertex| self.in_component.set(vertex, false));
            let members = component.iter().map(|&vertex| (vertex, regions.chosen(vertex)));
            if is_bottom && escapes.is_empty() {
                won.extend(members);
            } else if is_bottom && (depth == 0 || self.tangles.is_new(component)) {
                self.tangles.add(player, members, &mut escapes);
            }
        }
        Ok(won)
    }
}

impl Tangles {
    /// A tangle at the top is always new, but one below can turn up in every round.
    fn is_new(&mut self, vertices: &[VertexId]) -> bool {
        let mut sorted = vertices.to_vec();
        sorted.sort_unstable();
        self.fingerprints.insert(FxBuildHasher.hash_one(sorted))
    }

    fn add(
        &mut self,
        player: Player,
        members: impl Iterator<Item = Member>,
        escapes: &mut Vec<VertexId>,
    ) {
        escapes.sort_unstable();
        escapes.dedup();
        for &escape in &*escapes {
            self.escaping_to.entry(escape).or_default().push(self.players.len() as u32);
        }
        self.members.push_row(members);
        self.escapes.push_row(escapes.iter().copied());
        self.players.push(player);
        self.watched.push(0);
    }
}

fn claim_open(regions: &mut Regions, members: &[Member], player: Player) {
    for &(vertex, chosen) in members {
        if regions.is_open(vertex) {
            regions.claim(vertex, player);
            regions.choose(vertex, chosen);
        }
    }
}

/// The heads from which a play can be made to sink to a lower region. Gives the others their moves.
fn leaking_heads(
    game: &mut Subgame<impl Arena>,
    player: Player,
    start: usize,
    heads: &[VertexId],
    meter: &mut Meter,
) -> Result<Vec<VertexId>, Error> {
    let (arena, mut leaks) = (game.arena, Vec::new());
    for &head in heads {
        meter.spend(arena.degree(head))?;
        let stays = if arena.owner(head) == player {
            let stay =
                arena.first_successor(head, |to| game.regions.is_claimed_since(start, to, player));
            stay.map(|target| game.regions.choose(head, target)).is_some()
        } else {
            arena.first_successor(head, |target| game.regions.is_open(target)).is_none()
        };
        leaks.extend((!stays).then_some(head));
    }
    Ok(leaks)
}

/// The game with `player` held to the moves chosen.
struct Plays<'a, A> {
    arena: &'a A,
    regions: &'a Regions,
    player: Player,
}

impl<A: Arena> Graph for Plays<'_, A> {
    type Vertex = VertexId;
    /// The arena's cursor, and whether the chosen move has been offered.
    type Cursor = (A::Cursor, bool);

    fn vertex_bound(&self) -> usize {
        self.arena.vertex_bound()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: VertexId,
        (cursor, offered): &mut Self::Cursor,
        mut wanted: impl FnMut(VertexId) -> bool,
    ) -> Option<VertexId> {
        if self.arena.owner(vertex) != self.player {
            return self.arena.find_successor(vertex, cursor, wanted);
        }
        Some(self.regions.chosen(vertex))
            .filter(|&chosen| !std::mem::replace(offered, true) && wanted(chosen))
    }
}
