//! Decides a property on the explored part of a model, if that part is enough.
//!
//! The game is solved with the frontier given to one player, who wins wherever that player is to take a transition
//! from a state that has not been expanded. If the opponent wins all the same, the rest of the model does
//! not matter. Source: Bruns and Godefroid, "Model checking partial state spaces with 3-valued temporal
//! logics", 1999.

use crate::base::collections::DenseReachable;
use crate::base::text::{Diagnostic, Error, ErrorKind};
use crate::check::equations::{EquationId, Equations, Operand};
use crate::check::interpret::LabelSet;
use crate::check::outcome::Solved;
use crate::check::problem::{Frontier, Problem};
use crate::check::warnings::Warnings;
use crate::check::{Checker, route};
use crate::game::Player;
use crate::logic::property::Property;
use crate::model::{Part, StateId};

/// What one step of preparing a problem costs, in steps of the engine.
const STEPS_FOR_PREPARING: u64 = 8;
/// The modalities that are tried for loops that take every label.
const MAX_CANDIDATES: usize = 8;

/// A verdict with its proof, which does not depend on the frontier.
#[derive(Clone)]
pub(in crate::check) struct Proof {
    pub problem: Problem<'static>,
    pub solved: Solved,
    pub warnings: Vec<Diagnostic>,
}

pub(super) enum Finding {
    Settled(Box<Proof>),
    /// Neither player wins without the frontier.
    Open {
        prospect: Prospect,
        warnings: Vec<Diagnostic>,
    },
    /// A limit or an error has come up that a larger part may not have.
    Inconclusive(Error),
}

/// The verdicts that a part of the model could still give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prospect {
    Both,
    Only(Player),
}

/// The checker has the part's model. The work is added to `steps`.
///
/// Fails for a mistake in the property that the whole model would show too.
pub(super) fn examine(
    property: &Property,
    checker: &Checker,
    part: Part,
    steps: &mut u64,
) -> Result<Finding, Error> {
    let mut prospect = Prospect::Both;
    let mut warnings = Vec::new();
    let mut failure = None;
    let first = StateId::new(part.expanded_count);
    // Most properties that are settled early are false.
    for claimant in [Player::Odd, Player::Even] {
        let frontier = Frontier { first, depth: part.depth, winner: claimant.opponent() };
        match try_to_win(property, checker, frontier, &mut warnings, steps) {
            Ok(Attempt::Won(proof)) => return Ok(Finding::Settled(proof)),
            Ok(Attempt::Lost) => {}
            Ok(Attempt::Hopeless) => prospect = Prospect::Only(claimant.opponent()),
            Err(error) if error.kind() == ErrorKind::Internal => return Err(error),
            Err(error) => {
                if error.kind() == ErrorKind::Input {
                    refuse_mistake(property, checker)?;
                }
                failure = Some(error);
            }
        }
    }
    Ok(match failure {
        Some(error) => Finding::Inconclusive(error),
        None => Finding::Open { prospect, warnings },
    })
}

enum Attempt {
    Won(Box<Proof>),
    Lost,
    /// Only the whole model can give this verdict.
    Hopeless,
}

/// Tries to win for the opponent of the frontier's winner.
fn try_to_win(
    property: &Property,
    checker: &Checker,
    frontier: Frontier,
    diagnostics: &mut Vec<Diagnostic>,
    steps: &mut u64,
) -> Result<Attempt, Error> {
    let mut warnings = Warnings::default();
    let problem = Problem::on_part(property, checker, Some(frontier), &mut warnings)?;
    *diagnostics = warnings.without_lacks().into_diagnostics(&property.source);
    *steps += STEPS_FOR_PREPARING * problem.steps;
    if can_go_anywhere(frontier.winner, &problem.equations, checker.model.labels().len()) {
        return Ok(Attempt::Hopeless);
    }
    let solved = route::solve(&problem, checker)?;
    *steps += solved.stats.steps;
    if solved.winner(checker.model) == frontier.winner {
        return Ok(Attempt::Lost);
    }
    let warnings = diagnostics.clone();
    Ok(Attempt::Won(Box::new(Proof { problem: problem.into_owned(), solved, warnings })))
}

/// Fails if the property is wrong for the part even as a model of its own. Without a specification, a
/// label that is still to come may yet declare what the property lacks.
fn refuse_mistake(property: &Property, checker: &Checker) -> Result<(), Error> {
    if checker.model.specification.is_none() {
        return Ok(());
    }
    match Problem::new(property, checker, &mut Warnings::default()) {
        Err(error) if error.kind() != ErrorKind::Limit => Err(error),
        _ => Ok(()),
    }
}

/// Whether `player` can take the play to every state, as Odd can in `[true*]f` and in `nu X. [a]X && [!a]X`.
fn can_go_anywhere(player: Player, equations: &Equations, label_count: usize) -> bool {
    let mut candidates = Vec::new();
    for id in reachable_in_one_state(Equations::INITIAL, player, equations) {
        for &operand in &equations[id].operands {
            if let Operand::Modality(action, target) = operand
                && equations[id].owner == player
            {
                candidates.push((id, &equations.actions[action], target));
            }
        }
    }
    candidates.sort_by_key(|(_, labels, _)| !labels.complement().is_empty_among(label_count));
    candidates.truncate(MAX_CANDIDATES);
    candidates
        .retain(|&(id, _, target)| reachable_in_one_state(target, player, equations).contains(&id));
    candidates.iter().any(|&(id, ..)| {
        let loops = candidates.iter().filter(|&&(own, ..)| own == id);
        let taken = LabelSet::union(loops.map(|&(_, labels, _)| labels).collect());
        taken.complement().is_empty_among(label_count)
    })
}

/// The equations to which `player` can force the play without a transition.
fn reachable_in_one_state(
    start: EquationId,
    player: Player,
    equations: &Equations,
) -> Vec<EquationId> {
    let mut reached = DenseReachable::<EquationId, u32>::below(equations.len());
    reached.number(start);
    while let Some((_, id)) = reached.next_to_expand() {
        let equation = &equations[id];
        if equation.owner != player && equation.operands.len() > 1 {
            continue;
        }
        for &operand in &equation.operands {
            if let Operand::Variable(target) = operand {
                reached.number(target);
            }
        }
    }
    reached.into_keys()
}
