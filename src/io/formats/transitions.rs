//! The transition lines of `.aut` and `.fsm`: one parser, told by a [`Dialect`] how a line is cut.
//!
//! A thread remembers each *spelling* of a label, quotes and blanks included, so a label is
//! cleaned, decoded and entered into the model once and not once a line.

use std::ops::Range;

use super::parallel::BlockParser;
use super::scanner::for_each_line;
use super::spellings::Spellings;
use crate::base::budget::Budget;
use crate::base::collections::Id;
use crate::base::text::{Error, Fault, Span, decode};
use crate::model::{Batch, Builder, LabelId, StateId};

/// A line, cut up. States count from 0.
pub(super) struct Transition {
    pub source: StateId,
    pub spelling: Range<usize>,
    pub target: StateId,
}

pub(super) trait Dialect: Sync {
    /// Cuts `text[start..end]` if it is a valid line of the usual shape. The range is in `text`.
    fn cut_quickly(&self, text: &[u8], start: usize, end: usize) -> Option<Transition>;

    /// Cuts any valid line; a blank one gives nothing. The range is in `line`.
    fn cut(&self, line: &[u8]) -> Result<Option<Transition>, Fault>;

    /// Fails if the file has more transitions than it should.
    fn check_count(&self, _count: u64, _: &Budget) -> Result<(), Error> {
        Ok(())
    }
}

pub(super) fn probabilistic(span: Span) -> Fault {
    Fault::new(span, "probabilistic models are not supported")
        .with_help("this is a distribution over states; munu needs one state here")
}

/// A state number that 32 bits can hold.
pub(super) fn narrow(state: u64, span: Span) -> Result<StateId, Fault> {
    let small = u32::try_from(state).ok().filter(|&state| state < u32::MAX).map(StateId::from_u32);
    small
        .ok_or_else(|| Fault::new(span, format!("munu reads state numbers up to {}", u32::MAX - 1)))
}

pub(super) struct TransitionParser<'a, D> {
    dialect: &'a D,
    budget: &'a Budget,
    /// Its labels are the numbers of spellings.
    batch: Batch,
    spellings: Spellings,
    /// The model's label for each spelling that has been committed.
    labels: Vec<LabelId>,
    /// The texts of the spellings after those.
    fresh: Vec<String>,
}

impl<'a, D: Dialect> TransitionParser<'a, D> {
    pub fn new(dialect: &'a D, budget: &'a Budget) -> Self {
        let (batch, spellings) = Default::default();
        Self { dialect, budget, batch, spellings, labels: Vec::new(), fresh: Vec::new() }
    }

    #[cold]
    fn parse_with_care(&mut self, line: &[u8]) -> Result<(), Fault> {
        let Some(Transition { source, spelling, target }) = self.dialect.cut(line)? else {
            return Ok(());
        };
        let span = Span::new(spelling.start, spelling.end);
        let spelling = &line[spelling];
        let number = self.spellings.add(spelling);
        if number as usize == self.labels.len() + self.fresh.len() {
            self.fresh.push(decode(unquote(spelling, span)?).into_owned());
        }
        self.batch.push(source, Id::from_u32(number), target);
        Ok(())
    }
}

/// English and German ones, in UTF-8 and in Windows-1252.
const TYPOGRAPHIC_QUOTES: [(&[u8], &[u8]); 4] = [
    ("“".as_bytes(), "”".as_bytes()),
    ("„".as_bytes(), "“".as_bytes()),
    (b"\x93", b"\x94"),
    (b"\x84", b"\x93"),
];

/// One pair of outer quotes is dropped. Quotes inside stay, as CADP wants.
fn unquote(spelling: &[u8], span: Span) -> Result<&[u8], Fault> {
    match spelling.trim_ascii() {
        [] => Err(Fault::new(span, "this transition has no label")),
        [b'"', text @ .., b'"'] => Ok(text),
        [b'"', ..] => Err(Fault::new(span, "this label does not end with the quote that it opens")),
        text => {
            let inside =
                |(open, close): &(&[u8], &[u8])| text.strip_prefix(*open)?.strip_suffix(*close);
            Ok(TYPOGRAPHIC_QUOTES.iter().find_map(inside).unwrap_or(text))
        }
    }
}

impl<D: Dialect> BlockParser for TransitionParser<'_, D> {
    type Sink = Builder;

    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault> {
        for_each_line(text, |start, end| {
            if let Some(Transition { source, spelling, target }) =
                self.dialect.cut_quickly(text, start, end)
                && let Some(number) = self.spellings.find(text, spelling)
            {
                self.batch.push(source, Id::from_u32(number), target);
                return Ok(());
            }
            self.parse_with_care(&text[start..end])
        })
    }

    fn commit(&mut self, builder: &mut Builder, _: u64) -> Result<(), Error> {
        self.dialect
            .check_count(builder.transition_count() + self.batch.len() as u64, self.budget)?;
        self.labels.extend(self.fresh.drain(..).map(|text| builder.labels.add(&text)));
        builder.append(&mut self.batch, &self.labels, self.budget)?;
        // Where most labels are new, remembering them only multiplies the model's own table.
        if self.labels.len() > 1 << 16 {
            (self.spellings, self.labels) = Default::default();
        }
        Ok(())
    }
}
