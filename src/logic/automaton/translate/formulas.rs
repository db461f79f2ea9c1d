//! The nodes of state formulas and of conditions.

use super::{Binding, Mode, Role, Task, Translator, observation};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, quote, unquoted};
use crate::data::{Binary, Expression, Shape, Unary};
use crate::logic::automaton::{Junction, Node, NodeId, Proposition};
use crate::logic::formula::{Binder, Connective, Fixpoint, Formula, Modality, Regular};
use crate::logic::property::Polarity;

impl Translator<'_> {
    /// The node of a subformula. Unless the subformula is a variable, it is only reserved here.
    pub(super) fn node_for(
        &mut self,
        formula: Id<Formula>,
        polarity: Polarity,
    ) -> Result<NodeId, Fault> {
        let (formula, polarity) = self.without_negations(formula, polarity);
        if self.tree.is_shared(formula) {
            self.shared_node(formula, polarity)
        } else {
            self.new_node(formula, polarity)
        }
    }

    fn without_negations(
        &self,
        mut formula: Id<Formula>,
        mut polarity: Polarity,
    ) -> (Id<Formula>, Polarity) {
        while let Formula::Not(operand) = self.tree.formulas[formula] {
            formula = operand;
            polarity = polarity.opposite();
        }
        (formula, polarity)
    }

    fn new_node(&mut self, formula: Id<Formula>, polarity: Polarity) -> Result<NodeId, Fault> {
        Ok(match self.tree.formulas[formula] {
            Formula::Variable(binder, span) => self.variable(binder, span, polarity)?,
            Formula::Call(binder, span, _) => {
                let fixpoint = self.variable(binder, span, polarity)?;
                self.add_call(fixpoint, formula)
            }
            Formula::Condition(condition) => self.reserve(Task::Condition(condition, polarity)),
            Formula::Fixpoint(binder, _) => {
                let node = self.reserve(Task::Formula(formula, polarity));
                self.bindings[binder] = Some(Binding { node, polarity });
                if self.tree.binders[binder].parameters.is_empty() {
                    node
                } else {
                    self.add_call(node, formula)
                }
            }
            _ => self.reserve(Task::Formula(formula, polarity)),
        })
    }

    /// The fixpoint that a variable stands for. Fails if the formula is not monotone in it.
    fn variable(
        &self,
        binder: Id<Binder>,
        span: Span,
        polarity: Polarity,
    ) -> Result<NodeId, Fault> {
        if let Some(binding) = self.bindings[binder]
            && binding.polarity == polarity
        {
            return Ok(binding.node);
        }
        let name = quote(span.of(self.text));
        let help = format!(
            "{name} must stand under an even number of negations, and the left side of `=>` is one"
        );
        Err(Fault::new(span, format!("the formula is not monotone in {name}")).with_help(help))
    }

    /// A node that passes the arguments of `formula` to `fixpoint`.
    fn add_call(&mut self, fixpoint: NodeId, formula: Id<Formula>) -> NodeId {
        let id = self.nodes.add(Node::Or(vec![fixpoint]));
        self.roles.insert(id, Role::Call(formula));
        id
    }

    pub(super) fn define_formula(
        &mut self,
        id: NodeId,
        formula: Id<Formula>,
        polarity: Polarity,
    ) -> Result<Node, Fault> {
        Ok(match self.tree.formulas[formula] {
            Formula::Constant(value) => constant_under(value, polarity),
            Formula::Proposition(span) => {
                let name = unquoted(span.of(self.text));
                self.literal(Proposition::Name(name.into()), span, polarity)
            }
            Formula::Binary(connective, left, right) => {
                let (junction, left_polarity) = connective_under(connective, polarity);
                let left = self.node_for(left, left_polarity)?;
                let right = self.node_for(right, polarity)?;
                junction.node(vec![left, right])
            }
            Formula::Equivalence(left, right) => self.equivalence(left, right, polarity)?,
            Formula::Branch(condition, first, second) => {
                self.branch(condition, [first, second], polarity)?
            }
            Formula::Modal(modality, regular, operand) => {
                let then = self.node_for(operand, polarity)?;
                self.define_path(id, modality_under(modality, polarity), regular, then)
            }
            Formula::Cover(action, ref operands) => self.cover(action, operands, polarity)?,
            Formula::Fixpoint(binder, body) => self.fixpoint(id, binder, body, polarity)?,
            Formula::Quantifier(is_universal, _, body) => {
                self.roles.insert(id, Role::Quantifier(formula));
                let junction = if is_universal { Junction::And } else { Junction::Or };
                junction_under(junction, polarity).node(vec![self.node_for(body, polarity)?])
            }
            Formula::Variable(..) | Formula::Call(..) | Formula::Condition(_) | Formula::Not(_) => {
                Node::Or(vec![self.node_for(formula, polarity)?])
            }
        })
    }

    fn fixpoint(
        &mut self,
        id: NodeId,
        binder: Id<Binder>,
        body: Id<Formula>,
        polarity: Polarity,
    ) -> Result<Node, Fault> {
        let written = &self.tree.binders[binder];
        let parity = match (written.fixpoint, polarity) {
            (Fixpoint::Least, Polarity::Positive) | (Fixpoint::Greatest, Polarity::Negative) => 1,
            (Fixpoint::Greatest, Polarity::Positive) | (Fixpoint::Least, Polarity::Negative) => 0,
        };
        let rank = (self.tree.binders.len() - binder.index()) as u32;
        let name = self.alphabet.names.add(written.name.of(self.text).into());
        self.bindings[binder] = Some(Binding { node: id, polarity });
        let body = self.node_for(body, polarity)?;
        Ok(Node::Fixpoint { priority: 2 * rank + parity, body, name: Some(name) })
    }

    /// `f <=> g` is `(f && g) || (!f && !g)`, and its negation is `f <=> !g`.
    fn equivalence(
        &mut self,
        left: Id<Formula>,
        right: Id<Formula>,
        polarity: Polarity,
    ) -> Result<Node, Fault> {
        let mut cases = Vec::new();
        for (left_polarity, right_polarity) in
            [(Polarity::Positive, polarity), (Polarity::Negative, polarity.opposite())]
        {
            let left = self.shared_node(left, left_polarity)?;
            let right = self.shared_node(right, right_polarity)?;
            cases.push(self.nodes.add(Node::And(vec![left, right])));
        }
        Ok(Node::Or(cases))
    }

    /// `if c then f else g` is `(!c || f) && (c || g)`, and its negation is `if c then !f else !g`.
    fn branch(
        &mut self,
        condition: Id<Formula>,
        [first, second]: [Id<Formula>; 2],
        polarity: Polarity,
    ) -> Result<Node, Fault> {
        let mut cases = Vec::new();
        for (unless, case) in [(Polarity::Negative, first), (Polarity::Positive, second)] {
            let unless = self.shared_node(condition, unless)?;
            let case = self.node_for(case, polarity)?;
            cases.push(self.nodes.add(Node::Or(vec![unless, case])));
        }
        Ok(Node::And(cases))
    }

    /// The one node of a formula that is needed more than once. So a chain of equivalences, whose sides
    /// are needed twice, does not double each time.
    fn shared_node(&mut self, formula: Id<Formula>, polarity: Polarity) -> Result<NodeId, Fault> {
        let (formula, polarity) = self.without_negations(formula, polarity);
        if let Some(&known) = self.shared.get(&(formula, polarity)) {
            return Ok(known);
        }
        let id = self.new_node(formula, polarity)?;
        self.shared.insert((formula, polarity), id);
        Ok(id)
    }

    /// `cover(a){f, g}` is `<a>f && <a>g && [a](f || g)`.
    fn cover(
        &mut self,
        action: Id<Regular>,
        operands: &[Id<Formula>],
        polarity: Polarity,
    ) -> Result<Node, Fault> {
        let mut members = Vec::new();
        for &operand in operands {
            members.push(self.node_for(operand, polarity)?);
        }
        let mut parts = Vec::new();
        let some_step = modality_under(Modality::Diamond, polarity);
        for &member in &members {
            parts.push(self.reserve(Task::Path(some_step, action, member)));
        }
        let every_step = modality_under(Modality::Box, polarity);
        let any_member = self.nodes.add(junction_under(Junction::Or, polarity).node(members));
        parts.push(self.reserve(Task::Path(every_step, action, any_member)));
        Ok(junction_under(Junction::And, polarity).node(parts))
    }

    pub(super) fn define_condition(
        &mut self,
        id: NodeId,
        condition: Id<Expression>,
        polarity: Polarity,
    ) -> Node {
        let (connective, left, right) = match self.tree.expressions[condition].shape {
            Shape::Boolean(value) => return constant_under(value, polarity),
            Shape::Unary(Unary::Not, operand) => {
                return Node::Or(vec![self.reserve(Task::Condition(operand, polarity.opposite()))]);
            }
            Shape::Binary(Binary::And, left, right) => (Connective::And, left, right),
            Shape::Binary(Binary::Or, left, right) => (Connective::Or, left, right),
            Shape::Binary(Binary::Implies, left, right) => (Connective::Implies, left, right),
            _ => return self.atomic_condition(id, condition, polarity),
        };
        let (junction, left_polarity) = connective_under(connective, polarity);
        let left = self.reserve(Task::Condition(left, left_polarity));
        let right = self.reserve(Task::Condition(right, polarity));
        junction.node(vec![left, right])
    }

    /// A literal if the condition can be one, and otherwise a placeholder with a role.
    fn atomic_condition(
        &mut self,
        id: NodeId,
        condition: Id<Expression>,
        polarity: Polarity,
    ) -> Node {
        if let Mode::Plain(_) = self.mode
            && let Some(proposition) =
                observation(condition, self.tree, self.text, &mut self.alphabet.values)
        {
            return self.literal(proposition, self.tree.expressions[condition].span, polarity);
        }
        self.roles.insert(id, Role::Condition(condition, polarity == Polarity::Positive));
        Node::constant(true)
    }

    fn literal(&mut self, proposition: Proposition, span: Span, polarity: Polarity) -> Node {
        let proposition = self.alphabet.add_proposition(proposition, span);
        Node::Literal(proposition, polarity == Polarity::Positive)
    }
}

fn constant_under(value: bool, polarity: Polarity) -> Node {
    match polarity {
        Polarity::Positive => Node::constant(value),
        Polarity::Negative => Node::constant(!value),
    }
}

fn junction_under(junction: Junction, polarity: Polarity) -> Junction {
    match polarity {
        Polarity::Positive => junction,
        Polarity::Negative => junction.dual(),
    }
}

fn modality_under(modality: Modality, polarity: Polarity) -> Modality {
    match (modality, polarity) {
        (_, Polarity::Positive) => modality,
        (Modality::Box, Polarity::Negative) => Modality::Diamond,
        (Modality::Diamond, Polarity::Negative) => Modality::Box,
    }
}

/// The junction that a connective becomes, and the polarity of its left operand.
fn connective_under(connective: Connective, polarity: Polarity) -> (Junction, Polarity) {
    match connective {
        Connective::And => (junction_under(Junction::And, polarity), polarity),
        Connective::Or => (junction_under(Junction::Or, polarity), polarity),
        Connective::Implies => (junction_under(Junction::Or, polarity), polarity.opposite()),
    }
}
