//! The subformulas that do not affect a verdict. One check for each subformula tried.
//!
//! A formula is monotone in each subformula. So one is idle if the verdict survives the constant that
//! is worst for it. Source: Kupferman and Vardi, "Vacuity detection in temporal model checking", 2003.

use rustc_hash::FxHashSet;

use crate::base::text::{Diagnostic, Error, ErrorKind, Fault, Span, counted, quote};
use crate::check::{Checker, Doubts};
use crate::logic::formula::{Connective, Formula, Modality, Part, Regular, Tree};
use crate::logic::property::{Polarity, Property, Written};

const MAX_CHECKS: u64 = 1000;
/// The steps of all checks after which a long formula is given up.
const MAX_STEPS: u64 = 500_000_000;
/// Until the checks times the parts of the formula are so many, they go on whatever they cost. So
/// a formula of some 300 parts gets all its checks, on a model of any size.
const ASSURED_PARTS: u64 = 100_000;
/// In steps of the engine: to translate and plan a part or a node, and a step of reading them in a model.
const STEPS_FOR_A_NODE: u64 = 128;
const STEPS_FOR_READING: u64 = 8;

/// What [`Checker::vacuity`] has found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Vacuity {
    /// The parts that do not affect the verdict.
    pub idle: Vec<Diagnostic>,
    /// The parts of which a limit leaves that open.
    pub undecided: Vec<Diagnostic>,
}

impl Checker<'_> {
    /// The largest subformulas and actions of `property` for which anything else would give the same
    /// verdict, such as the response to a request that never happens. Each is replaced on its own.
    pub fn vacuity(&self, property: &Property) -> Result<Vacuity, Error> {
        let checker = self.clone().list_states(false).with_evidence(false);
        let (mut found, mut checks, mut steps) = (Vacuity::default(), 0, 0);
        let verdict = checker.counted_verdict(property, &mut steps)?;
        let Some(&Written { ref tree, root, polarity, .. }) = property.written() else {
            found.undecided.push(
                Diagnostic::new("only a formula has parts that can be idle")
                    .in_file(&property.source.name),
            );
            return Ok(found);
        };
        let tops =
            if tree.equations.is_empty() { std::slice::from_ref(&root) } else { &tree.equations };
        let mut parts = Vec::from_iter(
            tops.iter().rev().map(|&top| (Part::Formula(top), polarity == Polarity::Positive)),
        );
        let (mut seen, tops) = (FxHashSet::default(), FxHashSet::from_iter(tops));
        let size = (tree.formulas.len() + tree.regulars.len()) as u64;
        while let Some((part, positive)) = parts.pop() {
            let is_top = matches!(part, Part::Formula(formula) if tops.contains(&formula));
            let span = candidate(part, tree).filter(|span| !is_top && !span.is_empty());
            let is_spent =
                checks == MAX_CHECKS || steps > MAX_STEPS && checks * size > ASSURED_PARTS;
            if !seen.insert(part) {
                continue;
            } else if span.is_some() && is_spent {
                let message = format!(
                    "only {} {} tried",
                    counted(checks, "subformula"),
                    if checks == 1 { "was" } else { "were" }
                );
                found.undecided.push(Diagnostic::new(message).in_file(&property.source.name));
                break;
            } else if let Some(span) = span {
                (checks, steps) = (checks + 1, steps + STEPS_FOR_A_NODE * size);
                let remark = |words: &str| {
                    let text = quote(&property.source.without_comments(span));
                    property.source.locate(Fault::new(span, format!("{text} {words}")))
                };
                match property
                    .with_constant(part, positive != verdict)
                    .and_then(|changed| checker.counted_verdict(&changed, &mut steps))
                {
                    Ok(holds) if holds == verdict => {
                        found.idle.push(remark("does not affect the verdict"));
                        continue;
                    }
                    Err(error) if error.kind() == ErrorKind::Limit => {
                        self.budget.check_time()?;
                        // Its steps are lost with it, but limits are high.
                        steps += MAX_STEPS;
                        found
                            .undecided
                            .push(remark("may be idle: without it the check reaches a limit"));
                    }
                    // A guard without which there is no verdict does affect it.
                    _ => {}
                }
            }
            parts.extend(
                operands(part, tree)
                    .into_iter()
                    .rev()
                    .map(|(operand, keeps_sign)| (operand, positive == keeps_sign)),
            );
        }
        Ok(found)
    }

    /// Decides `property`, and adds the work to `steps`.
    fn counted_verdict(&self, property: &Property, steps: &mut u64) -> Result<bool, Error> {
        let prepared = self.plan(property, &mut Doubts::default())?;
        let solved = prepared.solve(self)?;
        *steps += STEPS_FOR_A_NODE * prepared.automaton.nodes.len() as u64
            + STEPS_FOR_READING * prepared.steps
            + solved.stats.steps;
        Ok(solved.region.contains(self.model.initial))
    }
}

/// Where a part stands, if it is one that could be idle.
fn candidate(part: Part, tree: &Tree) -> Option<Span> {
    match part {
        Part::Formula(id) => match tree.formulas[id] {
            Formula::Constant(_) | Formula::Variable(..) | Formula::Call(..) => None,
            _ => Some(tree.span(part)),
        },
        Part::Regular(id) => match tree.regulars[id] {
            Regular::Label(_, span) => Some(span),
            _ => None,
        },
    }
}

/// Each with whether the part grows with it. Those that stand in both ways are left out.
fn operands(part: Part, tree: &Tree) -> Vec<(Part, bool)> {
    match part {
        Part::Formula(id) => match tree.formulas[id] {
            Formula::Not(operand) => vec![(Part::Formula(operand), false)],
            Formula::Binary(connective, left, right) => vec![
                (Part::Formula(left), connective != Connective::Implies),
                (Part::Formula(right), true),
            ],
            Formula::Modal(modality, path, operand) => vec![
                (Part::Regular(path), modality == Modality::Diamond),
                (Part::Formula(operand), true),
            ],
            Formula::Fixpoint(_, body) | Formula::Quantifier(_, _, body) => {
                vec![(Part::Formula(body), true)]
            }
            Formula::Cover(_, ref operands) => {
                operands.iter().map(|&operand| (Part::Formula(operand), true)).collect()
            }
            _ => Vec::new(),
        },
        Part::Regular(id) => match tree.regulars[id] {
            Regular::Not(operand) => vec![(Part::Regular(operand), false)],
            Regular::Binary(connective, left, right) => vec![
                (Part::Regular(left), connective != Connective::Implies),
                (Part::Regular(right), true),
            ],
            Regular::Sequence(left, right) | Regular::Choice(left, right) => {
                vec![(Part::Regular(left), true), (Part::Regular(right), true)]
            }
            Regular::Star(inner) | Regular::Plus(inner) | Regular::Quantifier(_, _, inner) => {
                vec![(Part::Regular(inner), true)]
            }
            _ => Vec::new(),
        },
    }
}
