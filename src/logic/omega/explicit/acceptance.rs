//! Acceptance conditions: any Boolean function of the sets that recur.
//!
//! A condition gets its name by what it means, however it is spelled: its decision diagram is compared
//! with those of the conditions that HOA names.

use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::logic::omega::alphabet::{Guard, Letters, Term, TermId, Terms};

/// Variable 2k says that set k is met infinitely often, and 2k + 1 that its complement is.
#[derive(Clone, Debug)]
pub(crate) struct Acceptance {
    /// The number of acceptance sets.
    pub sets: u32,
    pub terms: Terms,
    pub root: TermId,
}

/// Which of the colours that recur decides a parity condition.
#[derive(Clone, Copy)]
pub(super) enum Deciding {
    Min,
    Max,
}

/// Which colours accept in a parity condition.
#[derive(Clone, Copy)]
pub(super) enum Accepting {
    Even,
    Odd,
}

/// The set that a variable of a condition speaks of.
pub(super) fn set_of(variable: u32) -> u32 {
    variable / 2
}

/// Whether a variable of a condition speaks of the complement of its set.
pub(super) fn is_complemented(variable: u32) -> bool {
    variable % 2 == 1
}

/// `Inf(set)`: the set is met infinitely often.
fn inf(set: u32, terms: &mut Terms) -> TermId {
    terms.add(Term::Variable(2 * set, true))
}

/// `Fin(set)`: the set is met only finitely often.
fn fin(set: u32, terms: &mut Terms) -> TermId {
    terms.add(Term::Variable(2 * set, false))
}

impl Acceptance {
    /// Every set recurs. With no sets, every run accepts.
    pub(super) fn buchi(sets: u32) -> Acceptance {
        let mut terms = Terms::default();
        let operands: Vec<TermId> = (0..sets).map(|set| inf(set, &mut terms)).collect();
        let root = terms.conjunction(operands);
        Acceptance { sets, terms, root }
    }

    /// Some set does not recur. With no sets, no run accepts.
    pub(super) fn co_buchi(sets: u32) -> Acceptance {
        let mut terms = Terms::default();
        let operands: Vec<TermId> = (0..sets).map(|set| fin(set, &mut terms)).collect();
        let root = terms.disjunction(operands);
        Acceptance { sets, terms, root }
    }

    pub(super) fn parity(sets: u32, deciding: Deciding, accepting: Accepting) -> Acceptance {
        let accepts = |colour: i64| match accepting {
            Accepting::Even => colour % 2 == 0,
            Accepting::Odd => colour % 2 != 0,
        };
        // The colours from the least significant to the most. A run on which none recurs counts as
        // having the colour that would come before them all.
        let (no_colour, colours): (i64, Vec<u32>) = match deciding {
            Deciding::Max => (-1, (0..sets).collect()),
            Deciding::Min => (sets.into(), (0..sets).rev().collect()),
        };
        let mut terms = Terms::default();
        let mut root = terms.add(Term::Constant(accepts(no_colour)));
        for colour in colours {
            root = if accepts(colour.into()) {
                let recurs = inf(colour, &mut terms);
                terms.disjunction([recurs, root])
            } else {
                let ceases = fin(colour, &mut terms);
                terms.conjunction([ceases, root])
            };
        }
        Acceptance { sets, terms, root }
    }

    /// In some pair, the first set does not recur and the second does.
    fn rabin(pair_count: u32) -> Acceptance {
        let mut terms = Terms::default();
        let mut pairs = Vec::new();
        for pair in 0..pair_count {
            let operands = [fin(2 * pair, &mut terms), inf(2 * pair + 1, &mut terms)];
            pairs.push(terms.conjunction(operands));
        }
        let root = terms.disjunction(pairs);
        Acceptance { sets: 2 * pair_count, terms, root }
    }

    /// In every pair, the first set does not recur or the second does.
    fn streett(pair_count: u32) -> Acceptance {
        let mut terms = Terms::default();
        let mut pairs = Vec::new();
        for pair in 0..pair_count {
            let operands = [fin(2 * pair, &mut terms), inf(2 * pair + 1, &mut terms)];
            pairs.push(terms.disjunction(operands));
        }
        let root = terms.conjunction(pairs);
        Acceptance { sets: 2 * pair_count, terms, root }
    }

    /// A store for decision diagrams over the variables of the condition.
    pub(super) fn new_store<'m>(&self, budget: &'m Budget) -> Result<Letters<'m>, Error> {
        Letters::new(2 * self.sets as usize, budget)
    }

    /// The decision diagram of the condition.
    pub(super) fn function(&self, store: &mut Letters) -> Result<Guard, Error> {
        let mut values = Vec::new();
        self.terms.evaluate(&mut values, store)?;
        Ok(values[self.root.index()])
    }

    /// Its name in HOA, if it has one, and its formula, which is then the usual one for that name.
    pub fn describe(&self, budget: &Budget) -> Result<(Option<String>, String), Error> {
        let mut store = self.new_store(budget)?;
        let function = self.function(&mut store)?;
        for (name, condition) in named_conditions(self.sets) {
            if condition.function(&mut store)? == function {
                return Ok((Some(name), condition.text(budget)?));
            }
        }
        Ok((None, self.text(budget)?))
    }

    fn text(&self, budget: &Budget) -> Result<String, Error> {
        let literal = |variable: u32, recurs: bool| {
            let operator = if recurs { "Inf" } else { "Fin" };
            let negation = if is_complemented(variable) { "!" } else { "" };
            format!("{operator}({negation}{})", set_of(variable))
        };
        self.terms.text(self.root, ["f", "t"], literal, budget)
    }
}

/// The conditions on this many sets that HOA names. Of two that mean the same, the first is preferred.
fn named_conditions(sets: u32) -> Vec<(String, Acceptance)> {
    let (buchi, co_buchi) = match sets {
        0 => ("all".to_owned(), "none".to_owned()),
        1 => ("Buchi".to_owned(), "co-Buchi".to_owned()),
        _ => (format!("generalized-Buchi {sets}"), format!("generalized-co-Buchi {sets}")),
    };
    let mut named = vec![(buchi, Acceptance::buchi(sets)), (co_buchi, Acceptance::co_buchi(sets))];
    for (min_or_max, deciding) in [("min", Deciding::Min), ("max", Deciding::Max)] {
        for (even_or_odd, accepting) in [("even", Accepting::Even), ("odd", Accepting::Odd)] {
            let name = format!("parity {min_or_max} {even_or_odd} {sets}");
            named.push((name, Acceptance::parity(sets, deciding, accepting)));
        }
    }
    if sets.is_multiple_of(2) {
        let pair_count = sets / 2;
        named.push((format!("Rabin {pair_count}"), Acceptance::rabin(pair_count)));
        named.push((format!("Streett {pair_count}"), Acceptance::streett(pair_count)));
    }
    named
}
