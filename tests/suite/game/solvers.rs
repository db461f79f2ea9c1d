//! The solvers against brute force and each other, and on their worst cases.

use std::time::Duration;

use munu::{
    Budget, Checker, Document, ErrorKind, Family, Format, Game, GameBuilder, Input, Player,
    Solution, Solver,
};
use proptest::prelude::*;

use crate::reference::{alternating, arenas, formulas, systems};
use crate::support::{assert_contains, generate, model, read_game, seeded, winners, written};

fn family(name: &str, arguments: &[u64]) -> Game {
    let Document::Game(game) = generate(name, arguments, 1) else { panic!("{name} is no game") };
    game
}

fn families_with_arguments() -> impl Iterator<Item = &'static Family> {
    Family::all().iter().filter(|family| family.usage() != family.name())
}

fn steps(game: &Game, solver: Solver) -> u64 {
    game.solve(solver, &Budget::new()).unwrap().steps()
}

fn assert_solvers_agree(game: &Game) {
    let expected = winners(game, Solver::Auto);
    for &solver in Solver::ALL {
        assert_eq!(winners(game, solver), expected, "{solver}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn every_solver_agrees_with_brute_force(arena in prop_oneof![arenas(9, 1..=3), arenas(6, 0..=3)]) {
        let game = read_game(&arena.to_pg()).unwrap();
        let expected = arena.winners();
        for &solver in Solver::ALL {
            prop_assert_eq!(&winners(&game, solver), &expected, "{}", solver);
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_solvers_agree_on_larger_games(arena in prop_oneof![arenas(400, 1..=2), arenas(400, 2..=3)]) {
        assert_solvers_agree(&read_game(&arena.to_pg()).unwrap());
    }

    /// Short edges make a chain of small components, and a few high vertices tie it into one.
    #[test]
    fn the_solvers_agree_on_tied_chains(mut arena in arenas(400, 2..=3), ties in 1..6usize) {
        let size = arena.0.len();
        for (index, vertex) in arena.0.iter_mut().enumerate() {
            vertex.priority %= 4;
            let is_tie = index % (size / ties + 1) == 0;
            if is_tie {
                vertex.priority += 4;
            } else {
                for target in &mut vertex.successors {
                    *target = (index + size - 1 + *target % 4) % size;
                }
            }
        }
        let game = read_game(&arena.to_pg()).unwrap();
        let expected = winners(&game, Solver::RecursiveTangleLearning);
        prop_assert_eq!(winners(&game, Solver::Zielonka), expected);
    }

    #[test]
    fn the_exported_game_has_the_verdict(
        formula in prop_oneof![formulas(), alternating(5)],
        system in systems(7),
    ) {
        let model = model(&system.to_fsm());
        let property = formula.to_string().parse().unwrap();
        let exported = Checker::new(&model).prepare(&property).unwrap().game().unwrap();
        let game = read_game(&written(&Document::Game(exported), Format::Pg)).unwrap();
        prop_assert!(game.warnings().is_empty());
        prop_assert!(game.vertices().all(|id| game.name(id).is_some()));
        let even_wins = winners(&game, Solver::Auto)[0] == 0;
        prop_assert_eq!(even_wins, formula.evaluate(&system)[system.initial]);
    }
}

#[test]
fn every_family_is_solved_alike_by_every_solver() {
    for family in families_with_arguments() {
        for size in [1, 2, 5] {
            if let Ok(Document::Game(game)) = family.generate(&[size], 3, &Budget::new()) {
                assert_solvers_agree(&game);
            }
        }
    }
}

#[test]
fn each_solver_has_a_worst_case_that_the_default_escapes() {
    for (name, sizes, slow_solver) in [
        ("gazda-willemse", [16, 24], Solver::Zielonka),
        ("two-counters", [6, 12], Solver::TangleLearning),
        ("friedmann", [6, 12], Solver::StrategyImprovement),
    ] {
        let [small, large] = sizes.map(|size| steps(&family(name, &[size]), slow_solver));
        assert!(large > 15 * small, "{name}: {small} steps, then {large}");
        let game = family(name, &[30]);
        winners(&game, Solver::Auto);
        assert!(steps(&game, Solver::Auto) < 100_000_000, "{name}");
    }
}

#[test]
fn the_default_escapes_two_worst_cases_joined() {
    let mut builder = GameBuilder::new();
    for (name, offset, other_offset) in [("two-counters", 0, 100_000), ("friedmann", 100_000, 0)] {
        let part = family(name, &[24]);
        for id in part.vertices() {
            builder.vertex(offset + id, part.owner(id).unwrap(), part.priority(id).unwrap());
        }
        for (source, target) in part.edges() {
            builder.edge(offset + source, offset + target);
        }
        // The first vertex of each part has a move to the other that its owner would not make.
        let gate = 200_000 + offset;
        let bad_for_owner = match part.owner(0).unwrap() {
            Player::Even => 1_000_001,
            Player::Odd => 1_000_000,
        };
        builder.vertex(gate, Player::Even, bad_for_owner);
        builder.edge(offset, gate).edge(gate, other_offset);
    }
    let game = builder.build().unwrap();
    winners(&game, Solver::Auto);
    assert!(steps(&game, Solver::Auto) < 100_000_000);
}

/// A path with edges in both directions, on which each vertex has its id as its priority.
fn rising_path(size: u64) -> Game {
    let mut builder = GameBuilder::new();
    for id in 0..size {
        let owner = if id % 2 == 0 { Player::Even } else { Player::Odd };
        let before = if id > 0 { id - 1 } else { id + 1 };
        let after = if id + 1 < size { id + 1 } else { id - 1 };
        builder.vertex(id, owner, id).edge(id, before).edge(id, after);
    }
    builder.build().unwrap()
}

#[test]
fn the_default_is_linear_on_a_path_with_rising_priorities() {
    let [small, large] = [2_000, 8_000].map(|size| steps(&rising_path(size), Solver::Auto));
    assert!(large < 5 * small, "{small} steps, then {large}");
}

#[test]
fn chains_and_ladders_take_linear_work() {
    for name in ["chain-game", "ladder-game"] {
        for &solver in Solver::ALL {
            let [small, large] = [2_000, 8_000].map(|size| steps(&family(name, &[size]), solver));
            assert!(large < 5 * small, "{name}, {solver}: {small} steps, then {large}");
        }
    }
}

#[test]
fn a_solver_on_its_worst_case_heeds_the_timeout() {
    let game = family("two-counters", &[40]);
    let budget = Budget::new().timeout(Duration::from_millis(20));
    for solver in [Solver::Zielonka, Solver::TangleLearning] {
        assert_eq!(game.solve(solver, &budget).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn threads_do_not_change_a_solution() {
    let text = written(&generate("random-game", &[150_000, 1 << 40], 5), Format::Pg);
    let [alone, together] = [1, 3].map(|threads| {
        let budget = Budget::new().threads(threads);
        let game = Game::read(Input::text("game", &text), &budget).unwrap();
        let mut bytes = Vec::new();
        game.solve(Solver::Auto, &budget).unwrap().write(&mut bytes).unwrap();
        let solution = String::from_utf8(bytes).unwrap();
        let read_back = Solution::read(&game, Input::text("solution", &solution), &budget).unwrap();
        assert_eq!(read_back.verify(&budget).unwrap(), None);
        solution
    });
    assert!(alone == together);
}

#[test]
fn generators_are_seeded_and_bounded() {
    let text = |seed| written(&generate("random-model", &[50, 3, 30], seed), Format::Aut);
    assert!(text(1) == text(1) && text(1) != text(2));
    assert_eq!(
        written(&generate("ladder", &[2], 0), Format::Aut),
        "des (0,3,2)\n(0,\"b\",0)\n(0,\"a\",1)\n(1,\"b\",1)\n"
    );
    for family in families_with_arguments() {
        assert_eq!(
            family.generate(&[u64::MAX], 0, &Budget::new()).unwrap_err().kind(),
            ErrorKind::Limit
        );
        assert_contains(family.generate(&[0], 0, &Budget::new()).unwrap_err(), "at least 1");
        assert_contains(family.generate(&[], 0, &Budget::new()).unwrap_err(), "is missing");
    }
}
