//! A property as users hold it: parsed, translated, and still able to point into its text.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::automaton::{Automaton, translate};
use crate::budget::Budget;
use crate::formats::{Content, Format, Input, Opened, open};
use crate::formula::{is_equation_system, parse_equation_system, parse_formula};
use crate::text::{Diagnostic, Error, Source};

/// A modal formula (`.mcf`) or a modal equation system (`.mes`).
#[derive(Clone)]
pub struct Property {
    pub(crate) source: Source,
    pub(crate) automaton: Automaton,
    warnings: Vec<Diagnostic>,
}

impl Property {
    /// Parses a formula or an equation system.
    pub fn parse(text: &str) -> Result<Property, Error> {
        Property::read(Input::text("<formula>", text), &Budget::new())
    }

    /// Reads an `.mcf` or `.mes` file within the default [`Budget`].
    pub fn open(path: impl AsRef<Path>) -> Result<Property, Error> {
        Property::read(Input::file(path), &Budget::new())
    }

    /// Reads a property in the format that `input` names, or else has.
    pub fn read(input: Input, budget: &Budget) -> Result<Property, Error> {
        Property::from_opened(open(input, Some(Content::Property), budget)?, budget)
    }

    pub(crate) fn from_opened(opened: Opened, budget: &Budget) -> Result<Property, Error> {
        let (format, source) = (opened.format, opened.into_source()?);
        let is_system =
            format.map_or_else(|| is_equation_system(&source.text), |f| f == Format::Mes);
        let parse = if is_system { parse_equation_system } else { parse_formula };
        let (tree, root) = parse(&source.text).map_err(|fault| source.error(fault))?;
        budget.check_size(tree.binders.len() as u64, "equations")?;
        let automaton =
            translate(&tree, root, &source.text).map_err(|fault| source.error(fault))?;
        let warnings = tree.warnings.into_iter().map(|fault| source.locate(fault)).collect();
        Ok(Property { source, automaton, warnings })
    }

    /// What is legal in the text but probably not meant, such as a binder that is cut short.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl FromStr for Property {
    type Err = Error;

    fn from_str(text: &str) -> Result<Property, Error> {
        Property::parse(text)
    }
}

impl fmt::Debug for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Property").field(&self.source.text).finish()
    }
}
