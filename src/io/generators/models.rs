//! Families of models.

use super::Request;
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::Error;
use crate::io::document::Document;
use crate::model::{Builder, Numbering, Parameter, StateId};

/// A model from the transitions of each state, which `fill` adds.
pub(super) fn build(
    request: &Request,
    states: u32,
    mut fill: impl FnMut(u32, &mut dyn FnMut(&str, u32)),
) -> Result<Document, Error> {
    let (mut builder, mut meter) = (Builder::default(), Meter::new(request.budget));
    for source in 0..states {
        fill(source, &mut |label, target| {
            builder.push(StateId::from_u32(source), label, StateId::from_u32(target))
        });
        meter.spend(1)?;
    }
    let numbering = Numbering::dense(0, states.into());
    builder
        .finish("<generated>".to_owned(), Id::new(0), numbering, request.budget)
        .map(Document::Model)
}

/// Gives a model Boolean parameters, and numbers its states as its file will.
pub(super) fn with_flags(
    mut document: Document,
    names: &[&str],
    mut holds: impl FnMut(u32) -> bool,
) -> Document {
    if let Document::Model(model) = &mut document {
        model.numbering = Numbering::dense(1, model.state_count());
        let states = 0..model.stored_states() as u32;
        model.parameters.extend(names.iter().map(|&name| Parameter {
            name: name.to_owned(),
            sort: "Bool".to_owned(),
            domain: ["false", "true"].map(str::to_owned).into(),
            values: states.clone().map(|state| holds(state).into()).collect(),
        }));
    }
    document
}

/// A path of a-steps, with a loop on every state that is a multiple of `period`.
fn looped_path(request: &Request, states: u32, period: u32) -> Result<Document, Error> {
    build(request, states, |state, add| {
        if state % period == 0 {
            add("a", state);
        }
        if state + 1 < states {
            add("a", state + 1);
        }
    })
}

pub(super) fn half_ladder(request: &Request) -> Result<Document, Error> {
    let loops = request.scale(|loops| 3 * loops, "transitions")?;
    Ok(with_flags(looped_path(request, 2 * loops - 1, 2)?, &["f"], |state| state % 2 == 1))
}

/// Definition 6.4 of D'Agostino and Lenzi.
pub(super) fn pumping(request: &Request) -> Result<Document, Error> {
    let k = request.scale(|k| k * ((1 << k.min(64)) + 3) + 1, "transitions")?;
    let period = (1 << k) + 2;
    Ok(with_flags(looped_path(request, k * period + 1, period)?, &["f"], |state| {
        state % period == 0
    }))
}

pub(super) fn random(request: &Request) -> Result<Document, Error> {
    let (degree, labels) = (request.arguments[1], request.arguments[2]);
    let states = request.scale(|states| states * u128::from(degree), "transitions")?;
    let (mut random, mut reached) = (request.random(), 1);
    build(request, states, |source, add| {
        for _ in 0..random.rand_range(0..degree) + 1 {
            // States are numbered as a search would find them, and the search never runs dry.
            let mut target = random.rand_range(0..states.into()) as u32;
            if reached < states && (target >= reached || reached == source + 1) {
                (target, reached) = (reached, reached + 1);
            }
            match random.rand_range(0..labels) {
                letter @ ..26 => add(char::from(b'a' + letter as u8).encode_utf8(&mut [0]), target),
                number => add(&format!("a{number}"), target),
            }
        }
    })
}

pub(super) fn chain(request: &Request) -> Result<Document, Error> {
    let states = request.scale(|n| n, "states")?;
    build(request, states, |state, add| {
        if state + 1 < states {
            add("a", state + 1);
        }
    })
}

pub(super) fn ladder(request: &Request) -> Result<Document, Error> {
    let states = request.scale(|n| 2 * n, "transitions")?;
    build(request, states, |state, add| {
        add("b", state);
        if state + 1 < states {
            add("a", state + 1);
        }
    })
}
