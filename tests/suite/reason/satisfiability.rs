//! Satisfiability against exhaustive small models and the naive evaluator, with the shortcuts on and off.

use std::sync::LazyLock;

use munu::{
    Budget, Checker, Class, Collapse, Document, ErrorKind, Format, Model, Property, Reasoner,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::{
    Formula, System, alternating, disjunctive, equations, formulas, systems, trees,
};
use crate::support::{
    assert_contains, generate, model, property, reread, seeded, text_of, verdicts,
};

static SMALL_MODELS: LazyLock<Model> =
    LazyLock::new(|| model(&System::all_of_two_states().to_fsm()));

pub fn reasoner() -> Reasoner {
    Reasoner::new().budget(Budget::new().max_size(50_000))
}

/// `None` for the few random cases that are too large for a quick test.
pub fn unless_large<T>(result: Result<T, munu::Error>) -> Option<T> {
    result.inspect_err(|error| assert_contains(error, "more than")).ok()
}

/// The labels `a` and `b` of a formula or a model as `l` and `r`.
pub fn on_trees(text: impl ToString) -> String {
    let text = text.to_string().replace("(a", "(l").replace("(b", "(r").replace(" b)", " r)");
    text.replace("\"a\"", "\"l\"").replace("\"b\"", "\"r\"")
}

/// Most random formulas are satisfiable for a plain reason, and one that denies another less often is.
fn questions() -> impl Strategy<Value = Formula> {
    let part = || prop_oneof![formulas(), alternating(3), alternating(2)].prop_map(Box::new);
    (part(), part(), part())
        .prop_map(|(f, g, h)| Formula::And(f, Box::new(Formula::And(g, Box::new(Formula::Not(h))))))
}

/// The same question, on which no random model is lucky, so that the simulation and the game must answer.
fn unlikely(text: impl ToString) -> String {
    (0..12).fold(text.to_string(), |all, index| format!("{all} && r{index} && !s{index}"))
}

fn is_satisfiable(text: &str) -> bool {
    let verdicts = [true, false]
        .map(|yes| Reasoner::new().shortcuts(yes).witness(&property(text)).unwrap().is_some());
    assert_eq!(verdicts[0], verdicts[1], "{text}");
    verdicts[0]
}

/// Whether each state has exactly one `a` and one `b`.
fn is_binary(tree: &System) -> bool {
    let count =
        |state, label| tree.edges.iter().filter(|edge| (edge.0, edge.1) == (state, label)).count();
    (0..tree.size).all(|state| count(state, 'a') == 1 && count(state, 'b') == 1)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn unsatisfiable_formulas_have_no_small_model(formula in questions()) {
        let hidden = property(unlikely(&formula));
        let plain = property(&formula);
        let mut answers = Vec::new();
        for (takes_shortcuts, question) in [(true, &plain), (true, &hidden), (false, &plain)] {
            let found = reasoner().shortcuts(takes_shortcuts).witness(question);
            let Some(witness) = unless_large(found) else { continue };
            answers.push(witness.is_some());
            if let Some(witness) = witness {
                prop_assert!(formula.evaluate(&System::of_witness(witness.model))[0]);
            }
        }
        prop_assert!(answers.iter().all(|&answer| answer == answers[0]));
        if answers.contains(&false) {
            let outcome = Checker::new(&SMALL_MODELS).list_states(true).check(&plain).unwrap();
            prop_assert_eq!(outcome.satisfying_states().unwrap().count(), 0);
        }
    }

    #[test]
    fn the_simulation_refutes_no_system_that_has_a_model(
        text in disjunctive(3, false),
        system in equations(),
    ) {
        for text in [text, system.to_string()] {
            let (equations, initial) = text.split_once("init ").unwrap();
            let top = unlikely(initial.trim_end().trim_end_matches(';'));
            let hidden = property(format!("nu Top = {top};\n{equations}init Top;"));
            let with_shortcuts = unless_large(reasoner().is_satisfiable(&hidden));
            let without = unless_large(reasoner().shortcuts(false).is_satisfiable(&hidden));
            if with_shortcuts.is_some() && without.is_some() {
                prop_assert_eq!(with_shortcuts, without);
            }
        }
    }

    #[test]
    fn the_game_alone_proves_a_formula_equivalent_to_its_guarded_form(
        formula in prop_oneof![formulas(), alternating(3)],
    ) {
        let original = property(&formula);
        let guarded = original.guarded(&Budget::new()).unwrap();
        let are_equivalent = reasoner().shortcuts(false).are_equivalent(&original, &guarded);
        prop_assert_ne!(unless_large(are_equivalent), Some(false));
    }

    #[test]
    fn on_trees_a_witness_is_a_tree(
        formula in questions(),
        trees in vec(trees(4), 20),
        takes_shortcuts: bool,
    ) {
        let question = property(unlikely(on_trees(&formula)));
        let reasoner = reasoner().over(Class::Trees).shortcuts(takes_shortcuts);
        let Some(answer) = unless_large(reasoner.witness(&question)) else { return Ok(()) };
        if let Some(witness) = answer {
            let tree = System::of_witness(witness.model);
            prop_assert!(is_binary(&tree));
            prop_assert!(formula.evaluate(&tree)[0]);
        } else {
            for tree in &trees {
                prop_assert!(!formula.evaluate(tree).contains(&true));
            }
        }
    }

    #[test]
    fn the_disjunctive_form_means_the_same(
        formula in prop_oneof![formulas(), alternating(3)],
        systems in vec(systems(4), 8),
    ) {
        let original = property(&formula);
        let budget = Budget::new().max_size(3000);
        let form = Reasoner::new().budget(budget.clone()).disjunctive(&original);
        let Some(form) = unless_large(form) else { return Ok(()) };
        prop_assert!(!text_of(&form, Format::Mes).contains(['<', '[']));
        let read = reread(&form, Format::Mes);
        for system in &systems {
            prop_assert_eq!(verdicts(&model(&system.to_fsm()), &read), formula.evaluate(system));
        }
        let [before, after] = [&original, &read].map(|own| own.summary(&budget).unwrap());
        prop_assert!(before.pi > 2 || after.pi <= 2);
        if let Some(again) = unless_large(reasoner().disjunctive(&read)) {
            prop_assert!(again.summary(&Budget::new()).unwrap().pi <= after.pi.max(2));
        }
    }

    #[test]
    fn the_forms_on_trees_mean_the_same(
        formula in prop_oneof![formulas(), alternating(3)],
        trees in vec(trees(4), 8),
    ) {
        let original = property(on_trees(&formula));
        let automaton = unless_large(reasoner().over(Class::Trees).disjunctive(&original));
        for form in automaton.into_iter().chain([original.on_trees(&Budget::new()).unwrap()]) {
            let read = reread(&form, Format::Mes);
            for tree in &trees {
                let model = model(&on_trees(tree.to_fsm()));
                prop_assert_eq!(verdicts(&model, &read), formula.evaluate(tree));
            }
        }
    }
}

#[test]
fn the_set_of_labels_is_open() {
    for (text, wanted) in [
        ("<!a && !b>true", true),
        ("<!other && !a>true && [a]false", true),
        ("<!\"other \">true", true),
        ("<a && b>true", false),
        ("<true>p && [a]!p && [!a]!p", false),
        ("<a(1, 2)>true && [\"a(1,2)\"]false", false),
        ("<a|b>true && [b|a]false", false),
        ("<tau>true && [\"tau\"]false", false),
        ("<'get.*'>true && ['g.*']false", false),
        ("<'g.*'>true && ['get.*' || go]false", true),
        ("<'a|b'>true && [a]false && [b]false", false),
        ("<'[^\\x00-\\x7F]+'>true && ['é*']false", true),
        ("<!'.+'>true", true),
        ("(forall b:Bool. <a(b)>true) && [a(true)]false", false),
    ] {
        assert_eq!(is_satisfiable(text), wanted, "{text}");
    }
}

#[test]
fn what_cannot_be_decided_is_refused_at_its_place() {
    for (text, cause) in [
        ("<'a.*'>true && [a(1)]false", "spell `a(1)` in many ways"),
        ("<'\\bx'>true", "word boundary"),
        ("val(pc == 1)", "must be a plain name"),
    ] {
        let error = Reasoner::new().witness(&property(text)).unwrap_err();
        assert_contains(&error, cause);
        assert!(error.kind() == ErrorKind::Input && error.diagnostic().place().is_some());
    }
}

#[test]
fn variables_need_no_guards() {
    for (text, wanted) in [
        ("mu X. X", false),
        ("nu X. X", true),
        ("!p && mu X. nu Y. (X && Y || p)", false),
        ("nu X. mu Y. ((X || Y) && <>true)", true),
        ("!p && mu X. (p || X)", false),
    ] {
        assert_eq!(is_satisfiable(text), wanted, "{text}");
    }
}

#[test]
fn two_paths_that_meet_both_pass_the_fixpoint_there() {
    assert!(is_satisfiable(
        "nu X = p && cover{Z, X}; nu Y = !p && cover{X}; mu Z = p && cover{Y} || p && cover{Z}; init X;"
    ));
}

fn member(family: &str, size: u64) -> Property {
    let Document::Property(property) = generate(family, &[size], 0) else {
        panic!("{family} is no formula")
    };
    property
}

#[test]
fn the_families_have_their_verdicts() {
    assert_eq!(
        Reasoner::new().witness(&member("counter", 7)).unwrap().unwrap().model.state_count(),
        128
    );
    for family in ["nester", "parity-buchi"] {
        assert!((1..=4).all(|size| !is_satisfiable(&text_of(&member(family, size), Format::Mcf))));
    }
}

#[test]
fn a_hard_formula_ends_at_the_limit() {
    let error = reasoner().witness(&member("counter", 30)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_contains(error, "more than 50000 positions");
}

#[test]
fn deep_and_wide_formulas_need_no_stack() {
    let deep = format!("{}p && {}!p", "<a>".repeat(20_000), "[a]".repeat(20_000));
    let wide =
        Vec::from_iter((0..2000).map(|index| format!("(p{index} || <a>p{index})"))).join(" && ");
    assert!(Reasoner::new().witness(&property(deep)).unwrap().is_none());
    assert!(Reasoner::new().witness(&property(wide + " && [a]false")).unwrap().is_some());
}

#[test]
fn a_collapse_for_all_models_is_proved_or_refused() {
    let original = property("nu X. mu Y. (<a>X || <a>Y)");
    let collapsed = Collapse::new().over(&original, Class::All).unwrap().property;
    assert!(collapsed.summary(&Budget::new()).unwrap().is_alternation_free());
    assert_eq!(verdicts(&SMALL_MODELS, &collapsed), verdicts(&SMALL_MODELS, &original));
    assert_eq!(
        Collapse::new()
            .over(&property("nu X. mu Y. (<a>X || <b>Y)"), Class::All)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
}

#[test]
fn box_gamma_is_a_buchi_formula_that_says_f_stays_reachable() {
    let Document::Property(box_gamma) = generate("box-gamma", &[], 0) else {
        panic!("it is a formula")
    };
    assert_eq!(box_gamma.summary(&Budget::new()).unwrap().class, "Pi2");
    assert!(Reasoner::new().difference(&box_gamma, &property("[a*]<a*>f")).unwrap().is_none());
}
