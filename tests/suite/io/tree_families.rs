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

fn accepts(family: &str, arguments: &[u64], model: &Model) -> bool {
    munu::check(model, &member(family, arguments)).unwrap().holds()
}

#[derive(Clone, Debug)]
struct Node {
    eva_moves: bool,
    rank: u64,
    left: usize,
    right: usize,
}

/// A regular tree that spells a game. Its root is the node 0.
#[derive(Clone, Debug)]
struct GameTree {
    max_rank: u64,
    nodes: Vec<Node>,
}

fn game_trees() -> impl Strategy<Value = GameTree> {
    (3..=6u64, 1..=6usize).prop_flat_map(|(max_rank, size)| {
        let node = (any::<bool>(), 1..=max_rank, 0..size, 0..size)
            .prop_map(|(eva_moves, rank, left, right)| Node { eva_moves, rank, left, right });
        vec(node, size).prop_map(move |nodes| GameTree { max_rank, nodes })
    })
}

impl GameTree {
    fn to_model(&self) -> Model {
        let symbols: Vec<String> =
            (1..=self.max_rank).flat_map(|rank| [format!("a{rank}"), format!("e{rank}")]).collect();
        let mut fsm = String::new();
        for symbol in &symbols {
            fsm += &format!("{symbol}(2) Bool \"false\" \"true\"\n");
        }
        fsm += "---\n";
        for node in &self.nodes {
            let own = format!("{}{}", if node.eva_moves { 'e' } else { 'a' }, node.rank);
            let values: Vec<&str> =
                symbols.iter().map(|symbol| if *symbol == own { "1" } else { "0" }).collect();
            fsm += &format!("{}\n", values.join(" "));
        }
        fsm += "---\n";
        // The format numbers states from 1.
        for (index, node) in self.nodes.iter().enumerate() {
            fsm += &format!("{} {} \"l\"\n", index + 1, node.left + 1);
            fsm += &format!("{} {} \"r\"\n", index + 1, node.right + 1);
        }
        model(&fsm)
    }

    fn eva_wins(&self) -> bool {
        let mut text = String::new();
        for (index, Node { eva_moves, rank, left, right }) in self.nodes.iter().enumerate() {
            let owner = if *eva_moves { 0 } else { 1 };
            text += &format!("{index} {rank} {owner} {left},{right};\n");
        }
        let game = read_game(&text).unwrap();
        let solution = game.solve(Solver::Zielonka, &Budget::new()).unwrap();
        solution.winner(0) == Some(Player::Even)
    }

    /// No reachable cycle has both the lowest rank and the highest.
    fn is_in_k(&self) -> bool {
        for low in self.nodes_of_rank(1) {
            for high in self.nodes_of_rank(self.max_rank) {
                if self.reaches(0, low) && self.reaches(low, high) && self.reaches(high, low) {
                    return false;
                }
            }
        }
        true
    }

    fn nodes_of_rank(&self, rank: u64) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(move |&index| self.nodes[index].rank == rank)
    }

    fn reaches(&self, from: usize, to: usize) -> bool {
        let mut is_reached = vec![false; self.nodes.len()];
        let mut stack = vec![from];
        while let Some(index) = stack.pop() {
            if !is_reached[index] {
                is_reached[index] = true;
                stack.extend([self.nodes[index].left, self.nodes[index].right]);
            }
        }
        is_reached[to]
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn w_and_m_agree_within_k(tree in game_trees()) {
        let n = tree.max_rank;
        let model = tree.to_model();
        let is_in_w = tree.eva_wins();
        let is_in_k = tree.is_in_k();
        for logic in ["tree", "modal"] {
            prop_assert_eq!(accepts(&format!("{logic}-w"), &[n], &model), is_in_w);
            prop_assert_eq!(accepts(&format!("{logic}-k"), &[n], &model), is_in_k);
            // Propositions 2.3 and 3.1.
            if is_in_k {
                prop_assert_eq!(accepts(&format!("{logic}-m"), &[n], &model), is_in_w);
            }
            // The witnesses of Theorem 2.2 and Corollary 3.2.
            for form in [1, 2] {
                let accepted = accepts(&format!("{logic}-ambiguous"), &[n, form], &model);
                prop_assert_eq!(accepted, is_in_k && !is_in_w);
            }
        }
        prop_assert!(accepts("modal-t", &[n], &model));
        prop_assert_eq!(accepts("modal-z", &[n], &model), is_in_k);
        // Proposition 2.12.
        if n.is_multiple_of(2) {
            prop_assert_eq!(accepts("tree-ambiguous", &[n, 3], &model), is_in_k && !is_in_w);
        }
    }

    #[test]
    fn the_game_tree_is_won_just_if_the_tree_is_accepted(
        formula in prop_oneof![formulas(), alternating(4)],
        tree in trees(4),
    ) {
        let budget = Budget::new();
        let automaton = property(on_trees(&formula));
        let n = (automaton.summary(&budget).unwrap().alternation_depth + 1).max(3);
        let input = model(&on_trees(tree.to_fsm()));
        let game = Family::game_tree(&automaton, &input, n, &budget).unwrap();
        // Propositions 2.5 and 2.6.
        prop_assert_eq!(accepts("tree-w", &[n], &game), formula.evaluate(&tree)[0]);
        prop_assert_eq!(game.parameters().len() as u64, 2 * n);
        prop_assert!(accepts("modal-z", &[n], &game));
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

    let by_w = member("modal-ambiguous", &[3, 1]);
    let by_m = member("modal-ambiguous", &[3, 2]);
    assert!(Reasoner::new().difference(&by_w, &by_m).unwrap().is_none());

    // Outside K the two differ.
    let w = member("tree-w", &[3]);
    let m = member("tree-m", &[3]);
    assert!(Reasoner::new().over(Class::Trees).difference(&w, &m).unwrap().is_some());
}

#[test]
fn t_asks_for_a_symbol_at_the_root_too() {
    let mut unlabelled_root = "a1(2) Bool \"false\" \"true\"\n".to_owned();
    for symbol in ["e1", "a2", "e2", "a3", "e3"] {
        unlabelled_root += &format!("{symbol}(1) Bool \"false\"\n");
    }
    unlabelled_root += "---\n0 0 0 0 0 0\n1 0 0 0 0 0\n---\n1 2 \"l\"\n2 2 \"l\"\n";
    assert!(!accepts("modal-t", &[3], &model(&unlabelled_root)));
}
