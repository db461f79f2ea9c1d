//! Which format a file has: the one asked for, else its extension's, else its content's.
//! Files of other kinds are recognised too, so that they can be refused by name.

use std::path::Path;

use super::lines::HEAD;
use super::{Content, Format, fsm, hoa};
use crate::base::text::{Diagnostic, Remedy, decode};
use crate::data::syntax::{Kind, Tokens};

/// What is said of a file's format before its content is seen.
#[derive(Clone, Debug, Default)]
pub(super) struct Claim {
    pub asked: Option<Format>,
    /// A formula that is written out is of the mu-calculus unless it is asked to be another.
    pub is_written_out: bool,
    extension: String,
}

impl Claim {
    pub fn of_path(path: &Path) -> Claim {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut extensions = name.split('.').skip(1).collect::<Vec<_>>();
        extensions.pop_if(|last| ["gz", "bz2", "xz", "zst", "zstd"].contains(last));
        Claim { extension: extensions.pop().unwrap_or_default().to_owned(), ..Claim::default() }
    }

    /// The format of a file that starts with `head`, if anything tells, or why it cannot serve.
    pub fn settle(
        &self,
        wanted: Option<Content>,
        head: &[u8],
    ) -> Result<Option<Format>, Diagnostic> {
        let marked = marked_format(head);
        if let Some(refusal) = foreign(&self.extension, head, wanted).filter(|_| marked.is_none()) {
            return Err(refusal);
        }
        if head.trim_ascii().is_empty() && head.len() < HEAD {
            let noun = wanted.map_or("a model, a property or a game", Content::noun);
            return Err(Diagnostic::new(format!("expected {noun}, but the input is empty")));
        }
        // The first word tells an automaton, and the two kinds of game, more surely than a name does.
        let is_game = |format: &Format| format.content() == Content::Game;
        let named = self.extension.parse().ok().filter(|named| {
            !(is_game(named) && marked.as_ref().is_some_and(is_game))
                && marked != Some(Format::Hoa)
                && !(wanted.is_none()
                    && matches!(marked, Some(Format::Aut | Format::Pg))
                    && marked.map(Format::content) != Some(named.content()))
        });
        let format = self.asked.or(named).or(marked).or_else(|| likely_drawing(head));
        if let Some(format) = format.filter(|format| format.content() == Content::Drawing) {
            let cause =
                format!("this is a drawing (.{format}), which munu writes but does not read");
            return Err(Diagnostic::new(cause)
                .with_help("give the model, the game or the property that it shows"));
        }
        if format == Some(Format::S1s) {
            return Err(Diagnostic::new(
                "this is a sentence of S1S, which munu writes but does not read",
            ));
        }
        let Some(wanted) = wanted else { return Ok(format.or_else(|| likely_game(head))) };
        let certain = marked.filter(|_| self.asked.is_none());
        match [format, certain].into_iter().flatten().find(|format| format.content() != wanted) {
            Some(other) => {
                let is_guess = self.asked.is_none()
                    && marked != Some(other)
                    && other.content() != Content::Property;
                let (wanted, found) = (wanted.noun(), other.content().noun());
                let cause = Diagnostic::new(format!(
                    "expected {wanted}, but this is {}{found} (.{other})",
                    if is_guess { "named as " } else { "" }
                ));
                Err(cause.with_help(match other.content() {
                    _ if is_guess => Remedy::NameFormat,
                    Content::Model => Remedy::ReadAsModel,
                    Content::Game => Remedy::ReadAsGame,
                    Content::Solution => Remedy::ReadAsSolution,
                    _ => Remedy::ReadAsProperty,
                }))
            }
            None if wanted == Content::Game => {
                Ok(format.or_else(|| likely_game(head)).or(Some(Format::Bes)))
            }
            None => Ok(format),
        }
    }
}

/// The formats that the first lines of a file give away. Formulas have no mark of their own.
pub(super) fn marked_format(head: &[u8]) -> Option<Format> {
    let mut lines = head.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let first = lines.clone().find(|line| !line.is_empty())?;
    let text = decode(head);
    let mut tokens = Tokens::new(&text);
    let word = tokens.take().span.of(&text);
    match (word, tokens.kind()) {
        _ if hoa::opens(&text) => Some(Format::Hoa),
        ("des", Kind::Sign("(")) if !first.contains(&b'"') => Some(Format::Aut),
        ("parity" | "start", Kind::Number) => Some(Format::Pg),
        ("paritysol", Kind::Number) => Some(Format::Sol),
        ("pbes" | "bes", Kind::Word("mu" | "nu")) => Some(Format::Bes),
        _ => (lines.any(|line| line == b"---") || fsm::is_parameter(first)).then_some(Format::Fsm),
    }
}

/// `<svg>true` and `digraph` are formulas, so it takes more than those words.
fn likely_drawing(head: &[u8]) -> Option<Format> {
    let text = decode(head);
    let first = text.trim_start().lines().next()?.trim_end();
    if first.starts_with("<svg xmlns") || first.starts_with("<?xml") && text.contains("<svg") {
        return Some(Format::Svg);
    }
    let words = Vec::from_iter(first.split_whitespace().take(4));
    matches!(words[..], ["digraph", "{", ..] | ["digraph", _, "{", ..]).then_some(Format::Dot)
}

/// A game may lack its header, and a PBES may open with data.
fn likely_game(head: &[u8]) -> Option<Format> {
    let text = decode(head);
    let mut tokens = Tokens::new(&text);
    if tokens.kind() == Kind::Number
        || text.trim_start().starts_with("parity") && text.contains(';')
    {
        return Some(Format::Pg);
    }
    let mut kinds =
        std::iter::from_fn(|| Some(tokens.take().kind).filter(|&kind| kind != Kind::End));
    kinds.any(|kind| kind == Kind::Word("pbes")).then_some(Format::Bes)
}

fn foreign(extension: &str, head: &[u8], wanted: Option<Content>) -> Option<Diagnostic> {
    const MCRL2_MAGIC: &[u8] = b"\x00\x8b\xaf";
    const TO_AUT: &str = "convert it first: ltsconvert MODEL.lts MODEL.aut";
    const EXPLORE: &str = "generate its state space first: mcrl22lps SPEC.mcrl2 SPEC.lps, then lps2lts SPEC.lps MODEL.aut";
    let refusal = |what: &str| Diagnostic::new(format!("this is {what}, which munu does not read"));
    let (what, help) = match extension {
        "lps" => (
            "an mCRL2 linear process",
            "generate its state space first: lps2lts SPEC.lps MODEL.aut",
        ),
        "mcrl2" if wanted == Some(Content::Property) => {
            return Some(refusal("an mCRL2 specification").with_help(Remedy::ReadAsSpecification));
        }
        "mcrl2" => ("an mCRL2 specification", EXPLORE),
        "lts" => ("mCRL2's binary .lts format", TO_AUT),
        "bcg" => ("CADP's binary .bcg format", "convert it first: bcg_io MODEL.bcg MODEL.aut"),
        "gcf" => {
            ("LTSmin's binary .gcf format", "convert it first: ltsmin-convert MODEL.gcf MODEL.aut")
        }
        _ if head.starts_with(MCRL2_MAGIC)
            && (extension.ends_with("bes") || wanted == Some(Content::Game)) =>
        {
            (
                "mCRL2's binary format for equation systems",
                "write it as text first: pbespp SYSTEM.bes SYSTEM.txt",
            )
        }
        _ if head.starts_with(MCRL2_MAGIC) => {
            ("one of mCRL2's binary formats, such as .lts", TO_AUT)
        }
        _ if head.starts_with(b"PK\x03\x04") => ("a zip archive", "unpack it first"),
        _ if head.get(257..262) == Some(b"ustar") && head.contains(&0) => {
            ("a tar archive", "unpack it first")
        }
        _ if head.contains(&0) => {
            ("a binary file", "munu reads text: plain, gzip, bzip2, xz or zstd")
        }
        _ => return None,
    };
    Some(refusal(what).with_help(help))
}
