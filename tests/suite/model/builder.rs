//! A built model is the model that its file would give, and every mistake is named.

use munu::{Budget, ErrorKind, Format, Input, Model, ModelBuilder};
use proptest::prelude::*;

use crate::reference::{formulas, systems};
use crate::support::{assert_contains, holds, model, seeded, states};

/// Short texts of the characters that mean something in a file.
const AWKWARD_TEXT: &str = "[ab1é \"“”,()<%\\-\t\r\n\0]{0,4}";

fn build(builder: ModelBuilder) -> Model {
    builder.build(&Budget::new()).unwrap()
}

fn reread(model: &Model, format: Format) -> Model {
    let mut text = Vec::new();
    model.write(format, &mut text).unwrap();
    let input = Input::text("written", String::from_utf8(text).unwrap());
    Model::read(input, &Budget::new()).unwrap()
}

#[track_caller]
fn assert_same(left: &Model, right: &Model) {
    assert_eq!(left.initial_state(), right.initial_state());
    assert!(left.states().eq(right.states()));
    assert!(left.transitions().eq(right.transitions()));
    for state in left.states() {
        assert!(left.state_values(state).unwrap().eq(right.state_values(state).unwrap()));
    }
}

#[track_caller]
fn assert_refused(
    kind: ErrorKind,
    message: &str,
    fill: impl FnOnce(&mut ModelBuilder) -> &mut ModelBuilder,
) {
    let mut builder = ModelBuilder::new("built");
    fill(&mut builder);
    let error = builder.build(&Budget::new()).unwrap_err();
    assert_eq!(error.kind(), kind);
    assert_eq!(error.diagnostic().file(), Some("built"));
    assert_contains(error, message);
}

#[test]
fn the_count_of_states_covers_all_that_is_given() {
    assert!(build(ModelBuilder::new("empty")).states().eq([0]));
    assert!(build(ModelBuilder::numbered_from_one("empty")).states().eq([1]));

    let mut builder = ModelBuilder::new("built");
    builder.transition(0, "a", 1).initial_state(4);
    assert_eq!(build(builder).state_count(), 5);

    let mut builder = ModelBuilder::new("built");
    builder.transition(0, "a", 1).parameter("n", "Nat", [3, 1, 4]);
    assert_eq!(states(&build(builder), "val(n > 2)"), [0, 2]);
}

#[test]
fn large_numbers_cost_no_memory() {
    let mut builder = ModelBuilder::numbered_from_one("built");
    builder.state_count(u64::MAX).initial_state(4_294_967_294);
    builder.transition(4_294_967_294, "a", 1);
    let model = build(builder);
    assert_eq!(model.states().next_back(), Some(u64::MAX));
    assert!(holds(&model, "<a>[true]false"));
    assert!(reread(&model, Format::Fsm).transitions().eq(model.transitions()));
}

#[test]
fn mistakes_in_states_are_named() {
    use ErrorKind::{Input, Limit};
    assert_refused(Input, "at least one state", |b| b.state_count(0));
    assert_refused(Input, "state 2 is out of range", |b| b.state_count(2).initial_state(2));
    assert_refused(Input, "state 3 is out", |b| b.transition(3, "a", 0).state_count(3));
    assert_refused(Limit, "state 4294967295 is above", |b| b.transition(0, "a", 4_294_967_295));
    assert_refused(Limit, "limit of 4294967294", |b| b.initial_state(u64::MAX));

    let mut builder = ModelBuilder::numbered_from_one("built");
    builder.transition(0, "a", 1).transition(1, "a", 1);
    assert_contains(builder.build(&Budget::new()).unwrap_err(), "states count from 1");
}

#[test]
fn mistakes_in_labels_and_parameters_are_named() {
    use ErrorKind::Input;
    assert_refused(Input, "`a\\nb` has a line break", |b| b.transition(0, "a\nb", 0));
    assert_refused(Input, "cannot be called `p q`", |b| b.parameter("p q", "Nat", [1]));
    assert_refused(Input, "the sort `\"` of `p`", |b| b.parameter("p", "\"", [1]));
    assert_refused(Input, "` x` of `p` has a blank", |b| b.parameter("p", "Name", [" x"]));
    assert_refused(Input, "two parameters named `p`", |b| {
        b.parameter("p", "Nat", [1]).parameter("p", "Nat", [2])
    });
    assert_refused(Input, "`p` has 1 value, but the model has 2 states", |b| {
        b.parameter("p", "Nat", [1]).transition(0, "a", 1)
    });
    assert_refused(Input, "`p` has 2 values", |b| {
        b.parameter("p", "Nat", [1, 2]).state_count(u64::MAX)
    });
}

#[test]
fn the_budget_limits_states_and_transitions() {
    let budget = Budget::new().max_size(1);
    let mut builder = ModelBuilder::new("built");
    builder.transition(0, "a", 0).transition(0, "b", 0);
    assert_contains(builder.build(&budget).unwrap_err(), "more than 1 transitions");

    let mut builder = ModelBuilder::new("built");
    builder.transition(0, "a", 1);
    assert_contains(builder.build(&budget).unwrap_err(), "more than 1 states");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_built_model_is_that_of_its_file(system in systems(6), formula in formulas()) {
        let mut builder = ModelBuilder::numbered_from_one("built");
        builder.initial_state(system.initial as u64 + 1);
        for &(source, label, target) in &system.edges {
            builder.transition(source as u64 + 1, &label.to_string(), target as u64 + 1);
        }
        builder.parameter("p", "Bool", system.marks.iter().map(|[p, _]| p));
        builder.parameter("q", "Bool", system.marks.iter().map(|[_, q]| q));
        let built = build(builder);

        let read = model(&system.to_fsm());
        assert_same(&built, &read);
        assert_same(&built, &reread(&built, Format::Fsm));
        let formula = formula.to_string();
        prop_assert_eq!(states(&built, &formula), states(&read, &formula));
    }

    #[test]
    fn a_label_is_refused_or_read_back(label in AWKWARD_TEXT) {
        let mut builder = ModelBuilder::new("built");
        builder.transition(0, &label, 1);
        match builder.build(&Budget::new()) {
            Ok(built) => assert_same(&built, &reread(&built, Format::Aut)),
            Err(_) => prop_assert!(label.contains(['\r', '\n'])),
        }
    }

    #[test]
    fn a_parameter_is_refused_or_read_back(text in AWKWARD_TEXT) {
        let text = text.as_str();
        for [name, sort, value] in [[text, "S", "v"], ["p", text, "v"], ["p", "S", text]] {
            let mut builder = ModelBuilder::numbered_from_one("built");
            builder.parameter(name, sort, [value]);
            if let Ok(built) = builder.build(&Budget::new()) {
                assert_same(&built, &reread(&built, Format::Fsm));
            }
        }
    }
}
