//! The order in which mCRL2 tries the equations of a function.
//!
//! Its rewriter first tries the equations that need no argument evaluated. Then it evaluates the
//! argument that most of the others need, tries those that need no further one, and so on. The order of
//! the text only breaks ties. Source: van de Pol, "Just-in-time: on strategy annotations" (2001), and
//! the behaviour of mCRL2 202607.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::patterns::{Pattern, Shape};
use crate::data::types::signature::FunctionId;
use crate::data::types::term::{Equation, Operator, Program, TermId, VariableId};

/// For each argument, whether the equation needs it evaluated before it applies. It does unless its
/// pattern is a variable that occurs once on each side at most, and not in the condition.
pub(super) fn needed_arguments(program: &Program, equation: &Equation) -> Vec<bool> {
    let on_left = occurrences(program, equation.left);
    let on_right = occurrences(program, equation.result);
    let is_needed = |&pattern: &TermId| {
        let Operator::Variable(variable) = program.terms[pattern].operator else { return true };
        on_left[&variable] > 1
            || on_right.get(&variable).is_some_and(|&count| count > 1)
            || equation.condition.is_some_and(|condition| program.mentions(condition, variable))
    };
    equation.patterns.iter().map(is_needed).collect()
}

fn occurrences(program: &Program, root: TermId) -> FxHashMap<VariableId, usize> {
    let mut counts = FxHashMap::default();
    for term in program.subterms(root) {
        if let Operator::Variable(variable) = term.operator {
            *counts.entry(variable).or_default() += 1;
        }
    }
    counts
}

/// The equations in the order in which they are tried. Those with fewer arguments come first. Those that
/// only munu can match come last among theirs, so they never change a result that mCRL2 has.
pub(super) fn in_order(program: &Program, function: FunctionId) -> Vec<&Equation> {
    let mut equations: Vec<_> = program.equations_of(function).iter().collect();
    equations.sort_by_key(|equation| equation.patterns.len());
    let mut ordered = Vec::new();
    let mut is_evaluated = Vec::new();
    for group in equations.chunk_by(|one, other| one.patterns.len() == other.patterns.len()) {
        is_evaluated.resize(group[0].patterns.len(), false);
        let group = by_needs(program, function, group, &mut is_evaluated);
        let (exact, lenient): (Vec<_>, Vec<_>) =
            group.into_iter().partition(|equation| is_exact(program, function, equation));
        ordered.extend(exact.into_iter().chain(lenient));
    }
    ordered
}

fn by_needs<'p>(
    program: &Program,
    function: FunctionId,
    group: &[&'p Equation],
    is_evaluated: &mut [bool],
) -> Vec<&'p Equation> {
    let mut waiting = Vec::new();
    let mut demand = vec![0; is_evaluated.len()];
    for &equation in group {
        let mut needs = needed_arguments(program, equation);
        for (index, pattern) in Pattern::arguments(program, function, equation).enumerate() {
            // mCRL2 wraps a variable of a narrower sort in a conversion, which is a pattern.
            needs[index] |= pattern.is_narrower_variable(program);
            demand[index] += usize::from(needs[index]);
        }
        waiting.push((equation, needs));
    }
    let mut ordered = Vec::new();
    loop {
        let is_ready =
            |needs: &[bool]| needs.iter().zip(&*is_evaluated).all(|(&need, &has)| has || !need);
        ordered.extend(
            waiting.extract_if(.., |(_, needs)| is_ready(needs)).map(|(equation, _)| equation),
        );
        let open = (0..demand.len()).filter(|&index| !is_evaluated[index]);
        match open.min_by_key(|&index| Reverse(demand[index])) {
            Some(next) if !waiting.is_empty() => is_evaluated[next] = true,
            _ => return ordered,
        }
    }
}

/// Whether mCRL2 can match the left side with a term that has been evaluated.
fn is_exact(program: &Program, function: FunctionId, equation: &Equation) -> bool {
    let mut waiting: Vec<_> = Pattern::arguments(program, function, equation).collect();
    while let Some(pattern) = waiting.pop() {
        match pattern.shape(program, function) {
            Shape::Node(_, parts) => waiting.extend(parts),
            _ if pattern.is_matched_by_mcrl2(program) => {}
            _ => return false,
        }
    }
    true
}
