//! Whatever munu writes of a model, a game or a trace reads back the same, however awkward its labels and
//! names are. What a format cannot hold must be refused.

use std::io::{self, Cursor};

use munu::{
    Budget, Document, Format, GameBuilder, Input, Model, ModelBuilder, Player, Solution, Solver,
    Trace,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{seeded, winners};

/// What has a meaning in some format, or at the start of a file.
const PIECES: &[&str] = &[
    "a",
    "tau",
    "7",
    "0.5",
    "-",
    " ",
    "\t",
    "\0",
    "\u{1a}",
    "\u{4}",
    "\u{a0}",
    "\u{feff}",
    "\u{2028}",
    "é",
    "\"",
    "'",
    "“",
    "”",
    "\\",
    "\\n",
    "\\N",
    "%",
    ";",
    "; 1 0 0",
    ",",
    ":",
    "|",
    "/",
    " / ",
    "(",
    ")",
    "(2)",
    "[0]",
    "[",
    "{",
    "}",
    "<",
    "<br/>",
    "&",
    "&amp;",
    "&#9;",
    "!",
    "=",
    "#",
    "//",
    "---",
    "des",
    "parity 1",
    "pbes nu",
    "digraph {",
    "HOA: v1",
    "BZh91AY&SY",
    "mCRL2Tra",
    "put(min(1,2))",
    "x / push(y)",
];

fn texts() -> impl Strategy<Value = String> {
    vec(select(PIECES), 0..4).prop_map(|pieces| pieces.concat())
}

/// The file has no name that tells its format. `None` if it is refused.
fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Option<Input> {
    let mut bytes = Vec::new();
    match write(&mut bytes) {
        Ok(()) => Some(Input::reader("written", Cursor::new(bytes))),
        Err(error) => {
            assert_eq!(error.kind(), io::ErrorKind::InvalidInput);
            None
        }
    }
}

fn reread(document: &Document, format: Format) -> Option<Document> {
    let input = written(|bytes| document.write(format, bytes))?;
    Some(Document::read(input, &Budget::new()).unwrap())
}

/// With the states counted from 0.
fn transitions(model: &Model) -> Vec<(u64, &str, u64)> {
    let first = model.states().next().unwrap();
    model.transitions().map(|step| (step.source - first, step.label, step.target - first)).collect()
}

fn parameters(model: &Model) -> Vec<(&str, Vec<&str>)> {
    model.parameters().map(|name| (name, model.parameter_values(name).unwrap().collect())).collect()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn models_read_back(labels in vec(texts(), 1..4), name in texts(), values in vec(texts(), 3)) {
        let build = |has_parameters: bool| {
            let mut builder = ModelBuilder::new("model");
            for (label, source) in labels.iter().zip([0, 1, 1]) {
                builder.transition(source, label, 2);
            }
            if has_parameters {
                builder.parameter(&name, &values[0], &values).parameter("never", "Bool", [false; 3]);
            }
            builder.initial_state(1);
 builder.build(&Budget::new())
        };
        let original = build(true).or_else(|_| build(false)).unwrap();
        for format in [Format::Aut, Format::Fsm, Format::Dot] {
            let Some(Document::Model(copy)) = reread(&Document::Model(original.clone()), format) else {
                let has_odd_name = ["BZh", "\u{feff}", "---"].iter().any(|start| name.starts_with(start));
prop_assert!(format == Format::Fsm && (labels.concat().contains('"') || has_odd_name));
                continue;
            };
            prop_assert_eq!(transitions(&copy), transitions(&original));
            prop_assert_eq!(copy.initial_state(), copy.states().nth(1).unwrap());
            if format != Format::Aut {
                prop_assert_eq!(parameters(&copy), parameters(&original));
            }
        }
    }

    #[test]
    fn traces_read_back(labels in vec(texts(), 0..4)) {
        match written(|bytes| Trace::from_iter(&labels).write(bytes)) {
            Some(input) => prop_assert!(Trace::read(input, &Budget::new()).unwrap().labels().eq(&labels)),
            None => prop_assert!(labels.concat().contains('\0')),
        }
    }

    #[test]
    fn games_and_solutions_read_back(vertices in vec((0..5u64, vec(0..3u64, 0..3), texts()), 3)) {
        let mut builder = GameBuilder::new();
        for ((priority, successors, name), id) in vertices.iter().zip(0..) {
            let owner = if id == 1 { Player::Odd } else { Player::Even };
            builder.named_vertex(7 * id, owner, *priority, name);
            for successor in successors {
                builder.edge(7 * id, 7 * successor);
            }
        }
        let game = builder.build().unwrap();
        let expected = winners(&game, Solver::Auto);
        let solution = game.solve(Solver::Auto, &Budget::new()).unwrap();
        let copy = Solution::read(&game, written(|bytes| solution.write(bytes)).unwrap(), &Budget::new());
        prop_assert!(copy.unwrap().moves().eq(solution.moves()));

        let document = Document::Game(game.clone());
        let Some(Document::Game(copy)) = reread(&document, Format::Pg) else { panic!("no game") };
        prop_assert_eq!(&winners(&copy, Solver::Auto), &expected);
        for id in game.vertices() {
            // No escape for these works in all tools, so they are replaced.
            if game.name(id).is_none_or(|name| !name.contains(|c: char| c == '"' || c.is_control())) {
                prop_assert_eq!(copy.name(id), game.name(id));
            }
        }
        let Some(Document::Game(copy)) = reread(&document, Format::Bes) else { panic!("no game") };
        prop_assert_eq!(winners(&copy, Solver::Auto)[0], expected[0]);
    }
}
