//! From the nodes of an automaton to equations, in linear time.
//!
//! An equation costs one position for each state, so there should be few. Nested choices of one player
//! become one equation, which also takes in that player's modalities and the fixpoints around it. A
//! choice that several nodes use keeps an equation of its own, so nothing is copied.

use super::{BlockId, Equation, EquationId, Operand};
use crate::base::collections::{DenseReachable, Id, Pool};
use crate::game::Player;
use crate::logic::automaton::{Action, Automaton, Node, NodeId};

/// The equations that the initial node needs. They have no block and no lowered priority yet.
pub(super) fn flatten(
    automaton: &Automaton,
    is_matched: impl Fn(Id<Action>) -> bool,
) -> Pool<Equation> {
    let mut flattener = Flattener {
        nodes: &automaton.nodes,
        uses: automaton.uses(),
        variables: DenseReachable::below(automaton.nodes.len()),
    };
    flattener.variables.number(automaton.initial);
    let mut equations = Pool::default();
    while let Some((_, node)) = flattener.variables.next_to_expand() {
        equations.add(flattener.equation(node, &is_matched));
    }
    equations
}

struct Flattener<'a> {
    nodes: &'a Pool<Node>,
    uses: Vec<u32>,
    /// The nodes that have an equation.
    variables: DenseReachable<NodeId, EquationId>,
}

impl Flattener<'_> {
    fn is_shared(&self, node: NodeId) -> bool {
        self.uses[node.index()] > 1
    }

    fn equation(&mut self, node: NodeId, is_matched: impl Fn(Id<Action>) -> bool) -> Equation {
        let (top, original_priority) = self.below_fixpoints(node);
        let owner = match self.nodes[top] {
            Node::And(_) | Node::Box(..) => Player::Odd,
            _ => Player::Even,
        };
        let mut equation = Equation {
            node,
            owner,
            original_priority,
            priority: 0,
            operands: Vec::new(),
            operand_nodes: Vec::new(),
            merged: Box::default(),
            unmatched: Vec::new(),
            block: BlockId::default(),
            slot: 0,
        };
        if let Node::Fixpoint { body, .. } = self.nodes[top] {
            equation.operands.push(Operand::Variable(self.variables.number(body)));
            equation.operand_nodes.push(top);
        } else {
            self.collect_operands(top, &mut equation, is_matched);
        }
        equation
    }

    /// Passes the fixpoints from `node` down, and returns what is below them with their highest
    /// priority. It stops at a fixpoint whose body is shared.
    fn below_fixpoints(&self, mut node: NodeId) -> (NodeId, Option<u32>) {
        let mut highest = None;
        while let Node::Fixpoint { priority, body, .. } = self.nodes[node] {
            highest = highest.max(Some(priority));
            if self.is_shared(body) {
                break;
            }
            node = body;
        }
        (node, highest)
    }

    /// Adds the operands of the owner's choice at `top`, from left to right.
    fn collect_operands(
        &mut self,
        top: NodeId,
        equation: &mut Equation,
        is_matched: impl Fn(Id<Action>) -> bool,
    ) {
        let mut stack = vec![top];
        while let Some(node) = stack.pop() {
            let operand = match (&self.nodes[node], equation.owner) {
                (Node::Or(operands), Player::Even) | (Node::And(operands), Player::Odd)
                    if node == top || !self.is_shared(node) =>
                {
                    stack.extend(operands.iter().rev());
                    continue;
                }
                (&Node::Diamond(action, then), Player::Even)
                | (&Node::Box(action, then), Player::Odd) => {
                    if !is_matched(action) {
                        equation.unmatched.push(node);
                        continue;
                    }
                    Operand::Modality(action, self.variables.number(then))
                }
                (&Node::Literal(proposition, value), _) => Operand::Literal(proposition, value),
                _ => Operand::Variable(self.variables.number(node)),
            };
            equation.operands.push(operand);
            equation.operand_nodes.push(node);
        }
    }
}
