//! Families of formulas. Each is written as text, and then parsed.

use super::{Request, SOURCE_NAME};
use crate::base::text::Error;
use crate::io::document::Document;
use crate::io::formats::Input;
use crate::logic::property::Property;

/// D'Agostino and Lenzi's formula Γ.
const GAMMA: &str = "nu X. mu Y. ((f && [a]X) || (!f && <a>Y))";

pub(super) fn gamma(request: &Request) -> Result<Document, Error> {
    parse(GAMMA.to_owned(), request)
}

pub(super) fn box_gamma(request: &Request) -> Result<Document, Error> {
    parse(format!("nu W. ([a]W && ({GAMMA}))"), request)
}

/// Source: Bradfield, "The modal mu-calculus alternation hierarchy is strict", 1998.
pub(super) fn hierarchy(request: &Request) -> Result<Document, Error> {
    let depth = request.arguments[0];
    request.budget.check_automaton(depth, depth.saturating_mul(4))?;
    let binders = binders((1..=depth).rev());
    let steps: String = (1..=depth).map(|level| format!(" || <a{level}>X{level}")).collect();
    parse(format!("{binders}([c]X1{steps})"), request)
}

/// The bits start at 0, each step adds 1, and on every path all of them come to be 1.
pub(super) fn counter(request: &Request) -> Result<Document, Error> {
    let bits = request.checked_formula_scale(|bits| 2 * bits * (bits + 20))?;
    let all_zero = all_of((1..=bits).map(|bit| format!("!p{bit}")));
    let increments = all_of((1..=bits).map(next_value_of_bit));
    let always_increments = format!("(nu X. (<>true && []X && {increments}))");
    let eventually_all_one = format!("(mu Y. ({} || []Y))", lowest_bits_are_one(bits));
    parse(format!("{all_zero} && {always_increments} && {eventually_all_one}"), request)
}

/// A bit flips if all lower bits are 1, and otherwise keeps its value.
fn next_value_of_bit(bit: u64) -> String {
    let flips = format!("(p{bit} && []!p{bit} || !p{bit} && []p{bit})");
    if bit == 1 {
        return flips;
    }
    let stays = format!("(p{bit} && []p{bit} || !p{bit} && []!p{bit})");
    let carry = lowest_bits_are_one(bit - 1);
    format!("({carry} && {flips} || !{carry} && {stays})")
}

fn lowest_bits_are_one(count: u64) -> String {
    all_of((1..=count).map(|bit| format!("p{bit}")))
}

/// After Friedmann and Lange, "A solver for modal fixpoint logics", 2010.
pub(super) fn nester(request: &Request) -> Result<Document, Error> {
    let depth = request.checked_formula_scale(|depth| 12 * depth)?;
    let binders = binders(1..=depth);
    let openings: String =
        (1..=depth).map(|level| format!("(p{level} || <a>(X{level} && ")).collect();
    let closings = "))".repeat(depth as usize);
    let nested = format!("({binders}{openings}true{closings})");
    parse(format!("{nested} && !{nested}"), request)
}

/// Some path meets the parity condition, and yet for no even priority is there a path on which that
/// is the highest to recur. From the same source as [`nester`].
pub(super) fn parity_buchi(request: &Request) -> Result<Document, Error> {
    let max_priority = request.checked_formula_scale(|n| 2 * n * (n + 8))?;
    let binders = binders((1..=max_priority).rev());
    let steps = any_of((1..=max_priority).map(|priority| format!("p{priority} && <>X{priority}")));
    let mut text = format!("({binders}{steps})");
    for even in (2..=max_priority).step_by(2) {
        let lower = any_of((1..even).map(|priority| format!("p{priority}")));
        let highest_to_recur = format!("(nu Y. mu Z. (p{even} && <>Y || {lower} && <>Z))");
        text += &format!(" && !(mu W. (<>W || {highest_to_recur}))");
    }
    parse(text, request)
}

pub(super) fn parse(text: String, request: &Request) -> Result<Document, Error> {
    Property::read(Input::text(SOURCE_NAME, text), request.budget).map(Document::Property)
}

/// `mu` for an odd priority, and `nu` for an even one.
pub(super) fn fixpoint_sign(priority: u64) -> &'static str {
    if priority % 2 == 1 { "mu" } else { "nu" }
}

/// A binder for each priority, as in `nu X2. mu X1. `.
fn binders(priorities: impl Iterator<Item = u64>) -> String {
    priorities.map(|priority| format!("{} X{priority}. ", fixpoint_sign(priority))).collect()
}

/// A conjunction in parentheses.
pub(super) fn all_of(operands: impl IntoIterator<Item = String>) -> String {
    let operands: Vec<String> = operands.into_iter().collect();
    format!("({})", operands.join(" && "))
}

/// A disjunction in parentheses.
pub(super) fn any_of(operands: impl IntoIterator<Item = String>) -> String {
    let operands: Vec<String> = operands.into_iter().collect();
    format!("({})", operands.join(" || "))
}
