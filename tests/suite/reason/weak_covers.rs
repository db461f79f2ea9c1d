//! Theorem 6.1 of D'Agostino and Lenzi, as far as it holds: no weak automaton of covers with k states
//! accepts the graph G_k and implies □*Γ on graphs whose components are single states.

use munu::{Format, Model, Property};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{generate, generated_model, model, property, seeded, written};

/// For one state: whether it is a greatest fixpoint, and for each value of `f` the covers that it allows.
/// A cover is a set of states, as a mask.
type State = (bool, [Vec<usize>; 2]);

/// The automaton in which state i may go on only to the states from `first[i]` on. Those of one block
/// share the sign of its first state, so it is weak.
fn weak_automaton(states: &[State], first: &[usize]) -> Property {
    let mut text = String::new();
    for (number, (_, covers)) in states.iter().enumerate() {
        let mut cases = vec!["false".to_owned()];
        for (test, masks) in ["!f", "f"].into_iter().zip(covers) {
            for mask in masks {
                let members = (first[number]..states.len()).filter(|state| mask >> state & 1 == 1);
                let members: Vec<_> = members.map(|state| format!("Q{state}")).collect();
                cases.push(format!("({test} && cover(a){{{}}})", members.join(", ")));
            }
        }
        let sign = if states[first[number]].0 { "nu" } else { "mu" };
        text += &format!("{sign} Q{number} = {};\n", cases.join(" || "));
    }
    property(text + "init Q0;")
}

/// The graphs that the proof makes of G_k. One state gets a step to N_loop, a state without `f` that only
/// loops, so □*Γ fails. That state keeps its step along the path, or loses it. One graph is N_loop alone.
fn grafted_graphs(k: usize) -> Vec<Model> {
    let period = (1 << k) + 2;
    let count = k * period + 1;
    let graph = |graft: usize, cut: Option<usize>, initial: usize| {
        let mut text = "f(2) Bool \"false\" \"true\"\n---\n".to_owned();
        let mut edges = vec![(graft, count), (count, count)];
        for state in 0..count {
            text += if state % period == 0 { "1\n" } else { "0\n" };
            if state % period == 0 {
                edges.push((state, state));
            }
            if state + 1 < count && cut != Some(state) {
                edges.push((state, state + 1));
            }
        }
        text += "0\n---\n";
        for (source, target) in edges {
            text += &format!("{} {} \"a\"\n", source + 1, target + 1);
        }
        model(&format!("{text}---\n{}\n", initial + 1))
    };
    let mut graphs = vec![graph(0, None, count)];
    for state in 0..count {
        graphs.extend([graph(state, None, 0), graph(state, Some(state), 0)]);
    }
    graphs
}

fn holds(model: &Model, property: &Property) -> bool {
    munu::check(model, property).unwrap().holds()
}

/// Whether an automaton accepts G_k. If so, asserts that it also accepts a graph without □*Γ.
fn accepts_and_errs(automaton: &Property, g_k: &Model, without: &[Model]) -> bool {
    let accepts = holds(g_k, automaton);
    assert!(!accepts || without.iter().any(|graph| holds(graph, automaton)));
    accepts
}

#[test]
fn the_graphs_of_the_proof_are_told_apart_by_box_gamma_and_by_an_alternating_weak_automaton() {
    let box_gamma = property(written(&generate("box-gamma", &[], 0), Format::Mcf));
    for formula in [box_gamma, property("[a*]<a*>f")] {
        for k in 1..=3 {
            assert!(holds(&generated_model("dagostino-lenzi", &[k as u64], 0), &formula));
            assert!(grafted_graphs(k).iter().all(|graph| !holds(graph, &formula)));
        }
    }
}

#[test]
fn every_weak_automaton_of_two_states_fails() {
    let g_2 = generated_model("dagostino-lenzi", &[2], 0);
    let without = grafted_graphs(2);
    // G_2 has no deadlock, so the empty cover does not matter. A code has a bit for each of the others.
    let covers =
        |code: usize| (1..4).filter(|mask| code >> (mask - 1) & 1 == 1).collect::<Vec<_>>();
    let mut accepting = 0;
    for (first, signs) in [([0, 0], [true, true]), ([0, 1], [true, false]), ([0, 1], [false, true])]
    {
        for code in 0..1 << 12 {
            let state = |number: usize| {
                let own = code >> (6 * number);
                (signs[number], [covers(own & 7), covers(own >> 3 & 7)])
            };
            // In a block of its own, the second state has only the cover of itself.
            if first[1] == 0 || code >> 6 & 0b101_101 == 0 {
                let automaton = weak_automaton(&[state(0), state(1)], &first);
                accepting += usize::from(accepts_and_errs(&automaton, &g_2, &without));
            }
        }
    }
    assert!(accepting > 1000, "{accepting}");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn weak_automata_of_three_states_fail(
        states in vec((any::<bool>(), [vec(1..8usize, 1..4), vec(1..8usize, 1..4)]), 3),
        blocks in proptest::sample::select(vec![[0, 0, 0], [0, 0, 2], [0, 1, 1], [0, 1, 2]]),
    ) {
        let g_3 = generated_model("dagostino-lenzi", &[3], 0);
        accepts_and_errs(&weak_automaton(&states, &blocks), &g_3, &grafted_graphs(3));
    }
}
