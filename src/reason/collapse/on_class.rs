//! Chooses and runs the construction for a class of structures.

use super::direct::{Direct, RoundCount, guard_alternating_parts};
use super::{Class, Collapse, Collapsed, Method, Target, lists, proved, ranking, refusal};
use crate::base::budget::Meter;
use crate::base::text::{Diagnostic, Error, ErrorKind, Remedy};
use crate::logic::automaton::Automaton;
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;
use crate::logic::rewrite::{guard, simplify};

/// A second candidate is not built if its bound on nodes is more than this many times the first's.
const MAX_SIZE_RATIO: u64 = 4;
/// In that comparison, a smaller first candidate counts as having this many nodes.
const SMALL_CANDIDATE_NODES: u64 = 10_000;

impl Collapse {
    /// [`Collapse::over`], within a job whose clock is running.
    pub(super) fn on_class(&self, property: &Property, class: Class) -> Result<Collapsed, Error> {
        let class = class.for_properties([property])?;
        self.budget.report("collapsing", 0, None);
        self.validate_method(property, class)?;

        let meter = &mut Meter::new(&self.budget);
        let simple = simplify(&*property.unfolded(ModelView::None, &self.budget)?, meter)?;
        let nesting = simple.nesting(meter)?;
        let targets = self.acceptable_targets(class);
        if targets.iter().any(|target| target.admits(&nesting)) {
            return only_simplified(property, simple, class, meter);
        }
        let automaton = if let Some(width) = class.width() {
            self.at_bounded_width(simple, width, meter)?
        } else if let Class::Scc(size) = class {
            self.on_bounded_components(&simple, size, &targets, meter)?
        } else {
            proved::collapse(&simple, targets[0], class, &property.source, meter)?
        };
        Collapsed::new(property, automaton, class, valid_on(class), meter)
    }

    /// The result may be in any one of these fragments. The list is not empty.
    fn acceptable_targets(&self, class: Class) -> Vec<Target> {
        match (self.target, class) {
            (Some(target), _) => vec![target],
            (None, Class::Scc(_)) if self.method == Method::Lists => vec![Target::Sigma2],
            (None, Class::Scc(_)) => vec![Target::Sigma2, Target::Pi2],
            (None, _) => vec![Target::AlternationFree],
        }
    }

    /// Fails if the method does not apply to the class or to the property.
    fn validate_method(&self, property: &Property, class: Class) -> Result<(), Error> {
        if class == Class::Lattices {
            let help = "to lower the class of a term, interpolate";
            return Err(refusal("collapse does not work on lattices", help));
        }
        match self.method {
            Method::Ranking if class.width().is_none() => Err(refusal(
                format!("the method `ranking` does not work on {class}"),
                "it needs dag, words, nested-words, bdag:W, fvs:K or fes:K",
            )),
            Method::Lists => self.validate_for_lists(property, class),
            Method::Ranking | Method::Direct => Ok(()),
        }
    }

    fn validate_for_lists(&self, property: &Property, class: Class) -> Result<(), Error> {
        if !matches!(class, Class::Scc(_)) {
            let cause = format!("the method `lists` does not work on {class}");
            return Err(refusal(cause, "it needs scc:K"));
        }
        let help = "the method `direct` takes any";
        if !property.has_only_covers() {
            let cause = "the method `lists` needs a system whose every modality is a `cover`";
            return Err(refusal(cause, help));
        }
        if property.summary(&self.budget)?.pi > 2 {
            let cause = "the method `lists` needs a Büchi system, with `nu` outside `mu`";
            return Err(refusal(cause, help));
        }
        Ok(())
    }

    /// An alternation-free automaton, for graphs that unfold to bottlenecked DAGs of this width.
    fn at_bounded_width(
        &self,
        simple: Automaton,
        width: u64,
        meter: &mut Meter,
    ) -> Result<Automaton, Error> {
        if self.method == Method::Ranking {
            let guarded = guard(simple, |_| true, meter)?;
            let weak = ranking::collapse(&guarded, width, meter).map_err(suggest_direct_method)?;
            return simplify(&weak, meter);
        }
        let guarded = guard_alternating_parts(simple, meter)?;
        let direct = Direct::new(&guarded, Target::AlternationFree, meter)?;
        direct.build(RoundCount::ForBound(width), meter)
    }

    /// An automaton in Σ2 or Π2, for graphs whose components have at most `size` states.
    fn on_bounded_components(
        &self,
        simple: &Automaton,
        size: u64,
        targets: &[Target],
        meter: &mut Meter,
    ) -> Result<Automaton, Error> {
        if targets == [Target::AlternationFree] {
            let class = Class::Scc(size);
            let cause = format!("no collapse to alternation-free formulas is known on {class}");
            return Err(Error::input(
                Diagnostic::new(cause)
                    .with_help(Remedy::CollapseToSecondLevel)
                    .with_help(Remedy::CollapseOnModel),
            ));
        }
        if self.method == Method::Lists {
            let co_buchi = lists::collapse(simple, size, meter).map_err(suggest_direct_method)?;
            return simplify(&co_buchi, meter);
        }
        smallest_direct(simple, targets, RoundCount::ForBound(size), meter)
    }
}

fn valid_on(class: Class) -> String {
    format!("Valid on {}.", class.explained())
}

/// The result for a property that meets the target once it is simplified. That is valid on every
/// model, unless the property speaks of words.
fn only_simplified(
    property: &Property,
    simple: Automaton,
    class: Class,
    meter: &mut Meter,
) -> Result<Collapsed, Error> {
    if property.is_on_words() {
        return Collapsed::new(property, simple, class, valid_on(class), meter);
    }
    let all = Class::All.explained();
    let also = if class == Class::All { String::new() } else { format!(", and so on {class}") };
    let caption = format!("Valid on {all}{also}: nothing needed to be removed.");
    Collapsed::new(property, simple, Class::All, caption, meter)
}

/// Adds a hint to a limit, and leaves any other error as it is.
fn suggest_direct_method(error: Error) -> Error {
    if error.kind() != ErrorKind::Limit {
        return error;
    }
    let help = "the method `direct` gives far smaller results";
    Error::limit(error.diagnostic().clone().with_help(help))
}

/// The result with the fewest equations for any of `targets`. One that is bound to be far larger than
/// another is not built.
fn smallest_direct(
    automaton: &Automaton,
    targets: &[Target],
    rounds: RoundCount,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    struct Candidate<'a> {
        direct: Direct<'a>,
        max_nodes: u64,
    }
    let mut candidates = Vec::new();
    for &target in targets {
        let direct = Direct::new(automaton, target, meter)?;
        let max_nodes = direct.size(rounds, meter)?.nodes;
        candidates.push(Candidate { direct, max_nodes });
    }
    candidates.sort_by_key(|candidate| candidate.max_nodes);

    let first = &candidates[0];
    let mut best = first.direct.build(rounds, meter)?;
    for candidate in &candidates[1..] {
        if candidate.max_nodes / MAX_SIZE_RATIO > first.max_nodes.max(SMALL_CANDIDATE_NODES) {
            break;
        }
        match candidate.direct.build(rounds, meter) {
            Ok(other) if other.equation_count() < best.equation_count() => best = other,
            Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
            // A candidate that is larger, or too large to build, is dropped. A timeout ends the job.
            Ok(_) | Err(_) => meter.budget().check_time()?,
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_limit_suggests_the_direct_method() {
        let limit = suggest_direct_method(Error::limit(Diagnostic::new("too large")));
        assert_eq!(limit.kind(), ErrorKind::Limit);
        assert!(limit.to_string().contains("`direct`"));

        let internal = suggest_direct_method(Error::internal("a contradiction"));
        assert_eq!(internal.kind(), ErrorKind::Internal);
        assert!(!internal.to_string().contains("`direct`"));
    }
}
