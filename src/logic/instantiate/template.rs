//! A formula with data as an automaton without any, and what each node means beyond that.
//!
//! The *free* variables of a node are those whose values can matter to it. An instance of the node
//! is made for each of their values, so leaving out the others is what makes unfoldings end.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::compile::{Compiled, Condition};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id};
use crate::base::text::{Error, Span};
use crate::data::{Evaluator, Halt, Outside, Program, Support, TermId, VariableId};
use crate::logic::automaton::{Automaton, Node, Role};

#[derive(Clone)]
pub(super) enum Data {
    Plain,
    /// And whether it is to hold.
    Condition(Condition, bool),
    Step(TermId),
    Quantifier(Range<VariableId>),
    Call(Range<VariableId>, Vec<TermId>),
}

pub(super) struct Template {
    pub skeleton: Automaton,
    pub data: Vec<Data>,
    /// Sorted, and without the state parameters.
    pub free: Vec<Vec<VariableId>>,
    pub uses: Vec<u32>,
    /// Whether the node only joins conditions.
    pub is_condition: Vec<bool>,
}

impl Template {
    pub fn new(
        skeleton: Automaton,
        roles: &FxHashMap<Id<Node>, Role>,
        compiled: &Compiled,
        program: &Program,
        state_parameters: VariableId,
        meter: &mut Meter,
    ) -> Result<Template, Error> {
        let data = skeleton.nodes.iter().map(|(id, _)| match roles.get(&id) {
            None => Data::Plain,
            Some(&Role::Condition(atom, holds)) => {
                Data::Condition(compiled.conditions[&atom], holds)
            }
            Some(Role::Step(action)) => Data::Step(compiled.actions[action]),
            Some(Role::Quantifier(formula)) => {
                Data::Quantifier(compiled.quantifiers[formula].clone())
            }
            Some(Role::Call(formula)) => {
                Data::Call(compiled.calls[formula].0.clone(), compiled.calls[formula].1.clone())
            }
        });
        let (data, count) = (Vec::from_iter(data), skeleton.nodes.len());
        let mut is_condition = vec![false; count];
        for vertex in skeleton.bottom_up(meter)? {
            let operands = skeleton.node(vertex).operands();
            is_condition[vertex.index()] = skeleton.node(vertex).action().is_none()
                && operands.iter().all(|operand| is_condition[operand.index()]);
        }

        let edges = || {
            skeleton
                .nodes
                .iter()
                .flat_map(|(id, node)| node.operands().iter().map(move |&operand| (operand, id)))
        };
        let (users, mut free, mut total) =
            (Adjacency::grouped(count, edges), vec![Vec::new(); count], 0);
        let (mut waiting, mut is_waiting) =
            (Vec::from_iter(skeleton.vertices()), vec![true; count]);
        while let Some(vertex) = waiting.pop() {
            is_waiting[vertex.index()] = false;
            let mut own = Vec::from_iter(
                skeleton
                    .node(vertex)
                    .operands()
                    .iter()
                    .flat_map(|operand| free[operand.index()].iter().copied()),
            );
            let of = |&term: &TermId| {
                program.terms[term]
                    .free
                    .iter()
                    .copied()
                    .filter(|&variable| variable >= state_parameters)
            };
            match &data[vertex.index()] {
                Data::Condition(Condition::Term(term), _) | Data::Step(term) => {
                    own.extend(of(term))
                }
                Data::Quantifier(bound) => own.retain(|variable| !bound.contains(variable)),
                Data::Call(parameters, arguments) => {
                    let needed = Vec::from_iter(
                        parameters
                            .clone()
                            .zip(arguments)
                            .filter(|(parameter, _)| own.contains(parameter)),
                    );
                    own.retain(|variable| !parameters.contains(variable));
                    own.extend(needed.into_iter().flat_map(|(_, argument)| of(argument)));
                }
                _ => {}
            }
            meter.spend(1 + own.len())?;
            own.sort_unstable();
            own.dedup();
            if own != free[vertex.index()] {
                total += own.len() as u64;
                meter.budget().check_size(total, "variables in scopes")?;
                free[vertex.index()] = own;
                waiting.extend(
                    users[vertex]
                        .iter()
                        .filter(|&&user| !std::mem::replace(&mut is_waiting[user.index()], true)),
                );
            }
        }
        Ok(Template { uses: skeleton.uses(), skeleton, data, free, is_condition })
    }

    /// A set of values of `variable` outside which node `id` is as `outside` says, in every state.
    pub fn support(
        &self,
        id: Id<Node>,
        variable: VariableId,
        outside: Outside,
        evaluator: &mut Evaluator,
    ) -> Result<Support, Halt> {
        match outside {
            Outside::Is(outside) => {
                Search { template: self, variable, outside, known: RefCell::default() }
                    .support(id, evaluator)
            }
            Outside::Alike => self.relevance(id, variable, evaluator),
        }
    }

    /// Joins the supports of the outermost nodes that have one. All else must only combine those.
    fn relevance(
        &self,
        root: Id<Node>,
        variable: VariableId,
        evaluator: &mut Evaluator,
    ) -> Result<Support, Halt> {
        let (mut all, mut seen, mut stack) = (Support::NONE, FxHashSet::default(), vec![root]);
        while let Some(id) = stack.pop().filter(|_| !all.is_all()) {
            if !seen.insert(id) || !self.free[id.index()].contains(&variable) {
                continue;
            }
            let constant = evaluator.listable(variable, |evaluator, outside| {
                self.support(id, variable, Outside::Is(outside), evaluator)
            })?;
            stack.extend(self.skeleton.nodes[id].operands().iter().filter(|_| constant.is_none()));
            let own = match (constant, &self.data[id.index()]) {
                (Some(support), _) => support,
                (_, &(Data::Condition(Condition::Term(term), _) | Data::Step(term))) => {
                    evaluator.support(term, variable, Outside::Alike)?
                }
                (_, Data::Call(_, arguments))
                    if arguments.iter().any(|&term| evaluator.program.mentions(term, variable)) =>
                {
                    Support::ALL
                }
                _ => Support::NONE,
            };
            all = all.join(own, &evaluator.values);
        }
        Ok(all)
    }
}

struct Search<'t> {
    template: &'t Template,
    variable: VariableId,
    outside: bool,
    known: RefCell<FxHashMap<Id<Node>, Support>>,
}

impl Search<'_> {
    fn support(&self, id: Id<Node>, evaluator: &mut Evaluator) -> Result<Support, Halt> {
        let &Search { template, variable, outside, .. } = self;
        let node = &template.skeleton.nodes[id];
        evaluator.spend(1, Span::default())?;
        if let Some(known) = self.known.borrow().get(&id) {
            return Ok(known.clone());
        } else if !template.is_condition[id.index()]
            && !template.free[id.index()].contains(&variable)
        {
            return Ok(Support::ALL);
        }
        // A greatest fixpoint is true if it is so on that assumption, and a least one false.
        if let Some(priority) = node.priority() {
            self.known.borrow_mut().insert(
                id,
                if (priority % 2 == 0) == outside { Support::NONE } else { Support::ALL },
            );
        }
        let support = match (node, &template.data[id.index()]) {
            (_, &Data::Condition(Condition::Term(term), holds)) => {
                evaluator.support(term, variable, Outside::Is(holds == outside))?
            }
            (Node::Literal(..), _) | (_, Data::Condition(..)) => Support::ALL,
            (&Node::Diamond(_, then) | &Node::Box(_, then), &Data::Step(action))
                if matches!(node, Node::Box(..)) == outside =>
            {
                let matching = evaluator.support(action, variable, Outside::Is(false))?;
                if matching.is_none() {
                    matching
                } else {
                    matching.meet(self.support(then, evaluator)?, &evaluator.values)
                }
            }
            (Node::Diamond(..) | Node::Box(..), _) => Support::ALL,
            _ => {
                let one_decides = matches!(node, Node::Or(_)) == outside;
                let mut support = if one_decides { Support::ALL } else { Support::NONE };
                for &operand in node.operands() {
                    let own = self.support(operand, evaluator)?;
                    support = if one_decides {
                        support.meet(own, &evaluator.values)
                    } else {
                        support.join(own, &evaluator.values)
                    };
                }
                support
            }
        };
        if template.uses[id.index()] > 1 {
            self.known.borrow_mut().insert(id, support.clone());
        }
        Ok(support)
    }
}
