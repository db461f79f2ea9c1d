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

/// Random games in which the number of successors of each vertex lies in `degrees`.
pub fn arenas(
    max_vertices: usize,
    degrees: std::ops::RangeInclusive<usize>,
) -> impl Strategy<Value = Arena> {
    (1..=max_vertices, 1..=max_vertices as u64).prop_flat_map(move |(size, priorities)| {
        let vertex = (0..=priorities, 0..2u64, vec(0..size, degrees.clone()))
            .prop_map(|(priority, owner, successors)| Vertex { priority, owner, successors });
        vec(vertex, size).prop_map(Arena)
    })
}

impl Arena {
    pub fn to_pg(&self) -> String {
        let mut text = format!("parity {};\n", self.0.len());
        for (id, Vertex { priority, owner, successors }) in self.0.iter().enumerate() {
            let successors: Vec<String> = successors.iter().map(usize::to_string).collect();
            writeln!(text, "{id} {priority} {owner} {};", successors.join(",")).unwrap();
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
        let mut seen = Vec::new();
        let mut waiting = moves(start);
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
        let moves = |vertex: usize| -> Vec<usize> {
            if self.0[vertex].owner == player {
                strategy[vertex].into_iter().collect()
            } else {
                self.0[vertex].successors.clone()
            }
        };
        let mut reachable = self.reach(start, u64::MAX, &moves);
        reachable.push(start);
        reachable.into_iter().all(|vertex| {
            let Vertex { priority, owner, .. } = self.0[vertex];
            let is_stuck = owner == player && moves(vertex).is_empty();
            let loses_a_cycle =
                priority % 2 != player && self.reach(vertex, priority, &moves).contains(&vertex);
            !is_stuck && !loses_a_cycle
        })
    }

    /// Every positional strategy of Even.
    fn strategies_of_even(&self) -> Vec<Vec<Option<usize>>> {
        let mut strategies = vec![vec![None; self.0.len()]];
        for (index, vertex) in self.0.iter().enumerate() {
            if vertex.owner == 1 || vertex.successors.is_empty() {
                continue;
            }
            for mut strategy in std::mem::take(&mut strategies) {
                for &target in &vertex.successors {
                    strategy[index] = Some(target);
                    strategies.push(strategy.clone());
                }
            }
        }
        strategies
    }

    /// The winner of each vertex, by trying each of Even's positional strategies.
    pub fn winners(&self) -> Vec<u64> {
        let strategies = self.strategies_of_even();
        let even_wins =
            |start| strategies.iter().any(|strategy| self.wins_with(0, strategy, start));
        (0..self.0.len()).map(|start| if even_wins(start) { 0 } else { 1 }).collect()
    }
}
