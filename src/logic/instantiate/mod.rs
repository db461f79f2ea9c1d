//! Unfolds a formula with data into an automaton without: a node for each part of the formula and
//! each value of the variables that matter to it.
//!
//! The automaton grows on demand. Fixpoints, and what stands behind a modality, are *deferred* until
//! [`Instances::define`] asks for them, so a caller that follows a model builds only what that needs.

mod actions;
mod build;
mod compile;
mod template;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::{Budget, Meter};
use crate::base::collections::{BitSet, Id, Interner, Pool};
use crate::base::text::{Diagnostic, Error, ErrorKind, Fault, Source, Span, quote};
use crate::data::{Evaluator, Halt, LabelIndex, Stack, TermId, Typer, Value, Values, VariableId};
use crate::logic::automaton::{
    Action, Alphabet, Automaton, Node, Origin, Proposition, translate_around_data, unfold,
};
use crate::logic::formula::{Formula, Tree};
use crate::model::{Model, Parameter, StateId};
use compile::Compiler;
use template::{Data, Template};

const FALSE: Id<Node> = Id::new(0);
const TRUE: Id<Node> = Id::new(1);

type Environment = Id<Box<[Id<Value>]>>;
/// A node of the template, with the values of its free variables.
type Key = (Id<Node>, Environment);

/// What is known of the model.
#[derive(Clone, Copy)]
pub(crate) enum ModelView<'m> {
    None,
    Labels(&'m Model),
    LabelsAndStates(&'m Model),
}

/// The states at which a [`Proposition::Table`] holds, and those at which it has no value.
pub(crate) struct Table {
    pub holds: BitSet<StateId>,
    pub faulty: Option<(BitSet<StateId>, Halt)>,
}

pub(crate) struct Instances<'a> {
    pub automaton: Automaton,
    pub evaluator: Evaluator<'a>,
    pub tables: Vec<Table>,
    /// Where the multi-actions stand that match no label, whatever their variables are.
    pub unmatched: Vec<Span>,
    source: &'a Source,
    template: &'a Template,
    /// The state parameters, with their values.
    columns: Vec<(&'a Parameter, Vec<Id<Value>>)>,
    environments: Interner<Box<[Id<Value>]>>,
    /// Deferred nodes by their keys, and the keys of those that are not yet defined.
    instances: FxHashMap<Key, Id<Node>>,
    undefined: FxHashMap<Id<Node>, Key>,
    faults: FxHashMap<Id<Node>, Halt>,
    shared: FxHashMap<Key, Id<Node>>,
    actions: FxHashMap<(TermId, Environment), Id<Action>>,
    conditions: FxHashMap<(TermId, Environment), Id<Proposition>>,
    /// For each fixpoint of the template: its instances so far, in number and the last few.
    history: FxHashMap<Id<Node>, (u64, Vec<Environment>)>,
    equations: u64,
    /// If an explanation is wanted: the template node and the values that nodes come from.
    origins: Option<FxHashMap<Id<Node>, Key>>,
    /// Then also the condition that was evaluated last, and the constant that it gave.
    last_condition: Option<(Key, Id<Node>)>,
}

/// Types the formula, and hands `work` its initial instance.
pub(crate) fn with_instances<T: Send>(
    (tree, root): (&Tree, Id<Formula>),
    source: &Source,
    view: ModelView,
    budget: &Budget,
    work: impl FnOnce(Instances) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    Stack::run(|stack| {
        budget.report("unfolding", 0, None);
        let (model, state_parameters) = match view {
            ModelView::None => (None, None),
            ModelView::Labels(model) => (Some(model), None),
            ModelView::LabelsAndStates(model) => (Some(model), Some(&model.parameters[..])),
        };
        let (mut meter, mut values, located) =
            (Meter::new(budget), Values::default(), |fault| source.error(fault));
        let offers = model
            .map(|model| LabelIndex::new(model.labels(), &mut values, &mut meter))
            .transpose()?;
        let in_labels = values.constructors();
        let is_constructor = |name: &str, count| {
            if model.is_some() {
                in_labels.contains(&(name.into(), count))
            } else {
                count == 0 && tree.declarations.is_empty()
            }
        };
        let (skeleton, roles) = translate_around_data(tree, root, &source.text).map_err(located)?;
        let mut typer =
            Typer::new(&tree.declarations, &tree.expressions, &source.text, values, stack)
                .map_err(located)?;
        let (mut alphabet, (parameters, compiled)) =
            (skeleton.alphabet.clone(), Default::default());
        let compiler = Compiler {
            tree,
            typer: &mut typer,
            alphabet: &mut alphabet,
            offers: offers.as_ref(),
            state_parameters,
            is_constructor: &is_constructor,
            parameters,
            compiled,
        };
        let compiled = compiler.run(root).map_err(located)?;
        let (program, mut values) = typer.finish().map_err(located)?;
        let columns = Vec::from_iter(
            state_parameters
                .unwrap_or_default()
                .iter()
                .map(|parameter| (parameter, parameter.parsed_domain(&mut values))),
        );
        let template = Template::new(
            skeleton,
            &roles,
            &compiled,
            &program,
            columns.len() as VariableId,
            &mut meter,
        )?;

        let mut nodes = Pool::default();
        [false, true].into_iter().for_each(|holds| _ = nodes.add(Node::constant(holds)));
        if alphabet.propositions.len() > 0 {
            alphabet.values = values.clone();
        }
        let (
            tables,
            unmatched,
            environments,
            instances,
            undefined,
            faults,
            shared,
            actions,
            conditions,
            history,
            equations,
        ) = Default::default();
        let (automaton, evaluator) = (
            Automaton { nodes, initial: FALSE, alphabet, origins: Vec::new() },
            Evaluator::new(&program, values, offers, meter, stack),
        );
        let mut this = Instances {
            automaton,
            evaluator,
            tables,
            unmatched,
            source,
            template: &template,
            columns,
            environments,
            instances,
            undefined,
            faults,
            shared,
            actions,
            conditions,
            history,
            equations,
            origins: None,
            last_condition: None,
        };
        for &term in compiled.multi_actions.iter().filter(|_| model.is_some()) {
            this.evaluator.refuel();
            this.unmatched.extend(
                this.evaluator
                    .may_match(term)
                    .is_ok_and(|may| !may)
                    .then_some(program.terms[term].span),
            );
        }
        this.automaton.initial = this.deferred(template.skeleton.initial);
        work(this)
    })
}

impl Instances<'_> {
    fn environment(&mut self, variables: &[VariableId]) -> Environment {
        self.environments.add(
            variables
                .iter()
                .filter_map(|&variable| self.evaluator.slots[variable as usize])
                .collect(),
        )
    }

    /// Runs `work` with `variables` bound to `values`.
    fn with<T>(
        &mut self,
        variables: &[VariableId],
        values: &[Id<Value>],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let saved = Vec::from_iter(
            variables.iter().map(|&variable| self.evaluator.slots[variable as usize]),
        );
        self.evaluator.bind(variables.iter().copied(), values);
        let result = work(self);
        variables
            .iter()
            .zip(saved)
            .for_each(|(&variable, value)| self.evaluator.slots[variable as usize] = value);
        result
    }

    fn deferred(&mut self, id: Id<Node>) -> Id<Node> {
        let key = (id, self.environment(&self.template.free[id.index()]));
        *self.instances.entry(key).or_insert_with(|| {
            let node = self.automaton.nodes.add(Node::constant(false));
            self.undefined.insert(node, key);
            node
        })
    }

    fn vet_size(&self) -> Result<(), Error> {
        self.evaluator
            .meter
            .budget()
            .check_instances(self.equations, self.automaton.nodes.len() as u64)
    }

    /// Keeps apart, and remembers, what each node stands for.
    pub fn keep_origins(&mut self) {
        self.origins = Some(FxHashMap::default());
    }

    fn add(&mut self, node: Node, origin: Id<Node>) -> Id<Node> {
        let id = self.automaton.nodes.add(node);
        if self.origins.is_some() {
            let environment = self.environment(&self.template.free[origin.index()]);
            self.origins
                .iter_mut()
                .for_each(|origins| _ = origins.insert(id, (origin, environment)));
        }
        id
    }

    fn origin(&self, node: Id<Node>) -> Option<Origin> {
        let &(id, environment) = self.origins.as_ref()?.get(&node)?;
        let (Evaluator { program, values, .. }, variables) =
            (&self.evaluator, &self.template.free[id.index()]);
        let values =
            variables.iter().zip(&self.environments[environment]).map(|(&variable, &value)| {
                (program.variable(variable).name.clone(), values.text(value, 200))
            });
        Some(Origin {
            values: values.collect(),
            ..self.template.skeleton.origins[id.index()].clone()
        })
    }

    pub fn has_parameters(&self) -> bool {
        self.template.data.iter().any(|data| matches!(data, Data::Call(..)))
    }

    /// Gives a node its content, unless it has that. Fails if it has no meaning.
    pub fn define(&mut self, node: Id<Node>) -> Result<(), Error> {
        let Some((id, environment)) = self.undefined.remove(&node) else {
            return self.faults.get(&node).map_or(Ok(()), |halt| Err(self.error(halt.clone())));
        };
        let (template, values) = (self.template, self.environments[environment].clone());
        let own = &template.skeleton.nodes[id];
        self.evaluator.refuel();
        let built = self.with(&template.free[id.index()], &values, |this| {
            this.build(own.priority().map_or(id, |_| own.operands()[0]))
        });
        let built = built.map_err(|halt| self.error(halt))?;
        let is_final = !self.undefined.contains_key(&built)
            && !self.faults.contains_key(&built)
            && self.automaton.nodes[built].priority().is_none();
        if let Some(origins) = &mut self.origins {
            let decider = self.last_condition.take().filter(|&(_, constant)| constant == built);
            let copied =
                origins.get(&built).copied().filter(|_| is_final && own.priority().is_none());
            origins
                .insert(node, decider.map(|(key, _)| key).or(copied).unwrap_or((id, environment)));
        }
        self.automaton.nodes[node] = match own.priority() {
            Some(_) => {
                let (count, last) = self.history.entry(id).or_default();
                last.drain(..last.len().saturating_sub(2));
                last.push(environment);
                (*count, self.equations) = (*count + 1, self.equations + 1);
                own.map(|_| built)
            }
            None if is_final => self.automaton.nodes[built].clone(),
            None => Node::Or(vec![built]),
        };
        self.vet_size().map_err(|error| self.blame(error))
    }

    /// Defines every node that the initial one reaches through modalities that are `possible`.
    /// Returns false, and can go on later, once there are more than `most` nodes.
    pub fn define_all(
        &mut self,
        most: usize,
        mut possible: impl FnMut(&Self, Id<Action>) -> bool,
    ) -> Result<bool, Error> {
        let (mut seen, mut waiting) =
            (FxHashSet::default(), std::collections::VecDeque::from([self.automaton.initial]));
        while let Some(id) = waiting.pop_front().filter(|_| self.automaton.nodes.len() <= most) {
            self.define(id)?;
            let node = &self.automaton.nodes[id];
            if node.action().is_none_or(|action| possible(self, action)) {
                waiting.extend(node.operands().iter().filter(|&&operand| seen.insert(operand)));
            }
        }
        Ok(self.automaton.nodes.len() <= most)
    }

    /// What the initial node reaches. Nodes that were never defined, or are not `needed`, are false.
    pub fn finish(
        mut self,
        needed: impl Fn(Id<Node>) -> bool,
    ) -> Result<(Automaton, Vec<Table>), Error> {
        let (Automaton { nodes, initial, .. }, meter) =
            (&self.automaton, &mut self.evaluator.meter);
        let mut kept = Vec::new();
        let pruned = unfold(&Default::default(), *initial, meter, |id, keys| {
            kept.extend(self.origins.is_some().then(|| (keys.node(id), id)));
            match &nodes[id] {
                Node::Fixpoint { .. } if !needed(id) => Node::constant(false),
                node => node.map(|operand| keys.node(operand)),
            }
        })?;
        let mut origins = vec![Origin::default(); kept.len()];
        kept.into_iter()
            .for_each(|(new, old)| origins[new.index()] = self.origin(old).unwrap_or_default());
        let alphabet = Alphabet { values: self.evaluator.values, ..self.automaton.alphabet };
        Ok((Automaton { alphabet, origins, ..pruned }, self.tables))
    }

    pub fn error(&self, halt: Halt) -> Error {
        self.blame(match halt {
            Halt::Stuck(fault) => self.source.error(Fault::clone(&fault)),
            Halt::Fatal(error) => error,
        })
    }

    /// Adds to an error about a limit the parameter that has taken the most values, if one has taken many.
    pub fn blame(&self, error: Error) -> Error {
        let calls = self.template.skeleton.nodes.iter().filter_map(|(id, node)| {
            match &self.template.data[id.index()] {
                Data::Call(parameters, _) => {
                    Some((parameters, node.operands()[0], self.history.get(&node.operands()[0])?))
                }
                _ => None,
            }
        });
        let busiest =
            calls.max_by_key(|(_, _, (count, _))| *count).filter(|(_, _, (count, _))| *count > 2);
        let Some((parameters, fixpoint, (count, last))) =
            busiest.filter(|_| error.kind() == ErrorKind::Limit)
        else {
            return error;
        };
        let columns = self.template.free[fixpoint.index()]
            .iter()
            .enumerate()
            .filter(|(_, variable)| parameters.contains(variable));
        // Values are numbered as they first turn up, so the growing one has the newest.
        let newest = columns.max_by_key(|&(place, _)| {
            last.iter().map(|&environment| self.environments[environment][place].index()).max()
        });
        let Some((place, &variable)) = newest else { return error };
        let shown = last.iter().map(|&environment| {
            quote(&self.evaluator.values.text(self.environments[environment][place], 200))
        });
        let (parameter, cause) =
            (self.evaluator.program.variable(variable), error.diagnostic().message());
        let message = format!(
            "the parameter {} keeps taking new values, and {cause}",
            quote(&parameter.name)
        );
        let fault = Fault::new(parameter.span, message)
            .with_help(format!(
                "after {count} instances its last values are {}",
                Vec::from_iter(shown).join(", ")
            ))
            .with_help("bound it with a `val` in front of the recursion, or raise the limit");
        let diagnostic: Diagnostic = self.source.locate(fault);
        if *count >= 1000 || error.diagnostic().place().is_none() {
            Error::limit(diagnostic)
        } else {
            error
        }
    }
}
