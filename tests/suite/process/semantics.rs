//! State spaces against the operational rules. The sizes and labels of the examples are also mCRL2's.

use munu::{Budget, Checker, Collapse, Document, Format, Input, Model, Specification};
use proptest::prelude::*;

use super::{explore, explored, input, size};
use crate::reference::process::specifications;
use crate::support::{assert_contains, holds, model, property, seeded, written};

/// Each philosopher takes the left fork first.
const PHILOSOPHERS: &str = "
    act  take, give, taken, given, lift, drop: Nat;
         eat: Nat;
    proc Fork(f: Nat) = taken(f) . given(f) . Fork(f);
         Seat(l, r: Nat) = take(l) . take(r) . eat(l) . give(l) . give(r) . Seat();
         Place(l, r: Nat) = Seat(l, r) || Fork(l);
    init allow({lift, drop, eat}, comm({take | taken -> lift, give | given -> drop},
           Place(0, 1) || Place(1, 2) || Place(2, 3) || Place(3, 4)
           || Place(4, 5) || Place(5, 6) || Place(6, 7) || Place(7, 0)));";

const COUNTER: &str = "
    map  N: Nat;
    eqn  N = (1 + 1) % the highest count
           * 1;
    act  tick: Nat;
    proc Count(n: Nat) = (n < N) -> tick(n) . Count(n + 1);
    init Count(0);";

fn aut(model: Model) -> String {
    written(&Document::Model(model), Format::Aut)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_state_space_is_that_of_the_operational_rules(specification in specifications()) {
        let Some(expected) = specification.to_aut(3000) else { return Ok(()) };
        let found = explored(&format!("{specification:?}"));
        let comparison = found.compare(&model(&expected), &Budget::new()).unwrap();
        prop_assert!(comparison.bisimilar);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn random_specifications_have_one_numbering(specification in specifications()) {
        let text = format!("{specification:?}");
        let with = |threads| explore(&text, &Budget::new().threads(threads).max_size(100_000)).ok().map(aut);
        prop_assert!(with(1) == with(3));
    }
}

#[test]
fn small_specifications_have_their_sizes_and_labels() {
    let cases: [(&str, (u64, u64), &[&str]); 12] = [
        ("act a, b; init a || b;", (5, 6), &["Terminate", "a", "a|b", "b"]),
        ("act a; init a . delta@0;", (2, 1), &["a"]),
        ("act Terminate; init Terminate;", (3, 2), &["Terminate", "Terminate1"]),
        ("act a, b; proc P = a . P . b; init P;", (1, 1), &["a"]),
        ("act a, b; proc Q = a; P = Q . b . P; init P;", (2, 2), &["a", "b"]),
        ("act a; proc P = tau . delta; Q = a . delta; init allow({a}, P || Q);", (4, 5), &["a", "tau"]),
        ("act a: Nat; a: Bool; init a(1) . a(true) . delta;", (3, 2), &["a(1)", "a(true)"]),
        ("sort D = struct z | b; act a: D # Pos; glob d: D; p: Pos; init a(d, p) . delta;", (2, 1), &["a(b, 1)"]),
        ("act a: List(Bool); init sum l: List(Bool). (#l < 2) -> a(l) . delta;", (2, 3), &["a([])", "a([false])", "a([true])"]),
        (
            "act s, r, c: Nat # Nat; proc S = sum x: Nat. s(3, x) . delta; R = sum y: Nat. r(y, y * y) . delta;
             init allow({c}, comm({s | r -> c}, S || R));",
            (2, 1),
            &["c(3, 9)"],
        ),
        (
            "act s, r, c: Int; proc S = sum x: Int. (x > 4) -> s(x) . delta; R = sum y: Int. (y < 7) -> r(y) . delta;
             init block({s, r}, comm({s | r -> c}, S || R));",
            (2, 2),
            &["c(5)", "c(6)"],
        ),
        ("act a: Nat; proc P(x, y: Nat) = a(x) . P(x = y, y = x); init P(1, 2);", (2, 2), &["a(1)", "a(2)"]),
    ];
    for (text, expected_size, expected_labels) in cases {
        let model = explored(text);
        let mut labels = Vec::from_iter(model.labels());
        labels.sort_unstable();
        assert_eq!((size(&model), &labels[..]), (expected_size, expected_labels), "{text}");
    }
}

#[test]
fn a_pattern_receives_all_that_its_equations_make_equal() {
    let model = explored(
        "sort D; cons d: Nat -> D; var m, n: Nat; eqn d(m) == d(n) = m mod 2 == n mod 2;
         act s, r, c: D; got: Nat;
         proc R = sum x: Nat. (x < 4) -> r(d(x)) . got(x);
         init allow({c, got}, comm({s | r -> c}, s(d(1)) || R));",
    );
    assert!(holds(&model, "forall x:Nat. val(x == 1 || x == 3) => <true . got(x)> true"));
    assert!(holds(&model, "[true . (got(0) || got(2))] false"));
}

#[test]
fn a_parameter_that_is_never_read_adds_no_states() {
    assert_eq!(size(&explored("act a; proc P(n: Nat) = a . P(n + 1); init P(0);")), (1, 1));
}

#[test]
fn the_numbering_does_not_depend_on_the_threads() {
    let with = |threads| explore(PHILOSOPHERS, &Budget::new().threads(threads)).unwrap();
    let alone = with(1);
    assert_eq!(size(&alone), (14158, 72336));
    assert!(!holds(&alone, "[true*] <true> true"));
    assert!(holds(&alone, "forall n:Nat. val(n < 8) => <true* . eat(n)> true"));
    let expected = aut(alone);
    for threads in [2, 5] {
        assert!(aut(with(threads)) == expected, "{threads} threads");
    }
}

#[test]
fn a_limit_is_met_at_the_same_state_with_any_threads() {
    let with = |threads| {
        let budget = Budget::new().threads(threads).max_size(60_000);
        explore(PHILOSOPHERS, &budget).unwrap_err().to_string()
    };
    assert_eq!(with(1), with(3));
}

#[test]
fn threads_write_the_same_bytes() {
    let model = explored(PHILOSOPHERS);
    let mut expected = "des (0,72336,14158)\n".to_owned();
    for step in model.transitions() {
        expected += &format!("({},\"{}\",{})\n", step.source, step.label, step.target);
    }
    for threads in [1, 3] {
        let mut bytes = Vec::new();
        model.write_with(Format::Aut, &mut bytes, &Budget::new().threads(threads)).unwrap();
        assert!(bytes == expected.as_bytes(), "{threads} threads");
    }
}

/// A summand of a process with four parameters, which reads some, and copies or moves others.
fn summands() -> impl Strategy<Value = String> {
    let data = || proptest::sample::select(vec!["w", "x", "y", "z", "n", "1", "(x + 1) mod 3"]);
    let call = || {
        let kept = |own| prop_oneof![3 => Just(own), 1 => data()];
        let process = proptest::sample::select(vec!["P", "P", "Q", "b . P"]);
        (process, kept("w"), kept("x"), kept("y"), kept("z"))
            .prop_map(|(process, w, x, y, z)| format!("{process}({w}, {x}, {y}, {z})"))
    };
    (data(), data(), call(), call()).prop_map(|(tested, shown, then, otherwise)| {
        format!("sum n: Nat. (n < 3) -> (({tested} < 1) -> a({shown}) . {then} <> b . {otherwise})")
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Only a lone process has the caches for summands.
    #[test]
    fn a_lone_process_behaves_as_it_does_beside_an_idle_one(
        first in proptest::collection::vec(summands(), 1..5),
        second in summands(),
    ) {
        let first = first.join(" + ");
        let text = format!("act a: Nat; b; proc P(w, x, y, z: Nat) = {first}; Q(w, x, y, z: Nat) = {second};");
        let lone = explored(&format!("{text} init P(0, 1, 2, 0);"));
        let beside = explored(&format!("{text} init P(0, 1, 2, 0) || delta;"));
        prop_assert_eq!(size(&lone), size(&beside));
        prop_assert!(lone.compare(&beside, &Budget::new()).unwrap().bisimilar);
    }
}

#[test]
fn a_quantifier_in_a_label_is_evaluated_whole() {
    let model = explored(
        "act is_prime: Pos # Bool;
         proc P(p: Pos) = (p < 150) -> is_prime(p, p > 1 && forall m: Pos. (1 < m && m < p => p mod m != 0)) . P(p + 1);
         init P(1);",
    );
    assert_eq!(model.labels().filter(|label| label.ends_with("true)")).count(), 35);
    assert_eq!(model.labels().filter(|label| label.ends_with("false)")).count(), 114);
}

#[test]
fn the_example_generates_its_state_space() {
    let open = |path| aut(Model::open(path).unwrap());
    assert_eq!(open("examples/lift.mcrl2"), open("examples/lift.aut"));
}

#[test]
fn the_channel_is_generated_but_for_the_spelling_of_its_labels() {
    let mut text = std::fs::read_to_string("examples/channel.aut").unwrap();
    for bit in 0..2 {
        text = text.replace(&format!(" !{bit}"), &format!("({bit})"));
    }
    let budget = Budget::new();
    let expected = Model::read(Input::text("channel", text), &budget).unwrap();
    let generated = Model::open("examples/channel.mcrl2").unwrap();
    assert!(generated.warnings().is_empty());
    assert!(generated.compare(&expected, &budget).unwrap().bisimilar);
}

#[test]
fn a_call_that_is_reached_in_many_ways_is_followed_once() {
    let mut text = "act a, b; init P0; proc P40 = a . P0;".to_owned();
    for level in 0..40 {
        let next = level + 1;
        text += &format!("P{level} = P{next} + Q{level} + P{next}; Q{level} = b . P0 + P{next};");
    }
    assert_eq!(size(&explored(&text)), (1, 2));
}

#[test]
fn a_repeated_call_counts_again_with_other_values_conditions_or_returns() {
    let mut text = "act a, b, c: Nat;
        init P0(0) + P0(1) + P0(0) . b(0) + sum n: Nat. (n == 2) -> P0(0) . c(n) + sum n: Nat. (n == 3) -> P0(n);
        proc P8(n: Nat) = a(n);"
        .to_owned();
    for level in 0..8 {
        let next = level + 1;
        text += &format!("P{level}(n: Nat) = P{next}(n) + P{next}(n);");
    }
    let model = explored(&text);
    for trace in ["a(0) . Terminate", "a(1)", "a(0) . b(0)", "a(0) . c(2)", "a(3)"] {
        assert!(holds(&model, &format!("<{trace}> true")), "{trace}");
    }
}

#[test]
fn a_set_does_not_grow_by_the_same_condition_again() {
    for (next, member) in [("s * C", 1), ("C * s", 1), ("s + C", 4), ("C + s", 4), ("s - C", 4)] {
        let next = next.replace('C', "{n: Nat | n < 3}");
        let text = format!(
            "act a; proc P(s: Set(Nat)) = ({member} in s) -> a . P({next}); init P({{n: Nat | n < 5}});"
        );
        assert_eq!(size(&explored(&text)), (2, 2), "{next}");
    }
}

#[test]
fn properties_get_the_data_of_the_specification() {
    let counter = explored(COUNTER);
    let checker = Checker::new(&counter);
    let reaches_all = property("forall n:Nat. val(n < N) => <true* . tick(n)> true");
    assert!(checker.check(&reaches_all).unwrap().holds());
    checker.prepare(&reaches_all).unwrap().explain().unwrap().certify().unwrap();
    assert!(checker.vacuity(&reaches_all).unwrap().undecided.is_empty());
    let collapsed = Collapse::new().like(&reaches_all, &checker).unwrap();
    assert!(checker.check(&collapsed.property).unwrap().holds());

    let other = Specification::read(input(COUNTER).set("N = 3"), &Budget::new()).unwrap();
    assert!(!checker.check(&reaches_all.with_data(&other).unwrap()).unwrap().holds());
}

#[test]
fn a_setting_replaces_an_equation() {
    let with = |setting| Model::read(input(COUNTER).set(setting), &Budget::new());
    let counter = with("N = 2 + 3 % five").unwrap();
    assert_eq!(size(&counter), (6, 5));
    assert!(holds(&counter, "val(N == 5)"));
    assert_contains(with("M = 1").unwrap_err(), "set `N`");
    assert_contains(with("N = 1; init delta").unwrap_err(), "the end of the value");
    assert_contains(with("N = true").unwrap_err(), "spec:3:");
    assert_contains(with("N = true").unwrap_err(), "comes from the setting `N = true`");
    let plain = Model::read(Input::file("examples/lift.aut").set("N = 1"), &Budget::new());
    assert_contains(plain.unwrap_err(), "only an mCRL2 specification");
}

#[test]
fn a_depth_bounds_an_infinite_model() {
    let text = "act a: Nat; proc P(n: Nat) = a(n) . P(2 * n) + a(n) . P(2 * n + 1); init P(1);";
    for depth in [0, 1, 14] {
        let model = Model::read(input(text).depth(depth), &Budget::new().threads(2)).unwrap();
        assert_eq!(size(&model), ((2 << depth) - 1, (2 << depth) - 2));
    }
}

#[test]
fn no_depth_or_length_overflows_the_stack() {
    const COUNT: usize = 20_000;
    for (before, after) in
        [("(", ")"), ("a . ", ""), ("true -> ", ""), ("a . (a + ", ")"), ("hide({b}, ", ")")]
    {
        let text = format!("act a, b; init {}a{};", before.repeat(COUNT), after.repeat(COUNT));
        assert!(holds(&explored(&text), "<a+ . Terminate> true"), "{before}");
    }
}
