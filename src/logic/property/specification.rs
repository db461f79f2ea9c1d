//! The data of an mCRL2 specification, for properties to use.

use std::fmt;
use std::path::Path;

use crate::base::budget::Budget;
use crate::base::text::{Error, Source};
use crate::data::syntax::Tokens;
use crate::data::{Declarations, Expressions, Signature};
use crate::io::formats::{Input, read_specification};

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
    pub(super) source: Source,
}

impl Specification {
    /// Reads an `.mcrl2` file within the default [`Budget`].
    pub fn open(path: impl AsRef<Path>) -> Result<Specification, Error> {
        Specification::read(Input::file(path), &Budget::new())
    }

    /// Reads a specification, and checks its syntax and its declarations. An equation is typed when
    /// a property first needs it.
    pub fn read(input: Input, budget: &Budget) -> Result<Specification, Error> {
        let (source, mut declarations) =
            (read_specification(input, budget)?, Declarations::default());
        let parsed = declarations
            .parse_specification(Tokens::new(&source.text), &mut Expressions::default());
        parsed
            .and_then(|()| Signature::new(&declarations, &source.text).map(drop))
            .map_err(|fault| source.error(fault))?;
        Ok(Specification { source })
    }
}

impl fmt::Debug for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Specification").field(&self.source.name).finish()
    }
}
