//! Fixed limits and exhausted memory end a run with status 3.

use crate::support::{assert_contains, munu};

const LIFT: &str = "examples/lift.aut";

#[test]
fn deep_sorts_and_patterns_and_a_huge_header_are_limits() {
    let sort = format!("exists x:{}Bool{}. true", "List(".repeat(70), ")".repeat(70));
    let pattern = format!("<'{}a{}'>true", "(".repeat(300), ")".repeat(300));
    for formula in [sort, pattern] {
        let ran = munu(&["check", LIFT, "-e", &formula, "--json"], "");
        assert_eq!(ran.status, 3);
        assert_eq!(ran.json()["errors"][0]["status"], 3);
    }
    let model = format!("des (0,4000000000,2)\n{}", "(0,a,1)\n".repeat(1_100_000));
    assert_contains(munu(&["info", "-"], model).err, "--max-size");
}

#[cfg(target_os = "linux")]
#[test]
fn without_memory_only_a_question_is_answered_unknown() {
    let without_memory = |command: &str| {
        let script = format!("ulimit -v 200000; yes '0 0 0 0;' | \"$0\" {command} --threads 1");
        let mut shell = std::process::Command::new("sh");
        let ran = shell.args(["-c", &script, env!("CARGO_BIN_EXE_munu")]).output().unwrap();
        assert_contains(String::from_utf8_lossy(&ran.stderr), "out of memory");
        (ran.status.code(), String::from_utf8(ran.stdout).unwrap())
    };
    assert_eq!(without_memory("solve -"), (Some(3), "unknown\n".to_owned()));
    assert_eq!(without_memory("convert - --to pg"), (Some(3), String::new()));
    let json = r#"{"verdict":null,"errors":[{"message":"out of memory","help":[],"status":3}],"warnings":[]}"#;
    assert_eq!(without_memory("solve - --json"), (Some(3), format!("{json}\n")));
}
