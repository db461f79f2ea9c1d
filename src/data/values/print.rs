//! Writes values as mCRL2 does. A stack of pieces takes the place of recursion.

use super::{Heap, Kind, Value};
use crate::data::STRING_CONSTRUCTOR;
use crate::data::types::builtins::{Builtin, Notation};
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::SortId;
use crate::data::types::term::{Program, TermId};

enum Piece {
    Text(&'static str),
    Owned(String),
    Value(Value),
    /// In brackets, if it is written with an operator.
    Operand(Value),
}

struct Printer<'p> {
    heap: &'p Heap<'p>,
    program: &'p Program,
    /// Of one value, from left to right.
    pieces: Vec<Piece>,
}

impl Heap<'_> {
    /// The text of a value, cut off after about `length` bytes.
    pub fn text(&self, value: Value, program: &Program, length: usize) -> String {
        let mut printer = Printer { heap: self, program, pieces: Vec::new() };
        let mut text = String::new();
        let mut stack = vec![Piece::Value(value)];
        while let Some(piece) = stack.pop() {
            match piece {
                _ if text.len() >= length => return text + "...",
                Piece::Text(own) => text.push_str(own),
                Piece::Owned(own) => text.push_str(&own),
                Piece::Operand(value) if printer.has_operator(value) => {
                    printer.listed("(", &[value], ")");
                }
                Piece::Value(value) | Piece::Operand(value) => printer.expand(value),
            }
            stack.extend(printer.pieces.drain(..).rev());
        }
        text
    }
}

impl Printer<'_> {
    fn expand(&mut self, value: Value) {
        let heap = self.heap;
        let (symbol, parts) = heap.open(value);
        match value.kind() {
            Kind::SmallInteger | Kind::BigInteger => {
                self.owned(heap.integer(value).unwrap_or_default().to_string());
            }
            Kind::Fraction => self.infix(parts[0], "/", parts[1]),
            Kind::Boolean => self.text(if value == Value::TRUE { "true" } else { "false" }),
            Kind::Construction | Kind::Compared | Kind::Call => {
                self.call(FunctionId::from_u32(symbol), parts);
            }
            Kind::List => self.list(value),
            Kind::Set => self.listed("{", parts, "}"),
            Kind::Bag => self.bag(parts),
            Kind::Tuple => self.listed("(", parts, ")"),
            Kind::Name => self.owned(heap.name_text(value)),
            Kind::Named | Kind::Application => {
                self.pieces.push(Piece::Operand(parts[0]));
                self.arguments(&parts[1..]);
            }
            Kind::GeneralSet | Kind::GeneralBag => self.general(parts[0]),
            Kind::Closure | Kind::Thunk => self.closure(TermId::from_u32(symbol), parts),
            Kind::Updated => self.updated(parts),
            Kind::Constant => {
                let domain = self.program.signature.sorts.name(SortId::from_u32(symbol));
                self.owned(format!("lambda _x: {domain}. "));
                self.pieces.push(Piece::Value(parts[0]));
            }
            Kind::Pointwise | Kind::Unreduced => self.builtin(Builtin::from_code(symbol), parts),
            Kind::Unknown => self.text("?"),
        }
    }

    fn has_operator(&self, value: Value) -> bool {
        match value.kind() {
            Kind::Fraction | Kind::Closure | Kind::Constant => true,
            Kind::List => self.heap.length(value).is_none(),
            Kind::Pointwise | Kind::Unreduced => {
                matches!(Builtin::from_code(self.heap.symbol(value)).notation(), Notation::Infix(_))
            }
            _ => false,
        }
    }

    fn text(&mut self, text: &'static str) {
        self.pieces.push(Piece::Text(text));
    }

    fn owned(&mut self, text: String) {
        self.pieces.push(Piece::Owned(text));
    }

    fn listed(&mut self, open: &'static str, items: &[Value], close: &'static str) {
        self.text(open);
        for (place, &item) in items.iter().enumerate() {
            if place > 0 {
                self.text(", ");
            }
            self.pieces.push(Piece::Value(item));
        }
        self.text(close);
    }

    fn arguments(&mut self, arguments: &[Value]) {
        if !arguments.is_empty() {
            self.listed("(", arguments, ")");
        }
    }

    fn infix(&mut self, left: Value, operator: &str, right: Value) {
        self.pieces.push(Piece::Operand(left));
        self.owned(format!(" {operator} "));
        self.pieces.push(Piece::Operand(right));
    }

    fn call(&mut self, function: FunctionId, mut arguments: &[Value]) {
        let signature = &self.program.signature;
        let name = &*signature.functions[function].name;
        if let (STRING_CONSTRUCTOR, &[codes]) = (name, arguments) {
            return self.string(codes);
        }
        self.owned(name.to_owned());
        for (parameters, _) in signature.layers(function) {
            let (own, later) = arguments.split_at(parameters.len().min(arguments.len()));
            self.arguments(own);
            arguments = later;
        }
    }

    /// A string of MCL, given the list of its code points.
    fn string(&mut self, codes: Value) {
        let (codes, _) = self.heap.items(codes);
        let character = |code| char::from_u32(self.heap.integer(code)?.try_into().ok()?);
        let text: String = codes.into_iter().map(|code| character(code).unwrap_or('?')).collect();
        self.owned(format!("{text:?}"));
    }

    fn list(&mut self, list: Value) {
        let (items, rest) = self.heap.items(list);
        if rest == Value::EMPTY_LIST {
            return self.listed("[", &items, "]");
        }
        for item in items {
            self.pieces.extend([Piece::Operand(item), Piece::Text(" |> ")]);
        }
        self.pieces.push(Piece::Operand(rest));
    }

    fn bag(&mut self, parts: &[Value]) {
        let &[elements, counts] = parts else { return self.text("{:}") };
        let entries = self.heap.parts(elements).iter().zip(self.heap.parts(counts));
        for (place, (&element, &count)) in entries.enumerate() {
            self.text(if place == 0 { "{" } else { ", " });
            self.pieces.extend([Piece::Value(element), Piece::Text(": "), Piece::Value(count)]);
        }
        self.text("}");
    }

    /// A set or a bag, by its function.
    fn general(&mut self, function: Value) {
        let parts = self.heap.parts(function);
        let is_everything =
            |base: Value| base.is(Kind::Constant) && self.heap.parts(base) == [Value::TRUE];
        if is_everything(function) {
            self.text("!{}");
        } else if function.is(Kind::Updated) && is_everything(parts[0]) {
            self.pieces.extend([Piece::Text("!"), Piece::Value(parts[1])]);
        } else {
            self.pieces.push(Piece::Value(function));
        }
    }

    fn closure(&mut self, term: TermId, captured: &[Value]) {
        let term = &self.program.terms[term];
        self.owned(self.program.text(term.span).split_whitespace().collect::<Vec<_>>().join(" "));
        for (place, (&variable, &value)) in term.free.iter().zip(captured).enumerate() {
            self.text(if place == 0 { " whr " } else { ", " });
            self.owned(format!("{} = ", self.program.variables[variable].name));
            self.pieces.push(Piece::Value(value));
        }
        if !captured.is_empty() {
            self.text(" end");
        }
    }

    /// mCRL2 writes the greatest argument first.
    fn updated(&mut self, parts: &[Value]) {
        self.pieces.push(Piece::Operand(parts[0]));
        let entries = self.heap.parts(parts[1]).iter().zip(self.heap.parts(parts[2]));
        for (&argument, &result) in entries.rev() {
            self.pieces.extend([Piece::Text("["), Piece::Value(argument), Piece::Text(" -> ")]);
            self.pieces.extend([Piece::Value(result), Piece::Text("]")]);
        }
    }

    fn builtin(&mut self, builtin: Builtin, operands: &[Value]) {
        match (builtin.notation(), operands) {
            (Notation::Prefix(sign), &[operand]) => {
                self.pieces.extend([Piece::Text(sign), Piece::Operand(operand)]);
            }
            (Notation::Infix(sign), &[left, right]) => self.infix(left, sign, right),
            (Notation::Function(name), _) => {
                self.text(name);
                self.arguments(operands);
            }
            _ => self.listed("{", operands, "}"),
        }
    }
}
