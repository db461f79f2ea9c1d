//! `munu info`: the sizes and the structure of a property, an automaton, a model or a game.

use std::fmt::Display;

use clap::Args;
use munu::{Budget, Document, Error, Game, Model, Property};

use crate::input::hiding::HideOption;
use crate::input::operands::OneOperand;
use crate::input::parity::ParityOption;
use crate::input::properties::{DataOption, with_data};
use crate::output::json::Details;
use crate::output::json::info::{
    AutomatonInfo, Bounds, GameInfo, Info, LabelCount, ModelInfo, PropertyInfo,
};
use crate::output::message::printable;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu info fair.mcf             how its fixpoints alternate
  munu info lift.aut             its size, and how many states meet every cycle
  munu info lift.aut --labels    the actions that a formula can name
  munu info monitor.hoa          its branching and its acceptance
  munu info arbiter.pg";

/// Beyond this many chains of alternation, or inner fixpoints of one chain, the text only counts.
const MAX_SHOWN: usize = 8;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: OneOperand,

    /// List a model's labels, each with its number of transitions
    #[arg(long)]
    labels: bool,

    #[command(flatten)]
    hide: HideOption,

    #[command(flatten)]
    parity: ParityOption,

    #[command(flatten)]
    data: DataOption,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let operand = options.input.operand();
    let specification = options.data.read(std::slice::from_ref(&operand), run)?;
    options.hide.apply("tau", run);
    options.parity.apply(run);
    let documents = run.read_documents(&operand)?;
    options.parity.validate(&documents, &operand)?;
    if options.hide.is_given() && !matches!(documents[..], [Document::Model(_)]) {
        return Err(Failure::bad_input(format!(
            "--hide needs a model, and {} is none",
            operand.name()
        )));
    }
    run.finish_hiding()?;
    let mut is_first = true;
    run.answer_each(documents, |document, run| {
        if !is_first {
            run.print_line("");
        }
        is_first = false;

        let budget = &run.budget;
        let info = match document {
            Document::Model(model) => Info::Model(model_info(&model, options, budget)?),
            _ if options.labels => {
                let cause = format!("--labels needs a model, and {} is none", operand.name());
                return Err(Failure::bad_input(cause));
            }
            Document::Game(game) => Info::Game(game_info(&game, budget)?),
            Document::Property(property) if property.is_word_automaton() => {
                Info::Automaton(automaton_info(&property, budget)?)
            }
            Document::Property(property) => {
                let property = with_data(property, specification.as_ref())?;
                Info::Property(property_info(&property, budget)?)
            }
            _ => return Err(Failure::bad_input("info describes properties, models and games")),
        };
        match &info {
            Info::Game(info) => print_game(info, run),
            Info::Model(info) => print_model(info, run),
            Info::Automaton(info) => print_automaton(info, run),
            Info::Property(info) => print_property(info, run),
        }
        run.report.details = Some(Details::Info(info));
        Ok(Status::True)
    })
}

fn print_row(name: &str, value: impl Display, run: &mut Run) {
    run.print_line(format_args!("{name:<23}{value}"));
}

fn game_info(game: &Game, budget: &Budget) -> Result<GameInfo, Error> {
    let summary = game.summary(budget)?;
    Ok(GameInfo {
        vertices: game.vertex_count(),
        edges: game.edge_count(),
        initial: game.initial_vertex(),
        even_vertices: summary.even_vertices,
        odd_vertices: summary.odd_vertices,
        priorities: summary.priorities,
        highest_priority: summary.highest_priority,
        compressed_priorities: summary.compressed_priorities,
        self_loops: summary.self_loops,
        dead_ends: summary.dead_ends,
        components: summary.components,
        largest_scc: summary.largest_scc,
    })
}

fn print_game(info: &GameInfo, run: &mut Run) {
    print_row("kind", "game", run);
    print_row("vertices", info.vertices, run);
    print_row("edges", info.edges, run);
    print_row("initial", info.initial, run);
    print_row("even vertices", info.even_vertices, run);
    print_row("odd vertices", info.odd_vertices, run);
    print_row("priorities", info.priorities, run);
    print_row("highest priority", info.highest_priority, run);
    print_row("compressed priorities", info.compressed_priorities, run);
    print_row("self loops", info.self_loops, run);
    print_row("dead ends", info.dead_ends, run);
    print_row("components", info.components, run);
    print_row("largest scc", info.largest_scc, run);
}

fn model_info(model: &Model, options: &Options, budget: &Budget) -> Result<ModelInfo, Error> {
    let summary = model.summary(budget)?;
    let (at_least, at_most) = summary.feedback_vertex_set.into_inner();
    Ok(ModelInfo {
        states: model.state_count(),
        transitions: model.transition_count(),
        labels: model.labels().len(),
        deadlocks: summary.deadlocks,
        largest_scc: summary.largest_scc,
        feedback_vertex_set: Bounds { at_least, at_most },
        label_counts: options.labels.then(|| label_counts(model)),
    })
}

fn label_counts(model: &Model) -> Vec<LabelCount> {
    let mut counts = Vec::new();
    for (label, transitions) in model.label_counts() {
        counts.push(LabelCount { label: label.to_owned(), transitions });
    }
    counts
}

fn print_model(info: &ModelInfo, run: &mut Run) {
    print_row("kind", "model", run);
    print_row("states", info.states, run);
    print_row("transitions", info.transitions, run);
    print_row("labels", info.labels, run);
    print_row("deadlocks", info.deadlocks, run);
    print_row("largest scc", info.largest_scc, run);
    let Bounds { at_least, at_most } = info.feedback_vertex_set;
    let bounds =
        if at_least == at_most { at_most.to_string() } else { format!("{at_least} to {at_most}") };
    print_row("feedback vertex set", bounds, run);
    if let Some(counts) = &info.label_counts {
        print_label_counts(counts, run);
    }
}

fn print_label_counts(counts: &[LabelCount], run: &mut Run) {
    run.print_line("");
    run.print_line("transitions  label");
    for LabelCount { label, transitions } in counts {
        run.print_line(format_args!("{transitions:>11}  {}", printable(label)));
    }
}

fn automaton_info(property: &Property, budget: &Budget) -> Result<AutomatonInfo, Error> {
    let summary = property.automaton_summary(budget)?;
    Ok(AutomatonInfo {
        states: summary.states,
        edges: summary.edges,
        atoms: summary.atoms,
        acceptance: summary.acceptance,
        acceptance_sets: summary.acceptance_sets,
        branching: summary.branching.name(),
        complete: summary.complete,
        weak: summary.weak,
        linear: summary.linear,
    })
}

fn print_automaton(info: &AutomatonInfo, run: &mut Run) {
    print_row("kind", "automaton", run);
    print_row("states", info.states, run);
    print_row("edges", info.edges, run);
    print_row("atoms", printable(&info.atoms.join(", ")), run);
    print_row("acceptance", &info.acceptance, run);
    print_row("acceptance sets", info.acceptance_sets, run);
    print_row("branching", info.branching, run);
    print_row("complete", info.complete, run);
    print_row("weak", info.weak, run);
    print_row("linear", info.linear, run);
}

fn property_info(property: &Property, budget: &Budget) -> Result<PropertyInfo, Error> {
    let summary = property.summary(budget)?;
    let alternation_free = summary.is_alternation_free();
    Ok(PropertyInfo {
        size: summary.size,
        sigma: summary.sigma,
        pi: summary.pi,
        alternation_depth: summary.alternation_depth,
        emerson_lei_depth: summary.emerson_lei_depth,
        nesting_depth: summary.nesting_depth,
        class: summary.class,
        alternation_free,
        guarded: summary.guarded,
        alternations: summary.alternations,
    })
}

fn print_property(info: &PropertyInfo, run: &mut Run) {
    print_row("kind", "property", run);
    print_row("size", info.size, run);
    print_row("sigma", info.sigma, run);
    print_row("pi", info.pi, run);
    print_row("alternation depth", info.alternation_depth, run);
    print_row("emerson lei depth", info.emerson_lei_depth, run);
    print_row("nesting depth", info.nesting_depth, run);
    print_row("class", &info.class, run);
    print_row("alternation free", info.alternation_free, run);
    print_row("guarded", info.guarded, run);
    for chain in info.alternations.iter().take(MAX_SHOWN) {
        run.print_line(describe_chain(chain));
    }
    if info.alternations.len() > MAX_SHOWN {
        run.print_line(format_args!("In all, {} parts alternate.", info.alternations.len()));
    }
}

/// A sentence about a chain of alternating fixpoints, which is listed from the outside in.
fn describe_chain(chain: &[String]) -> String {
    let outermost = &chain[0];
    let inner = &chain[1..];
    let shown: Vec<String> = inner.iter().take(MAX_SHOWN).map(|name| format!("`{name}`")).collect();
    let mut sentence = format!("`{outermost}` alternates with {}", shown.join(", and that with "));
    if inner.len() > MAX_SHOWN {
        sentence += &format!(", and so on for {} more", inner.len() - MAX_SHOWN);
    }
    sentence + "."
}
