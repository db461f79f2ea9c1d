//! Reads a property's propositions in a model: each becomes a set of states.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::Meter;
use crate::base::collections::{BitSet, Id, ids};
use crate::base::text::{Error, Fault, Remedy, Source, Span, nearest, one_of, quote};
use crate::check::Doubts;
use crate::data::{Comparison, Value, Values};
use crate::logic::automaton::{Alphabet, Proposition};
use crate::model::{Model, Parameter, StateId};

/// The states of each proposition, by its id.
pub(in crate::check) fn interpret(
    alphabet: &Alphabet,
    source: &Source,
    model: &Model,
    doubts: &mut Doubts,
    meter: &mut Meter,
) -> Result<Vec<BitSet<StateId>>, Error> {
    let mut parameters = FxHashMap::<_, Vec<_>>::default();
    model
        .parameters
        .iter()
        .for_each(|parameter| parameters.entry(&*parameter.name).or_default().push(parameter));
    let mut reader = Reader {
        model,
        parameters,
        sides: FxHashMap::default(),
        values: alphabet.values.clone(),
        doubts,
    };
    let mut sets = Vec::new();
    for (id, proposition) in alphabet.propositions.iter() {
        let span = alphabet.proposition_spans[&id];
        let set = match *proposition {
            Proposition::Name(ref name) => reader.boolean(name, span),
            Proposition::Comparison(comparison, left, right) => {
                reader.compare(comparison, [left, right], span)
            }
            Proposition::Table(..) => {
                Err(Fault::new(span, "this condition was computed for another model"))
            }
        };
        sets.push(set.map_err(|fault| source.error(fault))?);
        meter.spend(model.stored_states())?;
        meter.budget().check_size((sets.len() * model.stored_states() / 64) as u64, "positions")?;
    }
    Ok(sets)
}

struct Reader<'a> {
    model: &'a Model,
    parameters: FxHashMap<&'a str, Vec<&'a Parameter>>,
    /// Each parameter's values are parsed once.
    sides: FxHashMap<Id<Value>, Rc<Side<'a>>>,
    values: Values,
    doubts: &'a mut Doubts,
}

/// One side of a comparison.
struct Side<'a> {
    parameter: Option<&'a Parameter>,
    /// The values that it can have: one, for a constant.
    domain: Vec<Id<Value>>,
    members: FxHashSet<Id<Value>>,
    are_integers: bool,
    are_built_in: bool,
}

impl<'a> Side<'a> {
    fn new(parameter: Option<&'a Parameter>, domain: Vec<Id<Value>>, values: &Values) -> Self {
        let are_integers = domain.iter().all(|&value| matches!(values[value], Value::Integer(_)));
        let are_built_in =
            are_integers || domain.iter().all(|&value| matches!(values[value], Value::Boolean(_)));
        Self {
            parameter,
            members: domain.iter().copied().collect(),
            domain,
            are_integers,
            are_built_in,
        }
    }

    fn at(&self, state: StateId) -> Id<Value> {
        self.domain[self.parameter.map_or(0, |parameter| parameter.values[state.index()] as usize)]
    }
}

impl<'a> Reader<'a> {
    fn parameter(&self, name: &str, span: Span) -> Result<Option<&'a Parameter>, Fault> {
        let mut found = self.parameters.get(name).into_iter().flatten().copied();
        match (found.next(), found.next()) {
            (_, Some(_)) => {
                Err(Fault::new(span, format!("the model has two parameters named {}", quote(name))))
            }
            (only, None) => Ok(only),
        }
    }

    fn boolean(&self, name: &str, span: Span) -> Result<BitSet<StateId>, Fault> {
        let Some(parameter) = self.parameter(name, span)? else {
            return Err(self.unknown(name, span));
        };
        let Some(truths) =
            parameter.domain.iter().map(|text| parameter.truth(text)).collect::<Option<Vec<_>>>()
        else {
            let example = quote(&format!("val({name} == {})", parameter.domain[0]));
            return Err(Fault::new(span, format!("the parameter {} is not Boolean", quote(name)))
                .with_help(format!(
                    "the mu-calculus and CTL can compare it with a value, as in {example}"
                )));
        };
        Ok(self.states_where(|state| truths[parameter.values[state.index()] as usize]))
    }

    fn unknown(&self, name: &str, span: Span) -> Fault {
        let message = format!(
            "{} is neither a bound variable nor a parameter of {}",
            quote(name),
            self.model.name
        );
        let near = nearest(name, self.model.parameters.iter().map(|parameter| &*parameter.name));
        Fault::new(span, message).with_help(match name.to_lowercase().as_str() {
            _ if self.model.labels.find(name).is_some() => {
                format!("it is an action, which belongs in a modality: `<{name}>true`")
            }
            "tt" | "ff" | "true" | "false" => {
                "the constants are written `true` and `false`".to_owned()
            }
            _ if near.is_empty() => {
                "bind it with `mu` or `nu`; only the state lines of an .fsm model give propositions"
                    .to_owned()
            }
            _ => format!("did you mean {}?", one_of(near.into_iter().map(quote))),
        })
    }

    fn side(&mut self, value: Id<Value>, span: Span) -> Result<Rc<Side<'a>>, Fault> {
        if !self.sides.contains_key(&value) {
            let side = self.new_side(value, span)?;
            self.sides.insert(value, Rc::new(side));
        }
        Ok(Rc::clone(&self.sides[&value]))
    }

    fn new_side(&mut self, value: Id<Value>, span: Span) -> Result<Side<'a>, Fault> {
        let mut inside = vec![value];
        while let Some(part) = inside.pop() {
            inside.extend(self.values.parts(part));
            let Value::Term(name, arguments) = &self.values[part] else { continue };
            let Some(parameter) = self.parameter(name, span)? else { continue };
            if part != value || !arguments.is_empty() {
                return Err(Fault::new(
                    span,
                    format!(
                        "the parameter {} stands inside a constructor that is not declared",
                        quote(name)
                    ),
                )
                .with_help(Remedy::GiveSpecification));
            }
            let domain = parameter.parsed_domain(&mut self.values);
            return Ok(Side::new(Some(parameter), domain, &self.values));
        }
        Ok(Side::new(None, vec![value], &self.values))
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        sides: [Id<Value>; 2],
        span: Span,
    ) -> Result<BitSet<StateId>, Fault> {
        let (left, right) = (self.side(sides[0], span)?, self.side(sides[1], span)?);
        let are_integers = left.are_integers && right.are_integers;
        match (left.parameter, right.parameter) {
            (Some(_), Some(_)) => {}
            (Some(parameter), None) => self.vet(parameter, &left, sides[1], span)?,
            (None, Some(parameter)) => self.vet(parameter, &right, sides[0], span)?,
            (None, None) => {
                for side in sides {
                    match &self.values[side] {
                        Value::Term(name, _) => {
                            return Err(self
                                .unknown(name, span)
                                .with_help(Remedy::GiveSpecification));
                        }
                        Value::Boolean(_) | Value::Integer(_) => {}
                        _ => {
                            return Err(Fault::new(
                                span,
                                "neither side of this comparison is a state parameter",
                            ));
                        }
                    }
                }
            }
        }
        if comparison.needs_order() && !are_integers {
            return Err(
                Fault::new(span, "only numbers have an order").with_help("use `==` or `!=`")
            );
        }
        Ok(self.states_where(|state| {
            let (left, right) = (left.at(state), right.at(state));
            let by_identity = if left == right { Ordering::Equal } else { Ordering::Less };
            comparison.accepts(
                self.values
                    .integer(left)
                    .zip(self.values.integer(right))
                    .map_or(by_identity, |(a, b)| a.cmp(b)),
            )
        }))
    }

    /// A constant that a parameter never equals is probably a typo, unless it is a number or a Boolean.
    fn vet(
        &mut self,
        parameter: &Parameter,
        side: &Side,
        constant: Id<Value>,
        span: Span,
    ) -> Result<(), Fault> {
        let is_like = match self.values[constant] {
            Value::Integer(_) => side.are_integers,
            Value::Boolean(_) => side.are_built_in && !side.are_integers,
            _ => false,
        };
        if is_like || side.members.contains(&constant) {
            return Ok(());
        }
        // A name among numbers or Booleans is a constant of the specification, of unknown value.
        if side.are_built_in {
            return Err(Fault::new(
                span,
                format!("{} is compared with a value of another sort", quote(&parameter.name)),
            )
            .with_help(Remedy::GiveSpecification));
        }
        self.doubts.add(|| {
            let written = if let Value::Term(name, _) = &self.values[constant] { name } else { "" };
            let near = nearest(written, parameter.domain.iter().map(String::as_str));
            Fault::new(
                span,
                format!("the parameter {} never has this value", quote(&parameter.name)),
            )
            .with_help(format!("did you mean {}?", one_of(near.into_iter().map(quote))))
        });
        Ok(())
    }

    fn states_where(&self, holds: impl Fn(StateId) -> bool) -> BitSet<StateId> {
        let mut states = BitSet::empty(self.model.stored_states());
        ids(self.model.stored_states())
            .filter(|&state| holds(state))
            .for_each(|state| states.insert(state));
        states
    }
}
