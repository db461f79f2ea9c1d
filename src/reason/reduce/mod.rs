//! Simplifies by proved implication: it tries small `edits`, and keeps each that is proved harmless.
//!
//! The search is greedy, so the result need not be the smallest. It is never larger than the input, nor of
//! a higher class. The work is bounded by counted steps, which take well under a second, and so the result
//! is the same on every machine.

mod edits;

use edits::{Editor, Effect};

use super::prover::Prover;
use crate::base::budget::{Meter, Metered};
use crate::base::graph::Nesting;
use crate::base::text::{Error, ErrorKind};
use crate::logic::automaton::{Automaton, Level, Node, NodeId};
use crate::logic::rewrite::{simplify, unshare};

const MAX_STEPS: u64 = 12_000_000;
const MAX_STEPS_PER_EDIT: u64 = 1_000_000;
const MAX_STEPS_TO_WRITE: u64 = 10_000;
/// What it costs to make an edit and to set up its proof: for each node and action, and once.
const STEPS_PER_NODE: usize = 150;
const STEPS_PER_EDIT: usize = 3000;

/// Whether the first automaton implies the second.
pub(crate) type Implies<'a> = &'a dyn Fn(&Automaton, &Automaton, &mut Meter) -> Result<bool, Error>;

/// What a result must mean.
#[derive(Clone, Copy)]
pub(crate) enum Bounds<'a> {
    /// The same as the input.
    Equivalent,
    /// Anything that follows from the first and implies the second, as the input does.
    Between(&'a Automaton, &'a Automaton),
}

/// An automaton, and what is compared of it.
struct Measured {
    automaton: Automaton,
    nesting: Nesting<NodeId>,
    level: Level,
    equations: u64,
    /// Its nodes and edges.
    size: usize,
}

impl Measured {
    /// `automaton` must be simplified. A fixpoint on no cycle is only a name, and goes.
    fn new(mut automaton: Automaton, meter: &mut Meter) -> Result<Measured, Error> {
        let mut nesting = automaton.nesting(meter)?;
        let mut has_names = false;
        for (id, node) in automaton.nodes.iter_mut() {
            if let (&Node::Fixpoint { body, .. }, None) = (&*node, nesting.nest_of(id)) {
                *node = Node::Or(vec![body]);
                has_names = true;
            }
        }
        if has_names {
            automaton = simplify(&automaton, meter)?;
            nesting = automaton.nesting(meter)?;
        }
        let size = automaton.nodes.items().iter().map(|node| 1 + node.operands().len()).sum();
        let level = Level::of(&nesting);
        Ok(Measured { equations: automaton.equation_count(), automaton, nesting, level, size })
    }

    fn improves_on(&self, other: &Measured) -> bool {
        let is_no_worse = self.level.is_within(other.level)
            && self.equations <= other.equations
            && self.size <= other.size;
        is_no_worse && (self.size < other.size || self.level != other.level)
    }

    /// Fewer nodes can make a longer formula, if more of them are shared. Only a lower class is worth that.
    fn has_longer_formula_than(&self, other: &Measured, meter: &mut Meter) -> Result<bool, Error> {
        if self.level != other.level {
            return Ok(false);
        }
        let mut length = |automaton| {
            let written =
                meter.attempt_within_limits(MAX_STEPS_TO_WRITE, |meter| unshare(automaton, meter));
            written.map(|formula| formula.map_or(u64::MAX, |formula| formula.size))
        };
        Ok(length(&self.automaton)? > length(&other.automaton)?)
    }
}

impl Prover<'_> {
    /// An equivalent automaton that is no larger than `automaton`, which is simplified.
    pub fn reduce(self, automaton: Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
        reduce(
            automaton,
            Bounds::Equivalent,
            &|one, other, meter| self.implies(one, other, meter),
            meter,
        )
    }
}

/// An automaton within the `bounds` that is no larger than `automaton`, which is simplified.
pub(crate) fn reduce(
    automaton: Automaton,
    bounds: Bounds,
    implies: Implies,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let mut search = Search { best: automaton, bounds, implies };
    match meter.attempt_within_limits(MAX_STEPS, |meter| search.run(meter)) {
        // The decision procedure refuses some properties that other constructions take.
        Err(error) if error.kind() != ErrorKind::Input => Err(error),
        _ => Ok(search.best),
    }
}

struct Search<'a> {
    best: Automaton,
    bounds: Bounds<'a>,
    implies: Implies<'a>,
}

impl Search<'_> {
    /// After a success the search goes on from about the same edit, and not from the first. It ends with a
    /// whole pass that has none.
    fn run(&mut self, meter: &mut Meter) -> Result<(), Error> {
        meter.spend(cost_of_an_edit(&self.best))?;
        let mut current = Measured::new(self.best.clone(), meter)?;
        let mut tried = 0;
        loop {
            self.best = current.automaton.clone();
            match self.next_improvement(&current, tried, meter)? {
                Some((place, better)) => {
                    current = better;
                    tried = place;
                }
                None if tried > 0 => tried = 0,
                None => return Ok(()),
            }
        }
    }

    /// The first edit after the `tried` ones that succeeds: its place, and its result.
    fn next_improvement(
        &self,
        current: &Measured,
        tried: usize,
        meter: &mut Meter,
    ) -> Result<Option<(usize, Measured)>, Error> {
        let editor = Editor::new(&current.automaton, &current.nesting);
        for (place, edit) in editor.edits().enumerate().skip(tried) {
            meter.spend(cost_of_an_edit(&current.automaton))?;
            let (edited, effect) = editor.apply(edit);
            let candidate = Measured::new(simplify(&edited, meter)?, meter)?;
            if !candidate.improves_on(current)
                || candidate.has_longer_formula_than(current, meter)?
            {
                continue;
            }
            let prove =
                |meter: &mut Meter| self.is_within_bounds(&candidate.automaton, effect, meter);
            if meter.attempt_within_limits(MAX_STEPS_PER_EDIT, prove)? == Some(true) {
                return Ok(Some((place, candidate)));
            }
        }
        Ok(None)
    }

    fn is_within_bounds(
        &self,
        candidate: &Automaton,
        effect: Effect,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let (lower, upper) = match self.bounds {
            Bounds::Equivalent => (&self.best, &self.best),
            Bounds::Between(lower, upper) => (lower, upper),
        };
        if effect != Effect::Strengthens && !(self.implies)(candidate, upper, meter)? {
            return Ok(false);
        }
        Ok(effect == Effect::Weakens || (self.implies)(lower, candidate, meter)?)
    }
}

fn cost_of_an_edit(automaton: &Automaton) -> usize {
    STEPS_PER_EDIT + STEPS_PER_NODE * (automaton.nodes.len() + automaton.alphabet.actions.len())
}
