//! A structure that settles a question.

use crate::language::Word;
use crate::model::Model;

/// A small structure on which a property holds, or which tells two apart. munu's model checker has
/// confirmed it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Witness {
    /// Its propositions are state parameters.
    pub model: Model,
    /// Over words: the same as a word.
    pub word: Option<Word>,
    /// Whether the first property holds on it. The second, if there is one, has the other verdict.
    pub holds_in_first: bool,
}
