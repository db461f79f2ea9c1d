//! Reduces a Büchi automaton by direct simulation: states that simulate each other merge, and an edge
//! gives way to one with more marks and a better target.
//!
//! The relation takes time quadratic in the edges, so a large automaton only has bisimilar states merged.

use crate::base::text::Error;
use crate::logic::omega::alphabet::letters::Letters;
use crate::logic::omega::buchi::Buchi;
use crate::logic::omega::table::{Edge, Kinds, explore, quotient, recolour, redirected, tidy};

const MAX_EDGES: usize = 3000;

pub(crate) struct Simulation {
    states: usize,
    is_below: Vec<bool>,
}

impl Simulation {
    pub fn new(buchi: &Buchi, letters: &mut Letters) -> Result<Option<Simulation>, Error> {
        let (table, states) = (&buchi.table, buchi.state_count());
        let kinds =
            if table.items().len() <= MAX_EDGES { Kinds::of(table, letters)? } else { None };
        let Some(kinds) = kinds else { return Ok(None) };
        let masks = Vec::from_iter(table.items().iter().map(|edge| kinds.mask(edge.guard)));
        let edges = |state: usize| {
            table[state as u32].iter().zip(&masks[table.start(state as u32) as usize..])
        };
        let (mut this, mut has_changed) =
            (Simulation { states, is_below: vec![true; states * states] }, true);
        while std::mem::take(&mut has_changed) {
            for pair in (0..states * states).rev() {
                let (lower, upper) = (pair / states, pair % states);
                if lower == upper || !this.is_below[pair] {
                    continue;
                }
                letters
                    .meter
                    .spend(1 + table[lower as u32].len() * table[upper as u32].len() / 4)?;
                this.is_below[pair] = edges(lower).all(|(edge, mask)| {
                    mask.iter().enumerate().all(|(word, &wanted)| {
                        let answers = edges(upper).filter(|(answer, own)| {
                            own[word] & wanted != 0 && this.answers(edge, answer)
                        });
                        wanted & !answers.fold(0, |all, (_, own)| all | own[word]) == 0
                    })
                });
                has_changed |= !this.is_below[pair];
            }
        }
        Ok(Some(this))
    }

    pub fn is_below(&self, lower: u32, upper: u32) -> bool {
        self.is_below[lower as usize * self.states + upper as usize]
    }

    fn answers(&self, edge: &Edge, answer: &Edge) -> bool {
        edge.colour & !answer.colour == 0 && self.is_below(edge.target, answer.target)
    }
}

impl Buchi {
    /// It is trimmed, and so is the result.
    pub fn reduced(mut self, letters: &mut Letters) -> Result<Buchi, Error> {
        letters.begin("reducing");
        if self.table.items().len() > MAX_EDGES / 8 {
            self.table = quotient(&self.table, letters)?;
        }
        // An edge on no cycle may have any marks, and either extreme can let more states merge.
        let size = |buchi: &Buchi| (buchi.state_count(), buchi.table.items().len());
        loop {
            let before = size(&self);
            for is_generous in [false, true] {
                if self.state_count() > 1 || !is_generous {
                    self = self.simulated(is_generous, letters)?;
                }
            }
            if size(&self) >= before {
                return Ok(self);
            }
        }
    }

    fn simulated(mut self, is_generous: bool, letters: &mut Letters) -> Result<Buchi, Error> {
        if is_generous {
            let ((_, component, _), all) = (self.components(letters)?, self.all());
            recolour(&mut self.table, |source, _, edge| {
                if component[source as usize] == component[edge.target as usize] {
                    edge.colour
                } else {
                    all
                }
            });
        }
        let Some(simulation) = Simulation::new(&self, letters)? else {
            return self.trimmed(letters);
        };
        let speaker = |state: u32| {
            (0..state)
                .find(|&other| {
                    simulation.is_below(state, other) && simulation.is_below(other, state)
                })
                .unwrap_or(state)
        };
        let speakers = Vec::from_iter((0..self.state_count() as u32).map(speaker));
        let table = explore(0, letters, |state: u32, keys, letters| {
            let edges = tidy(
                self.table[state]
                    .iter()
                    .map(|&edge| Edge { target: speakers[edge.target as usize], ..edge }),
                letters,
            )?;
            let mut kept = Vec::new();
            for edge in &edges {
                let mut better =
                    edges.iter().filter(|&other| other != edge && simulation.answers(edge, other));
                let guard = better
                    .try_fold(edge.guard, |guard, other| letters.minus(guard, other.guard))?;
                kept.push(Edge { guard, ..*edge });
            }
            let kept = tidy(kept, letters)?.into_iter();
            Ok(kept.map(|edge| Edge { target: keys.number(edge.target), ..edge }).collect())
        })?;
        Buchi { table: redirected(&table, Some, letters)?, ..self }.trimmed(letters)
    }
}
