//! The commands on words, as a user runs them.

use crate::support::{assert_contains, munu};

fn stream() -> String {
    munu(&["convert", "-", "--from", "ltl", "--to", "hoa"], "G a\nF a & G !a\nF G a\n").out
}

#[test]
fn each_automaton_of_a_stream_gets_its_answer() {
    let ran = munu(&["sat", "-"], stream());
    assert_eq!(ran.status, 1);
    assert_eq!(ran.out, "true\ncycle{a}\nfalse\ntrue\ncycle{a}\n");
    let ran = munu(&["classify", "-", "--json"], stream());
    let classes: Vec<_> = ran.json_lines().iter().map(|report| report["class"].clone()).collect();
    assert_eq!(classes, ["safety", "safety and guarantee", "persistence"]);
    assert_eq!(
        munu(&["check", "--word", "1; cycle{a}", "-"], stream()).out,
        "false\t-#1\nfalse\t-#2\ntrue\t-#3\n"
    );
    assert_eq!(munu(&["equiv", "-", "--ltl", "G a"], stream()).status, 2);
}

#[test]
fn a_file_gets_the_whole_stream_or_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.hoa");
    let convert = |size| {
        munu(
            &[
                "convert",
                "-",
                "--from",
                "ltl",
                "--branching",
                "deterministic",
                "--max-size",
                size,
                "-o",
                file.to_str().unwrap(),
            ],
            "G a\nF(a & X[8] G b)",
        )
    };
    assert_eq!(convert("50").status, 3);
    assert!(!file.exists());
    assert_eq!(convert("5000").status, 0);
    assert_eq!(std::fs::read_to_string(&file).unwrap().matches("--END--").count(), 2);
}

#[test]
fn operands_keep_their_order_and_the_witness_is_a_model() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("w.fsm").display().to_string();
    let often = "nu X. mu Y. ((a && <>X) || <>Y)";
    assert_eq!(munu(&["implies", "--ltl", "F G a", "-e", often], "").status, 0);
    let report =
        munu(&["equiv", "--ltl", "F G a", "-e", often, "--witness", &file, "--json"], "").json();
    assert_eq!(report["verdict"], false);
    assert_eq!(report["holds_in"], "second");
    assert_eq!(
        munu(&["check", &file, "--ltl", "F G a", "-e", often], "").out,
        format!("false\tF G a\ntrue\t{often}\n")
    );
}

#[test]
fn an_automaton_is_described_and_drawn() {
    let automaton = munu(&["convert", "--ltl", "G(\"<b>\" -> F c)", "--to", "hoa"], "").out;
    let report = munu(&["info", "-", "--json"], &automaton).json();
    assert_eq!(report["kind"], "automaton");
    assert_eq!(report["states"], 3);
    assert_eq!(report["linear"], true);
    assert_contains(munu(&["convert", "-", "--to", "svg"], &automaton).out, "&lt;b&gt;");
    assert_contains(munu(&["convert", "-", "--to", "dot"], &automaton).out, "digraph");
    assert_contains(munu(&["convert", "-", "--to", "mcf"], &automaton).err, "`<b>` is no name");
}

#[test]
fn a_branching_formula_warns_unless_words_are_asked_for() {
    let commands: [&[&str]; 9] = [
        &["equiv", "--ltl", "G F a"],
        &["implies", "--ltl", "G F a"],
        &["separate", "--ltl", "0"],
        &["classify"],
        &["convert", "--to", "hoa"],
        &["convert", "--to", "s1s"],
        &["convert", "--branching", "deterministic"],
        &["convert", "--construction", "mss"],
        &["collapse", "--to", "ltl"],
    ];
    for command in commands {
        let warns = |more: &[&str]| {
            let ran = munu(&[command, more, &["--strict"]].concat(), "");
            assert_eq!(ran.status == 2, ran.err.contains("read on infinite words"), "{}", ran.err);
            ran.status == 2
        };
        assert!(warns(&["-e", "[true*]<true*.a>true"]), "{command:?}");
        assert!(warns(&["-e", "[true*]<true>true"]), "{command:?}");
        assert!(!warns(&["-e", "[true*]<true*.a>true", "--over", "words"]), "{command:?}");
        for linear in
            ["p || q", "[true*.a.true*.b(1, 2)]false", "[true*.b] mu X. ([!a]X && <true>true)"]
        {
            assert!(!warns(&["-e", linear]), "{command:?} {linear}");
        }
        assert!(!warns(&["--ctl", "AG (p => AF q)"]), "{command:?}");
    }
    // What counts is the formula that is converted, and a word is a model like any other.
    for arguments in [
        &["convert", "-e", "<true*.a>true", "--negate", "--to", "hoa", "--strict"][..],
        &["check", "--word", "cycle{a}", "-e", "<true*.a>true", "--strict"],
    ] {
        assert_eq!(munu(arguments, "").status, 0);
    }
}

#[test]
fn a_warning_about_a_negation_says_so() {
    let ran = munu(&["convert", "-e", "[true*.a]false", "--negate", "--to", "ltl"], "");
    assert_contains(ran.err, "the negation of this formula");
}
