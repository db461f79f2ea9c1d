//! Short lassos on which a guessed formula is compared with an automaton, at every position at once.
//!
//! The positions of a lasso are the bits of a machine word, with later positions in lower bits. So
//! `U` is the carry of an addition, and each operator takes constant time on each lasso.

use oorandom::Rand32;
use rustc_hash::FxHashMap;

use crate::base::text::{Diagnostic, Error};
use crate::logic::omega::alphabet::{Guard, Letters, NO_LETTER, Term, TermId, diagram};
use crate::logic::omega::buchi::Lasso;
use crate::logic::omega::parity::Parity;
use crate::logic::omega::table::{INITIAL, TableStateId};
use crate::logic::omega::verdict::Verdict;

/// A set of positions of one lasso.
pub(super) type Positions = u64;

/// A random letter takes time quadratic in the atoms.
const MAX_ATOMS: usize = 100;
const MAX_RANDOM_STEM: u32 = 12;
const MAX_RANDOM_CYCLE: u32 = 4;

pub(super) struct Sample {
    all: Positions,
    /// The bit of the position that follows the last one.
    cycle_start: u32,
    /// Where each atom holds, if it does anywhere.
    atoms: FxHashMap<u32, Positions>,
    /// The positions from which the automaton accepts.
    pub accepted: Positions,
}

impl Sample {
    /// Where a term holds, given where its operands do.
    #[inline]
    pub fn evaluate(&self, term: Term, value_of: impl Fn(TermId) -> Positions) -> Positions {
        let not = |positions: Positions| self.not(positions);
        match term {
            Term::Constant(true) => self.all,
            Term::Constant(false) => 0,
            Term::Variable(atom, holds) => {
                let positions = self.atoms.get(&atom).copied().unwrap_or(0);
                if holds { positions } else { not(positions) }
            }
            Term::Prefix('X', operand) => self.next(value_of(operand)),
            Term::Prefix('F', operand) => self.until(self.all, value_of(operand)),
            Term::Prefix(_, operand) => not(self.until(self.all, not(value_of(operand)))),
            Term::Infix(sign, left, right) => {
                let left = value_of(left);
                let right = value_of(right);
                match sign {
                    '&' => left & right,
                    '|' => left | right,
                    'U' => self.until(left, right),
                    'M' => self.until(right, left & right),
                    'R' => not(self.until(not(left), not(right))),
                    _ => not(self.until(not(right), not(left | right))),
                }
            }
        }
    }

    pub fn not(&self, positions: Positions) -> Positions {
        self.all & !positions
    }

    fn next(&self, positions: Positions) -> Positions {
        self.all & ((positions << 1) | ((positions >> self.cycle_start) & 1))
    }

    fn until(&self, stay: Positions, leave: Positions) -> Positions {
        let either = stay | leave;
        let pass = |holds_after_end: Positions| {
            let holds_next =
                either.wrapping_add(leave).wrapping_add(holds_after_end) ^ either ^ leave;
            leave | (stay & holds_next)
        };
        pass((pass(0) >> self.cycle_start) & 1)
    }
}

pub(super) struct Samples<'a> {
    parity: &'a Parity,
    /// The atoms that the automaton tests, rising.
    pub atoms: Vec<u32>,
    pub all: Vec<Sample>,
    random: Rand32,
}

impl<'a> Samples<'a> {
    pub fn new(parity: &'a Parity, letters: &mut Letters) -> Result<Self, Error> {
        let mut atoms = Vec::new();
        for edge in parity.table.items() {
            letters.meter.spend(letters.bdds[edge.guard].size())?;
            atoms.extend(diagram::variables(&letters.bdds[edge.guard]));
        }
        atoms.sort_unstable();
        atoms.dedup();
        if atoms.len() > MAX_ATOMS {
            return Err(Error::limit(Diagnostic::new("there are too many atoms for samples")));
        }
        Ok(Samples { parity, atoms, all: Vec::new(), random: Rand32::new(0) })
    }

    /// Adds the words of some random walks through the automaton.
    pub fn add_random(&mut self, count: usize, letters: &mut Letters) -> Result<(), Error> {
        for _ in 0..count {
            let stem_length = self.random.rand_range(0..MAX_RANDOM_STEM + 1) as usize;
            let cycle_length = self.random.rand_range(1..MAX_RANDOM_CYCLE + 1) as usize;
            let mut guards = Vec::new();
            let mut state = INITIAL;
            for _ in 0..stem_length + cycle_length {
                let edges = &self.parity.table[state];
                let edge = edges[self.random.rand_range(0..edges.len() as u32) as usize];
                guards.push(edge.guard);
                state =
                    if self.parity.table[edge.target].len() == 1 { INITIAL } else { edge.target };
            }
            if let Some(sample) = self.sample_of(&Lasso { guards, stem_length }, letters)? {
                self.all.push(sample);
            }
        }
        Ok(())
    }

    /// Puts a word of the lasso first, where it refutes a guess soonest. Says whether it was short enough.
    pub fn add(&mut self, lasso: &Lasso, letters: &mut Letters) -> Result<bool, Error> {
        let Some(sample) = self.sample_of(lasso, letters)? else { return Ok(false) };
        self.all.insert(0, sample);
        Ok(true)
    }

    fn sample_of(&mut self, lasso: &Lasso, letters: &mut Letters) -> Result<Option<Sample>, Error> {
        let length = lasso.guards.len();
        if length > Positions::BITS as usize {
            return Ok(None);
        }
        let mut sample = Sample {
            all: Positions::MAX >> (Positions::BITS as usize - length),
            cycle_start: (length - 1 - lasso.stem_length) as u32,
            atoms: FxHashMap::default(),
            accepted: 0,
        };
        let bit_of = |position: usize| 1 << (length - 1 - position);
        let mut word = Vec::new();
        for (position, &guard) in lasso.guards.iter().enumerate() {
            let letter = self.random_letter(guard, letters)?;
            for atom in letters.example(letter) {
                *sample.atoms.entry(atom).or_default() |= bit_of(position);
            }
            word.push(letter);
        }
        let mut verdicts = FxHashMap::default();
        for position in 0..length {
            let run = Run { word: &word, stem_length: lasso.stem_length, parity: self.parity };
            if run.verdict(position, &mut verdicts, letters)? == Verdict::Accept {
                sample.accepted |= bit_of(position);
            }
        }
        Ok(Some(sample))
    }

    /// A part of the guard in which each atom of the automaton has one value.
    fn random_letter(&mut self, mut guard: Guard, letters: &mut Letters) -> Result<Guard, Error> {
        for &atom in &self.atoms {
            let literal = letters.literal(atom, self.random.rand_range(0..2) == 0)?;
            let narrower = letters.and(guard, literal)?;
            if narrower != NO_LETTER {
                guard = narrower;
            }
        }
        Ok(guard)
    }
}

/// The runs of an automaton on one word.
struct Run<'a> {
    word: &'a [Guard],
    stem_length: usize,
    parity: &'a Parity,
}

impl Run<'_> {
    /// The verdict on the word from a position on. `known` has that of some states at some positions.
    fn verdict(
        &self,
        position: usize,
        known: &mut FxHashMap<(TableStateId, usize), Verdict>,
        letters: &mut Letters,
    ) -> Result<Verdict, Error> {
        let mut step_at = FxHashMap::default();
        let mut priorities = Vec::new();
        let mut place = (INITIAL, position);
        let verdict = loop {
            if let Some(&verdict) = known.get(&place) {
                break verdict;
            }
            if let Some(&first) = step_at.get(&place) {
                break Verdict::of(priorities[first..].iter().copied().max().unwrap_or(0));
            }
            step_at.insert(place, priorities.len());
            let (state, position) = place;
            letters.meter.spend(1)?;
            let edge = self.parity.edge_on(state, self.word[position], letters)?;
            priorities.push(edge.colour);
            let is_last = position + 1 == self.word.len();
            place = (edge.target, if is_last { self.stem_length } else { position + 1 });
        };
        known.extend(step_at.into_keys().map(|place| (place, verdict)));
        Ok(verdict)
    }
}
