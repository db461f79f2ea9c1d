//! Models in Graphviz's DOT language: Mealy and Moore machines, DFAs and transition systems, as AALpy,
//! AutomataLib, mCRL2 and munu write them. The text is parsed whole, in linear time.

mod graph;
mod labels;
mod parameters;
mod parser;
mod states;
mod token;
mod word;

pub(super) use parser::opens;

use crate::base::budget::{Budget, Meter};
use crate::base::collections::{BitSet, IdVec};
use crate::base::text::{Error, Fault, Source};
use crate::model::{Builder, LabelId, Model};
use graph::{Edge, Graph, NodeId, WordId};

/// Whose conventions a file follows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Writer {
    /// Labels and parameters are exactly those of the model that was drawn.
    Munu,
    /// Labels are multi-actions, and two outlines mark the initial state.
    Mcrl2,
    Other,
}

pub(super) fn read(source: &Source, budget: &Budget) -> Result<Model, Error> {
    let located = |fault| source.error(fault);
    let mut graph = parser::parse(source, budget)?;
    let markers = states::start_markers(&graph);
    let writer = writer(&graph, &markers).map_err(located)?;
    let initial = states::initial_node(&graph, &markers).map_err(located)?;
    // Invisible edges only steer the layout.
    graph.edges.retain(|edge| !markers.contains(edge.source) && !edge.is_invisible);
    let (nodes, numbering) = states::number_states(&mut graph, &markers, writer);

    let mut builder = transitions(&graph, writer, source, budget)?;
    builder.parameters = match writer {
        Writer::Munu => parameters::of_drawing(&graph, nodes.items(), budget).map_err(located)?,
        Writer::Mcrl2 => Vec::new(),
        Writer::Other => parameters::of_machine(&graph, nodes.items()),
    };
    builder.finish(source.name.clone(), graph.nodes[initial].state, numbering, budget)
}

fn writer(graph: &Graph, markers: &BitSet<NodeId>) -> Result<Writer, Fault> {
    if let Some(class) = graph.class {
        match graph.word(class).text.strip_prefix("munu-") {
            Some("model") => return Ok(Writer::Munu),
            Some(subject) => {
                let cause = format!(
                    "this is a drawing of a {subject}, which munu writes but does not read"
                );
                return Err(Fault::new(graph.span_of(class), cause)
                    .with_help("give the file that it shows"));
            }
            None => {}
        }
    }
    Ok(if markers.len() == 0 { Writer::Mcrl2 } else { Writer::Other })
}

fn transitions(
    graph: &Graph,
    writer: Writer,
    source: &Source,
    budget: &Budget,
) -> Result<Builder, Error> {
    let mut words = Vec::new();
    let mut is_listed = BitSet::empty(graph.word_count());
    for word in graph.edges.iter().filter_map(|edge| edge.label) {
        if !is_listed.contains(word) {
            is_listed.insert(word);
            words.push(word);
        }
    }
    let mut texts = IdVec::<WordId, _>::filled(Vec::new(), graph.word_count());
    let meanings = labels::interpret(graph, &words, writer).map_err(|fault| source.error(fault))?;
    for (&word, meaning) in words.iter().zip(meanings) {
        texts[word] = meaning;
    }

    let mut builder = Builder::default();
    let mut meter = Meter::new(budget);
    let mut labels = IdVec::<WordId, Vec<LabelId>>::filled(Vec::new(), graph.word_count());
    for &Edge { source, target, label, .. } in &graph.edges {
        let [source, target] = [source, target].map(|node| graph.nodes[node].state);
        let Some(word) = label else {
            builder.push(source, "tau", target);
            continue;
        };
        // A model numbers its labels in the order of their first transitions.
        for text in std::mem::take(&mut texts[word]) {
            labels[word].push(builder.labels.add(&text));
        }
        meter.spend(labels[word].len())?;
        budget.check_size(builder.transition_count() + labels[word].len() as u64, "transitions")?;
        for &label in &labels[word] {
            builder.push_known(source, label, target);
        }
    }
    Ok(builder)
}
