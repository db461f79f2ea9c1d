//! The main path of an explanation in terms of the strategy, from which its cause is read off.

use super::options::{End, Step};
use crate::logic::automaton::NodeId;
use crate::model::StateId;

pub(in crate::check::evidence) struct MainPath {
    pub steps: Vec<Taken>,
    /// The last whole subformula that the play has come to, with the state.
    pub subject: (NodeId, StateId),
    /// The same for the fixpoints that have a name.
    pub fixpoint: Option<(NodeId, StateId)>,
    pub ending: Ending,
}

pub(in crate::check::evidence) struct Taken {
    pub step: Step,
    /// The index of its line.
    pub line: usize,
    /// Those in its source.
    pub side_conditions: Vec<Step>,
}

pub(in crate::check::evidence) enum Ending {
    /// The last state decides.
    Facts(Facts),
    /// The steps from this one on repeat for ever.
    Loop { first_step: usize },
    /// Only the loser takes further steps, so the strategy just lists all that can be reached.
    Exhaustive,
    /// The loser has several cases, in which the winner has choices again.
    Cases,
}

pub(in crate::check::evidence) struct Facts {
    pub state: StateId,
    /// Where the play comes to rest, or branches.
    pub node: NodeId,
    pub side_conditions: Vec<Step>,
    pub ends: Vec<End>,
}
