//! The solvers against brute force and each other, and the verifier against damaged solutions.

use munu::{
    Budget, Checker, Document, ErrorKind, Family, Flaw, Format, Game, Input, Player, Solution,
    Solver,
};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::reference::{Arena, alternating, arenas, formulas, systems};
use crate::support::{assert_contains, generate, model, read_game, seeded, winners, written};

fn family(name: &str, arguments: &[u64]) -> Game {
    let Document::Game(game) = generate(name, arguments, 1) else { panic!("{name} is no game") };
    game
}

fn steps(game: &Game, solver: Solver) -> u64 {
    game.solve(solver, &Budget::new()).unwrap().steps()
}

fn flaw(game: &Game, solution: &str) -> Option<Flaw> {
    Solution::read(game, Input::text("solution", solution), &Budget::new())
        .unwrap()
        .verify(&Budget::new())
        .unwrap()
}

/// Whether the claim is right, by the definition.
fn is_right(arena: &Arena, winners: &[u64], moves: &[Option<usize>]) -> bool {
    (0..winners.len()).all(|at| {
        let own = |at: usize| arena.0[at].owner == winners[at];
        let strategy = Vec::from_iter((0..winners.len()).map(|at| moves[at].filter(|_| own(at))));
        arena.wins_with(winners[at], &strategy, at)
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn every_solver_agrees_with_brute_force(arena in prop_oneof![arenas(9, 1..=3), arenas(6, 0..=3)]) {
        let (game, expected) = (read_game(&arena.to_pg()).unwrap(), arena.winners());
        for &solver in Solver::ALL {
            prop_assert_eq!(&winners(&game, solver), &expected, "{}", solver);
        }
    }

    #[test]
    fn the_verifier_accepts_just_the_right_claims(arena in arenas(14, 1..=3), damage in proptest::collection::vec(any::<(bool, Index, Index)>(), 1..4)) {
        let game = read_game(&arena.to_pg()).unwrap();
        let solution = game.solve(Solver::Auto, &Budget::new()).unwrap();
        let mut claimed = winners(&game, Solver::Auto);
        let mut moves = Vec::from_iter(game.vertices().map(|id| solution.strategy(id).map(|to| to as usize)));
        for (flips, vertex, successor) in damage {
            let at = vertex.index(claimed.len());
            claimed[at] ^= u64::from(flips);
            moves[at] = Some(*successor.get(&arena.0[at].successors));
        }
        let record = |at: usize| format!("{at} {} {};\n", claimed[at], moves[at].map_or(String::new(), |to| to.to_string()));
        let found = flaw(&game, &String::from_iter((0..claimed.len()).map(record)));
        prop_assert_eq!(found.is_none(), is_right(&arena, &claimed, &moves));
    }

    /// One player owns and claims nothing, so only the search for cycles can tell.
    #[test]
    fn the_verifier_finds_every_losing_cycle(mut arena in arenas(24, 1..=2)) {
        arena.0.iter_mut().for_each(|vertex| vertex.owner = 1);
        let (game, size) = (read_game(&arena.to_pg()).unwrap(), arena.0.len());
        match flaw(&game, &String::from_iter((0..size).map(|at| format!("{at} 0;")))) {
            None => prop_assert!(is_right(&arena, &vec![0; size], &vec![None; size])),
            Some(Flaw::LosingCycle { cycle, priority, .. }) => {
                let at = |index: usize| &arena.0[cycle[index] as usize];
                prop_assert!((0..cycle.len()).all(|i| at(i).successors.contains(&(cycle[(i + 1) % cycle.len()] as usize))));
                prop_assert!(priority % 2 == 1 && priority == at(0).priority && (0..cycle.len()).all(|i| at(i).priority <= priority));
            }
            Some(other) => prop_assert!(false, "{other}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_solvers_agree_on_larger_games(arena in prop_oneof![arenas(400, 1..=2), arenas(400, 2..=3)]) {
        let game = read_game(&arena.to_pg()).unwrap();
        let expected = winners(&game, Solver::Auto);
        prop_assert!(Solver::ALL.iter().all(|&solver| winners(&game, solver) == expected));
    }

    /// Short steps make a chain of small components, and a few high vertices tie it into one.
    #[test]
    fn the_solvers_agree_on_tied_chains(mut arena in arenas(400, 2..=3), ties in 1..6usize) {
        let size = arena.0.len();
        for (at, vertex) in arena.0.iter_mut().enumerate() {
            let is_tie = at % (size / ties + 1) == 0;
            vertex.priority = vertex.priority % 4 + if is_tie { 4 } else { 0 };
            if !is_tie {
                vertex.successors.iter_mut().for_each(|to| *to = (at + size - 1 + *to % 4) % size);
            }
        }
        let game = read_game(&arena.to_pg()).unwrap();
        prop_assert_eq!(winners(&game, Solver::Zielonka), winners(&game, Solver::RecursiveTangleLearning));
    }

    #[test]
    fn the_exported_game_has_the_verdict(formula in prop_oneof![formulas(), alternating(5)], system in systems(7)) {
        let (model, property) = (model(&system.to_fsm()), formula.to_string().parse().unwrap());
        let exported = Document::Game(Checker::new(&model).prepare(&property).unwrap().game().unwrap());
        let game = read_game(&written(&exported, Format::Pg)).unwrap();
        prop_assert!(game.warnings().is_empty() && game.vertices().all(|id| game.name(id).is_some()));
        prop_assert_eq!(winners(&game, Solver::Auto)[0] == 0, formula.evaluate(&system)[system.initial]);
    }
}

#[test]
fn each_kind_of_flaw_is_named() {
    let game = read_game("0 2 0 0,1,2; 1 3 1 0,2; 2 1 1 2; 3 0 0 0,1;").unwrap();
    let (even, odd) = (Player::Even, Player::Odd);
    for (solution, expected) in [
        ("0 0 0; 1 1 2; 2 1 2; 3 0 0;", None),
        ("0 0 0; 1 1 2; 2 1 2;", Some(Flaw::Unsolved { vertex: 3 })),
        ("0 0; 1 1 2; 2 1 2; 3 0 0;", Some(Flaw::MissingMove { vertex: 0, winner: even })),
        ("0 0 3; 1 1 2; 2 1 2; 3 0 0;", Some(Flaw::IllegalMove { vertex: 0, winner: even })),
        ("0 0 9; 1 1 2; 2 1 2; 3 0 0;", Some(Flaw::IllegalMove { vertex: 0, winner: even })),
        (
            "0 0 0; 1 1 0; 2 1 2; 3 0 0;",
            Some(Flaw::StrategyLeaves { vertex: 1, successor: 0, winner: odd }),
        ),
        (
            "0 0 0; 1 1 2; 2 1 2; 3 1;",
            Some(Flaw::OpponentLeaves { vertex: 3, successor: 0, winner: odd }),
        ),
        (
            "0 1; 1 1 2; 2 1 2; 3 1;",
            Some(Flaw::LosingCycle { cycle: vec![0], priority: 2, winner: odd }),
        ),
    ] {
        assert_eq!(flaw(&game, solution), expected, "{solution}");
    }
}

#[test]
fn every_family_is_solved_alike_by_every_solver() {
    for (family, size) in Family::all()
        .iter()
        .filter(|family| family.usage() != family.name())
        .flat_map(|family| [1, 2, 5].map(|size| (family, size)))
    {
        if let Ok(Document::Game(game)) = family.generate(&[size], 3, &Budget::new()) {
            assert!(
                Solver::ALL
                    .iter()
                    .all(|&solver| winners(&game, solver) == winners(&game, Solver::Auto))
            );
        }
    }
}

#[test]
fn each_solver_has_a_worst_case_that_the_default_escapes() {
    for (name, sizes, victim) in [
        ("gazda-willemse", [16, 24], Solver::Zielonka),
        ("two-counters", [6, 12], Solver::TangleLearning),
        ("friedmann", [6, 12], Solver::StrategyImprovement),
    ] {
        let [small, large] = sizes.map(|size| steps(&family(name, &[size]), victim));
        assert!(large > 15 * small, "{name}: {small} steps, then {large}");
        let game = family(name, &[30]);
        winners(&game, Solver::Auto);
        assert!(steps(&game, Solver::Auto) < 100_000_000, "{name}");
    }
}

#[test]
fn the_default_escapes_two_worst_cases_joined() {
    let [counters, friedmann] =
        ["two-counters", "friedmann"].map(|name| written(&generate(name, &[24], 0), Format::Pg));
    let mut text = String::new();
    for (game, offset) in [(counters, 0), (friedmann, 100_000)] {
        for record in game.lines().skip(1) {
            let fields = Vec::from_iter(record.split([' ', ';']));
            let shifted = |id: &str| (id.parse::<u64>().unwrap() + offset).to_string();
            let mut targets = Vec::from_iter(fields[3].split(',').map(shifted));
            // The first vertex of each has a move to the other that its owner would not make.
            if fields[0] == "0" {
                let (gate, other) = (200_000 + offset, 100_000 - offset);
                text += &format!(
                    "{gate} {} 0 {other};\n",
                    1_000_001 - fields[2].parse::<u64>().unwrap()
                );
                targets.push(gate.to_string());
            }
            text += &format!(
                "{} {} {} {};\n",
                shifted(fields[0]),
                fields[1],
                fields[2],
                targets.join(",")
            );
        }
    }
    let game = read_game(&text).unwrap();
    winners(&game, Solver::Auto);
    assert!(steps(&game, Solver::Auto) < 100_000_000);
}

#[test]
fn the_default_is_linear_on_a_path_with_rising_priorities() {
    let [small, large] = [2_000, 8_000].map(|size: u64| {
        let record = |at: u64| {
            format!(
                "{at} {at} {} {},{};",
                at % 2,
                at.abs_diff(1),
                if at + 1 < size { at + 1 } else { at - 1 }
            )
        };
        steps(&read_game(&String::from_iter((0..size).map(record))).unwrap(), Solver::Auto)
    });
    assert!(large < 5 * small, "{small} steps, then {large}");
}

#[test]
fn chains_and_ladders_take_linear_work() {
    for (name, &solver) in ["chain-game", "ladder-game"]
        .into_iter()
        .flat_map(|name| Solver::ALL.iter().map(move |solver| (name, solver)))
    {
        let [small, large] = [2_000, 8_000].map(|size| steps(&family(name, &[size]), solver));
        assert!(large < 5 * small, "{name}, {solver}: {small} steps, then {large}");
    }
}

#[test]
fn a_solver_on_its_worst_case_heeds_the_timeout() {
    let (game, budget) = (
        family("two-counters", &[40]),
        Budget::new().timeout(std::time::Duration::from_millis(20)),
    );
    for solver in [Solver::Zielonka, Solver::TangleLearning] {
        assert_eq!(game.solve(solver, &budget).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn threads_do_not_change_a_solution() {
    let text = written(&generate("random-game", &[150_000, 1 << 40], 5), Format::Pg);
    let [alone, together] = [1, 3].map(|threads| {
        let (budget, mut solved) = (Budget::new().threads(threads), Vec::new());
        let game = Game::read(Input::text("game", &text), &budget).unwrap();
        let solution = game.solve(Solver::Auto, &budget).unwrap();
        solution.write(&mut solved).unwrap();
        assert_eq!(flaw(&game, std::str::from_utf8(&solved).unwrap()), None);
        solved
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
    for family in Family::all().iter().filter(|family| family.usage() != family.name()) {
        assert_eq!(
            family.generate(&[u64::MAX], 0, &Budget::new()).unwrap_err().kind(),
            ErrorKind::Limit
        );
        assert_contains(family.generate(&[0], 0, &Budget::new()).unwrap_err(), "at least 1");
        assert_contains(family.generate(&[], 0, &Budget::new()).unwrap_err(), "is missing");
    }
}
