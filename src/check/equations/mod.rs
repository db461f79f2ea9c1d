//! An automaton as a system of equations for one model: few equations, in blocks, with low priorities.
//!
//! The right-hand side of an equation is one disjunction or one conjunction, whose operands are
//! variables, modalities on variables, and literals. In the game, its *owner* chooses an operand: Even
//! in a disjunction, and Odd in a conjunction. A *block* is a strongly connected component of the
//! equations.

mod blocks;
mod flatten;
mod merge;

pub(super) use blocks::{BlockId, Method};

use super::interpret::ActionLabels;
use crate::base::budget::Meter;
use crate::base::collections::{BitSet, Id, IdVec, Pool};
use crate::base::text::Error;
use crate::game::Player;
use crate::logic::automaton::{Action, Automaton, NodeId, Proposition};
use crate::model::{LabelId, Model};

pub(super) type EquationId = Id<Equation>;

/// An operand of a right-hand side. `V` names the variables.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operand<V = EquationId> {
    /// The play goes on at the variable, in the same state.
    Variable(V),
    /// The play takes a transition, and goes on at the variable. This is a diamond in a disjunction,
    /// and a box in a conjunction.
    Modality(Id<Action>, V),
    /// The play ends, and Even wins if the proposition has this value.
    Literal(Id<Proposition>, bool),
}

impl<V> Operand<V> {
    pub fn variable(self) -> Option<V> {
        match self {
            Operand::Variable(variable) | Operand::Modality(_, variable) => Some(variable),
            Operand::Literal(..) => None,
        }
    }

    pub fn action(self) -> Option<Id<Action>> {
        match self {
            Operand::Modality(action, _) => Some(action),
            Operand::Variable(_) | Operand::Literal(..) => None,
        }
    }
}

#[derive(Clone)]
pub(super) struct Equation {
    /// The node of the automaton that it stands for.
    pub node: NodeId,
    pub owner: Player,
    /// The automaton's own priority, if the node is a fixpoint. Evidence is verified against this.
    pub original_priority: Option<u32>,
    /// The lowest priority that gives every cycle the same winner. The solvers use this.
    pub priority: u32,
    pub operands: Vec<Operand>,
    /// For each operand, the node that it comes from.
    pub operand_nodes: Vec<NodeId>,
    /// The operands with all modalities on one variable merged. Empty where that saves nothing.
    merged: Box<[Operand]>,
    /// The modalities that were dropped because they match no label.
    pub unmatched: Vec<NodeId>,
    pub block: BlockId,
    /// The equation's index within its block.
    pub slot: u32,
}

impl Equation {
    /// The operands for the global engine, which pays a pass over the model for each modality and need
    /// not tell them apart.
    pub fn merged_operands(&self) -> &[Operand] {
        if self.merged.is_empty() { &self.operands } else { &self.merged }
    }

    /// The nodes of all operands as they were written, with those that match no label.
    pub fn written_operands(&self) -> impl Iterator<Item = NodeId> {
        self.operand_nodes.iter().chain(&self.unmatched).copied()
    }

    /// Those that match no label count too.
    pub fn has_modality(&self) -> bool {
        !self.unmatched.is_empty() || self.operands.iter().any(|operand| operand.action().is_some())
    }

    /// The variables of the right-hand side.
    fn variables(&self) -> impl Iterator<Item = EquationId> {
        self.operands.iter().filter_map(|operand| operand.variable())
    }
}

#[derive(Clone)]
pub(super) struct Equations {
    equations: Pool<Equation>,
    /// In solving order: a block depends only on itself and on earlier ones.
    pub blocks: blocks::Blocks,
    pub methods: IdVec<BlockId, Method>,
    pub actions: ActionLabels,
}

impl Equations {
    /// The equation of the whole property.
    pub const INITIAL: EquationId = Id::new(0);

    pub fn new(
        automaton: &Automaton,
        mut actions: ActionLabels,
        model: &Model,
        meter: &mut Meter,
    ) -> Result<Equations, Error> {
        let label_count = model.labels().len();
        let is_matched = |action| !actions[action].is_empty_among(label_count);
        let mut equations = flatten::flatten(automaton, is_matched);
        merge::merge_modalities(&mut equations, &mut actions, meter)?;
        let (blocks, methods) = blocks::divide(&mut equations, model.stored_states(), meter)?;
        Ok(Equations { equations, blocks, methods, actions })
    }

    pub fn len(&self) -> usize {
        self.equations.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Equation> {
        self.equations.items().iter()
    }

    /// The number of modalities, after merging.
    pub fn modality_count(&self) -> u64 {
        let operands = self.equations.items().iter().flat_map(Equation::merged_operands);
        operands.filter_map(|operand| operand.action()).count() as u64
    }

    /// The equations that reach no cycle, so that a play from them ends within a bounded time.
    pub fn bounded(&self) -> BitSet<EquationId> {
        let mut bounded = BitSet::empty(self.len());
        for &id in self.blocks.items() {
            if self[id].variables().all(|variable| bounded.contains(variable)) {
                bounded.insert(id);
            }
        }
        bounded
    }

    /// The equations from which `player` takes no transition that leads on to a cycle.
    pub fn without_long_moves_of(&self, player: Player) -> BitSet<EquationId> {
        let bounded = self.bounded();
        let mut result = BitSet::empty(self.len());
        for members in self.blocks.rows() {
            let is_allowed = |equation: &Equation, operand: Operand| match operand {
                Operand::Modality(_, target) if equation.owner == player => {
                    bounded.contains(target)
                }
                Operand::Modality(_, target) | Operand::Variable(target) => {
                    self[target].block == equation.block || result.contains(target)
                }
                Operand::Literal(..) => true,
            };
            let mut equations = members.iter().map(|&id| &self[id]);
            if equations.all(|own| own.operands.iter().all(|&operand| is_allowed(own, operand))) {
                for &id in members {
                    result.insert(id);
                }
            }
        }
        result
    }

    /// Whether `label` is named by some action, or is left out by one that has nearly all.
    pub fn mentions(&self, label: LabelId) -> bool {
        self.actions.items().iter().any(|labels| labels.singles_out(label))
    }

    /// Whether the equation lies on a cycle.
    pub fn is_recursive(&self, equation: &Equation) -> bool {
        self.methods[equation.block] != Method::Direct
    }

    /// Whether there may be an infinite play that `player` wins.
    pub fn has_cycle_for(&self, player: Player) -> bool {
        self.equations.items().iter().any(|equation| {
            self.is_recursive(equation) && Player::favoured_by(equation.priority) == player
        })
    }

    /// The merged operands of an equation that lead back into its block.
    pub fn inner_operands(&self, equation: &Equation) -> impl Iterator<Item = Operand> {
        let operands = equation.merged_operands().iter().copied();
        operands.filter(|&operand| stays_in_block(&self.equations, equation, operand))
    }

    /// The merged operands of an equation that leave its block.
    pub fn exits(&self, equation: &Equation) -> impl Iterator<Item = Operand> {
        let operands = equation.merged_operands().iter().copied();
        operands.filter(|&operand| !stays_in_block(&self.equations, equation, operand))
    }
}

fn stays_in_block(equations: &Pool<Equation>, equation: &Equation, operand: Operand) -> bool {
    operand.variable().is_some_and(|variable| equations[variable].block == equation.block)
}

impl std::ops::Index<EquationId> for Equations {
    type Output = Equation;

    #[inline]
    fn index(&self, id: EquationId) -> &Equation {
        &self.equations[id]
    }
}

#[cfg(test)]
impl Equations {
    /// For tests that damage the equations.
    pub fn all_mut(&mut self) -> &mut [Equation] {
        self.equations.items_mut()
    }
}
