//! The least class of a property, and simplifying by proof, against the naive evaluator.

use munu::{Budget, Class, ErrorKind, Format, LeastClass, Property, Reasoner};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::{System, alternating, formulas, systems, trees};
use crate::support::{generate, ltl, model, property, reread, seeded, text_of, verdicts, written};

fn least_class(text: impl ToString) -> LeastClass {
    Reasoner::new().least_class(&property(text)).unwrap()
}

/// Asserts that the form, written and read again, is of the class that is claimed.
fn assert_is_in_its_class(found: &LeastClass) {
    let text = text_of(&found.property, Format::Mcf);
    let summary = reread(&found.property, Format::Mcf).summary(&Budget::new()).unwrap();
    assert_eq!(found.modal, summary.nesting_depth == 0, "{text}");
    assert_eq!(found.pi1, !text.contains("mu ") && !text.contains("*>"), "{text}");
    assert_eq!(found.sigma1, !text.contains("nu ") && !text.contains("*]"), "{text}");
    assert!(found.modal || found.class == summary.class, "{text}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_form_is_equivalent_and_of_its_class(
        formula in prop_oneof![formulas(), alternating(3)],
        systems in vec(systems(6), 6),
    ) {
        let found = least_class(&formula);
        assert_is_in_its_class(&found);
        for system in systems.into_iter().chain([System::all_of_two_states()]) {
            prop_assert_eq!(verdicts(&model(&system.to_fsm()), &found.property), formula.evaluate(&system));
        }
    }

    /// Whatever stands in a case that cannot arise leaves the class as it is.
    #[test]
    fn the_class_is_that_of_the_meaning(noise in alternating(3), row in 0..4usize) {
        let (core, class) = [
            ("<a>p", "modal"),
            ("[a*]<b>q", "Pi1"),
            ("mu R. [a]R && [b]p", "Sigma1"),
            ("[a*]<a*>p", "Comp(Sigma1, Pi1)"),
        ][row];
        let found = least_class(format!("(({core}) && ({noise})) || (({core}) && !({noise}))"));
        prop_assert_eq!([found.modal, found.pi1, found.sigma1], [row == 0, row <= 1, row == 0 || row == 2]);
        prop_assert!(row == 3 || found.class == class);
    }

    #[test]
    fn on_trees_the_form_is_equivalent(formula in alternating(3), trees in vec(trees(5), 6)) {
        let directed = |text: String| text.replace('a', "l").replace("fllse", "false").replace('b', "r");
        let reasoner = Reasoner::new().over(Class::Trees);
        let found = reasoner.least_class(&property(directed(formula.to_string()))).unwrap();
        for tree in trees {
            let fsm = tree.to_fsm().replace("\"a\"", "\"l\"").replace("\"b\"", "\"r\"");
            prop_assert_eq!(verdicts(&model(&fsm), &found.property), formula.evaluate(&tree));
        }
    }

    #[test]
    fn simplifying_keeps_the_meaning_and_never_grows(
        formula in prop_oneof![formulas(), alternating(4)],
        systems in vec(systems(6), 6),
    ) {
        let budget = Budget::new();
        let plain = property(&formula).simplified(&budget).unwrap();
        let small = Reasoner::new().simplify(&plain).unwrap();
        let [before, after] = [&plain, &small].map(|own| own.summary(&budget).unwrap());
        prop_assert!(after.size <= before.size && after.sigma <= before.sigma && after.pi <= before.pi);
        for system in systems.into_iter().chain([System::all_of_two_states()]) {
            prop_assert_eq!(verdicts(&model(&system.to_fsm()), &small), formula.evaluate(&system));
        }
    }
}

#[test]
fn known_properties_get_their_classes() {
    let box_gamma = written(&generate("box-gamma", &[], 0), Format::Mcf);
    for (text, class, is_least) in [
        ("mu X. <a>true || <a>X", "modal", true),
        // No single fixpoint can go, but the whole speaks of three steps.
        ("(nu X. p && [a]X) && [a][a][a]false", "modal", true),
        ("[true*]<true>true", "Pi1", true),
        ("nu X. mu Y. (<a>X || <a>Y)", "Pi1", true),
        ("mu X. [a]X", "Sigma1", true),
        ("mu X. nu Y. (<a>X || <b>Y)", "Comp(Sigma1, Pi1)", true),
        (&box_gamma, "Comp(Sigma1, Pi1)", true),
        ("nu X. mu Y. (<a>X || <b>Y)", "Pi2", false),
        ("nu X. mu Y. nu Z. ([a]X && [b]Y && [c]Z)", "Sigma2", false),
        ("mu X. nu Y. mu Z. (<a>X || <b>Y || <c>Z)", "Pi2", false),
    ] {
        let found = least_class(text);
        assert_eq!((&*found.class, found.is_least), (class, is_least), "{text}");
        assert_is_in_its_class(&found);
    }
}

#[test]
fn trees_can_need_less_than_all_models() {
    let on_trees = Reasoner::new().over(Class::Trees);
    assert!(on_trees.least_class(&property("[true*]<true>true")).unwrap().modal);
    assert_eq!(Reasoner::new().least_class(&ltl("G F a")).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn simplifying_finds_the_short_forms() {
    let simplified = |own: &Property| text_of(&Reasoner::new().simplify(own).unwrap(), Format::Mcf);
    for (text, expected) in [
        ("nu X. mu Y. (<a>X || <a>Y)", "nu Y. <a>Y\n"),
        ("<a>p || <a>(p && q)", "<a>p\n"),
        ("[true*][a*]p", "[true*]p\n"),
        ("(nu X. <a>X) && (mu Y. [true]Y)", "false\n"),
        // The decision procedure takes no comparisons, so this stays as it is.
        ("val(n < 1) || val(n < 1) && p", "val(n < 1) || (val(n < 1) && p)\n"),
    ] {
        assert_eq!(simplified(&property(text)), expected, "{text}");
    }
}

#[test]
fn a_conjunction_over_many_clients_is_decided_on_a_few() {
    let with_actions =
        "[true*] forall i: Nat. (val(i < 12) => [req(i)] mu X. ([!grant(i)]X && <true>true))";
    let clients: Vec<_> = (0..12).map(|i| format!("AG (r{i} => AF g{i})")).collect();
    for own in [property(with_actions), Property::parse_ctl(&clients.join(" && ")).unwrap()] {
        let found = Reasoner::new().least_class(&own).unwrap();
        assert_eq!((&*found.class, found.is_least), ("Comp(Sigma1, Pi1)", true));
    }
}
