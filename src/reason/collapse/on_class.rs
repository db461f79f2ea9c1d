//! Chooses and runs the construction for a class of structures.

use super::direct::{Direct, RoundCount, guard_alternating_parts};
use super::{
    Class, Collapse, Collapsed, Method, Target, lists, proved, ranking, refusal, transitive,
};
use crate::base::budget::{Meter, Metered};
use crate::base::text::{Diagnostic, Error, ErrorKind, Remedy};
use crate::logic::automaton::Automaton;
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;
use crate::logic::rewrite::{guard, simplify, split_one_player_components};
use crate::reason::prover::Prover;

/// A second candidate is not built if its bound on nodes is more than this many times the first's.
const MAX_SIZE_RATIO: u64 = 4;
/// In that comparison, a smaller first candidate counts as having this many nodes.
const SMALL_CANDIDATE_NODES: u64 = 10_000;

const NOTHING_REMOVED: &str = ": nothing needed to be removed";

impl Collapse {
    /// [`Collapse::over`], within a job whose clock is running.
    pub(super) fn on_class(&self, property: &Property, class: Class) -> Result<Collapsed, Error> {
        let class = class.for_properties([property])?;
        self.budget.report("collapsing", 0, None);
        self.validate_method(property, class)?;

        let meter = &mut Meter::new(&self.budget);
        let simple = simplify(&*property.unfolded(ModelView::None, &self.budget)?, meter)?;
        let targets = self.acceptable_targets(class);
        // The papers' methods are there to be studied, so they get their input and give their result as it is.
        if self.method != Method::Direct {
            if is_in_any(&targets, &simple, meter)? {
                return only_simplified(property, simple, class, NOTHING_REMOVED, meter);
            }
            let automaton = self.by_the_papers(simple, class, &targets, meter)?;
            return Collapsed::new(property, automaton, class, valid_on(class), meter);
        }

        let prover = Prover::new(Class::All, &property.source);
        let was_in_target = is_in_any(&targets, &simple, meter)?;
        let reduced = self.simplifying.apply(simple, prover, meter)?;
        if is_in_any(&targets, &reduced, meter)? {
            let remark = if was_in_target { NOTHING_REMOVED } else { "" };
            return only_simplified(property, reduced, class, remark, meter);
        }
        let prover = Prover::new(class, &property.source);
        let (automaton, class) = direct_collapse(reduced, class, &targets, prover, meter)?;
        let automaton = self.simplifying.apply(automaton, prover, meter)?;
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

    /// The result of the method `ranking` or `lists`, which must apply to the class.
    fn by_the_papers(
        &self,
        simple: Automaton,
        class: Class,
        targets: &[Target],
        meter: &mut Meter,
    ) -> Result<Automaton, Error> {
        let built = match class {
            Class::Scc(_) if targets == [Target::AlternationFree] => {
                return Err(no_collapse_known(class));
            }
            Class::Scc(size) => lists::collapse(&simple, size, meter),
            _ => {
                let guarded = guard(simple, |_| true, meter)?;
                ranking::collapse(&guarded, class.width().unwrap_or_default(), meter)
            }
        };
        simplify(&built.map_err(suggest_direct_method)?, meter)
    }
}

fn is_in_any(targets: &[Target], automaton: &Automaton, meter: &mut Meter) -> Result<bool, Error> {
    let level = automaton.level(meter)?;
    Ok(targets.iter().any(|target| target.admits(level)))
}

/// An automaton in one of the `targets`, and the class on which it is valid: `class`, or a wider one.
fn direct_collapse(
    simple: Automaton,
    class: Class,
    targets: &[Target],
    prover: Prover,
    meter: &mut Meter,
) -> Result<(Automaton, Class), Error> {
    let automaton = match (class, class.width()) {
        (_, Some(width)) => {
            let mut inputs = Vec::new();
            for input in variants(simple, meter)? {
                inputs.push(guard_alternating_parts(input, meter)?);
            }
            smallest_direct(&inputs, &[Target::AlternationFree], width, meter)?
        }
        (Class::Transitive, _) => on_transitive(simple, meter)?,
        (Class::Scc(_), _) if targets == [Target::AlternationFree] => {
            let found = proved::find(&simple, Target::AlternationFree, prover, meter)?;
            return Ok((found.ok_or_else(|| no_collapse_known(class))?, Class::All));
        }
        (Class::Scc(size), _) => smallest_direct(&variants(simple, meter)?, targets, size, meter)?,
        _ => match proved::find(&simple, targets[0], prover, meter)? {
            Some(found) => found,
            None => return Err(proved::none_found(&simple, targets[0], class, meter)?),
        },
    };
    Ok((automaton, class))
}

/// The automaton and, if that differs, the same with its components of one player split. That has fewer
/// alternations, so it mostly needs far fewer rounds.
fn variants(simple: Automaton, meter: &mut Meter) -> Result<Vec<Automaton>, Error> {
    let mut variants = Vec::from_iter(split_one_player_components(&simple, meter)?);
    variants.push(simple);
    Ok(variants)
}

/// The smallest result for any variant. A later one gets a few times the steps that were taken before it.
fn on_transitive(simple: Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let collapse = |input, meter: &mut Meter| {
        transitive::collapse(&guard_alternating_parts(input, meter)?, meter)
    };
    let mut inputs = variants(simple, meter)?;
    let mut best = collapse(inputs.remove(0), meter)?;
    for input in inputs {
        let steps = MAX_SIZE_RATIO * meter.steps();
        if let Some(other) = meter.attempt_within_limits(steps, |meter| collapse(input, meter))?
            && other.nodes.len() < best.nodes.len()
        {
            best = other;
        }
    }
    Ok(best)
}

fn no_collapse_known(class: Class) -> Error {
    let cause = format!("no collapse to alternation-free formulas is known on {class}");
    Error::input(
        Diagnostic::new(cause)
            .with_help(Remedy::CollapseToSecondLevel)
            .with_help(Remedy::CollapseOnModel),
    )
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
    remark: &str,
    meter: &mut Meter,
) -> Result<Collapsed, Error> {
    if property.is_on_words() {
        return Collapsed::new(property, simple, class, valid_on(class), meter);
    }
    let all = Class::All.explained();
    let also = if class == Class::All { String::new() } else { format!(", and so on {class}") };
    let caption = format!("Valid on {all}{also}{remark}.");
    Collapsed::new(property, simple, Class::All, caption, meter)
}

fn suggest_direct_method(error: Error) -> Error {
    error.with_help_if_limit("the method `direct` gives far smaller results")
}

/// The result with the fewest equations for any of the equivalent `inputs` and any of `targets`, on a class
/// with this bound. One that is sure to be far larger than another is not built.
fn smallest_direct(
    inputs: &[Automaton],
    targets: &[Target],
    bound: u64,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    struct Candidate<'a> {
        direct: Direct<'a>,
        max_nodes: u64,
    }
    let rounds = RoundCount::ForBound(bound);
    let mut candidates = Vec::new();
    for input in inputs {
        for &target in targets {
            let direct = Direct::new(input, target, meter)?;
            // The weights of a deep input can be too costly to find, where another input will do.
            let size = meter.attempt_within_limits(u64::MAX, |meter| direct.size(rounds, meter))?;
            let max_nodes = size.map_or(u64::MAX, |size| size.nodes);
            candidates.push(Candidate { direct, max_nodes });
        }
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
