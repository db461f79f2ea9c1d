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

    let circular = munu(&["info", "examples/lift.mcrl2", "--set", "top = top + 1"], "");
    assert_contains(circular.err, "cannot use the old one");
}
