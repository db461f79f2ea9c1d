//! The solvers.

mod decompose;
mod explicit_arena;
mod fixpoint_iteration;
mod generalized_parity;
mod one_player;
mod regions;
mod strategy_improvement;
mod subgame;
mod tangle_learning;
mod zielonka;

pub use decompose::Solver;
pub(crate) use decompose::solve_parity;
pub(super) use explicit_arena::compress;
pub(crate) use fixpoint_iteration::{Level, iterate};
pub(crate) use generalized_parity::{Biparity, NEUTRAL, maxima};
pub(crate) use one_player::solve_solitaire;
pub(crate) use regions::{Regions, Strategies, all_decided};

use super::{Arena, Game, Player, Solution};
