//! Builds a disjunctive automaton from all that a tableau reaches.
//!
//! A state is a state of the tableau with the priority of the step to it. Each saturated set gives a
//! disjunct for every way to assign a class of labels to each of its diamonds.

use super::{Cover, Disjunct, DisjunctId, Disjunctive};
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Reachable};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, Proposition};
use crate::model::{LabelId, StateId};
use crate::reason::satisfy::Setting;
use crate::reason::satisfy::tableau::{
    Arrival, Expansion, NodeSetId, Purpose, SaturatedSet, Tableau, TraceStateId,
};

/// The saturated sets that are found at a time.
const BATCH: usize = 1024;
/// An estimate of memory is cut off here. That is beyond any budget, and sums with it cannot overflow.
const MAX_ESTIMATE: usize = 1 << 40;

/// The priorities of `automaton` are kept if it turns out to be disjunctive already.
pub(super) fn from_tableau(
    automaton: &Automaton,
    setting: &Setting,
    meter: &mut Meter,
) -> Result<Disjunctive, Error> {
    for purpose in [Purpose::KeepingPriorities, Purpose::Translating] {
        let builder = Builder {
            tableau: Tableau::new(automaton, setting, None, purpose, meter)?,
            states: Reachable::default(),
            result: Disjunctive::default(),
        };
        if let Some(result) = builder.build(meter)? {
            return Ok(result);
        }
    }
    Err(Error::internal("the tableau has given no disjunctive form"))
}

/// One way to satisfy a diamond: a successor with this label, in which this state holds.
#[derive(Clone, Copy)]
struct Successor {
    label: LabelId,
    state: StateId,
}

struct Builder<'a> {
    tableau: Tableau<'a>,
    states: Reachable<Arrival, StateId>,
    result: Disjunctive,
}

impl Builder<'_> {
    /// `None` if priorities are to be kept, and some state must satisfy two nodes at once.
    fn build(mut self, meter: &mut Meter) -> Result<Option<Disjunctive>, Error> {
        let mut expansions = IdVec::<NodeSetId, Expansion>::default();
        self.states.number(Arrival { state: self.tableau.initial_state(), priority: 0 });
        while let Some((_, Arrival { state, priority })) = self.states.next_to_expand() {
            let keeps_priorities = self.tableau.purpose == Purpose::KeepingPriorities;
            if keeps_priorities && self.tableau.sets[state.set].len() > 1 {
                return Ok(None);
            }
            meter.budget().report("making the disjunctive form", self.states.len() as u64, None);

            while expansions.len() < self.tableau.sets.len() {
                expansions.add(Expansion::not_started());
            }
            let expansion = &mut expansions[state.set];
            while !expansion.is_complete() {
                self.tableau.expand(state.set, expansion, BATCH, meter)?;
            }
            let mut disjuncts = Vec::new();
            for saturated in &expansion.found {
                self.add_disjuncts(saturated, state.traces, &mut disjuncts, meter)?;
            }
            self.result.push_state(priority, disjuncts);
        }
        Ok(Some(self.result))
    }

    /// Adds a disjunct for each combination of one successor for every diamond.
    fn add_disjuncts(
        &mut self,
        saturated: &SaturatedSet,
        traces: TraceStateId,
        disjuncts: &mut Vec<DisjunctId>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let common = self.disjunct_without_diamonds(saturated, traces, meter)?;
        let mut options_of_diamonds = Vec::new();
        let mut combinations = 1usize;
        for diamond in self.tableau.diamonds(saturated) {
            let mut options = Vec::new();
            for label in self.tableau.labels_of(diamond) {
                let state = self.successor(saturated, traces, label, Some(diamond), meter)?;
                options.push(Successor { label, state });
            }
            combinations = combinations.saturating_mul(options.len());
            options_of_diamonds.push(options);
        }

        let words_each = 20 + 10 * common.covers.len() + options_of_diamonds.len();
        let words = combinations.saturating_mul(words_each).min(MAX_ESTIMATE);
        self.tableau.memory_words = self.tableau.memory_words.saturating_add(words);
        meter.budget().check_positions(self.states.len(), self.tableau.memory_words)?;

        for combination in 0..combinations {
            // The number of a combination has one digit for each diamond, in a mixed radix.
            let mut digits = combination;
            let mut disjunct = common.clone();
            for options in &options_of_diamonds {
                let Successor { label, state } = options[digits % options.len()];
                disjunct.covers[label].required.push(state);
                digits /= options.len();
            }
            meter.spend(words_each)?;
            disjuncts.push(self.result.add_disjunct(disjunct));
        }
        Ok(())
    }

    /// What the literals and the boxes of a saturated set say.
    fn disjunct_without_diamonds(
        &mut self,
        saturated: &SaturatedSet,
        traces: TraceStateId,
        meter: &mut Meter,
    ) -> Result<Disjunct, Error> {
        let setting = self.tableau.setting;
        let mut covers = IdVec::default();
        for label in setting.labels.classes() {
            let allowed = self.successor(saturated, traces, label, None, meter)?;
            let required = if setting.is_on_trees() { vec![allowed] } else { Vec::new() };
            covers.add(Cover { required, allowed });
        }
        Ok(Disjunct { literals: self.literals(saturated), covers })
    }

    fn literals(&self, saturated: &SaturatedSet) -> Vec<(Id<Proposition>, bool)> {
        let mut literals = Vec::new();
        for &node in &saturated.literals {
            if let Node::Literal(proposition, value) = self.tableau.automaton.nodes[node] {
                literals.push((proposition, value));
            }
        }
        literals.sort_unstable();
        literals
    }

    /// The state for a successor with this label that satisfies the boxes, and the diamond if one is given.
    fn successor(
        &mut self,
        saturated: &SaturatedSet,
        traces: TraceStateId,
        label: LabelId,
        diamond: Option<NodeId>,
        meter: &mut Meter,
    ) -> Result<StateId, Error> {
        let step = self.tableau.step(saturated, label, diamond);
        meter.spend(saturated.modals.len() + saturated.traces.len())?;
        let arrival = self.tableau.follow(traces, step, meter)?;
        Ok(self.states.number(arrival))
    }
}
