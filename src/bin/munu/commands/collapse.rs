//! `munu collapse`.

use std::path::PathBuf;

use clap::Args;
use munu::{Checker, Class, Collapse, Content, Document, Format, Method, Model, Target};

use crate::data::{Data, read_properties};
use crate::destination::Destination;
use crate::operands::{Operand, Single};
use crate::options::one_of;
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
    property: Single,

    #[command(flatten)]
    data: Data,

    /// Where the result must be right: all (the default, if munu finds a proof), trees, dag, words, nested-words, bdag:W, fvs:K, fes:K or scc:K
    #[arg(long, value_name = "CLASS", default_value = "all", hide_default_value = true)]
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

    /// With --like: the label that `tau` in the property matches, such as CADP's i
    #[arg(long, value_name = "LABEL", default_value = "tau", requires = "like")]
    tau: String,

    #[command(flatten)]
    destination: Destination,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let (operand, like) = (options.property.operand(), options.like.clone().map(Operand::Path));
    let inputs = Vec::from_iter(
        [Some(operand.clone()), like.clone(), options.data.operand()].into_iter().flatten(),
    );
    Operand::vet_standard_input(&inputs)?;
    options.destination.vet(&inputs)?;
    let properties = read_properties(&operand, options.data.read(run)?.as_ref(), run)?;
    run.heed_warnings()?;
    let formats: &[Format] = match like {
        Some(_) => &[Format::Mes, Format::Mcf, Format::Mcl],
        None if properties[0].is_on_words() => {
            &[Format::Hoa, Format::Ltl, Format::S1s, Format::Mes, Format::Mcf, Format::Mcl]
        }
        None if matches!(options.over, Class::All | Class::Words) => {
            &[Format::Mes, Format::Mcf, Format::Mcl, Format::Hoa, Format::Ltl, Format::S1s]
        }
        None => &[Format::Mes, Format::Mcf, Format::Mcl],
    };
    let format = options.destination.choose(formats)?;
    let model =
        like.map(|model| run.read(&model, Some(Content::Model), Model::read)).transpose()?;

    let collapse = Collapse::new().method(options.method).budget(run.budget.clone());
    let collapse = options.target.into_iter().fold(collapse, Collapse::target);
    options.destination.write_each(properties, format, run, |property, run| {
        let collapsed = match &model {
            None if format.is_on_words() => collapse.over(&property.on_words(), options.over)?,
            None => collapse.over(&property, options.over)?,
            Some(model) => collapse.like(&property, &Checker::new(model).tau(&options.tau))?,
        };
        run.heed(collapsed.property.warnings())?;
        run.report.set("over", collapsed.class.to_string());
        run.report.set("target", collapsed.target.name());
        collapsed.rounds.into_iter().for_each(|rounds| run.report.set("rounds", rounds));
        run.report.set("equations", collapsed.equations);
        Ok(Document::Property(collapsed.property))
    })
}
