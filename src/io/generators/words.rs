//! Infinite words with jumps, and bottlenecked DAGs, as finite graphs that repeat their later part.
//! The propositions `p` and `q` are random.

use oorandom::Rand64;

use super::Request;
use super::models::{build, with_flags};
use crate::base::text::Error;
use crate::io::document::Document;

fn pick(random: &mut Rand64, states: std::ops::Range<u32>) -> u32 {
    random.rand_range(states.start.into()..states.end.into()) as u32
}

fn with_random_flags(model: Document, mut random: Rand64) -> Document {
    with_flags(model, &["p", "q"], |_| random.rand_range(0..2) == 1)
}

/// The second half repeats, and no jump passes its first state.
pub(super) fn nested(request: &Request) -> Result<Document, Error> {
    let length = request.scale(|length| 2 * length, "transitions")?;
    let (mut random, mut calls, mut returns) =
        (request.random(), Vec::new(), vec![None; length as usize]);
    for position in 0..length {
        if position == length / 2 {
            calls.clear();
        }
        match random.rand_range(0..5) {
            0 | 1 => calls.push(position),
            2 | 3 => {
                calls.pop().into_iter().for_each(|call| returns[call as usize] = Some(position))
            }
            _ => {}
        }
    }
    let model = build(request, length, |position, add| {
        add("next", if position + 1 < length { position + 1 } else { length / 2 });
        returns[position as usize].into_iter().for_each(|target| add("jump", target));
    })?;
    Ok(with_random_flags(model, random))
}

/// The second half repeats. Jumps may cross, and at most JUMPS pass its first state on each lap.
pub(super) fn with_jumps(request: &Request) -> Result<Document, Error> {
    let length = request.scale(|length| 3 * length, "transitions")?;
    let (mut random, mut passing, middle) = (request.random(), request.arguments[1], length / 2);
    let model = build(request, length, |position, add| {
        add("next", if position + 1 < length { position + 1 } else { middle });
        if position + 1 < length && random.rand_range(0..3) == 0 {
            add("jump", pick(&mut random, position + 1..length));
        }
        if position > middle && random.rand_range(0..(length - position).into()) < passing {
            add("jump", pick(&mut random, middle + 1..length));
            passing -= 1;
        }
    })?;
    Ok(with_random_flags(model, random))
}

/// Each stage is a random DAG and then a bottleneck. The last bottleneck leads back to the middle stage.
pub(super) fn bottlenecked(request: &Request) -> Result<Document, Error> {
    let [size, stages] = [1, 2].map(|index| request.arguments[index]);
    let states = |width: u128| (width + u128::from(size)).saturating_mul(stages.into());
    let width = request.scale(|width| states(width).saturating_mul(3), "transitions")?;
    let (size, stages, mut random) = (size as u32, stages as u32, request.random());
    let stride = size + width;
    let model = build(request, stride * stages, |state, add| {
        let (stage, is_bottleneck) = (state / stride, state % stride >= size);
        let next = stride * if stage + 1 < stages { stage + 1 } else { stages / 2 };
        let targets =
            if is_bottleneck { next..next + size } else { state + 1..(stage + 1) * stride };
        for _ in 0..random.rand_range(1..4) {
            add(
                ["a", "b", "c"][random.rand_range(0..3) as usize],
                pick(&mut random, targets.clone()),
            );
        }
    })?;
    Ok(with_random_flags(model, random))
}
