//! `munu convert`: a file in another format, perhaps negated, determinised or minimized on the way.

use clap::Args;
use munu::{
    Branching, Class, Collapse, Construction, Document, Equivalence, Format, Model, Property,
    Reasoner,
};

use crate::input::hiding::HideOption;
use crate::input::operands::{OneOperand, Operand};
use crate::input::parity::ParityOption;
use crate::input::properties::{DataOption, with_data};
use crate::options::{one_of, parse_name};
use crate::output::destination::Destination;
use crate::output::json::{Details, writing as json};
use crate::output::message::Message;
use crate::reasoning::warn_if_branching;
use crate::run::Run;
use crate::status::{Attempt, Failure, Status, tolerate_limit};

pub const EXAMPLES: &str = "\
Examples:
  munu convert fair.mcl --to mcf           CADP's formula for mCRL2
  munu convert fair.mcf --negate --to mes  its negation, as an equation system
  munu convert fair.mcf --to latex         for a paper or a slide
  munu convert --ltl 'F G a' --branching deterministic
  munu convert fair.mcf --branching nondeterministic --to mes   its disjunctive form
  munu convert lift.mcrl2 -o lift.aut      the state space of a specification
  munu convert lift.aut --minimize -o small.aut
  munu convert lift.mcrl2 --hide up,down --minimize --modulo branching -o lift.svg
  munu convert system.txt --to pg          a Boolean equation system as a game
  munu convert course.gm --parity min      the same game, with the largest priority deciding
  munu convert arbiter.pg -o arbiter.svg   a picture of the game and its solution";

pub const FORMATS: &str = "\
A property becomes mcf, mes, mcl or latex, and on words hoa, ltl or s1s; a model aut or fsm; a game pg or bes. \
Each can be drawn as svg, or as dot for Graphviz.";

/// Without `--guard`, guarding may multiply a property's size by this factor, and add this much.
const MAX_GUARDING_FACTOR: u64 = 4;
const MAX_GUARDING_EXTRA: u64 = 1000;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: OneOperand,

    #[command(flatten)]
    data: DataOption,

    /// Write the negation of a property
    #[arg(long)]
    negate: bool,

    /// Drop and merge the parts of a property where that is proved harmless
    #[arg(long, conflicts_with_all = ["branching", "construction"])]
    simplify: bool,

    /// Write a reduced word automaton of this kind; for a formula, nondeterministic is its disjunctive form
    #[arg(long, value_name = "KIND", value_parser = one_of(Branching::ALL, Branching::name), conflicts_with = "guard")]
    branching: Option<Branching>,

    /// Write the word automaton that this construction of Löding and Thomas gives
    #[arg(long, value_name = "NAME", value_parser = one_of(Construction::ALL, Construction::name), conflicts_with_all = ["guard", "branching"])]
    construction: Option<Construction>,

    /// The structures that a formula is read on: all, trees or words [default: words for LTL and HOA]
    #[arg(long, value_name = "CLASS", value_parser = parse_name::<Class>)]
    over: Option<Class>,

    /// Guard a property's variables even if that makes it much larger
    #[arg(long)]
    guard: bool,

    /// Write a model's quotient, with one state for each class of equivalent states
    #[arg(long)]
    minimize: bool,

    /// With --minimize: strong (the default), branching, divergence-branching, weak, trace or weak-trace
    #[arg(long, value_name = "EQUIVALENCE", value_parser = parse_name::<Equivalence>, requires = "minimize")]
    modulo: Option<Equivalence>,

    #[command(flatten)]
    hide: HideOption,

    /// A label of the model that becomes `tau`, such as CADP's i
    #[arg(long, value_name = "LABEL")]
    tau: Option<String>,

    /// Of a specification, write only the transitions of the states fewer than K steps from the start
    #[arg(long, value_name = "K")]
    depth: Option<u64>,

    #[command(flatten)]
    parity: ParityOption,

    #[command(flatten)]
    destination: Destination,
}

impl Options {
    /// The first of the options given that apply only to a property.
    fn property_option(&self) -> Option<&'static str> {
        let options = [
            ("--negate", self.negate),
            ("--simplify", self.simplify),
            ("--guard", self.guard),
            ("--branching", self.branching.is_some()),
            ("--construction", self.construction.is_some()),
            ("--over", self.over.is_some()),
        ];
        options.into_iter().find(|&(_, is_given)| is_given).map(|(option, _)| option)
    }

    /// The first of the options given that apply only to a model.
    fn model_option(&self) -> Option<&'static str> {
        let options = [
            ("--minimize", self.minimize),
            ("--hide", self.hide.is_given()),
            ("--tau", self.tau.is_some()),
        ];
        options.into_iter().find(|&(_, is_given)| is_given).map(|(option, _)| option)
    }

    /// Whether an option or the output format makes sense only for a property of words.
    fn implies_words(&self) -> bool {
        self.over == Some(Class::Words)
            || self.construction.is_some()
            || self.branching.is_some_and(|kind| kind != Branching::Nondeterministic)
            || self.destination.requested_format().is_some_and(Format::is_on_words)
    }
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let operand = options.input.operand();
    let destination = &options.destination;
    destination.validate(&options.data.inputs_with(std::slice::from_ref(&operand)))?;
    let rewrites = options.model_option().is_some()
        || options.property_option().is_some()
        || options.parity.is_given();
    if destination.requested_format().is_none() && !rewrites {
        return Err(Failure::bad_input("no format to convert to")
            .with_help("add --to FORMAT, or give the output file its extension")
            .with_help(FORMATS));
    }
    let documents = read_documents(&operand, options, run)?;
    let format = destination.choose_format(documents[0].formats())?;
    destination.write_each(documents, format, run, |document, run| {
        validate_options(&document, &operand, options)?;
        Ok(match document {
            Document::Model(model) => Document::Model(rewrite_model(model, format, options, run)?),
            Document::Property(property) => {
                Document::Property(rewrite_property(property, format, options, run)?)
            }
            other => other,
        })
    })
}

/// Reads the input. Properties get their data, and are negated and read on words as the options say.
fn read_documents(
    operand: &Operand,
    options: &Options,
    run: &mut Run,
) -> Result<Vec<Document>, Failure> {
    let specification = options.data.read(std::slice::from_ref(operand), run)?;
    run.max_depth = options.depth;
    options.hide.apply_with_internal(options.tau.as_deref(), run);
    options.parity.apply(run);
    let documents = run.read_documents(operand)?;
    options.parity.validate(&documents, operand)?;
    if options.implies_words() && options.over.is_some_and(|class| class != Class::Words) {
        let cause = "this makes an automaton on words, so --over can only be words";
        let help = "over all and trees there is --branching nondeterministic, as mes or mcf";
        return Err(Failure::bad_input(cause).with_help(help));
    }
    let prepare = |document| {
        let Document::Property(property) = document else { return Ok(document) };
        let mut property = with_data(property, specification.as_ref())?;
        if options.negate {
            property = property.negated();
        }
        if options.implies_words() {
            if options.over.is_none() {
                warn_if_branching(&property, run)?;
            }
            property = property.on_words();
        }
        Ok(Document::Property(property))
    };
    documents.into_iter().map(prepare).collect()
}

/// Refuses an option that applies to another kind of document.
fn validate_options(
    document: &Document,
    operand: &Operand,
    options: &Options,
) -> Result<(), Failure> {
    let refuse = |option: &str, kind: &str| {
        let title = operand.title();
        Err(Failure::bad_input(format!("{option} applies to {kind}, which {title} is not")))
    };
    if let Some(option) = options.property_option()
        && !matches!(document, Document::Property(_))
    {
        return refuse(option, "a property");
    }
    if let Some(option) = options.model_option()
        && !matches!(document, Document::Model(_))
    {
        return refuse(option, "a model");
    }
    Ok(())
}

fn rewrite_model(
    mut model: Model,
    format: Format,
    options: &Options,
    run: &mut Run,
) -> Result<Model, Failure> {
    run.finish_hiding()?;
    let equivalence = options.modulo.unwrap_or_default();
    let has_parameters = model.parameters().len() > 0;
    if has_parameters && format == Format::Aut {
        run.warn(Message::new("an .aut file has no state parameters, so they are left out"));
        model = model.without_parameters();
    } else if has_parameters && equivalence != Equivalence::Strong {
        run.warn(Message::new(
            "only strong bisimilarity keeps state parameters, so they are left out",
        ));
    }
    run.stop_if_strict()?;
    if options.minimize {
        model = model.minimized_modulo(equivalence, &run.budget)?;
        run.report.details = Some(Details::Minimize(json::Minimize {
            states: model.state_count(),
            transitions: model.transition_count(),
        }));
    }
    Ok(model)
}

fn rewrite_property(
    mut property: Property,
    format: Format,
    options: &Options,
    run: &mut Run,
) -> Result<Property, Failure> {
    let class = options.over.unwrap_or(Class::All);
    if !matches!(class, Class::All | Class::Trees | Class::Words) {
        return Err(Failure::bad_input("convert works --over all, trees and words")
            .with_help("munu collapse rewrites a property for other classes"));
    }
    let reasoner = Reasoner::new().over(class).budget(run.budget.clone());
    run.warn_all(&reasoner.warnings(&property));
    run.stop_if_strict()?;

    if options.branching == Some(Branching::Nondeterministic) && !property.is_on_words() {
        return Ok(reasoner.disjunctive(&property)?);
    }
    if property.is_on_words() && is_mu_calculus(format) && options.over.is_none() {
        run.warn(only_on_words_warning());
        run.stop_if_strict()?;
    }
    if class == Class::Trees {
        property = property.on_trees(&run.budget)?;
    }
    if options.simplify {
        property = reasoner.simplify(&property)?;
    }
    if let Some(branching) = options.branching {
        property = property.with_branching(branching, &run.budget)?;
    } else if let Some(construction) = options.construction {
        property = property.constructed(construction, &run.budget)?;
    }

    if format == Format::S1s {
        // S1S is written from a weak automaton.
        let collapse = Collapse::new().budget(run.budget.clone());
        Ok(collapse.over(&property, Class::Words)?.property)
    } else if property.is_on_words() && !is_mu_calculus(format) {
        Ok(property)
    } else if options.guard {
        Ok(property.guarded(&run.budget)?)
    } else if format == Format::Latex {
        // A reader wants to see the formula as it was written.
        Ok(property)
    } else {
        guard_if_cheap(property.simplified(&run.budget)?, run)
    }
}

fn is_mu_calculus(format: Format) -> bool {
    matches!(format, Format::Mes | Format::Mcf | Format::Mcl)
}

fn only_on_words_warning() -> Message {
    let help = "on a model, `munu collapse --like MODEL` gives a formula that speaks of every run";
    Message::new("this formula means the same only on infinite words")
        .with_help(help)
        .with_help("--over words says that words are meant")
}

/// Guards the property's variables, or warns if that would make it much larger.
fn guard_if_cheap(property: Property, run: &mut Run) -> Result<Property, Failure> {
    let summary = property.summary(&run.budget)?;
    if summary.guarded {
        return Ok(property);
    }
    let max_size = MAX_GUARDING_FACTOR * summary.size + MAX_GUARDING_EXTRA;
    match tolerate_limit(property.guarded(&run.budget.clone().max_size(max_size)))? {
        Attempt::Done(guarded) => Ok(guarded),
        Attempt::OverLimit(_) => {
            // The limit may have been the run's timeout, and not the size chosen here.
            run.budget.check_time()?;
            let cause = "the result is left unguarded, since guarding would make it much larger";
            run.warn(Message::new(cause).with_help("--guard does it all the same"));
            run.stop_if_strict()?;
            Ok(property)
        }
    }
}
