//! What a property can observe of labels and of states, which is where the refinement starts.

use rustc_hash::FxHashMap;

use crate::base::budget::Meter;
use crate::base::collections::{IdVec, Interner};
use crate::base::text::Error;
use crate::data::{LiteralId, Literals};
use crate::model::{LabelId, Parameter, StateId};

/// The value of one parameter in each state.
pub(super) type Column = IdVec<StateId, LiteralId>;

/// Two labels are the same to every property if these are equal.
#[derive(PartialEq, Eq, Hash)]
enum LabelKey<'a> {
    MultiAction(LiteralId),
    /// A label that does not parse equals only itself, and so does `tau`.
    Text(&'a str),
}

/// For each of `texts`, the first one that spells the same label, as `a(1,2)` does for `a(1, 2)`.
pub(super) fn canonical_labels<'a>(
    texts: impl Iterator<Item = &'a str>,
    meter: &mut Meter,
) -> Result<IdVec<LabelId, LabelId>, Error> {
    let mut values = Literals::default();
    let mut first_with_key = FxHashMap::default();
    let mut canonical = IdVec::default();
    for text in texts {
        meter.spend(text.len())?;
        let key = match values.parse_label(text) {
            Some(value) if text != "tau" => LabelKey::MultiAction(value),
            _ => LabelKey::Text(text),
        };
        let label = LabelId::new(canonical.len());
        canonical.add(*first_with_key.entry(key).or_insert(label));
    }
    Ok(canonical)
}

pub(super) fn column(parameter: &Parameter, values: &mut Literals) -> Column {
    let domain = parameter.parsed_domain(values);
    parameter.values.iter().map(|&index| domain[index as usize]).collect()
}

/// Splits the class of each state by its value in `column`. The classes stay numbered from 0.
pub(super) fn split_classes(
    classes: &mut [u32],
    column: &Column,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut finer_classes = Interner::default();
    for (class, &value) in classes.iter_mut().zip(column.items()) {
        *class = finer_classes.add((*class, value)).to_u32();
    }
    meter.spend(classes.len())
}
