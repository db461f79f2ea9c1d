//! The automata of Santocanale and Arnold's sections 2.1, 2.2.3 and 3.1, as equation systems.
//!
//! A node has one of the symbols `a1`, `e1`, ..., `aN`, `eN`, which says who moves there (Adam or Eva)
//! and at which rank. Each automaton follows the ranks along a branch with a deterministic word
//! automaton, and has an equation for each state of that.

use std::cmp::Reverse;
use std::fmt;

use super::formulas::{all_of, any_of, fixpoint_sign, parse};
use super::{Request, invalid_argument};
use crate::base::collections::{Id, Reachable};
use crate::base::text::Error;
use crate::game::Player;
use crate::io::document::Document;

/// The languages, by the paper's names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// Eva wins the game that the symbols spell.
    W,
    /// It is of the class dual to that of W, and agrees with W within K.
    M,
    /// On no branch do both the ranks 1 and N recur.
    K,
    /// Every node has a successor and exactly one symbol.
    T,
    NotW,
    NotM,
    /// K without W, as one nondeterministic automaton: Proposition 2.12.
    KWithoutW,
}

/// What a formula is read on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Logic {
    /// Binary trees, in which each node has one step `l` and one step `r`.
    Tree,
    /// Any model, whatever its labels.
    Modal,
}

/// Theorem 2.2.
pub(super) fn tree_ambiguous(request: &Request) -> Result<Document, Error> {
    let max_rank = request.arguments[0];
    let form = request.arguments[1];
    let languages: &[Language] = match form {
        1 => &[Language::NotW, Language::K],
        2 => &[Language::NotM, Language::K],
        3 if max_rank.is_multiple_of(2) => &[Language::KWithoutW],
        _ => return Err(invalid_argument("FORM must be 1 or 2, or 3 for an even N")),
    };
    conjunction(request, languages, Logic::Tree)
}

/// Corollary 3.2.
pub(super) fn modal_ambiguous(request: &Request) -> Result<Document, Error> {
    let form = request.arguments[1];
    let complement = match form {
        1 => Language::NotW,
        2 => Language::NotM,
        _ => return Err(invalid_argument("FORM must be 1 or 2")),
    };
    conjunction(request, &[complement, Language::K, Language::T], Logic::Modal)
}

/// The equation system for the intersection of `languages`.
pub(super) fn conjunction(
    request: &Request,
    languages: &[Language],
    logic: Logic,
) -> Result<Document, Error> {
    let max_rank = request.checked_formula_scale(|n| 80 * n * n)?;
    if max_rank < 3 {
        return Err(invalid_argument("N must be at least 3"));
    }
    let mut equations = String::new();
    let mut initial_names = Vec::new();
    for &language in languages {
        let automaton = Automaton { language, logic, max_rank };
        equations += &automaton.equations();
        initial_names.push(automaton.name(automaton.initial_state()));
    }
    let text = match &initial_names[..] {
        [only] => format!("{equations}init {only};"),
        _ => format!("nu All = {};\n{equations}init All;", all_of(initial_names)),
    };
    parse(text, request)
}

/// The label of a node. Eva is the player Even, and Adam is Odd.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Symbol {
    pub owner: Player,
    pub rank: u64,
}

impl Symbol {
    /// `a1`, `e1`, `a2`, `e2`, and so on.
    pub fn all_up_to(max_rank: u64) -> impl Iterator<Item = Symbol> {
        let of_rank = |rank| [Player::Odd, Player::Even].map(|owner| Symbol { owner, rank });
        (1..=max_rank).flat_map(of_rank)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.owner {
            Player::Even => write!(f, "e{}", self.rank),
            Player::Odd => write!(f, "a{}", self.rank),
        }
    }
}

/// A state of any of the word automata. Each uses some of the fields, and leaves the others alone.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State {
    /// The i of the paper's state q_i or p_i. At 0 no game is played, and only K remains to be checked.
    index: u64,
    /// For M: whether it is p_i and not q_i.
    is_p: bool,
    /// For K: whether the rank N has occurred since the last rank 1.
    is_after_max_rank: bool,
    /// For K: whether the last symbol has changed that.
    has_switched: bool,
}

#[derive(Clone, Copy)]
struct Automaton {
    language: Language,
    logic: Logic,
    /// The paper's N.
    max_rank: u64,
}

impl Automaton {
    fn initial_state(self) -> State {
        let index = match self.language {
            Language::K | Language::T => 0,
            Language::W | Language::NotW | Language::KWithoutW => 1,
            Language::M | Language::NotM => 2,
        };
        State { index, ..State::default() }
    }

    fn next_state(self, state: State, rank: u64) -> State {
        match self.language {
            Language::M | Language::NotM if rank < self.max_rank && (rank == 1 || state.is_p) => {
                State { index: rank + 2, is_p: true, ..state }
            }
            Language::K | Language::KWithoutW => {
                let index = if state.index == 0 { 0 } else { rank };
                let is_after_max_rank =
                    rank == self.max_rank || (state.is_after_max_rank && rank != 1);
                let has_switched = is_after_max_rank != state.is_after_max_rank;
                State { index, is_after_max_rank, has_switched, ..state }
            }
            _ => State { index: rank, is_p: false, ..state },
        }
    }

    fn priority(self, state: State) -> u64 {
        match self.language {
            Language::W | Language::M => state.index,
            Language::K if state.has_switched => 1,
            Language::K | Language::T => 0,
            Language::KWithoutW if state.has_switched => self.max_rank - 1,
            Language::NotW | Language::NotM | Language::KWithoutW => state.index.saturating_sub(1),
        }
    }

    /// The variable of a state.
    fn name(self, state: State) -> String {
        let switch = if state.has_switched { "C" } else { "K" };
        let last_extreme = if state.is_after_max_rank { "n" } else { "1" };
        match self.language {
            Language::T => "T".to_owned(),
            Language::K => format!("{switch}{last_extreme}"),
            Language::KWithoutW => format!("Q{}_{switch}{last_extreme}", state.index),
            _ if state.is_p => format!("P{}", state.index),
            _ => format!("Q{}", state.index),
        }
    }

    /// Whether it accepts where Adam wins.
    fn is_complement(self) -> bool {
        matches!(self.language, Language::NotW | Language::NotM | Language::KWithoutW)
    }

    /// An equation for each reachable state, the highest priority first.
    fn equations(self) -> String {
        if self.language == Language::T {
            return equation_of_t(self.max_rank);
        }
        let mut equations = Vec::new();
        let mut reached = ReachedStates::starting_at(self.initial_state());
        while let Some((_, state)) = reached.next_to_expand() {
            let symbols = Symbol::all_up_to(self.max_rank);
            let cases = symbols.map(|symbol| self.case(state, symbol, &mut reached));
            let cases_are_implications = self.logic == Logic::Modal && !self.is_complement();
            let body = if cases_are_implications { all_of(cases) } else { any_of(cases) };
            let priority = self.priority(state);
            let equation = format!("{} {} = {body};\n", fixpoint_sign(priority), self.name(state));
            equations.push((priority, equation));
        }
        equations.sort_by_key(|&(priority, _)| Reverse(priority));
        equations.into_iter().map(|(_, equation)| equation).collect()
    }

    /// What `state` requires of a node with this symbol.
    fn case(self, state: State, symbol: Symbol, reached: &mut ReachedStates) -> String {
        let mut variable = |state: State| {
            reached.number(state);
            self.name(state)
        };
        // The automaton picks one successor where its own player moves, and otherwise checks all.
        let own_player = if self.is_complement() { Player::Odd } else { Player::Even };
        let picks_one = state.index > 0 && symbol.owner == own_player;
        let next_state = self.next_state(state, symbol.rank);
        // K must hold on every branch, even on one that is not picked.
        let other = if picks_one && self.language == Language::KWithoutW {
            variable(State { index: 0, ..next_state })
        } else {
            "true".to_owned()
        };
        let next = variable(next_state);

        let modality = if picks_one { "<>" } else { "[]" };
        match self.logic {
            Logic::Tree if picks_one => {
                let picks_left = format!("{symbol} && <l>{next} && <r>{other}");
                let picks_right = format!("{symbol} && <l>{other} && <r>{next}");
                format!("{picks_left} || {picks_right}")
            }
            Logic::Tree => format!("{symbol} && <l>{next} && <r>{next}"),
            Logic::Modal if self.is_complement() => format!("{symbol} && {modality}{next}"),
            Logic::Modal => format!("({symbol} => {modality}{next})"),
        }
    }
}

type ReachedStates = Reachable<State, Id<State>>;

fn equation_of_t(max_rank: u64) -> String {
    let has_only = |own: Symbol| {
        all_of(Symbol::all_up_to(max_rank).map(|symbol| {
            let sign = if symbol == own { "" } else { "!" };
            format!("{sign}{symbol}")
        }))
    };
    let has_one_symbol = any_of(Symbol::all_up_to(max_rank).map(has_only));
    format!("nu T = <>true && []T && {has_one_symbol};\n")
}
