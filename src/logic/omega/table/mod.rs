//! Automata without universal branching, as lists of edges. State 0 is the initial one.

pub(crate) mod cycles;

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::collections::{Adjacency, Interner, Reachable, ids};
use crate::base::graph::{ComponentSearch, Graph, HalfEdge, Partition};
use crate::base::text::Error;
use crate::logic::omega::alphabet::letters::{Guard, Letters, NONE};

/// With more kinds of letters than this, reductions go by guards as they stand, or are left out.
const MAX_KINDS: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub guard: Guard,
    pub target: u32,
    /// Marks or a priority.
    pub colour: u32,
}

impl Default for Edge {
    fn default() -> Edge {
        Edge { guard: NONE, target: 0, colour: 0 }
    }
}

impl HalfEdge for Edge {
    type Vertex = u32;

    fn far_end(self) -> u32 {
        self.target
    }

    fn with_far_end(self, target: u32) -> Edge {
        Edge { target, ..self }
    }
}

pub(crate) type Table = Adjacency<u32, Edge>;

/// The rows of the states that `first` reaches, which are keys of any kind.
pub(crate) fn explore<K: Hash + Eq + Clone, E>(
    first: K,
    letters: &mut Letters,
    mut define: impl FnMut(K, &mut Reachable<K, u32>, &mut Letters) -> Result<Vec<E>, Error>,
) -> Result<Adjacency<u32, E>, Error> {
    let mut keys = Reachable::starting_at(first);
    let mut rows = Adjacency::default();
    while let Some((_, key)) = keys.next_to_expand() {
        let row = define(key, &mut keys, letters)?;
        letters.meter.spend(1 + row.len())?;
        rows.push_row(row);
        letters.check_size(keys.len(), rows.items().len())?;
    }
    Ok(rows)
}

/// One edge for each target and colour.
pub(crate) fn tidy(
    edges: impl IntoIterator<Item = Edge>,
    letters: &mut Letters,
) -> Result<Vec<Edge>, Error> {
    let mut guards = IndexMap::<_, _, FxBuildHasher>::default();
    for edge in edges.into_iter().filter(|edge| edge.guard != NONE) {
        let guard = guards.entry((edge.target, edge.colour)).or_insert(NONE);
        *guard = letters.or(*guard, edge.guard)?;
    }
    Ok(guards.into_iter().map(|((target, colour), guard)| Edge { guard, target, colour }).collect())
}

/// What is left of a table if each state gives way to its `speaker`, or goes if it has none.
pub(crate) fn redirected(
    table: &Table,
    speaker: impl Fn(u32) -> Option<u32>,
    letters: &mut Letters,
) -> Result<Table, Error> {
    explore(speaker(0), letters, |state, keys, letters| {
        let edges = state.into_iter().flat_map(|state| &table[state]);
        let edges = edges.filter_map(|&edge| {
            Some(Edge { target: keys.number(Some(speaker(edge.target)?)), ..edge })
        });
        tidy(Vec::from_iter(edges), letters)
    })
}

/// The components, bottom ones first, and the number of each state's.
pub(crate) fn components<G: Graph>(
    graph: &G,
    letters: &mut Letters,
) -> Result<(Adjacency<u32, G::Vertex>, Vec<u32>), Error> {
    let all = ids(graph.vertex_bound());
    let components =
        ComponentSearch::default().components(graph, all, |_| true, &mut letters.meter)?;
    let numbers = components.row_of_each();
    Ok((components, numbers.items().to_vec()))
}

pub(crate) fn recolour(table: &mut Table, mut colour: impl FnMut(u32, usize, Edge) -> u32) {
    let sources = Vec::from_iter(table.entries().map(|(source, _)| source));
    for (index, (edge, source)) in table.items_mut().iter_mut().zip(sources).enumerate() {
        edge.colour = colour(source, index, *edge);
    }
}

pub(crate) fn is_deterministic(table: &Table, letters: &mut Letters) -> Result<bool, Error> {
    table
        .rows()
        .try_fold(true, |all, row| Ok(all && !letters.gaps(row.iter().map(|edge| edge.guard))?.1))
}

/// Letters that no guard of a table tells apart are of one kind.
pub(crate) struct Kinds {
    pub count: usize,
    /// For each guard, a bit for each kind that it has.
    masks: FxHashMap<Guard, Vec<u64>>,
}

impl Kinds {
    pub fn of(table: &Table, letters: &mut Letters) -> Result<Option<Kinds>, Error> {
        let guards = table.items().iter().map(|edge| edge.guard);
        let Some(regions) = letters.regions(guards.clone(), MAX_KINDS)? else { return Ok(None) };
        let mut masks = FxHashMap::default();
        for guard in guards {
            let std::collections::hash_map::Entry::Vacant(entry) = masks.entry(guard) else {
                continue;
            };
            let mask = entry.insert(vec![0; regions.len().div_ceil(64)]);
            for (kind, &region) in regions.iter().enumerate() {
                mask[kind / 64] |= u64::from(letters.and(region, guard)? != NONE) << (kind % 64);
            }
        }
        Ok(Some(Kinds { count: regions.len(), masks }))
    }

    pub fn mask(&self, guard: Guard) -> &[u64] {
        &self.masks[&guard]
    }

    pub fn within(&self, guard: Guard) -> impl Iterator<Item = usize> {
        let mask = self.mask(guard);
        (0..self.count).filter(|kind| mask[kind / 64] >> (kind % 64) & 1 == 1)
    }
}

/// Merges the states that are bisimilar, with the same colours.
pub(crate) fn quotient(table: &Table, letters: &mut Letters) -> Result<Table, Error> {
    let kinds =
        Kinds::of(table, letters)?.filter(|kinds| kinds.count * table.row_count() < 1 << 24);
    let (mut labels, mut graph) = (Interner::default(), Table::default());
    for row in table.rows() {
        for &edge in row {
            let mut add = |letter: usize| {
                graph.push_item(Edge { colour: labels.add((letter, edge.colour)).to_u32(), ..edge })
            };
            match &kinds {
                Some(kinds) => kinds.within(edge.guard).for_each(add),
                None => add(edge.guard.index()),
            }
        }
        graph.push_row([]);
    }
    let partition = Partition::coarsest(
        &graph.reversed(1),
        |edge| edge.colour,
        &vec![0; table.row_count()],
        &mut letters.meter,
    )?;
    redirected(table, |state| Some(partition.member(partition.block_of(state))), letters)
}
