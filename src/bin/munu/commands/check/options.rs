//! The options of `munu check`.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::{ArgMatches, Args};
use munu::Format;

use super::teach::drawing_format;
use crate::input::hiding::HideOption;
use crate::input::operands::{InlineProperties, Operand};
use crate::input::properties::DataOption;
use crate::output::files::{ExtraFile, FileKind};
use crate::run::Run;
use crate::status::Failure;

pub const EXAMPLES: &str = "\
Examples:
  munu check lift.aut doors-closed.mcf
  munu check lift.aut -e '[true*] <true> true'        is it free of deadlock?
  munu check lift.aut served.mcf --html why.html      a counterexample to step through
  munu check lift.aut --ctl 'AG EF <open(1)>true'
  munu check lift.aut --ltl 'G F \"open(1)\"'           on every run
  munu check --word 'a; cycle{b}' --ltl 'a U b'
  munu check lift.aut all-floors.mcf --data lift.mcrl2  with its sorts and functions
  munu check lift.mcrl2 served.mcf --set 'top = 5'    a specification, with five floors
  munu check lift.aut.gz properties/*.mcf --strict    a line for each property";

#[derive(Args)]
pub struct Options {
    /// An .aut or .fsm file or an .mcrl2 specification, perhaps compressed, or - for standard input
    #[arg(required_unless_present = "word")]
    model: Option<PathBuf>,

    /// A formula (.mcf, .mcl, .ctl, .ltl), an equation system (.mes) or an automaton (.hoa), or - for standard input
    #[arg(value_name = "PROPERTY", required_unless_present_any = ["formulas", "ctl", "ltl", "word"])]
    properties: Vec<PathBuf>,

    #[command(flatten)]
    inline: InlineProperties,

    /// An infinite word in place of the model, such as 'a & !b; cycle{b}'
    #[arg(long, value_name = "WORD", conflicts_with_all = ["states", "whole", "explain", "evidence", "trace", "html", "verify", "vacuity", "game", "stats", "tau", "hide"])]
    pub word: Option<String>,

    #[command(flatten)]
    pub data: DataOption,

    #[command(flatten)]
    pub hide: HideOption,

    /// Also list the states in which the property holds
    #[arg(long)]
    pub states: bool,

    /// Also show the iterations that compute each fixpoint, on a model of up to 100 states
    #[arg(long, conflicts_with = "word")]
    pub approximants: bool,

    /// Also draw the model, with the states that satisfy the property in blue; FILE.dot is for Graphviz
    #[arg(long, value_name = "FILE.svg", conflicts_with = "word")]
    pub draw: Option<PathBuf>,

    /// Explore all of a specification first, in place of checking on the fly
    #[arg(long)]
    whole: bool,

    /// Say why, with a trace, a lasso or a small tree, and the cause [default on a terminal, for a counterexample]
    #[arg(long, overrides_with = "no_explain")]
    explain: bool,

    /// Explain, with the processes that move in each step, their lines and their changes
    #[arg(long, conflicts_with_all = ["no_explain", "word"])]
    pub details: bool,

    /// Explain, with one line for each run of steps that the property does not mention
    #[arg(long, conflicts_with_all = ["no_explain", "word"])]
    pub fold: bool,

    /// Give the verdict alone, even on a terminal
    #[arg(long)]
    no_explain: bool,

    /// Also write the part of the model that decides the verdict
    #[arg(long, value_name = "FILE.aut")]
    pub evidence: Option<PathBuf>,

    /// Also write the counterexample or the witness as a trace, which `munu simulate` replays
    #[arg(long, value_name = "FILE.trc")]
    pub trace: Option<PathBuf>,

    /// Also write a page with the verdicts, drawings of the evidence, and plays to step through
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,

    /// Pass the winning strategy through the independent checker before answering
    #[arg(long)]
    pub verify: bool,

    /// Also name the subformulas that do not affect the verdict
    #[arg(long)]
    pub vacuity: bool,

    /// Also write the model-checking game, in which Even wins vertex 0 if the property holds
    #[arg(long, value_name = "FILE.pg")]
    pub game: Option<PathBuf>,

    /// Show sizes, work and times on standard error
    #[arg(long)]
    pub stats: bool,

    /// The label that `tau` in a formula matches, such as CADP's i
    #[arg(long, value_name = "LABEL", default_value = "tau")]
    pub tau: String,
}

impl Options {
    /// The model's file. With `--word` there is none, and the first path is a property too.
    pub fn model_operand(&self) -> Option<Operand> {
        if self.word.is_some() { None } else { self.model.clone().map(Operand::Path) }
    }

    /// The operands that hold properties, in the order of the command line.
    pub fn property_operands(&self, matches: &ArgMatches) -> Vec<Operand> {
        if self.word.is_some() {
            Operand::in_order(matches, &["model", "properties"])
        } else {
            Operand::in_order(matches, &["properties"])
        }
    }

    /// Whether the evidence must be verified or written before the verdict is given.
    pub fn needs_evidence_first(&self) -> bool {
        self.verify || self.evidence.is_some() || self.trace.is_some()
    }

    pub fn wants_evidence(&self, run: &Run) -> bool {
        self.needs_evidence_first() || self.html.is_some() || self.shows_explanations(run)
    }

    /// Whether a specification must be explored to its end, whatever the verdicts are.
    pub fn needs_whole_model(&self) -> bool {
        let shows_every_state = self.states || self.approximants || self.draw.is_some();
        self.whole || shows_every_state || self.vacuity || self.game.is_some()
    }

    /// Whether an explanation follows each verdict: on request, or by default on a terminal.
    pub fn shows_explanations(&self, run: &Run) -> bool {
        let is_default = !run.wants_json() && std::io::stdout().is_terminal();
        self.asks_to_explain() || (is_default && !self.no_explain)
    }

    pub fn asks_to_explain(&self) -> bool {
        self.explain || self.details || self.fold
    }

    /// Refuses output files that cannot be right for these inputs and this many properties.
    pub fn validate_outputs(
        &self,
        property_count: usize,
        inputs: &[Operand],
    ) -> Result<(), Failure> {
        let files = self.extra_files();
        for file in &files {
            if property_count > 1 && file.option != "--html" {
                return Err(file.refusal("writes a file, for one property; run munu once for each"));
            }
            if files.iter().any(|other| other.option != file.option && other.path == file.path) {
                return Err(file.refusal("needs a file of its own"));
            }
            file.validate(inputs)?;
        }
        Ok(())
    }

    fn extra_files(&self) -> Vec<ExtraFile<'_>> {
        let mut files = Vec::new();
        if let Some(path) = &self.game {
            files.push(ExtraFile { option: "--game", path, kind: FileKind::Format(Format::Pg) });
        }
        if let Some(path) = &self.evidence {
            files.push(ExtraFile {
                option: "--evidence",
                path,
                kind: FileKind::Format(Format::Aut),
            });
        }
        if let Some(path) = &self.draw {
            files.push(ExtraFile {
                option: "--draw",
                path,
                kind: FileKind::Format(drawing_format(path)),
            });
        }
        if let Some(path) = &self.html {
            files.push(ExtraFile { option: "--html", path, kind: FileKind::Page });
        }
        if let Some(path) = &self.trace {
            files.push(ExtraFile { option: "--trace", path, kind: FileKind::Trace });
        }
        files
    }
}
