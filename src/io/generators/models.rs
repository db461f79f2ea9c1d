//! Random models, and families of models with a simple shape.
//!
//! States are plain numbers here, since the generators compute with them.

use super::{Request, SOURCE_NAME};
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::io::document::Document;
use crate::model::{Builder, Model, Numbering, Parameter, StateId};

/// Takes the transitions of one state.
pub(super) struct Transitions<'a> {
    builder: &'a mut Builder,
    source: StateId,
}

impl Transitions<'_> {
    pub fn add(&mut self, label: &str, target: u32) {
        self.builder.push(self.source, label, StateId::from_u32(target));
    }
}

/// A model with the initial state 0. `add_transitions` is called for each state in turn.
pub(super) fn build(
    request: &Request,
    state_count: u32,
    mut add_transitions: impl FnMut(u32, &mut Transitions),
) -> Result<Model, Error> {
    let mut builder = Builder::default();
    let mut meter = Meter::new(request.budget);
    for state in 0..state_count {
        let source = StateId::from_u32(state);
        add_transitions(state, &mut Transitions { builder: &mut builder, source });
        meter.spend(1)?;
    }
    let numbering = Numbering::dense(0, state_count.into());
    builder.finish(SOURCE_NAME.to_owned(), StateId::new(0), numbering, request.budget)
}

/// Gives a model a Boolean parameter. Its file will be an `.fsm`, so its states are numbered from 1.
pub(super) fn add_proposition(model: &mut Model, name: &str, holds: impl FnMut(u32) -> bool) {
    model.numbering = Numbering::dense(1, model.state_count());
    let states = 0..model.stored_states() as u32;
    model.parameters.push(Parameter::boolean(name, states.map(holds)));
}

pub(super) fn random(request: &Request) -> Result<Document, Error> {
    let max_degree = request.arguments[1];
    let label_count = request.arguments[2];
    let state_count = request.checked_scale("transitions", |n| n * u128::from(max_degree))?;
    let mut random = request.random();
    // States are numbered in the order in which a breadth-first search reaches them.
    let mut reached = 1;
    let model = build(request, state_count, |state, transitions| {
        let degree = 1 + random.rand_range(0..max_degree);
        for _ in 0..degree {
            let mut target = random.rand_range(0..state_count.into()) as u32;
            let search_would_end = reached == state + 1;
            if reached < state_count && (target >= reached || search_would_end) {
                target = reached;
                reached += 1;
            }
            let label = random.rand_range(0..label_count);
            if label < 26 {
                let letter = char::from(b'a' + label as u8);
                transitions.add(letter.encode_utf8(&mut [0]), target);
            } else {
                transitions.add(&format!("a{label}"), target);
            }
        }
    })?;
    Ok(Document::Model(model))
}

pub(super) fn chain(request: &Request) -> Result<Document, Error> {
    let state_count = request.checked_scale("states", |n| n)?;
    let model = build(request, state_count, |state, transitions| {
        if state + 1 < state_count {
            transitions.add("a", state + 1);
        }
    })?;
    Ok(Document::Model(model))
}

pub(super) fn ladder(request: &Request) -> Result<Document, Error> {
    let state_count = request.checked_scale("transitions", |n| 2 * n)?;
    let model = build(request, state_count, |state, transitions| {
        transitions.add("b", state);
        if state + 1 < state_count {
            transitions.add("a", state + 1);
        }
    })?;
    Ok(Document::Model(model))
}

pub(super) fn half_ladder(request: &Request) -> Result<Document, Error> {
    let loop_count = request.checked_scale("transitions", |m| 3 * m)?;
    let mut model = path_with_loops(request, 2 * loop_count - 1, 2)?;
    add_proposition(&mut model, "f", |state| state % 2 == 1);
    Ok(Document::Model(model))
}

/// The model G_K of D'Agostino and Lenzi's Definition 6.4.
pub(super) fn dagostino_lenzi(request: &Request) -> Result<Document, Error> {
    // Capping the exponent avoids an overflow, and leaves a size beyond any budget.
    let k = request.checked_scale("transitions", |k| k * ((1 << k.min(64)) + 3) + 1)?;
    let period = (1 << k) + 2;
    let mut model = path_with_loops(request, k * period + 1, period)?;
    add_proposition(&mut model, "f", |state| state % period == 0);
    Ok(Document::Model(model))
}

/// A path of a-steps, with an a-loop on every state that is a multiple of `period`.
fn path_with_loops(request: &Request, state_count: u32, period: u32) -> Result<Model, Error> {
    build(request, state_count, |state, transitions| {
        if state % period == 0 {
            transitions.add("a", state);
        }
        if state + 1 < state_count {
            transitions.add("a", state + 1);
        }
    })
}
