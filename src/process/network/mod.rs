//! The fixed tree of a specification: sequential *components*, in nested *groups*.
//!
//! A group is a parallel composition with the operators directly around it. The tree may pass through
//! named processes, whose arguments are evaluated once, here.

mod filter;
mod slips;
mod validate;

pub(super) use filter::Filter;

use super::local::Frames;
use super::typed::{Name, Node, NodeId, Operator, Processes};
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::text::Fault;
use crate::data::{Evaluator, Halt, Value};

/// More components than this are taken for a mistake.
const MAX_COMPONENTS: usize = 10_000;

pub(super) type ComponentId = Id<Component>;
pub(super) type GroupId = Id<Group<'static>>;

/// Where a component or a group stands.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub group: GroupId,
    /// Its number among the members of that group.
    pub place: u32,
}

pub(super) struct Component {
    pub member: Member,
    pub start: NodeId,
    /// Its first local state.
    pub initial: Value,
    /// The sorted bags of names of the multi-actions in its processes.
    pub bags: Vec<Vec<Name>>,
}

pub(super) struct Group<'p> {
    /// `None` for the top group.
    pub member: Option<Member>,
    pub member_count: u32,
    /// From the outermost in.
    pub operators: Vec<&'p Operator>,
    /// What its members' steps must pass to be part of a step of the whole.
    pub filter: Filter,
}

pub(super) struct Network<'p> {
    pub components: Pool<Component>,
    /// A group comes before those inside it.
    pub groups: IdVec<GroupId, Group<'p>>,
}

impl<'p> Network<'p> {
    pub const TOP: GroupId = GroupId::new(0);

    /// Fails unless the processes have the form of such a tree, and all recursion is guarded.
    pub fn new(frames: Frames<'p>, evaluator: &mut Evaluator) -> Result<Network<'p>, Halt> {
        let processes = frames.processes;
        let filter = Filter::everything(processes.names.len());
        let top = Group { member: None, member_count: 0, operators: Vec::new(), filter };
        let network = Network { components: Pool::default(), groups: vec![top].into() };
        let mut builder = Builder { network, frames, evaluator };

        validate::refuse_unguarded_recursion(processes, builder.evaluator)?;
        builder.add(processes.initial(), Network::TOP, Position::Whole)?;
        let mut network = builder.network;
        validate::find_bags(&mut network.components, processes, evaluator)?;
        Ok(network)
    }
}

/// What a node is of its group.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// All that is inside the operators so far.
    Whole,
    Part,
}

struct Builder<'b, 'p, 'e> {
    network: Network<'p>,
    frames: Frames<'p>,
    evaluator: &'b mut Evaluator<'e>,
}

impl<'p> Builder<'_, 'p, '_> {
    fn add(&mut self, id: NodeId, group: GroupId, position: Position) -> Result<(), Halt> {
        let processes = self.frames.processes;
        self.evaluator.spend_at(1, processes.spans[id])?;
        match &processes.nodes[id] {
            Node::Parallel(parts) => {
                parts.iter().try_for_each(|&part| self.add(part, group, Position::Part))
            }
            Node::Operator(operator, body) => {
                let group = if position == Position::Whole { group } else { self.new_group(group) };
                let own = &mut self.network.groups[group];
                own.operators.push(operator);
                own.filter = own.filter.inside(operator);
                self.add(*body, group, Position::Whole)
            }
            Node::Call { process, arguments, next: None } if is_parallel(id, processes) => {
                self.evaluator.assign(arguments)?;
                self.add(processes.definitions[*process].body, group, position)
            }
            _ => self.add_component(id, group),
        }
    }

    fn new_member(&mut self, group: GroupId) -> Member {
        let count = &mut self.network.groups[group].member_count;
        *count += 1;
        Member { group, place: *count - 1 }
    }

    fn new_group(&mut self, parent: GroupId) -> GroupId {
        let member = Some(self.new_member(parent));
        let filter = self.network.groups[parent].filter.clone();
        self.network.groups.add(Group { member, member_count: 0, operators: Vec::new(), filter })
    }

    fn add_component(&mut self, start: NodeId, group: GroupId) -> Result<(), Halt> {
        if self.network.components.len() == MAX_COMPONENTS {
            let cause = format!("there are more than {MAX_COMPONENTS} processes in parallel");
            return Err(Fault::new(self.frames.processes.spans[start], cause).into_limit().into());
        }
        let initial = self.frames.enter(Some(start), Frames::EMPTY_STACK, self.evaluator)?;
        let member = self.new_member(group);
        self.network.components.add(Component { member, start, initial, bags: Vec::new() });
        Ok(())
    }
}

/// Whether a chain of calls leads to `||` or an operator. No such chain is a cycle.
fn is_parallel(mut id: NodeId, processes: &Processes) -> bool {
    while let Node::Call { process, next: None, .. } = processes.nodes[id] {
        id = processes.definitions[process].body;
    }
    matches!(processes.nodes[id], Node::Parallel(_) | Node::Operator(..))
}
