//! Sets of letters as binary decision diagrams. Each is stored once, so equal sets have equal ids.
//!
//! Every construction on words works on such sets, so [`Letters`] also holds the job's meter, checks
//! its size, and knows the name of the stage at hand for the message at a limit.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use super::diagram;
use crate::base::budget::{Budget, Meter, Metered};
use crate::base::collections::{Id, Interner};
use crate::base::text::{Diagnostic, Error, Remedy};

/// A set of letters.
pub(crate) type Guard = Id<Bdd>;

pub(crate) const NO_LETTER: Guard = Id::new(0);
/// Every valuation of the atoms, even one that [`Letters::all`] excludes.
const EVERY_VALUATION: Guard = Id::new(1);

pub(crate) const MAX_VARIABLES: usize = 20_000;
const MAX_NODES_PER_DIAGRAM: usize = 200_000;
const MAX_NODES_IN_ALL: usize = 40_000_000;
/// The tables take about as much room for each diagram as this many nodes do.
const OVERHEAD_IN_NODES: usize = 4;
const MAX_CACHED_RESULTS: usize = 1 << 22;
/// The edges that are allowed for each state that the budget allows.
const EDGES_PER_STATE: u64 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
    Minus,
}

/// The guards of one job.
pub(crate) struct Letters<'m> {
    pub bdds: Interner<Bdd>,
    /// The letters that can occur. Guards are subsets of it.
    pub all: Guard,
    pub meter: Meter<'m>,
    stage: &'static str,
    variables: BddVariableSet,
    cache: FxHashMap<(Operation, Guard, Guard), Guard>,
    /// The size of all diagrams together.
    node_count: usize,
}

/// How some guards cover the letters.
pub(crate) struct Coverage {
    /// The letters that none of the guards has.
    pub missing: Guard,
    /// Whether two of the guards share a letter.
    pub has_overlap: bool,
}

impl<'m> Metered<'m> for Letters<'m> {
    fn meter(&mut self) -> &mut Meter<'m> {
        &mut self.meter
    }
}

impl<'m> Letters<'m> {
    pub fn new(variable_count: usize, budget: &'m Budget) -> Result<Self, Error> {
        if variable_count > MAX_VARIABLES {
            let message = format!("munu takes at most {MAX_VARIABLES} atoms");
            return Err(Error::limit(Diagnostic::new(message)));
        }
        let variables = BddVariableSet::new_anonymous(variable_count as u16);
        let mut bdds = Interner::default();
        bdds.add(variables.mk_false());
        bdds.add(variables.mk_true());
        Ok(Letters {
            bdds,
            all: EVERY_VALUATION,
            meter: Meter::new(budget),
            stage: "reading",
            variables,
            cache: FxHashMap::default(),
            node_count: 0,
        })
    }

    /// Names the work that follows, for progress and for the message at a limit.
    pub fn begin(&mut self, stage: &'static str) {
        self.stage = stage;
        self.meter.budget().report(stage, 0, None);
    }

    /// Fails if an automaton of this size is too large. Other data is counted in edges by its memory.
    pub fn check_size(&self, states: usize, edges: usize) -> Result<(), Error> {
        let max_states = self.meter.budget().instance_limit();
        if states as u64 > max_states {
            return Err(self.too_many(max_states, "states"));
        }
        let max_edges = (EDGES_PER_STATE * max_states.max(1000)).min(u32::MAX.into());
        if edges as u64 >= max_edges {
            return Err(self.too_many(max_edges, "edges"));
        }
        Ok(())
    }

    /// [`Self::check_size`] where the number of states is of no concern.
    pub fn check_edges(&self, edges: usize) -> Result<(), Error> {
        self.check_size(0, edges)
    }

    fn too_many(&self, limit: u64, things: &str) -> Error {
        let message = format!("{} needs more than {limit} {things}", self.stage);
        Error::limit(Diagnostic::new(message).with_help(Remedy::RaiseMaxSize))
    }

    fn diagrams_too_large(&self) -> Error {
        let message = format!("{} needs sets of letters that are too intricate", self.stage);
        let help = "naming related atoms next to each other can help";
        Error::limit(Diagnostic::new(message).with_help(help))
    }

    fn add(&mut self, bdd: Bdd) -> Result<Guard, Error> {
        let size = bdd.size();
        let known = self.bdds.len();
        let guard = self.bdds.add(bdd);
        if self.bdds.len() > known {
            self.node_count += size + OVERHEAD_IN_NODES;
        }
        self.meter.spend(size)?;
        if self.node_count > MAX_NODES_IN_ALL {
            return Err(self.diagrams_too_large());
        }
        Ok(guard)
    }

    /// A new store for the guards of one automaton. It holds the two constants, with the same ids.
    pub fn constants(&self) -> Interner<Bdd> {
        let mut store = Interner::default();
        store.add(self.bdds[NO_LETTER].clone());
        store.add(self.bdds[EVERY_VALUATION].clone());
        store
    }

    /// Copies a guard to another store, and returns its id there.
    pub fn copy(&self, guard: Guard, store: &mut Interner<Bdd>) -> Guard {
        let bdd = &self.bdds[guard];
        store.find(bdd).unwrap_or_else(|| store.add(bdd.clone()))
    }

    /// The letters in which `variable` has the value `holds`.
    pub fn literal(&mut self, variable: u32, holds: bool) -> Result<Guard, Error> {
        let literal = self.add(self.variables.mk_literal(bdd_variable(variable), holds))?;
        self.and(literal, self.all)
    }

    #[inline]
    pub fn and(&mut self, one: Guard, other: Guard) -> Result<Guard, Error> {
        if one == NO_LETTER || other == EVERY_VALUATION || one == other {
            Ok(one)
        } else if other == NO_LETTER || one == EVERY_VALUATION {
            Ok(other)
        } else {
            // Both orders of the operands share one entry of the cache.
            self.apply(Operation::And, one.min(other), one.max(other))
        }
    }

    #[inline]
    pub fn or(&mut self, one: Guard, other: Guard) -> Result<Guard, Error> {
        if other == NO_LETTER || one == other {
            Ok(one)
        } else if one == NO_LETTER {
            Ok(other)
        } else {
            self.apply(Operation::Or, one, other)
        }
    }

    #[inline]
    pub fn minus(&mut self, one: Guard, other: Guard) -> Result<Guard, Error> {
        if one == NO_LETTER || other == NO_LETTER {
            Ok(one)
        } else if one == other || other == EVERY_VALUATION {
            Ok(NO_LETTER)
        } else {
            self.apply(Operation::Minus, one, other)
        }
    }

    /// The valuations that are no letters, since they have two actions.
    pub fn impossible(&mut self) -> Result<Guard, Error> {
        self.minus(EVERY_VALUATION, self.all)
    }

    /// Whether the two guards share a letter.
    #[inline]
    pub fn intersect(&mut self, one: Guard, other: Guard) -> Result<bool, Error> {
        Ok(self.and(one, other)? != NO_LETTER)
    }

    fn apply(&mut self, operation: Operation, one: Guard, other: Guard) -> Result<Guard, Error> {
        self.meter.spend(1)?;
        if let Some(&known) = self.cache.get(&(operation, one, other)) {
            return Ok(known);
        }
        let function = match operation {
            Operation::And => op_function::and,
            Operation::Or => op_function::or,
            Operation::Minus => op_function::and_not,
        };
        let left = &self.bdds[one];
        let right = &self.bdds[other];
        let bdd = Bdd::binary_op_with_limit(MAX_NODES_PER_DIAGRAM, left, right, function)
            .ok_or_else(|| self.diagrams_too_large())?;
        let result = self.add(bdd)?;
        if self.cache.len() == MAX_CACHED_RESULTS {
            self.cache.clear();
        }
        self.cache.insert((operation, one, other), result);
        Ok(result)
    }

    /// The cofactor: the function with a value in place of one variable.
    pub fn restrict(&mut self, guard: Guard, variable: u32, value: bool) -> Result<Guard, Error> {
        let variable = bdd_variable(variable);
        self.add(self.bdds[guard].var_select(variable, value).var_exists(variable))
    }

    /// A guard with few variables that has the letters of `guard`, and perhaps some of `dont_care`.
    pub fn simplified(&mut self, mut guard: Guard, dont_care: Guard) -> Result<Guard, Error> {
        let allowed = self.or(guard, dont_care)?;
        for variable in diagram::variables(&self.bdds[guard]) {
            let wider = self.add(self.bdds[guard].var_exists(bdd_variable(variable)))?;
            if self.minus(wider, allowed)? == NO_LETTER {
                guard = wider;
            }
        }
        Ok(guard)
    }

    pub fn coverage(&mut self, guards: impl Iterator<Item = Guard>) -> Result<Coverage, Error> {
        let mut missing = self.all;
        let mut has_overlap = false;
        for guard in guards {
            let missing_before = missing;
            missing = self.minus(missing_before, guard)?;
            has_overlap = has_overlap || self.and(missing_before, guard)? != guard;
        }
        Ok(Coverage { missing, has_overlap })
    }

    /// A letter of the guard in which few variables are true, as those variables, rising.
    pub fn example(&self, guard: Guard) -> Vec<u32> {
        let Some(valuation) = self.bdds[guard].most_negative_valuation() else {
            return Vec::new();
        };
        let values = valuation.into_vector();
        (0..values.len() as u32).filter(|&variable| values[variable as usize]).collect()
    }
}

fn bdd_variable(variable: u32) -> BddVariable {
    BddVariable::from_index(variable as usize)
}
