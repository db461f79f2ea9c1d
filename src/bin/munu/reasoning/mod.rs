//! What `munu sat`, `implies`, `equiv`, `separate` and `interpolate` share: their options, the
//! reading of their properties, and answers with a witness or over lattices.

pub mod interpolant;
pub mod lattices;
pub mod witness;

use std::path::PathBuf;

use clap::Args;
use munu::{Class, Format, Property, Reasoner};

use crate::input::operands::{Operand, TwoOperands, validate_standard_input};
use crate::input::properties::{DataOption, read_property};
use crate::options::parse_name;
use crate::output::files::{ExtraFile, FileKind};
use crate::run::Run;
use crate::status::Failure;

#[derive(Args)]
pub struct ReasoningOptions {
    /// The structures that are meant: all, trees or words; implies and equiv also take lattices [default: all, or words for LTL and HOA]
    #[arg(long, value_name = "CLASS", value_parser = parse_name::<Class>)]
    pub over: Option<Class>,

    /// Also write the witness, if there is one, as a model
    #[arg(long, value_name = "FILE.fsm")]
    pub witness: Option<PathBuf>,

    /// Decide by the general game alone: no simplifying, tiny models or simulation first
    #[arg(long)]
    no_shortcuts: bool,

    #[command(flatten)]
    pub data: DataOption,
}

impl ReasoningOptions {
    /// Validates the names of the inputs and of the witness's file, and configures a reasoner.
    pub fn start(&self, operands: &[Operand], run: &mut Run) -> Result<Reasoner, Failure> {
        run.expect_verdict();
        let inputs = self.data.inputs_with(operands);
        validate_standard_input(&inputs)?;
        if let Some(path) = &self.witness {
            ExtraFile { option: "--witness", path, kind: FileKind::Format(Format::Fsm) }
                .validate(&inputs)?;
        }
        Ok(Reasoner::new()
            .over(self.over.unwrap_or(Class::All))
            .shortcuts(!self.no_shortcuts)
            .budget(run.budget.clone()))
    }

    /// Reads two properties, and validates the class for them.
    pub fn read_pair(
        &self,
        reasoner: &Reasoner,
        operands: &[Operand; 2],
        run: &mut Run,
    ) -> Result<[Property; 2], Failure> {
        let specification = self.data.read(&[], run)?;
        let first = read_property(&operands[0], specification.as_ref(), run)?;
        let second = read_property(&operands[1], specification.as_ref(), run)?;
        self.validate_class(reasoner, &[(&first, &operands[0]), (&second, &operands[1])], run)?;
        Ok([first, second])
    }

    /// Warns or fails where the class of structures may not be the one that the user has in mind.
    /// Each property comes with the operand that it was read from.
    pub fn validate_class(
        &self,
        reasoner: &Reasoner,
        properties: &[(&Property, &Operand)],
        run: &mut Run,
    ) -> Result<(), Failure> {
        let first_on_words = properties.iter().find(|(property, _)| property.is_on_words());
        if let Some((_, operand)) = first_on_words
            && self.over == Some(Class::All)
        {
            let title = operand.title();
            let cause = format!("{title}: this speaks of infinite words, and not of all models");
            return Err(Failure::bad_input(cause).with_help("leave out --over all"));
        }
        let defaults_to_words = first_on_words.is_some() && self.over.is_none();
        for (property, _) in properties {
            run.warn_all(&reasoner.warnings(property));
            if defaults_to_words {
                warn_if_branching(property, run)?;
            }
        }
        run.stop_if_strict()
    }
}

/// For a property that is about to be read on words, though the user has not asked for that.
pub fn warn_if_branching(property: &Property, run: &mut Run) -> Result<(), Failure> {
    run.warn_all(property.branching_warning(&run.budget)?.as_slice());
    Ok(())
}

/// The options of `munu implies` and `munu equiv`.
#[derive(Args)]
pub struct ComparisonOptions {
    #[command(flatten)]
    pub operands: TwoOperands,

    /// Over lattices: print a cyclic proof after `true`
    #[arg(long)]
    proof: bool,

    #[command(flatten)]
    pub reasoning: ReasoningOptions,
}

impl ComparisonOptions {
    pub fn is_over_lattices(&self) -> bool {
        self.reasoning.over == Some(Class::Lattices)
    }

    /// Refuses `--witness` over lattices, and `--proof` over anything else.
    pub fn validate_evidence(&self) -> Result<(), Failure> {
        if self.is_over_lattices() && self.reasoning.witness.is_some() {
            return Err(Failure::bad_input("--witness writes a model, and lattices have none"));
        }
        if !self.is_over_lattices() && self.proof {
            return Err(Failure::bad_input("--proof needs --over lattices"));
        }
        Ok(())
    }
}
