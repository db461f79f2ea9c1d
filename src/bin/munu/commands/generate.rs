//! `munu generate`.

use clap::Args;
use munu::{Content, Document, Family, Model};
use serde_json::{Value, json};

use crate::data::read_property;
use crate::destination::Destination;
use crate::operands::Operand;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu generate --list
  munu generate random-game 100000 --seed 7 -o random.pg
  munu generate two-counters 30 | munu solve -
  munu generate counter 12 | munu sat -";

/// The one family that is made from files: its name, its usage, and what it is.
const GAME_TREE: [&str; 3] = [
    "game-tree",
    "game-tree AUTOMATON TREE [N=3]",
    "a model: Santocanale and Arnold's G_x, the game of a property on a regular tree, as a tree for W_N",
];

#[derive(Args)]
pub struct Options {
    /// The family, from --list
    #[arg(required_unless_present = "list")]
    family: Option<String>,

    /// Its arguments, the size first
    #[arg(value_name = "ARGS")]
    arguments: Vec<String>,

    /// The seed of a random family
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// List the families
    #[arg(long, conflicts_with = "family")]
    list: bool,

    #[command(flatten)]
    destination: Destination,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let document = match options.family.as_deref() {
        None => return Ok(list(run)),
        Some(name) if name == GAME_TREE[0] => game_tree(options, run)?,
        Some(name) => {
            options.destination.vet([])?;
            Family::named(name)?.generate(
                &numbers(&options.arguments)?,
                options.seed,
                &run.budget,
            )?
        }
    };
    options.destination.write(&document, options.destination.choose(document.formats())?, run)
}

fn list(run: &mut Run) -> Status {
    let families = Family::all()
        .iter()
        .map(|family| [family.name().to_owned(), family.usage(), family.about().to_owned()]);
    let all = Vec::from_iter(families.chain([GAME_TREE.map(String::from)]));
    run.report.set(
        "families",
        all.iter()
            .map(|[name, usage, about]| json!({ "name": name, "usage": usage, "about": about }))
            .collect::<Value>(),
    );
    all.iter().for_each(|[_, usage, about]| run.say(format_args!("{usage}\n    {about}")));
    Status::True
}

fn numbers(arguments: &[String]) -> Result<Vec<u64>, Failure> {
    let number = |text: &String| {
        text.parse()
            .map_err(|_| Failure::usage(format!("`{text}` is no whole number below 2^64"), &[]))
    };
    arguments.iter().map(number).collect()
}

fn game_tree(options: &Options, run: &mut Run) -> Result<Document, Failure> {
    let Some((files, rest)) =
        options.arguments.split_first_chunk::<2>().filter(|(_, rest)| rest.len() <= 1)
    else {
        return Err(Failure::usage(
            "expected two files, and perhaps a number",
            &[&format!("the family is: {}", GAME_TREE[1])],
        ));
    };
    let files = files.each_ref().map(|path| Operand::Path(path.into()));
    Operand::vet_standard_input(&files)?;
    options.destination.vet(&files)?;
    let (automaton, tree) = (
        read_property(&files[0], None, run)?,
        run.read(&files[1], Some(Content::Model), Model::read)?,
    );
    run.heed_warnings()?;
    Ok(Document::Model(Family::game_tree(
        &automaton,
        &tree,
        numbers(rest)?.pop().unwrap_or(0),
        &run.budget,
    )?))
}
