//! Translates between MCL's regular expressions, which are POSIX basic ones, and munu's patterns.
//!
//! Both match whole labels. A construct without an exact counterpart is refused, with the reason.

use std::iter::Peekable;
use std::str::Chars;

use regex_syntax::hir::{Class, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

/// A basic expression has no alternatives, so a pattern becomes up to this many expressions.
const MAX_ALTERNATIVES: usize = 256;

/// The basic expression that matches exactly `text`.
pub(crate) fn literal(text: &str) -> String {
    let mut basic = String::new();
    for c in text.chars() {
        if matches!(c, '.' | '*' | '[' | '\\' | '^' | '$' | '\'') {
            basic.push('\\');
        }
        basic.push(c);
    }
    basic
}

/// The pattern that matches what a basic expression does.
pub(super) fn from_basic_regexp(basic: &str) -> Result<String, String> {
    let mut characters = basic.strip_prefix('^').unwrap_or(basic).chars().peekable();
    let mut pattern = String::new();
    // At the start of the expression or of a group, `*` is an ordinary character.
    let mut at_start = true;
    while let Some(c) = characters.next() {
        let opens_group = c == '\\' && characters.peek() == Some(&'(');
        match c {
            '\\' => push_escape(characters.next(), &mut pattern)?,
            '[' => push_bracket_expression(&mut characters, &mut pattern)?,
            '.' => pattern.push('.'),
            '*' if !at_start => pattern.push('*'),
            '$' if characters.peek().is_none() => {}
            _ => push_literal(c, &mut pattern),
        }
        at_start = opens_group;
    }
    Ok(pattern)
}

/// Translates the character after a backslash.
fn push_escape(escaped: Option<char>, pattern: &mut String) -> Result<(), String> {
    match escaped {
        None => return Err("this regular expression ends in a backslash".to_owned()),
        Some('1'..='9') => return Err("back-references are not supported".to_owned()),
        Some(c @ ('|' | '+' | '?' | '<' | '>' | 'w' | 'W' | 's' | 'S' | 'b' | 'B')) => {
            return Err(format!("`\\{c}` means different things on different systems"));
        }
        Some(c @ ('(' | ')' | '{' | '}')) => pattern.push(c),
        Some(c) => push_literal(c, pattern),
    }
    Ok(())
}

fn push_literal(c: char, pattern: &mut String) {
    if c == '\'' || regex_syntax::is_meta_character(c) {
        pattern.push('\\');
    }
    pattern.push(c);
}

/// Translates what follows a `[`. Inside, a backslash is an ordinary character, and so is a `]`
/// that comes first.
fn push_bracket_expression(
    characters: &mut Peekable<Chars>,
    pattern: &mut String,
) -> Result<(), String> {
    pattern.push('[');
    if characters.next_if_eq(&'^').is_some() {
        pattern.push('^');
    }
    let start = pattern.len();
    loop {
        let is_first = pattern.len() == start;
        match characters.next().ok_or("a `[` of this regular expression is not closed")? {
            ']' if !is_first => break,
            '-' if !is_first && characters.peek() != Some(&']') => pattern.push('-'),
            // A named class, such as `[:digit:]`, is the same in both notations.
            '[' if characters.peek() == Some(&':') => {
                pattern.push('[');
                pattern.extend(characters.by_ref().take_while(|&c| c != ']'));
                pattern.push(']');
            }
            other => push_literal(other, pattern),
        }
    }
    pattern.push(']');
    Ok(())
}

/// What becomes of the members of a class that lie beyond ASCII. CADP matches bytes, and so has none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NonAscii {
    /// They are left out. In a pattern that is written in ASCII they come from a class such as `\d`.
    Drop,
    /// The class is refused, since its author may have named them.
    Refuse,
}

/// Basic expressions that together match what `pattern` does, or the construct that has none.
pub(crate) fn to_basic_regexps(
    pattern: &Hir,
    non_ascii: NonAscii,
) -> Result<Vec<String>, &'static str> {
    match pattern.kind() {
        HirKind::Empty => Ok(vec![String::new()]),
        HirKind::Literal(bytes) => Ok(vec![literal(&String::from_utf8_lossy(&bytes.0))]),
        HirKind::Class(Class::Unicode(class)) => translate_class(class.ranges(), non_ascii),
        HirKind::Class(Class::Bytes(class)) => {
            let class = class.to_unicode_class().ok_or("classes of bytes")?;
            translate_class(class.ranges(), non_ascii)
        }
        HirKind::Look(_) => Err("anchors and word boundaries inside a pattern"),
        HirKind::Capture(group) => to_basic_regexps(&group.sub, non_ascii),
        HirKind::Alternation(parts) => within_limit(translate_each(parts, non_ascii)?.concat()),
        HirKind::Concat(parts) => translate_concatenation(parts, non_ascii),
        HirKind::Repetition(repetition) => translate_repetition(repetition, non_ascii),
    }
}

fn within_limit(alternatives: Vec<String>) -> Result<Vec<String>, &'static str> {
    if alternatives.len() > MAX_ALTERNATIVES {
        return Err("so many alternatives");
    }
    Ok(alternatives)
}

fn translate_each(parts: &[Hir], non_ascii: NonAscii) -> Result<Vec<Vec<String>>, &'static str> {
    parts.iter().map(|part| to_basic_regexps(part, non_ascii)).collect()
}

/// Distributes a concatenation over the alternatives of its parts.
fn translate_concatenation(
    mut parts: &[Hir],
    non_ascii: NonAscii,
) -> Result<Vec<String>, &'static str> {
    // Whole labels are matched, so anchors at the ends say nothing.
    if let [first, rest @ ..] = parts
        && *first.kind() == HirKind::Look(Look::Start)
    {
        parts = rest;
    }
    if let [rest @ .., last] = parts
        && *last.kind() == HirKind::Look(Look::End)
    {
        parts = rest;
    }
    let mut prefixes = vec![String::new()];
    for alternatives in translate_each(parts, non_ascii)? {
        let mut longer = Vec::new();
        for prefix in &prefixes {
            for alternative in &alternatives {
                longer.push(format!("{prefix}{alternative}"));
            }
        }
        prefixes = within_limit(longer)?;
    }
    Ok(prefixes)
}

fn translate_repetition(
    repetition: &Repetition,
    non_ascii: NonAscii,
) -> Result<Vec<String>, &'static str> {
    let mut alternatives = to_basic_regexps(&repetition.sub, non_ascii)?;
    let [body] = alternatives.as_slice() else {
        let is_optional = repetition.min == 0 && repetition.max == Some(1);
        if !is_optional {
            return Err("alternatives inside a repetition");
        }
        alternatives.push(String::new());
        return within_limit(alternatives);
    };
    let is_atom = body.len() == 1 || matches!(repetition.sub.kind(), HirKind::Class(_));
    let atom = if is_atom { body.clone() } else { format!("\\({body}\\)") };
    let repeated = match (repetition.min, repetition.max) {
        (0, None) => format!("{atom}*"),
        (min, None) => format!("{atom}\\{{{min},\\}}"),
        (min, Some(max)) => format!("{atom}\\{{{min},{max}\\}}"),
    };
    Ok(vec![repeated])
}

fn translate_class(
    ranges: &[ClassUnicodeRange],
    non_ascii: NonAscii,
) -> Result<Vec<String>, &'static str> {
    let has_all_or_none_beyond_ascii = ranges.iter().all(|range| {
        range.end().is_ascii() || (range.start() <= '\u{80}' && range.end() == char::MAX)
    });
    if non_ascii == NonAscii::Refuse && !has_all_or_none_beyond_ascii {
        return Err("classes of characters beyond ASCII");
    }
    let contains = |c: char| ranges.iter().any(|range| (range.start()..=range.end()).contains(&c));
    let is_negated = contains(char::MAX);
    let is_listed = |c: char| contains(c) != is_negated;
    if is_listed('\'') {
        return Err("a class with a quote in it");
    }
    let list = bracket_list(is_listed);
    if is_negated {
        let basic = if list.is_empty() { ".".to_owned() } else { format!("[^{list}]") };
        return Ok(vec![basic]);
    }
    Ok(match list.as_str() {
        "" => Vec::new(),
        "^" => vec![literal("^")],
        "^-" => vec!["[-^]".to_owned()],
        _ => vec![format!("[{list}]")],
    })
}

/// The inside of a bracket expression for the listed ones among the tab and printable ASCII.
///
/// `]` is an ordinary character only at the front, `-` only at the end, and `^` anywhere but at
/// the front.
fn bracket_list(is_listed: impl Fn(char) -> bool) -> String {
    let mut list = String::new();
    if is_listed(']') {
        list.push(']');
    }
    let candidates = (' '..='~').chain(['\t']);
    let ordinary: Vec<char> = candidates.filter(|&c| is_listed(c) && !"]-^[".contains(c)).collect();
    let are_consecutive = |a: &char, b: &char| {
        a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() && *a as u32 + 1 == *b as u32
    };
    for run in ordinary.chunk_by(are_consecutive) {
        match *run {
            [first, _, .., last] => list.extend([first, '-', last]),
            _ => list.extend(run),
        }
    }
    list.extend("[^-".chars().filter(|&c| is_listed(c)));
    list
}
