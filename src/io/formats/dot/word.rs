//! A name or a value in a DOT file, and the lines of text that Graphviz shows for it.

use std::borrow::Cow;

use super::token::{Kind, Tokens};
use crate::base::text::Fault;

/// The tags that only change how their text looks.
const STYLE_TAGS: [&str; 6] = ["b", "font", "i", "o", "s", "u"];
const NAMED_ENTITIES: [(&str, char); 6] =
    [("amp", '&'), ("apos", '\''), ("gt", '>'), ("lt", '<'), ("nbsp", ' '), ("quot", '"')];
const MAX_ENTITY_BYTES: usize = "#x10ffff;".len();

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Word<'t> {
    /// Without its quotes or outer brackets, and with its escapes and entities.
    pub text: Cow<'t, str>,
    pub is_html: bool,
}

impl<'t> Word<'t> {
    /// Quoted texts with `+` between them are one word. If none comes next, the fault names `what`.
    #[inline]
    pub fn parse(tokens: &mut Tokens<'t>, what: &str) -> Result<Word<'t>, Fault> {
        let is_html = tokens.kind == Kind::Html;
        let text = match tokens.kind {
            Kind::Bare => tokens.take().into(),
            Kind::Html => inside(tokens.take()).into(),
            Kind::Quoted => {
                let mut text = joined_lines(inside(tokens.take()));
                while tokens.eat(Kind::Sign("+")) {
                    if tokens.kind != Kind::Quoted {
                        return Err(tokens.expected("a quoted text after `+`"));
                    }
                    text.to_mut().push_str(&joined_lines(inside(tokens.take())));
                }
                text
            }
            _ => return Err(tokens.expected(what)),
        };
        Ok(Word { text, is_html })
    }

    /// The lines that are shown, of which there is at least one. `None` for markup such as a table.
    pub fn lines(&self) -> Option<Vec<String>> {
        let lines = if self.is_html { html_lines(&self.text)? } else { plain_lines(&self.text) };
        Some(lines.iter().map(|line| decode_entities(line)).collect())
    }
}

fn inside(token: &str) -> &str {
    let mut characters = token.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

/// A backslash at the end of a line continues the text on the next.
fn joined_lines(text: &str) -> Cow<'_, str> {
    if !text.contains('\n') {
        return text.into();
    }
    text.replace("\\\r\n", "").replace("\\\n", "").into()
}

fn plain_lines(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '\\' => match characters.next_if(|next| "nlr\\\"|{}<> ".contains(*next)) {
                Some('n' | 'l' | 'r') => lines.push(std::mem::take(&mut line)),
                escaped => line.push(escaped.unwrap_or('\\')),
            },
            '\n' => lines.push(std::mem::take(&mut line)),
            '\r' => {}
            _ => line.push(c),
        }
    }
    // A break ends a line, and starts none.
    if !line.is_empty() || lines.is_empty() {
        lines.push(line);
    }
    lines
}

fn html_lines(mut text: &str) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    let mut line = String::new();
    while let Some((before, rest)) = text.split_once('<') {
        line.push_str(before);
        let (tag, after) = rest.split_once('>')?;
        let name =
            tag.split(|c: char| c == '/' || c.is_whitespace()).find(|part| !part.is_empty())?;
        if name.eq_ignore_ascii_case("br") {
            lines.push(std::mem::take(&mut line));
        } else if !STYLE_TAGS.iter().any(|style| style.eq_ignore_ascii_case(name)) {
            return None;
        }
        text = after;
    }
    lines.push(line + text);
    Some(lines.iter().map(|line| line.replace(['\r', '\n'], " ")).collect())
}

/// Replaces `&amp;`, `&#38;` and their kin. Any other `&` stays.
pub(super) fn decode_entities(mut text: &str) -> String {
    let mut decoded = String::new();
    while let Some((before, rest)) = text.split_once('&') {
        decoded.push_str(before);
        let (c, after) = entity(rest).unwrap_or(('&', rest));
        decoded.push(c);
        text = after;
    }
    decoded + text
}

/// The character for the entity that `text` starts with, after its `&`, and the rest of the text.
fn entity(text: &str) -> Option<(char, &str)> {
    let length = text.bytes().take(MAX_ENTITY_BYTES).position(|byte| byte == b';')?;
    let name = &text[..length];
    let c = if let Some(digits) = name.strip_prefix("#x") {
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
    } else if let Some(digits) = name.strip_prefix('#') {
        char::from_u32(digits.parse().ok()?)?
    } else {
        NAMED_ENTITIES.iter().find(|(own, _)| *own == name)?.1
    };
    Some((c, &text[length + 1..]))
}
