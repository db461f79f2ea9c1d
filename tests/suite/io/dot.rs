//! Models in DOT.

use munu::{Document, ErrorKind, Format, Model};

use crate::support::{
    assert_contains, holds, model, property, read_bytes, read_game, states, written,
};

/// A graph with these statements, which starts in `a`.
fn graph(statements: &str) -> String {
    format!("digraph g {{\n__start0 [label=\"\" shape=none]\n{statements}\n__start0 -> a\n}}\n")
}

fn transitions(model: &Model) -> Vec<String> {
    model
        .transitions()
        .map(|step| format!("{} {} {}", step.source, step.label, step.target))
        .collect()
}

#[test]
fn a_mealy_machine_has_no_blanks_around_its_slashes() {
    let mealy = model(&graph(
        r#"a -> b [label="x / f(1, 2) | g"]; a -> a [label="y/ 0"]
           b -> a [label=<x | y<br />p / q &amp; <b>r</b>>]
           b -> b [label="v / 1\nw / "]"#,
    ));
    let expected =
        ["0 x/f(1, 2) | g 1", "0 y/0 0", "1 x/p / q & r 0", "1 y/p / q & r 0", "1 v/1 1", "1 w/ 1"];
    assert_eq!(transitions(&mealy), expected);
    assert_eq!(mealy.parameters().len(), 0);

    let other = model(&graph("a -> a [label=\"x / y\"] a -> a [label=\"half(1\u{a0}/ 2)\"]"));
    assert!(other.labels().eq(["x / y", "half(1 / 2)"]));
}

#[test]
fn a_moore_machine_has_the_parameter_output() {
    for nodes in [
        r#"node [shape=record] a [label="{ a | dark }"] b [label="{ b | bright }"]"#,
        r#"node [shape=record] a [label="a|dark"] b [label=bright]"#,
        r#"a [label="0 / dark"] b [label="1 / bright"]"#,
    ] {
        let moore = model(&graph(&format!("{nodes} a -> b [label=press]")));
        assert!(holds(&moore, "val(output == dark) && <press>val(output == bright)"), "{nodes}");
    }
}

#[test]
fn a_default_applies_to_the_nodes_that_follow_it_in_its_subgraph() {
    let dfa = model(&graph(
        "a; { node [shape=doublecircle]; a b } c; edge [label=0]; a -> b -> c -> d; d [peripheries=2]",
    ));
    assert_eq!(states(&dfa, "accepting"), [1, 3]);
    assert_eq!(transitions(&dfa), ["0 0 1", "1 0 2", "2 0 3"]);
}

#[test]
fn in_the_files_of_mcrl2_two_outlines_mark_the_initial_state() {
    let lts = model(
        "digraph G {\ncenter = TRUE;\nnode [ width=0.25, label=\"\" ];\nS1 [ peripheries=2 ];\n\
         S1 [label=\"(1 / 2)\"];\nS1->S0[label=\"a / b\"];\n}\n",
    );
    assert_eq!((lts.initial_state(), lts.parameters().len()), (1, 0));
    assert_eq!(transitions(&lts), ["1 a / b 0"]);
}

#[test]
fn the_whole_language_is_read() {
    let text = "/* a\n---\ncomment */ STRICT DiGraph \"a name\"\n{ # a line\r\n\
                \"\" -> q2; q2:e -> {q1 \"q3\" q1} [label=\"a\\\"\" + \"b\\\nc\"; color=red][x=-.5]\n\
                q1, q3 -> q2 // no label\n q1 -> q3 [style=invis] subgraph s { q3 -> q3 [xlabel=z] } }";
    let model = model(text);
    assert_eq!(model.initial_state(), 2);
    assert_eq!(transitions(&model), ["1 tau 2", "2 a\"bc 1", "2 a\"bc 3", "3 tau 2", "3 z 3"]);
}

#[test]
fn what_is_no_model_is_refused_by_name() {
    let game = Document::Game(read_game("0 0 0 0;").unwrap());
    for (text, message) in [
        (graph(r#"a -> a [label="in:0.8"] a -> b [label="in:1"]"#), "probabilistic"),
        (graph(r#"a -> a [label="in/out:0.8"]"#), "probabilistic"),
        (graph("a -> a [label=0.25]"), "probabilistic"),
        (graph(r#"a -> a [label="x / push(y)"] a -> a [label=z]"#), "stack"),
        (graph("a -> a [modality=MAY]"), "modal"),
        (graph("a -> b [dir=back]"), "direction"),
        (graph("__start1 -> b"), "both `b` and `a` are marked as initial"),
        (graph("a -> a [label=<<table></table>>]"), "markup"),
        (graph(r#"a -> a [label="x\ny"]"#), "lines of this label"),
        (graph("a -- b"), "3:3: expected `->`"),
        (graph("a -> ;"), "expected a node"),
        (graph("/* a"), "never closed"),
        (graph("") + &graph(""), "a second graph"),
        ("digraph { a -> b }".to_owned(), "no initial state"),
        ("digraph { a -> b".to_owned(), "cut off"),
        (written(&game, Format::Dot), "a drawing of a game"),
        (written(&Document::Property(property("<a>true")), Format::Dot), "a drawing of a property"),
    ] {
        let error = read_bytes(&*text, 1).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{text}");
        assert_contains(error, message);
    }
}

#[test]
fn deep_subgraphs_and_too_many_edges_are_limits() {
    let nodes: String = (0..20_000).map(|number| format!("{number} ")).collect();
    for statements in ["{".repeat(100_000), format!("{{{nodes}}} -> {{{nodes}}}")] {
        assert_eq!(read_bytes(graph(&statements), 1).unwrap_err().kind(), ErrorKind::Limit);
    }
}
