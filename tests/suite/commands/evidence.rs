//! `check` with its options for explaining. What the page does in a browser is in `tests/browser.py`.

use std::fs;

use serde_json::json;

use crate::support::{assert_contains, munu};

const HOSTILE: &str = "des (0,2,2)\n(0,\"</script><b>&amp;\\ 'x'\",1)\n(1,\"bell\u{7}\",1)\n";

#[test]
fn off_a_terminal_an_explanation_needs_its_option() {
    let arguments = ["check", "-", "-e", "[true.true]false"];
    assert_eq!(munu(&arguments, HOSTILE).out, "false\n");
    assert_contains(
        munu(&[&arguments[..], &["--explain"]].concat(), HOSTILE).out,
        "1 --bell\\u{7}--> 1",
    );
    let report = munu(
        &[&arguments[..], &["--explain", "--json", "--verify", "--vacuity"]].concat(),
        HOSTILE,
    )
    .json();
    assert_eq!(report["verified"], true);
    assert_eq!(report["vacuous"], json!([]));
    assert_eq!(report["explanation"]["shape"], "trace");
    assert_eq!(report["explanation"]["lines"][0]["label"], "</script><b>&amp;\\ 'x'");
}

#[test]
fn evidence_is_a_model_with_the_same_verdict() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("why.aut").display().to_string();
    let report = munu(
        &["check", "examples/lift.aut", "examples/lift-served.mcf", "--evidence", &file, "--json"],
        "",
    )
    .json();
    assert_eq!(report["evidence"], json!({"states": [0, 3, 5, 12], "transitions": 4}));
    assert_eq!(munu(&["check", &file, "examples/lift-served.mcf"], "").status, 1);
    munu(&["check", "-", "-e", "[true.true]false", "--evidence", &file], HOSTILE);
    assert_eq!(fs::read_to_string(&file).unwrap().replace(' ', ""), HOSTILE.replace(' ', ""));
    for (options, cause) in
        [(["-e", "false"], "for one property"), (["--html", &file], "a file of its own")]
    {
        let ran = munu(
            &[&["check", "examples/lift.aut", "-e", "true", "--evidence", &file], &options[..]]
                .concat(),
            "",
        );
        assert_eq!(ran.status, 2);
        assert_contains(ran.err, cause);
    }
}

#[test]
fn the_page_has_every_verdict_and_keeps_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("why.html").display().to_string();
    let endless = "nu X(n:Nat = 0). val(n >= 0) && []X(n + 1)";
    let properties = ["-e", "[\"</script>\" || true]false", "--ctl", "EG true", "-e", endless];
    let ran = munu(
        &[&["check", "-", "--html", &file, "--max-size", "500"], &properties[..]].concat(),
        HOSTILE,
    );
    let page = fs::read_to_string(&file).unwrap();
    assert_eq!(ran.status, 1);
    assert_eq!(page.matches("</script>").count(), 1);
    assert_eq!(page.matches("<svg").count(), 2);
    assert!(!page.contains("<b>") && !page.contains('\u{7}'));
    for word in ["true", "false", "unknown"] {
        assert_contains(&page, &format!("verdict {word}"));
    }
}

#[test]
fn json_has_steps_where_the_text_has_only_the_cause() {
    let arguments = ["check", "examples/lift.aut", "-e", "[true*]<true>true", "--explain"];
    let text = munu(&arguments, "").out;
    let report = munu(&[&arguments[..], &["--json"]].concat(), "").json();
    let explanation = &report["explanation"];
    assert!(!text.contains("-->") && text.contains(explanation["cause"].as_str().unwrap()));
    assert!(explanation["lines"].as_array().unwrap().iter().any(|line| line["event"] == "step"));
}
