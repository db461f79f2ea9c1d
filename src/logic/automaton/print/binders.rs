//! The fixpoints of a formula, each of which is written as a binder or as a star.

use rustc_hash::FxHashMap;

use super::pieces::{Context, Piece, parentheses_if, text};
use super::{Layout, Notation, Printer, sign};
use crate::base::collections::IdVec;
use crate::logic::automaton::{Automaton, Node, NodeId};

/// Deeper binders are indented no further.
const MAX_INDENTS: usize = 16;

/// The binders around the place that is being written.
pub(super) struct Binders {
    layout: Layout,
    /// A fixpoint in scope is written as its variable, and any other gets its binder.
    is_in_scope: IdVec<NodeId, bool>,
    /// The number of fixpoints in scope.
    depth: usize,
    /// The fixpoints that are written as a star, each with the modality that it repeats.
    stars: FxHashMap<NodeId, NodeId>,
}

impl Binders {
    pub fn new(formula: &Automaton, layout: Layout) -> Binders {
        let is_in_scope = IdVec::filled(false, formula.nodes.len());
        Binders { layout, is_in_scope, depth: 0, stars: find_stars(formula) }
    }

    fn open(&mut self, fixpoint: NodeId) {
        self.is_in_scope[fixpoint] = true;
        self.depth += 1;
    }

    pub fn close(&mut self, fixpoint: NodeId) {
        self.is_in_scope[fixpoint] = false;
        self.depth -= 1;
    }

    /// What goes before the binder that has just been opened.
    fn line_break(&self, context: Context) -> String {
        let is_operand = matches!(context, Context::Infix(_) | Context::Unary);
        if self.layout == Layout::Indented && is_operand {
            format!("\n{}", "  ".repeat(self.depth.min(MAX_INDENTS)))
        } else {
            String::new()
        }
    }
}

/// The fixpoints without a name whose variable occurs just once, in the modality that they repeat.
fn find_stars(formula: &Automaton) -> FxHashMap<NodeId, NodeId> {
    let occurrences = count_occurrences(formula);
    let mut stars = FxHashMap::default();
    for id in formula.nodes.ids() {
        if occurrences[id] == 1
            && let Some(step) = repeated_step(formula, id)
        {
            stars.insert(id, step);
        }
    }
    stars
}

/// For each fixpoint, the edges to it from its own body. Any others share it as a closed part.
fn count_occurrences(formula: &Automaton) -> IdVec<NodeId, u32> {
    #[derive(Clone, Copy)]
    enum Visit {
        NotYet,
        Inside,
        Done,
    }
    let mut occurrences = IdVec::filled(0, formula.nodes.len());
    let mut visits = IdVec::filled(Visit::NotYet, formula.nodes.len());
    visits[formula.initial] = Visit::Inside;
    let mut path = vec![(formula.initial, formula.nodes[formula.initial].operands().iter())];
    while let Some((id, operands)) = path.last_mut() {
        let Some(&operand) = operands.next() else {
            visits[*id] = Visit::Done;
            path.pop();
            continue;
        };
        match visits[operand] {
            Visit::NotYet => {
                visits[operand] = Visit::Inside;
                path.push((operand, formula.nodes[operand].operands().iter()));
            }
            Visit::Inside => occurrences[operand] += 1,
            Visit::Done => {}
        }
    }
    occurrences
}

/// The `[a]X` of `nu X. f && [a]X`, or the `<a>X` of `mu X. f || <a>X`, if `X` has no name.
fn repeated_step(formula: &Automaton, fixpoint: NodeId) -> Option<NodeId> {
    let Node::Fixpoint { priority, body, name: None } = formula.nodes[fixpoint] else {
        return None;
    };
    let is_greatest = priority.is_multiple_of(2);
    let body = &formula.nodes[body];
    body.operands().iter().copied().find(|&step| match (body, &formula.nodes[step]) {
        (Node::And(_), &Node::Box(_, then)) => then == fixpoint && is_greatest,
        (Node::Or(_), &Node::Diamond(_, then)) => then == fixpoint && !is_greatest,
        _ => false,
    })
}

impl<'a> Printer<'a> {
    /// The definition of a fixpoint of a formula, unless it is in scope already.
    pub(super) fn binder_pieces(&mut self, id: NodeId, context: Context) -> Option<Vec<Piece<'a>>> {
        let binders = self.binders.as_mut()?;
        let Node::Fixpoint { priority, body, .. } = self.automaton.nodes[id] else { return None };
        if binders.is_in_scope[id] {
            return None;
        }
        if let Some(&step) = binders.stars.get(&id) {
            return self.star_pieces(body, step);
        }
        binders.open(id);
        let line_break = binders.line_break(context);
        let (open, close) = parentheses_if(match context {
            Context::Delimited => false,
            Context::Binder => self.notation == Notation::Mcl,
            Context::Infix(_) | Context::Unary => true,
        });
        let dot = self.spelling(".", " .");
        let binder = format!("{line_break}{open}{} {}{dot} ", sign(priority), self.name(id));
        let body = Piece::Node(body, Context::Binder);
        Some(vec![text(binder), body, text(close), Piece::EndOfScope(id)])
    }

    /// `[a*]f` for the body `f && [a]X` with the step `[a]X`, and likewise for a diamond.
    fn star_pieces(&self, body: NodeId, step: NodeId) -> Option<Vec<Piece<'a>>> {
        let nodes = &self.automaton.nodes;
        let (junction, operands) = nodes[body].as_junction()?;
        let others: Vec<_> = operands.iter().copied().filter(|&operand| operand != step).collect();
        let path = self.starred_action(nodes[step].action()?);
        let mut pieces = self.modality(&nodes[step], path);
        pieces.extend(self.junction(junction, &others, Context::Unary));
        Some(pieces)
    }
}
