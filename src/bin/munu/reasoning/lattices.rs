//! Inequalities between terms over all complete lattices, with their proofs and refutations.

use munu::{Order, Property};

use super::ComparisonOptions;
use crate::input::operands::Operand;
use crate::output::json::Details;
use crate::output::json::reasoning::{self as json, Side};
use crate::run::Run;
use crate::status::{Failure, Status, tolerate_limit};

/// The two of a pair as the lower and the upper term of an inequality.
fn lower_and_upper<T>([first, second]: &[T; 2], lower: Side) -> (&T, &T) {
    match lower {
        Side::First => (first, second),
        Side::Second => (second, first),
    }
}

/// Decides whether the term on each of the `lower_sides` is below the other term.
pub fn compare(
    terms: &[Property; 2],
    operands: &[Operand; 2],
    lower_sides: &[Side],
    options: &ComparisonOptions,
    run: &mut Run,
) -> Result<Status, Failure> {
    let mut positions = 0;
    let mut proofs = Vec::new();
    for &side in lower_sides {
        let (lower, upper) = lower_and_upper(terms, side);
        let order = Order::decide(lower, upper, &run.budget)?;
        positions += order.positions();
        let details = json::Lattices { positions: Some(positions), ..json::Lattices::default() };
        if !order.holds() {
            return refute(&order, operands, side, details, run);
        }
        // This much is reported even if the other direction reaches a limit.
        run.report.details = Some(Details::Lattices(details));
        if options.proof
            && let Some(proof) = order.proof()
        {
            proofs.push(proof);
        }
    }
    let reason: Vec<String> = proofs.join("\n").lines().map(str::to_owned).collect();
    run.report.details = Some(Details::Lattices(json::Lattices {
        positions: Some(positions),
        proofs: options.proof.then_some(proofs),
        refutation: None,
    }));
    Ok(run.give_verdict(true, &reason))
}

/// Answers `false`, and says why the operand on `lower_side` is not below the other. The verdict
/// stands if a limit ends the search for that reason.
pub fn refute(
    order: &Order,
    operands: &[Operand; 2],
    lower_side: Side,
    mut details: json::Lattices,
    run: &mut Run,
) -> Result<Status, Failure> {
    let counterexample = tolerate_limit(order.refutation())?.done().flatten();
    let holds_if_distributive = tolerate_limit(order.holds_if_distributive())?.done();

    let (lower, upper) = lower_and_upper(operands, lower_side);
    let mut reason = vec![format!("{} is not below {}:", lower.name(), upper.name())];
    if let Some(counterexample) = &counterexample {
        reason.extend(counterexample.to_string().lines().map(str::to_owned));
    } else {
        let line = "  the Opponent wins the Mediator's game, but no small lattice shows it";
        reason.push(line.to_owned());
    }
    if holds_if_distributive == Some(true) {
        reason.push("it does hold in distributive lattices".to_owned());
    }

    details.refutation = Some(json::Refutation {
        not_below: lower_side,
        holds_if_distributive,
        lattice: counterexample.map(json::Lattice::from),
    });
    run.report.details = Some(Details::Lattices(details));
    Ok(run.give_verdict(false, &reason))
}
