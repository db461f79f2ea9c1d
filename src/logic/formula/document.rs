//! Whole files: a formula, bare or amid declarations (`.mcf`), and an equation system, modal
//! (`.mes`) or Boolean.

use rustc_hash::FxHashMap;

use super::state_parser::{Binders, parse_state_formula};
use super::{Binder, Fixpoint, Formula, Tree, unsupported};
use crate::base::collections::Id;
use crate::base::text::{Fault, quote};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Shape, is_data_section};

pub(crate) fn parse_formula(text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    let (mut tokens, mut tree) = (Tokens::new(text), Tree::default());
    let root;
    if is_data_section(tokens.kind()) || tokens.kind() == Kind::Word("form") {
        tree.declarations.parse_sections(&mut tokens, &mut tree.expressions)?;
        if !tokens.eat_kind(Kind::Word("form")) {
            return Err(tokens.expected("`form` and a formula"));
        }
        root = parse_state_formula(&mut tokens, &mut tree, Binders::Allowed)?;
        tokens.expect(";", "an operator or `;`")?;
        tree.declarations.parse_sections(&mut tokens, &mut tree.expressions)?;
        expect_end(&tokens, "a declaration or the end of the input")?;
    } else {
        root = parse_state_formula(&mut tokens, &mut tree, Binders::Allowed)?;
        expect_end(&tokens, "an operator or the end of the formula")?;
    }
    Ok((tree, root))
}

pub(crate) fn parse_ctl(text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    let (mut tokens, mut tree) = (Tokens::new(text), Tree::default());
    let root = parse_state_formula(&mut tokens, &mut tree, Binders::Ctl)?;
    expect_end(&tokens, "an operator or the end of the formula").map(|()| (tree, root))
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

pub(crate) fn parse_equation_system(text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    parse_equations(Tokens::new(text), text)
}

/// mCRL2's text for a Boolean equation system: equations after `pbes`, or the older `bes`.
pub(crate) fn parse_boolean_system(text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    let mut tokens = Tokens::new(text);
    let parsed = match tokens.text(tokens.peek().span) {
        "pbes" | "bes" => {
            tokens.take();
            parse_equations(tokens, text).map_err(Fault::without_help)
        }
        _ => Err(tokens.expected("a game, which starts with `parity` or a vertex, or `pbes`")),
    };
    let is_boolean = |tree: &Tree| {
        tree.regulars.len() == 0
            && !tree.formulas.iter().any(|(_, part)| matches!(part, Formula::Quantifier(..)))
            && tree.expressions.iter().all(|(_, value)| matches!(value.shape, Shape::Boolean(_)))
    };
    if !parsed.as_ref().is_ok_and(|(tree, _)| is_boolean(tree)) {
        refuse_data_and_modalities(text)?;
    }
    let (tree, root) = parsed?;
    let undefined = tree.formulas.iter().find_map(|(_, formula)| match *formula {
        Formula::Proposition(span) => Some(span),
        _ => None,
    });
    undefined.map_or(Ok((tree, root)), |span| {
        Err(Fault::new(span, format!("{} has no equation", quote(span.of(text)))))
    })
}

/// Looks through all tokens, since the parser may stumble well before the real cause.
fn refuse_data_and_modalities(text: &str) -> Result<(), Fault> {
    let (mut tokens, mut previous) = (Tokens::new(text), Kind::End);
    while tokens.kind() != Kind::End {
        let token = tokens.take();
        let is_data = match token.kind {
            Kind::Word(word) => matches!(
                word,
                "sort" | "cons" | "map" | "var" | "eqn" | "glob" | "forall" | "exists"
            ),
            Kind::Sign("(") if previous == Kind::Word("val") => !matches!(
                (tokens.kind(), tokens.second().kind),
                (Kind::Word("true" | "false"), Kind::Sign(")"))
            ),
            Kind::Sign("(") => previous == Kind::Name,
            Kind::Sign("<" | "[" | "{" | "◇" | "□") => {
                return Err(Fault::new(token.span, "a Boolean equation system has no modalities")
                    .with_help("a modal equation system is a property, to be checked on a model"));
            }
            _ => false,
        };
        if is_data {
            return Err(Fault::new(
                token.span,
                "this is a PBES with data, not a Boolean equation system",
            )
            .with_help("instantiate it first: pbes2bes SYSTEM.txt GAME.gm"));
        }
        previous = token.kind;
    }
    Ok(())
}

fn parse_equations(mut tokens: Tokens, text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    let mut tree = Tree::default();
    let mut defined = FxHashMap::default();
    while let Some(fixpoint) = Fixpoint::of(tokens.kind()) {
        tokens.take();
        let name = tokens.name("the name of a variable")?;
        let binder = tree.binders.add(Binder { fixpoint, name, parameters: Vec::new() });
        if defined.insert(name.of(text), binder).is_some() {
            return Err(Fault::new(
                name,
                format!("{} has a second equation", quote(name.of(text))),
            ));
        }
        if tokens.kind() == Kind::Sign("(") {
            return Err(unsupported::parameters(tokens.peek().span));
        }
        tokens.expect("=", "`=`")?;
        let body = parse_state_formula(&mut tokens, &mut tree, Binders::Refused)?;
        tokens.expect(";", "an operator or `;`")?;
        tree.equations.push(tree.formulas.add(Formula::Fixpoint(binder, body)));
    }
    if !tokens.eat_kind(Kind::Word("init")) {
        return Err(tokens.expected("`mu`, `nu` or `init`"));
    }
    let name = tokens.name("the initial variable")?;
    let Some(&initial) = defined.get(name.of(text)) else {
        return Err(Fault::new(name, format!("{} has no equation", quote(name.of(text)))));
    };
    tokens.expect(";", "`;`")?;
    expect_end(&tokens, "the end of the input after `init`")?;

    // An equation may use those that follow it, so names are tied only now.
    for formula in tree.formulas.items_mut() {
        if let Formula::Proposition(span) = *formula
            && let Some(&binder) = defined.get(span.of(text))
        {
            *formula = Formula::Variable(binder, span);
        }
    }
    let root = tree.formulas.add(Formula::Variable(initial, name));
    Ok((tree, root))
}
