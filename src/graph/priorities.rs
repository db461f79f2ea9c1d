//! Lowers the priorities of a graph without changing the parity of any cycle's largest.
//!
//! Each component loses its highest priorities of one parity (its heads) and is split again.
//! The heads then get the least number of their parity that is at least every number inside.
//! Source: Carton and Maceiras, "Computing the Rabin index of a parity automaton", 1999.
//!
//! That takes a pass for each alternation. After [`PASSES`] passes' worth of work, components
//! are only peeled and no longer split: still right and now quick, but perhaps not the lowest.

use super::{Adjacency, ComponentSearch, Graph, Vertex};
use crate::budget::Meter;
use crate::text::Error;

const PASSES: u64 = 32;

/// The heads of a component, and the layer that was peeled to expose it.
struct Layer {
    heads: Vec<Vertex>,
    parity: u32,
    outer: Option<usize>,
}

/// Every cycle must hold a vertex with a priority. Vertices that decide no cycle get none.
pub(crate) fn lower_priorities(
    graph: &Adjacency,
    priorities: &[Option<u32>],
    meter: &mut Meter,
) -> Result<Vec<Option<u32>>, Error> {
    let size = (graph.row_count() + graph.items().len()) as u64;
    let last_split = meter.steps() + PASSES * size.max(1 << 16);
    let priority = |vertex: Vertex| priorities[vertex as usize];
    let mut search = ComponentSearch::default();
    let mut peeled = vec![false; graph.row_count()];
    let mut layers: Vec<Layer> = Vec::new();
    let mut parts = vec![((0..graph.row_count() as Vertex).collect::<Vec<_>>(), None)];
    // The part that each vertex is in, named by the layer peeled last.
    let mut part_of = vec![None; graph.row_count()];

    while let Some((part, outer)) = parts.pop() {
        part.iter().for_each(|&vertex| part_of[vertex as usize] = outer);
        let inside = |vertex: Vertex| !peeled[vertex as usize] && part_of[vertex as usize] == outer;
        let components = search.components(graph, part, inside, meter)?;
        for component in components.rows().filter(|component| graph.is_cyclic(component)) {
            let (mut rest, mut outer) = (component.to_vec(), outer);
            rest.sort_unstable_by_key(|&vertex| priority(vertex));
            while let Some(parity) = rest.last().and_then(|&top| priority(top)).map(|p| p % 2) {
                let kept = rest.iter().rposition(|&v| priority(v).is_none_or(|p| p % 2 != parity));
                let heads = rest.split_off(kept.map_or(0, |last| last + 1));
                heads.iter().for_each(|&head| peeled[head as usize] = true);
                layers.push(Layer { heads, parity, outer });
                outer = Some(layers.len() - 1);
                if meter.steps() < last_split {
                    parts.push((std::mem::take(&mut rest), outer));
                }
            }
        }
    }

    let mut lowered = vec![None; graph.row_count()];
    let mut highest_inside = vec![0; layers.len()];
    for (index, layer) in layers.iter().enumerate().rev() {
        let level = highest_inside[index] + (highest_inside[index] + layer.parity) % 2;
        layer.heads.iter().for_each(|&head| lowered[head as usize] = Some(level));
        if let Some(outer) = layer.outer {
            highest_inside[outer] = level.max(highest_inside[outer]);
        }
    }
    Ok(lowered)
}
