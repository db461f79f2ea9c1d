//! Between MCL's regular expressions, which are the basic ones of UNIX, and munu's patterns.
//!
//! Both match whole labels. What has no sure counterpart is refused with the cause.

use regex_syntax::hir::{Class, ClassUnicodeRange, Hir, HirKind, Look};

/// A basic expression has no alternatives, so a pattern becomes up to this many expressions.
const MAX_ALTERNATIVES: usize = 256;

/// The basic expression that matches just `text`.
pub(crate) fn literal(text: &str) -> String {
    let spelled = |c| match c {
        '.' | '*' | '[' | '\\' | '^' | '$' | '\'' => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(spelled).collect()
}

pub(super) fn from_basic_regexp(basic: &str) -> Result<String, String> {
    let basic = basic.strip_prefix('^').unwrap_or(basic);
    let (mut pattern, mut characters) = (String::new(), basic.chars().peekable());
    let mut is_repeatable = false;
    while let Some(c) = characters.next() {
        let was_repeatable = std::mem::replace(&mut is_repeatable, true);
        match (c, characters.next_if(|_| c == '\\')) {
            ('\\', Some('1'..='9')) => return Err("back-references are not supported".to_owned()),
            (
                '\\',
                Some(sign @ ('|' | '+' | '?' | '<' | '>' | 'w' | 'W' | 's' | 'S' | 'b' | 'B')),
            ) => {
                return Err(format!("`\\{sign}` means different things on different systems"));
            }
            ('\\', None) => return Err("this regular expression ends in a backslash".to_owned()),
            ('\\', Some(sign @ ('(' | ')' | '{' | '}'))) => {
                is_repeatable = sign != '(';
                pattern.push(sign);
            }
            ('.', _) => pattern.push('.'),
            ('*', _) if was_repeatable => pattern.push('*'),
            ('$', _) if characters.peek().is_none() => {}
            ('[', _) => bracket(&mut characters, &mut pattern)?,
            (_, escaped) => push_literal(escaped.unwrap_or(c), &mut pattern),
        }
    }
    Ok(pattern)
}

fn push_literal(c: char, pattern: &mut String) {
    if c == '\'' || regex_syntax::is_meta_character(c) {
        pattern.push('\\');
    }
    pattern.push(c);
}

/// What follows a `[`. Inside, a backslash is itself, and so is a `]` that comes first.
fn bracket(
    characters: &mut std::iter::Peekable<std::str::Chars>,
    pattern: &mut String,
) -> Result<(), String> {
    pattern.push('[');
    pattern.extend(characters.next_if_eq(&'^'));
    let start = pattern.len();
    loop {
        match characters.next().ok_or("a `[` of this regular expression is not closed")? {
            ']' if pattern.len() > start => break,
            '-' if pattern.len() > start && characters.peek() != Some(&']') => pattern.push('-'),
            '[' if characters.peek() == Some(&':') => {
                pattern.extend(
                    ['[']
                        .into_iter()
                        .chain(characters.by_ref().take_while(|&c| c != ']'))
                        .chain([']']),
                );
            }
            other => push_literal(other, pattern),
        }
    }
    pattern.push(']');
    Ok(())
}

/// Basic expressions that together match what `pattern` does. CADP matches bytes, so a class such
/// as `\d` keeps only its ASCII members, unless `is_ascii` says that the pattern names others.
pub(crate) fn to_basic_regexps(pattern: &Hir, is_ascii: bool) -> Result<Vec<String>, &'static str> {
    let each = |parts: &[Hir]| {
        parts.iter().map(|part| to_basic_regexps(part, is_ascii)).collect::<Result<Vec<_>, _>>()
    };
    let within_limit = |all: Vec<String>| {
        Some(all).filter(|all| all.len() <= MAX_ALTERNATIVES).ok_or("so many alternatives")
    };
    match pattern.kind() {
        HirKind::Empty => Ok(vec![String::new()]),
        HirKind::Literal(bytes) => Ok(vec![literal(&String::from_utf8_lossy(&bytes.0))]),
        HirKind::Class(Class::Unicode(class)) => class_of(class.ranges(), is_ascii),
        HirKind::Class(Class::Bytes(class)) => {
            class_of(class.to_unicode_class().ok_or("classes of bytes")?.ranges(), is_ascii)
        }
        HirKind::Look(_) => Err("anchors and word boundaries inside a pattern"),
        HirKind::Capture(group) => to_basic_regexps(&group.sub, is_ascii),
        HirKind::Alternation(parts) => within_limit(each(parts)?.concat()),
        HirKind::Concat(parts) => {
            let parts = parts
                .split_first()
                .filter(|(first, _)| *first.kind() == HirKind::Look(Look::Start))
                .map_or(&parts[..], |(_, rest)| rest);
            let parts = parts
                .split_last()
                .filter(|(last, _)| *last.kind() == HirKind::Look(Look::End))
                .map_or(parts, |(_, rest)| rest);
            each(parts)?.into_iter().try_fold(vec![String::new()], |heads, tails| {
                within_limit(
                    heads
                        .iter()
                        .flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}")))
                        .collect(),
                )
            })
        }
        HirKind::Repetition(repetition) => {
            let inner = to_basic_regexps(&repetition.sub, is_ascii)?;
            let is_atom = matches!(repetition.sub.kind(), HirKind::Class(_))
                || matches!(&inner[..], [only] if only.len() == 1);
            let atom = match (&inner[..], repetition.min, repetition.max) {
                ([only], ..) if is_atom => only.clone(),
                ([only], ..) => format!("\\({only}\\)"),
                (_, 0, Some(1)) => return within_limit([inner, vec![String::new()]].concat()),
                _ => return Err("alternatives inside a repetition"),
            };
            Ok(vec![match (repetition.min, repetition.max) {
                (0, None) => format!("{atom}*"),
                (least, None) => format!("{atom}\\{{{least},\\}}"),
                (least, Some(most)) => format!("{atom}\\{{{least},{most}\\}}"),
            }])
        }
    }
}

fn class_of(ranges: &[ClassUnicodeRange], is_ascii: bool) -> Result<Vec<String>, &'static str> {
    let has = |c: char| ranges.iter().any(|range| (range.start()..=range.end()).contains(&c));
    let is_negated = has(char::MAX);
    if !is_ascii
        && !ranges.iter().all(|range| {
            range.end().is_ascii() || range.start() <= '\u{80}' && range.end() == char::MAX
        })
    {
        return Err("classes of characters beyond ASCII");
    }
    let listed = |c: char| has(c) != is_negated;
    // `]` is itself only at the front, `-` only at the end, and `^` anywhere but at the front.
    let plain =
        Vec::from_iter((' '..='~').chain(['\t']).filter(|&c| listed(c) && !"]-^['".contains(c)));
    let runs = plain.chunk_by(|&a, &b| {
        a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() && a as u32 + 1 == b as u32
    });
    let runs = runs.map(|run| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => String::from_iter(run),
    });
    let those = |signs: &str| String::from_iter(signs.chars().filter(|&c| listed(c)));
    let list = those("]") + &String::from_iter(runs) + &those("[^-");
    match list.as_str() {
        _ if listed('\'') => Err("a class with a quote in it"),
        "" if is_negated => Ok(vec![".".to_owned()]),
        _ if is_negated => Ok(vec![format!("[^{list}]")]),
        "" => Ok(Vec::new()),
        "^" => Ok(vec![literal("^")]),
        "^-" => Ok(vec!["[-^]".to_owned()]),
        _ => Ok(vec![format!("[{list}]")]),
    }
}
