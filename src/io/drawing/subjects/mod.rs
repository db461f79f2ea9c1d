//! The diagram of each kind of thing that can be drawn, in linear time.

pub(super) mod model;
pub(super) mod property;
pub(super) mod solution;
pub(super) mod word_automaton;

use super::diagram::Style;
use crate::game::Player;

/// The colour of what a player wins, or of a priority that favours that player.
fn style_of(player: Player) -> Style {
    match player {
        Player::Even => Style::Accent,
        Player::Odd => Style::Contrast,
    }
}
