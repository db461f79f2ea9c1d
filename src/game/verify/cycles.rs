//! Finds a cycle whose largest priority is a bad one, by halving the range of priorities.
//!
//! A link weighs the priority of the vertex that it leaves. The light half of the links forms
//! components. A cycle of light links lies within one of them, and a cycle with a heavy link
//! remains one when they are contracted, so each link goes to one of two smaller searches.
//! Source: King, Kupferman and Vardi, "On the complexity of parity word automata", 2001.
//!
//! Components are found by Kosaraju's two searches, on purpose not by the solvers' algorithm.

use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::text::Error;
use crate::game::VertexId;

const NONE: u32 = u32::MAX;

/// An edge between two nodes, each of which stands for some contracted vertices.
#[derive(Clone, Copy)]
pub(super) struct Link {
    from: u32,
    to: u32,
    /// The vertex that the edge really leaves.
    origin: VertexId,
}

impl Link {
    /// An edge of the game, with nothing contracted.
    pub fn new(source: VertexId, target: VertexId) -> Link {
        Link { from: source.to_u32(), to: target.to_u32(), origin: source }
    }
}

/// A part of the graph that is still to be searched.
struct Search {
    links: Vec<Link>,
    /// All nodes are below this number.
    nodes: usize,
    /// Lighter links have been cleared, and serve only as connections.
    floor: u64,
}

/// A bad vertex on a cycle that has no higher priority. At first the nodes are the vertices.
pub(super) fn find_bad_link(
    mut links: Vec<Link>,
    priorities: &[u64],
    is_bad: impl Fn(VertexId) -> bool,
    meter: &mut Meter,
) -> Result<Option<VertexId>, Error> {
    let weight = |link: &Link| priorities[link.origin.index()];
    let component = components(priorities.len(), links.iter(), meter)?;
    links.retain(|link| component[link.from as usize] == component[link.to as usize]);
    let mut searches = vec![Search { links, nodes: priorities.len(), floor: 0 }];
    while let Some(Search { mut links, nodes, floor }) = searches.pop() {
        let mut bad: Vec<u64> = links
            .iter()
            .filter(|link| weight(link) >= floor && is_bad(link.origin))
            .map(weight)
            .collect();
        if bad.is_empty() {
            continue;
        }
        let half = bad.len() / 2;
        let middle = *bad.select_nth_unstable(half).1;
        let nodes = renumber(&mut links, nodes);
        let component =
            components(nodes, links.iter().filter(|link| weight(link) <= middle), meter)?;
        let mut light = Vec::new();
        let mut heavy = Vec::new();
        for link in links {
            let from = component[link.from as usize];
            let to = component[link.to as usize];
            if from != to {
                heavy.push(Link { from, to, ..link });
            } else if weight(&link) < middle {
                light.push(link);
            } else if is_bad(link.origin) {
                return Ok(Some(link.origin));
            }
        }
        searches.push(Search { links: light, nodes, floor });
        if middle < u64::MAX {
            searches.push(Search { links: heavy, nodes, floor: middle + 1 });
        }
    }
    Ok(None)
}

/// Numbers the nodes in use from 0, and returns their number.
fn renumber(links: &mut [Link], nodes: usize) -> usize {
    let mut numbers = vec![NONE; nodes];
    let mut count = 0;
    for node in links.iter_mut().flat_map(|link| [&mut link.from, &mut link.to]) {
        if numbers[*node as usize] == NONE {
            numbers[*node as usize] = count;
            count += 1;
        }
        *node = numbers[*node as usize];
    }
    count as usize
}

/// For each node, one node of its strongly connected component.
fn components<'a>(
    nodes: usize,
    links: impl Iterator<Item = &'a Link> + Clone,
    meter: &mut Meter,
) -> Result<Vec<u32>, Error> {
    let forward = Adjacency::grouped(nodes, || links.clone().map(|link| (link.from, link.to)));
    let finished = postorder(&forward, meter)?;
    let backward = Adjacency::grouped(nodes, || links.clone().map(|link| (link.to, link.from)));
    let mut component = vec![NONE; nodes];
    let mut waiting = Vec::new();
    for &root in finished.iter().rev() {
        waiting.push(root);
        while let Some(node) = waiting.pop() {
            meter.spend(1)?;
            if component[node as usize] == NONE {
                component[node as usize] = root;
                waiting.extend(
                    backward[node].iter().filter(|&&source| component[source as usize] == NONE),
                );
            }
        }
    }
    Ok(component)
}

/// All nodes, in the order in which a depth-first search finishes them.
fn postorder(graph: &Adjacency, meter: &mut Meter) -> Result<Vec<u32>, Error> {
    let mut is_seen = vec![false; graph.row_count()];
    let mut finished = Vec::with_capacity(graph.row_count());
    let mut path = Vec::new();
    for root in graph.row_ids() {
        if is_seen[root as usize] {
            continue;
        }
        is_seen[root as usize] = true;
        path.push((root, graph[root].iter()));
        while let Some((node, targets)) = path.last_mut() {
            meter.spend(1)?;
            if let Some(&target) = targets.find(|&&target| !is_seen[target as usize]) {
                is_seen[target as usize] = true;
                path.push((target, graph[target].iter()));
            } else {
                finished.push(*node);
                path.pop();
            }
        }
    }
    Ok(finished)
}
