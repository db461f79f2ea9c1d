//! The tangles that have been learnt in one subgame, and the attractor that takes them in whole.
//!
//! A tangle is attracted once none of its escapes is open. As with watched literals in a SAT solver,
//! each tangle remembers an open escape, so that most looks at it take constant time.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Region;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdVec};
use crate::base::text::Error;
use crate::game::solvers::subgame::Subgame;
use crate::game::{Arena, Player, Regions, VertexId};

/// What a [`TangleId`] numbers.
enum Tangle {}
type TangleId = Id<Tangle>;

/// A vertex of a tangle.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub vertex: VertexId,
    /// The move, if the vertex belongs to the tangle's player.
    pub chosen: VertexId,
}

#[derive(Default)]
pub(super) struct Tangles {
    players: IdVec<TangleId, Player>,
    members: Adjacency<TangleId, Member>,
    escapes: Adjacency<TangleId, VertexId>,
    /// The place among a tangle's escapes of the one that was last seen open.
    watched: IdVec<TangleId, u32>,
    escaping_to: FxHashMap<VertexId, Vec<TangleId>>,
    /// Hashes of the sets that have been given to [`Self::note_vertex_set`].
    fingerprints: FxHashSet<u64>,
}

impl Tangles {
    pub fn is_empty(&self) -> bool {
        self.players.is_empty()
    }

    /// The vertices in all tangles together.
    pub fn member_count(&self) -> usize {
        self.members.items().len()
    }

    /// Remembers a set of vertices by its hash, and says whether it is new.
    pub fn note_vertex_set(&mut self, vertices: &[VertexId]) -> bool {
        let mut sorted = vertices.to_vec();
        sorted.sort_unstable();
        self.fingerprints.insert(FxBuildHasher.hash_one(sorted))
    }

    pub fn add(
        &mut self,
        player: Player,
        members: impl Iterator<Item = Member>,
        escapes: &mut Vec<VertexId>,
    ) {
        let tangle = self.players.add(player);
        escapes.sort_unstable();
        escapes.dedup();
        for &escape in escapes.iter() {
            self.escaping_to.entry(escape).or_default().push(tangle);
        }
        self.members.push_row(members);
        self.escapes.push_row(escapes.iter().copied());
        self.watched.add(0);
    }

    /// Extends `region` by all the vertices and tangles that its player can attract.
    pub fn attract(
        &mut self,
        game: &mut Subgame<impl Arena>,
        region: Region,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        game.attract(meter)?;
        if self.is_empty() {
            return Ok(());
        }
        // The trail grows while it is read.
        let mut place = region.start;
        while let Some(vertex) = game.regions.trail().get(place) {
            place += 1;
            let Some(candidates) = self.escaping_to.get(vertex) else { continue };
            for &tangle in candidates {
                meter.spend(1)?;
                if self.players[tangle] != region.player {
                    continue;
                }
                let escapes = &self.escapes[tangle];
                if has_open_escape(escapes, &mut self.watched[tangle], game.regions, meter)? {
                    continue;
                }
                let members = &self.members[tangle];
                if can_join(members, region, game.regions, meter)? {
                    claim_open_members(game.regions, members, region.player);
                    game.attract(meter)?;
                }
            }
        }
        Ok(())
    }
}

/// Looks for an open escape from the `watched` one on, cyclically, and watches the one that it finds.
#[inline]
fn has_open_escape(
    escapes: &[VertexId],
    watched: &mut u32,
    regions: &Regions,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let first = *watched as usize;
    let mut steps = 0;
    let open = (first..escapes.len()).chain(0..first).find(|&place| {
        steps += 1;
        regions.is_open(escapes[place])
    });
    meter.spend(steps)?;
    if let Some(place) = open {
        *watched = place as u32;
    }
    Ok(open.is_some())
}

/// Whether each of `members` is open or lies in `region` already.
#[inline]
fn can_join(
    members: &[Member],
    region: Region,
    regions: &Regions,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let is_available = |vertex| regions.is_open(vertex) || region.contains(vertex, regions);
    let available = members.iter().take_while(|member| is_available(member.vertex)).count();
    meter.spend(available)?;
    Ok(available == members.len())
}

/// Claims those of `members` that are open, with their moves.
pub(super) fn claim_open_members(regions: &mut Regions, members: &[Member], player: Player) {
    for member in members {
        if regions.is_open(member.vertex) {
            regions.claim_with_move(member.vertex, player, member.chosen);
        }
    }
}
