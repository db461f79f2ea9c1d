//! `munu classify`: the place of a property of words in the safety-progress hierarchy.

use clap::Args;
use munu::{Class, Reasoner, WordClasses};

use crate::input::operands::OneOperand;
use crate::input::properties::{DataOption, read_properties};
use crate::options::parse_name;
use crate::output::json::{Details, reasoning as json};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu classify --ltl 'G(request -> F grant)'
  munu classify automata.hoa                   the class of each";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: OneOperand,

    #[command(flatten)]
    data: DataOption,

    /// The structures that are meant, which can only be words
    #[arg(long, value_name = "CLASS", default_value = "words", value_parser = parse_name::<Class>)]
    over: Class,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    if options.over != Class::Words {
        return Err(Failure::bad_input("classify works --over words only")
            .with_help("munu info tells how a formula alternates"));
    }
    let specification = options.data.read(&[], run)?;
    let properties = read_properties(&options.input.operand(), specification.as_ref(), run)?;
    for property in &properties {
        run.warn_all(&Reasoner::new().warnings(property));
    }
    run.stop_if_strict()?;

    run.answer_each(properties, |property, run| {
        let classes = property.classify(&run.budget)?;
        let Description { name, monitor, automaton } = describe_narrowest(classes);
        run.report.details = Some(Details::Classify(json::Classify {
            safety: classes.safety,
            guarantee: classes.guarantee,
            obligation: classes.obligation,
            recurrence: classes.recurrence,
            persistence: classes.persistence,
            class: name,
        }));
        run.print_line(format_args!("{name}\n{monitor} {automaton}"));
        Ok(Status::True)
    })
}

/// A class, and what it means in practice.
struct Description {
    name: &'static str,
    /// What a monitor can see of such a property.
    monitor: &'static str,
    /// Which deterministic automata exist for it.
    automaton: &'static str,
}

fn describe_narrowest(classes: WordClasses) -> Description {
    const MISSES_BOTH: &str = "A monitor misses some violations and some successes.";
    const BUCHI: &str = "A deterministic Büchi automaton exists.";
    if classes.safety && classes.guarantee {
        Description {
            name: "safety and guarantee",
            monitor: "A monitor settles it after a bounded number of steps.",
            automaton: BUCHI,
        }
    } else if classes.safety {
        Description {
            name: "safety",
            monitor: "A monitor sees every violation after finitely many steps.",
            automaton: BUCHI,
        }
    } else if classes.guarantee {
        Description {
            name: "guarantee",
            monitor: "A monitor sees every success after finitely many steps.",
            automaton: BUCHI,
        }
    } else if classes.obligation {
        Description {
            name: "obligation",
            monitor: MISSES_BOTH,
            automaton: "A weak deterministic Büchi automaton exists.",
        }
    } else if classes.recurrence {
        Description {
            name: "recurrence",
            monitor: MISSES_BOTH,
            automaton: "A deterministic Büchi automaton exists, but no co-Büchi one.",
        }
    } else if classes.persistence {
        Description {
            name: "persistence",
            monitor: MISSES_BOTH,
            automaton: "No deterministic Büchi automaton exists, but a co-Büchi one does.",
        }
    } else {
        Description {
            name: "reactivity",
            monitor: MISSES_BOTH,
            automaton: "No deterministic Büchi or co-Büchi automaton exists.",
        }
    }
}
