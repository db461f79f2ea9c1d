//! What follows a verdict, as text and as JSON: its explanation, and the parts that do not affect it.

use munu::{Error, Event, Explanation, Line, Vacuity};
use serde_json::{Map, Value, json};

use crate::console::{Message, printable};
use crate::json::Object;
use crate::run::Run;

pub fn show(explanation: &Explanation, details: &mut Object, run: &mut Run) {
    if run.wants_json() {
        details.set("explanation", as_json(explanation));
    }
    run.say(explanation);
}

/// Returns the lines that it has said.
pub fn show_vacuity(
    found: Result<Vacuity, Error>,
    details: &mut Object,
    run: &mut Run,
) -> Vec<String> {
    let found = match found {
        Ok(found) => found,
        Err(error) => {
            run.caution(Message::new(
                format!("vacuity is unknown: {}", error.diagnostic().message()),
                &[],
            ));
            return Vec::new();
        }
    };
    run.warn(&found.undecided);
    if found.idle.is_empty() && found.undecided.is_empty() {
        run.say("every subformula affects the verdict");
    }
    details.set(
        "vacuous",
        Vec::from_iter(found.idle.iter().map(|part| Message::from(part).to_json())),
    );
    let lines = Vec::from_iter(found.idle.iter().map(|part| format!("vacuous: {part}")));
    lines.iter().for_each(|line| run.say(printable(line)));
    lines
}

fn as_json(explanation: &Explanation) -> Value {
    let line = |line: &Line| {
        let mut object = match &line.event {
            Event::Step { label, target, .. } => {
                json!({ "event": "step", "state": line.state, "label": label, "target": target })
            }
            Event::Loop(index) => json!({ "event": "loop", "state": line.state, "line": index }),
            Event::Join(index) => json!({ "event": "join", "state": line.state, "line": index }),
            Event::Cut(ways) => json!({ "event": "cut", "state": line.state, "ways": ways }),
            Event::DeadEnd => json!({ "event": "dead_end", "state": line.state }),
            Event::NoStep => json!({ "event": "no_step", "state": line.state }),
            _ => json!({ "event": "test", "state": line.state }),
        };
        object["opens_case"] = line.opens_case.into();
        object["depth"] = line.depth.into();
        object["formula"] = line.part.as_str().into();
        object["action"] = line.action.as_deref().into();
        object["values"] = Map::from_iter(
            line.values.iter().map(|(name, value)| (name.clone(), value.as_str().into())),
        )
        .into();
        object
    };
    json!({ "shape": explanation.shape(), "lines": Vec::from_iter(explanation.lines.iter().map(line)), "omitted": explanation.omitted })
}
