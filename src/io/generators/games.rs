//! Random games, and families of games with a simple shape.

use oorandom::Rand64;

use super::{Request, invalid_argument};
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::game::{Game, Player, VertexId};
use crate::io::document::Document;

/// A game of `vertex_count` vertices. `push_vertex` is called for each number in turn.
fn build(
    request: &Request,
    vertex_count: u32,
    mut push_vertex: impl FnMut(u32, &mut Game),
) -> Result<Document, Error> {
    let mut game = Game::empty();
    let mut meter = Meter::new(request.budget);
    for vertex in 0..vertex_count {
        push_vertex(vertex, &mut game);
        meter.spend(1)?;
    }
    Ok(Document::Game(game))
}

pub(super) fn random(request: &Request) -> Result<Document, Error> {
    let priority_count = request.arguments[1];
    let min_degree = request.arguments[2];
    let max_degree = request.arguments[3];
    if min_degree > max_degree {
        let cause = format!("MIN_DEGREE is {min_degree}, but MAX_DEGREE only {max_degree}");
        return Err(invalid_argument(cause));
    }
    let vertex_count = request.checked_scale("edges", |n| n * n.min(max_degree.into()))?;

    // The priorities have a stream of their own, so that their number does not affect the graph.
    let mut for_graph = request.random();
    let mut for_priorities = Rand64::new_inc(request.seed.into(), 1);
    // The latest source of an edge to each vertex, by which a repeated edge is recognised.
    let mut latest_source = IdVec::filled(VertexId::NONE, vertex_count as usize);
    let mut successors = Vec::new();
    build(request, vertex_count, |vertex, game| {
        let source = VertexId::from_u32(vertex);
        let degree = min_degree + for_graph.rand_range(0..max_degree - min_degree + 1);
        let degree = degree.min(vertex_count.into()) as usize;
        while successors.len() < degree {
            let target = VertexId::new(for_graph.rand_range(0..vertex_count.into()) as usize);
            if latest_source[target] != source {
                latest_source[target] = source;
                successors.push(target);
            }
        }
        let priority = for_priorities.rand_range(0..priority_count);
        let owner = Player::favoured_by(for_graph.rand_range(0..2));
        game.push(priority, owner, successors.drain(..));
    })
}

/// A row of cycles of two vertices. The owner of each cycle loses it, so every play runs down to the last.
pub(super) fn chain(request: &Request) -> Result<Document, Error> {
    let vertex_count = 2 * request.checked_scale("edges", |n| 3 * n)?;
    build(request, vertex_count, |vertex, game| {
        let priority = u64::from(vertex / 2);
        let owner = Player::favoured_by(priority).opponent();
        let successors: &[u32] = if vertex % 2 == 0 {
            &[vertex + 1]
        } else if vertex + 1 < vertex_count {
            &[vertex - 1, vertex + 1]
        } else {
            &[vertex - 1]
        };
        game.push(priority, owner, successors.iter().copied().map(VertexId::from_u32));
    })
}

pub(super) fn ladder(request: &Request) -> Result<Document, Error> {
    let vertex_count = 2 * request.checked_scale("edges", |n| 4 * n)?;
    build(request, vertex_count, |vertex, game| {
        let priority = u64::from(vertex % 2);
        let successors = [(vertex + 1) % vertex_count, (vertex + 2) % vertex_count];
        game.push(priority, Player::favoured_by(priority), successors.map(VertexId::from_u32));
    })
}
