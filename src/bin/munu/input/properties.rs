//! Reading properties, and `--data`: the specification that gives their data its meaning.

use std::path::PathBuf;

use clap::Args;
use munu::{Content, Property, Specification};

use super::operands::Operand;
use crate::run::Run;
use crate::status::Failure;

#[derive(Args)]
pub struct DataOption {
    /// Read the sorts, functions and actions that properties use from this specification
    #[arg(long, value_name = "SPEC.mcrl2")]
    data: Option<PathBuf>,

    /// Give a constant of the specification another value, as in 'N = 5'
    #[arg(long, value_name = "EQUATION")]
    set: Vec<String>,
}

impl DataOption {
    /// All that a command reads: its `operands`, and the specification if there is one.
    pub fn inputs_with(&self, operands: &[Operand]) -> Vec<Operand> {
        let mut inputs = operands.to_vec();
        if let Some(path) = &self.data {
            inputs.push(Operand::Path(path.clone()));
        }
        inputs
    }

    /// Makes `--set` apply to the specifications that the run reads from now on. Fails if neither `--data`
    /// nor one of the `models` is one.
    pub fn apply_settings(&self, models: &[Operand], run: &mut Run) -> Result<(), Failure> {
        if self.set.is_empty() {
            return Ok(());
        }
        let specification_count = run.share_out_settings(&self.set, models)?;
        if specification_count == 0 && self.data.is_none() {
            return Err(
                nothing_to_set().with_help("give an .mcrl2 file as the model, or with --data")
            );
        }
        Ok(())
    }

    /// The specification of `--data`. This also [applies the settings](Self::apply_settings).
    pub fn read(
        &self,
        models: &[Operand],
        run: &mut Run,
    ) -> Result<Option<Specification>, Failure> {
        self.apply_settings(models, run)?;
        let Some(path) = &self.data else { return Ok(None) };
        let specification = run.read_specification(&Operand::Path(path.clone()))?;
        // A specification that is a model too gives its warnings when it is explored.
        if !models.iter().any(|model| model.path() == Some(path)) {
            run.warn_all(&specification.warnings());
        }
        Ok(Some(specification))
    }
}

pub fn nothing_to_set() -> Failure {
    Failure::bad_input("--set applies to an mCRL2 specification, and there is none")
}

/// Gives a property the specification, if there is one.
pub fn with_data(
    property: Property,
    specification: Option<&Specification>,
) -> Result<Property, Failure> {
    match specification {
        Some(specification) => Ok(property.with_data(specification)?),
        None => Ok(property),
    }
}

/// Reads one property, and shows its warnings.
pub fn read_property(
    operand: &Operand,
    specification: Option<&Specification>,
    run: &mut Run,
) -> Result<Property, Failure> {
    let property = run.read(operand, Some(Content::Property), Property::read)?;
    run.warn_all(property.warnings());
    with_data(property, specification)
}

/// Like [`read_property`], for an operand that may be a stream of several.
pub fn read_properties(
    operand: &Operand,
    specification: Option<&Specification>,
    run: &mut Run,
) -> Result<Vec<Property>, Failure> {
    let properties = run.read(operand, Some(Content::Property), Property::read_all)?;
    for property in &properties {
        run.warn_all(property.warnings());
    }
    properties.into_iter().map(|property| with_data(property, specification)).collect()
}
