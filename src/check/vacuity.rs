//! The subformulas that do not affect a verdict. One check for each subformula tried.
//!
//! A formula is monotone in each subformula. So the subformula does not affect the verdict if that
//! survives the constant that is worst for it. Source: Kupferman and Vardi, "Vacuity detection in
//! temporal model checking", 2003.

use rustc_hash::FxHashSet;

use super::problem::Problem;
use super::warnings::Warnings;
use super::{Checker, route};
use crate::base::text::{Diagnostic, Error, ErrorKind, Fault, Span, counted, quote};
use crate::game::Player;
use crate::logic::formula::{Connective, Formula, Modality, Part, Regular, Tree};
use crate::logic::property::{Polarity, Property, Written};

const MAX_CHECKS: u64 = 1000;
/// The steps of all checks after which a long formula is given up.
const MAX_STEPS: u64 = 500_000_000;
/// [`MAX_STEPS`] applies only once the number of checks times the size of the formula is above this.
/// So a formula of some 300 parts gets all its checks, on a model of any size.
const ASSURED_PARTS: u64 = 100_000;
/// What it costs, in steps of the engine, to turn a part or a node into equations.
const STEPS_FOR_A_NODE: u64 = 128;
/// The same for one step of interpreting them in a model.
const STEPS_FOR_INTERPRETING: u64 = 8;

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
        let property = &*property.for_model(self.model)?;
        let mut search = Search {
            checker: self.for_new_job().list_states(false).with_evidence(false),
            property,
            found: Vacuity::default(),
            checks: 0,
            steps: 0,
        };
        let verdict = search.decide(property)?;
        match property.written() {
            Some(written) => search.try_parts(written, verdict)?,
            None => search.give_up("only a formula has parts that can be vacuous".to_owned()),
        }
        Ok(search.found)
    }
}

struct Search<'a> {
    checker: Checker<'a>,
    property: &'a Property,
    found: Vacuity,
    checks: u64,
    steps: u64,
}

/// What replacing a part has shown.
#[derive(PartialEq, Eq)]
enum Effect {
    None,
    SomeOrUnknown,
}

impl Search<'_> {
    /// Goes from the top down, and does not enter a part that has no effect.
    fn try_parts(&mut self, written: &Written, verdict: bool) -> Result<(), Error> {
        let Written { tree, root, polarity, .. } = written;
        let size = (tree.formulas.len() + tree.regulars.len()) as u64;
        let tops =
            if tree.equations.is_empty() { std::slice::from_ref(root) } else { &tree.equations };
        let tops = tops.iter().map(|&top| Part::Formula(top));

        let mut stack: Vec<_> = tops.clone().rev().map(|top| (top, *polarity)).collect();
        let tops: FxHashSet<_> = tops.collect();
        let mut seen = FxHashSet::default();
        while let Some((part, polarity)) = stack.pop() {
            if !seen.insert(part) {
                continue;
            }
            if let Some(span) = candidate(part, tree).filter(|_| !tops.contains(&part)) {
                if self.is_exhausted(size) {
                    let verb = if self.checks == 1 { "was" } else { "were" };
                    let tried = counted(self.checks, "subformula");
                    self.give_up(format!("only {tried} {verb} tried"));
                    break;
                }
                self.checks += 1;
                self.steps += STEPS_FOR_A_NODE * size;
                if self.replace(part, span, polarity, verdict)? == Effect::None {
                    continue;
                }
            }
            stack.extend(operands(part, polarity, tree).into_iter().rev());
        }
        Ok(())
    }

    fn is_exhausted(&self, size: u64) -> bool {
        let is_assured = self.checks * size <= ASSURED_PARTS;
        self.checks == MAX_CHECKS || (self.steps > MAX_STEPS && !is_assured)
    }

    /// Checks the property with the worst constant in place of `part`, and notes what follows.
    fn replace(
        &mut self,
        part: Part,
        span: Span,
        polarity: Polarity,
        verdict: bool,
    ) -> Result<Effect, Error> {
        let worst = match polarity {
            Polarity::Positive => !verdict,
            Polarity::Negative => verdict,
        };
        let changed = self.property.with_constant(part, worst);
        match changed.and_then(|changed| self.decide(&changed)) {
            Ok(holds) if holds == verdict => {
                self.found.idle.push(self.remark(span, "does not affect the verdict"));
                return Ok(Effect::None);
            }
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::Internal => return Err(error),
            Err(error) if error.kind() == ErrorKind::Limit => {
                self.checker.budget.check_time()?;
                // A check that fails reports no steps. It has reached a limit, so it counts as long.
                self.steps += MAX_STEPS;
                let remark =
                    self.remark(span, "may be vacuous: without it the check reaches a limit");
                self.found.undecided.push(remark);
            }
            // A guard without which there is no verdict does affect it.
            Err(_) => {}
        }
        Ok(Effect::SomeOrUnknown)
    }

    /// Decides `property`, and counts the work.
    fn decide(&mut self, property: &Property) -> Result<bool, Error> {
        let problem = Problem::new(property, &self.checker, &mut Warnings::default())?;
        let solved = route::solve(&problem, &self.checker)?;
        self.steps += STEPS_FOR_A_NODE * problem.automaton.nodes.len() as u64;
        self.steps += STEPS_FOR_INTERPRETING * problem.steps;
        self.steps += solved.stats.steps;
        Ok(solved.winner(self.checker.model) == Player::Even)
    }

    fn remark(&self, span: Span, words: &str) -> Diagnostic {
        let source = &self.property.source;
        let part = quote(&source.without_comments(span));
        source.locate(Fault::new(span, format!("{part} {words}")))
    }

    fn give_up(&mut self, reason: String) {
        self.found.undecided.push(Diagnostic::new(reason).in_file(&self.property.source.name));
    }
}

/// Where a part stands, if it is worth replacing.
fn candidate(part: Part, tree: &Tree) -> Option<Span> {
    let span = match part {
        Part::Formula(id) => match tree.formulas[id] {
            Formula::Constant(_) | Formula::Variable(..) | Formula::Call(..) => return None,
            _ => tree.span(part),
        },
        Part::Regular(id) => match tree.regulars[id] {
            Regular::Label(_, span) => span,
            _ => return None,
        },
    };
    (!span.is_empty()).then_some(span)
}

/// The operands of a part that has `polarity`, each with its own. Those that have both are left out.
fn operands(part: Part, polarity: Polarity, tree: &Tree) -> Vec<(Part, Polarity)> {
    let opposite = polarity.opposite();
    let on_left = |connective| if connective == Connective::Implies { opposite } else { polarity };
    match part {
        Part::Formula(id) => match tree.formulas[id] {
            Formula::Not(operand) => vec![(Part::Formula(operand), opposite)],
            Formula::Binary(connective, left, right) => {
                vec![(Part::Formula(left), on_left(connective)), (Part::Formula(right), polarity)]
            }
            Formula::Branch(_, first, second) => {
                vec![(Part::Formula(first), polarity), (Part::Formula(second), polarity)]
            }
            Formula::Modal(modality, path, operand) => {
                let of_path = if modality == Modality::Diamond { polarity } else { opposite };
                vec![(Part::Regular(path), of_path), (Part::Formula(operand), polarity)]
            }
            Formula::Fixpoint(_, body) | Formula::Quantifier(_, _, body) => {
                vec![(Part::Formula(body), polarity)]
            }
            Formula::Cover(_, ref operands) => {
                operands.iter().map(|&operand| (Part::Formula(operand), polarity)).collect()
            }
            _ => Vec::new(),
        },
        Part::Regular(id) => match tree.regulars[id] {
            Regular::Not(operand) => vec![(Part::Regular(operand), opposite)],
            Regular::Binary(connective, left, right) => {
                vec![(Part::Regular(left), on_left(connective)), (Part::Regular(right), polarity)]
            }
            Regular::Sequence(left, right) | Regular::Choice(left, right) => {
                vec![(Part::Regular(left), polarity), (Part::Regular(right), polarity)]
            }
            Regular::Star(inner) | Regular::Plus(inner) | Regular::Quantifier(_, _, inner) => {
                vec![(Part::Regular(inner), polarity)]
            }
            _ => Vec::new(),
        },
    }
}
