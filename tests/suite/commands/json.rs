//! The exact text of `--json`, in which scripts may rely on the order of the keys.

use crate::support::munu;

const STEP: &str = "des (0,1,2)\n(0,a,1)\n";

/// Asserts that the object consists of `keys`, and then of no errors and no warnings.
#[track_caller]
fn assert_keys(arguments: &[&str], input: &str, keys: &[&str]) {
    let ran = munu(&[arguments, &["--json"]].concat(), input);
    assert_eq!(ran.out, format!("{{{},\"errors\":[],\"warnings\":[]}}\n", keys.join(",")));
}

#[test]
fn the_details_of_a_single_property_are_also_at_the_top_level() {
    let keys = [
        r#""verdict":true"#,
        r#""verified":true"#,
        r#""satisfying_states":[0,1]"#,
        r#""properties":[{"name":"true","verdict":true,"verified":true,"satisfying_states":[0,1]}]"#,
    ];
    assert_keys(&["check", "-", "-e", "true", "--states", "--verify"], STEP, &keys);
}

#[test]
fn a_solution_comes_before_the_sizes_of_its_regions() {
    let game = "0 0 0 0;";
    let solution = munu(&["solve", "-", "-o", "-"], game).out;
    let output = format!("\"output\":{solution:?}");
    let keys = [r#""verdict":true"#, &output, r#""initial":0,"won_by_even":1,"won_by_odd":0"#];
    assert_keys(&["solve", "-", "-o", "-"], game, &keys);
}

#[test]
fn each_item_of_a_stream_has_a_line_with_its_number() {
    let ran = munu(&["sat", "-", "--from", "ltl", "--json"], "G a\nF a & G !a\n");
    let expected = [
        r#"{"verdict":true,"word":"cycle{a}","item":1,"errors":[],"warnings":[]}"#,
        r#"{"verdict":false,"item":2,"errors":[],"warnings":[]}"#,
    ];
    assert_eq!(ran.out.lines().collect::<Vec<_>>(), expected);
}
