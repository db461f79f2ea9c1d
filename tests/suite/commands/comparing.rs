//! `sat`, `implies`, `equiv`, `separate` and `interpolate`, as a user runs them.

use crate::support::{assert_contains, munu};

#[test]
fn a_witness_is_written_and_says_which_side_holds() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("w.fsm").display().to_string();
    let [must, may] = ["mu X. (p || [true]X && <true>true)", "<true*>p"];
    assert_eq!(munu(&["implies", "-e", must, "-e", may, "--witness", &file], "").out, "true\n");
    assert!(!std::path::Path::new(&file).exists());
    let report = munu(&["equiv", "-e", must, "-e", may, "--witness", &file, "--json"], "").json();
    assert_eq!(report["holds_in"], "second");
    assert_eq!(report["witness"]["states"], 2);
    assert_eq!(report["witness"]["fsm"], std::fs::read_to_string(&file).unwrap());
    assert_eq!(
        munu(&["check", &file, "-e", must, "-e", may], "").out,
        format!("false\t{must}\ntrue\t{may}\n")
    );
}

#[test]
fn a_limit_gives_unknown() {
    let counter = munu(&["generate", "counter", "40"], "").out;
    for limit in [["--max-size", "5000"], ["--timeout", "0.05"]] {
        let ran = munu(&[&["sat", "-"], &limit[..]].concat(), &counter);
        assert_eq!(ran.status, 3);
        assert_eq!(ran.out, "unknown\n");
    }
}

#[test]
fn a_class_that_a_command_lacks_is_refused() {
    for arguments in [
        &["sat", "-e", "p", "--over", "dag"][..],
        &["sat", "-e", "p", "--over", "lattices"],
        &["separate", "-e", "p", "-e", "!p", "--over", "lattices"],
        &["interpolate", "-e", "p", "-e", "p", "--over", "all"],
        &["collapse", "-e", "p", "--over", "lattices"],
        &["implies", "-e", "p", "-e", "p", "--proof"],
        &["sat", "--ltl", "p", "--over", "trees"],
        &["sat", "-e", "<a>true", "--over", "trees", "--strict"],
    ] {
        assert_eq!(munu(arguments, "").status, 2, "{arguments:?}");
    }
}

#[test]
fn without_a_formula_between_the_status_is_1_and_no_file_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("c.mes");
    for (command, reason) in [("separate", "both hold"), ("interpolate", "in the lattice  0 < 1")] {
        let ran = munu(&[command, "-e", "a", "-e", "b", "-o", file.to_str().unwrap()], "");
        assert_eq!(ran.status, 1);
        assert_eq!(ran.out.lines().next(), Some("false"));
        assert!(!file.exists());
        assert_contains(ran.out, reason);
    }
}

#[test]
fn a_refutation_names_the_direction_and_the_lattice() {
    let report = munu(
        &["equiv", "-e", "a && b || a && c", "-e", "a && (b || c)", "--over", "lattices", "--json"],
        "",
    )
    .json();
    assert_eq!(report["not_below"], "second");
    assert_eq!(report["holds_if_distributive"], true);
    assert_eq!(report["lattice"]["elements"], 5);
}

#[test]
fn a_game_tree_needs_a_binary_tree() {
    let ran = munu(&["generate", "game-tree", "examples/lift-doors.mcf", "examples/lift.aut"], "");
    assert_eq!(ran.status, 2);
    assert_contains(ran.err, "no binary tree: state 0");
}
