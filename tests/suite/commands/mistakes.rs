//! Inputs that are not quite what a command expects are understood, or get a hint.

use std::fs;

use crate::support::{assert_contains, munu};

const LIFT: &str = "examples/lift.aut";

#[test]
fn a_likely_mistake_gets_a_hint() {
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
fn temporal_logics_are_told_by_their_content() {
    assert_eq!(munu(&["sat", "-"], "G F a & F G !a\n").out, "false\n");
    assert_eq!(munu(&["check", LIFT, "-"], "AG EF <open(1)>true").out, "true\n");
    assert_eq!(munu(&["sat", "-", "--from", "mcf"], "G F a").status, 2);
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
    fs::copy(LIFT, &model).unwrap();
    fs::write(&formula, "true").unwrap();
    assert_eq!(munu(&["info", &model, "--json"], "").json()["kind"], "model");
    assert_contains(munu(&["sat", &formula], "").err, "named as a model");
}

/// The library words a remedy in its own terms, and the program must word it again everywhere.
#[test]
fn help_names_flags_on_standard_error_in_json_and_on_the_page() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("why.html").display().to_string();
    let model = "des (0,1,2)\n(0,i,1)\n";
    let ran = munu(&["check", "-", "-e", "<tau>true", "--html", &file, "--json"], model);
    let page = fs::read_to_string(&file).unwrap();
    for text in [ran.err, ran.out, page] {
        assert_contains(&text, "--tau i");
        assert!(!text.contains("Checker::"), "{text}");
    }

    let ran = munu(&["check", LIFT, "-e", "true", "--max-size", "3", "--json"], "");
    assert_eq!(ran.json()["errors"][0]["help"][0], "raise --max-size, if memory allows");
}
