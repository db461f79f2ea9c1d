//! Conditions on state parameters as atoms of LTL.

use munu::{Budget, Checker, Collapse, Format, Input, Model, Reasoner, Specification};

use crate::support::{assert_contains, ltl, model, reread, verdicts};

/// `n` counts from 0 to 2, and then stays there in a deadlock.
fn counter() -> Model {
    model(
        "pc(2) Phase \"idle\" \"critical\"\nn(3) Nat \"0\" \"1\" \"2\"\n---\n0 0\n1 1\n0 2\n---\n1 2 \"enter\"\n2 3 \"leave\"\n",
    )
}

#[test]
fn a_condition_is_read_in_the_state_also_after_a_conversion() {
    let model = counter();
    for (text, expected) in [
        ("G !val(pc == critical)", [false, false, true]),
        ("val(pc == idle) U val(n > 0 && pc == critical)", [true, true, false]),
        ("G(enter -> Xval(pc==critical)) & val (n < 2)", [true, true, false]),
        ("FG val(n * n == 4)", [true, true, true]),
        ("F[0..1] val(n != 0 && 2 div max(n, 1) == 1)", [false, true, true]),
        ("X val(exists k: Nat. k < 3 && n == k + k)", [false, true, true]),
    ] {
        let original = ltl(text);
        assert_eq!(verdicts(&model, &original), expected, "{text}");
        for format in [Format::Ltl, Format::Hoa] {
            assert_eq!(verdicts(&model, &reread(&original, format)), expected, "{text}");
        }
        let collapsed = Collapse::new().like(&original, &Checker::new(&model)).unwrap().property;
        assert_eq!(verdicts(&model, &reread(&collapsed, Format::Mcf)), expected, "{text}");
    }
}

#[test]
fn a_condition_uses_the_declarations_of_a_specification() {
    let text = "map top: Nat; eqn top = 2;";
    let data = Specification::read(Input::text("data", text), &Budget::new()).unwrap();
    let property = ltl("X val(n == top)").with_data(&data).unwrap();
    assert_eq!(verdicts(&counter(), &property), [false, true, true]);
}

#[test]
fn no_mistake_in_a_condition_lets_a_property_pass() {
    let error = |text| munu::check(&counter(), &ltl(text)).unwrap_err();
    assert_contains(error("G !\"pc == critical\""), "write `val(pc == critical)`");
    assert_contains(error("G !\"n>1\""), "write `val(n>1)`");
    assert_contains(error("G !val(cp == critical)"), "did you mean `pc`");
    assert_contains(error("G n=0"), "not Boolean");

    let typo = ltl("G !val(pc == critcal)");
    let model = counter();
    assert_contains(&Checker::new(&model).prepare(&typo).unwrap().warnings()[0], "never has");
}

#[test]
fn without_a_model_only_answers_that_hold_for_any_atoms_are_given() {
    let reasoner = Reasoner::new();
    assert!(reasoner.implies(&ltl("G val(n == 1)"), &ltl("F val(n == 1)")).unwrap());

    let both = ltl("val(n == 1) & val(n == 2)");
    let word = "cycle{1}".parse().unwrap();
    for error in [
        reasoner.is_satisfiable(&both).unwrap_err(),
        reasoner.clone().shortcuts(false).is_satisfiable(&both).unwrap_err(),
        reasoner.implies(&ltl("val(n > 1)"), &ltl("val(n > 0)")).unwrap_err(),
        both.classify(&Budget::new()).unwrap_err(),
        both.accepts(&word, &Budget::new()).unwrap_err(),
    ] {
        assert_contains(error, "exclude each other");
    }
    assert!(reasoner.is_satisfiable(&ltl("\"val(n == 1)\" & \"val(n == 2)\" & val")).unwrap());
}
