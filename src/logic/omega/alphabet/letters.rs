//! Sets of letters as binary decision diagrams, each stored once, so that letters are never listed.
//!
//! It also keeps the account of a job: its steps, its size, and the name of the step at hand.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Meter, Metered};
use crate::base::collections::{Id, Interner};
use crate::base::text::{Diagnostic, Error, Remedy};

pub(crate) type Guard = Id<Bdd>;
pub(crate) const NONE: Guard = Id::new(0);
const EVERY: Guard = Id::new(1);

pub(crate) const MAX_VARIABLES: usize = 20_000;
const MAX_NODES_OF_ONE: usize = 200_000;
const MAX_NODES: usize = 40_000_000;
const MAX_RESULTS: usize = 1 << 22;
/// For each state that the budget allows.
const EDGES_PER_STATE: u64 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
    Minus,
}

pub(crate) struct Letters<'m> {
    pub bdds: Interner<Bdd>,
    /// The letters that can occur. Guards are subsets of it.
    pub all: Guard,
    pub meter: Meter<'m>,
    step: &'static str,
    variables: BddVariableSet,
    results: FxHashMap<(Operation, Guard, Guard), Guard>,
    nodes: usize,
}

impl<'m> Metered<'m> for Letters<'m> {
    fn meter(&mut self) -> &mut Meter<'m> {
        &mut self.meter
    }
}

impl<'m> Letters<'m> {
    pub fn new(variables: usize, budget: &'m Budget) -> Result<Self, Error> {
        if variables > MAX_VARIABLES {
            return Err(Error::limit(Diagnostic::new(format!(
                "munu takes at most {MAX_VARIABLES} atoms"
            ))));
        }
        let (variables, mut bdds) =
            (BddVariableSet::new_anonymous(variables as u16), Interner::default());
        bdds.add(variables.mk_false());
        bdds.add(variables.mk_true());
        let (meter, results) = (Meter::new(budget), FxHashMap::default());
        Ok(Letters { bdds, all: EVERY, meter, step: "reading", variables, results, nodes: 0 })
    }

    /// Names the work that follows, for progress and for the message at a limit.
    pub fn begin(&mut self, step: &'static str) {
        self.step = step;
        self.meter.budget().report(step, 0, None);
    }

    pub fn check_size(&self, states: usize, edges: usize) -> Result<(), Error> {
        let limit = self.meter.budget().instance_limit();
        let most_edges = (EDGES_PER_STATE * limit.max(1000)).min(u32::MAX.into());
        let (limit, things) = match (states as u64 > limit, edges as u64 >= most_edges) {
            (true, _) => (limit, "states"),
            (_, true) => (most_edges, "edges"),
            _ => return Ok(()),
        };
        let message = format!("{} needs more than {limit} {things}", self.step);
        Err(Error::limit(Diagnostic::new(message).with_help(Remedy::RaiseMaxSize)))
    }

    pub fn add(&mut self, bdd: Bdd) -> Result<Guard, Error> {
        let (size, count) = (bdd.size(), self.bdds.len());
        let guard = self.bdds.add(bdd);
        // A small diagram takes as much room again in the tables.
        self.nodes += if guard.index() == count { size + 4 } else { 0 };
        self.meter.spend(size)?;
        if self.nodes > MAX_NODES { Err(self.too_intricate()) } else { Ok(guard) }
    }

    /// A store of its own for the guards of one automaton, in which the constants keep their numbers.
    pub fn constants(&self) -> Interner<Bdd> {
        let mut guards = Interner::default();
        self.bdds.iter().take(2).for_each(|(_, constant)| _ = guards.add(constant.clone()));
        guards
    }

    pub fn copy(&self, guard: Guard, guards: &mut Interner<Bdd>) -> Guard {
        guards.find(&self.bdds[guard]).unwrap_or_else(|| guards.add(self.bdds[guard].clone()))
    }

    fn too_intricate(&self) -> Error {
        let message = format!("{} needs sets of letters that are too intricate", self.step);
        Error::limit(
            Diagnostic::new(message).with_help("naming related atoms next to each other can help"),
        )
    }

    pub fn literal(&mut self, variable: u32, holds: bool) -> Result<Guard, Error> {
        let literal =
            self.add(self.variables.mk_literal(BddVariable::from_index(variable as usize), holds))?;
        self.and(literal, self.all)
    }

    #[inline]
    pub fn and(&mut self, one: Guard, other: Guard) -> Result<Guard, Error> {
        match () {
            _ if one == NONE || other == EVERY || one == other => Ok(one),
            _ if other == NONE || one == EVERY => Ok(other),
            _ if one.index() < other.index() => self.apply(Operation::And, one, other),
            _ => self.apply(Operation::And, other, one),
        }
    }

    #[inline]
    pub fn or(&mut self, one: Guard, other: Guard) -> Result<Guard, Error> {
        match () {
            _ if other == NONE || one == other => Ok(one),
            _ if one == NONE => Ok(other),
            _ => self.apply(Operation::Or, one, other),
        }
    }

    #[inline]
    pub fn minus(&mut self, one: Guard, other: Guard) -> Result<Guard, Error> {
        match () {
            _ if one == NONE || other == NONE => Ok(one),
            _ if one == other || other == EVERY => Ok(NONE),
            _ => self.apply(Operation::Minus, one, other),
        }
    }

    fn apply(&mut self, operation: Operation, one: Guard, other: Guard) -> Result<Guard, Error> {
        self.meter.spend(1)?;
        if let Some(&known) = self.results.get(&(operation, one, other)) {
            return Ok(known);
        }
        let function = match operation {
            Operation::And => op_function::and,
            Operation::Or => op_function::or,
            Operation::Minus => op_function::and_not,
        };
        let result = Bdd::binary_op_with_limit(
            MAX_NODES_OF_ONE,
            &self.bdds[one],
            &self.bdds[other],
            function,
        );
        let result = self.add(result.ok_or_else(|| self.too_intricate())?)?;
        if self.results.len() == MAX_RESULTS {
            self.results.clear();
        }
        self.results.insert((operation, one, other), result);
        Ok(result)
    }

    /// The function with a value in place of one variable.
    pub fn restrict(&mut self, guard: Guard, variable: u32, value: bool) -> Result<Guard, Error> {
        let variable = BddVariable::from_index(variable as usize);
        self.add(self.bdds[guard].var_select(variable, value).var_exists(variable))
    }

    /// A guard with few variables that has the letters of `guard`, and beyond those only `spare` ones.
    pub fn simplest(&mut self, mut guard: Guard, spare: Guard) -> Result<Guard, Error> {
        let most = self.or(guard, spare)?;
        let mut variables = Vec::from_iter(self.bdds[guard].support_set());
        variables.sort_unstable();
        for variable in variables {
            let wider = self.add(self.bdds[guard].var_exists(variable))?;
            guard = if self.minus(wider, most)? == NONE { wider } else { guard };
        }
        Ok(guard)
    }

    /// The letters that none of the guards has, and whether two of them share one.
    pub fn gaps(
        &mut self,
        mut guards: impl Iterator<Item = Guard>,
    ) -> Result<(Guard, bool), Error> {
        guards.try_fold((self.all, false), |(rest, overlap), guard| {
            Ok((self.minus(rest, guard)?, overlap || self.and(rest, guard)? != guard))
        })
    }

    /// The fewest sets of letters of which each guard is a union, unless they are more than `most`.
    pub fn regions(
        &mut self,
        guards: impl Iterator<Item = Guard>,
        most: usize,
    ) -> Result<Option<Vec<Guard>>, Error> {
        let (mut guards, mut regions) = (Vec::from_iter(guards), vec![self.all]);
        guards.sort_unstable_by_key(|guard| guard.index());
        guards.dedup();
        for guard in guards {
            for index in 0..regions.len() {
                let inside = self.and(regions[index], guard)?;
                if inside != NONE && inside != regions[index] {
                    regions.push(self.minus(regions[index], guard)?);
                    regions[index] = inside;
                }
            }
            if regions.len() > most {
                return Ok(None);
            }
            self.check_size(0, regions.len())?;
        }
        Ok(Some(regions))
    }

    /// The variables that are true in a letter of the guard that has few.
    pub fn example(&self, guard: Guard) -> Vec<u32> {
        let values = self.bdds[guard].most_negative_valuation().map(|letter| letter.into_vector());
        values
            .into_iter()
            .flatten()
            .zip(0..)
            .filter_map(|(holds, variable)| holds.then_some(variable))
            .collect()
    }
}

/// The inner nodes of a diagram, each after those below it: a variable, and the places of the nodes
/// for false and for true. Places 0 and 1 are the constants, and the last is the root.
pub(crate) fn decisions(bdd: &Bdd) -> impl Iterator<Item = (u32, usize, usize)> {
    bdd.pointers().skip(2).map(|node| {
        (
            bdd.var_of(node).to_index() as u32,
            bdd.low_link_of(node).to_index(),
            bdd.high_link_of(node).to_index(),
        )
    })
}
