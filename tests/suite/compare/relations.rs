//! Equivalences, refinements and quotients against their definitions.

use std::collections::BTreeSet;

use munu::{
    Budget, Ending, Equivalence, ErrorKind, Format, Input, Model, Refinement, Relation,
    Specification,
};
use proptest::prelude::*;

use super::definitions::{Graph, LABELS, TAU};
use crate::support::{holds, model, seeded, text_of};

/// Half of the steps are internal. In some graphs those form no cycles, which would merge many states.
fn graphs(max_size: usize) -> impl Strategy<Value = Graph> {
    (2..=max_size, any::<bool>()).prop_flat_map(|(size, has_cycles)| {
        let edges = prop::collection::vec((0..size, 0..4usize, 0..size), 0..=5 * size / 2);
        edges.prop_map(move |edges| {
            let edge = |(source, label, target): (usize, usize, usize)| match LABELS[label % 3] {
                TAU if !has_cycles => (source.min(target), TAU, source.max(target)),
                label => (source, label, target),
            };
            Graph { size, edges: edges.into_iter().map(edge).collect() }
        })
    })
}

/// A graph beside a copy with one more step, and the two initial states. Their difference is often subtle.
fn near_pairs() -> impl Strategy<Value = (Graph, [usize; 2])> {
    (graphs(5), 0..5usize, 0..3usize, 0..5usize, any::<bool>()).prop_map(
        |(graph, source, label, target, swaps)| {
            let Graph { size, mut edges } = graph;
            let copies: Vec<_> =
                edges.iter().map(|edge| (size + edge.0, edge.1, size + edge.2)).collect();
            edges.extend(copies);
            edges.push((source % size, LABELS[label], target % size));
            (Graph { size: 2 * size, edges }, if swaps { [size, 0] } else { [0, size] })
        },
    )
}

fn pairs() -> impl Strategy<Value = (Graph, [usize; 2])> {
    prop_oneof![near_pairs(), graphs(8).prop_map(|graph| (graph, [0, 1]))]
}

/// The printed formula tells the models apart, and also any that are `alike`.
fn assert_difference(relation: &Relation, models: &[Model; 2], alike: Equivalence) {
    assert_eq!(relation.difference.is_some(), !relation.holds);
    let Some(difference) = &relation.difference else { return };
    let formula = text_of(difference, Format::Mcf);
    assert!(!formula.contains("mu S"), "a star is written out in {formula}");
    for (model, wanted) in models.iter().zip([true, false]) {
        assert_eq!(holds(model, &formula), wanted, "{formula}");
        let quotient = model.minimized_modulo(alike, &Budget::new()).unwrap();
        assert_eq!(holds(&quotient, &formula), wanted, "{formula} modulo {alike}");
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn equivalences_meet_their_definitions((graph, [one, other]) in pairs()) {
        let models = [one, other].map(|state| model(&graph.to_aut(state)));
        for &equivalence in Equivalence::ALL {
            let relation = models[0].equivalent(&models[1], equivalence, &Budget::new()).unwrap();
            prop_assert_eq!(relation.holds, graph.are_equivalent(equivalence, one, other), "{}", equivalence);
            assert_difference(&relation, &models, equivalence);
            if let Some(counterexample) = relation.counterexample && matches!(counterexample.ending, Ending::Impossible { .. }) {
                let order = if equivalence == Equivalence::Trace { Refinement::Trace } else { Refinement::WeakTrace };
                let lengths = [(one, other), (other, one)].map(|(left, right)| graph.shortest_violation(order, left, right));
                prop_assert_eq!(Some(counterexample.trace.len()), lengths.into_iter().flatten().min());
            }
        }
    }

    #[test]
    fn refinements_meet_their_definitions((graph, [one, other]) in pairs()) {
        let models = [one, other].map(|state| model(&graph.to_aut(state)));
        for &refinement in Refinement::ALL {
            let relation = models[0].refines(&models[1], refinement, &Budget::new()).unwrap();
            prop_assert_eq!(relation.holds, graph.refines(refinement, one, other), "{}", refinement);
            let alike = match refinement {
                Refinement::Simulation => Equivalence::Strong,
                Refinement::Trace => Equivalence::Trace,
                Refinement::WeakTrace => Equivalence::WeakTrace,
                _ => Equivalence::DivergenceBranching,
            };
            assert_difference(&relation, &models, alike);
            if refinement != Refinement::Simulation {
                let length = relation.counterexample.map(|own| own.trace.len());
                prop_assert_eq!(length, graph.shortest_violation(refinement, one, other));
            }
        }
    }

    #[test]
    fn finer_relations_imply_coarser_ones((graph, states) in pairs()) {
        use Equivalence::{Branching, DivergenceBranching, Strong, Trace, Weak, WeakTrace};
        let [first, second] = states.map(|state| model(&graph.to_aut(state)));
        let equivalent = |own| first.equivalent(&second, own, &Budget::new()).unwrap().holds;
        let refines = |own| first.refines(&second, own, &Budget::new()).unwrap().holds;
        let chains: [&[bool]; 5] = [
            &[Strong, DivergenceBranching, Branching, Weak, WeakTrace].map(equivalent),
            &[Strong, Trace, WeakTrace].map(equivalent),
            &[equivalent(Strong), refines(Refinement::Simulation), refines(Refinement::Trace), refines(Refinement::WeakTrace)],
            &[equivalent(DivergenceBranching), refines(Refinement::Failures), refines(Refinement::WeakTrace)],
            &[equivalent(DivergenceBranching), refines(Refinement::FailuresDivergences)],
        ];
        prop_assert!(chains.iter().all(|chain| chain.is_sorted()), "{:?}", chains);
    }

    #[test]
    fn a_quotient_is_equivalent_and_has_a_state_for_each_class(graph in graphs(7)) {
        let original = model(&graph.to_aut(0));
        for &equivalence in Equivalence::ALL {
            let quotient = original.minimized_modulo(equivalence, &Budget::new()).unwrap();
            let mut both = Graph { size: graph.size + quotient.state_count() as usize, ..graph.clone() };
            for step in quotient.transitions() {
                let label = LABELS.into_iter().find(|&own| own == step.label).unwrap();
                both.edges.push((graph.size + step.source as usize, label, graph.size + step.target as usize));
            }
            prop_assert!(both.are_equivalent(equivalence, 0, graph.size), "{}", equivalence);
            let last = both.size - 1;
            prop_assert!((graph.size..last).all(|state| !both.are_equivalent(equivalence, state, last)));
        }
    }

    #[test]
    fn larger_graphs_have_the_classes_that_signatures_give(graph in graphs(50)) {
        for (equivalence, sees_divergence) in [(Equivalence::Branching, false), (Equivalence::DivergenceBranching, true)] {
            let classes = graph.branching_classes(sees_divergence);
            let initial = (0..graph.size).max_by_key(|&state| graph.steps(state).count()).unwrap();
            let reached: BTreeSet<_> = graph.reachable(initial).iter().map(|&state| classes[state]).collect();
            let quotient = model(&graph.to_aut(initial)).minimized_modulo(equivalence, &Budget::new()).unwrap();
            prop_assert_eq!(quotient.state_count(), reached.len() as u64);
        }
    }
}

fn specification(text: &str) -> Specification {
    Specification::read(Input::text("spec", text), &Budget::new()).unwrap()
}

#[test]
fn a_difference_is_found_in_an_infinite_specification() {
    let counter = specification(
        "act a, b; proc P(n: Nat) = a . P(n + 1) + (n == 3000) -> b . P(n); init P(0);",
    );
    let only_a = model("des (0,1,1)\n(0,a,0)\n");
    for &refinement in Refinement::ALL {
        let relation = counter.refines(&only_a, refinement, &Budget::new()).unwrap();
        assert!(!relation.holds && relation.difference.is_some());
        // The end of an explored part is no deadlock.
        if let Some(counterexample) = relation.counterexample {
            assert!(matches!(counterexample.ending, Ending::Impossible { .. }));
            assert_eq!((counterexample.trace.len(), counterexample.is_shortest), (3001, true));
        }
    }
}

#[test]
fn an_infinite_specification_without_a_difference_is_a_limit() {
    let counter = specification(
        "act a; proc P(n: Nat) = (n >= 0) -> a . P(n + 1) + (n == 1) -> a . P(n); init P(0);",
    );
    let budget = Budget::new().max_size(5000);
    let result = counter.refines(&model("des (0,1,1)\n(0,a,0)\n"), Refinement::Failures, &budget);
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_shorter_trace_is_sought_behind_many_internal_steps() {
    let only_a = model("des (0,1,1)\n(0,a,0)\n");
    let counterexample = |steps: u64| {
        let text = format!(
            "act a, b; proc P(n: Nat) = tau . P(n + 1) + (n == {steps}) -> b . delta; init a . b . delta + P(0);"
        );
        let relation = specification(&text).refines(&only_a, Refinement::WeakTrace, &Budget::new());
        let own = relation.unwrap().counterexample.unwrap();
        (own.trace.len(), own.is_shortest)
    };
    assert_eq!(counterexample(5000), (1, true));
    assert_eq!(counterexample(5_000_000), (2, false));
}

#[test]
fn a_subset_construction_that_blows_up_is_a_limit() {
    // The thirtieth step from the end is `a`.
    let mut graph = Graph { size: 32, edges: vec![(0, "a", 0), (0, "b", 0), (0, "a", 1)] };
    graph
        .edges
        .extend((1..31).flat_map(|state| [(state, "a", state + 1), (state, "b", state + 1)]));
    let result = model(&graph.to_aut(0))
        .minimized_modulo(Equivalence::Trace, &Budget::new().max_size(10_000));
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit);
}
