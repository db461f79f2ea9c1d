//! Steps and states in the terms of a specification.

/// What is behind a transition of a specification. For any other model it is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepDetails {
    /// The processes that take part, in the order of the specification.
    pub moves: Vec<ProcessMove>,
    /// The multi-action that `hide` has taken out of the label, if any.
    pub hidden: Option<String>,
}

/// The part that one sequential process has in a transition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProcessMove {
    /// Its place among the processes of a state.
    pub process: usize,
    /// As in [`ProcessState::name`].
    pub name: String,
    /// The line of its action in the specification, counted from 1.
    pub line: u64,
    /// Its own action, before any communication, renaming or hiding.
    pub action: String,
    /// The parameters that get a value or another one, each with that value.
    pub changes: Vec<(String, String)>,
}

/// Where one sequential process is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProcessState {
    /// The process as which it starts, such as `Sender`, or `Fork(2)` if there are several. A lone one is named
    /// after its file. The name is the same in every state, and no other process has it.
    pub name: String,
    /// The line at which it goes on. `None` if it has terminated, or has come to `delta`.
    pub line: Option<u64>,
    /// Its parameters and variables with their values, as far as they can still matter.
    pub parameters: Vec<(String, String)>,
    /// The actions that it is ready for, whether or not a partner is. An argument that a communication is
    /// still to give, or a `sum` is still to choose, is shown as it is written.
    /// Conditions on it are not looked at.
    pub offers: Vec<String>,
    /// Whether it has terminated successfully.
    pub has_terminated: bool,
}
