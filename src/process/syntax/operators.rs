//! Parses the sets of `allow`, `block`, `hide`, `rename` and `comm`.

use super::WrittenOperator;
use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};

/// Parses `keyword({...},`, up to the process inside.
pub(super) fn parse_operator(keyword: &str, tokens: &mut Tokens) -> Result<WrittenOperator, Fault> {
    tokens.take();
    tokens.expect("(", "`(`")?;
    tokens.expect("{", "`{` and a set of actions")?;
    let operator = match keyword {
        "allow" => WrittenOperator::Allow(items_or_none(tokens, names)?),
        "block" => WrittenOperator::Block(tokens.separated(",", name)?),
        "hide" => WrittenOperator::Hide(tokens.separated(",", name)?),
        "rename" => WrittenOperator::Rename(items_or_none(tokens, renaming)?),
        _ => WrittenOperator::Communicate(items_or_none(tokens, communication)?),
    };
    if !tokens.eat("}") {
        let fault = tokens.expected("`,` or `}`");
        let has_arguments = tokens.at("(");
        return Err(if has_arguments {
            fault.with_help("actions stand here without arguments")
        } else {
            fault
        });
    }
    tokens.expect(",", "`,` and a process")?;
    Ok(operator)
}

fn items_or_none<T>(
    tokens: &mut Tokens,
    item: fn(&mut Tokens) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    if tokens.at("}") { Ok(Vec::new()) } else { tokens.separated(",", item) }
}

fn name(tokens: &mut Tokens) -> Result<Span, Fault> {
    tokens.name("the name of an action")
}

fn names(tokens: &mut Tokens) -> Result<Vec<Span>, Fault> {
    tokens.separated("|", name)
}

fn renaming(tokens: &mut Tokens) -> Result<(Span, Span), Fault> {
    let old = name(tokens)?;
    tokens.expect("->", "`->` and the new name")?;
    Ok((old, name(tokens)?))
}

fn communication(tokens: &mut Tokens) -> Result<(Vec<Span>, Span), Fault> {
    let parties = names(tokens)?;
    if parties.len() < 2 {
        return Err(tokens.expected("`|` and a second action").without_help());
    }
    tokens.expect("->", "`->` and the result")?;
    if tokens.kind() == Kind::Word("tau") {
        let fault = Fault::new(tokens.span(), "the result of a communication cannot be `tau`");
        return Err(fault.with_help("give it a name, and `hide` that"));
    }
    Ok((parties, name(tokens)?))
}
