//! The compiled evaluator against the definition, on random expressions and overlapping equations.

use oorandom::Rand32;
use proptest::prelude::*;

use crate::reference::data::{
    DECLARATIONS, Equation, List, ListPattern, Number, Scope, Set, Truth,
};
use crate::support::{path, seeded, try_check};

/// Around the largest integer that fits in a value's own word.
const LARGE: i128 = 1 << 62;

struct Generator {
    random: Rand32,
    variables: Vec<usize>,
    has_list: bool,
    may_call: bool,
}

impl Generator {
    fn below(&mut self, bound: u32) -> u32 {
        self.random.rand_range(0..bound)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len() as u32) as usize]
    }

    /// A new variable, and what `make` gives with that in scope.
    fn binding<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> (usize, Box<T>) {
        let name = 2 + self.variables.len();
        self.variables.push(name);
        let body = Box::new(make(self));
        self.variables.pop();
        (name, body)
    }

    fn atom(&mut self) -> Number {
        if !self.variables.is_empty() && self.below(3) > 0 {
            return Number::Variable(self.pick(&self.variables.clone()));
        }
        Number::Constant(self.pick(&[-5, -2, -1, 0, 0, 1, 1, 2, 3, LARGE - 1, -LARGE]))
    }

    fn number(&mut self, depth: u32) -> Number {
        if depth == 0 {
            return self.atom();
        }
        let inner = |this: &mut Self| Box::new(this.number(depth - 1));
        match self.below(12) {
            0 | 1 => Number::Infix(self.pick(&["+", "-"]), inner(self), inner(self)),
            // One factor is small, so that the reference does not overflow.
            2 => Number::Infix("*", inner(self), Box::new(Number::Division("mod", inner(self), 5))),
            3 => Number::Division(self.pick(&["div", "mod"]), inner(self), self.pick(&[1, 2, 7])),
            4 => Number::Extreme(self.pick(&["min", "max"]), inner(self), inner(self)),
            5 => Number::Abs(inner(self)),
            6 => Number::If(Box::new(self.truth(depth - 1)), inner(self), inner(self)),
            7 => {
                let value = inner(self);
                let (name, body) = self.binding(|this| this.number(depth - 1));
                Number::Where(name, value, body)
            }
            8 => Number::Length(Box::new(self.list(depth - 1))),
            9 => Number::Size(Box::new(self.set(depth - 1))),
            _ if self.may_call => Number::Call(inner(self), Box::new(self.list(depth - 1))),
            _ => self.atom(),
        }
    }

    fn truth(&mut self, depth: u32) -> Truth {
        let sign = self.pick(&["==", "!=", "<", ">="]);
        if depth == 0 {
            return Truth::Compare(sign, self.atom(), self.atom());
        }
        let depth = depth - 1;
        match self.below(10) {
            0 => Truth::CompareLists(sign, self.list(depth), self.list(depth)),
            1 => Truth::Subset(self.set(depth), self.set(depth)),
            2 => Truth::InList(self.number(depth), self.list(depth)),
            3 => Truth::InSet(self.number(depth), self.set(depth)),
            4 => Truth::Not(Box::new(self.truth(depth))),
            5 => {
                let sign = self.pick(&["&&", "||", "=>"]);
                Truth::Connective(sign, Box::new(self.truth(depth)), Box::new(self.truth(depth)))
            }
            6 | 7 => {
                let (name, body) = self.binding(|this| this.truth(depth));
                Truth::Exists(name, body)
            }
            _ => Truth::Compare(sign, self.number(depth), self.number(depth)),
        }
    }

    fn items(&mut self) -> Vec<Number> {
        (0..self.below(4)).map(|_| self.atom()).collect()
    }

    fn list(&mut self, depth: u32) -> List {
        let inner = |this: &mut Self| Box::new(this.list(depth - 1));
        match self.below(if depth == 0 { 2 } else { 5 }) {
            0 if self.has_list => List::Variable,
            0 | 1 => List::Items(self.items()),
            2 => List::Prepend(self.number(depth - 1), inner(self)),
            3 => List::Append(inner(self), self.number(depth - 1)),
            _ => List::Concatenate(inner(self), inner(self)),
        }
    }

    fn set(&mut self, depth: u32) -> Set {
        let inner = |this: &mut Self| Box::new(this.set(depth - 1));
        match self.below(if depth == 0 { 2 } else { 3 }) {
            0 => Set::Items(self.items()),
            1 => {
                let (name, body) = self.binding(|this| this.truth(depth));
                Set::Comprehension(name, body)
            }
            _ => Set::Infix(self.pick(&["+", "-", "*"]), inner(self), inner(self)),
        }
    }

    fn equation(&mut self) -> Equation {
        let constant = self.pick(&[None, None, Some(0), Some(1)]);
        let list = self.pick(&[
            ListPattern::Any,
            ListPattern::Any,
            ListPattern::Empty,
            ListPattern::Prepend,
        ]);
        self.variables = [(constant.is_none(), 0), (list == ListPattern::Prepend, 1)]
            .into_iter()
            .filter_map(|(is_bound, name)| is_bound.then_some(name))
            .collect();
        self.has_list = list != ListPattern::Empty;
        let condition = (self.below(2) == 0).then(|| self.truth(1));
        Equation { constant, list, condition, result: self.number(1) }
    }

    /// The last equation applies to all arguments, and needs both, so that it is tried last.
    fn equations(&mut self) -> Vec<Equation> {
        let mut equations: Vec<_> = (0..self.below(5)).map(|_| self.equation()).collect();
        let both = || List::Prepend(Number::Variable(0), Box::new(List::Variable));
        let condition = Some(Truth::CompareLists("==", both(), both()));
        equations.push(Equation {
            constant: None,
            list: ListPattern::Any,
            condition,
            result: Number::Constant(9),
        });
        equations
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn an_expression_has_the_value_of_its_definition(seed: u64) {
        let random = Rand32::new(seed);
        let mut generator = Generator { random, variables: Vec::new(), has_list: false, may_call: false };
        let equations = generator.equations();
        let mut generator = Generator { variables: Vec::new(), has_list: false, may_call: true, ..generator };
        let number = generator.number(4);
        let expected = Scope { equations: &equations, ..Scope::default() }.number(&number);

        let equations: String = equations.iter().map(Equation::to_string).collect();
        let text = format!("{DECLARATIONS} {equations} form <a({number})>true;");
        let label = |value| format!("a({value})");
        for (value, is_right) in [(expected, true), (expected + 1, false)] {
            let outcome = try_check(&path(&[&label(value)]), &text);
            prop_assert_eq!(outcome.map(|own| own.holds()).map_err(|error| error.to_string()), Ok(is_right), "{}", text);
        }
    }
}
