//! Formulas, their text with every parenthesis, and their meaning by plain iteration.

use std::fmt;

use super::System;

/// One flag for each state.
type Set = Vec<bool>;

#[derive(Clone, Debug)]
pub enum Formula {
    Constant(bool),
    Proposition(usize),
    /// The innermost binder of this name, or in a system the equation of this number.
    Variable(usize),
    Not(Box<Formula>),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Diamond(Regular, Box<Formula>),
    /// A box.
    Every(Regular, Box<Formula>),
    Cover(Vec<char>, Vec<Formula>),
    Fixpoint {
        greatest: bool,
        name: usize,
        body: Box<Formula>,
    },
}

#[derive(Clone, Debug)]
pub enum Regular {
    AnyOf(Vec<char>),
    NoneOf(Vec<char>),
    Sequence(Box<Regular>, Box<Regular>),
    Choice(Box<Regular>, Box<Regular>),
    Star(Box<Regular>),
    Plus(Box<Regular>),
}

fn not(set: Set) -> Set {
    set.into_iter().map(|member| !member).collect()
}

fn or(left: Set, right: Set) -> Set {
    left.into_iter().zip(right).map(|(left, right)| left || right).collect()
}

fn and(left: Set, right: Set) -> Set {
    not(or(not(left), not(right)))
}

/// Applies `step` until nothing changes.
fn iterate<T: PartialEq>(mut value: T, mut step: impl FnMut(&T) -> T) -> T {
    loop {
        let next = step(&value);
        if next == value {
            return value;
        }
        value = next;
    }
}

/// The states with a transition into `goal` whose label `is_allowed`.
fn predecessors(goal: &Set, is_allowed: impl Fn(char) -> bool, system: &System) -> Set {
    let mut sources = vec![false; system.size];
    for &(source, label, target) in &system.edges {
        if goal[target] && is_allowed(label) {
            sources[source] = true;
        }
    }
    sources
}

/// Whether each set holds a successor of `state` by `labels`, and each such successor is in a set.
fn is_covered(state: usize, labels: &[char], sets: &[Set], system: &System) -> bool {
    let steps = system.steps_from(state).filter(|(label, _)| labels.contains(label));
    let successors: Vec<usize> = steps.map(|(_, target)| target).collect();
    sets.iter().all(|set| successors.iter().any(|&successor| set[successor]))
        && successors.iter().all(|&successor| sets.iter().any(|set| set[successor]))
}

/// The values of the variables in scope, outermost first, each with its name.
type Scope = Vec<(usize, Set)>;

fn bind(scope: &Scope, name: usize, value: &Set) -> Scope {
    let mut extended = scope.clone();
    extended.push((name, value.clone()));
    extended
}

impl Regular {
    /// The states with such a path into `goal`.
    fn before(&self, goal: Set, system: &System) -> Set {
        match self {
            Regular::AnyOf(labels) => predecessors(&goal, |label| labels.contains(&label), system),
            Regular::NoneOf(labels) => {
                predecessors(&goal, |label| !labels.contains(&label), system)
            }
            Regular::Sequence(first, second) => first.before(second.before(goal, system), system),
            Regular::Choice(left, right) => {
                or(left.before(goal.clone(), system), right.before(goal, system))
            }
            Regular::Star(inner) => {
                iterate(goal, |known| or(known.clone(), inner.before(known.clone(), system)))
            }
            Regular::Plus(inner) => {
                inner.before(Regular::Star(inner.clone()).before(goal, system), system)
            }
        }
    }
}

impl Formula {
    pub fn evaluate(&self, system: &System) -> Set {
        self.value(system, &Scope::new())
    }

    fn value(&self, system: &System, scope: &Scope) -> Set {
        let of = |formula: &Formula| formula.value(system, scope);
        match self {
            Formula::Constant(value) => vec![*value; system.size],
            Formula::Proposition(index) => system.marks.iter().map(|marks| marks[*index]).collect(),
            Formula::Variable(name) => {
                let (_, value) = scope.iter().rfind(|(bound, _)| bound == name).unwrap();
                value.clone()
            }
            Formula::Not(operand) => not(of(operand)),
            Formula::And(left, right) => and(of(left), of(right)),
            Formula::Or(left, right) => or(of(left), of(right)),
            Formula::Implies(left, right) => or(not(of(left)), of(right)),
            Formula::Diamond(path, operand) => path.before(of(operand), system),
            Formula::Every(path, operand) => not(path.before(not(of(operand)), system)),
            Formula::Cover(labels, operands) => {
                let operands: Vec<Set> = operands.iter().map(of).collect();
                (0..system.size).map(|state| is_covered(state, labels, &operands, system)).collect()
            }
            Formula::Fixpoint { greatest, name, body } => {
                iterate(vec![*greatest; system.size], |guess| {
                    body.value(system, &bind(scope, *name, guess))
                })
            }
        }
    }
}

/// Equations, outermost first: whether each is a greatest fixpoint, and its right-hand side.
#[derive(Clone, Debug)]
pub struct Equations {
    pub equations: Vec<(bool, Formula)>,
    pub initial: usize,
}

impl Equations {
    pub fn evaluate(&self, system: &System) -> Set {
        let (_, value) = self.solve(Scope::new(), system).swap_remove(self.initial);
        value
    }

    /// Extends the values of the first equations with the solution of the others.
    fn solve(&self, outer: Scope, system: &System) -> Scope {
        let name = outer.len();
        let Some((greatest, body)) = self.equations.get(name) else { return outer };
        let solve_inner = |guess: &Set| self.solve(bind(&outer, name, guess), system);
        let start = vec![*greatest; system.size];
        let fixpoint = iterate(start, |guess| body.value(system, &solve_inner(guess)));
        solve_inner(&fixpoint)
    }
}

fn any_of(labels: &[char]) -> String {
    let names: Vec<String> = labels.iter().map(char::to_string).collect();
    if names.is_empty() { "false".to_owned() } else { format!("({})", names.join(" || ")) }
}

fn sign(greatest: bool) -> &'static str {
    if greatest { "nu" } else { "mu" }
}

impl fmt::Display for Regular {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Regular::AnyOf(labels) => write!(f, "{}", any_of(labels)),
            Regular::NoneOf(labels) => write!(f, "!{}", any_of(labels)),
            Regular::Sequence(first, second) => write!(f, "({first} . {second})"),
            Regular::Choice(left, right) => write!(f, "({left} + {right})"),
            Regular::Star(inner) => write!(f, "{inner}*"),
            Regular::Plus(inner) => write!(f, "{inner}+"),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Formula::Constant(value) => write!(f, "{value}"),
            Formula::Proposition(index) => write!(f, "{}", ["p", "q"][*index]),
            Formula::Variable(name) => write!(f, "X{name}"),
            Formula::Not(operand) => write!(f, "!{operand}"),
            Formula::And(left, right) => write!(f, "({left} && {right})"),
            Formula::Or(left, right) => write!(f, "({left} || {right})"),
            Formula::Implies(left, right) => write!(f, "({left} => {right})"),
            Formula::Diamond(path, operand) => write!(f, "<{path}>{operand}"),
            Formula::Every(path, operand) => write!(f, "[{path}]{operand}"),
            Formula::Cover(labels, operands) => {
                let operands: Vec<String> = operands.iter().map(Formula::to_string).collect();
                write!(f, "cover({}){{{}}}", any_of(labels), operands.join(", "))
            }
            Formula::Fixpoint { greatest, name, body } => {
                write!(f, "({} X{name}. {body})", sign(*greatest))
            }
        }
    }
}

impl fmt::Display for Equations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, (greatest, body)) in self.equations.iter().enumerate() {
            writeln!(f, "{} X{name} = {body};", sign(*greatest))?;
        }
        writeln!(f, "init X{};", self.initial)
    }
}
