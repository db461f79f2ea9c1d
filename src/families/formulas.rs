//! Families of formulas.

use super::Request;
use crate::document::Document;
use crate::formats::Input;
use crate::property::Property;
use crate::text::Error;

const GAMMA: &str = "nu X. mu Y. ((f && [a]X) || (!f && <a>Y))";

fn formula(text: String, request: &Request) -> Result<Document, Error> {
    Property::read(Input::text("<generated>", text), request.budget).map(Document::Property)
}

pub(super) fn gamma(request: &Request) -> Result<Document, Error> {
    formula(GAMMA.to_owned(), request)
}

pub(super) fn box_gamma(request: &Request) -> Result<Document, Error> {
    formula(format!("nu W. ([a]W && ({GAMMA}))"), request)
}

/// Bradfield, "The modal mu-calculus alternation hierarchy is strict", 1998.
pub(super) fn hierarchy(request: &Request) -> Result<Document, Error> {
    let depth = request.arguments[0];
    request.budget.check_automaton(depth, depth.saturating_mul(4))?;
    let binders =
        (1..=depth).rev().map(|level| format!("{} X{level}. ", ["nu", "mu"][level as usize % 2]));
    let steps = (1..=depth).map(|level| format!(" || <a{level}>X{level}"));
    formula(format!("{}([c]X1{})", String::from_iter(binders), String::from_iter(steps)), request)
}
