//! The syntax tree of a formula or an equation system.

use rustc_hash::FxHashSet;

use crate::base::collections::{Id, Interner, Pool};
use crate::base::parsing::Level;
use crate::base::text::{Fault, Span};
use crate::data::syntax::Kind;
use crate::data::{
    Declarations, Declared, Expression, Expressions, PatternShape, mentions_wildcard,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub formulas: Pool<Formula>,
    pub regulars: Pool<Regular>,
    pub expressions: Expressions,
    /// In the order of the text, which puts outer ones before inner ones.
    pub binders: Pool<Binder>,
    /// The definitions of an equation system, each a [`Formula::Fixpoint`].
    pub equations: Vec<Id<Formula>>,
    pub declarations: Declarations,
    /// The shapes of MCL's action patterns.
    pub shapes: Interner<PatternShape>,
    /// The label that `tau` stands for in the formula's own language, if that is another.
    pub internal_label: Option<&'static str>,
    pub warnings: Vec<Fault>,
    /// The formulas that are to be translated once, though several others have them as an operand.
    shared: FxHashSet<Id<Formula>>,
    /// The spans of `formulas`, by index, up to the last one that has a span.
    formula_spans: Vec<Span>,
    /// The same for `regulars`.
    regular_spans: Vec<Span>,
}

/// A state formula or a regular one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Formula(Id<Formula>),
    Regular(Id<Regular>),
}

impl Tree {
    /// Where `part` stands in the text. The span is empty for a part that munu has generated.
    pub fn span(&self, part: Part) -> Span {
        let span = match part {
            Part::Formula(id) => self.formula_spans.get(id.index()),
            Part::Regular(id) => self.regular_spans.get(id.index()),
        };
        span.copied().unwrap_or_default()
    }

    pub fn set_span(&mut self, part: Part, span: Span) {
        let (spans, index) = match part {
            Part::Formula(id) => (&mut self.formula_spans, id.index()),
            Part::Regular(id) => (&mut self.regular_spans, id.index()),
        };
        if spans.len() <= index {
            spans.resize(index + 1, Span::default());
        }
        spans[index] = span;
    }

    /// Gives `to` the span of the regular formula that it takes the place of.
    pub(super) fn copy_span(&mut self, from: Id<Regular>, to: Id<Regular>) {
        self.set_span(Part::Regular(to), self.span(Part::Regular(from)));
    }

    /// Notes that `formula` is about to become an operand of several others.
    pub(super) fn share(&mut self, mut formula: Id<Formula>) {
        // A negation has no node of its own.
        while let Formula::Not(operand) = self.formulas[formula] {
            formula = operand;
        }
        self.shared.insert(formula);
    }

    pub fn is_shared(&self, formula: Id<Formula>) -> bool {
        self.shared.contains(&formula)
    }

    /// Whether `_` is written in the arguments of some action.
    pub fn mentions_wildcard(&self, text: &str) -> bool {
        self.regulars.items().iter().any(|regular| match regular {
            Regular::Label(Naming::MultiAction(actions), _) => {
                actions.iter().any(|(_, own)| mentions_wildcard(own, &self.expressions, text))
            }
            _ => false,
        })
    }

    /// Adds the action formula `true`.
    pub(super) fn add_any_action(&mut self) -> Id<Regular> {
        self.regulars.add(Regular::Constant(true))
    }

    /// Adds a binder without parameters.
    pub(super) fn add_binder(&mut self, fixpoint: Fixpoint, name: Span) -> Id<Binder> {
        self.binders.add(Binder { fixpoint, name, parameters: Vec::new() })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Constant(bool),
    Variable(Id<Binder>, Span),
    /// A variable with arguments.
    Call(Id<Binder>, Span, Vec<Id<Expression>>),
    /// `forall` if the flag is set, else `exists`.
    Quantifier(bool, Vec<Declared>, Id<Formula>),
    /// A name that nothing binds. In LTL it can be in quotes.
    Proposition(Span),
    /// `val(e)`
    Condition(Id<Expression>),
    Not(Id<Formula>),
    Binary(Connective, Id<Formula>, Id<Formula>),
    Equivalence(Id<Formula>, Id<Formula>),
    /// `if condition then first else second`
    Branch(Id<Formula>, Id<Formula>, Id<Formula>),
    Modal(Modality, Id<Regular>, Id<Formula>),
    /// `cover(action){operands}`
    Cover(Id<Regular>, Vec<Id<Formula>>),
    Fixpoint(Id<Binder>, Id<Formula>),
}

#[derive(Clone, Debug)]
pub(crate) struct Binder {
    pub fixpoint: Fixpoint,
    pub name: Span,
    /// Each parameter, and its initial value.
    pub parameters: Vec<(Declared, Id<Expression>)>,
}

/// A regular formula. Those without `.`, `+` and `*` are action formulas: sets of labels.
#[derive(Clone, Debug)]
pub(crate) enum Regular {
    Constant(bool),
    Label(Naming, Span),
    /// `val(e)`
    Condition(Id<Expression>),
    Not(Id<Regular>),
    Binary(Connective, Id<Regular>, Id<Regular>),
    /// `forall` if the flag is set, else `exists`.
    Quantifier(bool, Vec<Declared>, Id<Regular>),
    /// The empty path.
    Empty,
    Sequence(Id<Regular>, Id<Regular>),
    Choice(Id<Regular>, Id<Regular>),
    Star(Id<Regular>),
    Plus(Id<Regular>),
}

impl Regular {
    pub fn is_action(&self) -> bool {
        matches!(
            self,
            Self::Constant(_)
                | Self::Label(..)
                | Self::Condition(_)
                | Self::Not(_)
                | Self::Binary(..)
                | Self::Quantifier(..)
        )
    }
}

/// How an action formula names labels.
#[derive(Clone, Debug)]
pub(crate) enum Naming {
    Tau,
    /// Action names, each with its arguments.
    MultiAction(Vec<(Span, Vec<Id<Expression>>)>),
    /// A label in double quotes.
    Text,
    /// A regular expression in single quotes.
    Pattern,
    /// CADP's string, with munu's escapes.
    Exact(Box<str>),
    /// CADP's regular expression, in munu's syntax.
    Translated(Box<str>),
    /// CADP's action pattern: the labels of this shape, whose offers have these values.
    Offers(Id<PatternShape>, Vec<Id<Expression>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    Implies,
    Or,
    And,
}

impl Connective {
    /// The connective that a token spells, and its precedence among the three, from 0 for the
    /// loosest. All three associate to the right.
    pub fn of(kind: Kind) -> Option<(Connective, Level)> {
        match kind {
            Kind::Sign("=>") => Some((Connective::Implies, 0)),
            Kind::Sign("||") => Some((Connective::Or, 1)),
            Kind::Sign("&&") => Some((Connective::And, 2)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Modality {
    Diamond,
    Box,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fixpoint {
    Least,
    Greatest,
}

impl Fixpoint {
    pub fn of(kind: Kind) -> Option<Fixpoint> {
        match kind {
            Kind::Word("mu") => Some(Fixpoint::Least),
            Kind::Word("nu") => Some(Fixpoint::Greatest),
            _ => None,
        }
    }
}
