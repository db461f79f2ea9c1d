//! Zielonka's recursive algorithm, with its recursion on the heap.
//!
//! A level attracts to the highest open priorities of one parity (its heads) and leaves the rest
//! to the next level. If the opponent then wins something that a head can be forced into, the
//! opponent keeps that, and the level starts again on what remains. A descent costs only its
//! attractors, however many levels it has; the number of descents can be exponential.
//! Source: Zielonka, "Infinite games on finitely coloured graphs", 1998.

use super::{Arena, Player, Regions};
use crate::budget::Meter;
use crate::graph::Vertex;
use crate::text::Error;

struct Level {
    player: Player,
    /// Where the level starts in the vertex order, among the heads, and on the trail.
    order_start: usize,
    heads_start: usize,
    trail_start: usize,
}

#[derive(Default)]
pub(super) struct Zielonka {
    levels: Vec<Level>,
    heads: Vec<Vertex>,
    /// For each claimed vertex, its place on the trail.
    places: Vec<u32>,
    /// Heads that the opponent attracts.
    lost_heads: Vec<Vertex>,
}

impl Zielonka {
    /// Solves the subgame of `order`, which is sorted by falling priority, until the meter reads
    /// `last_step`. Whatever is claimed on return is truly won.
    pub fn solve(
        &mut self,
        arena: &impl Arena,
        order: &[Vertex],
        regions: &mut Regions,
        last_step: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.places.is_empty() {
            self.places = vec![0; arena.vertex_bound()];
        }
        let mut next = 0;
        loop {
            while regions.trail().len() < order.len() {
                self.descend(arena, order, &mut next, regions, meter)?;
            }
            let Some(level) = self.ascend(arena, regions, meter)? else { return Ok(()) };
            let opponent = level.player.opponent();
            meter.spend(regions.trail().len() - level.trail_start)?;
            regions.reopen(level.trail_start, Some(opponent));
            self.lost_heads.drain(..).for_each(|head| regions.claim(head, opponent));
            regions.attract(arena, meter)?;
            self.note_places(regions, level.trail_start);
            next = level.order_start;
            if meter.steps() >= last_step {
                if let Some(outermost) = self.levels.first() {
                    regions.reopen(outermost.trail_start, None);
                }
                self.levels.clear();
                self.heads.clear();
                return Ok(());
            }
        }
    }

    /// Opens a level at the first open vertex from `next` on.
    fn descend(
        &mut self,
        arena: &impl Arena,
        order: &[Vertex],
        next: &mut usize,
        regions: &mut Regions,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let first = *next;
        while !regions.is_open(order[*next]) {
            *next += 1;
        }
        let player = Player::favoured_by(arena.priority(order[*next]));
        let (heads_start, trail_start) = (self.heads.len(), regions.trail().len());
        self.levels.push(Level { player, order_start: *next, heads_start, trail_start });
        while let Some(&vertex) = order.get(*next) {
            if regions.is_open(vertex) && Player::favoured_by(arena.priority(vertex)) == player {
                regions.claim(vertex, player);
                self.heads.push(vertex);
            } else if regions.is_open(vertex) {
                // If this one is attracted, the level goes on past it.
                regions.attract(arena, meter)?;
                if regions.is_open(vertex) {
                    break;
                }
            }
            *next += 1;
        }
        regions.attract(arena, meter)?;
        self.note_places(regions, trail_start);
        meter.spend(*next - first)
    }

    /// Closes levels, innermost first, and returns the first one that loses a head.
    fn ascend(
        &mut self,
        arena: &impl Arena,
        regions: &mut Regions,
        meter: &mut Meter,
    ) -> Result<Option<Level>, Error> {
        while let Some(level) = self.levels.pop() {
            let mut edges = 0;
            for head in self.heads.drain(level.heads_start..) {
                let owner = arena.owner(head);
                let winning_move = arena.first_successor(head, |target| {
                    edges += 1;
                    regions.winner(target) == Some(owner)
                        && self.places[target as usize] as usize >= level.trail_start
                });
                if let Some(target) = winning_move {
                    regions.choose(head, target);
                }
                if winning_move.is_some() != (owner == level.player) {
                    self.lost_heads.push(head);
                }
            }
            meter.spend(edges)?;
            if !self.lost_heads.is_empty() {
                return Ok(Some(level));
            }
        }
        Ok(None)
    }

    fn note_places(&mut self, regions: &Regions, start: usize) {
        for (place, &vertex) in regions.trail().iter().enumerate().skip(start) {
            self.places[vertex as usize] = place as u32;
        }
    }
}
