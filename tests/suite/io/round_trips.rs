//! What munu writes, it reads back unchanged. Properties have such tests beside their rewrites.

use munu::{Budget, Document, Format, Input, Solution, Solver, Word};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::{arenas, lassos, systems};
use crate::support::{model, read_game, seeded, written};

/// Labels with punctuation, blanks and a letter outside ASCII.
const LABEL: &str = "[a-z]([a-z0-9(),!|é' ]{0,6}[a-z)])?";

fn reread(document: &Document, format: Format) -> Document {
    let input = Input::text("written", written(document, format)).format(format);
    Document::read(input, &Budget::new()).unwrap()
}

/// Replaces the labels `a`, `b` and `c` in a model's text. The prefix keeps a new label from being
/// replaced in its turn.
fn relabelled(mut text: String, labels: &[String]) -> String {
    for (old, new) in ["a", "b", "c"].iter().zip(labels) {
        text = text.replace(&format!("\"{old}\""), &format!("\"x{new}\""));
    }
    text
}

fn solution_text(solution: &Solution) -> String {
    let mut text = Vec::new();
    solution.write(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn models_keep_their_states_and_labels(system in systems(6), labels in vec(LABEL, 3)) {
        for (text, format) in [(system.to_aut(), Format::Aut), (system.to_fsm(), Format::Fsm)] {
            let original = model(&relabelled(text, &labels));
            let document = Document::Model(original.clone());
            let copy = reread(&document, format);
            prop_assert_eq!(written(&copy, format), written(&document, format));

            let Document::Model(copy) = copy else { panic!("a model is read as a model") };
            prop_assert!(original.transitions().eq(copy.transitions()));
            prop_assert!(original.compare(&copy, &Budget::new()).unwrap().bisimilar);
        }
    }

    #[test]
    fn games_and_solutions_are_written_alike_twice(arena in arenas(12, 1..=3)) {
        let game = read_game(&arena.to_pg()).unwrap();
        let budget = Budget::new();
        let text = solution_text(&game.solve(Solver::Auto, &budget).unwrap());
        let copy = Solution::read(&game, Input::text("solution", &text), &budget).unwrap();
        prop_assert_eq!(solution_text(&copy), text);

        let original = Document::Game(game);
        let copy = reread(&original, Format::Pg);
        prop_assert_eq!(written(&copy, Format::Pg), written(&original, Format::Pg));
    }

    #[test]
    fn words_keep_their_letters(lasso in lassos()) {
        let word = lasso.word();
        let copy: Word = word.to_string().parse().unwrap();
        prop_assert!(word.letters().eq(copy.letters()));
        prop_assert_eq!(word.cycle_start(), copy.cycle_start());
    }
}
