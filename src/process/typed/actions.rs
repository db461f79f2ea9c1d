//! The declared actions, by their names.

use super::{Action, Name};
use crate::base::collections::{Interner, Pool};
use crate::base::text::{Fault, Span, nearest, one_of, quote};
use crate::data::{Signature, SortId, Typer, WrittenAction};

pub(super) struct Actions<'t> {
    text: &'t str,
    /// Sorted.
    pub names: Pool<Box<str>>,
    /// For each name, the sorts of each declaration.
    declarations: Vec<Vec<Vec<SortId>>>,
    signatures: Interner<Vec<SortId>>,
}

impl<'t> Actions<'t> {
    pub fn new(signature: &Signature, text: &'t str) -> Self {
        let mut declared: Vec<_> = signature.actions.iter().collect();
        declared.sort_unstable_by_key(|&(name, _)| name);
        Actions {
            text,
            names: declared.iter().map(|&(name, _)| name.clone()).collect(),
            declarations: declared.iter().map(|&(_, sorts)| sorts.clone()).collect(),
            signatures: Interner::default(),
        }
    }

    pub fn find(&self, name: &str) -> Option<Name> {
        self.names.items().binary_search_by(|own| (**own).cmp(name)).ok().map(Name::new)
    }

    pub fn name(&self, span: Span) -> Result<Name, Fault> {
        let name = span.of(self.text);
        self.find(name).ok_or_else(|| {
            let fault = Fault::new(span, format!("the action {} is not declared", quote(name)));
            with_near_names(fault, name, self.names.items().iter().map(|own| &**own))
                .with_help(format!("declare it, as in `act {name};`"))
        })
    }

    pub fn declarations(&self, name: Name) -> &[Vec<SortId>] {
        &self.declarations[name.index()]
    }

    pub fn quoted(&self, name: Name) -> String {
        quote(&self.names[name])
    }

    /// Types an action that is written at `span`.
    pub fn typed(
        &mut self,
        (name, written): &WrittenAction,
        span: Span,
        typer: &mut Typer,
    ) -> Result<Action, Fault> {
        let name = self.name(*name)?;
        let subject = format!("the action {}", self.quoted(name));
        let declarations = &self.declarations[name.index()];
        let (index, arguments) = typer.only_declaration(&subject, declarations, written, span)?;
        Ok(Action { name, signature: self.signatures.add(declarations[index].clone()), arguments })
    }
}

/// Adds the `known` names that may have been meant.
pub(super) fn with_near_names<'n>(
    fault: Fault,
    name: &str,
    known: impl Iterator<Item = &'n str>,
) -> Fault {
    let mut near = nearest(name, known);
    near.retain(|other| strsim::osa_distance(other, name) <= 1 + name.len() / 3);
    if near.is_empty() {
        return fault;
    }
    fault.with_help(format!("did you mean {}?", one_of(near.into_iter().map(quote))))
}
