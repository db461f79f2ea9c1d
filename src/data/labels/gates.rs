//! CADP's labels, such as `PUT !1 !TRUE`, and the shapes of the action patterns that match them.
//!
//! A shape says which labels a pattern can match, and which of their offers it looks at. Each shape is
//! entered in the label index as an action of its own, whose arguments are those offers. From then on a
//! pattern is matched like any action of mCRL2's. The cost is the labels times the shapes of their gate.

use dashu_int::IBig;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::LabelIndex;
use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::data::literals::{Literal, LiteralId, Literals};

/// The constructor that makes a string, or a character, of the list of its code points.
pub(crate) const STRING_CONSTRUCTOR: &str = "string'of";

/// CADP's numbers have 32 bits, or 64 if they are real. A far longer spelling is text.
const MAX_NUMBER_LENGTH: usize = 400;
const MAX_EXPONENT: i32 = 400;

/// A type of MCL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OfferType {
    Bool,
    Nat,
    Int,
    Real,
    Char,
    String,
    /// No offer has this type.
    NatSet,
}

/// What a pattern asks of one part of a label. The gate is the first part, and a string.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Gate(Box<str>),
    Any,
    AnyOf(OfferType),
    /// The part has this type, and its value is an argument of the shape's action.
    Value(OfferType),
    /// Any number of parts. A shape has at most one of these.
    Rest,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PatternShape(pub Vec<Slot>);

/// A gate or an offer, typed by its spelling.
enum Part<'l> {
    Bool(bool),
    Nat(IBig),
    Int(IBig),
    Real(RBig),
    Char(char),
    String(&'l str),
    Quoted(String),
}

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

/// The gate and the offers. An offer starts at each `!` that is neither quoted nor escaped.
fn split_label(label: &str) -> (&str, Vec<&str>) {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut is_in_string = false;
    let mut at = 0;
    let bytes = label.as_bytes();
    while at < bytes.len() {
        match bytes[at..] {
            [b'\\', ..] => at += 1,
            [b'"', ..] => is_in_string = !is_in_string,
            _ if is_in_string => {}
            // An apostrophe alone, as in a name with a prime, quotes nothing.
            [b'\'', b'!' | b'"', b'\'', ..] => at += 2,
            [b'!', ..] => {
                parts.push(label[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
        at += 1;
    }
    parts.push(label[start..].trim());
    (parts.remove(0), parts)
}

impl<'l> Part<'l> {
    fn parse(offer: &'l str) -> Part<'l> {
        if offer.eq_ignore_ascii_case("true") || offer.eq_ignore_ascii_case("false") {
            return Part::Bool(offer.eq_ignore_ascii_case("true"));
        }
        if let Some(number) = parse_decimal(offer) {
            if offer.contains(['.', 'e', 'E']) {
                return Part::Real(number);
            }
            let is_signed = offer.starts_with(['+', '-']);
            let whole = number.into_parts().0;
            return if is_signed { Part::Int(whole) } else { Part::Nat(whole) };
        }
        let inside = |quote| offer.strip_prefix(quote)?.strip_suffix(quote).map(decode_escapes);
        if let Some(text) = inside('\'')
            && let [only] = text.chars().take(2).collect::<Vec<_>>()[..]
        {
            return Part::Char(only);
        }
        inside('"').map_or(Part::String(offer), Part::Quoted)
    }

    fn has_type(&self, wanted: OfferType) -> bool {
        match self {
            Part::Bool(_) => wanted == OfferType::Bool,
            Part::Nat(_) => matches!(wanted, OfferType::Nat | OfferType::Int),
            Part::Int(_) => wanted == OfferType::Int,
            Part::Real(_) => wanted == OfferType::Real,
            Part::Char(_) => wanted == OfferType::Char,
            Part::String(_) | Part::Quoted(_) => wanted == OfferType::String,
        }
    }

    fn literal(&self, literals: &mut Literals) -> LiteralId {
        match self {
            Part::Bool(holds) => literals.boolean(*holds),
            Part::Nat(number) | Part::Int(number) => literals.add(Literal::Integer(number.clone())),
            Part::Real(number) => literals.add(Literal::number(number.clone())),
            Part::Char(only) => string_literal(&only.to_string(), literals),
            Part::String(text) => string_literal(text, literals),
            Part::Quoted(text) => string_literal(text, literals),
        }
    }
}

fn string_literal(text: &str, literals: &mut Literals) -> LiteralId {
    let codes = text.chars().map(|c| literals.add(Literal::Integer(u32::from(c).into()))).collect();
    let list = literals.add(Literal::List(codes));
    literals.term(STRING_CONSTRUCTOR, vec![list])
}

/// The exact value of a number such as `3`, `-0.25` or `1.5E3`.
pub(crate) fn parse_decimal(text: &str) -> Option<RBig> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    if digits.len() > MAX_NUMBER_LENGTH || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let exponent: i32 = exponent.parse().ok()?;
    if !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent) {
        return None;
    }
    let exponent = exponent - fraction.len() as i32;
    let scale = IBig::from(10).pow(exponent.unsigned_abs() as usize);
    let digits = RBig::from(digits.parse::<IBig>().ok()?);
    let size = if exponent < 0 { digits / scale } else { digits * scale };
    Some(if mantissa.starts_with('-') { -size } else { size })
}

/// The text that the inside of a string or a character stands for. The escapes are those of C.
pub(crate) fn decode_escapes(inside: &str) -> String {
    let mut text = String::new();
    let mut rest = inside;
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let (character, length) = match after.chars().next() {
            None => ('\\', 0),
            Some('n') => ('\n', 1),
            Some('t') => ('\t', 1),
            Some('r') => ('\r', 1),
            Some('x') => match code_point(&after[1..], 16, 2) {
                Some((character, digits)) => (character, 1 + digits),
                None => ('x', 1),
            },
            Some(other) => code_point(after, 8, 3).unwrap_or((other, other.len_utf8())),
        };
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

/// The character whose code `text` starts with, and the number of its digits.
fn code_point(text: &str, radix: u32, max_digits: usize) -> Option<(char, usize)> {
    let digits = text.chars().take(max_digits).take_while(|c| c.is_digit(radix)).count();
    let code = u32::from_str_radix(&text[..digits], radix).ok()?;
    Some((char::from_u32(code)?, digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_and_escaped_marks_start_no_offer() {
        let (gate, offers) = split_label(r#"G!1 !"a!\"!" !'!' !x\!y !it's !CONS (1, NIL) "#);
        assert_eq!(gate, "G");
        assert_eq!(offers, ["1", r#""a!\"!""#, "'!'", r"x\!y", "it's", "CONS (1, NIL)"]);
    }

    #[test]
    fn decimals_are_exact() {
        assert_eq!(parse_decimal("-0.25e1"), Some(RBig::from(-5) / IBig::from(2)));
        assert_eq!(parse_decimal("+03"), Some(RBig::from(3)));
        for text in ["", ".", "e1", "1e", "1_0", "--1", "1e999999999"] {
            assert_eq!(parse_decimal(text), None, "{text}");
        }
    }
}
