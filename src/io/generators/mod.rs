//! Generators of models, formulas and games: random ones, the papers' own, and those on which some
//! algorithm is slow.
//! The same arguments and seed give the same result in every release.

mod formulas;
mod game_tree;
mod games;
mod models;
mod trees;
mod words;

use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, choose};
use crate::io::document::Document;

/// A scalable family of models, formulas or games.
///
/// ```
/// use munu::{Budget, Document, Family};
///
/// let generated = Family::named("two-counters")?.generate(&[3], 0, &Budget::new())?;
/// assert!(matches!(generated, Document::Game(game) if game.vertex_count() == 42));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Debug)]
pub struct Family {
    name: &'static str,
    /// Each with its default, if it may be left out. All are at least 1.
    parameters: &'static [(&'static str, Option<u64>)],
    about: &'static str,
    build: fn(&Request) -> Result<Document, Error>,
}

struct Request<'a> {
    arguments: Vec<u64>,
    seed: u64,
    budget: &'a Budget,
}

impl Request<'_> {
    /// The first argument, once it is known that a result of `size` of it is within the budget.
    fn scale(&self, size: impl Fn(u128) -> u128, things: &str) -> Result<u32, Error> {
        self.budget.check_size(self.arguments[0], things)?;
        self.budget
            .check_size(size(self.arguments[0].into()).try_into().unwrap_or(u64::MAX), things)?;
        Ok(self.arguments[0] as u32)
    }

    /// The first argument, once it is known that a formula of `nodes` of it is within the budget.
    fn formula_scale(&self, nodes: impl Fn(u128) -> u128) -> Result<u64, Error> {
        self.budget.check_automaton(0, self.arguments[0])?;
        self.budget
            .check_automaton(0, nodes(self.arguments[0].into()).try_into().unwrap_or(u64::MAX))?;
        Ok(self.arguments[0])
    }

    fn random(&self) -> oorandom::Rand64 {
        oorandom::Rand64::new(self.seed.into())
    }
}

const N: &[(&str, Option<u64>)] = &[("N", None)];

const FORMS: &[(&str, Option<u64>)] = &[("N", None), ("FORM", Some(1))];

const FAMILIES: &[Family] = &[
    Family {
        name: "random-model",
        parameters: &[("STATES", None), ("DEGREE", Some(4)), ("LABELS", Some(4))],
        about: "a model whose states have 1 to DEGREE random transitions, and are all reachable",
        build: models::random,
    },
    Family {
        name: "chain",
        parameters: N,
        about: "a model: N states in a row, joined by a",
        build: models::chain,
    },
    Family {
        name: "ladder",
        parameters: N,
        about: "a model: a chain with a b-loop on every state",
        build: models::ladder,
    },
    Family {
        name: "half-ladder",
        parameters: &[("M", None)],
        about: "a model: a path of M states with loops, and between them states where f holds",
        build: models::half_ladder,
    },
    Family {
        name: "dagostino-lenzi",
        parameters: &[("K", None)],
        about: "their model G_K: K + 1 states with loops and f, each 2^K + 2 steps from the next",
        build: models::pumping,
    },
    Family {
        name: "nested-word",
        parameters: &[("LENGTH", None)],
        about: "a model: a random nested word of next and jump, whose second half repeats",
        build: words::nested,
    },
    Family {
        name: "jump-word",
        parameters: &[("LENGTH", None), ("JUMPS", Some(1))],
        about: "the same with crossing jumps, of which at most JUMPS pass from one lap into the next",
        build: words::with_jumps,
    },
    Family {
        name: "bdag",
        parameters: &[("WIDTH", None), ("SIZE", Some(8)), ("STAGES", Some(2))],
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
        parameters: &[("DEPTH", None)],
        about: "Bradfield's formula of this alternation depth, which no shallower one is equivalent to",
        build: formulas::hierarchy,
    },
    Family {
        name: "counter",
        parameters: N,
        about: "a formula whose smallest model counts through N bits",
        build: formulas::counter,
    },
    Family {
        name: "nester",
        parameters: N,
        about: "an unsatisfiable formula: one of N alternating fixpoints, and its negation",
        build: formulas::nester,
    },
    Family {
        name: "parity-buchi",
        parameters: N,
        about: "an unsatisfiable formula: some path meets a parity condition, and none has a best even priority",
        build: formulas::parity_buchi,
    },
    Family {
        name: "tree-w",
        parameters: N,
        about: "Santocanale and Arnold's tree automaton W_N: Eva wins the game that the tree's symbols spell",
        build: |request| trees::single(request, trees::Part::W, true),
    },
    Family {
        name: "tree-m",
        parameters: N,
        about: "their M_N, which is of the dual class and agrees with W_N within K_N",
        build: |request| trees::single(request, trees::Part::M, true),
    },
    Family {
        name: "tree-k",
        parameters: N,
        about: "their K_N: on no branch do both the ranks 1 and N recur",
        build: |request| trees::single(request, trees::Part::K, true),
    },
    Family {
        name: "tree-ambiguous",
        parameters: FORMS,
        about: "K_N without W_N (Theorem 2.2), by W_N (FORM 1), by M_N (2), or nondeterministic (3)",
        build: trees::tree_ambiguous,
    },
    Family {
        name: "modal-w",
        parameters: N,
        about: "W_N as a modal formula",
        build: |request| trees::single(request, trees::Part::W, false),
    },
    Family {
        name: "modal-m",
        parameters: N,
        about: "M_N as a modal formula",
        build: |request| trees::single(request, trees::Part::M, false),
    },
    Family {
        name: "modal-k",
        parameters: N,
        about: "K_N as a modal formula",
        build: |request| trees::single(request, trees::Part::K, false),
    },
    Family {
        name: "modal-t",
        parameters: N,
        about: "their T_N: every state has a successor, and just one of the symbols a1, e1, ..., aN, eN",
        build: |request| trees::single(request, trees::Part::T, false),
    },
    Family {
        name: "modal-z",
        parameters: N,
        about: "their Z_N, which is K_N and T_N",
        build: trees::z,
    },
    Family {
        name: "modal-ambiguous",
        parameters: FORMS,
        about: "Z_N without W_N (Corollary 3.2), by W_N (FORM 1) or by M_N (2)",
        build: trees::modal_ambiguous,
    },
    Family {
        name: "random-game",
        parameters: &[
            ("VERTICES", None),
            ("PRIORITIES", Some(8)),
            ("MIN_DEGREE", Some(2)),
            ("MAX_DEGREE", Some(5)),
        ],
        about: "a game with random owners, priorities and edges; PRIORITIES changes only the priorities",
        build: games::random,
    },
    Family {
        name: "chain-game",
        parameters: N,
        about: "a game: N cycles in a row, each a component with priorities of its own",
        build: games::chain,
    },
    Family {
        name: "ladder-game",
        parameters: N,
        about: "a game: a ring of 2N vertices, each with edges to the next two",
        build: games::ladder,
    },
    Family {
        name: "gazda-willemse",
        parameters: N,
        about: "a game of 3N vertices, exponential for zielonka",
        build: games::gazda_willemse,
    },
    Family {
        name: "two-counters",
        parameters: N,
        about: "van Dijk's game of two N-bit counters, exponential for tangle-learning and zielonka",
        build: games::two_counters,
    },
    Family {
        name: "friedmann",
        parameters: N,
        about: "Friedmann's game of an N-bit counter, exponential for strategy-improvement",
        build: games::friedmann,
    },
];

impl Family {
    /// Every family.
    pub fn all() -> &'static [Family] {
        FAMILIES
    }

    /// The family of this name.
    pub fn named(name: &str) -> Result<&'static Family, Error> {
        choose(name, "a family", FAMILIES, |family| family.name)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        self.name
    }

    /// Its name and parameters, with the defaults of the optional ones.
    pub fn usage(&self) -> String {
        let parameters = self.parameters.iter().map(|(name, default)| match default {
            Some(default) => format!(" [{name}={default}]"),
            None => format!(" {name}"),
        });
        self.name.to_owned() + &parameters.collect::<String>()
    }

    /// What its members are, in a line.
    pub fn about(&self) -> &str {
        self.about
    }

    /// Builds a member. Only random families use the seed.
    pub fn generate(
        &self,
        arguments: &[u64],
        seed: u64,
        budget: &Budget,
    ) -> Result<Document, Error> {
        let misuse = |cause: String| {
            Error::input(
                Diagnostic::new(cause).with_help(format!("the family is: {}", self.usage())),
            )
        };
        if arguments.len() > self.parameters.len() {
            return Err(misuse("there are too many arguments".to_owned()));
        }
        let filled = self.parameters.iter().enumerate().map(|(index, &(name, default))| {
            match arguments.get(index).copied().or(default) {
                None => Err(misuse(format!("{name} is missing"))),
                Some(0) => Err(misuse(format!("{name} must be at least 1"))),
                Some(value) => Ok(value),
            }
        });
        budget.report("generating", 0, None);
        (self.build)(&Request { arguments: filled.collect::<Result<_, _>>()?, seed, budget })
    }
}
