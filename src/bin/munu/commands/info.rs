//! `munu info`.

use clap::Args;
use munu::{Document, Game, Model, Property};
use serde_json::{Value, json};

use crate::console::printable;
use crate::data::{Data, attach};
use crate::operands::Single;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu info fair.mcf       how its fixpoints alternate
  munu info lift.aut       its size, and how many states meet every cycle
  munu info monitor.hoa    its branching and its acceptance
  munu info arbiter.pg";

/// More alternations than this, or more variables of one, are counted and not shown.
const MAX_SHOWN: usize = 8;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Single,

    #[command(flatten)]
    data: Data,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let (documents, specification) =
        (run.read_documents(&options.input.operand())?, options.data.read(run)?);
    let mut is_first = true;
    run.each(documents, |document, run| {
        if !std::mem::take(&mut is_first) {
            run.say("");
        }
        match document {
            Document::Game(game) => describe_game(&game, run)?,
            Document::Model(model) => describe_model(&model, run)?,
            Document::Property(property) if property.is_word_automaton() => {
                describe_automaton(&property, run)?
            }
            Document::Property(property) => {
                describe_property(&attach(property, specification.as_ref())?, run)?
            }
            _ => return Err(Failure::usage("info describes properties, models and games", &[])),
        }
        Ok(Status::True)
    })
}

fn show(key: &'static str, value: impl Into<Value>, run: &mut Run) {
    let value = value.into();
    show_as(key, &value.as_str().map_or(value.to_string(), str::to_owned), value, run);
}

fn show_as(key: &'static str, text: &str, value: Value, run: &mut Run) {
    run.say(format_args!("{:<23}{text}", key.replace('_', " ")));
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

fn describe_model(model: &Model, run: &mut Run) -> Result<(), Failure> {
    let summary = model.summary(&run.budget)?;
    show("kind", "model", run);
    show("states", model.state_count(), run);
    show("transitions", model.transition_count(), run);
    show("labels", model.labels().len(), run);
    show("deadlocks", summary.deadlocks, run);
    show("largest_scc", summary.largest_scc, run);
    let (at_least, at_most) = summary.feedback_vertex_set.into_inner();
    let text =
        if at_least == at_most { at_most.to_string() } else { format!("{at_least} to {at_most}") };
    show_as("feedback_vertex_set", &text, json!({ "at_least": at_least, "at_most": at_most }), run);
    Ok(())
}

fn describe_automaton(property: &Property, run: &mut Run) -> Result<(), Failure> {
    let summary = property.automaton_summary(&run.budget)?;
    show("kind", "automaton", run);
    show("states", summary.states, run);
    show("edges", summary.edges, run);
    show_as("atoms", &printable(&summary.atoms.join(", ")), summary.atoms.into(), run);
    show("acceptance", summary.acceptance, run);
    show("acceptance_sets", summary.acceptance_sets, run);
    show("branching", summary.branching.name(), run);
    for (key, holds) in
        [("complete", summary.complete), ("weak", summary.weak), ("linear", summary.linear)]
    {
        show(key, holds, run);
    }
    Ok(())
}

fn describe_property(property: &Property, run: &mut Run) -> Result<(), Failure> {
    let summary = property.summary(&run.budget)?;
    show("kind", "property", run);
    for (key, count) in [
        ("size", summary.size),
        ("sigma", summary.sigma),
        ("pi", summary.pi),
        ("alternation_depth", summary.alternation_depth),
        ("emerson_lei_depth", summary.emerson_lei_depth),
        ("nesting_depth", summary.nesting_depth),
    ] {
        show(key, count, run);
    }
    show("class", &*summary.class, run);
    show("alternation_free", summary.is_alternation_free(), run);
    show("guarded", summary.guarded, run);
    for chain in summary.alternations.iter().take(MAX_SHOWN) {
        let inner =
            Vec::from_iter(chain[1..].iter().take(MAX_SHOWN).map(|name| format!("`{name}`")));
        let rest = chain.len() - 1 - inner.len();
        let rest = if rest > 0 { format!(", and so on for {rest} more") } else { String::new() };
        run.say(format_args!(
            "`{}` alternates with {}{rest}.",
            chain[0],
            inner.join(", and that with ")
        ));
    }
    if summary.alternations.len() > MAX_SHOWN {
        run.say(format_args!("In all, {} parts alternate.", summary.alternations.len()));
    }
    run.report.set("alternations", summary.alternations);
    Ok(())
}
