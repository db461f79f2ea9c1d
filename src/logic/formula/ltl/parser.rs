//! Parses formulas of LTL with Spot's precedences, and translates their operators to fixpoints.

use super::token::{Infix, Kind, LtlTokens, Prefix};
use crate::base::collections::Id;
use crate::base::parsing::{Associativity, Grammar, LINE_BREAKS, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Span};
use crate::logic::formula::{Connective, Fixpoint, Formula, Modality, Part, Tree};

/// `X[n]` may bring a formula up to this many nodes.
const MAX_NODES: usize = 1_000_000;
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
pub(crate) fn parse_ltl(text: &str, start: usize) -> Result<LtlFormula, Fault> {
    let mut parser = Parser { tokens: LtlTokens::from(text, start), tree: Tree::default() };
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
}

/// A construct that waits for an operand. `sign` is the span of its operator.
enum Pending {
    Parenthesis,
    Not,
    Next { steps: usize, sign: Span },
    Finally { sign: Span },
    Globally { sign: Span },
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
            _ => None,
        }
    }

    /// Takes an `X` and returns its number of steps: three for `X[3]`, and one for a plain `X` or
    /// the strong `X[!]`.
    fn take_next_operator(&mut self) -> Result<usize, Fault> {
        let sign = self.tokens.span();
        let sign_length = self.tokens.text(sign).len();
        let Some(inside) = leading_brackets(&self.tokens.rest()[sign_length..]) else {
            self.tokens.take();
            return Ok(1);
        };
        let whole = self.tokens.take_bytes(sign_length + inside.len() + "[]".len());
        let digits = inside.trim().trim_end_matches('!');
        if digits.is_empty() {
            return Ok(1);
        }
        let max_steps = MAX_NODES.saturating_sub(self.tree.formulas.len());
        match digits.parse() {
            Ok(steps) if steps <= max_steps => Ok(steps),
            _ => {
                let message = format!("expected a number of steps, at most {MAX_NODES} in all");
                Err(Fault::new(Span::new(sign.end(), whole.end()), message))
            }
        }
    }

    /// Adds `X operand`.
    fn add_next(&mut self, operand: Id<Formula>) -> Id<Formula> {
        let any = self.tree.add_any_action();
        self.add(Formula::Modal(Modality::Diamond, any, operand))
    }

    /// Adds `X[steps] operand`.
    fn add_steps(
        &mut self,
        steps: usize,
        sign: Span,
        operand: Id<Formula>,
    ) -> Result<Id<Formula>, Fault> {
        if steps > 1 && self.tree.formulas.len() + steps > MAX_NODES {
            let message = format!("this makes more than {MAX_NODES} steps in all");
            return Err(Fault::new(sign, message).into_limit());
        }
        let mut formula = operand;
        for _ in 0..steps {
            formula = self.add_next(formula);
        }
        Ok(formula)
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

/// What is inside the square brackets that `text` starts with. Empty ones do not count, since
/// `[]` is an operator.
fn leading_brackets(text: &str) -> Option<&str> {
    let (inside, _) = text.strip_prefix('[')?.split_once(']')?;
    if inside.is_empty() { None } else { Some(inside) }
}

impl Grammar for Parser<'_> {
    type Node = Id<Formula>;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        let span = self.tokens.span();
        let step = match self.tokens.kind() {
            Kind::Atom => Step::Done(self.add(Formula::Proposition(span))),
            Kind::Constant(value) => Step::Done(self.add(Formula::Constant(value))),
            Kind::Sign("(") => Step::Await(Pending::Parenthesis, LOOSEST),
            Kind::Prefix(Prefix::Not) => Step::Await(Pending::Not, PREFIX),
            Kind::Prefix(Prefix::Finally) => Step::Await(Pending::Finally { sign: span }, PREFIX),
            Kind::Prefix(Prefix::Globally) => Step::Await(Pending::Globally { sign: span }, PREFIX),
            Kind::Prefix(Prefix::Next) => {
                let steps = self.take_next_operator()?;
                return Ok(Step::Await(Pending::Next { steps, sign: span }, PREFIX));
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
            Pending::Next { steps, sign } => {
                return Ok(Step::Done(self.add_steps(steps, sign, operand)?));
            }
            Pending::Not => Formula::Not(operand),
            Pending::Finally { sign } => self.expand(UNTIL, sign, None, operand),
            Pending::Globally { sign } => self.expand(RELEASE, sign, None, operand),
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
