//! Refuses what mCRL2's lineariser refuses among the processes that `init` reaches: unguarded recursion,
//! and parallel operators inside a sequential process.

use rustc_hash::FxHashMap;

use super::Component;
use crate::base::collections::{Adjacency, Pool, Reachable};
use crate::base::graph::{ComponentSearch, Graph};
use crate::base::text::{Fault, quote};
use crate::data::{Evaluator, Halt};
use crate::process::typed::{Name, Node, NodeId, Processes};

impl Processes {
    /// The nodes that a process can come to from `start`.
    pub(super) fn reachable(&self, start: NodeId) -> Reachable<NodeId, u32> {
        let mut reached = Reachable::starting_at(start);
        while let Some((_, id)) = reached.next_to_expand() {
            for successor in self.unguarded_successors(id).into_iter().chain(self.nodes[id].next())
            {
                reached.number(successor);
            }
        }
        reached
    }
}

pub(super) fn refuse_unguarded_recursion(
    processes: &Processes,
    evaluator: &mut Evaluator,
) -> Result<(), Halt> {
    let mut graph = Adjacency::<NodeId>::default();
    for id in processes.nodes.ids() {
        graph.push_row(processes.unguarded_successors(id));
    }
    let reached = processes.reachable(processes.initial());
    let mut search = ComponentSearch::default();
    let components =
        search.components(&graph, reached.keys().copied(), |_| true, &mut evaluator.meter)?;
    let Some(cycle) = components.rows().find(|members| graph.is_cyclic(members)) else {
        return Ok(());
    };

    for &id in cycle {
        if let Node::Call { process, .. } = processes.nodes[id] {
            let name = quote(evaluator.program.text(processes.definitions[process].name));
            let cause =
                format!("unguarded recursion: {name} comes to call itself before any action");
            let help =
                "put an action before the call, as in `P = a . P`; a condition is not enough";
            return Err(Fault::new(processes.spans[id], cause).with_help(help).into());
        }
    }
    Ok(())
}

/// Gives each component its bags of names. Fails if one is not sequential.
pub(super) fn find_bags(
    components: &mut Pool<Component>,
    processes: &Processes,
    evaluator: &mut Evaluator,
) -> Result<(), Halt> {
    let mut known = FxHashMap::<_, Vec<_>>::default();
    for component in components.items_mut() {
        // Many components are calls of one process.
        let start = match processes.nodes[component.start] {
            Node::Call { process, next: None, .. } => processes.definitions[process].body,
            _ => component.start,
        };
        if let Some(bags) = known.get(&start) {
            component.bags = bags.clone();
            continue;
        }
        let reached = processes.reachable(start);
        evaluator.meter.spend(reached.len())?;
        component.bags = bags_of(reached.keys().copied(), processes)?;
        known.insert(start, component.bags.clone());
    }
    Ok(())
}

fn bags_of(
    nodes: impl Iterator<Item = NodeId>,
    processes: &Processes,
) -> Result<Vec<Vec<Name>>, Fault> {
    let mut bags = Vec::new();
    for id in nodes {
        match &processes.nodes[id] {
            Node::Prefix { actions, .. } => {
                bags.push(actions.iter().map(|action| action.name).collect())
            }
            Node::Parallel(_) | Node::Operator(..) => {
                let cause = "this operator stands inside a sequential process: under `.`, `+`, `sum` or a condition";
                let help = "`||`, `allow`, `block`, `hide`, `rename` and `comm` go around whole processes, as in `init hide({a}, P || Q);`";
                return Err(Fault::new(processes.spans[id], cause).with_help(help));
            }
            _ => {}
        }
    }
    bags.sort_unstable();
    bags.dedup();
    Ok(bags)
}
