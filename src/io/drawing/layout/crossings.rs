//! Orders each layer so that few links cross.
//!
//! Sweeps go down and up, sorting each row by the mean place of its neighbours in the row before,
//! and then swap adjacent pieces where that helps. They end in a local optimum, so a small graph
//! gets further tries from seeded shuffles. The work is about the same for every graph that is not
//! tiny or huge. Source: Gansner, Koutsofios, North and Vo, "A technique for drawing directed
//! graphs", 1993.

use oorandom::Rand32;

use super::layers::{Layers, note_places, places_in};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::text::Error;

/// The pieces that all sweeps together may visit.
const EFFORT: usize = 1_000_000;
const SWEEPS_IN_A_TRY: usize = 10;
const MAX_TRIES: usize = 60;

pub(super) fn untangle(layers: &mut Layers, meter: &mut Meter) -> Result<(), Error> {
    let size = layers.pieces.len().max(1);
    let sweeps = (EFFORT / size).clamp(2, MAX_TRIES * SWEEPS_IN_A_TRY);
    let mut order = Order { rows: layers.rows.clone(), places: places_in(&layers.rows) };
    let (mut fewest, mut random) = (u64::MAX, Rand32::new(0));
    for sweep in 0..sweeps {
        if sweep > 0 && sweep.is_multiple_of(SWEEPS_IN_A_TRY) {
            order.shuffle(&mut random);
        }
        let depth = order.rows.len();
        if sweep.is_multiple_of(2) {
            (1..depth).for_each(|layer| order.sort(layer, &layers.above));
        } else {
            (0..depth).rev().skip(1).for_each(|layer| order.sort(layer, &layers.below));
        }
        (0..depth).for_each(|layer| order.swap_neighbours(layer, layers, sweep % 4 >= 2));
        meter.spend(size)?;

        let crossings = order.crossings(&layers.below);
        if crossings < fewest {
            fewest = crossings;
            layers.rows.clone_from(&order.rows);
        }
        if crossings == 0 {
            break;
        }
    }
    Ok(())
}

struct Order {
    rows: Vec<Vec<u32>>,
    places: Vec<u32>,
}

impl Order {
    /// A piece without neighbours stays where it is.
    fn sort(&mut self, layer: usize, neighbours: &Adjacency) {
        let row = &mut self.rows[layer];
        let is_free = |piece: u32| !neighbours[piece].is_empty();
        let mean = |piece: u32| {
            let sum: u32 = neighbours[piece].iter().map(|&next| self.places[next as usize]).sum();
            f64::from(sum) / neighbours[piece].len() as f64
        };
        let mut sorted = Vec::from_iter(row.iter().filter(|&&p| is_free(p)).map(|&p| (mean(p), p)));
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (slot, (_, piece)) in row.iter_mut().filter(|slot| is_free(**slot)).zip(sorted) {
            *slot = piece;
        }
        note_places(row, &mut self.places);
    }

    /// A swap that changes nothing moves a crossing on to another layer, where it may be undone.
    fn swap_neighbours(&mut self, layer: usize, layers: &Layers, swaps_ties: bool) {
        let (row, places) = (&mut self.rows[layer], &mut self.places);
        for index in 1..row.len() {
            let (left, right) = (row[index - 1], row[index]);
            let (mut kept, mut swapped) = (0, 0);
            for neighbours in [&layers.above, &layers.below] {
                for &a in &neighbours[left] {
                    for &b in &neighbours[right] {
                        kept += u32::from(places[a as usize] > places[b as usize]);
                        swapped += u32::from(places[a as usize] < places[b as usize]);
                    }
                }
            }
            if swapped < kept || swaps_ties && swapped == kept && kept > 0 {
                row.swap(index - 1, index);
                places.swap(left as usize, right as usize);
            }
        }
    }

    fn shuffle(&mut self, random: &mut Rand32) {
        for row in &mut self.rows {
            row.sort_by_cached_key(|_| random.rand_u32());
            note_places(row, &mut self.places);
        }
    }

    /// Goes through the links between two rows from the left, and keeps their lower ends sorted.
    fn crossings(&self, below: &Adjacency) -> u64 {
        let (mut count, mut ends) = (0, Vec::new());
        for row in &self.rows {
            ends.clear();
            for &piece in row {
                let own = below[piece].iter().map(|&lower| self.places[lower as usize]);
                for end in own.clone() {
                    count += ends.len() - ends.partition_point(|&other| other <= end);
                }
                own.for_each(|end| ends.insert(ends.partition_point(|&other| other <= end), end));
            }
        }
        count as u64
    }
}
