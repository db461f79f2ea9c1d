//! `munu refines`: whether a model does only what another allows.

use std::path::PathBuf;

use clap::Args;
use munu::{Content, ModelFile, Refinement};

use crate::input::operands::{Operand, validate_standard_input};
use crate::input::properties::nothing_to_set;
use crate::options::parse_name;
use crate::relations::RelationOptions;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu refines protocol.mcrl2 buffer.mcrl2 --hide send,ack    has it only the traces of a buffer?
  munu refines new.aut old.aut --modulo failures --html why.html

After `false` come a formula that holds in the first model and not in the second, and a shortest trace.";

#[derive(Args)]
pub struct Options {
    /// The implementation; a specification is explored only until a difference is found
    #[arg(value_name = "A")]
    first: PathBuf,

    /// The model that says what is allowed
    #[arg(value_name = "B")]
    second: PathBuf,

    /// The refinement: simulation, trace, weak-trace, failures or failures-divergences
    #[arg(long, value_name = "REFINEMENT", default_value = "weak-trace", value_parser = parse_name::<Refinement>)]
    modulo: Refinement,

    /// Give a constant of the specifications another value, as in 'N = 5'
    #[arg(long, value_name = "EQUATION")]
    set: Vec<String>,

    #[command(flatten)]
    relation: RelationOptions,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    run.expect_verdict();
    let operands = [&options.first, &options.second].map(|path| Operand::Path(path.clone()));
    validate_standard_input(&operands)?;
    options.relation.start(&operands, run)?;
    if !options.set.is_empty() && run.share_out_settings(&options.set, &operands)? == 0 {
        return Err(nothing_to_set());
    }

    let first = run.read(&operands[0], Some(Content::Model), ModelFile::read)?;
    let second = run.read_model(&operands[1])?;
    run.finish_hiding()?;
    let relation = match &first {
        ModelFile::StateSpace(model) => {
            run.warn_all(model.warnings());
            model.refines(&second, options.modulo, &run.budget)?
        }
        ModelFile::Specification(own) => own.refines(&second, options.modulo, &run.budget)?,
        _ => return Err(Failure::bad_input("this kind of model cannot be compared")),
    };
    let models = [first, ModelFile::StateSpace(Box::new(second))];
    let question = format!("{} refinement", options.modulo);
    options.relation.answer(&question, &relation, &models, &operands, run)
}
