//! Operands: paths, `-` for standard input, and formulas given with `-e`.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args};
use munu::Input;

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
}

impl Single {
    pub fn operand(&self) -> Operand {
        match &self.formula {
            Some(text) => Operand::Formula(text.clone(), "<formula>".to_owned()),
            None => Operand::Path(self.file.clone().unwrap_or_default()),
        }
    }
}

#[derive(Clone)]
pub enum Operand {
    Path(PathBuf),
    /// With the name that messages call it by.
    Formula(String, String),
}

impl Operand {
    /// The values of the arguments `paths` and `formulas`, in the order of the command line.
    pub fn in_order(matches: &ArgMatches, paths: &str, formulas: &str) -> Vec<Operand> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = matches.get_many(paths).into_iter().flatten().cloned().map(Operand::Path);
        let texts = matches.get_many::<String>(formulas).unwrap_or_default();
        let is_alone = texts.len() == 1;
        let texts = texts.zip(1..).map(|(text, number)| {
            Operand::Formula(
                text.clone(),
                if is_alone { "<formula>".to_owned() } else { format!("<formula {number}>") },
            )
        });
        let mut all: Vec<_> = places(paths).zip(files).chain(places(formulas).zip(texts)).collect();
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
            Operand::Formula(text, _) => text.clone(),
        }
    }

    /// What messages call it.
    pub fn title(&self) -> String {
        match self {
            Operand::Formula(_, name) => name.clone(),
            Operand::Path(_) => self.name(),
        }
    }

    pub fn input(&self) -> Input {
        match self {
            _ if self.is_standard_input() => Input::reader("<stdin>", std::io::stdin()),
            Operand::Path(path) => Input::file(path),
            Operand::Formula(text, name) => Input::text(name, text),
        }
    }
}
