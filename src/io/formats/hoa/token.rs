//! The tokens of HOA. Line breaks are blanks, and comments nest.

use crate::base::text::{Fault, Span, quote};
use crate::data::syntax::is_blank;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind<'t> {
    /// A name and its colon.
    Header(&'t str),
    Name(&'t str),
    Alias(&'t str),
    Number(u32),
    Text,
    Sign(&'static str),
    /// With what is wrong.
    Faulty(&'static str),
    Stray,
    End,
}

pub(super) const ABORT: Kind = Kind::Sign("--ABORT--");
const SIGNS: [&str; 12] =
    ["[", "]", "!", "&", "|", "{", "}", "(", ")", "--BODY--", "--END--", "--ABORT--"];

pub(super) struct Tokens<'t> {
    text: &'t str,
    pub next: (Kind<'t>, Span),
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        Tokens { text, next: scan(text, 0) }
    }

    pub fn take(&mut self) -> Span {
        let span = self.next.1;
        self.next = scan(self.text, span.end());
        span
    }

    pub fn eat(&mut self, sign: &'static str) -> bool {
        let found = self.next.0 == Kind::Sign(sign);
        if found {
            self.take();
        }
        found
    }

    pub fn expect(&mut self, sign: &'static str, wanted: &str) -> Result<(), Fault> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    pub fn number(&mut self, wanted: &str) -> Result<(u32, Span), Fault> {
        match self.next.0 {
            Kind::Number(number) => Ok((number, self.take())),
            _ => Err(self.expected(wanted)),
        }
    }

    /// The string that comes next, if one does.
    pub fn string(&mut self) -> Option<(String, Span)> {
        let span = (self.next.0 == Kind::Text).then(|| self.take())?;
        let mut inside = span.of(self.text).chars().skip(1).peekable();
        let characters =
            std::iter::from_fn(|| match inside.next().filter(|_| inside.peek().is_some())? {
                '\\' => inside.next(),
                plain => Some(plain),
            });
        Some((characters.collect(), span))
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        let (kind, span) = self.next;
        match kind {
            Kind::Faulty(cause) => Fault::new(span, cause),
            Kind::End => Fault::new(span, format!("expected {wanted}, found the end of the input")),
            _ => {
                Fault::new(span, format!("expected {wanted}, found {}", quote(span.of(self.text))))
            }
        }
    }
}

fn scan(text: &str, from: usize) -> (Kind<'_>, Span) {
    let mut rest = text[from..].trim_start_matches(is_blank);
    while let Some(after) = after_comment(rest) {
        rest = after.trim_start_matches(is_blank);
    }
    let Some(first) = rest.chars().next() else { return (Kind::End, Span::new(from, from)) };
    let name = || {
        &rest[..1 + rest
            .bytes()
            .skip(1)
            .take_while(|&byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
            .count()]
    };
    let (kind, length) = match first {
        '0'..='9' => {
            let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
            let kind = match digits.parse::<i32>() {
                _ if digits.len() > 1 && first == '0' => {
                    Kind::Faulty("a number in HOA has no leading zero")
                }
                Ok(number) => Kind::Number(number as u32),
                Err(_) => Kind::Faulty("a number in HOA is below 2^31"),
            };
            (kind, digits.len())
        }
        'a'..='z' | 'A'..='Z' | '_' if rest[name().len()..].starts_with(':') => {
            (Kind::Header(name()), name().len() + 1)
        }
        'a'..='z' | 'A'..='Z' | '_' => (Kind::Name(name()), name().len()),
        '@' => (Kind::Alias(name()), name().len()),
        '"' | '“' | '„' => {
            let (mut is_escaped, closers) = (false, if first == '"' { "\"" } else { "”“" });
            let end = rest.char_indices().skip(1).find(|&(_, c)| {
                let closes = !is_escaped && closers.contains(c);
                is_escaped = !is_escaped && c == '\\';
                closes
            });
            end.map_or((Kind::Faulty("this quote is not closed"), first.len_utf8()), |(at, c)| {
                (Kind::Text, at + c.len_utf8())
            })
        }
        _ if rest.starts_with("/*") => (Kind::Faulty("this comment is not closed"), 2),
        _ => SIGNS
            .iter()
            .find(|sign| rest.starts_with(**sign))
            .map_or((Kind::Stray, first.len_utf8()), |sign| (Kind::Sign(sign), sign.len())),
    };
    let start = text.len() - rest.len();
    (kind, Span::new(start, start + length))
}

fn after_comment(text: &str) -> Option<&str> {
    let (mut depth, mut at) = (1, 2);
    text.strip_prefix("/*")?;
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(&text[at..])
}
