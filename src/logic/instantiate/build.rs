//! Builds one instance, up to the next modalities and fixpoints, with constants folded.

use rustc_hash::FxHashMap;

use super::compile::Condition;
use super::template::Data;
use super::{FALSE, Instances, TRUE, Table};
use crate::base::collections::{BitSet, Id, ids};
use crate::base::text::{Span, shorten};
use crate::data::{Halt, TermId, VariableId, attempt};
use crate::logic::automaton::{Node, Proposition};
use crate::model::StateId;

fn constant(holds: bool) -> Id<Node> {
    if holds { TRUE } else { FALSE }
}

impl Instances<'_> {
    /// The instance of a template node under the present values. One that has no meaning is a
    /// *faulty* node, which is an error only if a play can come to it.
    pub(super) fn build(&mut self, id: Id<Node>) -> Result<Id<Node>, Halt> {
        let template = self.template;
        if template.skeleton.nodes[id].priority().is_some() {
            return Ok(self.deferred(id));
        }
        let key = (template.uses[id.index()] > 1)
            .then(|| (id, self.environment(&template.free[id.index()])));
        if let Some(&known) = key.and_then(|key| self.shared.get(&key)) {
            return Ok(known);
        }
        let built = attempt(self.build_afresh(id))?.unwrap_or_else(|halt| self.faulty(halt));
        self.shared.extend(key.map(|key| (key, built)));
        Ok(built)
    }

    fn faulty(&mut self, halt: Halt) -> Id<Node> {
        let id = self.automaton.nodes.add(Node::constant(false));
        self.faults.insert(id, halt);
        id
    }

    fn build_afresh(&mut self, id: Id<Node>) -> Result<Id<Node>, Halt> {
        let (template, node) = (self.template, &self.template.skeleton.nodes[id]);
        self.evaluator.spend(1, Span::default())?;
        let built = match (node, &template.data[id.index()]) {
            (_, &Data::Condition(Condition::Term(term), holds)) => {
                match self.evaluator.is_closed(term) {
                    true => {
                        let value = constant(self.evaluator.holds(term)? == holds);
                        if self.origins.is_some() {
                            self.last_condition =
                                Some(((id, self.environment(&template.free[id.index()])), value));
                        }
                        return Ok(value);
                    }
                    false => Node::Literal(self.table(term)?, holds),
                }
            }
            (_, &Data::Condition(Condition::Observed(proposition), holds)) => {
                Node::Literal(proposition, holds)
            }
            (&Node::Diamond(_, then) | &Node::Box(_, then), &Data::Step(action)) => {
                let (action, vacuous) =
                    (self.action(action)?, constant(matches!(node, Node::Box(..))));
                let then = match (self.truth_of(action), &template.data[then.index()]) {
                    (Some(false), _) => vacuous,
                    (_, Data::Call(..)) => self.build(then)?,
                    _ if template.is_condition[then.index()] => self.build(then)?,
                    _ => self.deferred(then),
                };
                if then == vacuous {
                    return Ok(vacuous);
                }
                if vacuous == TRUE { Node::Box(action, then) } else { Node::Diamond(action, then) }
            }
            (_, Data::Call(parameters, arguments)) => {
                let target = node.operands()[0];
                let needed = parameters
                    .clone()
                    .zip(arguments)
                    .filter(|(parameter, _)| template.free[target.index()].contains(parameter));
                let values = needed
                    .clone()
                    .map(|(_, &argument)| self.evaluator.hold(argument))
                    .collect::<Result<Vec<_>, _>>()?;
                return Ok(self.with(
                    &Vec::from_iter(needed.map(|(parameter, _)| parameter)),
                    &values,
                    |this| this.deferred(target),
                ));
            }
            (Node::Or(_) | Node::And(_), _) => {
                return self.junction(id, matches!(node, Node::And(_)));
            }
            _ => node.clone(),
        };
        Ok(self.add(built, id))
    }

    fn junction(&mut self, id: Id<Node>, is_conjunction: bool) -> Result<Id<Node>, Halt> {
        let mut operands = Vec::new();
        if self.gather(id, is_conjunction, &mut operands)? {
            return Ok(constant(!is_conjunction));
        }
        // Steps to one node become one step, which the engine takes in one pass.
        let (mut kept, mut steps) =
            (Vec::new(), indexmap::IndexMap::<_, Vec<_>, rustc_hash::FxBuildHasher>::default());
        for operand in operands {
            match (&self.automaton.nodes[operand], is_conjunction) {
                (&Node::Box(action, then), true) | (&Node::Diamond(action, then), false)
                    if self.origins.is_none() =>
                {
                    steps.entry(then).or_default().push(Ok(action))
                }
                _ => kept.push(operand),
            }
        }
        for (then, actions) in steps {
            let action = self.joined_actions(false, actions)?;
            kept.push(self.automaton.nodes.add(if is_conjunction {
                Node::Box(action, then)
            } else {
                Node::Diamond(action, then)
            }));
        }
        Ok(match kept[..] {
            [] => constant(is_conjunction),
            [only] => only,
            _ => self.add(Node::junction(is_conjunction, kept), id),
        })
    }

    /// Adds the operands of a junction or a quantifier, conditions first. Stops, and returns true,
    /// at one that decides it.
    fn gather(
        &mut self,
        id: Id<Node>,
        is_conjunction: bool,
        found: &mut Vec<Id<Node>>,
    ) -> Result<bool, Halt> {
        let template = self.template;
        self.evaluator.spend(1, Span::default())?;
        let is_like = |id: Id<Node>| {
            template.uses[id.index()] == 1
                && matches!(
                    (&template.skeleton.nodes[id], is_conjunction),
                    (Node::And(_), true) | (Node::Or(_), false)
                )
        };
        let add = |this: &mut Self, operand: Id<Node>, found: &mut Vec<Id<Node>>| match template
            .data[operand.index()]
        {
            Data::Plain | Data::Quantifier(_) if is_like(operand) => {
                this.gather(operand, is_conjunction, found)
            }
            _ => this.build(operand).map(|built| {
                found.extend((built != constant(is_conjunction)).then_some(built));
                built == constant(!is_conjunction)
            }),
        };
        let (mut variables, mut body) = (Vec::<VariableId>::new(), id);
        while let Data::Quantifier(bound) = &template.data[body.index()]
            && (body == id || is_like(body))
        {
            body = template.skeleton.nodes[body].operands()[0];
            variables.extend(bound.clone());
        }
        // Every sort has a value, so a variable that nothing uses changes nothing.
        variables.retain(|variable| template.free[body.index()].contains(variable));
        if variables.is_empty() {
            let operands = if body == id {
                template.skeleton.nodes[id].operands()
            } else {
                std::slice::from_ref(&body)
            };
            let (conditions, others): (Vec<_>, Vec<_>) =
                operands.iter().partition(|operand| template.is_condition[operand.index()]);
            return conditions
                .into_iter()
                .chain(others)
                .map(|operand| add(self, operand, found))
                .find(|step| !matches!(step, Ok(false)))
                .unwrap_or(Ok(false));
        }
        match attempt(self.evaluator.cases(
            &variables,
            is_conjunction,
            &|evaluator, variable, outside| template.support(body, variable, outside, evaluator),
        ))? {
            Err(halt) => found.push(self.faulty(halt)),
            Ok(cases) => {
                for case in cases {
                    self.vet_size()?;
                    if self.with(&variables, &case, |this| add(this, body, found))? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// The proposition for a condition on state parameters. It is evaluated once for each of their values.
    fn table(&mut self, term: TermId) -> Result<Id<Proposition>, Halt> {
        let (free, span) =
            (&self.evaluator.program.terms[term].free, self.evaluator.program.terms[term].span);
        let (observed, bound) = free
            .split_at(free.partition_point(|&variable| (variable as usize) < self.columns.len()));
        let key = (term, self.environment(bound));
        if let Some(&known) = self.conditions.get(&key) {
            return Ok(known);
        }
        let states = self.columns.first().map_or(0, |(parameter, _)| parameter.values.len());
        self.evaluator
            .meter
            .budget()
            .check_size((self.tables.len() * states / 32) as u64, "positions")?;
        let (mut table, mut results, mut row) = (
            Table { holds: BitSet::empty(states), faulty: None },
            FxHashMap::default(),
            Vec::new(),
        );
        for state in ids::<StateId>(states) {
            row.clear();
            row.extend(
                observed
                    .iter()
                    .map(|&variable| &self.columns[variable as usize])
                    .map(|(parameter, domain)| domain[parameter.values[state.index()] as usize]),
            );
            if !results.contains_key(&row) {
                self.evaluator.refuel();
                results.insert(
                    row.clone(),
                    attempt(self.with(observed, &row, |this| this.evaluator.holds(term)))?,
                );
            }
            match &results[&row] {
                Ok(holds) => table.holds.set(state, *holds),
                Err(halt) => table
                    .faulty
                    .get_or_insert_with(|| (BitSet::empty(states), halt.clone()))
                    .0
                    .insert(state),
            }
        }
        self.evaluator.meter.spend(states)?;
        self.evaluator.refuel();
        let text = shorten(span.of(self.evaluator.program.text)).into();
        let proposition = self
            .automaton
            .alphabet
            .add_proposition(Proposition::Table(self.tables.len() as u32, text), span);
        self.tables.push(table);
        self.conditions.insert(key, proposition);
        Ok(proposition)
    }
}
