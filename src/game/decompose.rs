//! Solves any parity game, one strongly connected component at a time, from the bottom up.
//!
//! The work on a component depends on that component and its edges alone, so a game with
//! bounded components takes linear time. A solver that is slow on a component is interrupted,
//! and what it has left is split again: often a few won vertices held the rest together.

use std::cmp::Reverse;

use super::zielonka::Zielonka;
use super::{Arena, Regions, all_decided};
use crate::budget::Meter;
use crate::graph::{Adjacency, ComponentSearch, Vertex};
use crate::text::Error;

/// The steps for each vertex that a solver gets at first. They double with each interruption.
const FIRST_ALLOWANCE: u64 = 64;

/// Components that wait, bottom ones first.
struct Batch {
    components: Adjacency,
    next: u32,
    interruptions: u32,
}

/// Decides the `wanted` vertices. Every vertex without a successor must already be claimed.
pub(crate) fn solve_parity(
    arena: &impl Arena,
    wanted: impl Iterator<Item = Vertex> + Clone,
    regions: &mut Regions,
    meter: &mut Meter,
) -> Result<(), Error> {
    regions.attract(arena, meter)?;
    let mut search = ComponentSearch::new(arena);
    let components = search.components(wanted.clone(), |vertex| regions.is_open(vertex), meter)?;
    let mut batches = vec![Batch { components, next: 0, interruptions: 0 }];
    let mut subgame = Regions::for_subgames(arena.vertex_bound(), regions.strategies());
    let mut zielonka = Zielonka::default();
    let mut order = Vec::new();
    let mut is_done = all_decided(wanted);

    while let Some(batch) = batches.last_mut().filter(|_| !is_done(regions)) {
        if batch.next as usize == batch.components.row_count() {
            batches.pop();
            continue;
        }
        order.clear();
        order
            .extend(batch.components[batch.next].iter().filter(|&&vertex| regions.is_open(vertex)));
        batch.next += 1;
        order.sort_unstable_by_key(|&vertex| Reverse(arena.priority(vertex)));

        let allowance = (order.len() as u64).saturating_mul(FIRST_ALLOWANCE << batch.interruptions);
        subgame.admit(&order);
        zielonka.solve(
            arena,
            &order,
            &mut subgame,
            meter.steps().saturating_add(allowance),
            meter,
        )?;
        let is_solved = subgame.trail().len() == order.len();
        adopt(&subgame, regions);
        subgame.dismiss(&order);
        regions.attract(arena, meter)?;

        if !is_solved {
            let interruptions = (batch.interruptions + 1).min(50);
            let roots = order.iter().copied();
            let components = search.components(roots, |vertex| regions.is_open(vertex), meter)?;
            batches.push(Batch { components, next: 0, interruptions });
        }
    }
    Ok(())
}

/// Claims in the whole game what is won in a subgame that no play can leave.
fn adopt(subgame: &Regions, regions: &mut Regions) {
    for &vertex in subgame.trail() {
        if let Some(winner) = subgame.winner(vertex) {
            regions.claim(vertex, winner);
        }
        if let Some(successor) = subgame.chosen(vertex) {
            regions.choose(vertex, successor);
        }
    }
}
