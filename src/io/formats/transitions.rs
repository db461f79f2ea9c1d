//! The transition lines of `.aut` and `.fsm`: one parser, to which a [`Dialect`] gives the syntax.
//!
//! A thread remembers each *spelling* of a label, which is its bytes with their quotes and blanks. So
//! a label is unquoted, decoded and entered into the model once, and not once a line. A line of the
//! usual shape whose spelling is known takes the fast path, and any other line the slow one.

use std::ops::Range;

use super::parallel::BlockParser;
use super::scanner::for_each_line;
use super::spellings::Spellings;
use crate::base::budget::Budget;
use crate::base::collections::IdVec;
use crate::base::text::{Error, Fault, Span, decode};
use crate::model::{Batch, Builder, LabelId, MAX_STATE_NUMBER, StateId};

/// A parser that knows more spellings forgets them. Where most labels are new, remembering them would
/// only copy the model's own table for each parser.
const MAX_SPELLINGS: usize = 1 << 16;

/// The fields of a transition's line. States count from 0.
pub(super) struct Fields {
    pub source: StateId,
    /// Where the label is spelled.
    pub spelling: Range<usize>,
    pub target: StateId,
}

/// The syntax of a transition's line.
pub(super) trait Dialect: Sync {
    /// Splits `text[start..end]` if it is a valid line of the usual shape. The spelling is a range in
    /// `text`.
    fn split_fast(&self, text: &[u8], start: usize, end: usize) -> Option<Fields>;

    /// Splits any valid line; a blank one gives nothing. The spelling is a range in `line`.
    fn split(&self, line: &[u8]) -> Result<Option<Fields>, Fault>;

    /// The label in a spelling, which stands at `span`.
    fn label<'s>(&self, spelling: &'s [u8], span: Span) -> Result<&'s [u8], Fault> {
        unquote(spelling, span)
    }

    /// Fails if the file has more transitions than it should.
    fn check_count(&self, _count: u64, _: &Budget) -> Result<(), Error> {
        Ok(())
    }
}

/// The fault for a probability distribution in place of a state.
pub(super) fn probabilistic(span: Span) -> Fault {
    Fault::new(span, "probabilistic models are not supported")
        .with_help("this is a distribution over states; munu needs one state here")
}

/// Fails if a state number does not fit an id.
pub(super) fn check_fits_id(state: u64, span: Span) -> Result<(), Fault> {
    if state > MAX_STATE_NUMBER {
        return Err(Fault::new(span, format!("munu reads state numbers up to {MAX_STATE_NUMBER}")));
    }
    Ok(())
}

/// Each parser has label ids of its own, one for each spelling, so that threads share no table.
pub(super) struct TransitionParser<'a, D> {
    dialect: &'a D,
    budget: &'a Budget,
    /// The transitions of the current block, with the parser's own labels.
    batch: Batch,
    spellings: Spellings,
    /// The model's label for each of the parser's own that has been committed.
    model_labels: IdVec<LabelId, LabelId>,
    /// The texts of the parser's labels after those.
    new_texts: Vec<String>,
}

impl<'a, D: Dialect> TransitionParser<'a, D> {
    pub fn new(dialect: &'a D, budget: &'a Budget) -> Self {
        Self {
            dialect,
            budget,
            batch: Batch::default(),
            spellings: Spellings::default(),
            model_labels: IdVec::default(),
            new_texts: Vec::new(),
        }
    }

    #[cold]
    fn parse_slowly(&mut self, line: &[u8]) -> Result<(), Fault> {
        let Some(Fields { source, spelling, target }) = self.dialect.split(line)? else {
            return Ok(());
        };
        let span = Span::new(spelling.start, spelling.end);
        let spelling = &line[spelling];
        let label = self.spellings.add(spelling);
        let is_new = label.index() == self.model_labels.len() + self.new_texts.len();
        if is_new {
            self.new_texts.push(decode(self.dialect.label(spelling, span)?).into_owned());
        }
        self.batch.push(source, label, target);
        Ok(())
    }
}

/// The opening and closing quotes of English and of German, in UTF-8 and in Windows-1252.
const TYPOGRAPHIC_QUOTES: [(&[u8], &[u8]); 4] = [
    ("“".as_bytes(), "”".as_bytes()),
    ("„".as_bytes(), "“".as_bytes()),
    (b"\x93", b"\x94"),
    (b"\x84", b"\x93"),
];

/// Drops outer blanks and one pair of outer quotes. Quotes inside stay, as in CADP.
pub(super) fn unquote(spelling: &[u8], span: Span) -> Result<&[u8], Fault> {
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
            if let Some(Fields { source, spelling, target }) =
                self.dialect.split_fast(text, start, end)
                && let Some(label) = self.spellings.find(text, spelling)
            {
                self.batch.push(source, label, target);
                return Ok(());
            }
            self.parse_slowly(&text[start..end])
        })
    }

    fn commit(&mut self, builder: &mut Builder, _first_line: u64) -> Result<(), Error> {
        let count = builder.transition_count() + self.batch.len() as u64;
        self.dialect.check_count(count, self.budget)?;
        for text in self.new_texts.drain(..) {
            self.model_labels.add(builder.labels.add(&text));
        }
        builder.append(&mut self.batch, self.model_labels.items(), self.budget)?;
        if self.model_labels.len() > MAX_SPELLINGS {
            self.spellings = Spellings::default();
            self.model_labels = IdVec::default();
        }
        Ok(())
    }
}
