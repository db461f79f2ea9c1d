//! Tangle learning, plain and recursive.
//!
//! A *tangle* is a strongly connected set in which one player has a strategy that wins every
//! cycle, so the opponent must leave it, by one of its *escapes*. Each round cuts the game into
//! regions from the highest priority down, attracting whole tangles as well as vertices. A region
//! is *closed* if the opponent cannot leave it for a lower one. The bottom components of a closed
//! region are new tangles, and one without escapes is a dominion: it is won. The recursive variant
//! also cuts up each other region, less what the opponent can drive out of it. The number of rounds
//! can be exponential.
//!
//! Sources: van Dijk, "Attracting tangles to solve parity games", 2018, and "A parity game tale of
//! two counters", 2019.

mod restricted;
mod tangles;

use super::subgame::Subgame;
use super::{Arena, Regions};
use crate::base::budget::Meter;
use crate::base::collections::BitSet;
use crate::base::graph::{ComponentSearch, Graph};
use crate::base::text::Error;
use crate::game::{Player, VertexId};
use restricted::{RestrictedCursor, RestrictedGame};
use tangles::{Member, Tangles, claim_open_members};

/// The recursion is on the call stack, and each level of it adds up to one pass to a round.
const MAX_DEPTH: u32 = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variant {
    Plain,
    Recursive,
}

/// The claims of `player` from place `start` of the trail on.
#[derive(Clone, Copy)]
struct Region {
    player: Player,
    start: usize,
}

impl Region {
    #[inline]
    fn contains(self, vertex: VertexId, regions: &Regions) -> bool {
        regions.is_claimed_since(self.start, vertex, self.player)
    }
}

/// A region that is not closed.
struct LeakyRegion {
    region: Region,
    /// Where it ends on the trail.
    end: usize,
    /// The heads at which the opponent can force the play into a lower region.
    leaks: Vec<VertexId>,
}

/// Tangles without escapes, which `player` therefore wins.
struct Dominion {
    player: Player,
    members: Vec<Member>,
}

pub(super) struct TangleLearning<A: Arena> {
    variant: Variant,
    tangles: Tangles,
    /// Where the current round starts on the trail. The claims before this place are final.
    round_start: usize,
    search: ComponentSearch<VertexId, RestrictedCursor<A::Cursor>>,
    /// Marks the vertices of the component that is being looked at.
    in_component: BitSet<VertexId>,
}

impl<A: Arena> TangleLearning<A> {
    pub fn new(arena: &A, variant: Variant) -> Self {
        Self {
            variant,
            tangles: Tangles::default(),
            round_start: 0,
            search: ComponentSearch::default(),
            in_component: BitSet::empty(arena.vertex_bound()),
        }
    }

    /// Drops all tangles. To be called when the subgame changes.
    pub fn forget(&mut self) {
        if !self.tangles.is_empty() {
            self.tangles = Tangles::default();
        }
    }

    /// The vertices in all tangles together.
    pub fn size(&self) -> usize {
        self.tangles.member_count()
    }

    /// Works until the meter reads `step_limit`. Whatever is claimed on return is truly won.
    pub fn solve(
        &mut self,
        game: &mut Subgame<A>,
        step_limit: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        while !game.is_solved() && meter.steps() < step_limit {
            self.round_start = game.trail_len();
            let dominion = self.learn(game, 0, step_limit, meter)?;
            game.retract(self.round_start);
            meter.budget().check_size(self.size() as u64, "vertices in tangles")?;
            if let Some(Dominion { player, members }) = dominion {
                claim_open_members(game.regions, &members, player);
                self.tangles.attract(game, Region { player, start: self.round_start }, meter)?;
            }
        }
        Ok(())
    }

    /// One round: cuts the subgame into regions and learns their tangles. It ends early at a dominion.
    fn learn(
        &mut self,
        game: &mut Subgame<A>,
        depth: u32,
        step_limit: u64,
        meter: &mut Meter,
    ) -> Result<Option<Dominion>, Error> {
        let may_recurse = self.variant == Variant::Recursive && depth < MAX_DEPTH;
        let mut cursor = 0;
        let mut heads = Vec::new();
        let mut leaky_regions = Vec::new();
        meter.spend(game.order.len())?;
        while let Some(player) = game.next_player(&mut cursor) {
            let region = Region { player, start: game.trail_len() };
            heads.clear();
            game.claim_heads(player, &mut cursor, &mut heads);
            self.tangles.attract(game, region, meter)?;
            let end = game.trail_len();
            let leaks = leaking_heads(game, region, &heads, meter)?;
            if leaks.is_empty() {
                let members = self.extract_tangles(game, region, &heads, depth, meter)?;
                if !members.is_empty() {
                    return Ok(Some(Dominion { player, members }));
                }
            } else if may_recurse && leaks.len() < end - region.start {
                leaky_regions.push(LeakyRegion { region, end, leaks });
            }
        }
        // From the lowest up, so that only the current region need be open.
        for leaky in leaky_regions.into_iter().rev() {
            // The recursion may be cut short: what it learns only saves later rounds.
            if meter.steps() >= step_limit {
                break;
            }
            let mut part = game.nested();
            self.enter_closed_part(&mut part, &leaky, meter)?;
            if let Some(dominion) = self.learn(&mut part, depth + 1, step_limit, meter)? {
                return Ok(Some(dominion));
            }
        }
        Ok(None)
    }

    /// Makes `part` the subgame that is left of a region without the opponent's attractor to its leaks.
    /// All lower regions are hidden.
    fn enter_closed_part(
        &mut self,
        part: &mut Subgame<A>,
        leaky: &LeakyRegion,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let start = leaky.region.start;
        let vertices = part.regions.trail()[start..leaky.end].to_vec();
        part.regions.hide_from(start);
        part.regions.open(&vertices);
        part.enter(vertices.iter().copied());

        let opponent = leaky.region.player.opponent();
        for &leak in &leaky.leaks {
            part.regions.claim(leak, opponent);
        }
        self.tangles.attract(part, Region { player: opponent, start }, meter)?;
        part.enter(vertices.iter().copied());
        Ok(())
    }

    /// Learns the bottom components of a closed region. Returns the members of those without escapes.
    fn extract_tangles(
        &mut self,
        game: &Subgame<A>,
        region: Region,
        heads: &[VertexId],
        depth: u32,
        meter: &mut Meter,
    ) -> Result<Vec<Member>, Error> {
        let regions = &*game.regions;
        let graph = RestrictedGame { arena: game.arena, regions, player: region.player };
        let in_region = |vertex| region.contains(vertex, regions);
        let components = self.search.components(&graph, heads.iter().copied(), in_region, meter)?;

        let mut won = Vec::new();
        let mut escapes = Vec::new();
        for component in components.rows() {
            let is_bottom = self.find_escapes(&graph, region, component, &mut escapes);
            if !is_bottom {
                continue;
            }
            let members =
                component.iter().map(|&vertex| Member { vertex, chosen: regions.chosen(vertex) });
            if escapes.is_empty() {
                won.extend(members);
                continue;
            }
            // A tangle at the top is always new, but the recursion can find one in every round.
            if depth == 0 || self.tangles.note_vertex_set(component) {
                self.tangles.add(region.player, members, &mut escapes);
            }
        }
        Ok(won)
    }

    /// Sets `escapes` to the targets of the edges that leave `component`, apart from vertices that are
    /// finally decided. Returns whether this is a bottom component: none of them lies in the region.
    fn find_escapes(
        &mut self,
        graph: &RestrictedGame<A>,
        region: Region,
        component: &[VertexId],
        escapes: &mut Vec<VertexId>,
    ) -> bool {
        let regions = graph.regions;
        let is_final = |vertex| match regions.winner(vertex) {
            Some(winner) => !regions.is_claimed_since(self.round_start, vertex, winner),
            None => false,
        };
        for &vertex in component {
            self.in_component.insert(vertex);
        }
        escapes.clear();
        let is_bottom = component.iter().all(|&vertex| {
            let exit_within_region = graph.first_successor(vertex, |target| {
                if self.in_component.contains(target) || is_final(target) {
                    return false;
                }
                if region.contains(target, regions) {
                    return true;
                }
                escapes.push(target);
                false
            });
            exit_within_region.is_none()
        });
        for &vertex in component {
            self.in_component.set(vertex, false);
        }
        is_bottom
    }
}

/// The heads at which the opponent can force the play into a lower region, whose vertices are still
/// open. The player's other heads are given their moves.
fn leaking_heads(
    game: &mut Subgame<impl Arena>,
    region: Region,
    heads: &[VertexId],
    meter: &mut Meter,
) -> Result<Vec<VertexId>, Error> {
    let arena = game.arena;
    let regions = &mut *game.regions;
    let mut leaks = Vec::new();
    for &head in heads {
        meter.spend(arena.degree(head))?;
        if arena.owner(head) == region.player {
            match arena.first_successor(head, |target| region.contains(target, regions)) {
                Some(target) => regions.choose(head, target),
                None => leaks.push(head),
            }
        } else if arena.first_successor(head, |target| regions.is_open(target)).is_some() {
            leaks.push(head);
        }
    }
    Ok(leaks)
}
