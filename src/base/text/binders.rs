//! The two conventions for where the body of a binder ends.

use super::named_options;

/// How far `mu`, `nu`, `forall`, `exists` and `lambda` reach in mCRL2's syntax.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Binders {
    /// Up to the first operator that is looser than the place where the binder stands, as in mCRL2
    /// since release 202507. `[a] mu X. f && g` is `([a] mu X. f) && g`.
    #[default]
    Narrow,
    /// As far right as they can, as in textbooks. `[a] mu X. f && g` is `[a] mu X. (f && g)`.
    Wide,
}

named_options!(Binders, "a convention for binders", Narrow => "narrow", Wide => "wide");
