//! Families of games on which some solver takes exponential time.
//!
//! Each is given by a definition of each kind of vertex. The `Debug` text of a vertex is its name in
//! the game, so renaming a variant would change the output.

use std::fmt::{self, Debug};
use std::hash::Hash;

use super::Request;
use crate::base::budget::Meter;
use crate::base::collections::Reachable;
use crate::base::text::Error;
use crate::game::Player::{self, Even, Odd};
use crate::game::{Game, VertexId};
use crate::io::document::Document;

struct Definition<V> {
    priority: u32,
    owner: Player,
    successors: Vec<V>,
}

impl<V> Definition<V> {
    fn new(priority: u32, owner: Player, successors: impl Into<Vec<V>>) -> Self {
        Definition { priority, owner, successors: successors.into() }
    }

    /// Adds further successors.
    fn and(mut self, successors: impl IntoIterator<Item = V>) -> Self {
        self.successors.extend(successors);
        self
    }
}

/// The game of the vertices that `initial` reaches.
fn explore<V: Copy + Debug + Eq + Hash>(
    request: &Request,
    initial: V,
    define: impl Fn(V) -> Definition<V>,
) -> Result<Document, Error> {
    let mut game = Game::empty();
    let mut meter = Meter::new(request.budget);
    let mut reached: Reachable<V, VertexId> = Reachable::starting_at(initial);
    while let Some((_, vertex)) = reached.next_to_expand() {
        let Definition { priority, owner, successors } = define(vertex);
        meter.spend(successors.len())?;
        let successors = successors.into_iter().map(|successor| reached.number(successor));
        game.push(priority.into(), owner, successors);
        game.name_last(&format!("{vertex:?}"));
    }
    Ok(Document::Game(game))
}

/// Source: Gazda and Willemse, "Zielonka's recursive algorithm: dull, weak and solitaire games
/// and tighter bounds", 2013.
pub(super) fn gazda_willemse(request: &Request) -> Result<Document, Error> {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    enum Vertex {
        V(u32),
        U(u32),
        W(u32),
    }
    use Vertex::{U, V, W};

    let n = request.checked_scale("edges", |n| 6 * n)?;
    let next_v = |i: u32| if i < n { Some(V(i + 1)) } else { None };
    let previous_w = |i: u32| if i > 1 { Some(W(i - 1)) } else { None };
    explore(request, V(1), |vertex| match vertex {
        V(i) => Definition::new(i + 1, Player::favoured_by(i + 1), [U(i)]).and(next_v(i)),
        U(i) => Definition::new(i % 2, Player::favoured_by(i + 1), [W(i)]).and(next_v(i)),
        W(i) => Definition::new(i % 2, Player::favoured_by(i), [U(i)]).and(previous_w(i)),
    })
}

/// Each player has a counter, whose bit 0 is the highest. A bit is a tangle with a distraction, a
/// tempting way out. Source: van Dijk, "A parity game tale of two counters", 2019.
pub(super) fn two_counters(request: &Request) -> Result<Document, Error> {
    let bits = request.checked_scale("edges", |n| 7 * n * n + 4 * n)?;
    explore(request, CounterVertex::entry(Even, 0), |vertex| vertex.define(bits))
}

/// A vertex of one bit of the counter of `player`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CounterVertex {
    player: Player,
    bit: u32,
    part: BitPart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum BitPart {
    /// Where the bit is entered.
    Low,
    /// The opponent leaves through `High`, or goes round the tangle.
    Tangle,
    /// It leads to the next higher bit, or from the highest to the lowest.
    High,
    /// The player chooses between the next two, for this higher bit.
    Select(u32),
    /// The opponent may leave for this higher bit of the player's counter.
    Own(u32),
    /// The opponent may leave for this higher bit of the opponent's counter.
    Other(u32),
    /// The player closes the tangle, or leaves for a lower bit of the opponent's counter.
    Back,
}

impl CounterVertex {
    fn entry(player: Player, bit: u32) -> CounterVertex {
        CounterVertex { player, bit, part: BitPart::Low }
    }

    fn define(self, bits: u32) -> Definition<CounterVertex> {
        use BitPart::{Back, High, Low, Other, Own, Select, Tangle};

        let CounterVertex { player, bit, part } = self;
        let opponent = player.opponent();
        let parity = player.least_priority_from(0);
        let inner_priority = 1 - parity;
        let significance = 2 * (bits - bit) + parity;
        let here = |part| CounterVertex { part, ..self };
        let select = |higher: u32| if higher < bit { here(Select(higher)) } else { here(Back) };
        let entry = CounterVertex::entry;
        match part {
            Low => Definition::new(significance + 1, opponent, [here(Tangle)]),
            Tangle => Definition::new(inner_priority + 1, opponent, [here(High), select(0)]),
            High => {
                let next = entry(player, (bit + bits - 1) % bits);
                Definition::new(2 * bits + 2 + significance, player, [next])
            }
            Select(higher) => {
                Definition::new(inner_priority, player, [here(Own(higher)), here(Other(higher))])
            }
            Own(higher) => {
                let exit = entry(player, higher);
                Definition::new(inner_priority, opponent, [select(higher + 1), exit])
            }
            Other(higher) => {
                let exit = entry(opponent, higher);
                Definition::new(inner_priority, opponent, [select(higher + 1), exit])
            }
            Back => {
                // Odd may also leave for the same bit of Even's counter.
                let first_exit = if player == Even { bit + 1 } else { bit };
                let exits = (first_exit..bits).map(|lower| entry(opponent, lower));
                Definition::new(inner_priority, player, [here(Tangle)]).and(exits)
            }
        }
    }
}

impl Debug for CounterVertex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "({:?}, {}, {:?})", self.player, self.bit, self.part)
    }
}

/// A deceleration lane keeps Even busy while the cycles that stand for bits close one at a time. The
/// original ends in a sink. Here that leads back to the start, so that no preprocessing can cut it off.
/// Source: Friedmann, "An exponential lower bound for the latest deterministic strategy
/// iteration algorithms", 2011.
pub(super) fn friedmann(request: &Request) -> Result<Document, Error> {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    enum Vertex {
        // The deceleration lane.
        T(u32),
        A(u32),
        C,
        // The cycle of each bit, with its ways in and out.
        D(u32),
        E(u32),
        F(u32),
        G(u32),
        H(u32),
        K(u32),
        // The roots of the lane.
        S,
        R,
        // In place of the sink.
        X,
        Y,
    }
    use Vertex::*;

    let n = request.checked_scale("edges", |n| 2 * n * n + 22 * n + 8)?;
    explore(request, R, |vertex| match vertex {
        T(1) => Definition::new(4 * n + 3, Even, [S, R, C]),
        T(i) => Definition::new(4 * n + 2 * i + 1, Even, [S, R, T(i - 1)]),
        A(i) => Definition::new(4 * n + 2 * i + 2, Odd, [T(i)]),
        C => Definition::new(8 * n + 4, Even, [S, R]),
        D(i) => Definition::new(4 * i + 1, Even, [S, R, E(i)]).and((1..=2 * i).map(A)),
        E(i) => Definition::new(4 * i + 2, Odd, [D(i), H(i)]),
        F(i) => Definition::new(8 * n + 4 * i + 9, Odd, [E(i)]),
        G(i) => Definition::new(4 * i + 4, Even, [F(i), K(i)]),
        H(i) => Definition::new(8 * n + 4 * i + 10, Odd, [K(i)]),
        K(i) => Definition::new(8 * n + 4 * i + 7, Even, [X]).and((i + 1..=n).map(G)),
        S => Definition::new(8 * n + 6, Even, [X]).and((1..=n).map(F)),
        R => Definition::new(8 * n + 8, Even, [X]).and((1..=n).map(G)),
        X => Definition::new(12 * n + 12, Odd, [Y]),
        Y => Definition::new(12 * n + 13, Odd, [R]),
    })
}
