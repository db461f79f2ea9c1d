//! One question to a [`Reasoner`](super::Reasoner): the search for a structure on which each of some
//! properties has a given verdict. The model checker confirms whatever is found.

use super::Witness;
use crate::base::budget::{Budget, Meter};
use crate::base::text::Error;
use crate::check::Checker;
use crate::logic::automaton::Automaton;
use crate::logic::property::{Polarity, Property};
use crate::reason::collapse::Class;
use crate::reason::satisfy::{Domain, Setting, Shortcuts};

/// A property, and whether it is to hold or to fail on the witness.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'p> {
    pub(super) property: &'p Property,
    pub(super) polarity: Polarity,
}

impl<'p> Goal<'p> {
    pub fn holds(property: &'p Property) -> Self {
        Goal { property, polarity: Polarity::Positive }
    }

    pub fn fails(property: &'p Property) -> Self {
        Goal { property, polarity: Polarity::Negative }
    }

    pub(super) fn is_positive(self) -> bool {
        self.polarity == Polarity::Positive
    }

    /// Fails unless the property's `verdict` on a witness is the one that was asked for.
    pub(super) fn confirm(self, verdict: bool) -> Result<(), Error> {
        if verdict != self.is_positive() {
            return Err(Error::internal("the witness has failed its check"));
        }
        Ok(())
    }
}

pub(crate) struct Job {
    /// All models, trees or words.
    pub class: Class,
    pub(super) shortcuts: Shortcuts,
    /// Its clock runs from the start of the job.
    pub budget: Budget,
}

impl Job {
    /// A structure that meets all the goals, of which there is at least one.
    pub fn find_witness<const N: usize>(&self, goals: [Goal; N]) -> Result<Option<Witness>, Error> {
        if self.class == Class::Words {
            return self.find_word(goals);
        }
        let meter = &mut Meter::new(&self.budget);
        let (setting, conjunction) = self.setting(&goals, meter)?;
        let Some(structure) = setting.find_model(&conjunction, self.shortcuts, meter)? else {
            return Ok(None);
        };
        let model = setting.small_model(&conjunction, structure, meter)?;

        let checker = Checker::new(&model).budget(self.budget.for_part_of_job());
        for goal in goals {
            goal.confirm(checker.check(goal.property)?.holds())?;
        }
        Ok(Some(Witness { model, word: None, holds_in_first: goals[0].is_positive() }))
    }

    /// The setting for the goals, and their conjunction. The class is not that of words.
    pub fn setting(
        &self,
        goals: &[Goal],
        meter: &mut Meter,
    ) -> Result<(Setting, Automaton), Error> {
        let mut automata = Vec::new();
        for goal in goals {
            let automaton = goal.property.for_reasoning(&self.budget)?.into_owned();
            automata.push(goal.polarity.apply(automaton));
        }
        let sources = goals.iter().map(|goal| &goal.property.source);
        let conjuncts: Vec<_> = automata.iter().zip(sources).collect();
        let domain = match self.class {
            Class::Trees => Domain::BinaryTrees,
            _ => Domain::AllModels,
        };
        Setting::over(domain, &conjuncts, meter)
    }
}
