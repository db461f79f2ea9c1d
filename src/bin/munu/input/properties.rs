//! `--data`: the specification that gives a property's data its meaning.

use std::path::PathBuf;

use clap::Args;
use munu::{Content, Property, Specification};

use crate::operands::Operand;
use crate::run::Run;
use crate::status::Failure;

#[derive(Args)]
pub struct Data {
    /// Read the sorts, functions and actions that properties use from this specification
    #[arg(long, value_name = "SPEC.mcrl2")]
    data: Option<PathBuf>,
}

impl Data {
    pub fn operand(&self) -> Option<Operand> {
        self.data.clone().map(Operand::Path)
    }

    pub fn read(&self, run: &Run) -> Result<Option<Specification>, Failure> {
        self.operand().map(|operand| run.read(&operand, None, Specification::read)).transpose()
    }
}

pub fn attach(
    property: Property,
    specification: Option<&Specification>,
) -> Result<Property, Failure> {
    Ok(specification.into_iter().try_fold(property, Property::with_data)?)
}

/// Reads a property, and shows its warnings.
pub fn read_property(
    operand: &Operand,
    specification: Option<&Specification>,
    run: &mut Run,
) -> Result<Property, Failure> {
    let property = run.read(operand, Some(Content::Property), Property::read)?;
    run.warn(property.warnings());
    attach(property, specification)
}

/// The same for an operand that may hold several.
pub fn read_properties(
    operand: &Operand,
    specification: Option<&Specification>,
    run: &mut Run,
) -> Result<Vec<Property>, Failure> {
    let properties = run.read(operand, Some(Content::Property), Property::read_all)?;
    properties.iter().for_each(|property| run.warn(property.warnings()));
    properties.into_iter().map(|property| attach(property, specification)).collect()
}
