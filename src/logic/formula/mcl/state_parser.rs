//! Parses MCL's state formulas, in which a binder or a quantifier binds as tightly as `not`.

use super::clauses::ArmHead;
use super::data::{Connection, DataOperator, Datum, is_function};
use super::macros::missing_macro;
use super::operators::PREFIX;
use super::parser::Parser;
use super::paths::{PathId, Paths};
use super::regular_parser::Strength;
use super::token::{Kind, Token};
use super::variables::{Mark, Meaning};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Span, counted, quote};
use crate::data::{Comparison, Declared, MclType};
use crate::logic::formula::{Binder, Connective, Fixpoint, Formula, Modality, Part};

impl Parser<'_> {
    pub(super) fn state_formula(&mut self) -> Result<Id<Formula>, Fault> {
        let mut grammar = States { parser: self };
        let whole = climb(&mut grammar)?;
        grammar.as_formula(whole)
    }

    /// The condition of an `if` in a path.
    pub(super) fn condition(&mut self) -> Result<Id<Formula>, Fault> {
        let outer = self.open_condition();
        let condition = self.state_formula()?;
        self.binders_out_of_reach = outer;
        Ok(condition)
    }

    /// Puts the open binders out of reach, and returns how many were so before.
    fn open_condition(&mut self) -> usize {
        std::mem::replace(&mut self.binders_out_of_reach, self.tree.binders.len())
    }
}

struct States<'p, 't> {
    parser: &'p mut Parser<'t>,
}

/// An operand. After `(n + 1)` an operator of data may still follow, so an expression becomes a formula only
/// when an operator of formulas takes it.
#[derive(Clone, Copy)]
enum Node {
    Formula(Id<Formula>),
    Data(Datum),
}

/// A construct that waits for an operand. The variables that it has declared are those since `mark`.
enum Pending {
    Parenthesis { start: Span },
    Not { sign: Span },
    Binary { connection: Connection, left: Node },
    Modal { modality: Modality, paths: Paths, whole: PathId, mark: Mark },
    Fixpoint { binder: Id<Binder>, mark: Mark },
    Quantifier { is_universal: bool, declared: Vec<Declared>, ranges: Vec<Datum>, mark: Mark },
    Let { mark: Mark },
    Condition { earlier: Arms, outer: usize },
    Then { earlier: Arms, condition: Id<Formula> },
    Else { earlier: Arms },
    Arm { earlier: Arms, head: ArmHead },
}

/// Conditions, each with the formula that it chooses.
type Arms = Vec<(Id<Formula>, Id<Formula>)>;

impl States<'_, '_> {
    fn done(&mut self, formula: Formula) -> Step<Self> {
        Step::Done(Node::Formula(self.parser.add_formula(formula)))
    }

    fn as_formula(&mut self, node: Node) -> Result<Id<Formula>, Fault> {
        match node {
            Node::Formula(formula) => Ok(formula),
            Node::Data(datum) => {
                let datum = self.parser.coerce(datum, MclType::Bool)?;
                let formula = self.parser.add_formula(Formula::Condition(datum.expression));
                self.parser.tree.set_span(Part::Formula(formula), datum.span);
                Ok(formula)
            }
        }
    }

    /// Whether an operator comes next that only data has.
    fn at_data_operator(&self) -> bool {
        match self.parser.next_data_operator() {
            Some(operator) => !matches!(operator, DataOperator::Connect(_)),
            None => self.parser.next_word() == Some("of"),
        }
    }

    fn data(&mut self, first: Option<Datum>) -> Result<Step<Self>, Fault> {
        Ok(Step::Done(Node::Data(self.parser.expression_in_formula(first)?)))
    }

    /// Reads what follows the opening bracket of a modality.
    fn modality(&mut self, modality: Modality, strength: Strength) -> Result<Step<Self>, Fault> {
        let (closer, looping) = match (modality, strength) {
            (Modality::Diamond, Strength::Strong) => (">", "@"),
            (Modality::Diamond, Strength::Weak) => (">>", "@"),
            (Modality::Box, Strength::Strong) => ("]", "-|"),
            (Modality::Box, Strength::Weak) => ("]]", "-|"),
        };
        let mark = self.parser.variables.mark();
        let (paths, whole) = self.parser.path(strength)?;
        self.parser.expect_sign(closer)?;
        if !self.parser.tokens.eat(looping) {
            return Ok(Step::Await(Pending::Modal { modality, paths, whole, mark }, PREFIX));
        }
        self.parser.variables.close(mark);
        self.looping(modality, &paths, whole, self.parser.tokens.previous())
    }

    /// The infinite looping `<R> @` is `nu X . <R> X`, and the saturation `[R] -|` is its negation.
    fn looping(
        &mut self,
        modality: Modality,
        paths: &Paths,
        whole: PathId,
        sign: Span,
    ) -> Result<Step<Self>, Fault> {
        let fixpoint = match modality {
            Modality::Diamond => Fixpoint::Greatest,
            Modality::Box => Fixpoint::Least,
        };
        let binder = self.parser.tree.add_binder(fixpoint, sign);
        let variable = self.parser.add_formula(Formula::Variable(binder, sign));
        let body = self.parser.modal_formula(modality, paths, whole, variable)?;
        Ok(self.done(Formula::Fixpoint(binder, body)))
    }

    /// Reads what follows the `@` of `@ (R)`, the older spelling of `<R> @`.
    fn prefix_looping(&mut self, sign: Span) -> Result<Step<Self>, Fault> {
        self.parser.expect_sign("(")?;
        let mark = self.parser.variables.mark();
        let (paths, whole) = self.parser.path(Strength::Strong)?;
        self.parser.variables.close(mark);
        self.parser.expect_sign(")")?;
        self.looping(Modality::Diamond, &paths, whole, sign)
    }

    /// Reads what follows `mu` or `nu`, up to the body.
    fn binder(&mut self, fixpoint: Fixpoint) -> Result<Step<Self>, Fault> {
        let parser = &mut *self.parser;
        let name = parser.variable_name()?;
        let mut definitions = Vec::new();
        if parser.tokens.eat("(") && !parser.tokens.eat(")") {
            definitions = parser.definitions()?;
            parser.tokens.expect(")", "`,` or `)`")?;
        }
        parser.expect_sign(".")?;

        let binder = parser.tree.add_binder(fixpoint, name);
        let mark = parser.variables.mark();
        parser.fixpoints.open(parser.tokens.text(name), binder);
        for (parameter, initial) in definitions {
            let declared = self.declare(parameter, initial.own_type);
            self.parser.tree.binders[binder].parameters.push((declared, initial.expression));
            self.parser.parameter_types.entry(binder).or_default().push(initial.own_type);
        }
        Ok(Step::Await(Pending::Fixpoint { binder, mark }, PREFIX))
    }

    fn declare(&mut self, name: Span, own_type: MclType) -> Declared {
        let parser = &mut *self.parser;
        parser.variables.declare(parser.tokens.text(name), Meaning::Declared(name, own_type));
        parser.declaration(name, own_type)
    }

    /// Reads the arguments that follow a fixpoint's variable.
    fn call(&mut self, binder: Id<Binder>, name: Span) -> Result<Step<Self>, Fault> {
        let parser = &mut *self.parser;
        if binder.index() < parser.binders_out_of_reach {
            let variable = quote(parser.tokens.text(name));
            let cause = format!(
                "the condition of an `if` cannot use {variable}, which is bound outside it"
            );
            return Err(Fault::new(name, cause));
        }
        let mut arguments = Vec::new();
        if parser.tokens.eat("(") && !parser.tokens.eat(")") {
            arguments.push(parser.expression()?);
            while parser.tokens.eat(",") {
                arguments.push(parser.expression()?);
            }
            parser.tokens.expect(")", "`,` or `)`")?;
        }
        let types = parser.parameter_types.get(&binder).map_or(&[][..], Vec::as_slice);
        if types.len() != arguments.len() {
            let variable = quote(parser.tokens.text(name));
            let wanted = counted(types.len() as u64, "argument");
            let cause = format!("{variable} takes {wanted}, not {}", arguments.len());
            return Err(Fault::new(name, cause));
        }
        if types.is_empty() {
            return Ok(self.done(Formula::Variable(binder, name)));
        }
        let mut expressions = Vec::new();
        for (&argument, &wanted) in arguments.iter().zip(types) {
            expressions.push(parser.coerce(argument, wanted)?.expression);
        }
        Ok(self.done(Formula::Call(binder, name, expressions)))
    }

    /// Reads what follows `forall` or `exists`, up to the body. A range may use the variables before it.
    fn quantifier(&mut self, is_universal: bool) -> Result<Step<Self>, Fault> {
        let mark = self.parser.variables.mark();
        let mut declared = Vec::new();
        let mut ranges = Vec::new();
        loop {
            let (names, own_type) = self.parser.typed_names()?;
            if self.parser.eat_word("among") {
                self.range(&names, own_type, &mut ranges)?;
            }
            for name in names {
                declared.push(self.declare(name, own_type));
            }
            if !self.parser.tokens.eat(",") {
                break;
            }
        }
        self.parser.tokens.expect(".", "`among`, `,` or `.`")?;
        Ok(Step::Await(Pending::Quantifier { is_universal, declared, ranges, mark }, PREFIX))
    }

    /// Reads `{ low ... high }`, and adds the conditions that it puts on the variables.
    fn range(
        &mut self,
        names: &[Span],
        own_type: MclType,
        conditions: &mut Vec<Datum>,
    ) -> Result<(), Fault> {
        let parser = &mut *self.parser;
        parser.expect_sign("{")?;
        let low = parser.expression_of(own_type)?;
        parser.expect_sign("...")?;
        let high = parser.expression_of(own_type)?;
        parser.expect_sign("}")?;
        let span = parser.tokens.since(names[0]);
        for &name in names {
            let variable = parser.variable(name, own_type, name);
            conditions.push(parser.compare(Comparison::AtMost, [low, variable], span)?);
            conditions.push(parser.compare(Comparison::AtMost, [variable, high], span)?);
        }
        Ok(())
    }

    fn await_condition(&mut self, earlier: Arms) -> Step<Self> {
        let outer = self.parser.open_condition();
        Step::Await(Pending::Condition { earlier, outer }, LOOSEST)
    }

    fn case_arm(&mut self, earlier: Arms, subject: Datum) -> Result<Step<Self>, Fault> {
        let head = self.parser.arm_head(subject)?;
        Ok(Step::Await(Pending::Arm { earlier, head }, LOOSEST))
    }

    /// Reads the end of an `if` or a `case`. Without a last formula of its own, that is `true`.
    fn end_branches(
        &mut self,
        construct: &str,
        arms: Arms,
        otherwise: Option<Id<Formula>>,
    ) -> Result<Step<Self>, Fault> {
        self.parser.expect_end(construct)?;
        let mut rest =
            otherwise.unwrap_or_else(|| self.parser.add_formula(Formula::Constant(true)));
        for (condition, arm) in arms.into_iter().rev() {
            rest = self.parser.add_formula(Formula::Branch(condition, arm, rest));
        }
        Ok(Step::Done(Node::Formula(rest)))
    }

    /// Reads an operand that starts with a name. A variable hides a word of version 4.
    fn word(&mut self, word: &str) -> Result<Step<Self>, Fault> {
        let parser = &mut *self.parser;
        let has_arguments = parser.tokens.second().kind == Kind::Sign("(");
        let is_data_variable = parser.variables.meaning_of(word).is_some() && !has_arguments;
        let binder = parser.fixpoints.binder_of(word);
        let is_constant = word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false");
        if is_data_variable || (binder.is_none() && (is_function(word) || is_constant)) {
            return self.data(None);
        }
        let span = parser.tokens.take().span;
        if let Some(binder) = binder {
            return self.call(binder, span);
        }
        match word {
            "forall" | "exists" => self.quantifier(word == "forall"),
            "let" => {
                let mark = parser.variables.mark();
                parser.let_head()?;
                Ok(Step::Await(Pending::Let { mark }, LOOSEST))
            }
            "if" => Ok(self.await_condition(Arms::new())),
            "case" => {
                let subject = parser.case_head()?;
                self.case_arm(Arms::new(), subject)
            }
            _ => Err(self.unbound_name(span)),
        }
    }

    /// The fault for a name, just taken, that has no meaning.
    fn unbound_name(&self, span: Span) -> Fault {
        let parser = &*self.parser;
        let name = parser.tokens.text(span);
        if name == "prob" {
            return Fault::new(
                span,
                "probabilities belong to MCL version 5, which munu does not read",
            );
        }
        if parser.variables.was_declared(name) {
            return parser.undeclared(span);
        }
        let help = if parser.fixpoints.was_bound(name) {
            "in MCL a binder binds as tightly as `not`, so its body needs parentheses"
        } else if parser.tokens.at("(") {
            return missing_macro(name, span);
        } else {
            "MCL has no propositions, and a macro is defined before its use"
        };
        let message = format!("{} is neither a bound variable nor a macro", quote(name));
        Fault::new(span, message).with_help(help)
    }

    fn connected(
        &mut self,
        connection: Connection,
        left: Node,
        right: Node,
    ) -> Result<Step<Self>, Fault> {
        if let (Node::Data(left), Node::Data(right)) = (left, right) {
            let left = self.parser.coerce(left, MclType::Bool)?;
            let right = self.parser.coerce(right, MclType::Bool)?;
            let whole = self.parser.connect(connection, [left, right], left.span.to(right.span))?;
            return Ok(Step::Done(Node::Data(whole)));
        }
        let left = self.as_formula(left)?;
        let right = self.as_formula(right)?;
        let formula = match connection {
            Connection::And => Formula::Binary(Connective::And, left, right),
            Connection::Or => Formula::Binary(Connective::Or, left, right),
            Connection::Implies => Formula::Binary(Connective::Implies, left, right),
            Connection::Equ => Formula::Equivalence(left, right),
            Connection::Xor => {
                Formula::Not(self.parser.add_formula(Formula::Equivalence(left, right)))
            }
        };
        Ok(self.done(formula))
    }

    fn quantified(
        &mut self,
        is_universal: bool,
        declared: Vec<Declared>,
        ranges: Vec<Datum>,
        mut body: Id<Formula>,
    ) -> Step<Self> {
        let connective = if is_universal { Connective::Implies } else { Connective::And };
        for range in ranges.into_iter().rev() {
            let range = self.parser.add_formula(Formula::Condition(range.expression));
            body = self.parser.add_formula(Formula::Binary(connective, range, body));
        }
        self.done(Formula::Quantifier(is_universal, declared, body))
    }

    /// The body of a construct, with which the scope of its variables ends.
    fn body(&mut self, operand: Node, mark: Mark) -> Result<Id<Formula>, Fault> {
        self.parser.variables.close(mark);
        self.as_formula(operand)
    }
}

impl Grammar for States<'_, '_> {
    type Node = Node;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        if let Some(word) = self.parser.next_word() {
            return self.word(word);
        }
        if let Kind::Number | Kind::Text | Kind::Pattern | Kind::Sign("+" | "-") =
            self.parser.tokens.kind()
        {
            return self.data(None);
        }
        let before = self.parser.tokens.clone();
        let Token { kind, span } = self.parser.tokens.take();
        match kind {
            Kind::Sign(constant @ ("true" | "false")) if self.at_data_operator() => {
                let first = self.parser.boolean(constant == "true", span);
                self.data(Some(first))
            }
            Kind::Sign("true") => Ok(self.done(Formula::Constant(true))),
            Kind::Sign("false") => Ok(self.done(Formula::Constant(false))),
            Kind::Sign("(") => Ok(Step::Await(Pending::Parenthesis { start: span }, LOOSEST)),
            Kind::Sign("not") => Ok(Step::Await(Pending::Not { sign: span }, PREFIX)),
            Kind::Sign("<") => self.modality(Modality::Diamond, Strength::Strong),
            Kind::Sign("<<") => self.modality(Modality::Diamond, Strength::Weak),
            Kind::Sign("[") => self.modality(Modality::Box, Strength::Strong),
            Kind::Sign("[[") => self.modality(Modality::Box, Strength::Weak),
            Kind::Sign("@") => self.prefix_looping(span),
            Kind::Sign("mu") => self.binder(Fixpoint::Least),
            Kind::Sign("nu") => self.binder(Fixpoint::Greatest),
            _ => Err(before.expected("a formula")),
        }
    }

    fn operator(&mut self, left: Node, min_level: Level) -> Result<Option<Step<Self>>, Fault> {
        if let Node::Data(first) = left
            && self.at_data_operator()
        {
            return self.data(Some(first)).map(Some);
        }
        let Some((connection, level)) = self.parser.next_connection(min_level) else {
            return Ok(None);
        };
        self.parser.tokens.take();
        Ok(Some(Step::Await(Pending::Binary { connection, left }, level + 1)))
    }

    fn resume(&mut self, pending: Pending, operand: Node) -> Result<Step<Self>, Fault> {
        match pending {
            Pending::Parenthesis { start } => {
                self.parser.expect_sign(")")?;
                Ok(Step::Done(match operand {
                    Node::Data(datum) => Node::Data(datum.at(self.parser.tokens.since(start))),
                    formula => formula,
                }))
            }
            Pending::Not { sign } => Ok(match operand {
                Node::Data(datum) => {
                    Step::Done(Node::Data(self.parser.not(datum, sign.to(datum.span))?))
                }
                Node::Formula(formula) => self.done(Formula::Not(formula)),
            }),
            Pending::Binary { connection, left } => self.connected(connection, left, operand),
            Pending::Modal { modality, paths, whole, mark } => {
                let then = self.body(operand, mark)?;
                let formula = self.parser.modal_formula(modality, &paths, whole, then)?;
                Ok(Step::Done(Node::Formula(formula)))
            }
            Pending::Fixpoint { binder, mark } => {
                let body = self.body(operand, mark)?;
                let name = self.parser.tree.binders[binder].name;
                self.parser.fixpoints.close(self.parser.tokens.text(name));
                Ok(self.done(Formula::Fixpoint(binder, body)))
            }
            Pending::Quantifier { is_universal, declared, ranges, mark } => {
                let body = self.body(operand, mark)?;
                Ok(self.quantified(is_universal, declared, ranges, body))
            }
            Pending::Let { mark } => {
                let body = self.body(operand, mark)?;
                self.parser.expect_end("let")?;
                Ok(Step::Done(Node::Formula(body)))
            }
            Pending::Condition { earlier, outer } => {
                self.parser.binders_out_of_reach = outer;
                let condition = self.as_formula(operand)?;
                self.parser.expect_word("then")?;
                Ok(Step::Await(Pending::Then { earlier, condition }, LOOSEST))
            }
            Pending::Then { mut earlier, condition } => {
                earlier.push((condition, self.as_formula(operand)?));
                if self.parser.eat_word("elsif") {
                    return Ok(self.await_condition(earlier));
                }
                if self.parser.eat_word("else") {
                    return Ok(Step::Await(Pending::Else { earlier }, LOOSEST));
                }
                self.end_branches("if", earlier, None)
            }
            Pending::Else { earlier } => {
                let otherwise = self.as_formula(operand)?;
                self.end_branches("if", earlier, Some(otherwise))
            }
            Pending::Arm { mut earlier, head: ArmHead { subject, condition, mark } } => {
                earlier.push((condition, self.body(operand, mark)?));
                if self.parser.tokens.eat("|") {
                    return self.case_arm(earlier, subject);
                }
                self.end_branches("case", earlier, None)
            }
        }
    }

    fn next_span(&self) -> Span {
        self.parser.tokens.span()
    }

    fn record_span(&mut self, node: Node, start: Span) {
        if let Node::Formula(formula) = node {
            self.parser.tree.set_span(Part::Formula(formula), self.parser.tokens.since(start));
        }
    }
}
