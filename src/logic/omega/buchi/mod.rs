//! Nondeterministic automata with several sets of accepting edges: trimming, one set for all, and a word.
//!
//! Each step is linear in its result.

pub(crate) mod simulation;
pub(crate) mod subsets;

use crate::base::collections::Adjacency;
use crate::base::text::Error;
use crate::game::{Game, Player, VertexId};
use crate::logic::omega::alphabet::letters::{Guard, Letters, NONE};
use crate::logic::omega::alternating::Alternating;
use crate::logic::omega::alternating::choices::{Burden, Choice, minimal};
use crate::logic::omega::table::{Edge, Table, components, explore, recolour, redirected, tidy};

/// A colour has a bit for each mark, and a run accepts if it has each mark infinitely often.
#[derive(Clone)]
pub(crate) struct Buchi {
    pub(crate) table: Table,
    pub(crate) marks: u32,
}

/// The letters of a word, and the place from which they repeat.
pub(crate) type Lasso = (Vec<Guard>, usize);

/// The marks on the edges inside a component: those that some have, and those that all have.
#[derive(Clone, Copy)]
pub(crate) struct Marks {
    pub some: u32,
    pub all: u32,
}

impl Buchi {
    pub(crate) fn all(&self) -> u32 {
        (1 << self.marks) - 1
    }

    pub fn state_count(&self) -> usize {
        self.table.row_count()
    }

    /// The components, the number of each state's, and the marks of each.
    pub(crate) fn components(
        &self,
        letters: &mut Letters,
    ) -> Result<(Adjacency, Vec<u32>, Vec<Marks>), Error> {
        let (rows, component) = components(&self.table, letters)?;
        let mut marks = vec![Marks { some: 0, all: self.all() }; rows.row_count()];
        for (source, edge) in self
            .table
            .entries()
            .filter(|(source, edge)| component[*source as usize] == component[edge.target as usize])
        {
            let own = &mut marks[component[source as usize] as usize];
            *own = Marks { some: own.some | edge.colour, all: own.all & edge.colour };
        }
        Ok((rows, component, marks))
    }

    /// Without the states that accept nothing, marks outside accepting components, and marks that others imply.
    pub(crate) fn trimmed(mut self, letters: &mut Letters) -> Result<Buchi, Error> {
        let ((rows, component, marks), all) = (self.components(letters)?, self.all());
        let mut is_useful = vec![false; rows.row_count()];
        for (index, members) in rows.rows().enumerate() {
            let mut edges = members.iter().flat_map(|&state| &self.table[state]);
            is_useful[index] = marks[index].some == all
                || edges.any(|edge| is_useful[component[edge.target as usize] as usize]);
        }
        let accepts = |source: u32, edge: &Edge| {
            let own = component[source as usize];
            own == component[edge.target as usize] && marks[own as usize].some == all
        };
        // For each mark, those that always come with it.
        let mut companions = vec![all; self.marks as usize];
        for (_, edge) in self.table.entries().filter(|&(source, edge)| accepts(source, edge)) {
            (0..self.marks)
                .filter(|mark| edge.colour >> mark & 1 == 1)
                .for_each(|mark| companions[mark as usize] &= edge.colour);
        }
        let mut kept = Vec::from_iter(0..self.marks);
        for mark in 0..self.marks {
            if kept
                .iter()
                .any(|&other| other != mark && companions[other as usize] >> mark & 1 == 1)
            {
                kept.retain(|&other| other != mark);
            }
        }
        recolour(&mut self.table, |source, _, edge| {
            kept.iter().rev().fold(0, |colour, mark| {
                colour << 1 | edge.colour >> mark & u32::from(accepts(source, &edge))
            })
        });
        let table = redirected(
            &self.table,
            |state| is_useful[component[state as usize] as usize].then_some(state),
            letters,
        )?;
        Ok(Buchi { table, marks: kept.len() as u32 })
    }

    /// Whether every cycle of a component accepts if one does. It is trimmed.
    pub fn is_weak(&self, letters: &mut Letters) -> Result<bool, Error> {
        Ok(self
            .components(letters)?
            .2
            .iter()
            .all(|marks| marks.some == 0 || marks.all == self.all()))
    }

    /// Accepts every word with an endless run. It is trimmed, so that is the least safety language around its own.
    pub fn closure(mut self, letters: &mut Letters) -> Result<Buchi, Error> {
        recolour(&mut self.table, |_, _, _| 1);
        Buchi { marks: 1, ..self }.trimmed(letters)
    }

    /// The universal co-Büchi automaton for the other words. It is trimmed.
    pub fn dual(&self, letters: &mut Letters) -> Result<Alternating, Error> {
        let Buchi { table, .. } = if self.marks == 1 {
            self.clone()
        } else {
            self.with_one_mark(letters)?.reduced(letters)?
        };
        let accepts_all =
            |state: u32, all| table[state].contains(&Edge { guard: all, target: state, colour: 1 });
        let (mut choices, mut includes) = (Adjacency::default(), Adjacency::default());
        for row in table.rows() {
            let mut own = Vec::new();
            for guard in
                letters.regions(row.iter().map(|edge| edge.guard), usize::MAX)?.unwrap_or_default()
            {
                let mut demands = Vec::new();
                for edge in row {
                    demands.extend(
                        (letters.and(guard, edge.guard)? != NONE)
                            .then_some((edge.target, edge.colour as Burden)),
                    );
                }
                own.extend(
                    demands
                        .iter()
                        .all(|&(target, _)| !accepts_all(target, letters.all))
                        .then(|| Choice::new(guard, demands)),
                );
            }
            choices.push_row(minimal(own, letters)?);
            includes.push_row([]);
            letters.check_size(0, choices.items().len())?;
        }
        let (component, only_waits) =
            (components(&table, letters)?.1, vec![false; table.row_count()]);
        Ok(Alternating { start: vec![0], choices, component, only_waits, includes })
    }

    /// The same with one mark, which a run gets whenever it has met them all in turn. It is trimmed.
    pub fn with_one_mark(&self, letters: &mut Letters) -> Result<Buchi, Error> {
        if self.marks == 1 {
            return Ok(self.clone());
        }
        let table = explore((0, 0), letters, |(state, awaited): (u32, u32), keys, letters| {
            let edges = self.table[state].iter().map(|&edge| {
                let next = awaited + (edge.colour >> awaited).trailing_ones();
                let is_round = next == self.marks;
                let next = if is_round { edge.colour.trailing_ones() % self.marks } else { next };
                (edge, next, is_round)
            });
            let edges = edges.map(|(edge, next, is_round)| {
                let next =
                    if edge.colour == 0 && edge.target != state && awaited == 0 { 0 } else { next };
                Edge { target: keys.number((edge.target, next)), colour: is_round.into(), ..edge }
            });
            tidy(Vec::from_iter(edges), letters)
        })?;
        Buchi { table, marks: 1 }.trimmed(letters)
    }

    /// A short word that is accepted. It is trimmed.
    pub(crate) fn word(&self, letters: &mut Letters) -> Result<Option<Lasso>, Error> {
        if self.table[0].is_empty() {
            return Ok(None);
        }
        // The edges become vertices, after the states.
        let (table, mut game) = (self.with_one_mark(letters)?.table, Game::empty());
        let states = table.row_count() as u32;
        (0..states).for_each(|state| {
            game.push(
                1,
                Player::Even,
                (states + table.start(state)..states + table.start(state + 1))
                    .map(VertexId::from_u32),
            )
        });
        table.items().iter().for_each(|edge| {
            game.push((1 + edge.colour).into(), Player::Even, [VertexId::from_u32(edge.target)])
        });
        let Some(next) = game.short_lasso(Player::Even, |_| true, &mut letters.meter)? else {
            return Ok(None);
        };
        let (mut guards, mut places, mut state) = (Vec::new(), vec![None; states as usize], 0);
        while places[state as usize].is_none() {
            places[state as usize] = Some(guards.len());
            let edge = table.items()[(next[&VertexId::from_u32(state)].to_u32() - states) as usize];
            debug_assert!(edge.guard != NONE);
            guards.push(edge.guard);
            state = edge.target;
        }
        Ok(places[state as usize].map(|place| (guards, place)))
    }
}
