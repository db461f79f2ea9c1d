//! The two kinds of Boolean formula in HOA: labels and acceptance conditions.

use rustc_hash::FxHashMap;

use super::token::{Kind, Tokens};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, Level, Step, climb};
use crate::base::text::{Fault, Span, quote};
use crate::logic::omega::{Term, Terms};

#[derive(Default)]
pub(super) struct Formulas<'t> {
    pub terms: Terms,
    pub aliases: FxHashMap<&'t str, Id<Term>>,
    /// The highest atom or set that was named, and where.
    pub highest: Option<(u32, Span)>,
}

impl<'t> Formulas<'t> {
    pub fn label(&mut self, tokens: &mut Tokens<'t>) -> Result<Id<Term>, Fault> {
        climb(&mut Parser { formulas: self, tokens, is_acceptance: false })
    }

    pub fn acceptance(&mut self, tokens: &mut Tokens<'t>) -> Result<Id<Term>, Fault> {
        climb(&mut Parser { formulas: self, tokens, is_acceptance: true })
    }
}

struct Parser<'a, 't> {
    formulas: &'a mut Formulas<'t>,
    tokens: &'a mut Tokens<'t>,
    is_acceptance: bool,
}

enum Pending {
    Parenthesis,
    Not,
    Infix(char, Id<Term>),
}

impl Parser<'_, '_> {
    fn number(&mut self, wanted: &str) -> Result<u32, Fault> {
        let (number, span) = self.tokens.number(wanted)?;
        if self.formulas.highest.is_none_or(|(highest, _)| number > highest) {
            self.formulas.highest = Some((number, span));
        }
        Ok(number)
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Term>;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        let term = match (self.tokens.next.0, self.is_acceptance) {
            _ if self.tokens.eat("(") => return Ok(Step::Await(Pending::Parenthesis, 0)),
            (_, false) if self.tokens.eat("!") => return Ok(Step::Await(Pending::Not, 2)),
            (Kind::Name(name @ ("t" | "f")), _) => {
                self.tokens.take();
                Term::Constant(name == "t")
            }
            (Kind::Alias(name), false) => {
                let (known, span) = (self.formulas.aliases.get(name), self.tokens.take());
                return known.map(|&term| Step::Done(term)).ok_or_else(|| {
                    Fault::new(
                        span,
                        format!("the alias {} is not defined before this", quote(name)),
                    )
                });
            }
            (_, false) => {
                Term::Variable(self.number("the number of an atom, an alias, `t` or `f`")?, true)
            }
            (Kind::Name(name @ ("Inf" | "Fin")), true) => {
                self.tokens.take();
                self.tokens.expect("(", "`(`")?;
                let (is_complement, set) =
                    (self.tokens.eat("!"), self.number("the number of a set")?);
                self.tokens.expect(")", "`)`")?;
                Term::Variable(2 * set + u32::from(is_complement), name == "Inf")
            }
            (_, true) => return Err(self.tokens.expected("`Inf`, `Fin`, `t` or `f`")),
        };
        Ok(Step::Done(self.formulas.terms.add(term)))
    }

    fn extend(&mut self, left: Id<Term>, floor: Level) -> Result<Option<Step<Self>>, Fault> {
        let found = [("|", '|', 0), ("&", '&', 1)]
            .into_iter()
            .find(|&(sign, _, level)| level >= floor && self.tokens.eat(sign));
        Ok(found.map(|(_, sign, level)| Step::Await(Pending::Infix(sign, left), level + 1)))
    }

    fn resume(&mut self, pending: Pending, operand: Id<Term>) -> Result<Step<Self>, Fault> {
        let terms = &mut self.formulas.terms;
        Ok(Step::Done(match (pending, terms.0[operand]) {
            (Pending::Parenthesis, _) => {
                self.tokens.expect(")", "`&`, `|` or `)`").map(|()| operand)?
            }
            (Pending::Not, Term::Variable(atom, holds)) => terms.add(Term::Variable(atom, !holds)),
            (Pending::Not, _) => terms.add(Term::Prefix('!', operand)),
            (Pending::Infix(sign, left), _) => terms.add(Term::Infix(sign, left, operand)),
        }))
    }
}
