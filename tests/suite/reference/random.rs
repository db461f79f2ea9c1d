//! Random systems and formulas. Formulas are drawn freely, and then made closed and monotone.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;

use super::{Equations, Formula, Regular, System};

const LABELS: [char; 3] = ['a', 'b', 'c'];

pub fn systems(max_states: usize) -> impl Strategy<Value = System> {
    (1..=max_states).prop_flat_map(|size| {
        let edge = (0..size, proptest::sample::select(&LABELS[..]), 0..size);
        (0..size, vec(edge, 0..=4 * size), vec(any::<[bool; 2]>(), size))
            .prop_map(move |(initial, edges, marks)| System { size, initial, edges, marks })
    })
}

/// Regular binary trees, with `a` for left and `b` for right.
pub fn trees(max_states: usize) -> impl Strategy<Value = System> {
    (1..=max_states).prop_flat_map(|size| {
        (vec(0..size, 2 * size), vec(any::<[bool; 2]>(), size)).prop_map(move |(targets, marks)| {
            let mut edges = Vec::new();
            for (source, children) in targets.chunks(2).enumerate() {
                edges.push((source, 'a', children[0]));
                edges.push((source, 'b', children[1]));
            }
            System { size, initial: 0, edges, marks }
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

#[derive(Clone, Copy, PartialEq)]
enum Binders {
    Allowed,
    Forbidden,
}

/// A variable is just a number here, by which [`close`] chooses a binder.
fn open_formulas(binders: Binders) -> impl Strategy<Value = Formula> {
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Formula::Constant),
        2 => (0..2usize).prop_map(Formula::Proposition),
        8 => (0..12usize).prop_map(Formula::Variable),
    ];
    let depth = if binders == Binders::Allowed { 8 } else { 3 };
    leaf.prop_recursive(depth, 60, 2, move |inner| {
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
            5 => binder.prop_map(move |(greatest, name, body)| match binders {
                Binders::Allowed => Formula::Fixpoint { greatest, name, body },
                Binders::Forbidden => *body,
            }),
        ]
    })
}

/// Points each variable at a binder in `scope`, and negates it where monotonicity asks for that. The
/// scope has the name of each binder, and whether it is under an even number of negations.
fn close(formula: &mut Formula, positive: bool, scope: &mut Vec<(usize, bool)>) {
    match formula {
        Formula::Constant(_) | Formula::Proposition(_) => {}
        Formula::Variable(choice) if scope.is_empty() => {
            *formula = Formula::Proposition(*choice % 2)
        }
        Formula::Variable(choice) => {
            let (name, _) = scope[*choice % scope.len()];
            let &(_, binder_is_positive) = scope.iter().rfind(|(bound, _)| *bound == name).unwrap();
            let variable = Formula::Variable(name);
            *formula = if binder_is_positive == positive {
                variable
            } else {
                Formula::Not(Box::new(variable))
            };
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
        Formula::Cover(_, operands) => {
            for operand in operands {
                close(operand, positive, scope);
            }
        }
        Formula::Fixpoint { name, body, .. } => {
            scope.push((*name, positive));
            close(body, positive, scope);
            scope.pop();
        }
    }
}

/// Every construct, with shadowed and unguarded variables.
pub fn formulas() -> impl Strategy<Value = Formula> {
    open_formulas(Binders::Allowed).prop_map(|mut formula| {
        close(&mut formula, true, &mut Vec::new());
        formula
    })
}

/// The random choices for one modality in the body of an alternating formula.
#[derive(Clone, Debug)]
struct Part {
    step: Regular,
    prefers_diamond: bool,
    /// This is about the connective to the left of the part.
    prefers_or: bool,
    /// 0 and 1 put a proposition beside the modality, and the other values nothing.
    test: usize,
}

/// Who has choices in the game of a formula.
#[derive(Clone, Copy, Debug)]
enum Players {
    OnlyEven,
    OnlyOdd,
    Both,
}

impl Players {
    fn gives_to_even(self, prefers_even: bool) -> bool {
        match self {
            Players::OnlyEven => true,
            Players::OnlyOdd => false,
            Players::Both => prefers_even,
        }
    }
}

impl Part {
    fn to_formula(&self, variable: usize, players: Players) -> Formula {
        let variable = Box::new(Formula::Variable(variable));
        let modal = if players.gives_to_even(self.prefers_diamond) {
            Formula::Diamond(self.step.clone(), variable)
        } else {
            Formula::Every(self.step.clone(), variable)
        };
        match self.test {
            0 => Formula::And(Box::new(Formula::Proposition(0)), Box::new(modal)),
            1 => Formula::Or(Box::new(Formula::Proposition(1)), Box::new(modal)),
            _ => modal,
        }
    }
}

/// Joins the parts, which use the first `depth` variables in turn.
fn join_parts(parts: &[Part], depth: usize, players: Players) -> Formula {
    let mut body = parts[0].to_formula(0, players);
    for (index, part) in parts.iter().enumerate().skip(1) {
        let left = Box::new(body);
        let right = Box::new(part.to_formula(index % depth, players));
        body = if players.gives_to_even(part.prefers_or) {
            Formula::Or(left, right)
        } else {
            Formula::And(left, right)
        };
    }
    body
}

/// Binders of alternating signs over a body that uses them all, for one player or for two.
pub fn alternating(max_depth: usize) -> impl Strategy<Value = Formula> {
    let part = (steps(), any::<[bool; 2]>(), 0..10usize).prop_map(
        |(step, [prefers_diamond, prefers_or], test)| Part {
            step,
            prefers_diamond,
            prefers_or,
            test,
        },
    );
    let players = (0..4u8).prop_map(|number| match number {
        0 => Players::OnlyEven,
        1 => Players::OnlyOdd,
        _ => Players::Both,
    });
    let choices = (vec(part, 2..=max_depth + 2), 1..=max_depth, any::<bool>(), players);
    choices.prop_map(|(parts, depth, starts_with_greatest, players)| {
        let depth = depth.min(parts.len());
        let mut formula = join_parts(&parts, depth, players);
        for name in (0..depth).rev() {
            let greatest = (name % 2 == 0) == starts_with_greatest;
            formula = Formula::Fixpoint { greatest, name, body: Box::new(formula) };
        }
        formula
    })
}

pub fn equations() -> impl Strategy<Value = Equations> {
    let equation = (any::<bool>(), open_formulas(Binders::Forbidden));
    (vec(equation, 1..=4), 0..12usize).prop_map(|(mut equations, initial)| {
        let mut scope: Vec<_> = (0..equations.len()).map(|name| (name, true)).collect();
        for (_, body) in &mut equations {
            close(body, true, &mut scope);
        }
        Equations { initial: initial % equations.len(), equations }
    })
}

/// A literal, and a step to one or two of four states.
fn disjuncts(is_tree: bool) -> impl Strategy<Value = String> {
    (0..3usize, vec(0..4usize, 2), 1..=2usize).prop_map(move |(literal, states, count)| {
        let literal = ["p", "!p", "true"][literal];
        let variables: Vec<String> = states.iter().map(|state| format!("X{state}")).collect();
        if is_tree {
            format!("{literal} && <l>{} && <r>{}", variables[0], variables[1])
        } else {
            format!("{literal} && cover{{{}}}", variables[..count].join(", "))
        }
    })
}

/// A disjunctive system of four states, in Π(levels).
pub fn disjunctive(levels: u32, is_tree: bool) -> impl Strategy<Value = String> {
    let state = (0..levels, vec(disjuncts(is_tree), 1..=3));
    (vec(state, 4), 0..4).prop_map(|(mut states, initial)| {
        states.sort_by_key(|&(level, _)| level);
        let mut text = String::new();
        for (index, (level, disjuncts)) in states.iter().enumerate() {
            let sign = if level % 2 == 0 { "nu" } else { "mu" };
            text += &format!("{sign} X{index} = {};\n", disjuncts.join(" || "));
        }
        text + &format!("init X{initial};")
    })
}
