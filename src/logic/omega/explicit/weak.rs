//! Weak automata in the sense of Löding and Thomas, "Alternating automata and logics over infinite
//! words", 2000: the least colour that occurs on a path decides, and must be even.
//!
//! The colours here never rise along a path, so the least that recurs is the same, and any tool for
//! parity automata can read them. The sink that stands for `true` has colour 0.

use crate::base::collections::Adjacency;
use crate::base::text::{Diagnostic, Error};
use crate::logic::omega::alphabet::atoms::Atoms;
use crate::logic::omega::alphabet::letters::Letters;
use crate::logic::omega::alternating::Alternating;
use crate::logic::omega::explicit::acceptance::Acceptance;
use crate::logic::omega::explicit::export::Draft;
use crate::logic::omega::explicit::{Transition, WordAutomaton};
use crate::logic::omega::parity::Parity;
use crate::logic::omega::table::{components, explore};

fn weak_parity(
    start: Vec<u32>,
    transitions: Adjacency<u32, Transition>,
    atoms: &Atoms,
    letters: &mut Letters,
) -> Result<WordAutomaton, Error> {
    let colours = transitions.items().iter().map(|edge| edge.marks[0] + 1).max().unwrap_or(1);
    Draft {
        start,
        transitions,
        acceptance: Acceptance::parity(colours, false, true),
        accepting: vec![0],
    }
    .finish(atoms, letters)
}

impl Alternating {
    /// The least colours that never rise, if each component accepts or rejects as a whole.
    pub fn colours(&self, letters: &mut Letters) -> Result<Option<Vec<u32>>, Error> {
        let graph = self.successors();
        let (rows, component) = components(&graph, letters)?;
        let mut parities = vec![None; rows.row_count()];
        for (source, _, priority) in self
            .inner_steps()
            .filter(|&(source, target, _)| component[source as usize] == component[target as usize])
        {
            if *parities[component[source as usize] as usize].get_or_insert(priority % 2)
                != priority % 2
            {
                return Ok(None);
            }
        }
        let mut colours = vec![0; self.state_count()];
        for (members, parity) in rows.rows().zip(parities) {
            let behind = members
                .iter()
                .flat_map(|&state| &graph[state])
                .map(|&target| colours[target as usize])
                .max()
                .unwrap_or(0);
            members.iter().for_each(|&state| {
                colours[state as usize] = behind + parity.map_or(0, |parity| (parity + behind) % 2)
            });
        }
        Ok(Some(colours))
    }

    /// Whether it is weak, and no accepting cycle lies behind a rejecting one or, for the dual, the reverse.
    /// Those are the weak co-Büchi and the weak Büchi automata.
    pub fn has_two_layers(&self, is_dual: bool, letters: &mut Letters) -> Result<bool, Error> {
        let graph = self.successors();
        let (rows, component) = components(&graph, letters)?;
        let mut verdicts = vec![[false; 2]; rows.row_count()];
        for (source, _, priority) in self
            .inner_steps()
            .filter(|&(source, target, _)| component[source as usize] == component[target as usize])
        {
            verdicts[component[source as usize] as usize][priority as usize % 2] = true;
        }
        let (upper, mut reaches_upper) = (usize::from(is_dual), vec![false; rows.row_count()]);
        Ok(rows.rows().zip(verdicts).enumerate().all(|(number, (members, own))| {
            let mut behind = members.iter().flat_map(|&state| &graph[state]);
            reaches_upper[number] = own[upper]
                || behind.any(|&target| reaches_upper[component[target as usize] as usize]);
            !(own[1 - upper] && reaches_upper[number])
        }))
    }

    /// The [`Self::colours`] of an automaton that has to be weak.
    pub(crate) fn weak_colours(&self, letters: &mut Letters) -> Result<Vec<u32>, Error> {
        let not_weak = || {
            Error::input(
                Diagnostic::new("this needs a weak automaton")
                    .with_help("collapse the property on words first"),
            )
        };
        self.colours(letters)?.ok_or_else(not_weak)
    }

    /// Section 2: from the weak automata of Muller, Saoudi and Schupp.
    pub fn to_weak_parity(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let colours = &self.weak_colours(letters)?;
        let mut transitions = Adjacency::default();
        for (row, &colour) in self.choices.rows().zip(colours) {
            transitions.push_row(row.iter().map(|choice| Transition {
                guard: choice.guard,
                targets: choice.demands.iter().map(|&(target, _)| target).collect(),
                marks: vec![colour],
            }));
        }
        weak_parity(self.start.clone(), transitions, atoms, letters)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    /// To guess the highest priority that recurs.
    Guess,
    /// To see no higher one, and this one again and again.
    Keep(u32),
    /// To see it once more.
    Await(u32),
}

impl Parity {
    /// Theorem 2: three colours, and a copy of the states for each priority, and one more.
    pub fn to_three_colours(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        self.to_weak(Task::Guess, atoms, letters)
    }

    /// Lemma 4: a universal weak co-Büchi automaton. The language is a recurrence, and priorities are lowest.
    pub fn to_universal_weak(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let mut buchi = self.clone();
        buchi.0.items_mut().iter_mut().for_each(|edge| edge.colour = 2 - edge.colour % 2);
        buchi.to_weak(Task::Keep(2), atoms, letters)
    }

    fn to_weak(
        &self,
        first: Task,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        letters.begin("making the automaton weak");
        let prospects = self.prospects(
            &crate::logic::omega::table::cycles::Cycles::of(&self.0, letters)?,
            letters,
        )?;
        let transitions = explore((0, first), letters, |(state, task): (u32, Task), keys, _| {
            let mut row = Vec::new();
            for edge in self.0[state].iter().filter(|edge| prospects[edge.target as usize][0]) {
                let mut add = |tasks: &[Task], colour| {
                    let targets = tasks
                        .iter()
                        .filter(|_| prospects[edge.target as usize][1])
                        .map(|&task| keys.number((edge.target, task)));
                    row.push(Transition {
                        guard: edge.guard,
                        targets: targets.collect(),
                        marks: vec![colour],
                    });
                };
                match task {
                    // The guess may as well wait for an edge of that priority.
                    Task::Guess if edge.colour % 2 == 0 && prospects[edge.target as usize][1] => {
                        [Task::Guess, Task::Keep(edge.colour)]
                            .into_iter()
                            .for_each(|task| add(&[task], 3))
                    }
                    Task::Guess => add(&[task], 3),
                    Task::Keep(highest)
                        if edge.colour > highest && prospects[edge.target as usize][1] => {}
                    Task::Keep(highest) if edge.colour == highest => add(&[task], 2),
                    Task::Keep(highest) => add(&[task, Task::Await(highest)], 2),
                    Task::Await(highest) if edge.colour == highest => add(&[], 1),
                    Task::Await(_) => add(&[task], 1),
                }
            }
            Ok(row)
        })?;
        weak_parity(vec![0], transitions, atoms, letters)
    }
}
