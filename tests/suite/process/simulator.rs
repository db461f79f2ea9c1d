//! Single steps: against the whole state space, and in the terms of the specification.

use std::collections::HashMap;
use std::time::Duration;

use munu::{Budget, ErrorKind, Input, Simulator, Step, Trace};
use proptest::prelude::*;

use super::{explore, input};
use crate::reference::process::specifications;
use crate::support::seeded;

const HANDSHAKE: &str = "\
act  send, receive, pass, deliver: Nat;
proc Sender(n: Nat) = (n < 2) -> send(n) . Sender(n + 1);
     Receiver = sum m: Nat. receive(m)
              . deliver(m) . Receiver;
init hide({pass}, allow({pass, deliver}, comm({send | receive -> pass}, Sender(0) || Receiver)));";

fn simulator(text: &str) -> Simulator {
    Simulator::read(input(text), &Budget::new()).unwrap()
}

/// The state after these labels.
fn after(simulator: &mut Simulator, labels: &[&str]) -> u64 {
    let replay = simulator.replay(&Trace::from_iter(labels.to_vec()), &Budget::new()).unwrap();
    assert_eq!(replay.mismatch, None);
    replay.steps.last().map_or(simulator.initial_state(), |step| step.target)
}

fn assignments(pairs: &[(String, String)]) -> String {
    Vec::from_iter(pairs.iter().map(|(name, value)| format!("{name}={value}"))).join(",")
}

/// Each as its name, its line, its action and its changes.
fn moves(step: &Step) -> Vec<String> {
    let mut texts = Vec::new();
    for own in &step.details.moves {
        texts.push(format!(
            "{} {} {} [{}]",
            own.name,
            own.line,
            own.action,
            assignments(&own.changes)
        ));
    }
    texts
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_steps_are_those_of_the_state_space(specification in specifications()) {
        let text = format!("{specification:?}");
        let Ok(model) = explore(&text, &Budget::new().max_size(2000)) else { return Ok(()) };
        let mut simulator = simulator(&text);
        let mut twins = HashMap::from([(model.initial_state(), simulator.initial_state())]);
        let mut pending = vec![model.initial_state()];
        while let Some(state) = pending.pop() {
            let steps = simulator.steps(twins[&state]).unwrap();
            let before = simulator.processes(twins[&state]).unwrap();
            prop_assert_eq!(steps.len(), model.successors(state).len());
            for (step, transition) in steps.iter().zip(model.successors(state)) {
                prop_assert_eq!(&step.label, transition.label);
                let twin = *twins.entry(transition.target).or_insert_with(|| {
                    pending.push(transition.target);
                    step.target
                });
                prop_assert_eq!(twin, step.target);

                // A process that is not said to move stays where it is.
                let moves = &step.details.moves;
                prop_assert_eq!(moves.is_empty(), step.label == "Terminate");
                let after = simulator.processes(step.target).unwrap();
                for (index, (old, new)) in before.iter().zip(&after).enumerate() {
                    match moves.iter().find(|own| own.process == index) {
                        Some(own) => {
                            prop_assert_eq!(&own.name, &new.name);
                            prop_assert!(!old.offers.is_empty());
                            prop_assert!(own.changes.iter().all(|change| new.parameters.contains(change)));
                        }
                        None if moves.is_empty() => prop_assert!(old.has_terminated && new.line.is_none()),
                        None => prop_assert_eq!(old, new),
                    }
                }
            }
        }
        prop_assert_eq!(twins.len() as u64, model.state_count());
    }

    #[test]
    fn a_walk_is_replayed_as_a_run(specification in specifications(), picks: [u8; 8]) {
        let text = format!("{specification:?}");
        let Ok(model) = explore(&text, &Budget::new().max_size(2000)) else { return Ok(()) };
        let mut state = model.initial_state();
        let mut labels = Vec::new();
        for pick in picks {
            let count = model.successors(state).len().max(1);
            let Some(transition) = model.successors(state).nth(usize::from(pick) % count) else { break };
            labels.push(transition.label);
            state = transition.target;
        }

        let mut simulator = simulator(&text);
        let replay = simulator.replay(&Trace::from_iter(labels.clone()), &Budget::new()).unwrap();
        prop_assert_eq!(replay.mismatch, None);
        prop_assert_eq!(replay.steps.len(), labels.len());
        let mut state = simulator.initial_state();
        for (step, label) in replay.steps.iter().zip(labels) {
            prop_assert!(step.has_label(label));
            prop_assert!(simulator.steps(state).unwrap().contains(step));
            state = step.target;
        }
    }
}

#[test]
fn a_step_has_its_processes_lines_changes_and_hidden_action() {
    let mut simulator = simulator(HANDSHAKE);
    let steps = simulator.steps(0).unwrap();
    assert_eq!(steps.len(), 1);
    assert_eq!(steps[0].label, "tau");
    assert_eq!(steps[0].details.hidden.as_deref(), Some("pass(0)"));
    assert_eq!(moves(&steps[0]), ["Sender 2 send(0) [n=1]", "Receiver 3 receive(0) [m=0]"]);

    let next = simulator.steps(steps[0].target).unwrap();
    assert_eq!(next[0].details.hidden, None);
    assert_eq!(moves(&next[0]), ["Receiver 4 deliver(0) []"]);
}

#[test]
fn a_process_has_its_line_parameters_and_offers() {
    let mut simulator = simulator(HANDSHAKE);
    let state = after(&mut simulator, &["tau"]);
    let [sender, receiver] = &simulator.processes(state).unwrap()[..] else { panic!() };
    assert_eq!((sender.line, receiver.line), (Some(2), Some(4)));
    assert_eq!(assignments(&sender.parameters), "n=1");
    assert_eq!(sender.offers, ["send(1)"]);
    assert_eq!(receiver.offers, ["deliver(0)"]);

    let end = after(&mut simulator, &["tau", "deliver(0)", "tau", "deliver(1)"]);
    assert_eq!(simulator.steps(end).unwrap(), []);
    let [sender, receiver] = &simulator.processes(end).unwrap()[..] else { panic!() };
    assert!(sender.offers.is_empty());
    assert_eq!(receiver.offers, ["receive(m)"]);
}

#[test]
fn a_choice_is_at_the_line_of_its_first_alternative() {
    let mut simulator = simulator("act a, b;\nproc P = a . P\n + b . P\n + b . b . P;\ninit P;");
    assert_eq!(simulator.processes(0).unwrap()[0].line, Some(2));
    let lines = simulator.steps(0).unwrap().into_iter().map(|step| step.details.moves[0].line);
    assert_eq!(Vec::from_iter(lines), [2, 3, 4]);
}

#[test]
fn namesakes_are_told_apart() {
    let names = |init: &str| {
        let text = format!("act a: Nat; proc P(n: Nat) = a(n) . P(n); Q = a(0) . Q; init {init};");
        let processes = simulator(&text).processes(0).unwrap();
        Vec::from_iter(processes.into_iter().map(|process| process.name))
    };
    assert_eq!(names("P(1) || Q"), ["P", "Q"]);
    assert_eq!(names("P(1) || P(2)"), ["P(1)", "P(2)"]);
    assert_eq!(names("P(1) || P(1)"), ["P#1", "P#2"]);
    assert_eq!(names("a(1) || a(2)"), ["init#1", "init#2"]);
}

#[test]
fn termination_is_not_delta() {
    let mut simulator = simulator("act a, b; init a || b . delta;");
    let end = after(&mut simulator, &["b|a"]);
    let processes = simulator.processes(end).unwrap();
    let ends = Vec::from_iter(processes.iter().map(|own| (own.line, own.has_terminated)));
    assert_eq!(ends, [(None, true), (None, false)]);
}

#[test]
fn an_error_in_one_state_leaves_the_others_usable() {
    let mut simulator = simulator(
        "act good, bad; a: Nat; map f: Nat -> Bool;
         proc P(n: Nat) = good . P(n + 1) + bad . (f(n) -> a(n) . P(n));
         init P(0);",
    );
    let steps = simulator.steps(0).unwrap();
    for _ in 0..2 {
        assert!(simulator.steps(steps[1].target).is_err());
        assert_eq!(simulator.steps(0).unwrap(), steps);
    }
    assert_eq!(moves(&simulator.steps(steps[0].target).unwrap()[0]), ["spec 2 good [n=2]"]);
    assert_eq!(simulator.steps(99).unwrap(), []);
}

#[test]
fn the_states_are_bounded_by_the_budget() {
    let counter = input("act a; proc P(n: Nat) = (n < 100) -> a . P(n + 1); init P(0);");
    let mut simulator = Simulator::read(counter, &Budget::new().max_size(50)).unwrap();
    let error = simulator.replay(&Trace::from_iter(["a"; 60]), &Budget::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn the_clock_starts_again_in_every_clone() {
    let budget = Budget::new().total_timeout(Duration::from_millis(500));
    let clone = budget.clone();
    std::thread::sleep(Duration::from_millis(510));
    assert!(clone.check_time().is_err());
    budget.restart_clock();
    assert!(clone.check_time().is_ok());
}

#[test]
fn a_state_space_has_its_own_numbers_and_parameters() {
    let text = "pc(2) Phase \"idle\" \"busy\"\n---\n0\n1\n---\n1 2 \"go\"\n";
    let mut simulator = Simulator::read(Input::text("worker", text), &Budget::new()).unwrap();
    assert_eq!(simulator.initial_state(), 1);
    assert_eq!(after(&mut simulator, &["go"]), 2);
    assert_eq!(simulator.parameters(2), [("pc", "busy")]);
    assert_eq!(simulator.processes(2).unwrap(), []);
}
