//! The propositions of Santocanale and Arnold's sections 2.1, 2.2.3 and 3.1, on random regular trees.

use munu::{Budget, Class, Document, Family, Model, Player, Property, Reasoner, Solver};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reason::satisfiability::on_trees;
use crate::reference::{alternating, formulas, trees};
use crate::support::{generate, model, property, read_game, seeded};

fn member(family: &str, arguments: &[u64]) -> Property {
    let Document::Property(property) = generate(family, arguments, 0) else {
        panic!("{family} is no formula")
    };
    property
}

fn has(family: &str, arguments: &[u64], model: &Model) -> bool {
    munu::check(model, &member(family, arguments)).unwrap().holds()
}

/// For each state: whether Eva moves, its rank, and its two successors.
type GameTree = Vec<(bool, u64, [usize; 2])>;

fn game_trees() -> impl Strategy<Value = (u64, GameTree)> {
    (3..=6u64, 1..=6usize).prop_flat_map(|(top, size)| {
        (Just(top), vec((any::<bool>(), 1..=top, [0..size, 0..size]), size))
    })
}

fn to_model(tree: &GameTree, top: u64) -> Model {
    let symbols = Vec::from_iter((1..=top).flat_map(|rank| [(false, rank), (true, rank)]));
    let head = symbols.iter().map(|(is_evas, rank)| {
        format!("{}{rank}(2) Bool \"false\" \"true\"\n", if *is_evas { 'e' } else { 'a' })
    });
    let states = tree.iter().map(|state| {
        Vec::from_iter(
            symbols.iter().map(|&symbol| if symbol == (state.0, state.1) { "1" } else { "0" }),
        )
        .join(" ")
            + "\n"
    });
    let edges = tree.iter().zip(1..).map(|((_, _, [left, right]), state)| {
        format!("{state} {} \"l\"\n{state} {} \"r\"\n", left + 1, right + 1)
    });
    model(&format!(
        "{}---\n{}---\n{}",
        String::from_iter(head),
        String::from_iter(states),
        String::from_iter(edges)
    ))
}

fn eva_wins(tree: &GameTree) -> bool {
    let lines = tree.iter().enumerate().map(|(state, (is_evas, rank, [left, right]))| {
        format!("{state} {rank} {} {left},{right};\n", u8::from(!is_evas))
    });
    read_game(&String::from_iter(lines))
        .unwrap()
        .solve(Solver::Zielonka, &Budget::new())
        .unwrap()
        .winner(0)
        == Some(Player::Even)
}

/// No reachable cycle has both the lowest rank and the highest.
fn is_in_k(tree: &GameTree, top: u64) -> bool {
    let reaches = |from: usize, to: usize| {
        (0..tree.len())
            .fold(vec![from], |known, _| {
                Vec::from_iter((0..tree.len()).filter(|state| {
                    known.iter().any(|own| own == state || tree[*own].2.contains(state))
                }))
            })
            .contains(&to)
    };
    let with = |rank| (0..tree.len()).filter(move |&state| tree[state].1 == rank);
    !with(1).any(|low| {
        reaches(0, low) && with(top).any(|high| reaches(low, high) && reaches(high, low))
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn w_and_m_agree_within_k((top, tree) in game_trees()) {
        let (model, wins, is_in_k) = (to_model(&tree, top), eva_wins(&tree), is_in_k(&tree, top));
        for kind in ["tree", "modal"] {
            let has = |name: &str, arguments: &[u64]| has(&format!("{kind}-{name}"), arguments, &model);
            prop_assert_eq!([has("w", &[top]), has("k", &[top])], [wins, is_in_k]);
            // Propositions 2.3 and 3.1, and the witnesses of Theorem 2.2 and Corollary 3.2.
            prop_assert!(!is_in_k || has("m", &[top]) == wins);
            prop_assert_eq!([has("ambiguous", &[top, 1]), has("ambiguous", &[top, 2])], [is_in_k && !wins; 2]);
        }
        prop_assert_eq!([has("modal-t", &[top], &model), has("modal-z", &[top], &model)], [true, is_in_k]);
        // Proposition 2.12.
        prop_assert!(top % 2 == 1 || has("tree-ambiguous", &[top, 3], &model) == (is_in_k && !wins));
    }

    #[test]
    fn the_game_tree_is_won_just_if_the_tree_is_accepted(formula in prop_oneof![formulas(), alternating(4)], tree in trees(4)) {
        let (automaton, budget) = (property(on_trees(&formula)), Budget::new());
        let top = (automaton.summary(&budget).unwrap().alternation_depth + 1).max(3);
        let game = Family::game_tree(&automaton, &model(&on_trees(tree.to_fsm())), top, &budget).unwrap();
        // Propositions 2.5 and 2.6.
        prop_assert_eq!(has("tree-w", &[top], &game), formula.evaluate(&tree)[0]);
        prop_assert!(game.parameters().len() as u64 == 2 * top && has("modal-z", &[top], &game));
    }
}

#[test]
fn the_two_forms_of_a_witness_are_equivalent_and_of_dual_classes() {
    let class = |family, arguments: &[u64]| {
        member(family, arguments).summary(&Budget::new()).unwrap().class
    };
    assert_eq!(
        [1, 2, 3].map(|form| class("tree-ambiguous", &[4, form])),
        ["Sigma4", "Pi4", "Sigma4"]
    );
    assert_eq!([1, 2].map(|form| class("modal-ambiguous", &[3, form])), ["Pi3", "Sigma3"]);
    let [by_w, by_m] = [1, 2].map(|form| member("modal-ambiguous", &[3, form]));
    assert!(Reasoner::new().difference(&by_w, &by_m).unwrap().is_none());
    assert!(
        Reasoner::new()
            .over(Class::Trees)
            .difference(&member("tree-w", &[3]), &member("tree-m", &[3]))
            .unwrap()
            .is_some()
    );
}

#[test]
fn t_asks_for_a_symbol_at_the_root_too() {
    let unlabelled_root = "a1(2) Bool \"false\" \"true\"\n".to_owned()
        + &String::from_iter(
            ["e1", "a2", "e2", "a3", "e3"].map(|name| format!("{name}(1) Bool \"false\"\n")),
        );
    assert!(!has(
        "modal-t",
        &[3],
        &model(&(unlabelled_root + "---\n0 0 0 0 0 0\n1 0 0 0 0 0\n---\n1 2 \"l\"\n2 2 \"l\"\n"))
    ));
}
