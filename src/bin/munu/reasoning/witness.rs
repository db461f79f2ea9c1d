//! The witness that comes with a verdict: as text, as JSON, and as the file of `--witness`.

use munu::{Format, Model, Witness};

use super::ReasoningOptions;
use crate::input::operands::Operand;
use crate::output::json::Details;
use crate::output::json::reasoning::{self as json, Side};
use crate::run::Run;
use crate::status::{Failure, Status};

/// What a witness shows, which also settles the verdict.
#[derive(Clone, Copy)]
pub enum Shows<'a> {
    /// The one property holds on it, so it is satisfiable.
    Satisfiable,
    /// Exactly one of these two holds on it, so the implication or equivalence is false.
    Difference(&'a [Operand; 2]),
    /// Both properties hold on it, so nothing separates them.
    Overlap,
}

/// Gives the verdict and the witness. The file is written first, so that a failure to write it
/// leaves no verdict.
pub fn answer(
    witness: &Witness,
    shows: Shows,
    options: &ReasoningOptions,
    run: &mut Run,
) -> Result<Status, Failure> {
    let mut details = json::Witness::default();
    if let Shows::Difference(_) = shows {
        details.holds_in = Some(if witness.holds_in_first { Side::First } else { Side::Second });
    }
    if let Some(path) = &options.witness
        && let Err(failure) =
            run.write_result(Some(path), |out| witness.model.write(Format::Fsm, out))
    {
        run.report.details = Some(Details::Witness(details));
        return Err(failure);
    }
    if let Some(word) = &witness.word {
        details.word = Some(word.to_string());
    } else if run.wants_json() {
        details.witness = Some(model_as_json(&witness.model));
    }
    run.report.details = Some(Details::Witness(details));

    let mut reason = Vec::new();
    if let Some(heading) = heading(witness, shows) {
        reason.push(heading);
    }
    reason.extend(witness.to_string().lines().map(str::to_owned));
    let verdict = matches!(shows, Shows::Satisfiable);
    Ok(run.give_verdict(verdict, &reason))
}

/// The line between the verdict and the witness. A word that satisfies a property needs none.
fn heading(witness: &Witness, shows: Shows) -> Option<String> {
    match shows {
        Shows::Satisfiable if witness.word.is_some() => None,
        Shows::Satisfiable => Some("it holds in state 1 of:".to_owned()),
        Shows::Overlap => Some("both hold, on:".to_owned()),
        Shows::Difference([first, second]) => {
            let (holds, fails) =
                if witness.holds_in_first { (first, second) } else { (second, first) };
            Some(format!("{} holds and {} does not, on:", holds.name(), fails.name()))
        }
    }
}

fn model_as_json(model: &Model) -> json::WitnessModel {
    let mut bytes = Vec::new();
    // Writing to memory fails only on a name that the format cannot hold.
    let fsm = match model.write(Format::Fsm, &mut bytes) {
        Ok(()) => Some(String::from_utf8_lossy(&bytes).into_owned()),
        Err(_) => None,
    };
    json::WitnessModel { states: model.state_count(), transitions: model.transition_count(), fsm }
}
