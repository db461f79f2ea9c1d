//! Lasso words in Spot's syntax, such as `a & !b; cycle{b; !b}`.

use rustc_hash::FxHashMap;

use super::token::{Infix, Kind, LtlTokens, Prefix, take_value_of_atom};
use crate::base::text::{Fault, unquoted};

/// The literals of a letter: each atom, and whether it holds.
pub(crate) type Letter = Vec<(String, bool)>;

/// The letters of a word, and the index of the first one in its cycle.
pub(crate) fn parse_word(text: &str) -> Result<(Vec<Letter>, usize), Fault> {
    let mut tokens = LtlTokens::new(text);
    let mut letters = Vec::new();
    while !eat_cycle_opening(&mut tokens) {
        letters.push(parse_letter(&mut tokens)?);
        if !tokens.eat(";") {
            let help = "a word ends with the letters that repeat, as in `a & !b; cycle{b; !b}`";
            return Err(tokens.expected("`&` or `;`").with_help(help));
        }
    }
    let cycle_start = letters.len();
    letters.extend(tokens.separated(";", parse_letter)?);
    tokens.expect("}", "`&`, `;` or `}`")?;
    tokens.expect_kind(Kind::End, "the end of the word")?;
    Ok((letters, cycle_start))
}

/// Takes `cycle{` if it comes next. Without the brace, `cycle` is an atom.
fn eat_cycle_opening(tokens: &mut LtlTokens) -> bool {
    let found = tokens.text(tokens.span()) == "cycle" && tokens.second().kind == Kind::Sign("{");
    if found {
        tokens.take();
        tokens.take();
    }
    found
}

/// Parses a conjunction of literals, which may be in parentheses.
fn parse_letter(tokens: &mut LtlTokens) -> Result<Letter, Fault> {
    let is_parenthesised = tokens.eat("(");
    let mut literals = Letter::new();
    let mut values = FxHashMap::default();
    loop {
        let is_positive = !tokens.eat_kind(Kind::Prefix(Prefix::Not));
        let token = tokens.peek();
        match token.kind {
            Kind::Constant(true) if is_positive => {
                tokens.take();
            }
            Kind::Atom => {
                let atom = unquoted(tokens.text(token.span));
                tokens.take();
                let holds = take_value_of_atom(tokens) == is_positive;
                if values.insert(atom.clone(), holds) == Some(!holds) {
                    let message = "this letter has the atom both true and false";
                    return Err(Fault::new(token.span, message));
                }
                literals.push((atom, holds));
            }
            _ => {
                let help = "a letter is `1`, or a conjunction of atoms and their negations";
                return Err(tokens.expected("an atom").with_help(help));
            }
        }
        if !tokens.eat_kind(Kind::Infix(Infix::And)) {
            break;
        }
    }
    if is_parenthesised {
        tokens.expect(")", "`&` or `)`")?;
    }
    Ok(literals)
}
