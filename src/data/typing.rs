//! From expressions to terms, by mCRL2's rules: sorts are inferred from the operands, numbers widen
//! where they must, and an overloaded name takes the narrowest declaration that fits.
//!
//! Equations are typed only for the functions that are used, so the rest of a specification may hold
//! what munu does not know, such as real numbers.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::builtins::{builtin_names, is_builtin};
use super::declarations::{Declarations, WrittenEquation};
use super::signature::{FunctionId, Role, Signature, with_suggestion};
use super::sort_syntax::Declared;
use super::sorts::{ANY, BOOL, NAT, POS, REAL, Sort, SortId};
use super::term::{Equation, Operator, Program, Term, TermId, Variable, VariableId};
use super::{Binary, Binding, Expression, Expressions, Shape, Stack, Values};
use crate::graph::Id;
use crate::text::{Fault, Span, counted, one_of, quote};

/// Nested overloading can make the search for a reading exponential.
const MOST_TERMS: usize = 5_000_000;

/// Whether an undeclared name, with so many arguments, is a constructor.
pub(crate) type IsConstructor<'a> = &'a dyn Fn(&str, usize) -> bool;

pub(crate) struct Typer<'a> {
    pub program: Program<'a>,
    pub values: Values,
    pub(super) expressions: &'a Expressions,
    pub stack: Stack,
    /// For each name, its variables, innermost last.
    scope: FxHashMap<String, Vec<VariableId>>,
    /// The equations, by the name at their head.
    written: FxHashMap<&'a str, Vec<&'a WrittenEquation>>,
    /// Functions that are used, but whose equations are not typed yet.
    wanted: Vec<FunctionId>,
    /// Only while an action's arguments are typed.
    pub is_constructor: Option<IsConstructor<'a>>,
}

pub(super) fn real(span: Span) -> Fault {
    Fault::new(span, "real-valued data is not supported")
        .with_help("munu computes with Pos, Nat and Int")
}

impl<'a> Typer<'a> {
    pub fn new(
        declarations: &'a Declarations,
        expressions: &'a Expressions,
        text: &'a str,
        values: Values,
        stack: Stack,
    ) -> Result<Self, Fault> {
        let mut written = FxHashMap::<_, Vec<_>>::default();
        for equation in &declarations.equations {
            let mut head = equation.left;
            while let Shape::Apply(ref operands) = expressions[head].shape {
                head = operands[0];
            }
            match expressions[head].shape {
                Shape::Call(name, _) => written.entry(name.of(text)).or_default().push(equation),
                Shape::Binary(Binary::Compare(comparison), ..) => {
                    written.entry(comparison.sign()).or_default().push(equation)
                }
                _ => {}
            }
        }
        let (terms, variables, equations, scope, wanted) = Default::default();
        let program = Program {
            text,
            signature: Signature::new(declarations, text)?,
            terms,
            variables,
            equations,
        };
        let mut typer = Typer {
            program,
            values,
            expressions,
            stack,
            scope,
            written,
            wanted,
            is_constructor: None,
        };
        declarations.equations.iter().for_each(|equation| typer.note_comparison(equation));
        Ok(typer)
    }

    /// Declares the comparison that an equation defines, if it does. Any sort may hold that one, so
    /// this cannot wait for a use.
    fn note_comparison(&mut self, equation: &'a WrittenEquation) {
        let Shape::Binary(Binary::Compare(comparison), left, right) =
            self.expressions[equation.left].shape
        else {
            return;
        };
        let sides = self.with_variables(equation.variables.iter(), false, |this, _| {
            this.alike(&[left, right], ANY)
        });
        let signature = &mut self.program.signature;
        if let Ok((_, sort)) = sides
            && matches!(signature.sorts[sort], Sort::Named(_))
            && !signature.structures.contains(&sort)
        {
            let function = signature.declare(
                comparison.sign(),
                vec![sort; 2],
                BOOL,
                Role::Comparison(comparison),
            );
            signature.comparisons.insert((comparison, sort), function);
            self.wanted.push(function);
        }
    }

    pub fn sort_of(&self, term: TermId) -> SortId {
        self.program.terms[term].sort
    }

    pub fn add(
        &mut self,
        operator: Operator,
        operands: Vec<TermId>,
        sort: SortId,
        span: Span,
    ) -> TermId {
        let Program { terms, variables, equations, signature, .. } = &mut self.program;
        let id = Id::new(terms.len());
        let mut free = Vec::from_iter(
            operands.iter().flat_map(|&operand| terms[operand].free.iter().copied()),
        );
        match operator {
            Operator::Variable(variable) => {
                free.push(variable);
                variables[variable as usize].uses.push(id);
            }
            Operator::Binder(_, ref own, _) => free.retain(|variable| !own.contains(variable)),
            Operator::Where(first) => free
                .retain(|variable| !(first..first + operands.len() as u32 - 1).contains(variable)),
            Operator::Call(function) | Operator::Function(function)
                if !equations.contains_key(&function) =>
            {
                equations.insert(function, Vec::new());
                self.wanted.extend(
                    self.written
                        .contains_key(&*signature.functions[function].name)
                        .then_some(function),
                );
            }
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        operands.iter().for_each(|&operand| terms[operand].parent = Some(id));
        terms.add(Term { operator, operands, sort, span, free: free.into(), parent: None })
    }

    /// Brings a variable into scope.
    pub fn bind(
        &mut self,
        name: &str,
        span: Span,
        sort: SortId,
        is_quantified: bool,
    ) -> VariableId {
        let id = self.program.variables.len() as VariableId;
        self.program.variables.push(Variable {
            name: name.to_owned(),
            span,
            sort,
            is_quantified,
            uses: Vec::new(),
        });
        self.scope.entry(name.to_owned()).or_default().push(id);
        id
    }

    pub fn is_known(&self, name: &str) -> bool {
        self.scope.get(name).is_some_and(|bound| !bound.is_empty())
            || self.program.signature.by_name.contains_key(name)
    }

    /// Runs `work` with `declared` in scope.
    pub fn with_variables<T>(
        &mut self,
        declared: impl IntoIterator<Item = &'a Declared>,
        are_quantified: bool,
        work: impl FnOnce(&mut Self, Range<VariableId>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let variables = self.declare(declared, are_quantified)?;
        let result = work(self, variables.clone());
        self.unbind(variables);
        result
    }

    /// Brings variables into scope, until [`Self::unbind`].
    pub fn declare(
        &mut self,
        declared: impl IntoIterator<Item = &'a Declared>,
        are_quantified: bool,
    ) -> Result<Range<VariableId>, Fault> {
        let first = self.program.variables.len() as VariableId;
        for Declared { name, sort } in declared {
            let resolved = self.program.signature.resolve(sort)?;
            if are_quantified && resolved == REAL {
                return Err(real(sort.span));
            }
            self.bind(name.of(self.program.text), *name, resolved, are_quantified);
        }
        Ok(first..self.program.variables.len() as VariableId)
    }

    pub fn unbind(&mut self, variables: Range<VariableId>) {
        for variable in variables {
            self.scope.get_mut(&self.program.variables[variable as usize].name).and_then(Vec::pop);
        }
    }

    /// The term of an expression that must fit `sort`.
    pub fn expect(&mut self, expression: Id<Expression>, sort: SortId) -> Result<TermId, Fault> {
        let term = self.infer(expression, sort)?;
        self.require(term, sort).map(|()| term)
    }

    pub fn require(&self, term: TermId, sort: SortId) -> Result<(), Fault> {
        let (sorts, Term { sort: found, span, .. }) =
            (&self.program.signature.sorts, &self.program.terms[term]);
        if sorts.fits(*found, sort) {
            return Ok(());
        } else if sort == REAL {
            return Err(real(*span));
        }
        let [from, to] = [*found, sort].map(|sort| sorts.name(sort));
        let fault = Fault::new(
            *span,
            format!(
                "expected a value of sort {to}, but {} has sort {from}",
                quote(span.of(self.program.text))
            ),
        );
        Err(match super::sorts::is_number(*found) && super::sorts::is_number(sort) {
            true => fault.with_help(format!(
                "numbers are never narrowed by themselves; write {from}2{to}(...), or use max"
            )),
            false => fault.with_help(format!("write a value of sort {to} here")),
        })
    }

    /// `hint` only helps to choose among overloaded names.
    pub fn infer(&mut self, expression: Id<Expression>, hint: SortId) -> Result<TermId, Fault> {
        let Expression { ref shape, span } = self.expressions[expression];
        self.stack.check(span)?;
        if self.program.terms.len() > MOST_TERMS {
            return Err(
                Fault::new(span, format!("typing needs more than {MOST_TERMS} terms")).of_a_limit()
            );
        }
        let term = match *shape {
            Shape::Boolean(_) | Shape::Number(_) => {
                let value = self
                    .values
                    .constant(expression, self.expressions, self.program.text)
                    .ok_or_else(|| Fault::new(span, "this is no number"))?;
                let sort = self
                    .values
                    .integer(value)
                    .map_or(BOOL, |number| if number.is_zero() { NAT } else { POS });
                self.add(Operator::Constant(value), Vec::new(), sort, span)
            }
            Shape::Call(name, ref arguments) => self.call(name, arguments, hint, span)?,
            Shape::Apply(ref operands) => {
                let function = self.infer(operands[0], ANY)?;
                self.apply(function, &operands[1..], span)?
            }
            Shape::Binder(binding, ref declared, body) => {
                self.binder(binding, declared, body, hint, span)?
            }
            Shape::Where(body, ref definitions) => {
                let mut operands = definitions
                    .iter()
                    .map(|&(_, value)| self.infer(value, ANY))
                    .collect::<Result<Vec<_>, _>>()?;
                let first = self.program.variables.len() as VariableId;
                for (&(name, _), &value) in definitions.iter().zip(&operands) {
                    self.bind(name.of(self.program.text), name, self.sort_of(value), false);
                }
                let body = self.infer(body, hint);
                self.unbind(first..first + definitions.len() as VariableId);
                operands.push(body.clone()?);
                self.add(Operator::Where(first), operands, self.sort_of(body?), span)
            }
            _ => self.operation(shape, hint, span)?,
        };
        if self.sort_of(term) == REAL { Err(real(span)) } else { Ok(term) }
    }

    fn binder(
        &mut self,
        binding: Binding,
        declared: &'a [Declared],
        body: Id<Expression>,
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        self.with_variables(declared, binding != Binding::Lambda, |this, own| {
            let from =
                Box::from_iter(own.clone().map(|variable| this.program.variable(variable).sort));
            let body = match (binding, &this.program.signature.sorts[hint]) {
                (Binding::Lambda, &Sort::Function(_, result)) => this.infer(body, result)?,
                (Binding::Lambda | Binding::Comprehension, _) => this.infer(body, ANY)?,
                _ => this.expect(body, BOOL)?,
            };
            let sort = match binding {
                Binding::Lambda => Sort::Function(from, this.sort_of(body)),
                Binding::Comprehension if this.sort_of(body) == BOOL => Sort::Set(from[0]),
                Binding::Comprehension => this.require(body, NAT).map(|()| Sort::Bag(from[0]))?,
                _ => Sort::Bool,
            };
            let (sort, end) = (
                this.program.signature.sorts.add(sort),
                this.program.variables.len() as VariableId,
            );
            Ok(this.add(Operator::Binder(binding, own, end), vec![body], sort, span))
        })
    }

    fn apply(
        &mut self,
        function: TermId,
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<TermId, Fault> {
        let name = quote(self.program.terms[function].span.of(self.program.text));
        let Sort::Function(from, result) =
            self.program.signature.sorts[self.sort_of(function)].clone()
        else {
            return Err(Fault::new(span, format!("{name} is no function, and takes no arguments")));
        };
        let operands = self.overload(&name, &[(from.to_vec(), result)], arguments, ANY, span)?.1;
        Ok(self.add(Operator::Apply, [vec![function], operands].concat(), result, span))
    }

    fn call(
        &mut self,
        name: Span,
        arguments: &[Id<Expression>],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let text = name.of(self.program.text);
        if let Some(&variable) = self.scope.get(text).and_then(|bound| bound.last()) {
            let term = self.add(
                Operator::Variable(variable),
                Vec::new(),
                self.program.variable(variable).sort,
                name,
            );
            return if arguments.is_empty() { Ok(term) } else { self.apply(term, arguments, span) };
        }
        let signature = &mut self.program.signature;
        let declared = signature.by_name.get(text).cloned().unwrap_or_default();
        let kinds = declared.iter().map(|&id| match (&signature.functions[id], arguments) {
            (function, []) if !function.parameters.is_empty() => (
                Vec::new(),
                signature
                    .sorts
                    .add(Sort::Function(function.parameters.clone().into(), function.result)),
            ),
            (function, _) => (function.parameters.clone(), function.result),
        });
        let kinds = Vec::from_iter(kinds);
        let found = (!declared.is_empty())
            .then(|| self.overload(&quote(text), &kinds, arguments, hint, span));
        match found {
            Some(Ok((index, operands))) => {
                let is_value = operands.len()
                    < self.program.signature.functions[declared[index]].parameters.len();
                let operator = if is_value {
                    Operator::Function(declared[index])
                } else {
                    Operator::Call(declared[index])
                };
                Ok(self.add(operator, operands, kinds[index].1, span))
            }
            Some(Err(fault)) if !is_builtin(text) => Err(fault),
            _ if is_builtin(text) && !arguments.is_empty() => {
                self.builtin(text, arguments, hint, span)
            }
            _ if self
                .is_constructor
                .is_some_and(|is_constructor| is_constructor(text, arguments.len())) =>
            {
                let operands = arguments
                    .iter()
                    .map(|&argument| self.infer(argument, ANY))
                    .collect::<Result<_, _>>()?;
                Ok(self.add(Operator::Free(text.into()), operands, ANY, span))
            }
            _ => {
                let kind = if arguments.is_empty() {
                    "a variable or a declared constant"
                } else {
                    "a declared function"
                };
                let bound = self
                    .scope
                    .iter()
                    .filter(|(_, bound)| !bound.is_empty())
                    .map(|(name, _)| &**name);
                let known = bound
                    .chain(self.program.signature.by_name.keys().copied())
                    .chain(builtin_names());
                Err(with_suggestion(
                    Fault::new(name, format!("{} is not {kind}", quote(text))),
                    text,
                    known,
                ))
            }
        }
    }

    /// The narrowest of `kinds`, each parameters and a result, that takes the arguments; and their terms.
    pub fn overload(
        &mut self,
        name: &str,
        kinds: &[(Vec<SortId>, SortId)],
        arguments: &[Id<Expression>],
        hint: SortId,
        span: Span,
    ) -> Result<(usize, Vec<TermId>), Fault> {
        let possible = Vec::from_iter(
            (0..kinds.len()).filter(|&index| kinds[index].0.len() == arguments.len()),
        );
        let listed = |this: &Self, indices: &[usize]| {
            one_of(
                indices.iter().map(|&index| this.program.signature.sorts.product(&kinds[index].0)),
            )
        };
        if let [only] = possible[..] {
            return Ok((
                only,
                arguments
                    .iter()
                    .zip(&kinds[only].0)
                    .map(|(&argument, &sort)| self.expect(argument, sort))
                    .collect::<Result<_, _>>()?,
            ));
        } else if possible.is_empty() {
            let fault = Fault::new(
                span,
                format!(
                    "{name} takes {}, not {}",
                    counted(kinds[0].0.len() as u64, "argument"),
                    arguments.len()
                ),
            );
            let with_parameters =
                Vec::from_iter((0..kinds.len()).filter(|&index| !kinds[index].0.is_empty()));
            return Err(fault.with_help(if with_parameters.is_empty() {
                "leave the arguments out".to_owned()
            } else {
                format!("it takes {}", listed(self, &with_parameters))
            }));
        }
        // An argument that is itself ambiguous is tried again for each declaration.
        let plain = Vec::from_iter(arguments.iter().map(|&argument| self.infer(argument, ANY)));
        let mut readings = Vec::new();
        for &index in &possible {
            let operands = plain.iter().zip(arguments).zip(&kinds[index].0).map(
                |((term, &argument), &sort)| match term {
                    Ok(term) => self.require(*term, sort).map(|()| *term),
                    Err(fault) if fault.is_limit() => Err(fault.clone()),
                    Err(_) => self.expect(argument, sort),
                },
            );
            readings.extend(
                operands.collect::<Result<Vec<_>, _>>().ok().map(|operands| (index, operands)),
            );
        }
        let sorts = &self.program.signature.sorts;
        if readings.iter().any(|&(index, _)| sorts.fits(kinds[index].1, hint)) {
            readings.retain(|&(index, _)| sorts.fits(kinds[index].1, hint));
        }
        let is_narrower = |a: usize, b: usize| {
            let ((from, to), (other_from, other_to)) = (&kinds[a], &kinds[b]);
            from.iter().zip(other_from).all(|(&x, &y)| sorts.fits(x, y))
                && (from != other_from || sorts.fits(*to, *other_to))
        };
        if let Some(best) =
            readings.iter().position(|&(a, _)| readings.iter().all(|&(b, _)| is_narrower(a, b)))
        {
            return Ok(readings.swap_remove(best));
        } else if !readings.is_empty() {
            return Err(Fault::new(
                span,
                format!(
                    "{name} is declared for several sorts, and nothing here tells which is meant"
                ),
            )
            .with_help("compare it with a variable, or pass it where the sort is known"));
        }
        let found = plain
            .into_iter()
            .map(|term| term.map(|term| self.sort_of(term)))
            .collect::<Result<Vec<_>, _>>()?;
        let message =
            format!("{name} is not declared for {}", self.program.signature.sorts.product(&found));
        Err(Fault::new(span, message).with_help(format!("it takes {}", listed(self, &possible))))
    }

    /// Types the equations of every function that is used.
    pub fn finish(mut self) -> Result<(Program<'a>, Values), Fault> {
        (self.scope, self.is_constructor) = (FxHashMap::default(), None);
        while let Some(function) = self.wanted.pop() {
            let name = &*self.program.signature.functions[function].name;
            for written in self.written.remove(name).unwrap_or_default() {
                if let Some((function, equation)) = self.equation(written)? {
                    self.program.equations.entry(function).or_default().push(equation);
                }
            }
        }
        Ok((self.program, self.values))
    }

    fn equation(
        &mut self,
        written: &'a WrittenEquation,
    ) -> Result<Option<(FunctionId, Equation)>, Fault> {
        self.with_variables(written.variables.iter(), false, |this, own| {
            let left = match this.infer(written.left, ANY) {
                Ok(left) => left,
                // An overload for real numbers is of no use, and does no harm.
                Err(fault) if fault.says_the_same_as(&real(Span::default())) => return Ok(None),
                Err(fault) => this
                    .infer(written.right, ANY)
                    .and_then(|right| this.infer(written.left, this.sort_of(right)))
                    .or(Err(fault))?,
            };
            let (function, patterns) = match &this.program.terms[left] {
                Term {
                    operator: Operator::Call(function) | Operator::Function(function),
                    operands,
                    ..
                } => (*function, operands.clone()),
                Term { operator: Operator::Apply, span, .. } => {
                    return Err(Fault::new(
                        *span,
                        "munu does not read equations whose left side applies a result again",
                    )
                    .with_help("put a `lambda` on the right side instead"));
                }
                _ => return Ok(None),
            };
            let condition =
                written.condition.map(|condition| this.expect(condition, BOOL)).transpose()?;
            let result = this.expect(written.right, this.sort_of(left))?;
            Ok(Some((
                function,
                Equation {
                    patterns,
                    condition,
                    result,
                    variables: own.start..this.program.variables.len() as VariableId,
                },
            )))
        })
    }
}
