//! The JSON of `munu sat`, `implies`, `equiv`, `separate`, `interpolate` and `classify`.

use serde::Serialize;

use super::as_object;

/// One of the two operands of a command.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    First,
    Second,
}

/// The keys of a verdict that comes with a witness.
#[derive(Default, Serialize)]
pub struct Witness {
    /// If the witness tells two properties apart: the one that holds on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holds_in: Option<Side>,
    /// The witness, if it is an infinite word.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub word: Option<String>,
    /// The witness, if it is no word.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<WitnessModel>,
}

/// A model that is a witness.
#[derive(Serialize)]
pub struct WitnessModel {
    /// The number of states.
    pub states: u64,
    /// The number of transitions.
    pub transitions: u64,
    /// The model as an `.fsm` file, or `None` if that format cannot hold one of its names.
    pub fsm: Option<String>,
}

/// The keys of a comparison over lattices.
#[derive(Default, Serialize)]
pub struct Lattices {
    /// For `implies` and `equiv`: the number of positions in the games that were solved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub positions: Option<u64>,
    /// With `--proof`, after `true`: a cyclic proof for each direction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proofs: Option<Vec<String>>,
    /// After `false`.
    #[serde(flatten)]
    pub refutation: Option<Refutation>,
}

/// Why an inequality does not hold in every lattice.
#[derive(Serialize)]
pub struct Refutation {
    /// The term that is not below the other.
    pub not_below: Side,
    /// Whether it is below the other in distributive lattices, or `None` after a limit.
    pub holds_if_distributive: Option<bool>,
    /// A counterexample, if a small one was found.
    pub lattice: Option<Lattice>,
}

/// A finite lattice in which an inequality fails. Its elements are numbered from 0.
#[derive(Serialize)]
pub struct Lattice {
    /// The number of elements.
    elements: usize,
    /// The pairs of an element and one directly above it.
    covers: Vec<(usize, usize)>,
    /// The element of each free name.
    #[serde(serialize_with = "as_object")]
    assignment: Vec<(String, usize)>,
    /// The values of the lower term and of the upper one.
    values: [usize; 2],
}

impl From<munu::Refutation> for Lattice {
    fn from(refutation: munu::Refutation) -> Lattice {
        let munu::Refutation { elements, covers, assignment, values, .. } = refutation;
        Lattice { elements, covers, assignment, values }
    }
}

/// The keys of `munu separate` and `munu interpolate`, if there is a property between the two.
#[derive(Serialize)]
pub struct Interpolant {
    /// The least n for which that property is in Comp(Σn, Πn).
    pub alternation_depth: u64,
}

/// The keys of `munu classify`.
#[derive(Serialize)]
pub struct Classify {
    /// Whether every violation shows in a finite prefix.
    pub safety: bool,
    /// Whether every success shows in a finite prefix.
    pub guarantee: bool,
    /// Whether it is a Boolean combination of safety and guarantee properties.
    pub obligation: bool,
    /// Whether a deterministic Büchi automaton exists.
    pub recurrence: bool,
    /// Whether a deterministic co-Büchi automaton exists.
    pub persistence: bool,
    /// The name of the narrowest class.
    pub class: &'static str,
}

/// The keys of `munu classify` over all models or trees.
#[derive(Serialize)]
pub struct LeastClass {
    /// Whether the property is equivalent to one without fixpoints.
    pub modal: bool,
    /// Whether it is equivalent to one with only greatest fixpoints.
    pub pi1: bool,
    /// Whether it is equivalent to one with only least fixpoints.
    pub sigma1: bool,
    /// The name of the lowest class in which a form was found.
    pub class: String,
    /// Whether no lower class has a form.
    pub is_least: bool,
    /// That form, as a formula or, if that would be long, as an equation system.
    pub formula: String,
}
