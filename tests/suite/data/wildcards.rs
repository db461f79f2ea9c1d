//! `_` as an argument of an action, by examples and against the quantifier that it stands for.

use munu::{Budget, Checker, Format, Input, Model, OnTheFly, Property, Specification};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{
    assert_contains, holds, model, path, property, seeded, states, text_of, try_check, verdicts,
};

const DECLARATIONS: &str = "sort M = struct msg(Nat, Bool) | nil; act a: Nat; b: Nat # Nat; c: M;";

/// Actions with `#` for each number that is left open, and `$` for each such Boolean.
const SHAPES: [&str; 16] = [
    "a(#)",
    "a(f)",
    "b(#, #)",
    "b(f, #)",
    "b(#, f + 1)",
    "b(1, #)",
    "c(msg(#, true))",
    "c(msg(f, $))",
    "c(msg(#, $))",
    "a(#)|a(#)",
    "a(#)|a(1)",
    "a(f)|b(#, #)",
    "b(#, 0)|b(0, #)",
    "b(#, #)|b(#, #)|a(#)",
    "a(#)|b(f, #)",
    "true",
];

/// Formulas with `A` and `B` for two action formulas.
const FRAMES: [&str; 6] = [
    "forall f: Nat. [A]<B>true",
    "exists f: Nat. <A.B>true",
    "forall f: Nat. <true*.A>true || [B]false",
    "exists f: Nat. [!A]false && <!B>true",
    "exists f: Nat. nu X. <A && !B>X",
    "[exists f: Nat. A]<forall f: Nat. !B>true",
];

fn with_wildcards(shape: &str) -> String {
    format!("({})", shape.replace(['#', '$'], "_"))
}

fn with_quantifiers(shape: &str) -> String {
    let mut binders = String::new();
    let mut action = String::new();
    for (place, c) in shape.char_indices() {
        if let '#' | '$' = c {
            binders += &format!("exists x{place}: {}. ", if c == '#' { "Nat" } else { "Bool" });
            action += &format!("x{place}");
        } else {
            action.push(c);
        }
    }
    format!("({binders}{action})")
}

fn models() -> impl Strategy<Value = Model> {
    let action = (0..6, 0..3, 0..3).prop_map(|(kind, x, y)| match kind {
        0 | 1 => format!("a({x})"),
        2 | 3 => format!("b({x}, {y})"),
        4 => format!("c(msg({x}, {}))", y == 0),
        _ => "c(nil)".to_owned(),
    });
    let label = prop_oneof![vec(action.clone(), 1), vec(action, 1..4)];
    vec((0..4, label, 0..4), 0..14).prop_map(|transitions| {
        let mut text = format!("des (0,{},5)\n(4,\"c(msg(0, true))\",4)\n", transitions.len() + 1);
        for (source, actions, target) in transitions {
            text += &format!("({source},\"{}\",{target})\n", actions.join("|"));
        }
        model(&text)
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_wildcard_is_an_existential_quantifier(
        model in models(),
        frame in select(&FRAMES[..]),
        first in select(&SHAPES[..]),
        second in select(&SHAPES[..]),
        is_declared in any::<bool>(),
    ) {
        let declarations = if is_declared { DECLARATIONS } else { "" };
        let [short, long] = [with_wildcards, with_quantifiers].map(|spell| {
            let formula = frame.replace('B', "@").replace('A', &spell(first));
            property(format!("{declarations} form {};", formula.replace('@', &spell(second))))
        });
        prop_assert_eq!(verdicts(&model, &short), verdicts(&model, &long));
    }
}

#[test]
fn it_matches_one_argument_of_any_kind() {
    let labels = [
        "a(1)",
        "a(f(x))",
        "a({1} + {2})",
        "a !TRUE",
        "a(1.5)",
        "a(@c0)",
        "a",
        "a(1, 2)",
        "a(1)|b",
    ];
    assert_eq!(states(&path(&labels), "<a(_)>true"), [0, 1, 2, 3, 4, 5]);
    assert_eq!(states(&path(&["P !1 !\"x\"", "P !2 !3", "P(1, 0.5)"]), "<P(1, _)>true"), [0, 2]);
}

#[test]
fn it_covers_all_declarations_of_an_action() {
    let declarations =
        "sort S = struct on | off; T = struct on | dim; act a: Nat # S; a: Bool # T;";
    let labels = path(&["a(1, on)", "a(true, on)", "a(false, dim)"]);
    for (action, expected) in
        [("a(_, on)", &[0, 1][..]), ("a(_, _)", &[0, 1, 2]), ("a(_, dim)", &[2])]
    {
        assert_eq!(states(&labels, &format!("{declarations} form <{action}>true;")), expected);
    }
}

#[test]
fn a_declaration_or_a_label_takes_the_name() {
    assert_eq!(states(&path(&["a(1)", "a(_)"]), "<a(_)>true"), [1]);
    let numbers = path(&["a(1)", "a(2)"]);
    assert_eq!(states(&numbers, "exists _: Pos. val(_ == 2) && <a(_)>true"), [1]);
    assert_eq!(states(&numbers, "map _: Pos; eqn _ = 2; form <a(_)>true;"), [1]);
    assert_contains(text_of(&property("<\"a(_)\">true"), Format::Mcf), "\"a(_)\"");
}

#[test]
fn an_action_without_a_label_gets_a_warning() {
    let model = path(&["a(1, x)"]);
    for (formula, count) in [("<a(_, x)>true", 0), ("<a(_)>true", 1), ("<a(_, y)>true", 1)] {
        let formula = property(formula);
        let checker = Checker::new(&model);
        assert_eq!(checker.prepare(&formula).unwrap().warnings().len(), count);
    }
}

#[test]
fn it_is_refused_where_it_has_no_meaning() {
    let model = path(&["a(1)"]);
    for formula in ["<a(_ + 1)>true", "<a([_])>true", "exists n: Nat. <a(n)>val(n == _)"] {
        assert_contains(try_check(&model, formula).unwrap_err(), "`_`");
    }
    let written = property("<a(_)>true").to_text(Format::Mes, &Budget::new());
    assert_contains(written.unwrap_err(), "without a model");
}

#[test]
fn a_long_multi_action_needs_no_list_of_combinations() {
    let labels: Vec<_> = (0..300).map(|n| format!("a({n})|a({n})|a({})|a(0)", n + 1)).collect();
    let labels: Vec<_> = labels.iter().map(String::as_str).collect();
    assert!(holds(&path(&labels), "[true*.!a(_)|a(_)|a(_)|a(_)]false"));
}

#[test]
fn it_matches_labels_that_are_still_to_come() {
    let text = "act up; err: Nat # Bool;
        proc P(n: Nat) = up . P(n + 1) + (n == 5000) -> err(n, true) . P(n); init P(0);";
    let counter = Specification::read(Input::text("counter", text), &Budget::new()).unwrap();
    for formula in ["[true*.err(_, _)]false", "forall b: Bool. [(!err(_, _))*.err(_, b)]false"] {
        let properties = [Property::parse(formula).unwrap()];
        let exploration = OnTheFly::new(&properties).specification(&counter).unwrap();
        assert!(!exploration.check(0).unwrap().holds());
    }
}
