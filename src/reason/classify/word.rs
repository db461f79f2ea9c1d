//! Infinite words that end in a cycle.

use std::fmt;
use std::str::FromStr;

use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::{Error, Source};
use crate::logic::formula::parse_word;
use crate::logic::omega::{Atoms, Lasso, Letters, written_atom};
use crate::model::{Edge, Labels, Model, Parameter};

/// An infinite word in Spot's spelling, such as `a & !b; cycle{b; !b}`. An atom that a letter does
/// not name is false there.
#[derive(Clone, Debug)]
pub struct Word {
    atoms: Vec<String>,
    /// The atoms that are actions, rising.
    actions: Vec<u32>,
    /// For each letter, the atoms that hold, rising.
    letters: Vec<Vec<u32>>,
    /// The letters before the cycle.
    stem: usize,
}

impl Word {
    /// One of the words of a lasso.
    pub(crate) fn of_lasso((guards, stem): Lasso, atoms: &Atoms, sets: &Letters) -> Word {
        Word::new(guards.into_iter().map(|guard| sets.example(guard)).collect(), stem, atoms)
    }

    /// With its stem and its cycle made short.
    pub(crate) fn new(mut letters: Vec<Vec<u32>>, mut stem: usize, atoms: &Atoms) -> Word {
        let cycle = &letters[stem..];
        let repeats = |&period: &usize| {
            cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period]
        };
        letters.truncate(stem + (1..cycle.len()).find(repeats).unwrap_or(cycle.len()));
        while stem > 0 && letters.last() == Some(&letters[stem - 1]) {
            letters.pop();
            stem -= 1;
        }
        Word {
            atoms: atoms.names().map(str::to_owned).collect(),
            actions: atoms.actions.clone(),
            letters,
            stem,
        }
    }

    /// The atoms that hold in each letter: first those before the cycle, and then one round of it.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = Vec<&str>> {
        self.letters
            .iter()
            .map(|letter| letter.iter().map(|&atom| &*self.atoms[atom as usize]).collect())
    }

    /// The number of letters before the cycle.
    pub fn cycle_start(&self) -> usize {
        self.stem
    }

    pub(super) fn in_terms_of(&self, atoms: &Atoms) -> Word {
        let known = atoms.find_all(self.atoms.iter().map(String::as_str));
        let letters = self.letters.iter().map(|letter| {
            let mut letter = Vec::from_iter(letter.iter().filter_map(|&atom| known[atom as usize]));
            letter.sort_unstable();
            letter.dedup();
            letter
        });
        Word {
            atoms: atoms.names().map(str::to_owned).collect(),
            actions: atoms.actions.clone(),
            letters: letters.collect(),
            stem: self.stem,
        }
    }

    pub(crate) fn is_action(&self, atom: u32) -> bool {
        self.actions.binary_search(&atom).is_ok()
    }

    pub(super) fn two_actions_at_once(&self) -> Option<[&str; 2]> {
        self.letters.iter().find_map(|letter| {
            let mut actions = letter
                .iter()
                .filter(|&&atom| self.is_action(atom))
                .map(|&atom| &*self.atoms[atom as usize]);
            Some([actions.next()?, actions.next()?])
        })
    }

    /// A state for each letter. An atom that is no label is a proposition.
    pub(crate) fn to_model(&self, is_label: impl Fn(u32) -> bool) -> Model {
        let (mut outgoing, mut labels) = (Adjacency::default(), Labels::default());
        let unnamed = Labels::unlike(|label| self.atoms.iter().any(|atom| atom.contains(label)));
        for (index, letter) in self.letters.iter().enumerate() {
            let label = letter
                .iter()
                .find(|&&atom| is_label(atom))
                .map_or(&unnamed, |&atom| &self.atoms[atom as usize]);
            let next = if index + 1 == self.letters.len() { self.stem } else { index + 1 };
            outgoing.push_row([Edge { label: labels.add(label), state: Id::new(next) }]);
        }
        let propositions = self.atoms.iter().zip(0..).filter(|&(_, atom)| !is_label(atom));
        let parameters = propositions.map(|(name, atom)| {
            Parameter::boolean(
                name,
                self.letters.iter().map(|letter| letter.binary_search(&atom).is_ok()),
            )
        });
        Model::from_parts("<word>".to_owned(), outgoing, labels, parameters.collect())
    }
}

impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Word, Error> {
        let (letters, stem) = parse_word(text)
            .map_err(|fault| Source::new("<word>".to_owned(), text.to_owned()).error(fault))?;
        let mut atoms = Interner::default();
        let letters = Vec::from_iter(letters.into_iter().map(|literals| {
            let mut letter = Vec::from_iter(
                literals
                    .into_iter()
                    .filter_map(|(name, holds)| holds.then_some(atoms.add(name).to_u32())),
            );
            letter.sort_unstable();
            letter.dedup();
            letter
        }));
        Ok(Word {
            atoms: atoms.iter().map(|(_, name)| name.clone()).collect(),
            actions: Vec::new(),
            letters,
            stem,
        })
    }
}

/// Each letter names every atom, so that other tools read the same word.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(self.atoms.iter().map(|name| written_atom(name)));
        for (index, letter) in self.letters.iter().enumerate() {
            let literals = names.iter().zip(0..).map(|(name, atom)| {
                format!("{}{name}", if letter.binary_search(&atom).is_ok() { "" } else { "!" })
            });
            let text = if names.is_empty() {
                "1".to_owned()
            } else {
                Vec::from_iter(literals).join(" & ")
            };
            write!(
                f,
                "{}{}{text}",
                if index == 0 { "" } else { "; " },
                if index == self.stem { "cycle{" } else { "" }
            )?;
        }
        f.write_str("}")
    }
}
