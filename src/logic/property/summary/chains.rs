//! The longest chains of alternating fixpoints, read off the nesting in linear time.

use super::sign_of;
use crate::base::collections::IdVec;
use crate::base::graph::{NestId, Nesting};
use crate::logic::automaton::{Automaton, NodeId};
use crate::logic::formula::Fixpoint;

/// Fixpoints of changing sign, each of which uses the one before.
pub(super) struct Chain {
    /// From the outside in.
    fixpoints: Vec<NodeId>,
    pub first_sign: Fixpoint,
}

impl Chain {
    pub fn len(&self) -> u64 {
        self.fixpoints.len() as u64
    }

    /// Each fixpoint with its sign, as in `nu X`.
    pub fn describe(&self, automaton: &Automaton) -> Vec<String> {
        self.fixpoints.iter().map(|&id| describe_fixpoint(automaton, id)).collect()
    }
}

fn describe_fixpoint(automaton: &Automaton, id: NodeId) -> String {
    let node = &automaton.nodes[id];
    let (keyword, star) = match sign_of(node.priority().unwrap_or(0)) {
        Fixpoint::Greatest => ("nu", "[...*]"),
        Fixpoint::Least => ("mu", "<...*>"),
    };
    let name = match node.name().map(|name| &*automaton.alphabet.names[name]) {
        None => star,
        // These are the looping operators of MCL.
        Some("@") => "<...> @",
        Some("-|") => "[...] -|",
        Some(name) => name,
    };
    format!("{keyword} {name}")
}

/// What a nest adds to the longest chain through it.
#[derive(Clone, Copy, Default)]
struct Link {
    /// Its fixpoint of the highest priority.
    head: Option<NodeId>,
    /// A fixpoint in it that has the other sign. That decides no cycle, but it can end a chain.
    opposite: Option<NodeId>,
    /// The nest directly inside it that has the longest chain.
    next: Option<NestId>,
}

/// A longest chain for each outermost nest, and a chain of one for each fixpoint on no cycle.
pub(super) fn longest_chains(automaton: &Automaton, nesting: &Nesting<NodeId>) -> Vec<Chain> {
    let mut chains = Vec::new();
    for (id, node) in automaton.nodes.iter() {
        if let Some(priority) = node.priority()
            && nesting.nest_of(id).is_none()
        {
            chains.push(Chain { fixpoints: vec![id], first_sign: sign_of(priority) });
        }
    }
    let mut links = choose_fixpoints(automaton, nesting);
    choose_inner_nests(&mut links, nesting);
    for top in nesting.within(None) {
        let first_sign = sign_of(nesting.nests[top].level);
        chains.push(Chain { fixpoints: follow(&links, top), first_sign });
    }
    chains
}

/// The links with their fixpoints. Of equally good fixpoints, the last is taken.
fn choose_fixpoints(automaton: &Automaton, nesting: &Nesting<NodeId>) -> IdVec<NestId, Link> {
    let mut links = IdVec::filled(Link::default(), nesting.nests.len());
    for (id, node) in automaton.nodes.iter() {
        let Some(priority) = node.priority() else { continue };
        let Some(nest) = nesting.nest_of(id) else { continue };
        let link: &mut Link = &mut links[nest];
        if sign_of(priority) != sign_of(nesting.nests[nest].level) {
            link.opposite = Some(id);
        } else if link.head.is_none_or(|head| automaton.nodes[head].priority() <= Some(priority)) {
            link.head = Some(id);
        }
    }
    links
}

/// Sets `next` in each link, from the inside out. Of equally good nests, the last is taken.
fn choose_inner_nests(links: &mut IdVec<NestId, Link>, nesting: &Nesting<NodeId>) {
    let mut longest_inside: IdVec<NestId, u32> = IdVec::filled(0, links.len());
    for (id, nest) in nesting.nests.iter().rev() {
        let Some(outer) = nest.outer else { continue };
        let own_length = if links[id].opposite.is_some() { 2 } else { 1 };
        let length = u32::max(own_length, 1 + longest_inside[id]);
        if length > longest_inside[outer] {
            longest_inside[outer] = length;
            links[outer].next = Some(id);
        }
    }
}

fn follow(links: &IdVec<NestId, Link>, top: NestId) -> Vec<NodeId> {
    let mut fixpoints = Vec::new();
    let mut link = links[top];
    while let Some(next) = link.next {
        fixpoints.extend(link.head);
        link = links[next];
    }
    fixpoints.extend(link.head);
    fixpoints.extend(link.opposite);
    fixpoints
}
