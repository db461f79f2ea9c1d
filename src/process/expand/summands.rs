//! Caches the transitions of each summand of a lone component, by the parameters that the summand reads.
//!
//! A lone component never has a local state twice, so nothing can be cached by that. But most summands of a
//! large process read a few parameters, and pass the others on unchanged. A cache that is seldom hit is
//! dropped. Source: the transition groups of Blom, van de Pol and Weber, "LTSmin", 2010.

use rustc_hash::FxHashMap;

use super::{Change, Expander, Local, Transition, Transitions};
use crate::data::{Halt, Heap, Kind, Operator, Program, Value, VariableId};
use crate::process::local::Frames;
use crate::process::network::ComponentId;
use crate::process::typed::{Node, NodeId, PointId};

const LONE: ComponentId = ComponentId::new(0);
/// A cache is judged whenever it has grown by this many entries.
const ENTRIES_BETWEEN_REVIEWS: usize = 1024;
const MIN_HITS_FOR_AN_ENTRY: usize = 1;
const MAX_ENTRIES: usize = 32 * ENTRIES_BETWEEN_REVIEWS;
/// A summand with more nodes is not analysed.
const MAX_NODES: usize = 1000;

/// The summands of one control point.
pub(super) struct Summands {
    cached: Vec<Summand>,
    /// The summands that no cache can help.
    others: Vec<NodeId>,
}

/// A *slot* is a place in a frame. The last one holds the stack below it.
struct Summand {
    node: NodeId,
    read_slots: Vec<usize>,
    copies: Vec<SlotCopy>,
    /// `None` once it has been dropped.
    cache: Option<KnownSteps>,
    hits: usize,
}

/// By the values in the slots that are read.
type KnownSteps = FxHashMap<Box<[Value]>, Box<[KnownStep]>>;

/// Every target of the summand has in the slot `to` what its source has in the slot `from`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SlotCopy {
    from: usize,
    to: usize,
}

/// A transition of some state that agrees with the present one in the slots that are read.
struct KnownStep {
    label: u32,
    target: Local,
}

/// Where a process is after an action, with the source of each slot of its new frame.
struct Landing {
    point: PointId,
    sources: Vec<Source>,
}

/// What gives a slot its value.
struct Source {
    /// Set if the value is just that of a variable.
    variable: Option<VariableId>,
    free: Vec<VariableId>,
}

impl Summands {
    fn of(point: NodeId, frames: Frames, program: &Program) -> Summands {
        let variables = &frames.points.variables[point];
        let mut cached = Vec::new();
        let mut others = Vec::new();
        let alternatives = match &frames.processes.nodes[point] {
            Node::Choice(operands) => operands.clone(),
            _ => vec![point],
        };
        for node in alternatives {
            match Summand::analyse(node, variables, frames, program) {
                Some(summand) => cached.push(summand),
                None => others.push(node),
            }
        }
        Summands { cached, others }
    }

    pub fn drop_caches(&mut self) {
        for summand in &mut self.cached {
            summand.cache = None;
        }
    }
}

impl Summand {
    /// `None` if it reads all `variables` of its frame, or if its actions do not all lead to one point.
    fn analyse(
        node: NodeId,
        variables: &[VariableId],
        frames: Frames,
        program: &Program,
    ) -> Option<Summand> {
        let mut read = Vec::new();
        let mut landings = Vec::new();
        let mut stack = vec![node];
        let mut visited = 0;
        while let Some(id) = stack.pop() {
            visited += 1;
            let own = &frames.processes.nodes[id];
            match own {
                _ if visited > MAX_NODES => return None,
                Node::Call { .. } => return None,
                Node::Prefix { next, .. } => landings.push(Landing::at((*next)?, frames, program)?),
                _ => stack.extend(own.operands()),
            }
            for term in own.terms() {
                read.extend(&program.terms[term].free);
            }
        }
        let first = landings.first()?;
        if landings.iter().any(|landing| landing.point != first.point) {
            return None;
        }

        let slot_of = |variable| variables.iter().position(|&own| own == variable);
        let mut copies = Vec::new();
        for (to, source) in first.sources.iter().enumerate() {
            let is_common = landings.iter().all(|own| own.sources[to].variable == source.variable);
            if is_common && let Some(from) = source.variable.and_then(slot_of) {
                copies.push(SlotCopy { from, to });
            } else {
                read.extend(landings.iter().flat_map(|landing| &landing.sources[to].free));
            }
        }

        let mut read_slots: Vec<_> = read.into_iter().filter_map(slot_of).collect();
        read_slots.sort_unstable();
        read_slots.dedup();
        if read_slots.len() == variables.len() {
            return None;
        }
        read_slots.push(variables.len());
        Some(Summand { node, read_slots, copies, cache: Some(FxHashMap::default()), hits: 0 })
    }

    /// Adds the transitions of the state with these `slots`, if they are known. Returns whether they are.
    /// `scratch` is only kept for its capacity.
    fn add_known(
        &mut self,
        slots: &[Value],
        scratch: &mut Vec<Value>,
        heap: &mut Heap,
        out: &mut Transitions,
    ) -> bool {
        let Some(cache) = &self.cache else { return false };
        scratch.clear();
        scratch.extend(self.read_slots.iter().map(|&slot| slots[slot]));
        let Some(steps) = cache.get(&scratch[..]) else { return false };
        self.hits += 1;
        for step in steps {
            let (point, known) = heap.open(Value::tuple_at(step.target));
            scratch.clear();
            scratch.extend_from_slice(known);
            for copy in &self.copies {
                scratch[copy.to] = slots[copy.from];
            }
            let mark = heap.mark();
            let target = heap.add(Kind::Tuple, point, scratch);
            let local = heap.keep(target).address();
            heap.release(mark);
            out.changes.push(Change { component: LONE, local });
            out.list.push(Transition { label: step.label, change_count: 1 });
        }
        true
    }

    fn remember(&mut self, slots: &[Value], transitions: &[Transition], changes: &[Change]) {
        let Some(cache) = &mut self.cache else { return };
        let key = self.read_slots.iter().map(|&slot| slots[slot]).collect();
        let steps = transitions.iter().zip(changes);
        let steps = steps.map(|(own, change)| KnownStep { label: own.label, target: change.local });
        cache.insert(key, steps.collect());

        let entries = cache.len();
        let is_useless = self.hits < MIN_HITS_FOR_AN_ENTRY * entries || entries == MAX_ENTRIES;
        if entries.is_multiple_of(ENTRIES_BETWEEN_REVIEWS) && is_useless {
            self.cache = None;
        }
    }
}

impl Landing {
    /// `None` if it takes more than one tail call to tell where the process is.
    fn at(next: NodeId, frames: Frames, program: &Program) -> Option<Landing> {
        let Frames { processes, points } = frames;
        let (node, arguments) = match &processes.nodes[next] {
            Node::Condition { .. } | Node::Call { next: Some(_), .. } => return None,
            Node::Call { process, arguments, .. } => {
                (processes.definitions[*process].body, &arguments[..])
            }
            _ => (next, &[][..]),
        };
        if let Node::Call { .. } = processes.nodes[node] {
            return None;
        }
        let mut sources = Vec::new();
        for &variable in &points.variables[node] {
            sources.push(match arguments.iter().find(|(parameter, _)| *parameter == variable) {
                Some(&(_, argument)) => {
                    let term = &program.terms[argument];
                    let variable = match term.operator {
                        Operator::Variable(passed) => Some(passed),
                        _ => None,
                    };
                    Source { variable, free: term.free.to_vec() }
                }
                None => Source { variable: Some(variable), free: vec![variable] },
            });
        }
        Some(Landing { point: points.of_node[node], sources })
    }
}

impl Expander<'_> {
    /// Adds the transitions of a state of the only component.
    pub(super) fn expand_lone(&mut self, local: Local, out: &mut Transitions) -> Result<(), Halt> {
        let frames = self.context.frames;
        let state = Value::tuple_at(local);
        let Some(frame) = frames.top(state, &self.evaluator.heap) else {
            self.terminate(out);
            return Ok(());
        };
        let point = frame.node;
        let slots = self.evaluator.heap.parts(state).to_vec();
        let mut summands = match self.summands.remove(&point) {
            Some(known) => known,
            None => Summands::of(point, frames, self.evaluator.program),
        };

        let mut scratch = Vec::with_capacity(slots.len());
        for summand in &mut summands.cached {
            if !summand.add_known(&slots, &mut scratch, &mut self.evaluator.heap, out) {
                let first_transition = out.list.len();
                let first_change = out.changes.len();
                self.expand_summands(state, &[summand.node], out)?;
                summand.remember(
                    &slots,
                    &out.list[first_transition..],
                    &out.changes[first_change..],
                );
            }
        }
        if !summands.others.is_empty() {
            self.expand_summands(state, &summands.others, out)?;
        }
        self.summands.insert(point, summands);
        Ok(())
    }

    fn expand_summands(
        &mut self,
        state: Value,
        summands: &[NodeId],
        out: &mut Transitions,
    ) -> Result<(), Halt> {
        self.cache.clear();
        self.clear_tables();
        let offers = self.find_offers(LONE, state, summands)?;
        self.enter_offers(LONE, offers);
        self.combine_all(out)
    }
}
