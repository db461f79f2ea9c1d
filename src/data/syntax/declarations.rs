//! The data sections of an mCRL2 specification or formula file, as written. They come in any order.

use std::sync::Arc;

use super::sort_syntax::{
    Declared, WrittenSort, parse_names, parse_product, parse_sort, parse_variables,
};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Expression, Expressions, parse_expression};

#[derive(Clone, Debug, Default)]
pub(crate) struct Declarations {
    /// The name of each sort, and its definition if it has one.
    pub sorts: Vec<(Span, Option<Arc<WrittenSort>>)>,
    pub constructors: Vec<Declared>,
    pub mappings: Vec<Declared>,
    /// The name of each action, and the sorts of its arguments.
    pub actions: Vec<(Span, Arc<[WrittenSort]>)>,
    pub equations: Vec<WrittenEquation>,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenEquation {
    pub variables: Arc<[Declared]>,
    pub condition: Option<Id<Expression>>,
    pub left: Id<Expression>,
    pub right: Id<Expression>,
}

pub(crate) fn is_data_section(kind: Kind) -> bool {
    matches!(kind, Kind::Word("sort" | "cons" | "map" | "var" | "eqn" | "act"))
}

pub(crate) fn ends_section(kind: Kind) -> bool {
    is_data_section(kind)
        || matches!(kind, Kind::End | Kind::Word("form" | "glob" | "proc" | "init"))
}

fn skip_section(tokens: &mut Tokens) {
    tokens.take();
    while !ends_section(tokens.kind()) {
        tokens.take();
    }
}

impl Declarations {
    pub fn is_empty(&self) -> bool {
        self.sorts.is_empty()
            && self.constructors.is_empty()
            && self.mappings.is_empty()
            && self.actions.is_empty()
    }

    /// Reads a whole specification, and skips its processes.
    pub fn parse_specification(
        &mut self,
        mut tokens: Tokens,
        expressions: &mut Expressions,
    ) -> Result<(), Fault> {
        loop {
            self.parse_sections(&mut tokens, expressions)?;
            match tokens.kind() {
                Kind::End => return Ok(()),
                Kind::Word("glob" | "proc" | "init") => skip_section(&mut tokens),
                _ => {
                    return Err(tokens.expected(
                        "a section of an mCRL2 specification, such as `sort`, `map` or `act`",
                    ));
                }
            }
        }
    }

    /// Reads the data sections that come next.
    pub fn parse_sections(
        &mut self,
        tokens: &mut Tokens,
        expressions: &mut Expressions,
    ) -> Result<(), Fault> {
        let mut variables = Vec::new();
        while is_data_section(tokens.kind()) {
            let section = tokens.take().kind;
            // The variables of a `var` section are in scope in the next section only.
            let scope: Arc<[Declared]> = std::mem::take(&mut variables).into();
            while !ends_section(tokens.kind()) {
                match section {
                    Kind::Word("sort") => self.parse_sorts(tokens)?,
                    Kind::Word("cons") => self.constructors.extend(parse_variables(tokens)?),
                    Kind::Word("map") => self.mappings.extend(parse_variables(tokens)?),
                    Kind::Word("var") => variables.extend(parse_variables(tokens)?),
                    Kind::Word("eqn") => {
                        self.equations.push(parse_equation(tokens, expressions, &scope)?)
                    }
                    _ => self.parse_actions(tokens)?,
                }
                tokens.expect(";", "`;`")?;
            }
        }
        Ok(())
    }

    /// Parses `A, B` or `A = Sort`.
    fn parse_sorts(&mut self, tokens: &mut Tokens) -> Result<(), Fault> {
        let names = parse_names(tokens)?;
        if names.len() == 1 && tokens.eat("=") {
            let definition = Arc::new(parse_sort(tokens)?);
            self.sorts.push((names[0], Some(definition)));
        } else {
            self.sorts.extend(names.into_iter().map(|name| (name, None)));
        }
        Ok(())
    }

    /// Parses `a, b` or `a, b: Sort # Sort`.
    fn parse_actions(&mut self, tokens: &mut Tokens) -> Result<(), Fault> {
        let names = parse_names(tokens)?;
        let sorts = if tokens.eat(":") { parse_product(tokens)? } else { Vec::new() };
        let sorts: Arc<[WrittenSort]> = sorts.into();
        for name in names {
            self.actions.push((name, Arc::clone(&sorts)));
        }
        Ok(())
    }
}

/// Parses `left = right` or `condition -> left = right`.
fn parse_equation(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
    variables: &Arc<[Declared]>,
) -> Result<WrittenEquation, Fault> {
    let first = parse_expression(tokens, expressions)?;
    let (condition, left) = if tokens.eat("->") {
        (Some(first), parse_expression(tokens, expressions)?)
    } else {
        (None, first)
    };
    tokens.expect("=", "an operator or `=`")?;
    let right = parse_expression(tokens, expressions)?;
    Ok(WrittenEquation { variables: Arc::clone(variables), condition, left, right })
}
