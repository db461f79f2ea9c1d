//! The actions of one name in the labels, with their arguments as values, and found by those.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::index::{Offer, OfferId};
use crate::base::collections::Adjacency;
use crate::data::eval::{Evaluator, Halt};
use crate::data::literals::LiteralId;
use crate::data::types::sorts::SortId;
use crate::data::types::term::{Operator, TermId};
use crate::data::values::Value;

/// The number of a row of [`Offers`].
pub(super) type Row = u32;

/// The sort as which an argument is read. It is `None` for a wildcard, whose argument is not read at all.
pub(super) type ArgumentSort = Option<SortId>;

#[derive(Default)]
pub(in crate::data) struct Offers {
    pub ids: Vec<OfferId>,
    /// They are kept.
    pub arguments: Adjacency<Row, Value>,
    /// A label with this name that could not be read.
    pub unreadable: Option<Box<str>>,
    columns: Vec<Column>,
}

/// The rows by their argument in one place.
#[derive(Default)]
struct Column {
    by_plain_value: FxHashMap<Value, Vec<Row>>,
    /// These may equal a value that has another structure.
    symbolic: Vec<Row>,
}

impl Offers {
    fn add(&mut self, id: OfferId, arguments: Vec<Value>) {
        let row = self.ids.len() as Row;
        self.ids.push(id);
        for (column, &argument) in self.columns.iter_mut().zip(&arguments) {
            if argument.is_plain() {
                column.by_plain_value.entry(argument).or_default().push(row);
            } else {
                column.symbolic.push(row);
            }
        }
        self.arguments.push_row(arguments);
    }

    /// At least the rows that may equal each argument that is `known`. Those must be kept.
    pub fn candidates(&self, known: &[Option<Value>]) -> Vec<Row> {
        let mut fewest: Option<[&[Row]; 2]> = None;
        for (column, argument) in self.columns.iter().zip(known) {
            let Some(value) = argument.filter(|value| value.is_plain()) else { continue };
            let same = column.by_plain_value.get(&value).map_or(&[][..], Vec::as_slice);
            let count = same.len() + column.symbolic.len();
            if fewest.is_none_or(|[plain, symbolic]| count < plain.len() + symbolic.len()) {
                fewest = Some([same, &column.symbolic]);
            }
        }
        fewest.map_or_else(|| self.arguments.row_ids().collect(), |rows| rows.concat())
    }
}

impl Evaluator<'_> {
    /// What the labels offer for an action of the formula. `None` without a model.
    pub(super) fn offers_for(&mut self, action: TermId) -> Result<Option<Arc<Offers>>, Halt> {
        let terms = &self.program.terms;
        let (Some(labels), Operator::Free(name)) = (&self.labels, &terms[action].operator) else {
            return Ok(None);
        };
        if let Some(known) = labels.by_term.get(&action) {
            return Ok(Some(Arc::clone(known)));
        }
        let mut sorts = Vec::new();
        for &operand in &terms[action].operands {
            let term = &terms[operand];
            sorts.push(if self.program.is_wildcard(term) { None } else { Some(term.sort) });
        }
        let key = (name.clone(), sorts);
        let offers = match labels.typed.get(&key) {
            Some(known) => Arc::clone(known),
            None => {
                self.place = terms[action].span;
                Arc::new(self.typed_offers(name, &key.1)?)
            }
        };
        if let Some(labels) = &mut self.labels {
            labels.typed.insert(key, Arc::clone(&offers));
            labels.by_term.insert(action, Arc::clone(&offers));
        }
        Ok(Some(offers))
    }

    fn typed_offers(&mut self, name: &str, sorts: &[ArgumentSort]) -> Result<Offers, Halt> {
        let mut offers = Offers::default();
        let Some(labels) = &self.labels else { return Ok(offers) };
        offers.columns.resize_with(sorts.len(), Column::default);
        offers.unreadable = labels.unreadable.get(name).cloned();
        let named = labels.by_name.get(name).into_iter().flatten();
        let named: Vec<_> = named.map(|&id| (id, labels.offers[id])).collect();
        for (id, offer) in named {
            if let Some(arguments) = self.in_region(|this| this.kept_arguments(offer, sorts))? {
                offers.add(id, arguments);
            }
        }
        Ok(offers)
    }

    /// `None` if the arguments do not have these sorts.
    fn kept_arguments(
        &mut self,
        offer: Offer,
        sorts: &[ArgumentSort],
    ) -> Result<Option<Vec<Value>>, Halt> {
        let arguments = match offer {
            Offer::Literal(action) => self.literal_arguments(action, sorts)?,
            Offer::Term(action) => {
                let values = self.arguments_of(action)?;
                let belongs = |(&value, sort): (_, &ArgumentSort)| {
                    sort.is_none_or(|sort| self.belongs(value, sort))
                };
                (values.len() == sorts.len() && values.iter().zip(sorts).all(belongs))
                    .then_some(values)
            }
        };
        Ok(arguments.map(|values| values.into_iter().map(|value| self.heap.keep(value)).collect()))
    }

    fn literal_arguments(
        &mut self,
        action: LiteralId,
        sorts: &[ArgumentSort],
    ) -> Result<Option<Vec<Value>>, Halt> {
        let literals = self.literals.parts(action);
        if literals.len() != sorts.len() {
            return Ok(None);
        }
        let read = |(literal, sort): (_, &ArgumentSort)| match *sort {
            Some(sort) => self.value_of(literal, sort),
            None => Ok(Some(Value::UNKNOWN)),
        };
        literals.into_iter().zip(sorts).map(read).collect()
    }

    /// The kept arguments of an action whose variables are bound.
    pub(super) fn arguments_of(&mut self, action: TermId) -> Result<Vec<Value>, Halt> {
        let operands = &self.program.terms[action].operands;
        operands.iter().map(|&operand| self.kept_argument(operand)).collect()
    }

    /// Sets are listed where they can be.
    pub(super) fn kept_argument(&mut self, term: TermId) -> Result<Value, Halt> {
        let value = self.evaluate(term)?;
        let value = self.listed(value)?;
        Ok(self.heap.keep(value))
    }
}
