//! Parses the declarations and value patterns that state formulas and paths share.

use super::data::{Connection, Datum};
use super::parser::Parser;
use super::token::Kind;
use super::variables::{Mark, Meaning};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span};
use crate::data::{Comparison, MclType};
use crate::logic::formula::Formula;

/// How far the parser looks for the `->` that tells the next arm of a `case` from a choice.
const MAX_PATTERN_TOKENS: usize = 1000;

/// What `?` in an offer, or an arm of a `case`, asks of a value.
pub(super) enum ValuePattern {
    /// `any`, perhaps of one type.
    Any(Option<MclType>),
    Variable(Span, MclType),
    /// One of these constants, which have one type.
    Constants(Vec<Datum>, MclType),
}

/// An arm of a `case`, up to its `->`.
pub(super) struct ArmHead {
    /// The value that the `case` looks at.
    pub subject: Datum,
    /// When the arm is taken, unless an earlier one is.
    pub condition: Id<Formula>,
    /// The scope before the arm.
    pub mark: Mark,
}

impl Parser<'_> {
    /// Reads `x, y : T`.
    pub(super) fn typed_names(&mut self) -> Result<(Vec<Span>, MclType), Fault> {
        let mut names = vec![self.variable_name()?];
        while self.tokens.eat(",") {
            names.push(self.variable_name()?);
        }
        self.tokens.expect(":", "`:` and a type")?;
        Ok((names, self.data_type()?))
    }

    /// Reads `x, y : T := e, z : U := f`. The names are not brought into scope.
    pub(super) fn definitions(&mut self) -> Result<Vec<(Span, Datum)>, Fault> {
        let mut definitions = Vec::new();
        loop {
            let (names, own_type) = self.typed_names()?;
            self.tokens.expect(":=", "`:=` and a value")?;
            let value = self.expression_of(own_type)?;
            definitions.extend(names.into_iter().map(|name| (name, value)));
            if !self.tokens.eat(",") {
                return Ok(definitions);
            }
        }
    }

    /// Reads what follows `let`, up to its body, and brings the names into scope.
    pub(super) fn let_head(&mut self) -> Result<(), Fault> {
        for (name, value) in self.definitions()? {
            self.variables.declare(self.tokens.text(name), Meaning::Defined(value));
        }
        self.expect_word("in")
    }

    /// Reads what follows `case`, up to its first arm, and returns the value that it looks at.
    pub(super) fn case_head(&mut self) -> Result<Datum, Fault> {
        let subject = self.expression()?;
        self.expect_word("in")?;
        Ok(subject)
    }

    /// Reads `pattern where guard ->`, and brings the pattern's variable into scope.
    pub(super) fn arm_head(&mut self, subject: Datum) -> Result<ArmHead, Fault> {
        let mark = self.variables.mark();
        let start = self.tokens.span();
        let pattern = self.value_pattern()?;
        let span = self.tokens.since(start);
        let mut fits = match pattern {
            ValuePattern::Any(own_type) => {
                self.coerce(subject, own_type.unwrap_or(subject.own_type))?;
                self.boolean(true, span)
            }
            ValuePattern::Variable(name, own_type) => {
                let value = self.coerce(subject, own_type)?;
                self.variables.declare(self.tokens.text(name), Meaning::Defined(value));
                self.boolean(true, span)
            }
            ValuePattern::Constants(constants, _) => {
                self.is_one_of(subject, &constants, subject.span.to(span))?
            }
        };
        if self.eat_word("where") {
            let guard = self.expression_of(MclType::Bool)?;
            fits = self.connect(Connection::And, [fits, guard], self.tokens.since(start))?;
        }
        self.expect_sign("->")?;
        let condition = self.add_formula(Formula::Condition(fits.expression));
        Ok(ArmHead { subject, condition, mark })
    }

    /// Whether a `|` comes next, and an arm of a `case` after it.
    pub(super) fn at_next_arm(&self) -> bool {
        let mut ahead = self.tokens.clone();
        if !ahead.eat("|") {
            return false;
        }
        for _ in 0..MAX_PATTERN_TOKENS {
            let token = ahead.take();
            let is_in_pattern = match token.kind {
                Kind::Sign("->") => return true,
                Kind::Name if ahead.at(":") => return true,
                Kind::Name => match ahead.text(token.span) {
                    "where" | "of" => return true,
                    word => matches!(word, "any" | "TRUE" | "FALSE"),
                },
                Kind::Sign(sign) => matches!(sign, "|" | "+" | "-" | "true" | "false"),
                Kind::Number | Kind::Text | Kind::Pattern => true,
                Kind::Other | Kind::End => false,
            };
            if !is_in_pattern {
                break;
            }
        }
        false
    }

    pub(super) fn value_pattern(&mut self) -> Result<ValuePattern, Fault> {
        if self.eat_word("any") {
            return Ok(ValuePattern::Any(self.stated_type()?));
        }
        if self.at_declaration() {
            let name = self.variable_name()?;
            self.tokens.take();
            return Ok(ValuePattern::Variable(name, self.data_type()?));
        }
        let mut constants = Vec::new();
        let mut own_type = None;
        loop {
            let mut constant = self.pattern_constant()?;
            if let Some(stated) = self.stated_type()? {
                constant = self.coerce(constant, stated)?;
            }
            let widest = match own_type {
                Some(earlier) if self.coerce(constant, earlier).is_ok() => earlier,
                _ => constant.own_type,
            };
            own_type = Some(widest);
            constants.push(constant);
            if !self.tokens.eat("|") {
                for &constant in &constants {
                    self.coerce(constant, widest)?;
                }
                return Ok(ValuePattern::Constants(constants, widest));
            }
        }
    }

    fn at_declaration(&self) -> bool {
        self.tokens.kind() == Kind::Name && self.tokens.second().kind == Kind::Sign(":")
    }

    fn stated_type(&mut self) -> Result<Option<MclType>, Fault> {
        if self.eat_word("of") { self.data_type().map(Some) } else { Ok(None) }
    }

    fn pattern_constant(&mut self) -> Result<Datum, Fault> {
        let span = self.tokens.span();
        let Some(word) = self.next_word() else { return self.constant() };
        if word == "any" || self.at_declaration() {
            return Err(Fault::new(span, "munu reads only constants as alternatives of a pattern"));
        }
        if !["true", "false", "empty"].iter().any(|known| known.eq_ignore_ascii_case(word)) {
            return Err(Fault::new(span, format!("`{word}` is no pattern"))
                .with_help(format!("a capture has a type, as in `{word}:nat`"))
                .with_help(format!("a constant in a label is matched as a string: `\"{word}\"`")));
        }
        self.constant()
    }

    /// The condition that `subject` equals one of the `constants`.
    pub(super) fn is_one_of(
        &mut self,
        subject: Datum,
        constants: &[Datum],
        span: Span,
    ) -> Result<Datum, Fault> {
        let mut any = None;
        for &constant in constants {
            let constant = self.coerce(constant, subject.own_type)?;
            let is_equal = self.compare(Comparison::Equal, [subject, constant], span)?;
            any = Some(match any {
                Some(earlier) => self.connect(Connection::Or, [earlier, is_equal], span)?,
                None => is_equal,
            });
        }
        Ok(any.unwrap_or_else(|| self.boolean(false, span)))
    }
}
