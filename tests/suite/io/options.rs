//! The options that say how to read a file: `--parity`, `--edge-label`, `--from` and `--tau`.

use crate::support::{assert_contains, munu};

#[test]
fn parity_applies_to_games() {
    let game = "0 0 0 1;\n1 1 0 0;\n";
    assert_eq!(munu(&["solve", "-"], game).out, "false\n");
    assert_eq!(munu(&["solve", "-", "--parity", "min", "--verify"], game).out, "true\n");
    assert_eq!(
        munu(&["convert", "-", "--parity", "min"], game).out,
        "parity 2;\n0 2 0 1;\n1 1 0 0;\n"
    );
    assert_eq!(munu(&["info", "examples/lift.aut", "--parity", "min"], "").status, 2);
}

#[test]
fn edge_label_and_from_apply_to_models() {
    let fsm = "---\n---\n1 2 7 \"take\"\n";
    assert_contains(munu(&["info", "-"], fsm).err, "--edge-label");
    assert_eq!(munu(&["check", "-", "-e", "<take>true", "--edge-label", "2"], fsm).out, "true\n");
    assert_contains(
        munu(&["check", "-", "-e", "true", "--from", "dot"], "graph {}").err,
        "undirected",
    );
}

#[test]
fn tau_warns_of_a_model_that_has_tau_too() {
    let both = "des (0,2,3)\n(0,tau,1)\n(1,log,2)\n";
    let specification = "act log; init tau.log.delta;";
    for command in [
        &["check", "-", "-e", "true", "-e", "<true>true"][..],
        &["collapse", "-e", "true", "--like", "-"],
        &["convert", "-"],
        &["equiv", "-", "examples/lift.aut"],
        &["refines", "-", "examples/lift.aut"],
    ] {
        let arguments = [command, &["--tau", "log"]].concat();
        for model in [both, specification] {
            let warnings = munu(&arguments, model).err;
            assert_eq!(warnings.matches("`--hide log`").count(), 1, "{command:?}: {warnings}");
        }
        assert!(!munu(&arguments, both.replace("tau", "a")).err.contains("--hide log"));
    }
}
