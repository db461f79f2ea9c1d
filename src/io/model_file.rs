//! A model as it has been read, before any state of a specification is generated.

use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::io::formats::{self, Content, Format, Input};
use crate::logic::property::Specification;
use crate::model::Model;
use crate::process::Simulator;

/// What a file of a model holds. A specification is left unexplored, for [`OnTheFly`](crate::OnTheFly).
#[derive(Debug)]
#[non_exhaustive]
pub enum ModelFile {
    /// All its states and transitions.
    StateSpace(Box<Model>),
    /// The text of an mCRL2 specification.
    Specification(Specification),
}

impl ModelFile {
    /// Takes what [`Model::read`] takes. With an [`Input::depth`], a specification is explored to that depth.
    pub fn read(input: Input, budget: &Budget) -> Result<ModelFile, Error> {
        let opened = formats::open(input, Some(Content::Model), budget)?;
        if opened.format == Some(Format::Mcrl2) && !opened.has_depth() {
            // Whoever explores it finds its mistakes.
            return Ok(ModelFile::Specification(Specification {
                source: opened.into_specification()?,
            }));
        }
        Ok(ModelFile::StateSpace(Box::new(opened.into_model(budget)?)))
    }
}

impl Simulator {
    /// Reads a model as [`ModelFile::read`] does.
    pub fn read(input: Input, budget: &Budget) -> Result<Simulator, Error> {
        match ModelFile::read(input, budget)? {
            ModelFile::StateSpace(model) => Ok(Simulator::new(*model)),
            ModelFile::Specification(own) => Simulator::of_specification(own.source, budget),
        }
    }
}
