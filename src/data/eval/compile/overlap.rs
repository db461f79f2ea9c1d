//! Finds equations that overlap: both apply to some arguments, and give different results.
//!
//! Then the order in which they are tried matters, and it is not that of the text. Only an overlap with
//! a witness is reported. The search is by narrowing, within a fixed number of steps, so it can miss one.

use super::equations::Definition;
use super::patterns::{Pattern, Shape};
use super::strategy::in_order;
use crate::base::text::{Fault, quote};
use crate::data::eval::stuck::MAX_SHOWN;
use crate::data::eval::{Evaluator, Halt};
use crate::data::quantifiers::Narrowing;
use crate::data::types::builtins::Builtin;
use crate::data::types::signature::{FunctionId, Role};
use crate::data::types::term::{Equation, Operator, Program};
use crate::data::values::{Kind, Value};

const STEPS_FOR_A_PAIR: u64 = 10_000;
const STEPS_FOR_A_FUNCTION: u64 = 200_000;

/// Two equations of a function, the one that is tried first and the other.
struct Pair<'a> {
    function: FunctionId,
    equations: [&'a Equation; 2],
}

impl<'a> Evaluator<'a> {
    /// A warning for each function with equations that overlap.
    pub fn overlaps(&mut self) -> Result<Vec<Fault>, Halt> {
        let mut warnings = Vec::new();
        for function in self.program.signature.functions.ids() {
            if self.program.equations_of(function).len() > 1 {
                self.refuel();
                let found =
                    self.try_within(STEPS_FOR_A_FUNCTION, |this| this.first_overlap(function))?;
                warnings.extend(found.flatten());
            }
        }
        Ok(warnings)
    }

    fn first_overlap(&mut self, function: FunctionId) -> Result<Option<Fault>, Halt> {
        let equations = in_order(self.program, function);
        for (index, &later) in equations.iter().enumerate() {
            self.spend(index)?;
            for &earlier in &equations[..index] {
                let pair = Pair { function, equations: [earlier, later] };
                if pair.is_disjoint(self.program) {
                    continue;
                }
                let search = |this: &mut Self| this.in_region(|this| this.witness(&pair));
                if let Some(Some(warning)) = self.try_within(STEPS_FOR_A_PAIR, search)? {
                    return Ok(Some(warning));
                }
            }
        }
        Ok(None)
    }

    fn witness(&mut self, pair: &Pair<'a>) -> Result<Option<Fault>, Halt> {
        let first = Definition::of(pair.function, &pair.equations[..1], self)?;
        let second = Definition::of(pair.function, &pair.equations[1..], self)?;
        let results = |this: &mut Self, arguments: &[Value]| -> Result<Option<[Value; 2]>, Halt> {
            let mut by = |alone: &Definition| {
                this.by_decisions(&alone.stages[0].decisions, alone.frame_size, arguments)
            };
            let Some(used) = by(&first)? else { return Ok(None) };
            Ok(by(&second)?.map(|other| [used, other]))
        };
        let is_irrelevant =
            |this: &mut Self, arguments: &[Value]| Ok(results(this, arguments)?.is_none());

        let sorts = self.program.signature.flat_parameters(pair.function);
        let sorts: Vec<_> = sorts.take(pair.equations[0].patterns.len()).collect();
        let mut samples = Narrowing::for_witnesses(self, &sorts)?;
        while let Some(arguments) = samples.next(self, &is_irrelevant)? {
            if let Some([used, other]) = results(self, &arguments)?
                && self.equal(used, other)? == Some(false)
            {
                return Ok(Some(self.warning(pair, &arguments, [used, other])));
            }
        }
        Ok(None)
    }

    fn warning(&mut self, pair: &Pair, arguments: &[Value], results: [Value; 2]) -> Fault {
        let call = match self.program.signature.functions[pair.function].role {
            Role::Builtin(builtin) => self.heap.add(Kind::Unreduced, builtin.code(), arguments),
            _ => self.heap.add(Kind::Call, pair.function.to_u32(), arguments),
        };
        let [call, used, other] =
            [call, results[0], results[1]].map(|value| quote(&self.text(value, MAX_SHOWN)));
        let [own, rival] = pair.equations.map(|equation| self.program.terms[equation.left].span);
        let rival = quote(self.program.text(rival));
        let cause = format!(
            "two equations overlap: this one makes {call} {used}, and that for {rival} makes it {other}"
        );
        Fault::new(own, cause)
            .with_help(
                "munu uses this one, as mCRL2 does, which does not try equations in their order",
            )
            .with_help("give them conditions or patterns that exclude each other")
    }
}

impl Pair<'_> {
    /// Whether the text alone shows that at most one of them applies.
    fn is_disjoint(&self, program: &Program) -> bool {
        let [one, other] = self.equations;
        one.patterns.len() != other.patterns.len()
            || self.patterns_clash(program)
            || self.is_case_split(program)
    }

    fn patterns_clash(&self, program: &Program) -> bool {
        let [own, others] =
            self.equations.map(|equation| Pattern::arguments(program, self.function, equation));
        let mut waiting: Vec<_> = own.zip(others).collect();
        while let Some((one, other)) = waiting.pop() {
            if let (Shape::Node(key, parts), Shape::Node(other_key, other_parts)) =
                (one.shape(program, self.function), other.shape(program, self.function))
            {
                if key != other_key {
                    return true;
                }
                waiting.extend(parts.into_iter().zip(other_parts));
            }
        }
        false
    }

    /// Whether the left sides are written alike, and one condition is the negation of the other.
    fn is_case_split(&self, program: &Program) -> bool {
        let text = |term| program.text(program.terms[term].span);
        let negates = |negative, positive| {
            let term = &program.terms[negative];
            term.operator == Operator::Builtin(Builtin::Not)
                && text(term.operands[0]) == text(positive)
        };
        let [one, other] = self.equations;
        let conditions = one.condition.zip(other.condition);
        text(one.left) == text(other.left)
            && conditions.is_some_and(|(own, other)| negates(own, other) || negates(other, own))
    }
}
