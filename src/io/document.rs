//! Whatever a file can hold, for commands that take any: `info`, `convert` and `generate`.

use std::io::{self, Write};

use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, ErrorKind, one_of};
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
    reason = "few documents exist at a time, and a box would get in the way of matching"
)]
pub enum Document {
    /// From an `.aut`, `.fsm`, `.lts` or `.dot` file, or an mCRL2 specification.
    Model(Model),
    /// From a formula, an equation system or an automaton.
    Property(Property),
    /// From a `.pg` file or a Boolean equation system.
    Game(Game),
}

impl Document {
    /// Reads `input` as what its format says it is. A text of no recognisable format is a formula.
    pub fn read(input: Input, budget: &Budget) -> Result<Document, Error> {
        Document::from_opened(formats::open(input, None, budget)?, budget)
    }

    /// The same for an input that may hold several, as HOA and LTL do.
    pub fn read_all(input: Input, budget: &Budget) -> Result<Vec<Document>, Error> {
        let opened = formats::open(input, None, budget)?;
        if opened.content() == Some(Content::Property) {
            let properties = opened.into_properties(budget)?;
            Ok(properties.into_iter().map(Document::Property).collect())
        } else {
            Ok(vec![Document::from_opened(opened, budget)?])
        }
    }

    fn from_opened(opened: Opened, budget: &Budget) -> Result<Document, Error> {
        match opened.content() {
            Some(Content::Model) => opened.into_model(budget).map(Document::Model),
            Some(Content::Game) => opened.into_game(budget).map(Document::Game),
            Some(Content::Solution) => {
                let cause = "this is a solution, which can only be verified against its game";
                Err(opened.refuse(cause))
            }
            Some(Content::Property | Content::Drawing) | None => {
                opened.into_property(budget).map(Document::Property)
            }
        }
    }

    /// What is legal in the file but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        match self {
            Document::Model(model) => model.warnings(),
            Document::Property(property) => property.warnings(),
            Document::Game(game) => game.warnings(),
        }
    }

    /// The formats that it can be written in, the usual one first.
    pub fn formats(&self) -> &'static [Format] {
        use Format::{Aut, Bes, Dot, Fsm, Hoa, Latex, Ltl, Mcf, Mcl, Mes, Pg, S1s, Svg};
        match self {
            Document::Model(model) if model.parameters.is_empty() => &[Aut, Fsm, Dot, Svg],
            Document::Model(_) => &[Fsm, Aut, Dot, Svg],
            Document::Property(property) if property.is_on_words() => {
                &[Hoa, Ltl, S1s, Mcf, Mes, Mcl, Latex, Dot, Svg]
            }
            Document::Property(property) if property.language() == Language::EquationSystem => {
                &[Mes, Mcf, Mcl, Hoa, Ltl, S1s, Latex, Dot, Svg]
            }
            Document::Property(_) => &[Mcf, Mes, Mcl, Hoa, Ltl, S1s, Latex, Dot, Svg],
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
    /// So is what the format cannot hold. An [`ErrorKind::Internal`] is no fault of the input, and
    /// becomes an [`io::ErrorKind::Other`]. [`Property::to_text`] and [`Self::draw`] take a budget,
    /// and return munu's own errors.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        let budget = Budget::new();
        match (self, format) {
            (_, Format::Dot) => {
                let drawing = self.draw(format, &budget).map_err(to_io_error)?;
                drawing.write_dot(out)
            }
            (_, Format::Svg) => {
                let drawing = self.draw(format, &budget).map_err(to_io_error)?;
                let text = drawing.to_svg(&budget).map_err(to_io_error)?;
                out.write_all(text.as_bytes())
            }
            (Document::Model(model), Format::Aut | Format::Fsm) => model.write(format, out),
            (Document::Property(property), _) if format.content() == Content::Property => {
                let text = property.to_text(format, &budget).map_err(to_io_error)?;
                out.write_all(text.as_bytes())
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

/// The result holds `error` as its inner error.
fn to_io_error(error: Error) -> io::Error {
    match error.kind() {
        ErrorKind::Internal => io::Error::other(error),
        _ => io::Error::new(io::ErrorKind::InvalidInput, error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_internal_error_is_not_blamed_on_the_input() {
        let internal = to_io_error(Error::internal("a contradiction"));
        assert_eq!(internal.kind(), io::ErrorKind::Other);
        assert_eq!(internal.downcast::<Error>().unwrap().kind(), ErrorKind::Internal);

        let limit = to_io_error(Error::limit(Diagnostic::new("too large")));
        assert_eq!(limit.kind(), io::ErrorKind::InvalidInput);
    }
}
