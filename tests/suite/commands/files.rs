//! No command loses or damages a user's file.

use std::fs;
#[cfg(unix)]
use std::{path::Path, process::Command};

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
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.pg");
    let file_count = || fs::read_dir(folder.path()).unwrap().count();
    fs::write(&file, "old").unwrap();

    let script = "ulimit -f 1; exec \"$0\" generate chain-game 9999 -o \"$1\"";
    let ran = shell(script, &file).output().unwrap();
    assert_contains(String::from_utf8_lossy(&ran.stderr), "cannot write");
    assert_eq!(ran.status.code(), Some(2));
    assert_eq!(file_count(), 1);
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");

    // A test runner may have been started with Ctrl-C ignored, and the signals are treated alike.
    for signal in ["TERM", "HUP"] {
        fs::write(&file, "old").unwrap();
        let has_finished = signal_while_writing("", signal, &file);
        let text = fs::read_to_string(&file).unwrap();
        assert_eq!(file_count(), 1);
        assert!(!has_finished && text == "old" || crate::support::read_game(&text).is_ok());
    }
}

/// Sends a signal to a run once it has begun to write `file`, and says whether the run succeeds.
#[cfg(unix)]
fn signal_while_writing(setup: &str, signal: &str, file: &Path) -> bool {
    let script = format!("{setup} exec \"$0\" generate chain-game 1000000 -o \"$1\"");
    let mut child = shell(&script, file).spawn().unwrap();
    let file_count = || fs::read_dir(file.parent().unwrap()).unwrap().count();
    while file_count() == 1 {
        if let Some(status) = child.try_wait().unwrap() {
            return status.success();
        }
        std::thread::yield_now();
    }
    shell(&format!("kill -{signal} {}", child.id()), file).output().unwrap();
    child.wait().unwrap().success()
}

/// A script in which `$0` is the program, and `$1` the file.
#[cfg(unix)]
fn shell(script: &str, file: &Path) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_munu")]).arg(file);
    command
}

#[cfg(unix)]
#[test]
fn a_signal_that_is_ignored_at_the_start_stays_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.pg");
    for signal in ["INT", "HUP"] {
        fs::write(&file, "old").unwrap();
        assert!(signal_while_writing(&format!("trap '' {signal};"), signal, &file));
        assert!(fs::read_to_string(&file).unwrap().starts_with("parity"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_log_that_the_caller_has_opened_is_continued() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    let convert = "convert -e '<a>true' --to mcf";
    let check = format!("check {LIFT} -e true");
    for (arguments, start) in [
        (format!("{convert} -o /dev/stdout >>"), "old\n<a>true\n"),
        (format!("{convert} -o /dev/stderr 2>>"), "old\n<a>true\n"),
        (format!("{convert} -o /dev/fd/3 3>>"), "old\n<a>true\n"),
        (format!("{convert} -o /dev/stdin <"), "old\n"),
        (format!("{check} --evidence /dev/stdout >>"), "old\ntrue\ndes "),
        (format!("{check} --evidence /dev/stdout >"), "true\ndes "),
        (format!("{check} --evidence \"$1\" >>"), "old\ntrue\ndes "),
        (format!("{check} --evidence /dev/stdout --json >"), "{\"verdict\":true"),
    ] {
        fs::write(&log, "old\n").unwrap();
        shell(&format!("\"$0\" {arguments} \"$1\""), &log).output().unwrap();
        let text = fs::read_to_string(&log).unwrap();
        assert!(text.starts_with(start), "{arguments}: {text}");
    }
    shell(&format!("{{ \"$0\" {convert} -o /dev/fd/3; echo tail >&3; }} 3> \"$1\""), &log)
        .output()
        .unwrap();
    assert_eq!(fs::read_to_string(&log).unwrap(), "<a>true\ntail\n");
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_stays_one() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link.mcf");
    std::os::unix::fs::symlink("real.mcf", &link).unwrap();
    for formula in ["true", "false"] {
        munu(&["convert", "-e", formula, "-o", link.to_str().unwrap()], "");
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("real.mcf")).unwrap().trim(), formula);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn help_that_is_lost_is_a_failure() {
    for arguments in ["--help", "--version", "check -h", "help check", "completions bash"] {
        let script = format!("\"$0\" {arguments} > \"$1\"");
        let ran = shell(&script, Path::new("/dev/full")).output().unwrap();
        assert_contains(String::from_utf8_lossy(&ran.stderr), "cannot write");
        assert_eq!(ran.status.code(), Some(2), "{arguments}");
    }
}

#[test]
fn the_status_agrees_with_the_verdict_whenever_the_time_is_up() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html").display().to_string();
    let model = munu(&["generate", "random-model", "2000"], "").out;
    assert!(model.starts_with("des"));
    for timeout in ["0.01", "0.02", "0.04", "0.08", "0.16"] {
        let formula = "[true*](<true>true || [true]false)";
        let ran =
            munu(&["check", "-", "-e", formula, "--html", &page, "--timeout", timeout], &model);
        let verdict = ran.out.lines().next().unwrap();
        assert!(matches!((verdict, ran.status), ("true", 0) | ("unknown", 3)), "{}", ran.err);
    }
}
