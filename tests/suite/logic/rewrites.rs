//! Negation, simplification, guarding and printing against the naive evaluator.

use munu::{Budget, ErrorKind, Format, Property};
use proptest::prelude::*;

use crate::reference::{System, alternating, equations, formulas, systems};
use crate::support::{assert_contains, model, property, reread, seeded, text_of, verdicts};

/// `expected` is the value of `original` in each state of `system`.
fn keeps_the_meaning(original: Property, system: &System, expected: Vec<bool>) {
    let model = model(&system.to_fsm());
    let budget = Budget::new();
    let max_depth = original.summary(&budget).unwrap().alternation_depth.max(1);
    let simple = original.simplified(&budget).unwrap();
    let guarded = original.guarded(&budget).unwrap();
    for format in [Format::Mes, Format::Mcf] {
        for (rewritten, must_be_guarded) in [(&original, false), (&simple, false), (&guarded, true)]
        {
            if let Err(error) = rewritten.to_text(format, &Budget::new().max_size(20_000)) {
                assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
                continue;
            }
            let read = reread(rewritten, format);
            assert_eq!(verdicts(&model, &read), expected, "{}", text_of(rewritten, format));
            let summary = read.summary(&budget).unwrap();
            assert!(summary.alternation_depth <= max_depth);
            assert!(summary.guarded || !must_be_guarded);
        }
    }
    let opposite: Vec<bool> = expected.iter().map(|holds| !holds).collect();
    assert_eq!(verdicts(&model, &reread(&original.negated(), Format::Mes)), opposite);
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn of_formulas(
        formula in prop_oneof![3 => formulas(), 1 => alternating(5)],
        system in systems(6),
    ) {
        keeps_the_meaning(property(&formula), &system, formula.evaluate(&system));
    }

    #[test]
    fn of_equation_systems(equations in equations(), system in systems(6)) {
        keeps_the_meaning(property(&equations), &system, equations.evaluate(&system));
    }
}

fn simplified(text: &str, format: Format) -> String {
    text_of(&property(text).simplified(&Budget::new()).unwrap(), format)
}

#[test]
fn simplifying_removes_what_it_promises() {
    for (text, expected) in [
        ("p && (nu X. [a]X) && (q || mu Y. <a>Y)", "p && q"),
        ("<false>p || [false]q", "true"),
        ("mu X. nu Y. (p || <a>X)", "mu X. (p || <a>X)"),
        ("mu A = B; mu B = p || <a>A; nu Unused = q; init A;", "mu A. (p || <a>A)"),
        (
            "(nu X. (p && [a]X)) || (nu Y. (p && [a](p && [a]Y)))",
            "(nu X. (p && [a]X)) || (nu Y. (p && [a](p && [a]Y)))",
        ),
        ("(nu X. (p && [a]X)) || (nu Y. ([a]Y && p))", "nu X. (p && [a]X)"),
        ("(p && q) && (q && (r && p))", "p && q && r"),
        ("[true*]<(!a)*.b>true", "[true*]<(!a)*><b>true"),
    ] {
        assert_eq!(simplified(text, Format::Mcf).trim_end(), expected, "{text}");
    }
}

#[test]
fn written_names_capture_nothing() {
    assert_eq!(
        simplified("X && mu X. (<a>X || S && [b*]X1)", Format::Mcf),
        "X && (mu X2. (<a>X2 || (S && [b*]X1)))\n"
    );
    assert_eq!(
        simplified("nu X'. <a>X' && mu and. [b]and", Format::Mcl),
        "nu X_ . (<\"a\"> X_ and (mu and1 . [\"b\"] and1))\n"
    );
}

#[test]
fn shared_parts_stay_shared_or_their_size_is_given() {
    let choices = property(format!("<{}c>true", "(a + b) . ".repeat(40)));
    assert!(text_of(&choices, Format::Mes).len() < 5000);
    let error = choices.to_text(Format::Mcf, &Budget::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_contains(&error, &format!("has {} nodes", 5 * (1u64 << 40) - 3));
    assert_contains(&error, "Format::Mes");
}

#[test]
fn deep_formulas_are_rewritten() {
    let levels = 0..30_000;
    let binders: String =
        levels.clone().map(|n| format!("{} X{n}. ", ["mu", "nu"][n % 2])).collect();
    let uses: String = levels.map(|n| format!("<a{n}>X{n} || ")).collect();
    let deep = property(format!("{binders}({uses}p)"));
    let budget = Budget::new();
    for format in [Format::Mes, Format::Mcf] {
        let summary = reread(&deep.simplified(&budget).unwrap(), format).summary(&budget).unwrap();
        assert_eq!((summary.alternation_depth, summary.emerson_lei_depth), (30_000, 30_000));
    }
}
