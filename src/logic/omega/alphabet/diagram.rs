//! Walks a binary decision diagram from its leaves to its root, in linear time.
//!
//! The nodes of a diagram are numbered: first the two leaves, and then each inner node after those
//! below it. So a value for each node can be pushed on a vector that starts with those of the leaves.

use biodivine_lib_bdd::Bdd;

use crate::base::collections::{Id, Pool};
use crate::logic::automaton::{Node, NodeId, Proposition};

pub(crate) const FALSE_LEAF: usize = 0;
pub(crate) const TRUE_LEAF: usize = 1;

/// An inner node.
#[derive(Clone, Copy)]
pub(crate) struct Decision {
    pub variable: u32,
    /// The node that follows if the variable is false.
    pub low: usize,
    /// The node that follows if the variable is true.
    pub high: usize,
}

/// The inner nodes, each after those below it.
pub(crate) fn decisions(bdd: &Bdd) -> impl Iterator<Item = Decision> {
    bdd.pointers().skip(2).map(|node| Decision {
        variable: bdd.var_of(node).to_index() as u32,
        low: bdd.low_link_of(node).to_index(),
        high: bdd.high_link_of(node).to_index(),
    })
}

/// The number of the root, which is a leaf if the diagram is constant.
pub(crate) fn root(bdd: &Bdd) -> usize {
    bdd.size() - 1
}

/// The variables on which the diagram depends, rising.
pub(crate) fn variables(bdd: &Bdd) -> Vec<u32> {
    let mut variables: Vec<u32> = decisions(bdd).map(|decision| decision.variable).collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// The value of the diagram if just the variables that `holds` accepts are true.
pub(crate) fn evaluate(bdd: &Bdd, holds: impl Fn(u32) -> bool) -> bool {
    let mut values = vec![false, true];
    for Decision { variable, low, high } in decisions(bdd) {
        let next = if holds(variable) { high } else { low };
        values.push(values[next]);
    }
    values[root(bdd)]
}

/// Adds to `nodes` a formula that tests the diagram and is as large as it, and returns its root.
pub(crate) fn add_test(
    bdd: &Bdd,
    proposition_of: impl Fn(u32) -> Id<Proposition>,
    nodes: &mut Pool<Node>,
) -> NodeId {
    let mut tests = vec![nodes.add(Node::constant(false)), nodes.add(Node::constant(true))];
    for Decision { variable, low, high } in decisions(bdd) {
        let mut cases = Vec::new();
        for (holds, next) in [(false, low), (true, high)] {
            if next == FALSE_LEAF {
                continue;
            }
            let literal = nodes.add(Node::Literal(proposition_of(variable), holds));
            if next == TRUE_LEAF {
                cases.push(literal);
            } else {
                cases.push(nodes.add(Node::And(vec![literal, tests[next]])));
            }
        }
        tests.push(match cases[..] {
            [only] => only,
            _ => nodes.add(Node::Or(cases)),
        });
    }
    tests[root(bdd)]
}
