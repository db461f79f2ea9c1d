//! Labels that hold expressions, such as `own({u} + {w})`, which mCRL2 writes where it cannot reduce.
//!
//! Their texts are added to the property's, so that they can be typed and evaluated like a part of it.
//! Only those are read that have an action of the formula.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::base::text::{Error, Source, Span};
use crate::data::syntax::Tokens;
use crate::data::{
    Expressions, IsConstructor, LabelIndex, Literals, Typer, WrittenAction, action_names,
    parse_multi_action,
};
use crate::logic::formula::{Naming, Regular, Tree};

pub(super) struct LabelExpressions<'a> {
    /// The property's own, with the labels added.
    pub source: Cow<'a, Source>,
    pub expressions: Cow<'a, Expressions>,
    labels: Vec<Label<'a>>,
}

struct Label<'a> {
    number: u32,
    text: &'a str,
    /// Its place in the source, and its actions, if it has been parsed.
    parsed: Option<(Span, Vec<WrittenAction>)>,
}

impl<'a> LabelExpressions<'a> {
    pub fn parse(
        labels: Vec<(u32, &'a str)>,
        tree: &'a Tree,
        source: &'a Source,
    ) -> Result<Self, Error> {
        let mut this = LabelExpressions {
            source: Cow::Borrowed(source),
            expressions: Cow::Borrowed(&tree.expressions),
            labels: Vec::new(),
        };
        let named = if labels.is_empty() { FxHashSet::default() } else { actions_in(tree, source) };
        for (number, text) in labels {
            // A `%` would start a comment.
            let is_wanted =
                !text.contains('%') && action_names(text).any(|name| named.contains(name));
            let parsed = if is_wanted { this.include(text)? } else { None };
            this.labels.push(Label { number, text, parsed });
        }
        Ok(this)
    }

    fn include(&mut self, label: &str) -> Result<Option<(Span, Vec<WrittenAction>)>, Error> {
        let source = self.source.to_mut();
        let start = source.include(Source::new("<label>".to_owned(), label.to_owned()))?;
        let mut tokens = Tokens::from(&source.text, start);
        let actions = parse_multi_action(&mut tokens, self.expressions.to_mut()).ok();
        let span = Span::new(start, source.text.len());
        Ok(actions.filter(|_| tokens.at_end()).map(|actions| (span, actions)))
    }

    /// Types the labels, and adds them to the index. No variable must be in scope.
    pub fn add_to<'t>(
        &self,
        index: &mut LabelIndex,
        literals: &mut Literals,
        typer: &mut Typer<'t>,
        is_constructor: IsConstructor<'t>,
    ) {
        for label in &self.labels {
            let typed = label.parsed.as_ref().and_then(|(span, actions)| {
                let typed = actions.iter().map(|action @ (name, _)| {
                    let term = typer.action(action, is_constructor, *span).ok()?;
                    Some((name.of(&self.source.text), term))
                });
                typed.collect::<Option<Vec<_>>>()
            });
            match typed {
                Some(actions) => index.add_typed(label.number, &actions),
                None => index.add_untyped(label.number, label.text, literals),
            }
        }
    }
}

/// The names of the actions in a formula.
fn actions_in<'s>(tree: &Tree, source: &'s Source) -> FxHashSet<&'s str> {
    let mut names = FxHashSet::default();
    for regular in tree.regulars.items() {
        if let Regular::Label(Naming::MultiAction(actions), _) = regular {
            names.extend(actions.iter().map(|(name, _)| name.of(&source.text)));
        }
    }
    names
}
