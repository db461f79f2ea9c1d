//! Inequalities between fixpoint terms that hold in every complete lattice, distributive or not.
//!
//! A term is an automaton without modalities: a parity game whose free names are draws. The Mediator's
//! game decides, in about the product of the two sizes.
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, section 1.

mod finite;
mod proof;
mod refute;

pub use refute::Refutation;

use crate::base::budget::{Budget, Meter};
use crate::base::collections::Adjacency;
use crate::base::text::{Diagnostic, Error, Fault};
use crate::game::VertexId;
use crate::logic::automaton::{Automaton, Node, Proposition, join};
use crate::logic::formula::{Connective, Formula, Part};
use crate::logic::property::{Property, Written};
use crate::logic::rewrite::simplify;
use crate::reason::mediator::{Interpolant, Mediation, Pair, between};

/// Whether one term is below another in every complete lattice, and why.
///
/// ```
/// use munu::{Budget, Order, Property};
///
/// let (left, right) = (Property::parse("a && (b || c)")?, Property::parse("a && b || a && c")?);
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
    strategy: Option<Strategy>,
    positions: u64,
    budget: Budget,
}

/// The plays that the Mediator allows, from vertex 0 on.
#[derive(Debug)]
struct Strategy {
    graph: Adjacency<VertexId>,
    pairs: Vec<Pair>,
    forced: Vec<Option<u8>>,
    priorities: Vec<[u32; 2]>,
}

impl Order {
    /// Compares two terms of `&&`, `||`, `true`, `false`, `mu`, `nu` and free names. The strategy
    /// behind a positive answer has been checked apart from the solver.
    pub fn decide(lower: &Property, upper: &Property, budget: &Budget) -> Result<Order, Error> {
        let meter = &mut Meter::new(budget);
        let both = join(&[term(lower, meter)?, term(upper, meter)?.dual()]);
        let roots = both.nodes[both.initial].operands();
        let Mediation { game, pairs, forced } =
            Mediation::new(&both, [roots[0], roots[1]], |_, _| false, meter)?;
        let strategy =
            game.strategy(&game.solve(meter)?, meter)?.map(|(graph, vertices)| Strategy {
                graph,
                pairs: vertices.iter().map(|&vertex| pairs[vertex.cast()]).collect(),
                forced: vertices.iter().map(|&vertex| forced[vertex.index()]).collect(),
                priorities: vertices
                    .iter()
                    .map(|&vertex| game.priorities[vertex.index()])
                    .collect(),
            });
        Ok(Order {
            lower: lower.clone(),
            both,
            strategy,
            positions: pairs.len() as u64,
            budget: budget.clone(),
        })
    }

    /// Whether the inequality holds in every complete lattice.
    pub fn holds(&self) -> bool {
        self.strategy.is_some()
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
    /// let (lower, upper) = (Property::parse("a && nu X. b && (X || c)")?, Property::parse("mu Y. b || Y && d")?);
    /// let middle = Order::decide(&lower, &upper, &Budget::new())?.interpolant()?.expect("it holds");
    /// assert_eq!(middle.alternation_depth, 0);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn interpolant(&self) -> Result<Option<Interpolant>, Error> {
        let Some(Strategy { graph, pairs, forced, priorities }) = &self.strategy else {
            return Ok(None);
        };
        // A term that is on both sides is of both classes, and so of the lower one (Corollary 1.11).
        let shape = |vertex: VertexId, operands: Vec<_>| match forced[vertex.index()] {
            _ if self.is_axiom(vertex) => Err(pairs[vertex.index()][0]),
            side => Ok(Node::junction(side == Some(1), operands)),
        };
        let budget = self.budget.for_new_job();
        let meter = &mut Meter::new(&budget);
        let middle = between(graph, |vertex| priorities[vertex.index()], shape, &self.both, meter)?;
        let candidates = self.terms(meter)?.into_iter().chain([middle]).collect();
        Interpolant::best(
            candidates,
            &self.lower,
            "In every complete lattice, this lies between the two terms.",
            meter,
        )
        .map(Some)
    }

    /// Whether a vertex of the strategy has the same term on both sides.
    fn is_axiom(&self, vertex: VertexId) -> bool {
        self.strategy
            .as_ref()
            .is_some_and(|own| own.graph[vertex].is_empty() && own.forced[vertex.index()].is_none())
    }

    /// The lower term and the upper one.
    fn terms(&self, meter: &mut Meter) -> Result<[Automaton; 2], Error> {
        let side = |index: usize| {
            self.both.started_at(self.both.nodes[self.both.initial].operands()[index])
        };
        Ok([simplify(&side(0), meter)?, simplify(&side(1).dual(), meter)?])
    }
}

/// Simplified, which only uses laws of all complete lattices.
fn term(property: &Property, meter: &mut Meter) -> Result<Automaton, Error> {
    let help = "a term has `&&`, `||`, `true`, `false`, `mu`, `nu` and free names";
    if let Some(Written { tree, .. }) = property.written() {
        let strangers = tree.formulas.iter().filter_map(|(id, formula)| {
            let what = match formula {
                Formula::Modal(..) | Formula::Cover(..) => "modality",
                Formula::Not(_) => "negation",
                Formula::Binary(Connective::Implies, ..) => "implication",
                Formula::Quantifier(..) => "quantifier",
                _ => return None,
            };
            Some((tree.span(Part::Formula(id)), what))
        });
        if let Some((span, what)) = strangers.min_by_key(|(span, _)| span.start()) {
            return Err(property
                .source
                .error(Fault::new(span, format!("a lattice has no {what}")).with_help(help)));
        }
    }
    let automaton = property.for_reasoning(meter.budget())?;
    let is_plain = |node: &Node| match *node {
        Node::Literal(name, holds) => {
            holds && matches!(automaton.alphabet.propositions[name], Proposition::Name(_))
        }
        _ => node.action().is_none(),
    };
    if !automaton.nodes.iter().all(|(_, node)| is_plain(node)) {
        return Err(Error::input(
            Diagnostic::new("this is no term of a lattice")
                .in_file(&property.source.name)
                .with_help(help),
        ));
    }
    simplify(&automaton, meter)
}
