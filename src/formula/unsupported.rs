//! The parts of mCRL2's formulas that munu recognises and refuses by name.

use crate::data::Shape;
use crate::text::{Fault, Span, quote};

use super::Tree;

/// mCRL2's own functions. An argument that applies one is not the constant that it looks like.
const FUNCTIONS: [&str; 30] = [
    "Bag2Set", "Int2Nat", "Int2Pos", "Int2Real", "Nat2Int", "Nat2Pos", "Nat2Real", "Pos2Int",
    "Pos2Nat", "Pos2Real", "Real2Int", "Real2Nat", "Real2Pos", "Set2Bag", "abs", "ceil", "count",
    "exp", "floor", "head", "if", "max", "min", "pred", "rhead", "round", "rtail", "sqrt", "succ",
    "tail",
];

pub(super) fn timed(span: Span) -> Fault {
    Fault::new(span, "timed formulas are not supported")
        .with_help("`@`, `delay` and `yaled` speak of time stamps, which munu's models do not have")
}

pub(crate) fn quantitative(span: Span) -> Fault {
    Fault::new(span, "quantitative formulas are not supported").with_help(
        "munu's formulas are true or false; `+`, `*`, `-`, `inf`, `sup` and `sum` give numbers",
    )
}

pub(super) fn quantifier(span: Span) -> Fault {
    Fault::new(span, "quantifiers over data are not supported")
        .with_help("list the cases, or match any argument with a pattern such as 'send\\(.*\\)'")
}

pub(super) fn parameters(span: Span) -> Fault {
    Fault::new(span, "fixpoints with data parameters are not supported")
        .with_help("write one variable for each value of the parameters")
}

/// Refuses any use of a function: one of mCRL2's, or one that `is_mapping` knows.
pub(super) fn refuse_functions(
    tree: &Tree,
    text: &str,
    is_mapping: impl Fn(&str) -> bool,
) -> Result<(), Fault> {
    for (_, expression) in tree.expressions.iter() {
        let Shape::Call(span, arguments) = &expression.shape else { continue };
        let name = span.of(text);
        if is_mapping(name) || !arguments.is_empty() && FUNCTIONS.contains(&name) {
            let message =
                format!("{} is a function, and munu does not compute with data", quote(name));
            return Err(Fault::new(*span, message)
                .with_help("write the value, or put the whole label in double quotes"));
        }
    }
    Ok(())
}
