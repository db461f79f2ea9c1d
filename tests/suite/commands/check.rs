//! `munu check`, as a user's script sees it.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::{assert_contains, munu};

const LIFT: &str = "examples/lift.aut";
const STEP: &str = "des (0,1,2)\n(0,a,1)\n";

#[test]
fn the_verdict_is_the_first_line_and_the_status() {
    for (formula, out, status) in
        [("<a>true", "true\n", 0), ("[a]false", "false\n", 1), ("<a>", "", 2)]
    {
        let ran = munu(&["check", "-", "-e", formula], STEP);
        assert_eq!(ran.out, out);
        assert_eq!(ran.status, status);
        assert_eq!(ran.err.is_empty(), status < 2);
    }
}

#[test]
fn several_properties_keep_their_order() {
    let ran = munu(
        &["check", LIFT, "-e", "true\n&& true", "examples/lift-served.mcf", "-", "-e", "false"],
        "true",
    );
    assert_eq!(
        ran.out,
        "true\ttrue && true\nfalse\texamples/lift-served.mcf\ntrue\t-\nfalse\tfalse\n"
    );
    assert_eq!(ran.status, 1);
}

#[test]
fn every_bad_property_is_reported_before_any_is_checked() {
    let ran = munu(&["check", LIFT, "-e", "true", "-e", "<up", "missing.mcf"], "");
    assert_eq!(ran.out, "");
    assert_eq!(ran.status, 2);
    assert_contains(&ran.err, "1 | <up\n  |    ^");
    assert_contains(&ran.err, "missing.mcf: there is no such file");
}

#[test]
fn states_are_listed_by_the_models_own_numbers() {
    assert_eq!(
        munu(&["check", "-", "-e", "true", "--states"], STEP).out,
        "true\nsatisfying states: 0 1\n"
    );
    let ran =
        munu(&["check", "-", "-e", "[a]false", "--states", "--json"], "---\n---\n1 2 \"a\"\n");
    assert_eq!(ran.json()["verdict"], false);
    assert_eq!(ran.json()["satisfying_states"], json!([2]));
}

#[test]
fn json_is_one_object_whatever_happens() {
    let both =
        munu(&["check", "-", "-e", "<b>true", "-e", "true", "--json", "--stats"], STEP).json();
    assert_eq!(both["verdict"], false);
    assert_eq!(both["properties"][1]["name"], "true");
    assert_eq!(both["properties"][1]["verdict"], true);
    assert_eq!(both["model"]["transitions"], 1);
    assert_eq!(both["warnings"][0]["column"], 2);
    let bad = munu(&["--json", "check", "-", "-e", "true"], "des (0,1,1)\n(0,a,1)\n").json();
    assert_eq!(bad["verdict"], json!(null));
    assert_eq!(bad["errors"][0]["line"], 2);
}

#[test]
fn strict_makes_warnings_errors() {
    for formula in ["[true*.opne(1)]false", "[up] mu X. true && true"] {
        let lenient = munu(&["check", LIFT, "-e", formula], "");
        assert_eq!(lenient.status, 0);
        assert!(lenient.err.starts_with("warning"));
        let strict = munu(&["check", LIFT, "-e", formula, "--strict"], "");
        assert_eq!(strict.status, 2);
        assert_eq!(strict.out, "");
    }
}

#[test]
fn a_limit_gives_unknown_and_status_3() {
    for limit in [["--max-size", "3"], ["--timeout", "0"]] {
        let ran = munu(&[&["check", LIFT, "-e", "true"][..], &limit].concat(), "");
        assert_eq!(ran.out, "unknown\n");
        assert_eq!(ran.status, 3);
        assert_contains(ran.err, limit[0]);
    }
    let ran = munu(
        &["check", "-", "-e", "true", "-e", "nu X. mu Y. <a>X || <a>Y", "--max-size", "3"],
        STEP,
    );
    assert_eq!(ran.out, "true\ttrue\nunknown\tnu X. mu Y. <a>X || <a>Y\n");
    assert_eq!(ran.status, 3);
}

#[test]
fn the_timeout_ends_a_wait_on_a_silent_pipe() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_munu"));
    command.args(["check", "-", "-e", "true", "--timeout", "0.1"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let _held_open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn operands_of_the_wrong_kind_are_recognised() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, content: &[u8]| {
        std::fs::write(folder.path().join(name), content).unwrap();
        folder.path().join(name).display().to_string()
    };
    for (operands, cause) in [
        (["examples/lift-doors.mcf", LIFT], "first operand of `munu check`"),
        (["examples", "examples/lift-doors.mcf"], "a folder"),
        ([&file("m.lts", b"\x00\x8b\xaf"), "examples/lift-doors.mcf"], "ltsconvert"),
        ([&file("m.bcg", b"\x01\x00"), "examples/lift-doors.mcf"], "bcg_io"),
        ([&file("m.lps", b"\x00\x8b\xaf"), "examples/lift-doors.mcf"], "lps2lts"),
        (["-", "-"], "only one operand"),
    ] {
        let ran = munu(&[&["check"][..], &operands].concat(), "");
        assert_eq!(ran.status, 2);
        assert_contains(ran.err, cause);
    }
    let model = file("m.FSM", STEP.as_bytes());
    let system = file("p.mcf", b"mu X = <a>true; init X;");
    assert_eq!(munu(&["check", &model, &system], "").status, 2);
    assert_eq!(
        munu(&["check", &model, &system, "--from", "aut", "--from", "mes"], "").out,
        "true\n"
    );
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let ran = munu(
        &["check", "-", "-e", "<\"a\x1b[2J\">true", "-e", "true"],
        "des (0,1,1)\n(0,\"a\x1b]0;x\x07\",0)\n",
    );
    assert_contains(&ran.err, "matches no label");
    assert!(!(ran.out + &ran.err).contains(['\x1b', '\x07']));
}

#[test]
fn a_drawing_colours_the_satisfying_states() {
    let folder = tempfile::tempdir().unwrap();
    for (name, blue) in [("states.svg", "node round accent"), ("states.dot", "style=filled")] {
        let file = folder.path().join(name).display().to_string();
        let ran =
            munu(&["check", "examples/channel.aut", "-e", "<TIMEOUT>true", "--draw", &file], "");
        assert_eq!(ran.status, 1, "{}", ran.err);
        assert_eq!(std::fs::read_to_string(&file).unwrap().matches(blue).count(), 2);
    }
}

#[test]
fn approximants_come_as_json_and_have_a_limit() {
    let often = "nu X. mu Y. (<a>X || <b>Y)";
    let check = |model: &str| munu(&["check", "-", "-e", often, "--approximants", "--json"], model);
    let report = check("des (0,1,2)\n(0,a,0)\n").json();
    let first_step = &report["approximants"][0]["steps"][1];
    assert_eq!(first_step["states"], serde_json::json!([0]));
    assert_eq!(first_step["inner"][0]["given"], serde_json::json!([{"variable": "X", "step": 0}]));

    let ran = check("des (0,1,101)\n(0,a,0)\n");
    assert_eq!(ran.status, 3);
    assert!(ran.json()["verdict"].is_null());
}

#[test]
fn approximants_name_the_values_of_their_variables() {
    let formula = "forall f: Pos. val(f < 3) => <true*.open(f)>true";
    let ran = munu(&["check", "examples/lift.aut", "-e", formula, "--approximants"], "");
    assert_contains(ran.out, "where f = 2");
}
