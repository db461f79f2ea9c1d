//! The cause where the loser has many paths and none helps, as when an action is unreachable.

use super::Cause;
use super::wording::{with_values, without_brackets};
use crate::base::collections::{BitSet, Id};
use crate::base::text::quote;
use crate::check::Evidence;
use crate::check::evidence::narration::Ending;
use crate::check::local::Position;
use crate::logic::automaton::NodeId;
use crate::logic::formula::{Formula, Modality, Part, Regular};

impl Cause<'_> {
    pub(super) fn of_all_paths(&self) -> String {
        let (node, state) = match (&self.path.ending, self.path.fixpoint) {
            (Ending::Cases, Some(fixpoint)) => fixpoint,
            _ => self.path.subject,
        };
        let state = self.name_of(state);
        let truth = self.parts.truth(node);
        let part = self.quoted(node);
        let specific =
            self.of_modality(node, &state).or_else(|| self.of_ctl_operator(node, &state));
        let mut sentence = match (specific, &self.path.ending) {
            (Some(specific), _) => specific,
            (None, Ending::Exhaustive) if truth => format!("no path from {state} violates {part}"),
            (None, Ending::Exhaustive) => format!("no path from {state} makes {part} true"),
            (None, _) => format!("{part} is {truth} in {state}, in each of its cases"),
        };
        if let (Ending::Cases, Some(_), false) = (&self.path.ending, self.path.fixpoint, truth)
            && let [goal] = &self.goals()[..]
        {
            let goal = quote(goal);
            sentence +=
                &format!(": whatever it chooses, the moves shown keep it from reaching {goal}");
        }
        with_values(sentence, &self.parts.values(node))
    }

    /// The actions by which the loser would win at once. Wherever the strategy allows one, it has no step.
    fn goals(&self) -> Vec<String> {
        let Evidence { strategy, problem, .. } = self.evidence;
        let mut reached = BitSet::empty(problem.equations.len());
        for &position in strategy.positions.items() {
            if let Position::Pair(id, _) = position {
                reached.insert(id);
            }
        }
        let mut goals = Vec::new();
        for equation in reached.iter().map(|id| &problem.equations[id]) {
            for node in equation.written_operands().filter(|&own| self.is_goal(own)) {
                let action = self.parts.action(node).filter(|_| equation.owner != strategy.winner);
                goals.extend(action.and_then(|id| self.instance(Part::Regular(id), node)));
            }
        }
        goals.sort_unstable();
        goals.dedup();
        goals
    }

    /// Whether a node is `<a>true` that is false, or `[a]false` that is true, for a named action.
    fn is_goal(&self, node: NodeId) -> bool {
        let (Some(tree), Some(&Formula::Modal(modality, path, operand))) =
            (self.parts.tree(), self.parts.formula(node))
        else {
            return false;
        };
        let is_diamond = modality == Modality::Diamond;
        self.parts.action(node) == Some(path)
            && !self.is_any_action(path)
            && self.parts.truth(node) != is_diamond
            && matches!(tree.formulas[operand], Formula::Constant(value) if value == is_diamond)
    }

    /// For a box that is true or a diamond that is false, with the like ones directly inside it.
    fn of_modality(&self, node: NodeId, state: &str) -> Option<String> {
        let tree = self.parts.tree()?;
        let truth = self.parts.truth(node);
        let modality = if truth { Modality::Box } else { Modality::Diamond };
        let mut path = Vec::new();
        let mut goal = self.parts.origin(node)?.formula?;
        while let Formula::Modal(own, regular, operand) = tree.formulas[goal]
            && own == modality
        {
            path.extend(self.sequence(regular));
            goal = operand;
        }
        if path.is_empty() {
            return None;
        }

        let is_only_the_path =
            matches!(tree.formulas[goal], Formula::Constant(own) if own != truth);
        if is_only_the_path && let Some(action) = self.sought_action(&path, node) {
            return Some(format!("{} is unreachable from {state}", quote(&action)));
        }
        let path_text = quote(&self.path_text(&path, node)?);
        if is_only_the_path {
            return Some(format!("no path from {state} matches {path_text}"));
        }
        let goal = quote(&self.instance(Part::Formula(goal), node)?);
        Some(match path[..] {
            [only] if self.is_any_path(only) => {
                format!("{goal} is {truth} in every state that can be reached from {state}")
            }
            [only] if self.is_any_action(only) => {
                format!("{goal} is {truth} after every step from {state}")
            }
            [only] if self.regular(only)?.is_action() => {
                format!("{goal} is {truth} after every step {path_text} from {state}")
            }
            _ => format!("{goal} is {truth} after every path {path_text} from {state}"),
        })
    }

    /// The parts of a regular formula that follow one another.
    fn sequence(&self, regular: Id<Regular>) -> Vec<Id<Regular>> {
        let mut parts = Vec::new();
        let mut stack = vec![regular];
        while let Some(id) = stack.pop() {
            match self.regular(id) {
                Some(&Regular::Sequence(first, second)) => stack.extend([second, first]),
                _ => parts.push(id),
            }
        }
        parts
    }

    fn is_any_path(&self, regular: Id<Regular>) -> bool {
        matches!(self.regular(regular), Some(&Regular::Star(step)) if self.is_any_action(step))
    }

    /// The action `a` of a path `true* . a` or `!a* . a`.
    fn sought_action(&self, path: &[Id<Regular>], node: NodeId) -> Option<String> {
        let &[before, last] = path else { return None };
        let &Regular::Star(step) = self.regular(before)? else { return None };
        let action = self.instance(Part::Regular(last), node)?;
        let passes_all_others = match *self.regular(step)? {
            Regular::Not(avoided) => self.instance(Part::Regular(avoided), node)? == action,
            _ => self.is_any_action(step),
        };
        (passes_all_others && self.regular(last)?.is_action()).then_some(action)
    }

    fn path_text(&self, path: &[Id<Regular>], node: NodeId) -> Option<String> {
        let mut texts = Vec::new();
        for &id in path {
            let text = self.instance(Part::Regular(id), node)?;
            let needs_brackets = path.len() > 1
                && matches!(self.regular(id)?, Regular::Choice(..) | Regular::Quantifier(..));
            texts.push(if needs_brackets { format!("({text})") } else { text });
        }
        Some(without_brackets(&texts.join(" . ")).to_owned())
    }

    /// For `AG` that is true, or `EF` that is false.
    fn of_ctl_operator(&self, node: NodeId, state: &str) -> Option<String> {
        let tree = self.parts.tree()?;
        let truth = self.parts.truth(node);
        let &Formula::Fixpoint(binder, body) = self.parts.formula(node)? else { return None };
        let Formula::Binary(_, operand, _) = tree.formulas[body] else { return None };
        let is_generated = tree.span(Part::Formula(body)).is_empty();
        let operator = self.parts.text(tree.binders[binder].name);
        if !is_generated || operator != if truth { "AG" } else { "EF" } {
            return None;
        }
        let goal = quote(&self.instance(Part::Formula(operand), node)?);
        Some(format!("{goal} is {truth} in every state that can be reached from {state}"))
    }
}
