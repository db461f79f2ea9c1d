//! Output files, which are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use munu::{Content, Format};

use crate::interrupts::{Interruptible, put_off};
use crate::operands::Operand;
use crate::status::Failure;

/// Refuses, before any work is done, a destination that cannot be right for `content`. A name that
/// says otherwise is most likely an operand that has slipped into its place.
pub fn vet<'a>(
    path: &Path,
    content: Option<Content>,
    inputs: impl IntoIterator<Item = &'a Operand>,
) -> Result<(), Failure> {
    let real = fs::canonicalize(path).ok().filter(|real| real.is_file());
    let is_input = |operand: &Operand| matches!(operand, Operand::Path(input) if real.is_some() && fs::canonicalize(input).ok() == real);
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let named = named_format(path).map(Format::content);
    let (cause, help) = if path == Path::new("-") {
        return Ok(());
    } else if inputs.into_iter().any(is_input) {
        ("it is also an input, which would be lost", "choose another name")
    } else if extension == "mcrl2" || named.is_some() && named != content {
        ("it is named as another kind of file", "choose another extension")
    } else if ["gz", "bz2", "xz", "zst"].contains(&&*extension) {
        ("munu writes plain text", "compress the file afterwards")
    } else if path.is_dir() {
        ("it is a folder", "name a file in it")
    } else if !folder_of(path).is_dir() {
        ("its folder does not exist", "create the folder first")
    } else {
        return Ok(());
    };
    Err(Failure::usage(format!("cannot write {}: {cause}", path.display()), &[help]))
}

/// The same for a file that `option` writes beside a verdict, in `format` or else as a page.
pub fn vet_extra(
    option: &str,
    path: &Path,
    format: Option<Format>,
    inputs: &[Operand],
) -> Result<(), Failure> {
    let named = named_format(path);
    let cause = if path == Path::new("-") {
        "writes a file, for the verdict goes to standard output".to_owned()
    } else if named.is_some() && named != format {
        format!(
            "writes .{}, but {} is named as another kind of file",
            format.map_or("html", Format::extension),
            path.display()
        )
    } else {
        return vet(path, format.map(Format::content), inputs);
    };
    Err(Failure::usage(format!("{option} {cause}"), &[]))
}

pub fn named_format(path: &Path) -> Option<Format> {
    path.extension()?.to_str()?.parse().ok()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Writes beside `path`, and renames the result once it is complete.
pub fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or a pipe has no content to lose, and must not be renamed over.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return write(&mut File::create(path)?);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    put_off(|| {
        let mut draft = tempfile::Builder::new()
            .prefix(".munu-")
            .make_in(folder_of(&path), |name| File::create_new(name))?;
        write(&mut Interruptible(draft.as_file_mut()))?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.persist(&path).map(drop).map_err(|failure| failure.error)
    })
}
