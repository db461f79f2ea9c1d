//! Solves a term for a variable: which value that needs for the term to be a given value.
//!
//! Constructors, lists and arithmetic with a known operand are undone from the outside in, in one pass.

use crate::data::Comparison;
use crate::data::eval::{Evaluator, Halt, decided};
use crate::data::types::builtins::Builtin;
use crate::data::types::term::{Operator, Term, TermId, VariableId};
use crate::data::values::{Kind, Value};

/// What it takes of a variable for a term to have a given value.
pub(crate) enum Need {
    /// No value will do.
    Impossible,
    /// Only this value may do.
    Exactly(Value),
    Unknown,
}

/// What the operands of a term must be for it to have a given value.
enum Operands {
    Impossible,
    Exactly(Vec<Value>),
    Unknown,
}

impl From<Option<Vec<Value>>> for Operands {
    fn from(values: Option<Vec<Value>>) -> Operands {
        values.map_or(Operands::Impossible, Operands::Exactly)
    }
}

impl Evaluator<'_> {
    /// The only value of the variable for which `term` may be `value`.
    pub(in crate::data) fn solution(
        &mut self,
        term: TermId,
        value: Value,
        variable: VariableId,
    ) -> Result<Option<Value>, Halt> {
        Ok(match self.need(term, value, Some(variable))? {
            Need::Exactly(solution) => Some(solution),
            Need::Impossible | Need::Unknown => None,
        })
    }

    /// What a communication needs of the variable for `term` to be `==` to `value`. As in mCRL2, a variable
    /// that stands alone takes just the value, even if others are equal to that.
    pub fn need_to_receive(
        &mut self,
        term: TermId,
        value: Value,
        variable: VariableId,
    ) -> Result<Need, Halt> {
        if value.is_plain() {
            return self.need(term, value, Some(variable));
        }
        let signature = &self.program.signature;
        for part in self.program.subterms(term) {
            let is_pattern = !part.operands.is_empty() && !part.free.is_empty();
            if is_pattern && signature.own_comparison(Comparison::Equal, part.sort).is_some() {
                return Ok(Need::Unknown);
            }
        }
        Ok(match self.need(term, value, Some(variable))? {
            // What does not reduce may stand for a value that fits.
            Need::Impossible if self.has_undefined_part(value) => Need::Unknown,
            need => need,
        })
    }

    /// The values of the variable for which `term` may be `==` to one of `values`, if that can be told.
    pub(super) fn solutions_of_equality(
        &mut self,
        term: TermId,
        values: &[Value],
        variable: VariableId,
    ) -> Result<Option<Vec<Value>>, Halt> {
        let is_vague = self.program.has_vague_equality(self.program.terms[term].sort);
        if is_vague || values.iter().any(|&value| self.has_undefined_part(value)) {
            return Ok(None);
        }
        let mut solutions = Vec::new();
        for &value in values {
            match self.need(term, value, Some(variable))? {
                Need::Impossible => {}
                Need::Exactly(solution) => solutions.push(solution),
                Need::Unknown => return Ok(None),
            }
        }
        Ok(Some(solutions))
    }

    /// Without a variable, this only tells whether `value` is impossible.
    fn need(
        &mut self,
        id: TermId,
        value: Value,
        variable: Option<VariableId>,
    ) -> Result<Need, Halt> {
        self.spend(1)?;
        if self.is_closed(id) {
            let compare = |this: &mut Self| {
                let own = this.evaluate(id)?;
                this.equal(own, value)
            };
            let differs = decided(self.in_region(compare))? == Some(Some(false));
            return Ok(if differs { Need::Impossible } else { Need::Unknown });
        }
        let term = &self.program.terms[id];
        if let Operator::Variable(own) = term.operator {
            return Ok(if Some(own) == variable { Need::Exactly(value) } else { Need::Unknown });
        }
        match self.operands_for(term, value)? {
            Operands::Impossible => Ok(Need::Impossible),
            Operands::Unknown => Ok(Need::Unknown),
            Operands::Exactly(values) => self.need_of_all(&term.operands, &values, variable),
        }
    }

    /// What it takes for each of the `terms` to be the value in its place.
    pub(in crate::data) fn need_of_all(
        &mut self,
        terms: &[TermId],
        values: &[Value],
        variable: Option<VariableId>,
    ) -> Result<Need, Halt> {
        let mut all = Need::Unknown;
        for (&term, &value) in terms.iter().zip(values) {
            match self.need(term, value, variable)? {
                Need::Impossible => return Ok(Need::Impossible),
                exact @ Need::Exactly(_) => all = exact,
                Need::Unknown => {}
            }
        }
        Ok(all)
    }

    /// The fields of a value, if it has the constructor that `term` applies.
    pub(in crate::data) fn fields_for(&self, term: &Term, value: Value) -> Option<Vec<Value>> {
        match &term.operator {
            &Operator::Call(function) => {
                let (constructor, fields) = self.construction(value)?;
                (constructor == function).then(|| fields.to_vec())
            }
            Operator::Free(name) => {
                let parts = self.heap.parts(value);
                let is_it = value.is(Kind::Named)
                    && parts.len() == 1 + term.operands.len()
                    && self.heap.name_text(parts[0]) == **name;
                is_it.then(|| parts[1..].to_vec())
            }
            _ => None,
        }
    }

    fn operands_for(&mut self, term: &Term, value: Value) -> Result<Operands, Halt> {
        let count = term.operands.len();
        if self.program.is_construction(term) {
            return Ok(self.fields_for(term, value).into());
        }
        Ok(match self.program.unextended_builtin(term) {
            Some(Builtin::List) => {
                self.whole_list(value)?.filter(|items| items.len() == count).into()
            }
            Some(Builtin::Prepend) => {
                self.heap.split(value).map(|(head, tail)| vec![head, tail]).into()
            }
            // These do not reduce if an operand does not, and may then be just this term.
            Some(builtin)
                if (builtin == Builtin::Append || builtin.is_arithmetic())
                    && self.has_undefined_part(value) =>
            {
                Operands::Unknown
            }
            Some(Builtin::Append) => {
                let mut items = self.whole_list(value)?.unwrap_or_default();
                let last = items.pop();
                last.map(|last| vec![self.heap.list(&items, Value::EMPTY_LIST), last]).into()
            }
            Some(builtin) if builtin.is_arithmetic() => {
                self.undo_arithmetic(builtin, term, value)?
            }
            _ => Operands::Unknown,
        })
    }

    /// The results are exact, and may be fractions that the operand's sort does not have.
    fn undo_arithmetic(
        &mut self,
        builtin: Builtin,
        term: &Term,
        value: Value,
    ) -> Result<Operands, Halt> {
        let &[left, right] = &term.operands[..] else {
            let operand = match builtin {
                Builtin::Convert { .. } => Some(value),
                Builtin::Succ => self.arithmetic(Builtin::Pred, &[value])?,
                Builtin::Pred => self.arithmetic(Builtin::Succ, &[value])?,
                Builtin::Negate => self.arithmetic(Builtin::Negate, &[value])?,
                _ => return Ok(Operands::Unknown),
            };
            return Ok(operand.map(|operand| vec![operand]).into());
        };
        let is_usable = |known: &Value| known.kind().is_number();
        if let Some(left) = self.known(left)?.filter(is_usable) {
            let right = match builtin {
                Builtin::Add => self.arithmetic(Builtin::Subtract, &[value, left])?,
                Builtin::Subtract => self.arithmetic(Builtin::Subtract, &[left, value])?,
                Builtin::Multiply if left != Value::ZERO => {
                    self.arithmetic(Builtin::Divide, &[value, left])?
                }
                _ => return Ok(Operands::Unknown),
            };
            return Ok(right.map(|right| vec![left, right]).into());
        }
        let Some(right) = self.known(right)?.filter(is_usable) else {
            return Ok(Operands::Unknown);
        };
        let inverse = match builtin {
            Builtin::Add => Builtin::Subtract,
            Builtin::Subtract => Builtin::Add,
            Builtin::Multiply if right != Value::ZERO => Builtin::Divide,
            Builtin::Divide if right != Value::ZERO => Builtin::Multiply,
            _ => return Ok(Operands::Unknown),
        };
        Ok(self.arithmetic(inverse, &[value, right])?.map(|left| vec![left, right]).into())
    }
}
