//! Where an input comes from, and the one path from its bytes to its lines of text.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::compression::{Stream, peek, unpack};
use super::lines::{Lines, read_error};
use super::recognise::{FormatHints, is_specification};
use super::{Content, Format};
use crate::base::budget::Budget;
use crate::base::text::{Binders, Diagnostic, Error};
use crate::game::Parity;
use crate::model::Hiding;
use crate::process::ExplorationOptions;

/// A file, a pipe or a text to be read. Compression and the encoding are found from its bytes.
pub struct Input {
    name: String,
    origin: Origin,
    hints: FormatHints,
    pub(super) binders: Binders,
    pub(super) parity: Parity,
    pub(super) edge_label: Option<NonZeroUsize>,
    pub(super) exploration: ExplorationOptions,
}

enum Origin {
    File(PathBuf),
    Stream(Stream),
    /// Its start has been looked at, and nothing has been taken from it.
    Opened(Box<Lines>),
}

impl Input {
    /// The file at `path`. It is not opened before it is read.
    pub fn file(path: impl AsRef<Path>) -> Input {
        let path = path.as_ref();
        Input {
            name: path.display().to_string(),
            origin: Origin::File(path.to_owned()),
            hints: FormatHints::of_path(path),
            binders: Binders::default(),
            parity: Parity::default(),
            edge_label: None,
            exploration: ExplorationOptions::default(),
        }
    }

    /// Any source of bytes, such as standard input. Messages call it `name`.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Input {
        Input {
            name: name.into(),
            origin: Origin::Stream(Box::new(reader)),
            hints: FormatHints::default(),
            binders: Binders::default(),
            parity: Parity::default(),
            edge_label: None,
            exploration: ExplorationOptions::default(),
        }
    }

    /// A text in memory. Messages call it `name`. CTL and LTL need their [format](Self::format).
    pub fn text(name: impl Into<String>, text: impl Into<String>) -> Input {
        let mut input = Input::reader(name, Cursor::new(text.into()));
        input.hints.is_inline_text = true;
        input
    }

    /// Reads the input as `format`, whatever its extension and content suggest.
    #[must_use]
    pub fn format(mut self, format: Format) -> Input {
        self.hints.requested = Some(format);
        self
    }

    /// Says how far binders reach in a formula, an equation system, CTL, and the data of an mCRL2
    /// specification. Any other input is read as it is.
    #[must_use]
    pub fn binders(mut self, binders: Binders) -> Input {
        self.binders = binders;
        self
    }

    /// Says which priority decides a play in a PGSolver game. An equation system has no priorities, so
    /// reading one with [`Parity::Min`] fails. Any other input is read as it is.
    #[must_use]
    pub fn parity(mut self, parity: Parity) -> Input {
        self.parity = parity;
        self
    }

    /// Picks one of the labels that LTSmin writes for each transition of an `.fsm` file, counted from 1.
    /// Any other input is read as it is.
    #[must_use]
    pub fn edge_label(mut self, number: NonZeroUsize) -> Input {
        self.edge_label = Some(number);
        self
    }

    /// Gives a constant of an mCRL2 specification another value, as in `N = 5`. That takes the place of the
    /// constant's equation. Reading fails if there is no such equation, or the input is no specification.
    #[must_use]
    pub fn set(mut self, equation: impl Into<String>) -> Input {
        self.exploration.settings.push(equation.into());
        self
    }

    /// Of an mCRL2 specification, generates only the transitions of the states that are fewer than `steps`
    /// from the initial one. Verdicts are then about that part. Reading any other input fails.
    #[must_use]
    pub fn depth(mut self, steps: u64) -> Input {
        self.exploration.max_depth = Some(steps);
        self
    }

    /// Makes some actions of a model or a specification internal. Any other input is read as it is.
    #[must_use]
    pub fn hide(mut self, hiding: &Hiding) -> Input {
        self.exploration.hiding = Some(hiding.clone());
        self
    }

    /// The constants that [`Self::set`] can name, or `None` if the input is no mCRL2 specification.
    /// What this reads is kept, so that even a pipe can still be read afterwards.
    pub fn constants(&mut self, budget: &Budget) -> Result<Option<Vec<String>>, Error> {
        let origin = std::mem::replace(&mut self.origin, Origin::Stream(Box::new(io::empty())));
        let mut lines = origin.open(self.name.clone(), budget)?;
        let chosen = self.hints.choose_format(None, lines.head()?);
        let format = chosen.map_err(|refusal| Error::input(refusal.in_file(&self.name)))?;
        let as_model = self.hints.choose_format(Some(Content::Model), lines.head()?);
        if as_model != Ok(Some(Format::Mcrl2)) {
            self.origin = Origin::Opened(Box::new(lines));
            return Ok(None);
        }
        let source = super::specification_text(lines, &[])?;
        self.origin = Origin::Stream(Box::new(Cursor::new(source.text.clone())));
        // A property may start with declarations too.
        if format != Some(Format::Mcrl2) && !is_specification(&source.text) {
            return Ok(None);
        }
        self.hints.requested = Some(Format::Mcrl2);
        source.constants().map(Some)
    }

    pub(super) fn hints(&self) -> FormatHints {
        self.hints.clone()
    }

    pub(super) fn open(self, budget: &Budget) -> Result<Lines, Error> {
        self.origin.open(self.name, budget)
    }
}

impl Origin {
    fn open(self, name: String, budget: &Budget) -> Result<Lines, Error> {
        let (bytes, file_size): (Stream, _) = match self {
            Origin::Opened(lines) => return Ok(*lines),
            Origin::Stream(stream) => (stream, None),
            Origin::File(path) => {
                let file = open_file(&path, &name)?;
                let size = size_on_disk(&file);
                (Box::new(file), size)
            }
        };
        let reporter =
            ProgressReporter { bytes, done: 0, total: file_size, budget: budget.clone() };
        let text = unpack(Box::new(reporter))
            .and_then(decode_utf16)
            .map_err(|error| read_error(&name, &error))?;
        Ok(Lines::new(name, text, file_size, budget.clone()))
    }
}

fn open_file(path: &Path, name: &str) -> Result<File, Error> {
    if path.is_dir() {
        let cause = Diagnostic::new("this is a folder, not a file").in_file(name);
        return Err(Error::io(cause.with_help("name the files in it, as with FOLDER/*.mcf")));
    }
    File::open(path).map_err(|error| read_error(name, &error))
}

/// `None` for a named pipe or a device.
fn size_on_disk(file: &File) -> Option<u64> {
    let metadata = file.metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Drops a byte-order mark, and turns UTF-16 into UTF-8. Other bytes pass untouched.
fn decode_utf16(stream: Stream) -> io::Result<Stream> {
    let (start, mut stream) = peek(stream)?;
    let encoding = match *start {
        [0xef, 0xbb, 0xbf, ..] => {
            stream.read_exact(&mut [0; 3])?;
            return Ok(stream);
        }
        // Without a byte-order mark, UTF-16 shows in the zero byte of each ASCII character.
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, 1..=255, 0, ..] => encoding_rs::UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, 0, 1..=255, ..] => encoding_rs::UTF_16BE,
        _ => return Ok(stream),
    };
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(stream)))
}

/// Reports progress in the bytes before unpacking, since only their total is known.
struct ProgressReporter {
    bytes: Stream,
    done: u64,
    total: Option<u64>,
    budget: Budget,
}

impl Read for ProgressReporter {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.done += count as u64;
        self.budget.report("reading", self.done, self.total);
        Ok(count)
    }
}
