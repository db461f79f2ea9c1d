//! Where two features of the data meet: comprehensions and quantifiers, functions in labels, widened
//! sets, and terms that do not reduce.

use super::rewriting::{assert_true, assert_verdicts, check};
use crate::support::{assert_contains, holds, model, munu, path, try_check};

#[test]
fn no_value_stands_for_all_that_a_comprehension_is_asked_for() {
    assert_true(
        "",
        &[
            "!(forall y: Nat. 7 in {x: Nat | x != y})",
            "exists y: Nat. {x: Nat | x == y} == {7}",
            "{x: Nat | 7 in {y: Nat | y == x}} != {}",
            "!(forall x: Nat. count(7, {y: Nat | if(x == y, 1, 0)}) == 0)",
        ],
    );
    let refusal = check(&["a({7})"], "", "exists y: Nat. <a({x: Nat | x == y})>true").unwrap_err();
    assert_contains(refusal, "cannot decide this quantifier");
}

#[test]
fn a_function_or_a_condition_belongs_only_to_its_own_sort() {
    assert_verdicts(
        &["a(lambda x, y: Nat. x)"],
        "act a: Nat -> Nat; a: Nat # Nat -> Nat;",
        &[("forall f: Nat -> Nat. [a(f)]val(f(1) == 1)", true)],
    );
    assert_verdicts(
        &["a(lambda b: Bool. b)"],
        "act a: Nat -> Nat; a: Bool -> Bool;",
        &[
            ("[a(lambda n: Nat. n)]false", true),
            ("forall f: Nat -> Nat. [a(f)]false", true),
            ("forall f: Bool -> Bool. [a(f)]false", false),
        ],
    );
    assert_verdicts(
        &["a({ x: S | !(x == u(1)) })"],
        "sort S = struct u(Nat); act a: Set(Nat); a: Set(S);",
        &[("forall s: Set(Nat). [a(s)]false", true), ("forall s: Set(S). [a(s)]false", false)],
    );
    assert_true(
        "",
        &[
            "!(exists s: Set(Pos). s == {n: Nat | n < 3})",
            "exists s: Set(Pos). s == {n: Nat | 0 < n && n < 3}",
            "exists s: FSet(Nat). s == {n: Nat | n < 3}",
        ],
    );
    let refusal = check(&["a"], "", "val(exists s: FSet(Nat). s == {n: Nat | n > 3})").unwrap_err();
    assert_contains(refusal, "cannot decide this quantifier");
}

#[test]
fn sets_respect_the_comparisons_of_a_specification() {
    let equal = "sort S = struct a | b | c; map f: S -> Bool;
        eqn a == b = true; b == a = true; f(a) = false; f(b) = true; f(c) = false;";
    assert_true(equal, &["b in {x: S | f(x)} && {x: S | f(x)} != {}"]);
    assert_true("sort S = struct a | b; eqn a < b = false; b < a = true;", &["pick({a, b}) == b"]);
}

#[test]
fn a_widened_comprehension_gains_no_elements() {
    assert_true(
        "",
        &[
            "{p: Pos | true} != {n: Nat | true}",
            "{p: Pos | true} == {n: Nat | n > 0}",
            "{n: Nat | n in {p: Pos | true}} == {n: Nat | n > 0}",
            "{n: Nat | true} - {p: Pos | true} == {0}",
        ],
    );
}

#[test]
fn nothing_is_guessed_about_terms_that_do_not_reduce() {
    let declarations =
        "sort D; map u, v: D; f: D -> Nat; k: Nat; ks: List(Nat); act a: Nat; b: List(Nat);";
    assert_true(declarations, &["f[u -> 1][v -> 2](v) == 2", "f[u -> 1][v -> 2][u -> 3](u) == 3"]);
    let refusal = check(&["a"], declarations, "val(f[u -> 1][v -> 2](u) == 1)").unwrap_err();
    assert_contains(refusal, "does not reduce");

    for (label, formula) in [
        ("a(k + 1)", "forall n: Nat. [a(n + 1)]false"),
        ("b(ks <| 1)", "forall l: List(Nat). [b(l <| 1)]false"),
    ] {
        assert_contains(check(&[label], declarations, formula).unwrap_err(), "cannot decide");
    }
}

#[test]
fn shared_values_are_ordered_without_unfolding_them() {
    let declarations = "sort T = struct z | p(T, T); map d: Nat -> T; var n: Nat;
        eqn d(0) = z; n > 0 -> d(n) = p(x, x) whr x = d(Int2Nat(n - 1)) end;";
    assert_true(declarations, &["d(60) <= d(60) && !(d(60) < d(60)) && d(59) < d(60)"]);
}

#[test]
fn a_guard_that_is_not_needed_may_be_endless() {
    let declarations = "map f: Nat -> Bool; var n: Nat; eqn f(n) = f(n + 1);";
    assert_verdicts(
        &["a"],
        declarations,
        &[("val(exists x: Nat. x < 3 && (x == 0 || f(0)))", true)],
    );
}

#[test]
fn sets_inside_an_argument_are_listed_without_a_model() {
    let formula = "act a: List(Set(Nat)); form <a([{n: Nat | n < 2}])>true;";
    let ran = munu(&["convert", "-e", formula, "--to", "mcf"], "");
    assert_contains(ran.out, "a([{0, 1}])");
}

#[test]
fn an_undeclared_constructor_may_have_the_name_of_a_built_in() {
    assert!(holds(&path(&["a(head(x))", "a(1)"]), "forall n: Nat. [true*.a(n)]val(n == 1)"));
    assert!(holds(&path(&["a(pick(1))"]), "exists n: Nat. <a(pick(n))>val(n == 1)"));
}

#[test]
fn state_parameters_are_fractions_or_are_not_guessed() {
    let fractions = model("r(2) Real \"1 / 2\" \"2\"\n---\n0\n1\n---\n1 2 \"a\"\n");
    assert!(holds(&fractions, "val(r < 1) && [a]val(r > 3 / 2)"));

    let sets = model("s(1) Set(Nat) \"{ x: Nat | x == 1 }\"\n---\n0\n---\n1 1 \"a\"\n");
    assert_contains(try_check(&sets, "val(s == {1})").unwrap_err(), "cannot read");
    assert_contains(try_check(&sets, "val(s == {1} + {})").unwrap_err(), "does not reduce");
}

#[test]
fn a_number_too_long_to_convert_is_refused_in_a_formula() {
    let text = format!("<a({})>true", "9".repeat(400_001));
    assert_eq!(munu::Property::parse(&text).unwrap_err().kind(), munu::ErrorKind::Limit);
}
