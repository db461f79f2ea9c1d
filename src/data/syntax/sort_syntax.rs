//! Sorts and variable declarations as written.

use std::sync::Arc;

use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};

/// Sorts are parsed by recursion.
const MAX_DEPTH: u32 = 64;

#[derive(Debug)]
pub(crate) struct WrittenSort {
    pub shape: SortShape,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum SortShape {
    /// A built-in sort or a declared one.
    Name,
    /// `List`, `Set`, `FSet`, `Bag` or `FBag`.
    Container(&'static str, Box<WrittenSort>),
    Function(Vec<WrittenSort>, Box<WrittenSort>),
    Struct(Vec<WrittenConstructor>),
}

#[derive(Debug)]
pub(crate) struct WrittenConstructor {
    pub name: Span,
    /// Each perhaps with the name of its projection.
    pub fields: Vec<(Option<Span>, WrittenSort)>,
    pub recogniser: Option<Span>,
}

/// A name with its sort.
#[derive(Clone, Debug)]
pub(crate) struct Declared {
    pub name: Span,
    pub sort: Arc<WrittenSort>,
}

/// Parses `a, b`.
pub(crate) fn parse_names(tokens: &mut Tokens) -> Result<Vec<Span>, Fault> {
    let mut names = Vec::new();
    while names.is_empty() || tokens.eat(",") {
        names.push(tokens.name("a name")?);
    }
    Ok(names)
}

/// Parses `m, n: Nat, b: Bool`.
pub(crate) fn parse_variables(tokens: &mut Tokens) -> Result<Vec<Declared>, Fault> {
    let mut variables = Vec::new();
    while variables.is_empty() || tokens.eat(",") {
        let names = parse_names(tokens)?;
        tokens.expect(":", "`:` and a sort")?;
        let sort = Arc::new(parse_sort(tokens)?);
        variables.extend(names.into_iter().map(|name| Declared { name, sort: Arc::clone(&sort) }));
    }
    Ok(variables)
}

pub(crate) fn parse_sort(tokens: &mut Tokens) -> Result<WrittenSort, Fault> {
    sort(tokens, 0)
}

/// Parses `A # B`, or one sort, as in the declaration of an action.
pub(crate) fn parse_product(tokens: &mut Tokens) -> Result<Vec<WrittenSort>, Fault> {
    let start = tokens.clone();
    let factors = product(tokens, 0)?;
    if tokens.kind() != Kind::Sign("->") {
        return Ok(factors);
    }
    *tokens = start;
    Ok(vec![parse_sort(tokens)?])
}

fn product(tokens: &mut Tokens, depth: u32) -> Result<Vec<WrittenSort>, Fault> {
    let mut factors = Vec::new();
    while factors.is_empty() || tokens.eat("#") {
        factors.push(factor(tokens, depth)?);
    }
    Ok(factors)
}

fn sort(tokens: &mut Tokens, depth: u32) -> Result<WrittenSort, Fault> {
    let start = tokens.peek().span;
    let mut factors = product(tokens, depth)?;
    if tokens.eat("->") {
        let shape = SortShape::Function(factors, Box::new(sort(tokens, depth + 1)?));
        return Ok(WrittenSort { shape, span: tokens.since(start) });
    }
    factors
        .pop()
        .filter(|_| factors.is_empty())
        .ok_or_else(|| tokens.expected("`->` after a product of sorts"))
}

fn factor(tokens: &mut Tokens, depth: u32) -> Result<WrittenSort, Fault> {
    let (start, before) = (tokens.peek().span, tokens.clone());
    if depth > MAX_DEPTH {
        return Err(
            Fault::new(start, format!("sorts may be nested at most {MAX_DEPTH} deep")).of_a_limit()
        );
    }
    let inner = |tokens: &mut Tokens| {
        let inner = sort(tokens, depth + 1)?;
        tokens.expect(")", "`)`").map(|()| inner)
    };
    let shape = match tokens.take().kind {
        Kind::Name | Kind::Word("Bool" | "Pos" | "Nat" | "Int" | "Real") => SortShape::Name,
        Kind::Word(container @ ("List" | "Set" | "FSet" | "Bag" | "FBag")) => {
            tokens.expect("(", "`(` and the sort of the elements")?;
            SortShape::Container(container, Box::new(inner(tokens)?))
        }
        Kind::Sign("(") => return inner(tokens),
        Kind::Word("struct") => {
            let mut constructors = Vec::new();
            while constructors.is_empty() || tokens.eat("|") {
                constructors.push(constructor(tokens, depth + 1)?);
            }
            SortShape::Struct(constructors)
        }
        _ => return Err(before.expected("a sort")),
    };
    Ok(WrittenSort { shape, span: tokens.since(start) })
}

fn constructor(tokens: &mut Tokens, depth: u32) -> Result<WrittenConstructor, Fault> {
    let (name, mut fields) = (tokens.name("a constructor")?, Vec::new());
    if tokens.eat("(") {
        while fields.is_empty() || tokens.eat(",") {
            let is_named = tokens.second().kind == Kind::Sign(":");
            let projection = is_named.then(|| tokens.name("a projection")).transpose()?;
            tokens.eat(":");
            fields.push((projection, sort(tokens, depth)?));
        }
        tokens.expect(")", "`,` or `)`")?;
    }
    let recogniser = tokens.eat("?").then(|| tokens.name("a recogniser")).transpose()?;
    Ok(WrittenConstructor { name, fields, recogniser })
}
