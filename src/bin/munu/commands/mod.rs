//! The commands.

use clap::{Parser, Subcommand};

use crate::options::Common;
use crate::{
    between, check, classify, collapse, completions, convert, decide, generate, info, solve,
};

const EXAMPLE: &str = "\
Example:
  munu check model.aut -e '[true*]<true>true'    is the model free of deadlock?";

const STATUSES: &str = "\
Exit status: 0 true or done, 1 false, 2 bad input or usage, 3 a limit was reached.";

/// A fast model checker for the modal mu-calculus, which also compares properties and solves parity games.
#[derive(Parser)]
#[command(name = "munu", version, after_help = format!("{EXAMPLE}\n\n{STATUSES}\nA solved game is done, whoever wins."), max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether the initial state of a model satisfies properties
    #[command(after_help = format!("{}\n\n{STATUSES}", check::EXAMPLES))]
    Check(check::Options),
    /// Solve a parity game or a Boolean equation system
    #[command(after_help = solve::SOLVE_EXAMPLES)]
    Solve(solve::SolveOptions),
    /// Check the regions and strategies of a game's solution, without solving
    #[command(after_help = format!("{}\n\n{STATUSES}", solve::VERIFY_EXAMPLES))]
    Verify(solve::VerifyOptions),
    /// Remove fixpoint alternation, on a class of models or on one model
    #[command(after_help = format!("{}\n\n{STATUSES}", collapse::EXAMPLES))]
    Collapse(collapse::Options),
    /// Decide whether a property can hold
    #[command(after_help = format!("{}\n\n{STATUSES}", decide::SAT_EXAMPLES))]
    Sat(decide::SatOptions),
    /// Decide whether one property follows from another
    #[command(after_help = format!("{}\n\n{STATUSES}", decide::IMPLIES_EXAMPLES))]
    Implies(decide::PairOptions),
    /// Decide whether two properties say the same, or two models are strongly bisimilar
    #[command(after_help = format!("{}\n\n{STATUSES}", decide::EQUIV_EXAMPLES))]
    Equiv(decide::PairOptions),
    /// Find a property with less alternation that follows from one and excludes another
    #[command(after_help = format!("{}\n\n{STATUSES}", between::SEPARATE_EXAMPLES))]
    Separate(between::SeparateOptions),
    /// Find a term with less alternation that lies between two others in every complete lattice
    #[command(after_help = format!("{}\n\n{STATUSES}", between::INTERPOLATE_EXAMPLES))]
    Interpolate(between::InterpolateOptions),
    /// Tell whether a property of words is safety, guarantee, obligation, recurrence or persistence
    #[command(after_help = format!("{}\n\n{STATUSES}", classify::EXAMPLES))]
    Classify(classify::Options),
    /// Describe a property, an automaton, a model or a game
    #[command(after_help = format!("{}\n\n{STATUSES}", info::EXAMPLES))]
    Info(info::Options),
    /// Write a file in another format, negate or determinise a property, or minimize a model
    #[command(after_help = format!("{}\n\n{}\n\n{STATUSES}", convert::CONVERT_EXAMPLES, convert::FORMATS))]
    Convert(convert::ConvertOptions),
    /// Make a model, a formula or a game of any size
    #[command(after_help = format!("{}\n\n{STATUSES}", generate::EXAMPLES))]
    Generate(generate::Options),
    /// Write a script that completes munu's commands and options in a shell
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Options),
}
