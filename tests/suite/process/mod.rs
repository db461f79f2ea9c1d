//! Generating the state spaces of specifications.

mod mistakes;
mod semantics;
mod simulator;
mod traces;

use munu::{Budget, Error, Format, Input, Model};

fn input(text: &str) -> Input {
    Input::text("spec", text).format(Format::Mcrl2)
}

fn explore(text: &str, budget: &Budget) -> Result<Model, Error> {
    Model::read(input(text), budget)
}

fn explored(text: &str) -> Model {
    explore(text, &Budget::new()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn size(model: &Model) -> (u64, u64) {
    (model.state_count(), model.transition_count())
}
