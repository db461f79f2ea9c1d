//! MCL version 4 by its definition, on labels with one offer below 3, and random formulas of it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

use oorandom::Rand32;

const VALUES: u32 = 3;
const NAMES: [char; 2] = ['x', 'y'];

/// A gate and its offer, or the internal action.
type Label = Option<(char, u32)>;
type Environment = BTreeMap<char, u32>;
/// For each open fixpoint, outermost first, its states for each value of its parameter.
type Approximants = Vec<Vec<Vec<bool>>>;

pub struct System {
    size: usize,
    edges: Vec<(usize, Label, usize)>,
}

pub enum Value {
    Constant(u32),
    Variable(char),
    Next(Box<Value>),
}

pub enum Action {
    Any,
    Equal(char, Value),
    /// A gate, a name, and a value from which the offer must differ.
    Capture(char, char, Option<Value>),
    Not(Box<Action>),
    Or(Box<Action>, Box<Action>),
}

pub enum Path {
    Step(Action),
    Sequence(Box<Path>, Box<Path>),
    Choice(Box<Path>, Box<Path>),
    Star(Box<Path>),
    Plus(Box<Path>),
    Count(Box<Path>, Value, Option<Value>),
    If(Box<Formula>, Box<Path>),
    Let(char, Value, Box<Path>),
    Case(Value, Box<Path>, Box<Path>),
}

pub enum Formula {
    Constant(bool),
    Less(Value, Value),
    Call(usize, Value),
    Junction(bool, Box<Formula>, Box<Formula>),
    Modal { is_box: bool, is_weak: bool, path: Path, then: Box<Formula> },
    Looping(Path),
    Quantifier(bool, char, Value, Box<Formula>),
    Fixpoint(bool, usize, char, Value, Box<Formula>),
    If(Box<Formula>, Box<Formula>, Box<Formula>),
    Let(char, Value, Box<Formula>),
}

fn with(environment: &Environment, name: char, value: u32) -> Environment {
    let mut changed = environment.clone();
    changed.insert(name, value);
    changed
}

impl Value {
    fn evaluate(&self, environment: &Environment) -> u32 {
        match self {
            Value::Constant(value) => *value,
            Value::Variable(name) => environment[name],
            Value::Next(value) => (value.evaluate(environment) + 1) % VALUES,
        }
    }
}

impl Action {
    /// The environment after the step, if the label fits.
    fn take(&self, label: Label, environment: &Environment) -> Option<Environment> {
        let fits = match (self, label) {
            (Action::Any, _) => true,
            (Action::Equal(gate, value), _) => label == Some((*gate, value.evaluate(environment))),
            (Action::Capture(gate, name, other), Some((own, offer))) if own == *gate => {
                let inner = with(environment, *name, offer);
                let differs = other.as_ref().is_none_or(|other| other.evaluate(&inner) != offer);
                return differs.then_some(inner);
            }
            (Action::Capture(..), _) => false,
            (Action::Not(action), _) => action.take(label, environment).is_none(),
            (Action::Or(left, right), _) => {
                left.take(label, environment).is_some() || right.take(label, environment).is_some()
            }
        };
        fits.then(|| environment.clone())
    }
}

type Ends = BTreeSet<(usize, Environment)>;

impl Path {
    fn exports(&self) -> BTreeSet<char> {
        match self {
            Path::Step(Action::Capture(_, name, _)) => BTreeSet::from([*name]),
            Path::Sequence(left, right) => &left.exports() | &right.exports(),
            Path::Choice(left, right) => &left.exports() & &right.exports(),
            Path::Plus(body) => body.exports(),
            _ => BTreeSet::new(),
        }
    }

    /// Where the path can end, and with which values.
    fn ends(&self, system: &System, is_weak: bool, state: usize, outer: &Environment) -> Ends {
        let states = |path: &Path, state, environment: &Environment| -> BTreeSet<usize> {
            path.ends(system, is_weak, state, environment).into_iter().map(|end| end.0).collect()
        };
        let round = |body: &Path, from: &BTreeSet<usize>| -> BTreeSet<usize> {
            from.iter().flat_map(|&state| states(body, state, outer)).collect()
        };
        let closure = |body: &Path, mut reached: BTreeSet<usize>| {
            for _ in 0..system.size {
                reached = &reached | &round(body, &reached);
            }
            reached
        };
        let here = BTreeSet::from([state]);
        let targets = match self {
            Path::Step(action) => {
                let sources = if is_weak { system.after_internal_steps(state) } else { here };
                let mut ends = Ends::new();
                for &(source, label, target) in &system.edges {
                    if sources.contains(&source) && !(is_weak && label.is_none()) {
                        ends.extend(action.take(label, outer).map(|inner| (target, inner)));
                    }
                }
                return ends;
            }
            Path::Sequence(left, right) => {
                let middle = left.ends(system, is_weak, state, outer).into_iter();
                return middle
                    .flat_map(|(state, inner)| right.ends(system, is_weak, state, &inner))
                    .collect();
            }
            Path::Choice(left, right) => {
                let mut ends = Ends::new();
                for side in [left, right] {
                    for (target, inner) in side.ends(system, is_weak, state, outer) {
                        let mut exported = outer.clone();
                        exported.extend(self.exports().into_iter().map(|own| (own, inner[&own])));
                        ends.insert((target, exported));
                    }
                }
                return ends;
            }
            Path::Plus(body) => {
                let starts = closure(body, here).into_iter();
                return starts.flat_map(|state| body.ends(system, is_weak, state, outer)).collect();
            }
            Path::Star(body) => closure(body, here),
            Path::Count(body, least, most) => {
                let least = least.evaluate(outer);
                let first = (0..least).fold(here.clone(), |from, _| round(body, &from));
                match most.as_ref().map(|most| most.evaluate(outer)) {
                    None => closure(body, first),
                    Some(most) if most < least => here,
                    Some(most) => (least..most).fold(first, |from, _| &from | &round(body, &from)),
                }
            }
            Path::If(condition, path) => {
                let holds = condition.evaluate(system, outer, &mut Vec::new())[state];
                if holds { states(path, state, outer) } else { here }
            }
            Path::Let(name, value, path) => {
                states(path, state, &with(outer, *name, value.evaluate(outer)))
            }
            Path::Case(value, first, second) => match value.evaluate(outer) {
                0 => states(first, state, outer),
                1 => states(second, state, outer),
                _ => here,
            },
        };
        targets.into_iter().map(|target| (target, outer.clone())).collect()
    }
}

impl Formula {
    pub fn verdicts(&self, system: &System) -> Vec<bool> {
        self.evaluate(system, &Environment::new(), &mut Vec::new())
    }

    fn evaluate(
        &self,
        system: &System,
        values: &Environment,
        open: &mut Approximants,
    ) -> Vec<bool> {
        let everywhere = |holds| vec![holds; system.size];
        let join = |is_and: bool, left: Vec<bool>, right: Vec<bool>| -> Vec<bool> {
            let pairs = left.into_iter().zip(right);
            pairs.map(|(left, right)| if is_and { left && right } else { left || right }).collect()
        };
        match self {
            Formula::Constant(holds) => everywhere(*holds),
            Formula::Less(left, right) => {
                everywhere(left.evaluate(values) < right.evaluate(values))
            }
            Formula::Call(level, argument) => {
                open[*level][argument.evaluate(values) as usize].clone()
            }
            Formula::Junction(is_and, left, right) => join(
                *is_and,
                left.evaluate(system, values, open),
                right.evaluate(system, values, open),
            ),
            &Formula::Modal { is_box, is_weak, ref path, ref then } => {
                let mut known = BTreeMap::new();
                let mut result = everywhere(is_box);
                for (state, holds) in result.iter_mut().enumerate() {
                    for (end, inner) in path.ends(system, is_weak, state, values) {
                        let after = known
                            .entry(inner.clone())
                            .or_insert_with(|| then.evaluate(system, &inner, open));
                        let ends =
                            if is_weak { system.after_internal_steps(end) } else { [end].into() };
                        if ends.into_iter().any(|end| after[end] != is_box) {
                            *holds = !is_box;
                        }
                    }
                }
                result
            }
            Formula::Looping(path) => (0..system.size).fold(everywhere(true), |alive, _| {
                let goes_on =
                    |state| path.ends(system, false, state, values).iter().any(|end| alive[end.0]);
                (0..system.size).map(goes_on).collect()
            }),
            Formula::Quantifier(is_all, name, low, body) => {
                (low.evaluate(values)..=1).fold(everywhere(*is_all), |all, value| {
                    join(*is_all, all, body.evaluate(system, &with(values, *name, value), open))
                })
            }
            Formula::Fixpoint(is_greatest, level, name, initial, body) => {
                open.push(vec![everywhere(*is_greatest); VALUES as usize]);
                loop {
                    let next: Vec<_> = (0..VALUES)
                        .map(|value| body.evaluate(system, &with(values, *name, value), open))
                        .collect();
                    if next == open[*level] {
                        open.pop();
                        return next[initial.evaluate(values) as usize].clone();
                    }
                    open[*level] = next;
                }
            }
            Formula::If(condition, first, second) => {
                let condition = condition.evaluate(system, values, &mut Vec::new());
                let first = first.evaluate(system, values, open);
                let second = second.evaluate(system, values, open);
                (0..system.size)
                    .map(|at| if condition[at] { first[at] } else { second[at] })
                    .collect()
            }
            Formula::Let(name, value, body) => {
                body.evaluate(system, &with(values, *name, value.evaluate(values)), open)
            }
        }
    }
}

impl System {
    fn after_internal_steps(&self, state: usize) -> BTreeSet<usize> {
        let mut reached = BTreeSet::from([state]);
        for _ in 0..self.size {
            for &(source, label, target) in &self.edges {
                if label.is_none() && reached.contains(&source) {
                    reached.insert(target);
                }
            }
        }
        reached
    }

    pub fn to_aut(&self) -> String {
        let mut text = format!("des (0, {}, {})\n", self.edges.len(), self.size);
        for (source, label, target) in &self.edges {
            let label = label.map_or("i".to_owned(), |(gate, offer)| format!("{gate} !{offer}"));
            text += &format!("({source}, \"{label}\", {target})\n");
        }
        text
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Value::Constant(value) => write!(f, "{value}"),
            Value::Variable(name) => write!(f, "{name}"),
            Value::Next(value) => write!(f, "({value} + 1 % {VALUES})"),
        }
    }
}

impl Display for Action {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Action::Any => write!(f, "true"),
            Action::Equal(gate, value) => write!(f, "{{ {gate} !{value} }}"),
            Action::Capture(gate, name, None) => write!(f, "{{ {gate} ?{name}:nat }}"),
            Action::Capture(gate, name, Some(other)) => {
                write!(f, "{{ {gate} ?{name}:nat where {name} <> {other} }}")
            }
            Action::Not(action) => write!(f, "not {action}"),
            Action::Or(left, right) => write!(f, "({left} or {right})"),
        }
    }
}

impl Display for Path {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Path::Step(action) => write!(f, "{action}"),
            Path::Sequence(left, right) => write!(f, "({left} . {right})"),
            Path::Choice(left, right) => write!(f, "({left} | {right})"),
            Path::Star(body) => write!(f, "{body}*"),
            Path::Plus(body) => write!(f, "{body}+"),
            Path::Count(body, least, None) => write!(f, "{body} {{ {least} ... }}"),
            Path::Count(body, least, Some(most)) => write!(f, "{body} {{ {least}, {most} }}"),
            Path::If(condition, path) => write!(f, "if {condition} then {path} end if"),
            Path::Let(name, value, path) => {
                write!(f, "let {name}:nat := {value} in {path} end let")
            }
            Path::Case(value, first, second) => {
                write!(f, "case {value} in 0 -> {first} | 0 | 1 -> {second} end case")
            }
        }
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Formula::Constant(holds) => write!(f, "{holds}"),
            Formula::Less(left, right) => write!(f, "{left} < {right}"),
            Formula::Call(level, argument) => write!(f, "X{level} ({argument})"),
            Formula::Junction(true, left, right) => write!(f, "({left} and {right})"),
            Formula::Junction(false, left, right) => write!(f, "({left} or {right})"),
            Formula::Modal { is_box, is_weak, path, then } => match (is_box, is_weak) {
                (true, true) => write!(f, "[[ {path} ]] {then}"),
                (true, false) => write!(f, "[ {path} ] {then}"),
                (false, true) => write!(f, "<< {path} >> {then}"),
                (false, false) => write!(f, "< {path} > {then}"),
            },
            Formula::Looping(path) => write!(f, "< {path} > @"),
            Formula::Quantifier(is_all, name, low, body) => {
                let word = if *is_all { "forall" } else { "exists" };
                write!(f, "{word} {name}:nat among {{ {low} ... 1 }} . {body}")
            }
            Formula::Fixpoint(is_greatest, level, name, initial, body) => {
                let word = if *is_greatest { "nu" } else { "mu" };
                write!(f, "{word} X{level} ({name}:nat := {initial}) . {body}")
            }
            Formula::If(condition, first, second) => {
                write!(f, "if {condition} then {first} else {second} end if")
            }
            Formula::Let(name, value, body) => {
                write!(f, "let {name}:nat := {value} in {body} end let")
            }
        }
    }
}

/// A random system and a random closed formula.
pub fn random_case(seed: u64) -> (System, Formula) {
    let mut random = Random(Rand32::new(seed));
    let size = 1 + random.below(4) as usize;
    let mut edges = Vec::new();
    for _ in 0..random.below(10) {
        let label = (random.below(6) > 0).then(|| (random.gate(), random.below(VALUES)));
        edges.push((random.below(size as u32) as usize, label, random.below(size as u32) as usize));
    }
    (System { size, edges }, random.formula(4, &Scope::new(), 0))
}

struct Random(Rand32);

type Scope = BTreeSet<char>;

impl Random {
    fn below(&mut self, bound: u32) -> u32 {
        self.0.rand_range(0..bound)
    }

    fn flip(&mut self) -> bool {
        self.below(2) == 0
    }

    fn gate(&mut self) -> char {
        if self.flip() { 'A' } else { 'B' }
    }

    /// A name, and the scope with it.
    fn declare(&mut self, scope: &Scope) -> (char, Scope) {
        let name = NAMES[self.below(2) as usize];
        (name, scope | &Scope::from([name]))
    }

    fn value(&mut self, scope: &Scope) -> Value {
        let place = self.below(scope.len().max(1) as u32) as usize;
        match (self.below(5), scope.iter().nth(place)) {
            (0, _) => Value::Next(Box::new(self.value(scope))),
            (1, _) | (_, None) => Value::Constant(self.below(VALUES)),
            (_, Some(&name)) => Value::Variable(name),
        }
    }

    fn action(&mut self, scope: &Scope) -> Action {
        match self.below(10) {
            0 => Action::Any,
            1 => Action::Not(Box::new(self.action(scope))),
            2 => Action::Or(Box::new(self.action(scope)), Box::new(self.action(scope))),
            3..=5 => Action::Equal(self.gate(), self.value(scope)),
            _ => {
                let (name, inner) = self.declare(scope);
                let other = (self.below(4) == 0).then(|| self.value(&inner));
                Action::Capture(self.gate(), name, other)
            }
        }
    }

    fn path(&mut self, depth: u32, scope: &Scope) -> Path {
        if depth == 0 {
            return Path::Step(self.action(scope));
        }
        let inner = |this: &mut Self, scope: &Scope| Box::new(this.path(depth - 1, scope));
        match self.below(14) {
            0..=2 => {
                let left = inner(self, scope);
                let right = inner(self, &(scope | &left.exports()));
                Path::Sequence(left, right)
            }
            3..=5 => Path::Choice(inner(self, scope), inner(self, scope)),
            6 => Path::Star(inner(self, scope)),
            7 => Path::Plus(inner(self, scope)),
            8 => {
                let most = self.flip().then(|| self.value(scope));
                Path::Count(inner(self, scope), self.value(scope), most)
            }
            9 => Path::If(Box::new(self.formula(1, scope, 0)), inner(self, scope)),
            10 => {
                let (name, wider) = self.declare(scope);
                Path::Let(name, self.value(scope), inner(self, &wider))
            }
            11 => Path::Case(self.value(scope), inner(self, scope), inner(self, scope)),
            _ => Path::Step(self.action(scope)),
        }
    }

    fn formula(&mut self, depth: u32, scope: &Scope, open: usize) -> Formula {
        if depth == 0 {
            return match self.below(4) {
                0 => Formula::Constant(self.flip()),
                1 | 2 if open > 0 => {
                    Formula::Call(self.below(open as u32) as usize, self.value(scope))
                }
                _ => Formula::Less(self.value(scope), self.value(scope)),
            };
        }
        let inner =
            |this: &mut Self, scope: &Scope, open| Box::new(this.formula(depth - 1, scope, open));
        let (name, wider) = self.declare(scope);
        match self.below(14) {
            0 | 1 => {
                Formula::Junction(self.flip(), inner(self, scope, open), inner(self, scope, open))
            }
            2 => Formula::Looping(self.path(2, scope)),
            3 => {
                Formula::Quantifier(self.flip(), name, self.value(scope), inner(self, &wider, open))
            }
            4 | 5 => {
                let body = inner(self, &wider, open + 1);
                Formula::Fixpoint(self.flip(), open, name, self.value(scope), body)
            }
            6 => Formula::If(
                inner(self, scope, 0),
                inner(self, scope, open),
                inner(self, scope, open),
            ),
            7 => Formula::Let(name, self.value(scope), inner(self, &wider, open)),
            _ => {
                let path = self.path(depth.min(3) - 1, scope);
                let then = inner(self, &(scope | &path.exports()), open);
                Formula::Modal { is_box: self.flip(), is_weak: self.below(5) == 0, path, then }
            }
        }
    }
}
