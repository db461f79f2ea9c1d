//! Processes by their operational rules, applied to terms, and random specifications.
//!
//! All data is a number below [`VALUES`]. Each process has the parameters `x` and `y`, which sums shadow.

use std::collections::BTreeMap;
use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

const VALUES: u8 = 3;
const VARIABLES: [char; 2] = ['x', 'y'];
const NAMES: [char; 4] = ['a', 'b', 'c', 'd'];
/// The first process calls none, so a call of it can return. These may call each other.
const RECURSIVE: std::ops::Range<usize> = 1..3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Data {
    Number(u8),
    /// A variable plus a number, modulo [`VALUES`].
    Shifted(char, u8),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Allow(Vec<Vec<char>>),
    Block(char),
    Hide(char),
    Rename(char, char),
    Communicate(Vec<char>, char),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Term {
    Terminated,
    Delta,
    Actions(Vec<(char, Data)>),
    Call(usize, [Data; 2]),
    Sum(char, Box<Term>),
    IfLess([Data; 2], Box<[Term; 2]>),
    Choice(Box<[Term; 2]>),
    Sequence(Box<[Term; 2]>),
    Parallel(Box<[Term; 2]>),
    Operator(Operator, Box<Term>),
}

type Label = Vec<(char, u8)>;

#[derive(Clone)]
pub struct Specification {
    bodies: Vec<Term>,
    initial: Term,
}

impl Data {
    fn with(self, variable: char, value: u8) -> Data {
        match self {
            Data::Shifted(own, shift) if own == variable => Data::Number((value + shift) % VALUES),
            other => other,
        }
    }

    fn value(self) -> u8 {
        let Data::Number(value) = self else { panic!("{self} is free") };
        value
    }
}

impl Operator {
    /// `None` if the step is dropped.
    fn apply(&self, mut label: Label) -> Option<Label> {
        let mut names = Vec::from_iter(label.iter().map(|action| action.0));
        names.sort_unstable();
        match self {
            Operator::Allow(bags) if !names.is_empty() && !bags.contains(&names) => return None,
            Operator::Block(name) if names.contains(name) => return None,
            Operator::Allow(_) | Operator::Block(_) => {}
            Operator::Hide(name) => label.retain(|action| action.0 != *name),
            Operator::Rename(old, new) => {
                for action in label.iter_mut().filter(|action| action.0 == *old) {
                    action.0 = *new;
                }
            }
            Operator::Communicate(parties, result) => {
                let mut results = Vec::new();
                for value in 0..VALUES {
                    while let Some(rest) = without(&label, parties, value) {
                        label = rest;
                        results.push((*result, value));
                    }
                }
                label.extend(results);
            }
        }
        Some(label)
    }
}

/// The rest of a label, if it has all the parties with that value.
fn without(label: &Label, parties: &[char], value: u8) -> Option<Label> {
    let mut rest = label.clone();
    for &party in parties {
        rest.remove(rest.iter().position(|&action| action == (party, value))?);
    }
    Some(rest)
}

impl Term {
    fn with(&self, variable: char, value: u8) -> Term {
        let data = |pair: &[Data; 2]| pair.map(|own| own.with(variable, value));
        let both =
            |pair: &[Term; 2]| Box::new(pair.each_ref().map(|own| own.with(variable, value)));
        match self {
            Term::Actions(actions) => Term::Actions(
                actions.iter().map(|&(name, own)| (name, own.with(variable, value))).collect(),
            ),
            Term::Call(process, arguments) => Term::Call(*process, data(arguments)),
            Term::Sum(own, body) if *own != variable => {
                Term::Sum(*own, Box::new(body.with(variable, value)))
            }
            Term::IfLess(compared, branches) => Term::IfLess(data(compared), both(branches)),
            Term::Choice(pair) => Term::Choice(both(pair)),
            Term::Sequence(pair) => Term::Sequence(both(pair)),
            other => other.clone(),
        }
    }

    /// Two terms under an operator, of which one that has terminated drops out.
    fn joined(operator: fn(Box<[Term; 2]>) -> Term, left: &Term, right: &Term) -> Term {
        match (left, right) {
            (Term::Terminated, other) | (other, Term::Terminated) => other.clone(),
            _ => operator(Box::new([left.clone(), right.clone()])),
        }
    }
}

impl Specification {
    fn steps(&self, term: &Term) -> Vec<(Label, Term)> {
        let mut steps = Vec::new();
        match term {
            Term::Terminated | Term::Delta => {}
            Term::Actions(actions) => {
                let label = actions.iter().map(|&(name, own)| (name, own.value())).collect();
                steps.push((label, Term::Terminated));
            }
            Term::Call(process, [x, y]) => {
                steps =
                    self.steps(&self.bodies[*process].with('x', x.value()).with('y', y.value()));
            }
            Term::Sum(variable, body) => {
                for value in 0..VALUES {
                    steps.extend(self.steps(&body.with(*variable, value)));
                }
            }
            Term::IfLess([left, right], branches) => {
                steps = self.steps(&branches[if left.value() < right.value() { 0 } else { 1 }]);
            }
            Term::Choice(pair) => steps = [self.steps(&pair[0]), self.steps(&pair[1])].concat(),
            Term::Sequence(pair) => {
                for (label, rest) in self.steps(&pair[0]) {
                    steps.push((label, Term::joined(Term::Sequence, &rest, &pair[1])));
                }
            }
            Term::Parallel(pair) => steps = self.parallel_steps(&pair[0], &pair[1]),
            Term::Operator(operator, body) => {
                for (label, mut rest) in self.steps(body) {
                    if rest != Term::Terminated {
                        rest = Term::Operator(operator.clone(), Box::new(rest));
                    }
                    steps.extend(operator.apply(label).map(|label| (label, rest)));
                }
            }
        }
        steps.sort();
        steps.dedup();
        steps
    }

    fn parallel_steps(&self, left: &Term, right: &Term) -> Vec<(Label, Term)> {
        let mut steps = Vec::new();
        let of_right = self.steps(right);
        for (label, rest) in &of_right {
            steps.push((label.clone(), Term::joined(Term::Parallel, left, rest)));
        }
        for (label, rest) in self.steps(left) {
            for (other, other_rest) in &of_right {
                let both = [&label[..], other].concat();
                steps.push((both, Term::joined(Term::Parallel, &rest, other_rest)));
            }
            steps.push((label, Term::joined(Term::Parallel, &rest, right)));
        }
        steps
    }

    /// Its state space as an `.aut` file, unless that has more than about so many transitions.
    pub fn to_aut(&self, max_transitions: usize) -> Option<String> {
        let mut numbers = BTreeMap::from([(self.initial.clone(), 0)]);
        let mut waiting = vec![self.initial.clone()];
        let mut lines = Vec::new();
        while let Some(term) = waiting.pop() {
            let source = numbers[&term];
            let mut steps = Vec::new();
            for (mut label, rest) in self.steps(&term) {
                label.sort_unstable();
                steps.push((multi_action(&label), rest));
            }
            if term == Term::Terminated {
                steps.push(("Terminate".to_owned(), Term::Delta));
            }
            for (label, rest) in steps {
                let count = numbers.len();
                let target = *numbers.entry(rest.clone()).or_insert(count);
                if target == count {
                    waiting.push(rest);
                }
                lines.push(format!("({source},\"{label}\",{target})\n"));
            }
            if lines.len() > max_transitions {
                return None;
            }
        }
        Some(format!("des (0,{},{})\n{}", lines.len(), numbers.len(), lines.concat()))
    }
}

fn multi_action(actions: &[(char, impl fmt::Display)]) -> String {
    let texts = Vec::from_iter(actions.iter().map(|(name, value)| format!("{name}({value})")));
    if texts.is_empty() { "tau".to_owned() } else { texts.join("|") }
}

fn bag(names: &[char]) -> String {
    Vec::from_iter(names.iter().map(char::to_string)).join("|")
}

impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Data::Number(value) => write!(f, "{value}"),
            Data::Shifted(variable, 0) => write!(f, "{variable}"),
            Data::Shifted(variable, shift) => write!(f, "({variable} + {shift}) mod {VALUES}"),
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operator::Allow(bags) => {
                write!(
                    f,
                    "allow({{{}}}",
                    Vec::from_iter(bags.iter().map(|own| bag(own))).join(", ")
                )
            }
            Operator::Block(name) => write!(f, "block({{{name}}}"),
            Operator::Hide(name) => write!(f, "hide({{{name}}}"),
            Operator::Rename(old, new) => write!(f, "rename({{{old} -> {new}}}"),
            Operator::Communicate(parties, result) => {
                write!(f, "comm({{{} -> {result}}}", bag(parties))
            }
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Terminated => unreachable!("only a step leads to it"),
            Term::Delta => write!(f, "delta"),
            Term::Actions(actions) => write!(f, "{}", multi_action(actions)),
            Term::Call(process, [x, y]) => write!(f, "P{process}({x}, {y})"),
            Term::Sum(own, body) => write!(f, "(sum {own}: Nat. ({own} < {VALUES}) -> {body})"),
            Term::IfLess([left, right], pair) => {
                write!(f, "(({left} < {right}) -> {} <> {})", pair[0], pair[1])
            }
            Term::Choice(pair) => write!(f, "({} + {})", pair[0], pair[1]),
            Term::Sequence(pair) => write!(f, "({} . {})", pair[0], pair[1]),
            Term::Parallel(pair) => write!(f, "({} || {})", pair[0], pair[1]),
            Term::Operator(operator, body) => write!(f, "{operator}, {body})"),
        }
    }
}

/// Its text, which is also what a failing test shows.
impl fmt::Debug for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "act a, b, c, d: Nat;")?;
        for (number, body) in self.bodies.iter().enumerate() {
            writeln!(f, "proc P{number}(x, y: Nat) = {body};")?;
        }
        writeln!(f, "init {};", self.initial)
    }
}

fn name() -> impl Strategy<Value = char> {
    select(&NAMES[..])
}

fn number() -> impl Strategy<Value = Data> {
    (0..VALUES).prop_map(Data::Number)
}

fn data() -> impl Strategy<Value = Data> {
    let shifted =
        (select(&VARIABLES[..]), 0..2u8).prop_map(|(own, shift)| Data::Shifted(own, shift));
    prop_oneof![1 => number(), 3 => shifted]
}

fn calls(processes: std::ops::Range<usize>) -> impl Strategy<Value = Term> {
    (processes, [data(), data()]).prop_map(|(process, arguments)| Term::Call(process, arguments))
}

fn sequences(first: BoxedStrategy<Term>, second: BoxedStrategy<Term>) -> BoxedStrategy<Term> {
    [first, second].prop_map(|pair| Term::Sequence(Box::new(pair))).boxed()
}

/// Choices, sums and conditions around the `leaves`.
fn branching(leaves: impl Strategy<Value = Term> + 'static, depth: u32) -> BoxedStrategy<Term> {
    let terms = leaves.prop_recursive(depth, 6, 2, |inner| {
        let pairs = || [inner.clone(), inner.clone()].prop_map(Box::new);
        prop_oneof![
            pairs().prop_map(Term::Choice),
            ([data(), data()], pairs()).prop_map(|(compared, pair)| Term::IfLess(compared, pair)),
            (select(&VARIABLES[..]), inner.clone())
                .prop_map(|(own, body)| Term::Sum(own, Box::new(body))),
        ]
    });
    terms.boxed()
}

fn operators() -> impl Strategy<Value = Operator> {
    let sorted = |mut names: Vec<char>| {
        names.sort_unstable();
        names
    };
    let allowed = (subsequence(&NAMES[..], 2..=4), vec(vec(name(), 2..=3).prop_map(sorted), 0..3));
    prop_oneof![
        2 => allowed.prop_map(|(lone, mut bags)| {
            bags.extend(lone.into_iter().map(|name| vec![name]));
            Operator::Allow(bags)
        }),
        1 => name().prop_map(Operator::Block),
        1 => name().prop_map(Operator::Hide),
        1 => (name(), name()).prop_map(|(old, new)| Operator::Rename(old, new)),
        3 => (vec(name(), 2..=3), name()).prop_map(|(parties, result)| Operator::Communicate(parties, result)),
    ]
}

fn under_operators(
    terms: impl Strategy<Value = Term> + 'static,
    most: usize,
) -> BoxedStrategy<Term> {
    let wrap = |term, operator| Term::Operator(operator, Box::new(term));
    let wrapped = (terms, vec(operators(), 0..=most));
    wrapped.prop_map(move |(term, operators)| operators.into_iter().fold(term, wrap)).boxed()
}

/// Up to three components, with guarded recursion and finitely many states.
pub fn specifications() -> impl Strategy<Value = Specification> {
    let actions = prop_oneof![
        12 => vec((name(), data()), 1).prop_map(Term::Actions),
        4 => vec((name(), data()), 0..=2).prop_map(Term::Actions),
        1 => Just(Term::Delta),
    ];
    let actions = branching(actions, 1);
    let returning =
        prop_oneof![actions.clone(), sequences(actions.clone(), actions.clone())].boxed();
    let guards = prop_oneof![3 => actions, 1 => calls(0..1)].boxed();
    let summands =
        prop_oneof![5 => sequences(guards.clone(), calls(RECURSIVE).boxed()), 1 => guards];
    let bodies = (returning, vec(branching(summands, 2), RECURSIVE.len()));

    let starts = (0..RECURSIVE.end, [number(), number()]);
    let component =
        under_operators(starts.prop_map(|(process, values)| Term::Call(process, values)), 1);
    let beside = |other| {
        let pairs = [component.clone(), other].prop_map(|pair| Term::Parallel(Box::new(pair)));
        under_operators(pairs, 3)
    };
    let two = beside(component.clone());
    let initial = prop_oneof![1 => component.clone(), 3 => two.clone(), 2 => beside(two)];
    (bodies, initial).prop_map(|((first, mut bodies), initial)| {
        bodies.insert(0, first);
        Specification { bodies, initial }
    })
}
