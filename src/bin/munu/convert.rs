//! `munu convert` and `munu generate`: the commands whose answer is a file.

use clap::Args;
use munu::{Document, Family, Format, Model, Property};
use serde_json::{Value, json};

use crate::console::Message;
use crate::data::{Data, attach};
use crate::destination::Destination;
use crate::operands::Single;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const CONVERT_EXAMPLES: &str = "\
Examples:
  munu convert fair.mcl --to mcf           CADP's formula for mCRL2
  munu convert fair.mcf --negate --to mes  its negation, as an equation system
  munu convert lift.aut --minimize -o small.aut
  munu convert system.txt --to pg          a Boolean equation system as a game
  munu convert arbiter.pg -o arbiter.svg   a picture of the game and its solution

A property becomes mcf, mes or mcl; a model aut or fsm; a game pg or bes.
Each can be drawn as svg, or as dot for Graphviz.";

pub const GENERATE_EXAMPLES: &str = "\
Examples:
  munu generate --list
  munu generate random-game 100000 --seed 7 -o random.pg
  munu generate two-counters 30 | munu solve -";

/// Unasked, guarding may multiply a property's size by this much, and add this many equations.
const GUARDING: (u64, u64) = (4, 1000);

#[derive(Args)]
pub struct ConvertOptions {
    #[command(flatten)]
    input: Single,

    #[command(flatten)]
    data: Data,

    /// Write the negation of a property
    #[arg(long)]
    negate: bool,

    /// Guard a property's variables even if that makes it much larger
    #[arg(long)]
    guard: bool,

    /// Write the smallest model that is strongly bisimilar
    #[arg(long)]
    minimize: bool,

    #[command(flatten)]
    destination: Destination,
}

pub fn convert(options: &ConvertOptions, run: &mut Run) -> Result<Status, Failure> {
    let operand = options.input.operand();
    options.destination.vet([&operand].into_iter().chain(&options.data.operand()))?;
    if options.destination.format().is_none()
        && !(options.negate || options.guard || options.minimize)
    {
        return Err(Failure::usage(
            "no format to convert to",
            &["add --to FORMAT, or give the output file its extension"],
        ));
    }
    let document = run.read_document(&operand)?;
    let format = options.destination.choose(document.formats())?;
    let misplaced = |option, what| {
        Failure::usage(format!("{option} applies to {what}, which {} is not", operand.title()), &[])
    };
    let document = match document {
        Document::Model(_) | Document::Game(_) if options.negate || options.guard => {
            return Err(misplaced(
                if options.negate { "--negate" } else { "--guard" },
                "a property",
            ));
        }
        Document::Model(model) => Document::Model(rewrite_model(model, format, options, run)?),
        _ if options.minimize => return Err(misplaced("--minimize", "a model")),
        Document::Property(property) => {
            Document::Property(rewrite_property(property, options, run)?)
        }
        other => other,
    };
    options.destination.write(&document, format, run)
}

fn rewrite_model(
    mut model: Model,
    format: Format,
    options: &ConvertOptions,
    run: &mut Run,
) -> Result<Model, Failure> {
    if format == Format::Aut && model.parameters().len() > 0 {
        run.caution(Message::new(
            "an .aut file has no state parameters, so they are left out",
            &[],
        ));
        run.heed_warnings()?;
        model = model.without_parameters();
    }
    if options.minimize {
        model = model.minimized(&run.budget)?;
        run.report.set("states", model.state_count());
        run.report.set("transitions", model.transition_count());
    }
    Ok(model)
}

fn rewrite_property(
    property: Property,
    options: &ConvertOptions,
    run: &mut Run,
) -> Result<Property, Failure> {
    let property = attach(property, options.data.read(run)?.as_ref())?;
    let property = if options.negate { property.negated() } else { property };
    if options.guard {
        return Ok(property.guarded(&run.budget)?);
    }
    let simple = property.simplified(&run.budget)?;
    let summary = simple.summary(&run.budget)?;
    if summary.guarded {
        return Ok(simple);
    }
    simple.guarded(&run.budget.clone().max_size(GUARDING.0 * summary.size + GUARDING.1)).or_else(
        |_| {
            run.budget.check_time()?;
            let cause = "the result is left unguarded, since guarding would make it much larger";
            run.caution(Message::new(cause, &["--guard does it all the same"]));
            run.heed_warnings().map(|()| simple)
        },
    )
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
    options.destination.write(&document, options.destination.choose(document.formats())?, run)
}
