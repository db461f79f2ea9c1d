//! Operands: paths, `-` for standard input, and formulas given with `-e`, `--ctl` and `--ltl`.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args};
use munu::{Content, Format, Input};

use crate::status::Failure;

/// The one operand of a command: a file or a formula.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Single {
    /// A file, perhaps compressed, or - for standard input
    file: Option<PathBuf>,

    /// A property, written out, in place of the file
    #[arg(short = 'e', long, value_name = "TEXT", allow_hyphen_values = true)]
    formula: Option<String>,

    /// A formula of CTL, in place of the file
    #[arg(long, value_name = "TEXT")]
    ctl: Option<String>,

    /// A formula of LTL, in place of the file
    #[arg(long, value_name = "TEXT")]
    ltl: Option<String>,
}

impl Single {
    pub fn operand(&self) -> Operand {
        let mut texts = [&self.formula, &self.ctl, &self.ltl].into_iter().zip(LANGUAGES);
        let text = texts.find_map(|(text, (_, noun, format))| {
            Some(Operand::Text(text.clone()?, format!("<{noun}>"), format))
        });
        text.unwrap_or_else(|| Operand::Path(self.file.clone().unwrap_or_default()))
    }
}

/// For each way to write a property out: its argument, what messages call it, and its format.
const LANGUAGES: [(&str, &str, Option<Format>); 3] = [
    ("formulas", "formula", None),
    ("ctl", "CTL", Some(Format::Ctl)),
    ("ltl", "LTL", Some(Format::Ltl)),
];

/// Any number of properties that are written out. [`Operand::in_order`] reads them.
#[derive(Args)]
pub struct Texts {
    /// A property, written out
    #[arg(short = 'e', long = "formula", value_name = "TEXT", allow_hyphen_values = true)]
    formulas: Vec<String>,

    /// A formula of CTL, written out
    #[arg(long, value_name = "TEXT")]
    ctl: Vec<String>,

    /// A formula of LTL, written out
    #[arg(long, value_name = "TEXT")]
    ltl: Vec<String>,
}

/// The two operands of a command.
#[derive(Args)]
pub struct Pair {
    /// Two operands in all: files, - for standard input, or formulas that are written out
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    texts: Texts,
}

impl Pair {
    pub fn operands(&self, matches: &ArgMatches) -> Result<[Operand; 2], Failure> {
        let all = Operand::in_order(matches, &["files"]);
        all.try_into().map_err(|all: Vec<_>| {
            Failure::usage(
                format!("expected two operands, found {}", all.len()),
                &["give files, or formulas with -e, --ctl or --ltl"],
            )
        })
    }
}

#[derive(Clone)]
pub enum Operand {
    Path(PathBuf),
    /// With the name that messages call it by, and its format if an option says that.
    Text(String, String, Option<Format>),
}

impl Operand {
    /// The values of the arguments `paths` and of [`Texts`], in the order of the command line.
    pub fn in_order(matches: &ArgMatches, paths: &[&str]) -> Vec<Operand> {
        let (places, mut all) = (|id| matches.indices_of(id).into_iter().flatten(), Vec::new());
        for &id in paths {
            all.extend(
                places(id)
                    .zip(matches.get_many(id).into_iter().flatten().cloned().map(Operand::Path)),
            );
        }
        for (id, noun, format) in LANGUAGES {
            let texts = matches.get_many::<String>(id).unwrap_or_default();
            let is_alone = texts.len() == 1;
            let name =
                |number| if is_alone { format!("<{noun}>") } else { format!("<{noun} {number}>") };
            all.extend(
                places(id).zip(
                    texts
                        .zip(1..)
                        .map(|(text, number)| Operand::Text(text.clone(), name(number), format)),
                ),
            );
        }
        all.sort_by_key(|&(place, _)| place);
        all.into_iter().map(|(_, operand)| operand).collect()
    }

    /// Whether `--from` can mean this operand.
    pub fn can_be(&self, format: Format) -> bool {
        match self {
            Operand::Path(_) => true,
            Operand::Text(.., own) => {
                own.is_none() && format.content() == Content::Property && format != Format::Hoa
            }
        }
    }

    pub fn vet_standard_input<'a>(
        operands: impl IntoIterator<Item = &'a Operand>,
    ) -> Result<(), Failure> {
        match operands.into_iter().filter(|operand| operand.is_standard_input()).count() {
            0 | 1 => Ok(()),
            _ => Err(Failure::usage("only one operand can be `-`, standard input", &[])),
        }
    }

    pub fn is_ctl(&self) -> bool {
        match self {
            Operand::Path(path) => {
                path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ctl"))
            }
            Operand::Text(.., format) => *format == Some(Format::Ctl),
        }
    }

    fn is_standard_input(&self) -> bool {
        matches!(self, Operand::Path(path) if path == Path::new("-"))
    }

    /// As the user wrote it.
    pub fn name(&self) -> String {
        match self {
            Operand::Path(path) => path.display().to_string(),
            Operand::Text(text, ..) => text.clone(),
        }
    }

    /// What messages call it.
    pub fn title(&self) -> String {
        match self {
            Operand::Text(_, name, _) => name.clone(),
            Operand::Path(_) => self.name(),
        }
    }

    pub fn input(&self) -> Input {
        match self {
            _ if self.is_standard_input() => Input::reader("<stdin>", std::io::stdin()),
            Operand::Path(path) => Input::file(path),
            Operand::Text(text, name, format) => {
                format.iter().copied().fold(Input::text(name, text), Input::format)
            }
        }
    }
}
