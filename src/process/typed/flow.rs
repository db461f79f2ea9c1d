//! Finds where a process can terminate and which variables are live, and drops what cannot matter: the
//! node after a call that never returns, and the argument for a parameter that is never read.
//!
//! Both are least fixpoints, by a worklist of processes.

use super::{Node, NodeId, ProcessId, Processes};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::text::Error;
use crate::data::{Program, VariableId};

impl Processes {
    pub fn analyse(&mut self, program: &Program, meter: &mut Meter) -> Result<(), Error> {
        self.iterate(meter, |this, id| {
            let can_terminate = this.terminates(id);
            std::mem::replace(&mut this.can_terminate[id], can_terminate) != can_terminate
        })?;
        for node in self.nodes.items_mut() {
            if let Node::Call { process, next, .. } = node
                && !self.can_terminate[self.definitions[*process].body]
            {
                *next = None;
            }
        }

        self.iterate(meter, |this, id| {
            let live = this.live_variables(id, program);
            let has_grown = live.len() > this.live[id].len();
            this.live[id] = live;
            has_grown
        })?;
        for node in self.nodes.items_mut() {
            match node {
                Node::Call { process, arguments, .. } => {
                    let live = &self.live[self.definitions[*process].body];
                    arguments.retain(|(parameter, _)| live.binary_search(parameter).is_ok());
                }
                Node::Sum { variables, body } => {
                    variables.retain(|variable| self.live[*body].binary_search(variable).is_ok());
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Calls `update` on nodes until it changes no body any more. It returns whether it has changed one node.
    fn iterate(
        &mut self,
        meter: &mut Meter,
        update: impl Fn(&mut Self, NodeId) -> bool,
    ) -> Result<(), Error> {
        let callers = self.callers();
        let mut waiting: Vec<_> = self.definitions.ids().collect();
        let mut is_waiting = IdVec::filled(true, self.definitions.len());
        while let Some(process) = waiting.pop() {
            is_waiting[process] = false;
            let mut has_changed = false;
            for id in self.definitions[process].nodes.clone() {
                meter.spend(1 + self.live[id].len())?;
                has_changed |= update(self, id) && id == self.definitions[process].body;
            }
            for &caller in callers[process].iter().filter(|_| has_changed) {
                if !std::mem::replace(&mut is_waiting[caller], true) {
                    waiting.push(caller);
                }
            }
        }
        Ok(())
    }

    fn callers(&self) -> Adjacency<ProcessId> {
        let mut calls = Vec::new();
        for (caller, definition) in self.definitions.iter() {
            for id in definition.nodes.clone() {
                if let Node::Call { process, .. } = self.nodes[id] {
                    calls.push((process, caller));
                }
            }
        }
        Adjacency::grouped(self.definitions.len(), || calls.iter().copied())
    }

    /// From what is known of the other nodes so far, as is the next.
    fn terminates(&self, id: NodeId) -> bool {
        let node = &self.nodes[id];
        let rest_terminates = node.next().is_none_or(|next| self.can_terminate[next]);
        let mut successors = self.unguarded_successors(id).into_iter();
        match node {
            Node::Prefix { .. } => rest_terminates,
            _ => rest_terminates && successors.any(|successor| self.can_terminate[successor]),
        }
    }

    fn live_variables(&self, id: NodeId, program: &Program) -> Vec<VariableId> {
        let node = &self.nodes[id];
        let mut terms = node.terms();
        if let Node::Call { process, arguments, .. } = node {
            let in_callee = &self.live[self.definitions[*process].body];
            let needed = arguments
                .iter()
                .filter(|(parameter, _)| in_callee.binary_search(parameter).is_ok());
            terms = needed.map(|&(_, term)| term).collect();
        }
        let mut live = Vec::new();
        for term in terms {
            live.extend(&program.terms[term].free);
        }
        for successor in node.operands().into_iter().chain(node.next()) {
            live.extend(&self.live[successor]);
        }
        if let Node::Sum { variables, .. } = node {
            live.retain(|variable| !variables.contains(variable));
        }
        live.retain(|&variable| !self.globals.contains(variable));
        live.sort_unstable();
        live.dedup();
        live
    }
}
