//! What an automaton asks of a model: actions, which are sets of labels, and propositions,
//! which are sets of states. Each is stored once, operands before their operators.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::collections::{Id, Interner};
use crate::base::text::Span;
use crate::data::{Comparison, LiteralId, Literals};
use crate::logic::formula::Connective;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Constant(bool),
    Tau,
    /// A multi-action of mCRL2's, which is compared with a label as a value.
    Multi(LiteralId),
    /// What stands between double quotes, escapes included.
    Text(Box<str>),
    /// Like `Text`, but never compared as a value.
    Exact(Box<str>),
    /// A regular expression on the text of a label.
    Pattern(Box<str>),
    Not(Id<Action>),
    Binary(Connective, Id<Action>, Id<Action>),
}

impl Action {
    pub fn operands(&self) -> impl Iterator<Item = Id<Action>> + use<> {
        let operands = match *self {
            Action::Not(operand) => [Some(operand), None],
            Action::Binary(_, left, right) => [Some(left), Some(right)],
            _ => [None, None],
        };
        operands.into_iter().flatten()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Proposition {
    /// A Boolean state parameter.
    Name(Box<str>),
    /// Each side is a constant, or the name of a state parameter; only a model can tell which.
    Comparison(Comparison, LiteralId, LiteralId),
    /// A condition that has been computed for each state of one model: its number, and its text.
    Table(u32, Box<str>),
}

/// What a binder calls its variable.
pub(crate) type Name = Box<str>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Alphabet {
    pub names: Interner<Name>,
    pub actions: Interner<Action>,
    pub propositions: Interner<Proposition>,
    pub values: Literals,
    /// What [`Action::Tau`] matches beside `tau`, unless the model or the user says what is internal.
    pub internal_label: Option<&'static str>,
    /// Where each action that names labels is first written.
    pub action_spans: FxHashMap<Id<Action>, Span>,
    /// The labels that are written in quotes even if they are actions of mCRL2's.
    pub quoted_actions: FxHashSet<Id<Action>>,
    /// Where each proposition is first written.
    pub proposition_spans: FxHashMap<Id<Proposition>, Span>,
}

impl Alphabet {
    /// Adds an action that is written at `span`.
    pub fn add_action(&mut self, action: Action, span: Span) -> Id<Action> {
        let id = self.actions.add(action);
        keep_first_span(&mut self.action_spans, id, span);
        id
    }

    /// Adds a proposition that is written at `span`.
    pub fn add_proposition(&mut self, proposition: Proposition, span: Span) -> Id<Proposition> {
        let id = self.propositions.add(proposition);
        keep_first_span(&mut self.proposition_spans, id, span);
        id
    }

    /// The names of the Boolean propositions, which a binder would capture.
    pub fn free_names(&self) -> impl Iterator<Item = &str> {
        self.propositions.iter().filter_map(|(_, proposition)| match proposition {
            Proposition::Name(name) => Some(&**name),
            _ => None,
        })
    }

    /// For each action, the number of operators and operands in its text.
    pub fn action_sizes(&self) -> Vec<u64> {
        let mut sizes: Vec<u64> = Vec::new();
        for (_, action) in self.actions.iter() {
            let operand_sizes = action.operands().map(|operand| sizes[operand.index()]);
            let size = operand_sizes.fold(1, u64::saturating_add);
            sizes.push(size);
        }
        sizes
    }
}

fn keep_first_span<T>(spans: &mut FxHashMap<Id<T>, Span>, id: Id<T>, span: Span) {
    let first = spans.entry(id).or_insert(span);
    if first.is_empty() || (!span.is_empty() && span.start() < first.start()) {
        *first = span;
    }
}
