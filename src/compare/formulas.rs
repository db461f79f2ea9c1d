//! Builds the formulas that tell models apart, with negation and the modalities of internal steps.

use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::text::{Error, Source, escape};
use crate::data::Literals;
use crate::logic::automaton::{Action, Alphabet, Automaton, Keys, Node, unfold};
use crate::logic::property::Property;
use crate::logic::rewrite::simplify;

pub(super) type FormulaId = Id<Piece>;

pub(super) enum Piece {
    Not(FormulaId),
    And(Vec<FormulaId>),
    Or(Vec<FormulaId>),
    /// `<a>f`
    Step(Id<Action>, FormulaId),
    /// `<tau*>f`
    Silently(FormulaId),
    /// `nu X. (f && <tau>X)`
    Diverges(FormulaId),
}

#[derive(Default)]
pub(super) struct Formulas {
    pieces: Pool<Piece>,
    alphabet: Alphabet,
}

/// The nodes of a piece. Only those with a fixpoint have more than the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Whole,
    Body,
    Again,
}

type Key = (FormulaId, Part, bool);

/// The action that matches just this label.
pub(super) fn action_for(label: &str) -> Action {
    let text = escape(label);
    if label == "tau" {
        Action::Tau
    } else if text != label && Literals::default().parse_label(label).is_none() {
        // As a text it would also match the label that is spelled with the backslashes.
        Action::Exact(text.into())
    } else {
        Action::Text(text.into())
    }
}

pub(super) fn as_property(formula: Automaton) -> Property {
    Property::new(Source::new("<difference>".to_owned(), String::new()), formula)
}

impl Formulas {
    pub fn add(&mut self, piece: Piece) -> FormulaId {
        self.pieces.add(piece)
    }

    pub fn truth(&mut self) -> FormulaId {
        self.add(Piece::And(Vec::new()))
    }

    pub fn step(&mut self, label: &str, then: FormulaId) -> FormulaId {
        let action = self.alphabet.actions.add(action_for(label));
        self.add(Piece::Step(action, then))
    }

    /// `[a]false`
    pub fn no_step(&mut self, label: &str) -> FormulaId {
        let truth = self.truth();
        let step = self.step(label, truth);
        self.add(Piece::Not(step))
    }

    /// A formula without fixpoints and propositions, in which each step may have internal steps around it.
    pub fn with_weak_steps(strong: &Automaton, meter: &mut Meter) -> Result<Property, Error> {
        let mut this = Formulas { pieces: Pool::default(), alphabet: strong.alphabet.clone() };
        let mut made = IdVec::filled(FormulaId::NONE, strong.nodes.len());
        for id in strong.bottom_up(meter)? {
            let node = &strong.nodes[id];
            let operands: Vec<_> = node.operands().iter().map(|&operand| made[operand]).collect();
            made[id] = match *node {
                Node::And(_) => this.add(Piece::And(operands)),
                Node::Or(_) => this.add(Piece::Or(operands)),
                Node::Diamond(action, _) => this.weak_step(action, operands[0]),
                Node::Box(action, _) => {
                    let failure = this.add(Piece::Not(operands[0]));
                    let step = this.weak_step(action, failure);
                    this.add(Piece::Not(step))
                }
                _ => return Err(Error::internal("a formula about steps has another operator")),
            };
        }
        this.into_property(made[strong.initial], meter)
    }

    fn weak_step(&mut self, action: Id<Action>, then: FormulaId) -> FormulaId {
        let mut formula = if self.is_weak(then) { then } else { self.add(Piece::Silently(then)) };
        if self.alphabet.actions[action] != Action::Tau {
            let step = self.add(Piece::Step(action, formula));
            formula = self.add(Piece::Silently(step));
        }
        formula
    }

    /// Whether `<tau*>` before a formula plainly changes nothing.
    fn is_weak(&self, id: FormulaId) -> bool {
        match &self.pieces[id] {
            Piece::Silently(_) => true,
            Piece::And(operands) => operands.is_empty(),
            &Piece::Not(operand) => match &self.pieces[operand] {
                &Piece::Not(inner) => self.is_weak(inner),
                Piece::Or(operands) => operands.is_empty(),
                _ => false,
            },
            _ => false,
        }
    }

    pub fn into_property(self, root: FormulaId, meter: &mut Meter) -> Result<Property, Error> {
        Ok(as_property(self.into_automaton(root, meter)?))
    }

    pub fn into_automaton(
        mut self,
        root: FormulaId,
        meter: &mut Meter,
    ) -> Result<Automaton, Error> {
        let tau = self.alphabet.actions.add(Action::Tau);
        let name = self.alphabet.names.add("X".into());
        let define = |(id, part, is_negated): Key, keys: &mut Keys<Key>| {
            let mut node_of = |id, part| keys.node((id, part, is_negated));
            let mut all =
                |ids: &[FormulaId]| ids.iter().map(|&own| node_of(own, Part::Whole)).collect();
            let node = match (&self.pieces[id], part) {
                (&Piece::Not(operand), _) => {
                    Node::Or(vec![keys.node((operand, Part::Whole, !is_negated))])
                }
                (Piece::And(operands), _) => Node::And(all(operands)),
                (Piece::Or(operands), _) => Node::Or(all(operands)),
                (&Piece::Step(action, then), _) => {
                    Node::Diamond(action, node_of(then, Part::Whole))
                }
                (_, Part::Again) => Node::Diamond(tau, node_of(id, Part::Whole)),
                (Piece::Silently(_), Part::Whole) => {
                    Node::Fixpoint { priority: 1, body: node_of(id, Part::Body), name: None }
                }
                (Piece::Diverges(_), Part::Whole) => {
                    Node::Fixpoint { priority: 0, body: node_of(id, Part::Body), name: Some(name) }
                }
                (&Piece::Silently(then), Part::Body) => {
                    Node::Or(vec![node_of(then, Part::Whole), node_of(id, Part::Again)])
                }
                (&Piece::Diverges(then), Part::Body) => {
                    Node::And(vec![node_of(then, Part::Whole), node_of(id, Part::Again)])
                }
            };
            if is_negated { node.dual() } else { node }
        };
        let automaton = unfold(&self.alphabet, (root, Part::Whole, false), meter, define)?;
        simplify(&automaton, meter)
    }
}
