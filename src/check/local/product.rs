//! The product of a property and a model, one pair at a time.
//!
//! The time for a pair is about linear in its operands plus the transitions of its state, and not in
//! their product, since long lists on either side are looked up by label.

use std::hash::Hash;

use super::by_label::{OperandIndexes, Places, TransitionIndexes};
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::Error;
use crate::check::equations::Operand;
use crate::check::interpret::LabelSet;
use crate::logic::automaton::{Action, Proposition};
use crate::model::{Edge, Model, StateId};

/// The property's side of a product: variables, each with a list of operands.
pub(super) trait PropertySide {
    type Variable: Copy + Eq + Hash;

    fn operand_count(&self, variable: Self::Variable) -> usize;
    fn operand(&self, variable: Self::Variable, place: usize) -> Operand<Self::Variable>;
    fn labels(&self, action: Id<Action>) -> &LabelSet;
}

/// Where an operand leads from a state.
pub(super) enum Successor<V> {
    /// To a variable in the same state.
    Variable(V),
    /// Along a transition, to a variable in its target.
    Transition(Edge, V),
    /// To the end of the play, which Even wins if the proposition has this value.
    Literal(Id<Proposition>, bool),
}

pub(super) struct Product<'m, V> {
    model: &'m Model,
    operands: OperandIndexes<V>,
    transitions: TransitionIndexes<'m>,
}

impl<'m, V: Copy + Eq + Hash> Product<'m, V> {
    pub fn new(model: &'m Model) -> Self {
        Product {
            model,
            operands: OperandIndexes::default(),
            transitions: TransitionIndexes::new(model),
        }
    }

    /// Visits each successor of a pair with the place of its operand, in the order of the operands and
    /// then of the transitions. They can be as many as operands times transitions, so each operand is metered.
    #[inline]
    pub fn for_each_successor(
        &mut self,
        property: &impl PropertySide<Variable = V>,
        variable: V,
        state: StateId,
        meter: &mut Meter,
        mut visit: impl FnMut(usize, Successor<V>),
    ) -> Result<(), Error> {
        for place in self.enabled_places(property, variable, &self.model.outgoing[state]) {
            let mut steps = 1;
            match property.operand(variable, place) {
                Operand::Variable(target) => visit(place, Successor::Variable(target)),
                Operand::Literal(proposition, value) => {
                    visit(place, Successor::Literal(proposition, value));
                }
                Operand::Modality(action, target) => {
                    let take = |edge| visit(place, Successor::Transition(edge, target));
                    steps += self.transitions.for_each_match(state, property.labels(action), take);
                }
            }
            meter.spend(steps)?;
        }
        Ok(())
    }

    /// The places of all operands that are no modalities, and perhaps of some that are.
    #[inline]
    pub fn places_without_transition(
        &mut self,
        property: &impl PropertySide<Variable = V>,
        variable: V,
    ) -> Places {
        self.enabled_places(property, variable, &[])
    }

    #[inline]
    fn enabled_places(
        &mut self,
        property: &impl PropertySide<Variable = V>,
        variable: V,
        edges: &[Edge],
    ) -> Places {
        let labels_at = |place| Some(property.labels(property.operand(variable, place).action()?));
        let labels = (0..property.operand_count(variable)).map(labels_at);
        self.operands.enabled_places(variable, labels, edges)
    }
}
