//! Overloads, equations and terms that do not reduce. The expected values are those of mCRL2.

use munu::{Error, ErrorKind, Outcome};

use crate::support::{assert_contains, model, path, states, try_check};

pub(super) fn check(labels: &[&str], declarations: &str, formula: &str) -> Result<Outcome, Error> {
    try_check(&path(labels), &format!("{declarations} form {formula};"))
}

#[track_caller]
pub(super) fn assert_verdicts(labels: &[&str], declarations: &str, cases: &[(&str, bool)]) {
    for &(formula, expected) in cases {
        let outcome = check(labels, declarations, formula);
        assert_eq!(
            outcome.unwrap_or_else(|error| panic!("{error}")).holds(),
            expected,
            "{formula}"
        );
    }
}

#[track_caller]
pub(super) fn assert_true(declarations: &str, truths: &[&str]) {
    for truth in truths {
        let cases = [(&*format!("val({truth})"), true), (&*format!("val(!({truth}))"), false)];
        assert_verdicts(&["a"], declarations, &cases);
    }
}

#[test]
fn overloaded_constructors_stay_apart() {
    let declarations = "
        sort Item = struct box(size: Nat)?is_sized | box(open: Bool)?is_door; Other = struct box(Item);
        map code: Item -> Nat; var n: Nat; b: Bool; eqn code(box(b)) = 0; code(box(n)) = 1;
        act put: Item;";
    assert_true(
        declarations,
        &["is_sized(box(4)) && !is_door(box(4))", "code(box(4)) == 1 && code(box(true)) == 0"],
    );
    let cases = [
        ("exists i: Item. <put(i)>val(is_door(i))", false),
        ("exists b: Bool. <put(box(b))>true", false),
        ("exists n: Nat. <put(box(n))>val(n == 4)", true),
    ];
    assert_verdicts(&["put(box(4))"], declarations, &cases);

    let ambiguous = "sort Item = struct box(Nat) | box(Int); act put: Item;";
    let refusal = check(&["put(box(4))"], ambiguous, "exists i: Item. <put(i)>true").unwrap_err();
    assert_contains(refusal, "fits several declarations");
}

#[test]
fn overloads_are_chosen_by_arguments_or_by_a_declared_result() {
    let declarations = "
        map wide: Int -> Nat; wide: Nat -> Nat; sign: Nat -> Nat; sign: Pos -> Nat;
            kind: Set(Nat) -> Nat; kind: FSet(Nat) -> Nat; by_result: Nat -> Real; by_result: Pos -> Pos;
            same: Real -> Real; constant: Real; curried: Nat -> Nat -> Nat; curried: Pos -> Bool;
        var i: Int; n, m: Nat; p: Pos; s: Set(Nat); t: FSet(Nat); r: Real;
        eqn wide(i) = 1; wide(n) = 2; sign(n) = 1; sign(p) = 2; kind(s) = 1; kind(t) = 2;
            by_result(n) = 1; by_result(p) = 2; same(r) = r; constant = by_result(5); curried(n)(m) = m;
        act a: Real;";
    assert_true(
        declarations,
        &[
            "wide(0) == 2 && wide(5) == 1 && sign(5) == 2 && sign(abs(5)) == 1",
            "kind({0}) == 2 && kind({5}) == 1 && kind({0} * {x: Nat | x > 0}) == 2",
            "kind(Bag2Set({0: 1})) == 1 && sign(if(true, 1, head([]) + 1)) == 2",
            "by_result(5) == 2 && same(by_result(5)) == 2 && constant == 1 && curried(5)(6) == 6",
        ],
    );
    let cases =
        [("<a(by_result(5))>true", true), ("mu X(r: Real = by_result(5)). val(r == 1)", true)];
    assert_verdicts(&["a(1)"], declarations, &cases);
}

#[test]
fn equations_that_overlap_are_tried_as_in_mcrl2_with_a_warning() {
    let warnings = |equations: &str, truth: &str| {
        let declarations = format!("map f: Nat # Nat -> Nat; var m, n: Nat; eqn {equations}");
        let outcome = check(&["a"], &declarations, &format!("val({truth})")).unwrap();
        assert!(outcome.holds(), "{equations}");
        outcome.warnings().iter().map(|warning| warning.message().to_owned()).collect::<Vec<_>>()
    };
    assert_contains(&warnings("f(0, n) = 1; f(m, n) = 2;", "f(0, 0) == 2")[0], "overlap");
    assert_eq!(warnings("f(m, 0) = 1; f(0, n) = 2; f(1, n) = 3;", "f(0, 0) == 2").len(), 1);
    assert_eq!(warnings("m < 9 -> f(m, n) = 1; m > 7 -> f(m, n) = 2;", "f(8, 0) == 1").len(), 1);
    assert_eq!(warnings("m < 8 -> f(m, n) = 1; m > 7 -> f(m, n) = 2;", "f(8, 0) == 2"), [""; 0]);
    assert_eq!(warnings("f(0, n) = n; f(m, 0) = m;", "f(0, 0) == 0"), [""; 0]);
}

#[test]
fn left_sides_may_be_of_any_form() {
    assert_true(
        "sort Queue; Size = struct tiny | little | big;
         map none: Queue; add: Nat # Queue -> Queue; length: Queue -> Nat; scale: Nat -> Nat -> Nat;
             is_empty: FSet(Nat) -> Bool; has_none: FBag(Nat) -> Bool; on_two: (Pos -> Pos) -> Pos;
             both: (Nat # Nat) -> Nat;
         var m, n: Nat; q: Queue; s: FSet(Nat); b: FBag(Nat); g: Pos -> Pos;
         eqn length(none) = 0; length(add(n, q)) = 1 + length(q); scale(m)(n) = m * n;
             is_empty({}) = true; s != {} -> is_empty(s) = false;
             has_none({:}) = true; b != {:} -> has_none(b) = false;
             on_two(g) = g(2); both(n, n) = n; Nat2Pos(0) = 1; tiny = little;",
        &[
            "length(add(7, add(7, none))) == 2 && scale(3)(4) == 12 && (h(2) whr h = scale(5) end) == 10",
            "is_empty({}) && !is_empty({0}) && has_none({:}) && !has_none({0: 1})",
            "on_two(succ) == 3 && both(4, 4) == 4 && Nat2Pos(0) == 1 && pick({8, 6}) == 6",
            "#{s: Size | true} == 2 && (forall s: Size. s == little || s == big)",
        ],
    );
}

#[test]
fn comparisons_follow_the_specification() {
    let declarations = "
        sort Day = struct day(Nat); Rank; cons junior, senior: Rank; act on: Day;
        var m, n: Nat; eqn day(m) == day(n) = m mod 7 == n mod 7; junior < senior = true; senior < junior = false;";
    assert_true(
        declarations,
        &["day(1) == day(8) && day(1) in [day(15)] && #{day(1), day(8)} == 1", "senior > junior"],
    );
    assert_verdicts(
        &["on(day(1))"],
        declarations,
        &[("<on(day(8))>true", true), ("<on(day(2))>true", false)],
    );
}

#[test]
fn reals_are_exact() {
    assert_true(
        "act a;",
        &[
            "1/3 + 1/6 == 1/2 && 2/4 < 2/3 && exp(2, -2) == 1/4",
            "floor(-7/2) == -4 && ceil(7/2) == 4 && round(-5/2) == -2",
        ],
    );
    let cases = [
        ("<wait(2/6)>true && <true.wait(4/2)>true", true),
        ("[true*] forall r: Real. [wait(r)]val(r > 1/4)", true),
        ("exists n: Nat. <wait(n / 3)>val(n == 1)", true),
    ];
    assert_verdicts(&["wait(1 / 3)", "wait(2)"], "act wait: Real;", &cases);
    let rates = model("rate(2) Real \"1 / 2\" \"3\"\n---\n0\n1\n---\n1 2 \"a\"\n");
    assert_eq!(states(&rates, "val(2 * rate < 2)"), [1]);
}

#[test]
fn a_term_that_does_not_reduce_is_a_value() {
    let declarations = "
        map first: List(Nat) -> Nat; unknown: Nat; endless: Nat -> Nat; left: Nat # Nat -> Nat;
        act a: Nat; var l: List(Nat); m, n: Nat;
        eqn head(l) > 5 -> first(l) = 5; #l == 0 -> first(l) = 0; endless(n) = endless(n + 1); left(m, n) = m;";
    assert_true(
        declarations,
        &[
            "first([]) == 0",
            "unknown == unknown && #[unknown] == 1 && if(unknown > 0, 1, 1) == 1",
            "left(1, endless(0)) == 1",
        ],
    );
    assert_contains(
        check(&["a"], declarations, "val(unknown == 0)").unwrap_err(),
        "does not reduce",
    );
    let cases = [
        ("<a(unknown)>true && <true.a(head([]))>true", true),
        ("[true*] forall n: Nat. [a(n)]val(n == n)", true),
        ("<a(0)>true", false),
    ];
    assert_verdicts(&["a(unknown)", "a(head([]))"], declarations, &cases);
}

#[test]
fn labels_may_hold_expressions() {
    let declarations =
        "sort Key; cons old, new: Key; act keep: Set(Key); test: Set(Nat); table: Nat -> Nat;";
    let labels = [
        "keep({old} + {new})",
        "test({ n: Nat | n mod 2 == 0 })",
        "table((lambda n: Nat. 0)[1 -> 4])",
    ];
    let cases = [
        ("<keep({new, old})>true && [keep({old})]false", true),
        ("<true> exists s: Set(Nat). <test(s)>val(10 in s && !(11 in s))", true),
        ("<true*> exists f: Nat -> Nat. <table(f)>val(f(1) == 4 && f(2) == 0)", true),
        ("<true.test({0, 2})>true", false),
    ];
    assert_verdicts(&labels, declarations, &cases);
}

#[test]
fn a_boolean_needs_no_val_in_an_action_formula() {
    let declarations = "map even: Nat -> Bool; var n: Nat; eqn even(n) = n mod 2 == 0; act a: Nat;";
    let cases = [
        ("<exists n: Nat. a(n) && even(n)>true", true),
        ("<exists n: Nat. a(n) && !even(n)>true", false),
        ("exists b: Bool. <b>val(b)", true),
    ];
    assert_verdicts(&["a(2)"], declarations, &cases);
}

#[test]
fn sets_may_stay_predicates() {
    assert_true(
        "sort Step = struct read(who: Nat)?is_read | write(who: Nat);
         map reads: Set(Step); by: Nat -> Set(Step); var n: Nat;
         eqn reads = {s: Step | is_read(s)}; by(n) = {s: Step | who(s) == n};",
        &[
            "read(9) in reads && write(1) in reads + by(1) && !(read(2) in reads * by(1))",
            "write(3) in !reads && !(read(1) in by(1) - reads) && #(by(1) - reads) == 1",
            "reads != by(1) && by(2) == {read(2), write(2)} && !!reads == reads",
        ],
    );
}

#[test]
fn narrowing_decides_a_quantifier_exactly_or_not_at_all() {
    let declarations = "
        sort Seat = struct seat(row: Pos, aisle: Bool); Tree = struct leaf | fork(Tree, Tree);
        map fits: Nat -> Bool; depth: Tree -> Nat; rows: Bool -> Nat; var n: Nat; s, t: Tree;
        eqn n < 5 -> fits(n) = true; n >= 5 -> fits(n) = n == 700; rows(true) = 3; rows(false) = 40;
            depth(leaf) = 0; depth(fork(s, t)) = 1 + max(depth(s), depth(t));
        act take: Seat; a: Nat;";
    assert_true(
        declarations,
        &[
            "#{n: Nat | fits(n + 1)} == 5 && (forall n: Nat. fits(2 * n) => n < 3 || n == 350)",
            "#{s: Seat | row(s) <= rows(aisle(s))} == 43",
            "exists t: Tree. depth(t) == 2",
            "(exists n: Nat. n mod 7 == 3) && !(exists i: Int. i * i == 2) && (forall n: Nat. n / 2 < 3 => n < 6)",
        ],
    );
    let cases = [
        ("forall s: Seat. val(row(s) < 2) => <true*.take(s)>true", true),
        ("forall s: Seat. val(row(s) < 3) => <true*.take(s)>true", false),
        ("exists n: Nat. <true*.a(n * n)>val(n == 7)", true),
    ];
    assert_verdicts(
        &["take(seat(1, true))", "take(seat(1, false))", "a(49)"],
        declarations,
        &cases,
    );
    for undecidable in ["forall n: Nat. val(n + n == 2 * n)", "exists r: Real. val(r * r == 2)"] {
        let refusal = check(&["a"], declarations, undecidable).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Input);
        assert_contains(refusal, "cannot decide this quantifier");
    }
}

#[test]
fn long_recursions_need_no_stack_or_end_with_a_limit() {
    let declarations = "
        map build: Nat # List(Nat) -> List(Nat); deep: Nat -> Nat; var n: Nat; l: List(Nat);
        eqn build(n, l) = if(n == 0, l, build(Int2Nat(n - 1), n |> l)); deep(n) = 1 + deep(n + 1);";
    assert_true(declarations, &["build(1000000, []) == 1 |> tail(build(1000000, []))"]);
    assert_eq!(
        check(&["a"], declarations, "val(deep(0) > 0)").unwrap_err().kind(),
        ErrorKind::Limit
    );
}
