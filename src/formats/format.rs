//! Which format a file has: the one asked for, else its extension's, else its content's.
//! Files of other kinds are recognised too, so that they can be refused by name.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::text::{Diagnostic, Error, one_of, quote};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An Aldebaran model, as mCRL2, CADP and LTSmin write it.
    Aut,
    /// An mCRL2 finite state machine: a model with state parameters.
    Fsm,
    /// A modal formula in mCRL2's syntax.
    Mcf,
    /// A modal equation system.
    Mes,
}

/// What a command wants of an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Model,
    Property,
}

impl Role {
    fn noun(self) -> &'static str {
        match self {
            Role::Model => "a model",
            Role::Property => "a property",
        }
    }
}

impl Format {
    const ALL: [Format; 4] = [Format::Aut, Format::Fsm, Format::Mcf, Format::Mes];

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Format::Aut => "aut",
            Format::Fsm => "fsm",
            Format::Mcf => "mcf",
            Format::Mes => "mes",
        }
    }

    /// Whether files of this format hold models.
    pub fn is_model(self) -> bool {
        self.role() == Role::Model
    }

    fn role(self) -> Role {
        match self {
            Format::Aut | Format::Fsm => Role::Model,
            Format::Mcf | Format::Mes => Role::Property,
        }
    }

    /// The formats that the first lines of a file give away. Formulas have no mark of their own.
    fn of_content(head: &[u8]) -> Option<Format> {
        let mut lines = head.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        let first = lines.clone().find(|line| !line.is_empty())?;
        let after_des = first.strip_prefix(b"des").map(<[u8]>::trim_ascii_start);
        if after_des.is_some_and(|rest| rest.starts_with(b"(") && !rest.contains(&b'"')) {
            Some(Format::Aut)
        } else if lines.any(|line| line == b"---") || super::fsm::is_parameter(first) {
            Some(Format::Fsm)
        } else {
            None
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.extension())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Format, Error> {
        let found =
            Format::ALL.into_iter().find(|format| name.eq_ignore_ascii_case(format.extension()));
        found.ok_or_else(|| {
            let known = one_of(Format::ALL.map(|format| format.to_string()));
            Error::input(Diagnostic::new(format!(
                "{} is not a format; choose {known}",
                quote(name)
            )))
        })
    }
}

/// What is said of a file's format before its content is seen.
#[derive(Clone, Debug, Default)]
pub(super) struct Claim {
    pub asked: Option<Format>,
    extension: String,
}

impl Claim {
    pub fn of_path(path: &Path) -> Claim {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut extensions = name.split('.').skip(1).collect::<Vec<_>>();
        extensions.pop_if(|last| ["gz", "bz2", "xz", "zst", "zstd"].contains(last));
        Claim { asked: None, extension: extensions.pop().unwrap_or_default().to_owned() }
    }

    /// The format of a file that starts with `head`, if anything tells, or why it cannot serve.
    pub fn settle(&self, role: Role, head: &[u8]) -> Result<Option<Format>, Diagnostic> {
        let content = Format::of_content(head);
        if let Some(refusal) = foreign(&self.extension, head).filter(|_| content.is_none()) {
            return Err(refusal);
        }
        if head.trim_ascii().is_empty() && head.len() < super::lines::HEAD {
            return Err(Diagnostic::new(format!(
                "expected {}, but the input is empty",
                role.noun()
            )));
        }
        let format = self.asked.or(self.extension.parse().ok()).or(content);
        let certain = content.filter(|_| self.asked.is_none());
        match [format, certain].into_iter().flatten().find(|format| format.role() != role) {
            Some(other) => {
                let (wanted, found) = (role.noun(), other.role().noun());
                Err(Diagnostic::new(format!("expected {wanted}, but this is {found} (.{other})"))
                    .with_help(
                        "check the order of the operands: a model comes before its properties",
                    ))
            }
            None => Ok(format),
        }
    }
}

fn foreign(extension: &str, head: &[u8]) -> Option<Diagnostic> {
    const MCRL2_MAGIC: &[u8] = b"\x00\x8b\xaf";
    const TO_AUT: &str = "convert it first: ltsconvert MODEL.lts MODEL.aut";
    const EXPLORE: &str = "generate its state space first: mcrl22lps SPEC.mcrl2 SPEC.lps, then lps2lts SPEC.lps MODEL.aut";
    let (what, help) = match extension {
        "lps" => (
            "an mCRL2 linear process",
            "generate its state space first: lps2lts SPEC.lps MODEL.aut",
        ),
        "mcrl2" => ("an mCRL2 specification", EXPLORE),
        "lts" => ("mCRL2's binary .lts format", TO_AUT),
        "bcg" => ("CADP's binary .bcg format", "convert it first: bcg_io MODEL.bcg MODEL.aut"),
        "gcf" => {
            ("LTSmin's binary .gcf format", "convert it first: ltsmin-convert MODEL.gcf MODEL.aut")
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
    Some(Diagnostic::new(format!("this is {what}, which munu does not read")).with_help(help))
}
