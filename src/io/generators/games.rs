//! Families of games.

use std::fmt::Debug;
use std::hash::Hash;

use super::Request;
use crate::base::budget::Meter;
use crate::base::collections::Interner;
use crate::base::text::{Diagnostic, Error};
use crate::game::Player::{self, Even, Odd};
use crate::game::{Game, VertexId};
use crate::io::document::Document;

/// A game of `count` vertices, each of which `add` pushes.
fn numbered(
    request: &Request,
    count: u32,
    mut add: impl FnMut(u32, &mut Game),
) -> Result<Document, Error> {
    let (mut game, mut meter) = (Game::empty(), Meter::new(request.budget));
    for vertex in 0..count {
        add(vertex, &mut game);
        meter.spend(1)?;
    }
    Ok(Document::Game(game))
}

/// The game of the vertices that `first` reaches. Each is named after its value.
fn reachable<V: Copy + Debug + Eq + Hash>(
    request: &Request,
    first: V,
    define: impl Fn(V) -> (u32, Player, Vec<V>),
) -> Result<Document, Error> {
    let (mut game, mut meter) = (Game::empty(), Meter::new(request.budget));
    let mut vertices = Interner::default();
    vertices.add(first);
    while let Some(&vertex) = vertices.get(game.vertex_count() as usize) {
        let (priority, owner, successors) = define(vertex);
        meter.spend(successors.len())?;
        game.push(
            priority.into(),
            owner,
            successors.into_iter().map(|target| VertexId::new(vertices.add(target).index())),
        );
        game.name_last(&format!("{vertex:?}"));
    }
    Ok(Document::Game(game))
}

pub(super) fn random(request: &Request) -> Result<Document, Error> {
    let [priorities, least, most] = [1, 2, 3].map(|index| request.arguments[index]);
    if least > most {
        return Err(Error::input(Diagnostic::new(format!(
            "MIN_DEGREE is {least}, but MAX_DEGREE only {most}"
        ))));
    }
    let count = request.scale(|vertices| vertices * vertices.min(most.into()), "edges")?;
    let (mut shape, mut colours) =
        (request.random(), oorandom::Rand64::new_inc(request.seed.into(), 1));
    let (mut last_source, mut targets) = (vec![u32::MAX; count as usize], Vec::new());
    numbered(request, count, |vertex, game| {
        let degree = (least + shape.rand_range(0..most - least + 1)).min(count.into());
        while (targets.len() as u64) < degree {
            let target = shape.rand_range(0..count.into());
            targets.extend(
                (std::mem::replace(&mut last_source[target as usize], vertex) != vertex)
                    .then_some(target),
            );
        }
        game.push(
            colours.rand_range(0..priorities),
            Player::favoured_by(shape.rand_range(0..2)),
            targets.drain(..).map(|target| VertexId::new(target as usize)),
        );
    })
}

/// The owner of each cycle loses it, so every play runs down to the last.
pub(super) fn chain(request: &Request) -> Result<Document, Error> {
    let count = 2 * request.scale(|n| 3 * n, "edges")?;
    numbered(request, count, |vertex, game| {
        let onward = (vertex % 2 == 1 && vertex + 1 < count).then_some(vertex + 1);
        game.push(
            (vertex / 2).into(),
            Player::favoured_by(vertex / 2 + 1),
            [vertex ^ 1].into_iter().chain(onward).map(VertexId::from_u32),
        );
    })
}

pub(super) fn ladder(request: &Request) -> Result<Document, Error> {
    let count = 2 * request.scale(|n| 4 * n, "edges")?;
    numbered(request, count, |vertex, game| {
        game.push(
            (vertex % 2).into(),
            Player::favoured_by(vertex),
            [(vertex + 1) % count, (vertex + 2) % count].map(VertexId::from_u32),
        );
    })
}

/// Source: Gazda and Willemse, "Zielonka's recursive algorithm: dull, weak and solitaire games
/// and tighter bounds", 2013.
pub(super) fn gazda_willemse(request: &Request) -> Result<Document, Error> {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    enum At {
        V(u32),
        U(u32),
        W(u32),
    }
    use At::*;
    let n = request.scale(|n| 6 * n, "edges")?;
    reachable(request, V(1), |vertex| {
        let and_on =
            |first, i: u32| [first].into_iter().chain((i < n).then_some(V(i + 1))).collect();
        match vertex {
            V(i) => (i + 1, Player::favoured_by(i + 1), and_on(U(i), i)),
            U(i) => (i % 2, Player::favoured_by(i + 1), and_on(W(i), i)),
            W(i) => (
                i % 2,
                Player::favoured_by(i),
                [U(i)].into_iter().chain((i > 1).then(|| W(i - 1))).collect(),
            ),
        }
    })
}

/// Each player has a counter, whose bit 0 is the highest. A bit is a tangle with a tempting way
/// out. Source: van Dijk, "A parity game tale of two counters", 2019.
pub(super) fn two_counters(request: &Request) -> Result<Document, Error> {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    enum Part {
        Low,
        Tangle,
        High,
        Select(u32),
        Own(u32),
        Other(u32),
        Back,
    }
    use Part::*;
    let n = request.scale(|n| 7 * n * n + 4 * n, "edges")?;
    reachable(request, (Even, 0, Low), |(player, bit, part)| {
        let (opponent, parity) = (player.opponent(), player as u32);
        let here = |part| (player, bit, part);
        let select = |higher: u32| here(if higher < bit { Select(higher) } else { Back });
        let (quiet, rank) = (1 - parity, 2 * (n - bit) + parity);
        match part {
            Low => (rank + 1, opponent, vec![here(Tangle)]),
            Tangle => (quiet + 1, opponent, vec![here(High), select(0)]),
            High => (2 * n + 2 + rank, player, vec![(player, (bit + n - 1) % n, Low)]),
            Select(higher) => (quiet, player, vec![here(Own(higher)), here(Other(higher))]),
            Own(higher) => (quiet, opponent, vec![select(higher + 1), (player, higher, Low)]),
            Other(higher) => (quiet, opponent, vec![select(higher + 1), (opponent, higher, Low)]),
            Back => {
                let lower = (bit + 1 - parity..n).map(|lower| (opponent, lower, Low));
                (quiet, player, [here(Tangle)].into_iter().chain(lower).collect())
            }
        }
    })
}

/// A lane keeps Even busy while the cycles that stand for bits close one at a time. The original
/// ends in a sink; here that leads back to the start, so that no preprocessing can cut it off.
/// Source: Friedmann, "An exponential lower bound for the latest deterministic strategy
/// iteration algorithms", 2011.
pub(super) fn friedmann(request: &Request) -> Result<Document, Error> {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    enum At {
        T(u32),
        A(u32),
        D(u32),
        E(u32),
        F(u32),
        G(u32),
        H(u32),
        K(u32),
        C,
        S,
        R,
        X,
        Y,
    }
    use At::*;
    let n = request.scale(|n| 2 * n * n + 22 * n + 8, "edges")?;
    let top = 12 * n + 12;
    reachable(request, R, |vertex| {
        let or_out = |targets: Vec<At>| [X].into_iter().chain(targets).collect();
        match vertex {
            T(i) => (4 * n + 2 * i + 1, Even, vec![S, R, if i == 1 { C } else { T(i - 1) }]),
            A(i) => (4 * n + 2 * i + 2, Odd, vec![T(i)]),
            C => (8 * n + 4, Even, vec![S, R]),
            D(i) => (4 * i + 1, Even, [S, R, E(i)].into_iter().chain((1..=2 * i).map(A)).collect()),
            E(i) => (4 * i + 2, Odd, vec![D(i), H(i)]),
            G(i) => (4 * i + 4, Even, vec![F(i), K(i)]),
            K(i) => (8 * n + 4 * i + 7, Even, or_out((i + 1..=n).map(G).collect())),
            F(i) => (8 * n + 4 * i + 9, Odd, vec![E(i)]),
            H(i) => (8 * n + 4 * i + 10, Odd, vec![K(i)]),
            S => (8 * n + 6, Even, or_out((1..=n).map(F).collect())),
            R => (8 * n + 8, Even, or_out((1..=n).map(G).collect())),
            X => (top, Odd, vec![Y]),
            Y => (top + 1, Odd, vec![R]),
        }
    })
}
