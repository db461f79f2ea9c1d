//! What a user can choose about a collapse, apart from its class.

use crate::base::text::named_options;
use crate::logic::automaton::Level;

/// The fragment that a collapse ends in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// No least and greatest fixpoints depend on each other.
    AlternationFree,
    /// Greatest fixpoints may use least ones around them.
    Sigma2,
    /// Least fixpoints may use greatest ones around them.
    Pi2,
}

impl Target {
    /// Whether an automaton of this level is in the fragment.
    pub(crate) fn admits(self, level: Level) -> bool {
        match self {
            Target::AlternationFree => level.depth() <= 1,
            Target::Sigma2 => level.sigma <= 2,
            Target::Pi2 => level.pi <= 2,
        }
    }
}

/// The construction of a collapse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Rounds of approximation or, on bounded components, counters. Its results are by far the smallest.
    #[default]
    Direct,
    /// The rankings of Gutierrez, Klaedtke and Lange.
    Ranking,
    /// The lists of D'Agostino and Lenzi, for a Büchi system of covers on bounded components.
    Lists,
}

named_options!(
    Target, "a target",
    AlternationFree => "alternation-free", Sigma2 => "sigma2", Pi2 => "pi2"
);
named_options!(Method, "a method", Direct => "direct", Ranking => "ranking", Lists => "lists");
