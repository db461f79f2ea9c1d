//! From the action formulas and conditions of a syntax tree to an alphabet, if they have no data to
//! evaluate.

use regex_syntax::ast::ErrorKind as SyntaxErrorKind;
use regex_syntax::hir::Hir;

use crate::base::collections::{Id, IdVec};
use crate::base::text::{Fault, Span};
use crate::data::{Binary, Expression, LiteralId, Literals, Shape};
use crate::logic::automaton::{Action, Alphabet, Proposition};
use crate::logic::formula::{Naming, Regular, Tree};

/// The action of each regular formula. A path is not a single step, and gets the action `false`.
pub(super) type Actions = IdVec<Id<Regular>, Id<Action>>;

/// Adds the tree's actions to `alphabet`. The result is `None` if one of them has data to evaluate.
pub(super) fn translate_actions(
    tree: &Tree,
    text: &str,
    alphabet: &mut Alphabet,
) -> Result<Option<Actions>, Fault> {
    let mut actions = Actions::default();
    for regular in tree.regulars.items() {
        let action = match *regular {
            Regular::Constant(value) => alphabet.actions.add(Action::Constant(value)),
            Regular::Label(Naming::MultiAction(ref parts), span) => {
                let Some(value) = constant_multi_action(parts, tree, text, &mut alphabet.values)
                else {
                    return Ok(None);
                };
                alphabet.add_action(Action::Multi(value), span)
            }
            Regular::Label(Naming::Offers(..), _) => return Ok(None),
            Regular::Label(ref naming, span) => {
                alphabet.add_action(named_action(naming, span, text)?, span)
            }
            Regular::Condition(_) | Regular::Quantifier(..) => return Ok(None),
            Regular::Not(operand) => alphabet.actions.add(Action::Not(actions[operand])),
            Regular::Binary(connective, left, right) => {
                alphabet.actions.add(Action::Binary(connective, actions[left], actions[right]))
            }
            Regular::Empty
            | Regular::Sequence(..)
            | Regular::Choice(..)
            | Regular::Star(_)
            | Regular::Plus(_) => alphabet.actions.add(Action::Constant(false)),
        };
        actions.add(action);
    }
    Ok(Some(actions))
}

/// The value of a multi-action, if all its arguments are written as constants.
fn constant_multi_action(
    parts: &[(Span, Vec<Id<Expression>>)],
    tree: &Tree,
    text: &str,
    values: &mut Literals,
) -> Option<LiteralId> {
    let mut terms = Vec::new();
    for (name, arguments) in parts {
        let mut constants = Vec::new();
        for &argument in arguments {
            constants.push(values.written_constant(argument, &tree.expressions, text)?);
        }
        terms.push(values.term(name.of(text), constants));
    }
    Some(values.multi_action(terms))
}

/// The action that is written at `span`. `naming` must not be one with arguments.
pub(crate) fn named_action(naming: &Naming, span: Span, text: &str) -> Result<Action, Fault> {
    let action = match naming {
        Naming::Tau | Naming::MultiAction(_) | Naming::Offers(..) => Action::Tau,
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

fn between_quotes(quoted: &str) -> &str {
    let mut characters = quoted.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

/// The proposition of a condition that is a name, or compares a name with a constant.
pub(crate) fn observation(
    condition: Id<Expression>,
    tree: &Tree,
    text: &str,
    values: &mut Literals,
) -> Option<Proposition> {
    let as_name = |id: Id<Expression>| match &tree.expressions[id].shape {
        Shape::Call(name, arguments) if arguments.is_empty() => Some(name.of(text)),
        _ => None,
    };
    match tree.expressions[condition].shape {
        Shape::Binary(Binary::Compare(comparison), left, right)
            if as_name(left).is_some() || as_name(right).is_some() =>
        {
            let left = values.written_constant(left, &tree.expressions, text);
            let right = values.written_constant(right, &tree.expressions, text);
            Some(Proposition::Comparison(comparison, left?, right?))
        }
        _ => as_name(condition).map(|name| Proposition::Name(name.into())),
    }
}

/// Parses the label pattern that is written at `span`.
pub(crate) fn parse_pattern(pattern: &str, span: Span) -> Result<Hir, Fault> {
    regex_syntax::parse(pattern).map_err(|error| pattern_fault(&error, span))
}

fn pattern_fault(error: &regex_syntax::Error, span: Span) -> Fault {
    let cause = match error {
        regex_syntax::Error::Parse(error) => {
            if let SyntaxErrorKind::NestLimitExceeded(limit) = error.kind() {
                let cause = format!("a pattern may be nested at most {limit} deep");
                return Fault::new(span, cause).into_limit();
            }
            error.kind().to_string()
        }
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    };
    Fault::new(span, format!("this pattern is no regular expression: {cause}"))
        .with_help("a literal parenthesis, bracket, bar or plus needs a backslash")
}
