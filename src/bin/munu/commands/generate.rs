//! `munu generate`: a member of a family of models, formulas or games.

use clap::Args;
use munu::{Document, Family};

use crate::input::operands::{Operand, validate_standard_input};
use crate::input::properties::read_property;
use crate::output::destination::Destination;
use crate::output::json::Details;
use crate::output::json::writing::{Families, FamilyEntry};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu generate --list
  munu generate random-game 100000 --seed 7 -o random.pg
  munu generate two-counters 30 | munu solve -
  munu generate counter 12 | munu sat -";

/// The one family that is made from files and not from numbers, so [`Family::all`] lacks it.
pub const GAME_TREE: &str = "game-tree";
const GAME_TREE_USAGE: &str = "game-tree AUTOMATON TREE [N=3]";
const GAME_TREE_ABOUT: &str = "a model: Santocanale and Arnold's G_x, \
    the game of a property on a regular tree, as a tree for W_N";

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
    let Some(name) = &options.family else {
        list_families(run);
        return Ok(Status::True);
    };
    let document = if name == GAME_TREE {
        game_tree(options, run)?
    } else {
        options.destination.validate(&[])?;
        let family = Family::named(name)?;
        family.generate(&parse_numbers(&options.arguments)?, options.seed, &run.budget)?
    };
    let format = options.destination.choose_format(document.formats())?;
    options.destination.write(&document, format, run)?;
    Ok(Status::True)
}

fn list_families(run: &mut Run) {
    let mut families = Vec::new();
    for family in Family::all() {
        families.push(FamilyEntry {
            name: family.name().to_owned(),
            usage: family.usage(),
            about: family.about().to_owned(),
        });
    }
    families.push(FamilyEntry {
        name: GAME_TREE.to_owned(),
        usage: GAME_TREE_USAGE.to_owned(),
        about: GAME_TREE_ABOUT.to_owned(),
    });
    for family in &families {
        run.print_line(format_args!("{}\n    {}", family.usage, family.about));
    }
    run.report.details = Some(Details::Families(Families { families }));
}

fn game_tree(options: &Options, run: &mut Run) -> Result<Document, Failure> {
    let (automaton_path, tree_path, least_n) = match options.arguments.as_slice() {
        [automaton, tree] => (automaton, tree, None),
        [automaton, tree, least_n] => (automaton, tree, Some(least_n)),
        _ => {
            return Err(Failure::bad_input("expected two files, and perhaps a number")
                .with_help(format!("the family is: {GAME_TREE_USAGE}")));
        }
    };
    let operands = [Operand::Path(automaton_path.into()), Operand::Path(tree_path.into())];
    validate_standard_input(&operands)?;
    options.destination.validate(&operands)?;

    let automaton = read_property(&operands[0], None, run)?;
    let tree = run.read_model(&operands[1])?;
    run.stop_if_strict()?;
    // N is only a lower bound on the rank of the symbols.
    let least_n = match least_n {
        Some(text) => parse_number(text)?,
        None => 0,
    };
    Ok(Document::Model(Family::game_tree(&automaton, &tree, least_n, &run.budget)?))
}

fn parse_numbers(texts: &[String]) -> Result<Vec<u64>, Failure> {
    texts.iter().map(|text| parse_number(text)).collect()
}

fn parse_number(text: &str) -> Result<u64, Failure> {
    text.parse().map_err(|_| Failure::bad_input(format!("`{text}` is no whole number below 2^64")))
}
