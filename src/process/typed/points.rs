//! Control points: the nodes that are written alike, but for the names of their variables.
//!
//! A state holds a point and not a node, so `a . c . P + b . c . P` has one state after `a` or `b`. One
//! pass from the leaves up finds them, by hashing each node with the points of its operands.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Name, Node, NodeId, ProcessId, Processes};
use crate::base::collections::{Id, IdVec};
use crate::data::{Program, SortId, TermToken, VariableId};

pub(in crate::process) enum Point {}
pub(in crate::process) type PointId = Id<Point>;

pub(in crate::process) struct Points {
    pub of_node: IdVec<NodeId, PointId>,
    /// The first node of each point, which stands for all.
    pub node: IdVec<PointId, NodeId>,
    /// The live variables of each node. They correspond by their places in the nodes of one point.
    pub variables: IdVec<NodeId, Vec<VariableId>>,
}

/// A piece of a node's description, in which variables are numbered as they turn up.
#[derive(PartialEq, Eq, Hash)]
enum Piece<'p> {
    Kind(std::mem::Discriminant<Node>),
    Action(Name, Id<Vec<SortId>>),
    Process(ProcessId),
    Term(TermToken<'p>),
    /// With the numbers of its live variables.
    Operand(PointId, Vec<usize>),
    /// The next three say what each numbered variable is.
    Live,
    Bound(SortId),
    Global(VariableId),
    /// A node that equals no other.
    Itself(NodeId),
}

impl Points {
    pub fn new(processes: &Processes, program: &Program) -> Points {
        let mut points = Points {
            of_node: IdVec::default(),
            node: IdVec::default(),
            variables: IdVec::default(),
        };
        let mut known = FxHashMap::default();
        for id in processes.nodes.ids() {
            let mut numbered = IndexSet::default();
            let mut pieces = points.describe(id, processes, program, &mut numbered);
            let mut live = Vec::new();
            for variable in numbered {
                pieces.push(if processes.live[id].binary_search(&variable).is_ok() {
                    live.push(variable);
                    Piece::Live
                } else if processes.globals.contains(variable) {
                    Piece::Global(variable)
                } else {
                    Piece::Bound(program.variables[variable].sort)
                });
            }
            let point = *known.entry(pieces).or_insert_with(|| points.node.add(id));
            points.of_node.add(point);
            points.variables.add(live);
        }
        points
    }

    fn describe<'p>(
        &self,
        id: NodeId,
        processes: &Processes,
        program: &'p Program,
        numbered: &mut IndexSet<VariableId, FxBuildHasher>,
    ) -> Vec<Piece<'p>> {
        let node = &processes.nodes[id];
        let mut pieces = vec![Piece::Kind(std::mem::discriminant(node))];
        match node {
            Node::Prefix { actions, .. } => {
                pieces.extend(
                    actions.iter().map(|action| Piece::Action(action.name, action.signature)),
                );
            }
            Node::Call { process, .. } => pieces.push(Piece::Process(*process)),
            Node::Operator(..) => pieces.push(Piece::Itself(id)),
            _ => {}
        }
        for term in node.terms() {
            for part in program.subterms(term) {
                pieces.extend(program.tokens(part, numbered).into_iter().map(Piece::Term));
            }
        }
        for operand in node.operands().into_iter().chain(node.next()) {
            let numbers = self.variables[operand].iter().map(|&own| numbered.insert_full(own).0);
            pieces.push(Piece::Operand(self.of_node[operand], numbers.collect()));
        }
        pieces
    }
}
