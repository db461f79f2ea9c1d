//! Parses what names labels in MCL: strings, regular expressions, gates, `tau` and action patterns.
//!
//! A pattern `{ G !e ?x:T where g }` becomes the action formula `shape(e, x) && val(g)`, in which its
//! captures are still free. [`PatternShape`] says which labels have that action.

use super::clauses::ValuePattern;
use super::data::Datum;
use super::parser::Parser;
use super::regexp::{from_basic_regexp, literal};
use super::token::Kind;
use super::variables::{Capture, Meaning};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, escape};
use crate::data::{Declared, Expression, MclType, PatternShape, Slot};
use crate::logic::formula::{Connective, Naming, Regular};

/// The label of CADP's internal action.
const INTERNAL_LABEL: &str = "i";

/// An action pattern so far.
#[derive(Default)]
struct Pattern {
    slots: Vec<Slot>,
    /// One for each [`Slot::Value`].
    arguments: Vec<Id<Expression>>,
    captures: Vec<Id<Capture>>,
    guards: Vec<Datum>,
}

impl Parser<'_> {
    pub(super) fn add_regular(&mut self, regular: Regular) -> Id<Regular> {
        self.tree.regulars.add(regular)
    }

    /// Reads strings and regular expressions that are joined by `#`. If any of them is a regular
    /// expression, so is the whole.
    pub(super) fn quoted_label(&mut self) -> Result<Id<Regular>, Fault> {
        let start = self.tokens.span();
        let parts = self.tokens.separated("#", |tokens| match tokens.kind() {
            Kind::Text | Kind::Pattern => Ok(tokens.take()),
            _ => Err(tokens.expected("a string or a regular expression")),
        })?;
        let is_pattern = parts.iter().any(|part| part.kind == Kind::Pattern);
        let mut joined = String::new();
        for part in parts {
            let quoted = self.tokens.text(part.span);
            let inside = &quoted[1..quoted.len() - 1];
            if part.kind == Kind::Pattern {
                joined.push_str(inside);
            } else {
                let string = inside.replace("\\\"", "\"");
                joined.push_str(&if is_pattern { literal(&string) } else { string });
            }
        }
        let naming = if is_pattern {
            let pattern = from_basic_regexp(&joined).map_err(|cause| Fault::new(start, cause))?;
            Naming::Translated(pattern.into())
        } else {
            Naming::Exact(escape(&joined).into())
        };
        Ok(self.add_regular(Regular::Label(naming, start)))
    }

    /// The action formula for a gate without offers.
    pub(super) fn bare_gate(&mut self, gate: &str, span: Span) -> Id<Regular> {
        self.add_regular(Regular::Label(Naming::Exact(gate.into()), span))
    }

    /// `tau`, as it is written at `span`. A step that the user has not written has an empty span, and gets
    /// no warning on a model without internal steps.
    pub(super) fn internal_action(&mut self, span: Span) -> Id<Regular> {
        self.tree.internal_label = Some(INTERNAL_LABEL);
        self.add_regular(Regular::Label(Naming::Tau, span))
    }

    /// Reads what follows the `{` at `start`, and leaves the captures in scope.
    pub(super) fn action_pattern(
        &mut self,
        start: Span,
    ) -> Result<(Id<Regular>, Vec<Id<Capture>>), Fault> {
        let mut pattern = Pattern::default();
        if let Some(gate) = self.next_word().filter(|&word| word != "where") {
            self.tokens.take();
            pattern.slots.push(Slot::Gate(gate.into()));
        }
        let has_brackets = self.tokens.eat("(");
        while self.offer(&mut pattern)? {}
        if has_brackets {
            self.expect_sign(")")?;
        }
        if pattern.slots.is_empty() {
            return Err(self.tokens.expected("a gate, an offer or `...`"));
        }
        if self.eat_word("where") {
            pattern.guards.push(self.expression_of(MclType::Bool)?);
        }
        self.tokens.expect("}", "an offer, `where` or `}`")?;
        self.variables.end_pattern(&pattern.captures);

        let span = self.tokens.since(start);
        let mut action = self.action_of_shape(pattern.slots, pattern.arguments, span);
        for guard in pattern.guards {
            let guard = self.add_regular(Regular::Condition(guard.expression));
            action = self.add_regular(Regular::Binary(Connective::And, action, guard));
        }
        Ok((action, pattern.captures))
    }

    /// The commonest shapes look at no offer. They become actions without data, which need no model.
    fn action_of_shape(
        &mut self,
        slots: Vec<Slot>,
        arguments: Vec<Id<Expression>>,
        span: Span,
    ) -> Id<Regular> {
        let naming = match &slots[..] {
            [Slot::Rest] => return self.add_regular(Regular::Constant(true)),
            [Slot::Gate(gate)] => return self.bare_gate(gate, span),
            [Slot::Gate(gate), Slot::Rest] => Naming::Translated(format!("{gate} *(!.*)?").into()),
            _ => Naming::Offers(self.tree.shapes.add(PatternShape(slots)), arguments),
        };
        self.add_regular(Regular::Label(naming, span))
    }

    /// Reads an offer or `...`, if one comes next.
    fn offer(&mut self, pattern: &mut Pattern) -> Result<bool, Fault> {
        let start = self.tokens.span();
        let slot = if self.tokens.eat("...") {
            if pattern.slots.contains(&Slot::Rest) {
                return Err(Fault::new(start, "a pattern has `...` at most once"));
            }
            Slot::Rest
        } else if self.tokens.eat("!") {
            let value = self.expression()?;
            pattern.arguments.push(value.expression);
            Slot::Value(value.own_type)
        } else if self.tokens.eat("?") {
            self.input_offer(start, pattern)?
        } else {
            return Ok(false);
        };
        if let Slot::Value(MclType::NatSet) | Slot::AnyOf(MclType::NatSet) = slot {
            let span = self.tokens.since(start);
            return Err(Fault::new(span, "no offer of a label has the type natset"));
        }
        pattern.slots.push(slot);
        Ok(true)
    }

    /// Reads what follows the `?` at `start`. Alternatives are a capture without a name, and a guard.
    fn input_offer(&mut self, start: Span, pattern: &mut Pattern) -> Result<Slot, Fault> {
        let written = self.value_pattern()?;
        let span = self.tokens.since(start);
        let (name, own_type) = match written {
            ValuePattern::Any(own_type) => return Ok(own_type.map_or(Slot::Any, Slot::AnyOf)),
            ValuePattern::Variable(name, own_type) => (name, own_type),
            ValuePattern::Constants(_, own_type) => {
                (self.generated.variable("offer", span), own_type)
            }
        };
        let capture = self.variables.add_capture(name, own_type);
        let value = self.variables.use_capture(capture, span, &mut self.tree.expressions);
        pattern.captures.push(capture);
        pattern.arguments.push(value.expression);
        if let ValuePattern::Constants(constants, _) = written {
            pattern.guards.push(self.is_one_of(value, &constants, span)?);
        } else {
            self.variables.declare(self.tokens.text(name), Meaning::Captured(capture));
        }
        Ok(Slot::Value(own_type))
    }

    /// The action formula that holds for some values of the `captures`, whose scope must have ended.
    pub(super) fn for_some_values(
        &mut self,
        action: Id<Regular>,
        captures: &[Id<Capture>],
    ) -> Id<Regular> {
        if captures.is_empty() {
            return action;
        }
        let declared = captures.iter().map(|&capture| self.declared_capture(capture)).collect();
        let closed = self.add_regular(Regular::Quantifier(false, declared, action));
        self.tree.copy_span(action, closed);
        closed
    }

    pub(super) fn declared_capture(&mut self, capture: Id<Capture>) -> Declared {
        let name = self.variables.settle(capture, &mut self.tree.expressions);
        self.declaration(name, self.variables.captures[capture].own_type)
    }
}
