//! Formulas of LTL for automata that are not linear, against direct evaluation on lassos.

use munu::{Branching, Budget, ErrorKind, Format, Property};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::{Lasso, automata, lassos, ltl_formulas};
use crate::support::{assert_contains, ltl, property, reread, seeded, text_of};

fn deterministic(property: &Property) -> Property {
    let made = property.with_branching(Branching::Deterministic, &Budget::new());
    reread(&made.unwrap(), Format::Hoa)
}

fn accepts(property: &Property, word: &Lasso) -> bool {
    property.accepts(&word.word(), &Budget::new()).unwrap()
}

/// The word with its first letters repeated, at its start or at the start of each round of its cycle.
fn pumped(word: &Lasso, length: usize, times: usize) -> [Lasso; 2] {
    let repeated = word.letters[..length.min(word.letters.len())].repeat(times);
    let (stem, cycle) = word.letters.split_at(word.stem);
    [
        Lasso { letters: [stem, &repeated, cycle].concat(), stem: stem.len() + repeated.len() },
        Lasso { letters: [stem, &repeated, cycle].concat(), stem: stem.len() },
    ]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_automaton_for_a_formula_becomes_a_formula_again(
        formula in ltl_formulas(2),
        words in vec(lassos(), 20),
    ) {
        match deterministic(&ltl(&formula)).to_text(Format::Ltl, &Budget::new()) {
            Ok(text) => {
                let back = ltl(&text);
                for word in &words {
                    prop_assert_eq!(accepts(&back, word), formula.holds(word), "{}", text);
                }
            }
            Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Limit, "{}", error),
        }
    }

    #[test]
    fn a_formula_is_found_only_for_an_automaton_that_does_not_count(
        automaton in automata(2),
        words in vec(lassos(), 20),
    ) {
        match property(&automaton).to_text(Format::Ltl, &Budget::new()) {
            Ok(text) => {
                let formula = ltl(&text);
                for word in &words {
                    prop_assert_eq!(accepts(&formula, word), automaton.accepts(word), "{}", text);
                    for (one, other) in pumped(word, 2, 6).iter().zip(&pumped(word, 2, 7)) {
                        prop_assert_eq!(automaton.accepts(one), automaton.accepts(other));
                    }
                }
            }
            Err(error) => prop_assert_ne!(error.kind(), ErrorKind::Internal, "{}", error),
        }
    }
}

#[test]
fn common_formulas_come_back_short() {
    for text in [
        "G F a",
        "F G a",
        "G(a -> F b)",
        "G F a -> G F b",
        "G F a & G F b & G F c & G F d & G F e",
        "a & G(a <-> X !a)",
        "G(a -> (!b W c))",
        "a U (b & X(c & F(d & X F e)))",
    ] {
        let back = text_of(&deterministic(&ltl(text)), Format::Ltl);
        assert!(back.len() <= 2 * text.len(), "{text}: {back}");
        assert!(munu::Reasoner::new().are_equivalent(&ltl(text), &ltl(&back)).unwrap());
    }
}

#[test]
fn a_language_that_counts_has_no_formula() {
    for (text, period) in [
        ("nu X. (p && <><>X)", 2),
        ("mu X. (p || <><><>X)", 3),
        // Only a loop shows this counter, since no prefix matters.
        ("nu X. mu Y. (<>Y || p && <>(mu Z. (p && <>X || !p && <>(!p && <>Z))))", 2),
    ] {
        let error = property(text).to_text(Format::Ltl, &Budget::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert_contains(&error, "no formula of LTL has this language");
        assert_contains(&error, &format!("modulo {period}"));
    }
}

#[test]
fn an_automaton_may_count_where_its_language_does_not() {
    let even_or_odd = property("mu X. (p || <>p || <><>X)");
    assert_eq!(text_of(&even_or_odd, Format::Ltl), "F p\n");
}
