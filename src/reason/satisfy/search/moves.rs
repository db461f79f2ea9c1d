//! Even's moves at a set of nodes, and the obligations that each brings. Both are found on demand.

use super::{Search, Verdict};
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::Error;
use crate::logic::automaton::NodeId;
use crate::model::LabelId;
use crate::reason::satisfy::tableau::{NodeSetId, SaturatedSet, StepId, Tableau, is_subset};

/// Moves are found in batches, because only within a batch are they sorted and the subsumed ones
/// dropped. A batch is as large as the number of moves so far, within these bounds.
const MIN_BATCH: usize = 16;
const MAX_BATCH: usize = 1024;

/// The steps among which Even may choose to satisfy one diamond. On trees, the step in one direction.
pub(super) type Obligation = Box<[StepId]>;
pub(super) type ObligationId = Id<Obligation>;

impl Search<'_> {
    /// Whether the set has a move with this index. All moves before it have been found.
    pub(super) fn has_move(
        &mut self,
        set: NodeSetId,
        index: usize,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let expansion = &mut self.known[set].expansion;
        if index == expansion.found.len() {
            self.tableau.expand(set, expansion, index.clamp(MIN_BATCH, MAX_BATCH), meter)?;
        }
        Ok(index < expansion.found.len())
    }

    /// Whether a move survives a lookahead of one step. Its obligations are computed if they are not
    /// known yet. Those of the moves before it are known.
    pub(super) fn is_viable(
        &mut self,
        set: NodeSetId,
        index: usize,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        if index == self.known[set].obligations.len() {
            self.add_obligations(set, index, meter)?;
        }
        for place in 0..self.known[set].obligations[index].len() {
            let obligation = self.known[set].obligations[index][place];
            if !self.may_be_met(obligation, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether one of the steps leads to a set that has a move, and is not known to be unsatisfiable.
    fn may_be_met(&mut self, obligation: ObligationId, meter: &mut Meter) -> Result<bool, Error> {
        for place in 0..self.obligations[obligation].len() {
            let step = self.obligations[obligation][place];
            let target = self.tableau.steps[step].target;
            meter.spend(1)?;
            if self.known[target].verdict != Verdict::Unsatisfiable
                && self.has_move(target, 0, meter)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn add_obligations(
        &mut self,
        set: NodeSetId,
        index: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let saturated = &self.known[set].expansion.found[index];
        let tableau = &mut self.tableau;
        let mut obligations = Vec::new();
        if tableau.setting.is_on_trees() {
            for direction in tableau.setting.labels.classes() {
                let step = tableau.step(saturated, direction, None);
                obligations.push(self.obligations.add([step].into()));
            }
        }
        for diamond in tableau.diamonds(saturated) {
            let labels = least_constrained_labels(tableau, saturated, diamond, meter)?;
            let steps =
                labels.into_iter().map(|label| tableau.step(saturated, label, Some(diamond)));
            obligations.push(self.obligations.add(steps.collect()));
            tableau.memory_words += 6;
            meter.budget().check_positions(0, tableau.memory_words)?;
        }
        self.known[set].obligations.push(obligations.into());
        self.register_new_sets();
        Ok(())
    }
}

/// The labels that Even needs to consider for a diamond: those whose sets of boxes are minimal under
/// inclusion. Any other label only demands more of the successor.
fn least_constrained_labels(
    tableau: &Tableau,
    saturated: &SaturatedSet,
    diamond: NodeId,
    meter: &mut Meter,
) -> Result<Vec<LabelId>, Error> {
    let with_boxes = |label| (label, tableau.boxes(saturated, label));
    let mut candidates: Vec<_> = tableau.labels_of(diamond).into_iter().map(with_boxes).collect();
    meter.spend(16 + candidates.len() * (saturated.modals.len() + saturated.traces.len()))?;
    candidates.sort_by_key(|(_, boxes)| boxes.len());

    let mut minimal: Vec<(LabelId, Vec<NodeId>)> = Vec::new();
    for (label, boxes) in candidates {
        meter.spend(minimal.len())?;
        if !minimal.iter().any(|(_, fewer)| is_subset(fewer, &boxes)) {
            minimal.push((label, boxes));
        }
    }
    Ok(minimal.into_iter().map(|(label, _)| label).collect())
}
