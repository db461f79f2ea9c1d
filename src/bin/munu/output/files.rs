//! The names of output files, which are validated before any work is done.

use std::fs;
use std::path::Path;

use munu::{Content, Format};

use crate::input::operands::Operand;
use crate::status::Failure;

const COMPRESSED_EXTENSIONS: [&str; 4] = ["gz", "bz2", "xz", "zst"];

/// Whether `path` is `-`, which stands for standard input or standard output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The format that the extension of `path` names.
pub fn named_format(path: &Path) -> Option<Format> {
    path.extension()?.to_str()?.parse().ok()
}

/// Refuses a path that cannot be right for a file with this `content`. A path that is named as
/// another kind of file is most likely an input that was put after the option by mistake.
pub fn validate_output(
    path: &Path,
    content: Option<Content>,
    inputs: &[Operand],
) -> Result<(), Failure> {
    if is_standard_stream(path) {
        return Ok(());
    }
    let refuse = |cause: &str, help: &str| {
        Err(Failure::bad_input(format!("cannot write {}: {cause}", path.display())).with_help(help))
    };
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let names_other_content =
        named_format(path).is_some_and(|named| Some(named.content()) != content);

    if is_an_input(path, inputs) {
        refuse("it is also an input, which would be lost", "choose another name")
    } else if names_other_content || extension == "mcrl2" {
        refuse("it is named as another kind of file", "choose another extension")
    } else if COMPRESSED_EXTENSIONS.contains(&extension.as_str()) {
        refuse("munu writes plain text", "compress the file afterwards")
    } else if path.is_dir() {
        refuse("it is a folder", "name a file in it")
    } else if !folder_of(path).is_dir() {
        refuse("its folder does not exist", "create the folder first")
    } else {
        Ok(())
    }
}

/// Whether `path` is a regular file that one of the `inputs` names too, perhaps through a link.
fn is_an_input(path: &Path, inputs: &[Operand]) -> bool {
    let Ok(output) = fs::canonicalize(path) else { return false };
    let is_the_output = |input: &Path| fs::canonicalize(input).is_ok_and(|input| input == output);
    output.is_file() && inputs.iter().filter_map(Operand::path).any(is_the_output)
}

/// A file that an option writes in addition to the verdict.
pub struct ExtraFile<'a> {
    /// The option, such as `--witness`.
    pub option: &'static str,
    pub path: &'a Path,
    pub kind: FileKind,
}

/// What an [`ExtraFile`] holds.
#[derive(Clone, Copy)]
pub enum FileKind {
    Format(Format),
    Page,
    Trace,
}

impl ExtraFile<'_> {
    /// Like [`validate_output`], but the format is fixed and standard output will not do.
    pub fn validate(&self, inputs: &[Operand]) -> Result<(), Failure> {
        let (format, extension) = match self.kind {
            FileKind::Format(format) => (Some(format), format.extension()),
            FileKind::Page => (None, "html"),
            FileKind::Trace => (None, "trc"),
        };
        if is_standard_stream(self.path) {
            return Err(self.refusal("writes a file, for the answer goes to standard output"));
        }
        if named_format(self.path).is_some_and(|named| Some(named) != format) {
            let path = self.path.display();
            let cause = format!("writes .{extension}, but {path} is named as another kind of file");
            return Err(self.refusal(&cause));
        }
        validate_output(self.path, format.map(Format::content), inputs)
    }

    /// A failure whose message is a sentence with the option as its subject.
    pub fn refusal(&self, predicate: &str) -> Failure {
        Failure::bad_input(format!("{} {predicate}", self.option))
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    }
}
