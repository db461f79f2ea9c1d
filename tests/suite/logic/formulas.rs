//! The syntax of properties, what actions match, and what is said when something is wrong.

use munu::{Checker, ErrorKind, Model, Property};

use crate::support::{assert_contains, holds, model, path, states, try_check};

/// One state for each valuation of `A`, `B` and `C`, each with an `a`-step to its complement.
fn valuations() -> Model {
    let parameters =
        ["A", "B", "C"].map(|name| format!("{name}(2) Bool \"false\" \"true\"\n")).concat();
    let rows: String = (0..8).map(|s| format!("{} {} {}\n", s & 1, (s >> 1) & 1, s >> 2)).collect();
    let edges: String = (1..=8).map(|s| format!("{s} {} \"a\"\n", 9 - s)).collect();
    model(&format!("{parameters}---\n{rows}---\n{edges}"))
}

#[test]
fn state_operators_group_as_in_mcrl2() {
    let model = valuations();
    for (text, meant, not_meant) in [
        ("A || B && C", "A || (B && C)", "(A || B) && C"),
        ("A => B => C", "A => (B => C)", "(A => B) => C"),
        ("A || B => C", "(A || B) => C", "A || (B => C)"),
        ("!A && B", "(!A) && B", "!(A && B)"),
        ("<a>A && B", "(<a>A) && B", "<a>(A && B)"),
        ("[a] mu X. A && B", "([a]A) && B", "[a](A && B)"),
        ("! nu X. A || B", "(!A) || B", "!(A || B)"),
        ("A && mu X. B || C", "(A && B) || C", "A && (B || C)"),
        ("A || mu X. B => C", "(A || B) => C", "A || (B => C)"),
        ("val(A || B && !C)", "A || (B && !C)", "(A || B) && !C"),
        ("¬A ∧ ◇B → □⊥ ∨ ⟨a⟩C", "(!A && <>B) => ([]false || <a>C)", "!A && (<>B => <a>C)"),
    ] {
        assert_eq!(states(&model, text), states(&model, meant), "{text}");
        assert_ne!(states(&model, text), states(&model, not_meant), "{text}");
    }
}

#[test]
fn a_scope_that_ends_early_gets_a_warning_with_both_readings() {
    let property = Property::parse("([a] mu X. A && B || C) && A").unwrap();
    let [warning] = property.warnings() else { panic!("{:?}", property.warnings()) };
    assert_contains(warning, "1:14: the binder of `X` ends before this `&&`");
    assert_contains(warning, "(mu X. A) && B || C\n");
    assert_contains(warning, "(mu X. A && B || C)\n");
    for fine in ["mu X. A && B => C", "A && mu X. B && C", "A => mu X. B => C", "[a](mu X. A) && B"]
    {
        assert_eq!(Property::parse(fine).unwrap().warnings(), [], "{fine}");
    }
}

#[test]
fn regular_operators_group_as_in_mcrl2() {
    for (regular, labels, matches) in [
        ("!a*", &["b", "c"][..], true),
        ("a || b*", &["b", "a", "b"], true),
        ("a . b || c", &["a", "c"], true),
        ("a . b + c", &["c"], true),
        ("a . b + c", &["a", "c"], false),
        ("a+ + b", &["a", "a"], true),
        ("a++b", &["b"], true),
        ("a + . b", &["a", "a", "b"], true),
        ("a**", &[], true),
        ("a+", &[], false),
        ("!a|b", &["a"], true),
        ("!a|b", &["b|a"], false),
        ("a => b", &["c"], true),
        ("val(true) && !val(false)", &["a"], true),
    ] {
        assert_eq!(
            holds(&path(labels), &format!("<{regular}>[]false")),
            matches,
            "{regular} on {labels:?}"
        );
    }
}

#[test]
fn actions_match_labels_by_value() {
    for (action, label, matches) in [
        ("put([1, 2], f(a))", "put([1,2],f( a ))", true),
        ("put([1, 2])", "put([2, 1])", false),
        ("has({1, 2, 1})", "has({2, 1})", true),
        ("has({x: 1, y: 2, x: 1, z: 0})", "has({y: 2, x: 2})", true),
        ("n(-1, -0, (7))", "n(-1, 0, 7)", true),
        ("n(123456789012345678901234567890)", "n(123456789012345678901234567891)", false),
        ("r(-2/4, 6/3, 007)", "r(-1 / 2, 2, 7)", true),
        ("r(1/2)", "r(2 / 1)", false),
        ("r(1, 2)", "r(2, 1)", false),
        ("b|a(1)", "a(1)|b", true),
        ("a|a", "a", false),
        ("a", "a|b", false),
        ("a", "a(1)", false),
        ("a", "A", false),
        ("a", "a%b", false),
        ("x'", "x'", true),
        ("\"a(1,2)\"", "a(1, 2)", true),
        ("\"in(end)\"", "in(end)", true),
        ("“PUT !1”", "PUT !1", true),
        ("\"PUT\"", "PUT !1", false),
        (r#""SAY !\"hi\"""#, r#"SAY !"hi""#, true),
        (r#""SAY !\"hi\"""#, r#"SAY !\"hi\""#, true),
        ("'PUT !\\d+'", "PUT !12", true),
        ("'UT'", "PUT", false),
        ("'a|ab'", "ab", true),
        ("tau", "tau", true),
        ("tau", "i", false),
        ("!a", "tau", true),
    ] {
        assert_eq!(
            holds(&path(&[label]), &format!("<{action}>true")),
            matches,
            "{action} on {label}"
        );
    }
}

#[test]
fn actions_combine_among_many_labels() {
    let lines: String = (0..300).map(|n| format!("({n},\"a({n})\",{n})\n")).collect();
    let model = model(&format!("des (0,300,300)\n{lines}"));
    assert_eq!(states(&model, "<a(3) || a(290)>true"), [3, 290]);
    assert_eq!(states(&model, "[!a(64) && !a(191)]false"), [64, 191]);
    assert_eq!(states(&model, "<'.*99.' && !a(199)>true"), [99, 299]);
    assert!(states(&model, "<!'a.*'>true").is_empty());
}

#[test]
fn the_internal_action_can_be_renamed() {
    let model = path(&["i"]);
    let property = Property::parse("<tau>true").unwrap();
    assert_contains(
        &munu::check(&model, &property).unwrap().warnings()[0],
        "if `i` is the internal action",
    );
    let outcome = Checker::new(&model).tau("i").check(&property).unwrap();
    assert!(outcome.holds() && outcome.warnings().is_empty());
}

#[test]
fn an_unmatched_action_gets_the_nearest_labels() {
    let model = path(&["close", "send(1)", "recv(1)", "PUT !1"]);
    for (action, advice) in
        [("sned(1)", "mean `send(1)`"), ("recv", "mean `recv(1)`"), ("PUT", "mean `\"PUT !1\"`")]
    {
        let outcome =
            try_check(&model, &format!("[true*.{action}]false && [{action}]false")).unwrap();
        let [warning] = outcome.warnings() else { panic!("{:?}", outcome.warnings()) };
        assert_contains(warning, &format!("1:8: `{action}` matches no label"));
        assert_contains(warning, advice);
    }
}

#[test]
fn declarations_and_comments_are_skipped() {
    let text =
        "% a comment\nsort D = struct d1 | d2;\nact a: D;\nform <a(d1)> % another\n true;\nact b;";
    assert!(holds(&path(&["a(d1)"]), text));
}

#[test]
fn the_first_equation_is_the_outermost() {
    let model = path(&[]);
    assert!(!holds(&model, "mu X = Y; nu Y = X; init X;"));
    assert!(holds(&model, "nu Y = X; mu X = Y; init X;"));
}

#[test]
fn state_parameters_are_compared_inside_val() {
    let text = "pc(2) Phase \"idle\" \"busy(1)\"\nn(3) Int \"-2\" \"9\" \"10\"\nm(1) Nat \"9\"\n---\n0 0 0\n1 1 0\n0 2 0\n---\n";
    let model = model(text);
    assert_eq!(states(&model, "val(pc == busy(1))"), [2]);
    assert_eq!(states(&model, "val(idle != pc)"), [2]);
    assert_eq!(states(&model, "val(n > -3 && n < 10)"), [1, 2]);
    assert_eq!(states(&model, "val(n >= m)"), [2, 3]);
    assert_contains(&try_check(&model, "val(pc == idel)").unwrap().warnings()[0], "mean `idle`");
    for (formula, cause) in [
        ("pc", "`pc` is not Boolean"),
        ("val(pk == idle)", "`pk` is neither a bound variable nor a parameter"),
        ("val(pc < idle)", "only numbers have an order"),
        ("val(n == N)", "another sort"),
        ("val(pc == busy(n))", "not declared"),
    ] {
        assert_contains(try_check(&model, formula).unwrap_err(), cause);
    }
}

#[test]
fn errors_give_their_cause_and_position() {
    for (formula, message) in [
        ("<a>", "1:4: expected a formula, found the end of the input"),
        ("[a true", "1:4: expected an operator or `]`, found `true`"),
        ("true &&\n  (false", "2:9: expected an operator or `)`"),
        ("μX ⟨a⟩X", "1:4: expected `.`, found `⟨`"),
        ("true & false", "conjunction is written `&&`"),
        ("true;", "1:5: expected an operator or the end of the formula"),
        ("<\"a>true", "1:2: this quote is not closed"),
        ("<!(a.b)>true", "1:2: `!` applies to single actions"),
        ("<a* || b>true", "1:5: `||` applies to single actions"),
        ("<a|tau>true", "1:4: expected an action"),
        ("<a()>true", "1:4: expected a value"),
        ("<in>true", "`in` is reserved"),
        ("<'('>true", "no regular expression"),
        ("cover(a*){true}", "takes an action"),
        ("nu X. <a>!X", "1:11: the formula is not monotone in `X`"),
        ("mu Z. (Z => false)", "not monotone in `Z`"),
        ("nu X. <a>Y", "1:10: `Y` is neither a bound variable nor a parameter"),
        ("(mu X. X) || X", "1:14: `X` is neither"),
        ("<a@1>true", "timed formulas"),
        ("delay", "timed formulas"),
        ("true + true", "quantitative formulas"),
        ("val(3)", "quantitative formulas"),
        ("mu X = X; mu X = X; init X;", "1:14: `X` has a second equation"),
        ("mu X = X; init Y;", "`Y` has no equation"),
        ("mu X = X;", "expected `mu`, `nu` or `init`"),
        ("mu X = nu Y. Y; init X;", "cannot hold `mu` or `nu`"),
        ("mu X = !X; init X;", "not monotone in `X`"),
        ("", "the input is empty"),
    ] {
        let error = try_check(&path(&["a"]), formula).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{formula}");
        assert_contains(error, message);
    }
}

#[test]
fn a_formula_cut_off_anywhere_is_answered_or_refused() {
    let text = "form νX. [a(1, [x], {y: 2})|b + \"c\"* . 'd']cover(a){X, val(!true)} ∧ <tau+>⊤;";
    let model = path(&["a"]);
    for (end, _) in text.char_indices().skip(1) {
        assert!(try_check(&model, &text[..end]).unwrap_err().diagnostic().place().is_some());
    }
    assert!(!holds(&model, text));
}
