//! The Mediator's strategy as a cyclic proof: a line for each position. Linear.

use std::fmt::Write;

use super::{Order, Strategy};
use crate::base::collections::Id;
use crate::logic::automaton::{Node, Notation, Printer, node_names};

/// A longer term is cut off.
const LONGEST_TERM: usize = 60;

impl Order {
    /// If it holds: a cyclic proof of the simplified terms. Each line is an inequality, with the rule by
    /// which it follows from other lines. The equations of the fixpoints come last.
    pub fn proof(&self) -> Option<String> {
        let (Strategy { graph, pairs, forced, .. }, dual) =
            (self.strategy.as_ref()?, self.both.clone().dual());
        let is_named =
            Vec::from_iter(self.both.nodes.iter().map(|(_, node)| node.priority().is_some()));
        let names = node_names(&self.both, &is_named, Notation::Mcrl2);
        let mut printers = [&self.both, &dual]
            .map(|automaton| Printer::new(automaton, Notation::Mcrl2, names.clone()));
        let (mut lines, mut mentioned) = (Vec::new(), Vec::new());
        for ((&pair, premises), vertex) in pairs.iter().zip(graph.rows()).zip(graph.row_ids()) {
            let [left, right] = [0, 1].map(|side| {
                names[pair[side].index()]
                    .clone()
                    .unwrap_or_else(|| printers[side].describe(pair[side], LONGEST_TERM))
            });
            mentioned.extend(
                (0..2).map(|side| (side, pair[side].index())).filter(|&(_, index)| is_named[index]),
            );
            let rule = match forced[vertex.index()].map(usize::from) {
                _ if self.is_axiom(vertex) => "the same".to_owned(),
                Some(side) if is_named[pair[side].index()] => {
                    format!("unfold {}", [&left, &right][side])
                }
                Some(side) if premises.is_empty() => {
                    ["false is least", "true is greatest"][side].to_owned()
                }
                Some(side) => ["each case on the left", "each part on the right"][side].to_owned(),
                None => ["one part on the left", "one case on the right"]
                    [usize::from(pairs[premises[0].index()][0] == pair[0])]
                .to_owned(),
            };
            let from =
                Vec::from_iter(premises.iter().map(|premise| (premise.index() + 1).to_string()))
                    .join(", ");
            lines.push((
                format!("{left} <= {right}"),
                if from.is_empty() { rule } else { format!("{rule}: {from}") },
            ));
        }
        let (width, digits) = (
            lines.iter().map(|line| line.0.chars().count()).max().unwrap_or(0),
            lines.len().ilog10() as usize + 1,
        );
        let mut out = String::new();
        for ((inequality, reason), number) in lines.iter().zip(1..) {
            _ = writeln!(out, "{number:>digits$}  {inequality:width$}   {reason}");
        }
        mentioned.sort_unstable();
        mentioned.dedup();
        for &(side, index) in &mentioned {
            let (id, printer) = (Id::<Node>::new(index), &mut printers[side]);
            let level = self.both.nodes[id].priority().unwrap_or(0) - side as u32;
            _ = writeln!(out, "{}   with priority {level}", printer.describe(id, 8 * LONGEST_TERM));
        }
        if !mentioned.is_empty() {
            out += "On each cycle, the highest fixpoint unfolded on the left is a mu, or the highest on the right a nu.\n";
        }
        Some(out)
    }
}
