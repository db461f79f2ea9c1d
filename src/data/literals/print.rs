//! Writes literals as mCRL2 does. A stack of pieces takes the place of recursion.

use super::{Literal, LiteralId, Literals};
use crate::data::syntax::{Kind, Tokens};

enum Piece<'a> {
    Text(&'a str),
    Owned(String),
    Literal(LiteralId),
}

fn separated<'a>(items: &[LiteralId], separator: &'a str) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for &item in items {
        if !pieces.is_empty() {
            pieces.push(Piece::Text(separator));
        }
        pieces.push(Piece::Literal(item));
    }
    pieces
}

fn bracketed<'a>(open: &'a str, items: &[LiteralId], close: &'a str) -> Vec<Piece<'a>> {
    let mut pieces = vec![Piece::Text(open)];
    pieces.extend(separated(items, ", "));
    pieces.push(Piece::Text(close));
    pieces
}

impl Literals {
    /// The text of a literal, cut off after about `length` bytes.
    pub fn text(&self, id: LiteralId, length: usize) -> String {
        let mut text = String::new();
        let mut stack = vec![Piece::Literal(id)];
        while let Some(piece) = stack.pop() {
            match piece {
                _ if text.len() >= length => return text + "...",
                Piece::Text(own) => text.push_str(own),
                Piece::Owned(own) => text.push_str(&own),
                Piece::Literal(id) => stack.extend(self.pieces(id).into_iter().rev()),
            }
        }
        text
    }

    /// The text of one side of a comparison in `val`, where a name that is no identifier needs quotes.
    pub fn side_text(&self, id: LiteralId) -> String {
        let text = self.text(id, usize::MAX);
        let is_lone_name = matches!(&self[id], Literal::Term(_, arguments) if arguments.is_empty());
        let token = Tokens::new(&text).peek();
        let is_identifier = token.kind == Kind::Name && token.span.of(&text) == text;
        if is_lone_name && !is_identifier { format!("\"{text}\"") } else { text }
    }

    fn pieces(&self, id: LiteralId) -> Vec<Piece<'_>> {
        match &self[id] {
            Literal::Boolean(holds) => vec![Piece::Text(if *holds { "true" } else { "false" })],
            Literal::Integer(number) => vec![Piece::Owned(number.to_string())],
            Literal::Fraction(number) => {
                vec![Piece::Owned(format!("{} / {}", number.numerator(), number.denominator()))]
            }
            Literal::Term(name, arguments) => {
                let mut pieces = vec![Piece::Text(name)];
                if !arguments.is_empty() {
                    pieces.extend(bracketed("(", arguments, ")"));
                }
                pieces
            }
            Literal::List(items) => bracketed("[", items, "]"),
            Literal::Set(elements) => {
                let mut elements = elements.to_vec();
                elements.sort_by_key(|&element| self.integer(element));
                bracketed("{", &elements, "}")
            }
            Literal::Bag(entries) if entries.is_empty() => vec![Piece::Text("{:}")],
            Literal::Bag(entries) => {
                let mut pieces = Vec::new();
                for (element, count) in entries {
                    pieces.push(Piece::Text(if pieces.is_empty() { "{" } else { ", " }));
                    pieces.extend([Piece::Literal(*element), Piece::Owned(format!(": {count}"))]);
                }
                pieces.push(Piece::Text("}"));
                pieces
            }
            Literal::MultiAction(actions) => separated(actions, "|"),
        }
    }
}
