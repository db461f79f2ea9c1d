//! Every property that munu writes means the same when it is read back, whatever its labels and
//! atoms look like.

use munu::{Budget, Checker, Collapse, Equivalence, Format, Model, ModelBuilder, Reasoner, Word};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{assert_contains, ltl, model, property, reread, seeded, text_of, verdicts};

/// Labels that look like something else, or like each other.
const LABELS: &[&str] = &[
    "a",
    "a(1)",
    "a (1)",
    "a(01)",
    "a !1",
    "a(1,2)",
    "a(1, 2)",
    "a(1,\t2)",
    "a !1 !2",
    "a(_)",
    "a(min(1,2))",
    "a(succ(0))",
    "a(1+1)",
    "a(-1)",
    "a(2/4)",
    "a({1,2})",
    "a({2,1})",
    "a({x}+{y})",
    "a(⊤)",
    "a|b",
    "b|a",
    "a\\b",
    "a\\\\b",
    "a\"b",
    "a\\\"b",
    "a\\",
    "a'",
    "a%b",
    "a\u{1b}",
    "a\\u{1b}",
    "true",
    "false",
    "nil",
    "mu",
    "cover",
    "val",
    "val(1)",
    "i",
    "1",
    " a",
    "",
    "XOR",
    "xor",
    "XORa",
    "Fa",
    "F1",
    "U",
    "Ua",
    "Falsehood",
    "a=0",
    "cycle",
    "#a",
    "“a”",
];

/// The pieces of other labels.
const PIECES: &[&str] = &[
    "a", "b", "X", "U", "min", "1", "0", "_", "(", ")", ",", "|", "!", " ", "\t", "\"", "'", "\\",
    "%", "*", ".", "[", "]", "{", "}", "<", ">", "=", "#", "/", "^", "$", "é", "\u{85}",
    "\u{feff}",
];

fn labels() -> impl Strategy<Value = String> {
    let from_pieces = vec(select(PIECES), 1..6).prop_map(|pieces| pieces.concat());
    prop_oneof![3 => select(LABELS).prop_map(str::to_owned), 1 => from_pieces]
}

/// Unlike a label, an atom can have line breaks.
fn atoms() -> impl Strategy<Value = String> {
    let with_break = (labels(), select(&["\n", "\r", "\r\n"][..]), labels())
        .prop_map(|(before, line_break, after)| format!("{before}{line_break}{after}"));
    prop_oneof![3 => labels(), 1 => with_break]
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Each state has a loop with one of the labels. `None` if no file could hold one of them.
fn loops<S: AsRef<str>>(labels: &[S]) -> Option<Model> {
    let mut builder = ModelBuilder::new("loops");
    for (state, label) in (0..).zip(labels) {
        builder.transition(state, label.as_ref(), state);
    }
    builder.build(&Budget::new()).ok()
}

fn every_label_and(label: &str) -> Option<Model> {
    let possible = LABELS.iter().copied().filter(|label| loops(&[label]).is_some());
    loops(&possible.chain([label]).collect::<Vec<_>>())
}

fn assert_difference_reads_back(one: &str, other: &str) {
    let (Some(first), Some(second)) = (loops(&[one]), loops(&[other])) else { return };
    for equivalence in [Equivalence::Strong, Equivalence::Branching, Equivalence::WeakTrace] {
        let relation = first.equivalent(&second, equivalence, &Budget::new()).unwrap();
        assert_eq!(relation.holds, relation.difference.is_none(), "{one:?} {other:?}");
        let Some(difference) = relation.difference else { continue };
        for format in [Format::Mcf, Format::Mes] {
            let copy = reread(&difference, format);
            let found = [&first, &second].map(|model| munu::check(model, &copy).unwrap().holds());
            assert_eq!(found, [true, false], "{one:?} {other:?} {}", text_of(&difference, format));
        }
    }
}

#[test]
fn a_distinguishing_formula_tells_any_two_labels_apart() {
    for one in LABELS {
        for other in LABELS {
            assert_difference_reads_back(one, other);
        }
    }
}

#[test]
fn a_difference_in_a_value_that_has_no_spelling_gets_no_formula() {
    let with_value =
        |index| model(&format!("x(2) S \"max(1,2)\" \"min(1,2)\"\n---\n{index}\n---\n1 1 \"a\"\n"));
    for [one, other] in [[0, 1], [1, 0]] {
        let relation =
            with_value(one).equivalent(&with_value(other), Equivalence::Strong, &Budget::new());
        let relation = relation.unwrap();
        assert!(!relation.holds && relation.difference.is_none());
        assert_contains(&relation.warnings[0], "no formula can spell");
    }
}

#[test]
fn a_pattern_in_typographic_quotes_keeps_its_apostrophe() {
    let model = loops(&["a'", "a"]).unwrap();
    assert_eq!(verdicts(&model, &reread(&property("<‘a'’>true"), Format::Mcf)), [true, false]);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn distinguishing_formulas_keep_their_labels(one in labels(), other in labels()) {
        assert_difference_reads_back(&one, &other);
    }

    #[test]
    fn formulas_keep_their_labels(label in labels()) {
        let Some(model) = every_label_and(&label) else { return Ok(()) };
        let original = property(format!("<{}>true", quoted(&label)));
        for format in [Format::Mcf, Format::Mes] {
            prop_assert_eq!(verdicts(&model, &reread(&original, format)), verdicts(&model, &original));
        }
    }

    #[test]
    fn a_collapse_keeps_the_labels_of_its_model(label in labels()) {
        let Some(model) = every_label_and(&label) else { return Ok(()) };
        let text = quoted(&label);
        let modal = property(format!("nu X. mu Y. (<{text}>X || <!{text}>Y)"));
        for original in [modal, ltl(format!("GF {text}"))] {
            let collapsed = Collapse::new().like(&original, &Checker::new(&model)).unwrap().property;
            for format in [Format::Mcf, Format::Mes, Format::Mcl] {
                let copy = reread(&collapsed, format);
                let text = text_of(&collapsed, format);
                prop_assert_eq!(verdicts(&model, &copy), verdicts(&model, &original), "{}", text);
            }
        }
    }

    #[test]
    fn strings_of_mcl_stay_exact(label in labels()) {
        let Some(model) = every_label_and(&label) else { return Ok(()) };
        let written = reread(&property(format!("<{}>true", quoted(&label))), Format::Mcl);
        let expected: Vec<bool> = model.transitions().map(|step| step.label == label).collect();
        prop_assert_eq!(&verdicts(&model, &written), &expected);

        let collapsed = Collapse::new().like(&written, &Checker::new(&model)).unwrap().property;
        for format in [Format::Mcf, Format::Mes, Format::Mcl] {
            prop_assert_eq!(&verdicts(&model, &reread(&collapsed, format)), &expected);
        }
    }

    #[test]
    fn properties_of_words_and_words_keep_their_atoms(one in atoms(), other in atoms()) {
        prop_assume!(one != other);
        let original = property(format!(
            "HOA: v1\nStart: 0 AP: 2 {} {} Acceptance: 1 Inf(0) --BODY-- \
             State: 0 [0&!1] 1 State: 1 {{0}} [1&!0] 1 --END--",
            quoted(&one),
            quoted(&other)
        ));
        let reasoner = Reasoner::new();
        for format in [Format::Ltl, Format::Hoa] {
            prop_assert!(reasoner.are_equivalent(&original, &reread(&original, format)).unwrap());
        }

        let text = reasoner.witness(&original).unwrap().unwrap().word.unwrap().to_string();
        prop_assert!(!text.contains(char::is_control));
        let copy: Word = text.parse().unwrap();
        prop_assert_eq!(copy.letters().collect::<Vec<_>>(), [[&*one], [&*other]]);
    }
}

#[test]
fn a_suggested_label_has_the_quotes_that_it_needs() {
    let model = loops(&["put(min(1,2))"]).unwrap();
    let typo = property("<put>true");
    let query = Checker::new(&model).prepare(&typo).unwrap();
    assert_contains(&query.warnings()[0], "`\"put(min(1,2))\"`");
}
