//! The shapes of MCL's action patterns.
//!
//! A shape says which labels a pattern can match, and which of their offers it looks at. Each shape is
//! entered in the label index as an action of its own, whose arguments are those offers. From then on a
//! pattern is matched like any action of mCRL2's. The cost is the labels times the shapes of their gate.

use rustc_hash::FxHashMap;

use super::LabelIndex;
use super::gates::{MclType, Part, split_label};
use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::data::literals::Literals;

/// What a pattern asks of one part of a label. The gate is the first part, and a string.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Gate(Box<str>),
    Any,
    AnyOf(MclType),
    /// The part has this type, and its value is an argument of the shape's action.
    Value(MclType),
    /// Any number of parts. A shape has at most one of these.
    Rest,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PatternShape(pub Vec<Slot>);

impl PatternShape {
    /// The name of a shape's action. No label and no formula can spell it.
    pub fn action_name(id: Id<PatternShape>) -> String {
        format!("{{{}}}", id.index())
    }

    /// The parts whose values the pattern looks at, if the label has this shape.
    fn project<'p, 'l>(&self, parts: &'p [Part<'l>]) -> Option<Vec<&'p Part<'l>>> {
        let (front, back) = match self.0.iter().position(|slot| *slot == Slot::Rest) {
            Some(rest) => (&self.0[..rest], &self.0[rest + 1..]),
            None if self.0.len() == parts.len() => (&self.0[..], &[][..]),
            None => return None,
        };
        if parts.len() < front.len() + back.len() {
            return None;
        }
        let last_parts = &parts[parts.len() - back.len()..];
        let mut values = Vec::new();
        for (slot, part) in front.iter().zip(parts).chain(back.iter().zip(last_parts)) {
            match slot {
                Slot::Gate(gate) if !matches!(part, Part::String(own) if **own == **gate) => {
                    return None;
                }
                Slot::AnyOf(wanted) | Slot::Value(wanted) if !part.has_type(*wanted) => {
                    return None;
                }
                Slot::Value(_) => values.push(part),
                _ => {}
            }
        }
        Some(values)
    }
}

impl LabelIndex {
    /// Enters the action of each shape, for all labels that have that shape.
    pub fn add_shapes<'l>(
        &mut self,
        shapes: &Interner<PatternShape>,
        labels: impl Iterator<Item = &'l str>,
        literals: &mut Literals,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if shapes.len() == 0 {
            return Ok(());
        }
        // The key `None` is for the shapes that leave the gate open.
        let mut by_gate: FxHashMap<Option<&str>, Vec<_>> = FxHashMap::default();
        for (id, shape) in shapes.iter() {
            let gate = match shape.0.first() {
                Some(Slot::Gate(gate)) => Some(&**gate),
                _ => None,
            };
            by_gate.entry(gate).or_default().push((PatternShape::action_name(id), shape));
        }
        for (text, label) in labels.zip(0..) {
            let (gate, offers) = split_label(text);
            let mut parts = vec![Part::String(gate)];
            parts.extend(offers.into_iter().map(Part::parse));
            let candidates = by_gate.get(&Some(gate)).into_iter().chain(by_gate.get(&None));
            for (name, shape) in candidates.flatten() {
                meter.spend(text.len())?;
                if let Some(values) = shape.project(&parts) {
                    let arguments = values.into_iter().map(|part| part.literal(literals)).collect();
                    self.add_projection(label, name, literals.term(name, arguments));
                }
            }
        }
        Ok(())
    }
}
