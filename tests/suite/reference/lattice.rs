//! Finite lattices by their order, terms by plain iteration, and Whitman's algorithm for free lattices.

use proptest::collection::vec;
use proptest::prelude::*;

use super::Formula;

/// Element 0 is the bottom, and the last the top. A lower element comes first.
#[derive(Clone, Debug)]
pub struct Lattice {
    below: Vec<Vec<bool>>,
}

/// The variables from this one on are free, and written `X10`, `X11` and `X12`.
const FREE: usize = 10;

pub fn lattices() -> impl Strategy<Value = Lattice> {
    vec(0..32u32, 3..7).prop_map(|generators| {
        let closure = |set: u32| {
            generators.iter().filter(|&&own| own & set == set).fold(31, |all, own| all & own)
        };
        let sets = Vec::from_iter((0..32).filter(|&set| closure(set) == set));
        Lattice {
            below: sets
                .iter()
                .map(|low| sets.iter().map(|high| low & high == *low).collect())
                .collect(),
        }
    })
}

pub fn terms(with_binders: bool) -> impl Strategy<Value = Formula> {
    let leaf = prop_oneof![1 => any::<bool>().prop_map(Formula::Constant), 20 => (0..24usize).prop_map(Formula::Variable)];
    let raw = leaf.prop_recursive(6, 30, 2, move |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Formula::And(a, b)),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Formula::Or(a, b)),
            (any::<bool>(), inner).prop_map(move |(greatest, body)| if with_binders {
                Formula::Fixpoint { greatest, name: 0, body }
            } else {
                *body
            }),
        ]
    });
    raw.prop_map(|mut term| {
        name_variables(&mut term, 0);
        term
    })
}

fn name_variables(term: &mut Formula, depth: usize) {
    match term {
        Formula::Variable(choice) => {
            *choice = if depth > 0 && *choice < 10 { *choice % depth } else { FREE + *choice % 3 }
        }
        Formula::And(left, right) | Formula::Or(left, right) => {
            name_variables(left, depth);
            name_variables(right, depth);
        }
        Formula::Fixpoint { name, body, .. } => {
            *name = depth;
            name_variables(body, depth + 1);
        }
        _ => {}
    }
}

impl Lattice {
    pub fn from_covers(size: usize, covers: &[(usize, usize)]) -> Lattice {
        let mut below =
            Vec::from_iter((0..size).map(|low| Vec::from_iter((0..size).map(|high| low == high))));
        for _ in 0..size {
            for &(low, high) in covers {
                for row in &mut below {
                    row[high] |= row[low];
                }
            }
        }
        Lattice { below }
    }

    pub fn pentagon_and_diamond() -> [Lattice; 2] {
        [
            &[(0, 1), (1, 2), (2, 4), (0, 3), (3, 4)][..],
            &[(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (3, 4)],
        ]
        .map(|covers| Lattice::from_covers(5, covers))
    }

    pub fn is_below(&self, low: usize, high: usize) -> bool {
        self.below[low][high]
    }

    pub fn assignments(&self) -> impl Iterator<Item = [usize; 3]> {
        let size = self.below.len();
        (0..size.pow(3)).map(move |code| [code % size, code / size % size, code / size / size])
    }

    pub fn value(&self, term: &Formula, free: [usize; 3]) -> usize {
        self.value_with(term, &mut [&[0; FREE][..], &free].concat())
    }

    fn value_with(&self, term: &Formula, values: &mut Vec<usize>) -> usize {
        let all = 0..self.below.len();
        let top = self.below.len() - 1;
        match term {
            Formula::Constant(value) => {
                if *value {
                    top
                } else {
                    0
                }
            }
            Formula::Variable(name) => values[*name],
            Formula::And(left, right) | Formula::Or(left, right) => {
                let sides = [left, right].map(|side| self.value_with(side, values));
                match term {
                    Formula::And(..) => all
                        .rev()
                        .find(|&own| sides.iter().all(|&side| self.below[own][side]))
                        .unwrap(),
                    _ => all
                        .into_iter()
                        .find(|&own| sides.iter().all(|&side| self.below[side][own]))
                        .unwrap(),
                }
            }
            Formula::Fixpoint { greatest, name, body } => {
                let outer = values[*name];
                let mut guess = if *greatest { top } else { 0 };
                loop {
                    values[*name] = guess;
                    if std::mem::replace(&mut guess, self.value_with(body, values)) == guess {
                        values[*name] = outer;
                        return guess;
                    }
                }
            }
            _ => unreachable!("{term} is no term"),
        }
    }
}

pub fn whitman(low: &Formula, high: &Formula) -> bool {
    match (low, high) {
        (Formula::Constant(false), _) | (_, Formula::Constant(true)) => true,
        (Formula::Or(one, other), _) => whitman(one, high) && whitman(other, high),
        (_, Formula::And(one, other)) => whitman(low, one) && whitman(low, other),
        (Formula::Variable(one), Formula::Variable(other)) => one == other,
        _ => {
            matches!(low, Formula::And(one, other) if whitman(one, high) || whitman(other, high))
                || matches!(high, Formula::Or(one, other) if whitman(low, one) || whitman(low, other))
        }
    }
}
