//! Writes terms in mCRL2's syntax, spelled as mCRL2 spells them in an `.aut` file.
//!
//! A term has a *layout*, which is a row of texts and subterms. A stack of those takes the place of recursion.
//! Terms share their parts, so a short file can stand for an immense text, and the work has a limit.

mod containers;
mod expressions;
mod numbers;
mod sorts;

use std::borrow::Cow;

use super::stream::Stream;
use super::terms::{Head, TermId, Terms};
use crate::base::budget::{Budget, Meter};
use crate::base::text::{Error, quote};

/// The limits on one text, and on all those of a file. Each step of the printer counts as a byte too.
const MAX_TEXT_BYTES: u64 = 1 << 24;
const MAX_TOTAL_BYTES: u64 = 1 << 30;

/// How tightly a layout binds. Where more is needed, it is put in parentheses.
type Level = u8;
/// The level of `whr` and of `struct`.
const LOOSEST: Level = 0;
/// The level of a binder and of a function sort.
const BINDER: Level = 1;
const ATOM: Level = Level::MAX;

/// Whether `Pos2Nat` and its kin are written. The type checker inserts them, and mCRL2 prints none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conversions {
    Dropped,
    Kept,
}

enum Piece<'t> {
    Text(Cow<'t, str>),
    /// A term, and the level that its place needs.
    Term(TermId, Level),
}

struct Layout<'t> {
    level: Level,
    pieces: Vec<Piece<'t>>,
}

impl<'t> Layout<'t> {
    fn new(level: Level) -> Self {
        Layout { level, pieces: Vec::new() }
    }

    fn atom(text: impl Into<Cow<'t, str>>) -> Self {
        Layout::new(ATOM).text(text)
    }

    fn text(mut self, text: impl Into<Cow<'t, str>>) -> Self {
        self.pieces.push(Piece::Text(text.into()));
        self
    }

    fn term(mut self, term: TermId, level: Level) -> Self {
        self.pieces.push(Piece::Term(term, level));
        self
    }

    fn separated(mut self, terms: &[TermId], separator: &'t str, level: Level) -> Self {
        for (index, &term) in terms.iter().enumerate() {
            if index > 0 {
                self = self.text(separator);
            }
            self = self.term(term, level);
        }
        self
    }

    /// Adds `(a, b)`, or nothing if there is no argument.
    fn arguments(self, arguments: &[TermId]) -> Self {
        if arguments.is_empty() {
            return self;
        }
        self.text("(").separated(arguments, ", ", BINDER).text(")")
    }
}

/// Makes the layouts of terms. `None` stands for a term that is malformed.
struct Layouts<'t> {
    terms: &'t Terms,
    conversions: Conversions,
    /// The work that does not show in the text, since it was last counted.
    steps: usize,
}

impl<'t> Layouts<'t> {
    fn of(&mut self, term: TermId) -> Option<Layout<'t>> {
        let terms = self.terms;
        Some(match terms.view(term) {
            (Head::Integer, _) => Layout::atom(terms.integer(term)?.to_string()),
            (Head::List | Head::EmptyList, _) => match &terms.list(term)?[..] {
                [] => Layout::atom("tau"),
                actions => Layout::new(ATOM).separated(actions, "|", ATOM),
            },
            (Head::Action, &[action, arguments]) => {
                let (Head::ActionName, &[name, _]) = terms.view(action) else { return None };
                Layout::atom(terms.text(name)).arguments(&terms.list(arguments)?)
            }
            (Head::Variable | Head::SortName, &[name, ..]) => Layout::atom(terms.text(name)),
            (Head::Function | Head::Application, _) => self.application(term)?,
            (Head::Binder, &[kind, variables, body]) => self.binder(kind, variables, body)?,
            (Head::Where, &[body, definitions]) => {
                let layout = Layout::new(LOOSEST).term(body, ATOM).text(" whr ");
                layout.separated(&terms.list(definitions)?, ", ", LOOSEST).text(" end")
            }
            (Head::Assignment, &[variable, value]) => {
                Layout::new(ATOM).term(variable, ATOM).text(" = ").term(value, BINDER)
            }
            _ => self.sort(term)?,
        })
    }
}

/// Counts the text that has been written for one file.
pub(super) struct Printer<'b> {
    meter: Meter<'b>,
    pub conversions: Conversions,
}

impl<'b> Printer<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Printer { meter: Meter::new(budget), conversions: Conversions::Dropped }
    }

    /// The text of an expression, of a sort, or of a list of actions.
    pub fn text(&mut self, term: TermId, stream: &Stream) -> Result<String, Error> {
        self.text_at(term, LOOSEST, stream)
    }

    /// The same, in parentheses if it could run into what follows it.
    pub fn operand(&mut self, term: TermId, stream: &Stream) -> Result<String, Error> {
        self.text_at(term, BINDER + 1, stream)
    }

    /// Counts text that has been written elsewhere.
    pub fn spend(&mut self, bytes: usize, stream: &Stream) -> Result<(), Error> {
        self.meter.spend(bytes)?;
        if self.meter.steps() > MAX_TOTAL_BYTES {
            return Err(too_long("its data is", MAX_TOTAL_BYTES, stream));
        }
        Ok(())
    }

    fn text_at(&mut self, root: TermId, level: Level, stream: &Stream) -> Result<String, Error> {
        let mut layouts = Layouts { terms: &stream.terms, conversions: self.conversions, steps: 0 };
        let mut text = String::new();
        let mut stack = vec![Piece::Term(root, level)];
        let steps_before = self.meter.steps();
        while let Some(piece) = stack.pop() {
            match piece {
                Piece::Text(own) => {
                    layouts.steps += own.len();
                    text.push_str(&own);
                }
                Piece::Term(term, needed) => {
                    let term = layouts.without_conversions(term);
                    let Some(layout) = layouts.of(term) else {
                        let symbol = quote(stream.terms.text(term));
                        return Err(stream.bits.damaged(&format!("a term {symbol} is malformed")));
                    };
                    layouts.steps += layout.pieces.len();
                    let needs_parentheses = layout.level < needed;
                    if needs_parentheses {
                        text.push('(');
                        stack.push(Piece::Text(")".into()));
                    }
                    stack.extend(layout.pieces.into_iter().rev());
                }
            }
            self.spend(std::mem::take(&mut layouts.steps), stream)?;
            if self.meter.steps() - steps_before > MAX_TEXT_BYTES {
                return Err(too_long("one of its terms is", MAX_TEXT_BYTES, stream));
            }
        }
        Ok(text)
    }
}

fn too_long(subject: &str, limit: u64, stream: &Stream) -> Error {
    let cause = format!("as text, {subject} longer than munu's limit of {} MiB", limit >> 20);
    let help = "if the values of its states are that large, lps2lts can leave them out";
    Error::limit(stream.bits.error(&cause).with_help(help))
}
