//! Very deep and very long inputs are answered, on a test thread's small stack; limits are kept.

use std::time::Duration;

use munu::{Budget, Checker, ErrorKind, Input, Model, Property};

use crate::support::{assert_contains, holds, model, path, try_check};

const DEPTH: usize = 100_000;

fn cycle() -> Model {
    model("des (0,3,3)\n(0,a,1)\n(1,a,0)\n(1,b,2)\n")
}

fn nested(open: &str, middle: &str, close: &str) -> String {
    [open.repeat(DEPTH), middle.to_owned(), close.repeat(DEPTH)].concat()
}

fn each_level(part: impl Fn(usize, &str) -> String) -> String {
    (0..DEPTH).map(|level| part(level, ["nu", "mu"][level % 2])).collect()
}

#[test]
fn deep_state_formulas() {
    let model = cycle();
    for (open, close) in [
        ("(", ")"),
        ("!", ""),
        ("<a>", ""),
        ("[a*]", ""),
        ("true && ", ""),
        ("(", " || false)"),
        ("true => ", ""),
        ("mu X. ", ""),
        ("cover(a){", "}"),
    ] {
        assert!(holds(&model, &nested(open, "true", close)), "{open}");
    }
    assert!(holds(&model, &format!("val({})", nested("!(", "true", ")"))));
}

#[test]
fn deep_regular_formulas_and_values() {
    let model = cycle();
    for (open, close) in [
        ("(", ")*"),
        ("(", ")+"),
        ("!", ""),
        ("a.", ""),
        ("(", ".a)"),
        ("b + ", ""),
        ("(a + b).", ""),
        ("(a.", ")*"),
        ("b || ", ""),
    ] {
        assert!(holds(&model, &format!("<{}>true", nested(open, "a", close))), "{open}");
    }
    let label = format!("a({})", nested("f([{", "1", "}])"));
    assert!(holds(&path(&[&label]), &format!("<{label}>true")));
}

#[test]
fn deep_alternation() {
    let (model, closers) = (cycle(), ")".repeat(DEPTH));
    let binders = each_level(|level, sign| format!("{sign} X{level}. "));
    assert!(holds(&model, &format!("{binders}<a>X0")));
    assert!(!holds(&model, &format!("{binders}<a>X1")));
    assert!(holds(
        &model,
        &format!("{binders}{}false", each_level(|level, _| format!("<a>X{level} || ")))
    ));
    assert!(!holds(
        &model,
        &format!("{binders}{}true", each_level(|level, _| format!("[a]X{level} && ")))
    ));
    let chained =
        each_level(|level, sign| format!("{sign} X{level}. (<a>X{} || ", level.saturating_sub(1)));
    assert!(holds(&model, &format!("{chained}false{closers}")));
    let system =
        each_level(|level, sign| format!("{sign} X{level} = <a>X{};", (level + 1) % DEPTH));
    assert!(holds(&model, &format!("{system} init X7;")));
}

#[test]
fn warnings_are_bounded_in_number() {
    let formula = each_level(|level, _| format!("[x{level}] mu X. true && ")) + "true";
    let property = Property::parse(&formula).unwrap();
    assert_eq!(property.warnings().len(), 10);
    let outcome = munu::check(&cycle(), &property).unwrap();
    assert_contains(&outcome.warnings()[20], "99990 more");
}

#[test]
fn a_fault_on_a_long_line_shows_only_its_surroundings() {
    let error = try_check(&cycle(), &nested("(", "?", ")")).unwrap_err();
    let place = error.diagnostic().place().unwrap();
    assert_eq!((place.column, &place.excerpt[place.mark.clone()]), (DEPTH as u64 + 1, "?"));
    assert!(place.excerpt.len() < 200);
}

#[test]
fn limits_give_no_verdict() {
    let (model, property) = (cycle(), Property::parse("nu X. mu Y. <a>X || [b]Y").unwrap());
    for (budget, cause) in [
        (Budget::new().max_size(5), "positions"),
        (Budget::new().timeout(Duration::ZERO), "no answer within"),
    ] {
        let error = Checker::new(&model).budget(budget).check(&property).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_contains(error, cause);
    }
    let error =
        Model::read(Input::text("m", "des (0,0,9)"), &Budget::new().max_size(8)).unwrap_err();
    assert_contains(error, "more than 8 states");
}

#[test]
fn an_endless_line_is_refused() {
    let error = Model::read(Input::reader("m", std::io::repeat(b'x')), &Budget::new()).unwrap_err();
    assert_contains(error, "longer than munu's limit");
}

#[test]
fn long_chains_of_stars_within_one_fixpoint() {
    assert!(holds(&cycle(), &format!("nu X. {}X", "[a*]<b*>".repeat(DEPTH / 2))));
}

#[test]
fn long_disjunctions_of_labels_and_values() {
    let labels = each_level(|n, _| format!("(0,\"a({n})\",0)\n"));
    let any = each_level(|n, _| format!("a({n}) || "));
    assert!(holds(
        &model(&format!("des (0,{DEPTH},1)\n{labels}")),
        &format!("[!({any}false)]false")
    ));
    let values = each_level(|n, _| format!(" \"{n}\""));
    let one_state = model(&format!("x({DEPTH}) Nat{values}\n---\n77\n---\n"));
    assert!(holds(&one_state, &(each_level(|n, _| format!("val(x == {n}) || ")) + "false")));
}

#[test]
fn endless_blank_lines_are_refused() {
    use std::io::Read;
    for head in ["des (0,1,1)\n", "parity 1;\n"] {
        let input = Input::reader("m", head.as_bytes().chain(std::io::repeat(b'\n')));
        assert_contains(
            munu::Document::read(input, &Budget::new()).unwrap_err(),
            "a run of blank lines",
        );
    }
}

#[test]
fn a_huge_formula_is_not_compared_and_a_deep_one_is_at_once_with_itself() {
    let huge = Property::parse(&nested("<a><b><c>", "true", "")).unwrap();
    assert_contains(munu::Reasoner::new().witness(&huge).unwrap_err(), "more than 250000 nodes");
    let stars =
        Property::parse(&format!("[{}a{}]<b>true && p", "(".repeat(10_000), ")*".repeat(10_000)))
            .unwrap();
    let few_positions = munu::Reasoner::new().budget(Budget::new().max_size(500_000));
    assert!(few_positions.difference(&stars, &stars).unwrap().is_none());
}
