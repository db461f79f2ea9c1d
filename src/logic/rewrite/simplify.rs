//! Makes an automaton small: no constants, aliases, unreachable nodes or duplicates, flat
//! junctions, and the lowest priorities. Afterwards every fixpoint on a cycle decides one.
//!
//! Duplicates are nodes that are bisimilar, so equal cycles merge too. A pass takes O(n log n).

use std::mem::discriminant;

use super::constants::constants;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::graph::Partition;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, unfold};

pub(crate) fn simplify(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let (mut before, mut result) = (automaton.nodes.len(), fold(automaton, meter)?);
    loop {
        let merged = merge_duplicates(&result, meter)?;
        // A pass can lay more bare, but on a large automaton a trifle is not worth another.
        if merged.nodes.len() + before / 64 >= before {
            return Ok(merged);
        }
        (before, result) = (merged.nodes.len(), fold(&merged, meter)?);
    }
}

/// Folds constants, passes over nodes that only lead on, flattens junctions and lowers priorities.
fn fold(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let (nodes, values) = (&automaton.nodes, constants(automaton, meter.budget())?);
    let nesting = automaton.nesting(meter)?;
    let is_variable = |id: &Id<Node>| values[id.index()].is_none();
    let stands_for = |(id, node): (Id<Node>, &Node)| match *node {
        _ if !is_variable(&id) => id,
        Node::Or(ref operands) | Node::And(ref operands) => {
            let mut variable = operands.iter().copied().filter(is_variable);
            variable.next().filter(|&first| variable.all(|other| other == first)).unwrap_or(id)
        }
        Node::Fixpoint { body, .. } => {
            let (own, inner) = (nesting.level(id), nesting.level(body));
            let is_idle = own.is_some() && !nesting.is_head(id);
            let is_alias = match nodes[body] {
                Node::Fixpoint { .. } => own.is_none() || own == inner && nesting.is_head(body),
                _ => false,
            };
            if is_idle || is_alias { body } else { id }
        }
        _ => id,
    };
    let target = follow_to_ends(nodes.iter().map(stands_for).collect());

    let mut uses = vec![0u32; nodes.len()];
    let kept = nodes.iter().filter(|&(id, _)| target[id.index()] == id && is_variable(&id));
    let operands = kept.flat_map(|(_, node)| node.operands()).chain([&automaton.initial]);
    operands.for_each(|operand| uses[target[operand.index()].index()] += 1);

    let mut last_parent = vec![None; nodes.len()];
    unfold(&automaton.alphabet, target[automaton.initial.index()], meter, |id, keys| {
        let node = &nodes[id];
        if let Some(value) = values[id.index()] {
            return Node::constant(value);
        }
        let (Node::Or(operands) | Node::And(operands)) = node else {
            let level = nesting.level(id).or(node.priority().map(|own| own % 2));
            return node
                .map(|operand| keys.node(target[operand.index()]))
                .with_priority(level.unwrap_or(0));
        };
        let (mut flat, mut parts) = (Vec::new(), Vec::from_iter(operands.iter().rev()));
        while let Some(part) = parts.pop().map(|part| target[part.index()]) {
            if !is_variable(&part) || last_parent[part.index()].replace(id) == Some(id) {
                continue;
            }
            match discriminant(&nodes[part]) == discriminant(node) && uses[part.index()] == 1 {
                true => parts.extend(nodes[part].operands().iter().rev()),
                false => flat.push(keys.node(part)),
            }
        }
        Node::junction(matches!(node, Node::And(_)), flat)
    })
}

/// There is no cycle to go round: a cycle without a choice is constant.
fn follow_to_ends(mut next: Vec<Id<Node>>) -> Vec<Id<Node>> {
    for start in 0..next.len() {
        let (mut end, mut at) = (next[start], start);
        while next[end.index()] != end {
            end = next[end.index()];
        }
        while at != end.index() {
            at = std::mem::replace(&mut next[at], end).index();
        }
    }
    next
}

/// The nodes that are bisimilar, and so mean the same.
pub(crate) fn duplicates(
    automaton: &Automaton,
    meter: &mut Meter,
) -> Result<Partition<NodeId>, Error> {
    let (mut shapes, mut graph) = (Interner::default(), Adjacency::default());
    let mut classes = Vec::new();
    for (_, node) in automaton.nodes.iter() {
        let literal = matches!(node, Node::Literal(..)).then_some(node);
        classes.push(
            shapes.add((discriminant(node), node.action(), node.priority(), literal)).to_u32(),
        );
        graph.push_row(node.operands().iter().copied());
    }
    Partition::coarsest(&graph.reversed(1), |_| 0, &classes, meter)
}

fn merge_duplicates(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let partition = duplicates(automaton, meter)?;
    // The first node of a block speaks for it, so that names and the order of operands stay.
    let mut first = vec![automaton.initial; partition.block_count()];
    automaton.nodes.iter().rev().for_each(|(id, _)| first[partition.block_of(id).index()] = id);
    let speaker = |id: Id<Node>| first[partition.block_of(id).index()];
    unfold(&automaton.alphabet, speaker(automaton.initial), meter, |id, keys| {
        automaton.nodes[id].map(|operand| keys.node(speaker(operand)))
    })
}
