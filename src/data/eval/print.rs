//! Writes values as mCRL2 does. A stack of pieces takes the place of recursion.

use crate::base::collections::Id;
use crate::data::{Value, Values};

enum Piece<'a> {
    Text(&'a str),
    Owned(String),
    Value(Id<Value>),
}

impl Values {
    /// The text of a value, cut off after about `length` bytes.
    pub fn text(&self, value: Id<Value>, length: usize) -> String {
        let (mut out, mut stack) = (String::new(), vec![Piece::Value(value)]);
        while let Some(piece) = stack.pop() {
            match piece {
                _ if out.len() >= length => return out + "...",
                Piece::Text(text) => out.push_str(text),
                Piece::Owned(text) => out.push_str(&text),
                Piece::Value(id) => stack.extend(self.pieces(id).into_iter().rev()),
            }
        }
        out
    }

    fn pieces(&self, id: Id<Value>) -> Vec<Piece<'_>> {
        let list = |open, items: &[Id<Value>], separator, close| {
            let items =
                items.iter().flat_map(|&item| [Piece::Text(separator), Piece::Value(item)]).skip(1);
            Vec::from_iter([Piece::Text(open)].into_iter().chain(items).chain([Piece::Text(close)]))
        };
        let by_size = |items: &[Id<Value>]| {
            let mut items = items.to_vec();
            items.sort_by_key(|&item| self.integer(item));
            items
        };
        match &self[id] {
            Value::Boolean(holds) => vec![Piece::Text(if *holds { "true" } else { "false" })],
            Value::Integer(number) => vec![Piece::Owned(number.to_string())],
            Value::Fraction(numerator, denominator) => {
                vec![Piece::Owned(format!("{numerator} / {denominator}"))]
            }
            Value::Term(name, arguments) if arguments.is_empty() => vec![Piece::Text(name)],
            Value::Term(name, arguments) => {
                [Piece::Text(name)].into_iter().chain(list("(", arguments, ", ", ")")).collect()
            }
            Value::List(items) => list("[", items, ", ", "]"),
            Value::Set(items) => list("{", &by_size(items), ", ", "}"),
            Value::Cofinite(items) => list("!{", &by_size(items), ", ", "}"),
            Value::MultiAction(actions) => list("", actions, "|", ""),
            Value::Bag(entries) if entries.is_empty() => vec![Piece::Text("{:}")],
            Value::Bag(entries) => {
                let entries = entries.iter().flat_map(|(item, count)| {
                    [Piece::Text(", "), Piece::Value(*item), Piece::Owned(format!(": {count}"))]
                });
                [Piece::Text("{")]
                    .into_iter()
                    .chain(entries.skip(1))
                    .chain([Piece::Text("}")])
                    .collect()
            }
            Value::Function(_) | Value::Closure(..) => vec![Piece::Text("<function>")],
            Value::Updated(_, entries) => {
                let entries = entries.iter().flat_map(|&(from, to)| {
                    [
                        Piece::Text("["),
                        Piece::Value(from),
                        Piece::Text(" -> "),
                        Piece::Value(to),
                        Piece::Text("]"),
                    ]
                });
                [Piece::Text("<function>")].into_iter().chain(entries).collect()
            }
            Value::Stuck(_) => vec![Piece::Text("<undefined>")],
        }
    }
}
