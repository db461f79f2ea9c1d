//! The layouts of applications and binders, with mCRL2's precedences.
//!
//! A name with `@` is internal to mCRL2. Those that build values get the syntax that a user would write.
//! Any other occurs only in a term that mCRL2 could not evaluate, and stays as it is.

use super::{ATOM, BINDER, Conversions, LOOSEST, Layout, Layouts, Level};
use crate::base::parsing::Associativity::{self, Left, Right};
use crate::io::formats::lts::terms::{Head, TermId};

pub(super) const EQUALITY: Level = 5;
pub(super) const PREPEND: Level = 7;
pub(super) const SUM: Level = 10;
const QUOTIENT: Level = 11;
pub(super) const PREFIX: Level = 13;
const UPDATE: Level = 14;

fn infix(name: &str) -> Option<(Level, Associativity)> {
    Some(match name {
        "=>" => (2, Right),
        "||" => (3, Right),
        "&&" => (4, Right),
        "==" | "!=" => (EQUALITY, Left),
        "<" | "<=" | ">" | ">=" | "in" => (6, Left),
        "<|" => (8, Left),
        "++" => (9, Left),
        "+" | "-" => (SUM, Left),
        "/" | "div" | "mod" => (QUOTIENT, Left),
        "*" | "." => (12, Left),
        _ => return None,
    })
}

fn binary(left: TermId, operator: &str, right: TermId) -> Option<Layout<'_>> {
    let (level, associativity) = infix(operator)?;
    let (left_level, right_level) = match associativity {
        Right => (level + 1, level),
        _ => (level, level + 1),
    };
    let layout = Layout::new(level).term(left, left_level);
    Some(layout.text(" ").text(operator).text(" ").term(right, right_level))
}

impl<'t> Layouts<'t> {
    /// The term without the outer functions that only change its sort.
    pub(super) fn without_conversions(&mut self, mut term: TermId) -> TermId {
        loop {
            term = match self.terms.call(term) {
                Some(("@cNat" | "@cInt" | "@setfset" | "@bagfbag", &[inner])) => inner,
                Some((
                    "Pos2Nat" | "Pos2Int" | "Pos2Real" | "Nat2Int" | "Nat2Real" | "Int2Real",
                    &[inner],
                )) if self.conversions == Conversions::Dropped => inner,
                Some(("@cReal", &[numerator, denominator])) if self.is_one(denominator) => {
                    numerator
                }
                Some(("@set", &[function, set])) if self.is_constant(function, "@false_") => set,
                Some(("@bag", &[function, bag])) if self.is_constant(function, "@zero_") => bag,
                _ => return term,
            };
            self.steps += 1;
        }
    }

    pub(super) fn is_constant(&self, term: TermId, name: &str) -> bool {
        self.terms.call(term) == Some((name, &[]))
    }

    pub(super) fn application(&mut self, term: TermId) -> Option<Layout<'t>> {
        let Some((name, arguments)) = self.terms.call(term) else {
            let (_, [function, arguments @ ..]) = self.terms.view(term) else { return None };
            return Some(Layout::new(ATOM).term(*function, UPDATE).arguments(arguments));
        };
        if let Some(number) = self.number(term) {
            return Some(Layout::atom(number));
        }
        Some(match (name, arguments) {
            ("@cNeg", &[operand]) => Layout::new(PREFIX).text("-").term(operand, PREFIX),
            ("!" | "-" | "#", &[operand]) => Layout::new(PREFIX).text(name).term(operand, PREFIX),
            ("@cReal", &[numerator, denominator]) => binary(numerator, "/", denominator)?,
            (_, &[left, right]) if infix(name).is_some() => binary(left, name, right)?,
            ("@func_update" | "@func_update_stable", &[function, argument, value]) => {
                let layout = Layout::new(UPDATE).term(function, UPDATE).text("[");
                layout.term(argument, BINDER).text(" -> ").term(value, BINDER).text("]")
            }
            _ => match self.container(term, name, arguments) {
                Some(layout) => layout,
                None => Layout::atom(name).arguments(arguments),
            },
        })
    }

    pub(super) fn binder(
        &self,
        kind: TermId,
        variables: TermId,
        body: TermId,
    ) -> Option<Layout<'t>> {
        let keyword = match self.terms.text(kind) {
            "Lambda" => "lambda ",
            "Forall" => "forall ",
            "Exists" => "exists ",
            "SetComp" | "BagComp" => return self.comprehension(variables, body),
            _ => return None,
        };
        let layout = self.with_variables(Layout::new(BINDER).text(keyword), variables)?;
        Some(layout.text(". ").term(body, BINDER))
    }

    pub(super) fn comprehension(&self, variables: TermId, body: TermId) -> Option<Layout<'t>> {
        let layout = self.with_variables(Layout::atom("{ "), variables)?;
        Some(layout.text(" | ").term(body, LOOSEST).text(" }"))
    }

    /// Adds `m,n: Nat, b: Bool`.
    fn with_variables(&self, mut layout: Layout<'t>, list: TermId) -> Option<Layout<'t>> {
        let mut variables = Vec::new();
        for variable in self.terms.list(list)? {
            let (Head::Variable, &[name, sort]) = self.terms.view(variable) else { return None };
            variables.push((self.terms.text(name), sort));
        }
        for (index, &(name, sort)) in variables.iter().enumerate() {
            layout = layout.text(name);
            layout = match variables.get(index + 1) {
                Some(&(_, next_sort)) if next_sort == sort => layout.text(","),
                Some(_) => layout.text(": ").term(sort, BINDER).text(", "),
                None => layout.text(": ").term(sort, BINDER),
            };
        }
        Some(layout)
    }
}
