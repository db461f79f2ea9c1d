//! Where an input comes from, and the one path from its bytes to its lines of text.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Format;
use super::compression::{Stream, peek, unpack};
use super::lines::{Lines, unreadable};
use super::recognise::Claim;
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error};

/// A file, a pipe or a text to be read. Compression and the encoding are found from its bytes.
pub struct Input {
    name: String,
    origin: Origin,
    claim: Claim,
}

enum Origin {
    File(PathBuf),
    Stream(Stream),
}

impl Input {
    /// The file at `path`. It is not opened before it is read.
    pub fn file(path: impl AsRef<Path>) -> Input {
        let path = path.as_ref();
        let (name, claim) = (path.display().to_string(), Claim::of_path(path));
        Input { name, origin: Origin::File(path.to_owned()), claim }
    }

    /// Any source of bytes, such as standard input. Messages call it `name`.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Input {
        Input {
            name: name.into(),
            origin: Origin::Stream(Box::new(reader)),
            claim: Claim::default(),
        }
    }

    /// A text in memory. Messages call it `name`. CTL and LTL need their [format](Self::format).
    pub fn text(name: impl Into<String>, text: impl Into<String>) -> Input {
        let mut input = Input::reader(name, Cursor::new(text.into()));
        input.claim.is_written_out = true;
        input
    }

    /// Reads the input as `format`, whatever its extension and content suggest.
    #[must_use]
    pub fn format(mut self, format: Format) -> Input {
        self.claim.asked = Some(format);
        self
    }

    pub(super) fn claim(&self) -> Claim {
        self.claim.clone()
    }

    pub(super) fn open(self, budget: &Budget) -> Result<Lines, Error> {
        let (bytes, total) = match self.origin {
            Origin::Stream(stream) => (stream, None),
            Origin::File(path) if path.is_dir() => {
                let cause = Diagnostic::new("this is a folder, not a file").in_file(&self.name);
                return Err(Error::io(
                    cause.with_help("name the files in it, as with FOLDER/*.mcf"),
                ));
            }
            Origin::File(path) => {
                let file = File::open(path).map_err(|error| unreadable(&self.name, &error))?;
                let size =
                    file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
                (Box::new(file) as Stream, size)
            }
        };
        let counted = Box::new(Counted { bytes, done: 0, total, budget: budget.clone() });
        let text =
            unpack(counted).and_then(from_utf16).map_err(|error| unreadable(&self.name, &error))?;
        Ok(Lines::new(self.name, text, total, budget.clone()))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Drops a byte-order mark, and turns UTF-16 into UTF-8. Other bytes pass untouched.
fn from_utf16(stream: Stream) -> io::Result<Stream> {
    let (start, mut stream) = peek(stream)?;
    let encoding = match *start {
        [0xef, 0xbb, 0xbf, ..] => return stream.read_exact(&mut [0; 3]).map(|()| stream),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, 1..=255, 0, ..] => encoding_rs::UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, 0, 1..=255, ..] => encoding_rs::UTF_16BE,
        _ => return Ok(stream),
    };
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(stream)))
}

/// Reports progress in the bytes of the file itself, since only their total is known.
struct Counted {
    bytes: Stream,
    done: u64,
    total: Option<u64>,
    budget: Budget,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.done += count as u64;
        self.budget.report("reading", self.done, self.total);
        Ok(count)
    }
}
