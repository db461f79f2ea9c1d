//! Reading and writing games, solutions and Boolean equation systems.

use munu::{Budget, Document, ErrorKind, Format, Game, Input, Solution, Solver};
use proptest::prelude::*;

use crate::reference::arenas;
use crate::support::{assert_contains, read_game, seeded, winners, written};

fn as_pg(text: &str) -> String {
    written(&Document::Game(read_game(text).unwrap()), Format::Pg)
}

fn solution_text(game: &Game) -> String {
    let mut text = Vec::new();
    game.solve(Solver::Auto, &Budget::new()).unwrap().write(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn every_dialect_gives_the_same_game() {
    let plain = "parity 3;\n0 2 0 1,2 \"a; b\";\n1 1 1 0;\n2 3 1 2;\n";
    for dialect in [
        "parity 2;\r\n0 2 0 1, 2 \"a; b\";\r\n1 1 1 0;\r\n2 3 1 2;\r\n",
        "\u{feff}0 2 0 1,2 \"a; b\"; 1 1 1 0 \"\"; 2 3 1 2;",
        "parity 3; start 0;\n\n2\t3 1 2 ;\n1 1\n1\n0;0 2 0 1\n,2\"a; b\"\n;",
    ] {
        assert_eq!(as_pg(dialect), plain);
        assert_eq!(read_game(dialect).unwrap().warnings(), []);
    }
}

#[test]
fn ids_and_priorities_may_be_sparse_and_huge() {
    let text = "start 9000000000;
        9000000000 18446744073709551614 0 7,18446744073709551615;
        18446744073709551615 18446744073709551615 0 9000000000;
        7 5 1 9000000000;";
    let game = read_game(text).unwrap();
    assert_eq!(game.initial_vertex(), 9_000_000_000);
    assert_eq!(
        solution_text(&game),
        "paritysol 18446744073709551615;\n7 0;\n9000000000 0 7;\n18446744073709551615 0 9000000000;\n"
    );
    assert_eq!(read_game("5 0 0 8; 8 0 0 5;").unwrap().initial_vertex(), 5);
}

#[test]
fn names_stay_text() {
    let game = read_game("0 0 0 0 \"say \\\"hi\\\"\";\n1 0 0 0 \"ends in \\\";\n").unwrap();
    assert_eq!((game.name(0), game.name(1)), (Some("say \\\"hi\\\""), Some("ends in \\")));
    assert_eq!(
        written(&Document::Game(game), Format::Pg),
        "parity 2;\n0 0 0 0 \"say 'hi'\";\n1 0 0 0 \"ends in \\ \";\n"
    );
}

#[test]
fn unusual_headers_and_deadlocks_get_warnings() {
    assert_contains(
        &read_game("parity 4000000000000;\n0 0 0 0;").unwrap().warnings()[0],
        "game:1:1: the header says 4000000000000",
    );
    assert_contains(&read_game("0 2 0;").unwrap().warnings()[0], "vertex 0 has no successor");
    assert_eq!(as_pg("0 2 0;"), "parity 1;\n0 1 0 0;\n");
}

#[test]
fn faults_are_named_and_placed() {
    for (text, message) in [
        (
            "0 0 0 1;\n1 0 0 0;\n\n0 1 1 1;\n",
            "game:4:1: vertex 0 has a second record\n  help: its first is on line 1",
        ),
        ("0 0 0 1;\n1 0 0 0,7;\n", "game:2:1: vertex 1 has the successor 7, which has no record"),
        ("0 0 0 5000000000;", "the successor 5000000000"),
        ("0 0 0 1\n1 0 0 0;\n", "game:1:8: this record lacks its `;`"),
        ("0 0 0 1 \"a\" 1 0 0 0 \"b\";", "1:13: expected `;`"),
        ("0 0 0 0,", "1:9: expected a successor, found the end of the file"),
        ("0 0 0 0 \"a;\n", "1:9: this name is not closed"),
        ("0 0 2 0;", "1:5: the owner must be 0"),
        ("0 -1 0 0;", "1:3: expected a priority"),
        ("0 18446744073709551616 0 0;", "too large"),
        ("parity 1;", "no vertex"),
        ("start 3;\n0 0 0 0;", "game:1:1: the start vertex 3 has no record"),
        ("0 0 0 0;\nparity 1;", "2:1: `parity` and then `start` belong"),
        ("paritysol 1;\n0 0 0;", "this is a solution"),
        ("des (0,0,1)", "this is a model"),
        ("pbes mu X = Y; init X;", "1:13: `Y` has no equation"),
        ("pbes mu X = !X; init X;", "not monotone in `X`"),
        ("pbes mu X = X init X;", "1:15: expected an operator or `;`"),
        ("pbes mu X = <a>X; init X;", "no modalities"),
        ("pbes mu X(n: Nat) = X(n + 1); init X(0);", "1:10: this is a PBES with data"),
        ("sort D = struct d; pbes mu X = X; init X;", "pbes2bes"),
        ("pbes mu X = forall b: Bool. val(b); init X;", "PBES with data"),
        ("hello", "expected a game"),
    ] {
        let error = read_game(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{text}");
        assert_contains(error, message);
    }
    let binary = Input::reader("system", &b"\x00\x8b\xaf\x83"[..]);
    assert_contains(Game::read(binary, &Budget::new()).unwrap_err(), "pbespp");
}

#[test]
fn a_fault_far_into_a_large_game_has_its_line() {
    let mut text = String::new();
    for id in 0..80_000 {
        let successor = if id == 70_000 { 80_000 } else { 0 };
        text += &format!("{id} 0\n0 {successor};\n");
    }
    assert_contains(read_game(&text).unwrap_err(), "game:140001:1: vertex 70000");
}

#[test]
fn large_ids_keep_their_meaning_across_blocks() {
    let ids = (0..20_000).map(|index| (1u64 << 40) + 3 * index);
    let edges: Vec<(u64, u64)> = ids.clone().zip(ids.rev()).collect();
    let text: String = edges.iter().map(|(id, target)| format!("{id} 0 0 {target};\n")).collect();
    assert!(read_game(&text).unwrap().edges().eq(edges));
}

#[test]
fn a_game_cut_off_anywhere_is_refused() {
    for text in [
        "parity 3;\n0 2 0 1,2 \"a\";\n1 1 1 0;\n2 3 1 2;",
        "pbes nu X = Y && val(true); mu Y = X; init X;",
    ] {
        assert!((0..text.len()).all(|end| read_game(&text[..end]).is_err()));
        assert!(read_game(text).is_ok());
    }
}

#[test]
fn a_solution_that_is_not_meant_for_the_game_is_refused() {
    let game = read_game("0 0 0 0;").unwrap();
    for (text, message) in [
        ("paritysol 1;\n1 0;", "s:2:1: the game has no vertex 1"),
        ("0 0 0;\n0 1;", "s:2:1: vertex 0 has a second"),
        ("0 2;", "must be 0"),
        ("0 0 0", "cut off"),
        ("parity 1;\n0 0 0 0;", "this is a game"),
    ] {
        assert_contains(
            Solution::read(&game, Input::text("s", text), &Budget::new()).unwrap_err(),
            message,
        );
    }
}

#[test]
fn boolean_systems_have_their_values() {
    for (text, holds) in [
        ("pbes mu X = Y; nu Y = X; init X;", false),
        ("% swapped\nbes nu Y = X; mu X = Y; init X;", true),
        ("pbes nu X = (Y || X) && !val(false); mu Y = Y; init X;", true),
        ("pbes nu X = (true => Y) && (X || true); mu Y = Y || false; init X;", false),
        ("pbes mu X = true && true; init X;", true),
    ] {
        assert_eq!(winners(&read_game(text).unwrap(), Solver::Auto)[0] == 0, holds, "{text}");
    }
    assert_eq!(
        as_pg("pbes mu X = Y || X && Y; nu Y = X; init Y;"),
        "parity 3;\n0 0 0 1 \"Y\";\n1 1 0 0,2 \"X\";\n2 0 1 1,0;\n"
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn conversions_keep_the_winners(arena in arenas(12, 0..=3)) {
        let game = read_game(&arena.to_pg()).unwrap();
        let expected = winners(&game, Solver::Auto);
        let document = Document::Game(game);
        let copy = read_game(&written(&document, Format::Pg)).unwrap();
        prop_assert_eq!(&winners(&copy, Solver::Auto), &expected);

        let system = read_game(&written(&document, Format::Bes)).unwrap();
        for (id, winner) in system.vertices().zip(winners(&system, Solver::Auto)) {
            // The variable `X7` stands for vertex 7.
            let original: usize = system.name(id).unwrap()[1..].parse().unwrap();
            prop_assert_eq!(winner, expected[original]);
        }
    }

    #[test]
    fn renaming_the_vertices_keeps_the_winners(
        arena in arenas(30, 1..=3),
        factor in prop_oneof![1..9u64, 1..1u64 << 58],
    ) {
        let new_id = |index: usize| (index as u64 * 7 % 31) * factor;
        let mut text = String::new();
        for (index, vertex) in arena.0.iter().enumerate() {
            let targets: Vec<String> =
                vertex.successors.iter().map(|&target| new_id(target).to_string()).collect();
            let targets = targets.join(",");
            text += &format!("{} {} {} {targets};\n", new_id(index), vertex.priority, vertex.owner);
        }
        let renamed = read_game(&text).unwrap();
        let solution = renamed.solve(Solver::Auto, &Budget::new()).unwrap();
        let expected = winners(&read_game(&arena.to_pg()).unwrap(), Solver::Auto);
        for (index, winner) in expected.into_iter().enumerate() {
            prop_assert_eq!(solution.winner(new_id(index)).unwrap() as u64, winner);
        }
    }
}
