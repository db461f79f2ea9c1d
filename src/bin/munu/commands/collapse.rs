//! `munu collapse`: an equivalent property with less alternation, on a class of models or on one.

use std::path::PathBuf;

use clap::Args;
use munu::{Checker, Class, Collapse, Document, Format, Method, Property, Target};

use crate::input::hiding::HideOption;
use crate::input::operands::{OneOperand, Operand, validate_standard_input};
use crate::input::properties::{DataOption, read_properties};
use crate::options::{one_of, parse_name};
use crate::output::destination::Destination;
use crate::output::json::{Details, writing as json};
use crate::reasoning::warn_if_branching;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu collapse fair.mcf --like lift.aut -o fair.mcl   for CADP, on this model
  munu collapse fair.mcf --over fvs:2                  where 2 states meet every cycle
  munu collapse fair.mcf --over scc:8 --to mcf         where components have at most 8 states
  munu collapse parity.hoa --to hoa                    a weak alternating automaton

The result is an equation system, or for LTL and HOA an automaton, unless --to or the output file's extension says otherwise.";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    property: OneOperand,

    #[command(flatten)]
    data: DataOption,

    /// Where the result must be right: all (the default, if munu finds a proof), trees, dag, words, nested-words, bdag:W, fvs:K, fes:K, scc:K or transitive
    #[arg(long, value_name = "CLASS", default_value = "all", hide_default_value = true, value_parser = parse_name::<Class>)]
    over: Class,

    /// Use the fewest rounds that keep the verdict of every state of this model
    #[arg(long, value_name = "MODEL", conflicts_with = "over")]
    like: Option<PathBuf>,

    /// The fragment to reach [default: alternation-free; on scc:K the smaller of the others]
    #[arg(long, value_name = "FRAGMENT", value_parser = one_of(Target::ALL, Target::name))]
    target: Option<Target>,

    /// The construction
    #[arg(long, value_name = "NAME", default_value = "direct", value_parser = one_of(Method::ALL, Method::name))]
    method: Method,

    /// Leave the construction as it is, and do not simplify it by proof
    #[arg(long)]
    no_simplify: bool,

    /// With --like: the label that `tau` in the property matches, such as CADP's i
    #[arg(long, value_name = "LABEL", default_value = "tau", requires = "like")]
    tau: String,

    #[command(flatten)]
    hide: HideOption,

    #[command(flatten)]
    destination: Destination,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let operand = options.property.operand();
    let model_operand = options.like.clone().map(Operand::Path);
    let mut inputs = options.data.inputs_with(std::slice::from_ref(&operand));
    inputs.extend_from_slice(model_operand.as_slice());
    validate_standard_input(&inputs)?;
    options.destination.validate(&inputs)?;

    let specification = options.data.read(model_operand.as_slice(), run)?;
    let properties = read_properties(&operand, specification.as_ref(), run)?;
    run.stop_if_strict()?;
    let format = options.destination.choose_format(options.formats_for(&properties[0]))?;
    options.hide.apply(&options.tau, run);
    let model = match &model_operand {
        Some(operand) => Some(run.read_model(operand)?),
        None if options.hide.is_given() => {
            return Err(Failure::bad_input(
                "--hide applies to the model of --like, and there is none",
            ));
        }
        None => None,
    };
    run.finish_hiding()?;
    if let Some(model) = &model {
        run.warn_all(&Checker::new(model).tau(&options.tau).warnings());
    }

    let mut collapse = Collapse::new()
        .method(options.method)
        .simplify(!options.no_simplify)
        .budget(run.budget.clone());
    if let Some(target) = options.target {
        collapse = collapse.target(target);
    }
    options.destination.write_each(properties, format, run, |property, run| {
        let collapsed = if let Some(model) = &model {
            collapse.like(&property, &Checker::new(model).tau(&options.tau))?
        } else if format.is_on_words() {
            if options.over != Class::Words {
                warn_if_branching(&property, run)?;
                run.stop_if_strict()?;
            }
            collapse.over(&property.on_words(), options.over)?
        } else {
            collapse.over(&property, options.over)?
        };
        run.warn_all(collapsed.property.warnings());
        run.stop_if_strict()?;
        run.report.details = Some(Details::Collapse(json::Collapse {
            over: collapsed.class.to_string(),
            target: collapsed.target.name(),
            rounds: collapsed.rounds,
            equations: collapsed.equations,
        }));
        Ok(Document::Property(collapsed.property))
    })
}

impl Options {
    /// The formats that the result can be written in, the default first.
    fn formats_for(&self, property: &Property) -> &'static [Format] {
        use Format::{Hoa, Latex, Ltl, Mcf, Mcl, Mes, S1s};
        if self.like.is_some() {
            &[Mes, Mcf, Mcl, Latex]
        } else if property.is_on_words() {
            &[Hoa, Ltl, S1s, Mes, Mcf, Mcl, Latex]
        } else if matches!(self.over, Class::All | Class::Words) {
            &[Mes, Mcf, Mcl, Hoa, Ltl, S1s, Latex]
        } else {
            &[Mes, Mcf, Mcl, Latex]
        }
    }
}
