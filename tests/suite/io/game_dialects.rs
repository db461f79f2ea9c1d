//! Games as people write them: with the smallest priority deciding, with comments, and with odd names.

use munu::{Budget, Document, Error, Format, Game, Input, Parity, Solution, Solver};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{assert_contains, read_game, seeded, winners, written};

fn read_min(text: &str) -> Result<Game, Error> {
    Game::read(Input::text("game", text).parity(Parity::Min), &Budget::new())
}

#[test]
fn a_min_parity_game_keeps_its_own_priorities() {
    let game = read_min("0 2 0 1; 1 5 0 0;").unwrap();
    assert_eq!((game.parity(), game.priority(1)), (Parity::Min, Some(5)));
    assert_eq!(game.summary(&Budget::new()).unwrap().highest_priority, 5);

    let wrong =
        Solution::read(&game, Input::text("solution", "0 1; 1 1;"), &Budget::new()).unwrap();
    assert_contains(wrong.verify(&Budget::new()).unwrap().unwrap(), "smallest priority 2");
    assert_contains(read_min("0 18446744073709551615 0 0;").unwrap_err(), "up to");
    assert_contains(read_min("pbes mu X = X; init X;").unwrap_err(), "no priorities");
}

#[test]
fn a_comment_may_stand_wherever_a_blank_may() {
    let game =
        read_game("% a \"note\nparity 1; % two;\n0 2 %\n0 1,% 7\n0 \"50%\";\n1 1 1 0;%").unwrap();
    assert!(game.edges().eq([(0, 1), (0, 0), (1, 0)]));
    assert_eq!(game.name(0), Some("50%"));
    assert_contains(read_game("% one\n% two\n0 0 2 0;").unwrap_err(), "game:3:5");
}

#[test]
fn a_semicolon_in_a_comment_ends_no_block() {
    let record = |id| format!("{id} 0 0 % not the end;\n0 \"%;\"; % the end\n");
    let game = read_game(&(0..30_000).map(record).collect::<String>()).unwrap();
    assert_eq!(game.edge_count(), 30_000);
}

#[test]
fn a_name_may_end_in_a_backslash() {
    let game = read_game(r#"0 0 0 1 "a\"; 1 0 0 1 "b\";c"; 2 0 0 1 "\" ; % "x""#).unwrap();
    let names = [0, 1, 2].map(|vertex| game.name(vertex).unwrap());
    assert_eq!(names, [r"a\", r#"b\";c"#, r"\"]);
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Without choices, each play is a lasso, whose winner can be read off.
    #[test]
    fn the_smallest_priority_decides(vertices in vec((0..7u64, 0..8usize), 8)) {
        let record = |(id, (priority, next))| format!("{id} {priority} {} {next};", id % 2);
        let game = read_min(&vertices.iter().copied().enumerate().map(record).collect::<String>()).unwrap();
        let winner = |start| {
            let play = std::iter::successors(Some(start), |&id: &usize| Some(vertices[id].1));
            play.skip(8).take(8).map(|id| vertices[id].0).min().unwrap() % 2
        };
        let expected: Vec<u64> = (0..8).map(winner).collect();
        prop_assert_eq!(&winners(&game, Solver::Auto), &expected);
        let as_max = read_game(&written(&Document::Game(game), Format::Pg)).unwrap();
        prop_assert_eq!(winners(&as_max, Solver::Auto), expected);
    }
}
