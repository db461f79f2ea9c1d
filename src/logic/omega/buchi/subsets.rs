//! Removes universal branching: a state of the result is a set of states that must all accept.
//!
//! Beside that set it has what it takes to check that every path accepts, as [`Tracking`] describes.
//! The result is exponential in the worst case. A universal automaton gives a deterministic one.

use rustc_hash::FxHashMap;

use super::tracking::{Tracking, choose_tracking};
use super::{Buchi, Nondeterministic};
use crate::base::collections::{IdVec, Reachable};
use crate::base::graph::safra::Tree;
use crate::base::text::Error;
use crate::logic::omega::alphabet::{Letters, NO_LETTER};
use crate::logic::omega::alternating::{AltStateId, Alternating, Choice, Demand, Strength};
use crate::logic::omega::table::{Edge, EdgeId, Table, TableStateId};

/// With more eventualities, they take turns on one mark, since k marks can need 2^k edges.
const MAX_EVENTUALITY_MARKS: u32 = 6;

/// The strength of a [`Task::State`] that must pass an even priority before the next breakpoint.
const OWING: Strength = 1;
const PLAIN: Strength = 0;

pub(crate) fn remove_alternation(
    automaton: &Alternating,
    letters: &mut Letters,
) -> Result<Nondeterministic, Error> {
    let mut construction = SubsetConstruction::new(automaton);
    construction.expand_up_to(usize::MAX, letters)?;
    Ok(construction.automaton())
}

/// What a choice of a subset asks for. In a choice, the states come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Task {
    /// The state must accept the rest of the word.
    State(AltStateId),
    /// The eventuality with this number is postponed.
    Postpone(u32),
    /// A step that a path takes. The strength of the demand encodes its priority.
    Step { source: AltStateId, target: AltStateId },
}

/// A state in a subset.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Member {
    state: AltStateId,
    /// Whether it must pass an even priority before the next breakpoint.
    is_owing: bool,
}

/// A state of the result.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Subset {
    /// Sorted by their states.
    members: Vec<Member>,
    /// If the eventualities take turns, the one that is waited for.
    turn: Option<u32>,
    tree: Tree,
}

/// Where a choice of a subset leads, with the marks and the priority of that edge.
struct Successor {
    subset: Subset,
    colour: u32,
    priority: u32,
}

/// The construction, which can be paused to look at the part that has been built.
pub(super) struct SubsetConstruction<'a> {
    automaton: &'a Alternating,
    tracking: IdVec<AltStateId, Tracking>,
    eventuality_count: u32,
    subsets: Reachable<Subset, TableStateId>,
    /// The choices of a member, which also depend on whose turn it is.
    known_choices: FxHashMap<(Member, Option<u32>), Vec<Choice<Task>>>,
    /// It has a row for each subset that has been expanded.
    table: Table,
    priorities: IdVec<EdgeId, u32>,
    /// The memory in use, counted in edges.
    size: usize,
}

impl<'a> SubsetConstruction<'a> {
    pub fn new(automaton: &'a Alternating) -> Self {
        let tracking = choose_tracking(automaton);
        let is_eventuality = |tracking: &&Tracking| matches!(tracking, Tracking::Eventuality(_));
        let eventuality_count = tracking.items().iter().filter(is_eventuality).count() as u32;
        let mut construction = SubsetConstruction {
            automaton,
            tracking,
            eventuality_count,
            subsets: Reachable::default(),
            known_choices: FxHashMap::default(),
            table: Table::default(),
            priorities: IdVec::default(),
            size: 0,
        };
        // The initial subset is where the empty one would go by demanding the initial states.
        let demand = |&state| Demand { key: Task::State(state), strength: PLAIN };
        let mut start = Choice::new(NO_LETTER, automaton.start.iter().map(demand).collect());
        construction.drop_implied_states(&mut start);
        let initial = construction.successor(&Subset::default(), &start).subset;
        construction.subsets.number(initial);
        construction
    }

    fn takes_turns(&self) -> bool {
        self.eventuality_count > MAX_EVENTUALITY_MARKS
    }

    /// The marks of the eventualities come first, and then that of the breakpoint.
    fn breakpoint_mark(&self) -> u32 {
        if self.takes_turns() { 1 } else { self.eventuality_count }
    }

    pub fn is_complete(&self) -> bool {
        self.table.row_count() == self.subsets.len()
    }

    /// The part that has been built. A subset that has not been expanded has no edges.
    pub fn automaton(&self) -> Nondeterministic {
        let mut table = self.table.clone();
        while table.row_count() < self.subsets.len() {
            table.push_row([]);
        }
        let tracking = self.tracking.items();
        let mut mark_count = self.breakpoint_mark();
        if tracking.contains(&Tracking::Breakpoint) {
            mark_count += 1;
        }
        let mut marked = Buchi { table, mark_count: mark_count.max(1) };
        let all_marks = marked.all_marks();
        marked.table.map_colours(|colour| colour & all_marks);

        let needs_priorities =
            |tracking: &Tracking| matches!(tracking, Tracking::SafraTree(_) | Tracking::SinglePath);
        let priorities = tracking.iter().any(needs_priorities).then(|| self.priorities.clone());
        Nondeterministic { marked, priorities }
    }

    /// Goes on until `count` subsets have their edges, or all have.
    pub fn expand_up_to(&mut self, count: usize, letters: &mut Letters) -> Result<(), Error> {
        letters.begin("removing alternation");
        while self.table.row_count() < count
            && let Some((_, subset)) = self.subsets.next_to_expand()
        {
            for choice in self.choices_of_subset(&subset, letters)? {
                let Successor { subset: next, colour, priority } = self.successor(&subset, &choice);
                let target = self.number(next);
                self.table.push_item(Edge { guard: choice.guard, target, colour });
                self.priorities.add(priority);
                self.size += 1;
            }
            self.table.push_row([]);
            letters.check_size(self.subsets.len(), self.size)?;
        }
        Ok(())
    }

    fn number(&mut self, subset: Subset) -> TableStateId {
        let size = subset.members.len() + subset.tree.size();
        let known = self.subsets.len();
        let id = self.subsets.number(subset);
        if self.subsets.len() > known {
            self.size += size / 2;
        }
        id
    }

    /// The conjunction of the choices of its members.
    fn choices_of_subset(
        &mut self,
        subset: &Subset,
        letters: &mut Letters,
    ) -> Result<Vec<Choice<Task>>, Error> {
        for &member in &subset.members {
            if !self.known_choices.contains_key(&(member, subset.turn)) {
                let choices = self.choices_of_member(member, subset.turn, letters)?;
                self.size += 4 * choices.len();
                self.known_choices.insert((member, subset.turn), choices);
            }
        }
        let choices_of = |&member| self.known_choices[&(member, subset.turn)].as_slice();
        let factors = subset.members.iter().map(choices_of).collect();
        Choice::conjunction(factors, |choice| self.drop_implied_states(choice), letters)
    }

    fn choices_of_member(
        &self,
        member: Member,
        turn: Option<u32>,
        letters: &mut Letters,
    ) -> Result<Vec<Choice<Task>>, Error> {
        let choices = self.automaton.choices[member.state].iter().map(|choice| {
            let mut tasks = Vec::new();
            for step in &choice.demands {
                self.add_tasks_of_step(member, step, turn, &mut tasks);
            }
            let mut choice = Choice::new(choice.guard, tasks);
            self.drop_implied_states(&mut choice);
            choice
        });
        Choice::disjunction(choices, letters)
    }

    fn add_tasks_of_step(
        &self,
        member: Member,
        step: &Demand<AltStateId>,
        turn: Option<u32>,
        tasks: &mut Vec<Demand<Task>>,
    ) {
        let source = member.state;
        let target = step.key;
        let is_inner = self.automaton.in_same_component(source, target);
        let is_odd = step.priority() % 2 == 1;

        let strength = if member.is_owing && is_inner && is_odd { OWING } else { PLAIN };
        tasks.push(Demand { key: Task::State(target), strength });
        match self.tracking[target] {
            Tracking::Eventuality(number) => {
                let is_waited_for = !self.takes_turns() || turn == Some(number);
                if is_odd && is_waited_for {
                    tasks.push(Demand { key: Task::Postpone(number), strength: PLAIN });
                }
            }
            Tracking::SafraTree(_) | Tracking::SinglePath => {
                if is_inner {
                    tasks.push(Demand {
                        key: Task::Step { source, target },
                        strength: step.strength,
                    });
                }
            }
            Tracking::Unneeded | Tracking::Breakpoint => {}
        }
    }

    /// Drops the states that another one implies, unless their paths must be followed one by one.
    fn drop_implied_states(&self, choice: &mut Choice<Task>) {
        let mut implied = Vec::new();
        for member in members_of(choice) {
            implied.extend_from_slice(&self.automaton.implied[member.state]);
        }
        if implied.is_empty() {
            return;
        }
        implied.sort_unstable();
        let is_redundant = |state: AltStateId| {
            matches!(self.tracking[state], Tracking::Unneeded | Tracking::Eventuality(_))
                && implied.binary_search(&state).is_ok()
        };
        choice.demands.retain(|demand| match demand.key {
            Task::State(state) => !is_redundant(state),
            Task::Postpone(_) | Task::Step { .. } => true,
        });
    }

    fn successor(&self, subset: &Subset, choice: &Choice<Task>) -> Successor {
        let mut members: Vec<Member> = members_of(choice).collect();
        let mut missing_marks = 0;

        let is_breakpoint = members.iter().all(|member| !member.is_owing);
        if is_breakpoint {
            for member in &mut members {
                member.is_owing = self.tracking[member.state] == Tracking::Breakpoint;
            }
        } else {
            missing_marks |= 1 << self.breakpoint_mark();
        }

        let mut turn = subset.turn;
        if !self.takes_turns() {
            for number in postponed_by(choice) {
                missing_marks |= 1 << number;
            }
        } else if postponed_by(choice).next().is_some() {
            missing_marks |= 1;
        } else {
            // The turn passes on, and the edge has the shared mark if that completes a round.
            let pending = || self.eventualities_of(&members);
            let later = turn.and_then(|turn| pending().filter(|&number| number > turn).min());
            if later.is_some() {
                missing_marks |= 1;
            }
            turn = later.or_else(|| pending().min());
        }

        let (tree, priority) = self.follow_paths(&subset.tree, choice);
        Successor { subset: Subset { members, turn, tree }, colour: !missing_marks, priority }
    }

    /// The numbers of the eventualities that are members, or that a member implies.
    fn eventualities_of(&self, members: &[Member]) -> impl Iterator<Item = u32> {
        let states = members.iter().flat_map(|member| {
            self.automaton.implied[member.state].iter().copied().chain([member.state])
        });
        states.filter_map(|state| match self.tracking[state] {
            Tracking::Eventuality(number) => Some(number),
            _ => None,
        })
    }

    /// The Safra tree after the steps of a choice, and the priority of that edge.
    fn follow_paths(&self, tree: &Tree, choice: &Choice<Task>) -> (Tree, u32) {
        let steps = choice.demands.iter().filter_map(|demand| match demand.key {
            Task::Step { source, target } => Some((source, target, demand.priority())),
            _ => None,
        });
        if let Some((_, target, priority)) = steps.clone().next()
            && self.tracking[target] == Tracking::SinglePath
        {
            return (Tree::default(), priority);
        }
        let odd_priorities = |target: u32| match &self.tracking[AltStateId::from_u32(target)] {
            Tracking::SafraTree(odd) => odd.as_slice(),
            _ => &[],
        };
        let steps =
            steps.map(|(source, target, priority)| (source.to_u32(), target.to_u32(), priority));
        tree.follow(steps, odd_priorities)
    }
}

/// The states that a choice demands.
fn members_of(choice: &Choice<Task>) -> impl Iterator<Item = Member> {
    choice.demands.iter().map_while(|demand| match demand.key {
        Task::State(state) => Some(Member { state, is_owing: demand.strength == OWING }),
        _ => None,
    })
}

/// The numbers of the eventualities that a choice postpones.
fn postponed_by(choice: &Choice<Task>) -> impl Iterator<Item = u32> {
    choice.demands.iter().filter_map(|demand| match demand.key {
        Task::Postpone(number) => Some(number),
        _ => None,
    })
}
