//! Families of formulas.

use super::Request;
use crate::base::text::Error;
use crate::io::document::Document;
use crate::io::formats::Input;
use crate::logic::property::Property;

const GAMMA: &str = "nu X. mu Y. ((f && [a]X) || (!f && <a>Y))";

pub(super) fn formula(text: String, request: &Request) -> Result<Document, Error> {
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
    let binders = (1..=depth).rev().map(|level| binder(level % 2 == 1, level));
    let steps = (1..=depth).map(|level| format!(" || <a{level}>X{level}"));
    formula(format!("{}([c]X1{})", String::from_iter(binders), String::from_iter(steps)), request)
}

fn binder(is_least: bool, level: u64) -> String {
    format!("{} X{level}. ", if is_least { "mu" } else { "nu" })
}

pub(super) fn joined(parts: impl Iterator<Item = String>, sign: &str) -> String {
    format!("({})", Vec::from_iter(parts).join(sign))
}

/// The bits start at 0, each step adds 1, and on every path all of them come to be 1.
pub(super) fn counter(request: &Request) -> Result<Document, Error> {
    let bits = request.formula_scale(|bits| 2 * bits * (bits + 20))?;
    let ones = |count: u64| joined((1..=count).map(|bit| format!("p{bit}")), " && ");
    let steps = (1..=bits).map(|bit| {
        let (flips, carry) =
            (format!("(p{bit} && []!p{bit} || !p{bit} && []p{bit})"), ones(bit - 1));
        if bit == 1 {
            flips
        } else {
            format!(
                "({carry} && {flips} || !{carry} && (p{bit} && []p{bit} || !p{bit} && []!p{bit}))"
            )
        }
    });
    let zeros = joined((1..=bits).map(|bit| format!("!p{bit}")), " && ");
    formula(
        format!(
            "{zeros} && (nu X. (<>true && []X && {})) && (mu Y. ({} || []Y))",
            joined(steps, " && "),
            ones(bits)
        ),
        request,
    )
}

/// After Friedmann and Lange, "A solver for modal fixpoint logics", 2010, as is the next.
pub(super) fn nester(request: &Request) -> Result<Document, Error> {
    let depth = request.formula_scale(|depth| 12 * depth)?;
    let binders = String::from_iter((1..=depth).map(|level| binder(level % 2 == 1, level)));
    let body = String::from_iter((1..=depth).map(|level| format!("(p{level} || <a>(X{level} && ")));
    let nested = format!("({binders}{body}true{})", "))".repeat(depth as usize));
    formula(format!("{nested} && !{nested}"), request)
}

pub(super) fn parity_buchi(request: &Request) -> Result<Document, Error> {
    let top = request.formula_scale(|top| 2 * top * (top + 8))?;
    let binders = String::from_iter((1..=top).rev().map(|level| binder(level % 2 == 1, level)));
    let parity = joined((1..=top).map(|level| format!("p{level} && <>X{level}")), " || ");
    let recurs = (1..=top / 2).map(|half| {
        let lower = joined((1..2 * half).map(|level| format!("p{level}")), " || ");
        format!(" && !(mu W. (<>W || (nu Y. mu Z. (p{} && <>Y || {lower} && <>Z))))", 2 * half)
    });
    formula(format!("({binders}{parity}){}", String::from_iter(recurs)), request)
}
