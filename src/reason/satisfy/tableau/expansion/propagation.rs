//! Propagation: decides the disjunctions that need no search, and picks the next one to split on.
//!
//! A bounded lookahead evaluates each operand of an open disjunction under the current branch. A
//! falsified operand is no option. A satisfied one adds no demand, so it is the only option worth
//! trying. A disjunction with one option left is decided at once, as in unit propagation. There are no
//! watch lists: each pass looks at all open disjunctions.

use super::Expander;
use crate::logic::automaton::{Node, NodeId};

/// The most nodes that are visited to evaluate one operand. It also bounds the depth of the recursion.
const MAX_LOOKAHEAD: usize = 200;

pub(super) enum Propagation {
    Conflict,
    /// Every disjunction is decided.
    Saturated,
    Split(Split),
}

/// An open disjunction, and two or more of its operands, which the search must try in turn.
pub(super) struct Split {
    pub disjunction: NodeId,
    pub options: Vec<NodeId>,
}

/// What the lookahead can tell of a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// Asserting it would demand nothing new.
    Satisfied,
    /// Asserting it would lead to a conflict.
    Falsified,
    Unknown,
}

impl Expander<'_> {
    /// Makes passes over the open disjunctions until one decides nothing more. The split is on the
    /// `preferred` disjunction if that is still open.
    pub(super) fn propagate(&mut self, preferred: Option<NodeId>) -> Propagation {
        if self.branch.has_conflict() {
            return Propagation::Conflict;
        }
        let mut options = Vec::new();
        loop {
            let mut best: Option<Split> = None;
            let mut has_decided = false;
            let mut visited = 0;
            // Deciding a disjunction can assert new ones, which the same pass then visits.
            while let Some(&disjunction) = self.branch.disjunctions().get(visited) {
                visited += 1;
                if self.branch.is_decided(disjunction) {
                    continue;
                }
                self.collect_options(disjunction, &mut options);
                if options.is_empty() {
                    return Propagation::Conflict;
                }
                if let [only] = options[..] {
                    self.branch.choose(disjunction, only);
                    if self.branch.has_conflict() {
                        return Propagation::Conflict;
                    }
                    has_decided = true;
                } else if self.is_better_split(disjunction, &options, best.as_ref(), preferred) {
                    best = Some(Split { disjunction, options: options.clone() });
                }
            }
            self.work += visited / 4;
            match best {
                None => return Propagation::Saturated,
                Some(split) if !has_decided => return Propagation::Split(split),
                // The decisions of this pass may have taken options from the split.
                Some(_) => {}
            }
        }
    }

    /// The preferred disjunction comes first. Propositional ones come last: by then the modalities are
    /// fixed, so the first consistent choice of literals subsumes all others. Among equals, the one with
    /// the fewest options makes the search tree narrowest.
    fn is_better_split(
        &self,
        disjunction: NodeId,
        options: &[NodeId],
        best: Option<&Split>,
        preferred: Option<NodeId>,
    ) -> bool {
        let rank = |node: NodeId, options: &[NodeId]| {
            (Some(node) != preferred, !self.is_temporal[node], options.len())
        };
        best.is_none_or(|best| rank(disjunction, options) < rank(best.disjunction, &best.options))
    }

    /// Replaces `options` by the operands of a disjunction that are worth trying.
    fn collect_options(&mut self, disjunction: NodeId, options: &mut Vec<NodeId>) {
        options.clear();
        for &operand in self.branch.operands(disjunction) {
            let mut fuel = MAX_LOOKAHEAD;
            let status = self.status(operand, disjunction, &mut fuel);
            self.work += MAX_LOOKAHEAD - fuel;
            match status {
                Status::Satisfied => {
                    options.clear();
                    options.push(operand);
                    return;
                }
                Status::Falsified => {}
                Status::Unknown => options.push(operand),
            }
        }
    }

    /// Evaluates a node below `disjunction` in three-valued logic. Each node visited takes one `fuel`.
    fn status(&self, node: NodeId, disjunction: NodeId, fuel: &mut usize) -> Status {
        if *fuel == 0 {
            return Status::Unknown;
        }
        *fuel -= 1;
        if self.branch.is_excluded(node) {
            return Status::Falsified;
        }
        if let Node::Literal(proposition, wanted) = self.automaton.nodes[node] {
            return match self.branch.value(proposition) {
                Some(value) if value == wanted => Status::Satisfied,
                Some(_) => Status::Falsified,
                None => Status::Unknown,
            };
        }
        if self.branch.is_asserted(node) {
            // A new trace within a tracked component is a new demand, since it could be a bad one.
            let adds_trace = self.trace_automaton.tracks(disjunction, node);
            return if adds_trace { Status::Unknown } else { Status::Satisfied };
        }

        // One operand with the `decisive` status settles the node. Without operands it is `neutral`.
        let (neutral, decisive) = match self.automaton.nodes[node] {
            Node::Or(_) => (Status::Falsified, Status::Satisfied),
            Node::And(_) | Node::Fixpoint { .. } => (Status::Satisfied, Status::Falsified),
            _ => return Status::Unknown,
        };
        let mut result = neutral;
        for &operand in self.branch.operands(node) {
            let status = self.status(operand, disjunction, fuel);
            if status == decisive {
                return decisive;
            }
            if status == Status::Unknown {
                result = Status::Unknown;
                if *fuel == 0 {
                    break;
                }
            }
        }
        result
    }
}
