//! From a syntax tree to an automaton, in linear time and size.
//!
//! Negations are pushed down to the literals. A regular formula is translated against the node
//! of its continuation, which all its branches share. A node's id is reserved before its
//! content is known, so a work list takes the place of recursion.
//!
//! Binders get falling priorities in the order of the text, all above those of the stars: a
//! cycle that passes no binder stays in one modality, whose stars are all of one kind.

mod actions;

use actions::translate_actions;
pub(crate) use actions::{named_action, observation, parse_pattern};
use rustc_hash::FxHashMap;

use super::{Action, Alphabet, Automaton, Node, Origin, Proposition};
use crate::base::collections::{Id, Pool};
use crate::base::text::{Fault, Span, quote, unquoted};
use crate::data::{Binary, Expression, Shape, Unary};
use crate::logic::formula::{Binder, Connective, Fixpoint, Formula, Modality, Part, Regular, Tree};

/// The data that a node of a skeleton stands for.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// The node has no operands. The flag says whether the condition is to hold.
    Condition(Id<Expression>, bool),
    /// The node is a modality, and this is its true action.
    Step(Id<Regular>),
    /// The node is a junction of one operand.
    Quantifier(Id<Formula>),
    /// The node leads to a fixpoint, with the arguments of this call or the initial values of this binder.
    Call(Id<Formula>),
}

pub(crate) type Roles = FxHashMap<Id<Node>, Role>;

/// The automaton, unless the formula needs computing.
pub(crate) fn translate(
    tree: &Tree,
    root: Id<Formula>,
    text: &str,
) -> Result<Option<Automaton>, Fault> {
    let mut alphabet = Alphabet::default();
    let Some(actions) = translate_actions(tree, text, &mut alphabet)? else { return Ok(None) };
    let (automaton, roles) = run(tree, root, text, alphabet, Some(actions))?;
    Ok(roles.is_empty().then_some(automaton))
}

/// The *skeleton*: the automaton with the formula's shape, and a role in place of each piece of data.
pub(crate) fn translate_around_data(
    tree: &Tree,
    root: Id<Formula>,
    text: &str,
) -> Result<(Automaton, Roles), Fault> {
    run(tree, root, text, Alphabet::default(), None)
}

fn run(
    tree: &Tree,
    root: Id<Formula>,
    text: &str,
    alphabet: Alphabet,
    actions: Option<Vec<Id<Action>>>,
) -> Result<(Automaton, Roles), Fault> {
    let (bound, (nodes, roles, sides, work)) = (vec![None; tree.binders.len()], Default::default());
    let mut translator =
        Translator { tree, text, nodes, alphabet, actions, roles, bound, sides, work, focus: None };
    for &equation in &tree.equations {
        translator.formula(equation, true)?;
    }
    let initial = translator.formula(root, true)?;
    let mut origins = vec![Origin::default(); translator.nodes.len()];
    while let Some((id, task)) = translator.work.pop() {
        let own = match task {
            Task::Formula(formula, _) => tree.span(Part::Formula(formula)),
            Task::Condition(condition, _) => tree.expressions[condition].span,
            Task::Path(..) => Span::default(),
        };
        // A node that stands for no text of its own is part of the one that asked for it.
        let span = if own.is_empty() { origins[id.index()].span } else { own };
        origins[id.index()].span = span;
        translator.nodes[id] = match task {
            Task::Formula(formula, positive) => translator.formula_node(id, formula, positive)?,
            Task::Condition(condition, positive) => {
                translator.condition_node(id, condition, positive)
            }
            Task::Path(modality, regular, then) => {
                translator.path_node(id, modality, regular, then)
            }
        };
        origins[id.index()].focus = translator.focus.take().unwrap_or_default();
        origins.resize(translator.nodes.len(), Origin { span, ..Origin::default() });
    }
    Ok((
        Automaton { nodes: translator.nodes, initial, alphabet: translator.alphabet, origins },
        translator.roles,
    ))
}

/// What a reserved node is to mean. The flag is false under an odd number of negations.
enum Task {
    Formula(Id<Formula>, bool),
    Condition(Id<Expression>, bool),
    Path(Modality, Id<Regular>, Id<Node>),
}

struct Translator<'a> {
    tree: &'a Tree,
    text: &'a str,
    nodes: Pool<Node>,
    alphabet: Alphabet,
    /// The action of each action formula, by its id; none for a skeleton.
    actions: Option<Vec<Id<Action>>>,
    roles: Roles,
    /// For each binder met so far, its node and whether it stands positively.
    bound: Vec<Option<(Id<Node>, bool)>>,
    sides: FxHashMap<(Id<Formula>, bool), Id<Node>>,
    work: Vec<(Id<Node>, Task)>,
    /// The action of the node at hand, if that is a step of a longer path.
    focus: Option<Span>,
}

fn under(modality: Modality, positive: bool) -> Modality {
    if (modality == Modality::Box) == positive { Modality::Box } else { Modality::Diamond }
}

impl Translator<'_> {
    fn reserve(&mut self, task: Task) -> Id<Node> {
        let id = self.nodes.add(Node::constant(false));
        self.work.push((id, task));
        id
    }

    fn formula(&mut self, mut formula: Id<Formula>, mut positive: bool) -> Result<Id<Node>, Fault> {
        while let Formula::Not(operand) = self.tree.formulas[formula] {
            (formula, positive) = (operand, !positive);
        }
        Ok(match self.tree.formulas[formula] {
            Formula::Variable(binder, span) => self.variable(binder, span, positive)?,
            Formula::Call(binder, span, _) => {
                self.call(self.variable(binder, span, positive)?, formula)
            }
            Formula::Condition(condition) => self.reserve(Task::Condition(condition, positive)),
            Formula::Fixpoint(binder, _) => {
                let id = self.reserve(Task::Formula(formula, positive));
                self.bound[binder.index()] = Some((id, positive));
                if self.tree.binders[binder].parameters.is_empty() {
                    id
                } else {
                    self.call(id, formula)
                }
            }
            _ => self.reserve(Task::Formula(formula, positive)),
        })
    }

    fn call(&mut self, fixpoint: Id<Node>, formula: Id<Formula>) -> Id<Node> {
        let id = self.nodes.add(Node::Or(vec![fixpoint]));
        self.roles.insert(id, Role::Call(formula));
        id
    }

    /// A side of an equivalence is needed twice, but a chain of them must not double each time.
    fn shared(&mut self, formula: Id<Formula>, positive: bool) -> Result<Id<Node>, Fault> {
        if let Some(&known) = self.sides.get(&(formula, positive)) {
            return Ok(known);
        }
        let id = self.formula(formula, positive)?;
        self.sides.insert((formula, positive), id);
        Ok(id)
    }

    fn variable(&self, binder: Id<Binder>, span: Span, positive: bool) -> Result<Id<Node>, Fault> {
        let found = self.bound[binder.index()].filter(|&(_, polarity)| polarity == positive);
        found.map(|(node, _)| node).ok_or_else(|| {
            let name = quote(span.of(self.text));
            Fault::new(span, format!("the formula is not monotone in {name}")).with_help(format!(
                "{name} must stand under an even number of negations, and the left side of `=>` is one"
            ))
        })
    }

    fn formula_node(
        &mut self,
        id: Id<Node>,
        formula: Id<Formula>,
        positive: bool,
    ) -> Result<Node, Fault> {
        Ok(match self.tree.formulas[formula] {
            Formula::Constant(value) => Node::constant(value == positive),
            Formula::Proposition(span) => {
                self.literal(Proposition::Name(unquoted(span.of(self.text)).into()), span, positive)
            }
            Formula::Binary(connective, left, right) => {
                let left = self.formula(left, positive != (connective == Connective::Implies))?;
                let right = self.formula(right, positive)?;
                Node::junction((connective == Connective::And) == positive, vec![left, right])
            }
            Formula::Equivalence(left, right) => {
                let cases = [true, false].map(|value| {
                    let sides = [(left, value), (right, value == positive)];
                    let sides = sides.map(|(side, positive)| self.shared(side, positive));
                    let sides = sides.into_iter().collect::<Result<_, _>>()?;
                    Ok(self.nodes.add(Node::And(sides)))
                });
                Node::Or(cases.into_iter().collect::<Result<_, Fault>>()?)
            }
            Formula::Modal(modality, regular, operand) => {
                let then = self.formula(operand, positive)?;
                let node = self.path_node(id, under(modality, positive), regular, then);
                self.focus.take_if(|_| self.tree.regulars[regular].is_action());
                node
            }
            Formula::Cover(action, ref operands) => self.cover(action, operands, positive)?,
            Formula::Fixpoint(binder, body) => {
                let is_least = (self.tree.binders[binder].fixpoint == Fixpoint::Least) == positive;
                let rank = (self.tree.binders.len() - binder.index()) as u32;
                let name =
                    self.alphabet.names.add(self.tree.binders[binder].name.of(self.text).into());
                self.bound[binder.index()] = Some((id, positive));
                Node::Fixpoint {
                    priority: 2 * rank + u32::from(is_least),
                    body: self.formula(body, positive)?,
                    name: Some(name),
                }
            }
            Formula::Quantifier(is_universal, _, body) => {
                self.roles.insert(id, Role::Quantifier(formula));
                Node::junction(is_universal == positive, vec![self.formula(body, positive)?])
            }
            Formula::Variable(..) | Formula::Call(..) | Formula::Condition(_) | Formula::Not(_) => {
                Node::Or(vec![self.formula(formula, positive)?])
            }
        })
    }

    /// `cover(a){f, g}` is `<a>f && <a>g && [a](f || g)`.
    fn cover(
        &mut self,
        action: Id<Regular>,
        operands: &[Id<Formula>],
        positive: bool,
    ) -> Result<Node, Fault> {
        let operands = operands.iter().map(|&operand| self.formula(operand, positive));
        let operands = operands.collect::<Result<Vec<_>, _>>()?;
        let some = |operand| Task::Path(under(Modality::Diamond, positive), action, operand);
        let mut parts: Vec<_> =
            operands.iter().map(|&operand| self.reserve(some(operand))).collect();
        let any = self.nodes.add(Node::junction(!positive, operands));
        parts.push(self.reserve(Task::Path(under(Modality::Box, positive), action, any)));
        Ok(Node::junction(positive, parts))
    }

    /// The content of node `id`, which is to mean `<regular>then` or `[regular]then`.
    fn path_node(
        &mut self,
        id: Id<Node>,
        modality: Modality,
        mut regular: Id<Regular>,
        mut then: Id<Node>,
    ) -> Node {
        while let Regular::Sequence(first, second) = self.tree.regulars[regular] {
            (regular, then) = (first, self.reserve(Task::Path(modality, second, then)));
        }
        let is_box = modality == Modality::Box;
        let priority = u32::from(!is_box);
        match self.tree.regulars[regular] {
            Regular::Empty => Node::Or(vec![then]),
            Regular::Choice(left, right) => {
                let branches =
                    [left, right].map(|branch| self.reserve(Task::Path(modality, branch, then)));
                Node::junction(is_box, branches.into())
            }
            Regular::Star(repeated) => {
                let again = self.reserve(Task::Path(modality, repeated, id));
                Node::Fixpoint {
                    priority,
                    name: None,
                    body: self.nodes.add(Node::junction(is_box, vec![then, again])),
                }
            }
            Regular::Plus(repeated) => {
                let stop_or_again = self.nodes.add(Node::junction(is_box, vec![then, id]));
                Node::Fixpoint {
                    priority,
                    name: None,
                    body: self.reserve(Task::Path(modality, repeated, stop_or_again)),
                }
            }
            _ => {
                let action =
                    self.actions.as_ref().map(|actions| actions[regular.index()]).unwrap_or_else(
                        || {
                            self.roles.insert(id, Role::Step(regular));
                            self.alphabet.actions.add(Action::Constant(true))
                        },
                    );
                self.focus = Some(self.tree.span(Part::Regular(regular)));
                if is_box { Node::Box(action, then) } else { Node::Diamond(action, then) }
            }
        }
    }

    fn condition_node(&mut self, id: Id<Node>, condition: Id<Expression>, positive: bool) -> Node {
        let Expression { ref shape, span } = self.tree.expressions[condition];
        match *shape {
            Shape::Boolean(value) => Node::constant(value == positive),
            Shape::Unary(Unary::Not, operand) => {
                Node::Or(vec![self.reserve(Task::Condition(operand, !positive))])
            }
            Shape::Binary(operator @ (Binary::And | Binary::Or | Binary::Implies), left, right) => {
                let left =
                    self.reserve(Task::Condition(left, positive != (operator == Binary::Implies)));
                let right = self.reserve(Task::Condition(right, positive));
                Node::junction((operator == Binary::And) == positive, vec![left, right])
            }
            _ => match self.actions.as_ref().and_then(|_| {
                observation(condition, self.tree, self.text, &mut self.alphabet.values)
            }) {
                Some(proposition) => self.literal(proposition, span, positive),
                None => {
                    self.roles.insert(id, Role::Condition(condition, positive));
                    Node::constant(true)
                }
            },
        }
    }

    fn literal(&mut self, proposition: Proposition, span: Span, positive: bool) -> Node {
        Node::Literal(self.alphabet.add_proposition(proposition, span), positive)
    }
}
