//! Properties that have a syntax tree: their translation, their data, and changes to a subformula.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Domain, Form, Polarity, Property, Specification};
use crate::base::budget::Budget;
use crate::base::collections::Id;
use crate::base::text::{Error, Fault, Source};
use crate::data::syntax::Tokens;
use crate::logic::automaton::{Automaton, translate, translate_around_data};
use crate::logic::formula::{Condition, Formula, Part, Regular, Tree, parse_condition_at};
use crate::logic::instantiate::{Instances, ModelView, with_instances};
use crate::model::Model;

/// The kind of text that a property has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    /// A formula of the mu-calculus, in mCRL2's syntax or in CADP's.
    Formula,
    EquationSystem,
    /// LTL or CTL, whose fixpoints are munu's own.
    TemporalLogic,
}

/// A syntax tree, and whether the property is that or its negation.
#[derive(Clone)]
pub(crate) struct Written {
    pub tree: Arc<Tree>,
    pub root: Id<Formula>,
    pub language: Language,
    pub polarity: Polarity,
}

impl Written {
    pub fn new(tree: Tree, root: Id<Formula>, language: Language) -> Written {
        Written { tree: Arc::new(tree), root, language, polarity: Polarity::Positive }
    }

    pub(super) fn negated(self) -> Written {
        Written { polarity: self.polarity.opposite(), ..self }
    }

    /// The negation of a cover is none.
    pub(super) fn has_only_covers(&self) -> bool {
        let mut parts = self.tree.formulas.iter();
        self.polarity == Polarity::Positive
            && !parts.any(|(_, part)| matches!(part, Formula::Modal(..)))
    }

    /// Its automaton, or `None` if it has data or may have wildcards.
    fn translate(&self, source: &Source) -> Result<Option<Automaton>, Fault> {
        if !self.tree.declarations.is_empty() || self.tree.mentions_wildcard(&source.text) {
            return Ok(None);
        }
        let automaton = translate(&self.tree, self.root, &source.text)?;
        Ok(automaton.map(|automaton| self.polarity.apply(automaton)))
    }

    fn into_form(self, source: &Source) -> Result<Form, Fault> {
        if let Some(automaton) = self.translate(source)? {
            return Ok(Form::Plain { written: self, automaton });
        }
        let (parameterised, _) = translate_around_data(&self.tree, self.root, &source.text)?;
        Ok(Form::WithData { written: self, parameterised })
    }

    /// Hands `work` the instances of the tree. The caller applies the polarity to their automaton.
    pub fn with_instances<T: Send>(
        &self,
        source: &Source,
        view: ModelView,
        budget: &Budget,
        work: impl FnOnce(Instances) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        with_instances((&self.tree, self.root), source, view, budget, work)
    }

    /// The automaton of all its instances.
    pub(super) fn unfold(
        &self,
        source: &Source,
        view: ModelView,
        budget: &Budget,
    ) -> Result<Automaton, Error> {
        let automaton = self.with_instances(source, view, budget, |mut instances| {
            instances.define_all(usize::MAX, |_, _| true)?;
            Ok(instances.finish(|_| true)?.0)
        })?;
        Ok(self.polarity.apply(automaton))
    }
}

impl Property {
    /// Translates a tree that was parsed from `source`.
    pub(crate) fn from_written(
        source: Arc<Source>,
        written: Written,
        budget: &Budget,
    ) -> Result<Property, Error> {
        budget.check_size(written.tree.binders.len() as u64, "equations")?;
        let faults = written.tree.warnings.iter();
        let warnings = faults.map(|fault| source.locate(fault.clone())).collect();
        let form = written.into_form(&source).map_err(|fault| source.error(fault))?;
        Ok(Property { warnings, ..Property::from_form(source, form) })
    }

    /// The condition that starts at byte `start` of a property of words, with the declarations of
    /// the specification that the property has been given.
    pub(crate) fn of_condition(
        source: Arc<Source>,
        start: usize,
        budget: &Budget,
    ) -> Result<Property, Error> {
        let located = |fault| source.error(fault);
        let Condition { mut tree, root, .. } =
            parse_condition_at(&source.text, start, source.binders).map_err(located)?;
        let included = Tokens::with_binders(&source.text, source.own_text().len(), source.binders);
        tree.declarations.parse_specification(included, &mut tree.expressions).map_err(located)?;
        Property::from_written(source, Written::new(tree, root, Language::Formula), budget)
    }

    /// The same property, whose data means what `specification` declares.
    pub fn with_data(self, specification: &Specification) -> Result<Property, Error> {
        self.with_declarations(&specification.source)
    }

    /// The property with the data of the model's specification, unless it has been given one.
    pub(crate) fn for_model(&self, model: &Model) -> Result<Cow<'_, Property>, Error> {
        match model.data() {
            Some(text) if !self.has_specification => {
                self.clone().with_declarations(text).map(Cow::Owned)
            }
            _ => Ok(Cow::Borrowed(self)),
        }
    }

    fn with_declarations(mut self, specification: &Source) -> Result<Property, Error> {
        self.has_specification = true;
        let (mut written, parameterised) = match (self.domain, self.form) {
            (Domain::States, Form::Plain { written, automaton }) => (written, automaton),
            (Domain::States, Form::WithData { written, parameterised }) => (written, parameterised),
            (Domain::Words(_), form) => {
                // `Property::of_condition` reads it if an atom turns out to be a condition.
                Arc::make_mut(&mut self.source).include(specification.clone())?;
                return Ok(Property { form, ..self });
            }
            (_, form) => return Ok(Property { form, ..self }),
        };
        let source = Arc::make_mut(&mut self.source);
        let start = source.include(specification.clone())?;
        let tree = Arc::make_mut(&mut written.tree);
        let tokens = Tokens::with_binders(&source.text, start, specification.binders);
        let parsed = tree.declarations.parse_specification(tokens, &mut tree.expressions);
        parsed.map_err(|fault| source.error(fault))?;
        Ok(Property { form: Form::WithData { written, parameterised }, ..self })
    }

    /// The property with a constant in place of one subformula of its text.
    pub(crate) fn with_constant(&self, part: Part, value: bool) -> Result<Property, Error> {
        let mut changed = self.clone();
        let replace = |written: &mut Written| {
            let tree = Arc::make_mut(&mut written.tree);
            match part {
                Part::Formula(id) => tree.formulas[id] = Formula::Constant(value),
                Part::Regular(id) => tree.regulars[id] = Regular::Constant(value),
            }
        };
        match &mut changed.form {
            Form::Plain { written, automaton } => {
                replace(written);
                let translated = written.translate(&self.source);
                let translated = translated.map_err(|fault| self.source.error(fault))?;
                *automaton =
                    translated.ok_or_else(|| Error::internal("a constant has brought in data"))?;
            }
            Form::WithData { written, .. } => replace(written),
            Form::Constructed(_) | Form::Disjunctive(_) | Form::WordAutomaton { .. } => {
                return Err(Error::internal("a property without a text has no subformulas"));
            }
        }
        Ok(changed)
    }
}
