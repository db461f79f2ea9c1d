//! CADP's labels, such as `PUT !1 !TRUE`: a gate, and offers whose spelling gives their type and value.
//! MCL spells its constants in the same way. Linear in the text.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::data::literals::{Literal, LiteralId, Literals};

/// The constructor that makes a string, or a character, of the list of its code points.
pub(crate) const STRING_CONSTRUCTOR: &str = "string'of";

/// CADP's numbers have 32 bits, or 64 if they are real. A far longer spelling is text.
const MAX_NUMBER_LENGTH: usize = 400;
const MAX_EXPONENT: i32 = 400;

/// A type of MCL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MclType {
    Bool,
    Nat,
    Int,
    Real,
    Char,
    String,
    /// No offer has this type.
    NatSet,
}

/// A gate or an offer, typed by its spelling.
pub(super) enum Part<'l> {
    Bool(bool),
    Nat(IBig),
    Int(IBig),
    Real(RBig),
    Char(char),
    String(&'l str),
    Quoted(String),
}

/// The gate and the offers. An offer starts at each `!` that is neither quoted nor escaped.
pub(super) fn split_label(label: &str) -> (&str, Vec<&str>) {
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
    pub fn parse(offer: &'l str) -> Part<'l> {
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

    pub fn has_type(&self, wanted: MclType) -> bool {
        match self {
            Part::Bool(_) => wanted == MclType::Bool,
            Part::Nat(_) => matches!(wanted, MclType::Nat | MclType::Int),
            Part::Int(_) => wanted == MclType::Int,
            Part::Real(_) => wanted == MclType::Real,
            Part::Char(_) => wanted == MclType::Char,
            Part::String(_) | Part::Quoted(_) => wanted == MclType::String,
        }
    }

    pub fn literal(&self, literals: &mut Literals) -> LiteralId {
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
