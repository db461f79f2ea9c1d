//! What the path of an output leads to, and how that is written without losing anything.
//!
//! Only a regular file that is reached by its name is replaced, and then whole or not at all. A
//! path such as `/dev/stdout` stands for something that the caller has opened, perhaps to append.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::files::folder_of;
use crate::process::interrupts::{Interruptible, defer_signals};

/// As many symbolic links as Linux follows in one path.
const MAX_LINKS: usize = 40;

pub enum Target {
    /// The program's own standard output, under any name.
    StandardOutput,
    Other(OtherTarget),
}

pub enum OtherTarget {
    StandardError,
    /// An open descriptor, by its entry in a folder such as `/dev/fd`.
    Descriptor(PathBuf),
    /// A device or a pipe, which has no content to lose.
    Device(PathBuf),
    /// A regular file, which need not exist yet. The path is no symbolic link.
    File(PathBuf),
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Target> {
        let existing = fs::metadata(path).ok();
        let is_regular = existing.as_ref().is_none_or(Metadata::is_file);
        let path = follow_links(path)?;
        let is_descriptor = is_descriptor(&path);
        if let Some(existing) = &existing
            && (is_descriptor || is_regular)
        {
            if is_open_as(existing, io::stdout()) {
                return Ok(Target::StandardOutput);
            }
            if is_open_as(existing, io::stderr()) {
                return Ok(Target::Other(OtherTarget::StandardError));
            }
        }
        let other = if is_descriptor {
            OtherTarget::Descriptor(path)
        } else if is_regular {
            OtherTarget::File(path)
        } else {
            OtherTarget::Device(path)
        };
        Ok(Target::Other(other))
    }
}

impl OtherTarget {
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        match self {
            OtherTarget::StandardError => write(&mut io::stderr()),
            OtherTarget::Descriptor(path) => {
                // The entry's own permissions are those that the descriptor was opened with.
                refuse_read_only(&fs::symlink_metadata(path)?)?;
                write(&mut open_descriptor(path)?)
            }
            OtherTarget::Device(path) => write(&mut File::create(path)?),
            OtherTarget::File(path) => replace(path, write),
        }
    }
}

/// The end of a chain of symbolic links, or the first descriptor in it.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        if is_descriptor(&path) || !path.is_symlink() {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn is_descriptor(path: &Path) -> bool {
    let Ok(folder) = fs::canonicalize(folder_of(path)) else { return false };
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

#[cfg(unix)]
fn is_open_as(file: &Metadata, stream: impl std::os::fd::AsFd) -> bool {
    use std::os::unix::fs::MetadataExt;

    let opened = stream.as_fd().try_clone_to_owned().and_then(|copy| File::from(copy).metadata());
    opened.is_ok_and(|opened| opened.dev() == file.dev() && opened.ino() == file.ino())
}

#[cfg(not(unix))]
fn is_open_as<S>(_: &Metadata, _: S) -> bool {
    false
}

/// A duplicate of one of the program's own descriptors shares its offset, so what the caller writes next
/// comes after the output. Another process's descriptor can only be opened anew.
#[cfg(unix)]
#[allow(unsafe_code, reason = "no safe interface makes a file of a descriptor's number")]
fn open_descriptor(path: &Path) -> io::Result<File> {
    use std::os::fd::FromRawFd;

    let is_own = fs::canonicalize(folder_of(path))? == fs::canonicalize("/dev/fd")?;
    let number = path.file_name().and_then(|name| name.to_str()?.parse().ok());
    let Some(number) = number.filter(|_| is_own) else {
        return OpenOptions::new().append(true).open(path);
    };
    // SAFETY: `fcntl` takes any number, and a descriptor that it returns is new, so nothing else owns it.
    unsafe {
        match libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 0) {
            -1 => Err(io::Error::last_os_error()),
            duplicate => Ok(File::from_raw_fd(duplicate)),
        }
    }
}

#[cfg(not(unix))]
fn open_descriptor(path: &Path) -> io::Result<File> {
    OpenOptions::new().append(true).open(path)
}

fn refuse_read_only(file: &Metadata) -> io::Result<()> {
    if file.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    Ok(())
}

/// Writes a temporary file beside `path`, and renames it to `path` once it is complete.
fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        refuse_read_only(existing)?;
    }
    defer_signals(|| {
        let mut temporary = tempfile::Builder::new()
            .prefix(".munu-")
            .make_in(folder_of(path), |name| File::create_new(name))?;
        write(&mut Interruptible(temporary.as_file_mut()))?;
        if let Some(existing) = existing {
            temporary.as_file().set_permissions(existing.permissions())?;
        }
        temporary.persist(path)?;
        Ok(())
    })
}
