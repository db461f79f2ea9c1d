//! Merges the bisimilar states of a table, by partition refinement over its letter classes.

use super::{Edge, Table};
use crate::base::collections::Interner;
use crate::base::graph::Partition;
use crate::base::text::Error;
use crate::logic::omega::alphabet::Letters;

/// Where the states times the letter classes reach this, guards are compared as they stand.
const MAX_STATES_TIMES_CLASSES: usize = 1 << 24;

impl Table {
    /// Merges the states that are bisimilar, where an edge is matched by one of the same colour.
    pub(in crate::logic::omega) fn quotient(&self, letters: &mut Letters) -> Result<Table, Error> {
        let predecessors = self.with_labels_for_colours(letters)?.reversed(1);
        let one_block = vec![0; self.row_count()];
        let partition =
            Partition::coarsest(&predecessors, |edge| edge.colour, &one_block, &mut letters.meter)?;
        self.redirected(|state| Some(partition.member(partition.block_of(state))), letters)
    }

    /// A labelled transition system with a copy of each edge for each of its letter classes. The
    /// colour of a copy is its label, which numbers the pair of its class and the original colour.
    fn with_labels_for_colours(&self, letters: &mut Letters) -> Result<Table, Error> {
        let classes = self
            .letter_classes(letters)?
            .filter(|classes| classes.count * self.row_count() < MAX_STATES_TIMES_CLASSES);
        let mut labels = Interner::default();
        let mut labelled = Table::default();
        for row in self.rows() {
            for &edge in row {
                let mut add_copy = |class: usize| {
                    let label = labels.add((class, edge.colour));
                    labelled.push_item(Edge { colour: label.to_u32(), ..edge });
                };
                if let Some(classes) = &classes {
                    for class in classes.within(edge.guard) {
                        add_copy(class);
                    }
                } else {
                    add_copy(edge.guard.index());
                }
            }
            labelled.push_row([]);
        }
        Ok(labelled)
    }
}
