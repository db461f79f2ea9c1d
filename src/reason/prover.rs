//! Implications between the automata of one construction, by the decision procedure.

use std::sync::Arc;

use super::collapse::Class;
use super::satisfy::{Domain, Setting, Shortcuts};
use crate::base::budget::Meter;
use crate::base::text::{Error, Source};
use crate::logic::automaton::Automaton;

#[derive(Clone, Copy)]
pub(crate) struct Prover<'a> {
    domain: Domain,
    /// The text to which errors point.
    source: &'a Arc<Source>,
}

impl<'a> Prover<'a> {
    /// What it proves holds on `class`. For any class but trees, it holds on all models.
    pub fn new(class: Class, source: &'a Arc<Source>) -> Prover<'a> {
        let domain = if class == Class::Trees { Domain::BinaryTrees } else { Domain::AllModels };
        Prover { domain, source }
    }

    pub fn is_on_trees(self) -> bool {
        self.domain == Domain::BinaryTrees
    }

    /// The setting for some automata, and their conjunction.
    pub fn setting(
        self,
        conjuncts: &[&Automaton],
        meter: &mut Meter,
    ) -> Result<(Setting, Automaton), Error> {
        let conjuncts: Vec<_> = conjuncts.iter().map(|&own| (own, self.source)).collect();
        Setting::over(self.domain, &conjuncts, meter)
    }

    /// Fails with an error of input for what the decision procedure does not take, such as a comparison
    /// of state parameters.
    pub fn implies(
        self,
        premise: &Automaton,
        conclusion: &Automaton,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let (setting, conjunction) = self.setting(&[premise, &conclusion.clone().dual()], meter)?;
        Ok(setting.find_model(&conjunction, Shortcuts::Take, meter)?.is_none())
    }

    pub fn are_equivalent(
        self,
        one: &Automaton,
        other: &Automaton,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        Ok(self.implies(one, other, meter)? && self.implies(other, one, meter)?)
    }
}
