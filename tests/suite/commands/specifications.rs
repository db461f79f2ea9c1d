//! A specification in place of a model.

use crate::support::{assert_contains, munu};

const LIFT: &str = "examples/lift.mcrl2";

#[test]
fn a_setting_holds_for_the_model_and_for_the_data() {
    let check = ["check", LIFT, "-e", "val(top == 4) && <call(top)>true", "--set", "top = 4"];
    assert_eq!(munu(&check, "").out, "true\n");
    assert_eq!(munu(&[&check[..], &["--data", LIFT]].concat(), "").out, "true\n");
    assert_eq!(munu(&["equiv", LIFT, "examples/lift.aut", "--set", "top = 2"], "").status, 1);
    assert_eq!(munu(&["info", LIFT, "--json", "--set", "top = 1"], "").json()["states"], 3);
}

#[test]
fn options_without_a_specification_are_refused() {
    for arguments in [
        &["check", "examples/lift.aut", "-e", "true", "--set", "top = 4"][..],
        &["sat", "-e", "true", "--set", "top = 4"],
        &["convert", "examples/lift.aut", "--to", "aut", "--depth", "2"],
    ] {
        let ran = munu(arguments, "");
        assert_eq!(ran.status, 2);
        assert_contains(ran.err, "an mCRL2 specification");
    }
}

#[test]
fn its_warnings_are_shown_and_can_be_errors() {
    let text = "act a; proc Unused = a; init a;";
    let check = ["check", "-", "--from", "mcrl2", "-e", "<a . Terminate>true"];
    let ran = munu(&check, text);
    assert_eq!(ran.out, "true\n");
    assert_contains(ran.err, "`Unused` is never reached");
    assert_eq!(munu(&[&check[..], &["--strict"]].concat(), text).status, 2);
}

#[test]
fn a_model_that_is_cut_off_says_so() {
    let convert = |depth| {
        munu(
            &["convert", "-", "--from", "mcrl2", "--to", "aut", "--depth", depth],
            "act a; init a . a . delta;",
        )
    };
    assert_contains(convert("1").err, "the states at depth 1 are not explored");
    assert_eq!(convert("3").err, "");
}

#[test]
fn a_property_can_name_what_no_section_declares() {
    let check =
        |formula, text| munu(&["check", "-", "--from", "mcrl2", "-e", formula], text).status;
    assert_eq!(check("[true* . Terminate]false", "act a; proc P = a . P; init P;"), 0);

    let functions = "sort D = struct y | z; act a: D -> Bool; init sum f: D -> Bool. a(f);";
    assert_eq!(check("forall f: D -> Bool. <a(f)>true", functions), 0);
}

#[test]
fn advice_fits_the_specification() {
    let unknown = munu(&["info", "-", "--from", "mcrl2"], "act a: Nat; init a(n);");
    assert_eq!(unknown.status, 2);
    assert!(!unknown.err.contains("--data"));

    assert_contains(munu(&["info", "-", "--set", "N = 1"], "").err, "the input is empty");

    let circular = munu(&["info", "examples/lift.mcrl2", "--set", "top = top + 1"], "");
    assert_contains(circular.err, "cannot use the old one");
}

#[test]
fn a_setting_needs_its_constant_in_only_one_of_two_specifications() {
    let one_floor = "act call, open: Pos; close; proc P = call(1) . open(1) . close . P; init P;";
    for [first, second] in [[LIFT, "-"], ["-", LIFT]] {
        let equiv = |setting| munu(&["equiv", first, second, "--set", setting], one_floor);
        assert_eq!(equiv("top = 1").status, 0);
        assert_eq!(equiv("top = 2").status, 1);
        assert_contains(equiv("tip = 1").err, "no equation for a constant `tip`");
    }
}

#[test]
fn a_mistake_in_a_value_names_its_setting() {
    let text = "map M, N: Nat; eqn M = 1; N = 2; act a: Nat; init a(M + N);";
    let ran = munu(&["info", "-", "--set", "N = true", "--set", "M = 1 + 2 + 3 + 4"], text);
    assert_contains(&ran.err, "comes from the setting `N = true`");
    assert!(!ran.err.contains("the setting `M"));
}

#[test]
fn a_specification_on_standard_input_is_known_by_its_content() {
    let lift = std::fs::read_to_string(LIFT).unwrap();
    assert_eq!(munu(&["check", "-", "-e", "<call(4)>true", "--set", "top = 4"], &lift).status, 0);
    assert_eq!(munu(&["equiv", "-", LIFT, "--set", "top = 2"], &lift).status, 0);
    assert_eq!(munu(&["info", "-", "--json"], "act a; init a;").json()["states"], 3);

    let model = std::fs::read_to_string("examples/lift.aut").unwrap();
    assert_eq!(munu(&["equiv", "-", LIFT, "--set", "top = 3"], model).status, 0);
}

#[test]
fn a_property_with_declarations_is_not_taken_for_a_specification() {
    for text in ["act a; form <a>true;", "act a; form <\"proc P\">true;", "nu X = <a>X; init X;"] {
        let ran = munu(&["equiv", "-", "-e", "false"], text);
        assert_eq!(ran.status, 1, "{text}: {}", ran.err);
        let ran = munu(&["equiv", "-", "-e", "false", "--data", LIFT, "--set", "top = 4"], text);
        assert!(!ran.err.contains("a section"), "{text}: {}", ran.err);
    }
}
