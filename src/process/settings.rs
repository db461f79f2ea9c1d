//! Gives constants other values, by changing the right sides of their equations in the text.
//!
//! So whoever reads the text later sees the same values. Every line keeps its number.

use crate::base::text::{Diagnostic, Error, Fault, Source, Span, one_of, quote};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Declarations, Expressions, Shape, parse_expression};

/// A message lists the constants if there are at most so many.
const MAX_LISTED: usize = 12;

/// The specification with each of the `settings`, such as `N = 5`, in place of the constant's equation.
pub(crate) fn with_settings(mut source: Source, settings: &[String]) -> Result<Source, Error> {
    for setting in settings {
        let setting = Source::new("<setting>".to_owned(), setting.clone());
        let (name, value) = parse_setting(&setting.text).map_err(|fault| setting.error(fault))?;
        let old = right_side(name.of(&setting.text), &source)?;
        let line_breaks = "\n".repeat(old.of(&source.text).matches('\n').count());
        let lines = value.of(&setting.text).lines();
        let code: Vec<_> = lines.filter_map(|line| line.split('%').next()).collect();
        let new = format!(" {}{line_breaks}", code.join(" "));
        let origin = format!("this text comes from the setting {}", quote(&setting.text));
        source.replace(old, &new, origin);
    }
    Ok(source)
}

impl Source {
    /// The names of the constants of a specification that have an equation to set.
    pub fn constants(&self) -> Result<Vec<String>, Error> {
        let constants = defined_constants(&self.text).map_err(|fault| self.error(fault))?;
        Ok(constants.iter().map(|name| name.of(&self.text).to_owned()).collect())
    }
}

/// The name and the value.
fn parse_setting(text: &str) -> Result<(Span, Span), Fault> {
    let mut tokens = Tokens::new(text);
    let name = tokens.name("the name of a constant, as in `N = 5`")?;
    tokens.expect("=", "`=` and a value, as in `N = 5`")?;
    let start = tokens.span();
    let mut expressions = Expressions::default();
    parse_expression(&mut tokens, &mut expressions)?;
    let value = tokens.since(start);
    for expression in expressions.items() {
        if let Shape::Call(used, arguments) = &expression.shape
            && arguments.is_empty()
            && used.of(text) == name.of(text)
        {
            return Err(Fault::new(*used, "a new value cannot use the old one, which it replaces"));
        }
    }
    tokens.eat(";");
    if !tokens.at_end() {
        return Err(tokens.expected("an operator or the end of the value"));
    }
    Ok((name, value))
}

/// All between the `=` and the `;` of the only equation of a constant.
fn right_side(name: &str, source: &Source) -> Result<Span, Error> {
    let text = &source.text;
    let constants = defined_constants(text).map_err(|fault| source.error(fault))?;
    let own: Vec<_> = constants.iter().filter(|constant| constant.of(text) == name).collect();
    let left = match own[..] {
        [only] => only,
        [_, &second, ..] => {
            let cause = format!("{} has several equations, so it cannot be set", quote(name));
            return Err(source.error(Fault::new(second, cause)));
        }
        [] => {
            let cause = format!("there is no equation for a constant {} to set", quote(name));
            let help = match constants.len() {
                1..=MAX_LISTED => {
                    format!("set {}", one_of(constants.iter().map(|own| quote(own.of(text)))))
                }
                _ => format!("a constant is defined as in `map {name}: Nat; eqn {name} = 3;`"),
            };
            return Err(Error::input(Diagnostic::new(cause).in_file(&source.name).with_help(help)));
        }
    };
    let mut tokens = Tokens::from(text, left.end());
    let start = skip_past(Kind::Sign("="), &mut tokens).end();
    Ok(Span::new(start, skip_past(Kind::Sign(";"), &mut tokens).start()))
}

/// The left sides that are only a name, of the equations without a condition.
fn defined_constants(text: &str) -> Result<Vec<Span>, Fault> {
    let mut declarations = Declarations::default();
    let mut expressions = Expressions::default();
    declarations.parse_specification(Tokens::new(text), &mut expressions)?;
    let mut constants = Vec::new();
    for equation in &declarations.equations {
        if let Shape::Call(name, arguments) = &expressions[equation.left].shape
            && arguments.is_empty()
            && equation.condition.is_none()
        {
            constants.push(*name);
        }
    }
    Ok(constants)
}

/// The span of the next such token.
pub(super) fn skip_past(kind: Kind, tokens: &mut Tokens) -> Span {
    loop {
        let token = tokens.take();
        if token.kind == kind || token.kind == Kind::End {
            return token.span;
        }
    }
}
