//! Long choices, many labels and long formulas: the work stays in proportion, and the answers right.

use munu::{Budget, Checker, Model};

use crate::support::{assert_contains, model, property, states};

fn model_of(states: u64, transitions: impl Iterator<Item = (u64, String, u64)>) -> Model {
    let lines = transitions.map(|(from, label, to)| format!("({from},\"{label}\",{to})\n"));
    let lines = Vec::from_iter(lines);
    model(&format!("des (0,{},{states})\n{}", lines.len(), lines.concat()))
}

/// Reads a value in state 0 and sends it from the state that `holder` names, but for one that is `lost`.
fn buffer(values: u64, holder: fn(u64) -> u64, lost: Option<u64>) -> Model {
    let reads = (0..values).map(|n| (0, format!("r({n})"), holder(n)));
    let sent = (0..values).filter(|&n| Some(n) != lost);
    model_of(holder(values - 1) + 1, reads.chain(sent.map(|n| (holder(n), format!("s({n})"), 0))))
}

/// The verdict, with its evidence verified, and the steps for each transition.
fn explained(model: &Model, formula: &str) -> (bool, u64) {
    let property = property(formula);
    let mut query = Checker::new(model).with_evidence(true).prepare(&property).unwrap();
    let outcome = query.solve().unwrap();
    assert_eq!(query.explain().unwrap().verify().unwrap(), None, "{formula}");
    (outcome.holds(), outcome.stats().steps / model.transition_count())
}

#[test]
fn evidence_takes_no_pass_for_each_label() {
    let fan = model_of(2, (0..10000).map(|n| (0, format!("a({n})"), 1)));
    for (formula, expected) in [
        ("forall n:Nat. [a(n)]false", false),
        ("[true*]forall n:Nat. [a(n)][true]false", true),
        ("exists n:Nat. <a(n)>[a(n)]false", true),
        ("forall n:Nat. val(n < 10000) => <a(n)>true", true),
        ("forall n:Nat. val(n < 10001) => <a(n)>true", false),
    ] {
        let (holds, steps) = explained(&fan, formula);
        assert!(holds == expected && steps < 100, "{formula}: {holds} in {steps}");
    }
}

#[test]
fn instances_are_solved_only_where_plays_reach_them() {
    let formulas = [
        "[true*]forall n:Nat. [r(n)]<s(n)>true",
        "[true*]forall n:Nat. [r(n)]mu X. (<s(n)>true || <tick>X)",
        "nu X. forall n:Nat. [r(n)]<s(n)>X",
        // A parameter makes the unfolding follow the states.
        "nu X(b:Bool = true). (val(b || !b) && forall n:Nat. [r(n)]<s(n)>X(!b))",
    ];
    for holder in [|n| n + 1, |_| 1] {
        for lost in [None, Some(1234)] {
            let buffer = buffer(5000, holder, lost);
            for formula in formulas {
                let (holds, steps) = explained(&buffer, formula);
                assert!(holds == lost.is_none() && steps < 100, "{formula}: {holds} in {steps}");
            }
        }
    }
    // Only the state that is stuck cannot come back to the read of its value.
    assert_eq!(states(&buffer(5000, |n| n + 1, Some(1234)), formulas[0]), [1235]);
}

#[test]
fn the_engine_takes_over_where_plays_reach_everything() {
    for lost in [None, Some(123)] {
        let buffer = buffer(500, |n| n + 1, lost);
        let everywhere = property("forall n:Nat. [true*.r(n)]<s(n)>true");
        let outcome = munu::check(&buffer, &everywhere).unwrap();
        assert_eq!((outcome.holds(), outcome.stats().parity_blocks), (lost.is_none(), 0));
    }
}

#[test]
fn an_explicit_game_that_is_too_large_is_no_limit() {
    let (buffer, formula) = (buffer(5000, |_| 1, None), "[true*]forall n:Nat. [r(n)]<s(n)>true");
    let checker = Checker::new(&buffer).budget(Budget::new().max_size(6000));
    assert!(checker.check(&property(formula)).unwrap().holds());
}

#[test]
fn vacuity_gives_up_on_a_long_formula_by_its_work() {
    let ring = model_of(1, [(0, "a".to_owned(), 0)].into_iter());
    let vacuity = |length| {
        Checker::new(&ring).vacuity(&property("<a>".repeat(length) + "true")).unwrap().undecided
    };
    assert_eq!(vacuity(100), []);
    let warning = vacuity(100_000).remove(0);
    assert_contains(&warning, "subformulas were tried");
    let tried = warning.message().split(' ').find_map(|word| word.parse::<u64>().ok());
    assert!(tried.is_some_and(|tried| tried < 30), "{warning}");
}
