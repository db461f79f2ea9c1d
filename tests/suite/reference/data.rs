//! Data expressions over integers, lists and sets, evaluated by their definition.
//!
//! There is one function, `f: Int # List(Int) -> Int`, with any equations. Quantifiers and
//! comprehensions range over the integers that are `small`.

use std::collections::BTreeSet;
use std::fmt;

/// `small` has several equations, so that only narrowing can bound a variable by it.
pub const DECLARATIONS: &str = "
    map f: Int # List(Int) -> Int; small: Int -> Bool;
    var x0, x1: Int; l: List(Int);
    eqn x0 < 0 -> small(x0) = x0 > -4; x0 >= 0 -> small(x0) = x0 * x0 < 10;";
const SMALL: std::ops::RangeInclusive<i128> = -3..=3;

#[derive(Clone, Debug)]
pub enum Number {
    Constant(i128),
    /// By its depth among the integer variables in scope.
    Variable(usize),
    Infix(&'static str, Box<Number>, Box<Number>),
    /// `div` or `mod`.
    Division(&'static str, Box<Number>, i128),
    /// `min` or `max`.
    Extreme(&'static str, Box<Number>, Box<Number>),
    Abs(Box<Number>),
    If(Box<Truth>, Box<Number>, Box<Number>),
    /// The variable, its definition, and the body.
    Where(usize, Box<Number>, Box<Number>),
    Length(Box<List>),
    Size(Box<Set>),
    Call(Box<Number>, Box<List>),
}

#[derive(Clone, Debug)]
pub enum Truth {
    Compare(&'static str, Number, Number),
    CompareLists(&'static str, List, List),
    Subset(Set, Set),
    InList(Number, List),
    InSet(Number, Set),
    Not(Box<Truth>),
    Connective(&'static str, Box<Truth>, Box<Truth>),
    Exists(usize, Box<Truth>),
}

#[derive(Clone, Debug)]
pub enum List {
    Items(Vec<Number>),
    /// The variable `l`.
    Variable,
    Prepend(Number, Box<List>),
    Append(Box<List>, Number),
    Concatenate(Box<List>, Box<List>),
}

#[derive(Clone, Debug)]
pub enum Set {
    Items(Vec<Number>),
    Comprehension(usize, Box<Truth>),
    Infix(&'static str, Box<Set>, Box<Set>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ListPattern {
    /// `l`
    Any,
    /// `[]`
    Empty,
    /// `x1 |> l`
    Prepend,
}

/// The first pattern is a constant, or else `x0`. Nothing on the right calls `f`.
#[derive(Clone, Debug)]
pub struct Equation {
    pub constant: Option<i128>,
    pub list: ListPattern,
    pub condition: Option<Truth>,
    pub result: Number,
}

#[derive(Clone, Default)]
pub struct Scope<'a> {
    pub equations: &'a [Equation],
    pub numbers: Vec<(usize, i128)>,
    pub list: Vec<i128>,
}

fn compare<T: Ord>(sign: &str, left: T, right: T) -> bool {
    match sign {
        "==" => left == right,
        "!=" => left != right,
        "<" => left < right,
        _ => left >= right,
    }
}

impl Scope<'_> {
    fn with(&self, variable: usize, value: i128) -> Self {
        let mut inner = self.clone();
        inner.numbers.push((variable, value));
        inner
    }

    pub fn number(&self, number: &Number) -> i128 {
        match number {
            Number::Constant(value) => *value,
            Number::Variable(name) => self.numbers.iter().rfind(|own| own.0 == *name).unwrap().1,
            Number::Infix("+", left, right) => self.number(left) + self.number(right),
            Number::Infix("-", left, right) => self.number(left) - self.number(right),
            Number::Infix(_, left, right) => self.number(left) * self.number(right),
            Number::Division("div", left, right) => self.number(left).div_euclid(*right),
            Number::Division(_, left, right) => self.number(left).rem_euclid(*right),
            Number::Extreme("min", left, right) => self.number(left).min(self.number(right)),
            Number::Extreme(_, left, right) => self.number(left).max(self.number(right)),
            Number::Abs(operand) => self.number(operand).abs(),
            Number::If(condition, then, otherwise) => {
                self.number(if self.truth(condition) { then } else { otherwise })
            }
            Number::Where(name, value, body) => self.with(*name, self.number(value)).number(body),
            Number::Length(list) => self.items(list).len() as i128,
            Number::Size(set) => self.elements(set).len() as i128,
            Number::Call(number, list) => self.call(self.number(number), &self.items(list)),
        }
    }

    fn truth(&self, truth: &Truth) -> bool {
        match truth {
            Truth::Compare(sign, left, right) => {
                compare(sign, self.number(left), self.number(right))
            }
            Truth::CompareLists(sign, left, right) => {
                compare(sign, self.items(left), self.items(right))
            }
            Truth::Subset(left, right) => self.elements(left).is_subset(&self.elements(right)),
            Truth::InList(item, list) => self.items(list).contains(&self.number(item)),
            Truth::InSet(element, set) => self.elements(set).contains(&self.number(element)),
            Truth::Not(operand) => !self.truth(operand),
            Truth::Connective("&&", left, right) => self.truth(left) && self.truth(right),
            Truth::Connective("||", left, right) => self.truth(left) || self.truth(right),
            Truth::Connective(_, left, right) => !self.truth(left) || self.truth(right),
            Truth::Exists(name, body) => {
                SMALL.into_iter().any(|own| self.with(*name, own).truth(body))
            }
        }
    }

    fn items(&self, list: &List) -> Vec<i128> {
        match list {
            List::Items(items) => items.iter().map(|item| self.number(item)).collect(),
            List::Variable => self.list.clone(),
            List::Prepend(head, tail) => [vec![self.number(head)], self.items(tail)].concat(),
            List::Append(front, last) => [self.items(front), vec![self.number(last)]].concat(),
            List::Concatenate(left, right) => [self.items(left), self.items(right)].concat(),
        }
    }

    fn elements(&self, set: &Set) -> BTreeSet<i128> {
        match set {
            Set::Items(items) => items.iter().map(|item| self.number(item)).collect(),
            Set::Comprehension(name, body) => {
                SMALL.filter(|&own| self.with(*name, own).truth(body)).collect()
            }
            Set::Infix("+", left, right) => &self.elements(left) | &self.elements(right),
            Set::Infix("-", left, right) => &self.elements(left) - &self.elements(right),
            Set::Infix(_, left, right) => &self.elements(left) & &self.elements(right),
        }
    }

    /// Equations that need no argument go first. Then come those that need only the argument that most
    /// equations need, and then the rest. The text breaks ties.
    fn call(&self, number: i128, list: &[i128]) -> i128 {
        let demand = |place: usize| self.equations.iter().filter(|own| own.needs()[place]).count();
        let later = usize::from(demand(0) >= demand(1));
        let mut ordered: Vec<_> = self.equations.iter().collect();
        ordered
            .sort_by_key(|own| (own.needs()[later], own.needs()[later] || own.needs()[1 - later]));
        ordered.into_iter().find_map(|equation| equation.apply(number, list)).unwrap()
    }
}

impl Equation {
    /// Whether each argument must be evaluated before the equation applies.
    fn needs(&self) -> [bool; 2] {
        let count = |text: String, name| {
            text.split(|c: char| !c.is_alphanumeric()).filter(|&word| word == name).count()
        };
        let is_needed = |name| {
            count(self.result.to_string(), name) > 1
                || self
                    .condition
                    .as_ref()
                    .is_some_and(|condition| count(condition.to_string(), name) > 0)
        };
        [
            self.constant.is_some() || is_needed("x0"),
            self.list != ListPattern::Any || is_needed("l"),
        ]
    }

    fn apply(&self, number: i128, list: &[i128]) -> Option<i128> {
        let mut scope = Scope { numbers: vec![(0, number)], ..Scope::default() };
        match (self.list, list) {
            (ListPattern::Any, _) | (ListPattern::Empty, []) => scope.list = list.to_vec(),
            (ListPattern::Prepend, [head, tail @ ..]) => {
                scope.numbers.push((1, *head));
                scope.list = tail.to_vec();
            }
            _ => return None,
        }
        let applies = self.constant.is_none_or(|constant| constant == number)
            && self.condition.as_ref().is_none_or(|condition| scope.truth(condition));
        applies.then(|| scope.number(&self.result))
    }
}

fn joined(items: &[Number]) -> String {
    items.iter().map(Number::to_string).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number::Constant(value) => write!(f, "({value})"),
            Number::Variable(name) => write!(f, "x{name}"),
            Number::Infix(sign, left, right) => write!(f, "({left} {sign} {right})"),
            Number::Division(sign, left, right) => write!(f, "({left} {sign} {right})"),
            Number::Extreme(name, left, right) => write!(f, "{name}({left}, {right})"),
            Number::Abs(operand) => write!(f, "abs({operand})"),
            Number::If(condition, then, otherwise) => {
                write!(f, "if({condition}, {then}, {otherwise})")
            }
            Number::Where(name, value, body) => write!(f, "({body} whr x{name} = {value} end)"),
            Number::Length(list) => write!(f, "(#{list})"),
            Number::Size(set) => write!(f, "(#{set})"),
            Number::Call(number, list) => write!(f, "f({number}, {list})"),
        }
    }
}

impl fmt::Display for Truth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Truth::Compare(sign, left, right) => write!(f, "({left} {sign} {right})"),
            Truth::CompareLists(sign, left, right) => write!(f, "({left} {sign} {right})"),
            Truth::Subset(left, right) => write!(f, "({left} <= {right})"),
            Truth::InList(item, list) => write!(f, "({item} in {list})"),
            Truth::InSet(element, set) => write!(f, "({element} in {set})"),
            Truth::Not(operand) => write!(f, "(!{operand})"),
            Truth::Connective(sign, left, right) => write!(f, "({left} {sign} {right})"),
            Truth::Exists(name, body) => {
                write!(f, "(exists x{name}: Int. small(x{name}) && {body})")
            }
        }
    }
}

impl fmt::Display for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            List::Items(items) => write!(f, "[{}]", joined(items)),
            List::Variable => write!(f, "l"),
            List::Prepend(head, tail) => write!(f, "({head} |> {tail})"),
            List::Append(front, last) => write!(f, "({front} <| {last})"),
            List::Concatenate(left, right) => write!(f, "({left} ++ {right})"),
        }
    }
}

impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Set::Items(items) => write!(f, "{{{}}}", joined(items)),
            Set::Comprehension(name, body) => {
                write!(f, "{{x{name}: Int | small(x{name}) && {body}}}")
            }
            Set::Infix(sign, left, right) => write!(f, "({left} {sign} {right})"),
        }
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(condition) = &self.condition {
            write!(f, "{condition} -> ")?;
        }
        let number = self.constant.map_or("x0".to_owned(), |constant| constant.to_string());
        let list = match self.list {
            ListPattern::Any => "l",
            ListPattern::Empty => "[]",
            ListPattern::Prepend => "x1 |> l",
        };
        write!(f, "f({number}, {list}) = {};", self.result)
    }
}
