//! Explanations replayed on the model, evidence against its promise, and vacuity.

use munu::{Checker, Document, Event, Evidence, Explanation, Format, Model, Property};
use proptest::prelude::*;

use crate::reference::{Formula, System, alternating, formulas, systems};
use crate::support::{assert_contains, generated_model, model, path, property, seeded, written};

fn evidence<'q>(model: &'q Model, property: &'q Property) -> Evidence<'q> {
    Checker::new(model).with_evidence(true).prepare(property).unwrap().explain().unwrap()
}

fn explain(model: &Model, formula: &str) -> Explanation {
    evidence(model, &property(formula)).explanation()
}

/// Every step is a transition, follows on the line before it, and every loop closes.
pub fn replay(explanation: &Explanation, system: &System) {
    let mut states = vec![system.initial as u64 + 1];
    for line in &explanation.lines {
        if line.opens_case {
            states.truncate(line.depth);
            states.push(states[line.depth - 1]);
        }
        states.truncate(line.depth + 1);
        assert_eq!(line.state, states[line.depth], "{explanation}");
        let source = line.state as usize - 1;
        match &line.event {
            Event::Step { label, target, .. } => {
                let edge = (source, label.chars().next().unwrap(), *target as usize - 1);
                assert!(system.edges.contains(&edge), "{explanation}");
                states[line.depth] = *target;
            }
            &Event::Loop(index) | &Event::Join(index) => {
                assert_eq!(explanation.lines[index].state, line.state, "{explanation}")
            }
            Event::DeadEnd => assert!(system.edges.iter().all(|edge| edge.0 != source)),
            _ => {}
        }
    }
}

fn edges_of(evidence: &Evidence) -> Vec<(usize, char, usize)> {
    let (part, numbers) = evidence.part();
    let state = |text: &str| numbers[text.parse::<usize>().unwrap()] as usize - 1;
    let text = written(&Document::Model(part), Format::Aut);
    let edges = text.lines().skip(1).map(|line| {
        let fields = Vec::from_iter(line.trim_matches(['(', ')']).split(','));
        (state(fields[0]), fields[1].chars().nth(1).unwrap(), state(fields[2]))
    });
    edges.collect()
}

fn is_sound(formula: &Formula, system: &System, extra: u64) {
    let (model, property) = (model(&system.to_fsm()), property(formula));
    let (found, verdict) = (evidence(&model, &property), formula.evaluate(system)[system.initial]);
    assert_eq!((found.holds(), found.verify().unwrap()), (verdict, None), "{formula}");
    replay(&found.explanation(), system);
    let used = edges_of(&found);
    assert!(used.iter().all(|edge| system.edges.contains(edge)));
    for extra in [0, extra] {
        let kept = system
            .edges
            .iter()
            .zip(0..)
            .filter(|(edge, index)| used.contains(edge) || extra >> (index % 64) & 1 == 1);
        let between = System { edges: kept.map(|(&edge, _)| edge).collect(), ..system.clone() };
        assert_eq!(formula.evaluate(&between)[system.initial], verdict, "{formula}");
    }
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn evidence_decides_and_plays_replay(formula in prop_oneof![formulas(), alternating(5)], system in systems(9), extra: u64) {
        is_sound(&formula, &system, extra);
    }

    #[test]
    fn traces_are_shortest(system in systems(30)) {
        let mut distance = vec![usize::MAX; system.size];
        distance[system.initial] = 0;
        for _ in 0..system.size {
            system.edges.iter().for_each(|&(source, _, target)| distance[target] = distance[target].min(distance[source].saturating_add(1)));
        }
        let nearest = |test: &dyn Fn(usize) -> bool| (0..system.size).filter(|&state| test(state)).map(|state| distance[state]).min().filter(|&steps| steps < usize::MAX);
        let has = |state, label: Option<char>| system.edges.iter().any(|edge| edge.0 == state && label.is_none_or(|label| edge.1 == label));
        for (formula, steps) in [
            ("[true*]<true>true", nearest(&|state| !has(state, None))),
            ("<true*.c>true", nearest(&|state| has(state, Some('c'))).map(|steps| steps + 1)),
            ("nu X. []X && (p => q)", nearest(&|state| system.marks[state] == [true, false])),
        ] {
            let explanation = explain(&model(&system.to_fsm()), formula);
            let shown = explanation.lines.iter().filter(|line| matches!(line.event, Event::Step { .. })).count();
            prop_assert!(steps.is_none_or(|steps| (explanation.shape(), shown) == ("trace", steps)), "{explanation}");
        }
        let exclusion = explain(&model(&system.to_fsm()), "[true*] !(<a>true && <b>true)");
        let main_path = exclusion.lines.iter().filter(|line| line.depth == 0 && matches!(line.event, Event::Step { .. })).count();
        let steps = nearest(&|state| has(state, Some('a')) && has(state, Some('b')));
        prop_assert!(steps.is_none_or(|steps| steps == main_path), "{exclusion}");
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn large_models_are_verified_too(formula in alternating(4), system in systems(8)) {
        let large = model(&system.inflated(21_000 / system.size).to_fsm());
        prop_assert_eq!(evidence(&large, &property(&formula)).verify().unwrap(), None);
    }
}

#[test]
fn liveness_gets_the_short_lasso() {
    let model =
        model("des (0,7,5)\n(0,a,1)\n(1,a,2)\n(2,a,3)\n(3,a,1)\n(0,b,4)\n(4,b,4)\n(4,done,0)\n");
    assert_eq!(
        explain(&model, "mu X. [!done]X").to_string(),
        "counterexample, a lasso:\n     0 --b--> 4   [!done]X\n (1) 4 --b--> 4\n     and again from (1), for ever\n\
         because the least fixpoint `X` unfolds for ever: on the loop, `done` never happens"
    );
}

#[test]
fn lines_have_the_users_text_and_values() {
    let counter = "nu X(n:Nat = 0). % not shown\n forall i:Nat. [a(i)] (val(n < 2) && X(n + i))";
    let lines = explain(&path(&["a(1)", "a(1)", "a(7)"]), counter).lines;
    assert_eq!(lines[2].part, "[a(i)] (val(n < 2) && X(n + i))");
    assert_eq!(
        lines[2].values,
        [("n".to_owned(), "2".to_owned()), ("i".to_owned(), "7".to_owned())]
    );
    let peterson = Model::open("examples/peterson.fsm").unwrap();
    let name = peterson.parameters().next().unwrap().to_owned();
    let last = explain(&peterson, &format!("val({name} != {name})")).lines.pop().unwrap();
    assert_eq!((last.event, &last.values[0].0), (Event::Test, &name));
    assert_contains(explain(&path(&["a"]), "<a><b>true"), "1 is a deadlock");
    assert_contains(explain(&path(&["a"]), "<b>true"), "0 has no such step   <b>true");
    assert_contains(explain(&path(&["a"]), "<a>true => <b>true"), "0 has no such step    <b>true");
    assert_contains(explain(&path(&["a", "b"]), "[true*.b]false"), "1 --b--> 2   at b");
    let bounded = explain(&path(&["a", "a"]), "nu X(n:Nat = 0). val(n < 2) && [a]X(n + 1)");
    assert_contains(bounded, "state 2 decides   n < 2   with n = 2");
}

#[test]
fn long_and_wide_reasons_are_cut_with_a_count() {
    let long = explain(&generated_model("chain", &[100_000], 0), "[true*]<true>true");
    assert_eq!((long.lines.len(), long.to_string().lines().count()), (100_000, 53));
    let (lift, live) = (Model::open("examples/lift.aut").unwrap(), property("[true*]<true>true"));
    assert_contains(
        Checker::new(&lift).prepare(&live).unwrap().explain_within(9).unwrap_err(),
        "too many cases",
    );
    let wide = evidence(&lift, &live).explanation();
    let shown = wide.lines.iter().filter(|line| matches!(line.event, Event::Step { .. })).count();
    assert!(wide.shape() == "tree" && wide.lines.len() < 25);
    assert_eq!(wide.omitted as usize + shown, 108 + 48);
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let text = explain(&path(&["a\u{1b}[2J\u{202e}"]), "[true]false").to_string();
    assert!(text.is_ascii() && !text.contains('\u{1b}'), "{text}");
}

#[test]
fn idle_parts_are_named() {
    let model = model("des (0,3,2)\n(0,work,1)\n(1,grant,0)\n(1,work,1)\n");
    let idle = |formula: &str| {
        let parts = Checker::new(&model).vacuity(&property(formula)).unwrap().idle;
        Vec::from_iter(
            parts.iter().map(|part| part.message().split('`').nth(1).unwrap().to_owned()),
        )
    };
    assert_eq!(idle("[true*.request] <grant>true"), ["<grant>true"]);
    assert_eq!(idle("[true*.request.grant]false"), ["grant"]);
    assert_eq!(idle("forall i:Nat. [true*.request(i)] <grant(i)>true"), ["<grant(i)>true"]);
    assert_eq!(idle("<work>true || <grant>true"), ["<grant>true"]);
    let endless = property("nu X(n:Nat = 0). val(n < 3) => [true]X(n + 1) && val(n >= 0)");
    let limited = Checker::new(&model).budget(munu::Budget::new().max_size(500));
    assert_contains(
        &limited.vacuity(&endless).unwrap().undecided[0],
        "`val(n < 3)` may be vacuous",
    );
    assert_eq!(idle("[true*.work] <grant>true && [true*.grant.grant]false"), [""; 0]);
}
