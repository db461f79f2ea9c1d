//! Whether reading a formula on infinite words loses some of its meaning.
//!
//! A formula is *linear* if a model satisfies it just when all its runs do, as with `[true*.a]false`.
//! It then stands for its words, exactly as a formula of LTL does. Any other formula is *branching*.
//! The test is one of equivalence over all models, within a fixed number of steps.

use crate::base::budget::{Budget, Meter, Metered};
use crate::base::text::{Diagnostic, Error, ErrorKind, Fault, Remedy};
use crate::logic::automaton::Node;
use crate::logic::omega::on_runs;
use crate::logic::property::{Polarity, Property};
use crate::logic::rewrite::simplify;
use crate::reason::decide::{Goal, Reasoner};
use crate::reason::satisfy::Shortcuts;

const MAX_NODES: usize = 5000;
const MAX_CONJUNCTS: usize = 200;
/// The states of the automaton for "every run".
const MAX_STATES: u64 = 500;
const MAX_STEPS: u64 = 5_000_000;

impl Property {
    /// A warning for whoever reads this formula [on words](Self::on_words) without having asked for
    /// that. There is none if a model satisfies the formula just when all its runs do, since what is
    /// found out about its words then holds of the formula too.
    ///
    /// ```
    /// use munu::{Budget, Property};
    ///
    /// let budget = Budget::new();
    /// assert!(Property::parse_ctl("AG EF p")?.branching_warning(&budget)?.is_some());
    /// assert!(Property::parse_ctl("AG AF p")?.branching_warning(&budget)?.is_none());
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn branching_warning(&self, budget: &Budget) -> Result<Option<Diagnostic>, Error> {
        let has_modality = self
            .stored_automaton()
            .is_some_and(|automaton| automaton.nodes.items().iter().any(Node::is_modality));
        if self.is_on_words() || !has_modality {
            return Ok(None);
        }
        let help = match Meter::new(budget).attempt(MAX_STEPS, |meter| self.is_linear(meter)) {
            Ok(Some(true)) => return Ok(None),
            Ok(Some(false)) => {
                "on some models it has another verdict than \"every run satisfies it\""
            }
            // The formula cannot be read on words at all, which the caller is about to find out.
            Err(error) if error.kind() == ErrorKind::Input => return Ok(None),
            Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
            Ok(None) | Err(_) => {
                budget.check_time()?;
                "on some models it may have another verdict than \"every run satisfies it\""
            }
        };
        let is_negated = self.written().is_some_and(|own| own.polarity == Polarity::Negative);
        let subject = if is_negated { "the negation of this formula" } else { "this formula" };
        let cause = format!(
            "{subject} is read on infinite words, \
             where there is no deadlock, and A and E mean the same, as do `[]` and `<>`"
        );
        let fault = Fault::new(self.span_of_whole(), cause);
        Ok(Some(self.source.locate(fault.with_help(help).with_help(Remedy::ReadOnWords))))
    }

    /// It is a limit if the formula is too large to tell.
    fn is_linear(&self, meter: &mut Meter) -> Result<bool, Error> {
        let automaton = self.for_reasoning(meter.budget())?;
        if automaton.nodes.len() > MAX_NODES {
            return Err(Error::limit(Diagnostic::new("the formula is too long")));
        }
        // A conjunction of linear formulas is linear, and its parts are far easier to test.
        let automaton = simplify(&automaton, meter)?;
        if let Node::And(conjuncts) = &automaton.nodes[automaton.initial]
            && conjuncts.len() <= MAX_CONJUNCTS
        {
            let mut all_are_linear = true;
            for &conjunct in conjuncts {
                let part = Property::new(self.source.clone(), automaton.started_at(conjunct));
                all_are_linear = all_are_linear && part.speaks_of_every_run(meter)?;
            }
            if all_are_linear {
                return Ok(true);
            }
        }
        self.speaks_of_every_run(meter)
    }

    fn speaks_of_every_run(&self, meter: &mut Meter) -> Result<bool, Error> {
        let budget = meter.budget().for_part_of_job();
        let (atoms, automaton) = self.in_atoms(&budget)?;
        let names: Vec<&str> = atoms.names().collect();
        let is_proposition =
            |name: &str| !atoms.actions.iter().any(|&atom| names[atom as usize] == name);
        let small = budget.clone().max_size(MAX_STATES);
        let every_run = on_runs(automaton, &atoms, self.span_of_whole(), is_proposition, &small)?;
        let every_run = Property::new(self.source.clone(), every_run);

        let job = Reasoner::new().budget(budget).start_job(&[self])?;
        for (one, other) in [(self, &every_run), (&every_run, self)] {
            let goals = [Goal::holds(one), Goal::fails(other)];
            let (setting, conjunction) = job.setting(&goals, meter)?;
            if setting.find_model(&conjunction, Shortcuts::Take, meter)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
