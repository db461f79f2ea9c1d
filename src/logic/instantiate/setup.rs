//! Prepares a formula for instantiation: reads the model's labels as values, and types the formula.

use rustc_hash::FxHashMap;

use super::label_expressions::LabelExpressions;
use super::state_conditions::StateParameter;
use super::system::ParameterisedSystem;
use super::typing::{KnownOfModel, type_formula};
use super::{Built, FALSE, Growth, Instances};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Id, Interner};
use crate::base::text::{Error, Source};
use crate::data::{
    Compiled, Evaluator, Halt, LabelIndex, Literals, Stack, TermId, Typer, Variables, WILDCARD,
};
use crate::logic::automaton::{Alphabet, Automaton, Node, translate, translate_around_data};
use crate::logic::formula::{Formula, Tree};
use crate::model::{Model, Parameter};

/// What is known of the model.
#[derive(Clone, Copy)]
pub(crate) enum ModelView<'m> {
    None,
    Labels(&'m Model),
    LabelsAndStates(&'m Model),
}

impl<'m> ModelView<'m> {
    fn model(self) -> Option<&'m Model> {
        match self {
            ModelView::None => None,
            ModelView::Labels(model) | ModelView::LabelsAndStates(model) => Some(model),
        }
    }

    fn state_parameters(self) -> Option<&'m [Parameter]> {
        match self {
            ModelView::None | ModelView::Labels(_) => None,
            ModelView::LabelsAndStates(model) => Some(&model.parameters),
        }
    }
}

/// Types the formula, and hands `work` an automaton that has only its initial instance. All of it
/// runs on a stack that is large enough for data.
pub(crate) fn with_instances<T: Send>(
    (tree, root): (&Tree, Id<Formula>),
    source: &Source,
    view: ModelView,
    budget: &Budget,
    work: impl FnOnce(Instances) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    Stack::run(|stack| {
        budget.report("unfolding", 0, None);
        let mut meter = Meter::new(budget);
        let mut literals = Literals::default();
        let texts = || view.model().into_iter().flat_map(Model::labels);
        let (mut labels, with_expressions) = LabelIndex::new(texts(), &mut literals, &mut meter)?;
        let in_labels = LabelExpressions::parse(with_expressions, tree, source)?;
        let source = &*in_labels.source;
        let located = |fault| source.error(fault);

        // Without a specification, an action's arguments may name constructors that nothing declares.
        let constructors_in_labels = literals.constructors();
        // Wildcards alone do not make a formula one with data, in which a name can be a mistake.
        let has_only_constants = tree.declarations.is_empty()
            && tree.mentions_wildcard(&source.text)
            && translate(tree, root, &source.text).map_err(located)?.is_some();
        let is_constructor = |name: &str, arity| match view.model() {
            _ if has_only_constants => true,
            Some(_) => constructors_in_labels.contains(&(name.into(), arity)),
            None => arity == 0 && tree.declarations.is_empty(),
        };
        let typer = Typer::new(&tree.declarations, &in_labels.expressions, &source.text, stack);
        let mut typer = typer.map_err(located)?;
        let (shape, roles) = translate_around_data(tree, root, &source.text).map_err(located)?;
        in_labels.add_to(&mut labels, &mut literals, &mut typer, &is_constructor);
        labels.add_shapes(&tree.shapes, texts(), &mut literals, &mut meter)?;

        let mut alphabet = Alphabet { values: literals, ..shape.alphabet.clone() };
        let known = KnownOfModel {
            labels: view.model().map(|_| &labels),
            state_parameters: view.state_parameters(),
            is_constructor: &is_constructor,
            has_underscore: constructors_in_labels.contains(&(WILDCARD.into(), 0)),
        };
        let typed = type_formula(tree, root, known, &mut typer, &mut alphabet).map_err(located)?;
        let compiled = Compiled::new(typer.finish().map_err(located)?);
        for &multi_action in typed.multi_actions.iter().flatten() {
            compiled.program.validate_wildcards(multi_action).map_err(located)?;
        }
        let system =
            ParameterisedSystem::new(shape, &roles, &typed, &compiled.program, &mut meter)?;

        let mut evaluator = Evaluator::new(&compiled, meter, stack);
        evaluator.labels = view.model().map(|_| labels);
        // Until the automaton is finished, only its propositions need the literals.
        evaluator.literals = match alphabet.propositions.len() {
            0 => std::mem::take(&mut alphabet.values),
            _ => alphabet.values.clone(),
        };
        let mut instances = Instances::new(&system, source, view.model(), alphabet, evaluator);
        let parameters = view.state_parameters().unwrap_or_default();
        instances
            .read_state_parameters(parameters, typed.state_parameters.clone())
            .map_err(|halt| instances.error(halt))?;
        if view.model().is_some() {
            instances.note_unmatched(&typed.multi_actions);
        }
        work(instances)
    })
}

impl<'a> Instances<'a> {
    fn new(
        system: &'a ParameterisedSystem,
        source: &'a Source,
        model: Option<&'a Model>,
        alphabet: Alphabet,
        evaluator: Evaluator<'a>,
    ) -> Self {
        let nodes = vec![Node::constant(false), Node::constant(true)].into();
        let mut instances = Instances {
            automaton: Automaton { nodes, initial: FALSE, alphabet, origins: Vec::new() },
            evaluator,
            tables: Vec::new(),
            unmatched: Vec::new(),
            labels_of: FxHashMap::default(),
            open_steps: None,
            source,
            model,
            system,
            state_parameters: FxHashMap::default(),
            environments: Interner::default(),
            built: Built::default(),
            undefined: FxHashMap::default(),
            faults: FxHashMap::default(),
            stuck_actions_as: None,
            growth: Growth::default(),
            origins: None,
        };
        instances.automaton.initial = instances.deferred(system.automaton.initial);
        instances
    }

    fn read_state_parameters(
        &mut self,
        parameters: &'a [Parameter],
        variables: Variables,
    ) -> Result<(), Halt> {
        for (parameter, variable) in parameters.iter().zip(variables) {
            let own = &self.evaluator.program.variables[variable];
            if !own.uses.is_empty() {
                let read = StateParameter::new(parameter, own.sort, &mut self.evaluator)?;
                self.state_parameters.insert(variable, read);
            }
        }
        Ok(())
    }

    /// A multi-action that cannot be evaluated here is left alone: it fails later if it is needed.
    fn note_unmatched(&mut self, multi_actions: &[Vec<TermId>]) {
        for readings in multi_actions {
            let is_unmatched = |&term: &TermId| {
                self.evaluator.refuel();
                matches!(self.evaluator.in_region(|evaluator| evaluator.may_match(term)), Ok(false))
            };
            if readings.iter().all(is_unmatched) {
                self.unmatched.push(self.evaluator.program.terms[readings[0]].span);
            }
        }
    }
}
