//! The iterations that `Checker::approximants` shows, against the definition of a formula's meaning.

use munu::{Approximants, Checker, ErrorKind, Iteration};
use proptest::prelude::*;

use crate::reference::{Formula, System, alternating, equations, formulas, systems};
use crate::support::{assert_contains, model, path, property, seeded};

/// `None` past a limit.
fn approximants(system: &System, text: impl ToString) -> Option<Approximants> {
    let found = Checker::new(&model(&system.to_fsm())).approximants(&property(text));
    found.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Limit, "{error}")).ok()
}

fn numbers(set: &[bool]) -> Vec<u64> {
    (1..).zip(set).filter(|&(_, &holds)| holds).map(|(number, _)| number).collect()
}

/// It starts from no state or from all, and changes in one direction until a set repeats.
fn assert_is_a_chain(iteration: &Iteration, state_count: usize) {
    let mut sets = Vec::from_iter(iteration.approximants.iter().map(|step| &step.states));
    assert_eq!(sets[0].len(), if iteration.is_least { 0 } else { state_count });
    assert_eq!(sets.pop(), sets.last().copied());
    if !iteration.is_least {
        sets.reverse();
    }
    for pair in sets.windows(2) {
        assert!(
            pair[0].len() < pair[1].len() && pair[0].iter().all(|state| pair[1].contains(state))
        );
    }
    for inner in iteration.approximants.iter().flat_map(|step| &step.inner) {
        assert!(!inner.given.is_empty());
        assert_is_a_chain(inner, state_count);
    }
}

/// The formula with `value` in place of the free variable `name`.
fn substituted(formula: &Formula, name: usize, value: &Formula) -> Formula {
    let of = |operand: &Formula| Box::new(substituted(operand, name, value));
    match formula {
        Formula::Variable(own) if *own == name => value.clone(),
        Formula::Not(operand) => Formula::Not(of(operand)),
        Formula::And(left, right) => Formula::And(of(left), of(right)),
        Formula::Or(left, right) => Formula::Or(of(left), of(right)),
        Formula::Implies(left, right) => Formula::Implies(of(left), of(right)),
        Formula::Diamond(path, operand) => Formula::Diamond(path.clone(), of(operand)),
        Formula::Every(path, operand) => Formula::Every(path.clone(), of(operand)),
        Formula::Cover(labels, operands) => {
            Formula::Cover(labels.clone(), operands.iter().map(|operand| *of(operand)).collect())
        }
        &Formula::Fixpoint { greatest, name: own, ref body } if own != name => {
            Formula::Fixpoint { greatest, name: own, body: of(body) }
        }
        _ => formula.clone(),
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_approximant_is_the_body_applied_so_many_times(
        system in systems(4),
        formula in prop_oneof![formulas(), alternating(3)],
    ) {
        let Some(found) = approximants(&system, &formula) else { return Ok(()) };
        prop_assert_eq!(&found.satisfying_states, &numbers(&formula.evaluate(&system)));
        for iteration in &found.fixpoints {
            assert_is_a_chain(iteration, system.size);
        }
        if let Formula::Fixpoint { greatest, name, body } = &formula {
            let mut unfolded = Formula::Constant(*greatest);
            for approximant in found.fixpoints.last().unwrap().approximants.iter().take(3) {
                prop_assert_eq!(&approximant.states, &numbers(&unfolded.evaluate(&system)));
                unfolded = substituted(body, *name, &unfolded);
            }
        }
    }

    #[test]
    fn a_system_is_nested_in_the_order_of_its_equations(system in systems(4), equations in equations()) {
        let Some(found) = approximants(&system, &equations) else { return Ok(()) };
        prop_assert_eq!(&found.satisfying_states, &numbers(&equations.evaluate(&system)));
        for iteration in &found.fixpoints {
            assert_is_a_chain(iteration, system.size);
        }
    }
}

#[test]
fn a_closed_inner_fixpoint_is_computed_once() {
    let found =
        Checker::new(&path(&["a", "b"])).approximants(&property("[true*]<true*.b>true")).unwrap();
    let kinds = Vec::from_iter(found.fixpoints.iter().map(|iteration| iteration.is_least));
    assert_eq!(kinds, [true, false]);
    assert_eq!(found.fixpoints[1].stands_for.as_deref(), Some("[true*]<true*.b>true"));
}

#[test]
fn what_is_too_large_to_show_is_a_limit() {
    let alternation = String::from_iter((0..30).map(|i| format!("{} X{i}. ", ["mu", "nu"][i % 2])));
    let body = Vec::from_iter((0..30).map(|i| format!("<a>X{i}"))).join(" || ");
    for (length, text, limit) in [
        (100, "true".to_owned(), "100 states"),
        (3, "<a>".repeat(3000) + "true", "2000 operators"),
        (3, "<a>".repeat(1000) + "true", "200 nested operators"),
        (9, format!("{alternation}({body})"), "2000 sets"),
    ] {
        let error =
            Checker::new(&path(&vec!["a"; length])).approximants(&property(text)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_contains(error, limit);
    }
    let counting = property("mu X(n: Nat = 0). <a>X(n + 1)");
    assert_contains(
        Checker::new(&path(&["a"])).approximants(&counting).unwrap_err(),
        "without parameters",
    );
}
