//! Wording of messages: quoting users' text, lists, plurals, and "did you mean".

use super::{Diagnostic, Error};

/// Characters of users' text that a message repeats, and that a suggestion compares.
const LONGEST: usize = 72;

/// The text on one line, with its middle left out if it is long.
pub(crate) fn shorten(text: &str) -> String {
    let lines = text.lines().map(|line| if line.len() < text.len() { line.trim() } else { line });
    let line: Vec<char> = lines.collect::<Vec<_>>().join(" ").chars().collect();
    if line.len() <= LONGEST {
        return line.into_iter().collect();
    }
    let (head, tail) = (&line[..LONGEST / 2], &line[line.len() - LONGEST / 2..]);
    format!("{}...{}", String::from_iter(head), String::from_iter(tail))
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

/// The option called `wanted`, in any case, or an error that lists them all.
pub(crate) fn choose<'a, T>(
    wanted: &str,
    what: &str,
    options: &'a [T],
    name: impl Fn(&T) -> &'static str,
) -> Result<&'a T, Error> {
    options.iter().find(|option| name(option).eq_ignore_ascii_case(wanted)).ok_or_else(|| {
        let known = one_of(options.iter().map(|option| name(option).to_owned()));
        Error::input(Diagnostic::new(format!("{} is not {what}; choose {known}", quote(wanted))))
    })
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

/// A label as it stands between a formula's double quotes.
pub(crate) fn escape(label: &str) -> String {
    label.replace('\\', "\\\\").replace('"', "\\\"")
}

/// The inverse of [`escape`]. Any other backslash is itself.
pub(crate) fn unescape(text: &str) -> String {
    let mut characters = text.chars().peekable();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next_if(|next| matches!(next, '"' | '\\')).or(Some('\\')),
        other => Some(other),
    })
    .collect()
}

/// What a name stands for that may be in quotes of any kind.
pub(crate) fn unquoted(name: &str) -> String {
    match name.strip_prefix(['"', '“', '„']).and_then(|rest| rest.strip_suffix(['"', '”', '“']))
    {
        Some(inside) => unescape(inside),
        None => name.to_owned(),
    }
}

/// "1 state", "2 states".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The three candidates closest to `wanted`, best first. One that starts with the same name
/// beats one that does not, since the slip is then in the arguments.
pub(crate) fn nearest<'a>(wanted: &str, candidates: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    fn folded(text: &str) -> String {
        text.chars().filter(|c| *c != ' ').take(LONGEST).flat_map(char::to_lowercase).collect()
    }
    fn name(text: &str) -> &str {
        text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
    }
    let wanted = folded(wanted);
    let mut best = Vec::new();
    for candidate in candidates {
        let text = folded(candidate);
        let name_distance = strsim::osa_distance(name(&wanted), name(&text));
        if best.get(2).is_some_and(|&((worst, _), _)| name_distance > worst) {
            continue;
        }
        let rank = (name_distance, strsim::osa_distance(&wanted, &text));
        best.insert(best.partition_point(|&(other, _)| other <= rank), (rank, candidate));
        best.truncate(3);
    }
    best.into_iter().map(|(_, candidate)| candidate).collect()
}
