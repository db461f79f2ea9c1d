//! `simulate` with choices from a pipe, and `check --trace`. The prompt is tried in `tests/terminal.py`.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::support::{Ran, assert_contains, munu};

const LIFT: &str = "examples/lift.mcrl2";
const STUCK: &str = "\
act  ask, tell, talk, rest;
proc Asker = ask . ask . Asker;
     Teller = tell . rest . delta;
init hide({talk}, allow({talk, rest}, comm({ask | tell -> talk}, Asker || Teller)));";

fn file(folder: &TempDir, name: &str, text: &str) -> String {
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    path.display().to_string()
}

/// The labels of the run at the end.
fn labels(ran: &Ran) -> Vec<String> {
    let report = ran.json();
    let steps = report["trace"].as_array().unwrap().iter();
    steps.map(|step| step["label"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn steps_are_chosen_by_number_label_or_prefix_and_taken_back() {
    let choices = "3\n\ncall( 2 )\r\nu\nop\nback 2\nup\nquit\nnonsense\n";
    let ran = munu(&["simulate", LIFT, "--json"], choices);
    assert_eq!(ran.status, 0, "{}", ran.err);
    assert_eq!(labels(&ran), ["call(3)", "call(2)", "up"]);
    let report = ran.json();
    assert_eq!(report["verdict"], json!(null));
    assert_eq!(report["processes"][0]["parameters"]["at"], "2");
    assert_eq!(report["trace"][0]["moves"][0]["changes"], json!({"called": "{3}"}));
}

#[test]
fn a_bad_choice_ends_the_run_with_its_line() {
    let cases = [
        ("1\n\n99\n", "<stdin>:3: there is no step `99`"),
        ("0", "<stdin>:1: there is no step `0`"),
        ("99999999999999999999999", "there is no step"),
        ("call", "`call` fits 3 steps"),
        ("fly", "choose `call(1)`, `call(2)` or `call(3)`"),
        ("1\nback 2", "<stdin>:2: cannot go back 2 steps"),
        ("random many", "takes a number of steps"),
        ("save", "needs the name of a file"),
        ("save -", "writes a file"),
        ("save examples/lift.mcrl2", "examples/lift.mcrl2"),
    ];
    for (choices, cause) in cases {
        let ran = munu(&["simulate", LIFT], choices);
        assert_eq!(ran.status, 2, "{choices}");
        assert_contains(ran.err, cause);
    }
    assert_eq!(munu(&["simulate", LIFT, "--json"], "1\nfly").json()["errors"][0]["line"], 2);
}

#[test]
fn a_deadlock_says_what_each_process_waits_for() {
    let folder = tempfile::tempdir().unwrap();
    let model = file(&folder, "stuck.mcrl2", STUCK);
    let ran = munu(&["simulate", &model], "tau\nrest\n1\n");
    assert_contains(&ran.out, "[1] tau [hides talk] -> 1  Asker, line 2; Teller, line 3\n");
    let end = "is a deadlock\n  Asker waits at line 2 for `ask`\n  Teller has stopped\n";
    assert!(ran.out.ends_with(end), "{}", ran.out);
    assert_contains(ran.err, "<stdin>:3: state 2 is a deadlock");

    let ran =
        munu(&["simulate", "-", "--random", "9", "--from", "mcrl2"], "act a, b; init a || b;");
    assert!(ran.out.ends_with("is a deadlock: every process has terminated\n"), "{}", ran.out);
}

#[test]
fn odd_labels_can_be_chosen_and_do_not_control_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let text = "des (0,3,1)\n(0,\"back\",0)\n(0,\"1\",0)\n(0,\"\u{1b}[2J\",0)\n";
    let model = file(&folder, "odd.aut", text);
    let choices = "\"back\"\n\"1\"\n3\ntrace\n";
    assert_eq!(labels(&munu(&["simulate", &model, "--json"], choices)), ["back", "1", "\u{1b}[2J"]);
    assert!(!munu(&["simulate", &model], choices).out.contains('\u{1b}'));
}

#[test]
fn the_state_of_an_fsm_file_has_its_parameters() {
    let ran = munu(&["simulate", "examples/peterson.fsm"], "state\n");
    assert_contains(&ran.out, "state 1\n  ");
    assert_contains(&ran.out, "turn = ");
}

#[test]
fn a_seed_fixes_the_walk_and_the_walk_replays() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("walk.trc").display().to_string();
    let walk = |seed| {
        let options = ["--random", "50", "--seed", seed, "--set", "top = 5", "--save", &saved];
        munu(&[&["simulate", LIFT, "--json"], &options[..]].concat(), "")
    };
    let first = walk("1");
    assert_ne!(labels(&walk("2")), labels(&first));
    assert_eq!(walk("1").out, first.out);
    assert!(fs::read_to_string(&saved).unwrap().lines().eq(labels(&first)));
    assert_eq!(labels(&first).len(), 50);
    assert_eq!(munu(&["simulate", LIFT, "--trace", &saved, "--set", "top = 5"], "").status, 0);
    assert_eq!(munu(&["simulate", LIFT, "--trace", &saved], "").status, 1);
}

#[test]
fn saving_spares_the_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let model = file(&folder, "model", "des (0,1,1)\n(0,a,0)\n");
    let trace = file(&folder, "old.trc", "a\n");
    assert_contains(munu(&["simulate", &model], format!("save {model}")).err, "also an input");
    let ran = munu(&["simulate", &model, "--trace", &trace, "--save", &trace], "");
    assert_contains(ran.err, "also an input");
    assert_contains(
        munu(&["simulate", &model], format!("a\na\nsave {trace}")).out,
        "saved 2 steps",
    );
    assert_eq!(fs::read_to_string(&trace).unwrap(), "a\na\n");
}

#[test]
fn a_trace_gets_a_verdict_and_a_reason() {
    let ran = munu(&["simulate", LIFT, "--trace", "-"], "call(2)\nopen(2)\n");
    assert_eq!(ran.status, 1);
    assert!(
        ran.out.starts_with("false\nline 2 of the trace: `open(2)` is not possible after 1 step\n")
    );
    let report = munu(&["simulate", LIFT, "--trace", "-", "--json"], "call(2)\nopen(2)\n").json();
    assert_eq!(report["verdict"], false);
    assert_eq!(report["mismatch"]["possible"], json!(["call(1)", "call(3)", "up"]));

    let ran = munu(&["simulate", LIFT, "--trace", "-", "--random", "3", "--json"], "call(2)\nup");
    assert_eq!((ran.status, labels(&ran).len()), (0, 5));
}

#[test]
fn a_model_on_standard_input_leaves_no_room_for_choices() {
    assert_contains(munu(&["simulate", "-"], STUCK).err, "both the model and the choices");
    assert_eq!(
        labels(&munu(&["simulate", "-", "--random", "9", "--json"], STUCK)),
        ["tau", "rest"]
    );
}

#[test]
fn limits_end_a_walk_and_a_replay() {
    for limit in [["--max-size", "500"], ["--timeout", "0.2"]] {
        let walk = ["simulate", LIFT, "--random", "99999999999"];
        assert_eq!(munu(&[&walk[..], &limit[..]].concat(), "").status, 3);
    }
    let ran = munu(&["simulate", LIFT, "--trace", "-", "--max-size", "5"], "call(2)\nup\nopen(2)");
    assert_eq!((ran.status, &*ran.out), (3, "unknown\n"));
}

#[test]
fn what_check_writes_is_replayed() {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("why.trc").display().to_string();
    let cases = [
        (&["-e", "[true*.open(3)]false"][..], "trace"),
        (&["-e", "<true*.down>true"], "trace"),
        (&["examples/lift-served.mcf"], "lasso"),
        (&["--ltl", "G F \"open(1)\""], "lasso"),
        (&["-e", "[true*]<true>true"], "tree"),
    ];
    for model in [LIFT, "examples/lift.aut"] {
        for (property, shape) in cases {
            let check = ["check", model, "--trace", &trace, "--strict", "--json"];
            let ran = munu(&[&check[..], property].concat(), "");
            assert!(ran.status < 2, "{}", ran.err);
            assert_eq!(ran.err.contains("the evidence is a tree"), shape == "tree");
            let steps = fs::read_to_string(&trace).unwrap().lines().count();
            assert_eq!(ran.json()["trace"], json!({"steps": steps, "shape": shape}));
            assert!(munu(&["simulate", model, "--trace", &trace], "").out.starts_with("true\n"));
        }
    }
}

#[test]
fn check_refuses_a_trace_that_it_cannot_write() {
    let cases = [
        (&["--trace", "why.aut"][..], "writes .trc"),
        (&["--trace", "why.trc", "-e", "false"], "for one property"),
        (&["--trace", "-"], "writes a file"),
    ];
    for (options, cause) in cases {
        let ran = munu(&[&["check", LIFT, "-e", "true"], options].concat(), "");
        assert_eq!(ran.status, 2);
        assert_contains(ran.err, cause);
    }
}
