//! Lists a set or a bag that is given by a function, where its elements, or those that it lacks, are
//! finitely many. Size, equality and quantifiers need that; membership does not.

use super::{Narrowing, Outside};
use crate::base::text::Fault;
use crate::data::eval::{Evaluated, Evaluator, Halt, decided};
use crate::data::types::builtins::Builtin;
use crate::data::types::sorts::{ANY, BOOL, SortId};
use crate::data::types::term::{Operator, TermId};
use crate::data::values::{Kind, Value};

/// How hard munu tries to list a collection. Narrowing is slow where it fails.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::data) enum Effort {
    Rules,
    Narrowing,
}

/// A function that has one result nearly everywhere.
struct NearlyConstant {
    usual: Value,
    /// At least all arguments with another result.
    exceptions: Vec<Value>,
}

impl Evaluator<'_> {
    /// The same collection as a finite one, or as a set with finitely many exceptions, if munu can
    /// tell that it is one. Any other value stays as it is.
    pub fn listed(&mut self, collection: Value) -> Evaluated {
        self.listed_with(Effort::Narrowing, collection)
    }

    /// The same, but it fails unless a set or a bag is finite.
    pub(in crate::data) fn finite(&mut self, collection: Value) -> Evaluated {
        let place = self.place;
        let listed = self.listed(collection)?;
        self.place = place;
        if listed.is(Kind::GeneralSet) || listed.is(Kind::GeneralBag) {
            let fault = Fault::new(place, "munu cannot list the elements of this set or bag");
            return Err(fault.with_help("bound them with a guard, such as `n <= 10`").into());
        }
        Ok(listed)
    }

    /// The same for a collection whose elements are taken for those of a sort, which may be wider.
    pub(in crate::data) fn listed_over(
        &mut self,
        effort: Effort,
        collection: Value,
        element: SortId,
    ) -> Evaluated {
        let listed = self.listed_with(effort, collection)?;
        let is_finite = self.finite_elements(listed).is_some();
        Ok(if !is_finite && self.is_widened(collection, element) { collection } else { listed })
    }

    /// Whether a collection or its function has a comprehension over a narrower sort than `element`.
    /// What that does to nearly all its own numbers, it does not do to the others.
    fn is_widened(&self, value: Value, element: SortId) -> bool {
        let sorts = &self.program.signature.sorts;
        let mut waiting = vec![value];
        while let Some(part) = waiting.pop() {
            match part.kind() {
                Kind::GeneralSet | Kind::GeneralBag | Kind::Pointwise | Kind::Updated => {
                    waiting.extend(self.heap.parts(part));
                }
                Kind::Closure
                    if self.domain(&[part]).iter().any(|&own| !sorts.fits(element, own)) =>
                {
                    return true;
                }
                _ => {}
            }
        }
        false
    }

    fn listed_with(&mut self, effort: Effort, collection: Value) -> Evaluated {
        let is_general = collection.is(Kind::GeneralSet) || collection.is(Kind::GeneralBag);
        if !is_general || collection.is_open() {
            return Ok(collection);
        }
        let collection = self.heap.keep(collection);
        if let Some(&known) = self.memory.listings.get(&(collection, effort)) {
            return Ok(known);
        }
        let listed = decided(self.list(collection, effort))?.flatten();
        // If the steps have run out, nothing has been learnt.
        self.spend(0)?;
        let result = self.heap.keep(listed.unwrap_or(collection));
        self.memory.listings.insert((collection, effort), result);
        Ok(result)
    }

    fn list(&mut self, collection: Value, effort: Effort) -> Result<Option<Value>, Halt> {
        let function = self.heap.parts(collection)[0];
        let element = self.domain(&[function]).first().copied().unwrap_or(ANY);
        let absent = if collection.is(Kind::GeneralSet) { Value::FALSE } else { Value::ZERO };

        let mut found = decided(self.enumerate(element))?
            .flatten()
            .map(|all| NearlyConstant { usual: absent, exceptions: all.to_vec() });
        if found.is_none() && !self.is_widened(function, element) {
            found = self.by_structure(function)?;
        }
        if found.is_none() && effort == Effort::Narrowing {
            found = self.by_narrowing(function, element, absent)?;
        }
        let Some(NearlyConstant { usual, exceptions }) = found else { return Ok(None) };
        let base = self.constant_function(element, usual);
        // Of values that equations make equal only one stays, so that must be a true exception.
        let mut keys = Vec::new();
        for key in exceptions {
            if key.is_plain() || self.apply(function, &[key])? != usual {
                keys.push(key);
            }
        }
        let keys = self.set_of(keys)?;
        self.collection(collection.kind(), base, keys, |this, _, key| {
            this.apply(function, &[key]).map(Some)
        })
    }

    fn by_structure(&mut self, function: Value) -> Result<Option<NearlyConstant>, Halt> {
        self.spend(1)?;
        let (symbol, parts) = self.heap.open(function);
        let parts = parts.to_vec();
        match function.kind() {
            Kind::Constant => Ok(Some(NearlyConstant { usual: parts[0], exceptions: Vec::new() })),
            Kind::Updated => {
                let Some(mut base) = self.by_structure(parts[0])? else { return Ok(None) };
                base.exceptions.extend(self.heap.parts(parts[1]));
                Ok(Some(base))
            }
            Kind::Pointwise => self.by_operands(Builtin::from_code(symbol), &parts),
            Kind::Closure => {
                let id = TermId::from_u32(symbol);
                self.inside_binder(id, &parts, |this| this.by_condition(id, function))
            }
            _ => Ok(None),
        }
    }

    /// One operand may be enough, as that which is finite in an intersection is.
    fn by_operands(
        &mut self,
        operation: Builtin,
        operands: &[Value],
    ) -> Result<Option<NearlyConstant>, Halt> {
        let mut usual_results = Vec::new();
        let mut exceptions = Vec::new();
        for &operand in operands {
            match self.by_structure(operand)? {
                Some(own) => {
                    usual_results.push(own.usual);
                    exceptions.extend(own.exceptions);
                }
                None => usual_results.push(Value::UNKNOWN),
            }
        }
        let usual = self.on_multiplicities(operation, &usual_results)?;
        Ok(usual.filter(|usual| usual.is_plain()).map(|usual| NearlyConstant { usual, exceptions }))
    }

    /// By the rules for quantifiers, for the `closure` of a set comprehension.
    fn by_condition(
        &mut self,
        comprehension: TermId,
        closure: Value,
    ) -> Result<Option<NearlyConstant>, Halt> {
        let term = &self.program.terms[comprehension];
        let condition = term.operands[0];
        let Operator::Binder { own, .. } = &term.operator else { return Ok(None) };
        let Some(variable) =
            own.clone().next().filter(|_| self.program.terms[condition].sort == BOOL)
        else {
            return Ok(None);
        };
        for outside in [false, true] {
            let restriction = self.restriction(condition, variable, Outside::Is(outside))?;
            if let Some(exceptions) = self.values_in(restriction, variable)? {
                return Ok(Some(NearlyConstant { usual: Value::boolean(outside), exceptions }));
            }
        }
        let Some(found) = self.representatives(variable)? else { return Ok(None) };
        let [fresh] = found.fresh[..] else { return Ok(None) };
        let usual = self.apply(closure, &[fresh])?;
        Ok(usual.is_plain().then_some(NearlyConstant { usual, exceptions: found.compared }))
    }

    fn by_narrowing(
        &mut self,
        function: Value,
        element: SortId,
        absent: Value,
    ) -> Result<Option<NearlyConstant>, Halt> {
        let is_absent =
            |this: &mut Self, arguments: &[Value]| Ok(this.apply(function, arguments)? == absent);
        let mut narrowing = Narrowing::new(self, &[element], &is_absent)?;
        let mut exceptions = Vec::new();
        while let Some(arguments) = narrowing.next(self, &is_absent)? {
            exceptions.extend(arguments);
        }
        Ok(narrowing.is_exhaustive().then_some(NearlyConstant { usual: absent, exceptions }))
    }
}
