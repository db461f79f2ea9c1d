//! `munu info`.

use std::path::PathBuf;

use clap::Args;
use munu::{Document, Game, Model};
use serde_json::Value;

use crate::operands::Operand;
use crate::run::{Failure, Run, Status};

pub const EXAMPLES: &str = "\
Example:
  munu info arbiter.pg";

#[derive(Args)]
pub struct Options {
    /// A game or a model, perhaps compressed, or - for standard input
    file: PathBuf,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    match run.read_document(&Operand::Path(options.file.clone()))? {
        Document::Game(game) => describe_game(&game, run)?,
        Document::Model(model) => describe_model(&model, run),
        _ => return Err(Failure::usage("info describes games and models", &[])),
    }
    Ok(Status::True)
}

fn show(key: &'static str, value: impl Into<Value>, run: &mut Run) {
    let value = value.into();
    run.say(format_args!(
        "{:<23}{}",
        key.replace('_', " "),
        value.as_str().map_or(value.to_string(), str::to_owned)
    ));
    run.report.set(key, value);
}

fn describe_game(game: &Game, run: &mut Run) -> Result<(), Failure> {
    let summary = game.summary(&run.budget)?;
    show("kind", "game", run);
    for (key, count) in [
        ("vertices", game.vertex_count()),
        ("edges", game.edge_count()),
        ("initial", game.initial_vertex()),
        ("even_vertices", summary.even_vertices),
        ("odd_vertices", summary.odd_vertices),
        ("priorities", summary.priorities),
        ("highest_priority", summary.highest_priority),
        ("compressed_priorities", summary.compressed_priorities),
        ("self_loops", summary.self_loops),
        ("dead_ends", summary.dead_ends),
        ("components", summary.components),
        ("largest_scc", summary.largest_scc),
    ] {
        show(key, count, run);
    }
    Ok(())
}

fn describe_model(model: &Model, run: &mut Run) {
    show("kind", "model", run);
    show("states", model.state_count(), run);
    show("transitions", model.transition_count(), run);
    show("labels", model.labels().len(), run);
}
