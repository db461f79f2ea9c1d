//! `munu classify`.

use clap::Args;
use munu::{Class, Reasoner, WordClasses};

use crate::data::{Data, read_properties};
use crate::operands::Single;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu classify --ltl 'G(request -> F grant)'
  munu classify automata.hoa                   the class of each";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Single,

    #[command(flatten)]
    data: Data,

    /// The structures that are meant, which can only be words
    #[arg(long, value_name = "CLASS", default_value = "words")]
    over: Class,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    if options.over != Class::Words {
        return Err(Failure::usage(
            "classify works --over words only",
            &["munu info tells how a formula alternates"],
        ));
    }
    let properties =
        read_properties(&options.input.operand(), options.data.read(run)?.as_ref(), run)?;
    properties.iter().for_each(|property| run.warn(&Reasoner::new().warnings(property)));
    run.heed_warnings()?;
    run.each(properties, |property, run| {
        let classes = property.classify(&run.budget)?;
        let WordClasses { safety, guarantee, obligation, recurrence, persistence, .. } = classes;
        for (key, holds) in [
            ("safety", safety),
            ("guarantee", guarantee),
            ("obligation", obligation),
            ("recurrence", recurrence),
            ("persistence", persistence),
        ] {
            run.report.set(key, holds);
        }
        let (name, meaning) = in_words(classes);
        run.report.set("class", name);
        run.say(format_args!("{name}\n{meaning}"));
        Ok(Status::True)
    })
}

/// The narrowest class, and what it means.
fn in_words(classes: WordClasses) -> (&'static str, &'static str) {
    match classes {
        WordClasses { safety: true, guarantee: true, .. } => (
            "safety and guarantee",
            "A monitor settles it after a bounded number of steps. A deterministic Büchi automaton exists.",
        ),
        WordClasses { safety: true, .. } => (
            "safety",
            "A monitor sees every violation after finitely many steps. A deterministic Büchi automaton exists.",
        ),
        WordClasses { guarantee: true, .. } => (
            "guarantee",
            "A monitor sees every success after finitely many steps. A deterministic Büchi automaton exists.",
        ),
        WordClasses { obligation: true, .. } => (
            "obligation",
            "A monitor misses some violations and some successes. A weak deterministic Büchi automaton exists.",
        ),
        WordClasses { recurrence: true, .. } => (
            "recurrence",
            "A monitor misses some violations and some successes. A deterministic Büchi automaton exists, but no co-Büchi one.",
        ),
        WordClasses { persistence: true, .. } => (
            "persistence",
            "A monitor misses some violations and some successes. No deterministic Büchi automaton exists, but a co-Büchi one does.",
        ),
        _ => (
            "reactivity",
            "A monitor misses some violations and some successes. No deterministic Büchi or co-Büchi automaton exists.",
        ),
    }
}
