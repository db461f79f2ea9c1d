//! Weak parity automata in the sense of Löding and Thomas: the least colour that occurs on a path
//! decides, and must be even. The constructions are linear in their results.
//!
//! The colours here never rise along a path, so the least that recurs is the same, and any tool for
//! parity automata can read them. HOA has no `true`, so a sink with an accepting colour stands for it.

use super::acceptance::{Acceptance, Accepting, Deciding};
use super::export::Draft;
use super::{Transition, Transitions, WordAutomaton};
use crate::base::text::Error;
use crate::logic::omega::alphabet::{Atoms, Letters};
use crate::logic::omega::alternating::{AltStateId, Alternating};
use crate::logic::omega::parity::Parity;
use crate::logic::omega::table::{Cycles, INITIAL, explore};

impl Draft {
    /// Each transition must have one mark, which is its colour.
    fn weak_parity(start: Vec<u32>, transitions: Transitions) -> Draft {
        let colours = transitions.items().iter().map(|transition| transition.marks[0]);
        let colour_count = colours.max().unwrap_or(0) + 1;
        let acceptance = Acceptance::parity(colour_count, Deciding::Min, Accepting::Even);
        Draft { start, transitions, acceptance, accepting_marks: vec![0] }
    }

    /// The same for the colours 1, 2 and 3. HOA counts from 0, so each is written one lower, and the
    /// odd one accepts. The sink shares that colour, since one of its own would be a fourth.
    fn three_colours(start: Vec<u32>, mut transitions: Transitions) -> Draft {
        for transition in transitions.items_mut() {
            transition.marks[0] -= 1;
        }
        let acceptance = Acceptance::parity(3, Deciding::Min, Accepting::Odd);
        Draft { start, transitions, acceptance, accepting_marks: vec![1] }
    }
}

impl Alternating {
    /// Section 2: from the weak automata of Muller, Saoudi and Schupp.
    pub fn to_weak_parity(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let colours = self.weak_colours(&mut letters.meter)?;
        let mut transitions = Transitions::default();
        for (state, choices) in self.choices.iter() {
            transitions.push_row(choices.iter().map(|choice| Transition {
                guard: choice.guard,
                targets: choice.targets().map(AltStateId::to_u32).collect(),
                marks: vec![colours[state]],
            }));
        }
        let start = self.start.iter().map(|state| state.to_u32()).collect();
        Ok(Draft::weak_parity(start, transitions).finish(atoms, letters))
    }
}

/// What a copy of a deterministic automaton has to show about the rest of its run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    /// To guess, at some point, the highest priority that recurs.
    Guess,
    /// That this even priority recurs, and no higher one occurs.
    Verify(u32),
    /// That this priority occurs once more.
    Await(u32),
}

impl Task {
    /// Only a path that stays with `Verify` for ever accepts.
    fn colour(self) -> u32 {
        match self {
            Task::Guess => 3,
            Task::Verify(_) => 2,
            Task::Await(_) => 1,
        }
    }

    /// The alternatives for going on after an edge with this priority. Each is a conjunction of tasks.
    fn after(self, priority: u32) -> Vec<Vec<Task>> {
        match self {
            // The guess may as well wait for an edge of that priority.
            Task::Guess if priority.is_multiple_of(2) => {
                vec![vec![self], vec![Task::Verify(priority)]]
            }
            Task::Guess => vec![vec![self]],
            Task::Verify(highest) if priority > highest => Vec::new(),
            Task::Verify(highest) if priority == highest => vec![vec![self]],
            Task::Verify(highest) => vec![vec![self, Task::Await(highest)]],
            Task::Await(awaited) if priority == awaited => vec![Vec::new()],
            Task::Await(_) => vec![vec![self]],
        }
    }
}

impl Parity {
    /// Theorem 2: a weak automaton with three colours. It has a copy of the states for each priority,
    /// and one more.
    pub fn to_three_colours(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let transitions = self.weak_transitions(Task::Guess, letters)?;
        Ok(Draft::three_colours(vec![INITIAL.to_u32()], transitions).finish(atoms, letters))
    }

    /// Lemma 4: a universal weak co-Büchi automaton. The language must be a recurrence, and the
    /// priorities the lowest possible.
    pub fn to_universal_weak(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let mut buchi = self.clone();
        buchi.table.map_colours(|priority| if priority.is_multiple_of(2) { 2 } else { 1 });
        let transitions = buchi.weak_transitions(Task::Verify(2), letters)?;
        Ok(Draft::weak_parity(vec![INITIAL.to_u32()], transitions).finish(atoms, letters))
    }

    /// The transitions of the copies that `first` leads to, each marked with the colour of its task.
    fn weak_transitions(&self, first: Task, letters: &mut Letters) -> Result<Transitions, Error> {
        letters.begin("making the automaton weak");
        let cycles = Cycles::new(&self.table, &mut letters.meter)?;
        let reachable = self.reachable_verdicts(&cycles, &mut letters.meter)?;
        explore((INITIAL, first), letters, |(state, task), reached, _| {
            let mut row = Vec::new();
            for edge in &self.table[state] {
                let verdicts = reachable[edge.target];
                let alternatives = if !verdicts.can_accept {
                    Vec::new()
                } else if !verdicts.can_reject {
                    // Every word is accepted from there, so nothing is left to show.
                    vec![Vec::new()]
                } else {
                    task.after(edge.colour)
                };
                for tasks in alternatives {
                    let targets = tasks.iter().map(|&next| reached.number((edge.target, next)));
                    let marks = vec![task.colour()];
                    row.push(Transition { guard: edge.guard, targets: targets.collect(), marks });
                }
            }
            Ok(row)
        })
    }
}
