//! Which format an input has: the one requested, else that of its extension, else that of its content.
//!
//! Only the *head* of the input is looked at, which is its first few thousand bytes. Some formats have a
//! *signature* there, such as `des (`, which is strong evidence. Others can only be guessed.

use std::path::Path;

use super::lines::HEAD_BYTES;
use super::unsupported::refuse_unsupported;
use super::{Content, Format, dot, fsm, hoa, lts};
use crate::base::text::{Diagnostic, Remedy, decode};
use crate::data::syntax::{Kind, Tokens};

const ARCHIVE_EXTENSIONS: [&str; 5] = ["gz", "bz2", "xz", "zst", "zstd"];

/// What is known of an input's format before its content is seen.
#[derive(Clone, Debug, Default)]
pub(super) struct FormatHints {
    pub requested: Option<Format>,
    /// A formula given as text is of the mu-calculus, unless another format is requested.
    pub is_inline_text: bool,
    /// In lower case, and without that of an archive. It is empty if there is none.
    extension: String,
}

impl FormatHints {
    pub fn of_path(path: &Path) -> FormatHints {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut extensions: Vec<&str> = name.split('.').skip(1).collect();
        extensions.pop_if(|last| ARCHIVE_EXTENSIONS.contains(last));
        let extension = extensions.pop().unwrap_or_default().to_owned();
        FormatHints { extension, ..FormatHints::default() }
    }

    /// The format of an input that starts with `head`, or `None` if nothing reveals it. The error says
    /// why the input cannot be read as what is `wanted`.
    pub fn choose_format(
        &self,
        wanted: Option<Content>,
        head: &[u8],
    ) -> Result<Option<Format>, Diagnostic> {
        let signature = format_by_signature(head);
        if signature.is_none() {
            refuse_unsupported(&self.extension, head, wanted)?;
        }
        if is_empty_input(head) {
            let noun = wanted.map_or("a model, a property or a game", Content::noun);
            return Err(Diagnostic::new(format!("expected {noun}, but the input is empty")));
        }

        let format = self
            .requested
            .or_else(|| self.format_by_extension(signature, wanted))
            .or(signature)
            .or_else(|| guess_svg(head));
        if let Some(format) = format {
            refuse_write_only(format)?;
            refuse_wrong_encoding(format, signature)?;
            if let Some(wanted) = wanted {
                self.check_content(wanted, format, signature)?;
            }
            return Ok(Some(format));
        }
        Ok(match wanted {
            None => guess_game(head).or_else(|| guess_specification(head)),
            Some(Content::Model) if opens_with_section(&decode(head)) => Some(Format::Mcrl2),
            Some(Content::Game) => guess_game(head).or(Some(Format::Bes)),
            Some(_) => None,
        })
    }

    /// The format that the extension names, unless the signature overrules it.
    fn format_by_extension(
        &self,
        signature: Option<Format>,
        wanted: Option<Content>,
    ) -> Option<Format> {
        let named: Format = self.extension.parse().ok()?;
        let Some(signature) = signature else { return Some(named) };
        // The first word tells an automaton, and the two kinds of game, more surely than a name does.
        let are_both_games = named.content_when_read() == Content::Game
            && signature.content_when_read() == Content::Game;
        // Where any content will do, so does the header of a model or a game that is named as another.
        let is_misnamed = wanted.is_none()
            && matches!(signature, Format::Aut | Format::Pg)
            && signature.content_when_read() != named.content_when_read();
        // Other tools use `.lts` for texts, and mCRL2 names such files `.trc` too.
        let has_lts = [named, signature].contains(&Format::Lts);
        let is_overruled = signature == Format::Hoa || are_both_games || is_misnamed || has_lts;
        if is_overruled { None } else { Some(named) }
    }

    /// Fails if the chosen `format` does not hold what is `wanted`, or, unless that format was
    /// requested, if the signature shows other content.
    fn check_content(
        &self,
        wanted: Content,
        format: Format,
        signature: Option<Format>,
    ) -> Result<(), Diagnostic> {
        let is_requested = self.requested.is_some();
        if format.content_when_read() != wanted {
            let is_only_named = !is_requested && signature != Some(format);
            // A property has no signature to confirm its name, so its name is believed.
            if is_only_named && format.content_when_read() != Content::Property {
                return Err(wrong_name(wanted, format));
            }
            return Err(wrong_content(wanted, format));
        }
        match signature {
            Some(found) if !is_requested && found.content_when_read() != wanted => {
                Err(wrong_content(wanted, found))
            }
            _ => Ok(()),
        }
    }
}

fn wrong_name(wanted: Content, named: Format) -> Diagnostic {
    let found = named.content_when_read().noun();
    let cause = format!("expected {}, but this is named as {found} (.{named})", wanted.noun());
    Diagnostic::new(cause).with_help(Remedy::NameFormat)
}

fn wrong_content(wanted: Content, format: Format) -> Diagnostic {
    let found = format.content_when_read();
    let cause = format!("expected {}, but this is {} (.{format})", wanted.noun(), found.noun());
    Diagnostic::new(cause).with_help(match found {
        Content::Model => Remedy::ReadAsModel,
        Content::Game => Remedy::ReadAsGame,
        Content::Solution => Remedy::ReadAsSolution,
        Content::Property | Content::Drawing => Remedy::ReadAsProperty,
    })
}

fn refuse_write_only(format: Format) -> Result<(), Diagnostic> {
    let refusal = |what: &str| {
        Diagnostic::new(format!("this is {what}, which munu writes but does not read"))
    };
    if format.content_when_read() == Content::Drawing {
        let help = "give the model, the game or the property that it shows";
        return Err(refusal(&format!("a drawing (.{format})")).with_help(help));
    }
    if format == Format::S1s {
        return Err(refusal("a sentence of S1S"));
    }
    if format == Format::Latex {
        return Err(refusal("LaTeX"));
    }
    Ok(())
}

/// The one binary format is read only as itself, and nothing else is read as that.
fn refuse_wrong_encoding(format: Format, signature: Option<Format>) -> Result<(), Diagnostic> {
    match (format == Format::Lts, signature == Some(Format::Lts)) {
        (true, false) => {
            let cause = "this is text, and not mCRL2's binary .lts format";
            Err(Diagnostic::new(cause).with_help(Remedy::NameFormat))
        }
        (false, true) => {
            Err(Diagnostic::new(format!("this is mCRL2's binary .lts format, and not .{format}")))
        }
        _ => Ok(()),
    }
}

/// Whether a text that starts so could be taken for an archive, or would lose a byte-order mark.
pub(super) fn looks_encoded(head: &[u8]) -> bool {
    let has_control = head.iter().take(4).any(|&byte| byte.is_ascii_control() && byte != b'\n');
    has_control || head.starts_with(b"BZh") || head.starts_with("\u{feff}".as_bytes())
}

/// Whether the head is blank, and is the whole input.
pub(super) fn is_empty_input(head: &[u8]) -> bool {
    head.trim_ascii().is_empty() && head.len() < HEAD_BYTES
}

/// The format whose signature is in the head, if any. Formulas have no signature.
pub(super) fn format_by_signature(head: &[u8]) -> Option<Format> {
    if head.starts_with(lts::MAGIC) {
        return lts::opens(head).then_some(Format::Lts);
    }
    let lines = || head.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let first_line = lines().find(|line| !line.is_empty())?;
    let text = decode(head);
    if hoa::opens(&text) {
        return Some(Format::Hoa);
    }
    if dot::opens(&text) {
        return Some(Format::Dot);
    }
    let mut tokens = Tokens::new(&text);
    let first_word = tokens.take().span.of(&text);
    match (first_word, tokens.kind()) {
        // With a quote, the line declares an `.fsm` parameter called `des`.
        ("des", Kind::Sign("(")) if !first_line.contains(&b'"') => Some(Format::Aut),
        ("parity" | "start", Kind::Number) => Some(Format::Pg),
        ("paritysol", Kind::Number) => Some(Format::Sol),
        ("pbes" | "bes", Kind::Word("mu" | "nu")) => Some(Format::Bes),
        _ => {
            let has_divider = lines().any(|line| line == b"---");
            (has_divider || fsm::is_parameter(first_line)).then_some(Format::Fsm)
        }
    }
}

/// `<svg>true` is a formula, so it takes more than that word to make a drawing.
fn guess_svg(head: &[u8]) -> Option<Format> {
    let text = decode(head);
    let first_line = text.trim_start().lines().next()?.trim_end();
    let is_xml_with_svg = first_line.starts_with("<?xml") && text.contains("<svg");
    (first_line.starts_with("<svg xmlns") || is_xml_with_svg).then_some(Format::Svg)
}

/// Finds the games without a signature: a game may lack its header, and a PBES may open with data.
fn guess_game(head: &[u8]) -> Option<Format> {
    let text = decode(head);
    let mut tokens = Tokens::new(&text);
    let has_damaged_header = text.trim_start().starts_with("parity") && text.contains(';');
    if tokens.kind() == Kind::Number || has_damaged_header {
        return Some(Format::Pg);
    }
    loop {
        match tokens.take().kind {
            Kind::Word("pbes") => return Some(Format::Bes),
            Kind::End => return None,
            _ => {}
        }
    }
}

/// Of the models, only a specification starts like this. A property or a PBES may do so too.
fn opens_with_section(text: &str) -> bool {
    matches!(
        Tokens::new(text).kind(),
        Kind::Word("sort" | "cons" | "map" | "var" | "eqn" | "act" | "glob" | "proc" | "init")
    )
}

fn guess_specification(head: &[u8]) -> Option<Format> {
    let text = decode(head);
    let is_certain = if head.len() < HEAD_BYTES {
        is_specification(&text)
    } else {
        // The equations that belong to an `init` may come after the head.
        opens_with_section(&text) && has_keyword(&text, &["proc"])
    };
    is_certain.then_some(Format::Mcrl2)
}

/// Tells a whole specification from a property with declarations. No property defines a process, and one
/// with `init` is an equation system, which has a fixpoint.
pub(super) fn is_specification(text: &str) -> bool {
    opens_with_section(text)
        && has_keyword(text, &["proc", "init"])
        && !has_keyword(text, &["mu", "nu"])
}

/// The last token does not count, since it may be the start of a longer one.
fn has_keyword(text: &str, keywords: &[&str]) -> bool {
    let mut tokens = Tokens::new(text);
    loop {
        let token = tokens.take();
        if tokens.at_end() {
            return false;
        }
        if matches!(token.kind, Kind::Word(word) if keywords.contains(&word)) {
            return true;
        }
    }
}
