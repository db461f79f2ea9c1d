//! Writes a disjunctive automaton as an ordinary one: each state becomes a disjunction of conjunctions of
//! literals and covers, whose actions are disjoint.
//!
//! `cover(a){f, g}` stands for `<a>f && <a>g && [a](f || g)`. So a box without a diamond takes two cases:
//! `[a]f` is `cover(a){} || cover(a){f}`. The result is exponential in the number of such boxes that a
//! disjunct has. On trees there are no covers, but one diamond for each direction.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::disjunctive::{Cover, Disjunct, DisjunctId, Disjunctive};
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::text::Error;
use crate::logic::automaton::{Action, Alphabet, Automaton, Node, NodeId, burden, unfold};
use crate::model::{LabelId, StateId};
use crate::reason::satisfy::Setting;

/// An equivalent automaton in which modalities occur only as covers or, on trees, as `<l>X && <r>Y`.
pub(super) fn to_automaton(
    form: &Disjunctive,
    alphabet: &Alphabet,
    setting: &Setting,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let mut writer = Writer {
        form,
        setting,
        constants: form.states().map(|state| constant_value(form, state, setting)).collect(),
        nodes: Pool::default(),
        alphabet: alphabet.clone(),
        actions: FxHashMap::default(),
    };
    let name = Some(writer.alphabet.names.add("X".into()));
    // The nodes of the states come first. Those that are not constant are filled in last.
    for constant in writer.constants.items() {
        writer.nodes.add(Node::constant(constant.unwrap_or(false)));
    }

    let mut cases = IdVec::<DisjunctId, Vec<NodeId>>::default();
    for (_, disjunct) in form.disjuncts.iter() {
        cases.add(writer.add_cases(disjunct, meter)?);
    }
    let Writer { constants, mut nodes, alphabet, .. } = writer;
    for (state, disjuncts) in form.transitions.iter() {
        if constants[state].is_none() {
            let operands = disjuncts.iter().flat_map(|&id| &cases[id]).copied().collect();
            let body = nodes.add(Node::Or(operands));
            nodes[node_of(state)] = Node::Fixpoint { priority: form.priorities[state], body, name };
        }
    }
    unfold(&alphabet, node_of(Disjunctive::INITIAL), meter, |id, keys| {
        nodes[id].map(|operand| keys.node(operand))
    })
}

fn node_of(state: StateId) -> NodeId {
    state.cast()
}

/// The value of a state that plainly accepts nothing or everything.
fn constant_value(form: &Disjunctive, state: StateId, setting: &Setting) -> Option<bool> {
    let disjuncts = &form.transitions[state];
    if disjuncts.is_empty() {
        return Some(false);
    }
    let only_loops = |cover: &Cover| {
        cover.allowed == state && (setting.is_on_trees() || cover.required.is_empty())
    };
    let demands_nothing = |&id: &DisjunctId| {
        let Disjunct { literals, covers } = &form.disjuncts[id];
        literals.is_empty() && covers.items().iter().all(only_loops)
    };
    let is_true = form.priorities[state].is_multiple_of(2) && disjuncts.iter().any(demands_nothing);
    is_true.then_some(true)
}

/// Whether the allowed state of a cover need not be listed. That is so if each of its disjuncts is also
/// one of a required state, whose priority is no worse.
fn is_allowed_redundant(form: &Disjunctive, cover: &Cover) -> bool {
    let is_no_worse =
        |state: StateId| burden(form.priorities[state]) <= burden(form.priorities[cover.allowed]);
    form.transitions[cover.allowed].iter().all(|disjunct| {
        let has_it = |state: StateId| form.transitions[state].binary_search(disjunct).is_ok();
        cover.required.iter().any(|&state| is_no_worse(state) && has_it(state))
    })
}

struct Writer<'a> {
    form: &'a Disjunctive,
    setting: &'a Setting,
    constants: IdVec<StateId, Option<bool>>,
    nodes: Pool<Node>,
    alphabet: Alphabet,
    /// The action for each set of classes that has been needed.
    actions: FxHashMap<Vec<LabelId>, Id<Action>>,
}

impl Writer<'_> {
    /// Conjunctions of literals and covers, whose disjunction is equivalent to `disjunct`.
    fn add_cases(&mut self, disjunct: &Disjunct, meter: &mut Meter) -> Result<Vec<NodeId>, Error> {
        let mut common = Vec::new();
        for &(proposition, value) in &disjunct.literals {
            common.push(self.nodes.add(Node::Literal(proposition, value)));
        }
        // The classes that have no diamond share a box if they allow the same state.
        let mut boxes = IndexMap::<StateId, Vec<LabelId>>::new();
        for (class, cover) in disjunct.covers.iter() {
            if !cover.required.is_empty() {
                common.push(self.add_required(class, cover));
            } else if self.constants[cover.allowed] != Some(true) {
                boxes.entry(cover.allowed).or_default().push(class);
            }
        }

        let mut cases = vec![common];
        for (allowed, classes) in boxes {
            let alternatives = self.add_box_alternatives(&classes, allowed);
            let size = self.nodes.len() + 2 * cases.len() * cases[0].len();
            meter.budget().check_automaton(0, size as u64)?;
            let mut extended = Vec::new();
            for alternative in alternatives {
                for case in &cases {
                    extended.push([case.as_slice(), &[alternative]].concat());
                }
            }
            cases = extended;
        }
        meter.spend(cases.len() * cases[0].len())?;
        Ok(cases.into_iter().map(|case| self.nodes.add(Node::And(case))).collect())
    }

    /// The node for a class in which some successor is required.
    fn add_required(&mut self, class: LabelId, cover: &Cover) -> NodeId {
        let action = self.action(&[class]);
        if self.setting.is_on_trees() {
            return self.nodes.add(Node::Diamond(action, node_of(cover.allowed)));
        }
        let mut states = cover.required.clone();
        if !is_allowed_redundant(self.form, cover) {
            states.push(cover.allowed);
        }
        self.add_cover(action, &states)
    }

    /// Either there is no successor in these classes, or there are some and all satisfy `allowed`.
    fn add_box_alternatives(&mut self, classes: &[LabelId], allowed: StateId) -> Vec<NodeId> {
        let action = self.action(classes);
        let mut alternatives = vec![self.add_cover(action, &[])];
        if self.constants[allowed] != Some(false) {
            alternatives.push(self.add_cover(action, &[allowed]));
        }
        alternatives
    }

    /// Adds `<a>f && <a>g && [a](f || g)`.
    fn add_cover(&mut self, action: Id<Action>, states: &[StateId]) -> NodeId {
        let bodies: Vec<_> = states.iter().copied().map(node_of).collect();
        let mut conjuncts = Vec::new();
        for &body in &bodies {
            conjuncts.push(self.nodes.add(Node::Diamond(action, body)));
        }
        let any_body = self.nodes.add(Node::Or(bodies));
        conjuncts.push(self.nodes.add(Node::Box(action, any_body)));
        self.nodes.add(Node::And(conjuncts))
    }

    fn action(&mut self, classes: &[LabelId]) -> Id<Action> {
        let entry = self.actions.entry(classes.to_vec());
        *entry.or_insert_with(|| self.setting.labels.action_for(classes, &mut self.alphabet))
    }
}
