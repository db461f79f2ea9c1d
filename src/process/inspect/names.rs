//! Gives each component a short name of its own, after the process as which it starts.

use rustc_hash::FxHashMap;

use super::parameters;
use crate::base::collections::IdVec;
use crate::base::text::Source;
use crate::data::Evaluator;
use crate::process::expand::Context;
use crate::process::network::{Component, ComponentId};
use crate::process::typed::Node;

/// A name with values is at most so long.
const MAX_NAME_LENGTH: usize = 24;

pub(super) fn of_components(
    context: Context,
    evaluator: &Evaluator,
    source: &Source,
) -> IdVec<ComponentId, String> {
    let components = &context.network.components;
    // A lone component usually passes through all processes, so the first is no name for it.
    if components.len() == 1 {
        let file = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let stem = file.split('.').find(|part| !part.is_empty()).unwrap_or("init");
        return vec![stem.to_owned()].into();
    }
    let mut namesakes = FxHashMap::<&str, Vec<ComponentId>>::default();
    for (id, component) in components.iter() {
        namesakes.entry(process_name(component, context, source)).or_default().push(id);
    }

    let mut names = IdVec::filled(String::new(), components.len());
    for (name, ids) in namesakes {
        let mut values = Vec::new();
        for &id in &ids {
            let own = parameters(components[id].initial, context, evaluator);
            values.push(own.into_iter().map(|(_, value)| value).collect());
        }
        for (id, full_name) in ids.into_iter().zip(distinct_names(name, &values)) {
            names[id] = full_name;
        }
    }
    names
}

fn process_name<'s>(component: &Component, context: Context, source: &'s Source) -> &'s str {
    let processes = context.frames.processes;
    match processes.nodes[component.start] {
        Node::Call { process, .. } => processes.definitions[process].name.of(&source.text),
        _ => "init",
    }
}

/// Tells namesakes apart by as few of their first values as will do, or else by numbers.
fn distinct_names(name: &str, values: &[Vec<String>]) -> Vec<String> {
    if values.len() == 1 {
        return vec![name.to_owned()];
    }
    let common_count = values.iter().map(Vec::len).min().unwrap_or(0);
    for count in 1..=common_count {
        let names: Vec<_> =
            values.iter().map(|own| format!("{name}({})", own[..count].join(", "))).collect();
        if names.iter().any(|own| own.len() > MAX_NAME_LENGTH) {
            break;
        }
        let mut distinct: Vec<_> = names.iter().collect();
        distinct.sort_unstable();
        distinct.dedup();
        if distinct.len() == names.len() {
            return names;
        }
    }
    (1..=values.len()).map(|number| format!("{name}#{number}")).collect()
}
