//! `munu sat`, `munu implies` and `munu equiv`.

use std::path::PathBuf;

use clap::{ArgMatches, Args};
use munu::{Class, Document, Format, Property, Reasoner, Witness};
use serde_json::json;

use crate::console::Message;
use crate::data::{Data, attach, read_properties, read_property};
use crate::operands::{Operand, Pair, Single};
use crate::run::Run;
use crate::status::{Failure, Status};
use crate::{compare, files, lattices};

pub const SAT_EXAMPLES: &str = "\
Examples:
  munu sat -e '<a>true && [true*]<b>true' --witness model.fsm
  munu sat --ltl 'G F a & F G !a'
  munu sat automata.hoa              a verdict for each automaton";

pub const IMPLIES_EXAMPLES: &str = "\
Examples:
  munu implies strong.mcf weak.mcf
  munu implies --ltl 'F G a' --ltl 'G F a'
  munu implies -e 'a && b || a && c' -e 'a && (b || c)' --over lattices --proof";

pub const EQUIV_EXAMPLES: &str = "\
Examples:
  munu equiv -e '[a*]<b>true' -e 'nu X. (<b>true && [a]X)'
  munu equiv monitor.hoa --ltl 'G(a -> F b)'
  munu equiv lift.aut lift-refactored.aut      are the models strongly bisimilar?

Two properties are told apart by a witness, and two models by a formula that holds in the first.";

#[derive(Args)]
pub struct Question {
    /// The structures that are meant: all, trees or words; implies and equiv also take lattices [default: all, or words for LTL and HOA]
    #[arg(long, value_name = "CLASS")]
    over: Option<Class>,

    /// Also write the witness, if there is one, as a model
    #[arg(long, value_name = "FILE.fsm")]
    witness: Option<PathBuf>,

    /// Decide by the general game alone: no simplifying, tiny models or simulation first
    #[arg(long)]
    no_shortcuts: bool,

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

    /// Over lattices: print a cyclic proof after `true`
    #[arg(long)]
    proof: bool,

    #[command(flatten)]
    question: Question,
}

pub fn sat(options: &SatOptions, run: &mut Run) -> Result<Status, Failure> {
    let (operand, question) = (options.input.operand(), &options.question);
    let reasoner = question.begin(std::slice::from_ref(&operand), run)?;
    let properties = read_properties(&operand, question.data.read(run)?.as_ref(), run)?;
    question.vet(&reasoner, properties.iter().map(|property| (property, &operand)), run)?;
    if properties.len() > 1 && question.witness.is_some() {
        return Err(Failure::usage(
            format!("--witness writes one model, but {} holds several properties", operand.title()),
            &[],
        ));
    }
    run.each(properties, |property, run| {
        let witness = reasoner.witness(&property)?;
        question.answer(witness.is_some(), witness, Subject::One, run)
    })
}

pub fn implies(
    options: &PairOptions,
    matches: &ArgMatches,
    run: &mut Run,
) -> Result<Status, Failure> {
    let (operands, question) = (options.pair.operands(matches)?, &options.question);
    let (reasoner, [premise, conclusion]) = question.read_pair(&operands, run)?;
    if options.is_in_lattices()? {
        return lattices::compare([&premise, &conclusion], &operands, false, options.proof, run);
    }
    let witness = reasoner.counterexample(&premise, &conclusion)?;
    question.answer(witness.is_none(), witness, Subject::OneOf(&operands), run)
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
                if question.witness.is_some()
                    || question.over.is_some_and(|class| class != Class::All) =>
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
    if options.is_in_lattices()? {
        return lattices::compare([&first, &second], &operands, true, options.proof, run);
    }
    question.vet(&reasoner, [&first, &second].into_iter().zip(&operands), run)?;
    let witness = reasoner.difference(&first, &second)?;
    question.answer(witness.is_none(), witness, Subject::OneOf(&operands), run)
}

impl PairOptions {
    fn is_in_lattices(&self) -> Result<bool, Failure> {
        match self.question.over == Some(Class::Lattices) {
            true if self.question.witness.is_some() => {
                Err(Failure::usage("--witness writes a model, and lattices have none", &[]))
            }
            false if self.proof => Err(Failure::usage("--proof needs --over lattices", &[])),
            yes => Ok(yes),
        }
    }
}

/// What holds on a witness.
pub enum Subject<'a> {
    One,
    OneOf(&'a [Operand; 2]),
    Both,
}

impl Question {
    pub fn inputs(&self, operands: &[Operand]) -> Vec<Operand> {
        [operands, self.data.operand().as_slice()].concat()
    }

    fn begin(&self, operands: &[Operand], run: &mut Run) -> Result<Reasoner, Failure> {
        run.owe_verdict(true);
        let inputs = self.inputs(operands);
        Operand::vet_standard_input(&inputs)?;
        self.witness
            .iter()
            .try_for_each(|path| files::vet_extra("--witness", path, Some(Format::Fsm), &inputs))?;
        Ok(Reasoner::new()
            .over(self.over.unwrap_or(Class::All))
            .shortcuts(!self.no_shortcuts)
            .budget(run.budget.clone()))
    }

    /// Speaks up where the structures that are meant may not be those that the user has in mind.
    fn vet<'a>(
        &self,
        reasoner: &Reasoner,
        properties: impl Iterator<Item = (&'a Property, &'a Operand)> + Clone,
        run: &mut Run,
    ) -> Result<(), Failure> {
        let on_words = properties.clone().find(|(property, _)| property.is_on_words());
        if let Some((_, operand)) = on_words.filter(|_| self.over == Some(Class::All)) {
            return Err(Failure::usage(
                format!(
                    "{}: this speaks of infinite words, and not of all models",
                    operand.title()
                ),
                &["leave out --over all"],
            ));
        }
        for (property, operand) in properties {
            run.warn(&reasoner.warnings(property));
            if on_words.is_some() && self.over.is_none() && operand.is_ctl() {
                let cause = format!(
                    "{}: beside LTL or HOA this is read on words, where A and E mean the same",
                    operand.title()
                );
                run.caution(Message::new(cause, &["--over words says that this is meant"]));
            }
        }
        run.heed_warnings()
    }

    pub fn read_pair(
        &self,
        operands: &[Operand; 2],
        run: &mut Run,
    ) -> Result<(Reasoner, [Property; 2]), Failure> {
        let (reasoner, specification) = (self.begin(operands, run)?, self.data.read(run)?);
        let pair = [
            read_property(&operands[0], specification.as_ref(), run)?,
            read_property(&operands[1], specification.as_ref(), run)?,
        ];
        self.vet(&reasoner, pair.iter().zip(operands), run)?;
        Ok((reasoner, pair))
    }

    /// The file comes before the verdict, so that a failure to write it leaves that open.
    pub fn answer(
        &self,
        verdict: bool,
        witness: Option<Witness>,
        subject: Subject,
        run: &mut Run,
    ) -> Result<Status, Failure> {
        let mut lines = Vec::new();
        if let Some(witness) = witness {
            match subject {
                Subject::One if witness.word.is_some() => {}
                Subject::One => lines.push("it holds in state 1 of:".to_owned()),
                Subject::Both => lines.push("both hold, on:".to_owned()),
                Subject::OneOf(sides) => {
                    let [holder, other] = [!witness.holds_in_first, witness.holds_in_first]
                        .map(|side| sides[usize::from(side)].name());
                    run.report
                        .set("holds_in", if witness.holds_in_first { "first" } else { "second" });
                    lines.push(format!("{holder} holds and {other} does not, on:"));
                }
            }
            lines.extend(witness.to_string().lines().map(str::to_owned));
            let Witness { model, word, .. } = witness;
            let (states, transitions) = (model.state_count(), model.transition_count());
            self.witness.iter().try_for_each(|path| {
                run.deliver(Some(path), |out| model.write(Format::Fsm, out))
            })?;
            if let Some(word) = word {
                run.report.set("word", word.to_string());
            } else if run.wants_json() {
                let mut text = Vec::new();
                let fsm = model
                    .write(Format::Fsm, &mut text)
                    .ok()
                    .map(|()| String::from_utf8_lossy(&text));
                run.report.set(
                    "witness",
                    json!({ "states": states, "transitions": transitions, "fsm": fsm }),
                );
            }
        }
        Ok(run.give_verdict(verdict, lines))
    }
}
