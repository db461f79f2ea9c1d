//! The state parameters that a graph's nodes show: a Moore machine's output and a DFA's acceptance, or else
//! those that a drawing of munu's declares.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::graph::{Graph, NodeId, Shape, WordId};
use super::word::decode_entities;
use crate::base::budget::Budget;
use crate::base::collections::Interner;
use crate::base::text::Fault;
use crate::model::Parameter;

/// `nodes` has the node of each state.
pub(super) fn of_machine(graph: &Graph, nodes: &[NodeId]) -> Vec<Parameter> {
    let mut parameters = Vec::from_iter(output(graph, nodes));
    let accepts = |&node: &NodeId| {
        let attributes = &graph.nodes[node].attributes;
        attributes.shape == Some(Shape::DoubleCircle) || attributes.has_two_outlines()
    };
    if nodes.iter().any(accepts) {
        parameters.push(Parameter::boolean("accepting", nodes.iter().map(accepts)));
    }
    parameters
}

/// `None` unless each state shows an output.
fn output(graph: &Graph, nodes: &[NodeId]) -> Option<Parameter> {
    let has_records =
        nodes.iter().any(|&node| graph.nodes[node].attributes.shape == Some(Shape::Record));
    let mut domain = Interner::default();
    // Many nodes can share a long label.
    let mut known: FxHashMap<WordId, u32> = FxHashMap::default();
    let mut values = Vec::new();
    for &node in nodes {
        let label = graph.nodes[node].attributes.label()?;
        if let Entry::Vacant(entry) = known.entry(label) {
            let text = output_in(&graph.word(label).lines()?.join(" "), has_records)?.to_owned();
            entry.insert(domain.add(text).to_u32());
        }
        values.push(known[&label]);
    }
    let domain = domain.iter().map(|(_, text)| text.clone()).collect();
    Some(Parameter { name: "output".to_owned(), sort: "Output".to_owned(), domain, values })
}

/// The output in `{ name | output }`, `name|output` or `name / output`. A record may have the output alone.
fn output_in(label: &str, has_records: bool) -> Option<&str> {
    let label = label.trim();
    let fields = label.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(label);
    let output = if has_records {
        fields.split_once('|').map_or(fields, |(_, output)| output)
    } else {
        let separator = label.find(['|', '/'])?;
        if label[separator..].starts_with('|') {
            fields.split_once('|')?.1
        } else {
            &label[separator + 1..]
        }
    };
    Some(output.trim())
}

/// The graph has `parameters="name|sort|value|value/name|..."`, and each node `values="0 1"`.
pub(super) fn of_drawing(
    graph: &Graph,
    nodes: &[NodeId],
    budget: &Budget,
) -> Result<Vec<Parameter>, Fault> {
    let Some(declared) = graph.parameters else { return Ok(Vec::new()) };
    let span = graph.span_of(declared);
    let mut parameters = Vec::new();
    for declaration in graph.word(declared).text.split('/') {
        let mut fields = declaration.split('|').map(decode_entities);
        let (Some(name), Some(sort)) = (fields.next(), fields.next()) else {
            return Err(Fault::new(span, "a parameter lacks its name or its sort"));
        };
        parameters.push(Parameter { name, sort, domain: fields.collect(), values: Vec::new() });
    }
    if parameters.len() as u64 * nodes.len() as u64 > budget.size_limit() {
        let cause = format!("the states have more than {} values in all", budget.size_limit());
        return Err(Fault::new(span, cause).into_limit());
    }

    for &node in nodes {
        if add_values(graph, node, &mut parameters).is_none() {
            let cause = "this state does not have one of the declared `values` for each parameter";
            return Err(Fault::new(graph.nodes[node].span, cause));
        }
    }
    Ok(parameters)
}

fn add_values(graph: &Graph, node: NodeId, parameters: &mut [Parameter]) -> Option<()> {
    const MAX_DIGITS: usize = 10;
    let text = &graph.word(graph.nodes[node].attributes.values?).text;
    // Nodes can share the text, so its length must follow the number of values.
    if text.len() > parameters.len() * (MAX_DIGITS + 1) {
        return None;
    }
    let mut indices = text.split_ascii_whitespace();
    for Parameter { domain, values, .. } in parameters {
        let index: u32 = indices.next()?.parse().ok()?;
        domain.get(index as usize)?;
        values.push(index);
    }
    indices.next().is_none().then_some(())
}
