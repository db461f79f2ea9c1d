//! The automata of Santocanale and Arnold's sections 2.1, 2.2.3 and 3.1, as equation systems.
//!
//! A node has one of the symbols `a1`, `e1`, ..., `aN`, `eN`, which says who moves there and at which
//! rank. Each automaton follows the ranks along a branch with a deterministic word automaton.

use std::cmp::Reverse;

use super::Request;
use super::formulas::{formula, joined};
use crate::base::collections::Interner;
use crate::base::text::{Diagnostic, Error};
use crate::io::document::Document;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    W,
    M,
    K,
    T,
    NotW,
    NotM,
    /// K without W, as one nondeterministic automaton: Proposition 2.12.
    Product,
}

/// `index` is that of q or p, where 0 is the state that accepts everything. K remembers whether N
/// came after 1, and whether that has just changed.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State {
    index: u64,
    is_p: bool,
    was_high: bool,
    has_changed: bool,
}

impl Part {
    fn first(self) -> State {
        let index = match self {
            Part::K | Part::T => 0,
            Part::M | Part::NotM => 2,
            _ => 1,
        };
        State { index, ..State::default() }
    }

    fn next(self, state: State, rank: u64, top: u64) -> State {
        let was_high = rank == top || state.was_high && rank != 1;
        let watched =
            State { index: 0, is_p: false, was_high, has_changed: was_high != state.was_high };
        match self {
            Part::M | Part::NotM if rank < top && (rank == 1 || state.is_p) => {
                State { index: rank + 2, is_p: true, ..state }
            }
            Part::K | Part::Product => {
                State { index: if state.index == 0 { 0 } else { rank }, ..watched }
            }
            _ => State { index: rank, is_p: false, ..state },
        }
    }

    fn priority(self, state: State, top: u64) -> u64 {
        match self {
            Part::K => state.has_changed.into(),
            Part::Product if state.has_changed => top - 1,
            Part::NotW | Part::NotM | Part::Product => state.index.saturating_sub(1),
            _ => state.index,
        }
    }

    fn name(self, state: State) -> String {
        let watch = format!(
            "{}{}",
            if state.has_changed { "C" } else { "K" },
            if state.was_high { "n" } else { "1" }
        );
        match self {
            Part::T => "T".to_owned(),
            Part::K => watch,
            Part::Product => format!("Q{}_{watch}", state.index),
            _ => format!("{}{}", if state.is_p { "P" } else { "Q" }, state.index),
        }
    }

    fn equations(self, top: u64, is_tree: bool) -> String {
        let symbols = || (1..=top).flat_map(|rank| [('a', rank), ('e', rank)]);
        if self == Part::T {
            let literal = |own, (player, rank)| {
                format!("{}{player}{rank}", if own == (player, rank) { "" } else { "!" })
            };
            let alone =
                symbols().map(|own| joined(symbols().map(|symbol| literal(own, symbol)), " && "));
            return format!("nu T = <>true && []T && {};\n", joined(alone, " || "));
        }
        let (mut states, mut equations) = (Interner::default(), Vec::new());
        states.add(self.first());
        while let Some(&state) = states.get(equations.len()) {
            let mut name = |state| {
                states.add(state);
                self.name(state)
            };
            let rules = symbols().map(|(player, rank)| {
                let (next, is_positive) =
                    (self.next(state, rank, top), matches!(self, Part::W | Part::M | Part::K));
                let chooses = state.index > 0 && (player == 'e') == is_positive;
                let other = if chooses && self == Part::Product {
                    name(State { index: 0, ..next })
                } else {
                    "true".to_owned()
                };
                let (symbol, next, step) =
                    (format!("{player}{rank}"), name(next), if chooses { "<>" } else { "[]" });
                match (is_tree, chooses) {
                    (true, true) => format!(
                        "{symbol} && <l>{next} && <r>{other} || {symbol} && <l>{other} && <r>{next}"
                    ),
                    (true, false) => format!("{symbol} && <l>{next} && <r>{next}"),
                    _ if is_positive => format!("({symbol} => {step}{next})"),
                    _ => format!("{symbol} && {step}{next}"),
                }
            });
            let is_conjunction = !is_tree && matches!(self, Part::W | Part::M | Part::K);
            let (body, priority) = (
                joined(rules, if is_conjunction { " && " } else { " || " }),
                self.priority(state, top),
            );
            equations.push((
                priority,
                format!("{} {} = {body};\n", ["nu", "mu"][priority as usize % 2], self.name(state)),
            ));
        }
        equations.sort_by_key(|&(priority, _)| Reverse(priority));
        equations.into_iter().map(|(_, text)| text).collect()
    }
}

fn misuse(cause: &str) -> Error {
    Error::input(Diagnostic::new(cause))
}

fn conjunction(request: &Request, parts: &[Part], is_tree: bool) -> Result<Document, Error> {
    let top = request.formula_scale(|top| 80 * top * top)?;
    if top < 3 {
        return Err(misuse("N must be at least 3"));
    }
    let (equations, mut first) = (
        String::from_iter(parts.iter().map(|part| part.equations(top, is_tree))),
        parts.iter().map(|part| part.name(part.first())),
    );
    let text = match parts {
        [_] => format!("{equations}init {};", first.next().unwrap_or_default()),
        _ => format!("nu All = {};\n{equations}init All;", joined(first, " && ")),
    };
    formula(text, request)
}

pub(super) fn single(request: &Request, part: Part, is_tree: bool) -> Result<Document, Error> {
    conjunction(request, &[part], is_tree)
}

pub(super) fn z(request: &Request) -> Result<Document, Error> {
    conjunction(request, &[Part::K, Part::T], false)
}

pub(super) fn tree_ambiguous(request: &Request) -> Result<Document, Error> {
    match request.arguments[1] {
        1 => conjunction(request, &[Part::NotW, Part::K], true),
        2 => conjunction(request, &[Part::NotM, Part::K], true),
        3 if request.arguments[0].is_multiple_of(2) => conjunction(request, &[Part::Product], true),
        _ => Err(misuse("FORM must be 1 or 2, or 3 for an even N")),
    }
}

pub(super) fn modal_ambiguous(request: &Request) -> Result<Document, Error> {
    match request.arguments[1] {
        1 => conjunction(request, &[Part::NotW, Part::K, Part::T], false),
        2 => conjunction(request, &[Part::NotM, Part::K, Part::T], false),
        _ => Err(misuse("FORM must be 1 or 2")),
    }
}
