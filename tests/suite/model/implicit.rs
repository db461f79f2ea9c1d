//! Models that are given by a successor function.

use munu::{Budget, ErrorKind, ImplicitModel, Model};

use crate::support::{assert_contains, holds};

/// The steps of each number.
struct Numbers<F>(F);

impl<F: Fn(u64) -> Vec<(&'static str, u64)>> ImplicitModel for Numbers<F> {
    type State = u64;
    type Label = &'static str;

    fn initial_state(&self) -> u64 {
        6
    }

    fn successors(&self, &state: &u64, steps: &mut Vec<(&'static str, u64)>) {
        steps.extend(self.0(state));
    }
}

#[test]
fn states_are_numbered_as_they_turn_up_and_repeats_are_dropped() {
    let collatz = Numbers(|n| match n % 2 {
        0 => vec![("halve", n / 2), ("halve", n / 2)],
        _ => vec![("triple", 3 * n + 1)],
    });
    let model = Model::explore("collatz", &collatz, &Budget::new()).unwrap();
    let targets = Vec::from_iter(model.transitions().map(|step| step.target));
    assert_eq!(targets, [1, 2, 3, 4, 5, 6, 7, 8, 6]);
    assert!(holds(&model, "[true*.triple] <halve> true"));
}

#[test]
fn an_infinite_model_ends_at_the_limit() {
    let counter = Numbers(|n| vec![("up", n + 1)]);
    let error = Model::explore("counter", &counter, &Budget::new().max_size(500)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_contains(error, "501 states up to depth 500");
}

#[test]
fn a_label_with_a_line_break_is_refused() {
    let broken = Numbers(|n| vec![("up\ndown", n)]);
    assert_contains(Model::explore("broken", &broken, &Budget::new()).unwrap_err(), "line break");
}
