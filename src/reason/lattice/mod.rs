//! Inequalities between fixpoint terms that hold in every complete lattice, distributive or not.
//!
//! A term is an automaton without modalities: a parity game whose free names are draws. The Mediator's
//! game decides the order, and has about as many positions as the product of the two sizes. His strategy
//! gives a `proof` and an interpolant. If he loses, `refute` looks for a `finite` lattice that shows why.
//!
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, section 1.

mod finite;
mod proof;
mod refute;
mod term;

pub use refute::Refutation;

use crate::base::budget::{Budget, Meter};
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::game::VertexId;
use crate::logic::automaton::{Automaton, Node, NodeId, join};
use crate::logic::property::Property;
use crate::reason::mediator::{
    Interpolant, Interval, Mediation, Pair, Reading, Side, Strategy, Turn, formula_between,
};
use crate::reason::reduce::{Bounds, reduce};
use term::simplified_term;

/// Whether one term is below another in every complete lattice, and why.
///
/// ```
/// use munu::{Budget, Order, Property};
///
/// let left = Property::parse("a && (b || c)")?;
/// let right = Property::parse("a && b || a && c")?;
/// let budget = Budget::new();
/// assert!(Order::decide(&right, &left, &budget)?.holds());
/// let order = Order::decide(&left, &right, &budget)?;
/// assert!(!order.holds() && order.holds_if_distributive()?);
/// assert_eq!(order.refutation()?.map(|lattice| lattice.elements), Some(5));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Debug)]
pub struct Order {
    lower: Property,
    /// The conjunction of the lower term and the dual of the upper one, each simplified.
    both: Automaton,
    /// There is one just if the inequality holds.
    derivation: Option<Derivation>,
    positions: u64,
    budget: Budget,
}

/// The Mediator's winning strategy, read as a cyclic proof. A vertex is an inequality between the first
/// node of its pair and the dual of the second, and its successors are the premises.
#[derive(Debug)]
struct Derivation {
    strategy: Strategy,
    pairs: IdVec<VertexId, Pair>,
    turns: IdVec<VertexId, Turn>,
}

impl Derivation {
    fn new(strategy: Strategy, mediation: &Mediation) -> Derivation {
        let in_game = strategy.game_vertex.items();
        let pairs = in_game.iter().map(|&vertex| *mediation.pairs.key(vertex)).collect();
        let turns = in_game.iter().map(|&vertex| mediation.turns[vertex]).collect();
        Derivation { strategy, pairs, turns }
    }

    /// The part of the interpolant for one inequality, from those for its premises.
    fn interpolant_at(&self, vertex: VertexId, premises: Vec<NodeId>) -> Reading {
        match self.turns[vertex] {
            // A term that is on both sides is of both classes, and so of the lower one (Corollary 1.11).
            Turn::Opposites => Reading::CopyOf(self.pairs[vertex].first),
            Turn::Opponent(Side::Second) => Reading::Node(Node::And(premises)),
            Turn::Opponent(Side::First) | Turn::Mediator => Reading::Node(Node::Or(premises)),
        }
    }
}

/// The game for an inequality. `both` joins its lower term and the dual of its upper one.
fn mediation(both: &Automaton, meter: &mut Meter) -> Result<Mediation, Error> {
    let no_modalities = |_: &Node, _: &Node| false;
    Mediation::new(both, Pair::of_conjunction(both), no_modalities, meter)
}

/// Whether one simplified term is below another in every complete lattice.
fn is_below(lower: &Automaton, upper: &Automaton, meter: &mut Meter) -> Result<bool, Error> {
    let mediation = mediation(&join([lower, &upper.clone().dual()]), meter)?;
    Ok(Strategy::winning(&mediation.game, meter)?.is_some())
}

impl Order {
    /// Compares two terms of `&&`, `||`, `true`, `false`, `mu`, `nu` and free names. The strategy
    /// behind a positive answer has been checked apart from the solver.
    pub fn decide(lower: &Property, upper: &Property, budget: &Budget) -> Result<Order, Error> {
        let meter = &mut Meter::new(budget);
        let both = join(&[simplified_term(lower, meter)?, simplified_term(upper, meter)?.dual()]);
        let mediation = mediation(&both, meter)?;
        let strategy = Strategy::winning(&mediation.game, meter)?;
        Ok(Order {
            lower: lower.clone(),
            both,
            derivation: strategy.map(|strategy| Derivation::new(strategy, &mediation)),
            positions: mediation.pairs.len() as u64,
            budget: budget.clone(),
        })
    }

    /// Whether the inequality holds in every complete lattice.
    pub fn holds(&self) -> bool {
        self.derivation.is_some()
    }

    /// The size of the Mediator's game, which a later release may change.
    pub fn positions(&self) -> u64 {
        self.positions
    }

    /// If it holds: a term between the two. For the least n with the lower term in Π(n+1) and the upper
    /// one in Σ(n+1), it is in Comp(Σn, Πn).
    ///
    /// ```
    /// use munu::{Budget, Order, Property};
    ///
    /// let lower = Property::parse("a && nu X. b && (X || c)")?;
    /// let upper = Property::parse("mu Y. b || Y && d")?;
    /// let middle = Order::decide(&lower, &upper, &Budget::new())?.interpolant()?.expect("it holds");
    /// assert_eq!(middle.alternation_depth, 0);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn interpolant(&self) -> Result<Option<Interpolant>, Error> {
        let Some(derivation) = &self.derivation else { return Ok(None) };
        let budget = self.budget.for_new_job();
        let meter = &mut Meter::new(&budget);
        let read = |vertex, premises| derivation.interpolant_at(vertex, premises);
        let constructed = formula_between(&derivation.strategy, read, &self.both, meter)?;

        // The two terms are interpolants too, and may be simpler.
        let Interval { lower, upper } = self.terms(meter)?;
        let claim = "In every complete lattice, this lies between the two terms.";
        let candidates = vec![lower.clone(), upper.clone(), constructed];
        let bounds = Bounds::Between(&lower, &upper);
        let smaller = |best, meter: &mut Meter| reduce(best, bounds, &is_below, meter);
        Interpolant::best(candidates, smaller, &self.lower, claim, meter).map(Some)
    }

    /// The two terms, over the same free names.
    fn terms(&self, meter: &mut Meter) -> Result<Interval, Error> {
        Interval::of_conjunction(&self.both, meter)
    }
}
