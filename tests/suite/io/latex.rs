//! Properties as mathematics for LaTeX.

use munu::{Budget, Format, Input, Property};
use proptest::prelude::*;

use crate::reference::{equations, formulas, ltl_formulas};
use crate::support::{assert_contains, ltl, property, seeded, text_of};

/// The text without its delimiters, its thin spaces and the commands for its fonts.
fn plain(property: &Property) -> String {
    let mut text = text_of(property, Format::Latex).replace('\n', " ");
    for noise in
        ["\\(", "\\)", "\\,", "\\mathbin", "\\mathbf", "\\mathsf", "\\mathit", "\\texttt", "{", "}"]
    {
        text = text.replace(noise, "");
    }
    text.trim().to_owned()
}

fn assert_is_balanced(text: &str) {
    for (open, close) in [('{', '}'), ('(', ')'), ('[', ']')] {
        assert_eq!(text.matches(open).count(), text.matches(close).count(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_formula_and_system_can_be_written(formula in formulas(), equations in equations()) {
        for written in [property(&formula), property(&equations), property(&equations).negated()] {
            assert_is_balanced(&text_of(&written, Format::Latex));
        }
    }

    #[test]
    fn ltl_reads_back_as_it_was_written(formula in ltl_formulas(2)) {
        let mut text = plain(&ltl(&formula));
        for (command, sign) in [
            ("\\neg", "!"), ("\\wedge", "&"), ("\\vee", "|"), ("\\oplus", "xor"),
            ("\\leftrightarrow", "<->"), ("\\rightarrow", "->"),
        ] {
            text = text.replace(command, sign);
        }
        prop_assert_eq!(text_of(&ltl(&text), Format::Mes), text_of(&ltl(&formula), Format::Mes), "{}", text);
    }
}

#[test]
fn temporal_operators_keep_their_names() {
    let [bracketed, bare] = ["AG (AX p)", "AG AX p"].map(|text| Property::parse_ctl(text).unwrap());
    assert_eq!(plain(&bracketed), plain(&bare));
    let ctl = Property::parse_ctl("AG (p => A[p U EX q]) && EG AF <>q").unwrap();
    assert_eq!(
        plain(&ctl),
        "AG (p \\rightarrow A[p U EX q]) \\wedge EG AF \\langle true \\rangle q"
    );
    assert_eq!(plain(&ltl("F[1..3] a").negated()), "\\neg X F_\\le 2 a");
}

#[test]
fn a_binder_shows_how_far_it_reaches() {
    assert_eq!(plain(&property("(mu X. [a*+b]X) || p")), "(\\mu X. [a^* + b] X) \\vee p");
}

#[test]
fn a_label_stays_text() {
    let text = text_of(&property(r#"<"\\input{x} % $ ^^M_~#&中">true"#), Format::Latex);
    assert_contains(
        &text,
        "input\\symbol{123}x\\symbol{125}\\ \\%\\ \\symbol{36}\\ \\symbol{94}\\symbol{94}M",
    );
    assert!(text.is_ascii() && !text.contains("\\input"), "{text}");
}

#[test]
fn mcl_is_written_by_its_meaning() {
    let input = Input::text("loop", "< \"a\" > @").format(Format::Mcl);
    assert_contains(plain(&Property::read(input, &Budget::new()).unwrap()), "\\nu");
}

#[test]
fn depth_is_no_limit() {
    let text = text_of(&property("<a>".repeat(100_000) + "true"), Format::Latex);
    assert!(text.lines().all(|line| line.len() < 200));
}
