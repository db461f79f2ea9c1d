//! `.fsm` files as LTSmin writes them.

use munu::{Budget, Document, Error, Format, Input, Model};

use crate::support::{assert_contains, holds, model, read_bytes, states, written};

const SLOTS: &str = "fork[0](0) byte\nfork[1](0) int\neats[0](0) bool\npc(2) pc \"\" \"idle\" \"\" \"busy\"\n\
                     ---\n 0 -1 0 1\n 1 70000 1 3\n---\n1 2 \"take[0]\"\n";

fn with_edge_label(text: &str, number: usize) -> Result<Model, Error> {
    Model::read(Input::text("model", text).edge_label(number.try_into().unwrap()), &Budget::new())
}

#[test]
fn slots_are_parameters_with_their_numbers_as_values() {
    let original = model(SLOTS);
    for model in [model(&written(&Document::Model(original.clone()), Format::Fsm)), original] {
        assert_eq!(states(&model, "val(fork[1] == -1)"), [1]);
        assert_eq!(states(&model, "val(fork[0] + fork[1] > 70000)"), [2]);
        assert_eq!(states(&model, "eats[0] && val(pc == busy)"), [2]);
        assert!(holds(&model, "<take[0]>true && <\"take[0]\">true"));
    }
}

#[test]
fn a_transition_without_a_label_is_internal() {
    let lines: String = (1..40).map(|state| format!("{state} {}\n", state + 1)).collect();
    let chain = model(&format!("---\n---\n{}", lines.trim_end()));
    assert!(chain.labels().eq(["tau"]));
    assert!(chain.transitions().all(|step| step.target == step.source + 1));
    assert!(model("---\n---\n1 2 \"a\"\n2 1\r\n").labels().eq(["a", "tau"]));
    assert_contains(
        read_bytes("---\n---\n1 12 \"a\"\n2 1", 1).unwrap_err(),
        "4:1: the last transition lacks",
    );
}

#[test]
fn one_of_several_labels_must_be_chosen() {
    let text = "---\n---\n1 2 7 \"take it\" -1\n2 1 8 \"\" -1\n";
    assert_contains(read_bytes(text, 1).unwrap_err(), "this transition has 3 labels");
    assert_contains(read_bytes("---\n---\n1 2 3 4\n", 1).unwrap_err(), "Input::edge_label");
    assert!(with_edge_label(text, 1).unwrap().labels().eq(["7", "8"]));
    assert!(with_edge_label(text, 2).unwrap().labels().eq(["take it", ""]));
    assert!(with_edge_label(text, 3).unwrap().labels().eq(["-1"]));
    assert_contains(with_edge_label(text, 4).unwrap_err(), "label 4 is asked for");
    assert!(
        model("---\n---\n1 2 send(1, 2)\n1 2 3 times\n").labels().eq(["send(1, 2)", "3 times"])
    );
}
