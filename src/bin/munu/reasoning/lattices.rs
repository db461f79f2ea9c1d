//! `munu implies` and `munu equiv` over lattices.

use munu::{Order, Property};
use serde_json::{Map, json};

use crate::operands::Operand;
use crate::run::Run;
use crate::status::{Failure, Status};

pub fn compare(
    terms: [&Property; 2],
    operands: &[Operand; 2],
    both_ways: bool,
    wants_proof: bool,
    run: &mut Run,
) -> Result<Status, Failure> {
    let (mut proofs, mut positions) = (Vec::new(), 0);
    for lower in 0..=usize::from(both_ways) {
        let order = Order::decide(terms[lower], terms[1 - lower], &run.budget)?;
        positions += order.positions();
        run.report.set("positions", positions);
        if !order.holds() {
            return Ok(refute(&order, operands, lower, run));
        }
        proofs.extend(wants_proof.then(|| order.proof()).flatten());
    }
    if wants_proof {
        run.report.set("proofs", proofs.clone());
    }
    Ok(run.give_verdict(true, proofs.join("\n").lines().map(str::to_owned)))
}

/// Says why operand number `lower` is not below the other. The verdict stands if a limit ends the search for that.
pub fn refute(order: &Order, operands: &[Operand; 2], lower: usize, run: &mut Run) -> Status {
    let mut lines =
        vec![format!("{} is not below {}:", operands[lower].name(), operands[1 - lower].name())];
    run.report.set("not_below", ["first", "second"][lower]);
    let refutation = order.refutation().ok().flatten();
    match &refutation {
        None => lines.push(
            "  the Opponent wins the Mediator's game, but no small lattice shows it".to_owned(),
        ),
        Some(found) => lines.extend(found.to_string().lines().map(str::to_owned)),
    }
    let is_distributive_law = order.holds_if_distributive().ok();
    lines.extend(
        (is_distributive_law == Some(true))
            .then(|| "it does hold in distributive lattices".to_owned()),
    );
    run.report.set("holds_if_distributive", is_distributive_law);
    let lattice = refutation.map(|found| {
        let assignment = Map::from_iter(found.assignment.into_iter().map(|(name, element)| (name, element.into())));
        json!({ "elements": found.elements, "covers": found.covers, "assignment": assignment, "values": found.values })
    });
    run.report.set("lattice", lattice);
    run.give_verdict(false, lines)
}
