//! No command loses or damages a user's file.

use std::fs;

use crate::support::{assert_contains, munu};

const LIFT: &str = "examples/lift.aut";

#[test]
fn an_input_misplaced_after_an_option_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mine.mcf").display().to_string();
    fs::write(&file, "true").unwrap();
    for option in ["--html", "--game", "--evidence"] {
        assert_eq!(munu(&["check", LIFT, option, &file, "-e", "true"], "").status, 2);
    }
    for command in [&["solve", "examples/arbiter.pg"][..], &["convert", LIFT, "--to", "aut"]] {
        assert_contains(munu(&[command, &["-o", &file]].concat(), "").err, "another kind");
    }
    assert_eq!(fs::read_to_string(&file).unwrap(), "true");
}

#[cfg(unix)]
#[test]
fn a_full_disk_and_an_interrupt_leave_the_old_file_and_no_temporary_one() {
    use std::process::{Command, Stdio};
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.pg");
    let program = env!("CARGO_BIN_EXE_munu");
    let file_count = || fs::read_dir(folder.path()).unwrap().count();
    fs::write(&file, "old").unwrap();

    let script = "ulimit -f 1; exec \"$0\" generate chain-game 9999 -o \"$1\"";
    let ran = Command::new("sh").args(["-c", script, program]).arg(&file).output().unwrap();
    assert_contains(String::from_utf8_lossy(&ran.stderr), "cannot write");
    assert_eq!(ran.status.code(), Some(2));
    assert_eq!(file_count(), 1);
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");

    let mut child = Command::new(program)
        .args(["generate", "chain-game", "1000000", "-o"])
        .arg(&file)
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    while file_count() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    // A test runner may have been started with Ctrl-C ignored, and the two signals are treated alike.
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).output().unwrap();
    let was_stopped = !child.wait().unwrap().success();
    let text = fs::read_to_string(&file).unwrap();
    assert_eq!(file_count(), 1);
    assert!(was_stopped && text == "old" || crate::support::read_game(&text).is_ok());
}
