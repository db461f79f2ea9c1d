//! `munu classify`: the place of a property of words in the safety-progress hierarchy, or that of a formula
//! in the alternation hierarchy.

use clap::Args;
use munu::{Class, Format, LeastClass, Property, Reasoner, WordClasses};

use crate::input::operands::OneOperand;
use crate::input::properties::{DataOption, read_properties};
use crate::options::parse_name;
use crate::output::json::{Details, reasoning as json};
use crate::output::message::Message;
use crate::run::Run;
use crate::status::{Attempt, Failure, Status, tolerate_limit};

pub const EXAMPLES: &str = "\
Examples:
  munu classify --ltl 'G(request -> F grant)'
  munu classify automata.hoa                   the class of each
  munu classify fair.mcf --over all            the alternation that it needs";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: OneOperand,

    #[command(flatten)]
    data: DataOption,

    /// The structures that are meant: words, all or trees [default: words]
    #[arg(long, value_name = "CLASS", value_parser = parse_name::<Class>)]
    over: Option<Class>,
}

/// A form that needs more operators than this as a formula is printed as an equation system.
const MAX_FORMULA_SIZE: u64 = 2000;

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let class = options.over.unwrap_or(Class::Words);
    if !matches!(class, Class::Words | Class::All | Class::Trees) {
        return Err(Failure::bad_input("classify works --over words, all and trees"));
    }
    let specification = options.data.read(&[], run)?;
    let operand = options.input.operand();
    let properties = read_properties(&operand, specification.as_ref(), run)?;
    let reasoner = Reasoner::new().over(class).budget(run.budget.clone());
    for property in &properties {
        if class != Class::Words && property.is_on_words() {
            let cause =
                format!("{}: this speaks of infinite words, and not of {class}", operand.title());
            return Err(Failure::bad_input(cause).with_help("leave out --over"));
        }
        run.warn_all(&reasoner.warnings(property));
        if options.over.is_none()
            && let Some(warning) = property.branching_warning(&run.budget)?
        {
            let help = "--over all classifies the formula itself, by its alternation";
            run.warn(Message::from(&warning).with_help(help));
        }
    }
    run.stop_if_strict()?;

    run.answer_each(properties, |property, run| {
        if class == Class::Words {
            classify_words(&property, run)?;
        } else {
            print_least_class(reasoner.least_class(&property)?, run)?;
        }
        Ok(Status::True)
    })
}

fn print_least_class(found: LeastClass, run: &mut Run) -> Result<(), Failure> {
    let small = run.budget.clone().max_size(MAX_FORMULA_SIZE);
    let formula = match tolerate_limit(found.property.to_text(Format::Mcf, &small))? {
        Attempt::Done(text) => text,
        Attempt::OverLimit(_) => found.property.to_text(Format::Mes, &run.budget)?,
    };
    let formula = formula.trim_end().to_owned();
    let meaning = if found.modal {
        "It needs no fixpoint."
    } else if found.pi1 {
        "It needs greatest fixpoints, and no least ones."
    } else if found.sigma1 {
        "It needs least fixpoints, and no greatest ones."
    } else if found.is_least {
        "It needs both least and greatest fixpoints, but no alternation."
    } else {
        "This is an upper bound: munu has found no lower form. It needs both least and greatest fixpoints."
    };
    run.print_line(format_args!("{}\n{meaning}\n{formula}", found.class));
    let LeastClass { modal, pi1, sigma1, class, is_least, .. } = found;
    let keys = json::LeastClass { modal, pi1, sigma1, class, is_least, formula };
    run.report.details = Some(Details::LeastClass(keys));
    Ok(())
}

fn classify_words(property: &Property, run: &mut Run) -> Result<(), Failure> {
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
    Ok(())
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
