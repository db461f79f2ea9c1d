//! The data of an mCRL2 specification, for properties to use.

use std::fmt;

use crate::base::text::{Diagnostic, Error, Source};
use crate::data::syntax::Tokens;
use crate::data::{Declarations, Expressions, Signature, quantifier_warnings};

/// The sorts, functions and actions that an mCRL2 specification declares. Its processes are skipped.
///
/// ```
/// use munu::{Model, Property, Specification};
///
/// let lift = Specification::open("examples/lift.mcrl2")?;
/// let property = Property::parse("forall f:Pos. val(f <= top) => <true*.open(f)>true")?;
/// let outcome = munu::check(&Model::open("examples/lift.aut")?, &property.with_data(&lift)?)?;
/// assert!(outcome.holds());
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone)]
pub struct Specification {
    pub(crate) source: Source,
}

impl Specification {
    /// What is legal in its data equations but probably not meant, such as a quantifier that is cut short.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let Source { text, binders, .. } = &self.source;
        let mut expressions = Expressions::default();
        let tokens = Tokens::with_binders(text, 0, *binders);
        // A mistake in the syntax is reported by whoever uses the specification.
        let _ = Declarations::default().parse_specification(tokens, &mut expressions);
        let faults = quantifier_warnings(&expressions, text);
        faults.into_iter().map(|fault| self.source.locate(fault)).collect()
    }

    /// Checks the syntax and the declarations.
    pub(crate) fn parse(source: Source) -> Result<Specification, Error> {
        let mut declarations = Declarations::default();
        let tokens = Tokens::new(&source.text);
        let parsed = declarations.parse_specification(tokens, &mut Expressions::default());
        parsed.map_err(|fault| source.error(fault))?;
        Signature::new(&declarations, &source.text).map_err(|fault| source.error(fault))?;
        Ok(Specification { source })
    }
}

impl fmt::Debug for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Specification").field(&self.source.name).finish()
    }
}
