//! Picks the plays of a strategy that an explanation shows.
//!
//! The main path is shown whole. Where the loser has a choice, a few cases follow, each a little way.
//! The time is linear in the lines and in the strategy's positions at the states that they show.

mod lines;
mod options;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Evidence;
use super::explanation::{Event, Explanation};
use super::strategy::Strategy;
use crate::base::collections::BitSet;
use crate::check::equations::EquationId;
use crate::check::local::Position;
use crate::game::VertexId;
use crate::model::StateId;
use lines::{Level, Lines};
use options::{End, Options, Step};

/// The cases that are shown of one choice.
const MAX_CASES: usize = 3;
/// How deeply cases nest.
const MAX_DEPTH: usize = 2;
const MAX_LINES_IN_A_CASE: usize = 8;
const MAX_LINES_IN_ALL_CASES: usize = 20;

pub(super) fn narrate(evidence: &Evidence) -> Explanation {
    let mut narrator = Narrator {
        evidence,
        bounded: evidence.problem.equations.bounded(),
        lines: Lines::new(evidence),
        first_lines: FxHashMap::default(),
        path: Vec::new(),
        shown: FxHashSet::default(),
    };
    narrator.follow(Strategy::ROOT, 0);
    let omitted = evidence.strategy.transitions().count() - narrator.shown.len();
    Explanation {
        holds: evidence.holds(),
        lines: narrator.lines.into_lines(),
        omitted: omitted as u64,
        cause: String::new(),
    }
}

struct Narrator<'a> {
    evidence: &'a Evidence<'a>,
    bounded: BitSet<EquationId>,
    lines: Lines<'a>,
    /// For each choice among steps that has come up, the first line about it.
    first_lines: FxHashMap<Vec<Step>, usize>,
    /// The first lines of the choices on the way to the present one, rising.
    path: Vec<usize>,
    shown: FxHashSet<Step>,
}

impl Narrator<'_> {
    /// Tells the plays from `vertex` on. The recursion is no deeper than the cases are.
    fn follow(&mut self, mut vertex: VertexId, depth: usize) {
        let outer_path = self.path.len();
        let first_line = self.lines.len();
        while let Position::Pair(id, state) = self.evidence.strategy.positions[vertex] {
            let node = self.evidence.problem.equations[id].node;
            let mut options = Options::at(vertex, state, self.evidence);
            if let Some(event) = self.reason_to_stop(&options.steps, depth, first_line) {
                self.lines.add_remark(Level::continuing(depth), state, End { event, node });
                break;
            }
            // An explanation has at least one line, even for a constant.
            if options.is_empty() && self.lines.len() == 0 {
                options.ends.push(End { event: Event::Test, node });
            }
            let Some(main) = self.tell_all_but_main_step(options, state, depth) else { break };
            self.begin_choice(&[main]);
            vertex = self.take(main, state, Level::continuing(depth));
        }
        self.path.truncate(outer_path);
    }

    /// The last line of a path, if these steps have been told before or there is no room for them.
    fn reason_to_stop(&self, steps: &[Step], depth: usize, first_line: usize) -> Option<Event> {
        if let Some(&line) = self.first_lines.get(steps) {
            let is_on_path = self.path.binary_search(&line).is_ok();
            return Some(if is_on_path { Event::Loop(line) } else { Event::Join(line) });
        }
        if steps.is_empty() || depth == 0 {
            return None;
        }
        let is_too_long = self.lines.len() - first_line >= MAX_LINES_IN_A_CASE;
        let is_too_deep = depth == MAX_DEPTH && steps.len() > 1;
        let is_cut = is_too_long || is_too_deep || !self.has_room_for_cases();
        is_cut.then_some(Event::Cut(steps.len() as u64))
    }

    fn has_room_for_cases(&self) -> bool {
        self.lines.count_in_cases() < MAX_LINES_IN_ALL_CASES
    }

    /// Tells the cases of a choice, and returns the step with which the present path goes on.
    fn tell_all_but_main_step(
        &mut self,
        mut options: Options,
        state: StateId,
        depth: usize,
    ) -> Option<Step> {
        options.ends.truncate(room_for_ends(&options, depth));
        let main = self.main_step(&options);
        // Without a main step, the last end closes the present path, and is no case of its own.
        let main_end = if main.is_none() { options.ends.pop() } else { None };

        if options.steps.len() > 1 || main.is_none() {
            self.begin_choice(&options.steps);
        }
        let cases = options.steps.into_iter().filter(|&step| Some(step) != main);
        for (index, step) in cases.take(MAX_CASES).enumerate() {
            // A path without a main step shows at least one case, lest it just break off.
            let is_required = main.is_none() && index == 0;
            if is_required || self.has_room_for_cases() {
                let target = self.take(step, state, Level::opening(depth + 1));
                self.follow(target, depth + 1);
            }
        }
        for end in options.ends {
            self.lines.add_remark(Level::opening(depth + 1), state, end);
        }
        if let Some(end) = main_end {
            self.lines.add_remark(Level::continuing(depth), state, end);
        }
        main
    }

    /// The only step that stays in its fixpoint, or else the only one that leads to any fixpoint, or
    /// else the only option of all.
    fn main_step(&self, options: &Options) -> Option<Step> {
        let steps = &options.steps;
        only(steps, |step| self.stays_in_block(step))
            .or_else(|| only(steps, |step| self.leads_to_cycle(step)))
            .or_else(|| only(steps, |_| options.ends.is_empty()))
    }

    fn stays_in_block(&self, step: Step) -> bool {
        let Evidence { strategy, problem, .. } = self.evidence;
        match (strategy.positions[step.source], step.arc(strategy).by.target) {
            (Position::Pair(from, _), Position::Pair(to, _)) => {
                problem.equations[from].block == problem.equations[to].block
            }
            _ => false,
        }
    }

    fn leads_to_cycle(&self, step: Step) -> bool {
        let target = step.arc(&self.evidence.strategy).by.target;
        matches!(target, Position::Pair(id, _) if !self.bounded.contains(id))
    }

    /// Notes that the next line is the first about a choice among these steps.
    fn begin_choice(&mut self, steps: &[Step]) {
        if !steps.is_empty() && !self.first_lines.contains_key(steps) {
            self.first_lines.insert(steps.to_vec(), self.lines.len());
            self.path.push(self.lines.len());
        }
    }

    /// Tells one step, and returns where it leads.
    fn take(&mut self, step: Step, source: StateId, level: Level) -> VertexId {
        let arc = step.arc(&self.evidence.strategy);
        self.shown.insert(step);
        if let (Some(label), Position::Pair(_, target)) = (arc.by.label, arc.by.target) {
            self.lines.add_step(level, source, label, target, arc.by.node);
        }
        arc.to
    }
}

/// How many of the ways in which a play ends are told. Each needs a case of its own, and at the
/// deepest level there is room only for one that closes the path.
fn room_for_ends(options: &Options, depth: usize) -> usize {
    if depth < MAX_DEPTH {
        MAX_CASES
    } else if options.steps.is_empty() {
        1
    } else {
        0
    }
}

/// The step that passes `test`, if exactly one does.
fn only(steps: &[Step], test: impl Fn(Step) -> bool) -> Option<Step> {
    let mut passing = steps.iter().copied().filter(|&step| test(step));
    let first = passing.next()?;
    passing.next().is_none().then_some(first)
}
