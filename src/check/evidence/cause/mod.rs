//! The cause of a verdict, as one sentence in the property's own words.
//!
//! It is read off the end of the main path of an explanation. There the play is decided by the `facts` of
//! one state, goes round one of the `loops`, or is won on all `paths` that the loser can take. Each
//! sentence is true of the model because the strategy wins.

mod facts;
mod loops;
mod paths;
mod runs;
mod wording;

use super::Evidence;
use super::narration::{Ending, MainPath};
use super::parts::Parts;
use crate::model::StateId;

pub(super) fn state(evidence: &Evidence, path: &MainPath) -> String {
    let cause = Cause { evidence, parts: Parts(evidence), path };
    let reason = if evidence.property.is_on_words() {
        cause.of_run()
    } else {
        match &path.ending {
            Ending::Facts(facts) => cause.of_facts(facts),
            &Ending::Loop { first_step } => cause.of_loop(first_step),
            Ending::Exhaustive | Ending::Cases => cause.of_all_paths(),
        }
    };
    format!("because {reason}")
}

struct Cause<'a> {
    evidence: &'a Evidence<'a>,
    parts: Parts<'a>,
    path: &'a MainPath,
}

impl Cause<'_> {
    fn name_of(&self, state: StateId) -> String {
        format!("state {}", self.evidence.model.numbering.number(state))
    }
}
