//! Types all data in a formula, each part in its scope. Linear, but for overloading.

mod actions;
mod conditions;

pub(super) use conditions::Condition;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::collections::Id;
use crate::base::text::{Fault, Span, counted, quote};
use crate::data::{
    Binder as BoundBy, Declared, Expression, IsConstructor, LabelIndex, SortId, TermId, Typer,
    VariableId, Variables,
};
use crate::logic::automaton::Alphabet;
use crate::logic::formula::{Binder, Formula, Regular, Tree};
use crate::model::Parameter;

/// The terms for the parts of a tree.
#[derive(Default)]
pub(super) struct TypedFormula {
    pub state_parameters: Variables,
    pub conditions: FxHashMap<Id<Expression>, Condition>,
    pub actions: FxHashMap<Id<Regular>, TermId>,
    pub quantifiers: FxHashMap<Id<Formula>, Variables>,
    /// For each call, and for each fixpoint with its initial values.
    pub calls: FxHashMap<Id<Formula>, Call>,
    /// The readings of each. There is only one, unless wildcards leave overloaded actions open.
    pub multi_actions: Vec<Vec<TermId>>,
}

/// Values for the parameters of a fixpoint.
#[derive(Clone)]
pub(super) struct Call {
    pub parameters: Variables,
    pub arguments: Vec<TermId>,
}

impl Call {
    pub fn assignments(&self) -> impl Iterator<Item = (VariableId, TermId)> {
        self.parameters.clone().zip(self.arguments.iter().copied())
    }
}

/// What a model adds to the declarations.
pub(super) struct KnownOfModel<'a, 'l> {
    pub labels: Option<&'l LabelIndex>,
    /// `None` if no model says which there are.
    pub state_parameters: Option<&'a [Parameter]>,
    pub is_constructor: IsConstructor<'a>,
    /// Whether some label has `_` as a value. It is then no wildcard.
    pub has_underscore: bool,
}

/// Actions and propositions that need no computing are added to `alphabet`.
pub(super) fn type_formula<'a>(
    tree: &'a Tree,
    root: Id<Formula>,
    model: KnownOfModel<'a, '_>,
    typer: &mut Typer<'a>,
    alphabet: &mut Alphabet,
) -> Result<TypedFormula, Fault> {
    let mut this = FormulaTyper {
        tree,
        model,
        typer,
        alphabet,
        seen: FxHashSet::default(),
        parameters: FxHashMap::default(),
        quantified: FxHashMap::default(),
        typed: TypedFormula::default(),
    };
    this.declare_state_parameters();
    for &formula in tree.equations.iter().chain([&root]) {
        this.formula(formula)?;
    }
    Ok(this.typed)
}

struct FormulaTyper<'a, 't> {
    tree: &'a Tree,
    model: KnownOfModel<'a, 't>,
    typer: &'t mut Typer<'a>,
    alphabet: &'t mut Alphabet,
    /// A tree can share subformulas, and each is typed once.
    seen: FxHashSet<Id<Formula>>,
    parameters: FxHashMap<Id<Binder>, Variables>,
    /// The variables of each quantifier, by the span of its first name.
    quantified: FxHashMap<Span, Variables>,
    typed: TypedFormula,
}

impl<'a> FormulaTyper<'a, '_> {
    fn text(&self, span: Span) -> &'a str {
        span.of(self.typer.text)
    }

    fn formula(&mut self, id: Id<Formula>) -> Result<(), Fault> {
        self.typer.stack.check(Span::default())?;
        if !self.seen.insert(id) {
            return Ok(());
        }
        match self.tree.formulas[id] {
            Formula::Constant(_) => {}
            Formula::Proposition(name) => self.proposition(name)?,
            Formula::Condition(condition) => self.condition(condition)?,
            Formula::Variable(binder, span) => {
                // This fails if the binder has parameters.
                self.call(binder, &[], span)?;
            }
            Formula::Call(binder, span, ref arguments) => {
                let call = self.call(binder, arguments, span)?;
                self.typed.calls.insert(id, call);
            }
            Formula::Not(operand) => self.formula(operand)?,
            Formula::Binary(_, left, right) | Formula::Equivalence(left, right) => {
                self.formula(left)?;
                self.formula(right)?;
            }
            Formula::Branch(condition, first, second) => {
                self.formula(condition)?;
                self.formula(first)?;
                self.formula(second)?;
            }
            Formula::Modal(_, regular, operand) => {
                self.regular(regular)?;
                self.formula(operand)?;
            }
            Formula::Cover(action, ref operands) => {
                self.regular(action)?;
                for &operand in operands {
                    self.formula(operand)?;
                }
            }
            Formula::Quantifier(_, ref declared, body) => {
                let variables = self.declare_quantified(declared)?;
                self.typed.quantifiers.insert(id, variables.clone());
                self.formula(body)?;
                self.typer.unbind(variables);
            }
            Formula::Fixpoint(binder, body) => self.fixpoint(id, binder, body)?,
        }
        Ok(())
    }

    /// Both sides of a choice in MCL can capture one variable for the formula behind them. Their
    /// quantifiers then have the same declaration.
    fn declare_quantified(&mut self, declared: &[Declared]) -> Result<Variables, Fault> {
        let first_name = declared.first().map(|first| first.name).unwrap_or_default();
        if let Some(known) = self.quantified.get(&first_name) {
            self.typer.rebind(known.clone());
            return Ok(known.clone());
        }
        let variables = self.typer.declare(declared, BoundBy::Quantifier)?;
        self.quantified.insert(first_name, variables.clone());
        Ok(variables)
    }

    /// The initial values are typed outside the scope of the parameters.
    fn fixpoint(
        &mut self,
        id: Id<Formula>,
        binder: Id<Binder>,
        body: Id<Formula>,
    ) -> Result<(), Fault> {
        let declared = &self.tree.binders[binder].parameters;
        let mut arguments = Vec::new();
        for (parameter, initial) in declared {
            let sort = self.typer.program.signature.resolve(&parameter.sort)?;
            arguments.push(self.argument(*initial, sort)?);
        }
        let parameters = self.typer.declare(declared.iter().map(|(own, _)| own), BoundBy::Other)?;
        self.parameters.insert(binder, parameters.clone());
        self.typed.calls.insert(id, Call { parameters: parameters.clone(), arguments });
        self.formula(body)?;
        self.typer.unbind(parameters);
        Ok(())
    }

    fn call(
        &mut self,
        binder: Id<Binder>,
        written: &[Id<Expression>],
        span: Span,
    ) -> Result<Call, Fault> {
        let parameters = self.parameters.get(&binder).cloned().unwrap_or_default();
        if parameters.len() != written.len() {
            let name = quote(self.text(span));
            let wanted = counted(parameters.len() as u64, "argument");
            return Err(Fault::new(span, format!("{name} takes {wanted}, not {}", written.len()))
                .with_help("give a value for each parameter of its binder, in their order"));
        }
        let mut arguments = Vec::new();
        for (parameter, &argument) in parameters.clone().zip(written) {
            arguments.push(self.argument(argument, self.typer.program.variables[parameter].sort)?);
        }
        Ok(Call { parameters, arguments })
    }

    fn argument(&mut self, expression: Id<Expression>, sort: SortId) -> Result<TermId, Fault> {
        let term = self.typer.expect_declared(expression, sort)?;
        self.refuse_state_parameters(term)?;
        Ok(term)
    }
}
