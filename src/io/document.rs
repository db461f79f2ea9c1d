//! Whatever a file can hold, for commands that take any: `info`, `convert` and `generate`.

use std::io::{self, Write};

use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, one_of};
use crate::game::{Game, Solver};
use crate::io::drawing::{Drawing, check_svg_size};
use crate::io::formats::{self, Content, Format, Input, Opened};
use crate::logic::property::{Language, Property};
use crate::model::Model;

/// A model, a property or a game.
#[derive(Debug)]
#[non_exhaustive]
#[allow(
    clippy::large_enum_variant,
    reason = "there are few documents, and no box to match through"
)]
pub enum Document {
    /// From an `.aut` or `.fsm` file.
    Model(Model),
    /// From a formula, an equation system or an automaton.
    Property(Property),
    /// From a `.pg` file or a Boolean equation system.
    Game(Game),
}

impl Document {
    /// Reads `input` as what its format says it is. A text that gives no sign is a formula.
    pub fn read(input: Input, budget: &Budget) -> Result<Document, Error> {
        Document::from_opened(formats::open(input, None, budget)?, budget)
    }

    /// The same for an input that may hold several, as HOA and LTL do.
    pub fn read_all(input: Input, budget: &Budget) -> Result<Vec<Document>, Error> {
        let opened = formats::open(input, None, budget)?;
        match opened.content() {
            Some(Content::Property) => {
                Ok(opened.into_properties(budget)?.into_iter().map(Document::Property).collect())
            }
            _ => Ok(vec![Document::from_opened(opened, budget)?]),
        }
    }

    fn from_opened(opened: Opened, budget: &Budget) -> Result<Document, Error> {
        match opened.content() {
            Some(Content::Model) => opened.into_model(budget).map(Document::Model),
            Some(Content::Game) => opened.into_game(budget).map(Document::Game),
            Some(Content::Solution) => {
                Err(opened
                    .refuse("this is a solution, which can only be verified against its game"))
            }
            Some(Content::Property | Content::Drawing) | None => {
                opened.into_property(budget).map(Document::Property)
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
        use Format::{Aut, Bes, Dot, Fsm, Hoa, Ltl, Mcf, Mcl, Mes, Pg, S1s, Svg};
        match self {
            Document::Model(model) if model.parameters.is_empty() => &[Aut, Fsm, Dot, Svg],
            Document::Model(_) => &[Fsm, Aut, Dot, Svg],
            Document::Property(property) if property.is_on_words() => {
                &[Hoa, Ltl, S1s, Mcf, Mes, Mcl, Dot, Svg]
            }
            Document::Property(property) if property.language() == Language::EquationSystem => {
                &[Mes, Mcf, Mcl, Hoa, Ltl, S1s, Dot, Svg]
            }
            Document::Property(_) => &[Mcf, Mes, Mcl, Hoa, Ltl, S1s, Dot, Svg],
            Document::Game(_) => &[Pg, Bes, Dot, Svg],
        }
    }

    /// Its picture, to be written as `format`. A game is solved for that, unless it is too large
    /// for the format.
    pub fn draw(&self, format: Format, budget: &Budget) -> Result<Drawing, Error> {
        let check_size = |nodes, edges| {
            if format == Format::Svg { check_svg_size(nodes, edges) } else { Ok(()) }
        };
        match self {
            Document::Model(model) => {
                check_size(model.states_in_use() as u64, model.transition_count())?;
                Ok(Drawing::of_model(model))
            }
            Document::Property(property) => Drawing::of_property(property, budget),
            Document::Game(game) => {
                check_size(game.vertex_count(), game.edge_count())?;
                Ok(Drawing::of_solution(&game.solve(Solver::Auto, budget)?))
            }
        }
    }

    /// Writes it in one of its [`Self::formats`]; any other is an [`io::ErrorKind::InvalidInput`].
    /// So is what the format cannot hold. [`Property::to_text`] and [`Self::draw`] take a budget,
    /// and say more.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        let budget = Budget::new();
        let invalid = |error: Error| io::Error::new(io::ErrorKind::InvalidInput, error);
        match (self, format) {
            (_, Format::Dot) => self.draw(format, &budget).map_err(invalid)?.write_dot(out),
            (_, Format::Svg) => {
                let text = self.draw(format, &budget).and_then(|drawing| drawing.to_svg(&budget));
                out.write_all(text.map_err(invalid)?.as_bytes())
            }
            (Document::Model(model), Format::Aut | Format::Fsm) => model.write(format, out),
            (Document::Property(property), _) if format.content() == Content::Property => {
                out.write_all(property.to_text(format, &budget).map_err(invalid)?.as_bytes())
            }
            (Document::Game(game), Format::Pg | Format::Bes) => game.write(format, out),
            _ => {
                let known = one_of(self.formats().iter().map(Format::to_string));
                let cause = format!("this input has no form as .{format}; choose {known}");
                Err(io::Error::new(io::ErrorKind::InvalidInput, cause))
            }
        }
    }
}
