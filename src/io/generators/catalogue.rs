//! The table of all families, in the order in which they are listed.

use super::trees::Language::{K, M, T, W};
use super::trees::Logic;
use super::{Family, Parameter, formulas, games, lower_bounds, models, trees, words};

const fn required(name: &'static str) -> Parameter {
    Parameter { name, default: None }
}

const fn optional(name: &'static str, default: u64) -> Parameter {
    Parameter { name, default: Some(default) }
}

pub(super) const FAMILIES: &[Family] = &[
    Family {
        name: "random-model",
        parameters: &[required("STATES"), optional("DEGREE", 4), optional("LABELS", 4)],
        about: "a model whose states have 1 to DEGREE random transitions, and are all reachable",
        build: models::random,
    },
    Family {
        name: "chain",
        parameters: &[required("N")],
        about: "a model: N states in a row, joined by a",
        build: models::chain,
    },
    Family {
        name: "ladder",
        parameters: &[required("N")],
        about: "a model: a chain with a b-loop on every state",
        build: models::ladder,
    },
    Family {
        name: "half-ladder",
        parameters: &[required("M")],
        about: "a model: a path of M states with loops, and between them states where f holds",
        build: models::half_ladder,
    },
    Family {
        name: "dagostino-lenzi",
        parameters: &[required("K")],
        about: "their model G_K: K + 1 states with loops and f, each 2^K + 2 steps from the next",
        build: models::dagostino_lenzi,
    },
    Family {
        name: "nested-word",
        parameters: &[required("LENGTH")],
        about: "a model: a random nested word of next and jump, whose second half repeats",
        build: words::nested,
    },
    Family {
        name: "jump-word",
        parameters: &[required("LENGTH"), optional("JUMPS", 1)],
        about: "the same with crossing jumps, of which at most JUMPS pass from one lap into the next",
        build: words::with_jumps,
    },
    Family {
        name: "bdag",
        parameters: &[required("WIDTH"), optional("SIZE", 8), optional("STAGES", 2)],
        about: "a model: random DAGs of SIZE states between bottlenecks, of which the later ones repeat",
        build: words::bottlenecked,
    },
    Family {
        name: "gamma",
        parameters: &[],
        about: "D'Agostino and Lenzi's formula: the player who moves outside f can force f to recur",
        build: formulas::gamma,
    },
    Family {
        name: "box-gamma",
        parameters: &[],
        about: "the formula that gamma holds wherever a-steps lead",
        build: formulas::box_gamma,
    },
    Family {
        name: "hierarchy",
        parameters: &[required("DEPTH")],
        about: "Bradfield's formula of this alternation depth, which no shallower one is equivalent to",
        build: formulas::hierarchy,
    },
    Family {
        name: "counter",
        parameters: &[required("N")],
        about: "a formula whose smallest model counts through N bits",
        build: formulas::counter,
    },
    Family {
        name: "nester",
        parameters: &[required("N")],
        about: "an unsatisfiable formula: one of N alternating fixpoints, and its negation",
        build: formulas::nester,
    },
    Family {
        name: "parity-buchi",
        parameters: &[required("N")],
        about: "an unsatisfiable formula: some path meets a parity condition, and none has a best even priority",
        build: formulas::parity_buchi,
    },
    Family {
        name: "tree-w",
        parameters: &[required("N")],
        about: "Santocanale and Arnold's tree automaton W_N: Eva wins the game that the tree's symbols spell",
        build: |request| trees::conjunction(request, &[W], Logic::Tree),
    },
    Family {
        name: "tree-m",
        parameters: &[required("N")],
        about: "their M_N, which is of the dual class and agrees with W_N within K_N",
        build: |request| trees::conjunction(request, &[M], Logic::Tree),
    },
    Family {
        name: "tree-k",
        parameters: &[required("N")],
        about: "their K_N: on no branch do both the ranks 1 and N recur",
        build: |request| trees::conjunction(request, &[K], Logic::Tree),
    },
    Family {
        name: "tree-ambiguous",
        parameters: &[required("N"), optional("FORM", 1)],
        about: "K_N without W_N (Theorem 2.2), by W_N (FORM 1), by M_N (2), or nondeterministic (3)",
        build: trees::tree_ambiguous,
    },
    Family {
        name: "modal-w",
        parameters: &[required("N")],
        about: "W_N as a modal formula",
        build: |request| trees::conjunction(request, &[W], Logic::Modal),
    },
    Family {
        name: "modal-m",
        parameters: &[required("N")],
        about: "M_N as a modal formula",
        build: |request| trees::conjunction(request, &[M], Logic::Modal),
    },
    Family {
        name: "modal-k",
        parameters: &[required("N")],
        about: "K_N as a modal formula",
        build: |request| trees::conjunction(request, &[K], Logic::Modal),
    },
    Family {
        name: "modal-t",
        parameters: &[required("N")],
        about: "their T_N: every state has a successor, and just one of the symbols a1, e1, ..., aN, eN",
        build: |request| trees::conjunction(request, &[T], Logic::Modal),
    },
    Family {
        name: "modal-z",
        parameters: &[required("N")],
        about: "their Z_N, which is K_N and T_N",
        build: |request| trees::conjunction(request, &[K, T], Logic::Modal),
    },
    Family {
        name: "modal-ambiguous",
        parameters: &[required("N"), optional("FORM", 1)],
        about: "Z_N without W_N (Corollary 3.2), by W_N (FORM 1) or by M_N (2)",
        build: trees::modal_ambiguous,
    },
    Family {
        name: "random-game",
        parameters: &[
            required("VERTICES"),
            optional("PRIORITIES", 8),
            optional("MIN_DEGREE", 2),
            optional("MAX_DEGREE", 5),
        ],
        about: "a game with random owners, priorities and edges; PRIORITIES changes only the priorities",
        build: games::random,
    },
    Family {
        name: "chain-game",
        parameters: &[required("N")],
        about: "a game: N cycles in a row, each a component with priorities of its own",
        build: games::chain,
    },
    Family {
        name: "ladder-game",
        parameters: &[required("N")],
        about: "a game: a ring of 2N vertices, each with edges to the next two",
        build: games::ladder,
    },
    Family {
        name: "gazda-willemse",
        parameters: &[required("N")],
        about: "a game of 3N vertices, exponential for zielonka",
        build: lower_bounds::gazda_willemse,
    },
    Family {
        name: "two-counters",
        parameters: &[required("N")],
        about: "van Dijk's game of two N-bit counters, exponential for tangle-learning and zielonka",
        build: lower_bounds::two_counters,
    },
    Family {
        name: "friedmann",
        parameters: &[required("N")],
        about: "Friedmann's game of an N-bit counter, exponential for strategy-improvement",
        build: lower_bounds::friedmann,
    },
];
