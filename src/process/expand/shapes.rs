//! What the operators of a group can make of a bag of actions, by their names alone.
//!
//! Whether actions communicate depends on their arguments too. So there is a *shape* for each way in
//! which they might, with what that asks of the arguments.

use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::process::typed::{Communication, Name, Operator};

/// The number of an action in the bag that a shape is made of.
pub(super) type Place = usize;

#[derive(Clone, Default)]
pub(super) struct Shape {
    /// The actions of the result, sorted, each with the one whose arguments it has.
    pub actions: Vec<(Name, Place)>,
    /// The actions that communicate, and so must have equal arguments.
    pub equal: Vec<(Place, Place)>,
    /// Actions that do not communicate although their names could. So their arguments must not all be equal.
    pub apart: Vec<Vec<Place>>,
    /// The actions that `hide` has taken out.
    pub hidden: Vec<(Name, Place)>,
}

impl Shape {
    pub fn names(&self) -> Vec<Name> {
        self.actions.iter().map(|&(name, _)| name).collect()
    }
}

/// The shapes that survive the `operators`, which are listed from the outermost in.
pub(super) fn shapes(
    names: &[Name],
    operators: &[&Operator],
    meter: &mut Meter,
) -> Result<Vec<Shape>, Error> {
    let mut shapes =
        vec![Shape { actions: names.iter().copied().zip(0..).collect(), ..Shape::default() }];
    shapes[0].actions.sort_unstable();
    for operator in operators.iter().rev() {
        let mut results = Vec::new();
        for shape in shapes {
            apply(operator, shape, &mut results, meter)?;
        }
        for result in &mut results {
            result.actions.sort_unstable();
        }
        shapes = results;
    }
    Ok(shapes)
}

fn apply(
    operator: &Operator,
    mut shape: Shape,
    results: &mut Vec<Shape>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let survives = match operator {
        Operator::Allow(allowed) => {
            shape.actions.is_empty() || allowed.contains_key(&shape.names())
        }
        Operator::Block(blocked) => !shape.actions.iter().any(|(name, _)| blocked.contains(name)),
        Operator::Hide(hidden) => {
            shape.hidden.extend(shape.actions.extract_if(.., |(name, _)| hidden.contains(name)));
            true
        }
        Operator::Rename(renaming) => {
            for (name, _) in &mut shape.actions {
                *name = *renaming.get(name).unwrap_or(name);
            }
            true
        }
        Operator::Communicate(communications) => {
            return communicate(communications, shape, results, meter);
        }
    };
    if survives {
        results.push(shape);
    }
    Ok(())
}

/// A shape on its way through a `comm`.
#[derive(Clone)]
struct Partial {
    /// Its actions are the results of communications.
    shape: Shape,
    /// The actions that stay as they are, and those that may still communicate. Both are sorted.
    alone: Vec<(Name, Place)>,
    open: Vec<(Name, Place)>,
}

/// The first open action either stays alone or communicates with some of the others.
fn communicate(
    communications: &[Communication],
    mut shape: Shape,
    results: &mut Vec<Shape>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let open = std::mem::take(&mut shape.actions);
    let is_present = |party: &Name| open.iter().any(|(name, _)| name == party);
    let possible: Vec<_> =
        communications.iter().filter(|own| own.parties.iter().all(is_present)).collect();
    let mut stack = vec![Partial { shape, alone: Vec::new(), open }];
    while let Some(mut partial) = stack.pop() {
        meter.spend(1 + partial.open.len())?;
        meter.budget().check_positions(results.len() + stack.len(), 0)?;
        if partial.open.is_empty() {
            for communication in &possible {
                partial.shape.apart.extend(selections(&communication.parties, &partial.alone));
            }
            partial.shape.actions.extend(partial.alone);
            results.push(partial.shape);
            continue;
        }
        let first @ (name, place) = partial.open.remove(0);
        // An action that is not the first party comes after that in the order, and so was chosen by it.
        if let Some(communication) = possible.iter().find(|own| own.parties[0] == name) {
            for others in selections(&communication.parties[1..], &partial.open) {
                let mut joined = partial.clone();
                joined.open.retain(|(_, own)| !others.contains(own));
                joined.shape.equal.extend(others.iter().map(|&other| (place, other)));
                joined.shape.actions.push((communication.result, place));
                stack.push(joined);
            }
        }
        partial.alone.push(first);
        stack.push(partial);
    }
    Ok(())
}

/// Each way to choose actions with these names. Both lists are sorted.
fn selections(names: &[Name], actions: &[(Name, Place)]) -> Vec<Vec<Place>> {
    // Each with the index in `actions` from which it may go on.
    let mut selections = vec![(Vec::new(), 0)];
    for (chosen, &wanted) in names.iter().enumerate() {
        let still_wanted = names[chosen..].iter().take_while(|&&name| name == wanted).count();
        let mut longer = Vec::new();
        for (places, first) in selections {
            for (index, &(name, place)) in actions.iter().enumerate().skip(first) {
                let has_enough_left =
                    actions.get(index + still_wanted - 1).is_some_and(|last| last.0 == wanted);
                if name == wanted && has_enough_left {
                    longer.push(([&places[..], &[place]].concat(), index + 1));
                }
            }
        }
        selections = longer;
    }
    selections.into_iter().map(|(places, _)| places).collect()
}
