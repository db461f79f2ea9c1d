//! Tangle learning.
//!
//! A *tangle* is a strongly connected set in which one player has a strategy that wins every
//! cycle, so the opponent must leave it, by one of its *escapes*. Each round cuts the game into
//! regions from the highest priority down, attracting whole tangles as well as vertices. The
//! bottom components of a region that the opponent cannot leave downwards are new tangles, and
//! one without escapes is won. A round is linear; the number of rounds can be exponential.
//! Source: van Dijk, "Attracting tangles to solve parity games", 2018.

use rustc_hash::FxHashMap;

use super::subgame::Subgame;
use super::{Arena, Player, Regions};
use crate::budget::Meter;
use crate::graph::{Adjacency, BitSet, ComponentSearch, Graph, Vertex};
use crate::text::Error;

/// A vertex of a tangle, and the move that the tangle's player makes there.
type Member = (Vertex, Vertex);

/// What has been learnt of one subgame.
#[derive(Default)]
struct Tangles {
    members: Adjacency<Member>,
    players: Vec<Player>,
    /// The escapes that are not solved, and those of them that no region of this round has.
    unsolved_escapes: Vec<u32>,
    open_escapes: Vec<u32>,
    escaping_to: FxHashMap<Vertex, Vec<u32>>,
}

pub(super) struct TangleLearning<A: Arena> {
    tangles: Tangles,
    search: ComponentSearch<(A::Cursor, bool)>,
    /// Marks the vertices of the component that is being looked at.
    in_component: BitSet,
}

impl<A: Arena> TangleLearning<A> {
    pub fn new(arena: &A) -> Self {
        Self {
            tangles: Tangles::default(),
            search: ComponentSearch::default(),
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
            let solved = game.claimed();
            let dominions = self.learn(game, meter)?;
            game.retract(solved);
            self.tangles.open_escapes.clone_from(&self.tangles.unsolved_escapes);
            meter.spend(game.order.len() + self.tangles.players.len())?;
            meter.budget().check_size(self.size() as u64, "vertices in tangles")?;
            if let Some((player, members)) = dominions {
                claim_open(game.regions, &members, player);
                self.attract(game, player, solved, meter)?;
                self.tangles.unsolved_escapes.clone_from(&self.tangles.open_escapes);
            }
        }
        Ok(())
    }

    /// One round. It ends early at a region with tangles that are won, and returns those.
    fn learn(
        &mut self,
        game: &mut Subgame<A>,
        meter: &mut Meter,
    ) -> Result<Option<(Player, Vec<Member>)>, Error> {
        let (solved, mut next, mut heads) = (game.claimed(), 0, Vec::new());
        while let Some(player) = game.next_player(&mut next) {
            let start = game.claimed();
            heads.clear();
            game.claim_heads(player, &mut next, &mut heads);
            self.attract(game, player, start, meter)?;
            if close(game, player, start, &heads, meter)? {
                let won = self.extract(game, player, solved, start, &heads, meter)?;
                if !won.is_empty() {
                    return Ok(Some((player, won)));
                }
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
        let Tangles { members, players, open_escapes, escaping_to, .. } = &mut self.tangles;
        game.attract(meter)?;
        let mut next = start;
        while let Some(vertex) = game.regions.trail().get(next).filter(|_| !escaping_to.is_empty())
        {
            next += 1;
            for &tangle in escaping_to.get(vertex).into_iter().flatten() {
                open_escapes[tangle as usize] -= 1;
                meter.spend(1)?;
                if open_escapes[tangle as usize] > 0 || players[tangle as usize] != player {
                    continue;
                }
                let is_free = |vertex| {
                    game.regions.is_open(vertex)
                        || game.regions.is_claimed_since(start, vertex, player)
                };
                let taken = members[tangle].iter().position(|&(vertex, _)| !is_free(vertex));
                meter.spend(taken.unwrap_or(members[tangle].len()))?;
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
        solved: usize,
        start: usize,
        heads: &[Vertex],
        meter: &mut Meter,
    ) -> Result<Vec<Member>, Error> {
        let plays = Plays { arena: game.arena, regions: game.regions, player };
        let in_region = |vertex| game.regions.is_claimed_since(start, vertex, player);
        let (mut won, mut escapes) = (Vec::new(), Vec::new());
        for component in
            self.search.components(&plays, heads.iter().copied(), in_region, meter)?.rows()
        {
            escapes.clear();
            component.iter().for_each(|&vertex| self.in_component.insert(vertex));
            let is_bottom = component.iter().all(|&vertex| {
                let within_region = plays.first_successor(vertex, |target| {
                    let leaves = !self.in_component.contains(target)
                        && game.regions.is_claimed_since(solved, target, player);
                    escapes.extend(leaves.then_some(target));
                    leaves && in_region(target)
                });
                within_region.is_none()
            });
            component.iter().for_each(|&vertex| self.in_component.set(vertex, false));
            let members = component.iter().map(|&vertex| (vertex, game.regions.chosen(vertex)));
            if is_bottom && escapes.is_empty() {
                won.extend(members);
            } else if is_bottom {
                self.tangles.add(player, members, &mut escapes);
            }
        }
        Ok(won)
    }
}

impl Tangles {
    fn add(
        &mut self,
        player: Player,
        members: impl Iterator<Item = Member>,
        escapes: &mut Vec<Vertex>,
    ) {
        escapes.sort_unstable();
        escapes.dedup();
        for &escape in &*escapes {
            self.escaping_to.entry(escape).or_default().push(self.players.len() as u32);
        }
        self.members.push_row(members);
        self.players.push(player);
        self.unsolved_escapes.push(escapes.len() as u32);
        self.open_escapes.push(0);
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

/// Whether no play need sink from the heads to a lower region. Gives `player`'s heads their moves.
fn close(
    game: &mut Subgame<impl Arena>,
    player: Player,
    start: usize,
    heads: &[Vertex],
    meter: &mut Meter,
) -> Result<bool, Error> {
    for &head in heads {
        meter.spend(game.arena.degree(head))?;
        if game.arena.owner(head) == player {
            let stay = game.arena.first_successor(head, |target| {
                game.regions.is_claimed_since(start, target, player)
            });
            let Some(target) = stay else { return Ok(false) };
            game.regions.choose(head, target);
        } else if game.arena.first_successor(head, |target| game.regions.is_open(target)).is_some()
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The game with `player` held to the moves chosen.
struct Plays<'a, A> {
    arena: &'a A,
    regions: &'a Regions,
    player: Player,
}

impl<A: Arena> Graph for Plays<'_, A> {
    /// The arena's cursor, and whether the chosen move has been offered.
    type Cursor = (A::Cursor, bool);

    fn vertex_bound(&self) -> usize {
        self.arena.vertex_bound()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: Vertex,
        (cursor, offered): &mut Self::Cursor,
        mut wanted: impl FnMut(Vertex) -> bool,
    ) -> Option<Vertex> {
        if self.arena.owner(vertex) != self.player {
            return self.arena.find_successor(vertex, cursor, wanted);
        }
        Some(self.regions.chosen(vertex))
            .filter(|&chosen| !std::mem::replace(offered, true) && wanted(chosen))
    }
}
