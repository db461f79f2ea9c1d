//! The JSON of `munu check --approximants`.

use serde::{Serialize, Serializer};

/// The iterations of a property. In JSON they are the list of the outermost ones.
pub struct Approximants(pub munu::Approximants);

impl From<munu::Approximants> for Approximants {
    fn from(found: munu::Approximants) -> Approximants {
        Approximants(found)
    }
}

impl Serialize for Approximants {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.fixpoints.iter().map(Iteration::from))
    }
}

/// The computation of one fixpoint.
#[derive(Serialize)]
struct Iteration<'a> {
    variable: &'a str,
    /// `mu` or `nu`.
    fixpoint: &'static str,
    equation: &'a str,
    /// The star or the operator of CTL that it stands for.
    #[serde(skip_serializing_if = "Option::is_none")]
    stands_for: Option<&'a str>,
    /// The approximants of outer variables that it depends on.
    given: Vec<Given<'a>>,
    steps: Vec<Step<'a>>,
}

#[derive(Serialize)]
struct Given<'a> {
    variable: &'a str,
    step: usize,
}

/// An approximant, with the inner iterations that have led to it.
#[derive(Serialize)]
struct Step<'a> {
    inner: Vec<Iteration<'a>>,
    states: &'a [u64],
}

impl<'a> From<&'a munu::Iteration> for Iteration<'a> {
    fn from(iteration: &'a munu::Iteration) -> Iteration<'a> {
        let given = iteration.given.iter().map(|(variable, step)| Given { variable, step: *step });
        let steps = iteration.approximants.iter().map(|approximant| Step {
            inner: approximant.inner.iter().map(Iteration::from).collect(),
            states: &approximant.states,
        });
        Iteration {
            variable: &iteration.variable,
            fixpoint: if iteration.is_least { "mu" } else { "nu" },
            equation: &iteration.equation,
            stands_for: iteration.stands_for.as_deref(),
            given: given.collect(),
            steps: steps.collect(),
        }
    }
}
