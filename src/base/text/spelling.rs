//! Wording of messages: quoting users' text, lists, plurals, and "did you mean".

use super::shown::needs_escape;
use super::{Diagnostic, Error};

/// How many characters of a user's text a message repeats, and a suggestion compares.
const MAX_CHARACTERS: usize = 72;
const MAX_SUGGESTIONS: usize = 3;

/// The text on one line, with its middle left out if it is long.
pub(crate) fn shorten(text: &str) -> String {
    let mut lines = Vec::new();
    for line in text.lines() {
        // A text without a line break keeps its blanks, which may be part of a label.
        let is_whole_text = line.len() == text.len();
        lines.push(if is_whole_text { line } else { line.trim() });
    }
    let joined = lines.join(" ");
    let length = joined.chars().count();
    if length <= MAX_CHARACTERS {
        return joined;
    }
    let offset = |count| joined.char_indices().nth(count).map_or(0, |(offset, _)| offset);
    let (head, after_head) = joined.split_at(offset(MAX_CHARACTERS / 2));
    let (before_tail, tail) = joined.split_at(offset(length - MAX_CHARACTERS / 2));
    // A word is cut only if nothing else would be left.
    let mut whole_head = head;
    if after_head.starts_with(is_in_word) {
        whole_head = head.trim_end_matches(is_in_word);
    }
    let mut whole_tail = tail;
    if before_tail.ends_with(is_in_word) {
        whole_tail = tail.trim_start_matches(is_in_word);
    }
    let head = if whole_head.is_empty() { head } else { whole_head };
    let tail = if whole_tail.is_empty() { tail } else { whole_tail };
    format!("{} ... {}", head.trim_end(), tail.trim_start())
}

/// Whether a character can be part of a name or a number.
pub(crate) fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", shorten(text))
}

/// "a", "a or b", "a, b or c".
pub(crate) fn one_of(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> = items.into_iter().collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The option called `wanted`, in upper or lower case, or an error that lists them all.
pub(crate) fn choose<'a, T>(
    wanted: &str,
    what: &str,
    options: &'a [T],
    name: impl Fn(&T) -> &'static str,
) -> Result<&'a T, Error> {
    if let Some(option) = options.iter().find(|option| name(option).eq_ignore_ascii_case(wanted)) {
        return Ok(option);
    }
    let known = one_of(options.iter().map(|option| name(option).to_owned()));
    let message = format!("{} is not {what}; choose {known}", quote(wanted));
    Err(Error::input(Diagnostic::new(message)))
}

/// Gives an enum without fields its `ALL`, its `name`, and printing and parsing by those names.
macro_rules! named_options {
    ($type:ident, $noun:literal, $($option:ident => $name:literal),+) => {
        impl $type {
            /// Every option.
            pub const ALL: &[$type] = &[$($type::$option),+];

            /// Its name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $($type::$option => $name),+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::base::text::Error;

            fn from_str(name: &str) -> Result<$type, Self::Err> {
                $crate::base::text::choose(name, $noun, $type::ALL, |option| option.name()).copied()
            }
        }
    };
}
pub(crate) use named_options;

/// A label as it stands between a formula's double quotes. A character that would break the line,
/// or that a terminal does not show, is written by its code, as in `\u{a}`.
pub(crate) fn escape(label: &str) -> String {
    let mut text = String::new();
    for c in label.chars() {
        if matches!(c, '"' | '\\') {
            text.extend(['\\', c]);
        } else if needs_escape(c) {
            text.extend(c.escape_unicode());
        } else {
            text.push(c);
        }
    }
    text
}

/// The inverse of [`escape`]. Any other backslash is kept.
pub(crate) fn unescape(mut text: &str) -> String {
    let mut label = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        let (c, rest) = escaped_character(after).unwrap_or(('\\', after));
        label.push_str(before);
        label.push(c);
        text = rest;
    }
    label + text
}

/// The character for the escape that `text` continues after its backslash, and the rest of the text.
fn escaped_character(text: &str) -> Option<(char, &str)> {
    if let Some(rest) = text.strip_prefix(['"', '\\']) {
        return Some((text.chars().next()?, rest));
    }
    let code = text.strip_prefix("u{")?;
    let (digits, rest) = code.split_at(code.bytes().take_while(u8::is_ascii_hexdigit).count());
    let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    Some((c, rest.strip_prefix('}')?))
}

/// The name without its double quotes, plain or typographic, and its escapes, if it is quoted.
pub(crate) fn unquoted(name: &str) -> String {
    if let Some(rest) = name.strip_prefix(['"', '“', '„'])
        && let Some(inside) = rest.strip_suffix(['"', '”', '“'])
    {
        return unescape(inside);
    }
    name.to_owned()
}

/// "1 state", "2 states".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The edit distances between two labels. That of the action names is compared first, since a
/// label with the same name most likely has a typo in its arguments.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    of_names: usize,
    of_texts: usize,
}

/// The few candidates that are closest to `wanted`, best first.
pub(crate) fn nearest<'a>(wanted: &str, candidates: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let wanted = normalised(wanted);
    let mut best: Vec<(Distance, &str)> = Vec::new();
    for candidate in candidates {
        let text = normalised(candidate);
        let of_names = strsim::osa_distance(leading_name(&wanted), leading_name(&text));
        if let Some((worst, _)) = best.get(MAX_SUGGESTIONS - 1)
            && of_names > worst.of_names
        {
            continue;
        }
        let distance = Distance { of_names, of_texts: strsim::osa_distance(&wanted, &text) };
        let position = best.partition_point(|&(other, _)| other <= distance);
        best.insert(position, (distance, candidate));
        best.truncate(MAX_SUGGESTIONS);
    }
    best.into_iter().map(|(_, candidate)| candidate).collect()
}

/// The start of a text, in lower case and without spaces.
fn normalised(text: &str) -> String {
    text.chars().filter(|c| *c != ' ').take(MAX_CHARACTERS).flat_map(char::to_lowercase).collect()
}

fn leading_name(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}
