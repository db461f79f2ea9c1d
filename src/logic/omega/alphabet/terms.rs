//! Formulas over numbered variables, with sharing: labels and acceptance of HOA, and LTL to be written.

use biodivine_lib_bdd::Bdd;

use crate::base::budget::Budget;
use crate::base::collections::{Id, Interner};
use crate::base::text::{Diagnostic, Error, Remedy};
use crate::logic::omega::alphabet::letters::{Guard, Letters, NONE, decisions};

/// A diagram with more paths is written by its structure, and not as a sum of products.
const MAX_PRODUCTS: u64 = 200;
/// Finding few products takes time that grows fast with this, the paths times the nodes.
const MAX_WORK: u64 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Constant(bool),
    Variable(u32, bool),
    /// One of `!`, `X`, `F` and `G`.
    Prefix(char, Id<Term>),
    /// One of `&`, `|`, `U` and `W`.
    Infix(char, Id<Term>, Id<Term>),
}

/// Operands come before their operators.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms(pub Interner<Term>);

impl Terms {
    pub fn add(&mut self, term: Term) -> Id<Term> {
        self.0.add(term)
    }

    /// A conjunction or a disjunction, without constants and repeats next to each other.
    pub fn junction(
        &mut self,
        is_conjunction: bool,
        operands: impl IntoIterator<Item = Id<Term>>,
    ) -> Id<Term> {
        let [neutral, decisive] =
            [is_conjunction, !is_conjunction].map(|value| self.add(Term::Constant(value)));
        operands.into_iter().fold(neutral, |all, operand| match () {
            () if all == neutral || operand == decisive => operand,
            () if operand == neutral || all == decisive || all == operand => all,
            () => self.add(Term::Infix(if is_conjunction { '&' } else { '|' }, all, operand)),
        })
    }

    pub fn is_brief(bdd: &Bdd) -> bool {
        let mut paths = vec![0u64, 1];
        decisions(bdd)
            .for_each(|(_, low, high)| paths.push(paths[low].saturating_add(paths[high])));
        let (paths, nodes) = (paths[bdd.size() - 1], bdd.size() as u64);
        paths.max(nodes) <= MAX_PRODUCTS && paths * nodes <= MAX_WORK
    }

    pub fn guard(&mut self, bdd: &Bdd) -> Id<Term> {
        if Terms::is_brief(bdd) {
            let products = Vec::from_iter(bdd.to_optimized_dnf().iter().map(|product| {
                let literals = product
                    .to_values()
                    .into_iter()
                    .map(|(variable, holds)| Term::Variable(variable.to_index() as u32, holds));
                let literals = Vec::from_iter(literals.map(|literal| self.add(literal)));
                self.junction(true, literals)
            }));
            return self.junction(false, products);
        }
        let mut nodes = Vec::from([false, true].map(|value| self.add(Term::Constant(value))));
        for (variable, low, high) in decisions(bdd) {
            let cases = [(true, high, low), (false, low, high)].map(|(holds, own, other)| {
                let literal = self.add(if other == 1 {
                    Term::Constant(true)
                } else {
                    Term::Variable(variable, holds)
                });
                self.junction(true, [literal, nodes[own]])
            });
            nodes.push(self.junction(false, cases));
        }
        nodes[bdd.size() - 1]
    }

    /// Extends `values` to the meaning of each term. All are Boolean.
    pub fn evaluate(&self, values: &mut Vec<Guard>, letters: &mut Letters) -> Result<(), Error> {
        while let Some(&term) = self.0.get(values.len()) {
            values.push(match term {
                Term::Constant(value) => {
                    if value {
                        letters.all
                    } else {
                        NONE
                    }
                }
                Term::Variable(variable, holds) => letters.literal(variable, holds)?,
                Term::Prefix(_, operand) => letters.minus(letters.all, values[operand.index()])?,
                Term::Infix('&', left, right) => {
                    letters.and(values[left.index()], values[right.index()])?
                }
                Term::Infix(_, left, right) => {
                    letters.or(values[left.index()], values[right.index()])?
                }
            });
        }
        Ok(())
    }

    /// The text of a term. Operators of different kinds are kept apart by parentheses.
    pub fn text(
        &self,
        root: Id<Term>,
        constants: [&str; 2],
        literal: impl Fn(u32, bool) -> String,
        budget: &Budget,
    ) -> Result<String, Error> {
        enum Piece {
            Sign(char),
            Term(Id<Term>, char),
        }
        let (mut out, mut pieces, mut size) = (String::new(), vec![Piece::Term(root, ' ')], 0);
        while let Some(piece) = pieces.pop() {
            let (id, around) = match piece {
                Piece::Sign(sign) => {
                    out.push(sign);
                    continue;
                }
                Piece::Term(id, around) => (id, around),
            };
            size += 1;
            budget.check_automaton(0, size).map_err(|_| {
                Error::limit(
                    Diagnostic::new("as one formula this is too long")
                        .with_help(Remedy::WriteAutomaton)
                        .with_help(Remedy::RaiseMaxSize),
                )
            })?;
            match self.0[id] {
                Term::Constant(value) => out.push_str(constants[usize::from(value)]),
                Term::Variable(variable, holds) => out.push_str(&literal(variable, holds)),
                Term::Prefix(sign, operand) => {
                    // `F A` and `X 1` need their blank.
                    let is_bare =
                        matches!(self.0[operand], Term::Constant(_) | Term::Variable(_, true));
                    out.extend([sign].into_iter().chain((is_bare && sign != '!').then_some(' ')));
                    pieces.push(Piece::Term(operand, sign));
                }
                Term::Infix(sign, left, right) => {
                    if around != ' ' && (around != sign || sign.is_alphabetic()) {
                        out.push('(');
                        pieces.push(Piece::Sign(')'));
                    }
                    pieces.push(Piece::Term(right, sign));
                    pieces.extend([' ', sign, ' '].map(Piece::Sign));
                    pieces.push(Piece::Term(left, sign));
                }
            }
        }
        Ok(out)
    }
}
