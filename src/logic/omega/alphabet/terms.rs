//! Formulas over numbered variables, with sharing: the labels and the acceptance conditions of HOA,
//! and LTL that is about to be written.
//!
//! Text has no sharing, so it can be exponentially longer than the terms. The budget bounds it.

use biodivine_lib_bdd::Bdd;

use super::diagram::{self, Decision, TRUE_LEAF, decisions};
use super::letters::{Guard, Letters, NO_LETTER};
use crate::base::budget::Budget;
use crate::base::collections::{Id, Interner};
use crate::base::text::{Diagnostic, Error, Remedy};
use crate::logic::automaton::Junction;

/// A diagram with more paths or nodes is written by its structure, and not as a sum of products.
const MAX_PRODUCTS: u64 = 200;
/// The time that it takes to find few products grows fast with the paths times the nodes.
const MAX_PATHS_TIMES_NODES: u64 = 2000;

pub(crate) type TermId = Id<Term>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Constant(bool),
    /// A variable, and whether it is to hold.
    Variable(u32, bool),
    /// One of `!`, `X`, `F` and `G`.
    Prefix(char, TermId),
    /// One of `&`, `|`, `U`, `W`, `R` and `M`.
    Infix(char, TermId, TermId),
}

/// Operands come before their operators.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms(pub Interner<Term>);

/// What remains to be written of a text.
enum Pending {
    Character(char),
    /// A term, and the operator that it is an operand of.
    Term(TermId, Option<char>),
}

impl Terms {
    pub fn add(&mut self, term: Term) -> TermId {
        self.0.add(term)
    }

    pub fn constant(&mut self, value: bool) -> TermId {
        self.add(Term::Constant(value))
    }

    pub fn conjunction(&mut self, operands: impl IntoIterator<Item = TermId>) -> TermId {
        self.junction(Junction::And, operands)
    }

    pub fn disjunction(&mut self, operands: impl IntoIterator<Item = TermId>) -> TermId {
        self.junction(Junction::Or, operands)
    }

    /// A conjunction or a disjunction, without constant operands, and with `a & a` shortened to `a`.
    fn junction(
        &mut self,
        junction: Junction,
        operands: impl IntoIterator<Item = TermId>,
    ) -> TermId {
        let (sign, neutral_value) = match junction {
            Junction::And => ('&', true),
            Junction::Or => ('|', false),
        };
        let neutral = self.add(Term::Constant(neutral_value));
        let absorbing = self.add(Term::Constant(!neutral_value));
        let mut result = neutral;
        for operand in operands {
            if result == neutral || operand == absorbing {
                result = operand;
            } else if operand != neutral && result != absorbing && result != operand {
                result = self.add(Term::Infix(sign, result, operand));
            }
        }
        result
    }

    /// Whether the diagram is small enough to be written as a sum of products.
    pub fn is_brief(bdd: &Bdd) -> bool {
        let mut paths_to_true = vec![0u64, 1];
        for Decision { low, high, .. } in decisions(bdd) {
            paths_to_true.push(paths_to_true[low].saturating_add(paths_to_true[high]));
        }
        let paths = paths_to_true[diagram::root(bdd)];
        let nodes = bdd.size() as u64;
        paths.max(nodes) <= MAX_PRODUCTS && paths * nodes <= MAX_PATHS_TIMES_NODES
    }

    /// A term for the function of a diagram.
    pub fn guard(&mut self, bdd: &Bdd) -> TermId {
        if Terms::is_brief(bdd) { self.sum_of_products(bdd) } else { self.shannon_expansion(bdd) }
    }

    fn sum_of_products(&mut self, bdd: &Bdd) -> TermId {
        let mut products = Vec::new();
        for product in bdd.to_optimized_dnf() {
            let mut literals = Vec::new();
            for (variable, holds) in product.to_values() {
                literals.push(self.add(Term::Variable(variable.to_index() as u32, holds)));
            }
            products.push(self.conjunction(literals));
        }
        self.disjunction(products)
    }

    /// A term with the structure of the diagram, and so with its size.
    fn shannon_expansion(&mut self, bdd: &Bdd) -> TermId {
        let mut terms = vec![self.add(Term::Constant(false)), self.add(Term::Constant(true))];
        for Decision { variable, low, high } in decisions(bdd) {
            let mut case = |holds: bool, next: usize, other: usize| {
                // `a & f | !a` is `f | !a`.
                if other == TRUE_LEAF {
                    return terms[next];
                }
                let literal = self.add(Term::Variable(variable, holds));
                self.conjunction([literal, terms[next]])
            };
            let if_true = case(true, high, low);
            let if_false = case(false, low, high);
            terms.push(self.disjunction([if_true, if_false]));
        }
        terms[diagram::root(bdd)]
    }

    /// Extends `values` until it has the meaning of each term. No term may be temporal.
    pub fn evaluate(&self, values: &mut Vec<Guard>, letters: &mut Letters) -> Result<(), Error> {
        for (_, &term) in self.0.iter().skip(values.len()) {
            let value_of = |operand: TermId| values[operand.index()];
            let value = match term {
                Term::Constant(true) => letters.all,
                Term::Constant(false) => NO_LETTER,
                Term::Variable(variable, holds) => letters.literal(variable, holds)?,
                Term::Prefix(_, operand) => letters.minus(letters.all, value_of(operand))?,
                Term::Infix('&', left, right) => letters.and(value_of(left), value_of(right))?,
                Term::Infix(_, left, right) => letters.or(value_of(left), value_of(right))?,
            };
            values.push(value);
        }
        Ok(())
    }

    /// The text of a term, given how false, true and the literals are spelled.
    pub fn text(
        &self,
        root: TermId,
        [false_text, true_text]: [&str; 2],
        literal: impl Fn(u32, bool) -> String,
        budget: &Budget,
    ) -> Result<String, Error> {
        let mut text = String::new();
        let mut stack = vec![Pending::Term(root, None)];
        let mut terms_written = 0;
        while let Some(pending) = stack.pop() {
            let (term, outer_sign) = match pending {
                Pending::Character(character) => {
                    text.push(character);
                    continue;
                }
                Pending::Term(term, outer_sign) => (self.0[term], outer_sign),
            };
            terms_written += 1;
            // This check can fail only with a limit, which gets a more fitting message.
            budget.check_automaton(0, terms_written).map_err(|_| text_too_long())?;
            match term {
                Term::Constant(false) => text.push_str(false_text),
                Term::Constant(true) => text.push_str(true_text),
                Term::Variable(variable, holds) => text.push_str(&literal(variable, holds)),
                Term::Prefix(sign, operand) => {
                    text.push(sign);
                    if needs_blank(sign, self.0[operand]) {
                        text.push(' ');
                    }
                    stack.push(Pending::Term(operand, Some(sign)));
                }
                Term::Infix(sign, left, right) => {
                    if needs_parentheses(sign, outer_sign) {
                        text.push('(');
                        stack.push(Pending::Character(')'));
                    }
                    stack.push(Pending::Term(right, Some(sign)));
                    stack.extend([' ', sign, ' '].map(Pending::Character));
                    stack.push(Pending::Term(left, Some(sign)));
                }
            }
        }
        Ok(text)
    }
}

/// Without their blank, `F A` and `X 1` would be read as names.
fn needs_blank(prefix: char, operand: Term) -> bool {
    prefix != '!' && matches!(operand, Term::Constant(_) | Term::Variable(_, true))
}

/// Only the root and the links of a chain of `&`, or of `|`, go without parentheses.
fn needs_parentheses(infix: char, outer_sign: Option<char>) -> bool {
    let is_associative = matches!(infix, '&' | '|');
    outer_sign.is_some_and(|outer| outer != infix || !is_associative)
}

fn text_too_long() -> Error {
    Error::limit(
        Diagnostic::new("as one formula this is too long")
            .with_help(Remedy::WriteAutomaton)
            .with_help(Remedy::RaiseMaxSize),
    )
}
