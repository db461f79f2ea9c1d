//! Questions about properties alone: can one hold, and does one follow from another?

mod witness;

pub use witness::Witness;

use crate::budget::Budget;
use crate::collapse::Class;
use crate::instances::Sight;
use crate::language::Word;
use crate::property::Property;
use crate::text::{Diagnostic, Error};
use crate::words::{Alternating, Atoms, conjunction, find_word};

/// Decides satisfiability, entailment and equivalence.
///
/// ```
/// use munu::{Property, Reasoner};
///
/// let (often, at_last) = (Property::parse_ltl("G F a")?, Property::parse_ltl("F G a")?);
/// assert!(Reasoner::new().counterexample(&at_last, &often)?.is_none());
/// assert!(Reasoner::new().counterexample(&often, &at_last)?.is_some());
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reasoner {
    class: Class,
    budget: Budget,
}

impl Default for Reasoner {
    fn default() -> Self {
        Self::new()
    }
}

impl Reasoner {
    /// Over all models, or over words if a property [is on words](Property::is_on_words).
    pub fn new() -> Self {
        Reasoner { class: Class::All, budget: Budget::new() }
    }

    /// The structures that are meant.
    #[must_use]
    pub fn over(mut self, class: Class) -> Self {
        self.class = class;
        self
    }

    /// Limits the work.
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// A structure on which the property holds, if there is one.
    pub fn witness(&self, property: &Property) -> Result<Option<Witness>, Error> {
        self.find([(property, true)])
    }

    /// A structure on which `premise` holds and `conclusion` does not. If there is none, one implies the other.
    pub fn counterexample(
        &self,
        premise: &Property,
        conclusion: &Property,
    ) -> Result<Option<Witness>, Error> {
        self.find([(premise, true), (conclusion, false)])
    }

    /// A structure on which just one of the two holds. If there is none, they are equivalent.
    pub fn difference(
        &self,
        first: &Property,
        second: &Property,
    ) -> Result<Option<Witness>, Error> {
        self.counterexample(first, second)?
            .map_or_else(|| self.find([(first, false), (second, true)]), |found| Ok(Some(found)))
    }

    /// A structure that gives each property its verdict.
    fn find<const N: usize>(
        &self,
        wanted: [(&Property, bool); N],
    ) -> Result<Option<Witness>, Error> {
        if self.class.for_properties(wanted.map(|(property, _)| property))? != Class::Words {
            return Err(Error::limit(
                Diagnostic::new("munu decides this only on words").with_help("add --over words"),
            ));
        }
        let budget = &self.budget;
        let unfolded = wanted
            .iter()
            .map(|(property, _)| property.unfolded(Sight::Nothing, budget))
            .collect::<Result<Vec<_>, _>>()?;
        let mut atoms = Atoms::default();
        let sides: [_; N] = atoms.gather(
            std::array::from_fn(|side| (&*unfolded[side], &*wanted[side].0.source)),
            budget,
        )?;
        let sides = Vec::from_iter(
            sides
                .into_iter()
                .zip(wanted)
                .map(|(side, (_, holds))| if holds { side } else { side.dual() }),
        );
        let letters = &mut atoms.letters(budget)?;
        let all = conjunction(&sides, &mut letters.meter)?;
        let Some(lasso) = find_word(&Alternating::new(&all, letters)?, letters)? else {
            return Ok(None);
        };
        let word = Word::of_lasso(lasso, &atoms, letters);
        for (property, holds) in wanted {
            if property.accepts(&word, budget)? != holds {
                return Err(Error::limit(
                    Diagnostic::new("the witness has failed its check")
                        .with_help("this is a fault in munu; please report it"),
                ));
            }
        }
        Ok(Some(Witness {
            model: word.to_model(|atom| word.is_action(atom)),
            word: Some(word),
            holds_in_first: wanted[0].1,
        }))
    }
}
