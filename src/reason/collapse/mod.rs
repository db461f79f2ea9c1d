//! Removes fixpoint alternation, on a class of structures or on one model.

mod class;
mod direct;
mod lists;
mod proved;
mod ranking;
mod resets;
mod rounds;

pub use class::{Class, Method, Target};

use crate::base::budget::{Budget, Meter};
use crate::base::graph::Nesting;
use crate::base::text::{Diagnostic, Error, ErrorKind, Remedy, counted};
use crate::check::Checker;
use crate::logic::automaton::{Automaton, NodeId};
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;
use crate::logic::rewrite::{guard, simplify};
use direct::{Allowance, Direct};

/// Every number of rounds is tried until this many equations are built. Then the search doubles and halves.
const PATIENCE: u64 = 40_000;

/// Finds an equivalent property with less alternation.
///
/// ```
/// use munu::{Budget, Class, Collapse, Property};
///
/// let often = Property::parse("nu X. mu Y. (<a>X || <b>Y)")?;
/// let collapsed = Collapse::new().over(&often, Class::Fvs(2))?;
/// assert!(collapsed.property.summary(&Budget::new())?.is_alternation_free());
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Collapse {
    target: Option<Target>,
    method: Method,
    budget: Budget,
}

/// The result of a [`Collapse`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Collapsed {
    /// Its text opens with a comment that says where it is valid.
    pub property: Property,
    /// Where it is sure to be equivalent to the original.
    pub class: Class,
    /// The fragment that it is in.
    pub target: Target,
    /// After [`Collapse::like`]: the rounds that the model needed.
    pub rounds: Option<u64>,
    /// The number of its fixpoints.
    pub equations: u64,
}

impl Collapse {
    /// The direct method, and the default budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// By default the result is alternation-free, or on [`Class::Scc`] the smaller of Σ2 and Π2.
    #[must_use]
    pub fn target(mut self, target: Target) -> Self {
        self.target = Some(target);
        self
    }

    /// Chooses the construction.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Limits the work.
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// A property that is equivalent to `property` on every structure of `class`.
    pub fn over(&self, property: &Property, class: Class) -> Result<Collapsed, Error> {
        let (meter, class) = (&mut Meter::new(&self.budget), class.for_properties([property])?);
        self.budget.report("collapsing", 0, None);
        let targets = match (self.target, class) {
            (Some(target), _) => vec![target],
            (None, Class::Scc(_)) if self.method == Method::Lists => vec![Target::Sigma2],
            (None, Class::Scc(_)) => vec![Target::Sigma2, Target::Pi2],
            (None, _) => vec![Target::AlternationFree],
        };
        self.vet_method(property, class)?;
        let simple = simplify(&*property.unfolded(ModelView::None, &self.budget)?, meter)?;
        let nesting = simple.nesting(meter)?;
        if targets.iter().any(|&target| is_in(&nesting, target)) {
            if property.is_on_words() {
                return finish(
                    property,
                    simple,
                    class,
                    format!("Valid on {}.", class.explained()),
                    meter,
                );
            }
            let also =
                if class == Class::All { String::new() } else { format!(", and so on {class}") };
            let caption =
                format!("Valid on {}{also}: nothing needed to be removed.", Class::All.explained());
            return finish(property, simple, Class::All, caption, meter);
        }
        let automaton = match (class, class.width(), self.method) {
            (_, Some(width), Method::Ranking) => simplify(
                &ranking::collapse(&guard(simple, |_| true, meter)?, width, meter)
                    .map_err(try_direct)?,
                meter,
            )?,
            (_, Some(width), _) => {
                let automaton = guarded_where_alternating(simple, meter)?;
                Direct::new(&automaton, Target::AlternationFree, meter)?
                    .build(Allowance::ForBound(width), meter)?
            }
            (Class::Scc(_), ..) if targets == [Target::AlternationFree] => {
                let cause = format!("no collapse to alternation-free formulas is known on {class}");
                return Err(Error::input(
                    Diagnostic::new(cause)
                        .with_help(Remedy::CollapseToSecondLevel)
                        .with_help(Remedy::CollapseOnModel),
                ));
            }
            (Class::Scc(size), _, Method::Lists) => {
                simplify(&lists::collapse(&simple, size, meter).map_err(try_direct)?, meter)?
            }
            (Class::Scc(size), ..) => {
                smallest(&simple, &targets, Allowance::ForBound(size), meter)?
            }
            _ => proved::collapse(
                simple,
                targets[0],
                class == Class::Trees,
                &property.source,
                meter,
            )?
            .ok_or_else(|| {
                let message = format!(
                    "the property alternates, and munu has found no form without that for {}",
                    class.members()
                );
                Error::limit(
                    Diagnostic::new(message)
                        .with_help(Remedy::CollapseOnClass)
                        .with_help(Remedy::CollapseOnModel),
                )
            })?,
        };
        finish(property, automaton, class, format!("Valid on {}.", class.explained()), meter)
    }

    fn vet_method(&self, property: &Property, class: Class) -> Result<(), Error> {
        let (cause, help) = match self.method {
            _ if class == Class::Lattices => (
                "collapse does not work on lattices".to_owned(),
                "to lower the class of a term, interpolate",
            ),
            Method::Ranking if class.width().is_none() => (
                format!("the method `ranking` does not work on {class}"),
                "it needs dag, words, nested-words, bdag:W, fvs:K or fes:K",
            ),
            Method::Lists if !matches!(class, Class::Scc(_)) => {
                (format!("the method `lists` does not work on {class}"), "it needs scc:K")
            }
            Method::Lists if !property.has_only_covers() => (
                "the method `lists` needs a system whose every modality is a `cover`".to_owned(),
                "the method `direct` takes any",
            ),
            Method::Lists if property.summary(&self.budget)?.pi > 2 => (
                "the method `lists` needs a Büchi system, with `nu` outside `mu`".to_owned(),
                "the method `direct` takes any",
            ),
            _ => return Ok(()),
        };
        Err(refusal(cause, help))
    }

    /// The result of the direct method with the fewest rounds that keep the verdict of every state
    /// of the checker's model. Its warnings say which actions match no label there.
    ///
    /// More rounds can do worse before they do better. Every number is tried up to results of some
    /// hundreds or thousands of equations; beyond, it is only sure that one round less would not do.
    pub fn like(&self, original: &Property, checker: &Checker) -> Result<Collapsed, Error> {
        if self.method != Method::Direct {
            return Err(refusal(
                format!("the method `{}` has no rounds to fit to a model", self.method),
                "use the method `direct`",
            ));
        }
        let (checker, meter) =
            (checker.clone().budget(self.budget.for_part_of_job()), &mut Meter::new(&self.budget));
        let (wanted, target) =
            (checker.region(original)?, self.target.unwrap_or(Target::AlternationFree));
        let (unfolded, proviso) = match original.unfolded(ModelView::None, &self.budget) {
            _ if original.is_on_words() => (checker.on_states(original)?, ""),
            Err(error) if error.kind() == ErrorKind::Input => (
                original.unfolded(ModelView::Labels(checker.model()), &self.budget)?,
                " Other models must have no other labels.",
            ),
            found => (found?, ""),
        };
        let mut simple = simplify(&unfolded, meter)?;
        let property = &Property::new(original.source.clone(), unfolded.into_owned());
        let mut collapsed = if is_in(&simple.nesting(meter)?, target) {
            Collapsed { rounds: Some(0), ..self.over(property, Class::All)? }
        } else {
            simple = guarded_where_alternating(simple, meter)?;
            let direct = Direct::new(&simple, target, meter)?;
            let (rounds, automaton) =
                fewest(u64::from(target != Target::AlternationFree), |rounds| {
                    let automaton = direct.build(Allowance::Each(rounds), meter)?;
                    let size = automaton.equation_count();
                    let attempt = Property::new(property.source.clone(), automaton.clone());
                    Ok(((checker.region(&attempt)? == wanted).then_some(automaton), size))
                })?;
            let class = match direct.bound_covered(rounds, meter)? {
                0 => Class::Dag,
                width if target == Target::AlternationFree => Class::Fvs(width),
                size => Class::Scc(size),
            };
            let (model, class_text, rounds_text) =
                (&checker.model().name, class.explained(), counted(rounds, "round"));
            let caption = format!(
                "Valid on {model}, on models bisimilar to it, and on {class_text}. It has {rounds_text}."
            );
            Collapsed {
                rounds: Some(rounds),
                ..finish(property, automaton, class, caption, meter)?
            }
        };
        collapsed.property.caption.iter_mut().for_each(|caption| *caption += proviso);
        collapsed.property.labels = checker.spellings(&collapsed.property)?;
        collapsed.property.warnings = checker.prepare(original)?.warnings().to_vec();
        Ok(collapsed)
    }
}

fn refusal(cause: String, help: &str) -> Error {
    Error::input(Diagnostic::new(cause).with_help(help))
}

fn try_direct(limit: Error) -> Error {
    Error::limit(
        limit.diagnostic().clone().with_help("the method `direct` gives far smaller results"),
    )
}

fn is_in(nesting: &Nesting<NodeId>, target: Target) -> bool {
    nesting.nests.items().iter().filter(|nest| nest.outer.is_some()).all(|inner| match target {
        Target::AlternationFree => false,
        Target::Sigma2 => inner.level % 2 == 0,
        Target::Pi2 => inner.level % 2 == 1,
    })
}

fn finish(
    original: &Property,
    automaton: Automaton,
    class: Class,
    caption: String,
    meter: &mut Meter,
) -> Result<Collapsed, Error> {
    let nesting = automaton.nesting(meter)?;
    let target =
        Target::ALL.iter().copied().find(|&target| is_in(&nesting, target)).unwrap_or(Target::Pi2);
    let (equations, mut property) = (automaton.equation_count(), original.rewritten(automaton));
    property.labels.clear();
    property.caption = Some(caption);
    Ok(Collapsed { property, class, target, rounds: None, equations })
}

/// A round must take a step in the model. Parts that do not alternate get no rounds.
fn guarded_where_alternating(automaton: Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let nesting = automaton.nesting(meter)?;
    let outermost = nesting.outermost();
    let alternates = |top| nesting.subtree(top).len() > 1;
    guard(
        automaton,
        |vertex| nesting.nest_of(vertex).is_some_and(|nest| alternates(outermost[nest])),
        meter,
    )
}

/// The smallest result for any of `targets`. One that is bound to be far larger is not built.
fn smallest(
    automaton: &Automaton,
    targets: &[Target],
    allowance: Allowance,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let mut candidates = Vec::new();
    for &target in targets {
        let direct = Direct::new(automaton, target, meter)?;
        candidates.push((direct.size(allowance, meter)?.1, direct));
    }
    candidates.sort_by_key(|&(nodes, _)| nodes);
    let mut best = candidates[0].1.build(allowance, meter)?;
    for (_, direct) in
        candidates[1..].iter().filter(|(nodes, _)| nodes / 4 <= candidates[0].0.max(10_000))
    {
        match direct.build(allowance, meter) {
            Ok(other) if other.equation_count() < best.equation_count() => best = other,
            _ => meter.budget().check_time()?,
        }
    }
    Ok(best)
}

/// The least number from `least` on that `attempt` accepts. It also gives the size of its work.
fn fewest<T>(
    least: u64,
    mut attempt: impl FnMut(u64) -> Result<(Option<T>, u64), Error>,
) -> Result<(u64, T), Error> {
    let (mut untried, mut rounds, mut work) = (least, least, 0);
    let mut best = loop {
        match attempt(rounds)? {
            (Some(found), _) => break (rounds, found),
            (None, size) => work += size,
        }
        (untried, rounds) = (rounds + 1, if work < PATIENCE { rounds + 1 } else { 2 * rounds + 1 });
    };
    while untried < best.0 {
        let middle = untried.midpoint(best.0);
        match attempt(middle)?.0 {
            Some(found) => best = (middle, found),
            None => untried = middle + 1,
        }
    }
    Ok(best)
}
