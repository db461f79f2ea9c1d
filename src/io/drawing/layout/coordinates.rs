//! An x for each piece, such that rows keep their order and distances, long links run straight,
//! and a node sits amid its neighbours.
//!
//! Each piece is lined up with a median neighbour, and the columns so formed are packed. That is
//! done from each of the four corners, and the results are blended. Nearly linear in the pieces.
//! Source: Brandes and Köpf, "Fast and simple horizontal coordinate assignment", 2001; the packing
//! here is by longest paths.

use super::layers::{Kind, Layers, places_in};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::graph::ComponentSearch;
use crate::base::text::Error;

/// The leftmost piece begins at 0.
pub(super) fn abscissas(layers: &Layers, meter: &mut Meter) -> Result<Vec<f64>, Error> {
    let mut drafts = Vec::new();
    for (neighbours, is_upwards) in [(&layers.above, false), (&layers.below, true)] {
        for is_mirrored in [false, true] {
            let mut rows = layers.rows.clone();
            if is_upwards {
                rows.reverse();
            }
            if is_mirrored {
                rows.iter_mut().for_each(|row| row.reverse());
            }
            let corner = Corner { layers, rows, neighbours, is_mirrored };
            drafts.push((corner.pack(&corner.columns(), meter)?, is_mirrored));
        }
    }

    let widths = drafts.iter().map(|(xs, _)| span(layers, xs)).map(|(left, right)| right - left);
    let narrowest = widths.fold(f64::INFINITY, f64::min);
    for (xs, is_mirrored) in &mut drafts {
        let (left, right) = span(layers, xs);
        shift(xs, if *is_mirrored { narrowest - right } else { -left });
    }
    let mut xs = Vec::from_iter((0..layers.pieces.len()).map(|piece| {
        let mut four = [0, 1, 2, 3].map(|draft| drafts[draft].0[piece]);
        four.sort_by(f64::total_cmp);
        (four[1] + four[2]) / 2.0
    }));
    ease(layers, &mut xs);
    let (left, _) = span(layers, &xs);
    shift(&mut xs, -left);
    Ok(xs)
}

/// The leftmost and the rightmost point.
pub(super) fn span(layers: &Layers, xs: &[f64]) -> (f64, f64) {
    let spans = layers.pieces.iter().zip(xs).map(|(piece, x)| (x - piece.left, x + piece.right));
    spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}

fn shift(xs: &mut [f64], distance: f64) {
    xs.iter_mut().for_each(|x| *x += distance);
}

/// The layers, flipped so that some corner is at the top left.
struct Corner<'a> {
    layers: &'a Layers,
    rows: Vec<Vec<u32>>,
    /// Those in the row before.
    neighbours: &'a Adjacency,
    is_mirrored: bool,
}

impl Corner<'_> {
    /// For each piece, the first one of its column. Columns do not cross.
    fn columns(&self) -> Vec<u32> {
        let places = places_in(&self.rows);
        let place = |piece: u32| places[piece as usize];
        let is_node = |piece| self.layers.piece(piece).kind == Kind::Node;
        // The middle of a long link has the right of way.
        let inner_neighbour = |piece| match self.neighbours[piece] {
            [only] if !is_node(piece) && !is_node(only) => Some(only),
            _ => None,
        };
        let mut columns = Vec::from_iter(0..places.len() as u32);
        let mut sorted = Vec::new();
        for row in &self.rows {
            let mut bounds = vec![u32::MAX; row.len() + 1];
            for (index, &piece) in row.iter().enumerate().rev() {
                bounds[index] = inner_neighbour(piece).map_or(bounds[index + 1], place);
            }
            let mut first_free = 0;
            for (&piece, &bound) in row.iter().zip(&bounds[1..]) {
                self.neighbours[piece].clone_into(&mut sorted);
                sorted.sort_by_key(|&neighbour| place(neighbour));
                let bound = if inner_neighbour(piece).is_some() { u32::MAX } else { bound };
                let medians = [sorted.len().saturating_sub(1) / 2, sorted.len() / 2];
                let mut medians = medians.into_iter().filter_map(|index| sorted.get(index));
                if let Some(&partner) = medians.find(|&&m| (first_free..bound).contains(&place(m)))
                {
                    columns[piece as usize] = columns[partner as usize];
                    first_free = place(partner) + 1;
                }
            }
        }
        columns
    }

    /// Pushes each column as far left as it goes, and then back up to its right neighbours.
    fn pack(&self, columns: &[u32], meter: &mut Meter) -> Result<Vec<f64>, Error> {
        let pairs = || self.rows.iter().flat_map(|row| row.windows(2));
        let column = |piece: u32| columns[piece as usize];
        let next = Adjacency::grouped(columns.len(), || {
            pairs().map(|pair| (column(pair[0]), column(pair[1])))
        });
        let distances = Adjacency::grouped(columns.len(), || {
            pairs().map(|pair| {
                let [a, b] = [pair[0], pair[1]].map(|piece| self.layers.piece(piece));
                (
                    column(pair[0]),
                    if self.is_mirrored { b.distance_to(a) } else { a.distance_to(b) },
                )
            })
        });
        let from_the_right = ComponentSearch::default()
            .components(&next, columns.iter().copied(), |_| true, meter)?
            .into_items();

        let mut xs = vec![0.0f64; columns.len()];
        let constraints = |column: u32| next[column].iter().zip(&distances[column]);
        for &column in from_the_right.iter().rev() {
            for (&right, distance) in constraints(column) {
                xs[right as usize] = xs[right as usize].max(xs[column as usize] + distance);
            }
        }
        for &column in &from_the_right {
            let limits =
                constraints(column).map(|(&right, distance)| xs[right as usize] - distance);
            xs[column as usize] = limits.reduce(f64::min).unwrap_or(xs[column as usize]);
        }
        let sign = if self.is_mirrored { -1.0 } else { 1.0 };
        Ok(columns.iter().map(|&column| sign * xs[column as usize]).collect())
    }
}

/// Moves the pieces between the rows of nodes towards the middle of their neighbours, as far as
/// there is room, so that links slant instead of turning twice.
fn ease(layers: &Layers, xs: &mut [f64]) {
    for row in layers.rows.iter().skip(1).step_by(2) {
        for index in (0..row.len()).chain((0..row.len()).rev()) {
            let (id, piece) = (row[index], layers.piece(row[index]));
            let x = |piece: u32| xs[piece as usize];
            let mut wanted = (x(layers.above[id][0]) + x(layers.below[id][0])) / 2.0;
            if let Some(&left) = row[..index].last() {
                wanted = wanted.max(x(left) + layers.piece(left).distance_to(piece));
            }
            if let Some(&right) = row.get(index + 1) {
                wanted = wanted.min(x(right) - piece.distance_to(layers.piece(right)));
            }
            xs[id as usize] = wanted;
        }
    }
}
