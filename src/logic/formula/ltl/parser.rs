//! Parses formulas of LTL with Spot's precedences, and translates their operators to fixpoints.

use super::bounds::{Range, parse_range, parse_steps};
use super::conditions::parse_condition_at;
use super::token::{Infix, Kind, LtlTokens, Prefix, is_in_name, take_value_of_atom};
use crate::base::collections::Id;
use crate::base::parsing::{Associativity, Grammar, LINE_BREAKS, LOOSEST, Level, Step, climb};
use crate::base::text::{Binders, Fault, MAX_WARNINGS, Span};
use crate::logic::formula::{Connective, Fixpoint, Formula, Modality, Part, Regular, Tree};

/// The steps that all the `X[n]`, `F[n..m]` and `G[n..m]` of a formula may have together.
const MAX_STEPS: usize = 1_000_000;
/// The level of the prefix operators, which bind more tightly than every infix operator.
const PREFIX: Level = 5;

/// One formula of a text that may hold several, each starting on a line of its own.
pub(crate) struct LtlFormula {
    pub tree: Tree,
    pub root: Id<Formula>,
    pub span: Span,
    /// Whether another formula follows.
    pub has_more: bool,
}

/// Parses the first formula from byte `start` on.
pub(crate) fn parse_ltl(text: &str, start: usize, binders: Binders) -> Result<LtlFormula, Fault> {
    let tokens = LtlTokens::from(text, start);
    let mut parser = Parser { tokens, tree: Tree::default(), binders, steps: 0 };
    let first = parser.tokens.span();
    let root = climb(&mut parser)?;
    let has_more = !parser.tokens.at_end();
    if has_more && !parser.at_line_start() {
        return Err(parser.tokens.expected("an operator or the end of the formula"));
    }
    let span = parser.tokens.since(first);
    Ok(LtlFormula { tree: parser.tree, root, span, has_more })
}

struct Parser<'t> {
    tokens: LtlTokens<'t>,
    tree: Tree,
    /// For the data within `val`.
    binders: Binders,
    /// The repeated steps so far, against [`MAX_STEPS`].
    steps: usize,
}

/// A construct that waits for an operand. `sign` is the span of its operator.
enum Pending {
    Parenthesis,
    Not,
    Next { steps: usize },
    Finally { range: Range, sign: Span },
    Globally { range: Range, sign: Span },
    Infix { operator: Infix, sign: Span, left: Id<Formula> },
}

/// The expansion law of a temporal operator: `f op g` is a fixpoint of `g outer (f inner X Z)`.
#[derive(Clone, Copy)]
struct Expansion {
    fixpoint: Fixpoint,
    outer: Connective,
    inner: Connective,
}

const UNTIL: Expansion =
    Expansion { fixpoint: Fixpoint::Least, outer: Connective::Or, inner: Connective::And };
const WEAK_UNTIL: Expansion = Expansion { fixpoint: Fixpoint::Greatest, ..UNTIL };
const RELEASE: Expansion =
    Expansion { fixpoint: Fixpoint::Greatest, outer: Connective::And, inner: Connective::Or };
const STRONG_RELEASE: Expansion = Expansion { fixpoint: Fixpoint::Least, ..RELEASE };

fn precedence(operator: Infix) -> (Level, Associativity) {
    match operator {
        Infix::Implies | Infix::Equivalent => (0, Associativity::Right),
        Infix::Or => (1, Associativity::Left),
        Infix::Xor => (2, Associativity::Left),
        Infix::And => (3, Associativity::Left),
        Infix::Until | Infix::WeakUntil | Infix::Release | Infix::StrongRelease => {
            (4, Associativity::Right)
        }
    }
}

impl Parser<'_> {
    fn add(&mut self, formula: Formula) -> Id<Formula> {
        self.tree.formulas.add(formula)
    }

    /// Whether a line break comes before the next token, which must not be the end.
    fn at_line_start(&self) -> bool {
        let gap = Span::new(self.tokens.previous().end(), self.tokens.span().start());
        self.tokens.text(gap).contains(LINE_BREAKS)
    }

    /// The infix operator that comes next, and its length in bytes.
    fn peek_infix(&self) -> Option<(Infix, usize)> {
        let spelling = self.tokens.text(self.tokens.span());
        match self.tokens.kind() {
            Kind::Infix(operator) => Some((operator, spelling.len())),
            // After an operand `Up` is `U p`, but at the start of a line it is an atom.
            Kind::Atom if !self.at_line_start() => {
                let operator = Infix::of_letter(spelling.chars().next()?)?;
                Some((operator, 1))
            }
            // Before an operand `XOR` is `X OR`, as in Spot.
            Kind::Prefix(Prefix::Next) if !self.at_line_start() => {
                let after = self.tokens.rest().strip_prefix("XOR")?;
                if after.starts_with(is_in_name) { None } else { Some((Infix::Xor, "XOR".len())) }
            }
            _ => None,
        }
    }

    /// Reads a name, a text in quotes or a condition, perhaps with a value as in `a=0`.
    fn atom(&mut self) -> Result<Id<Formula>, Fault> {
        let span = if self.at_condition() { self.condition()? } else { self.tokens.take().span };
        let atom = self.add(Formula::Proposition(span));
        if take_value_of_atom(&mut self.tokens) {
            return Ok(atom);
        }
        self.tree.set_span(Part::Formula(atom), span);
        Ok(self.add(Formula::Not(atom)))
    }

    /// Without a bracket on its line, `val` is a name like any other.
    fn at_condition(&self) -> bool {
        let after = self.tokens.rest().strip_prefix("val");
        after.is_some_and(|after| after.trim_start_matches([' ', '\t']).starts_with('('))
    }

    fn condition(&mut self) -> Result<Span, Fault> {
        let start = self.tokens.span().start();
        let condition = parse_condition_at(self.tokens.whole_text(), start, self.binders)?;
        self.tree.warnings.extend(condition.tree.warnings);
        self.tree.warnings.truncate(MAX_WARNINGS);
        Ok(self.tokens.take_bytes(condition.span.end() - start))
    }

    /// Reads `X`, `F` or `G` with its brackets.
    fn temporal_prefix(&mut self, operator: Prefix) -> Result<Pending, Fault> {
        let sign = self.tokens.take().span;
        if operator == Prefix::Next {
            let steps = parse_steps(&mut self.tokens)?;
            self.count_steps(steps, sign)?;
            return Ok(Pending::Next { steps });
        }
        let range = parse_range(&mut self.tokens)?;
        self.count_steps(range.last.unwrap_or(range.first), sign)?;
        if operator == Prefix::Finally {
            Ok(Pending::Finally { range, sign })
        } else {
            Ok(Pending::Globally { range, sign })
        }
    }

    /// A single step is not counted, since it takes a character of the text.
    fn count_steps(&mut self, steps: usize, sign: Span) -> Result<(), Fault> {
        if steps > 1 {
            self.steps = self.steps.saturating_add(steps);
        }
        if self.steps > MAX_STEPS {
            let message = format!("this makes more than {MAX_STEPS} steps in all");
            return Err(Fault::new(self.tokens.since(sign), message).into_limit());
        }
        Ok(())
    }

    /// Adds `X operand`.
    fn add_next(&mut self, operand: Id<Formula>) -> Id<Formula> {
        let any = self.tree.add_any_action();
        self.add(Formula::Modal(Modality::Diamond, any, operand))
    }

    /// Adds `X[steps] operand`.
    fn add_steps(&mut self, steps: usize, operand: Id<Formula>) -> Id<Formula> {
        let mut formula = operand;
        for _ in 0..steps {
            formula = self.add_next(formula);
        }
        formula
    }

    /// Adds that the operand holds at some position of the range, for a diamond, or at all of them.
    fn add_range(
        &mut self,
        modality: Modality,
        range: Range,
        sign: Span,
        operand: Id<Formula>,
    ) -> Id<Formula> {
        let from_first = match (range.last, modality) {
            // With a path in place of a junction, the operand is translated only once.
            (Some(last), _) => {
                Formula::Modal(modality, self.add_short_paths(last - range.first), operand)
            }
            (None, Modality::Diamond) => self.expand(UNTIL, sign, None, operand),
            (None, Modality::Box) => self.expand(RELEASE, sign, None, operand),
        };
        let from_first = self.add(from_first);
        self.add_steps(range.first, from_first)
    }

    /// Adds the regular formula for the paths of at most so many steps.
    fn add_short_paths(&mut self, max_steps: usize) -> Id<Regular> {
        let any = self.tree.add_any_action();
        let regulars = &mut self.tree.regulars;
        let empty = regulars.add(Regular::Empty);
        let mut paths = empty;
        for _ in 0..max_steps {
            let longer = regulars.add(Regular::Sequence(any, paths));
            paths = regulars.add(Regular::Choice(empty, longer));
        }
        paths
    }

    /// The fixpoint for the temporal operator at `sign`. `F` and `G` expand as `U` and `R` do,
    /// without a left operand.
    fn expand(
        &mut self,
        law: Expansion,
        sign: Span,
        left: Option<Id<Formula>>,
        right: Id<Formula>,
    ) -> Formula {
        let binder = self.tree.add_binder(law.fixpoint, sign);
        let variable = self.add(Formula::Variable(binder, sign));
        let mut later = self.add_next(variable);
        if let Some(left) = left {
            later = self.add(Formula::Binary(law.inner, left, later));
        }
        let body = self.add(Formula::Binary(law.outer, right, later));
        Formula::Fixpoint(binder, body)
    }

    fn translate_infix(
        &mut self,
        operator: Infix,
        sign: Span,
        left: Id<Formula>,
        right: Id<Formula>,
    ) -> Formula {
        match operator {
            Infix::Implies => Formula::Binary(Connective::Implies, left, right),
            Infix::Or => Formula::Binary(Connective::Or, left, right),
            Infix::And => Formula::Binary(Connective::And, left, right),
            Infix::Equivalent => Formula::Equivalence(left, right),
            Infix::Xor => Formula::Not(self.add(Formula::Equivalence(left, right))),
            Infix::Until => self.expand(UNTIL, sign, Some(left), right),
            Infix::WeakUntil => self.expand(WEAK_UNTIL, sign, Some(left), right),
            Infix::Release => self.expand(RELEASE, sign, Some(left), right),
            Infix::StrongRelease => self.expand(STRONG_RELEASE, sign, Some(left), right),
        }
    }
}

impl Grammar for Parser<'_> {
    type Node = Id<Formula>;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        let step = match self.tokens.kind() {
            Kind::Atom => return self.atom().map(Step::Done),
            Kind::Constant(value) => Step::Done(self.add(Formula::Constant(value))),
            Kind::Sign("(") => Step::Await(Pending::Parenthesis, LOOSEST),
            Kind::Prefix(Prefix::Not) => Step::Await(Pending::Not, PREFIX),
            Kind::Prefix(operator) => {
                return Ok(Step::Await(self.temporal_prefix(operator)?, PREFIX));
            }
            _ => return Err(self.tokens.expected("a formula")),
        };
        self.tokens.take();
        Ok(step)
    }

    fn operator(
        &mut self,
        left: Id<Formula>,
        min_level: Level,
    ) -> Result<Option<Step<Self>>, Fault> {
        let Some((operator, length)) = self.peek_infix() else { return Ok(None) };
        let (level, associativity) = precedence(operator);
        if level < min_level {
            return Ok(None);
        }
        let sign = self.tokens.take_bytes(length);
        let right_level = associativity.right_operand_level(level);
        Ok(Some(Step::Await(Pending::Infix { operator, sign, left }, right_level)))
    }

    fn resume(&mut self, pending: Pending, operand: Id<Formula>) -> Result<Step<Self>, Fault> {
        let formula = match pending {
            Pending::Parenthesis => {
                self.tokens.expect(")", "an operator or `)`")?;
                return Ok(Step::Done(operand));
            }
            Pending::Next { steps } => return Ok(Step::Done(self.add_steps(steps, operand))),
            Pending::Not => Formula::Not(operand),
            Pending::Finally { range, sign } => {
                return Ok(Step::Done(self.add_range(Modality::Diamond, range, sign, operand)));
            }
            Pending::Globally { range, sign } => {
                return Ok(Step::Done(self.add_range(Modality::Box, range, sign, operand)));
            }
            Pending::Infix { operator, sign, left } => {
                self.translate_infix(operator, sign, left, operand)
            }
        };
        Ok(Step::Done(self.add(formula)))
    }

    fn next_span(&self) -> Span {
        self.tokens.span()
    }

    /// The first span is kept, so a formula's span leaves out the parentheses around it.
    fn record_span(&mut self, formula: Id<Formula>, start: Span) {
        let part = Part::Formula(formula);
        if self.tree.span(part).is_empty() {
            self.tree.set_span(part, self.tokens.since(start));
        }
    }
}
