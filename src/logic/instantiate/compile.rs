//! Types all data in a formula, each part in its scope.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::collections::Id;
use crate::base::text::{Fault, Span, counted, nearest, one_of, quote};
use crate::data::{
    ACTION, ANY, BOOL, Binary, Binding, Expression, INT, IsConstructor, LabelIndex, NAT, Operator,
    POS, Shape, SortId, TermId, Typer, Unary, VariableId,
};
use crate::logic::automaton::{Alphabet, Proposition, named_action, observation};
use crate::logic::formula::{Binder, Connective, Formula, Naming, Regular, Tree, unsupported};
use crate::model::Parameter;

#[derive(Clone, Copy)]
pub(super) enum Condition {
    Term(TermId),
    /// A test of a state parameter that needs no computing.
    Observed(Id<Proposition>),
}

/// The terms for the parts of a tree. The model's state parameters are the first variables.
#[derive(Default)]
pub(super) struct Compiled {
    pub conditions: FxHashMap<Id<Expression>, Condition>,
    pub actions: FxHashMap<Id<Regular>, TermId>,
    pub quantifiers: FxHashMap<Id<Formula>, Range<VariableId>>,
    /// For a call, and for a fixpoint with parameters: those parameters, and their values.
    pub calls: FxHashMap<Id<Formula>, (Range<VariableId>, Vec<TermId>)>,
    pub multi_actions: Vec<TermId>,
}

pub(super) struct Compiler<'a, 'c> {
    pub tree: &'a Tree,
    pub typer: &'c mut Typer<'a>,
    pub alphabet: &'c mut Alphabet,
    pub offers: Option<&'c LabelIndex>,
    /// `None` if no model says which there are.
    pub state_parameters: Option<&'a [Parameter]>,
    pub is_constructor: IsConstructor<'a>,
    pub parameters: FxHashMap<Id<Binder>, Range<VariableId>>,
    pub compiled: Compiled,
}

impl<'a> Compiler<'a, '_> {
    pub fn run(mut self, root: Id<Formula>) -> Result<Compiled, Fault> {
        for parameter in self.state_parameters.unwrap_or_default() {
            let sort = self.sort_of_parameter(parameter);
            self.typer.bind(&parameter.name, Span::default(), sort, false);
        }
        let mut seen = FxHashSet::default();
        self.tree
            .equations
            .iter()
            .chain([&root])
            .try_for_each(|&formula| self.formula(formula, &mut seen))?;
        Ok(self.compiled)
    }

    fn text(&self, span: Span) -> &'a str {
        span.of(self.typer.program.text)
    }

    fn sort_of_parameter(&self, parameter: &Parameter) -> SortId {
        let is_number = |text: &String| text.trim_start_matches('-').parse::<u128>().is_ok();
        match &*parameter.sort {
            _ if parameter.domain.iter().all(|text| parameter.truth(text).is_some()) => BOOL,
            "Pos" => POS,
            "Nat" => NAT,
            name => self
                .typer
                .program
                .signature
                .find(name)
                .unwrap_or(if parameter.domain.iter().all(is_number) { INT } else { ANY }),
        }
    }

    /// Only `val` in a state formula can see the state.
    fn stateless(&self, term: TermId) -> Result<TermId, Fault> {
        let (program, count) = (&self.typer.program, self.state_parameters.map_or(0, <[_]>::len));
        match program.terms[term].free.first().filter(|&&variable| (variable as usize) < count) {
            None => Ok(term),
            Some(&variable) => {
                let message = format!(
                    "the state parameter {} can only be tested, in a `val` outside modalities",
                    quote(&program.variable(variable).name)
                );
                Err(Fault::new(program.terms[term].span, message))
            }
        }
    }

    fn formula(&mut self, id: Id<Formula>, seen: &mut FxHashSet<Id<Formula>>) -> Result<(), Fault> {
        self.typer.stack.check(Span::default())?;
        if !seen.insert(id) {
            return Ok(());
        }
        match self.tree.formulas[id] {
            Formula::Constant(_) => Ok(()),
            Formula::Proposition(span)
                if self.typer.is_known(self.text(span))
                    && !self.is_state_parameter(self.text(span)) =>
            {
                Err(Fault::new(span, format!("{} is data, not a formula", quote(self.text(span))))
                    .with_help(format!("write `val({})`", self.text(span))))
            }
            Formula::Proposition(_) => Ok(()),
            Formula::Variable(binder, span) => self.arguments(binder, &[], span).map(drop),
            Formula::Call(binder, span, ref arguments) => {
                let call = self.arguments(binder, arguments, span)?;
                self.compiled.calls.insert(id, call);
                Ok(())
            }
            Formula::Condition(condition) => self.condition(condition, true),
            Formula::Not(operand) => self.formula(operand, seen),
            Formula::Binary(_, left, right) | Formula::Equivalence(left, right) => {
                self.formula(left, seen).and_then(|()| self.formula(right, seen))
            }
            Formula::Modal(_, regular, operand) => {
                self.regular(regular).and_then(|()| self.formula(operand, seen))
            }
            Formula::Cover(action, ref operands) => self.regular(action).and_then(|()| {
                operands.iter().try_for_each(|&operand| self.formula(operand, seen))
            }),
            Formula::Quantifier(_, ref declared, body) => {
                let variables = self.typer.declare(declared, true)?;
                self.compiled.quantifiers.insert(id, variables.clone());
                self.formula(body, seen).map(|()| self.typer.unbind(variables))
            }
            Formula::Fixpoint(binder, body) => {
                let (declared, mut initial) = (&self.tree.binders[binder].parameters, Vec::new());
                for (parameter, value) in declared {
                    let sort = self.typer.program.signature.resolve(&parameter.sort)?;
                    initial.push(
                        self.typer.expect(*value, sort).and_then(|term| self.stateless(term))?,
                    );
                }
                let variables =
                    self.typer.declare(declared.iter().map(|(parameter, _)| parameter), false)?;
                self.parameters.insert(binder, variables.clone());
                self.compiled.calls.insert(id, (variables.clone(), initial));
                self.formula(body, seen).map(|()| self.typer.unbind(variables))
            }
        }
    }

    fn arguments(
        &mut self,
        binder: Id<Binder>,
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<(Range<VariableId>, Vec<TermId>), Fault> {
        let variables = self.parameters.get(&binder).cloned().unwrap_or_default();
        if variables.len() != arguments.len() {
            let (name, wanted) =
                (quote(self.text(span)), counted(variables.len() as u64, "argument"));
            return Err(Fault::new(
                span,
                format!("{name} takes {wanted}, not {}", arguments.len()),
            )
            .with_help("give a value for each parameter of its binder, in their order"));
        }
        let terms = variables.clone().zip(arguments).map(|(variable, &argument)| {
            let sort = self.typer.program.variable(variable).sort;
            self.typer.expect(argument, sort).and_then(|term| self.stateless(term))
        });
        Ok((variables, terms.collect::<Result<_, _>>()?))
    }

    fn is_state_parameter(&self, name: &str) -> bool {
        self.state_parameters.unwrap_or_default().iter().any(|parameter| parameter.name == name)
    }

    /// The connectives at the top of a `val` are the formula's own, so its atoms are compiled apart.
    fn condition(&mut self, id: Id<Expression>, is_whole: bool) -> Result<(), Fault> {
        let Expression { ref shape, span } = self.tree.expressions[id];
        self.typer.stack.check(span)?;
        let condition = match *shape {
            Shape::Boolean(_) => return Ok(()),
            Shape::Unary(Unary::Not, operand) => return self.condition(operand, false),
            Shape::Binary(Binary::And | Binary::Or | Binary::Implies, left, right) => {
                return self.condition(left, false).and_then(|()| self.condition(right, false));
            }
            _ => match self.observed(id) {
                Some(proposition) => {
                    self.compiled.conditions.insert(id, Condition::Observed(proposition));
                    return Ok(());
                }
                None => self.typer.infer(id, BOOL)?,
            },
        };
        if is_whole && [POS, NAT, INT].contains(&self.typer.sort_of(condition)) {
            return Err(unsupported::quantitative(span));
        }
        self.typer.require(condition, BOOL)?;
        self.compiled.conditions.insert(id, Condition::Term(condition));
        Ok(())
    }

    /// The proposition for an atom that names a state parameter, and otherwise only constants.
    fn observed(&mut self, atom: Id<Expression>) -> Option<Id<Proposition>> {
        let (mut names, mut parts) = (Vec::new(), vec![atom]);
        while let Some(part) = parts.pop() {
            let shape = &self.tree.expressions[part].shape;
            names.extend(if let Shape::Call(name, _) = shape {
                Some(self.text(*name))
            } else {
                None
            });
            parts.extend(shape.operands());
        }
        let is_parameter = |name: &str| self.is_state_parameter(name);
        let has_data = names.iter().any(|name| self.typer.is_known(name) && !is_parameter(name));
        let has_undeclared = names.iter().any(|name| !self.typer.is_known(name));
        let is_plausible = self.state_parameters.is_none()
            || names.iter().filter(|name| is_parameter(name)).count() == 1;
        let found = (!has_data && has_undeclared && is_plausible).then(|| {
            observation(atom, self.tree, self.typer.program.text, &mut self.typer.values)
        })??;
        Some(self.alphabet.add_proposition(found, self.tree.expressions[atom].span))
    }

    fn regular(&mut self, id: Id<Regular>) -> Result<(), Fault> {
        self.typer.stack.check(Span::default())?;
        match self.tree.regulars[id] {
            Regular::Empty => Ok(()),
            Regular::Sequence(left, right) | Regular::Choice(left, right) => {
                self.regular(left).and_then(|()| self.regular(right))
            }
            Regular::Star(inner) | Regular::Plus(inner) => self.regular(inner),
            _ => self.action(id).and_then(|term| self.stateless(term)).map(drop),
        }
    }

    fn action(&mut self, id: Id<Regular>) -> Result<TermId, Fault> {
        if let Some(&known) = self.compiled.actions.get(&id) {
            return Ok(known);
        }
        self.typer.stack.check(Span::default())?;
        let (operator, operands) = match self.tree.regulars[id] {
            Regular::Condition(condition) => {
                return self
                    .typer
                    .expect(condition, BOOL)
                    .inspect(|&term| _ = self.compiled.actions.insert(id, term));
            }
            Regular::Label(Naming::MultiAction(ref actions), span) => {
                let actions = actions
                    .iter()
                    .map(|(name, arguments)| self.single(*name, arguments, span))
                    .collect::<Result<_, _>>()?;
                let term = self.typer.add(Operator::MultiAction, actions, ACTION, span);
                self.compiled.multi_actions.push(term);
                self.compiled.actions.insert(id, term);
                return Ok(term);
            }
            Regular::Label(ref naming, span) => {
                let action = named_action(naming, span, self.typer.program.text)?;
                (Operator::Label(self.alphabet.add_action(action, span).to_u32()), Vec::new())
            }
            Regular::Not(operand) => (Operator::Unary(Unary::Not), vec![self.action(operand)?]),
            Regular::Binary(connective, left, right) => {
                let operator = match connective {
                    Connective::Implies => Binary::Implies,
                    Connective::Or => Binary::Or,
                    Connective::And => Binary::And,
                };
                (Operator::Binary(operator), vec![self.action(left)?, self.action(right)?])
            }
            Regular::Quantifier(is_universal, ref declared, body) => {
                let own = self.typer.declare(declared, true)?;
                let body = self.action(body)?;
                self.typer.unbind(own.clone());
                (
                    Operator::Binder(
                        if is_universal { Binding::Forall } else { Binding::Exists },
                        own.clone(),
                        own.end,
                    ),
                    vec![body],
                )
            }
            ref constant => (
                Operator::Constant(
                    self.typer.values.boolean(matches!(constant, Regular::Constant(true))),
                ),
                Vec::new(),
            ),
        };
        let sort = if matches!(operator, Operator::Constant(_)) { BOOL } else { ACTION };
        let span =
            operands.first().map_or(Span::default(), |&first| self.typer.program.terms[first].span);
        let term = self.typer.add(operator, operands, sort, span);
        self.compiled.actions.insert(id, term);
        Ok(term)
    }

    fn single(
        &mut self,
        name: Span,
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<TermId, Fault> {
        let (text, declared) = (self.text(name), &self.typer.program.signature.actions);
        let operands = match declared.get(text) {
            Some(overloads) => {
                let kinds = Vec::from_iter(overloads.iter().map(|sorts| (sorts.clone(), ACTION)));
                self.typer
                    .overload(&format!("the action {}", quote(text)), &kinds, arguments, ANY, span)?
                    .1
            }
            None if !declared.is_empty()
                && !self.offers.is_some_and(|offers| offers.has_action(text)) =>
            {
                let mut names = Vec::from_iter(declared.keys().copied());
                names.sort_unstable();
                let near = one_of(nearest(text, names.into_iter()).into_iter().map(quote));
                return Err(Fault::new(
                    name,
                    format!("the action {} is not declared", quote(text)),
                )
                .with_help(format!("did you mean {near}?")));
            }
            None => {
                self.typer.is_constructor = Some(self.is_constructor);
                let operands = arguments
                    .iter()
                    .map(|&argument| self.typer.infer(argument, ANY))
                    .collect::<Result<Vec<_>, _>>();
                self.typer.is_constructor = None;
                operands?
            }
        };
        Ok(self.typer.add(Operator::Free(text.into()), operands, ACTION, span))
    }
}
