//! Another automaton for the same words: one with a given branching, or a construction of the paper.
//!
//! Source: Löding and Thomas, "Alternating automata and logics over infinite words", 2000. By its
//! Theorem 5, weak nondeterministic automata have just the languages of deterministic co-Büchi
//! automata, and weak universal ones those of deterministic Büchi automata.

use crate::base::budget::{Budget, Metered};
use crate::base::text::{Diagnostic, Error, named_options};
use crate::logic::automaton::Automaton;
use crate::logic::instantiate::ModelView;
use crate::logic::omega::{
    Alternating, Atoms, Branching, Buchi, Letters, Parity, WordAutomaton, WordClasses, determinise,
    remove_alternation, smallest_deterministic,
};
use crate::logic::property::Property;
use crate::reason::collapse::{Class, Collapse};

/// The steps that may go into finding out that a weaker kind of automaton will do.
const MAX_STEPS_TO_CLASSIFY: u64 = 100_000_000;

/// A construction of Löding and Thomas, as it stands in their paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Section 2: to a weak parity automaton, whose colours never rise along a path.
    WeakParity,
    /// Section 2 and Lemma 5: to a weak automaton of Muller, Saoudi and Schupp, with Büchi acceptance.
    Mss,
    /// Theorem 2: through a deterministic parity automaton to a weak one with three colours.
    ThreeColours,
    /// Lemma 4: through a deterministic Büchi automaton to a universal weak co-Büchi automaton.
    UniversalWeak,
    /// Theorem 4, of Miyano and Hayashi: to a nondeterministic Büchi automaton.
    Breakpoint,
}

named_options!(
    Construction,
    "a construction",
    WeakParity => "weak-parity",
    Mss => "mss",
    ThreeColours => "three-colours",
    UniversalWeak => "universal-weak",
    Breakpoint => "breakpoint"
);

impl Property {
    /// A trimmed and reduced automaton for the same infinite words, of the weakest kind that the
    /// language allows. An alternating one is always weak.
    ///
    /// ```
    /// use munu::{Branching, Budget, Property};
    ///
    /// let budget = Budget::new();
    /// let automaton = Property::parse_ltl("F G a")?.with_branching(Branching::Deterministic, &budget)?;
    /// assert_eq!(automaton.automaton_summary(&budget)?.acceptance, "co-Buchi");
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn with_branching(&self, branching: Branching, budget: &Budget) -> Result<Property, Error> {
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        let result = match branching {
            Branching::Deterministic => {
                smallest_deterministic(&automaton, letters)?.to_explicit(&atoms, letters)?
            }
            Branching::Nondeterministic => {
                weakest_buchi(&automaton, letters)?.to_explicit(&atoms, letters)?
            }
            Branching::Universal => {
                let complement = weakest_buchi(&automaton.dual(), letters)?;
                complement.dual(letters)?.to_explicit(&atoms, letters)?
            }
            Branching::Alternating => self.weakest_alternating(&automaton, &atoms, letters)?,
        };
        Ok(self.with_word_automaton(result))
    }

    /// The automaton that a construction gives for the same infinite words.
    pub fn constructed(
        &self,
        construction: Construction,
        budget: &Budget,
    ) -> Result<Property, Error> {
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        let result = match construction {
            Construction::WeakParity => {
                self.weak_alternating(&automaton, letters)?.to_weak_parity(&atoms, letters)?
            }
            Construction::Mss => {
                self.weak_alternating(&automaton, letters)?.to_explicit(&atoms, letters)?
            }
            Construction::ThreeColours => {
                smallest_deterministic(&automaton, letters)?.to_three_colours(&atoms, letters)?
            }
            Construction::UniversalWeak => {
                let parity = smallest_deterministic(&automaton, letters)?;
                if !parity.classes(&mut letters.meter)?.recurrence {
                    return Err(self.not_a_recurrence());
                }
                parity.to_universal_weak(&atoms, letters)?
            }
            Construction::Breakpoint => {
                let buchi = direct_buchi(&automaton, letters)?;
                buchi.degeneralized(letters)?.to_explicit(&atoms, letters)?
            }
        };
        Ok(self.with_word_automaton(result))
    }

    fn not_a_recurrence(&self) -> Error {
        let cause =
            "this language has no deterministic Büchi automaton, and so no universal weak one";
        let help = "the construction `three-colours` works for every language";
        Error::input(Diagnostic::new(cause).in_file(&self.source.name).with_help(help))
    }

    /// A weak automaton for `automaton`, which is this property in terms of atoms.
    fn weak_alternating(
        &self,
        automaton: &Automaton,
        letters: &mut Letters,
    ) -> Result<Alternating, Error> {
        let budget = letters.meter.budget();
        let on_atoms = Property::new(self.source.clone(), automaton.clone());
        let collapse = Collapse::new().budget(budget.for_part_of_job());
        let collapsed = collapse.over(&on_atoms, Class::Words)?.property;
        Alternating::new(&*collapsed.unfolded(ModelView::None, budget)?, letters)
    }

    /// A weak automaton that is a weak Büchi or co-Büchi one, if the language is found to allow that.
    fn weakest_alternating(
        &self,
        automaton: &Automaton,
        atoms: &Atoms,
        letters: &mut Letters,
    ) -> Result<WordAutomaton, Error> {
        let weak = self.weak_alternating(automaton, letters)?;
        if !weak.is_weak_buchi_or_co_buchi(&mut letters.meter)?
            && let Some((parity, classes)) = classify_if_cheap(automaton, letters)?
        {
            if classes.recurrence {
                return parity.to_universal_weak(atoms, letters);
            }
            if classes.persistence {
                return parity.to_buchi(letters)?.reduced(letters)?.to_explicit(atoms, letters);
            }
        }
        weak.to_explicit(atoms, letters)
    }
}

/// A reduced deterministic automaton and the classes of its language, unless they take too much work.
fn classify_if_cheap(
    automaton: &Automaton,
    letters: &mut Letters,
) -> Result<Option<(Parity, WordClasses)>, Error> {
    letters.attempt_within_limits(MAX_STEPS_TO_CLASSIFY, |letters| {
        let parity = determinise(automaton, letters)?.reduced(letters)?;
        let classes = parity.classes(&mut letters.meter)?;
        Ok((parity, classes))
    })
}

/// The trimmed Büchi automaton that removing alternation gives.
fn direct_buchi(automaton: &Automaton, letters: &mut Letters) -> Result<Buchi, Error> {
    let alternating = Alternating::new(automaton, letters)?;
    remove_alternation(&alternating, letters)?.into_buchi(letters)
}

/// The smaller of the direct translation and the one through a deterministic automaton. If only the
/// second is weak, that one is taken whatever its size.
fn weakest_buchi(automaton: &Automaton, letters: &mut Letters) -> Result<Buchi, Error> {
    let mut direct = direct_buchi(automaton, letters)?.reduced(letters)?;
    let Some((parity, classes)) = classify_if_cheap(automaton, letters)? else {
        return Ok(direct);
    };
    if classes.safety {
        direct = direct.safety_closure(letters)?.reduced(letters)?;
    }
    let indirect = parity.to_buchi(letters)?.reduced(letters)?;
    let only_indirect_is_weak = classes.persistence && !direct.is_weak(&mut letters.meter)?;
    if only_indirect_is_weak || indirect.state_count() <= direct.state_count() {
        Ok(indirect)
    } else {
        Ok(direct)
    }
}
