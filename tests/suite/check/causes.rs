//! The sentence that ends an explanation. Each claim in it is checked on the model, as a formula of its own.

use munu::{Checker, Event, Explanation, Model, Property};
use proptest::prelude::*;

use crate::reference::{alternating, formulas, systems};
use crate::support::{assert_contains, ltl, model, property, seeded, states};

fn explain(model: &Model, property: &Property) -> Explanation {
    let query = Checker::new(model).with_evidence(true).prepare(property).unwrap();
    query.explain().unwrap().detailed_explanation().unwrap()
}

/// The texts that stand for the `#`s, wherever `pattern` occurs. Each is a number, or is between backquotes.
fn claims<'c>(cause: &'c str, pattern: &str) -> Vec<Vec<&'c str>> {
    let matches_at = |start: usize| {
        let mut rest = cause.get(start..)?;
        let mut found = Vec::new();
        for (index, fixed) in pattern.split('#').enumerate() {
            if index > 0 {
                let is_quoted = fixed.starts_with('`');
                let is_end = |c: char| if is_quoted { c == '`' } else { !c.is_ascii_digit() };
                let (hole, after) = rest.split_at(rest.find(is_end).unwrap_or(rest.len()));
                found.push(hole);
                rest = after;
            }
            rest = rest.strip_prefix(fixed)?;
        }
        Some(found)
    };
    (0..cause.len()).filter_map(matches_at).collect()
}

/// Returns the number of claims that it could check.
pub fn check_claims(explanation: &Explanation, model: &Model) -> usize {
    let cause = &explanation.cause;
    assert!(cause.starts_with("because ") && explanation.to_string().ends_with(cause));
    let mut checked = 0;
    // The formula, with `A` and `B` for the texts, must hold in the state that is named last.
    for (pattern, formula) in [
        ("state # is a deadlock", "[true]false"),
        ("`#` is enabled in state #", "<\"A\">true"),
        ("the step `#` from state #", "<\"A\">true"),
        ("`#` is unreachable from state #", "[true*.(A)]false"),
        ("`#` is false in state #", "!(A)"),
        ("`#` is true in state #", "(A)"),
        ("`#` is false in every state that can be reached from state #", "[true*]!(A)"),
        ("`#` is true in every state that can be reached from state #", "[true*](A)"),
        ("`#` is false after every step `#` from state #", "[B]!(A)"),
        ("`#` is true after every step `#` from state #", "[B](A)"),
        ("`#` is false after every path `#` from state #", "[B]!(A)"),
        ("`#` is true after every path `#` from state #", "[B](A)"),
        ("state # has no step `#`", "[A]false"),
        ("no path from state # matches `#`", "[A]false"),
        ("no path from state # makes `#` true", "!(A)"),
        ("no path from state # violates `#`", "(A)"),
    ] {
        for mut texts in claims(cause, pattern) {
            let is_state_first = pattern.find("state #") < pattern.find('`') || texts.len() == 1;
            let state = texts.remove(if is_state_first { 0 } else { texts.len() - 1 });
            let formula = formula
                .replace('B', texts.get(1).unwrap_or(&""))
                .replace('A', texts.first().unwrap_or(&""));
            // A text may be shortened, or have a free variable.
            if !formula.contains("...") && crate::support::try_check(model, &formula).is_ok() {
                assert!(
                    states(model, &formula).contains(&state.parse().unwrap()),
                    "{formula}\n{explanation}"
                );
                checked += 1;
            }
        }
    }
    checked + check_loop(explanation, model)
}

fn check_loop(explanation: &Explanation, model: &Model) -> usize {
    let Some((_, on_loop)) = explanation.cause.split_once("on the loop, ") else { return 0 };
    let Event::Loop(first) = explanation.lines.last().unwrap().event else {
        panic!("{explanation}")
    };
    assert!(!explanation.lines[first].is_side_condition);
    let mut checked = 0;
    for line in explanation.lines[first..].iter().filter(|line| line.depth == 0) {
        let Event::Step { label, .. } = &line.event else { continue };
        let absent = on_loop.split_once(" never happen").map_or("", |(actions, _)| actions);
        for action in absent.split('`').skip(1).step_by(2).filter(|text| !text.contains("...")) {
            let formula = format!("[\"{label}\" && ({action})]false");
            assert!(states(model, &formula).contains(&line.state), "{explanation}");
            checked += 1;
        }
        for (pattern, value) in [("`#` is never true", false), ("`#` is never false", true)] {
            for texts in claims(on_loop, pattern) {
                assert_eq!(states(model, texts[0]).contains(&line.state), value, "{explanation}");
                checked += 1;
            }
        }
    }
    checked
}

#[test]
fn every_claim_of_a_cause_is_true() {
    let checked = std::cell::Cell::new(0);
    proptest!(seeded(3000), |(formula in prop_oneof![formulas(), alternating(3)], system in systems(7), is_negated: bool)| {
        let model = model(&system.to_fsm());
        let property = if is_negated { property(formula).negated() } else { property(formula) };
        checked.set(checked.get() + check_claims(&explain(&model, &property), &model));
    });
    assert!(checked.get() > 1000, "only {} claims were checked", checked.get());
}

const LIFT: &str = "des (0,5,4)\n(0,call(2),1)\n(1,up,2)\n(2,open(2),0)\n(1,wait,1)\n(2,jam,3)\n";

#[test]
fn each_kind_of_cause_is_in_the_words_of_the_formula() {
    let lift = model(LIFT);
    for (formula, cause) in [
        ("forall f:Pos. [true*.open(f)] val(f < 2)", "`f < 2` is false, with f = 2"),
        ("[true*.jam]false", "`[true*.jam]false` forbids the step `jam` from state 2"),
        ("[true*]<true>true", "state 3 is a deadlock, where `<true>true` needs a step"),
        ("[call(2)]<jam>true", "state 1 has no step `jam`, which `<jam>true` needs"),
        ("forall f:Pos. <true*.open(f)>true", "`open(3)` is unreachable from state 0"),
        (
            "[true*.up] !(<jam>true && <open(2)>true)",
            "`jam` is enabled in state 2 and `open(2)` is enabled in state 2",
        ),
        ("[wait*]false", "`[wait*]false` is false in state 0"),
        ("<up*><up>true", "state 0 has no step `up`, which `<up>true` needs"),
        (
            "[call(2)] mu X. [!up]X",
            "the least fixpoint `X` unfolds for ever: on the loop, `up` never happens",
        ),
        ("<true*.jam>true", "the step `jam` from state 2 fulfils `<true*.jam>true`"),
    ] {
        assert_eq!(explain(&lift, &property(formula)).cause, format!("because {cause}"));
    }
    let late = model("des (0,3,2)\n(0,a,1)\n(1,b(1),1)\n(1,b(2),1)\n");
    assert_eq!(
        explain(&late, &property("exists n:Nat. <b(n)>true")).cause,
        "because `exists n:Nat. <b(n)>true` is false in state 0: no step `b(n)` fits, for any value"
    );
    assert_contains(explain(&late, &ltl("G F a -> false")).cause, "every run satisfies");
    assert_contains(
        explain(&crate::support::path(&["a"]), &ltl("F b")).cause,
        "state 1, a deadlock",
    );
    let ctl = |text| explain(&lift, &Property::parse_ctl(text).unwrap()).cause;
    assert_contains(
        ctl("AF <jam>true"),
        "`AF <jam>true` is put off for ever: on the loop, `jam` never",
    );
    assert_contains(
        ctl("EF <up.up>true"),
        "`<up.up>true` is false in every state that can be reached",
    );
    assert_contains(
        explain(&lift, &ltl("F up")).cause,
        "violates `F up`: on the loop, `up` never happens",
    );
}

#[test]
fn the_cause_replaces_a_tree_of_all_that_is_reachable() {
    let text = explain(&model(LIFT), &property("[call(2)]<true*.open(3)>true")).to_string();
    let expected = "counterexample:
     0 --call(2)--> 1         [call(2)]<true*.open(3)>true
     all paths from state 1   <true*.open(3)>true
because `open(3)` is unreachable from state 1";
    assert_eq!(text, expected);
}

#[test]
fn a_side_condition_is_no_step_and_has_no_mark() {
    let fairness = "[call(2)] nu X. mu Y. nu Z. ([up]X && ([up]false || [!up]Y) && [!up]Z)";
    let text = explain(&model(LIFT), &property(fairness)).to_string();
    assert_contains(&text, "\n     (up is enabled in state 1)   [up]false\n (1) 1 --wait--> 1");
    assert_contains(&text, "`up` never happens, although `up` is enabled in state 1");
}

const HANDSHAKE: &str = "act s, r, c: Nat; tick, never;
proc Sender(n: Nat) = (n < 5) -> s(n) . Sender(n + 1) <> never;
     Receiver = sum m: Nat. r(m) . tick . Receiver;
init hide({c}, allow({c, tick}, comm({s | r -> c}, Sender(0) || Receiver)));";

#[test]
fn a_specification_explains_in_its_own_terms() {
    let input = munu::Input::text("handshake", HANDSHAKE).format(munu::Format::Mcrl2);
    let model = Model::read(input, &munu::Budget::new()).unwrap();
    let explanation = explain(&model, &property("[true*]<true>true"));
    let text = explanation.layout().details(true).to_string();
    assert_contains(&text, "0 --tau [c(0)]--> 1");
    assert_contains(&text, "Sender, line 2: s(0), then n = 1\n         Receiver, line 3: r(0)\n");
    assert_contains(
        &text,
        "Sender waits at line 2 for never, with n = 5\n         Receiver waits at line 3 for r(m)",
    );
    assert_contains(
        explanation.layout().fold(true),
        "... 10 steps that the property does not mention\n",
    );
}

#[test]
fn text_fits_any_width_and_keeps_its_words() {
    let formula = "forall floor:Pos. [true*.call(floor).(!open(floor))*.up.(!jam)*] mu Waiting. ([!open(floor)]Waiting && <true>true)";
    let explanation = explain(&model(LIFT), &property(formula));
    let words = |text: &str| {
        Vec::from_iter(
            text.split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .map(str::to_owned),
        )
    };
    for width in 36..130 {
        let text = explanation.layout().width(width).to_string();
        assert!(text.lines().all(|line| line.len() <= width), "{width}:\n{text}");
        assert_eq!(words(&text), words(&explanation.to_string()));
    }
}
