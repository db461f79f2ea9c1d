//! The local state of a component: a stack of frames, as one kept value.
//!
//! A frame is a control point with the values of its live variables, and the stack below it. Since kept
//! values are held once, equal stacks are one word. Calls in tail position add no frame.

use crate::data::{Evaluator, Halt, Heap, Value, VariableId, decided};
use crate::process::typed::{Node, NodeId, PointId, Points, Processes};

/// The symbol of the frame of a component that has terminated.
const TERMINATED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(in crate::process) struct Frames<'p> {
    pub processes: &'p Processes,
    pub points: &'p Points,
}

pub(in crate::process) struct Frame<'h> {
    pub node: NodeId,
    pub variables: &'h [VariableId],
    pub values: &'h [Value],
    pub below: Value,
}

impl<'p> Frames<'p> {
    pub const EMPTY_STACK: Value = Value::EMPTY_LIST;

    /// What is below the frame of a component after the step `Terminate`.
    const AFTER_TERMINATION: Value = Value::TRUE;

    /// The local state that the step `Terminate` leads to. It is `delta`, but can be told from that.
    pub fn after_termination(self, evaluator: &mut Evaluator) -> Value {
        let point = self.points.of_node[Processes::DELTA];
        evaluator.kept_tuple(point.to_u32(), &[], Self::AFTER_TERMINATION)
    }

    /// Whether a component has terminated, before the step `Terminate` or after it.
    pub fn has_terminated(self, stack: Value, heap: &Heap) -> bool {
        self.top(stack, heap).is_none_or(|frame| frame.below == Self::AFTER_TERMINATION)
    }

    /// The top frame of a stack. `None` if it is empty, or the component has terminated.
    pub fn top<'h>(self, stack: Value, heap: &'h Heap) -> Option<Frame<'h>>
    where
        'p: 'h,
    {
        let (point, parts) = heap.open(stack);
        let (&below, values) = parts.split_last().filter(|_| point != TERMINATED)?;
        let node = self.points.node[PointId::from_u32(point)];
        Some(Frame { node, variables: &self.points.variables[node], values, below })
    }

    /// The stack with a frame for `node` on top, whose variables are bound.
    pub fn push(self, node: NodeId, below: Value, evaluator: &mut Evaluator) -> Value {
        // A process that cannot terminate never comes back to what is below it.
        let below = if self.processes.can_terminate[node] { below } else { Self::EMPTY_STACK };
        let variables = &self.points.variables[node];
        evaluator.kept_tuple(self.points.of_node[node].to_u32(), variables, below)
    }

    /// The local state of a component that goes on at `next`, whose variables are bound, and then with
    /// `stack`. It changes the bindings.
    ///
    /// Calls are followed, so that they add no states. So are the conditions before them.
    pub fn enter(
        self,
        next: Option<NodeId>,
        mut stack: Value,
        evaluator: &mut Evaluator,
    ) -> Result<Value, Halt> {
        let Some(mut node) = next.or_else(|| self.pop(&mut stack, evaluator)) else {
            return Ok(evaluator.kept_tuple(TERMINATED, &[], Self::EMPTY_STACK));
        };
        while let Node::Condition { condition, then, otherwise } = self.processes.nodes[node] {
            match decided(evaluator.evaluate(condition))? {
                Some(Value::TRUE) => node = then,
                Some(Value::FALSE) => node = otherwise,
                _ => break,
            }
        }
        while let Node::Call { process, ref arguments, next } = self.processes.nodes[node] {
            if let Some(next) = next {
                stack = self.push(next, stack, evaluator);
            }
            evaluator.assign(arguments)?;
            node = self.processes.definitions[process].body;
        }
        Ok(self.push(node, stack, evaluator))
    }

    /// Binds the variables of the top frame, and takes that off.
    fn pop(self, stack: &mut Value, evaluator: &mut Evaluator) -> Option<NodeId> {
        let frame = self.top(*stack, &evaluator.heap)?;
        for (&variable, &value) in frame.variables.iter().zip(frame.values) {
            evaluator.bindings[variable] = Some(value);
        }
        *stack = frame.below;
        Some(frame.node)
    }
}
