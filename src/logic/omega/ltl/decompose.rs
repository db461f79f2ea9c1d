//! From a counter-free deterministic automaton to LTL, one component after the other.
//!
//! LTL cannot remember the state of a run. But a factor of the word may *synchronise* a component:
//! of the runs from all its states, those that are still inside after the factor are in one state.
//! So from the first synchronising prefix on, each step of the real run has a last position from which
//! the word synchronises the component by then. That position is *in charge* of the step, and it
//! knows the step's edge from the future alone. Then the run accepts just if
//!
//! - it accepts without ever being synchronised, or else
//! - the positions are in charge of nothing bad until one is in charge of a good way out, or for
//!   ever, with the right priorities recurring.
//!
//! Each of these conditions has a deterministic automaton on sets of states, which is translated in
//! turn. Its cycles keep more runs apart than those of the component, so the recursion ends unless
//! a word permutes some states. The result can be exponential at each level.

use rustc_hash::FxHashMap;

use super::operators::Formula;
use crate::base::collections::IdVec;
use crate::base::text::{Diagnostic, Error};
use crate::logic::omega::alphabet::{Guard, Letters, NO_LETTER, TermId, Terms};
use crate::logic::omega::parity::Parity;
use crate::logic::omega::sccs::Sccs;
use crate::logic::omega::table::{
    Edge, INITIAL, Table, TableStateId, explore, merge_parallel_edges,
};
use crate::logic::omega::verdict::Verdict;

/// An automaton with a counter would be decomposed for ever.
const MAX_DEPTH: usize = 12;

/// Some states of a component, with a bit for each.
type States = u64;

/// For each state of an automaton, the guard, the target and the priority of each edge.
type Edges = Vec<Vec<(Guard, TableStateId, u32)>>;

/// A formula for a reduced automaton. It is a limit if the automaton has a counter.
pub(super) fn decompose(parity: &Parity, letters: &mut Letters) -> Result<Formula, Error> {
    let mut translation = Translation::default();
    let root = translation.automaton(parity, letters)?;
    Ok(translation.terms.formula(root))
}

fn too_intricate() -> Error {
    Error::limit(Diagnostic::new("a component of the automaton cannot be decomposed"))
}

#[derive(Default)]
struct Translation {
    terms: Terms,
    /// The formulas of automata that have been met before, by their edges.
    known: FxHashMap<Edges, TermId>,
    depth: usize,
}

/// What the positions have to show about the steps that they are in charge of.
struct Duties {
    /// The position is in charge of no way out that rejects.
    is_fine: TermId,
    /// It is in charge of a way out that accepts.
    succeeds: TermId,
    /// For each priority of the component but the lowest, rising: it is in charge of a step with at
    /// least that priority or, if the priority is odd, of none.
    sees: Vec<TermId>,
}

impl Translation {
    fn automaton(&mut self, parity: &Parity, letters: &mut Letters) -> Result<TermId, Error> {
        let table = &parity.table;
        let sccs = Sccs::new(table, &mut letters.meter)?;
        let mut is_entry = IdVec::filled(false, table.row_count());
        is_entry[INITIAL] = true;
        for (source, edge) in table.entries() {
            is_entry[edge.target] |= !sccs.are_together(source, edge.target);
        }

        let mut formulas = IdVec::filled(self.terms.constant(false), table.row_count());
        for (_, members) in sccs.iter() {
            if let [state] = *members {
                formulas[state] = self.lone_state(table, state, &formulas, letters)?;
                continue;
            }
            let component = Component::new(parity, members, letters)?;
            for (member, &state) in members.iter().enumerate() {
                if is_entry[state] {
                    formulas[state] = self.entry(&component, member, letters)?;
                }
            }
        }
        Ok(formulas[INITIAL])
    }

    /// A component of one state is always synchronised, so each position is in charge of its own step.
    fn lone_state(
        &mut self,
        table: &Table,
        state: TableStateId,
        formulas: &IdVec<TableStateId, TermId>,
        letters: &mut Letters,
    ) -> Result<TermId, Error> {
        let mut loops = Vec::new();
        let mut exits = Vec::new();
        for edge in &table[state] {
            if edge.target == state {
                loops.push(edge);
            } else {
                let test = self.test(edge.guard, letters)?;
                let next = self.terms.next(formulas[edge.target]);
                exits.push(self.terms.conjunction([test, next]));
            }
        }
        let succeeds = self.terms.disjunction(exits);
        let priorities = distinct_priorities(loops.iter().map(|edge| edge.colour));
        let mut sees = Vec::new();
        for &priority in &priorities {
            let mut guard = NO_LETTER;
            for edge in loops.iter().filter(|edge| edge.colour >= priority) {
                guard = letters.or(guard, edge.guard)?;
            }
            let guard = match Verdict::of(priority) {
                Verdict::Reject if !sees.is_empty() => letters.minus(letters.all, guard)?,
                _ => guard,
            };
            sees.push(self.test(guard, letters)?);
        }
        if sees.is_empty() {
            return Ok(succeeds);
        }
        let is_fine = sees.remove(0);
        Ok(self.synchronised(Duties { is_fine, succeeds, sees }, &priorities))
    }

    fn test(&mut self, guard: Guard, letters: &mut Letters) -> Result<TermId, Error> {
        let impossible = letters.impossible()?;
        let guard = letters.simplified(guard, impossible)?;
        letters.meter.spend(64 * letters.bdds[guard].size())?;
        Ok(self.terms.guard(&letters.bdds[guard]))
    }

    /// That the run accepts, given that it is synchronised at some time.
    fn synchronised(&mut self, duties: Duties, priorities: &[u32]) -> TermId {
        let terms = &mut self.terms;
        let mut limit = terms.constant(Verdict::of(priorities[0]) == Verdict::Accept);
        for (&priority, &duty) in priorities[1..].iter().zip(&duties.sees) {
            limit = match Verdict::of(priority) {
                Verdict::Accept => {
                    let again = terms.finally(duty);
                    let recurs = terms.globally(again);
                    terms.disjunction([recurs, limit])
                }
                Verdict::Reject => {
                    let never_again = terms.globally(duty);
                    let ends = terms.finally(never_again);
                    terms.conjunction([ends, limit])
                }
            };
        }
        if limit == terms.constant(true) {
            return terms.weak_until(duties.is_fine, duties.succeeds);
        }
        let leaves = terms.until(duties.is_fine, duties.succeeds);
        let never_leaves = terms.globally(duties.is_fine);
        let stays = terms.conjunction([never_leaves, limit]);
        terms.disjunction([leaves, stays])
    }

    /// The formula of a state at which runs enter a component of several states.
    fn entry(
        &mut self,
        component: &Component,
        member: usize,
        letters: &mut Letters,
    ) -> Result<TermId, Error> {
        let key = component.edges_from(member, letters)?;
        if let Some(&formula) = self.known.get(&key) {
            return Ok(formula);
        }
        if self.depth == MAX_DEPTH {
            return Err(too_intricate());
        }
        self.depth += 1;
        let mut ask = |first, question| {
            let parity = component.automaton(first, question, letters)?;
            self.automaton(&parity, letters)
        };
        let opening = Key::Opening { member, image: component.all() };
        let accepts_early = ask(opening, Question::acceptance(Verdict::Reject))?;
        let survives = ask(opening, Question::acceptance(Verdict::Accept))?;
        let is_fine = ask(Key::Position, Question::acceptance(Verdict::Accept))?;
        let succeeds = ask(Key::Position, Question::acceptance(Verdict::Reject))?;
        let mut sees = Vec::new();
        for &priority in &component.priorities[1..] {
            sees.push(ask(Key::Position, Question::sight_of(priority))?);
        }
        self.depth -= 1;

        let later = self.synchronised(Duties { is_fine, succeeds, sees }, &component.priorities);
        let accepts_later = self.terms.conjunction([survives, later]);
        let formula = self.terms.disjunction([accepts_early, accepts_later]);
        self.known.insert(key, formula);
        Ok(formula)
    }
}

fn distinct_priorities(priorities: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut priorities: Vec<u32> = priorities.collect();
    priorities.sort_unstable();
    priorities.dedup();
    priorities
}

/// What an automaton on sets of states asks about the steps that it is in charge of.
#[derive(Clone, Copy)]
struct Question {
    /// Without this, it asks whether the run accepts. With it, it asks whether a step has at least
    /// this priority, and then gives the priority's verdict.
    priority: Option<u32>,
    /// The verdict if the steps that it is in charge of do not settle the question.
    otherwise: Verdict,
}

impl Question {
    fn acceptance(otherwise: Verdict) -> Question {
        Question { priority: None, otherwise }
    }

    fn sight_of(priority: u32) -> Question {
        Question { priority: Some(priority), otherwise: Verdict::of(priority).opposite() }
    }
}

/// A state of an automaton on sets of states. An *image* is where the runs from all states of the
/// component are after some factor, as far as they have stayed inside.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// The real run is at this member, and is not synchronised yet.
    Opening {
        member: usize,
        image: States,
    },
    /// Nothing has been read from the position whose duties are asked for.
    Position,
    /// The image of the factor from that position, and the larger one of the factor from the next.
    Factor {
        image: States,
        later_image: States,
    },
    /// The run has left the component, and is in this state.
    Outside(TableStateId),
    Settled(Verdict),
}

/// A step from a state of a component.
#[derive(Clone, Copy)]
enum Step {
    Inside { member: usize, priority: u32 },
    Out(TableStateId),
}

struct Component<'a> {
    table: &'a Table,
    members: &'a [TableStateId],
    /// Each class of letters, with the step from each member.
    steps: Vec<(Guard, Vec<Step>)>,
    /// The priorities of its inner edges, rising.
    priorities: Vec<u32>,
}

impl<'a> Component<'a> {
    fn new(
        parity: &'a Parity,
        members: &'a [TableStateId],
        letters: &mut Letters,
    ) -> Result<Self, Error> {
        if members.len() > States::BITS as usize {
            return Err(too_intricate());
        }
        let edges = || members.iter().flat_map(|&state| &parity.table[state]);
        let mut steps = Vec::new();
        for class in letters.classes(edges().map(|edge| edge.guard))? {
            let mut row = Vec::new();
            for &state in members {
                let edge = parity.edge_on(state, class, letters)?;
                row.push(match members.iter().position(|&member| member == edge.target) {
                    Some(member) => Step::Inside { member, priority: edge.colour },
                    None => Step::Out(edge.target),
                });
            }
            steps.push((class, row));
        }
        let inner_edges = edges().filter(|edge| members.contains(&edge.target));
        let priorities = distinct_priorities(inner_edges.map(|edge| edge.colour));
        Ok(Component { table: &parity.table, members, steps, priorities })
    }

    fn all(&self) -> States {
        States::MAX >> (States::BITS as usize - self.members.len())
    }

    /// The automaton that starts at a member, in a form that does not depend on the numbers of states.
    fn edges_from(&self, member: usize, letters: &mut Letters) -> Result<Edges, Error> {
        let rows = explore(self.members[member], letters, |state, reached, _| {
            let mut edges = self.table[state].to_vec();
            edges.sort_unstable_by_key(|edge| edge.guard);
            let renumber = |edge: &Edge| (edge.guard, reached.number(edge.target), edge.colour);
            Ok(edges.iter().map(renumber).collect())
        })?;
        Ok(rows.rows().map(<[_]>::to_vec).collect())
    }

    /// The reduced automaton for a question.
    fn automaton(
        &self,
        first: Key,
        question: Question,
        letters: &mut Letters,
    ) -> Result<Parity, Error> {
        let table = explore(first, letters, |key, reached, letters| {
            let mut edges = Vec::new();
            let mut add = |guard, (key, colour)| {
                edges.push(Edge { guard, target: reached.number(key), colour });
            };
            if let Key::Outside(state) = key {
                for edge in &self.table[state] {
                    add(edge.guard, (Key::Outside(edge.target), edge.colour));
                }
            } else {
                letters.meter.spend(self.steps.len() * self.members.len())?;
                for (class, steps) in &self.steps {
                    add(*class, self.successor(key, steps, question));
                }
            }
            merge_parallel_edges(edges, letters)
        })?;
        Parity { table }.reduced(letters)
    }

    /// The key after a letter on which the members take these steps, and the priority of the edge.
    fn successor(&self, key: Key, steps: &[Step], question: Question) -> (Key, u32) {
        let settled = |verdict: Verdict| (Key::Settled(verdict), verdict.least_priority_from(0));
        let undecided = question.otherwise.least_priority_from(0);
        let factor = |image: States, later_image: States, priority: u32| {
            if image == 0 || image == later_image {
                return settled(question.otherwise);
            }
            (Key::Factor { image, later_image }, priority)
        };
        match key {
            Key::Outside(_) => (key, undecided),
            Key::Settled(verdict) => settled(verdict),
            Key::Opening { member, image } => match (steps[member], image_of(image, steps)) {
                (Step::Out(state), _) => (Key::Outside(state), undecided),
                (Step::Inside { .. }, image) if image.is_power_of_two() => {
                    settled(question.otherwise)
                }
                (Step::Inside { member, priority }, image) => {
                    (Key::Opening { member, image }, priority)
                }
            },
            Key::Position => factor(image_of(self.all(), steps), self.all(), undecided),
            Key::Factor { image, later_image } => {
                let next = |priority| {
                    factor(image_of(image, steps), image_of(later_image, steps), priority)
                };
                if !image.is_power_of_two() {
                    return next(undecided);
                }
                match (steps[image.trailing_zeros() as usize], question.priority) {
                    (Step::Out(state), None) => (Key::Outside(state), undecided),
                    (Step::Inside { priority, .. }, None) => next(priority),
                    (Step::Inside { priority, .. }, Some(wanted)) if priority >= wanted => {
                        settled(Verdict::of(wanted))
                    }
                    (_, Some(_)) => next(undecided),
                }
            }
        }
    }
}

/// Where those of some members are that stay inside with these steps.
fn image_of(members: States, steps: &[Step]) -> States {
    let mut image = 0;
    for (source, step) in steps.iter().enumerate() {
        if (members >> source) & 1 == 1
            && let Step::Inside { member, .. } = step
        {
            image |= 1 << member;
        }
    }
    image
}
