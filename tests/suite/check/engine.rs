//! The engine against the naive evaluator, and the growth of its counted work.

use munu::{Budget, Checker, Property, Stats};
use proptest::prelude::*;

use crate::reference::{Formula, Regular, System, alternating, equations, formulas, systems};
use crate::support::{model, read_bytes, seeded};

/// Compares every state, and then the initial state alone, which lets the engine stop early.
fn agree(system: &System, text: &str, expected: &[bool], threads: usize) -> Stats {
    let model = read_bytes(system.to_fsm(), threads).unwrap();
    let property = Property::parse(text).unwrap();
    let checker = Checker::new(&model).budget(Budget::new().threads(threads));
    let everywhere = checker.clone().list_states(true).check(&property).unwrap();
    let wanted: Vec<u64> =
        (1..).zip(expected).filter(|(_, holds)| **holds).map(|(state, _)| state).collect();
    assert!(everywhere.satisfying_states().unwrap().eq(wanted), "{text}");
    assert_eq!(checker.check(&property).unwrap().holds(), expected[system.initial], "{text}");
    everywhere.stats().clone()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_formula(formula in formulas(), system in systems(7)) {
        agree(&system, &formula.to_string(), &formula.evaluate(&system), 1);
    }

    #[test]
    fn deep_alternation(formula in alternating(6), system in systems(12)) {
        agree(&system, &formula.to_string(), &formula.evaluate(&system), 1);
    }

    #[test]
    fn equation_systems(equations in equations(), system in systems(6)) {
        agree(&system, &equations.to_string(), &equations.evaluate(&system), 1);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn middling_models(formula in alternating(4), system in systems(300)) {
        agree(&system, &formula.to_string(), &formula.evaluate(&system), 1);
    }

    #[test]
    fn models_large_enough_for_fixpoint_iteration(formula in prop_oneof![formulas(), alternating(5)], system in systems(8)) {
        let copies = 21_000 / system.size;
        agree(&system.inflated(copies), &formula.to_string(), &formula.evaluate(&system).repeat(copies), 2);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn models_large_enough_for_threads(formula in prop_oneof![formulas(), alternating(3)], system in systems(8)) {
        prop_assume!(system.edges.len() >= 2 * system.size);
        let copies = 210_000 / system.edges.len();
        let (large, expected) = (system.inflated(copies), formula.evaluate(&system).repeat(copies));
        let [alone, together] = [1, 4].map(|threads| agree(&large, &formula.to_string(), &expected, threads));
        prop_assert_eq!(alone, together);
    }
}

#[test]
fn two_fixpoints_on_every_system_of_two_states() {
    let modal = |is_box: bool, label: char, name: usize| {
        let (step, variable) = (Regular::AnyOf(vec![label]), Box::new(Formula::Variable(name)));
        Box::new(if is_box {
            Formula::Every(step, variable)
        } else {
            Formula::Diamond(step, variable)
        })
    };
    for shape in 0..32 {
        let bit = |index: u32| shape >> index & 1 == 1;
        let (left, right) = (modal(bit(0), 'a', 0), modal(bit(1), 'b', 1));
        let body =
            Box::new(if bit(2) { Formula::And(left, right) } else { Formula::Or(left, right) });
        let inner = Box::new(Formula::Fixpoint { greatest: bit(3), name: 1, body });
        let formula = Formula::Fixpoint { greatest: bit(4), name: 0, body: inner };
        for present in 0..256usize {
            let edges = (0..8).filter(|edge| present >> edge & 1 == 1);
            let edges =
                edges.map(|edge| (edge & 1, ['a', 'b'][edge >> 1 & 1], edge >> 2)).collect();
            let system = System { size: 2, initial: 0, edges, marks: vec![[false; 2]; 2] };
            agree(&system, &formula.to_string(), &formula.evaluate(&system), 1);
        }
    }
}

/// Rungs with a `b`-loop each, joined by `a`, numbered upwards or downwards.
fn ladder(size: usize, upwards: bool) -> System {
    let at = |rung: usize| if upwards { rung } else { size - 1 - rung };
    let loops = (0..size).map(|rung| (at(rung), 'b', at(rung)));
    let edges = loops.chain((1..size).map(|rung| (at(rung - 1), 'a', at(rung)))).collect();
    System { size, initial: at(0), edges, marks: vec![[false; 2]; size] }
}

#[test]
fn ladders_take_linear_work_by_every_method() {
    type Count = fn(&Stats) -> u64;
    let cases: [(&str, bool, Count); 5] = [
        ("nu X. mu Y. (<a>X || <b>Y)", false, |stats| stats.one_player_blocks),
        ("nu X. mu Y. nu Z. ([c]X && [a]Y && [b]Z)", true, |stats| stats.one_player_blocks),
        ("mu X. [a]X && (<b>true || <b>X)", true, |stats| stats.alternation_free_blocks),
        ("nu X. mu Y. (<a>X || [b]Y)", false, |stats| stats.parity_blocks),
        ("mu X. nu Y. mu Z. ([a]X && (<b>Y || [b]Z))", true, |stats| stats.parity_blocks),
    ];
    for (formula, verdict, blocks) in cases {
        for upwards in [true, false] {
            let [small, large] = [25_000, 100_000].map(|size| {
                let stats = agree(&ladder(size, upwards), formula, &vec![verdict; size], 2);
                assert_eq!(blocks(&stats), 1, "{formula}");
                stats.steps
            });
            assert!(large < 5 * small, "{formula}: {small} steps, then {large}");
        }
    }
}

#[test]
fn a_ladder_closed_into_one_component_is_split_again() {
    let [small, large] = [25_000, 100_000].map(|size| {
        let mut ring = ladder(size, true);
        ring.edges.push((size - 1, 'b', 0));
        agree(&ring, "nu X. mu Y. (<a>X || [b]Y)", &vec![false; size], 1).steps
    });
    assert!(large < 5 * small, "{small} steps, then {large}");
}

#[test]
fn the_search_stops_once_the_initial_state_is_decided() {
    let model = model(&ladder(10_000, true).to_aut());
    let outcome = munu::check(&model, &"<a>nu X. <b>X".parse().unwrap()).unwrap();
    let everywhere =
        Checker::new(&model).list_states(true).check(&"<a>nu X. <b>X".parse().unwrap()).unwrap();
    assert!(outcome.holds() && everywhere.holds());
    assert!(3 * outcome.stats().steps < everywhere.stats().steps);
}

#[test]
fn one_player_blocks_are_linear_at_any_fixed_depth() {
    let binders = String::from_iter((0..20).map(|n| format!("{} V{n}. ", ["mu", "nu"][n % 2])));
    let uses = String::from_iter((0..20).map(|n| format!("<d>V{n} || ")));
    let formula = format!("{binders} mu Z. nu X. mu Y. {uses} <c>Z || <a>X || <b>Y");
    let [small, large] = [2_000, 8_000].map(|size| {
        let mut system = ladder(size, false);
        system.edges.extend((0..size).map(|state| (state, 'c', size - 1)));
        system.edges.push((size, 'd', 0));
        (system.size, system.marks) = (size + 1, vec![[false; 2]; size + 1]);
        agree(&system, &formula, &vec![false; size + 1], 1).steps
    });
    assert!(large < 5 * small, "{small} steps, then {large}");
}
