//! What munu writes, it reads as the same. Properties have such tests beside their rewrites.

use munu::{Budget, Document, Format, Input, Solution, Solver, Word};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::{arenas, lassos, systems};
use crate::support::{model, read_game, seeded, written};

fn again(document: &Document, format: Format) -> Document {
    Document::read(Input::text("written", written(document, format)).format(format), &Budget::new())
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn models_keep_their_states_and_labels(system in systems(6), labels in vec("[a-z]([a-z0-9(),!|é' ]{0,6}[a-z)])?", 3)) {
        let relabelled = |text: String| ["a", "b", "c"].iter().zip(&labels).fold(text, |text, (old, new)| text.replace(&format!("\"{old}\""), &format!("\"x{new}\"")));
        for (text, format) in [(system.to_aut(), Format::Aut), (system.to_fsm(), Format::Fsm)] {
            let original = Document::Model(model(&relabelled(text)));
            let copy = again(&original, format);
            prop_assert_eq!(written(&copy, format), written(&original, format));
            let (Document::Model(original), Document::Model(copy)) = (original, copy) else { panic!("a model stays one") };
            prop_assert!(original.labels().all(|label| copy.labels().any(|own| own == label)));
            prop_assert!(original.compare(&copy, &Budget::new()).unwrap().bisimilar);
        }
    }

    #[test]
    fn games_and_solutions_are_written_alike_twice(arena in arenas(12, 1..=3)) {
        let (game, budget) = (read_game(&arena.to_pg()).unwrap(), Budget::new());
        let text = |solution: &Solution| {
            let mut text = Vec::new();
            solution.write(&mut text).unwrap();
            String::from_utf8(text).unwrap()
        };
        let solved = text(&game.solve(Solver::Auto, &budget).unwrap());
        prop_assert_eq!(&text(&Solution::read(&game, Input::text("solution", &solved), &budget).unwrap()), &solved);
        let original = Document::Game(game);
        prop_assert_eq!(written(&again(&original, Format::Pg), Format::Pg), written(&original, Format::Pg));
    }

    #[test]
    fn words_keep_their_letters(lasso in lassos()) {
        let (word, copy): (Word, Word) = (lasso.word(), lasso.word().to_string().parse().unwrap());
        prop_assert!(word.letters().eq(copy.letters()) && word.cycle_start() == copy.cycle_start());
    }
}
