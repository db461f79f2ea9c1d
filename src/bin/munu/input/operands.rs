//! Operands: paths, `-` for standard input, and formulas given with `-e`, `--ctl` and `--ltl`.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args};
use munu::{Content, Format, Input};

use crate::output::files::is_standard_stream;
use crate::status::Failure;

/// The one operand of a command: a file or a formula.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct OneOperand {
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

impl OneOperand {
    pub fn operand(&self) -> Operand {
        if let Some(text) = &self.formula {
            FORMULA.operand(text, None)
        } else if let Some(text) = &self.ctl {
            CTL.operand(text, None)
        } else if let Some(text) = &self.ltl {
            LTL.operand(text, None)
        } else {
            Operand::Path(self.file.clone().unwrap_or_default())
        }
    }
}

/// The two operands of a command.
#[derive(Args)]
pub struct TwoOperands {
    /// Two operands in all: files, - for standard input, or formulas that are written out
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    inline: InlineProperties,
}

impl TwoOperands {
    pub fn operands(&self, matches: &ArgMatches) -> Result<[Operand; 2], Failure> {
        let operands = Operand::in_order(matches, &["files"]);
        let count = operands.len();
        operands.try_into().map_err(|_| {
            Failure::bad_input(format!("expected two operands, found {count}"))
                .with_help("give files, or formulas with -e, --ctl or --ltl")
        })
    }
}

/// Any number of properties on the command line. [`Operand::in_order`] reads them.
#[derive(Args)]
pub struct InlineProperties {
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

/// An option whose value is the text of a property.
struct InlineOption {
    /// The name of its field in [`InlineProperties`].
    id: &'static str,
    /// What messages call its value.
    noun: &'static str,
    /// The format of its value, if the option fixes that.
    format: Option<Format>,
}

const FORMULA: InlineOption = InlineOption { id: "formulas", noun: "formula", format: None };
const CTL: InlineOption = InlineOption { id: "ctl", noun: "CTL", format: Some(Format::Ctl) };
const LTL: InlineOption = InlineOption { id: "ltl", noun: "LTL", format: Some(Format::Ltl) };

impl InlineOption {
    /// `number` tells the values apart if the option is given more than once.
    fn operand(&self, text: &str, number: Option<usize>) -> Operand {
        let title = match number {
            Some(number) => format!("<{} {number}>", self.noun),
            None => format!("<{}>", self.noun),
        };
        Operand::Inline { text: text.to_owned(), title, format: self.format }
    }
}

#[derive(Clone)]
pub enum Operand {
    /// A file, or `-` for standard input.
    Path(PathBuf),
    /// The text of a property.
    Inline {
        text: String,
        /// What messages call it, such as `<formula 2>`.
        title: String,
        /// Its format, if its option fixes that.
        format: Option<Format>,
    },
}

impl Operand {
    /// The values of the arguments `path_ids` and of [`InlineProperties`], in the order of the
    /// command line.
    pub fn in_order(matches: &ArgMatches, path_ids: &[&str]) -> Vec<Operand> {
        let mut operands = Vec::new();
        for id in path_ids {
            for (position, path) in values_with_positions(matches, id) {
                operands.push((position, Operand::Path(path)));
            }
        }
        for option in [FORMULA, CTL, LTL] {
            let texts = values_with_positions::<String>(matches, option.id);
            for (index, (position, text)) in texts.iter().enumerate() {
                let number = if texts.len() > 1 { Some(index + 1) } else { None };
                operands.push((*position, option.operand(text, number)));
            }
        }
        operands.sort_by_key(|&(position, _)| position);
        operands.into_iter().map(|(_, operand)| operand).collect()
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Operand::Path(path) => Some(path),
            Operand::Inline { .. } => None,
        }
    }

    /// Whether `--from` with this format can mean this operand.
    pub fn can_have(&self, format: Format) -> bool {
        match self {
            Operand::Path(_) => true,
            Operand::Inline { format: Some(_), .. } => false,
            Operand::Inline { format: None, .. } => {
                format.content() == Content::Property && format != Format::Hoa
            }
        }
    }

    /// What answers call it: the path or the text, as the user wrote it.
    pub fn name(&self) -> String {
        match self {
            Operand::Path(path) => path.display().to_string(),
            Operand::Inline { text, .. } => text.clone(),
        }
    }

    /// What errors and warnings call it.
    pub fn title(&self) -> String {
        match self {
            Operand::Path(_) => self.name(),
            Operand::Inline { title, .. } => title.clone(),
        }
    }

    pub fn input(&self) -> Input {
        match self {
            Operand::Path(path) if is_standard_stream(path) => {
                Input::reader("<stdin>", std::io::stdin())
            }
            Operand::Path(path) => Input::file(path),
            Operand::Inline { text, title, format: None } => Input::text(title, text),
            Operand::Inline { text, title, format: Some(format) } => {
                Input::text(title, text).format(*format)
            }
        }
    }
}

/// The values of an argument, each after its position on the command line.
fn values_with_positions<T>(matches: &ArgMatches, id: &str) -> Vec<(usize, T)>
where
    T: Clone + Send + Sync + 'static,
{
    match (matches.indices_of(id), matches.get_many::<T>(id)) {
        (Some(positions), Some(values)) => positions.zip(values.cloned()).collect(),
        _ => Vec::new(),
    }
}

/// Refuses operands that would read standard input twice.
pub fn validate_standard_input(operands: &[Operand]) -> Result<(), Failure> {
    let paths = operands.iter().filter_map(Operand::path);
    if paths.filter(|path| is_standard_stream(path)).count() > 1 {
        return Err(Failure::bad_input("only one operand can be `-`, standard input"));
    }
    Ok(())
}
