//! From a syntax tree to an automaton, in linear time and size.
//!
//! Negations are pushed down to the literals. A regular formula is translated against the node
//! of its continuation, which all its branches share. A node's id is reserved before its
//! content is known, so a work list takes the place of recursion.
//!
//! Binders get falling priorities in the order of the text, all above those of the stars: a
//! cycle that passes no binder stays in one modality, whose stars are all of one kind.

mod actions;
mod formulas;
mod paths;

use actions::{Actions, translate_actions};
pub(crate) use actions::{named_action, observation, parse_pattern};
use rustc_hash::FxHashMap;

use super::{Alphabet, Automaton, Node, NodeId, Origin};
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::text::Fault;
use crate::data::Expression;
use crate::logic::formula::{Binder, Formula, Modality, Part, Regular, Tree};
use crate::logic::property::Polarity;

/// The data that a node of a parameterised system stands for.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// The node has no operands. The flag says whether the condition is to hold.
    Condition(Id<Expression>, bool),
    /// The node is a modality whose action is a placeholder for this action formula.
    Step(Id<Regular>),
    /// The node is a junction of one operand.
    Quantifier(Id<Formula>),
    /// The node leads to a fixpoint, with the arguments of this call or the initial values of this
    /// binder.
    Call(Id<Formula>),
}

pub(crate) type Roles = FxHashMap<NodeId, Role>;

/// The automaton of a formula, or `None` if the formula has data to evaluate.
pub(crate) fn translate(
    tree: &Tree,
    root: Id<Formula>,
    text: &str,
) -> Result<Option<Automaton>, Fault> {
    let mut alphabet = Alphabet::default();
    let Some(actions) = translate_actions(tree, text, &mut alphabet)? else { return Ok(None) };
    let (automaton, roles) =
        Translator::new(tree, text, alphabet, Mode::Plain(actions)).run(root)?;
    Ok(roles.is_empty().then_some(automaton))
}

/// The parameterised system of a formula: an automaton of the formula's shape, with a role in place
/// of each piece of data.
pub(crate) fn translate_around_data(
    tree: &Tree,
    root: Id<Formula>,
    text: &str,
) -> Result<(Automaton, Roles), Fault> {
    Translator::new(tree, text, Alphabet::default(), Mode::Parameterised).run(root)
}

/// What becomes of action formulas and conditions.
enum Mode {
    /// They become these actions, and propositions where that is possible.
    Plain(Actions),
    /// They all become roles.
    Parameterised,
}

/// What a reserved node is to mean. The polarity is negative under an odd number of negations.
#[derive(Clone, Copy)]
enum Task {
    Formula(Id<Formula>, Polarity),
    Condition(Id<Expression>, Polarity),
    /// A modality with a regular formula, and the node of its continuation.
    Path(Modality, Id<Regular>, NodeId),
}

/// The fixpoint node of a binder, and the polarity that its variable must have.
#[derive(Clone, Copy)]
struct Binding {
    node: NodeId,
    polarity: Polarity,
}

struct Translator<'a> {
    tree: &'a Tree,
    text: &'a str,
    mode: Mode,
    nodes: Pool<Node>,
    alphabet: Alphabet,
    roles: Roles,
    /// The binders that have been met so far.
    bindings: IdVec<Id<Binder>, Option<Binding>>,
    /// The nodes of the formulas that are needed more than once.
    shared: FxHashMap<(Id<Formula>, Polarity), NodeId>,
    /// The nodes that are reserved but not defined yet.
    work: Vec<(NodeId, Task)>,
    /// The action of the node that is being defined, if that is a step.
    action: Option<Id<Regular>>,
}

impl<'a> Translator<'a> {
    fn new(tree: &'a Tree, text: &'a str, alphabet: Alphabet, mode: Mode) -> Self {
        Translator {
            tree,
            text,
            mode,
            nodes: Pool::default(),
            alphabet: Alphabet { internal_label: tree.internal_label, ..alphabet },
            roles: Roles::default(),
            bindings: IdVec::filled(None, tree.binders.len()),
            shared: FxHashMap::default(),
            work: Vec::new(),
            action: None,
        }
    }

    fn run(mut self, root: Id<Formula>) -> Result<(Automaton, Roles), Fault> {
        // Equations can use one another in any order, so all are bound before any is defined.
        for &equation in &self.tree.equations {
            self.node_for(equation, Polarity::Positive)?;
        }
        let initial = self.node_for(root, Polarity::Positive)?;

        let mut origins = IdVec::filled(Origin::default(), self.nodes.len());
        while let Some((id, task)) = self.work.pop() {
            self.nodes[id] = self.define(id, task)?;
            let origin = &mut origins[id];
            self.note_origin(task, origin);
            origin.action = self.action.take();
            // A new node that has no text of its own keeps that of the node that reserved it.
            let inherited = Origin { is_whole: false, action: None, ..origin.clone() };
            origins.resize(self.nodes.len(), inherited);
        }
        let origins = origins.into_items();
        Ok((Automaton { nodes: self.nodes, initial, alphabet: self.alphabet, origins }, self.roles))
    }

    /// A new node, which `task` will define in its turn.
    fn reserve(&mut self, task: Task) -> NodeId {
        let id = self.nodes.add(Node::PLACEHOLDER);
        self.work.push((id, task));
        id
    }

    /// The content of the reserved node `id`.
    fn define(&mut self, id: NodeId, task: Task) -> Result<Node, Fault> {
        Ok(match task {
            Task::Formula(formula, polarity) => self.define_formula(id, formula, polarity)?,
            Task::Condition(condition, polarity) => self.define_condition(id, condition, polarity),
            Task::Path(modality, regular, then) => self.define_path(id, modality, regular, then),
        })
    }

    /// A task without a text of its own leaves the inherited one.
    fn note_origin(&self, task: Task, origin: &mut Origin) {
        let (span, polarity) = match task {
            Task::Formula(formula, polarity) => {
                origin.formula = Some(formula);
                (self.tree.span(Part::Formula(formula)), polarity)
            }
            Task::Condition(condition, polarity) => {
                origin.formula = None;
                (self.tree.expressions[condition].span, polarity)
            }
            Task::Path(..) => return,
        };
        if !span.is_empty() {
            origin.span = span;
            origin.is_whole = true;
            origin.is_negated = polarity == Polarity::Negative;
        }
    }
}
