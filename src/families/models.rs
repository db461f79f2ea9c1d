//! Families of models.

use super::Request;
use crate::budget::Meter;
use crate::document::Document;
use crate::model::{Builder, Numbering, State};
use crate::text::Error;

/// A model from the transitions of each state, which `fill` adds.
fn build(
    request: &Request,
    states: u32,
    mut fill: impl FnMut(State, &mut dyn FnMut(&str, State)),
) -> Result<Document, Error> {
    let (mut builder, mut meter) = (Builder::default(), Meter::new(request.budget));
    for source in 0..states {
        fill(source, &mut |label, target| builder.push(source, label, target));
        meter.spend(1)?;
    }
    let numbering = Numbering::dense(0, states.into());
    builder.finish("<generated>".to_owned(), 0, numbering, request.budget).map(Document::Model)
}

pub(super) fn random(request: &Request) -> Result<Document, Error> {
    let (degree, labels) = (request.arguments[1], request.arguments[2]);
    let states = request.scale(|states| states * u128::from(degree), "transitions")?;
    let (mut random, mut reached) = (request.random(), 1);
    build(request, states, |source, add| {
        for _ in 0..random.rand_range(0..degree) + 1 {
            // States are numbered as a search would find them, and the search never runs dry.
            let mut target = random.rand_range(0..states.into()) as State;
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
