//! The two kinds of Boolean formula in HOA: labels and acceptance conditions.

use rustc_hash::FxHashMap;

use super::token::{HoaTokens, Kind, Number};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, quote};
use crate::logic::omega::{Term, Terms};

const OR: Level = 0;
const AND: Level = 1;
const NOT: Level = 2;

/// Formulas of one kind, which share their subterms.
#[derive(Default)]
pub(super) struct Formulas<'t> {
    pub terms: Terms,
    pub aliases: FxHashMap<&'t str, Id<Term>>,
    /// The highest atom or acceptance set that occurs in them.
    pub highest: Option<Number>,
}

impl<'t> Formulas<'t> {
    pub fn parse_label(&mut self, tokens: &mut HoaTokens<'t>) -> Result<Id<Term>, Fault> {
        climb(&mut Parser { formulas: self, tokens, language: Language::Label })
    }

    pub fn parse_acceptance(&mut self, tokens: &mut HoaTokens<'t>) -> Result<Id<Term>, Fault> {
        climb(&mut Parser { formulas: self, tokens, language: Language::Acceptance })
    }
}

#[derive(Clone, Copy)]
enum Language {
    Label,
    Acceptance,
}

struct Parser<'a, 't> {
    formulas: &'a mut Formulas<'t>,
    tokens: &'a mut HoaTokens<'t>,
    language: Language,
}

/// A construct that waits for an operand.
enum Pending {
    Parenthesis,
    Not,
    Infix { sign: char, left: Id<Term> },
}

impl Parser<'_, '_> {
    fn done(&mut self, term: Term) -> Step<Self> {
        Step::Done(self.formulas.terms.add(term))
    }

    /// Reads the number of an atom or of an acceptance set.
    fn number(&mut self, wanted: &str) -> Result<u32, Fault> {
        let number = self.tokens.number(wanted)?;
        number.record_in(&mut self.formulas.highest);
        Ok(number.value)
    }

    /// Reads a `!`, an alias or an atom.
    fn label_operand(&mut self) -> Result<Step<Self>, Fault> {
        if self.tokens.eat("!") {
            return Ok(Step::Await(Pending::Not, NOT));
        }
        if let Kind::Alias(name) = self.tokens.kind() {
            let span = self.tokens.take().span;
            let Some(&term) = self.formulas.aliases.get(name) else {
                let message = format!("the alias {} is not defined before this", quote(name));
                return Err(Fault::new(span, message));
            };
            return Ok(Step::Done(term));
        }
        let atom = self.number("the number of an atom, an alias, `t` or `f`")?;
        Ok(self.done(Term::Variable(atom, true)))
    }

    /// Reads `Inf(n)` or `Fin(n)`. Variable `2n` stands for `Inf(n)`, and `2n + 1` for `Inf(!n)`;
    /// `Fin` is the negation of `Inf`.
    fn acceptance_operand(&mut self) -> Result<Step<Self>, Fault> {
        let Kind::Name(name @ ("Inf" | "Fin")) = self.tokens.kind() else {
            return Err(self.tokens.expected("`Inf`, `Fin`, `t` or `f`"));
        };
        self.tokens.take();
        self.tokens.expect("(", "`(`")?;
        let is_complement = self.tokens.eat("!");
        let set = self.number("the number of a set")?;
        self.tokens.expect(")", "`)`")?;
        let variable = if is_complement { 2 * set + 1 } else { 2 * set };
        Ok(self.done(Term::Variable(variable, name == "Inf")))
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Term>;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        if self.tokens.eat("(") {
            return Ok(Step::Await(Pending::Parenthesis, LOOSEST));
        }
        if let Kind::Name(name @ ("t" | "f")) = self.tokens.kind() {
            self.tokens.take();
            return Ok(self.done(Term::Constant(name == "t")));
        }
        match self.language {
            Language::Label => self.label_operand(),
            Language::Acceptance => self.acceptance_operand(),
        }
    }

    fn operator(&mut self, left: Id<Term>, min_level: Level) -> Result<Option<Step<Self>>, Fault> {
        let (sign, level) = match self.tokens.kind() {
            Kind::Sign("|") => ('|', OR),
            Kind::Sign("&") => ('&', AND),
            _ => return Ok(None),
        };
        if level < min_level {
            return Ok(None);
        }
        self.tokens.take();
        Ok(Some(Step::Await(Pending::Infix { sign, left }, level + 1)))
    }

    fn resume(&mut self, pending: Pending, operand: Id<Term>) -> Result<Step<Self>, Fault> {
        let term = match pending {
            Pending::Parenthesis => {
                self.tokens.expect(")", "`&`, `|` or `)`")?;
                return Ok(Step::Done(operand));
            }
            Pending::Not => match self.formulas.terms.0[operand] {
                Term::Variable(atom, holds) => Term::Variable(atom, !holds),
                _ => Term::Prefix('!', operand),
            },
            Pending::Infix { sign, left } => Term::Infix(sign, left, operand),
        };
        Ok(self.done(term))
    }
}
