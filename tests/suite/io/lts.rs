//! mCRL2's binary `.lts` files, and its binary traces.

use std::io::{Cursor, Write};

use munu::{Budget, ErrorKind, Input, Model, Specification, Trace};
use proptest::collection::vec;
use proptest::prelude::*;

use super::lts_encoder::{
    Declarations, Encoder, Term, action, call, digit, function, list, name, natural, sort, term,
    untimed, variable,
};
use crate::support::{
    assert_contains, holds, model, property, read_bytes, seeded, states, try_check,
};

fn input(bytes: Vec<u8>) -> Input {
    Input::reader("model", Cursor::new(bytes))
}

fn constant(text: &str) -> Term {
    call(text, &[])
}

fn positive(value: u64) -> Term {
    call("@most_significant_digit", &[digit(value)])
}

/// A model with the one step `a(value)`.
fn with_value(value: Term) -> Vec<u8> {
    Encoder::model(&Declarations::default())
        .transition(0, &untimed(&[action("a", &[value])]), 1)
        .finish()
}

fn state_label(vectors: &[(u64, &str)]) -> Term {
    let tree = |&(count, colour): &(u64, &str)| term("@node@", &[natural(count), constant(colour)]);
    list(&vectors.iter().map(tree).collect::<Vec<_>>())
}

/// It declares `Colour = struct red | green | blue`, `twice: Nat -> Nat` and `show: Nat # Colour`.
fn lamp(second_label: &[(u64, &str)]) -> Vec<u8> {
    let colours =
        ["red", "green", "blue"].map(|own| term("StructCons", &[name(own), list(&[]), name("")]));
    let n = variable("n", "Nat");
    let twice = call("twice", std::slice::from_ref(&n));
    let sum = call("+", &[n.clone(), n.clone()]);
    let declarations = Declarations {
        aliases: vec![term("SortRef", &[sort("Colour"), term("SortStruct", &[list(&colours)])])],
        mappings: vec![function("twice", term("SortArrow", &[list(&[sort("Nat")]), sort("Nat")]))],
        equations: vec![term("DataEqn", &[list(&[n]), constant("true"), twice, sum])],
        parameters: vec![variable("level", "Nat"), variable("colour", "Colour")],
        actions: vec![term("ActId", &[name("show"), list(&[sort("Nat"), sort("Colour")])])],
    };
    Encoder::model(&declarations)
        .transition(0, &untimed(&[action("show", &[natural(2), constant("red")])]), 1)
        .item(&state_label(&[(0, "red")]))
        .transition(1, &untimed(&[action("show", &[natural(4), constant("green")])]), 2)
        .transition(2, &untimed(&[]), 0)
        .item(&state_label(second_label))
        .item(&state_label(&[(13, "green")]))
        .finish()
}

#[test]
fn declarations_are_the_data_of_properties() {
    let lamp = read_bytes(lamp(&[(1, "green")]), 1).unwrap();
    assert_eq!(lamp.warnings(), []);
    assert!(lamp.labels().eq(["show(2, red)", "show(4, green)", "tau"]));
    assert!(holds(&lamp, "<show(twice(1), red).show(twice(2), green).tau>true"));
    // No label has `blue`, so only the declarations can make this false.
    assert!(!holds(&lamp, "forall c: Colour. exists n: Nat. <true*.show(n, c)>true"));
}

#[test]
fn declarations_serve_another_model() {
    let data = Specification::read(input(lamp(&[])), &Budget::new()).unwrap();
    let property = property("<show(twice(3), blue)>true").with_data(&data).unwrap();
    let model = model("des (0,1,1)\n(0,\"show(6, blue)\",0)\n");
    assert!(munu::check(&model, &property).unwrap().holds());
}

#[test]
fn state_labels_are_parameters_that_relations_do_not_see() {
    let one = read_bytes(lamp(&[(1, "green")]), 1).unwrap();
    assert_eq!(states(&one, "val(colour == green)"), [1, 2]);
    assert_eq!(states(&one, "val(twice(level) == 2)"), [1]);

    let other = read_bytes(lamp(&[(7, "blue")]), 1).unwrap();
    let comparison = one.compare(&other, &Budget::new()).unwrap();
    assert!(comparison.bisimilar && comparison.warnings.is_empty());
}

#[test]
fn a_reduced_model_has_no_parameters() {
    let reduced = read_bytes(lamp(&[(1, "green"), (2, "red")]), 1).unwrap();
    assert_eq!((reduced.state_count(), reduced.parameters().len()), (3, 0));
    assert!(try_check(&reduced, "val(level > 0)").is_err());
}

#[test]
fn values_are_spelled_as_in_mcrl2() {
    let chain =
        |name: &str, end: &str| call(name, &[natural(1), call(name, &[natural(3), constant(end)])]);
    let bag = call("@fbag_cons", &[natural(1), positive(3), constant("{:}")]);
    let n = variable("n", "Nat");
    let below = call("<", &[n.clone(), call("Pos2Nat", &[positive(3)])]);
    let lambda = term("Binder", &[name("Lambda"), list(std::slice::from_ref(&n)), below]);
    let difference = |left: Term, right: Term| call("-", &[left, right]);
    for (value, text) in [
        (call("@cInt", &[natural(0)]), "0"),
        (
            call("@cNeg", &[call("@concat_digit", &[positive(64), digit(1)])]),
            "-1180591620717411303425",
        ),
        (
            call(
                "@cDub",
                &[constant("false"), call("@cDub", &[constant("true"), constant("@c1")])],
            ),
            "6",
        ),
        (call("@cReal", &[call("@cNeg", &[positive(1)]), positive(3)]), "-1 / 3"),
        (call("@cReal", &[call("@cInt", &[natural(2)]), positive(1)]), "2"),
        (chain("|>", "[]"), "[1, 3]"),
        (chain("|>", "rest"), "1 |> 3 |> rest"),
        (call("@set", &[constant("@false_"), chain("@fset_cons", "{}")]), "{1, 3}"),
        (call("@set", &[constant("@true_"), chain("@fset_cons", "{}")]), "!{1, 3}"),
        (call("@set", &[lambda.clone(), constant("{}")]), "{ n: Nat | n < 3 }"),
        (call("@bag", &[constant("@zero_"), bag]), "{1: 3}"),
        (
            call("@func_update_stable", &[lambda, natural(5), constant("true")]),
            "(lambda n: Nat. n < 3)[5 -> true]",
        ),
        (difference(difference(n.clone(), n.clone()), difference(n.clone(), n)), "n - n - (n - n)"),
    ] {
        let model = read_bytes(with_value(value), 1).unwrap();
        assert_eq!(model.labels().collect::<Vec<_>>(), [format!("a({text})")]);
    }
}

#[test]
fn time_probabilities_and_other_versions_are_refused_by_name() {
    let start = || Encoder::model(&Declarations::default());
    let step = untimed(&[action("a", &[])]);
    let timed = term("TimedMultAct", &[list(&[action("a", &[])]), natural(3)]);
    let probabilistic = |count| {
        let mut encoder = start();
        encoder.item(&name("probabilistic_transition")).integer(0).item(&step);
        encoder.integer(count).integer(1).finish()
    };
    let mut older = start().finish();
    older[4] = 7;
    for (bytes, message) in [
        (start().transition(0, &timed, 1).finish(), "timed models are not supported"),
        (probabilistic(2), "probabilistic models are not supported"),
        (start().item(&name("initial_state")).integer(3).end(), "probabilistic"),
        (older, "version 8307"),
        (start().transition(0, &step, 1).end(), "no initial state"),
        (start().transition(0, &step, 1 << 40).finish(), "state numbers up to"),
        ([start().finish(), start().finish()].concat(), "more follows"),
        (Encoder::default().item(&name("linear_process_specification")).end(), "lps2lts"),
    ] {
        let error = read_bytes(bytes, 1).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert_contains(error, message);
    }
    assert_eq!(read_bytes(probabilistic(1), 1).unwrap().transition_count(), 1);
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    let whole = lamp(&[(1, "green")]);
    for length in 3..whole.len() {
        assert_contains(read_bytes(&whole[..length], 1).unwrap_err(), "cut off");
    }
}

#[test]
fn a_compressed_file_is_read() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&lamp(&[])).unwrap();
    assert_eq!(read_bytes(packer.finish().unwrap(), 1).unwrap().transition_count(), 3);
}

#[test]
fn a_term_that_is_immense_when_written_out_is_a_limit() {
    let doubled = (0..80).fold(constant("leaf"), |tree, _| call("node", &[tree.clone(), tree]));
    assert_eq!(read_bytes(with_value(doubled), 1).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_binary_trace_is_a_model_that_is_one_path() {
    let mut encoder = Encoder::model(&Declarations::default());
    encoder.transition(1, &untimed(&[]), 2);
    encoder.transition(0, &untimed(&[action("a", &[natural(1)]), action("b", &[])]), 1);
    let trace = Trace::read(input(encoder.item(&list(&[])).finish()), &Budget::new()).unwrap();
    assert!(trace.labels().eq(["a(1)|b", "tau"]));
    assert_contains(Trace::read(input(lamp(&[])), &Budget::new()).unwrap_err(), "not one path");
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn damage_causes_no_panic(changes in vec((any::<usize>(), 0..8u8), 1..4)) {
        let mut bytes = lamp(&[(1, "green")]);
        for (place, bit) in changes {
            let place = place % bytes.len();
            bytes[place] ^= 1u8 << bit;
        }
        let _ = Model::read(input(bytes), &Budget::new());
    }
}
