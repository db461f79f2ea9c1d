//! Shrinks a deterministic automaton by trial: one state gives way to another with the same language,
//! and the edges are coloured anew, if some colouring keeps the language.
//!
//! Finding the smallest automaton is NP-hard, so this is greedy, and ends after a fixed amount of work.

use oorandom::Rand32;

use crate::base::budget::Metered;
use crate::base::collections::Reachable;
use crate::base::text::Error;
use crate::logic::omega::alphabet::letters::{Letters, NONE};
use crate::logic::omega::parity::Parity;
use crate::logic::omega::table::cycles::Cycles;
use crate::logic::omega::table::{Edge, Kinds, Table, components, explore, recolour};

const MAX_STEPS: u64 = 30_000_000;
const SAMPLE_WORDS: u32 = 48;

impl Parity {
    pub(crate) fn shrunk(mut self, letters: &mut Letters) -> Result<Parity, Error> {
        if self.classes(letters)?.obligation {
            return Ok(self);
        }
        // Running out of steps only ends the search.
        letters.within(MAX_STEPS, |letters| {
            while let Some(smaller) = self.smaller(letters)? {
                self = smaller.merged(letters)?;
            }
            Ok(())
        })?;
        Ok(self)
    }

    fn smaller(&self, letters: &mut Letters) -> Result<Option<Parity>, Error> {
        let Some(kinds) = Kinds::of(&self.0, letters)? else { return Ok(None) };
        let (prints, (_, component)) =
            (self.fingerprints(&kinds, letters)?, components(&self.0, letters)?);
        // A state is best replaced by one that lies deeper.
        let mut states = Vec::from_iter(0..self.state_count() as u32);
        states.sort_by_key(|&state| (prints[state as usize], component[state as usize], state));
        let mut speakers = Vec::from_iter(0..self.state_count() as u32);
        let mut best = None;
        for alike in states.chunk_by(|&one, &other| prints[one as usize] == prints[other as usize])
        {
            let mut trials = vec![(&alike[1..], alike[0])];
            trials.extend(
                (1..alike.len())
                    .rev()
                    .flat_map(|place| alike.iter().map(move |&kept| (&alike[place..=place], kept))),
            );
            for (dropped, kept) in trials {
                if dropped.is_empty()
                    || dropped.contains(&kept)
                    || speakers[kept as usize] != kept
                    || speakers[dropped[0] as usize] != dropped[0]
                {
                    continue;
                }
                let trial = Vec::from_iter(
                    speakers
                        .iter()
                        .map(|speaker| if dropped.contains(speaker) { kept } else { *speaker }),
                );
                if let Some(found) = self.coloured_like(&trial, letters)? {
                    (speakers, best) = (trial, Some(found));
                }
            }
            if best.is_some() {
                break;
            }
        }
        Ok(best)
    }

    /// For each state, its verdicts on some words. States with one language have the same.
    fn fingerprints(&self, kinds: &Kinds, letters: &mut Letters) -> Result<Vec<u64>, Error> {
        let states = self.state_count();
        letters.meter.spend(states * kinds.count)?;
        let (mut next, mut prints, mut random) =
            (vec![Edge::default(); states * kinds.count], vec![0; states], Rand32::new(0));
        for (state, &edge) in self.0.entries() {
            kinds
                .within(edge.guard)
                .for_each(|kind| next[state as usize * kinds.count + kind] = edge);
        }
        for sample in 0..SAMPLE_WORDS {
            let [stem, cycle] = [sample % 4, 1 + sample % 3].map(|length| {
                Vec::from_iter(
                    (0..length).map(|_| random.rand_range(0..kinds.count as u32) as usize),
                )
            });
            let read = |state: u32, word: &[usize]| {
                word.iter().fold((state, 0), |(state, highest), kind| {
                    let edge = next[state as usize * kinds.count + kind];
                    (edge.target, highest.max(edge.colour))
                })
            };
            // By doubling: where enough rounds lead, and the highest priority on the way.
            let mut rounds = Vec::from_iter((0..states as u32).map(|state| read(state, &cycle)));
            for _ in 0..=states.ilog2() {
                rounds = rounds
                    .iter()
                    .map(|&(state, highest)| {
                        (rounds[state as usize].0, highest.max(rounds[state as usize].1))
                    })
                    .collect();
            }
            for (print, state) in prints.iter_mut().zip(0..) {
                *print = *print << 1
                    | u64::from(rounds[rounds[read(state, &stem).0 as usize].0 as usize].1 % 2);
            }
            letters.meter.spend(states * 4)?;
        }
        Ok(prints)
    }

    /// The automaton in which states have given way to their speakers, with the same language.
    ///
    /// An edge can take the highest priority if all cycles through it agree on their verdict, which
    /// the product with this automaton tells. The rest is coloured in the same way without those edges.
    fn coloured_like(
        &self,
        speakers: &[u32],
        letters: &mut Letters,
    ) -> Result<Option<Parity>, Error> {
        let mut table =
            explore(speakers[0], letters, |state, keys, _| {
                Ok(Vec::from_iter(self.0[state].iter().map(|&edge| Edge {
                    target: keys.number(speakers[edge.target as usize]),
                    ..edge
                })))
            })?;
        let mut shadows = Vec::new();
        let product = explore(
            (0, 0),
            letters,
            |(old, new): (u32, u32), keys: &mut Reachable<_, _>, letters| {
                let mut edges = Vec::new();
                for edge in &self.0[old] {
                    for (shadow, index) in table[new].iter().zip(table.start(new) as usize..) {
                        if letters.and(edge.guard, shadow.guard)? != NONE {
                            edges.push(Edge {
                                target: keys.number((edge.target, shadow.target)),
                                ..*edge
                            });
                            shadows.push(index);
                        }
                    }
                }
                Ok(edges)
            },
        )?;
        let (mut colours, mut ceiling) =
            (vec![None; table.items().len()], 2 * table.items().len() as u32 + 2);
        while colours.contains(&None) {
            let (mut rest, mut kept) = (Table::default(), Vec::new());
            for state in 0..product.row_count() as u32 {
                let edges = product[state].iter().zip(&shadows[product.start(state) as usize..]);
                rest.push_row(
                    edges
                        .filter(|&(_, &shadow)| colours[shadow].is_none())
                        .inspect(|&(_, &shadow)| kept.push(shadow))
                        .map(|(&edge, _)| edge),
                );
            }
            let (cycles, mut verdicts) =
                (Cycles::of(&rest, letters)?, vec![[false; 2]; colours.len()]);
            for (index, &shadow) in kept.iter().enumerate() {
                (0..2).for_each(|verdict| {
                    verdicts[shadow][verdict] |= cycles.verdicts(index)[verdict]
                });
            }
            let mut is_stuck = true;
            for (colour, [accepts, rejects]) in
                colours.iter_mut().zip(verdicts).filter(|(colour, _)| colour.is_none())
            {
                if !(accepts && rejects) {
                    (*colour, is_stuck) = (
                        Some(if accepts || rejects { ceiling + u32::from(rejects) } else { 0 }),
                        false,
                    );
                }
            }
            if is_stuck {
                return Ok(None);
            }
            ceiling -= 2;
        }
        recolour(&mut table, |_, index, _| colours[index].unwrap_or(0));
        Ok(Some(Parity(table)))
    }
}
