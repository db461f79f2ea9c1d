//! Deterministic parity automata: their lowest priorities, and the class of their language.
//!
//! How accepting and rejecting cycles lie within and behind each other depends on the language alone.
//! Sources: Landweber, "Decision problems for ω-automata", 1969; Löding, "Efficient minimization of
//! deterministic weak ω-automata", 2001.

pub(crate) mod determinise;
pub(crate) mod merging;

use crate::base::text::Error;
use crate::logic::omega::alphabet::letters::{Letters, NONE};
use crate::logic::omega::buchi::Buchi;
use crate::logic::omega::buchi::subsets::Nondeterministic;
use crate::logic::omega::table::cycles::Cycles;
use crate::logic::omega::table::{Edge, Table, components, quotient, recolour};

/// Where a language stands in the hierarchy of Landweber, or of Manna and Pnueli.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordClasses {
    /// Every violation shows in a finite prefix.
    pub safety: bool,
    /// Every success shows in a finite prefix.
    pub guarantee: bool,
    /// A Boolean combination of those two. It is both of the next two.
    pub obligation: bool,
    /// A deterministic Büchi automaton exists.
    pub recurrence: bool,
    /// A deterministic co-Büchi automaton exists.
    pub persistence: bool,
}

/// Complete and deterministic. A colour is a priority, and the highest that recurs must be even.
#[derive(Clone)]
pub(crate) struct Parity(pub(crate) Table);

impl Parity {
    /// Adds a rejecting sink to a deterministic table, if it needs one.
    pub(crate) fn completed(table: &Table, letters: &mut Letters) -> Result<Parity, Error> {
        let (mut whole, sink) = (Table::default(), table.row_count() as u32);
        for row in table.rows() {
            let guard = letters.gaps(row.iter().map(|edge| edge.guard))?.0;
            whole.push_row(row.iter().copied().chain((guard != NONE).then_some(Edge {
                guard,
                target: sink,
                colour: 1,
            })));
        }
        if whole.items().len() > table.items().len() {
            whole.push_row([Edge { guard: letters.all, target: sink, colour: 1 }]);
        }
        Ok(Parity(whole))
    }

    pub fn state_count(&self) -> usize {
        self.0.row_count()
    }

    #[must_use]
    pub fn complement(mut self) -> Parity {
        self.0.items_mut().iter_mut().for_each(|edge| edge.colour += 1);
        self
    }

    /// With the lowest priorities, and 0 on the edges of no cycle.
    pub(crate) fn lowered(mut self, letters: &mut Letters) -> Result<Parity, Error> {
        let cycles = Cycles::of(&self.0, letters)?;
        recolour(&mut self.0, |_, index, _| cycles.level(index).unwrap_or(0));
        Ok(self)
    }

    /// For each state: whether it reaches an accepting cycle, and a rejecting one.
    pub(crate) fn prospects(
        &self,
        cycles: &Cycles,
        letters: &mut Letters,
    ) -> Result<Vec<[bool; 2]>, Error> {
        let (rows, component) = components(&self.0, letters)?;
        let mut prospects = vec![[false; 2]; rows.row_count()];
        for (number, &state) in rows.entries() {
            for (edge, index) in self.0[state].iter().zip(self.0.start(state) as usize..) {
                let (here, beyond) =
                    (cycles.verdicts(index), prospects[component[edge.target as usize] as usize]);
                (0..2).for_each(|verdict| {
                    prospects[number as usize][verdict] |= here[verdict] || beyond[verdict]
                });
            }
        }
        Ok(component.iter().map(|&number| prospects[number as usize]).collect())
    }

    pub fn classes(&self, letters: &mut Letters) -> Result<WordClasses, Error> {
        let cycles = Cycles::of(&self.0, letters)?;
        let (nests, prospects) = (&cycles.nesting.nests, self.prospects(&cycles, letters)?);
        let none_inside = |parity| {
            nests.items().iter().all(|nest| nest.outer.is_none() || nest.level % 2 != parity)
        };
        let never_leads = |from: usize| {
            let mut edges = self.0.items().iter().enumerate();
            edges.all(|(index, edge)| {
                !cycles.verdicts(index)[from] || !prospects[edge.target as usize][1 - from]
            })
        };
        let (recurrence, persistence) = (none_inside(0), none_inside(1));
        Ok(WordClasses {
            safety: never_leads(1),
            guarantee: never_leads(0),
            obligation: recurrence && persistence,
            recurrence,
            persistence,
        })
    }

    /// Merges bisimilar states. An automaton for an obligation becomes the smallest there is.
    pub fn merged(mut self, letters: &mut Letters) -> Result<Parity, Error> {
        letters.begin("reducing");
        loop {
            let (before, cycles) = (self.state_count(), Cycles::of(&self.0, letters)?);
            // Each component gets the least priorities that are no lower than those behind it.
            let (rows, component) = components(&self.0, letters)?;
            let (mut floors, is_weak) = (vec![0; rows.row_count()], !cycles.nesting.alternates());
            for (members, number) in rows.rows().zip(0..).filter(|_| is_weak) {
                let edges = members
                    .iter()
                    .flat_map(|&state| self.0[state].iter().zip(self.0.start(state) as usize..));
                let behind = edges
                    .clone()
                    .map(|(edge, _)| floors[component[edge.target as usize] as usize])
                    .max()
                    .unwrap_or(0);
                let own = edges.clone().find_map(|(_, index)| cycles.level(index));
                floors[number] = behind + own.map_or(0, |level| (level + behind) % 2);
            }
            recolour(&mut self.0, |source, index, _| {
                if is_weak {
                    floors[component[source as usize] as usize]
                } else {
                    cycles.level(index).unwrap_or(0)
                }
            });
            self.0 = quotient(&self.0, letters)?;
            if is_weak || self.state_count() + before / 16 >= before {
                return self.lowered(letters);
            }
        }
    }

    pub fn to_buchi(&self, letters: &mut Letters) -> Result<Buchi, Error> {
        let (mut table, priorities) =
            (self.0.clone(), self.0.items().iter().map(|edge| edge.colour).collect());
        recolour(&mut table, |_, _, _| 1);
        Nondeterministic { marked: Buchi { table, marks: 1 }, priorities: Some(priorities) }
            .into_buchi(letters)
    }
}
