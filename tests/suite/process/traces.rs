//! Traces: their files, and replaying them.

use std::io::Cursor;

use munu::{Budget, Checker, Error, ErrorKind, Input, Model, Replay, Simulator, Trace};
use proptest::prelude::*;

use crate::support::{assert_contains, generated_model, model, path, property, seeded};

/// After `a` it has chosen between `b`, `c` and a deadlock.
const BRANCHING: &str = "des (0,5,5)\n(0,a,1)\n(0,a,2)\n(0,a,3)\n(1,b,4)\n(2,c,4)\n";

fn read(bytes: impl Into<Vec<u8>>) -> Result<Trace, Error> {
    Trace::read(Input::reader("trace", Cursor::new(bytes.into())), &Budget::new())
}

fn replay(model: Model, text: &str) -> Replay {
    Simulator::new(model).replay(&read(text).unwrap(), &Budget::new()).unwrap()
}

#[test]
fn any_run_with_the_labels_will_do() {
    let found = replay(model(BRANCHING), "a\nc\n");
    assert_eq!(found.mismatch, None);
    assert_eq!(Vec::from_iter(found.steps.iter().map(|step| step.target)), [2, 4]);
}

#[test]
fn of_several_ends_a_deadlock_is_preferred() {
    let found = replay(model(BRANCHING), "a");
    assert_eq!((found.end_count, found.steps[0].target), (3, 3));
}

#[test]
fn a_mismatch_has_its_line_and_the_labels_of_all_runs() {
    let found = replay(model(BRANCHING), "\na\n\nd\nb\n");
    let mismatch = found.mismatch.unwrap();
    assert_eq!((found.steps.len(), mismatch.line, &*mismatch.label), (1, 4, "d"));
    assert_eq!(mismatch.possible, ["b", "c"]);
}

#[test]
fn labels_are_compared_as_values() {
    let has = |label, line| replay(path(&[label]), line).mismatch.is_none();
    assert!(has("a(1, 2)|b", "b | a(1,2)"));
    assert!(has("a({1, 2})", "a({2,1})"));
    assert!(has("PUT !1 !TRUE", "PUT(1, true)"));
    assert!(has("50% off", " \"50% off\" "));
    assert!(!has("a(1, 2)", "a(2, 1)"));
    assert!(!has("a|a", "a"));
    assert!(!has("two words", "twowords"));
    assert!(!has("a", "tau"));
}

#[test]
fn the_sets_of_states_are_bounded_by_the_budget() {
    let mut simulator = Simulator::new(model("des (0,3,2)\n(0,a,0)\n(0,a,1)\n(1,a,1)\n"));
    let error = simulator.replay(&Trace::from_iter(["a"; 40]), &Budget::new().max_size(50));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_rare_run_is_found_among_many() {
    let mut text = "des (0,6001,6002)\n(6000,c,6001)\n".to_owned();
    for state in 1..=3000 {
        text += &format!("(0,a,{state})\n({state},b,{})\n", state + 3000);
    }
    assert_eq!(replay(model(&text), "a\nb\nc").mismatch, None);
    assert_eq!(replay(model(&text), "a\nb\nd").mismatch.unwrap().possible, ["c"]);
}

#[test]
fn line_ends_and_encodings_do_not_matter() {
    let texts: [&[u8]; 4] = [
        b"a\r\n\r\nb\xc3\xa9 \r\n",
        b"a\rb\xe9\r",
        b"\xef\xbb\xbfa\n\tb\xc3\xa9",
        b"\xff\xfea\0\n\0b\0\xe9\0",
    ];
    for text in texts {
        assert_eq!(Vec::from_iter(read(text).unwrap().labels()), ["a", "bé"]);
    }
    assert_eq!(read("").unwrap().labels().len(), 0);
}

#[test]
fn other_files_are_refused_by_name() {
    assert_contains(read(*b"\x00\x8b\xaf\x83\x07").unwrap_err(), "tracepp");
    assert_contains(read("mCRL2Trace").unwrap_err(), "tracepp");
    assert_contains(read(BRANCHING).unwrap_err(), "expected a trace, but this is a model");
    assert!(Trace::from_iter(["a\nb"]).write(Vec::new()).is_err());
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_is_written_is_read(labels in prop::collection::vec(r#"[a"\\“”% (]{0,5}"#, 0..5)) {
        let mut text = Vec::new();
        Trace::from_iter(&labels).write(&mut text).unwrap();
        let trace = read(text).unwrap();
        prop_assert!(trace.labels().eq(&labels));
    }

    #[test]
    fn the_main_path_of_any_evidence_replays(states in 1..12u64, seed: u64) {
        let model = generated_model("random-model", &[states, 3, 2], seed);
        let formulas = [
            "[true*]<true>true",
            "[true*.a.b]false",
            "mu X. [!a]X && <true>true",
            "[true*](<a>true => <true*.b>true)",
            "nu X. mu Y. <a>X || <!a>Y",
            "[true]<true>[a]false",
        ];
        for formula in formulas {
            let property = property(formula);
            let checker = Checker::new(&model);
            let explanation = checker.prepare(&property).unwrap().explain().unwrap().explanation();
            let mut simulator = Simulator::new(model.clone());
            let replay = simulator.replay(&Trace::from(&explanation), &Budget::new()).unwrap();
            prop_assert_eq!(replay.mismatch, None, "{}", formula);
        }
    }
}
