//! The iterators over states, transitions and parameter values.

use munu::Transition;

use crate::support::{assert_contains, ltl, model, property, states, text_of};

fn texts<'a>(transitions: impl Iterator<Item = Transition<'a>>) -> Vec<String> {
    transitions.map(|step| format!("{} {} {}", step.source, step.label, step.target)).collect()
}

#[test]
fn transitions_come_by_source_and_then_in_the_order_of_the_file() {
    let model = model("des (1,3,4)\n(2,c,0)\n(0,b,2)\n(0,\"a(1)\",1)\n");
    assert!(model.states().eq(0..4));
    assert_eq!(texts(model.transitions()), ["0 b 2", "0 a(1) 1", "2 c 0"]);
    assert_eq!(texts(model.successors(0)), ["0 b 2", "0 a(1) 1"]);
    for without_successors in [1, 3, 4, u64::MAX] {
        assert_eq!(model.successors(without_successors).len(), 0);
    }
}

#[test]
fn a_clone_outlives_its_model() {
    let original = model("des (0,2,2)\n(0,a,1)\n(1,b,0)\n");
    let expected = texts(original.transitions());
    let clone = original.clone();
    drop(original);
    assert_eq!(texts(clone.transitions()), expected);
}

#[test]
fn an_fsm_model_counts_from_one() {
    let model =
        model("n(3) Nat \"5\" \"6\" \"7\"\nb(2) Bool \"F\" \"T\"\n---\n2 0\n0 1\n---\n2 1 \"a\"\n");
    assert!(model.states().eq([1, 2]));
    assert_eq!(texts(model.transitions()), ["2 a 1"]);
    assert_eq!(texts(model.successors(2)), ["2 a 1"]);
    assert!(model.parameter_domain("n").unwrap().eq(["5", "6", "7"]));
    assert!(model.parameter_values("n").unwrap().eq(["7", "5"]));
    assert!(model.state_values(2).unwrap().eq([("n", "5"), ("b", "T")]));

    assert!(model.parameter_domain("m").is_none());
    assert!(model.parameter_values("m").is_none());
    for unknown in [0, 3, u64::MAX] {
        assert_eq!(model.successors(unknown).len(), 0);
        assert!(model.state_values(unknown).is_none());
    }
}

#[test]
fn states_that_are_not_stored_are_states_all_the_same() {
    let model = model("des (7,2,1000000000000)\n(3999999999,b,7)\n(7,a,3999999999)\n");
    assert!(model.states().take(3).eq([0, 1, 2]));
    assert_eq!(model.states().next_back(), Some(999_999_999_999));
    assert_eq!(texts(model.transitions()), ["7 a 3999999999", "3999999999 b 7"]);
    assert_eq!(texts(model.successors(3_999_999_999)), ["3999999999 b 7"]);
    for unused in [0, 8, (1 << 32) + 7, 999_999_999_999] {
        assert_eq!(model.successors(unused).len(), 0);
        assert_eq!(model.state_values(unused).unwrap().len(), 0);
    }
    assert!(model.state_values(1_000_000_000_000).is_none());
}

#[test]
fn quotes_name_parameters_and_values_that_are_no_expressions() {
    let model = model(
        "out(3) O \"SYN+ACK\" \"in\" \"1\"\nP.x(2) int \"0\" \"5\"\n---\n0 0\n1 1\n2 1\n---\n1 2 \"a\"\n",
    );
    for (formula, expected) in [
        ("val(out == \"SYN+ACK\")", vec![1]),
        ("val(\"in\" != out)", vec![1, 3]),
        ("val(out == \"1\")", vec![3]),
        ("val(\"P.x\" < 3)", vec![1]),
        ("forall n: Nat. val(n < 1) => val(out == \"SYN+ACK\") && val(\"P.x\" == 0)", vec![1]),
    ] {
        assert_eq!(states(&model, formula), expected, "{formula}");
        let written = text_of(&property(formula), munu::Format::Mcf);
        assert_eq!(states(&model, &written), expected, "{written}");
    }
    for atom in ["(out == in)", "in == out", "!out"] {
        let quoted = ltl(format!("G !\"{atom}\""));
        assert_contains(munu::check(&model, &quoted).unwrap_err(), "val(");
    }
}
