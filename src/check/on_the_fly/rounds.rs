//! Explores and solves in turn, until every property is settled, the model is whole, or a limit is reached.

use std::sync::Arc;

use super::task::{Deepening, Task};
use super::{Exploration, OnTheFly, Settings, schedule};
use crate::base::text::{Error, ErrorKind};
use crate::model::{Explored, Explorer};

/// After a limit a larger part is not solved again, since the memory may have run out.
const MAX_TRANSITIONS_AFTER_A_LIMIT: u64 = 50_000_000;

pub(super) fn run(options: &OnTheFly, explorer: &mut dyn Explorer) -> Result<Exploration, Error> {
    let settings = &options.settings;
    let mut tasks = Vec::new();
    for property in options.properties {
        tasks.push(Task::new(property.for_model(&explorer.explored().model)?.into_owned()));
    }
    let mut result = explorer.explore_up_to(schedule::FIRST_ATTEMPT);
    let limit = loop {
        let explored = explorer.explored();
        match result {
            Ok(()) if explored.is_whole() => break None,
            Ok(()) => {}
            Err(limit) if limit.kind() == ErrorKind::Limit => {
                if explored.model.transition_count() <= MAX_TRANSITIONS_AFTER_A_LIMIT {
                    attempt(&mut tasks, explored, settings)?;
                }
                break Some(limit);
            }
            // Only the search for a shorter trace has met it, so the verdicts stand.
            Err(mistake)
                if mistake.kind() == ErrorKind::Input && !tasks.iter().any(Task::is_open) =>
            {
                explored.model.warnings.push(mistake.diagnostic().clone());
                break None;
            }
            Err(error) => return Err(error),
        }

        let steps = attempt(&mut tasks, explored, settings)?;
        if tasks.iter().any(Task::is_open) {
            keep_model(&mut tasks, explored);
            let state_count = schedule::next_attempt(explored, steps);
            result = schedule::explore_to_attempt(explorer, state_count);
        } else if let Some(Deepening { depth, max_states }) = tasks.iter().find_map(Task::deepening)
        {
            keep_model(&mut tasks, explored);
            result = schedule::explore_to_depth(explorer, depth, max_states);
        } else {
            break None;
        }
    };

    let explored = explorer.explored();
    let is_whole = explored.is_whole() && limit.is_none();
    let model = Arc::new(explored.take_model());
    let answers = tasks.into_iter().map(|task| task.finish(&model, limit.as_ref())).collect();
    Ok(Exploration { model, is_whole, answers, settings: settings.clone() })
}

/// Returns the steps that it took.
fn attempt(tasks: &mut [Task], explored: &mut Explored, settings: &Settings) -> Result<u64, Error> {
    explored.with_part(|part| {
        let mut steps = 0;
        for task in tasks {
            task.attempt(part, settings, &mut steps)?;
        }
        Ok(steps)
    })
}

/// Gives the proofs about the present part one copy of it.
fn keep_model(tasks: &mut [Task], explored: &mut Explored) {
    let mut copy = None;
    for task in tasks {
        task.keep_model(|| {
            let make = || Arc::new(explored.with_part(|part| part.model.clone()));
            Arc::clone(copy.get_or_insert_with(make))
        });
    }
}
