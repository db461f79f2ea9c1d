//! Infinite words with jumps, and bottlenecked DAGs, as finite graphs that repeat their later part.
//! The propositions `p` and `q` are random.

use std::ops::Range;

use oorandom::Rand64;

use super::Request;
use super::models::{add_proposition, build};
use crate::base::text::Error;
use crate::io::document::Document;
use crate::model::Model;

/// The second half repeats, and no jump passes its first state.
pub(super) fn nested(request: &Request) -> Result<Document, Error> {
    let length = request.checked_scale("transitions", |length| 2 * length)?;
    let mut random = request.random();
    let returns = random_matching(length, &mut random);
    let model = build(request, length, |position, transitions| {
        transitions.add("next", next_position(position, length));
        if let Some(target) = returns[position as usize] {
            transitions.add("jump", target);
        }
    })?;
    Ok(with_random_propositions(model, random))
}

/// For each position that is a call, the return that matches it, if there is one in the same half.
fn random_matching(length: u32, random: &mut Rand64) -> Vec<Option<u32>> {
    let mut returns = vec![None; length as usize];
    let mut pending_calls = Vec::new();
    for position in 0..length {
        if position == length / 2 {
            pending_calls.clear();
        }
        // Of five positions, two are calls, two are returns and one is internal.
        match random.rand_range(0..5) {
            0 | 1 => pending_calls.push(position),
            2 | 3 => {
                if let Some(call) = pending_calls.pop() {
                    returns[call as usize] = Some(position);
                }
            }
            _ => {}
        }
    }
    returns
}

/// The second half repeats. Jumps may cross, and at most JUMPS pass its first state on each lap.
pub(super) fn with_jumps(request: &Request) -> Result<Document, Error> {
    let length = request.checked_scale("transitions", |length| 3 * length)?;
    let middle = length / 2;
    let mut passing_jumps_left = request.arguments[1];
    let mut random = request.random();
    let model = build(request, length, |position, transitions| {
        transitions.add("next", next_position(position, length));
        // A third of the positions jump forwards within their lap.
        if position + 1 < length && random.rand_range(0..3) == 0 {
            transitions.add("jump", pick(&mut random, position + 1..length));
        }
        // The jumps that may pass into the next lap are spread evenly over the second half.
        let positions_left = u64::from(length - position);
        if position > middle && random.rand_range(0..positions_left) < passing_jumps_left {
            transitions.add("jump", pick(&mut random, middle + 1..length));
            passing_jumps_left -= 1;
        }
    })?;
    Ok(with_random_propositions(model, random))
}

/// Each stage is a random DAG and then a bottleneck. The last bottleneck leads back to the middle stage.
pub(super) fn bottlenecked(request: &Request) -> Result<Document, Error> {
    let dag_size = request.arguments[1];
    let stage_count = request.arguments[2];
    let width = request.checked_scale("transitions", |width| {
        let state_count = (width + u128::from(dag_size)).saturating_mul(stage_count.into());
        state_count.saturating_mul(3)
    })?;
    // The model is within the budget, so these fit.
    let dag_size = dag_size as u32;
    let stage_count = stage_count as u32;

    let stage_size = dag_size + width;
    let mut random = request.random();
    let model = build(request, stage_size * stage_count, |state, transitions| {
        let stage = state / stage_size;
        let is_in_bottleneck = state % stage_size >= dag_size;
        let targets = if is_in_bottleneck {
            let next_dag = next_position(stage, stage_count) * stage_size;
            next_dag..next_dag + dag_size
        } else {
            state + 1..(stage + 1) * stage_size
        };
        let degree = random.rand_range(1..4);
        for _ in 0..degree {
            let label = ["a", "b", "c"][random.rand_range(0..3) as usize];
            transitions.add(label, pick(&mut random, targets.clone()));
        }
    })?;
    Ok(with_random_propositions(model, random))
}

/// After the last position comes the middle one.
fn next_position(position: u32, length: u32) -> u32 {
    if position + 1 < length { position + 1 } else { length / 2 }
}

fn pick(random: &mut Rand64, states: Range<u32>) -> u32 {
    random.rand_range(states.start.into()..states.end.into()) as u32
}

fn with_random_propositions(mut model: Model, mut random: Rand64) -> Document {
    for name in ["p", "q"] {
        add_proposition(&mut model, name, |_| random.rand_range(0..2) == 1);
    }
    Document::Model(model)
}
