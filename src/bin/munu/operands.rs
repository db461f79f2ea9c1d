//! Operands: paths, `-` for standard input, and formulas given with `-e`.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args};
use munu::{Format, Input};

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
}

impl Single {
    pub fn operand(&self) -> Operand {
        match (&self.formula, &self.ctl) {
            (Some(text), _) => Operand::Formula(text.clone(), "<formula>".to_owned()),
            (_, Some(text)) => Operand::Ctl(text.clone(), "<CTL>".to_owned()),
            _ => Operand::Path(self.file.clone().unwrap_or_default()),
        }
    }
}

#[derive(Clone)]
pub enum Operand {
    Path(PathBuf),
    /// With the name that messages call it by.
    Formula(String, String),
    Ctl(String, String),
}

impl Operand {
    /// The values of the arguments `paths`, `formulas` and `ctl`, in the order of the command line.
    pub fn in_order(matches: &ArgMatches, paths: &str) -> Vec<Operand> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = matches.get_many(paths).into_iter().flatten().cloned().map(Operand::Path);
        let mut all = Vec::from_iter(places(paths).zip(files));
        for (id, noun, kind) in [
            ("formulas", "formula", Operand::Formula as fn(_, _) -> _),
            ("ctl", "CTL", Operand::Ctl),
        ] {
            let texts = matches.get_many::<String>(id).unwrap_or_default();
            let is_alone = texts.len() == 1;
            let name =
                |number| if is_alone { format!("<{noun}>") } else { format!("<{noun} {number}>") };
            all.extend(
                places(id)
                    .zip(texts.zip(1..).map(|(text, number)| kind(text.clone(), name(number)))),
            );
        }
        all.sort_by_key(|&(place, _)| place);
        all.into_iter().map(|(_, operand)| operand).collect()
    }

    pub fn vet_standard_input<'a>(
        operands: impl IntoIterator<Item = &'a Operand>,
    ) -> Result<(), Failure> {
        match operands.into_iter().filter(|operand| operand.is_standard_input()).count() {
            0 | 1 => Ok(()),
            _ => Err(Failure::usage("only one operand can be `-`, standard input", &[])),
        }
    }

    fn is_standard_input(&self) -> bool {
        matches!(self, Operand::Path(path) if path == Path::new("-"))
    }

    /// As the user wrote it.
    pub fn name(&self) -> String {
        match self {
            Operand::Path(path) => path.display().to_string(),
            Operand::Formula(text, _) | Operand::Ctl(text, _) => text.clone(),
        }
    }

    /// What messages call it.
    pub fn title(&self) -> String {
        match self {
            Operand::Formula(_, name) | Operand::Ctl(_, name) => name.clone(),
            Operand::Path(_) => self.name(),
        }
    }

    pub fn input(&self) -> Input {
        match self {
            _ if self.is_standard_input() => Input::reader("<stdin>", std::io::stdin()),
            Operand::Path(path) => Input::file(path),
            Operand::Formula(text, name) => Input::text(name, text),
            Operand::Ctl(text, name) => Input::text(name, text).format(Format::Ctl),
        }
    }
}
