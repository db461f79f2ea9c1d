//! mCRL2's binary `.lts` files, of which its binary traces are a special case.
//!
//! After the declarations come transitions, state labels and the initial state, in any order. Each distinct
//! label and value is turned into text once, so the time is linear in the file and in those texts.

mod bits;
mod declarations;
mod print;
mod states;
mod stream;
mod terms;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lines::Lines;
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, Source, quote};
use crate::logic::property::Specification;
use crate::model::{Builder, LabelId, MAX_STATE_NUMBER, Model, Numbering, StateId};
use declarations::Declarations;
use print::Printer;
use states::StateLabels;
use stream::{Item, Stream};
pub(super) use stream::{MAGIC, VERSION, first_name};
use terms::{Head, TermId};

/// The sizes are checked whenever this many transitions have been added.
const TRANSITIONS_BETWEEN_CHECKS: u64 = 1 << 12;

/// Whether an input starts as a model does, in the version that munu reads.
pub(super) fn opens(head: &[u8]) -> bool {
    first_name(head).is_some_and(|name| name == b"labelled_transition_system")
}

/// Reads no further than the declarations, and gives them as the text of a specification.
pub(super) fn read_declarations(input: Lines, budget: &Budget) -> Result<Source, Error> {
    let mut stream = Stream::new(input, budget)?;
    let declarations = Declarations::read(&mut stream, &mut Printer::new(budget))?;
    Ok(as_source(declarations.text, stream.bits.name()))
}

fn as_source(declarations: String, file: &str) -> Source {
    Source::new(format!("{file} (its declarations)"), declarations)
}

pub(super) fn read(input: Lines, budget: &Budget) -> Result<Model, Error> {
    let mut stream = Stream::new(input, budget)?;
    let mut printer = Printer::new(budget);
    let declarations = Declarations::read(&mut stream, &mut printer)?;
    let reader = Reader {
        stream,
        printer,
        budget,
        builder: Builder::default(),
        labels: FxHashMap::default(),
        states: StateLabels::new(declarations.parameters),
        no_time: None,
    };
    let mut model = reader.read_model()?;
    // A trace may declare nothing, and a property could then name none of its actions.
    if declarations.has_actions {
        add_declarations(&mut model, declarations.text);
    }
    Ok(model)
}

/// Declarations that munu cannot use must not stand in the way of properties that need none.
fn add_declarations(model: &mut Model, text: String) {
    match Specification::parse(as_source(text, &model.name)) {
        Ok(specification) => model.declarations = Some(Arc::new(specification.source)),
        Err(error) => {
            let cause = format!("its declarations are left out: {}", error.diagnostic().message());
            model.warnings.push(Diagnostic::new(cause).in_file(&model.name));
        }
    }
}

struct Reader<'b> {
    stream: Stream<'b>,
    printer: Printer<'b>,
    budget: &'b Budget,
    builder: Builder,
    /// The label for each list of actions that has been seen.
    labels: FxHashMap<TermId, LabelId>,
    states: StateLabels,
    /// The term that stands in place of a time, once it has been seen.
    no_time: Option<TermId>,
}

impl Reader<'_> {
    fn read_model(mut self) -> Result<Model, Error> {
        let initial = self.read_items()?;
        self.check_sizes()?;
        let name = self.stream.bits.name().to_owned();
        drop(self.stream);
        let state_count = self.builder.states_needed(initial).max(self.states.count);
        self.builder.parameters = self.states.into_parameters(state_count);
        let mut model =
            self.builder.finish(name, initial, Numbering::dense(0, state_count), self.budget)?;
        model.compares_parameters = false;
        Ok(model)
    }

    /// Reads to the end of the file, and returns the initial state.
    fn read_items(&mut self) -> Result<StateId, Error> {
        const WANTED: &str = "a transition, the label of a state, or the initial state";
        let mut initial = None;
        loop {
            let term = match self.stream.next_item()? {
                Item::Term(term) => term,
                Item::Integer(_) => return Err(self.stream.expected(WANTED)),
                Item::End => break,
            };
            match self.stream.terms.head(term) {
                Head::Transition => self.read_transition(Self::state)?,
                Head::ProbabilisticTransition => self.read_transition(Self::distribution)?,
                Head::InitialState if initial.is_none() => initial = Some(self.distribution()?),
                Head::List | Head::EmptyList => {
                    self.states.push(term, &self.stream, &mut self.printer)?;
                    self.check_sizes()?;
                }
                _ => return Err(self.stream.expected(WANTED)),
            }
        }
        self.stream.bits.expect_end()?;
        initial.ok_or_else(|| {
            let cause = "the file has no initial state, so it seems to be cut off";
            Error::input(self.stream.bits.error(cause))
        })
    }

    #[inline]
    fn read_transition(
        &mut self,
        read_target: impl FnOnce(&mut Self) -> Result<StateId, Error>,
    ) -> Result<(), Error> {
        let source = self.state()?;
        let label = self.label()?;
        let target = read_target(self)?;
        self.builder.push_known(source, label, target);
        if self.builder.transition_count().is_multiple_of(TRANSITIONS_BETWEEN_CHECKS) {
            self.check_sizes()?;
        }
        Ok(())
    }

    #[inline]
    fn state(&mut self) -> Result<StateId, Error> {
        let number = self.stream.integer("the number of a state")?;
        if number > MAX_STATE_NUMBER {
            let cause = format!("munu reads state numbers up to {MAX_STATE_NUMBER}");
            return Err(Error::input(self.stream.bits.error(&cause)));
        }
        Ok(StateId::new(number as usize))
    }

    /// A distribution that has just one state.
    fn distribution(&mut self) -> Result<StateId, Error> {
        match self.stream.integer("a distribution")? {
            0 => Err(self.stream.expected("a distribution")),
            1 => self.state(),
            count => {
                let help = format!(
                    "this is a distribution over {count} states; munu needs one state here"
                );
                let cause = self.stream.bits.error("probabilistic models are not supported");
                Err(Error::input(cause.with_help(help)))
            }
        }
    }

    #[inline]
    fn label(&mut self) -> Result<LabelId, Error> {
        let term = self.stream.term("a multi-action")?;
        let (Head::MultiAction, &[actions, time]) = self.stream.terms.view(term) else {
            return Err(self.stream.expected("a multi-action"));
        };
        if self.no_time != Some(time) {
            self.refuse_time(time, actions)?;
            self.no_time = Some(time);
        }
        if let Some(&label) = self.labels.get(&actions) {
            return Ok(label);
        }
        let label = self.builder.labels.add(&self.printer.text(actions, &self.stream)?);
        self.labels.insert(actions, label);
        Ok(label)
    }

    #[cold]
    fn refuse_time(&mut self, time: TermId, actions: TermId) -> Result<(), Error> {
        let terms = &self.stream.terms;
        if let (Head::Variable, &[name, _]) = terms.view(time)
            && terms.text(name) == "@undefined_real"
        {
            return Ok(());
        }
        let actions = self.printer.text(actions, &self.stream)?;
        let time = self.printer.text(time, &self.stream)?;
        let step = quote(&format!("{actions} @ {time}"));
        let cause = self.stream.bits.error("timed models are not supported");
        Err(Error::input(cause.with_help(format!("this one has the step {step}"))))
    }

    fn check_sizes(&self) -> Result<(), Error> {
        self.budget.check_size(self.builder.transition_count(), "transitions")?;
        self.budget.check_size(self.states.count, "states")?;
        let bytes = self.builder.bytes() + self.states.bytes() + self.stream.terms.bytes();
        self.budget.check_input_memory(bytes)
    }
}
