//! From the action formulas and conditions of a syntax tree to an alphabet, if they need no computing.

use crate::base::collections::Id;
use crate::base::text::{Fault, Span};
use crate::data::{Binary, Expression, Shape, Values};
use crate::logic::automaton::{Action, Alphabet, Proposition};
use crate::logic::formula::{Naming, Regular, Tree};

/// The action of each regular formula. A path is no single step, and gets the empty action.
pub(super) fn translate_actions(
    tree: &Tree,
    text: &str,
    alphabet: &mut Alphabet,
) -> Result<Option<Vec<Id<Action>>>, Fault> {
    let mut actions: Vec<Id<Action>> = Vec::with_capacity(tree.regulars.len());
    for (_, regular) in tree.regulars.iter() {
        let action = match *regular {
            Regular::Constant(value) => Action::Constant(value),
            Regular::Label(Naming::MultiAction(ref parts), _) => {
                let values = &mut alphabet.values;
                let terms = parts.iter().map(|(name, arguments)| {
                    let arguments = arguments
                        .iter()
                        .map(|&id| values.written_constant(id, &tree.expressions, text))
                        .collect::<Option<_>>()?;
                    Some(values.term(name.of(text), arguments))
                });
                let Some(terms) = terms.collect() else { return Ok(None) };
                Action::Multi(values.multi_action(terms))
            }
            Regular::Label(ref naming, span) => named_action(naming, span, text)?,
            Regular::Condition(_) | Regular::Quantifier(..) => return Ok(None),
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
        actions.push(match *regular {
            Regular::Label(_, span) => alphabet.add_action(action, span),
            _ => alphabet.actions.add(action),
        });
    }
    Ok(Some(actions))
}

/// The action of a naming that is no multi-action.
pub(crate) fn named_action(naming: &Naming, span: Span, text: &str) -> Result<Action, Fault> {
    let action = match naming {
        Naming::Tau | Naming::MultiAction(_) => Action::Tau,
        Naming::Text => Action::Text(between_quotes(span.of(text)).into()),
        Naming::Exact(label) => Action::Exact(label.clone()),
        Naming::Pattern => Action::Pattern(between_quotes(span.of(text)).into()),
        Naming::Translated(pattern) => Action::Pattern(pattern.clone()),
    };
    if let Action::Pattern(pattern) = &action {
        parse_pattern(pattern, span)?;
    }
    Ok(action)
}

/// The proposition of a condition that is a name, or compares a name with a constant.
pub(crate) fn observation(
    condition: Id<Expression>,
    tree: &Tree,
    text: &str,
    values: &mut Values,
) -> Option<Proposition> {
    let name = |id: Id<Expression>| match &tree.expressions[id].shape {
        Shape::Call(name, arguments) if arguments.is_empty() => Some(name.of(text)),
        _ => None,
    };
    match tree.expressions[condition].shape {
        Shape::Binary(Binary::Compare(comparison), left, right)
            if name(left).or(name(right)).is_some() =>
        {
            let [left, right] =
                [left, right].map(|side| values.written_constant(side, &tree.expressions, text));
            Some(Proposition::Comparison(comparison, left?, right?))
        }
        _ => name(condition).map(|name| Proposition::Name(name.into())),
    }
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
            regex_syntax::Error::Parse(error) => match error.kind() {
                regex_syntax::ast::ErrorKind::NestLimitExceeded(limit) => {
                    let cause = format!("a pattern may be nested at most {limit} deep");
                    return Fault::new(span, cause).into_limit();
                }
                other => other.to_string(),
            },
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        };
        Fault::new(span, format!("this pattern is no regular expression: {cause}"))
            .with_help("a literal parenthesis, bracket, bar or plus needs a backslash")
    })
}
