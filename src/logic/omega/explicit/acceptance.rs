//! Acceptance conditions: any Boolean function of the marks that recur, named by what it means.

use crate::base::budget::Budget;
use crate::base::collections::Id;
use crate::base::text::Error;
use crate::logic::omega::alphabet::letters::{Guard, Letters};
use crate::logic::omega::alphabet::terms::{Term, Terms};

/// Variable 2k says that set k is met infinitely often, and 2k + 1 that its complement is.
#[derive(Clone, Debug)]
pub(crate) struct Acceptance {
    pub sets: u32,
    pub terms: Terms,
    pub root: Id<Term>,
}

impl Acceptance {
    fn build(sets: u32, root: impl FnOnce(&mut Terms) -> Id<Term>) -> Acceptance {
        let mut terms = Terms::default();
        Acceptance { sets, root: root(&mut terms), terms }
    }

    /// Every set recurs or, for the dual, some set does not.
    pub(crate) fn buchi(sets: u32, is_dual: bool) -> Acceptance {
        Acceptance::build(sets, |terms| {
            let each =
                Vec::from_iter((0..sets).map(|set| terms.add(Term::Variable(2 * set, !is_dual))));
            terms.junction(!is_dual, each)
        })
    }

    pub(crate) fn parity(sets: u32, by_max: bool, even_wins: bool) -> Acceptance {
        Acceptance::build(sets, |terms| {
            let wins = |colour: u32| colour.is_multiple_of(2) == even_wins;
            let uncoloured =
                terms.add(Term::Constant(if by_max { !even_wins } else { wins(sets) }));
            (0..sets).map(|place| if by_max { place } else { sets - 1 - place }).fold(
                uncoloured,
                |weaker, colour| {
                    let own = terms.add(Term::Variable(2 * colour, wins(colour)));
                    terms.junction(!wins(colour), [own, weaker])
                },
            )
        })
    }

    /// Rabin's pairs or, for the dual, Streett's.
    fn pairs(sets: u32, is_dual: bool) -> Acceptance {
        Acceptance::build(sets, |terms| {
            let pairs = Vec::from_iter((0..sets / 2).map(|pair| {
                let sides = [Term::Variable(4 * pair, false), Term::Variable(4 * pair + 2, true)]
                    .map(|side| terms.add(side));
                terms.junction(!is_dual, sides)
            }));
            terms.junction(is_dual, pairs)
        })
    }

    /// `marks` has two variables for each set.
    pub(crate) fn function(&self, marks: &mut Letters) -> Result<Guard, Error> {
        let mut values = Vec::new();
        self.terms.evaluate(&mut values, marks).map(|()| values[self.root.index()])
    }

    /// Its name in HOA, if it has one, and its formula, which is then the usual one.
    pub fn describe(&self, budget: &Budget) -> Result<(Option<String>, String), Error> {
        let (sets, marks) = (self.sets, &mut Letters::new(2 * self.sets as usize, budget)?);
        let mut known = Vec::new();
        for (is_dual, [none, one, several]) in [
            (false, ["all", "Buchi", "generalized-Buchi"]),
            (true, ["none", "co-Buchi", "generalized-co-Buchi"]),
        ] {
            let name = [none, one]
                .get(sets as usize)
                .map_or_else(|| format!("{several} {sets}"), |&name| name.to_owned());
            known.push((name, Acceptance::buchi(sets, is_dual)));
        }
        for (end, by_max) in [("min", false), ("max", true)] {
            known.extend([("even", true), ("odd", false)].map(|(winner, even_wins)| {
                (
                    format!("parity {end} {winner} {sets}"),
                    Acceptance::parity(sets, by_max, even_wins),
                )
            }));
        }
        for (name, is_dual) in
            [("Rabin", false), ("Streett", true)].into_iter().filter(|_| sets.is_multiple_of(2))
        {
            known.push((format!("{name} {}", sets / 2), Acceptance::pairs(sets, is_dual)));
        }
        let own = self.function(marks)?;
        for (name, usual) in known {
            if usual.function(marks)? == own {
                return Ok((Some(name), usual.text(budget)?));
            }
        }
        Ok((None, self.text(budget)?))
    }

    fn text(&self, budget: &Budget) -> Result<String, Error> {
        let literal = |variable: u32, recurs| {
            format!(
                "{}({}{})",
                if recurs { "Inf" } else { "Fin" },
                if variable % 2 == 1 { "!" } else { "" },
                variable / 2
            )
        };
        self.terms.text(self.root, ["f", "t"], literal, budget)
    }
}
