//! Parses the DOT language, as <https://graphviz.org/doc/info/lang.html> defines it, without recursion.
//!
//! Each mention of a node is noted in a list. An operand of `->`, be it a node or a subgraph, is a range in that.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::graph::{Attributes, Edge, Graph, NodeId, Setting};
use super::token::{Kind, Tokens};
use super::word::Word;
use crate::base::budget::{Budget, Meter};
use crate::base::text::{Error, Fault, Source, Span};

/// Each level may go through the mentions inside it again.
const MAX_DEPTH: usize = 100;

/// Whether the text starts as a directed graph does. No formula does so.
pub(in crate::io::formats) fn opens(text: &str) -> bool {
    parse_head(&mut Tokens::new(text)).is_ok()
}

/// Parses `strict digraph name {`, and returns the span of `digraph`.
fn parse_head(tokens: &mut Tokens) -> Result<Span, Fault> {
    tokens.eat(Kind::Keyword("strict"));
    let span = tokens.span;
    if tokens.kind == Kind::Keyword("graph") {
        let help = "transitions have a direction, so a model is a `digraph`";
        return Err(Fault::new(span, "this graph is undirected").with_help(help));
    }
    if !tokens.eat(Kind::Keyword("digraph")) {
        return Err(tokens.expected("`digraph`"));
    }
    if tokens.is_at_word() {
        tokens.take();
    }
    tokens.expect("{")?;
    Ok(span)
}

pub(super) fn parse<'t>(source: &'t Source, budget: &Budget) -> Result<Graph<'t>, Error> {
    let located = |fault| source.error(fault);
    let mut parser = Parser::new(&source.text).map_err(located)?;
    let mut meter = Meter::new(budget);
    loop {
        meter.spend(1)?;
        match parser.step().map_err(located)? {
            Step::Continue => {}
            Step::Edges(attributes) => parser.add_edges(attributes, &mut meter)?,
            Step::Done => return Ok(parser.graph),
        }
    }
}

enum Step {
    Continue,
    /// The operands of a statement are complete.
    Edges(Attributes),
    Done,
}

/// What `node [...]` and `edge [...]` have set.
#[derive(Clone, Copy, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

/// A subgraph that is open, with what is resumed after it.
struct Subgraph {
    first_mention: usize,
    /// The span of its name, if an earlier subgraph had that too.
    reopens: Option<Span>,
    outer_defaults: Defaults,
    outer_operands: Vec<Range<usize>>,
}

struct Parser<'t> {
    tokens: Tokens<'t>,
    graph: Graph<'t>,
    defaults: Defaults,
    subgraphs: Vec<Subgraph>,
    subgraph_names: FxHashSet<Cow<'t, str>>,
    mentions: Vec<NodeId>,
    /// Those of the present statement. If there are any, another must follow.
    operands: Vec<Range<usize>>,
    settings: Vec<Setting<'t>>,
}

impl<'t> Parser<'t> {
    fn new(text: &'t str) -> Result<Self, Fault> {
        let mut tokens = Tokens::new(text);
        let mut graph = Graph::default();
        graph.span = parse_head(&mut tokens)?;
        Ok(Parser {
            tokens,
            graph,
            defaults: Defaults::default(),
            subgraphs: Vec::new(),
            subgraph_names: FxHashSet::default(),
            mentions: Vec::new(),
            operands: Vec::new(),
            settings: Vec::new(),
        })
    }

    /// Parses an operand, a bracket of a subgraph, or a statement that has no operands.
    fn step(&mut self) -> Result<Step, Fault> {
        if self.operands.is_empty() && self.subgraphs.is_empty() {
            self.mentions.clear();
        }
        match self.tokens.kind {
            Kind::Sign("{") | Kind::Keyword("subgraph") => self.open_subgraph()?,
            _ if self.tokens.is_at_word() => return self.nodes_or_setting(),
            _ if !self.operands.is_empty() => return Err(self.tokens.expected("a node")),
            Kind::Sign("}") => return self.close(),
            Kind::Sign(";") => _ = self.tokens.take(),
            Kind::Keyword(keyword @ ("graph" | "node" | "edge")) => self.set_defaults(keyword)?,
            _ => return Err(self.tokens.expected("a node, an edge or `}`")),
        }
        Ok(Step::Continue)
    }

    fn set_defaults(&mut self, keyword: &str) -> Result<(), Fault> {
        self.tokens.take();
        if self.tokens.kind != Kind::Sign("[") {
            let help = format!("a node that is called `{keyword}` needs quotes");
            return Err(self.tokens.expected("`[`").with_help(help));
        }
        self.parse_settings()?;
        match keyword {
            "node" => self.defaults.node.update(&self.graph.changes(&self.settings)?),
            "edge" => self.defaults.edge.update(&self.graph.changes(&self.settings)?),
            _ => self.set_graph_attributes(),
        }
        Ok(())
    }

    fn set_graph_attributes(&mut self) {
        if self.subgraphs.is_empty() {
            for setting in &self.settings {
                self.graph.set_own(setting);
            }
        }
    }

    fn open_subgraph(&mut self) -> Result<(), Fault> {
        if self.subgraphs.len() == MAX_DEPTH {
            let cause = format!("subgraphs nest more deeply than munu's limit of {MAX_DEPTH}");
            return Err(Fault::new(self.tokens.span, cause).into_limit());
        }
        let mut reopens = None;
        if self.tokens.eat(Kind::Keyword("subgraph")) && self.tokens.is_at_word() {
            let span = self.tokens.span;
            if !self.subgraph_names.insert(Word::parse(&mut self.tokens, "a name")?.text) {
                reopens = Some(span);
            }
        }
        self.tokens.expect("{")?;
        self.subgraphs.push(Subgraph {
            first_mention: self.mentions.len(),
            reopens,
            outer_defaults: self.defaults,
            outer_operands: std::mem::take(&mut self.operands),
        });
        Ok(())
    }

    fn close(&mut self) -> Result<Step, Fault> {
        self.tokens.take();
        let Some(subgraph) = self.subgraphs.pop() else { return self.finish() };
        self.defaults = subgraph.outer_defaults;
        self.operands = subgraph.outer_operands;
        if self.operands.is_empty() && self.tokens.kind != Kind::Sign("->") {
            // As in Graphviz, attributes after a lone subgraph apply to nothing.
            self.parse_settings()?;
            return Ok(Step::Continue);
        }
        if let Some(span) = subgraph.reopens {
            return Err(Fault::new(
                span,
                "munu reads no edge of a subgraph that comes in several parts",
            ));
        }
        self.after_operand(subgraph.first_mention)
    }

    fn finish(&mut self) -> Result<Step, Fault> {
        self.tokens.eat(Kind::Sign(";"));
        match self.tokens.kind {
            Kind::End => Ok(Step::Done),
            Kind::Keyword("digraph" | "graph" | "strict") => {
                let fault = Fault::new(self.tokens.span, "a second graph starts here");
                Err(fault.with_help("munu reads one model from a file"))
            }
            _ => Err(self.tokens.expected("nothing after the graph")),
        }
    }

    /// Parses `a:port, b`, or else `key = value`.
    fn nodes_or_setting(&mut self) -> Result<Step, Fault> {
        let first_mention = self.mentions.len();
        loop {
            let span = self.tokens.span;
            let name = Word::parse(&mut self.tokens, "a node")?.text;
            let is_first = self.operands.is_empty() && self.mentions.len() == first_mention;
            if is_first && self.tokens.kind == Kind::Sign("=") {
                self.settings.clear();
                self.parse_value(name)?;
                self.set_graph_attributes();
                return Ok(Step::Continue);
            }
            self.mentions.push(self.graph.mention(name, span, self.defaults.node));
            while self.tokens.eat(Kind::Sign(":")) {
                Word::parse(&mut self.tokens, "a port")?;
            }
            if !self.tokens.eat(Kind::Sign(",")) {
                return self.after_operand(first_mention);
            }
        }
    }

    fn after_operand(&mut self, first_mention: usize) -> Result<Step, Fault> {
        self.operands.push(first_mention..self.mentions.len());
        if self.tokens.eat(Kind::Sign("->")) {
            return Ok(Step::Continue);
        }
        if self.tokens.kind == Kind::Sign("--") {
            return Err(self.tokens.expected("`->`"));
        }
        self.parse_settings()?;
        if self.operands.len() > 1 {
            let mut attributes = self.defaults.edge;
            attributes.update(&self.graph.changes(&self.settings)?);
            return Ok(Step::Edges(attributes));
        }
        self.operands.clear();
        let changes = self.graph.changes(&self.settings)?;
        for &node in &self.mentions[first_mention..] {
            self.graph.nodes[node].attributes.update(&changes);
        }
        Ok(Step::Continue)
    }

    /// Parses any number of lists `[key = value, ...]`.
    fn parse_settings(&mut self) -> Result<(), Fault> {
        self.settings.clear();
        while self.tokens.eat(Kind::Sign("[")) {
            while !self.tokens.eat(Kind::Sign("]")) {
                let key = Word::parse(&mut self.tokens, "an attribute or `]`")?.text;
                self.parse_value(key)?;
                if matches!(self.tokens.kind, Kind::Sign("," | ";")) {
                    self.tokens.take();
                }
            }
        }
        Ok(())
    }

    fn parse_value(&mut self, key: Cow<'t, str>) -> Result<(), Fault> {
        self.tokens.expect("=")?;
        let span = self.tokens.span;
        let value = Word::parse(&mut self.tokens, "a value")?;
        self.settings.push(Setting { key, value, span });
        Ok(())
    }

    /// Joins each node of an operand to each node of the next.
    fn add_edges(&mut self, attributes: Attributes, meter: &mut Meter) -> Result<(), Error> {
        let label = attributes.label();
        let is_invisible = attributes.is_invisible();
        let edges = &mut self.graph.edges;
        for pair in self.operands.windows(2) {
            let sources = distinct(&self.mentions[pair[0].clone()]);
            let targets = distinct(&self.mentions[pair[1].clone()]);
            let count = edges.len() as u64 + sources.len() as u64 * targets.len() as u64;
            meter.budget().check_size(count, "transitions")?;
            meter.budget().check_input_memory(count * size_of::<Edge>() as u64)?;
            for &source in sources.iter() {
                meter.spend(targets.len())?;
                edges.extend(targets.iter().map(|&target| Edge {
                    source,
                    target,
                    label,
                    is_invisible,
                }));
            }
        }
        self.operands.clear();
        Ok(())
    }
}

fn distinct(nodes: &[NodeId]) -> Cow<'_, [NodeId]> {
    if nodes.len() <= 1 {
        return nodes.into();
    }
    let mut nodes = nodes.to_vec();
    nodes.sort_unstable();
    nodes.dedup();
    nodes.into()
}
