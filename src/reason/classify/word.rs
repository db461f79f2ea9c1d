//! Ultimately periodic words: a finite stem, and then a cycle that repeats for ever.

use std::fmt;
use std::str::FromStr;

use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::{Error, Source};
use crate::logic::formula::parse_word;
use crate::logic::omega::{Atoms, Lasso, Letters, written_atom};
use crate::model::{Edge, Labels, Model, Parameter};

/// What stands for a word's file in messages.
const SOURCE_NAME: &str = "<word>";

/// The numbers of the atoms that hold, rising.
type Letter = Vec<u32>;

/// An infinite word in Spot's spelling, such as `a & !b; cycle{b; !b}`. An atom that a letter does
/// not name is false there.
#[derive(Clone, Debug)]
pub struct Word {
    atoms: Vec<String>,
    /// The atoms that are actions, rising.
    actions: Vec<u32>,
    /// The stem, and then one round of the cycle.
    letters: Vec<Letter>,
    stem_length: usize,
}

impl Word {
    /// One of the words of a lasso, whose guards are those of `store`.
    pub(crate) fn of_lasso(lasso: Lasso, atoms: &Atoms, store: &Letters) -> Word {
        let letters = lasso.guards.iter().map(|&guard| store.example(guard)).collect();
        Word::new(letters, lasso.stem_length, atoms)
    }

    /// The word with these letters, spelled with the shortest stem and cycle.
    pub(crate) fn new(mut letters: Vec<Letter>, mut stem_length: usize, atoms: &Atoms) -> Word {
        letters.truncate(stem_length + shortest_period(&letters[stem_length..]));
        // If the stem ends as the cycle does, the cycle can start one letter earlier.
        while stem_length > 0 && letters.last() == Some(&letters[stem_length - 1]) {
            letters.pop();
            stem_length -= 1;
        }
        Word::over(atoms, letters, stem_length)
    }

    fn over(atoms: &Atoms, letters: Vec<Letter>, stem_length: usize) -> Word {
        Word {
            atoms: atoms.names().map(str::to_owned).collect(),
            actions: atoms.actions.clone(),
            letters,
            stem_length,
        }
    }

    /// The atoms that hold in each letter: first those before the cycle, and then one round of it.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = Vec<&str>> {
        self.letters.iter().map(|letter| letter.iter().map(|&atom| self.name_of(atom)).collect())
    }

    /// The number of letters before the cycle.
    pub fn cycle_start(&self) -> usize {
        self.stem_length
    }

    fn name_of(&self, atom: u32) -> &str {
        &self.atoms[atom as usize]
    }

    /// The same word over other atoms. Those of its own that they lack are left out.
    pub(super) fn in_terms_of(&self, atoms: &Atoms) -> Word {
        let renamed = atoms.find_all(self.atoms.iter().map(String::as_str));
        let rename =
            |letter: &Letter| letter_of(letter.iter().filter_map(|&atom| renamed[atom as usize]));
        Word::over(atoms, self.letters.iter().map(rename).collect(), self.stem_length)
    }

    pub(crate) fn is_action(&self, atom: u32) -> bool {
        self.actions.binary_search(&atom).is_ok()
    }

    /// The names of two actions that hold in the same letter, if there are such.
    pub(super) fn two_actions_at_once(&self) -> Option<[&str; 2]> {
        self.letters.iter().find_map(|letter| {
            let mut actions = letter.iter().copied().filter(|&atom| self.is_action(atom));
            let one = actions.next()?;
            let other = actions.next()?;
            Some([self.name_of(one), self.name_of(other)])
        })
    }

    /// A lasso with a state for each letter. An atom that is no label is a proposition.
    pub(crate) fn to_model(&self, is_label: impl Fn(u32) -> bool) -> Model {
        let other_label =
            Labels::unlike(|label| self.atoms.iter().any(|atom| atom.contains(label)));
        let mut labels = Labels::default();
        let mut outgoing = Adjacency::default();
        for (position, letter) in self.letters.iter().enumerate() {
            let label = match letter.iter().find(|&&atom| is_label(atom)) {
                Some(&atom) => self.name_of(atom),
                None => &other_label,
            };
            let is_last = position + 1 == self.letters.len();
            let next = if is_last { self.stem_length } else { position + 1 };
            outgoing.push_row([Edge { label: labels.add(label), state: Id::new(next) }]);
        }

        let mut parameters = Vec::new();
        for (atom, name) in (0..).zip(&self.atoms) {
            if !is_label(atom) {
                let values = self.letters.iter().map(|letter| holds_in(letter, atom));
                parameters.push(Parameter::boolean(name, values));
            }
        }
        Model::from_parts(SOURCE_NAME.to_owned(), outgoing, labels, parameters)
    }
}

fn letter_of(atoms: impl IntoIterator<Item = u32>) -> Letter {
    let mut letter: Letter = atoms.into_iter().collect();
    letter.sort_unstable();
    letter.dedup();
    letter
}

fn holds_in(letter: &[u32], atom: u32) -> bool {
    letter.binary_search(&atom).is_ok()
}

/// The length of the shortest word of which `cycle` is a power.
fn shortest_period(cycle: &[Letter]) -> usize {
    let length = cycle.len();
    let is_period = |&period: &usize| {
        length.is_multiple_of(period) && cycle[period..] == cycle[..length - period]
    };
    (1..length).find(is_period).unwrap_or(length)
}

impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Word, Error> {
        let (written_letters, stem_length) = parse_word(text)
            .map_err(|fault| Source::new(SOURCE_NAME.to_owned(), text.to_owned()).error(fault))?;
        let mut names = Interner::default();
        let mut letters = Vec::new();
        for literals in written_letters {
            let mut true_atoms = Vec::new();
            for (name, holds) in literals {
                // An atom that is always false is kept too, so that the word is written as it was read.
                let atom = names.add(name);
                if holds {
                    true_atoms.push(atom.to_u32());
                }
            }
            letters.push(letter_of(true_atoms));
        }
        let atoms = names.iter().map(|(_, name)| name.clone()).collect();
        Ok(Word { atoms, actions: Vec::new(), letters, stem_length })
    }
}

/// Each letter names every atom, so that other tools read the same word.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self.atoms.iter().map(|name| written_atom(name)).collect();
        for (position, letter) in self.letters.iter().enumerate() {
            if position > 0 {
                f.write_str("; ")?;
            }
            if position == self.stem_length {
                f.write_str("cycle{")?;
            }
            if names.is_empty() {
                f.write_str("1")?;
            }
            for (atom, name) in (0..).zip(&names) {
                let separator = if atom == 0 { "" } else { " & " };
                let negation = if holds_in(letter, atom) { "" } else { "!" };
                write!(f, "{separator}{negation}{name}")?;
            }
        }
        f.write_str("}")
    }
}
