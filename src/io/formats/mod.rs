//! Files: opening, unpacking, telling formats apart, and one reader and writer for each format.

mod aut;
mod bes;
mod compression;
mod dot;
mod format;
mod fsm;
pub(crate) mod hoa;
mod input;
mod libraries;
mod lines;
mod lts;
mod output;
mod parallel;
mod pg;
mod property;
mod recognise;
mod scanner;
mod sol;
mod spellings;
mod statements;
mod transitions;
mod trc;
mod unsupported;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::Path;

pub use format::{Content, Format};
pub use input::Input;
use libraries::find_library;
pub(crate) use output::Output;

use crate::base::budget::Budget;
use crate::base::text::{Binders, Diagnostic, Error, Source};
use crate::game::{Game, Parity, Solution};
use crate::model::Model;
use crate::process::{ExplorationOptions, explore, with_hiding, with_settings};
use lines::Lines;
use recognise::{format_by_signature, is_empty_input};

/// An input whose start has been seen.
pub(crate) struct Opened {
    lines: Lines,
    /// `None` if nothing reveals the format, as with a formula from a pipe.
    pub format: Option<Format>,
    /// Whether the input is a text in memory, such as a formula on the command line.
    pub is_written_out: bool,
    binders: Binders,
    parity: Parity,
    edge_label: Option<NonZeroUsize>,
    exploration: ExplorationOptions,
}

/// Opens an input, and refuses it if it plainly does not hold what is `wanted`.
pub(crate) fn open(
    input: Input,
    wanted: Option<Content>,
    budget: &Budget,
) -> Result<Opened, Error> {
    let hints = input.hints();
    let mut opened = Opened::new(input, budget)?;
    let chosen = hints.choose_format(wanted, opened.lines.head()?);
    opened.format = chosen.map_err(|refusal| Error::input(refusal.in_file(opened.lines.name())))?;
    if opened.format != Some(Format::Mcrl2) {
        if !opened.exploration.settings.is_empty() {
            return Err(opened.refuse("only an mCRL2 specification has constants to set"));
        }
        if opened.exploration.max_depth.is_some() {
            return Err(opened.refuse("only an mCRL2 specification is explored to a depth"));
        }
    }
    Ok(opened)
}

/// The text of an mCRL2 specification, whatever its name, or the declarations of an `.lts` file.
pub(crate) fn read_specification(input: Input, budget: &Budget) -> Result<Source, Error> {
    let mut opened = Opened::new(input, budget)?;
    if lts::opens(opened.lines.head()?) {
        return with_settings(
            lts::read_declarations(opened.lines, budget)?,
            &opened.exploration.settings,
        );
    }
    opened.into_specification()
}

fn specification_text(mut lines: Lines, settings: &[String]) -> Result<Source, Error> {
    match why_not_a_specification(lines.head()?) {
        Some(refusal) => Err(Error::input(refusal.in_file(lines.name()))),
        None => with_settings(lines.into_source()?, settings),
    }
}

fn why_not_a_specification(head: &[u8]) -> Option<Diagnostic> {
    const EXPECTED: &str = "expected an mCRL2 specification";
    if let Some(format) = format_by_signature(head) {
        let found = format.content_when_read().noun();
        return Some(Diagnostic::new(format!("{EXPECTED}, but this is {found} (.{format})")));
    }
    if is_empty_input(head) {
        return Some(Diagnostic::new(format!("{EXPECTED}, but the input is empty")));
    }
    if head.contains(&0) {
        let cause = Diagnostic::new("this is a binary file, not the text of a specification");
        return Some(cause.with_help("give the .mcrl2 file; lpspp prints an .lps as text"));
    }
    None
}

impl Opened {
    /// Its format is still to be chosen.
    fn new(input: Input, budget: &Budget) -> Result<Opened, Error> {
        Ok(Opened {
            format: None,
            is_written_out: input.hints().is_inline_text,
            binders: input.binders,
            parity: input.parity,
            edge_label: input.edge_label,
            exploration: input.exploration.clone(),
            lines: input.open(budget)?,
        })
    }

    pub fn content(&self) -> Option<Content> {
        self.format.map(Format::content_when_read)
    }

    pub fn refuse(&self, cause: &str) -> Error {
        Error::input(Diagnostic::new(cause).in_file(self.lines.name()))
    }

    pub fn into_source(self) -> Result<Source, Error> {
        Ok(self.lines.into_source()?.with_binders(self.binders))
    }

    pub fn has_depth(&self) -> bool {
        self.exploration.max_depth.is_some()
    }

    pub fn into_specification(self) -> Result<Source, Error> {
        let source = specification_text(self.lines, &self.exploration.settings)?;
        let source = source.with_binders(self.binders);
        match &self.exploration.hiding {
            Some(hiding) => with_hiding(source, hiding),
            None => Ok(source),
        }
    }

    pub fn into_model(self, budget: &Budget) -> Result<Model, Error> {
        let mut model = match self.format {
            Some(Format::Fsm) => fsm::read(self.lines, self.edge_label, budget)?,
            Some(Format::Lts) => lts::read(self.lines, budget)?,
            Some(Format::Dot) => dot::read(&self.lines.into_source()?, budget)?,
            Some(Format::Mcrl2) => {
                let max_depth = self.exploration.max_depth;
                return explore(self.into_specification()?, max_depth, budget);
            }
            _ => aut::read(self.lines, budget)?,
        };
        if let Some(hiding) = &self.exploration.hiding {
            hiding.apply(&mut model);
        }
        Ok(model)
    }

    pub fn into_game(self, budget: &Budget) -> Result<Game, Error> {
        match self.format {
            Some(Format::Bes) if self.parity == Parity::Min => {
                Err(self
                    .refuse("an equation system has no priorities, so it is no min-parity game"))
            }
            Some(Format::Bes) => bes::read(&self.into_source()?, budget),
            _ => pg::read(self.lines, self.parity, budget),
        }
    }
}

impl Model {
    /// Reads an `.aut`, `.fsm`, `.lts` or `.dot` file, plain or compressed, or generates the state space of an
    /// `.mcrl2` file, within the default [`Budget`].
    pub fn open(path: impl AsRef<Path>) -> Result<Model, Error> {
        Model::read(Input::file(path), &Budget::new())
    }

    /// Reads a model in the format that `input` was given, or else in the one that its name or its
    /// content shows.
    pub fn read(input: Input, budget: &Budget) -> Result<Model, Error> {
        open(input, Some(Content::Model), budget)?.into_model(budget)
    }

    /// Writes it as [`Format::Aut`], which has no parameters, or as [`Format::Fsm`]. Another format,
    /// or what the format cannot hold, is an [`io::ErrorKind::InvalidInput`].
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        self.write_with(format, out, &Budget::new())
    }

    /// The same on as many threads as `budget` allows.
    pub fn write_with(&self, format: Format, out: impl Write, budget: &Budget) -> io::Result<()> {
        let threads = budget.thread_count();
        Output::with(out, |out| match format {
            Format::Aut => aut::write(self, threads, out),
            Format::Fsm => fsm::write(self, threads, out),
            _ => Err(cannot_write(Content::Model, format)),
        })
    }
}

impl Game {
    /// Reads a PGSolver game or a textual Boolean equation system, within the default [`Budget`].
    pub fn open(path: impl AsRef<Path>) -> Result<Game, Error> {
        Game::read(Input::file(path), &Budget::new())
    }

    /// Reads a game in the format that `input` was given, or else in the one that its name or its
    /// content shows.
    pub fn read(input: Input, budget: &Budget) -> Result<Game, Error> {
        open(input, Some(Content::Game), budget)?.into_game(budget)
    }

    /// Writes it as [`Format::Pg`] or [`Format::Bes`]; any other is an [`io::ErrorKind::InvalidInput`].
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        Output::with(out, |out| match format {
            Format::Pg => pg::write(self, out),
            Format::Bes => bes::write(self, out),
            _ => Err(cannot_write(Content::Game, format)),
        })
    }
}

impl<'g> Solution<'g> {
    /// Reads a solution of `game`, which may be wrong. See [`Self::verify`].
    pub fn read(game: &'g Game, input: Input, budget: &Budget) -> Result<Solution<'g>, Error> {
        sol::read(game, open(input, Some(Content::Solution), budget)?.lines, budget)
    }

    /// Writes both regions and both strategies in PGSolver's format, with the game's own ids.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        Output::with(out, |out| sol::write(self, out))
    }
}

fn cannot_write(content: Content, format: Format) -> io::Error {
    let cause = format!("{} is not written as .{format}", content.noun());
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}
