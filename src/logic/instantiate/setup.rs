//! Prepares a formula for instantiation: reads the model's labels as values, and types the formula.

use rustc_hash::FxHashMap;

use super::state_conditions::StateParameter;
use super::system::ParameterisedSystem;
use super::typing::{KnownOfModel, type_formula};
use super::{Built, FALSE, Growth, Instances};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Id, Interner};
use crate::base::text::{Error, Source};
use crate::data::{Evaluator, LabelIndex, Stack, TermId, Typer, Values};
use crate::logic::automaton::{Alphabet, Automaton, Node, translate_around_data};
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
        let located = |fault| source.error(fault);
        let mut meter = Meter::new(budget);
        let mut values = Values::default();
        let labels = match view.model() {
            Some(model) => Some(LabelIndex::new(model.labels(), &mut values, &mut meter)?),
            None => None,
        };

        // Without a specification, an action's arguments may name constructors that nothing declares.
        let constructors_in_labels = values.constructors();
        let is_constructor = |name: &str, arity| match view.model() {
            Some(_) => constructors_in_labels.contains(&(name.into(), arity)),
            None => arity == 0 && tree.declarations.is_empty(),
        };
        let (shape, roles) = translate_around_data(tree, root, &source.text).map_err(located)?;
        let mut alphabet = shape.alphabet.clone();
        let typer = Typer::new(&tree.declarations, &tree.expressions, &source.text, values, stack);
        let mut typer = typer.map_err(located)?;
        let known = KnownOfModel {
            labels: labels.as_ref(),
            state_parameters: view.state_parameters(),
            is_constructor: &is_constructor,
        };
        let typed = type_formula(tree, root, known, &mut typer, &mut alphabet).map_err(located)?;
        let (program, mut values) = typer.finish().map_err(located)?;

        let parameters = view.state_parameters().unwrap_or_default().iter();
        let state_parameters =
            parameters.map(|parameter| StateParameter::new(parameter, &mut values)).collect();
        let system = ParameterisedSystem::new(shape, &roles, &typed, &program, &mut meter)?;
        if alphabet.propositions.len() > 0 {
            alphabet.values = values.clone();
        }
        let evaluator = Evaluator::new(&program, values, labels, meter, stack);
        let mut instances = Instances::new(&system, source, alphabet, evaluator, state_parameters);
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
        alphabet: Alphabet,
        evaluator: Evaluator<'a>,
        state_parameters: Vec<StateParameter<'a>>,
    ) -> Self {
        let nodes = vec![Node::constant(false), Node::constant(true)].into();
        let mut instances = Instances {
            automaton: Automaton { nodes, initial: FALSE, alphabet, origins: Vec::new() },
            evaluator,
            tables: Vec::new(),
            unmatched: Vec::new(),
            source,
            system,
            state_parameters,
            environments: Interner::default(),
            built: Built::default(),
            undefined: FxHashMap::default(),
            faults: FxHashMap::default(),
            growth: Growth::default(),
            origins: None,
        };
        instances.automaton.initial = instances.deferred(system.automaton.initial);
        instances
    }

    /// A multi-action that cannot be evaluated here is left alone: it fails later if it is needed.
    fn note_unmatched(&mut self, multi_actions: &[TermId]) {
        for &term in multi_actions {
            self.evaluator.refuel();
            if matches!(self.evaluator.may_match(term), Ok(false)) {
                self.unmatched.push(self.evaluator.program.terms[term].span);
            }
        }
    }
}
