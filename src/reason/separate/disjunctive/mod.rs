//! The disjunctive form: an automaton that sends one state to each successor. Exponential at worst.
//!
//! It is the whole product of the tableau and the trace automaton (`build`), without the states that
//! accept nothing and with bisimilar ones merged (`reduce`). An input of this form keeps its priorities,
//! and one in Π2 stays there.
//!
//! Source: Janin and Walukiewicz, "Automata for the modal mu-calculus and related results", 1995.

mod build;
mod export;
mod reduce;

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdRange, IdVec, Interner};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Proposition};
use crate::logic::rewrite::simplify;
use crate::model::{LabelId, StateId};
use crate::reason::satisfy::Setting;

pub(super) type DisjunctId = Id<Disjunct>;

/// What a disjunct says of the successors with one class of labels.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Cover {
    /// Each of these states holds in some successor. Each implies `allowed`.
    pub required: Vec<StateId>,
    /// This state holds in every successor. On trees, it is also the one that is required.
    pub allowed: StateId,
}

/// A conjunction of literals and of covers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Disjunct {
    /// Each proposition with its value, sorted.
    pub literals: Vec<(Id<Proposition>, bool)>,
    /// There is one for each class of labels.
    pub covers: IdVec<LabelId, Cover>,
}

/// Each state is a disjunction of disjuncts, which states can share.
#[derive(Default)]
pub(super) struct Disjunctive {
    pub disjuncts: Interner<Disjunct>,
    /// For each state, its disjuncts, sorted.
    pub transitions: Adjacency<StateId, DisjunctId>,
    pub priorities: IdVec<StateId, u32>,
}

impl Disjunctive {
    pub const INITIAL: StateId = StateId::new(0);

    pub fn new(
        automaton: &Automaton,
        setting: &Setting,
        meter: &mut Meter,
    ) -> Result<Disjunctive, Error> {
        let simplified = simplify(automaton, meter)?;
        let whole = build::from_tableau(&simplified, setting, meter)?;
        let trimmed = whole.without_empty_states(meter)?;
        // Merging lets priorities fall, and that lets more states merge.
        trimmed.with_bisimilar_states_merged(meter)?.with_bisimilar_states_merged(meter)
    }

    pub fn states(&self) -> IdRange<StateId> {
        self.priorities.ids()
    }

    /// Stores a disjunct with its required states sorted, so that equal disjuncts get the same id.
    fn add_disjunct(&mut self, mut disjunct: Disjunct) -> DisjunctId {
        for cover in disjunct.covers.items_mut() {
            cover.required.sort_unstable();
            cover.required.dedup();
        }
        self.disjuncts.add(disjunct)
    }

    fn push_state(&mut self, priority: u32, mut disjuncts: Vec<DisjunctId>) {
        disjuncts.sort_unstable();
        disjuncts.dedup();
        self.transitions.push_row(disjuncts);
        self.priorities.add(priority);
    }
}
