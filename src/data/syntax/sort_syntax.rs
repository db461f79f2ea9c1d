//! Sorts and variable declarations as written.

use std::sync::Arc;

use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};

/// Sorts are parsed by recursion, so their nesting is limited to protect the stack.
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
    /// For each field, the name of its projection if it has one, and its sort.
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
    tokens.separated(",", |tokens| tokens.name("a name"))
}

/// Parses `m, n: Nat, b: Bool`.
pub(crate) fn parse_variables(tokens: &mut Tokens) -> Result<Vec<Declared>, Fault> {
    let mut variables = Vec::new();
    loop {
        let names = parse_names(tokens)?;
        tokens.expect(":", "`:` and a sort")?;
        let sort = Arc::new(parse_sort(tokens)?);
        for name in names {
            variables.push(Declared { name, sort: Arc::clone(&sort) });
        }
        if !tokens.eat(",") {
            return Ok(variables);
        }
    }
}

pub(crate) fn parse_sort(tokens: &mut Tokens) -> Result<WrittenSort, Fault> {
    sort(tokens, 0)
}

/// Parses `A # B`, or one sort, as in the declaration of an action.
pub(crate) fn parse_product(tokens: &mut Tokens) -> Result<Vec<WrittenSort>, Fault> {
    product_or_function(tokens, 0)
}

fn product(tokens: &mut Tokens, depth: u32) -> Result<Vec<WrittenSort>, Fault> {
    let groups = tokens.separated("#", |tokens| factors(tokens, depth))?;
    Ok(groups.into_iter().flatten().collect())
}

/// Parses one factor, or a product in brackets.
fn factors(tokens: &mut Tokens, depth: u32) -> Result<Vec<WrittenSort>, Fault> {
    if depth > MAX_DEPTH || !tokens.eat("(") {
        return Ok(vec![factor(tokens, depth)?]);
    }
    let inner = product_or_function(tokens, depth + 1)?;
    tokens.expect(")", "`)`")?;
    Ok(inner)
}

/// Parses the factors of `A # B`, or the one sort `A # B -> C`.
fn product_or_function(tokens: &mut Tokens, depth: u32) -> Result<Vec<WrittenSort>, Fault> {
    let start = tokens.span();
    let factors = product(tokens, depth)?;
    if !tokens.eat("->") {
        return Ok(factors);
    }
    let shape = SortShape::Function(factors, Box::new(sort(tokens, depth + 1)?));
    Ok(vec![WrittenSort { shape, span: tokens.since(start) }])
}

fn sort(tokens: &mut Tokens, depth: u32) -> Result<WrittenSort, Fault> {
    let mut factors = product_or_function(tokens, depth)?;
    if factors.len() > 1 {
        return Err(tokens.expected("`->` after a product of sorts"));
    }
    Ok(factors.remove(0))
}

/// Parses a sort without `#`, `->` and brackets at its top.
fn factor(tokens: &mut Tokens, depth: u32) -> Result<WrittenSort, Fault> {
    let start = tokens.span();
    if depth > MAX_DEPTH {
        let message = format!("sorts may be nested at most {MAX_DEPTH} deep");
        return Err(Fault::new(start, message).into_limit());
    }
    let before = tokens.clone();
    let shape = match tokens.take().kind {
        Kind::Name | Kind::Word("Bool" | "Pos" | "Nat" | "Int" | "Real") => SortShape::Name,
        Kind::Word(container @ ("List" | "Set" | "FSet" | "Bag" | "FBag")) => {
            tokens.expect("(", "`(` and the sort of the elements")?;
            let element = sort(tokens, depth + 1)?;
            tokens.expect(")", "`)`")?;
            SortShape::Container(container, Box::new(element))
        }
        Kind::Word("struct") => {
            SortShape::Struct(tokens.separated("|", |tokens| constructor(tokens, depth + 1))?)
        }
        _ => return Err(before.expected("a sort")),
    };
    Ok(WrittenSort { shape, span: tokens.since(start) })
}

/// Parses `name(projection: Sort, Sort)?recogniser`, of which only the name is required.
fn constructor(tokens: &mut Tokens, depth: u32) -> Result<WrittenConstructor, Fault> {
    let name = tokens.name("a constructor")?;
    let mut fields = Vec::new();
    if tokens.eat("(") {
        fields = tokens.separated(",", |tokens| field(tokens, depth))?;
        tokens.expect(")", "`,` or `)`")?;
    }
    let recogniser = if tokens.eat("?") { Some(tokens.name("a recogniser")?) } else { None };
    Ok(WrittenConstructor { name, fields, recogniser })
}

fn field(tokens: &mut Tokens, depth: u32) -> Result<(Option<Span>, WrittenSort), Fault> {
    let is_named = tokens.second().kind == Kind::Sign(":");
    let projection = if is_named { Some(tokens.name("a projection")?) } else { None };
    tokens.eat(":");
    Ok((projection, sort(tokens, depth)?))
}
