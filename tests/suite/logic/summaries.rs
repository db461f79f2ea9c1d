//! The figures of `info` against their definitions.

use munu::Budget;
use proptest::prelude::*;

use crate::reference::{Formula, Regular, alternating, formulas, systems};
use crate::support::{generated_model, model, property, seeded};

/// The fixpoints and variables of a formula, in positive form and with its stars as fixpoints.
#[derive(Clone)]
enum Term {
    Variable(usize),
    /// Any operator that binds nothing.
    Operator(Vec<Term>),
    Fixpoint {
        greatest: bool,
        name: usize,
        body: Box<Term>,
    },
}

/// Translates formulas to terms, and gives each star a variable that no formula has.
struct Translator {
    last_name: usize,
}

impl Translator {
    /// `positive` is false under an odd number of negations.
    fn formula(&mut self, formula: &Formula, positive: bool) -> Term {
        match formula {
            Formula::Constant(_) | Formula::Proposition(_) => Term::Operator(Vec::new()),
            Formula::Variable(name) => Term::Variable(*name),
            Formula::Not(operand) => self.formula(operand, !positive),
            Formula::And(left, right) | Formula::Or(left, right) => {
                Term::Operator(vec![self.formula(left, positive), self.formula(right, positive)])
            }
            Formula::Implies(left, right) => {
                Term::Operator(vec![self.formula(left, !positive), self.formula(right, positive)])
            }
            Formula::Cover(_, operands) => {
                Term::Operator(operands.iter().map(|part| self.formula(part, positive)).collect())
            }
            Formula::Fixpoint { greatest, name, body } => {
                let body = Box::new(self.formula(body, positive));
                Term::Fixpoint { greatest: *greatest == positive, name: *name, body }
            }
            Formula::Diamond(path, then) | Formula::Every(path, then) => {
                let greatest = matches!(formula, Formula::Every(..)) == positive;
                let then = self.formula(then, positive);
                self.path(path, greatest, then)
            }
        }
    }

    /// A modality with the continuation `then`. Its stars are all `greatest` fixpoints, or all least.
    fn path(&mut self, path: &Regular, greatest: bool, then: Term) -> Term {
        self.last_name += 1;
        let name = self.last_name;
        match path {
            Regular::AnyOf(_) | Regular::NoneOf(_) => then,
            Regular::Sequence(first, second) => {
                let rest = self.path(second, greatest, then);
                self.path(first, greatest, rest)
            }
            Regular::Choice(left, right) => {
                let left = self.path(left, greatest, then.clone());
                let right = self.path(right, greatest, then);
                Term::Operator(vec![left, right])
            }
            Regular::Star(repeated) => {
                let again = self.path(repeated, greatest, Term::Variable(name));
                Term::Fixpoint { greatest, name, body: Box::new(Term::Operator(vec![then, again])) }
            }
            Regular::Plus(repeated) => {
                let stop_or_again = Term::Operator(vec![then, Term::Variable(name)]);
                let body = Box::new(self.path(repeated, greatest, stop_or_again));
                Term::Fixpoint { greatest, name, body }
            }
        }
    }
}

/// A fixpoint within a term, with the depths of the chains that start at it.
struct Binder {
    greatest: bool,
    /// Its variables that are free in the whole term.
    free: Vec<usize>,
    alternation_depth: u64,
    emerson_lei_depth: u64,
    nesting_depth: u64,
    /// Whether it is closed, or lies in a closed fixpoint of the term.
    is_in_closed_fixpoint: bool,
}

#[derive(Default)]
struct Measured {
    free: Vec<usize>,
    binders: Vec<Binder>,
}

fn measure(term: &Term) -> Measured {
    match term {
        Term::Variable(name) => Measured { free: vec![*name], binders: Vec::new() },
        Term::Operator(operands) => {
            let mut all = Measured::default();
            for measured in operands.iter().map(measure) {
                all.free.extend(measured.free);
                all.binders.extend(measured.binders);
            }
            all
        }
        Term::Fixpoint { greatest, name, body } => measure_fixpoint(*greatest, *name, body),
    }
}

fn measure_fixpoint(greatest: bool, name: usize, body: &Term) -> Measured {
    let Measured { mut free, mut binders } = measure(body);
    free.retain(|&other| other != name);
    let is_closed = free.is_empty();
    let mut outer = Binder {
        greatest,
        free: free.clone(),
        alternation_depth: 1,
        emerson_lei_depth: 1,
        nesting_depth: 1,
        is_in_closed_fixpoint: is_closed,
    };
    for inner in &mut binders {
        let sign_changes = if inner.greatest == greatest { 0 } else { 1 };
        if inner.free.contains(&name) {
            let depth = inner.alternation_depth + sign_changes;
            outer.alternation_depth = outer.alternation_depth.max(depth);
        }
        if !inner.is_in_closed_fixpoint {
            let depth = inner.emerson_lei_depth + sign_changes;
            outer.emerson_lei_depth = outer.emerson_lei_depth.max(depth);
        }
        outer.nesting_depth = outer.nesting_depth.max(inner.nesting_depth + 1);
        inner.free.retain(|&other| other != name);
        inner.is_in_closed_fixpoint |= is_closed;
    }
    binders.push(outer);
    Measured { free, binders }
}

fn assert_summary_by_definition(formula: &Formula) {
    let term = Translator { last_name: 100 }.formula(formula, true);
    let binders = measure(&term).binders;
    let max = |figure: fn(&Binder) -> u64| binders.iter().map(figure).max().unwrap_or(0);
    // A chain that starts with a greatest fixpoint is one level higher in Σ than in Π, and vice versa.
    let sigma = max(|binder| binder.alternation_depth + if binder.greatest { 1 } else { 0 });
    let pi = max(|binder| binder.alternation_depth + if binder.greatest { 0 } else { 1 });

    let found = property(formula).summary(&Budget::new()).unwrap();
    assert_eq!((found.sigma, found.pi), (sigma, pi), "{formula}");
    assert_eq!(found.alternation_depth, max(|binder| binder.alternation_depth), "{formula}");
    assert_eq!(found.emerson_lei_depth, max(|binder| binder.emerson_lei_depth), "{formula}");
    assert_eq!(found.nesting_depth, max(|binder| binder.nesting_depth), "{formula}");
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_classes_of_formulas(formula in prop_oneof![3 => formulas(), 1 => alternating(6)]) {
        assert_summary_by_definition(&formula);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_feedback_vertex_set_of_small_models_is_exact(system in systems(11), has_loops: bool) {
        let system = system.restricted(|source, target| has_loops || source != target);
        let least = system.feedback_vertex_number();
        let summary = model(&system.to_aut()).summary(&Budget::new()).unwrap();
        prop_assert_eq!(summary.feedback_vertex_set, least..=least);
    }
}

#[test]
fn a_summary_names_what_alternates() {
    let summary = property("[true*] nu X. (<b*.a>X && mu Y. Y)").summary(&Budget::new()).unwrap();
    assert_eq!(summary.alternations, [["nu X", "mu <...*>"]]);
    assert!(!summary.guarded);
    let system = property("mu A = <a>B; nu B = [b]B && A; nu C = <c>C; init A;")
        .summary(&Budget::new())
        .unwrap();
    assert_eq!(system.alternations, [["mu A", "nu B"]]);
    assert_eq!(
        (system.sigma, system.pi, system.emerson_lei_depth, system.guarded),
        (2, 3, 2, true)
    );
    assert_eq!(property("nu X. mu Y. (<a>X || <b>Y)").summary(&Budget::new()).unwrap().size, 7);
}

#[test]
fn large_models_get_bounds_that_hold() {
    let bounds = |family, arguments: &[u64]| {
        generated_model(family, arguments, 4).summary(&Budget::new()).unwrap().feedback_vertex_set
    };
    assert_eq!(bounds("dagostino-lenzi", &[10]), 11..=11);
    assert_eq!(bounds("nested-word", &[50_000]), 1..=1);
    assert!(*bounds("bdag", &[5, 20_000]).start() <= 5);
    let random = bounds("random-model", &[50_000]);
    assert!(*random.start() > 0 && random.start() <= random.end());
    let sparse = model("des (0,2,4000000000)\n(0,a,7)\n(7,a,0)\n").summary(&Budget::new()).unwrap();
    assert_eq!((sparse.deadlocks, sparse.largest_scc), (3_999_999_998, 2));
}
