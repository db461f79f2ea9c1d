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
