//! Reads a formula off a strategy that proves two others disjoint: the first implies it, and it excludes
//! the second. Both separators and interpolants come from here. Linear in the strategy.
//!
//! The graph of the strategy becomes the graph of the formula, and what remains is to give it priorities.
//! A play that visits a whole component of the strategy for ever is rejected by one of the two formulas,
//! so in that component the highest priority of that formula is odd. The component takes its priorities
//! from that formula, and so has one alternation less than a formula whose highest priority is even.
//!
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, Proposition 1.14
//! and Theorem 2.7.

use super::strategy::PRIORITY_SHIFT;
use super::{Side, Strategy};
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::graph::{ComponentSearch, Components, Graph, all_components};
use crate::base::text::Error;
use crate::game::{NEUTRAL, VertexId, maxima};
use crate::logic::automaton::{Automaton, Node, NodeId, unfold};
use crate::logic::rewrite::simplify;

/// What a vertex of the strategy stands for in the formula.
pub(crate) enum Reading {
    Node(Node),
    /// This node of the base automaton, with all that it reaches.
    CopyOf(NodeId),
}

/// A node of the result.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// The fixpoint around a vertex that has a priority.
    Fixpoint {
        vertex: VertexId,
        priority: u32,
    },
    Vertex(VertexId),
    /// All the vertices of the neutral component with this number.
    NeutralComponent(u32),
    Base(NodeId),
}

/// The simplified formula of a strategy, over the alphabet of `base`. `read` is given a vertex and the
/// nodes of its successors.
pub(crate) fn formula_between(
    strategy: &Strategy,
    read: impl Fn(VertexId, Vec<NodeId>) -> Reading,
    base: &Automaton,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let layout = Layout::new(strategy, meter)?;
    let initial = layout.key(Strategy::INITIAL);
    let automaton = unfold(&base.alphabet, initial, meter, |key, keys| match key {
        Key::Fixpoint { vertex, priority } => {
            Node::Fixpoint { priority, body: keys.node(Key::Vertex(vertex)), name: None }
        }
        Key::Vertex(vertex) => {
            let successors = strategy.graph[vertex].iter();
            let operands = successors.map(|&next| keys.node(layout.key(next))).collect();
            match read(vertex, operands) {
                Reading::Node(node) => node,
                Reading::CopyOf(node) => Node::Or(vec![keys.node(Key::Base(node))]),
            }
        }
        Key::NeutralComponent(component) => {
            let members = &layout.neutral_components[component];
            let targets = members.iter().flat_map(|&member| &strategy.graph[member]);
            let exits = targets.map(|&target| layout.key(target)).filter(|&target| target != key);
            let operands = exits.map(|exit| keys.node(exit)).collect();
            // The choices of the second formula are conjunctions here, and those of the first disjunctions.
            match layout.rejecting_side[members[0]] {
                Side::First => Node::And(operands),
                Side::Second => Node::Or(operands),
            }
        }
        Key::Base(node) => base.nodes[node].map(|operand| keys.node(Key::Base(operand))),
    })?;
    simplify(&automaton, meter)
}

/// Where the formula has its fixpoints.
///
/// A cycle of the formula needs a fixpoint, but a cycle of the strategy may see no priority of the
/// rejecting side. Only the other formula moves there. So each component of such *neutral* vertices
/// becomes one junction of its exits.
struct Layout {
    /// For a vertex on a cycle, the formula whose priorities its component takes.
    rejecting_side: IdVec<VertexId, Side>,
    /// The priority in the result, for a vertex that is not neutral.
    priorities: IdVec<VertexId, Option<u32>>,
    neutral_components: Components<VertexId>,
    /// For a vertex on a neutral cycle, the number of its neutral component.
    neutral_component_of: IdVec<VertexId, Option<u32>>,
}

impl Layout {
    fn new(strategy: &Strategy, meter: &mut Meter) -> Result<Layout, Error> {
        let graph = &strategy.graph;
        let mut rejecting_side = IdVec::filled(Side::First, graph.row_count());
        let mut priorities = IdVec::filled(None, graph.row_count());
        for members in all_components(graph, meter)?.rows() {
            if graph.is_cyclic(members) {
                let side = side_that_rejects(strategy, members);
                for &vertex in members {
                    rejecting_side[vertex] = side;
                    priorities[vertex] = priority_in_result(strategy, vertex, side);
                }
            }
        }

        let is_neutral = |vertex: VertexId| priorities[vertex].is_none();
        let neutral_components =
            ComponentSearch::default().components(graph, graph.row_ids(), is_neutral, meter)?;
        let mut neutral_component_of = IdVec::filled(None, graph.row_count());
        for (component, members) in neutral_components.iter() {
            if graph.is_cyclic(members) {
                for &vertex in members {
                    neutral_component_of[vertex] = Some(component);
                }
            }
        }
        Ok(Layout { rejecting_side, priorities, neutral_components, neutral_component_of })
    }

    /// The node at which the formula enters a vertex.
    fn key(&self, vertex: VertexId) -> Key {
        if let Some(priority) = self.priorities[vertex] {
            return Key::Fixpoint { vertex, priority };
        }
        match self.neutral_component_of[vertex] {
            Some(component) => Key::NeutralComponent(component),
            None => Key::Vertex(vertex),
        }
    }
}

/// A side whose highest priority in a component is even in the game, so that the refuter wins by it.
/// If both are, the one with the lower priority.
fn side_that_rejects(strategy: &Strategy, component: &[VertexId]) -> Side {
    let [first, second] = maxima(component.iter().map(|&vertex| strategy.priorities[vertex]));
    if (second % 2, second) < (first % 2, first) { Side::Second } else { Side::First }
}

/// The result follows the first formula, and the negation of the second, whose priorities are one higher.
fn priority_in_result(strategy: &Strategy, vertex: VertexId, side: Side) -> Option<u32> {
    let in_game = strategy.priorities[vertex][side.condition()];
    if in_game == NEUTRAL {
        return None;
    }
    let in_formula = in_game - PRIORITY_SHIFT;
    Some(match side {
        Side::First => in_formula,
        Side::Second => in_formula + 1,
    })
}
