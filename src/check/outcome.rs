//! What a check returns.

use super::Checker;
use super::equations::EquationId;
use crate::base::collections::{BitSet, IdVec};
use crate::base::text::Diagnostic;
use crate::game::Player;
use crate::model::{Model, Numbering, StateId};

/// The result of a check.
#[derive(Clone, Debug)]
pub struct Outcome {
    holds: bool,
    states: Option<(BitSet<StateId>, Numbering)>,
    stats: Stats,
    warnings: Vec<Diagnostic>,
}

impl Outcome {
    pub(super) fn new(solved: &Solved, checker: &Checker, warnings: Vec<Diagnostic>) -> Outcome {
        let model = checker.model;
        Outcome {
            holds: solved.winner(model) == Player::Even,
            states: checker.lists_states.then(|| (solved.region.clone(), model.numbering.clone())),
            stats: solved.stats.clone(),
            warnings,
        }
    }

    /// Whether the initial state satisfies the property.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// After [`Checker::list_states`]: where the property holds, by the model's own numbers, rising.
    pub fn satisfying_states(&self) -> Option<impl Iterator<Item = u64> + Clone> {
        self.states.as_ref().map(|(region, numbering)| numbering.numbers(region))
    }

    /// The warnings of the [`Property`](crate::Property) and of the [`Query`](crate::Query). Do not
    /// ignore them, since a mistyped action can make a property hold.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The work that was done.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

/// Counts of the work that a check took. They do not depend on the machine or on threads, but a later
/// release may count otherwise.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Parts of the property without a fixpoint.
    pub plain_blocks: u64,
    /// Fixpoint blocks in which only one player has choices.
    pub one_player_blocks: u64,
    /// Two-player blocks without alternation.
    pub alternation_free_blocks: u64,
    /// Blocks that went to the parity solver.
    pub parity_blocks: u64,
    /// Pairs of a state and a part of the property, in all those blocks.
    pub positions: u64,
    /// Elementary steps, each about one edge visited.
    pub steps: u64,
}

/// For some equations, the states at which Even wins them.
pub(super) type KnownRegions = IdVec<EquationId, Option<BitSet<StateId>>>;

/// What either route finds out.
#[derive(Clone)]
pub(super) struct Solved {
    /// Where the property holds, among the states that were to be decided.
    pub region: BitSet<StateId>,
    /// The regions that are right at every state. They guide the search for evidence.
    pub known: KnownRegions,
    pub stats: Stats,
}

impl Solved {
    /// Who wins in the initial state.
    pub fn winner(&self, model: &Model) -> Player {
        if self.region.contains(model.initial) { Player::Even } else { Player::Odd }
    }
}
