//! The set of states at which each proposition holds: a Boolean parameter of the model, or a
//! comparison of parameters and constants. One pass over the states for each.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions::is_quoted_comparison;
use super::{Interpreter, PropositionStates};
use crate::base::budget::Meter;
use crate::base::collections::BitSet;
use crate::base::text::{Error, Fault, Remedy, Span, nearest, one_of, quote};
use crate::check::warnings::Warnings;
use crate::data::{Comparison, Literal, LiteralId, Literals};
use crate::logic::automaton::Proposition;
use crate::model::{Model, Parameter, StateId};

/// The states that count as one position against the budget, since each takes a bit.
pub(super) const STATES_IN_A_POSITION: usize = 64;

impl Interpreter<'_> {
    pub fn propositions(&mut self, meter: &mut Meter) -> Result<PropositionStates, Error> {
        let state_count = self.model.stored_states();
        let mut conditions = self.conditions(meter)?;
        let mut reader = Reader::new(self.model, self.alphabet.values.clone(), self.warnings);
        let mut sets = PropositionStates::default();
        for (id, proposition) in self.alphabet.propositions.iter() {
            let states = match conditions.remove(&id) {
                Some(states) => Ok(states),
                None => reader.states_of(proposition, self.alphabet.proposition_spans[&id]),
            };
            sets.add(states.map_err(|fault| self.source.error(fault))?);
            meter.spend(state_count)?;
            let positions = sets.len() * state_count / STATES_IN_A_POSITION;
            meter.budget().check_size(positions as u64, "positions")?;
        }
        Ok(sets)
    }
}

struct Reader<'a> {
    model: &'a Model,
    /// By name. A faulty model may have several with one name.
    parameters: FxHashMap<&'a str, Vec<&'a Parameter>>,
    /// By the parameter's name as a value, so that its domain is parsed once.
    domains: FxHashMap<LiteralId, Rc<Domain>>,
    values: Literals,
    warnings: &'a mut Warnings,
}

/// One side of a comparison.
enum Side<'a> {
    Parameter(&'a Parameter, Rc<Domain>),
    Constant(LiteralId),
}

/// The values that a parameter takes.
struct Domain {
    /// In the order of the parameter's own list.
    values: Vec<LiteralId>,
    members: FxHashSet<LiteralId>,
    sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Number,
    Boolean,
    Other,
}

impl Sort {
    fn of(value: &Literal) -> Sort {
        match value {
            Literal::Integer(_) | Literal::Fraction(_) => Sort::Number,
            Literal::Boolean(_) => Sort::Boolean,
            _ => Sort::Other,
        }
    }
}

impl Domain {
    fn of(parameter: &Parameter, store: &mut Literals) -> Domain {
        let values = parameter.parsed_domain(store);
        let all_have = |sort: &Sort| values.iter().all(|&value| Sort::of(&store[value]) == *sort);
        let sort = [Sort::Number, Sort::Boolean].into_iter().find(all_have).unwrap_or(Sort::Other);
        Domain { members: values.iter().copied().collect(), values, sort }
    }
}

impl Side<'_> {
    fn value_in(&self, state: StateId) -> LiteralId {
        match self {
            Side::Parameter(parameter, domain) => domain.values[parameter.index_in(state)],
            Side::Constant(value) => *value,
        }
    }

    fn sort(&self, values: &Literals) -> Sort {
        match self {
            Side::Parameter(_, domain) => domain.sort,
            Side::Constant(value) => Sort::of(&values[*value]),
        }
    }
}

impl<'a> Reader<'a> {
    fn new(model: &'a Model, values: Literals, warnings: &'a mut Warnings) -> Self {
        let mut parameters = FxHashMap::<_, Vec<_>>::default();
        for parameter in &model.parameters {
            parameters.entry(parameter.name.as_str()).or_default().push(parameter);
        }
        Reader { model, parameters, domains: FxHashMap::default(), values, warnings }
    }

    fn states_of(
        &mut self,
        proposition: &Proposition,
        span: Span,
    ) -> Result<BitSet<StateId>, Fault> {
        match *proposition {
            Proposition::Name(ref name) => self.boolean_parameter(name, span),
            Proposition::Comparison(comparison, left, right) => {
                let left = self.side(left, span)?;
                let right = self.side(right, span)?;
                self.compare(comparison, &left, &right, span)
            }
            Proposition::Table(..) => {
                Err(Fault::new(span, "this condition was computed for another model"))
            }
        }
    }

    fn parameter(&self, name: &str, span: Span) -> Result<Option<&'a Parameter>, Fault> {
        match self.parameters.get(name).map(Vec::as_slice) {
            None => Ok(None),
            Some(&[only]) => Ok(Some(only)),
            Some(_) => {
                Err(Fault::new(span, format!("the model has two parameters named {}", quote(name))))
            }
        }
    }

    fn boolean_parameter(&self, name: &str, span: Span) -> Result<BitSet<StateId>, Fault> {
        let Some(parameter) = self.parameter(name, span)? else {
            return Err(unknown_name(name, span, self.model));
        };
        let truths: Option<Vec<bool>> =
            parameter.domain.iter().map(|text| parameter.truth(text)).collect();
        let Some(truths) = truths else {
            let message = format!("the parameter {} is not Boolean", quote(name));
            let example = quote(&format!("val({name} == {})", parameter.domain[0]));
            let help = format!("compare it with a value, as in {example}");
            return Err(Fault::new(span, message).with_help(help));
        };
        Ok(self.states_where(|state| truths[parameter.index_in(state)]))
    }

    fn side(&mut self, value: LiteralId, span: Span) -> Result<Side<'a>, Fault> {
        if let Literal::Term(name, arguments) = &self.values[value]
            && arguments.is_empty()
            && let Some(parameter) = self.parameter(name, span)?
        {
            let parse = || Rc::new(Domain::of(parameter, &mut self.values));
            let domain = self.domains.entry(value).or_insert_with(parse);
            return Ok(Side::Parameter(parameter, Rc::clone(domain)));
        }
        self.refuse_parameters_inside(value, span)?;
        // A value in quotes is a name so far, though it may spell a number or a term.
        if let Literal::Term(name, arguments) = self.values[value].clone()
            && arguments.is_empty()
        {
            return Ok(Side::Constant(self.values.parse(&name).unwrap_or(value)));
        }
        Ok(Side::Constant(value))
    }

    /// Without a specification, nothing says what a function of a parameter means.
    fn refuse_parameters_inside(&self, value: LiteralId, span: Span) -> Result<(), Fault> {
        let mut stack = vec![value];
        while let Some(part) = stack.pop() {
            if let Literal::Term(name, _) = &self.values[part]
                && self.parameter(name, span)?.is_some()
            {
                let name = quote(name);
                let message = format!(
                    "the parameter {name} stands inside a constructor that is not declared"
                );
                return Err(Fault::new(span, message).with_help(Remedy::GiveSpecification));
            }
            stack.extend(self.values.parts(part));
        }
        Ok(())
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        left: &Side,
        right: &Side,
        span: Span,
    ) -> Result<BitSet<StateId>, Fault> {
        match (left, right) {
            (Side::Parameter(..), Side::Parameter(..)) => {}
            (Side::Parameter(parameter, domain), &Side::Constant(constant))
            | (&Side::Constant(constant), Side::Parameter(parameter, domain)) => {
                self.validate_constant(constant, parameter, domain, span)?;
            }
            (&Side::Constant(left), &Side::Constant(right)) => {
                self.require_built_in(left, span)?;
                self.require_built_in(right, span)?;
            }
        }
        let are_numbers = [left, right].iter().all(|side| side.sort(&self.values) == Sort::Number);
        if comparison.needs_order() && !are_numbers {
            let fault = Fault::new(span, "only numbers have an order");
            return Err(fault.with_help("use `==` or `!=`"));
        }
        Ok(self.states_where(|state| {
            comparison.accepts(self.order(left.value_in(state), right.value_in(state)))
        }))
    }

    /// For values other than numbers, this tells only whether they are equal.
    fn order(&self, left: LiteralId, right: LiteralId) -> Ordering {
        if let (Some(left), Some(right)) = (self.values.integer(left), self.values.integer(right)) {
            return left.cmp(right);
        }
        match (self.values.rational(left), self.values.rational(right)) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => left.cmp(&right),
        }
    }

    /// Two constants can be compared without a specification only if they are numbers or Booleans.
    fn require_built_in(&self, constant: LiteralId, span: Span) -> Result<(), Fault> {
        match &self.values[constant] {
            Literal::Boolean(_) | Literal::Integer(_) | Literal::Fraction(_) => Ok(()),
            Literal::Term(name, _) => {
                Err(unknown_name(name, span, self.model).with_help(Remedy::GiveSpecification))
            }
            _ => Err(Fault::new(span, "neither side of this comparison is a state parameter")),
        }
    }

    /// A constant that a parameter never equals is probably a typo, unless it is a number or a Boolean.
    fn validate_constant(
        &mut self,
        constant: LiteralId,
        parameter: &Parameter,
        domain: &Domain,
        span: Span,
    ) -> Result<(), Fault> {
        let name = quote(&parameter.name);
        if self.values.has_other_spellings(constant)
            && domain.values.iter().any(|&value| self.values.is_unread_collection(value))
        {
            let message =
                format!("the parameter {name} has a value that munu cannot read as a set or a bag");
            return Err(Fault::new(span, message));
        }
        if domain.members.contains(&constant) {
            return Ok(());
        }
        let constant = &self.values[constant];
        if domain.sort == Sort::Other {
            self.warnings.add(|| {
                let written = if let Literal::Term(written, _) = constant { written } else { "" };
                let near = nearest(written, parameter.domain.iter().map(String::as_str));
                Fault::new(span, format!("the parameter {name} never has this value"))
                    .with_help(format!("did you mean {}?", one_of(near.into_iter().map(as_value))))
            });
        } else if Sort::of(constant) != domain.sort {
            // A name among numbers or Booleans is a constant of the specification, of unknown value.
            let message = format!("{name} is compared with a value of another sort");
            return Err(Fault::new(span, message).with_help(Remedy::GiveSpecification));
        }
        Ok(())
    }

    fn states_where(&self, holds: impl Fn(StateId) -> bool) -> BitSet<StateId> {
        let mut states = BitSet::empty(self.model.stored_states());
        for state in self.model.outgoing.row_ids() {
            states.set(state, holds(state));
        }
        states
    }
}

fn unknown_name(name: &str, span: Span, model: &Model) -> Fault {
    if is_quoted_comparison(name, model) {
        let message =
            format!("in quotes {} is a label, and {} has no such label", quote(name), model.name);
        return Fault::new(span, message).with_help(format!("write `val({name})`, without quotes"));
    }
    let near = nearest(name, model.parameters.iter().map(|parameter| parameter.name.as_str()));
    let help = if model.labels.find(name).is_some() {
        format!("it is an action, which belongs in a modality: `<{name}>true`")
    } else if matches!(name.to_lowercase().as_str(), "tt" | "ff" | "true" | "false") {
        "the constants are written `true` and `false`".to_owned()
    } else if near.is_empty() {
        "bind it with `mu` or `nu`; propositions are the Boolean parameters of states, and this model has none"
            .to_owned()
    } else {
        format!("did you mean {}?", one_of(near.into_iter().map(quote)))
    };
    let name = quote(name);
    let message = format!("{name} is neither a bound variable nor a parameter of {}", model.name);
    Fault::new(span, message).with_help(help)
}

/// A parameter's value as it would be written in `val`.
fn as_value(text: &str) -> String {
    match Literals::default().parse(text) {
        Some(_) => quote(text),
        None => quote(&format!("\"{text}\"")),
    }
}
