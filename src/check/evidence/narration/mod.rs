//! Picks the plays of a strategy that an explanation shows.
//!
//! The main path is shown whole. Where the loser has a choice, a few cases follow, each a little way.
//! Where only the loser has steps left, the main path stops, since its cause says more than the cases.
//! The time is linear in the lines and in the strategy's positions at the states that they show.

mod lines;
mod main_path;
mod options;

pub(super) use main_path::{Ending, Facts, MainPath, Taken};
pub(super) use options::{End, Step};
use std::iter::successors;

use rustc_hash::{FxHashMap, FxHashSet};

use super::explanation::{Event, Explanation};
use super::parts::Parts;
use super::strategy::Strategy;
use super::{Evidence, cause};
use crate::base::collections::BitSet;
use crate::check::equations::{Equation, EquationId, Equations};
use crate::check::local::Position;
use crate::game::VertexId;
use crate::model::StateId;
use lines::{Level, Lines};
use options::Options;

/// The cases that are shown of one choice.
const MAX_CASES: usize = 3;
/// How deeply cases nest.
const MAX_DEPTH: usize = 2;
const MAX_LINES_IN_A_CASE: usize = 8;
const MAX_LINES_IN_ALL_CASES: usize = 20;

/// What is told where the strategy only lists what the loser can reach.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Listing {
    LeftToTheCause,
    AsCases,
}

pub(super) fn narrate(evidence: &Evidence) -> Explanation {
    tell(evidence, Listing::LeftToTheCause).0
}

/// The same with a few cases where the main path would stop.
pub(super) fn narrate_with_cases(evidence: &Evidence) -> Explanation {
    let (brief, ending) = tell(evidence, Listing::LeftToTheCause);
    if !matches!(ending, Ending::Exhaustive) {
        return brief;
    }
    Explanation { cause: brief.cause, ..tell(evidence, Listing::AsCases).0 }
}

fn tell(evidence: &Evidence, listing: Listing) -> (Explanation, Ending) {
    let Evidence { problem, strategy, model, .. } = evidence;
    let subject = (problem.automaton.initial, model.initial);
    let mut narrator = Narrator {
        evidence,
        listing,
        bounded: problem.equations.bounded(),
        exhaustive: problem.equations.without_long_moves_of(strategy.winner),
        lines: Lines::new(evidence),
        first_lines: FxHashMap::default(),
        path: Vec::new(),
        shown: FxHashSet::default(),
        main: MainPath { steps: Vec::new(), subject, fixpoint: None, ending: Ending::Cases },
    };
    narrator.follow(Strategy::ROOT, 0);
    let omitted = strategy.transitions().count() - narrator.shown.len();
    let mut explanation = Explanation {
        holds: evidence.holds(),
        lines: narrator.lines.into_lines(),
        omitted: omitted as u64,
        cause: match listing {
            Listing::LeftToTheCause => cause::state(evidence, &narrator.main),
            Listing::AsCases => String::new(),
        },
        may_be_shorter: false,
    };
    if let (Some(frontier), Some(length)) = (problem.frontier, explanation.trace_length()) {
        explanation.may_be_shorter = length > frontier.depth;
    }
    (explanation, narrator.main.ending)
}

struct Narrator<'a> {
    evidence: &'a Evidence<'a>,
    listing: Listing,
    bounded: BitSet<EquationId>,
    /// The equations from which only the loser takes steps that lead far.
    exhaustive: BitSet<EquationId>,
    lines: Lines<'a>,
    /// For each choice among steps that has come up, the first line about it.
    first_lines: FxHashMap<Vec<Step>, usize>,
    /// The first lines of the choices on the way to the present one, rising.
    path: Vec<usize>,
    shown: FxHashSet<Step>,
    main: MainPath,
}

impl<'a> Narrator<'a> {
    /// Tells the plays from `vertex` on. The recursion is no deeper than the cases are.
    fn follow(&mut self, mut vertex: VertexId, depth: usize) {
        let outer_path = self.path.len();
        let first_line = self.lines.len();
        while let Position::Pair(id, state) = self.evidence.strategy.positions[vertex] {
            let node = self.evidence.problem.equations[id].node;
            let mut options = Options::at(vertex, state, self.evidence);
            if depth == 0
                && self.listing == Listing::LeftToTheCause
                && self.stop_if_exhaustive(vertex, state, &options)
            {
                break;
            }
            if let Some(event) = self.reason_to_stop(&options.steps, depth, first_line) {
                if let (0, Event::Loop(line)) = (depth, &event) {
                    let first_step = self.main.steps.partition_point(|taken| taken.line < *line);
                    self.main.ending = Ending::Loop { first_step };
                }
                self.lines.add_remark(Level::continuing(depth), state, End { event, node });
                break;
            }

            let side_conditions = self.side_conditions(&options);
            if depth == 0 && side_conditions.len() == options.steps.len() {
                let node = self.settled(vertex).node;
                let (side_conditions, ends) = (side_conditions.clone(), options.ends.clone());
                self.main.ending = Ending::Facts(Facts { state, node, side_conditions, ends });
            }
            // An explanation has at least one line, even for a constant.
            if options.is_empty() && self.lines.len() == 0 {
                options.ends.push(End { event: Event::Test, node });
            }
            let main = self.tell_all_but_main_step(options, &side_conditions, state, depth);
            let Some(step) = main else { break };
            self.begin_choice(&[step]);
            if depth == 0 {
                self.main.steps.push(Taken { step, line: self.lines.len(), side_conditions });
                self.main.ending = Ending::Cases;
            }
            vertex = self.take(step, Level::continuing(depth));
        }
        self.path.truncate(outer_path);
    }

    /// The equations that a play from `vertex` passes before it takes a step or has a choice.
    fn forced_equations(&self, vertex: VertexId) -> impl Iterator<Item = EquationId> + use<'a> {
        let Evidence { strategy, problem, .. } = self.evidence;
        let vertices = successors(Some(vertex), |&own| strategy.forced_move(own));
        // The play may go round in one state.
        vertices.take(problem.equations.len()).filter_map(|own| match strategy.positions[own] {
            Position::Pair(id, _) => Some(id),
            Position::Sink(_) => None,
        })
    }

    /// The last of those equations.
    fn settled(&self, vertex: VertexId) -> &'a Equation {
        let last = self.forced_equations(vertex).last();
        &self.evidence.problem.equations[last.unwrap_or(Equations::INITIAL)]
    }

    /// Notes the subformula that the main path has come to. Ends the path, and returns true, if from there
    /// on the strategy only lists what the loser can reach.
    fn stop_if_exhaustive(&mut self, vertex: VertexId, state: StateId, options: &Options) -> bool {
        let Evidence { strategy, problem, .. } = self.evidence;
        let parts = Parts(self.evidence);
        for id in self.forced_equations(vertex) {
            let equation = &problem.equations[id];
            let is_whole = parts.origin(equation.node).is_none_or(|origin| origin.is_whole);
            if is_whole && !parts.is_plain_constant(equation.node) {
                self.main.subject = (equation.node, state);
                if problem.automaton.nodes[equation.node].name().is_some() {
                    self.main.fixpoint = Some(self.main.subject);
                }
            }
            let loser_goes_on = equation.owner != strategy.winner
                && options
                    .steps
                    .iter()
                    .any(|&step| !self.is_winners(step) && self.leads_to_cycle(step))
                && (equation.has_modality() || equation.operands.len() > 1);
            if loser_goes_on && self.exhaustive.contains(id) {
                let end =
                    End { event: Event::Cut(options.steps.len() as u64), node: equation.node };
                self.lines.add_remark(Level::continuing(0), state, end);
                self.main.ending = Ending::Exhaustive;
                return true;
            }
        }
        false
    }

    fn is_winners(&self, step: Step) -> bool {
        let Evidence { strategy, problem, .. } = self.evidence;
        matches!(strategy.positions[step.source],
            Position::Pair(id, _) if problem.equations[id].owner == strategy.winner)
    }

    /// The winner's steps that end the play at once, unless there is nothing else to tell.
    fn side_conditions(&self, options: &Options) -> Vec<Step> {
        if options.steps.len() == 1 && options.ends.is_empty() {
            return Vec::new();
        }
        let ends_play = |step: Step| {
            let target = self.settled(step.arc(&self.evidence.strategy).to);
            Parts(self.evidence).is_plain_constant(target.node)
        };
        options
            .steps
            .iter()
            .copied()
            .filter(|&step| self.is_winners(step) && ends_play(step))
            .collect()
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
        side_conditions: &[Step],
        state: StateId,
        depth: usize,
    ) -> Option<Step> {
        options.ends.truncate(room_for_ends(&options, depth));
        let mut steps = options.steps.clone();
        steps.retain(|step| side_conditions.binary_search(step).is_err());
        let main = self.main_step(&steps, &options.ends);
        // Without a main step, the last end closes the present path, and is no case of its own.
        let main_end = if main.is_none() { options.ends.pop() } else { None };

        for (index, &step) in side_conditions.iter().enumerate() {
            let is_required = steps.is_empty() && index == 0;
            if is_required || (index < MAX_CASES && depth < MAX_DEPTH && self.has_room_for_cases())
            {
                self.lines.add_side_condition(depth, step);
            }
            // One that is left out makes no tree of a lasso.
            self.shown.insert(step);
        }
        // The mark of a choice sits on one of its steps: the first case, or else the main step.
        let cases: Vec<_> = steps.iter().copied().filter(|&step| Some(step) != main).collect();
        let shows_case = !cases.is_empty() && (main.is_none() || self.has_room_for_cases());
        if shows_case {
            self.begin_choice(&options.steps);
        }
        for (index, step) in cases.into_iter().take(MAX_CASES).enumerate() {
            // A path without a main step shows at least one case, lest it just break off.
            if (shows_case && index == 0) || self.has_room_for_cases() {
                let target = self.take(step, Level::opening(depth + 1));
                self.follow(target, depth + 1);
            }
        }
        for end in options.ends {
            self.lines.add_remark(Level::opening(depth + 1), state, end);
        }
        if let Some(end) = main_end {
            self.lines.add_remark(Level::continuing(depth), state, end);
        }
        if main.is_some() {
            self.begin_choice(&options.steps);
        }
        main
    }

    /// The only step that stays in its fixpoint, or else the only one that leads to any fixpoint, or
    /// else the only option of all.
    fn main_step(&self, steps: &[Step], ends: &[End]) -> Option<Step> {
        only(steps, |step| self.stays_in_block(step))
            .or_else(|| only(steps, |step| self.leads_to_cycle(step)))
            .or_else(|| only(steps, |_| ends.is_empty()))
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
    fn take(&mut self, step: Step, level: Level) -> VertexId {
        self.shown.insert(step);
        self.lines.add_step(level, step);
        step.arc(&self.evidence.strategy).to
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
