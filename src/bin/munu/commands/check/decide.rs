//! What comes before the verdict on a property: solving, `--verify`, and the files of `--game`,
//! `--evidence` and `--trace`. If one of these fails, no verdict has been printed.

use std::time::Instant;

use munu::{Error, Evidence, Format, Query, Stats};

use super::Options;
use crate::output::json::check::{EvidenceFile, PropertyDetails, SatisfyingStates};
use crate::run::Run;
use crate::status::{Attempt, Failure, tolerate_limit};

/// A verdict that is ready to be given.
pub struct Decision<'q> {
    pub holds: bool,
    pub evidence: LazyEvidence<'q>,
}

/// The evidence for a verdict, which is searched for only if something needs it.
pub enum LazyEvidence<'q> {
    Found(Box<Evidence<'q>>),
    NotSearched(Box<Query<'q>>),
}

impl<'q> LazyEvidence<'q> {
    /// The evidence. A search for it reaches a limit after `max_branchings`.
    pub fn find(self, max_branchings: u64) -> Result<Evidence<'q>, Error> {
        match self {
            LazyEvidence::Found(evidence) => Ok(*evidence),
            LazyEvidence::NotSearched(query) => query.explain_within(max_branchings),
        }
    }
}

/// Decides the property called `name`, and fills in the `details` that are known by then.
pub fn decide<'q>(
    mut query: Query<'q>,
    name: &str,
    options: &Options,
    details: &mut PropertyDetails,
    run: &mut Run,
) -> Result<Attempt<Decision<'q>>, Failure> {
    if let Some(path) = &options.game {
        let game = query.game()?;
        run.write_result(Some(path), |out| game.write(Format::Pg, out))?;
    }

    let started = Instant::now();
    let outcome = match tolerate_limit(query.solve())? {
        Attempt::Done(outcome) => outcome,
        Attempt::OverLimit(limit) => return Ok(Attempt::OverLimit(limit)),
    };
    if options.stats {
        run.show_stats(name, &counts(outcome.stats()), started.elapsed());
        details.stats = Some(outcome.stats().into());
    }

    let evidence = if options.needs_evidence_first() {
        let evidence = match tolerate_limit(query.explain())? {
            Attempt::Done(evidence) => evidence,
            Attempt::OverLimit(limit) => return Ok(Attempt::OverLimit(limit)),
        };
        verify_and_write(&evidence, options, details, run)?;
        LazyEvidence::Found(Box::new(evidence))
    } else {
        LazyEvidence::NotSearched(Box::new(query))
    };

    let holds = outcome.holds();
    if options.states {
        details.satisfying_states = Some(SatisfyingStates(outcome));
    }
    Ok(Attempt::Done(Decision { holds, evidence }))
}

fn verify_and_write(
    evidence: &Evidence,
    options: &Options,
    details: &mut PropertyDetails,
    run: &mut Run,
) -> Result<(), Failure> {
    if options.verify {
        evidence.certify()?;
        details.verified = Some(true);
    }
    if let Some(path) = &options.evidence {
        let (part, states) = evidence.part();
        details.evidence = Some(EvidenceFile { transitions: part.transition_count(), states });
        run.write_result(Some(path), |out| part.write(Format::Aut, out))?;
    }
    if let Some(path) = &options.trace {
        details.trace = Some(super::trace::write(evidence, path, run)?);
    }
    Ok(())
}

/// The rows that `--stats` shows for a property.
fn counts(stats: &Stats) -> [(&'static str, u64); 6] {
    [
        ("plain blocks", stats.plain_blocks),
        ("one player blocks", stats.one_player_blocks),
        ("alternation free blocks", stats.alternation_free_blocks),
        ("parity blocks", stats.parity_blocks),
        ("positions", stats.positions),
        ("steps", stats.steps),
    ]
}
