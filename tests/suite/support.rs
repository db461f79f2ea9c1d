//! Short ways to call the library and the program.

use munu::{
    Budget, Checker, Document, Error, Family, Format, Game, Input, Model, Outcome, Player,
    Property, Solver,
};
use proptest::test_runner::{Config, RngSeed};

/// Property tests are seeded, so a failure repeats. `PROPTEST_RNG_SEED` tries other cases.
pub fn seeded(cases: u32) -> Config {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    match config.rng_seed {
        RngSeed::Random => Config { rng_seed: RngSeed::Fixed(1), ..config },
        RngSeed::Fixed(_) => config,
    }
}

pub fn read_bytes(bytes: impl Into<Vec<u8>>, threads: usize) -> Result<Model, Error> {
    let input = Input::reader("model", std::io::Cursor::new(bytes.into()));
    Model::read(input, &Budget::new().threads(threads))
}

pub fn model(text: &str) -> Model {
    read_bytes(text, 1).unwrap()
}

/// A path from state 0 with these labels.
pub fn path(labels: &[&str]) -> Model {
    let mut text = format!("des (0,{},{})\n", labels.len(), labels.len() + 1);
    for (source, label) in labels.iter().enumerate() {
        text += &format!("({source},\"{label}\",{})\n", source + 1);
    }
    model(&text)
}

pub fn try_check(model: &Model, formula: &str) -> Result<Outcome, Error> {
    munu::check(model, &Property::parse(formula)?)
}

pub fn holds(model: &Model, formula: &str) -> bool {
    try_check(model, formula).unwrap().holds()
}

/// The states in which `formula` holds, by the model's own numbers.
pub fn states(model: &Model, formula: &str) -> Vec<u64> {
    let outcome = Checker::new(model).list_states(true).check(&formula.parse().unwrap());
    outcome.unwrap().satisfying_states().unwrap().collect()
}

/// Whether each state of `model` satisfies `property`.
pub fn verdicts(model: &Model, property: &Property) -> Vec<bool> {
    let outcome = Checker::new(model).list_states(true).check(property).unwrap();
    // A model with parameters comes from an `.fsm` file, whose states are numbered from 1.
    let first = if model.parameters().len() > 0 { 1 } else { 0 };
    let mut verdicts = vec![false; model.state_count() as usize];
    for state in outcome.satisfying_states().unwrap() {
        verdicts[(state - first) as usize] = true;
    }
    verdicts
}

pub fn property(text: impl ToString) -> Property {
    Property::parse(&text.to_string()).unwrap()
}

pub fn ltl(text: impl ToString) -> Property {
    Property::parse_ltl(&text.to_string()).unwrap()
}

pub fn text_of(property: &Property, format: Format) -> String {
    property.to_text(format, &Budget::new()).unwrap()
}

/// The property as a user gets it: written, and read again.
pub fn reread(property: &Property, format: Format) -> Property {
    let text = text_of(property, format);
    let read = Property::read(Input::text("written", &text).format(format), &Budget::new());
    let read = read.unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(read.warnings(), [], "{text}");
    read
}

pub fn generated_model(family: &str, arguments: &[u64], seed: u64) -> Model {
    let Document::Model(model) = generate(family, arguments, seed) else {
        panic!("{family} is no model")
    };
    model
}

pub fn read_game(text: &str) -> Result<Game, Error> {
    Game::read(Input::text("game", text), &Budget::new())
}

pub fn generate(family: &str, arguments: &[u64], seed: u64) -> Document {
    Family::named(family).unwrap().generate(arguments, seed, &Budget::new()).unwrap()
}

pub fn written(document: &Document, format: Format) -> String {
    let mut text = Vec::new();
    document.write(format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The verified winner of each vertex in the order of the ids: 0 for Even, 1 for Odd.
pub fn winners(game: &Game, solver: Solver) -> Vec<u64> {
    let solution = game.solve(solver, &Budget::new()).unwrap();
    assert_eq!(solution.verify(&Budget::new()).unwrap(), None, "{solver}");
    let winner = |vertex| if solution.winner(vertex) == Some(Player::Odd) { 1 } else { 0 };
    game.vertices().map(winner).collect()
}

#[track_caller]
pub fn assert_contains(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "`{part}` is missing from:\n{text}");
}

/// The exit status, the standard output and the standard error of a run of the program.
#[cfg(feature = "cli")]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

#[cfg(feature = "cli")]
impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }

    /// The objects that `--json` prints for a stream, one a line.
    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Runs the program in the package's folder.
#[cfg(feature = "cli")]
pub fn munu(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    use std::io::Write;
    use std::process::{Command, Stdio};
    let mut command = Command::new(env!("CARGO_BIN_EXE_munu"));
    command.args(arguments).env("NO_COLOR", "1");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The program may have finished without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}
