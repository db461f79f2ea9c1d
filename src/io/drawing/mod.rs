//! Pictures of models, games and properties.
//!
//! Each of them first becomes a [`Diagram`], which is independent of the format. DOT is written
//! directly from the diagram. SVG needs a layout as well.

mod diagram;
mod dot;
mod layout;
mod lettering;
mod subjects;
mod svg;

use std::fmt;
use std::io::{self, Write};

pub(crate) use diagram::{Diagram, Edge, EdgeId, NodeId, Style};
pub use svg::Svg;
pub(crate) use svg::check_svg_size;

use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::check::Checker;
use crate::game::Solution;
use crate::logic::property::Property;
use crate::model::Model;

/// A picture of a model, a solved game or a property, to be written as SVG or as Graphviz's DOT.
///
/// ```
/// use munu::{Budget, Drawing, Model};
///
/// let drawing = Drawing::of_model(&Model::open("examples/channel.aut")?);
/// assert!(drawing.to_svg(&Budget::new())?.contains("TIMEOUT"));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone)]
pub struct Drawing(Diagram);

impl Drawing {
    /// States with their numbers and parameters, and transitions with their labels. States that
    /// the initial state does not reach are faded.
    pub fn of_model(model: &Model) -> Drawing {
        Drawing(subjects::model::diagram(model))
    }

    /// The checker's model, in which the states that satisfy `property` are blue. The caption calls
    /// the property `name`.
    pub fn of_check(checker: &Checker, property: &Property, name: &str) -> Result<Drawing, Error> {
        let model = checker.model();
        let region = checker.for_new_job().region(&*property.for_model(model)?)?;
        Ok(Drawing(subjects::model::coloured_diagram(model, &region, name)))
    }

    /// The game of a solution: shapes show owners, colours show winners, and strategies are bold.
    pub fn of_solution(solution: &Solution) -> Drawing {
        Drawing(subjects::solution::diagram(solution))
    }

    /// The graph of a property's equations or, on words, its automaton. Data is unfolded without
    /// a model, so that unfolding must be finite.
    pub fn of_property(property: &Property, budget: &Budget) -> Result<Drawing, Error> {
        let diagram = if property.is_on_words() {
            let automaton = property.word_automaton(budget)?;
            subjects::word_automaton::diagram(&automaton, budget)?
        } else {
            subjects::property::diagram(property, budget)?
        };
        Ok(Drawing(diagram))
    }

    /// Writes a graph of any size for Graphviz to lay out.
    pub fn write_dot(&self, out: impl Write) -> io::Result<()> {
        self.0.write_dot(out)
    }

    /// One `<svg>` element, for a file of its own or for a page of HTML. More than 500 nodes or
    /// 2000 edges are an [`ErrorKind::Limit`](crate::ErrorKind::Limit).
    pub fn to_svg(&self, budget: &Budget) -> Result<String, Error> {
        Ok(self.lay_out(budget)?.text)
    }

    /// The same with its size. A very wide picture has numbers for its labels, and a key below it.
    pub fn lay_out(&self, budget: &Budget) -> Result<Svg, Error> {
        self.0.lay_out(budget)
    }
}

impl fmt::Debug for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Drawing")
            .field("nodes", &self.0.nodes.len())
            .field("edges", &self.0.edges.len())
            .finish_non_exhaustive()
    }
}
