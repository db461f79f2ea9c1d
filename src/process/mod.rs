//! From an mCRL2 specification to its state space, without linearising it.
//!
//! 1. The text is parsed (`syntax`) and becomes a graph of `typed` nodes, without dead variables.
//! 2. `init` is unfolded to a fixed `network` of sequential components.
//! 3. A component's `local` state is a stack of frames, and offers steps whose sums are still open.
//! 4. `expand` combines those steps to the transitions of a global state, and caches all that it can.
//! 5. The `search` goes through the states breadth first, on all cores.
//!
//! To `inspect` a specification, and for the `simulator`, single states are expanded in place of the search.
//! The simulator can also `replay` a trace.
//!
//! The result is strongly bisimilar to what mCRL2's `mcrl22lps` and `lps2lts` make.

mod expand;
mod hiding;
mod inspect;
mod local;
mod network;
mod replay;
mod search;
mod settings;
mod simulator;
mod syntax;
mod typed;

use std::sync::Arc;

use crate::base::budget::{Budget, Meter};
use crate::base::text::{Diagnostic, Error, Fault, MAX_WARNINGS, Remedy, Source};
use crate::data::{Compiled, Evaluator, Halt, Stack, Typer, quantifier_warnings};
use crate::model::{Explored, Explorer, Hiding, Model};
use expand::{Context, Expander, Locals};
pub(crate) use hiding::with_hiding;
pub(crate) use inspect::{Configuration, Inspector};
pub use inspect::{ProcessMove, ProcessState, StepDetails};
use local::Frames;
use network::Network;
pub use replay::{Mismatch, Replay};
use search::Start;
pub(crate) use settings::with_settings;
pub use simulator::{Simulator, Step};
use syntax::Syntax;
use typed::{Points, Processes};

/// What the reader of a specification asks for.
#[derive(Clone, Default)]
pub(crate) struct ExplorationOptions {
    /// For [`with_settings`].
    pub settings: Vec<String>,
    /// For [`with_hiding`], and for the labels of any other model.
    pub hiding: Option<Hiding>,
    /// For [`explore`].
    pub max_depth: Option<u64>,
}

/// The state space of a specification. Only the states that are fewer than `max_depth` steps from the
/// initial one get their transitions.
pub(crate) fn explore(
    source: Source,
    max_depth: Option<u64>,
    budget: &Budget,
) -> Result<Model, Error> {
    with_explorer(Arc::new(source), max_depth, budget, |explorer| {
        explorer.explore_up_to(usize::MAX)?;
        let explored = explorer.explored();
        if !explored.is_whole() {
            let depth = explored.depth();
            let cause = format!(
                "the states at depth {depth} are not explored, so they look like deadlocks"
            );
            let warning = Diagnostic::new(cause).in_file(&explored.model.name);
            explored.model.warnings.insert(0, warning);
        }
        Ok(explored.take_model())
    })
}

/// Hands `work` the explorer of a specification.
pub(crate) fn with_explorer<T: Send>(
    source: Arc<Source>,
    max_depth: Option<u64>,
    budget: &Budget,
    work: impl FnOnce(&mut dyn Explorer) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    budget.report("exploring", 0, None);
    with_network(&source, budget, |Ready { context, expander, new_expander, warnings, .. }| {
        let mut explored = Explored::new(source.name.clone());
        explored.model.warnings = warnings;
        explored.model.specification = Some(Arc::clone(&source));
        explored.model.declared_actions = context.frames.processes.names.items().to_vec();
        let max_depth = max_depth.unwrap_or(u64::MAX);
        let start = Start { context, source: &source, budget, max_depth, new_expander };
        start.run(expander, explored, work)
    })
}

/// Hands `work` an inspector of a specification, and the warnings.
pub(crate) fn with_inspector<T: Send>(
    source: Arc<Source>,
    budget: &Budget,
    work: impl FnOnce(&mut Inspector, Vec<Diagnostic>) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    with_network(&source, budget, |Ready { context, expander, new_expander, stack, warnings }| {
        let fresh_expander = || new_expander(stack);
        work(&mut Inspector::new(context, expander, &fresh_expander, &source), warnings)
    })
}

/// A specification whose states can be expanded.
struct Ready<'p> {
    context: Context<'p>,
    expander: Expander<'p>,
    /// Makes an expander for another thread.
    new_expander: &'p (dyn Fn(Stack) -> Result<Expander<'p>, Error> + Sync),
    /// That of the present thread.
    stack: Stack,
    warnings: Vec<Diagnostic>,
}

/// Runs `work` on a stack that is large enough for data.
fn with_network<T: Send>(
    source: &Source,
    budget: &Budget,
    work: impl FnOnce(Ready) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    Stack::run(|stack| {
        let Translation { processes, compiled, mut warnings } = translate(source, stack, budget)?;
        let points = Points::new(&processes, &compiled.program);
        let frames = Frames { processes: &processes, points: &points };
        let to_error = |halt: Halt| halt.into_error(source);
        let new_evaluator =
            |stack| evaluator(&compiled, &processes, stack, budget).map_err(to_error);

        let mut first = new_evaluator(stack)?;
        let network = Network::new(frames, &mut first).map_err(to_error)?;
        warnings.extend(first.overlaps().map_err(to_error)?);
        warnings.extend(network.slips(&processes, &source.text));

        let locals = Locals::new(network.components.len());
        let context = Context { frames, network: &network, locals: &locals };
        work(Ready {
            context,
            expander: Expander::new(context, first),
            new_expander: &|stack| Ok(Expander::new(context, new_evaluator(stack)?)),
            stack,
            warnings: diagnostics(warnings, source),
        })
    })
}

/// A specification that has been typed.
struct Translation {
    processes: Processes,
    compiled: Compiled,
    warnings: Vec<Fault>,
}

fn translate(source: &Source, stack: Stack, budget: &Budget) -> Result<Translation, Error> {
    let located = |fault: Fault| source.error(fault.without_remedy(&Remedy::GiveSpecification));
    let (syntax, initial) = Syntax::parse(source).map_err(located)?;
    let mut typer = Typer::new(&syntax.declarations, &syntax.expressions, &source.text, stack)
        .map_err(located)?;
    let mut processes = Processes::translate(&syntax, initial, &mut typer).map_err(located)?;
    let program = typer.finish().map_err(located)?;
    processes.analyse(&program, &mut Meter::new(budget))?;
    let warnings = quantifier_warnings(&syntax.expressions, &source.text);
    Ok(Translation { processes, compiled: Compiled::new(program), warnings })
}

/// An evaluator in which the global variables have their values. Those are promised not to matter.
fn evaluator<'p>(
    compiled: &'p Compiled,
    processes: &Processes,
    stack: Stack,
    budget: &'p Budget,
) -> Result<Evaluator<'p>, Halt> {
    let mut evaluator = Evaluator::new(compiled, Meter::new(budget), stack);
    // The search counts the kept values among the memory of the state space.
    evaluator.keep_without_limit();
    for variable in processes.globals.clone() {
        evaluator.bindings[variable] = Some(evaluator.default_value(variable)?);
    }
    Ok(evaluator)
}

fn diagnostics(warnings: Vec<Fault>, source: &Source) -> Vec<Diagnostic> {
    let left_out = warnings.len().saturating_sub(MAX_WARNINGS);
    let mut diagnostics: Vec<_> =
        warnings.into_iter().take(MAX_WARNINGS).map(|fault| source.locate(fault)).collect();
    if left_out > 0 {
        diagnostics.push(
            Diagnostic::new(format!("there are {left_out} more warnings like these"))
                .in_file(&source.name),
        );
    }
    diagnostics
}
