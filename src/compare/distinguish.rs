//! A short formula that tells two states apart, read off the rounds of the refinement.
//!
//! If round k parted two states, one has a step that the other cannot match up to round k - 1. So the
//! formula has the least modal depth. Of such steps the one with the fewest answers is taken, and then
//! operands are dropped while the model checker confirms the rest. The shortest formula is NP-hard
//! to find. Source: Martens and Groote, "Computing minimal distinguishing Hennessy-Milner formulas
//! is NP-hard, but variants are tractable", 2023.

use super::Pair;
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::graph::BlockId;
use crate::base::text::{Error, Source, Span, escape};
use crate::check::Checker;
use crate::data::{Comparison, Value};
use crate::logic::automaton::{Action, Alphabet, Automaton, Node, Proposition, unfold};
use crate::logic::property::Property;
use crate::logic::rewrite::simplify;
use crate::model::{LabelId, StateId};

/// The work that goes into dropping operands.
const PRUNING_STEPS: u64 = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// True in the one block and false in the other, as they were in the round that parted them.
    Apart(BlockId, BlockId),
    /// Tells `target` from each successor of `other` by `label`, and holds at `target` if `is_left`.
    Answers { target: StateId, label: LabelId, other: StateId, round: u32, is_left: bool },
}

impl Pair<'_> {
    fn apart(&self, left: StateId, right: StateId) -> Key {
        let round = self.partition.separating_round(left, right).unwrap_or(0);
        Key::Apart(
            self.partition.block_after(left, round),
            self.partition.block_after(right, round),
        )
    }

    /// The distinct steps of a state, by their labels and the blocks that they lead to after `round`.
    fn steps(&self, state: StateId, round: u32) -> Vec<(LabelId, BlockId)> {
        let steps = self.outgoing[state]
            .iter()
            .map(|edge| (edge.label, self.partition.block_after(edge.state, round)));
        let mut steps = Vec::from_iter(steps);
        steps.sort_unstable();
        steps.dedup();
        steps
    }

    /// The step of either state that the other cannot match, and has the fewest answers to.
    fn best_step(&self, states: [StateId; 2], round: u32) -> Option<Key> {
        let steps = states.map(|state| self.steps(state, round));
        let unmatched = [0, 1].into_iter().flat_map(|side| {
            let others = &steps[1 - side];
            steps[side].iter().filter(|step| others.binary_search(step).is_err()).map(
                move |&(label, block)| {
                    let answers = others.partition_point(|step| step.0 <= label)
                        - others.partition_point(|step| step.0 < label);
                    (answers, side, label, block)
                },
            )
        });
        let (_, side, label, block) = unmatched.min()?;
        Some(Key::Answers {
            target: self.partition.member(block),
            label,
            other: states[1 - side],
            round,
            is_left: side == 0,
        })
    }

    fn literal(&self, [left, right]: [StateId; 2], alphabet: &mut Alphabet) -> Node {
        let differing =
            self.shared.iter().find(|(_, column)| column[left.index()] != column[right.index()]);
        let Some((name, column)) = differing else { return Node::constant(true) };
        let value = column[left.index()];
        let (proposition, holds) = match self.values[value] {
            Value::Boolean(holds)
                if column.iter().all(|&v| matches!(self.values[v], Value::Boolean(_))) =>
            {
                (Proposition::Name((*name).into()), holds)
            }
            _ => (
                Proposition::Comparison(
                    Comparison::Equal,
                    alphabet.values.term(name, Vec::new()),
                    value,
                ),
                true,
            ),
        };
        Node::Literal(alphabet.add_proposition(proposition, Span::default()), holds)
    }
}

pub(super) fn difference(pair: &Pair, meter: &mut Meter) -> Result<Property, Error> {
    let mut alphabet = Alphabet { values: pair.values.clone(), ..Alphabet::default() };
    let first = pair.apart(pair.initials[0], pair.initials[1]);
    let formula = unfold(&Alphabet::default(), first, meter, |key, keys| match key {
        Key::Apart(left, right) => {
            let states = [left, right].map(|block| pair.partition.member(block));
            let before = pair
                .partition
                .separating_round(states[0], states[1])
                .and_then(|round| round.checked_sub(1));
            let Some(step @ Key::Answers { label, is_left, .. }) =
                before.and_then(|round| pair.best_step(states, round))
            else {
                return pair.literal(states, &mut alphabet);
            };
            let action = alphabet.actions.add(match pair.labels[label.index()] {
                "tau" => Action::Tau,
                text => Action::Text(escape(text).into()),
            });
            if is_left {
                Node::Diamond(action, keys.node(step))
            } else {
                Node::Box(action, keys.node(step))
            }
        }
        Key::Answers { target, label, other, round, is_left } => {
            let answers = pair.steps(other, round).into_iter().filter(|step| step.0 == label);
            let answers = answers.map(|(_, block)| pair.partition.member(block));
            let parts = answers.map(|answer| {
                if is_left { pair.apart(target, answer) } else { pair.apart(answer, target) }
            });
            Node::junction(is_left, parts.map(|part| keys.node(part)).collect())
        }
    })?;
    let mut formula = simplify(&Automaton { alphabet, ..formula }, meter)?;
    prune(&mut formula, pair, meter)?;
    as_property(formula).simplified(meter.budget())
}

fn as_property(formula: Automaton) -> Property {
    Property::new(Source::new("<difference>".to_owned(), String::new()), formula)
}

/// Drops each operand of a junction that the difference can do without.
fn prune(formula: &mut Automaton, pair: &Pair, meter: &mut Meter) -> Result<(), Error> {
    let last_step = meter.steps() + PRUNING_STEPS;
    let checkers =
        pair.models.map(|model| Checker::new(model).budget(meter.budget().for_part_of_job()));
    for id in (0..formula.nodes.len()).map(Id::new) {
        let (Node::Or(operands) | Node::And(operands)) = formula.nodes[id].clone() else {
            continue;
        };
        for operand in operands {
            let whole = formula.nodes[id].clone();
            if whole.operands().len() == 1 || meter.steps() >= last_step {
                break;
            }
            let rest = whole.operands().iter().copied().filter(|&other| other != operand);
            formula.nodes[id] = Node::junction(matches!(whole, Node::And(_)), rest.collect());
            let property = &as_property(formula.clone());
            let outcomes = checkers.each_ref().map(|checker| checker.check(property).ok());
            let steps: u64 = outcomes.iter().flatten().map(|outcome| outcome.stats().steps).sum();
            meter.spend(steps as usize + 100 * (formula.nodes.len() + pair.labels.len()))?;
            if outcomes.map(|outcome| outcome.map(|outcome| outcome.holds()))
                != [Some(true), Some(false)]
            {
                formula.nodes[id] = whole;
            }
        }
    }
    Ok(())
}
