//! The positions and moves of the model-checking game, which is the product of equations and model.
//!
//! A move that ends the play in its mover's loss is left out, and a player without a move loses.

use super::product::{Product, PropertySide, Successor};
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::Error;
use crate::check::equations::{EquationId, Equations, Operand};
use crate::check::interpret::LabelSet;
use crate::check::outcome::KnownRegions;
use crate::check::problem::Problem;
use crate::game::Player;
use crate::logic::automaton::{Action, NodeId};
use crate::model::{LabelId, Model, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::check) enum Position {
    Pair(EquationId, StateId),
    /// The play is over, and this player has won.
    Sink(Player),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::check) struct Move {
    pub target: Position,
    /// The node of the automaton that offers the move.
    pub node: NodeId,
    /// The label of the transition, if the move takes one.
    pub label: Option<LabelId>,
}

/// Spares the winner the moves that are known to lose.
#[derive(Clone, Copy)]
pub(in crate::check) struct Guide<'a> {
    pub winner: Player,
    pub regions: &'a KnownRegions,
}

impl Guide<'_> {
    #[inline]
    fn allows(self, target: EquationId, state: StateId) -> bool {
        match self.regions.get(target) {
            Some(Some(region)) => region.contains(state) == (self.winner == Player::Even),
            _ => true,
        }
    }
}

impl PropertySide for Equations {
    type Variable = EquationId;

    #[inline]
    fn operand_count(&self, id: EquationId) -> usize {
        self[id].operands.len()
    }

    #[inline]
    fn operand(&self, id: EquationId, place: usize) -> Operand {
        self[id].operands[place]
    }

    #[inline]
    fn labels(&self, action: Id<Action>) -> &LabelSet {
        &self.actions[action]
    }
}

pub(in crate::check) struct Arena<'a> {
    pub model: &'a Model,
    pub problem: &'a Problem<'a>,
    product: Product<'a, EquationId>,
    guide: Option<Guide<'a>>,
}

impl<'a> Arena<'a> {
    pub fn new(model: &'a Model, problem: &'a Problem) -> Self {
        Arena { model, problem, product: Product::new(model), guide: None }
    }

    #[must_use]
    pub fn guided_by(self, guide: Guide<'a>) -> Self {
        Arena { guide: Some(guide), ..self }
    }

    /// Visits the moves of a pair.
    #[inline]
    pub fn for_each_move(
        &mut self,
        id: EquationId,
        state: StateId,
        meter: &mut Meter,
        mut visit: impl FnMut(Move),
    ) -> Result<(), Error> {
        let Problem { equations, propositions, frontier, .. } = self.problem;
        let equation = &equations[id];
        if frontier.is_some_and(|frontier| state >= frontier.first && frontier.decides(equation)) {
            visit(Move {
                target: Position::Sink(equation.owner),
                node: equation.node,
                label: None,
            });
        }
        let guide = self.guide_for(equation.owner);
        self.product.for_each_successor(equations, id, state, meter, |place, successor| {
            let node = equation.operand_nodes[place];
            let (target, next_state, label) = match successor {
                Successor::Variable(target) => (target, state, None),
                Successor::Transition(edge, target) => (target, edge.state, Some(edge.label)),
                Successor::Literal(proposition, value) => {
                    let even_wins = propositions[proposition].contains(state) == value;
                    if even_wins == (equation.owner == Player::Even) {
                        visit(Move { target: Position::Sink(equation.owner), node, label: None });
                    }
                    return;
                }
            };
            if guide.is_none_or(|guide| guide.allows(target, next_state)) {
                visit(Move { target: Position::Pair(target, next_state), node, label });
            }
        })
    }

    /// Visits the pairs that a pair can move to without a transition.
    #[inline]
    pub fn for_each_pair_in_same_state(
        &mut self,
        id: EquationId,
        state: StateId,
        mut visit: impl FnMut(Position),
    ) {
        let equations = &self.problem.equations;
        let equation = &equations[id];
        let guide = self.guide_for(equation.owner);
        for place in self.product.places_without_transition(equations, id) {
            if let Operand::Variable(target) = equation.operands[place]
                && guide.is_none_or(|guide| guide.allows(target, state))
            {
                visit(Position::Pair(target, state));
            }
        }
    }

    fn guide_for(&self, mover: Player) -> Option<Guide<'a>> {
        self.guide.filter(|guide| guide.winner == mover)
    }
}
