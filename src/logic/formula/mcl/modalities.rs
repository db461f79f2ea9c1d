//! From a modality of MCL to a state formula, in linear size.
//!
//! The parts of a path that pass on no data stay regular formulas. Around the others:
//!
//! | `<R> f` for | Is |
//! |---|---|
//! | `{ G ?x:T } . S` | `exists x: T. <G(x) . S> f` |
//! | `S*` | `mu Y. f \|\| <S> Y` |
//! | `S { m ... n }` | `mu Y(least = m, most = n). (least = 0 && f) \|\| (most > 0 && <S> Y(least - 1, most - 1))` |
//! | `if c then S else T end if` | `if c then <S> f else <T> f` |
//!
//! A box is dual. All branches share the one formula `f`.

use super::data::Datum;
use super::parser::Parser;
use super::paths::{PathId, PathShape, Paths};
use super::variables::Capture;
use crate::base::collections::{Id, IdVec};
use crate::base::text::{Fault, Span};
use crate::data::{Comparison, MclType};
use crate::logic::formula::{Binder, Connective, Fixpoint, Formula, Modality, Part, Regular};

struct Translation<'p, 't> {
    parser: &'p mut Parser<'t>,
    modality: Modality,
    paths: &'p Paths,
    /// The regular formula of each path that passes on no data.
    regulars: IdVec<PathId, Option<Id<Regular>>>,
}

/// A parameter of the fixpoint that counts rounds.
#[derive(Clone, Copy)]
struct Counter {
    value: Datum,
    /// One less, but not below 0.
    next: Datum,
}

impl Parser<'_> {
    /// The formula for `then` behind the path `whole`. The scope of its captures must have ended.
    pub(super) fn modal_formula(
        &mut self,
        modality: Modality,
        paths: &Paths,
        whole: PathId,
        then: Id<Formula>,
    ) -> Result<Id<Formula>, Fault> {
        let regulars = IdVec::default();
        let mut translation = Translation { parser: self, modality, paths, regulars };
        for id in paths.all.ids() {
            let regular = translation.regular(id);
            translation.regulars.add(regular);
        }
        translation.formula(whole, then)
    }
}

impl Translation<'_, '_> {
    fn add(&mut self, formula: Formula) -> Id<Formula> {
        self.parser.add_formula(formula)
    }

    /// The formula that holds if the path may take either way.
    fn either(&mut self, one: Id<Formula>, other: Id<Formula>) -> Id<Formula> {
        let connective = match self.modality {
            Modality::Diamond => Connective::Or,
            Modality::Box => Connective::And,
        };
        self.add(Formula::Binary(connective, one, other))
    }

    /// The formula that lets the path go on to `then` only under a condition.
    fn guarded(&mut self, condition: Datum, then: Id<Formula>) -> Id<Formula> {
        let connective = match self.modality {
            Modality::Diamond => Connective::And,
            Modality::Box => Connective::Implies,
        };
        let condition = self.add(Formula::Condition(condition.expression));
        self.add(Formula::Binary(connective, condition, then))
    }

    fn add_binder(&mut self) -> Id<Binder> {
        let fixpoint = match self.modality {
            Modality::Diamond => Fixpoint::Least,
            Modality::Box => Fixpoint::Greatest,
        };
        let name = self.parser.generated.span_of("Round");
        self.parser.tree.add_binder(fixpoint, name)
    }

    fn regular(&mut self, id: PathId) -> Option<Id<Regular>> {
        let path = &self.paths.all[id];
        let regular = match path.shape {
            PathShape::Step(action, ref captures) => {
                if captures.iter().any(|&capture| self.parser.variables.is_exported(capture)) {
                    return None;
                }
                return Some(self.parser.for_some_values(action, captures));
            }
            PathShape::Empty => Regular::Empty,
            PathShape::Sequence(left, right) => {
                Regular::Sequence(self.regulars[left]?, self.regulars[right]?)
            }
            PathShape::Choice(left, right) => {
                Regular::Choice(self.regulars[left]?, self.regulars[right]?)
            }
            PathShape::Star(body) => Regular::Star(self.regulars[body]?),
            PathShape::Plus(body) => Regular::Plus(self.regulars[body]?),
            PathShape::Count { .. } | PathShape::Branches(..) => return None,
        };
        let regular = self.parser.add_regular(regular);
        self.parser.tree.set_span(Part::Regular(regular), path.span);
        Some(regular)
    }

    fn formula(&mut self, id: PathId, then: Id<Formula>) -> Result<Id<Formula>, Fault> {
        if let Some(regular) = self.regulars[id] {
            return Ok(self.behind(Some(regular), then));
        }
        let path = &self.paths.all[id];
        Ok(match path.shape {
            PathShape::Empty => then,
            PathShape::Step(..) => self.sequence(vec![id], then)?,
            PathShape::Sequence(..) => self.sequence(self.paths.chain(id), then)?,
            PathShape::Choice(..) => self.choice(id, then)?,
            PathShape::Star(body) => {
                let binder = self.add_binder();
                let again = self.add(Formula::Variable(binder, path.span));
                let round = self.formula(body, again)?;
                let stop_or_round = self.either(then, round);
                self.add(Formula::Fixpoint(binder, stop_or_round))
            }
            PathShape::Plus(body) => {
                let binder = self.add_binder();
                let again = self.add(Formula::Variable(binder, path.span));
                let stop_or_again = self.either(then, again);
                let round = self.formula(body, stop_or_again)?;
                self.add(Formula::Fixpoint(binder, round))
            }
            PathShape::Count { body, least, most } => self.count(body, least, most, then)?,
            PathShape::Branches(ref arms, otherwise) => {
                self.parser.tree.share(then);
                let mut rest = self.formula(otherwise, then)?;
                for &(condition, arm) in arms.iter().rev() {
                    let arm = self.formula(arm, then)?;
                    rest = self.add(Formula::Branch(condition, arm, rest));
                }
                rest
            }
        })
    }

    /// The `parts` come last first. Neighbours that pass on no data stay in one modality.
    fn sequence(
        &mut self,
        parts: Vec<PathId>,
        mut then: Id<Formula>,
    ) -> Result<Id<Formula>, Fault> {
        let mut suffix = None;
        for part in parts {
            if let Some(regular) = self.regulars[part] {
                suffix = Some(self.prepend(regular, suffix));
            } else if let PathShape::Step(action, ref captures) = self.paths.all[part].shape {
                then = self.capturing_step(action, captures, suffix.take(), then);
            } else {
                then = self.behind(suffix.take(), then);
                then = self.formula(part, then)?;
            }
        }
        Ok(self.behind(suffix, then))
    }

    fn prepend(&mut self, first: Id<Regular>, suffix: Option<Id<Regular>>) -> Id<Regular> {
        suffix.map_or(first, |suffix| self.parser.add_regular(Regular::Sequence(first, suffix)))
    }

    fn behind(&mut self, path: Option<Id<Regular>>, then: Id<Formula>) -> Id<Formula> {
        path.map_or(then, |path| self.add(Formula::Modal(self.modality, path, then)))
    }

    /// Only the captures that matter later get a quantifier around the modality, one for each.
    fn capturing_step(
        &mut self,
        action: Id<Regular>,
        captures: &[Id<Capture>],
        suffix: Option<Id<Regular>>,
        then: Id<Formula>,
    ) -> Id<Formula> {
        let (exported, local): (Vec<_>, Vec<_>) =
            captures.iter().partition(|&&capture| self.parser.variables.is_exported(capture));
        let action = self.parser.for_some_values(action, &local);
        let path = self.prepend(action, suffix);
        let mut formula = self.behind(Some(path), then);
        for capture in exported.into_iter().rev() {
            let declared = vec![self.parser.declared_capture(capture)];
            formula =
                self.add(Formula::Quantifier(self.modality == Modality::Box, declared, formula));
        }
        formula
    }

    fn choice(&mut self, whole: PathId, then: Id<Formula>) -> Result<Id<Formula>, Fault> {
        self.parser.tree.share(then);
        let options = self.paths.chain(whole);
        let mut rest = self.formula(options[0], then)?;
        for &option in &options[1..] {
            let option = self.formula(option, then)?;
            rest = self.either(option, rest);
        }
        Ok(rest)
    }

    /// A range whose least number is above its most stands for `nil`.
    fn count(
        &mut self,
        body: PathId,
        mut least: Datum,
        most: Option<Datum>,
        then: Id<Formula>,
    ) -> Result<Id<Formula>, Fault> {
        let span = least.span;
        let zero = self.parser.natural("0", span);
        let mut bounds = Vec::new();
        if let Some(most) = most.filter(|most| most.expression != least.expression) {
            let is_nil = self.parser.compare(Comparison::Greater, [least, most], span)?;
            least = self.parser.call("if", &[is_nil, zero, least], MclType::Nat, span)?;
            let most = self.parser.call("if", &[is_nil, zero, most], MclType::Nat, span)?;
            bounds.push(("at_most", most));
        }
        bounds.insert(0, ("rounds", least));

        let binder = self.add_binder();
        let mut counters = Vec::new();
        for (name, initial) in bounds {
            counters.push(self.add_counter(binder, name, initial, span)?);
        }
        let arguments = counters.iter().map(|counter| counter.next.expression).collect();
        let again = self.add(Formula::Call(binder, span, arguments));
        let mut round = self.formula(body, again)?;
        if most.is_some() {
            let left = counters[counters.len() - 1].value;
            let may_go_on = self.parser.compare(Comparison::Greater, [left, zero], span)?;
            round = self.guarded(may_go_on, round);
        }
        let may_stop = self.parser.compare(Comparison::Equal, [counters[0].value, zero], span)?;
        let stop = self.guarded(may_stop, then);
        let stop_or_round = self.either(stop, round);
        Ok(self.add(Formula::Fixpoint(binder, stop_or_round)))
    }

    fn add_counter(
        &mut self,
        binder: Id<Binder>,
        name: &str,
        initial: Datum,
        span: Span,
    ) -> Result<Counter, Fault> {
        let parser = &mut *self.parser;
        let name = parser.generated.variable(name, span);
        let declared = parser.declaration(name, MclType::Nat);
        parser.tree.binders[binder].parameters.push((declared, initial.expression));
        let value = parser.variable(name, MclType::Nat, span);
        let zero = parser.natural("0", span);
        let one_less = parser.call("pred", &[value], MclType::Int, span)?;
        let next = parser.call("max", &[one_less, zero], MclType::Nat, span)?;
        Ok(Counter { value, next })
    }
}
