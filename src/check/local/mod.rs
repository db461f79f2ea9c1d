//! The explicit game, built from its roots.

pub(super) mod game;
pub(super) mod matching;
pub(super) mod unfolding;
