//! Finds the conditions of a process expression, in one pass before it is parsed.
//!
//! A condition looks like an action or a process in brackets until its `->`. And whether it has a `<>`
//! decides how far its first branch reaches: a `<>` belongs to the nearest open `->` in the same brackets.

use rustc_hash::FxHashMap;

use crate::data::parse_variables;
use crate::data::syntax::{Kind, Tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branches {
    One,
    Two,
}

/// What is open within one pair of brackets. Places are the offsets of tokens.
#[derive(Default)]
struct Level {
    /// Where the tokens begin that would be a condition if `->` came next.
    unit: Option<usize>,
    without_else: Vec<usize>,
}

/// Whether the two signs come next, with nothing between them. The scanner knows neither `<>` nor `<<`.
pub(super) fn at_pair(tokens: &Tokens, first: &'static str, second: &'static str) -> bool {
    tokens.at(first)
        && tokens.second().kind == Kind::Sign(second)
        && tokens.second().span.start() == tokens.span().end()
}

/// The conditions up to the next `;`, by the offsets of their first tokens.
pub(super) fn find_conditions(mut tokens: Tokens) -> FxHashMap<usize, Branches> {
    let mut conditions = FxHashMap::default();
    let mut level = Level::default();
    let mut outer = Vec::new();
    while !tokens.at_end() && !tokens.at(";") {
        if at_pair(&tokens, "<", ">")
            && let Some(start) = level.without_else.pop()
        {
            conditions.insert(start, Branches::Two);
        }
        let token = tokens.take();
        let start = token.span.start();
        match token.kind {
            Kind::Name
            | Kind::Number
            | Kind::Word("true" | "false")
            | Kind::Sign("!" | "-" | "#") => {
                level.unit.get_or_insert(start);
            }
            Kind::Sign("(" | "[" | "{") => {
                level.unit.get_or_insert(start);
                outer.push(std::mem::take(&mut level));
            }
            Kind::Sign(")" | "]" | "}") => level = outer.pop().unwrap_or_default(),
            Kind::Sign("->") => {
                if let Some(start) = level.unit.take() {
                    conditions.insert(start, Branches::One);
                    level.without_else.push(start);
                }
            }
            // The arrows of function sorts are no conditions. The parser reports any mistake here.
            Kind::Word("sum") => {
                level.unit = None;
                let _ = parse_variables(&mut tokens);
            }
            _ => level.unit = None,
        }
    }
    conditions
}
