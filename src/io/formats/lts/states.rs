//! The state labels of an `.lts` file, as the values of its parameters.
//!
//! A label is a list of vectors, and a vector is a tree whose leaves are the values. Generation gives each
//! state one vector. A reduction gives it those of all the states that it stands for, and then no parameter
//! has one value in each state, so they are all left out.

use rustc_hash::FxHashMap;

use super::print::Printer;
use super::stream::Stream;
use super::terms::{Head, TermId};
use crate::base::text::Error;
use crate::model::Parameter;

struct Column {
    parameter: Parameter,
    /// The place of each value in the parameter's domain.
    indices: FxHashMap<TermId, u32>,
    /// The value in the latest state, with its place. Most values are those of the state before.
    latest: Option<(TermId, u32)>,
}

impl Column {
    #[inline]
    fn push(&mut self, value: TermId, stream: &Stream, printer: &mut Printer) -> Result<(), Error> {
        let index = match self.latest {
            Some((latest, index)) if latest == value => index,
            _ => self.index_of(value, stream, printer)?,
        };
        self.latest = Some((value, index));
        self.parameter.values.push(index);
        Ok(())
    }

    fn index_of(
        &mut self,
        value: TermId,
        stream: &Stream,
        printer: &mut Printer,
    ) -> Result<u32, Error> {
        if let Some(&index) = self.indices.get(&value) {
            return Ok(index);
        }
        let index = self.parameter.domain.len() as u32;
        self.parameter.domain.push(printer.text(value, stream)?);
        printer.spend(size_of::<String>(), stream)?;
        self.indices.insert(value, index);
        Ok(index)
    }
}

pub(super) struct StateLabels {
    columns: Vec<Column>,
    pub count: u64,
    /// The subtrees that are still to be visited.
    stack: Vec<TermId>,
}

impl StateLabels {
    pub fn new(parameters: Vec<Parameter>) -> Self {
        let column = |parameter| Column { parameter, indices: FxHashMap::default(), latest: None };
        StateLabels {
            columns: parameters.into_iter().map(column).collect(),
            count: 0,
            stack: Vec::new(),
        }
    }

    /// The memory that the values take.
    pub fn bytes(&self) -> u64 {
        self.count * (self.columns.len() * size_of::<u32>()) as u64
    }

    /// Adds the label of the next state.
    pub fn push(
        &mut self,
        label: TermId,
        stream: &Stream,
        printer: &mut Printer,
    ) -> Result<(), Error> {
        self.count += 1;
        match stream.terms.view(label) {
            _ if self.columns.is_empty() => Ok(()),
            (Head::List, &[vector, rest]) if stream.terms.head(rest) == Head::EmptyList => {
                self.push_vector(vector, stream, printer)
            }
            _ => {
                self.columns.clear();
                Ok(())
            }
        }
    }

    fn push_vector(
        &mut self,
        root: TermId,
        stream: &Stream,
        printer: &mut Printer,
    ) -> Result<(), Error> {
        let wrong_length = || stream.expected("one value for each parameter in a state's label");
        let mut columns = self.columns.iter_mut();
        self.stack.push(root);
        while let Some(mut tree) = self.stack.pop() {
            while let (Head::Tree, &[left, right]) = stream.terms.view(tree) {
                self.stack.push(right);
                tree = left;
            }
            // Each leaf takes a column, so shared subtrees cannot make this loop long.
            let value = match stream.terms.view(tree) {
                (Head::EmptyTree, _) => return Err(wrong_length()),
                (Head::SingleTree, &[value]) => value,
                _ => tree,
            };
            columns.next().ok_or_else(wrong_length)?.push(value, stream, printer)?;
        }
        if columns.next().is_some() { Err(wrong_length()) } else { Ok(()) }
    }

    /// There are none unless each of the model's states has a label.
    pub fn into_parameters(self, state_count: u64) -> Vec<Parameter> {
        if self.count < state_count {
            return Vec::new();
        }
        self.columns.into_iter().map(|column| column.parameter).collect()
    }
}
