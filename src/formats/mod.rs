//! Files: opening, unpacking, telling formats apart, and one reader for each format.

mod aut;
mod compression;
mod format;
mod fsm;
mod input;
mod lines;
mod parallel;
mod scanner;
mod spellings;
mod transitions;

pub use format::Format;
pub use input::Input;

use crate::budget::Budget;
use crate::model::Model;
use crate::text::{Error, Source};
use format::Role;
use lines::Lines;

impl Model {
    /// Reads an `.aut` or `.fsm` file, plain or compressed, within the default [`Budget`].
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<Model, Error> {
        Model::read(Input::file(path), &Budget::new())
    }

    /// Reads a model in the format that `input` names, or else has.
    pub fn read(input: Input, budget: &Budget) -> Result<Model, Error> {
        match open(input, Role::Model, budget)? {
            (lines, Some(Format::Fsm)) => fsm::read(lines, budget),
            (lines, _) => aut::read(lines, budget),
        }
    }
}

/// The whole text of a property, and its format if that is settled.
pub(crate) fn read_property(
    input: Input,
    budget: &Budget,
) -> Result<(Source, Option<Format>), Error> {
    let (lines, format) = open(input, Role::Property, budget)?;
    Ok((lines.into_source()?, format))
}

fn open(input: Input, role: Role, budget: &Budget) -> Result<(Lines, Option<Format>), Error> {
    let claim = input.claim();
    let mut lines = input.open(budget)?;
    let name = lines.name().to_owned();
    let format = claim
        .settle(role, lines.head()?)
        .map_err(|problem| Error::input(problem.in_file(&name)))?;
    Ok((lines, format))
}
