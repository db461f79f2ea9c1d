//! Picks the plays of a strategy that an explanation shows.
//!
//! The main path is shown whole. Where the loser has a choice, a few cases follow, each a little way.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::collections::Id;
use crate::base::text::{Span, shorten};
use crate::check::Evidence;
use crate::check::equations::{Method, Rule};
use crate::check::explanation::{Event, Explanation, Line};
use crate::check::local::game::{Play, Position};
use crate::game::VertexId;
use crate::logic::automaton::{Node, Printer};
use crate::model::StateId;

const MAX_CASES: usize = 3;
const MAX_OFFERS: usize = 16;
const MAX_DEPTH: usize = 2;
const MAX_STEPS_IN_A_CASE: usize = 8;
const MAX_LINES_IN_CASES: usize = 20;

/// A transition that a play can take: a position, and the index of its move.
type Step = (VertexId, usize);

pub(in crate::check) fn narrate(evidence: &Evidence) -> Explanation {
    let ((lines, told, shown, path, parts), is_bounded) =
        (Default::default(), evidence.prepared.plan.bounded_rules());
    let mut narrator =
        Narrator { evidence, is_bounded, lines, lines_in_cases: 0, told, shown, path, parts };
    narrator.follow(Id::new(0), 0);
    let steps = evidence.strategy.moves.items().iter().filter(|(_, play)| play.label.is_some());
    let omitted = (steps.count() - narrator.shown.len()) as u64;
    Explanation { holds: evidence.holds(), lines: narrator.lines, omitted }
}

struct Narrator<'a> {
    evidence: &'a Evidence<'a>,
    is_bounded: Vec<bool>,
    lines: Vec<Line>,
    lines_in_cases: usize,
    /// For each choice of steps that has come up, its first line.
    told: FxHashMap<Vec<Step>, usize>,
    shown: FxHashSet<Step>,
    /// The first lines of the choices on the way to the present one, rising.
    path: Vec<usize>,
    parts: FxHashMap<Id<Node>, String>,
}

impl<'a> Narrator<'a> {
    fn rule(&self, vertex: VertexId) -> Option<(&'a Rule, StateId)> {
        match self.evidence.strategy.positions[vertex.index()] {
            Position::Rule(id, state) => Some((self.evidence.prepared.plan.rule(id), state)),
            Position::Sink(_) => None,
        }
    }

    fn play(&self, (vertex, index): Step) -> (VertexId, Play) {
        self.evidence.strategy.moves[vertex][index]
    }

    /// Tells the play from `vertex` on. The recursion is no deeper than the cases are.
    fn follow(&mut self, mut vertex: VertexId, depth: usize) {
        let (outer_path, first_line) = (self.path.len(), self.lines.len());
        while let Some((rule, state)) = self.rule(vertex) {
            let (steps, mut ends) = self.next_steps(vertex, state);
            let is_spent = depth > 0
                && (self.lines.len() - first_line >= MAX_STEPS_IN_A_CASE
                    || self.lines_in_cases >= MAX_LINES_IN_CASES);
            let last = match self.told.get(&steps) {
                Some(&line) if self.path.binary_search(&line).is_ok() => Some(Event::Loop(line)),
                Some(&line) => Some(Event::Join(line)),
                None if steps.is_empty() => None,
                None if is_spent || depth == MAX_DEPTH && steps.len() > 1 => {
                    Some(Event::Cut(steps.len() as u64))
                }
                None => None,
            };
            if let Some(event) = last {
                self.add(depth, [state; 2], event, rule.node);
                break;
            }
            ends.truncate(if depth < MAX_DEPTH { MAX_CASES } else { steps.is_empty().into() });
            ends.extend(
                (steps.is_empty() && ends.is_empty() && self.lines.is_empty())
                    .then_some((Event::Test, rule.node)),
            );
            let main = self.main_step(&steps, ends.is_empty());
            let last_end = ends.pop_if(|_| main.is_none());
            self.begin(if steps.len() > 1 || main.is_none() { &steps } else { &[] });
            for (index, &step) in
                steps.iter().filter(|&&step| Some(step) != main).take(MAX_CASES).enumerate()
            {
                if self.lines_in_cases < MAX_LINES_IN_CASES || main.is_none() && index == 0 {
                    let target = self.take(step, state, depth + 1, true);
                    self.follow(target, depth + 1);
                }
            }
            ends.into_iter().for_each(|(event, node)| {
                self.add(depth + 1, [state; 2], event, node).opens_case = true
            });
            last_end
                .into_iter()
                .for_each(|(event, node)| _ = self.add(depth, [state; 2], event, node));
            let Some(main) = main else { break };
            self.begin(&[main]);
            vertex = self.take(main, state, depth, false);
        }
        self.path.truncate(outer_path);
    }

    /// The next line is the first about this choice.
    fn begin(&mut self, steps: &[Step]) {
        if !steps.is_empty() && !self.told.contains_key(steps) {
            self.told.insert(steps.to_vec(), self.lines.len());
            self.path.push(self.lines.len());
        }
    }

    /// The only step that stays in its fixpoint, or else the only one that leads to any, or else the only one.
    fn main_step(&self, steps: &[Step], has_no_end: bool) -> Option<Step> {
        let only = |test: &dyn Fn(Step) -> bool| {
            let mut candidates = steps.iter().copied().filter(|&step| test(step));
            candidates.next().filter(|_| candidates.next().is_none())
        };
        let block = |vertex| self.rule(vertex).map(|(rule, _)| rule.block);
        only(&|step| block(step.0) == block(self.play(step).0))
            .or_else(|| only(&|step| matches!(self.play(step).1.target, Position::Rule(id, _) if !self.is_bounded[id.index()])))
            .or_else(|| only(&|_| has_no_end))
    }

    /// The steps that can come next, and the ways in which the play ends in this state. Those that
    /// would come with every round of a fixpoint are left out, unless nothing else is.
    fn next_steps(&self, vertex: VertexId, state: StateId) -> (Vec<Step>, Vec<(Event, Id<Node>)>) {
        let Evidence { strategy, prepared, checker, .. } = self.evidence;
        let no_step =
            if checker.model.outgoing[state].is_empty() { Event::DeadEnd } else { Event::NoStep };
        let (mut steps, mut ends) = (Vec::new(), Vec::new());
        let (mut seen, mut stack) = (FxHashSet::default(), vec![(vertex, false)]);
        while let Some((vertex, is_routine)) = stack.pop() {
            let (Some((rule, _)), true) = (self.rule(vertex), seen.insert(vertex)) else {
                continue;
            };
            let (plays, is_losers) = (&strategy.moves[vertex], rule.owner != strategy.winner);
            let is_routine = is_routine
                || is_losers && prepared.plan.methods[rule.block as usize] != Method::Direct;
            for (index, &(target, play)) in plays.iter().enumerate().rev() {
                match (play.label, play.target) {
                    (Some(_), _) => steps.push((vertex, index)),
                    (None, Position::Rule(..)) => stack.push((target, is_routine)),
                    (None, Position::Sink(_)) => ends.push((is_routine, Event::Test, play.node)),
                }
            }
            let offers = rule.offered_by.iter().chain(&rule.impossible);
            let event = |node: Id<Node>| {
                if prepared.automaton.nodes[node].action().is_some() {
                    no_step.clone()
                } else {
                    Event::Test
                }
            };
            if plays.is_empty() && !prepared.automaton.nodes[rule.node].is_constant() {
                let event = offers.map(|&node| event(node)).find(|event| *event != Event::Test);
                ends.push((is_routine, event.unwrap_or(Event::Test), rule.node));
            } else if is_losers && !is_routine {
                let closed = offers
                    .take(MAX_OFFERS)
                    .filter(|&&node| plays.iter().all(|(_, play)| play.node != node));
                ends.extend(closed.map(|&node| (false, event(node), node)));
            }
        }
        steps.sort_unstable();
        // A run is told by its steps alone, each with the values that it passes.
        let is_run = self.evidence.property.is_on_words();
        ends.retain(|&(is_routine, ..)| !(is_routine || is_run) || steps.is_empty());
        (steps, ends.into_iter().map(|(_, event, node)| (event, node)).collect())
    }

    /// Tells one step, and returns where it leads.
    fn take(&mut self, step: Step, source: StateId, depth: usize, opens_case: bool) -> VertexId {
        let ((target, play), model) = (self.play(step), self.evidence.checker.model);
        self.shown.insert(step);
        if let (Some(label), Position::Rule(_, state)) = (play.label, play.target) {
            let event = Event::Step {
                label: model.labels.text(label).to_owned(),
                target: model.numbering.number(state),
            };
            self.add(depth, [source, state], event, play.node).opens_case = opens_case;
        }
        target
    }

    fn add(&mut self, depth: usize, ends: [StateId; 2], event: Event, node: Id<Node>) -> &mut Line {
        let Evidence { checker, prepared, property, .. } = self.evidence;
        let origin =
            prepared.automaton.origins.get(node.index()).filter(|origin| !origin.span.is_empty());
        let part = self.parts.entry(node).or_insert_with(|| match origin {
            _ if property.is_word_automaton() => "the automaton".to_owned(),
            Some(origin) => shorten(&property.source.without_comments(origin.span)),
            // A property that munu made has no text of its own.
            None => Printer::informal(&prepared.automaton).describe(node, 72),
        });
        let mut values = origin.map_or(Vec::new(), |origin| origin.values.to_vec());
        if event == Event::Test || property.is_on_words() && matches!(event, Event::Step { .. }) {
            let words = match property.is_on_words() {
                true => Vec::from_iter(prepared.automaton.alphabet.free_names()),
                false => Vec::from_iter(part.split(|c: char| !c.is_alphanumeric() && c != '_')),
            };
            let tested = checker
                .model
                .parameters
                .iter()
                .filter(|parameter| words.contains(&&*parameter.name));
            values.extend(tested.map(|parameter| {
                (
                    parameter.name.clone(),
                    parameter.domain[parameter.values[ends[0].index()] as usize].clone(),
                )
            }));
        }
        let (state, span) = (
            checker.model.numbering.number(ends[0]),
            origin.map_or(Span::default(), |origin| origin.span),
        );
        let focus = origin
            .map(|origin| origin.focus)
            .filter(|focus| !focus.is_empty() && matches!(event, Event::Step { .. }));
        let action = focus.map(|focus| shorten(&property.source.without_comments(focus)));
        let span = focus.unwrap_or(span);
        self.lines_in_cases += usize::from(depth > 0);
        let index = self.lines.len();
        self.lines.push(Line {
            depth,
            opens_case: false,
            state,
            event,
            part: part.clone(),
            action,
            values,
            span,
            ends,
        });
        &mut self.lines[index]
    }
}
