//! `munu sat`, `munu implies` and `munu equiv`.

use std::path::PathBuf;

use clap::{ArgMatches, Args};
use munu::{Class, Document, Format, Property, Reasoner, Witness};

use crate::console::printable;
use crate::data::{Data, attach, read_properties, read_property};
use crate::operands::{Operand, Pair, Single};
use crate::run::Run;
use crate::status::{Failure, Status};
use crate::{compare, files};

pub const SAT_EXAMPLES: &str = "\
Examples:
  munu sat --ltl 'G F a & F G !a'
  munu sat automata.hoa              a verdict for each automaton";

pub const IMPLIES_EXAMPLES: &str = "\
Example:
  munu implies --ltl 'F G a' --ltl 'G F a'";

pub const EQUIV_EXAMPLES: &str = "\
Examples:
  munu equiv monitor.hoa --ltl 'G(a -> F b)'
  munu equiv lift.aut lift-refactored.aut      are the models strongly bisimilar?

Two properties are told apart by a witness, and two models by a formula that holds in the first.";

#[derive(Args)]
struct Question {
    /// The structures that are meant: all, or words [default: words for LTL and HOA]
    #[arg(long, value_name = "CLASS", default_value = "all", hide_default_value = true)]
    over: Class,

    /// Also write the witness, if there is one, as a model
    #[arg(long, value_name = "FILE.fsm")]
    witness: Option<PathBuf>,

    #[command(flatten)]
    data: Data,
}

#[derive(Args)]
pub struct SatOptions {
    #[command(flatten)]
    input: Single,

    #[command(flatten)]
    question: Question,
}

#[derive(Args)]
pub struct PairOptions {
    #[command(flatten)]
    pair: Pair,

    #[command(flatten)]
    question: Question,
}

pub fn sat(options: &SatOptions, run: &mut Run) -> Result<Status, Failure> {
    let (operand, question) = (options.input.operand(), &options.question);
    let reasoner = question.begin(std::slice::from_ref(&operand), run)?;
    let properties = read_properties(&operand, question.data.read(run)?.as_ref(), run)?;
    run.heed_warnings()?;
    if properties.len() > 1 && question.witness.is_some() {
        return Err(Failure::usage(
            format!("--witness writes one model, but {} holds several properties", operand.title()),
            &[],
        ));
    }
    run.each(properties, |property, run| {
        let witness = reasoner.witness(&property)?;
        question.answer(witness.is_some(), witness, None, run)
    })
}

pub fn implies(
    options: &PairOptions,
    matches: &ArgMatches,
    run: &mut Run,
) -> Result<Status, Failure> {
    let (operands, question) = (options.pair.operands(matches)?, &options.question);
    let (reasoner, specification) = (question.begin(&operands, run)?, question.data.read(run)?);
    let [premise, conclusion] = [
        read_property(&operands[0], specification.as_ref(), run)?,
        read_property(&operands[1], specification.as_ref(), run)?,
    ];
    run.heed_warnings()?;
    let witness = reasoner.counterexample(&premise, &conclusion)?;
    question.answer(witness.is_none(), witness, Some(&operands), run)
}

pub fn equiv(
    options: &PairOptions,
    matches: &ArgMatches,
    run: &mut Run,
) -> Result<Status, Failure> {
    let (operands, question) = (options.pair.operands(matches)?, &options.question);
    let reasoner = question.begin(&operands, run)?;
    let [first, second]: [Property; 2] =
        match (run.read_document(&operands[0])?, run.read_document(&operands[1])?) {
            (Document::Model(_), Document::Model(_))
                if question.witness.is_some() || question.over != Class::All =>
            {
                return Err(Failure::usage(
                    "--witness and --over apply to properties, and these are models",
                    &[],
                ));
            }
            (Document::Model(first), Document::Model(second)) => {
                return compare::run(&first, &second, run);
            }
            (Document::Property(first), Document::Property(second)) => {
                let specification = question.data.read(run)?;
                [attach(first, specification.as_ref())?, attach(second, specification.as_ref())?]
            }
            _ => {
                return Err(Failure::usage(
                    "equiv compares two properties or two models",
                    &["munu check decides a property on a model"],
                ));
            }
        };
    let witness = reasoner.difference(&first, &second)?;
    question.answer(witness.is_none(), witness, Some(&operands), run)
}

impl Question {
    fn begin(&self, operands: &[Operand], run: &mut Run) -> Result<Reasoner, Failure> {
        run.owes_verdict = true;
        let inputs = [operands, self.data.operand().as_slice()].concat();
        Operand::vet_standard_input(&inputs)?;
        self.witness
            .iter()
            .try_for_each(|path| files::vet_extra("--witness", path, Some(Format::Fsm), &inputs))?;
        Ok(Reasoner::new().over(self.over).budget(run.budget.clone()))
    }

    /// The file comes before the verdict, so that a failure to write it leaves that open.
    fn answer(
        &self,
        verdict: bool,
        witness: Option<Witness>,
        sides: Option<&[Operand; 2]>,
        run: &mut Run,
    ) -> Result<Status, Failure> {
        let mut lines = Vec::new();
        if let Some(Witness { model, word, holds_in_first, .. }) = witness {
            let model = Document::Model(model);
            self.witness.iter().try_for_each(|path| {
                run.deliver(Some(path), |out| model.write(Format::Fsm, out))
            })?;
            if let Some(sides) = sides {
                let [holder, other] =
                    [!holds_in_first, holds_in_first].map(|side| sides[usize::from(side)].name());
                run.report.set("holds", if holds_in_first { "first" } else { "second" });
                lines.push(format!(
                    "{} holds and {} does not, on:",
                    printable(&holder),
                    printable(&other)
                ));
            }
            if let Some(word) = word {
                run.report.set("word", word.to_string());
                lines.push(printable(&word.to_string()));
            }
        }
        run.report.set("verdict", verdict);
        run.say(verdict);
        lines.iter().for_each(|line| run.say(line));
        Ok(if verdict { Status::True } else { Status::False })
    }
}
