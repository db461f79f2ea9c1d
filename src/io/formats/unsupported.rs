//! Recognises files that munu does not read, so that the message can name them and say what to do.

use super::Content;
use crate::base::text::{Diagnostic, Help, Remedy};

const MCRL2_MAGIC: &[u8] = b"\x00\x8b\xaf";
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const TAR_MAGIC: &[u8] = b"ustar";
const TAR_MAGIC_OFFSET: usize = 257;

const CONVERT_LTS: &str = "convert it first: ltsconvert MODEL.lts MODEL.aut";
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
        "lts" => refuse("mCRL2's binary .lts format", CONVERT_LTS),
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
    if head.starts_with(MCRL2_MAGIC) {
        if extension.ends_with("bes") || wanted == Some(Content::Game) {
            let help = "write it as text first: pbespp SYSTEM.bes SYSTEM.txt";
            return refuse("mCRL2's binary format for equation systems", help);
        }
        return refuse("one of mCRL2's binary formats, such as .lts", CONVERT_LTS);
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
    refuse("a binary file", "munu reads text: plain, gzip, bzip2, xz or zstd")
}

fn refuse(what: &str, help: impl Into<Help>) -> Result<(), Diagnostic> {
    Err(Diagnostic::new(format!("this is {what}, which munu does not read")).with_help(help))
}
