//! The verifier against damaged solutions.

use munu::Player::{Even, Odd};
use munu::{Budget, Flaw, Game, Input, Solution, Solver};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::reference::{Arena, arenas};
use crate::support::{read_game, seeded, winners};

fn flaw(game: &Game, solution: &str) -> Option<Flaw> {
    let budget = Budget::new();
    let solution = Solution::read(game, Input::text("solution", solution), &budget).unwrap();
    solution.verify(&budget).unwrap()
}

/// A winner and perhaps a move for each vertex of an [`Arena`].
struct Claim {
    winners: Vec<u64>,
    moves: Vec<Option<usize>>,
}

impl Claim {
    fn found_by_solver(game: &Game) -> Claim {
        let solution = game.solve(Solver::Auto, &Budget::new()).unwrap();
        let moves = game.vertices().map(|id| solution.strategy(id).map(|target| target as usize));
        Claim { winners: winners(game, Solver::Auto), moves: moves.collect() }
    }

    fn to_sol(&self) -> String {
        let mut text = String::new();
        for (vertex, winner) in self.winners.iter().enumerate() {
            text += &match self.moves[vertex] {
                Some(target) => format!("{vertex} {winner} {target};\n"),
                None => format!("{vertex} {winner};\n"),
            };
        }
        text
    }

    /// Whether the claim is right, by the definition.
    fn is_right(&self, arena: &Arena) -> bool {
        // A move counts only where the owner is said to win.
        let mut strategy = self.moves.clone();
        for (index, vertex) in arena.0.iter().enumerate() {
            if vertex.owner != self.winners[index] {
                strategy[index] = None;
            }
        }
        let mut claims = self.winners.iter().enumerate();
        claims.all(|(start, &winner)| arena.wins_with(winner, &strategy, start))
    }
}

/// Asserts that `cycle` is one, and that its first vertex has its highest priority, which is odd.
fn assert_odd_cycle(arena: &Arena, cycle: &[u64], priority: u64) {
    assert_eq!(priority % 2, 1);
    assert_eq!(priority, arena.0[cycle[0] as usize].priority);
    for (index, &id) in cycle.iter().enumerate() {
        let vertex = &arena.0[id as usize];
        let next = cycle[(index + 1) % cycle.len()] as usize;
        assert!(vertex.successors.contains(&next));
        assert!(vertex.priority <= priority);
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_verifier_accepts_just_the_right_claims(
        arena in arenas(14, 1..=3),
        damage in vec(any::<(bool, Index, Index)>(), 1..4),
    ) {
        let game = read_game(&arena.to_pg()).unwrap();
        let mut claim = Claim::found_by_solver(&game);
        for (flips_winner, vertex, successor) in damage {
            let vertex = vertex.index(arena.0.len());
            if flips_winner {
                claim.winners[vertex] = 1 - claim.winners[vertex];
            }
            claim.moves[vertex] = Some(*successor.get(&arena.0[vertex].successors));
        }
        prop_assert_eq!(flaw(&game, &claim.to_sol()).is_none(), claim.is_right(&arena));
    }

    /// Odd owns every vertex and Even claims them all, so only the search for cycles can tell.
    #[test]
    fn the_verifier_finds_every_losing_cycle(mut arena in arenas(24, 1..=2)) {
        for vertex in &mut arena.0 {
            vertex.owner = 1;
        }
        let game = read_game(&arena.to_pg()).unwrap();
        let size = arena.0.len();
        let claim = Claim { winners: vec![0; size], moves: vec![None; size] };
        match flaw(&game, &claim.to_sol()) {
            None => prop_assert!(claim.is_right(&arena)),
            Some(Flaw::LosingCycle { cycle, priority, .. }) => {
                assert_odd_cycle(&arena, &cycle, priority);
            }
            Some(other) => prop_assert!(false, "{other}"),
        }
    }
}

#[test]
fn each_kind_of_flaw_is_named() {
    let game = read_game("0 2 0 0,1,2; 1 3 1 0,2; 2 1 1 2; 3 0 0 0,1;").unwrap();
    for (solution, expected) in [
        ("0 0 0; 1 1 2; 2 1 2; 3 0 0;", None),
        ("0 0 0; 1 1 2; 2 1 2;", Some(Flaw::Unsolved { vertex: 3 })),
        ("0 0; 1 1 2; 2 1 2; 3 0 0;", Some(Flaw::MissingMove { vertex: 0, winner: Even })),
        ("0 0 3; 1 1 2; 2 1 2; 3 0 0;", Some(Flaw::IllegalMove { vertex: 0, winner: Even })),
        ("0 0 9; 1 1 2; 2 1 2; 3 0 0;", Some(Flaw::IllegalMove { vertex: 0, winner: Even })),
        (
            "0 0 0; 1 1 0; 2 1 2; 3 0 0;",
            Some(Flaw::StrategyLeaves { vertex: 1, successor: 0, winner: Odd }),
        ),
        (
            "0 0 0; 1 1 2; 2 1 2; 3 1;",
            Some(Flaw::OpponentLeaves { vertex: 3, successor: 0, winner: Odd }),
        ),
        (
            "0 1; 1 1 2; 2 1 2; 3 1;",
            Some(Flaw::LosingCycle { cycle: vec![0], priority: 2, winner: Odd }),
        ),
    ] {
        assert_eq!(flaw(&game, solution), expected, "{solution}");
    }
}
