//! From tables to automata that can be written, with the simplest acceptance that their cycles allow.

use crate::base::collections::{Adjacency, Interner};
use crate::base::text::Error;
use crate::logic::omega::alphabet::atoms::Atoms;
use crate::logic::omega::alphabet::letters::Letters;
use crate::logic::omega::alternating::{Alternating, priority};
use crate::logic::omega::buchi::Buchi;
use crate::logic::omega::explicit::acceptance::Acceptance;
use crate::logic::omega::explicit::{Transition, WordAutomaton};
use crate::logic::omega::parity::Parity;
use crate::logic::omega::table::cycles::Cycles;
use crate::logic::omega::table::{components, redirected};

/// An automaton in the making. A conjunction without states is `true`.
pub(crate) struct Draft {
    pub start: Vec<u32>,
    pub transitions: Adjacency<u32, Transition>,
    pub acceptance: Acceptance,
    /// The marks of a state that accepts everything.
    pub accepting: Vec<u32>,
}

impl Draft {
    pub fn finish(mut self, atoms: &Atoms, letters: &mut Letters) -> Result<WordAutomaton, Error> {
        // HOA has no `true`, so a sink stands for it.
        let (sink, mut guards, mut needs_sink) =
            (self.transitions.row_count() as u32, letters.constants(), false);
        let conjunctions = self
            .transitions
            .items_mut()
            .iter_mut()
            .map(|edge| &mut edge.targets)
            .chain([&mut self.start]);
        for states in conjunctions {
            states.sort_unstable();
            states.dedup();
            needs_sink |= states.is_empty();
            states.extend(states.is_empty().then_some(sink));
        }
        if needs_sink {
            self.transitions.push_row([Transition {
                guard: letters.all,
                targets: vec![sink],
                marks: self.accepting,
            }]);
        }
        self.transitions
            .items_mut()
            .iter_mut()
            .for_each(|edge| edge.guard = letters.copy(edge.guard, &mut guards));
        Ok(WordAutomaton {
            name: None,
            atoms: atoms.names().map(str::to_owned).zip(atoms.spans.iter().copied()).collect(),
            guards,
            starts: vec![self.start],
            transitions: self.transitions,
            state_names: Vec::new(),
            acceptance: self.acceptance,
            goes_by_occurrence: false,
            controllable: None,
        })
    }

    /// The one mark of each transition is a priority, which matters only on a cycle.
    fn of_priorities(
        start: Vec<u32>,
        mut transitions: Adjacency<u32, Transition>,
        letters: &mut Letters,
    ) -> Result<Draft, Error> {
        let mut graph = Adjacency::default();
        transitions
            .rows()
            .for_each(|row| graph.push_row(row.iter().flat_map(|edge| &edge.targets).copied()));
        let (rows, component) = components(&graph, letters)?;
        let numbers =
            Vec::from_iter(transitions.entries().map(|(source, _)| component[source as usize]));
        let is_inner = |edge: &Transition, number: u32| {
            edge.targets.iter().any(|&target| component[target as usize] == number)
        };
        // For each component, the lowest and the highest of its even priorities, and of its odd ones.
        let mut ranges = vec![[None::<(u32, u32)>; 2]; rows.row_count()];
        for (edge, &number) in transitions
            .items()
            .iter()
            .zip(&numbers)
            .filter(|(edge, number)| is_inner(edge, **number))
        {
            let (own, range) =
                (edge.marks[0], &mut ranges[number as usize][edge.marks[0] as usize % 2]);
            *range = Some(
                range.map_or((own, own), |(lowest, highest)| (lowest.min(own), highest.max(own))),
            );
        }
        let is_on_top = |parity: usize| {
            ranges.iter().all(|own| {
                own[parity].zip(own[1 - parity]).is_none_or(|(upper, lower)| upper.0 > lower.1)
            })
        };
        let highest = ranges.iter().flatten().flatten().map(|range| range.1).max().unwrap_or(0);
        let (acceptance, marked) = match () {
            () if ranges.iter().all(|own| own[1].is_none()) => {
                (Acceptance::buchi(0, false), Some(1))
            }
            () if is_on_top(0) => (Acceptance::buchi(1, false), Some(0)),
            () if is_on_top(1) => (Acceptance::buchi(1, true), Some(1)),
            () => (Acceptance::parity(highest + 1, true, true), None),
        };
        let sets = acceptance.sets;
        let marks =
            |priority: u32| {
                Vec::from_iter(marked.map_or(Some(priority), |parity| {
                    (priority % 2 == parity && sets > 0).then_some(0)
                }))
            };
        for (edge, &number) in transitions.items_mut().iter_mut().zip(&numbers) {
            // An edge that leaves a weak component is marked like the rest, so that the marks can stand on states.
            let usual = match ranges[number as usize] {
                [Some((even, _)), None] => even,
                _ => u32::from(marked != Some(1)),
            };
            let usual = if matches!(ranges[number as usize], [None, Some(_)]) { 1 } else { usual };
            edge.marks = marks(if is_inner(edge, number) { edge.marks[0] } else { usual });
        }
        Ok(Draft { start, transitions, acceptance, accepting: marks(0) })
    }
}

impl Parity {
    /// It is left incomplete where nothing is accepted any more.
    pub fn to_explicit(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let prospects = self.prospects(&Cycles::of(&self.0, letters)?, letters)?;
        let table =
            redirected(&self.0, |state| prospects[state as usize][0].then_some(state), letters)?;
        let mut transitions = Adjacency::default();
        for row in table.rows() {
            transitions.push_row(row.iter().map(|edge| Transition {
                guard: edge.guard,
                targets: vec![edge.target],
                marks: vec![edge.colour],
            }));
        }
        Draft::of_priorities(vec![0], transitions, letters)?.finish(atoms, letters)
    }
}

impl Buchi {
    pub fn to_explicit(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let mut transitions = Adjacency::default();
        let marks = |colour: u32| match self.marks {
            1 => vec![1 + colour],
            count => Vec::from_iter((0..count).filter(|mark| colour >> mark & 1 == 1)),
        };
        for row in self.table.rows() {
            transitions.push_row(row.iter().map(|edge| Transition {
                guard: edge.guard,
                targets: vec![edge.target],
                marks: marks(edge.colour),
            }));
        }
        let draft = match self.marks {
            1 => Draft::of_priorities(vec![0], transitions, letters)?,
            count => Draft {
                start: vec![0],
                transitions,
                acceptance: Acceptance::buchi(count, false),
                accepting: Vec::new(),
            },
        };
        draft.finish(atoms, letters)
    }
}

impl Alternating {
    /// An edge has one priority for all its targets. Where steps differ in theirs, they move on to the next state.
    pub fn to_explicit(
        &self,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let inner = |source: u32, demands: &[(u32, i32)]| {
            Vec::from_iter(
                demands
                    .iter()
                    .filter(|&&(target, _)| self.is_inner(source, target))
                    .map(|&(_, burden)| priority(burden)),
            )
        };
        let mixed = self.choices.entries().filter(|(source, choice)| {
            inner(*source, &choice.demands).windows(2).any(|pair| pair[0] != pair[1])
        });
        let mixed = rustc_hash::FxHashSet::from_iter(
            mixed.map(|(source, _)| self.component[source as usize]),
        );
        let (priorities, mut keys, mut transitions) =
            (self.priorities(), Interner::default(), Adjacency::default());
        let key = |target: u32, arrival: Option<u32>| {
            let component = self.component[target as usize];
            (
                target,
                mixed.contains(&component).then(|| arrival.unwrap_or(priorities[&component][0])),
            )
        };
        let start = self.start.iter().map(|&state| keys.add(key(state, None)).to_u32()).collect();
        while let Some(&(state, arrival)) = keys.get(transitions.row_count()) {
            transitions.push_row(self.choices[state].iter().map(|choice| {
                let targets = choice.demands.iter().map(|&(target, burden)| {
                    key(target, self.is_inner(state, target).then(|| priority(burden)))
                });
                let own = arrival.or(inner(state, &choice.demands).first().copied());
                Transition {
                    guard: choice.guard,
                    targets: targets.map(|key| keys.add(key).to_u32()).collect(),
                    marks: vec![own.unwrap_or(0)],
                }
            }));
            letters.check_size(keys.len(), transitions.items().len())?;
        }
        Draft::of_priorities(start, transitions, letters)?.finish(atoms, letters)
    }
}
