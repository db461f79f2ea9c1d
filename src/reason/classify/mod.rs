//! What users ask of a language of infinite words: its members, its class, and its automata.

mod branching;
mod conversion;
mod word;

pub use conversion::Construction;
pub use word::Word;

use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, quote};
use crate::check::Checker;
use crate::logic::instantiate::ModelView;
use crate::logic::omega::{Atoms, WordClasses, determinise};
use crate::logic::property::Property;

impl Property {
    /// Whether the word satisfies the property, which is read on words. This is a parity game
    /// between the automaton and a pathfinder, on the positions of the word.
    ///
    /// ```
    /// use munu::{Budget, Property};
    ///
    /// let served = Property::parse_ltl("G(request -> F grant)")?;
    /// assert!(!served.accepts(&"grant; request; cycle{1}".parse()?, &Budget::new())?);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn accepts(&self, word: &Word, budget: &Budget) -> Result<bool, Error> {
        self.require_independent_atoms()?;
        let mut atoms = Atoms::default();
        let unfolded = self.unfolded(ModelView::None, budget)?;
        let [automaton] = atoms.gather([(&*unfolded, &self.source)], budget)?;
        let word = word.in_terms_of(&atoms);
        if let Some([one, other]) = word.two_actions_at_once() {
            let cause = format!(
                "a letter of the word has both {} and {}, but at most one action holds at a time",
                quote(one),
                quote(other)
            );
            return Err(Error::input(Diagnostic::new(cause)));
        }
        // In the automaton every atom is a proposition, so none is a label of the model.
        let model = word.to_model(|_| false);
        let on_atoms = Property::new(self.source.clone(), automaton);
        let checker = Checker::new(&model).budget(budget.for_part_of_job());
        Ok(checker.check(&on_atoms)?.holds())
    }

    /// The classes of its language of infinite words, however it is spelled.
    ///
    /// ```
    /// let classes = munu::Property::parse_ltl("F G a | G !a")?.classify(&munu::Budget::new())?;
    /// assert!(classes.persistence && !classes.recurrence);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn classify(&self, budget: &Budget) -> Result<WordClasses, Error> {
        self.require_independent_atoms()?;
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        determinise(&automaton, letters)?.classes(&mut letters.meter)
    }
}
