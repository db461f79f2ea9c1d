//! `--hide`, `equiv --modulo` and `refines`.

use serde_json::json;

use crate::support::{Ran, assert_contains, munu};

const PROTOCOL: &str = "examples/alternating-bit.mcrl2";
const BUFFER: &str = "examples/buffer.mcrl2";

fn compare(command: &str, more: &[&str]) -> Ran {
    munu(&[&[command, PROTOCOL, BUFFER, "--hide", "frame,ack,lose", "--strict"], more].concat(), "")
}

#[test]
fn hiding_takes_actions_and_gates_out_of_labels() {
    let labels =
        ["a", "a(1, [2|3])", "ab", "a(1)|b(2)|c", "a|a", "G !1 !\"x|y\"", "G!2", "GG !1", "a(("];
    let mut model = format!("des (0,{},1)\n", labels.len());
    for label in labels {
        model += &format!("(0,\"{label}\",0)\n");
    }
    let ran = munu(&["convert", "-", "--hide", "a,G", "--hide", "c", "--strict"], model);
    let left: Vec<_> =
        ran.out.lines().skip(1).map(|line| line.split('"').nth(1).unwrap()).collect();
    assert_eq!(left, ["tau", "tau", "ab", "b(2)", "tau", "tau", "tau", "GG !1", "tau"]);
}

#[test]
fn every_command_that_takes_a_model_hides_and_warns() {
    for lift in ["examples/lift.aut", "examples/lift.mcrl2"] {
        let commands: [&[&str]; 7] = [
            &["check", lift, "-e", "<tau>true"],
            &["info", lift],
            &["simulate", lift, "--random", "1"],
            &["convert", lift, "--to", "aut"],
            &["collapse", "-e", "<tau>true", "--like", lift],
            &["equiv", lift, lift],
            &["refines", lift, lift],
        ];
        for command in commands {
            assert_eq!(
                munu(&[command, &["--hide", "call", "--strict"]].concat(), "").status,
                0,
                "{command:?}"
            );
            let ran = munu(&[command, &["--hide", "call,cal"]].concat(), "");
            assert_contains(&ran.err, "there is no action `cal` to hide");
            assert_eq!((ran.status, ran.err.matches("warning").count()), (0, 1));
        }
    }
}

#[test]
fn hidden_steps_get_the_label_that_tau_names() {
    let arguments = [
        "check",
        "examples/channel.aut",
        "--tau",
        "i",
        "--hide",
        "PUT",
        "-e",
        "<tau>true",
        "--strict",
    ];
    assert_eq!(munu(&arguments, "").status, 0);
}

#[test]
fn the_protocol_is_a_buffer_but_can_diverge() {
    assert_eq!(compare("equiv", &["--modulo", "branching"]).status, 0);
    assert_eq!(compare("equiv", &["--modulo", "divergence-branching"]).status, 1);
    assert_eq!(compare("refines", &["--modulo", "failures"]).status, 0);
    let report = compare("refines", &["--modulo", "failures-divergences", "--json"]).json();
    assert_eq!((&report["trace"], &report["diverges"]), (&json!(["put(red)"]), &json!(true)));
}

#[test]
fn a_broken_protocol_delivers_twice() {
    let report = compare("refines", &["--set", "checks_bit = false", "--json"]).json();
    assert_eq!(report["trace"], json!(["put(red)", "get(red)", "get(red)"]));
    assert_eq!(report["possible"], json!(["put(green)", "put(red)"]));
    let formula = report["formula"].as_str().unwrap();
    let check = [
        "check",
        PROTOCOL,
        "--hide",
        "frame,ack,lose",
        "--set",
        "checks_bit = false",
        "-e",
        formula,
    ];
    assert_eq!(munu(&check, "").status, 0);
}

#[test]
fn a_relation_that_does_not_fit_names_those_that_do() {
    for (command, relation, fitting) in
        [("equiv", "failures", "weak-trace"), ("refines", "branching", "simulation")]
    {
        let ran = compare(command, &["--modulo", relation]);
        assert_eq!(ran.status, 2);
        assert_contains(ran.err, fitting);
    }
    assert_eq!(munu(&["equiv", "-e", "a", "-e", "a", "--modulo", "weak"], "").status, 2);
    assert_eq!(munu(&["convert", "-e", "a", "--hide", "a"], "").status, 2);
}

#[test]
fn models_that_do_not_seem_to_fit_get_a_warning() {
    let with_tau = "des (0,2,2)\n(0,\"PUT !0\",1)\n(1,tau,0)\n";
    let arguments = ["refines", "-", "examples/channel.aut"];
    assert_contains(munu(&arguments, with_tau).err, "pass `--tau i`");
    assert_eq!(munu(&[&arguments[..], &["--tau", "i"]].concat(), with_tau).err, "");
    assert_contains(munu(&["refines", "-", BUFFER], with_tau).err, "shares no visible action");
}

#[test]
fn the_page_has_both_runs_and_keeps_labels_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("why.html");
    let path = page.to_str().unwrap();
    assert_eq!(compare("refines", &["--set", "checks_bit = false", "--html", path]).status, 1);
    let html = std::fs::read_to_string(&page).unwrap();
    assert_eq!(html.matches("<tr class=\"step\">").count(), 2);
    assert_contains(&html, "hides <code>frame(red, false)</code>");

    for relation in ["strong", "weak"] {
        munu(
            &["equiv", "-", BUFFER, "--modulo", relation, "--html", path],
            "des (0,1,1)\n(0,\"<img src=x>\",0)\n",
        );
        let html = std::fs::read_to_string(&page).unwrap();
        assert!(!html.contains("<img"));
        assert_contains(html, "&lt;img");
    }
}

#[test]
fn a_wide_drawing_gets_a_key_and_a_way_out() {
    let fan = |count: usize| {
        let edges = (1..=count)
            .map(|state| format!("(0,\"a_rather_long_name_for_an_action({state})\",{state})\n"));
        format!("des (0,{count},{})\n{}", count + 1, edges.collect::<String>())
    };
    let ran = munu(&["convert", "-", "--to", "svg"], fan(30));
    assert_contains(ran.out, "#30: a_rather_long_name_for_an_action(30)");
    assert_eq!(ran.err, "");
    let ran = munu(&["convert", "-", "--to", "svg", "--strict"], fan(200));
    assert_eq!(ran.status, 0);
    assert_contains(ran.err, "--modulo branching");
}

#[test]
fn check_takes_a_formula_about_an_action_that_a_specification_does_not_declare() {
    let report = munu(&["equiv", "examples/lift.mcrl2", BUFFER, "--json"], "").json();
    let formula = report["formula"].as_str().unwrap();
    assert_eq!(munu(&["check", "examples/lift.mcrl2", "-e", formula], "").status, 0);
    assert_eq!(munu(&["check", BUFFER, "-e", formula], "").status, 1);
}

#[test]
fn the_termination_of_a_specification_is_not_left_visible_in_silence() {
    let ran = munu(&["info", "-", "--from", "mcrl2", "--hide", "Terminate"], "act a; init a;");
    assert_eq!(ran.status, 2);
}
