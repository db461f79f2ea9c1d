//! Random systems and formulas. Formulas are drawn freely, and then made closed and monotone.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;

use super::{Equations, Formula, Regular, System};

const LABELS: [char; 3] = ['a', 'b', 'c'];

pub fn systems(most_states: usize) -> impl Strategy<Value = System> {
    (1..=most_states).prop_flat_map(|size| {
        let edge = (0..size, proptest::sample::select(&LABELS[..]), 0..size);
        (0..size, vec(edge, 0..=4 * size), vec(any::<[bool; 2]>(), size))
            .prop_map(move |(initial, edges, marks)| System { size, initial, edges, marks })
    })
}

/// Regular binary trees, with `a` for left and `b` for right.
pub fn trees(most_states: usize) -> impl Strategy<Value = System> {
    (1..=most_states).prop_flat_map(|size| {
        (vec(0..size, 2 * size), vec(any::<[bool; 2]>(), size)).prop_map(move |(targets, marks)| {
            let edges = targets
                .into_iter()
                .enumerate()
                .map(|(index, target)| (index / 2, LABELS[index % 2], target));
            System { size, initial: 0, edges: edges.collect(), marks }
        })
    })
}

fn labels() -> impl Strategy<Value = Vec<char>> {
    subsequence(&LABELS[..], 0..=2)
}

fn steps() -> impl Strategy<Value = Regular> {
    prop_oneof![
        subsequence(&LABELS[..], 1..=2).prop_map(Regular::AnyOf),
        labels().prop_map(Regular::NoneOf)
    ]
}

fn regulars() -> impl Strategy<Value = Regular> {
    let paths = steps().prop_recursive(3, 6, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Regular::Sequence(a, b)),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Regular::Choice(a, b)),
            inner.clone().prop_map(Regular::Star),
            inner.prop_map(Regular::Plus),
        ]
    });
    prop_oneof![2 => steps(), 1 => paths]
}

fn raw_formulas(with_binders: bool) -> impl Strategy<Value = Formula> {
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Formula::Constant),
        2 => (0..2usize).prop_map(Formula::Proposition),
        8 => (0..12usize).prop_map(Formula::Variable),
    ];
    leaf.prop_recursive(if with_binders { 8 } else { 3 }, 60, 2, move |inner| {
        let boxed = inner.clone().prop_map(Box::new);
        let pair = (boxed.clone(), boxed.clone());
        let binder = (any::<bool>(), 0..4usize, boxed.clone());
        prop_oneof![
            1 => boxed.clone().prop_map(Formula::Not),
            3 => pair.clone().prop_map(|(a, b)| Formula::And(a, b)),
            3 => pair.clone().prop_map(|(a, b)| Formula::Or(a, b)),
            1 => pair.prop_map(|(a, b)| Formula::Implies(a, b)),
            3 => (regulars(), boxed.clone()).prop_map(|(path, f)| Formula::Diamond(path, f)),
            3 => (regulars(), boxed).prop_map(|(path, f)| Formula::Every(path, f)),
            1 => (labels(), vec(inner, 0..3)).prop_map(|(labels, fs)| Formula::Cover(labels, fs)),
            5 => binder.prop_map(move |(greatest, name, body)| match with_binders {
                true => Formula::Fixpoint { greatest, name, body },
                false => *body,
            }),
        ]
    })
}

/// Points each variable at a binder in `scope`, and negates it where monotonicity asks for that.
fn close(formula: &mut Formula, positive: bool, scope: &mut Vec<(usize, bool)>) {
    match formula {
        Formula::Constant(_) | Formula::Proposition(_) => {}
        Formula::Variable(choice) if scope.is_empty() => {
            *formula = Formula::Proposition(*choice % 2)
        }
        Formula::Variable(choice) => {
            let name = scope[*choice % scope.len()].0;
            *formula = Formula::Variable(name);
            if scope.iter().rfind(|(bound, _)| *bound == name).unwrap().1 != positive {
                *formula = Formula::Not(Box::new(Formula::Variable(name)));
            }
        }
        Formula::Not(operand) => close(operand, !positive, scope),
        Formula::And(left, right) | Formula::Or(left, right) => {
            close(left, positive, scope);
            close(right, positive, scope);
        }
        Formula::Implies(left, right) => {
            close(left, !positive, scope);
            close(right, positive, scope);
        }
        Formula::Diamond(_, operand) | Formula::Every(_, operand) => {
            close(operand, positive, scope)
        }
        Formula::Cover(_, operands) => operands.iter_mut().for_each(|f| close(f, positive, scope)),
        Formula::Fixpoint { name, body, .. } => {
            scope.push((*name, positive));
            close(body, positive, scope);
            scope.pop();
        }
    }
}

/// Every construct, with shadowed and unguarded variables.
pub fn formulas() -> impl Strategy<Value = Formula> {
    raw_formulas(true).prop_map(|mut formula| {
        close(&mut formula, true, &mut Vec::new());
        formula
    })
}

/// Binders of alternating signs over a body that uses them all, for one player or for two.
pub fn alternating(most_depth: usize) -> impl Strategy<Value = Formula> {
    let part = (steps(), any::<[bool; 2]>(), 0..10usize);
    (vec(part, 2..=most_depth + 2), 1..=most_depth, any::<bool>(), 0..4u8).prop_map(
        |(parts, depth, first, players)| {
            let depth = depth.min(parts.len());
            let for_even = |coin: bool| if players < 2 { players == 0 } else { coin };
            let parts = parts.into_iter().enumerate().map(
                |(index, (step, [modality, connective], guard))| {
                    let variable = Box::new(Formula::Variable(index % depth));
                    let modal = if for_even(modality) {
                        Formula::Diamond(step, variable)
                    } else {
                        Formula::Every(step, variable)
                    };
                    let guarded = match guard {
                        0 => Formula::And(Box::new(Formula::Proposition(0)), Box::new(modal)),
                        1 => Formula::Or(Box::new(Formula::Proposition(1)), Box::new(modal)),
                        _ => modal,
                    };
                    (guarded, for_even(connective))
                },
            );
            let join = |(left, _), (right, is_or)| {
                let (left, right) = (Box::new(left), Box::new(right));
                (if is_or { Formula::Or(left, right) } else { Formula::And(left, right) }, is_or)
            };
            (0..depth).rev().fold(parts.reduce(join).unwrap().0, |body, name| Formula::Fixpoint {
                greatest: (name % 2 == 0) == first,
                name,
                body: Box::new(body),
            })
        },
    )
}

pub fn equations() -> impl Strategy<Value = Equations> {
    (vec((any::<bool>(), raw_formulas(false)), 1..=4), 0..12usize).prop_map(
        |(mut equations, initial)| {
            let mut scope: Vec<_> = (0..equations.len()).map(|name| (name, true)).collect();
            equations.iter_mut().for_each(|(_, body)| close(body, true, &mut scope));
            Equations { initial: initial % equations.len(), equations }
        },
    )
}

/// A disjunctive system of four states, in Π(levels).
pub fn disjunctive(levels: u32, is_tree: bool) -> impl Strategy<Value = String> {
    let rule = (0..3usize, vec(0..4usize, 2), 1..=2usize);
    (vec((0..levels, vec(rule, 1..=3)), 4), 0..4).prop_map(move |(mut states, first)| {
        states.sort_by_key(|state| state.0);
        let equations = states.iter().enumerate().map(|(index, (depth, rules))| {
            let rules = rules.iter().map(|(test, next, count)| {
                let step = match is_tree {
                    true => format!("<l>X{} && <r>X{}", next[0], next[1]),
                    false => format!(
                        "cover{{{}}}",
                        Vec::from_iter(next[..*count].iter().map(|state| format!("X{state}")))
                            .join(", ")
                    ),
                };
                format!("{} && {step}", ["p", "!p", "true"][*test])
            });
            format!(
                "{} X{index} = {};\n",
                ["nu", "mu"][*depth as usize % 2],
                Vec::from_iter(rules).join(" || ")
            )
        });
        format!("{}init X{first};", String::from_iter(equations))
    })
}
