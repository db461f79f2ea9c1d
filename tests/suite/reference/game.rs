//! Small parity games, solved and checked by trying everything.

use std::fmt::Write;

use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug)]
pub struct Vertex {
    pub priority: u64,
    /// 0 for Even, 1 for Odd, here and in every winner.
    pub owner: u64,
    pub successors: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Arena(pub Vec<Vertex>);

pub fn arenas(
    most_vertices: usize,
    degrees: std::ops::RangeInclusive<usize>,
) -> impl Strategy<Value = Arena> {
    (1..=most_vertices, 1..=most_vertices as u64).prop_flat_map(move |(size, priorities)| {
        let vertex = (0..=priorities, 0..2u64, vec(0..size, degrees.clone()));
        vec(
            vertex.prop_map(|(priority, owner, successors)| Vertex { priority, owner, successors }),
            size,
        )
        .prop_map(Arena)
    })
}

impl Arena {
    pub fn to_pg(&self) -> String {
        let mut text = format!("parity {};\n", self.0.len());
        for (id, Vertex { priority, owner, successors }) in self.0.iter().enumerate() {
            let successors = Vec::from_iter(successors.iter().map(usize::to_string)).join(",");
            writeln!(text, "{id} {priority} {owner} {successors};").unwrap();
        }
        text
    }

    /// The vertices that one or more `moves` lead to from `start`, never above `ceiling`.
    fn reach(
        &self,
        start: usize,
        ceiling: u64,
        moves: &impl Fn(usize) -> Vec<usize>,
    ) -> Vec<usize> {
        let (mut seen, mut waiting) = (Vec::new(), moves(start));
        while let Some(vertex) = waiting.pop() {
            if self.0[vertex].priority <= ceiling && !seen.contains(&vertex) {
                seen.push(vertex);
                waiting.extend(moves(vertex));
            }
        }
        seen
    }

    /// Whether `player` wins every play from `start` that keeps to `strategy`.
    pub fn wins_with(&self, player: u64, strategy: &[Option<usize>], start: usize) -> bool {
        let moves = |at: usize| {
            if self.0[at].owner == player {
                Vec::from_iter(strategy[at])
            } else {
                self.0[at].successors.clone()
            }
        };
        self.reach(start, u64::MAX, &moves).into_iter().chain([start]).all(|at| {
            let Vertex { priority, owner, .. } = self.0[at];
            let is_stuck = owner == player && moves(at).is_empty();
            let loses_a_cycle =
                priority % 2 != player && self.reach(at, priority, &moves).contains(&at);
            !is_stuck && !loses_a_cycle
        })
    }

    /// By trying each of Even's positional strategies.
    pub fn winners(&self) -> Vec<u64> {
        let mut strategies = vec![Vec::new()];
        for vertex in &self.0 {
            let mut options = Vec::from_iter(vertex.successors.iter().copied().map(Some));
            if vertex.owner == 1 || options.is_empty() {
                options = vec![None];
            }
            strategies = strategies
                .iter()
                .flat_map(|so_far| {
                    options.iter().map(move |&option| [&so_far[..], &[option]].concat())
                })
                .collect();
        }
        let even_wins =
            |start| strategies.iter().any(|strategy| self.wins_with(0, strategy, start));
        (0..self.0.len()).map(|start| u64::from(!even_wins(start))).collect()
    }
}
