//! Recognises files that munu does not read, so that the message can name them and say what to do.

use super::{Content, lts};
use crate::base::text::{Diagnostic, Help, Remedy};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const TAR_MAGIC: &[u8] = b"ustar";
const TAR_MAGIC_OFFSET: usize = 257;

const CONVERT_LTS: &str =
    "convert it with the release of mCRL2 that wrote it: ltsconvert MODEL.lts MODEL.aut";
const EXPLORE_LPS: &str = "generate its state space first: lps2lts SPEC.lps MODEL.aut";

/// Fails if the extension or the first bytes are those of a file that munu does not read.
pub(super) fn refuse_unsupported(
    extension: &str,
    head: &[u8],
    wanted: Option<Content>,
) -> Result<(), Diagnostic> {
    refuse_by_extension(extension, wanted)?;
    refuse_binary(extension, head, wanted)
}

fn refuse_by_extension(extension: &str, wanted: Option<Content>) -> Result<(), Diagnostic> {
    match extension {
        "lps" => refuse("an mCRL2 linear process", EXPLORE_LPS),
        "mcrl2" if wanted == Some(Content::Property) => {
            let cause = Diagnostic::new("expected a property, but this is an mCRL2 specification");
            Err(cause.with_help(Remedy::ReadAsModel).with_help(Remedy::ReadAsSpecification))
        }
        "bcg" => {
            refuse("CADP's binary .bcg format", "convert it first: bcg_io MODEL.bcg MODEL.aut")
        }
        "gcf" => {
            let help = "convert it first: ltsmin-convert MODEL.gcf MODEL.aut";
            refuse("LTSmin's binary .gcf format", help)
        }
        _ => Ok(()),
    }
}

fn refuse_binary(extension: &str, head: &[u8], wanted: Option<Content>) -> Result<(), Diagnostic> {
    if head.starts_with(lts::MAGIC) {
        let kind = lts::first_name(head).unwrap_or_default();
        if extension.ends_with("bes")
            || wanted == Some(Content::Game)
            || kind.ends_with(b"equation_system")
        {
            let help = "write it as text first: pbespp SYSTEM.bes SYSTEM.txt";
            return refuse("mCRL2's binary format for equation systems", help);
        }
        if kind == b"linear_process_specification" {
            return refuse("an mCRL2 linear process", EXPLORE_LPS);
        }
        return Err(why_not_an_lts(head).with_help(CONVERT_LTS));
    }
    if head.starts_with(ZIP_MAGIC) {
        return refuse("a zip archive", "unpack it first");
    }
    if !head.contains(&0) {
        return Ok(());
    }
    if head.get(TAR_MAGIC_OFFSET..).is_some_and(|rest| rest.starts_with(TAR_MAGIC)) {
        return refuse("a tar archive", "unpack it first");
    }
    if extension == "lts" {
        return refuse("a binary file in an old or unknown .lts format", CONVERT_LTS);
    }
    refuse("a binary file", "munu reads text and mCRL2's .lts: plain, gzip, bzip2, xz or zstd")
}

/// The cause for a file that has mCRL2's magic number, but does not go on as a model does.
pub(super) fn why_not_an_lts(head: &[u8]) -> Diagnostic {
    let version = head.get(lts::MAGIC.len()..).and_then(<[u8]>::first_chunk);
    Diagnostic::new(match version {
        Some(&version) if version != lts::VERSION => {
            let [found, known] = [version, lts::VERSION].map(u16::from_be_bytes);
            format!(
                "this is version {found:x} of mCRL2's binary format, and munu reads version {known:x}"
            )
        }
        _ if lts::first_name(head).is_none() => {
            format!("this binary file of mCRL2's is cut off: it ends after {} bytes", head.len())
        }
        _ => "this is one of mCRL2's binary formats, but it holds no model".to_owned(),
    })
}

fn refuse(what: &str, help: impl Into<Help>) -> Result<(), Diagnostic> {
    Err(Diagnostic::new(format!("this is {what}, which munu does not read")).with_help(help))
}
