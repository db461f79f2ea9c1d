//! Writes the Mediator's strategy as a cyclic proof, with a line for each position. Linear in the strategy.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::{Derivation, Order};
use crate::game::VertexId;
use crate::logic::automaton::{Automaton, NodeId, Notation, Printer, fixpoint_names};
use crate::reason::mediator::{Pair, Side, Turn};

/// A longer term is cut off.
const MAX_TERM_LENGTH: usize = 60;
const MAX_EQUATION_LENGTH: usize = 8 * MAX_TERM_LENGTH;

const CYCLE_CONDITION: &str = "On each cycle, the highest fixpoint unfolded on the left is a mu, \
    or the highest on the right a nu.\n";

impl Order {
    /// If it holds: a cyclic proof of the simplified terms. Each line is an inequality, with the rule by
    /// which it follows from other lines. The equations of the fixpoints come last.
    pub fn proof(&self) -> Option<String> {
        let derivation = self.derivation.as_ref()?;
        let names = fixpoint_names(&self.both, Notation::Mcrl2);
        let dual = self.both.clone().dual();
        let mut writer = ProofWriter {
            derivation,
            both: &self.both,
            left: Printer::new(&self.both, Notation::Mcrl2, names.clone()),
            right: Printer::new(&dual, Notation::Mcrl2, names.clone()),
            names,
        };
        Some(writer.inequalities() + &writer.equations())
    }
}

struct Line {
    inequality: String,
    justification: String,
}

struct ProofWriter<'a> {
    derivation: &'a Derivation,
    both: &'a Automaton,
    left: Printer<'a>,
    /// The game has the dual of the upper term, so this prints the dual again.
    right: Printer<'a>,
    /// For each node that is a fixpoint, its name.
    names: Vec<Option<String>>,
}

impl<'a> ProofWriter<'a> {
    /// The numbered lines, in aligned columns.
    fn inequalities(&mut self) -> String {
        let lines: Vec<Line> =
            self.derivation.pairs.ids().map(|vertex| self.line(vertex)).collect();
        let digits = lines.len().to_string().len();
        let width = lines.iter().map(|line| line.inequality.chars().count()).max().unwrap_or(0);
        let mut text = String::new();
        for (number, Line { inequality, justification }) in (1..).zip(&lines) {
            _ = writeln!(text, "{number:>digits$}  {inequality:width$}   {justification}");
        }
        text
    }

    fn line(&mut self, vertex: VertexId) -> Line {
        let pair = self.derivation.pairs[vertex];
        let left = self.term(pair, Side::First);
        let right = self.term(pair, Side::Second);

        let mut justification = self.rule(vertex);
        let premises = &self.derivation.strategy.graph[vertex];
        if !premises.is_empty() {
            let numbers: Vec<_> =
                premises.iter().map(|line| (line.index() + 1).to_string()).collect();
            justification += &format!(": {}", numbers.join(", "));
        }
        Line { inequality: format!("{left} <= {right}"), justification }
    }

    /// The name of the rule by which a line follows from its premises.
    fn rule(&self, vertex: VertexId) -> String {
        let Derivation { strategy, pairs, turns } = self.derivation;
        let pair = pairs[vertex];
        let premises = &strategy.graph[vertex];
        if let Turn::Opponent(side) = turns[vertex]
            && let Some(name) = self.name(pair.get(side))
        {
            return format!("unfold {name}");
        }
        let rule = match turns[vertex] {
            Turn::Opposites => "the same",
            Turn::Opponent(Side::First) if premises.is_empty() => "false is least",
            Turn::Opponent(Side::First) => "each case on the left",
            Turn::Opponent(Side::Second) if premises.is_empty() => "true is greatest",
            Turn::Opponent(Side::Second) => "each part on the right",
            Turn::Mediator if pairs[premises[0]].first == pair.first => "one case on the right",
            Turn::Mediator => "one part on the left",
        };
        rule.to_owned()
    }

    /// The equation of each fixpoint that is a side of some line, and the condition on the cycles.
    fn equations(&mut self) -> String {
        let mut text = String::new();
        for side in Side::BOTH {
            let nodes: BTreeSet<NodeId> =
                self.derivation.pairs.items().iter().map(|pair| pair.get(side)).collect();
            for node in nodes {
                let Some(in_game) = self.both.nodes[node].priority() else { continue };
                // Dualising the upper term has raised its priorities by one.
                let priority = if side == Side::Second { in_game - 1 } else { in_game };
                let equation = self.printer(side).describe(node, MAX_EQUATION_LENGTH);
                _ = writeln!(text, "{equation}   with priority {priority}");
            }
        }
        if !text.is_empty() {
            text += CYCLE_CONDITION;
        }
        text
    }

    /// One side of an inequality. A fixpoint is written by its name.
    fn term(&mut self, pair: Pair, side: Side) -> String {
        let node = pair.get(side);
        match self.name(node) {
            Some(name) => name.to_owned(),
            None => self.printer(side).describe(node, MAX_TERM_LENGTH),
        }
    }

    fn name(&self, node: NodeId) -> Option<&str> {
        self.names[node.index()].as_deref()
    }

    fn printer(&mut self, side: Side) -> &mut Printer<'a> {
        match side {
            Side::First => &mut self.left,
            Side::Second => &mut self.right,
        }
    }
}
