//! Where a property stands in the alternation hierarchy, as it is written. O(n log n).
//!
//! Sources: Niwiński, "On fixed-point clones", 1986; Emerson and Lei, "Efficient model checking in
//! fragments of the propositional mu-calculus", 1986.

mod chains;
mod syntax;

use std::borrow::Cow;

use chains::{Chain, longest_chains};
use syntax::{measure_formula, measure_system};

use super::{Language, Property};
use crate::base::budget::{Budget, Meter};
use crate::base::text::Error;
use crate::logic::automaton::Level;
use crate::logic::formula::Fixpoint;
use crate::logic::instantiate::ModelView;

/// The size and the alternation of a [`Property`]. Each `*` and `+` counts as its fixpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PropertySummary {
    /// The operators, atoms and occurrences of variables, negations apart.
    pub size: u64,
    /// The least n for which it is in Niwiński's class Σn.
    pub sigma: u64,
    /// The least n for which it is in Πn.
    pub pi: u64,
    /// The longest chain of fixpoints of changing sign, each of which uses the one before.
    pub alternation_depth: u64,
    /// The alternation depth if only closed subformulas count as independent.
    pub emerson_lei_depth: u64,
    /// The most fixpoints inside one another.
    pub nesting_depth: u64,
    /// The least class of its game, in which only fixpoints on cycles count: `Sigma2`, `Pi2`, or
    /// `Comp(Sigma2, Pi2)` if it has parts of both. Without a cycle it is `Sigma0`.
    pub class: String,
    /// Whether a modality stands between each variable and its binder.
    pub guarded: bool,
    /// A longest chain for each part that alternates, from the outside in: `["nu X", "mu Y"]`.
    pub alternations: Vec<Vec<String>>,
}

impl PropertySummary {
    /// Whether no least and greatest fixpoints depend on each other.
    pub fn is_alternation_free(&self) -> bool {
        self.alternation_depth <= 1
    }
}

impl Property {
    /// Describes the property as it is written.
    ///
    /// ```
    /// let often = munu::Property::parse("nu X. mu Y. (<a>X || <b>Y)")?;
    /// let summary = often.summary(&munu::Budget::new())?;
    /// assert_eq!((summary.alternation_depth, &*summary.class), (2, "Pi2"));
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn summary(&self, budget: &Budget) -> Result<PropertySummary, Error> {
        let automaton = match self.stored_automaton() {
            Some(automaton) => Cow::Borrowed(automaton),
            None => self.unfolded(ModelView::None, budget)?,
        };
        let meter = &mut Meter::new(budget);
        let nesting = automaton.nesting(meter)?;
        let chains = longest_chains(&automaton, &nesting);
        let measures = if self.language() == Language::EquationSystem {
            measure_system(&automaton, meter)?
        } else {
            measure_formula(&automaton, &nesting, meter)?
        };
        let alternating = chains.iter().filter(|chain| chain.len() > 1);
        Ok(PropertySummary {
            size: automaton.nodes.len() as u64 + measures.variable_occurrences,
            sigma: hierarchy_level(&chains, Fixpoint::Least),
            pi: hierarchy_level(&chains, Fixpoint::Greatest),
            alternation_depth: chains.iter().map(Chain::len).max().unwrap_or(0),
            emerson_lei_depth: measures.emerson_lei_depth.into(),
            nesting_depth: measures.nesting_depth.into(),
            class: Level::of(&nesting).to_string(),
            guarded: automaton.unguarded_nesting(|_| true, meter)?.nests.is_empty(),
            alternations: alternating.map(|chain| chain.describe(&automaton)).collect(),
        })
    }
}

/// The sign of a fixpoint with this priority.
fn sign_of(priority: u32) -> Fixpoint {
    if priority % 2 == 1 { Fixpoint::Least } else { Fixpoint::Greatest }
}

/// The least n for which all chains are in Σn, if `outermost` is `Least`, or else in Πn. A chain that
/// starts with the other sign needs one level more than its length.
fn hierarchy_level(chains: &[Chain], outermost: Fixpoint) -> u64 {
    let level = |chain: &Chain| {
        if chain.first_sign == outermost { chain.len() } else { chain.len() + 1 }
    };
    chains.iter().map(level).max().unwrap_or(0)
}
