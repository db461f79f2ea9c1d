//! Makes automata that can be written as HOA, with the simplest acceptance that their cycles allow.
//! Linear in the result.

use rustc_hash::FxHashSet;

use super::acceptance::{Acceptance, Accepting, Deciding};
use super::{Transition, Transitions, WordAutomaton, sccs_of};
use crate::base::collections::{IdVec, Reachable};
use crate::base::text::Error;
use crate::logic::omega::alphabet::{Atoms, Letters};
use crate::logic::omega::alternating::{AltStateId, Alternating, Choice};
use crate::logic::omega::buchi::{Buchi, MARKED, has_mark};
use crate::logic::omega::parity::Parity;
use crate::logic::omega::sccs::SccId;
use crate::logic::omega::table::{Cycles, INITIAL, Table};
use crate::logic::omega::verdict::Verdict;

/// An automaton whose guards are still those of a [`Letters`]. An empty set of states stands for `true`.
pub(super) struct Draft {
    pub start: Vec<u32>,
    pub transitions: Transitions,
    pub acceptance: Acceptance,
    /// The marks of a loop that accepts.
    pub accepting_marks: Vec<u32>,
}

impl Draft {
    pub fn finish(mut self, atoms: &Atoms, letters: &Letters) -> WordAutomaton {
        // HOA has no `true`, so an accepting sink stands for it.
        let sink = self.transitions.row_count() as u32;
        let mut needs_sink = false;
        let targets = self.transitions.items_mut().iter_mut().map(|edge| &mut edge.targets);
        for states in targets.chain([&mut self.start]) {
            states.sort_unstable();
            states.dedup();
            if states.is_empty() {
                states.push(sink);
                needs_sink = true;
            }
        }
        if needs_sink {
            let marks = self.accepting_marks;
            self.transitions.push_row([Transition {
                guard: letters.all,
                targets: vec![sink],
                marks,
            }]);
        }

        let mut guards = letters.constants();
        for transition in self.transitions.items_mut() {
            transition.guard = letters.copy(transition.guard, &mut guards);
        }
        WordAutomaton {
            name: None,
            atoms: atoms.names_and_spans().map(|(name, span)| (name.to_owned(), span)).collect(),
            guards,
            starts: vec![self.start],
            transitions: self.transitions,
            state_names: Vec::new(),
            acceptance: self.acceptance,
            has_occurrence_acceptance: false,
            controllable: None,
        }
    }

    /// Each transition must have one mark, which is its priority and matters only on a cycle.
    fn from_priorities(
        start: Vec<u32>,
        mut transitions: Transitions,
        letters: &mut Letters,
    ) -> Result<Draft, Error> {
        let sccs = sccs_of(&transitions, &mut letters.meter)?;
        let mut priorities = sccs.table(InnerPriorities::default());
        for (source, transition) in transitions.entries() {
            if transition.is_inner(source, &sccs) {
                priorities[sccs.of(source)].add(transition.marks[0]);
            }
        }
        let condition = Condition::simplest_for(&priorities);

        let sources: Vec<u32> = transitions.entries().map(|(source, _)| source).collect();
        for (transition, source) in transitions.items_mut().iter_mut().zip(sources) {
            let priority = if transition.is_inner(source, &sccs) {
                transition.marks[0]
            } else {
                priorities[sccs.of(source)].priority_for_leaving(condition)
            };
            transition.marks = condition.marks_for(priority);
        }
        let acceptance = condition.acceptance();
        Ok(Draft { start, transitions, acceptance, accepting_marks: condition.marks_for(0) })
    }
}

#[derive(Clone, Copy)]
struct Bounds {
    lowest: u32,
    highest: u32,
}

/// The priorities on the transitions inside a component.
#[derive(Clone, Copy, Default)]
struct InnerPriorities {
    even: Option<Bounds>,
    odd: Option<Bounds>,
}

impl InnerPriorities {
    fn add(&mut self, priority: u32) {
        let bounds = if priority.is_multiple_of(2) { &mut self.even } else { &mut self.odd };
        let bounds = bounds.get_or_insert(Bounds { lowest: priority, highest: priority });
        bounds.lowest = bounds.lowest.min(priority);
        bounds.highest = bounds.highest.max(priority);
    }

    /// Whether each priority with this verdict is above each with the opposite one.
    fn has_on_top(&self, verdict: Verdict) -> bool {
        let (Some(even), Some(odd)) = (self.even, self.odd) else { return true };
        match verdict {
            Verdict::Accept => even.lowest > odd.highest,
            Verdict::Reject => odd.lowest > even.highest,
        }
    }

    /// The priority for a transition that leaves the component, where any would do.
    fn priority_for_leaving(&self, condition: Condition) -> u32 {
        match (self.even, self.odd) {
            // In a weak component it is marked like the rest, so that the marks can stand on states.
            (Some(even), None) => even.lowest,
            (None, Some(_)) => 1,
            // Otherwise it gets no mark, unless the condition needs one on every transition.
            _ => match condition {
                Condition::All | Condition::CoBuchi => 0,
                Condition::Buchi | Condition::MaxEven { .. } => 1,
            },
        }
    }
}

/// The conditions that can stand for priorities, from the simplest on.
#[derive(Clone, Copy)]
enum Condition {
    All,
    Buchi,
    CoBuchi,
    MaxEven { highest: u32 },
}

impl Condition {
    fn simplest_for(components: &IdVec<SccId, InnerPriorities>) -> Condition {
        let components = components.items();
        if components.iter().all(|component| component.odd.is_none()) {
            Condition::All
        } else if components.iter().all(|component| component.has_on_top(Verdict::Accept)) {
            Condition::Buchi
        } else if components.iter().all(|component| component.has_on_top(Verdict::Reject)) {
            Condition::CoBuchi
        } else {
            let bounds = components.iter().flat_map(|component| [component.even, component.odd]);
            let highest = bounds.flatten().map(|bounds| bounds.highest).max().unwrap_or(0);
            Condition::MaxEven { highest }
        }
    }

    fn acceptance(self) -> Acceptance {
        match self {
            Condition::All => Acceptance::buchi(0),
            Condition::Buchi => Acceptance::buchi(1),
            Condition::CoBuchi => Acceptance::co_buchi(1),
            Condition::MaxEven { highest } => {
                Acceptance::parity(highest + 1, Deciding::Max, Accepting::Even)
            }
        }
    }

    fn marks_for(self, priority: u32) -> Vec<u32> {
        match (self, Verdict::of(priority)) {
            (Condition::MaxEven { .. }, _) => vec![priority],
            (Condition::Buchi, Verdict::Accept) | (Condition::CoBuchi, Verdict::Reject) => vec![0],
            _ => Vec::new(),
        }
    }
}

/// The edges of a table as transitions, with the marks that `marks_of` gives for their colours.
fn transitions_of(table: &Table, marks_of: impl Fn(u32) -> Vec<u32>) -> Transitions {
    let mut transitions = Transitions::default();
    for edges in table.rows() {
        transitions.push_row(edges.iter().map(|edge| Transition {
            guard: edge.guard,
            targets: vec![edge.target.to_u32()],
            marks: marks_of(edge.colour),
        }));
    }
    transitions
}

impl Parity {
    /// The states that accept no word are left out, so the result can be incomplete.
    pub fn to_explicit(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let cycles = Cycles::new(&self.table, &mut letters.meter)?;
        let reachable = self.reachable_verdicts(&cycles, &mut letters.meter)?;
        let table = self.table.restricted(|state| reachable[state].can_accept, letters)?;
        let transitions = transitions_of(&table, |priority| vec![priority]);
        let draft = Draft::from_priorities(vec![INITIAL.to_u32()], transitions, letters)?;
        Ok(draft.finish(atoms, letters))
    }
}

impl Buchi {
    pub fn to_explicit(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let start = vec![INITIAL.to_u32()];
        let draft = if self.mark_count == 1 {
            let priority = |colour: u32| if colour == MARKED { vec![2] } else { vec![1] };
            Draft::from_priorities(start, transitions_of(&self.table, priority), letters)?
        } else {
            let marks =
                |colour| (0..self.mark_count).filter(|&mark| has_mark(colour, mark)).collect();
            Draft {
                start,
                transitions: transitions_of(&self.table, marks),
                acceptance: Acceptance::buchi(self.mark_count),
                accepting_marks: marks(self.all_marks()),
            }
        };
        Ok(draft.finish(atoms, letters))
    }
}

/// A state of the explicit form of an alternating automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Arrival {
    state: AltStateId,
    /// The priority of the step that led here, if this state has to give it out.
    delayed_priority: Option<u32>,
}

impl Alternating {
    /// In HOA a transition has one priority for all its targets. In a component where the steps of some
    /// choice differ in theirs, each priority is therefore delayed to the next transition.
    pub fn to_explicit(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let delaying = self.components_with_mixed_choices();
        let priorities = self.priorities();
        // A step from another component has no priority, and any of this component's will do for it.
        let arrival = |state: AltStateId, priority: Option<u32>| {
            let component = self.component[state];
            let delayed_priority = if delaying.contains(&component) {
                priority.or_else(|| priorities[&component].first().copied())
            } else {
                None
            };
            Arrival { state, delayed_priority }
        };

        let mut reached = Reachable::<Arrival, u32>::default();
        let start = self.start.iter().map(|&state| reached.number(arrival(state, None))).collect();
        let mut transitions = Transitions::default();
        while let Some((_, Arrival { state, delayed_priority })) = reached.next_to_expand() {
            for choice in &self.choices[state] {
                let mut targets = Vec::new();
                for step in &choice.demands {
                    let priority = self.in_same_component(state, step.key).then(|| step.priority());
                    targets.push(reached.number(arrival(step.key, priority)));
                }
                let priority = delayed_priority.or(self.inner_priorities(state, choice).next());
                let marks = vec![priority.unwrap_or(0)];
                transitions.push_item(Transition { guard: choice.guard, targets, marks });
            }
            transitions.push_row([]);
            letters.check_size(reached.len(), transitions.items().len())?;
        }
        Ok(Draft::from_priorities(start, transitions, letters)?.finish(atoms, letters))
    }

    /// The priorities of the steps of a choice that stay in the component of its `source`.
    fn inner_priorities(
        &self,
        source: AltStateId,
        choice: &Choice<AltStateId>,
    ) -> impl Iterator<Item = u32> {
        let steps = choice.demands.iter();
        steps
            .filter(move |step| self.in_same_component(source, step.key))
            .map(|step| step.priority())
    }

    /// The components in which the inner steps of some choice differ in their priorities.
    fn components_with_mixed_choices(&self) -> FxHashSet<SccId> {
        let mut components = FxHashSet::default();
        for (source, choice) in self.choices.entries() {
            let mut priorities = self.inner_priorities(source, choice);
            if let Some(first) = priorities.next()
                && priorities.any(|other| other != first)
            {
                components.insert(self.component[source]);
            }
        }
        components
    }
}
