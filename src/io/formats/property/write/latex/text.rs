//! Users' text in LaTeX's mathematics. None of it is ever read as a command.

use crate::base::text::visible;

/// A name in italics, with the digits after a single letter as an index. Any other text is [`verbatim`].
pub(super) fn name(text: &str) -> String {
    let stem = text.trim_end_matches('\'');
    let primes = &text[stem.len()..];
    let is_plain = stem.starts_with(|first: char| first.is_ascii_alphabetic())
        && stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !is_plain {
        return verbatim(text);
    }
    let (letter, rest) = stem.split_at(1);
    if rest.is_empty() {
        text.to_owned()
    } else if rest.chars().all(|c| c.is_ascii_digit()) {
        format!("{letter}_{{{rest}}}{primes}")
    } else {
        format!("\\mathit{{{}}}{primes}", stem.replace('_', "\\_"))
    }
}

/// A text in typewriter type. A character that LaTeX's standard fonts lack is shown by its code.
pub(super) fn verbatim(text: &str) -> String {
    let mut out = String::from("\\texttt{");
    for c in visible(text) {
        if c.is_ascii() || is_accented_letter(c) {
            push_escaped(c, &mut out);
        } else {
            for part in c.escape_unicode() {
                push_escaped(part, &mut out);
            }
        }
    }
    out + "}"
}

fn is_accented_letter(c: char) -> bool {
    ('À'..='ÿ').contains(&c) && !"ÐðÞþ×÷".contains(c)
}

fn push_escaped(c: char, out: &mut String) {
    match c {
        '#' | '%' | '&' | ' ' => out.extend(['\\', c]),
        // Some packages make a quote a command, too.
        '\\' | '{' | '}' | '^' | '_' | '~' | '$' | '"' => {
            *out += &format!("\\symbol{{{}}}", u32::from(c))
        }
        // These would join with a neighbour into another sign.
        '`' | '-' | '<' | '>' => out.extend(['{', c, '}']),
        _ => out.push(c),
    }
}
