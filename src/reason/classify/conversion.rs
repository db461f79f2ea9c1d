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
    Alternating, Branching, Buchi, Letters, Parity, WordClasses, determinise, nondeterministic,
    smallest_deterministic,
};
use crate::logic::property::Property;
use crate::reason::collapse::{Class, Collapse};

/// The steps that may go into finding out that a weaker kind of automaton will do.
const STEPS_FOR_THE_CLASS: u64 = 100_000_000;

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

named_options!(Construction, "a construction", WeakParity => "weak-parity", Mss => "mss", ThreeColours => "three-colours", UniversalWeak => "universal-weak", Breakpoint => "breakpoint");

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
                smallest_deterministic(&automaton, letters)?.to_explicit(&atoms, letters)
            }
            Branching::Nondeterministic => {
                weakest_buchi(&automaton, letters)?.to_explicit(&atoms, letters)
            }
            Branching::Universal => weakest_buchi(&automaton.dual(), letters)?
                .dual(letters)?
                .to_explicit(&atoms, letters),
            Branching::Alternating => {
                let weak = self.weak(&automaton, letters)?;
                let is_layered =
                    weak.has_two_layers(false, letters)? || weak.has_two_layers(true, letters)?;
                match if is_layered { None } else { deterministic_if_cheap(&automaton, letters)? } {
                    Some((parity, classes)) if classes.recurrence => {
                        parity.to_universal_weak(&atoms, letters)
                    }
                    Some((parity, classes)) if classes.persistence => {
                        parity.to_buchi(letters)?.reduced(letters)?.to_explicit(&atoms, letters)
                    }
                    _ => weak.to_explicit(&atoms, letters),
                }
            }
        };
        Ok(self.with_word_automaton(result?))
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
                self.weak(&automaton, letters)?.to_weak_parity(&atoms, letters)
            }
            Construction::Mss => self.weak(&automaton, letters)?.to_explicit(&atoms, letters),
            Construction::ThreeColours => {
                smallest_deterministic(&automaton, letters)?.to_three_colours(&atoms, letters)
            }
            Construction::UniversalWeak => {
                let parity = smallest_deterministic(&automaton, letters)?;
                if !parity.classes(letters)?.recurrence {
                    let cause = Diagnostic::new(
                        "this language has no deterministic Büchi automaton, and so no universal weak one",
                    );
                    return Err(Error::input(
                        cause
                            .in_file(&self.source.name)
                            .with_help("the construction `three-colours` works for every language"),
                    ));
                }
                parity.to_universal_weak(&atoms, letters)
            }
            Construction::Breakpoint => {
                let alternating = Alternating::new(&automaton, letters)?;
                nondeterministic(&alternating, letters)?
                    .into_buchi(letters)?
                    .with_one_mark(letters)?
                    .to_explicit(&atoms, letters)
            }
        };
        Ok(self.with_word_automaton(result?))
    }

    /// `automaton` is its own, in terms of atoms.
    fn weak(&self, automaton: &Automaton, letters: &mut Letters) -> Result<Alternating, Error> {
        let collapse = Collapse::new().budget(letters.meter.budget().for_part_of_job());
        let collapsed =
            collapse.over(&Property::new(self.source.clone(), automaton.clone()), Class::Words)?;
        Alternating::new(
            &*collapsed.property.unfolded(ModelView::None, letters.meter.budget())?,
            letters,
        )
    }
}

fn deterministic_if_cheap(
    automaton: &Automaton,
    letters: &mut Letters,
) -> Result<Option<(Parity, WordClasses)>, Error> {
    letters.within(STEPS_FOR_THE_CLASS, |letters| {
        let parity = determinise(automaton, letters)?.merged(letters)?;
        let classes = parity.classes(letters)?;
        Ok((parity, classes))
    })
}

/// The smaller of the direct translation and the one through a deterministic automaton, unless only that is weak.
fn weakest_buchi(automaton: &Automaton, letters: &mut Letters) -> Result<Buchi, Error> {
    let direct = nondeterministic(&Alternating::new(automaton, letters)?, letters)?
        .into_buchi(letters)?
        .reduced(letters)?;
    let Some((parity, classes)) = deterministic_if_cheap(automaton, letters)? else {
        return Ok(direct);
    };
    let direct = if classes.safety { direct.closure(letters)?.reduced(letters)? } else { direct };
    let other = parity.to_buchi(letters)?.reduced(letters)?;
    let is_too_strong = classes.persistence && !direct.is_weak(letters)?;
    Ok(if is_too_strong || other.state_count() <= direct.state_count() { other } else { direct })
}
