//! Merges the modalities of a long equation that lead to one variable: `<a>X || <b>X` is `<a || b>X`.
//!
//! A quantifier gives such modalities by the thousand, and each would cost a pass over the model.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Equation, EquationId, Operand};
use crate::base::budget::Meter;
use crate::base::collections::{Id, Pool};
use crate::base::text::Error;
use crate::check::interpret::{ActionLabels, LabelSet};
use crate::logic::automaton::Action;

/// An equation with fewer operands is left as it is.
const MERGE_THRESHOLD: usize = 8;

/// Fills in the merged operands, and adds the unions that they need to `actions`.
pub(super) fn merge_modalities(
    equations: &mut Pool<Equation>,
    actions: &mut ActionLabels,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut unions = Unions { actions, known: FxHashMap::default() };
    for equation in equations.items_mut() {
        if equation.operands.len() < MERGE_THRESHOLD {
            continue;
        }
        let mut merged = Vec::new();
        let mut by_variable = IndexMap::<EquationId, Vec<Id<Action>>, FxBuildHasher>::default();
        for &operand in &equation.operands {
            match operand {
                Operand::Modality(action, variable) => {
                    by_variable.entry(variable).or_default().push(action);
                }
                Operand::Variable(_) | Operand::Literal(..) => merged.push(operand),
            }
        }
        if merged.len() + by_variable.len() == equation.operands.len() {
            continue;
        }
        for (variable, parts) in by_variable {
            merged.push(Operand::Modality(unions.of(parts, meter)?, variable));
        }
        equation.merged = merged.into();
    }
    Ok(())
}

/// Unions of actions, each computed once.
struct Unions<'a> {
    actions: &'a mut ActionLabels,
    known: FxHashMap<Vec<Id<Action>>, Id<Action>>,
}

impl Unions<'_> {
    fn of(&mut self, parts: Vec<Id<Action>>, meter: &mut Meter) -> Result<Id<Action>, Error> {
        meter.spend(parts.iter().map(|&part| self.actions[part].size()).sum())?;
        if let [only] = parts[..] {
            return Ok(only);
        }
        if let Some(&union) = self.known.get(&parts) {
            return Ok(union);
        }
        let labels = LabelSet::union(parts.iter().map(|&part| &self.actions[part]).collect());
        let union = self.actions.add(labels);
        self.known.insert(parts, union);
        Ok(union)
    }
}
