//! `info --labels`.

use crate::support::{assert_contains, munu};

#[test]
fn labels_are_grouped_by_action_and_numbers_are_in_order() {
    let sorted = ["a", "a(-10)", "a(-2)", "a(9)", "a(10)", "a|b", "a2", "a10", "a_b", "b\u{1b}"];
    let mut model = "des (0,11,1)\n(0,a,0)\n".to_owned();
    for label in sorted.iter().rev() {
        model += &format!("(0,\"{label}\",0)\n");
    }
    let json = munu(&["info", "-", "--labels", "--json"], &model).json();
    let listed = json["label_counts"].as_array().unwrap();
    assert_eq!(Vec::from_iter(listed.iter().map(|own| own["label"].as_str().unwrap())), sorted);
    assert_eq!(json["labels"], 10);

    let text = munu(&["info", "-", "--labels"], &model).out;
    assert_contains(&text, "transitions  label\n          2  a\n");
    assert!(!text.contains('\u{1b}'));
}

#[test]
fn only_a_model_has_labels() {
    let ran = munu(&["info", "-e", "true", "--labels"], "");
    assert_eq!(ran.status, 2);
    assert_contains(ran.err, "needs a model");
}
