//! A short formula that tells two states apart, read off the rounds of the partition refinement.
//!
//! If round 0 separated two states, a parameter differs. If round k did, one has a step that the other
//! cannot match up to round k - 1. So the formula has the least modal depth. Of such steps the one with
//! the fewest answers is taken, an *answer* being a step of the other state with the same label. Then
//! the formula is pruned. The shortest formula is NP-hard to find. Source: Martens and Groote,
//! "Computing minimal distinguishing Hennessy-Milner formulas is NP-hard, but variants are
//! tractable", 2023.

use super::formulas::{action_for, as_property};
use super::prune::prune;
use super::union::Union;
use crate::base::budget::Meter;
use crate::base::graph::BlockId;
use crate::base::text::{Error, Span};
use crate::data::{Comparison, Literal};
use crate::logic::automaton::{Alphabet, Automaton, Keys, Node, Proposition, unfold};
use crate::logic::property::Property;
use crate::logic::rewrite::simplify;
use crate::model::{LabelId, StateId};

/// Of two states, the left one is to satisfy the formula, and the right one is not.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Side {
    Left,
    Right,
}

/// A step that one of two states has, and that the other cannot match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct UnmatchedStep {
    /// Which of the two has the step.
    side: Side,
    label: LabelId,
    target: StateId,
    /// The state that cannot match it.
    other: StateId,
    /// By the end of this round, `target` is separated from the target of every answer.
    round: u32,
}

/// What a subformula must do. Equal goals share one node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    /// Hold in the left block and not in the right, as they were in the round that separated them.
    Separate { left: BlockId, right: BlockId },
    /// Tell the target of the step from that of each answer. It holds on the left side.
    RefuteAnswers(UnmatchedStep),
}

/// A transition up to the partition of some round.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    label: LabelId,
    block: BlockId,
}

/// A formula that the left model satisfies and the right one does not. They must not be bisimilar.
pub(super) fn distinguishing_formula(union: &Union, meter: &mut Meter) -> Result<Property, Error> {
    let alphabet = Alphabet { values: union.values.clone(), ..Alphabet::default() };
    let mut builder = FormulaBuilder { union, alphabet };
    let root = builder.separate(union.left_initial, union.right_initial)?;

    // `unfold` takes no error from its callback, so one waits here until it has returned.
    let mut failure = None;
    let unfolded = unfold(&Alphabet::default(), root, meter, |goal, goals| {
        builder.node(goal, goals).unwrap_or_else(|error| {
            failure = Some(error);
            Node::constant(true)
        })
    });
    if let Some(error) = failure {
        return Err(error);
    }

    let mut formula = simplify(&Automaton { alphabet: builder.alphabet, ..unfolded? }, meter)?;
    prune(&mut formula, [union.left, union.right], meter)?;
    as_property(formula).simplified(meter.budget())
}

struct FormulaBuilder<'a> {
    union: &'a Union<'a>,
    alphabet: Alphabet,
}

impl FormulaBuilder<'_> {
    fn node(&mut self, goal: Goal, goals: &mut Keys<Goal>) -> Result<Node, Error> {
        match goal {
            Goal::Separate { left, right } => {
                let left = self.union.partition.member(left);
                let right = self.union.partition.member(right);
                match self.separating_round(left, right)? {
                    0 => self.literal(left, right),
                    round => {
                        let step = self.best_unmatched_step(left, right, round - 1)?;
                        Ok(self.modality(step, goals))
                    }
                }
            }
            Goal::RefuteAnswers(step) => self.junction(step, goals),
        }
    }

    /// The goal of holding in `left` and not in `right`.
    fn separate(&self, left: StateId, right: StateId) -> Result<Goal, Error> {
        let round = self.separating_round(left, right)?;
        Ok(Goal::Separate {
            left: self.union.partition.block_after(left, round),
            right: self.union.partition.block_after(right, round),
        })
    }

    fn separating_round(&self, left: StateId, right: StateId) -> Result<u32, Error> {
        let round = self.union.partition.separating_round(left, right);
        round.ok_or_else(|| Error::internal("two states that should differ are bisimilar"))
    }

    /// A test of the first parameter in which the states differ.
    fn literal(&mut self, left: StateId, right: StateId) -> Result<Node, Error> {
        let Union { parameters, values, .. } = self.union;
        let Some(parameter) = parameters.iter().find(|own| own.column[left] != own.column[right])
        else {
            return Err(Error::internal("two states were separated, but no parameter differs"));
        };
        let value = parameter.column[left];
        let is_proposition = || {
            parameter.column.items().iter().all(|&own| matches!(values[own], Literal::Boolean(_)))
        };
        let (proposition, holds) = match values[value] {
            Literal::Boolean(holds) if is_proposition() => {
                (Proposition::Name(parameter.name.into()), holds)
            }
            _ => {
                let variable = self.alphabet.values.term(parameter.name, Vec::new());
                (Proposition::Comparison(Comparison::Equal, variable, value), true)
            }
        };
        Ok(Node::Literal(self.alphabet.add_proposition(proposition, Span::default()), holds))
    }

    /// A diamond for a step of the left state, and a box for one of the right state.
    fn modality(&mut self, step: UnmatchedStep, goals: &mut Keys<Goal>) -> Node {
        let action = self.alphabet.actions.add(action_for(self.union.labels[step.label]));
        let operand = goals.node(Goal::RefuteAnswers(step));
        match step.side {
            Side::Left => Node::Diamond(action, operand),
            Side::Right => Node::Box(action, operand),
        }
    }

    /// The operand of the modality for `step`, which has an operand of its own for each answer.
    fn junction(&self, step: UnmatchedStep, goals: &mut Keys<Goal>) -> Result<Node, Error> {
        let mut operands = Vec::new();
        for answer in with_label(&self.steps(step.other, step.round), step.label) {
            let answer_target = self.union.partition.member(answer.block);
            let goal = match step.side {
                Side::Left => self.separate(step.target, answer_target)?,
                Side::Right => self.separate(answer_target, step.target)?,
            };
            operands.push(goals.node(goal));
        }
        Ok(match step.side {
            Side::Left => Node::And(operands),
            Side::Right => Node::Or(operands),
        })
    }

    /// Of the steps of either state that the other cannot match, one with the fewest answers.
    fn best_unmatched_step(
        &self,
        left: StateId,
        right: StateId,
        round: u32,
    ) -> Result<UnmatchedStep, Error> {
        let left_steps = self.steps(left, round);
        let right_steps = self.steps(right, round);
        let candidates = unmatched(Side::Left, &left_steps, &right_steps).chain(unmatched(
            Side::Right,
            &right_steps,
            &left_steps,
        ));
        let Some(Candidate { side, step, .. }) = candidates.min() else {
            return Err(Error::internal("two states were separated, but all their steps match"));
        };
        let other = match side {
            Side::Left => right,
            Side::Right => left,
        };
        let target = self.union.partition.member(step.block);
        Ok(UnmatchedStep { side, label: step.label, target, other, round })
    }

    /// The distinct steps of a state in the partition after `round`, sorted.
    fn steps(&self, state: StateId, round: u32) -> Vec<Step> {
        let Union { outgoing, partition, .. } = self.union;
        let mut steps: Vec<Step> = outgoing[state]
            .iter()
            .map(|edge| Step { label: edge.label, block: partition.block_after(edge.state, round) })
            .collect();
        steps.sort_unstable();
        steps.dedup();
        steps
    }
}

/// An unmatched step. The least is the best, and the fields after the first only break ties.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    answer_count: usize,
    side: Side,
    step: Step,
}

/// The steps among `own`, which are those of `side`, that are not among the sorted `others`.
fn unmatched(side: Side, own: &[Step], others: &[Step]) -> impl Iterator<Item = Candidate> {
    let missing = own.iter().filter(|step| others.binary_search(step).is_err());
    missing.map(move |&step| {
        let answer_count = with_label(others, step.label).len();
        Candidate { answer_count, side, step }
    })
}

/// The part of the sorted `steps` that has this label.
fn with_label(steps: &[Step], label: LabelId) -> &[Step] {
    let start = steps.partition_point(|step| step.label < label);
    let end = steps.partition_point(|step| step.label <= label);
    &steps[start..end]
}
