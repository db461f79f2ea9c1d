//! The JSON of `munu solve` and `munu verify`.

use serde::Serialize;

/// The keys of `munu solve`.
#[derive(Default, Serialize)]
pub struct Solve {
    /// With `--stats`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub game: Option<GameSizes>,
    /// With `--stats`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats>,
    /// With `--verify`. It is never false, because a wrong solution is an error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified: Option<bool>,
    /// With `-o -`: the solution. Unlike the output of other commands, it is not the last key.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output: Option<String>,
    /// Present unless the command has failed.
    #[serde(flatten)]
    pub regions: Option<Regions>,
}

/// The size of the game that was read.
#[derive(Serialize)]
pub struct GameSizes {
    /// The number of vertices.
    pub vertices: u64,
    /// The number of edges.
    pub edges: u64,
}

/// The work that solving took.
#[derive(Serialize)]
pub struct Stats {
    /// Elementary steps, each about one edge visited.
    pub steps: u64,
}

/// Who wins how much of a game.
#[derive(Serialize)]
pub struct Regions {
    /// The vertex that the verdict is about.
    pub initial: u64,
    /// The number of vertices that Even wins.
    pub won_by_even: u64,
    /// The number of vertices that Odd wins.
    pub won_by_odd: u64,
}

/// The keys of `munu verify`, if the solution is wrong.
#[derive(Serialize)]
pub struct Verify {
    /// The first thing found to be wrong.
    pub flaw: Flaw,
}

/// What is wrong with a solution.
#[derive(Serialize)]
pub struct Flaw {
    /// The flaw in words.
    message: String,
    /// The vertex at which it shows.
    vertex: u64,
    /// If a strategy allows a cycle that it loses: the vertices of that cycle.
    #[serde(skip_serializing_if = "Option::is_none")]
    cycle: Option<Vec<u64>>,
}

impl From<munu::Flaw> for Flaw {
    fn from(flaw: munu::Flaw) -> Flaw {
        let message = flaw.to_string();
        let vertex = flaw.vertex();
        let cycle = match flaw {
            munu::Flaw::LosingCycle { cycle, .. }
            | munu::Flaw::LosingMinParityCycle { cycle, .. } => Some(cycle),
            _ => None,
        };
        Flaw { message, vertex, cycle }
    }
}
