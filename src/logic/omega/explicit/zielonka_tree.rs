//! The Zielonka tree of an acceptance condition, as a deterministic parity automaton for it.
//!
//! A node of the tree is a set of the condition's variables, and its children are its largest subsets
//! with the opposite verdict. The states of the automaton are the leaves. A parity condition, in any
//! spelling, has one leaf. Others can have exponentially many, so nodes are expanded only when needed.
//! Source: Zielonka, "Infinite games on finitely coloured graphs", 1998.

use biodivine_lib_bdd::Bdd;
use rustc_hash::FxHashMap;

use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::logic::omega::alphabet::Letters;
use crate::logic::omega::alphabet::diagram::{self, Decision, decisions};

/// The even priority at a root. Each level down has 2 less, and there are fewer levels than variables.
const TOP_PRIORITY: u32 = 1 << 20;

/// Variables of the condition, rising.
pub(super) type Variables = Vec<u32>;

pub(super) type TreeNodeId = Id<Variables>;

/// The way from a root to a leaf: for each level, the index of the child. Trailing zeros are left out,
/// so the default is the leftmost leaf.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Leaf(Vec<usize>);

struct Expansion {
    /// Whether the condition accepts if just the variables of this node hold.
    accepts: bool,
    children: Vec<TreeNodeId>,
}

/// The trees of one condition for any number of roots, which share their nodes.
pub(super) struct ZielonkaTree {
    condition: Bdd,
    nodes: Interner<Variables>,
    expansions: FxHashMap<TreeNodeId, Expansion>,
}

impl ZielonkaTree {
    pub fn new(condition: Bdd) -> Self {
        ZielonkaTree { condition, nodes: Interner::default(), expansions: FxHashMap::default() }
    }

    /// The root of the tree for runs that see only these variables.
    pub fn root(&mut self, variables: Variables) -> TreeNodeId {
        self.nodes.add(variables)
    }

    /// The next leaf and the priority of a step that sees the variables `seen`. The deepest ancestor of
    /// `leaf` that has them all gives the priority, and turns to the leftmost leaf of its next child.
    pub fn step(
        &mut self,
        root: TreeNodeId,
        Leaf(leaf): &Leaf,
        seen: &[u32],
        store: &mut Letters,
    ) -> Result<(Leaf, u32), Error> {
        let mut node = root;
        let mut path = Vec::new();
        loop {
            self.expand(node, store)?;
            store.meter.spend(1 + seen.len())?;
            let Expansion { accepts, children } = &self.expansions[&node];
            let depth = path.len();
            let index = leaf.get(depth).copied().unwrap_or(0);
            if let Some(&child) = children.get(index)
                && is_subset(seen, &self.nodes[child])
            {
                path.push(index);
                node = child;
                continue;
            }

            path.push((index + 1) % children.len().max(1));
            while path.last() == Some(&0) {
                path.pop();
            }
            let even_priority = TOP_PRIORITY - 2 * depth as u32;
            let priority = if *accepts { even_priority } else { even_priority + 1 };
            return Ok((Leaf(path), priority));
        }
    }

    fn expand(&mut self, node: TreeNodeId, store: &mut Letters) -> Result<(), Error> {
        if self.expansions.contains_key(&node) {
            return Ok(());
        }
        let set = self.nodes[node].clone();
        let accepts = diagram::evaluate(&self.condition, |variable| contains(&set, variable));
        let mut children = Vec::new();
        for removed in self.minimal_removals(&set, !accepts, store)? {
            let rest = set.iter().copied().filter(|&variable| !contains(&removed, variable));
            children.push(self.nodes.add(rest.collect()));
        }
        self.expansions.insert(node, Expansion { accepts, children });
        Ok(())
    }

    /// The minimal subsets of `set` whose removal gives the condition the value `wanted`.
    fn minimal_removals(
        &self,
        set: &[u32],
        wanted: bool,
        store: &mut Letters,
    ) -> Result<Vec<Variables>, Error> {
        // The answer for each node of the condition's diagram.
        let at_leaf =
            |value: bool| if value == wanted { vec![Variables::new()] } else { Vec::new() };
        let mut removals = vec![at_leaf(false), at_leaf(true)];
        let mut size = 0;
        for Decision { variable, low, high } in decisions(&self.condition) {
            let own = if contains(set, variable) {
                store.meter.spend(removals[low].len() * removals[high].len())?;
                removals_at_decision(variable, &removals[low], &removals[high])
            } else {
                removals[low].clone()
            };
            size += own.iter().map(|removed| 2 + removed.len() / 4).sum::<usize>();
            // Comparing the sets takes quadratic time, so their number counts squared.
            store.check_size(own.len().saturating_pow(2) / 1000, size)?;
            removals.push(own);
        }
        store.meter.spend(size)?;
        Ok(removals.swap_remove(diagram::root(&self.condition)))
    }
}

/// The minimal removals at a test of `variable`, from those that work if it is removed and if it is kept.
fn removals_at_decision(
    variable: u32,
    if_removed: &[Variables],
    if_kept: &[Variables],
) -> Vec<Variables> {
    let mut removals = Vec::new();
    for others in if_removed {
        let is_minimal = !if_kept.iter().any(|smaller| is_subset(smaller, others));
        if is_minimal {
            removals.push([&[variable], others.as_slice()].concat());
        }
    }
    removals.extend_from_slice(if_kept);
    removals
}

fn contains(set: &[u32], variable: u32) -> bool {
    set.binary_search(&variable).is_ok()
}

fn is_subset(part: &[u32], whole: &[u32]) -> bool {
    part.iter().all(|&variable| contains(whole, variable))
}
