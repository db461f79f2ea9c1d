//! From the action formulas of a syntax tree to the actions of an alphabet.

use super::{Action, Alphabet};
use crate::data::{Shape, needs_computing};
use crate::formula::{Naming, Regular, Tree};
use crate::graph::Id;
use crate::text::{Fault, Span};

/// The action of each regular formula. A path is no single step, and gets the empty action.
pub(super) fn translate_actions(
    tree: &Tree,
    text: &str,
    alphabet: &mut Alphabet,
) -> Result<Vec<Id<Action>>, Fault> {
    let mut actions: Vec<Id<Action>> = Vec::with_capacity(tree.regulars.len());
    for (_, regular) in tree.regulars.iter() {
        let action = match *regular {
            Regular::Constant(value) => Action::Constant(value),
            Regular::Label(ref naming, span) => {
                let action = named(naming, span, tree, text, alphabet)?;
                actions.push(alphabet.add_action(action, span));
                continue;
            }
            Regular::Condition(condition) => match tree.expressions[condition].shape {
                Shape::Boolean(value) => Action::Constant(value),
                _ => {
                    let span = tree.expressions[condition].span;
                    return Err(needs_computing(
                        span,
                        "inside a modality, `val` may hold only `true` or `false`",
                    ));
                }
            },
            Regular::Not(operand) => Action::Not(actions[operand.index()]),
            Regular::Binary(connective, left, right) => {
                Action::Binary(connective, actions[left.index()], actions[right.index()])
            }
            Regular::Empty
            | Regular::Sequence(..)
            | Regular::Choice(..)
            | Regular::Star(_)
            | Regular::Plus(_) => Action::Constant(false),
        };
        actions.push(alphabet.actions.add(action));
    }
    Ok(actions)
}

fn named(
    naming: &Naming,
    span: Span,
    tree: &Tree,
    text: &str,
    alphabet: &mut Alphabet,
) -> Result<Action, Fault> {
    let values = &mut alphabet.values;
    Ok(match naming {
        Naming::Tau => Action::Tau,
        Naming::Text => Action::Text(between_quotes(span.of(text)).into()),
        Naming::Pattern => {
            let pattern = between_quotes(span.of(text));
            parse_pattern(pattern, span)?;
            Action::Pattern(pattern.into())
        }
        Naming::Exact(label) => Action::Exact(label.clone()),
        Naming::Translated(pattern) => {
            parse_pattern(pattern, span)?;
            Action::Pattern(pattern.clone())
        }
        Naming::MultiAction(parts) => {
            let mut terms = Vec::new();
            for (name, arguments) in parts {
                let arguments =
                    arguments.iter().map(|&id| values.constant(id, &tree.expressions, text));
                let arguments = arguments.collect::<Result<_, _>>()?;
                terms.push(values.term(name.of(text), arguments));
            }
            Action::Multi(values.multi_action(terms))
        }
    })
}

fn between_quotes(quoted: &str) -> &str {
    let mut characters = quoted.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

/// Parses the label pattern that is written at `span`.
pub(crate) fn parse_pattern(pattern: &str, span: Span) -> Result<regex_syntax::hir::Hir, Fault> {
    regex_syntax::parse(pattern).map_err(|error| {
        let cause = match &error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        };
        Fault::new(span, format!("this pattern is no regular expression: {cause}"))
            .with_help("a literal parenthesis, bracket, bar or plus needs a backslash")
    })
}
