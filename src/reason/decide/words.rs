//! Questions over infinite words: tiny random lassos first, and then a search of the Büchi automaton.

use super::Witness;
use super::job::{Goal, Job};
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, join};
use crate::logic::omega::{Alternating, Atoms, find_word};
use crate::reason::classify::Word;
use crate::reason::satisfy::{Shape, Shortcuts, Structure, sample};

/// The length of all the random lassos together.
const SAMPLED_POSITIONS: u32 = 32;

impl Job {
    pub(super) fn find_word<const N: usize>(
        &self,
        goals: [Goal; N],
    ) -> Result<Option<Witness>, Error> {
        let mut atoms = Atoms::default();
        let conjunction = self.conjunction_on_words(goals, &mut atoms)?;
        let mut word = None;
        if self.shortcuts == Shortcuts::Take {
            let shape = Shape::Words { exclusive: &atoms.actions };
            let source = &goals[0].property.source;
            let meter = &mut Meter::new(&self.budget);
            // It is the model checker that finds a sample, so there is nothing to confirm.
            let lasso = sample(&conjunction, shape, SAMPLED_POSITIONS, source, meter)?;
            word = lasso.map(|lasso| word_of_sample(&lasso, &atoms));
        }
        if word.is_none() {
            word = self.search_word(&conjunction, &goals, &atoms)?;
        }
        if word.is_some() {
            // If there is no word at all, there is none that the conditions allow either.
            for goal in goals {
                goal.property.require_independent_atoms()?;
            }
        }
        Ok(word.map(|word| Witness {
            model: word.to_model(|atom| word.is_action(atom)),
            word: Some(word),
            holds_in_first: goals[0].is_positive(),
        }))
    }

    /// The conjunction of the goals. Their propositions and actions are added to `atoms`.
    fn conjunction_on_words<const N: usize>(
        &self,
        goals: [Goal; N],
        atoms: &mut Atoms,
    ) -> Result<Automaton, Error> {
        let mut automata = Vec::new();
        for goal in goals {
            automata.push(goal.property.for_reasoning(&self.budget)?);
        }
        let parts: [_; N] =
            std::array::from_fn(|index| (&*automata[index], &*goals[index].property.source));

        let mut conjuncts = Vec::new();
        for (automaton, goal) in atoms.gather(parts, &self.budget)?.into_iter().zip(goals) {
            conjuncts.push(goal.polarity.apply(automaton));
        }
        Ok(if conjuncts.len() == 1 { conjuncts.remove(0) } else { join(&conjuncts) })
    }

    /// Decides whether the conjunction accepts some word, and confirms that word against the goals.
    fn search_word(
        &self,
        conjunction: &Automaton,
        goals: &[Goal],
        atoms: &Atoms,
    ) -> Result<Option<Word>, Error> {
        let letters = &mut atoms.letters(&self.budget)?;
        let automaton = Alternating::new(conjunction, letters)?;
        let Some(lasso) = find_word(&automaton, letters)? else { return Ok(None) };
        let word = Word::of_lasso(lasso, atoms, letters);
        for goal in goals {
            goal.confirm(goal.property.accepts(&word, &self.budget)?)?;
        }
        Ok(Some(word))
    }
}

/// The states of a sampled lasso are in the order of the word, so its last edge leads to the start of
/// the cycle.
fn word_of_sample(lasso: &Structure, atoms: &Atoms) -> Word {
    let stem_length = lasso.edges.items().last().map_or(0, |edge| edge.state.index());
    let letters = lasso.truths.rows().map(|row| row.iter().map(|atom| atom.to_u32()).collect());
    Word::new(letters.collect(), stem_length, atoms)
}
