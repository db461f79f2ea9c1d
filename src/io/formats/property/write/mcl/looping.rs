//! Writes alternation with MCL's looping operator, which is the only alternation that CADP accepts.
//!
//! Where one player has all the choices, alternation comes down to passing one node for ever. That is
//! `<R> @`, or `[R] -|`, for the paths R from that node back to it. R is found by eliminating the other
//! nodes one by one, which can be exponential, and is given up at a limit.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::base::budget::{Meter, Metered};
use crate::base::text::Error;
use crate::logic::automaton::{
    Action, ActionTexts, Automaton, Junction, NodeId, Notation, Printer,
};
use crate::logic::rewrite::{Loop, with_atoms_for_loops};

/// A step is about a byte of a regular formula that is built on the way.
const MAX_STEPS: u64 = 2_000_000;

/// An equivalent automaton without alternation, whose atoms are looping formulas. It is `None` if
/// `automaton` does not alternate, or if the looping operator cannot express all its alternation.
pub(super) fn with_looping_operators(
    automaton: &Automaton,
    actions: &ActionTexts,
    meter: &mut Meter,
) -> Result<Option<Automaton>, Error> {
    let mut printer = Printer::new(automaton, Notation::Mcl, Vec::new());
    printer.action_texts = actions.clone();
    let atom = |own: &Loop, meter: &mut Meter| {
        let Path { text, .. } = paths_around(own, &mut printer, meter)?;
        Ok(match own.chooser {
            Junction::Or => format!("<{text}> @"),
            Junction::And => format!("[{text}] -|"),
        })
    };
    let found = meter.attempt(MAX_STEPS, |meter| with_atoms_for_loops(automaton, atom, meter))?;
    Ok(found.flatten())
}

/// A regular formula.
#[derive(Clone)]
struct Path {
    text: String,
    top: Operator,
}

/// The operator at the top of a regular formula, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Choice,
    Sequence,
    /// A star, or the negation of an action.
    Unary,
    Atom,
}

const NIL: &str = "nil";

impl Path {
    fn nil() -> Path {
        Path { text: NIL.to_owned(), top: Operator::Atom }
    }

    /// Its text as an operand that needs at least this operator.
    fn operand(&self, needed: Operator) -> String {
        if self.top < needed { format!("({})", self.text) } else { self.text.clone() }
    }

    fn then(&self, other: &Path) -> Path {
        match (&*self.text, &*other.text) {
            (NIL, _) => other.clone(),
            (_, NIL) => self.clone(),
            _ => {
                let [first, second] = [self, other].map(|own| own.operand(Operator::Sequence));
                Path { text: format!("{first} . {second}"), top: Operator::Sequence }
            }
        }
    }

    fn or(self, other: Path) -> Path {
        if self.text == other.text {
            return self;
        }
        Path { text: format!("{} | {}", self.text, other.text), top: Operator::Choice }
    }

    fn star(self) -> Path {
        if self.text == NIL {
            return self;
        }
        Path { text: self.operand(Operator::Atom) + "*", top: Operator::Unary }
    }
}

/// A graph whose edges are regular formulas.
#[derive(Default)]
struct Paths {
    outgoing: FxHashMap<NodeId, BTreeMap<NodeId, Path>>,
    sources: FxHashMap<NodeId, BTreeSet<NodeId>>,
}

impl Paths {
    fn add(&mut self, source: NodeId, path: Path, target: NodeId) {
        let edges = self.outgoing.entry(source).or_default();
        let joined = match edges.remove(&target) {
            Some(earlier) => earlier.or(path),
            None => path,
        };
        edges.insert(target, joined);
        self.sources.entry(target).or_default().insert(source);
    }

    /// Replaces the ways through `node` by direct edges.
    fn eliminate(&mut self, node: NodeId, meter: &mut Meter) -> Result<(), Error> {
        let mut exits = self.outgoing.remove(&node).unwrap_or_default();
        let rounds = exits.remove(&node).map_or(Path::nil(), Path::star);
        for source in self.sources.remove(&node).unwrap_or_default() {
            let entry = self.outgoing.get_mut(&source).and_then(|edges| edges.remove(&node));
            let Some(entry) = entry else { continue };
            for (&target, exit) in &exits {
                self.add(source, entry.then(&rounds).then(exit), target);
                meter.spend(self.outgoing[&source][&target].text.len())?;
            }
        }
        Ok(())
    }
}

/// The paths from the head of a loop back to it.
fn paths_around(own: &Loop, printer: &mut Printer, meter: &mut Meter) -> Result<Path, Error> {
    let automaton = printer.automaton;
    let mut paths = Paths::default();
    for &id in &own.nodes {
        let node = &automaton.nodes[id];
        let step = node.action().map_or(Path::nil(), |action| {
            let text = printer.action(action);
            match automaton.alphabet.actions[action] {
                Action::Binary(..) => Path { text: format!("({text})"), top: Operator::Atom },
                Action::Not(_) => Path { text, top: Operator::Unary },
                _ => Path { text, top: Operator::Atom },
            }
        });
        for &operand in node.operands() {
            meter.spend(step.text.len())?;
            if own.nodes.binary_search(&operand).is_ok() {
                paths.add(id, step.clone(), operand);
            }
        }
    }
    // The fixpoints go last, from the inside out, so that each becomes a star.
    let mut others: Vec<_> = own.nodes.iter().rev().copied().filter(|&id| id != own.head).collect();
    others.sort_by_key(|&id| automaton.nodes[id].priority());
    for id in others {
        paths.eliminate(id, meter)?;
    }
    let around = paths.outgoing.get_mut(&own.head).and_then(|edges| edges.remove(&own.head));
    around.ok_or_else(|| Error::internal("the head of a loop is on no cycle"))
}
