//! The JSON of `munu info`.

use serde::Serialize;

/// The keys of `munu info`. The first, `kind`, tells which others follow.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Info {
    Game(GameInfo),
    Model(ModelInfo),
    Automaton(AutomatonInfo),
    Property(PropertyInfo),
}

/// A parity game or a Boolean equation system.
#[derive(Serialize)]
pub struct GameInfo {
    /// The number of vertices.
    pub vertices: u64,
    /// The number of edges.
    pub edges: u64,
    /// The initial vertex.
    pub initial: u64,
    /// The number of vertices at which Even moves.
    pub even_vertices: u64,
    /// The number of vertices at which Odd moves.
    pub odd_vertices: u64,
    /// The number of distinct priorities.
    pub priorities: u64,
    /// The largest priority.
    pub highest_priority: u64,
    /// The number of priorities that remain when neighbours of one parity are merged.
    pub compressed_priorities: u64,
    /// The number of vertices with an edge to themselves.
    pub self_loops: u64,
    /// The number of vertices without a successor.
    pub dead_ends: u64,
    /// The number of strongly connected components.
    pub components: u64,
    /// The number of vertices in the largest of them.
    pub largest_scc: u64,
}

/// A model.
#[derive(Serialize)]
pub struct ModelInfo {
    /// The number of states.
    pub states: u64,
    /// The number of transitions.
    pub transitions: u64,
    /// The number of distinct labels.
    pub labels: usize,
    /// The number of states without a transition.
    pub deadlocks: u64,
    /// The number of states in the largest strongly connected component.
    pub largest_scc: u64,
    /// The fewest states that meet every cycle.
    pub feedback_vertex_set: Bounds,
    /// With `--labels`: each label, grouped by action.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label_counts: Option<Vec<LabelCount>>,
}

/// One label of a model.
#[derive(Serialize)]
pub struct LabelCount {
    /// Its text.
    pub label: String,
    /// The number of transitions that have it.
    pub transitions: u64,
}

/// A number that may not be known exactly.
#[derive(Serialize)]
pub struct Bounds {
    /// The lower bound, inclusive.
    pub at_least: u64,
    /// The upper bound, inclusive.
    pub at_most: u64,
}

/// An automaton on words.
#[derive(Serialize)]
pub struct AutomatonInfo {
    /// The number of states.
    pub states: u64,
    /// The number of edges.
    pub edges: u64,
    /// The names of the atomic propositions.
    pub atoms: Vec<String>,
    /// The name of the acceptance condition in HOA, or else its formula.
    pub acceptance: String,
    /// The number of sets of edges that the condition can name.
    pub acceptance_sets: u64,
    /// The narrowest kind of branching that it has, such as `deterministic`.
    pub branching: &'static str,
    /// Whether every state has an edge for every letter.
    pub complete: bool,
    /// Whether the edges within each component have the same marks.
    pub weak: bool,
    /// Whether it is weak, and its only cycles are loops.
    pub linear: bool,
}

/// A formula or an equation system.
#[derive(Serialize)]
pub struct PropertyInfo {
    /// The number of operators, atoms and occurrences of variables, negations apart.
    pub size: u64,
    /// The least n for which it is in Niwiński's class Σn.
    pub sigma: u64,
    /// The least n for which it is in Πn.
    pub pi: u64,
    /// The longest chain of fixpoints of changing sign, each of which uses the one before.
    pub alternation_depth: u64,
    /// The same, where only closed subformulas count as independent.
    pub emerson_lei_depth: u64,
    /// The most fixpoints inside one another.
    pub nesting_depth: u64,
    /// The least class of its game, such as `Pi2`.
    pub class: String,
    /// Whether no fixpoint depends on one of the other sign around it.
    pub alternation_free: bool,
    /// Whether a modality stands between each variable and its binder.
    pub guarded: bool,
    /// A longest chain of fixpoints for each part that alternates, from the outside in.
    pub alternations: Vec<Vec<String>>,
}
