//! How far binders reach, and the messages about a binder or a `val` that is not as it seems.

use munu::{Binders, Budget, Format, Input, Model, Property, Specification};

use crate::support::{assert_contains, model, property, try_check};

fn ticking() -> Model {
    model("des (0,1,1)\n(0,\"tick\",0)\n")
}

fn input(text: &str, binders: Binders) -> Input {
    Input::text("in", text).binders(binders)
}

#[test]
fn wide_binders_reach_past_the_operator_that_narrow_ones_warn_of() {
    // Each is true with narrow binders, and false with wide ones.
    for (format, text) in [
        (Format::Mcf, "false && mu X. X || true"),
        (Format::Mcf, "<false> nu X. X || true"),
        (Format::Mcf, "!exists b: Bool. val(b) || true"),
        (Format::Mcf, "<!exists b: Bool. val(b) || tick>true"),
        (Format::Mcf, "val(false && exists b: Bool. b || true)"),
        (Format::Mcf, "map c: Bool; eqn c = !exists b: Bool. b || true; form val(c);"),
        (Format::Mes, "nu X = false && exists b: Bool. val(b) || true; init X;"),
        (Format::Ctl, "AG val(false && exists b: Bool. b || true)"),
        (Format::Ltl, "G val(false && exists b: Bool. b || true)"),
    ] {
        for &binders in Binders::ALL {
            let read = Property::read(input(text, binders).format(format), &Budget::new()).unwrap();
            let is_narrow = binders == Binders::Narrow;
            assert_eq!(munu::check(&ticking(), &read).unwrap().holds(), is_narrow, "{text}");
            assert_eq!(read.warnings().len(), if is_narrow { 1 } else { 0 }, "{text}");
        }
    }
}

#[test]
fn a_wide_quantifier_of_actions_ends_at_a_regular_operator() {
    let text = "<!exists b: Bool. val(b && !b) . tick>true";
    let read = Property::read(input(text, Binders::Wide), &Budget::new()).unwrap();
    assert!(munu::check(&ticking(), &read).unwrap().holds());
}

#[test]
fn a_specification_has_the_same_binders_as_a_model_and_as_data() {
    let text = "map c: Bool; eqn c = false && exists b: Bool. b || true; act tick; init c -> tick . delta;";
    for &binders in Binders::ALL {
        let is_narrow = binders == Binders::Narrow;
        let explored =
            Model::read(input(text, binders).format(Format::Mcrl2), &Budget::new()).unwrap();
        assert_eq!(explored.transition_count() == 1, is_narrow);
        assert_eq!(explored.warnings().len() == 1, is_narrow);

        let data = Specification::read(input(text, binders), &Budget::new()).unwrap();
        assert_eq!(data.warnings(), explored.warnings());
        let condition = property("val(c)").with_data(&data).unwrap();
        assert_eq!(munu::check(&ticking(), &condition).unwrap().holds(), is_narrow);
    }
}

#[test]
fn parentheses_and_a_body_that_takes_everything_give_no_warning() {
    for text in [
        "val(false && (exists b: Bool. b) || true)",
        "val((false && exists b: Bool. b) || true)",
        "val(false || exists b: Bool. b && true)",
        "val(exists b: Bool. b) || true",
    ] {
        assert_eq!(property(text).warnings(), [], "{text}");
    }
}

#[test]
fn an_error_names_the_binder_that_has_ended() {
    for (text, cause) in [
        ("val(1 > 0 && forall j, k: Nat. k < 1 => k + 1 < 5)", "`k` ends before the `=>`"),
        ("val(!forall k: Nat. k < 1)", "`k` ends before the `<`"),
        ("val((lambda x: Nat. true) == lambda k: Nat. true && k > 0)", "`k` ends before the `&&`"),
    ] {
        assert_contains(try_check(&ticking(), text).unwrap_err(), cause);
    }
    let elsewhere = "val((true && forall k: Nat. k < 1 => true) && k + 1 < 5)";
    assert!(!try_check(&ticking(), elsewhere).unwrap_err().to_string().contains("ends before"));
}

#[test]
fn a_forgotten_val_gets_a_hint() {
    for (text, condition) in [
        ("forall n: Nat. n < 2 => [put(n)]true", "n < 2"),
        ("forall n: Nat. (n + 1 == 2) => [put(n)]true", "n + 1 == 2"),
        ("forall n: Nat. val(n > 0) && 2 * n >= 4", "2 * n >= 4"),
        ("forall l: List(Nat). #l > 0 => true", "#l > 0"),
        ("forall n: Nat. f(n) in {1, 2} || true", "f(n) in {1, 2}"),
        ("[true*] pc != critical", "pc != critical"),
        ("[exists n: Nat. put(n) && n < 2]false", "n < 2"),
        ("<exists n: Nat. put(n) && n > 2>true", "n > 2"),
        ("<exists m, n: Nat. put(m, n) && m < n>true", "m < n"),
        ("nu X = [a]X && x == 1; init X;", "x == 1"),
        ("forall n: Nat. small(n) => true", "small(...)"),
    ] {
        assert_contains(Property::parse(text).unwrap_err(), &format!("write `val({condition})`"));
    }
    for text in ["p <a>true", "<a> 1", "val(x == 1 &&) && y == 2", "val(x == 1 y == 2)"] {
        assert!(!Property::parse(text).unwrap_err().to_string().contains("is data"), "{text}");
    }
}

#[test]
fn until_in_round_brackets_gets_a_hint() {
    assert_contains(Property::parse_ctl("A(p U q)").unwrap_err(), "`A[p U q]`");
    assert_contains(Property::parse_ctl("AG E (p U q)").unwrap_err(), "`E[p U q]`");
}
