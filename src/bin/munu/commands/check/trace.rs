//! `check --trace`: the main path of the evidence, as a trace that `munu simulate` replays.

use std::path::Path;

use munu::{Evidence, Trace};

use crate::output::json::check::TraceFile;
use crate::output::message::Message;
use crate::run::Run;
use crate::status::Failure;

pub fn write(evidence: &Evidence, path: &Path, run: &mut Run) -> Result<TraceFile, Failure> {
    let explanation = evidence.explanation();
    let trace = Trace::from(&explanation);
    run.write_result(Some(path), |out| trace.write(out))?;

    let steps = trace.labels().len() as u64;
    let shape = explanation.shape();
    if shape == "tree" {
        let content = if steps == 0 { "is empty" } else { "holds only its main path" };
        let cause = format!("the evidence is a tree, so {} {content}", path.display());
        run.note(&Message::new(cause).with_help("--evidence FILE.aut writes all of it"));
    }
    Ok(TraceFile { steps, shape })
}
