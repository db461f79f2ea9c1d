//! MCL's regular formulas as written. They have more than mCRL2's: captures, counts and branches.

use super::data::Datum;
use super::variables::Capture;
use crate::base::collections::{Id, Pool};
use crate::base::text::{Fault, Span};
use crate::logic::formula::{Formula, Regular};

/// Paths with data are translated by recursion, so their nesting is limited to protect the stack.
pub(super) const MAX_DEPTH: usize = 100;

pub(super) type PathId = Id<Path>;

pub(super) struct Path {
    pub shape: PathShape,
    pub span: Span,
    /// How deeply its parts with data are nested, or 0 if it has none. A chain of sequences, or of
    /// choices, is one level.
    depth: usize,
}

pub(super) enum PathShape {
    /// An action formula, in which these captures are free.
    Step(Id<Regular>, Vec<Id<Capture>>),
    Empty,
    Sequence(PathId, PathId),
    Choice(PathId, PathId),
    Star(PathId),
    Plus(PathId),
    /// Without `most`, any number of rounds from `least` on.
    Count {
        body: PathId,
        least: Datum,
        most: Option<Datum>,
    },
    /// The path of the first condition that holds, or else the last path.
    Branches(Vec<(Id<Formula>, PathId)>, PathId),
}

/// The parts of one modality's path. Operands come before their operators.
#[derive(Default)]
pub(super) struct Paths {
    pub all: Pool<Path>,
}

impl Paths {
    /// A fault is placed at `last`, the token that has just been read.
    pub fn add(&mut self, shape: PathShape, last: Span) -> Result<PathId, Fault> {
        let depth = self.depth_of(&shape);
        if depth > MAX_DEPTH {
            return Err(nested_too_deeply(last));
        }
        Ok(self.all.add(Path { shape, span: Span::default(), depth }))
    }

    fn depth_of(&self, shape: &PathShape) -> usize {
        let depth = |id: PathId| self.all[id].depth;
        let around = |id: PathId| if depth(id) == 0 { 0 } else { depth(id) + 1 };
        match *shape {
            PathShape::Step(_, ref captures) => captures.len().min(1),
            PathShape::Empty => 0,
            PathShape::Sequence(left, right) | PathShape::Choice(left, right) => {
                let is_chain = is_same_operator(shape, &self.all[left].shape);
                around(right).max(if is_chain { depth(left) } else { around(left) })
            }
            PathShape::Star(body) | PathShape::Plus(body) => around(body),
            PathShape::Count { body, .. } => depth(body) + 1,
            PathShape::Branches(ref arms, otherwise) => {
                arms.iter().map(|&(_, arm)| depth(arm)).fold(depth(otherwise), usize::max) + 1
            }
        }
    }

    /// The operands of a chain of sequences, or of choices, from the last to the first.
    pub fn chain(&self, whole: PathId) -> Vec<PathId> {
        let mut operands = Vec::new();
        let mut rest = whole;
        while let shape @ &(PathShape::Sequence(left, right) | PathShape::Choice(left, right)) =
            &self.all[rest].shape
            && is_same_operator(shape, &self.all[whole].shape)
        {
            operands.push(right);
            rest = left;
        }
        operands.push(rest);
        operands
    }
}

fn is_same_operator(one: &PathShape, other: &PathShape) -> bool {
    std::mem::discriminant(one) == std::mem::discriminant(other)
}

pub(super) fn nested_too_deeply(span: Span) -> Fault {
    let cause = format!("paths with data may be nested at most {MAX_DEPTH} deep");
    Fault::new(span, cause).into_limit()
}
