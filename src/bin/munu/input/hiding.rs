//! `--hide`: the actions that are internal in the models that a run reads.

use clap::Args;
use clap::builder::NonEmptyStringValueParser;
use munu::Hiding;

use crate::run::Run;

#[derive(Args)]
pub struct HideOption {
    /// Make these actions or gates of a model internal, whatever their arguments
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = NonEmptyStringValueParser::new())]
    hide: Vec<String>,
}

impl HideOption {
    pub fn is_given(&self) -> bool {
        !self.hide.is_empty()
    }

    /// Makes it apply to the models that the run reads from now on. Hidden steps get the label `tau`.
    pub fn apply(&self, tau: &str, run: &mut Run) {
        if self.is_given() {
            run.hiding = Some(Hiding::new(self.names()).tau(tau));
        }
    }

    /// The same, but the steps with the label `internal` are hidden too, and all become `tau`.
    pub fn apply_with_internal(&self, internal: Option<&str>, run: &mut Run) {
        match internal {
            Some(label) => run.hiding = Some(Hiding::new(self.names()).internal(label)),
            None => self.apply("tau", run),
        }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.hide.iter().map(|name| name.trim())
    }
}
