//! Hides actions of a specification, by putting `hide` around its `init` in the text.
//!
//! So the explorer, the simulator and the explanations all see the same process, and still know the action
//! behind a hidden step. Every line keeps its number.

use super::settings::skip_past;
use super::syntax::Syntax;
use crate::base::text::{Diagnostic, Error, Source, Span, quote};
use crate::data::syntax::{Kind, Tokens};
use crate::model::Hiding;

pub(crate) fn with_hiding(mut source: Source, hiding: &Hiding) -> Result<Source, Error> {
    let (syntax, _) = Syntax::parse(&source).map_err(|fault| source.error(fault))?;
    let declared = syntax.declarations.actions.iter().map(|(name, _)| name.of(&source.text));
    let mut names: Vec<&str> =
        declared.filter(|name| hiding.hides(name) || hiding.is_internal(name)).collect();
    names.sort_unstable();
    names.dedup();
    if !names.contains(&"Terminate") && hiding.hides("Terminate") {
        let cause = Diagnostic::new(
            "`Terminate` is no action of a specification, so it cannot be hidden there",
        );
        return Err(Error::input(
            cause.in_file(&source.name).with_help("convert it to an .aut file first"),
        ));
    }
    if names.iter().any(|name| hiding.is_internal(name)) && has_internal_steps(&source.text) {
        hiding.note_both(&source.name);
    }
    if names.is_empty() {
        return Ok(source);
    }
    if hiding.tau != "tau" {
        let cause =
            format!("a specification's hidden steps are `tau`, and not {}", quote(&hiding.tau));
        return Err(Error::input(Diagnostic::new(cause).in_file(&source.name)));
    }

    let opening = format!(" hide({{{}}},", names.join(", "));
    let mut tokens = Tokens::new(&source.text);
    let start = skip_past(Kind::Word("init"), &mut tokens).end();
    let end = skip_past(Kind::Sign(";"), &mut tokens).start();
    for (place, text) in [(end, ")"), (start, &opening)] {
        source.replace(Span::new(place, place), text, "this text hides actions".to_owned());
    }
    Ok(source)
}

fn has_internal_steps(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    while !matches!(tokens.kind(), Kind::Word("tau" | "hide") | Kind::End) {
        tokens.take();
    }
    !tokens.at_end()
}
