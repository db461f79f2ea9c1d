//! The order of all complete lattices against small lattices, Whitman's algorithm, and its own laws.

use munu::{Budget, Format, Order, Property};
use proptest::prelude::*;

use crate::reference::{Formula, Lattice, lattices, terms, whitman};
use crate::support::{assert_contains, property, reread, seeded};

fn order(lower: impl ToString, upper: impl ToString) -> Order {
    Order::decide(&property(lower), &property(upper), &Budget::new()).unwrap()
}

fn is_below(lower: impl ToString, upper: impl ToString) -> bool {
    order(lower, upper).holds()
}

/// The same term with some operators raised: `&&` to `||`, or `mu` to `nu`.
fn raised(term: &Formula, coins: &mut u64) -> Formula {
    *coins = coins.rotate_right(2);
    let raises = *coins & 3 == 0;
    let mut inner = |term: &Formula| Box::new(raised(term, coins));
    match term {
        Formula::And(left, right) if !raises => Formula::And(inner(right), inner(left)),
        Formula::And(left, right) | Formula::Or(left, right) => {
            Formula::Or(inner(right), inner(left))
        }
        Formula::Fixpoint { greatest, name, body } => {
            Formula::Fixpoint { greatest: *greatest || raises, name: *name, body: inner(body) }
        }
        other => other.clone(),
    }
}

fn pairs() -> impl Strategy<Value = (Formula, Formula)> {
    (terms(true), terms(true), any::<u64>(), 0..3).prop_map(|(one, other, mut coins, kind)| {
        match kind {
            0 => (one, other),
            1 => (one.clone(), raised(&one, &mut coins)),
            _ => (raised(&one, &mut coins), one),
        }
    })
}

fn assert_interpolated(lower: &Property, upper: &Property) {
    let budget = Budget::new();
    let found = Order::decide(lower, upper, &budget).unwrap().interpolant().unwrap().unwrap();
    let middle = reread(&found.property, Format::Mcf);
    assert!(
        Order::decide(lower, &middle, &budget).unwrap().holds()
            && Order::decide(&middle, upper, &budget).unwrap().holds()
    );
    let most =
        lower.summary(&budget).unwrap().pi.max(upper.summary(&budget).unwrap().sigma).max(1) - 1;
    assert!(found.alternation_depth <= most);
    assert_eq!(middle.summary(&budget).unwrap().alternation_depth, found.alternation_depth);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_verdict_holds_in_small_lattices((lower, upper) in pairs(), random in lattices()) {
        let order = order(&lower, &upper);
        let fails_in = |lattice: &Lattice| {
            lattice.assignments().take(300).any(|free| {
                !lattice.is_below(lattice.value(&lower, free), lattice.value(&upper, free))
            })
        };
        let two_elements = Lattice::from_covers(2, &[(0, 1)]);
        prop_assert_eq!(order.holds_if_distributive().unwrap(), !fails_in(&two_elements));
        let is_refuted = Lattice::pentagon_and_diamond().iter().chain([&random]).any(fails_in);
        prop_assert!(!(order.holds() && is_refuted));
        prop_assert_eq!(order.proof().is_some(), order.holds());
        if is_refuted {
            let found = order.refutation().unwrap().unwrap();
            let free = ["X10", "X11", "X12"].map(|wanted| {
                let assigned = found.assignment.iter().find(|(name, _)| name == wanted);
                assigned.map_or(0, |&(_, element)| element)
            });
            let lattice = Lattice::from_covers(found.elements, &found.covers);
            prop_assert_eq!([lattice.value(&lower, free), lattice.value(&upper, free)], found.values);
            prop_assert!(!lattice.is_below(found.values[0], found.values[1]));
        }
    }

    #[test]
    fn without_fixpoints_it_is_whitmans_order(lower in terms(false), upper in terms(false)) {
        prop_assert_eq!(is_below(&lower, &upper), whitman(&lower, &upper));
    }

    #[test]
    fn the_laws_of_proposition_1_7_hold((g, h) in pairs(), k in terms(true), mut coins: u64) {
        let holds = is_below(&g, &h);
        let higher = raised(&h, &mut coins);
        let with = |term: &Formula, inner: &dyn ToString| term.to_string().replace("X10", &inner.to_string());
        prop_assert!(is_below(&g, &g) && is_below(&h, &higher));
        prop_assert!(!holds || is_below(&g, &higher));
        prop_assert!(!(holds && is_below(&h, &k)) || is_below(&g, &k));
        prop_assert!(!holds || is_below(with(&g, &k), with(&h, &raised(&k, &mut coins))));
        prop_assert_eq!(is_below(&g, format!("{h} && {k}")), holds && is_below(&g, &k));
        prop_assert_eq!(is_below(format!("{g} || {k}"), &h), holds && is_below(&k, &h));
        let [least, greatest] = ["mu", "nu"].map(|sign| format!("({sign} Y. {})", with(&g, &"Y")));
        for fixpoint in [&least, &greatest] {
            prop_assert!(is_below(fixpoint, with(&g, fixpoint)) && is_below(with(&g, fixpoint), fixpoint));
        }
        prop_assert!(!is_below(with(&g, &k), &k) || is_below(&least, &k));
        prop_assert!(!is_below(&k, with(&g, &k)) || is_below(&k, &greatest));
    }

    #[test]
    fn an_interpolant_lies_between_and_is_of_lower_class(
        (g, h) in pairs(),
        noise in [terms(true), terms(true)],
    ) {
        if is_below(&g, &h) {
            assert_interpolated(&property(&g), &property(&h));
            // Now neither side is of the lower class itself.
            let [below, above] = noise.map(|term| term.to_string().replace("X10", "Z"));
            let lower = format!("nu Z. ({g} && (d || Z && {below}))");
            let upper = format!("mu Z. ({h} || (d && Z || {above}))");
            assert_interpolated(&property(lower), &property(upper));
        }
    }
}

#[test]
fn neither_player_gains_by_stalling() {
    for (lower, upper, holds) in [
        ("false", "mu x. x", true),
        ("a", "mu x. x", false),
        ("true", "mu x. true", true),
        ("mu x. false", "mu x. x", true),
        ("mu x. (a || x)", "a", true),
        ("nu x. (a || x)", "a", false),
        ("a", "nu x. (a && x)", true),
        ("mu x. (a && (b || x))", "mu y. (c && y || a)", true),
    ] {
        assert_eq!(is_below(lower, upper), holds, "{lower} <= {upper}");
    }
}

#[test]
fn a_term_that_is_both_pi2_and_sigma2_loses_its_alternation() {
    // The outer variable adds nothing, by absorption.
    let pi = property("nu X. mu Y. ((a || b && (c || Y)) && (a || b && (c || Y) || X && d))");
    let sigma = property("mu X. nu Y. (a || b && (c || X) || a && (Y || d))");
    assert!(
        [(&pi, "Pi2"), (&sigma, "Sigma2")].iter().all(|(term, class)| term
            .summary(&Budget::new())
            .unwrap()
            .class
            == *class)
    );
    assert!(Order::decide(&sigma, &pi, &Budget::new()).unwrap().holds());
    assert_interpolated(&pi, &sigma);
}

#[test]
fn what_no_lattice_has_is_refused_at_its_place() {
    for (text, cause, column) in [
        ("a && <b>c", "no modality", 6),
        ("a || !!b", "no negation", 6),
        ("c && (a => b)", "no implication", 6),
    ] {
        let error = Order::decide(&property("a"), &property(text), &Budget::new()).unwrap_err();
        assert_contains(&error, cause);
        assert!(
            error.diagnostic().place().is_some_and(|at| (column..=column + 1).contains(&at.column)),
            "{text}"
        );
    }
    assert_contains(
        Order::decide(&property("a").negated(), &property("a"), &Budget::new()).unwrap_err(),
        "no term",
    );
}

#[test]
fn a_term_is_below_itself_at_any_depth() {
    let binders =
        String::from_iter((0..60).map(|level| format!("{} X{level}. ", ["mu", "nu"][level % 2])));
    let term = format!(
        "({binders}({}))",
        Vec::from_iter((0..60).map(|level| format!("a{level} && X{level}"))).join(" || ")
    );
    let order = order(format!("b && {term}"), format!("{term} || c"));
    assert!(order.holds() && order.positions() < 100_000);
}
