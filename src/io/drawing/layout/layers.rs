//! The graph cut into layers: nodes in the even ones, labels in the odd ones, and a bend wherever
//! a link passes through. So each link is a chain of pieces in consecutive layers.
//!
//! A loop is no chain, but room at the right of its node. The entry arrow is room at the left.

use super::{Link, Outline};
use crate::base::collections::Adjacency;

pub(super) const LOOP_REACH: f64 = 24.0;
pub(super) const ENTRY_LENGTH: f64 = 24.0;
pub(super) const LABEL_PADDING: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Node,
    Label,
    Bend,
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub kind: Kind,
    pub layer: u32,
    /// How far it reaches from its centre.
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

pub(super) struct Layers {
    /// The nodes come first, under their own numbers.
    pub pieces: Vec<Piece>,
    /// The pieces of each layer, from left to right.
    pub rows: Vec<Vec<u32>>,
    /// For each link, its pieces from source to target.
    pub chains: Adjacency,
    /// For each piece, its neighbours in chains.
    pub above: Adjacency,
    pub below: Adjacency,
}

impl Piece {
    fn new(kind: Kind, layer: u32, width: f64, height: f64) -> Piece {
        Piece { kind, layer, left: width / 2.0, right: width / 2.0, height }
    }

    /// The least distance from its centre to that of the piece at its right.
    pub fn distance_to(&self, next: &Piece) -> f64 {
        let clearance = |piece: &Piece| match piece.kind {
            Kind::Node => 14.0,
            Kind::Label => 8.0,
            Kind::Bend => 6.0,
        };
        self.right + clearance(self) + clearance(next) + next.left
    }
}

impl Layers {
    pub fn new(nodes: &[Outline], links: &[Link], initial: Option<u32>, ranks: &[u32]) -> Self {
        let mut pieces = Vec::from_iter(nodes.iter().zip(ranks).map(|(node, rank)| {
            Piece::new(Kind::Node, 2 * rank, node.size.width, node.size.height)
        }));
        initial.into_iter().for_each(|initial| pieces[initial as usize].left += ENTRY_LENGTH);

        let mut chains = Adjacency::default();
        for link @ &Link { source, target, label } in links {
            if link.is_loop() {
                let node = &mut pieces[source as usize];
                node.right += LOOP_REACH + LABEL_PADDING + label.width;
                node.height = node.height.max(label.height);
                chains.push_row([]);
                continue;
            }
            let [from, to] = [source, target].map(|end| pieces[end as usize].layer);
            chains.push_item(source);
            for step in 1..from.abs_diff(to) {
                let layer = if from < to { from + step } else { from - step };
                chains.push_item(pieces.len() as u32);
                // Next to the source, where a reader looks for what a node can do.
                pieces.push(match step {
                    1 if label.height > 0.0 => {
                        Piece::new(Kind::Label, layer, label.width, label.height)
                    }
                    _ => Piece::new(Kind::Bend, layer, 0.0, 0.0),
                });
            }
            chains.push_row([target]);
        }

        let layer = |piece: u32| pieces[piece as usize].layer;
        let downwards = |pair: &[u32]| {
            if layer(pair[0]) < layer(pair[1]) { (pair[0], pair[1]) } else { (pair[1], pair[0]) }
        };
        let below = Adjacency::grouped(pieces.len(), || {
            chains.rows().flat_map(|chain| chain.windows(2)).map(downwards)
        });
        let depth = pieces.iter().map(|piece| piece.layer as usize + 1).max().unwrap_or(0);
        let mut rows = vec![Vec::new(); depth];
        (0..pieces.len() as u32).for_each(|piece| rows[layer(piece) as usize].push(piece));
        Layers { pieces, rows, chains, above: below.reversed(1), below }
    }

    pub fn piece(&self, piece: u32) -> &Piece {
        &self.pieces[piece as usize]
    }
}

/// For each piece, its index in its row.
pub(super) fn places_in(rows: &[Vec<u32>]) -> Vec<u32> {
    let mut places = vec![0; rows.iter().map(Vec::len).sum()];
    rows.iter().for_each(|row| note_places(row, &mut places));
    places
}

pub(super) fn note_places(row: &[u32], places: &mut [u32]) {
    row.iter().zip(0..).for_each(|(&piece, place)| places[piece as usize] = place);
}
