//! `munu convert` and `munu generate`: the commands whose answer is a file.

use std::path::PathBuf;

use clap::Args;
use munu::{Document, Family, Format};
use serde_json::{Value, json};

use crate::files;
use crate::operands::Operand;
use crate::run::{Failure, Run, Status};

pub const CONVERT_EXAMPLES: &str = "\
Examples:
  munu convert system.txt --to pg          a Boolean equation system as a game
  munu convert arbiter.pg.gz --to bes -o system.txt";

pub const GENERATE_EXAMPLES: &str = "\
Examples:
  munu generate --list
  munu generate random-game 100000 --seed 7 -o random.pg
  munu generate two-counters 30 | munu solve -";

/// Where a result goes, and in which format.
#[derive(Args)]
pub struct Destination {
    /// The format to write [default: that of the output file's extension]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn vet<'a>(&self, inputs: impl IntoIterator<Item = &'a Operand>) -> Result<(), Failure> {
        self.output.as_ref().map_or(Ok(()), |path| files::vet(path, inputs))
    }

    pub fn format(&self) -> Option<Format> {
        self.to.or_else(|| self.output.as_ref()?.extension()?.to_str()?.parse().ok())
    }

    fn write(&self, document: &Document, run: &mut Run) -> Result<Status, Failure> {
        let known = document.formats();
        let Some(format) =
            self.format().or(known.first().copied()).filter(|format| known.contains(format))
        else {
            let asked =
                self.format().map_or("another format".to_owned(), |format| format!(".{format}"));
            let known = Vec::from_iter(known.iter().map(Format::to_string)).join(", ");
            return Err(Failure::usage(
                format!("this input cannot be written as {asked}"),
                &[&format!("its formats are: {known}")],
            ));
        };
        run.deliver(self.output.as_deref(), |out| document.write(format, out))?;
        Ok(Status::True)
    }
}

#[derive(Args)]
pub struct ConvertOptions {
    /// A file, perhaps compressed, or - for standard input
    input: PathBuf,

    #[command(flatten)]
    destination: Destination,
}

pub fn convert(options: &ConvertOptions, run: &mut Run) -> Result<Status, Failure> {
    let operand = Operand::Path(options.input.clone());
    options.destination.vet([&operand])?;
    if options.destination.format().is_none() {
        return Err(Failure::usage(
            "no format to convert to",
            &["add --to FORMAT, or give the output file its extension"],
        ));
    }
    let document = run.read_document(&operand)?;
    options.destination.write(&document, run)
}

#[derive(Args)]
pub struct GenerateOptions {
    /// The family, from --list
    #[arg(required_unless_present = "list")]
    family: Option<String>,

    /// Its arguments, the size first
    #[arg(value_name = "ARGS")]
    arguments: Vec<u64>,

    /// The seed of a random family
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// List the families
    #[arg(long, conflicts_with = "family")]
    list: bool,

    #[command(flatten)]
    destination: Destination,
}

pub fn generate(options: &GenerateOptions, run: &mut Run) -> Result<Status, Failure> {
    let Some(name) = &options.family else {
        let describe = |family: &Family| json!({ "name": family.name(), "usage": family.usage(), "about": family.about() });
        run.report.set("families", Family::all().iter().map(describe).collect::<Value>());
        Family::all()
            .iter()
            .for_each(|family| run.say(format_args!("{}\n    {}", family.usage(), family.about())));
        return Ok(Status::True);
    };
    options.destination.vet([])?;
    let document = Family::named(name)?.generate(&options.arguments, options.seed, &run.budget)?;
    options.destination.write(&document, run)
}
