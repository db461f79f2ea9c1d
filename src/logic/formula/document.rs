//! Whole files: a formula, bare or amid declarations (`.mcf`), and an equation system, modal
//! (`.mes`) or Boolean.

use rustc_hash::FxHashMap;

use super::forgotten_val::explain_forgotten_val;
use super::state_parser::{Dialect, parse_state_formula};
use super::{Binder, Fixpoint, Formula, Tree, unsupported};
use crate::base::collections::Id;
use crate::base::text::{Binders, Fault, MAX_WARNINGS, Span, quote};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Shape, is_data_section, quantifier_warnings};

pub(crate) fn parse_formula(text: &str, binders: Binders) -> Result<(Tree, Id<Formula>), Fault> {
    let mut tokens = Tokens::with_binders(text, 0, binders);
    let has_sections = is_data_section(tokens.kind()) || tokens.kind() == Kind::Word("form");
    if !has_sections {
        return parse_bare_formula(tokens, Dialect::MuCalculus);
    }
    let mut tree = Tree::default();
    tree.declarations.parse_sections(&mut tokens, &mut tree.expressions)?;
    tokens.expect_kind(Kind::Word("form"), "`form` and a formula")?;
    let root = parse_terminated(&mut tokens, &mut tree, Dialect::MuCalculus)?;
    tree.declarations.parse_sections(&mut tokens, &mut tree.expressions)?;
    expect_end(&tokens, "a declaration or the end of the input")?;
    warn_of_data(&mut tree, text);
    Ok((tree, root))
}

pub(crate) fn parse_ctl(text: &str, binders: Binders) -> Result<(Tree, Id<Formula>), Fault> {
    parse_bare_formula(Tokens::with_binders(text, 0, binders), Dialect::Ctl)
}

fn parse_bare_formula(mut tokens: Tokens, dialect: Dialect) -> Result<(Tree, Id<Formula>), Fault> {
    let mut tree = Tree::default();
    let start = tokens.clone();
    let parsed = parse_state_formula(&mut tokens, &mut tree, dialect).and_then(|root| {
        expect_end(&tokens, "an operator or the end of the formula")?;
        Ok(root)
    });
    let root = parsed.map_err(|fault| explain_forgotten_val(fault, start))?;
    warn_of_data(&mut tree, tokens.whole_text());
    Ok((tree, root))
}

/// Parses a formula and its `;`.
fn parse_terminated(
    tokens: &mut Tokens,
    tree: &mut Tree,
    dialect: Dialect,
) -> Result<Id<Formula>, Fault> {
    let start = tokens.clone();
    let parsed = parse_state_formula(tokens, tree, dialect).and_then(|root| {
        tokens.expect(";", "an operator or `;`")?;
        Ok(root)
    });
    parsed.map_err(|fault| explain_forgotten_val(fault, start))
}

fn warn_of_data(tree: &mut Tree, text: &str) {
    tree.warnings.extend(quantifier_warnings(&tree.expressions, text));
    tree.warnings.truncate(MAX_WARNINGS);
}

fn expect_end(tokens: &Tokens, wanted: &str) -> Result<(), Fault> {
    match tokens.kind() {
        Kind::End => Ok(()),
        Kind::Sign(";") => Err(tokens.expected(wanted).with_help("only `form ...;` ends with `;`")),
        _ => Err(tokens.expected(wanted)),
    }
}

/// Whether the text starts like an equation system rather than a formula.
pub(crate) fn is_equation_system(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    Fixpoint::of(tokens.take().kind).is_some() && tokens.eat_kind(Kind::Name) && tokens.eat("=")
}

pub(crate) fn parse_equation_system(
    text: &str,
    binders: Binders,
) -> Result<(Tree, Id<Formula>), Fault> {
    parse_equations(Tokens::with_binders(text, 0, binders), text)
}

/// Parses mCRL2's text for a Boolean equation system: equations after `pbes`, or the older `bes`.
pub(crate) fn parse_boolean_system(text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    let mut tokens = Tokens::new(text);
    let parsed = match tokens.text(tokens.span()) {
        "pbes" | "bes" => {
            tokens.take();
            parse_equations(tokens, text).map_err(Fault::without_help)
        }
        _ => Err(tokens.expected("a game, which starts with `parity` or a vertex, or `pbes`")),
    };
    if !parsed.as_ref().is_ok_and(|(tree, _)| is_boolean(tree)) {
        refuse_data_and_modalities(text)?;
    }
    let (tree, root) = parsed?;
    for (_, formula) in tree.formulas.iter() {
        if let Formula::Proposition(name) = *formula {
            return Err(no_equation(name, text));
        }
    }
    Ok((tree, root))
}

/// Whether the tree has no modality, no quantifier, and no data but `true` and `false`.
fn is_boolean(tree: &Tree) -> bool {
    tree.regulars.is_empty()
        && !tree.formulas.iter().any(|(_, formula)| matches!(formula, Formula::Quantifier(..)))
        && tree.expressions.iter().all(|(_, value)| matches!(value.shape, Shape::Boolean(_)))
}

/// Searches all tokens, since the parser may fail well before the real cause.
fn refuse_data_and_modalities(text: &str) -> Result<(), Fault> {
    let mut tokens = Tokens::new(text);
    let mut previous = Kind::End;
    while !tokens.at_end() {
        let token = tokens.take();
        let is_data = match token.kind {
            Kind::Word("sort" | "cons" | "map" | "var" | "eqn" | "glob") => true,
            Kind::Word("forall" | "exists") => true,
            Kind::Sign("(") if previous == Kind::Word("val") => {
                let is_constant = matches!(tokens.kind(), Kind::Word("true" | "false"))
                    && tokens.second().kind == Kind::Sign(")");
                !is_constant
            }
            Kind::Sign("(") => previous == Kind::Name,
            Kind::Sign("<" | "[" | "{" | "◇" | "□") => {
                return Err(Fault::new(token.span, "a Boolean equation system has no modalities")
                    .with_help("a modal equation system is a property, to be checked on a model"));
            }
            _ => false,
        };
        if is_data {
            let message = "this is a PBES with data, not a Boolean equation system";
            let help = "instantiate it first: pbes2bes SYSTEM.txt GAME.gm";
            return Err(Fault::new(token.span, message).with_help(help));
        }
        previous = token.kind;
    }
    Ok(())
}

/// Parses `mu X = f; nu Y = g; init X;`.
fn parse_equations(mut tokens: Tokens, text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    let mut tree = Tree::default();
    let mut defined = FxHashMap::default();
    while let Some(fixpoint) = Fixpoint::of(tokens.kind()) {
        tokens.take();
        let name = tokens.name("the name of a variable")?;
        let binder = tree.add_binder(fixpoint, name);
        if defined.insert(name.of(text), binder).is_some() {
            let message = format!("{} has a second equation", quote(name.of(text)));
            return Err(Fault::new(name, message));
        }
        if tokens.at("(") {
            return Err(unsupported::equation_parameters(tokens.span()));
        }
        tokens.expect("=", "`=`")?;
        let body = parse_terminated(&mut tokens, &mut tree, Dialect::RightHandSide)?;
        let equation = tree.formulas.add(Formula::Fixpoint(binder, body));
        tree.equations.push(equation);
    }

    tokens.expect_kind(Kind::Word("init"), "`mu`, `nu` or `init`")?;
    let name = tokens.name("the initial variable")?;
    let Some(&initial) = defined.get(name.of(text)) else {
        return Err(no_equation(name, text));
    };
    tokens.expect(";", "`;`")?;
    expect_end(&tokens, "the end of the input after `init`")?;

    resolve_variables(&mut tree, &defined, text);
    warn_of_data(&mut tree, text);
    let root = tree.formulas.add(Formula::Variable(initial, name));
    Ok((tree, root))
}

/// Turns each name that has an equation into a variable. This must wait until all equations are
/// read, since an equation may use those that follow it.
fn resolve_variables(tree: &mut Tree, defined: &FxHashMap<&str, Id<Binder>>, text: &str) {
    for formula in tree.formulas.items_mut() {
        if let Formula::Proposition(name) = *formula
            && let Some(&binder) = defined.get(name.of(text))
        {
            *formula = Formula::Variable(binder, name);
        }
    }
}

fn no_equation(name: Span, text: &str) -> Fault {
    Fault::new(name, format!("{} has no equation", quote(name.of(text))))
}
