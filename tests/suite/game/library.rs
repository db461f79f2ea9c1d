//! Building games, and looking at games and solutions, through the library.

use munu::Player::{Even, Odd};
use munu::{Budget, Document, ErrorKind, Format, Game, GameBuilder, Input, Solution, Solver};
use proptest::prelude::*;

use crate::reference::arenas;
use crate::support::{assert_contains, read_game, seeded, written};

fn read_solution<'g>(game: &'g Game, text: &str) -> Solution<'g> {
    Solution::read(game, Input::text("solution", text), &Budget::new()).unwrap()
}

#[track_caller]
fn assert_refused(builder: &GameBuilder, message: &str) {
    let error = builder.build().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert_eq!(error.diagnostic().message(), message);
}

#[test]
fn a_built_game_has_what_it_was_given() {
    let mut builder = GameBuilder::new();
    builder.edge(u64::MAX, 7).edge(7, u64::MAX).edge(7, 3).edge(7, 3);
    builder.named_vertex(u64::MAX, Odd, u64::MAX, "last").vertex(3, Even, 0).vertex(7, Even, 4);
    let game = builder.build().unwrap();

    assert!(game.vertices().eq([3, 7, u64::MAX]));
    assert!(game.edges().eq([(7, u64::MAX), (7, 3), (7, 3), (u64::MAX, 7)]));
    assert!(game.successors(7).unwrap().eq([u64::MAX, 3, 3]));
    assert_eq!(game.successors(3).unwrap().len(), 0);
    assert_eq!((game.owner(7), game.owner(u64::MAX)), (Some(Even), Some(Odd)));
    assert_eq!((game.priority(7), game.priority(u64::MAX)), (Some(4), Some(u64::MAX)));
    assert_eq!((game.name(7), game.name(u64::MAX)), (None, Some("last")));
    assert_eq!(game.initial_vertex(), 3);
    assert_eq!(builder.initial_vertex(7).build().unwrap().initial_vertex(), 7);
}

#[test]
fn a_builder_names_what_is_wrong() {
    assert_refused(&GameBuilder::new(), "the game has no vertex");

    let mut valid = GameBuilder::new();
    valid.vertex(0, Even, 0).vertex(1, Odd, 1).edge(0, 1);
    assert_refused(valid.clone().vertex(0, Odd, 2), "vertex 0 has been added twice");
    assert_refused(
        valid.clone().edge(1, 2),
        "the edge 1 -> 2 needs vertex 2, which has not been added",
    );
    assert_refused(
        valid.clone().edge(2, 1),
        "the edge 2 -> 1 needs vertex 2, which has not been added",
    );
    assert_refused(valid.clone().initial_vertex(2), "the initial vertex 2 has not been added");
}

#[test]
fn an_unknown_id_has_no_answer() {
    for text in ["0 0 0 1; 1 0 0 0;", "5 0 0 900; 900 0 0 5;", "18446744073709551614 0 0;"] {
        let game = read_game(text).unwrap();
        let solution = game.solve(Solver::Auto, &Budget::new()).unwrap();
        for id in [2, 899, 901, 1024, 1 << 32, u64::MAX] {
            assert_eq!((game.owner(id), game.priority(id), game.name(id)), (None, None, None));
            assert!(game.successors(id).is_none());
            assert_eq!((solution.winner(id), solution.strategy(id)), (None, None));
        }
    }
}

#[test]
fn the_iterators_of_a_solution_skip_what_it_leaves_open() {
    let game = read_game("2 0 0 4; 4 0 0 6; 6 0 1 8; 8 0 0 2; 9 0 0 2;").unwrap();
    // The move at 4 leads nowhere, the one at 6 is the loser's, and 8 has no record.
    let solution = read_solution(&game, "2 0 4; 4 0 77; 6 0 8; 9 1;");
    assert!(solution.winners().eq([(2, Even), (4, Even), (6, Even), (9, Odd)]));
    assert!(solution.moves().eq([(2, 4)]));
}

#[test]
fn a_wrong_solution_from_a_file_is_not_certified() {
    let game = read_game("0 2 0 0,1; 1 1 1 1;").unwrap();
    let budget = Budget::new();
    read_solution(&game, "0 0 0; 1 1 1;").certify(&budget).unwrap();

    let error = read_solution(&game, "0 0 1; 1 1 1;").into_owned().certify(&budget).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert_contains(error, "the solution is wrong: vertex 0 leaves Even's region");
}

#[test]
fn an_owned_solution_outlives_its_game() {
    let game = read_game("0 2 0 0,1; 1 1 1 1;").unwrap();
    let solution = game.solve(Solver::Auto, &Budget::new()).unwrap().into_owned();
    drop(game);

    let solution = std::thread::spawn(move || solution).join().unwrap();
    assert!(solution.winners().eq([(0, Even), (1, Odd)]));
    assert_eq!(solution.game().edge_count(), 3);
    solution.certify(&Budget::new()).unwrap();
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_game_built_backwards_equals_the_one_that_is_read(arena in arenas(20, 0..=3)) {
        let read = read_game(&arena.to_pg()).unwrap();
        let mut builder = GameBuilder::new();
        for (id, vertex) in arena.0.iter().enumerate().rev() {
            let owner = if vertex.owner == 0 { Even } else { Odd };
            builder.vertex(id as u64, owner, vertex.priority);
            for &target in &vertex.successors {
                builder.edge(id as u64, target as u64);
            }
        }
        let built = builder.build().unwrap();
        prop_assert!(built.edges().eq(read.edges()));
        let as_pg = |game| written(&Document::Game(game), Format::Pg);
        prop_assert_eq!(as_pg(built), as_pg(read));
    }
}
