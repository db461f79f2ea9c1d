//! What all commands share: help, completions, hints for a slip, and care for the user's files.

use std::fs;

use crate::support::{assert_contains, munu};

const LIFT: &str = "examples/lift.aut";

#[test]
fn every_command_has_an_example_and_is_completed() {
    let help = munu(&["--help"], "").out;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands = Vec::from_iter(
        listed
            .filter(|line| !line.starts_with("   "))
            .filter_map(|line| line.split_whitespace().next())
            .filter(|&name| name != "help"),
    );
    assert_eq!(commands.len(), 14);
    for command in &commands {
        assert_contains(munu(&[command, "--help"], "").out, &format!("\n  munu {command} "));
    }
    for shell in ["bash", "zsh", "fish"] {
        let script = munu(&["completions", shell], "").out;
        commands
            .iter()
            .chain(&["nested-words", "hoa"])
            .for_each(|word| assert_contains(&script, word));
    }
}

#[test]
fn a_slip_gets_a_hint() {
    for (arguments, input, hint) in [
        (&["classify", "-"][..], "GFa", "for LTL, use --ltl"),
        (&["sat", "-e", "G(a -> F b)"], "", "this is LTL"),
        (&["check", LIFT, "--ltl", "G(Full -> F up)"], "", "starts with `F` needs quotes"),
        (&["sat", "G F a"], "", "--ltl before it"),
        (&["check", LIFT, "examples"], "", "FOLDER/*.mcf"),
        (&["convert", "-e", "[PUT(0)]false", "--to", "mcl"], "", "just that spelling"),
        (
            &["collapse", "-e", "[c|a]false", "--over", "dag", "--to", "mcl"],
            "",
            "just that spelling",
        ),
        (&["sat", "-e", "AG p"], "", "this is CTL"),
        (&["sat", "-e", "[a]ff"], "", "the constants are"),
        (&["sat", "-e", "mu X. <a>Y"], "", "`X` is never used"),
        (&["equiv", "--ltl", "F G a", "--ctl", "AF AG a"], "", "A and E mean the same"),
        (&["equiv", "--ltl", "F G a", "-e", "a", "--over", "all"], "", "not of all models"),
        (&["check", LIFT, "[true*]<true>true"], "", "needs -e"),
        (&["check", LIFT, "examples/lift.mcrl2"], "", "put --data before it"),
        (&["implies", LIFT, "-e", "true"], "", "first operand of `munu check`"),
        (&["convert", "-", "--from", "ltl", "--minimize"], "a\nb", "property 2 of 2"),
    ] {
        let ran = munu(&[arguments, &["--strict"]].concat(), input);
        assert_contains(&ran.err, hint);
        assert_eq!(ran.status, 2, "{arguments:?}");
    }
    assert_eq!(munu(&["sat", "-e", "Full && P && nu X. <a>X", "--strict"], "").status, 0);
}

#[test]
fn an_operand_that_slips_behind_an_option_is_not_overwritten() {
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

#[test]
fn temporal_logics_are_told_by_their_content() {
    assert_eq!(munu(&["sat", "-"], "G F a & F G !a\n").out, "false\n");
    assert_eq!(munu(&["check", LIFT, "-"], "AG EF <open(1)>true").out, "true\n");
    assert_eq!(munu(&["sat", "-", "--from", "mcf"], "G F a").status, 2);
}

#[test]
fn deep_sorts_and_patterns_and_a_huge_header_are_limits() {
    let sort = format!("exists x:{}Bool{}. true", "List(".repeat(70), ")".repeat(70));
    let pattern = format!("<'{}a{}'>true", "(".repeat(300), ")".repeat(300));
    for formula in [sort, pattern] {
        let ran = munu(&["check", LIFT, "-e", &formula, "--json"], "");
        assert_eq!((ran.status, &ran.json()["errors"][0]["status"]), (3, &3.into()));
    }
    let model = format!("des (0,4000000000,2)\n{}", "(0,a,1)\n".repeat(1_100_000));
    assert_contains(munu(&["info", "-"], model).err, "--max-size");
}

#[cfg(target_os = "linux")]
#[test]
fn without_memory_only_a_question_is_answered_unknown() {
    let starved = |command: &str| {
        let script = format!("ulimit -v 200000; yes '0 0 0 0;' | \"$0\" {command} --threads 1");
        let mut shell = std::process::Command::new("sh");
        let ran = shell.args(["-c", &script, env!("CARGO_BIN_EXE_munu")]).output().unwrap();
        assert_contains(String::from_utf8_lossy(&ran.stderr), "out of memory");
        (ran.status.code(), String::from_utf8(ran.stdout).unwrap())
    };
    assert_eq!(starved("solve -"), (Some(3), "unknown\n".to_owned()));
    assert_eq!(starved("convert - --to pg"), (Some(3), String::new()));
}

#[cfg(unix)]
#[test]
fn a_full_disk_and_an_interrupt_leave_the_old_file_and_no_draft() {
    use std::process::{Command, Stdio};
    let folder = tempfile::tempdir().unwrap();
    let (file, program) = (folder.path().join("out.pg"), env!("CARGO_BIN_EXE_munu"));
    let names = || fs::read_dir(folder.path()).unwrap().count();
    fs::write(&file, "old").unwrap();

    let script = "ulimit -f 1; exec \"$0\" generate chain-game 9999 -o \"$1\"";
    let ran = Command::new("sh").args(["-c", script, program]).arg(&file).output().unwrap();
    assert_contains(String::from_utf8_lossy(&ran.stderr), "cannot write");
    assert_eq!(
        (ran.status.code(), names(), &*fs::read_to_string(&file).unwrap()),
        (Some(2), 1, "old")
    );

    let mut child = Command::new(program)
        .args(["generate", "chain-game", "1000000", "-o"])
        .arg(&file)
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    while names() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    // A test runner may have been started with Ctrl-C ignored, and the two signals are treated alike.
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).output().unwrap();
    let was_stopped = !child.wait().unwrap().success();
    let text = fs::read_to_string(&file).unwrap();
    assert_eq!(names(), 1);
    assert!(was_stopped && text == "old" || crate::support::read_game(&text).is_ok());
}

#[test]
fn pasted_characters_and_wrong_names_are_understood_or_named() {
    for quoted in [&b"\x93a\x94"[..], b"\x84a\x93", "„a“".as_bytes()] {
        let model = [b"des (0,1,2)\n(0,", quoted, b",1)\n"].concat();
        assert_eq!(munu(&["check", "-", "-e", "[a]false", "--strict"], model).status, 1);
    }
    assert_contains(munu(&["info", "-"], "des (0,\u{a0}1,2)\n").err, "no-break space");
    assert_contains(
        munu(&["info", "-"], "p(1) Bool “true”\n---\n0\n---\n").err,
        "typographic quotes",
    );
    assert_contains(
        munu(&["check", LIFT, "-e", "true", "--data", "examples/arbiter.pg"], "").err,
        "this is a game",
    );
    assert_contains(
        munu(&["check", LIFT, "-e", "true", "--data", "-"], "").err,
        "the input is empty",
    );

    let folder = tempfile::tempdir().unwrap();
    let [model, formula] =
        ["model.mcf", "formula.aut"].map(|name| folder.path().join(name).display().to_string());
    fs::copy(LIFT, &model).and_then(|_| fs::write(&formula, "true")).unwrap();
    assert_eq!(munu(&["info", &model, "--json"], "").json()["kind"], "model");
    assert_contains(munu(&["sat", &formula], "").err, "named as a model");
}
