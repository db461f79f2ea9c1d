//! `info`, `collapse`, `equiv` and `convert` as commands.

use serde_json::json;

use crate::support::{assert_contains, munu};

const OFTEN: &str = "nu X. mu Y. (<put(1,2)>X || <tau>Y)";

#[test]
fn a_result_for_a_model_has_its_spellings_and_says_where_it_holds() {
    let model = "des (0,3,3)\n(0,i,0)\n(0,\"put(1,2)\",1)\n(2,\"put(1, 2)\",2)\n";
    let ran = munu(&["collapse", "-e", OFTEN, "--like", "-", "--tau", "i", "--to", "mcl"], model);
    let (first, formula) = ran.out.split_once('\n').unwrap();
    assert_contains(first, "(* Valid on <stdin>, on models bisimilar to it, and on fvs:1 ");
    assert_contains(formula, r#"<("put(1,2)" or "put(1, 2)")> "#);
    assert_eq!(
        munu(&["check", "-", "-e", &ran.out, "--states"], model).out,
        "false\nsatisfying states: 2\n"
    );
}

#[test]
fn collapse_reports_in_json_and_writes_no_file_past_a_limit() {
    let report = munu(&["collapse", "-e", OFTEN, "--over", "fes:2", "--json"], "").json();
    assert_eq!(report["over"], "fes:2");
    assert_eq!(report["target"], "alternation-free");
    assert_eq!(report["equations"], 5);
    assert!(report["output"].as_str().unwrap().starts_with("% Valid on fes:2 "));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("long.mcf");
    let ran = munu(
        &[
            "collapse",
            "-e",
            OFTEN,
            "--over",
            "fvs:30",
            "-o",
            file.to_str().unwrap(),
            "--max-size",
            "100",
        ],
        "",
    );
    assert_eq!(ran.status, 3);
    assert_eq!(ran.out, "");
    assert!(!file.exists());
    assert_contains(ran.err, "--to mes");
}

#[test]
fn info_has_the_keys_of_a_model() {
    let report = munu(&["info", "-", "--json"], "des (0,3,4)\n(0,a,1)\n(1,b,0)\n(1,a,2)\n").json();
    let found = ["states", "transitions", "labels", "deadlocks", "largest_scc"]
        .map(|key| report[key].as_u64().unwrap());
    assert_eq!(found, [4, 3, 2, 2, 2]);
    assert_eq!(report["feedback_vertex_set"], json!({ "at_least": 1, "at_most": 1 }));
}

#[test]
fn equiv_answers_and_then_says_why() {
    let small = munu(&["convert", "examples/lift.aut", "--minimize"], "").out;
    let same = munu(&["equiv", "examples/lift.aut", "-"], small);
    assert_eq!(same.status, 0);
    assert_eq!(same.out, "true\n");
    let other = munu(&["equiv", "examples/lift.aut", "examples/channel.aut"], "");
    let formula = other.out.strip_prefix("false\n").unwrap();
    let statuses = ["lift", "channel"]
        .map(|name| munu(&["check", &format!("examples/{name}.aut"), "-e", formula], "").status);
    assert_eq!(other.status, 1);
    assert_eq!(statuses, [0, 1]);
}

#[test]
fn convert_warns_of_what_it_cannot_give() {
    let stars = format!("<{}a{}>p", "(".repeat(300), "* . b*)*".repeat(300));
    for (arguments, warning) in [
        (&["examples/peterson.fsm", "--to", "aut"][..], "no state parameters"),
        (&["-e", "nu X. mu Y. (<a>X || [b]Y)", "--to", "mcl"], "CADP will refuse it"),
        (&["-e", &stars, "--to", "mes"], "left unguarded"),
    ] {
        let ran = munu(&[&["convert"], arguments].concat(), "");
        assert_eq!(ran.status, 0);
        assert_contains(ran.err, warning);
    }
    assert_eq!(
        munu(&["convert", "-e", "mu X. (X || <a>X || p)", "--negate"], "").out,
        "nu X. ([a]X && !p)\n"
    );
    assert_eq!(munu(&["convert", "examples/lift.aut", "--negate"], "").status, 2);
}

#[test]
fn classify_gives_the_least_class_with_its_formula() {
    let ran = munu(&["classify", "--over", "all", "-e", "mu X. <a>true || <a>X", "--json"], "");
    let json = ran.json();
    assert_eq!(
        (ran.status, &json["class"], &json["formula"]),
        (0, &"modal".into(), &"<a>true".into())
    );
    assert!(["modal", "pi1", "sigma1", "is_least"].iter().all(|key| json[key] == true));

    let bound = munu(&["classify", "--over", "all", "-e", "nu X. <b*.a>X"], "");
    assert_contains(bound.out, "Pi2\nThis is an upper bound");
    assert_contains(munu(&["classify", "--over", "all", "--ltl", "F a"], "").err, "infinite words");
}

#[test]
fn results_of_separating_and_interpolating_are_small() {
    let lower = "mu X. a || (b && nu Y. X && (Y || c))";
    let upper = "nu Z. a || (a && (mu U. Z || (U && c)))";
    assert!(
        munu(&["interpolate", "-e", lower, "-e", upper, "--to", "mcf"], "").out.ends_with("\na\n")
    );
    let separator = munu(&["separate", "-e", "p && <a*>q", "-e", "!p && [b*]q", "--to", "mcf"], "");
    assert!(separator.out.ends_with("\np\n"), "{}", separator.out);
}

#[test]
fn a_specification_given_as_data_shows_its_warnings() {
    let specification = "map f: Bool; eqn f = false && exists b: Bool. b || true;";
    let ran = munu(&["convert", "-e", "val(f)", "--data", "-", "--to", "mcf"], specification);
    assert_contains(ran.err, "ends before");
}
