//! Where a property stands in the alternation hierarchy, as it is written. O(n log n).
//!
//! Sources: Niwiński, "On fixed-point clones", 1986; Emerson and Lei, "Efficient model checking in
//! fragments of the propositional mu-calculus", 1986.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::{Language, Property};
use crate::base::budget::{Budget, Meter};
use crate::base::graph::{ComponentSearch, EdgeAction, Graph, Nesting, Visitor};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};
use crate::logic::instantiate::ModelView;

/// The size and the alternation of a [`Property`]. Each `*` and `+` counts as its fixpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PropertySummary {
    /// The operators, atoms and occurrences of variables, negations apart.
    pub size: u64,
    /// The least n for which it is in Niwiński's class Σn.
    pub sigma: u64,
    /// The least n for which it is in Πn.
    pub pi: u64,
    /// The longest chain of fixpoints of changing sign, each of which uses the one before.
    pub alternation_depth: u64,
    /// The same, where only closed subformulas count as independent.
    pub emerson_lei_depth: u64,
    /// The most fixpoints inside one another.
    pub nesting_depth: u64,
    /// The least class of its game, in which only fixpoints on cycles count: `Sigma2`, `Pi2`, or
    /// `Comp(Sigma2, Pi2)` if it has parts of both. Without a cycle it is `Sigma0`.
    pub class: String,
    /// Whether a modality stands between each variable and its binder.
    pub guarded: bool,
    /// A longest chain for each part that alternates, from the outside in: `["nu X", "mu Y"]`.
    pub alternations: Vec<Vec<String>>,
}

impl PropertySummary {
    /// Whether no least and greatest fixpoints depend on each other.
    pub fn is_alternation_free(&self) -> bool {
        self.alternation_depth <= 1
    }
}

impl Property {
    /// Describes the property as it is written.
    ///
    /// ```
    /// let often = munu::Property::parse("nu X. mu Y. (<a>X || <b>Y)")?;
    /// let summary = often.summary(&munu::Budget::new())?;
    /// assert_eq!((summary.alternation_depth, &*summary.class), (2, "Pi2"));
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn summary(&self, budget: &Budget) -> Result<PropertySummary, Error> {
        let automaton = &*match self.stored_automaton() {
            Some(automaton) => Cow::Borrowed(automaton),
            None => self.unfolded(ModelView::None, budget)?,
        };
        let meter = &mut Meter::new(budget);
        let nesting = automaton.nesting(meter)?;
        let chains = longest_chains(automaton, &nesting);
        let class = |parity| {
            let height = |chain: &Vec<NodeId>| {
                chain.len() + usize::from(sign(automaton, chain[0]) != parity)
            };
            chains.iter().map(height).max().unwrap_or(0) as u64
        };
        let shape = if self.language() == Language::EquationSystem {
            system_shape(automaton, meter)?
        } else {
            formula_shape(automaton, &nesting, meter)?
        };
        let named =
            |chain: &Vec<NodeId>| chain.iter().map(|&vertex| describe(automaton, vertex)).collect();
        Ok(PropertySummary {
            size: automaton.nodes.len() as u64 + shape.variables,
            class: game_class(&nesting),
            sigma: class(1),
            pi: class(0),
            alternation_depth: chains.iter().map(Vec::len).max().unwrap_or(0) as u64,
            emerson_lei_depth: shape.emerson_lei_depth.into(),
            nesting_depth: shape.nesting_depth.into(),
            guarded: automaton.unguarded_nesting(|_| true, meter)?.nests.is_empty(),
            alternations: chains.iter().filter(|chain| chain.len() > 1).map(named).collect(),
        })
    }
}

/// Definition 1.8 of Santocanale and Arnold.
fn game_class(nesting: &Nesting<NodeId>) -> String {
    let heights = nesting.heights();
    let depth = heights.items().iter().copied().max().unwrap_or(0);
    let has = |parity| {
        nesting
            .nests
            .items()
            .iter()
            .zip(heights.items())
            .any(|(nest, &own)| own == depth && nest.level % 2 == parity)
    };
    match (has(1), has(0)) {
        (true, true) => format!("Comp(Sigma{depth}, Pi{depth})"),
        (false, true) => format!("Pi{depth}"),
        _ => format!("Sigma{depth}"),
    }
}

fn sign(automaton: &Automaton, fixpoint: NodeId) -> usize {
    automaton.node(fixpoint).priority().unwrap_or(0) as usize % 2
}

fn describe(automaton: &Automaton, fixpoint: NodeId) -> String {
    let parity = sign(automaton, fixpoint);
    let name = automaton.node(fixpoint).name().map(|name| &*automaton.alphabet.names[name]);
    let name = match name {
        Some("@") => "<...> @",
        Some("-|") => "[...] -|",
        _ => name.unwrap_or(["[...*]", "<...*>"][parity]),
    };
    format!("{} {name}", ["nu", "mu"][parity])
}

/// One for each outermost nest, and for each fixpoint on no cycle.
fn longest_chains(automaton: &Automaton, nesting: &Nesting<NodeId>) -> Vec<Vec<NodeId>> {
    // For each nest its highest fixpoint, and one of the other sign that decides no cycle.
    let (mut head, mut idle) = (vec![None; nesting.nests.len()], vec![None; nesting.nests.len()]);
    let mut chains = Vec::new();
    for vertex in automaton.vertices() {
        let Some(priority) = automaton.node(vertex).priority() else { continue };
        match nesting.nest_of(vertex) {
            None => chains.push(vec![vertex]),
            Some(nest) if priority % 2 != nesting.nests[nest].level % 2 => {
                idle[nest.index()] = Some(vertex)
            }
            Some(nest) => head[nest.index()] = head[nest.index()].max(Some((priority, vertex))),
        }
    }
    let mut deepest = vec![(0, None); nesting.nests.len()];
    for (index, nest) in nesting.nests.items().iter().enumerate().rev() {
        let length = 1 + deepest[index].0.max(u32::from(idle[index].is_some()));
        nest.outer.inspect(|&outer| {
            deepest[outer.index()] = deepest[outer.index()].max((length, Some(index)))
        });
    }
    chains.extend(nesting.within(None).map(|top| {
        let nests =
            Vec::from_iter(std::iter::successors(Some(top.index()), |&nest| deepest[nest].1));
        let heads = nests.iter().filter_map(|&nest| head[nest]).map(|(_, vertex)| vertex);
        heads.chain(nests.last().and_then(|&last| idle[last])).collect()
    }));
    chains
}

#[derive(Default)]
struct Shape {
    variables: u64,
    emerson_lei_depth: u32,
    nesting_depth: u32,
}

/// Each equation is inside the earlier ones of its component, and inside those that use the component.
fn system_shape(automaton: &Automaton, meter: &mut Meter) -> Result<Shape, Error> {
    let is_variable = |node: &Node| node.name().is_some();
    let operands = automaton.nodes.iter().flat_map(|(_, node)| node.operands());
    let variables =
        operands.filter(|&&operand| is_variable(&automaton.nodes[operand])).count() as u64;
    let (mut shape, mut depths) =
        (Shape { variables, ..Shape::default() }, vec![0; automaton.nodes.len()]);
    let components =
        ComponentSearch::default().components(automaton, automaton.vertices(), |_| true, meter)?;
    for component in components.rows() {
        let mut priorities =
            Vec::from_iter(component.iter().filter_map(|&v| automaton.node(v).priority()));
        priorities.sort_unstable_by_key(|&priority| Reverse(priority));
        let blocks = priorities.chunk_by(|a, b| a % 2 == b % 2).count() as u32;
        let below = component
            .iter()
            .flat_map(|&v| automaton.node(v).operands())
            .map(|id| depths[id.index()]);
        let depth = priorities.len() as u32 + below.max().unwrap_or(0);
        component.iter().for_each(|&vertex| depths[vertex.index()] = depth);
        shape.emerson_lei_depth = shape.emerson_lei_depth.max(blocks);
        shape.nesting_depth = shape.nesting_depth.max(depth);
    }
    Ok(shape)
}

/// In a search from the top, an edge to a node on the path is a variable, and any other a subformula.
struct Subformulas<'a> {
    automaton: &'a Automaton,
    /// The component of each node that is on a cycle: a subformula in another one is closed.
    component: &'a dyn Fn(NodeId) -> Option<u32>,
    path: Vec<NodeId>,
    /// For a finished node: its nesting depth, and its longest alternations that start with each sign.
    depths: Vec<Option<(u32, [u32; 2])>>,
    shape: Shape,
}

fn formula_shape(
    automaton: &Automaton,
    nesting: &Nesting<NodeId>,
    meter: &mut Meter,
) -> Result<Shape, Error> {
    let outermost = nesting.outermost();
    let component = &|vertex| nesting.nest_of(vertex).map(|nest| outermost[nest].to_u32());
    let depths = vec![None; automaton.nodes.len()];
    let mut walk =
        Subformulas { automaton, component, path: Vec::new(), depths, shape: Shape::default() };
    ComponentSearch::default().explore(automaton, automaton.initial, &mut walk, meter)?;
    Ok(walk.shape)
}

impl Visitor<NodeId> for Subformulas<'_> {
    fn edge(&mut self, _: NodeId, _: Option<u32>) -> EdgeAction {
        EdgeAction::Follow
    }

    fn component(&mut self, _: &[NodeId]) {}

    fn enter(&mut self, vertex: NodeId, _: u32) {
        self.path.push(vertex);
    }

    fn leave(&mut self, _: u32) {
        let Some(vertex) = self.path.pop() else { return };
        let (own, mut depth, mut chains) = ((self.component)(vertex), 0, [0; 2]);
        self.automaton.for_each_successor(vertex, |operand| match self.depths[operand.index()] {
            None => self.shape.variables += 1,
            Some((below, [even, odd])) => {
                depth = depth.max(below);
                if own.is_some() && own == (self.component)(operand) {
                    chains = [chains[0].max(even), chains[1].max(odd)];
                }
            }
        });
        if let Some(parity) =
            self.automaton.node(vertex).priority().map(|priority| priority as usize % 2)
        {
            (depth, chains[parity]) = (depth + 1, chains[parity].max(chains[1 - parity] + 1));
        }
        self.depths[vertex.index()] = Some((depth, chains));
        self.shape.nesting_depth = self.shape.nesting_depth.max(depth);
        self.shape.emerson_lei_depth = self.shape.emerson_lei_depth.max(chains[0].max(chains[1]));
    }
}
