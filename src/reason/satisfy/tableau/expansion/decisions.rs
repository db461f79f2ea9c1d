//! The stack of decisions of an expansion, with chronological backtracking.

use super::branch::{Branch, Mark};
use super::propagation::Split;
use crate::base::collections::IdVec;
use crate::logic::automaton::NodeId;

/// Why the search goes no deeper.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leaf {
    Conflict,
    /// The branch has an odd cycle, or is subsumed.
    Pruned,
    /// Every disjunction is decided.
    Saturated,
}

/// A decision as it is kept between two batches. Propagation is deterministic, so it finds the same
/// options again when the decisions are replayed.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    disjunction: NodeId,
    option: usize,
}

struct Decision {
    split: Split,
    /// The place of the option that is being tried. Those before it are done.
    option: usize,
    /// The branch before the decision.
    mark: Mark,
}

impl Decision {
    fn is_at_last_option(&self) -> bool {
        self.option + 1 == self.split.options.len()
    }
}

pub(super) struct Decisions {
    stack: Vec<Decision>,
    /// The choices that have still to be replayed, the next one last.
    replay: Vec<Choice>,
    /// The last propositional disjunction to run out of options, if it did so at a conflict.
    ///
    /// Propositional disjunctions are decided last, so the cause of such a conflict can lie far up the
    /// stack. Chronological backtracking would rediscover it below every combination of the decisions
    /// in between. So this disjunction is decided first until the cause has been undone, which is known
    /// in constraint solving as reasoning from the last conflict.
    last_conflict: Option<NodeId>,
}

impl Decisions {
    /// An empty stack, whose first decisions will repeat `choices`.
    pub fn replaying(mut choices: Vec<Choice>) -> Decisions {
        choices.reverse();
        Decisions { stack: Vec::new(), replay: choices, last_conflict: None }
    }

    pub fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }

    /// The choices from which a later search can resume.
    pub fn choices(&self) -> Vec<Choice> {
        let choice = |decision: &Decision| Choice {
            disjunction: decision.split.disjunction,
            option: decision.option,
        };
        self.stack.iter().map(choice).collect()
    }

    /// The disjunction that is to be decided next, if it is open.
    pub fn preferred(&self) -> Option<NodeId> {
        match self.replay.last() {
            Some(choice) => Some(choice.disjunction),
            None => self.last_conflict,
        }
    }

    /// Adds a decision for the first option of `split`, or for the option that is being replayed.
    pub fn push(&mut self, split: Split, mark: Mark) {
        let option = self.replay.pop().map_or(0, |choice| choice.option);
        self.stack.push(Decision { split, option, mark });
    }

    /// Moves on to the next option of the deepest decision that has one. If none has, the stack
    /// ends up empty.
    pub fn backtrack(&mut self, leaf: Leaf, is_temporal: &IdVec<NodeId, bool>) {
        // A set that was found after the choices were saved can prune them halfway through the replay.
        self.replay.clear();
        while let Some(exhausted) = self.stack.pop_if(|last| last.is_at_last_option()) {
            let disjunction = exhausted.split.disjunction;
            if !is_temporal[disjunction] {
                self.last_conflict = if leaf == Leaf::Conflict { Some(disjunction) } else { None };
            }
        }
        if let Some(last) = self.stack.last_mut() {
            last.option += 1;
        }
    }

    /// Takes the branch back to the deepest decision, and chooses its current option.
    ///
    /// The literals among the earlier options are made false (semantic branching). In a state where
    /// one of them is true it is the better choice, and that case has been covered.
    pub fn apply_last(&self, branch: &mut Branch) {
        let Some(Decision { split, option, mark }) = self.stack.last() else { return };
        branch.undo_to(*mark);
        for &earlier in &split.options[..*option] {
            branch.falsify_if_literal(earlier);
        }
        branch.choose(split.disjunction, split.options[*option]);
    }
}
