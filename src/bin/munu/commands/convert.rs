//! `munu convert`.

use clap::Args;
use munu::{Branching, Class, Collapse, Construction, Document, Format, Model, Property, Reasoner};

use crate::console::Message;
use crate::data::{Data, attach};
use crate::destination::Destination;
use crate::operands::Single;
use crate::options::one_of;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const CONVERT_EXAMPLES: &str = "\
Examples:
  munu convert fair.mcl --to mcf           CADP's formula for mCRL2
  munu convert fair.mcf --negate --to mes  its negation, as an equation system
  munu convert --ltl 'F G a' --branching deterministic
  munu convert fair.mcf --branching nondeterministic --to mes   its disjunctive form
  munu convert lift.aut --minimize -o small.aut
  munu convert system.txt --to pg          a Boolean equation system as a game
  munu convert arbiter.pg -o arbiter.svg   a picture of the game and its solution";

pub const FORMATS: &str = "\
A property becomes mcf, mes or mcl, and on words hoa, ltl or s1s; a model aut or fsm; a game pg or bes. \
Each can be drawn as svg, or as dot for Graphviz.";

/// Unasked, guarding may multiply a property's size by this much, and add this many equations.
const GUARDING: (u64, u64) = (4, 1000);

#[derive(Args)]
pub struct ConvertOptions {
    #[command(flatten)]
    input: Single,

    #[command(flatten)]
    data: Data,

    /// Write the negation of a property
    #[arg(long)]
    negate: bool,

    /// Write a reduced word automaton of this kind; for a formula, nondeterministic is its disjunctive form
    #[arg(long, value_name = "KIND", value_parser = one_of(Branching::ALL, Branching::name), conflicts_with = "guard")]
    branching: Option<Branching>,

    /// Write the word automaton that this construction of Löding and Thomas gives
    #[arg(long, value_name = "NAME", value_parser = one_of(Construction::ALL, Construction::name), conflicts_with_all = ["guard", "branching"])]
    construction: Option<Construction>,

    /// The structures that a formula is read on: all, trees or words [default: words for LTL and HOA]
    #[arg(long, value_name = "CLASS")]
    over: Option<Class>,

    /// Guard a property's variables even if that makes it much larger
    #[arg(long)]
    guard: bool,

    /// Write the smallest model that is strongly bisimilar
    #[arg(long)]
    minimize: bool,

    #[command(flatten)]
    destination: Destination,
}

pub fn convert(options: &ConvertOptions, run: &mut Run) -> Result<Status, Failure> {
    let operand = options.input.operand();
    options.destination.vet([&operand].into_iter().chain(&options.data.operand()))?;
    if options.destination.format().is_none()
        && !options.minimize
        && options.property_option().is_none()
    {
        return Err(Failure::usage(
            "no format to convert to",
            &["add --to FORMAT, or give the output file its extension", FORMATS],
        ));
    }
    let (documents, specification) = (run.read_documents(&operand)?, options.data.read(run)?);
    let format = options.destination.format();
    let is_on_words = options.over == Some(Class::Words)
        || options.construction.is_some()
        || options.branching.is_some_and(|kind| kind != Branching::Nondeterministic)
        || format.is_some_and(Format::is_on_words);
    if is_on_words && options.over.is_some_and(|class| class != Class::Words) {
        return Err(Failure::usage(
            "this makes an automaton on words, so --over can only be words",
            &["over all and trees there is --branching nondeterministic, as mes or mcf"],
        ));
    }
    let documents = Vec::from_iter(documents.into_iter().map(|document| match document {
        Document::Property(property) => attach(property, specification.as_ref()).map(|property| {
            Document::Property(if is_on_words { property.on_words() } else { property })
        }),
        other => Ok(other),
    }));
    let documents = documents.into_iter().collect::<Result<Vec<_>, _>>()?;
    let format = options.destination.choose(documents[0].formats())?;
    let misplaced = |option, what| {
        Failure::usage(format!("{option} applies to {what}, which {} is not", operand.title()), &[])
    };
    options.destination.write_each(documents, format, run, |document, run| {
        match (document, options.property_option()) {
            (Document::Model(_) | Document::Game(_), Some(option)) => {
                Err(misplaced(option, "a property"))
            }
            (Document::Model(model), _) => {
                rewrite_model(model, format, options, run).map(Document::Model)
            }
            _ if options.minimize => Err(misplaced("--minimize", "a model")),
            (Document::Property(property), _) => {
                rewrite_property(property, format, options, run).map(Document::Property)
            }
            (other, _) => Ok(other),
        }
    })
}

impl ConvertOptions {
    /// One of the options given that only a property can have.
    fn property_option(&self) -> Option<&'static str> {
        let given = [
            ("--negate", self.negate),
            ("--guard", self.guard),
            ("--branching", self.branching.is_some()),
            ("--construction", self.construction.is_some()),
            ("--over", self.over.is_some()),
        ];
        given.into_iter().find_map(|(option, is_given)| is_given.then_some(option))
    }
}

fn rewrite_model(
    mut model: Model,
    format: Format,
    options: &ConvertOptions,
    run: &mut Run,
) -> Result<Model, Failure> {
    if format == Format::Aut && model.parameters().len() > 0 {
        run.caution(Message::new(
            "an .aut file has no state parameters, so they are left out",
            &[],
        ));
        run.heed_warnings()?;
        model = model.without_parameters();
    }
    if options.minimize {
        model = model.minimized(&run.budget)?;
        run.report.set("states", model.state_count());
        run.report.set("transitions", model.transition_count());
    }
    Ok(model)
}

fn rewrite_property(
    property: Property,
    format: Format,
    options: &ConvertOptions,
    run: &mut Run,
) -> Result<Property, Failure> {
    let property = if options.negate { property.negated() } else { property };
    let class = options.over.unwrap_or(Class::All);
    if !matches!(class, Class::All | Class::Trees | Class::Words) {
        return Err(Failure::usage(
            "convert works --over all, trees and words",
            &["munu collapse rewrites a property for other classes"],
        ));
    }
    let reasoner = Reasoner::new().over(class).budget(run.budget.clone());
    run.heed(&reasoner.warnings(&property))?;
    if options.branching == Some(Branching::Nondeterministic) && !property.is_on_words() {
        return Ok(reasoner.disjunctive(&property)?);
    } else if property.is_on_words()
        && options.over.is_none()
        && matches!(format, Format::Mes | Format::Mcf | Format::Mcl)
    {
        let help = [
            "on a model, `munu collapse --like MODEL` gives a formula that speaks of every run",
            "--over words says that words are meant",
        ];
        run.caution(Message::new("this formula means the same only on infinite words", &help));
        run.heed_warnings()?;
    }
    let property = if class == Class::Trees { property.on_trees(&run.budget)? } else { property };
    let property = match (options.branching, options.construction) {
        (Some(branching), _) => property.with_branching(branching, &run.budget)?,
        (_, Some(construction)) => property.constructed(construction, &run.budget)?,
        _ => property,
    };
    if format == Format::S1s {
        return Ok(Collapse::new()
            .budget(run.budget.clone())
            .over(&property, Class::Words)?
            .property);
    } else if property.is_on_words() && !matches!(format, Format::Mes | Format::Mcf | Format::Mcl) {
        return Ok(property);
    }
    if options.guard {
        return Ok(property.guarded(&run.budget)?);
    }
    let simple = property.simplified(&run.budget)?;
    let summary = simple.summary(&run.budget)?;
    if summary.guarded {
        return Ok(simple);
    }
    simple.guarded(&run.budget.clone().max_size(GUARDING.0 * summary.size + GUARDING.1)).or_else(
        |_| {
            run.budget.check_time()?;
            let cause = "the result is left unguarded, since guarding would make it much larger";
            run.caution(Message::new(cause, &["--guard does it all the same"]));
            run.heed_warnings().map(|()| simple)
        },
    )
}
