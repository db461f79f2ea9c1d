//! Whatever a file can hold, for commands that take any: `info`, `convert` and `generate`.

use std::io::{self, Write};

use crate::budget::Budget;
use crate::formats::{self, Content, Format, Input};
use crate::game::Game;
use crate::model::Model;
use crate::property::Property;
use crate::text::{Diagnostic, Error, one_of};

/// A model, a property or a game.
#[derive(Debug)]
#[non_exhaustive]
pub enum Document {
    /// From an `.aut` or `.fsm` file.
    Model(Model),
    /// From an `.mcf`, `.mcl` or `.mes` file.
    Property(Property),
    /// From a `.pg` file or a Boolean equation system.
    Game(Game),
}

impl Document {
    /// Reads `input` as what its format says it is. A text that gives no sign is a formula.
    pub fn read(input: Input, budget: &Budget) -> Result<Document, Error> {
        let opened = formats::open(input, None, budget)?;
        match opened.content() {
            Some(Content::Model) => opened.into_model(budget).map(Document::Model),
            Some(Content::Game) => opened.into_game(budget).map(Document::Game),
            Some(Content::Solution) => {
                Err(opened
                    .refuse("this is a solution, which can only be verified against its game"))
            }
            Some(Content::Property) | None => {
                Property::from_opened(opened, budget).map(Document::Property)
            }
        }
    }

    /// What is legal in the file but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        match self {
            Document::Model(_) => &[],
            Document::Property(property) => property.warnings(),
            Document::Game(game) => game.warnings(),
        }
    }

    /// The formats that it can be written in, the usual one first.
    pub fn formats(&self) -> &'static [Format] {
        match self {
            Document::Model(model) if model.parameters.is_empty() => &[Format::Aut, Format::Fsm],
            Document::Model(_) => &[Format::Fsm, Format::Aut],
            Document::Property(_) => &[Format::Mcf, Format::Mes, Format::Mcl],
            Document::Game(_) => &[Format::Pg, Format::Bes],
        }
    }

    /// Writes it in one of its [`Self::formats`]; any other is an [`io::ErrorKind::InvalidInput`].
    /// So is what the format cannot hold. [`Property::to_text`] takes a budget, and says more.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        match (self, format) {
            (Document::Model(model), Format::Aut) => formats::write_aut(model, out),
            (Document::Model(model), Format::Fsm) => formats::write_fsm(model, out),
            (Document::Property(property), _) if format.content() == Content::Property => {
                let text = property.to_text(format, &Budget::new());
                out.write_all(
                    text.map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?
                        .as_bytes(),
                )
            }
            (Document::Game(game), Format::Pg) => formats::write_pg(game, out),
            (Document::Game(game), Format::Bes) => formats::write_bes(game, out),
            _ => {
                let known = one_of(self.formats().iter().map(Format::to_string));
                let cause = format!("this input has no form as .{format}; choose {known}");
                Err(io::Error::new(io::ErrorKind::InvalidInput, cause))
            }
        }
    }
}
