//! The labels of a model with their numbers of transitions, in an order for people to read.

use dashu_int::IBig;

use super::{LabelId, Model};
use crate::base::collections::IdVec;

impl Model {
    /// Each label with the number of its transitions. The labels of one action stand together, and numbers
    /// are in numeric order.
    ///
    /// ```
    /// use munu::{Budget, Input, Model};
    ///
    /// let text = "des (0,4,2)\n(0,\"put(10)\",1)\n(0,\"put(9)\",1)\n(0,get,0)\n(1,get,0)\n";
    /// let model = Model::read(Input::text("buffer", text), &Budget::new())?;
    /// assert_eq!(model.label_counts(), [("get", 2), ("put(9)", 1), ("put(10)", 1)]);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn label_counts(&self) -> Vec<(&str, u64)> {
        let mut counts = IdVec::<LabelId, u64>::filled(0, self.labels().len());
        for edge in self.outgoing.items() {
            counts[edge.label] += 1;
        }
        let mut labels: Vec<_> = self.labels().zip(counts.items().iter().copied()).collect();
        labels.sort_by_cached_key(|&(label, _)| {
            let ends_name = |c: char| !c.is_alphanumeric() && c != '_' && c != '\'';
            let (name, rest) = label.split_at(label.find(ends_name).unwrap_or(label.len()));
            (pieces(name), name, pieces(rest), rest)
        });
        labels
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Piece<'a> {
    Number(IBig),
    Text(&'a str),
}

/// Cuts a text into its numbers and what is between them.
fn pieces(mut text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while let Some(start) = text.find(|c: char| c.is_ascii_digit()) {
        let (before, rest) = text.split_at(start);
        let length = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
        let number: IBig = rest[..length].parse().unwrap_or_default();
        // A `-` is a sign only where an argument or an offer starts.
        match before.strip_suffix('-').filter(|own| own.ends_with(['(', '[', '{', ',', ' ', '!'])) {
            Some(before) => pieces.extend([Piece::Text(before), Piece::Number(-number)]),
            None => pieces.extend([Piece::Text(before), Piece::Number(number)]),
        }
        text = &rest[length..];
    }
    pieces.push(Piece::Text(text));
    pieces
}
