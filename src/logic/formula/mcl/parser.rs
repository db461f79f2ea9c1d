//! MCL's state, regular and action formulas. Every binary operator groups to the left, and a
//! binder binds as tightly as `not`.

use rustc_hash::FxHashMap;

use super::regexp::from_basic_regexp;
use super::token::{DATA_WORDS, Kind, Token};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, Level, Step, climb};
use crate::base::text::{Fault, Span, escape, quote};
use crate::logic::formula::{
    Binder, Connective, Fixpoint, Formula, Modality, Naming, Regular, Tree,
};

const CHOICE: Level = 1;
const SEQUENCE: Level = 2;
const REPEAT: Level = 3;
const CONNECTIVES: Level = 4;
const PREFIX: Level = 8;

/// `tokens` are from [`super::expand`], and end with a mark.
pub(crate) fn parse(tokens: &[Token], text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    let mut states = States {
        input: Input { tokens, text, previous: Span::default(), tree: Tree::default() },
        scope: FxHashMap::default(),
    };
    let root = climb(&mut states)?;
    match states.input.peek().kind {
        Kind::End => Ok((states.input.tree, root)),
        _ => Err(states.input.expected("an operator or the end of the formula")),
    }
}

struct Input<'t> {
    tokens: &'t [Token],
    text: &'t str,
    previous: Span,
    tree: Tree,
}

impl Input<'_> {
    fn peek(&self) -> Token {
        self.tokens[0]
    }

    fn take(&mut self) -> Token {
        let token = self.peek();
        self.previous = token.span;
        self.tokens = &self.tokens[usize::from(token.kind != Kind::End)..];
        token
    }

    fn eat(&mut self, sign: &'static str) -> Option<Span> {
        (self.peek().kind == Kind::Sign(sign)).then(|| self.take().span)
    }

    fn expect(&mut self, sign: &'static str) -> Result<Span, Fault> {
        self.eat(sign).ok_or_else(|| self.expected(&format!("`{sign}`")))
    }

    fn expected(&self, wanted: &str) -> Fault {
        let Token { kind, span } = self.peek();
        match span.of(self.text) {
            found if matches!(found, "{" | "!" | ":") || DATA_WORDS.contains(&found) => Fault::new(
                span,
                format!("{} belongs to MCL version 4 or 5, with data", quote(found)),
            )
            .with_help("munu reads version 3, in which the internal action is \"i\""),
            _ if kind == Kind::End => {
                Fault::new(span, format!("expected {wanted}, found the end of the input"))
            }
            found => Fault::new(span, format!("expected {wanted}, found {}", quote(found))),
        }
    }

    /// Takes a connective of at least level `floor`. `equ` is the one that the tree has no word for.
    fn connective(&mut self, floor: Level) -> Option<(Option<Connective>, Span, Level)> {
        let (connective, rank) = match self.peek().kind {
            Kind::Sign("equ") => (None, 0),
            Kind::Sign("implies") => (Some(Connective::Implies), 1),
            Kind::Sign("or") => (Some(Connective::Or), 2),
            Kind::Sign("and") => (Some(Connective::And), 3),
            _ => return None,
        };
        (CONNECTIVES + rank >= floor)
            .then(|| (connective, self.take().span, CONNECTIVES + rank + 1))
    }
}

struct States<'t> {
    input: Input<'t>,
    /// For each name, the open binders of it, innermost last.
    scope: FxHashMap<&'t str, Vec<Id<Binder>>>,
}

enum StatePending {
    Parenthesis,
    Not,
    Binary(Option<Connective>, Id<Formula>),
    Modal(Modality, Id<Regular>),
    Fixpoint(Id<Binder>),
}

impl States<'_> {
    fn add(&mut self, formula: Formula) -> Id<Formula> {
        self.input.tree.formulas.add(formula)
    }

    /// `<R> @` is `nu X . <R> X`, and `[R] -|` its negation.
    fn modality(&mut self, modality: Modality) -> Result<Step<Self>, Fault> {
        let (closer, looping, fixpoint) = match modality {
            Modality::Diamond => (">", "@", Fixpoint::Greatest),
            Modality::Box => ("]", "-|", Fixpoint::Least),
        };
        let regular = climb(&mut Paths(&mut self.input))?;
        self.input.expect(closer)?;
        let Some(name) = self.input.eat(looping) else {
            return Ok(Step::Await(StatePending::Modal(modality, regular), PREFIX));
        };
        let binder = self.input.tree.binders.add(Binder { fixpoint, name, parameters: Vec::new() });
        let again = self.add(Formula::Variable(binder, name));
        let body = self.add(Formula::Modal(modality, regular, again));
        Ok(Step::Done(self.add(Formula::Fixpoint(binder, body))))
    }

    fn binder(&mut self, fixpoint: Fixpoint) -> Result<Step<Self>, Fault> {
        if self.input.peek().kind != Kind::Name {
            return Err(self.input.expected("the name of a variable"));
        }
        let name = self.input.take().span;
        if let Some(span) = self.input.eat("(") {
            return Err(Fault::new(span, "parameters belong to MCL version 4 or 5, with data"));
        }
        self.input.expect(".")?;
        let binder = self.input.tree.binders.add(Binder { fixpoint, name, parameters: Vec::new() });
        self.scope.entry(name.of(self.input.text)).or_default().push(binder);
        Ok(Step::Await(StatePending::Fixpoint(binder), PREFIX))
    }

    fn variable(&mut self) -> Result<Step<Self>, Fault> {
        let span = self.input.peek().span;
        let name = span.of(self.input.text);
        let Some(&binder) = self.scope.get(name).and_then(|binders| binders.last()) else {
            let unknown = Fault::new(
                span,
                format!("{} is neither a bound variable nor a macro", quote(name)),
            );
            return Err(match self.scope.contains_key(name) {
                true => unknown.with_help(
                    "in MCL a binder binds as tightly as `not`, so its body needs parentheses",
                ),
                false if DATA_WORDS.contains(&name) => self.input.expected("a formula"),
                false => unknown
                    .with_help("MCL has no propositions, and a macro is defined before its use"),
            });
        };
        self.input.take();
        Ok(Step::Done(self.add(Formula::Variable(binder, span))))
    }
}

impl Grammar for States<'_> {
    type Node = Id<Formula>;
    type Pending = StatePending;

    fn place(&self) -> Span {
        self.input.peek().span
    }

    /// Out of a macro, a formula can end before it starts.
    fn note_place(&mut self, formula: Self::Node, start: Span) {
        let Input { previous, tree, .. } = &mut self.input;
        tree.set_span(
            crate::logic::formula::Part::Formula(formula),
            if previous.end() > start.start() { start.to(*previous) } else { start },
        );
    }

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        let sign = match self.input.peek().kind {
            Kind::Name => return self.variable(),
            Kind::Sign(sign @ ("true" | "false" | "(" | "not" | "<" | "[" | "mu" | "nu")) => sign,
            _ => return Err(self.input.expected("a formula")),
        };
        self.input.take();
        match sign {
            "(" => Ok(Step::Await(StatePending::Parenthesis, 0)),
            "not" => Ok(Step::Await(StatePending::Not, PREFIX)),
            "<" => self.modality(Modality::Diamond),
            "[" => self.modality(Modality::Box),
            "mu" => self.binder(Fixpoint::Least),
            "nu" => self.binder(Fixpoint::Greatest),
            _ => Ok(Step::Done(self.add(Formula::Constant(sign == "true")))),
        }
    }

    fn extend(&mut self, left: Self::Node, floor: Level) -> Result<Option<Step<Self>>, Fault> {
        let found = self.input.connective(floor);
        Ok(found.map(|(connective, _, level)| {
            Step::Await(StatePending::Binary(connective, left), level)
        }))
    }

    fn resume(&mut self, pending: StatePending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        let formula = match pending {
            StatePending::Parenthesis => {
                return self.input.expect(")").map(|_| Step::Done(operand));
            }
            StatePending::Not => Formula::Not(operand),
            StatePending::Binary(Some(connective), left) => {
                Formula::Binary(connective, left, operand)
            }
            StatePending::Binary(None, left) => Formula::Equivalence(left, operand),
            StatePending::Modal(modality, regular) => Formula::Modal(modality, regular, operand),
            StatePending::Fixpoint(binder) => {
                let name = self.input.tree.binders[binder].name.of(self.input.text);
                self.scope.get_mut(name).and_then(Vec::pop);
                Formula::Fixpoint(binder, operand)
            }
        };
        Ok(Step::Done(self.add(formula)))
    }
}

struct Paths<'a, 't>(&'a mut Input<'t>);

enum PathPending {
    Parenthesis,
    Not(Span),
    Binary(Option<Connective>, Span, Id<Regular>),
    Sequence(Id<Regular>),
    Choice(Id<Regular>),
}

impl Paths<'_, '_> {
    fn add(&mut self, regular: Regular) -> Id<Regular> {
        self.0.tree.regulars.add(regular)
    }

    /// Strings and regular expressions, joined by `#`. With one expression, all is one.
    fn label(&mut self) -> Result<Regular, Fault> {
        let (start, mut parts) = (self.0.peek().span, Vec::new());
        while parts.is_empty() || self.0.eat("#").is_some() {
            if !matches!(self.0.peek().kind, Kind::Text | Kind::Pattern) {
                return Err(self.0.expected("a string or a regular expression"));
            }
            parts.push(self.0.take());
        }
        let is_pattern = parts.iter().any(|part| part.kind == Kind::Pattern);
        let joined = String::from_iter(parts.iter().map(|part| {
            let quoted = part.span.of(self.0.text);
            let inside = &quoted[1..quoted.len() - 1];
            match part.kind {
                Kind::Text if is_pattern => super::regexp::literal(&inside.replace("\\\"", "\"")),
                Kind::Text => inside.replace("\\\"", "\""),
                _ => inside.to_owned(),
            }
        }));
        let naming = match is_pattern {
            true => Naming::Translated(
                from_basic_regexp(&joined).map_err(|cause| Fault::new(start, cause))?.into(),
            ),
            false => Naming::Exact(escape(&joined).into()),
        };
        Ok(Regular::Label(naming, start))
    }

    fn action(&self, operand: Id<Regular>, operator: Span) -> Result<Id<Regular>, Fault> {
        let misplaced =
            || format!("`{}` applies to single actions, not to paths", operator.of(self.0.text));
        Some(operand)
            .filter(|&id| self.0.tree.regulars[id].is_action())
            .ok_or_else(|| Fault::new(operator, misplaced()))
    }
}

impl Grammar for Paths<'_, '_> {
    type Node = Id<Regular>;
    type Pending = PathPending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        let Token { kind, span } = self.0.peek();
        let step = match kind {
            Kind::Text | Kind::Pattern => {
                return self.label().map(|label| Step::Done(self.add(label)));
            }
            Kind::Sign(word @ ("true" | "false")) => {
                Step::Done(self.add(Regular::Constant(word == "true")))
            }
            Kind::Sign("nil") => Step::Done(self.add(Regular::Empty)),
            Kind::Sign("(") => Step::Await(PathPending::Parenthesis, 0),
            Kind::Sign("not") => Step::Await(PathPending::Not(span), PREFIX),
            _ => return Err(self.0.expected("an action, such as \"label\" or 'regexp'")),
        };
        self.0.take();
        Ok(step)
    }

    fn extend(&mut self, left: Self::Node, floor: Level) -> Result<Option<Step<Self>>, Fault> {
        if let Some((connective, span, level)) = self.0.connective(floor) {
            return Ok(Some(Step::Await(
                PathPending::Binary(connective, span, self.action(left, span)?),
                level,
            )));
        }
        let step = match self.0.peek().kind {
            Kind::Sign("|") if CHOICE >= floor => {
                Step::Await(PathPending::Choice(left), CHOICE + 1)
            }
            Kind::Sign(".") if SEQUENCE >= floor => {
                Step::Await(PathPending::Sequence(left), SEQUENCE + 1)
            }
            Kind::Sign("*") if REPEAT >= floor => Step::Done(self.add(Regular::Star(left))),
            Kind::Sign("+") if REPEAT >= floor => Step::Done(self.add(Regular::Plus(left))),
            Kind::Sign("?") if REPEAT >= floor => {
                let nothing = self.add(Regular::Empty);
                Step::Done(self.add(Regular::Choice(left, nothing)))
            }
            _ => return Ok(None),
        };
        self.0.take();
        Ok(Some(step))
    }

    fn resume(&mut self, pending: PathPending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        let regular = match pending {
            PathPending::Parenthesis => return self.0.expect(")").map(|_| Step::Done(operand)),
            PathPending::Not(sign) => Regular::Not(self.action(operand, sign)?),
            PathPending::Binary(Some(connective), sign, left) => {
                Regular::Binary(connective, left, self.action(operand, sign)?)
            }
            PathPending::Binary(None, sign, left) => {
                let right = self.action(operand, sign)?;
                let [there, back] = [(left, right), (right, left)]
                    .map(|(from, to)| self.add(Regular::Binary(Connective::Implies, from, to)));
                Regular::Binary(Connective::And, there, back)
            }
            PathPending::Sequence(left) => Regular::Sequence(left, operand),
            PathPending::Choice(left) => Regular::Choice(left, operand),
        };
        Ok(Step::Done(self.add(regular)))
    }
}
