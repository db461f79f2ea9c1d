//! `solve`, `verify`, `generate`, `convert`, `info` and `check --game`, as a user's script sees them.

use std::fs::{read_dir, read_to_string, write};

use serde_json::json;

use crate::support::{assert_contains, munu};

const ARBITER: &str = "examples/arbiter.pg";

fn in_folder(folder: &tempfile::TempDir, name: &str) -> String {
    folder.path().join(name).display().to_string()
}

#[test]
fn solve_has_status_0_whoever_wins() {
    for (game, out) in [
        ("0 0 0 0;", "true\n"),
        ("start 1; 0 0 0 0; 1 1 0 1;", "false\n"),
        ("pbes mu X = X; init X;", "false\n"),
    ] {
        let ran = munu(&["solve", "-", "--verify", "--solver", "strategy-improvement"], game);
        assert_eq!(ran.out, out);
        assert_eq!(ran.status, 0);
    }
    let report = munu(&["solve", ARBITER, "--json"], "").json();
    assert_eq!(report["verdict"], true);
    assert_eq!(report["won_by_even"], 8);
    assert_eq!(report["won_by_odd"], 1);
    let stopped = munu(&["solve", ARBITER, "--max-size", "3"], "");
    assert_eq!(stopped.out, "unknown\n");
    assert_eq!(stopped.status, 3);
}

#[test]
fn verify_reads_what_solve_writes_and_shows_what_is_wrong() {
    let solution = munu(&["solve", ARBITER, "-o", "-"], "").out;
    assert_eq!(munu(&["verify", ARBITER, "-"], &solution).out, "true\n");
    let losing = solution.replace("\n1 0 4;", "\n1 0 1;");
    let ran = munu(&["verify", ARBITER, "-"], &losing);
    assert_eq!(
        ran.out,
        "false\nOdd wins a cycle in Even's region, with largest priority 1: 1 -> 1\n"
    );
    assert_eq!(ran.status, 1);
    assert_eq!(
        munu(&["verify", ARBITER, "-", "--json"], &losing).json()["flaw"]["cycle"],
        json!([1])
    );
}

#[test]
fn a_failed_run_leaves_the_output_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let kept = in_folder(&folder, "kept");
    write(&kept, "0 0 0 0;").unwrap();
    for (arguments, status) in [
        (&["solve", "-", "-o", &kept][..], 2),
        (&["solve", ARBITER, "--max-size", "2", "-o", &kept], 3),
        (&["solve", &kept, "-o", &kept], 2),
        (&["convert", ARBITER, "--to", "aut", "-o", &kept], 2),
        (&["generate", "friedmann", "1000000", "-o", &kept], 3),
        (&["check", "examples/lift.aut", "-e", "X", "--game", &kept], 2),
        (&["solve", ARBITER, "-o", &in_folder(&folder, "missing/out.sol")], 2),
    ] {
        assert_eq!(munu(arguments, "0 0 0 1;").status, status, "{arguments:?}");
        assert_eq!(read_to_string(&kept).unwrap(), "0 0 0 0;");
    }
    assert_eq!(munu(&["solve", ARBITER, "-o", &kept], "").out, "true\n");
    assert!(read_to_string(&kept).unwrap().starts_with("paritysol 9;\n"));
    assert_eq!(read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn check_exports_a_game_with_readable_names() {
    let folder = tempfile::tempdir().unwrap();
    let game = in_folder(&folder, "check.pg");
    let ran = munu(
        &["check", "-", "-e", "nu X. mu Y. <\"A !1\">X || <b>Y", "--game", &game],
        "des (0,2,3)\n(0,b,1)\n(1,\"A !1\",2)\n",
    );
    assert_eq!(ran.out, "false\n");
    assert_eq!(munu(&["solve", &game], "").out, "false\n");
    assert_contains(read_to_string(&game).unwrap(), "\"1: mu Y = <'A !1'>X || <b>Y\";");
}

#[test]
fn generated_files_are_described_and_converted() {
    assert_contains(munu(&["generate", "--list"], "").out, "random-game VERTICES [PRIORITIES=8]");
    assert_contains(munu(&["generate", "laddr", "3"], "").err, "ladder");
    let game = munu(&["generate", "chain-game", "5"], "").out;
    let about = munu(&["info", "-", "--json"], &game).json();
    for (key, value) in [
        ("vertices", 10),
        ("edges", 14),
        ("priorities", 5),
        ("components", 5),
        ("largest_scc", 2),
        ("self_loops", 0),
    ] {
        assert_eq!(about[key], value, "{key}");
    }
    let system = munu(&["convert", "-", "--to", "bes"], &game).out;
    assert_eq!(munu(&["solve", "-"], &system).out, "true\n");
    assert_contains(
        munu(&["convert", "-", "--to", "pg", "--json"], &system).json()["output"].as_str().unwrap(),
        "parity 10;",
    );
}
