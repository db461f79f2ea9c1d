//! What is refused, warned of, or stopped at a limit.

use munu::{Budget, ErrorKind};

use super::{explore, explored};
use crate::support::assert_contains;

#[test]
fn bad_input_gets_its_place_and_its_cause() {
    for (text, column, cause) in [
        ("act a; init a +;", 16, "expected a process"),
        ("act a; init 1 < 2 -> a;", 13, "needs brackets"),
        ("act a; init a; init a;", 16, "a second `init`"),
        ("act send; init sned;", 16, "did you mean `send`?"),
        ("act a: Nat; init a(true);", 20, "sort Nat"),
        ("act a: Nat; a: Int; init a(1);", 26, "several declarations"),
        ("act a; init a @ 1;", 15, "time is not supported"),
        ("act a; init delta @ 1;", 19, "time is not supported"),
        ("act a; init dist b: Bool[1/2]. a;", 13, "probabilities"),
        ("act a; proc P = P + a; init P;", 17, "unguarded recursion"),
        ("act a; init a . (a || a);", 20, "inside a sequential process"),
        ("act a: Nat; init sum n: Nat. a(n);", 22, "nothing bounds this sum"),
        ("sort D; act a: D; glob d: D; init a(d);", 24, "no value of sort D"),
    ] {
        let error = explore(text, &Budget::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{text}");
        assert_contains(&error, &format!("spec:1:{column}:"));
        assert_contains(&error, cause);
    }
}

#[test]
fn a_condition_that_does_not_reduce_comes_with_a_shortest_trace() {
    let text = "act a: Nat; proc P(l: List(Nat)) = (head(l) > 0) -> a(head(l)) . P(tail(l)); init P([4, 7]);";
    let error = explore(text, &Budget::new()).unwrap_err();
    assert_contains(&error, "`head(l)` does not reduce for `[]`");
    assert_contains(&error, "after 2 steps: a(4) . a(7)");
}

#[test]
fn a_term_that_does_not_reduce_is_not_taken_to_differ_from_a_pattern() {
    let text = "act s, r, c: List(Nat);
        proc R = sum x: Nat. (x < 2) -> r([x]);
        init allow({c}, comm({s | r -> c}, s(tail([])) || R));";
    assert_contains(explore(text, &Budget::new()).unwrap_err(), "does not reduce");
}

#[test]
fn a_limit_names_what_keeps_growing() {
    for (text, cause) in [
        (
            "act a: Nat; proc P(b: Bool, n: Nat) = b -> a(n) . P(b, n + 1); init P(true, 0);",
            "parameter `n`",
        ),
        ("act a, b; proc P = a . P . b + b; init P;", "calls wait to return"),
    ] {
        let error = explore(text, &Budget::new().max_size(1000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_contains(error, cause);
    }
}

#[test]
fn a_set_that_gathers_ever_more_conditions_is_stopped() {
    for next in ["s * {n: Nat | n < k}", "s + s * {n: Nat | n < k}"] {
        let text = format!(
            "act a; proc P(s: Set(Nat), k: Nat) = (1 in s) -> a . P({next}, k + 1); init P({{n: Nat | n > 0}}, 2);"
        );
        let error = explore(&text, &Budget::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_contains(error, "the parameter `s` keeps growing");
    }
}

#[test]
fn exponentially_many_steps_in_one_state_are_refused() {
    let mut text = "act a, b; init P0; proc P40 = a;".to_owned();
    for level in 0..40 {
        let next = level + 1;
        text += &format!("P{level} = P{next} . a + P{next} . b;");
    }
    let error = explore(&text, &Budget::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_contains(error, "too many alternatives");
}

#[test]
fn the_classic_slips_are_warned_of() {
    let model =
        explored("act a, b, c, d; proc Q = d; init allow({a, d}, comm({a | b -> c}, a || b));");
    let messages = Vec::from_iter(model.warnings().iter().map(|warning| warning.message()));
    let expected = [
        "the process `Q` is never reached from `init`",
        "`d` is allowed here, but can never occur",
        "the `allow` around this omits `c`",
    ];
    assert_eq!(messages, expected);
}
