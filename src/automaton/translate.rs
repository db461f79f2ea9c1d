//! From a syntax tree to an automaton, in linear time and size.
//!
//! Negations are pushed down to the literals. A regular formula is translated against the node
//! of its continuation, which all its branches share. A node's id is reserved before its
//! content is known, so a work list takes the place of recursion.
//!
//! Binders get falling priorities in the order of the text, all above those of the stars: a
//! cycle that passes no binder stays in one modality, whose stars are all of one kind.

use rustc_hash::FxHashMap;

use super::actions::translate_actions;
use super::{Action, Alphabet, Automaton, Node, Proposition};
use crate::data::{Binary, Expression, Shape, Unary, needs_computing};
use crate::formula::{Binder, Connective, Fixpoint, Formula, Modality, Regular, Tree, unsupported};
use crate::graph::{Id, Pool};
use crate::text::{Fault, Span, quote};

pub(crate) fn translate(tree: &Tree, root: Id<Formula>, text: &str) -> Result<Automaton, Fault> {
    let mut alphabet = Alphabet::default();
    let actions = translate_actions(tree, text, &mut alphabet)?;
    let (nodes, bound) = (Pool::default(), vec![None; tree.binders.len()]);
    let mut translator = Translator {
        tree,
        text,
        nodes,
        alphabet,
        actions,
        bound,
        sides: FxHashMap::default(),
        work: Vec::new(),
    };
    for &equation in &tree.equations {
        translator.formula(equation, true)?;
    }
    let initial = translator.formula(root, true)?;
    while let Some((id, task)) = translator.work.pop() {
        translator.nodes[id] = match task {
            Task::Formula(formula, positive) => translator.formula_node(id, formula, positive)?,
            Task::Condition(condition, positive) => {
                translator.condition_node(condition, positive)?
            }
            Task::Path(modality, regular, then) => {
                translator.path_node(id, modality, regular, then)
            }
        };
    }
    Ok(Automaton { nodes: translator.nodes, initial, alphabet: translator.alphabet })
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
    /// The action of each action formula, by its id.
    actions: Vec<Id<Action>>,
    /// For each binder met so far, its node and whether it stands positively.
    bound: Vec<Option<(Id<Node>, bool)>>,
    sides: FxHashMap<(Id<Formula>, bool), Id<Node>>,
    work: Vec<(Id<Node>, Task)>,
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
            Formula::Condition(condition) => self.reserve(Task::Condition(condition, positive)),
            Formula::Fixpoint(binder, _) => {
                let id = self.reserve(Task::Formula(formula, positive));
                self.bound[binder.index()] = Some((id, positive));
                id
            }
            _ => self.reserve(Task::Formula(formula, positive)),
        })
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
                self.literal(Proposition::Name(span.of(self.text).into()), span, positive)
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
                self.path_node(id, under(modality, positive), regular, then)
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
            Formula::Variable(..) | Formula::Condition(_) | Formula::Not(_) => {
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
            _ if is_box => Node::Box(self.actions[regular.index()], then),
            _ => Node::Diamond(self.actions[regular.index()], then),
        }
    }

    fn condition_node(&mut self, condition: Id<Expression>, positive: bool) -> Result<Node, Fault> {
        let expressions = &self.tree.expressions;
        let span = expressions[condition].span;
        Ok(match expressions[condition].shape {
            Shape::Boolean(value) => Node::constant(value == positive),
            Shape::Call(name, ref arguments) if arguments.is_empty() => {
                self.literal(Proposition::Name(name.of(self.text).into()), name, positive)
            }
            Shape::Unary(Unary::Not, operand) => {
                Node::Or(vec![self.reserve(Task::Condition(operand, !positive))])
            }
            Shape::Binary(operator @ (Binary::And | Binary::Or | Binary::Implies), left, right) => {
                let left =
                    self.reserve(Task::Condition(left, positive != (operator == Binary::Implies)));
                let right = self.reserve(Task::Condition(right, positive));
                Node::junction((operator == Binary::And) == positive, vec![left, right])
            }
            Shape::Binary(Binary::Compare(comparison), left, right) => {
                let left = self.alphabet.values.constant(left, expressions, self.text)?;
                let right = self.alphabet.values.constant(right, expressions, self.text)?;
                self.literal(Proposition::Comparison(comparison, left, right), span, positive)
            }
            Shape::Number(_) => return Err(unsupported::quantitative(span)),
            _ => {
                return Err(needs_computing(
                    span,
                    "`val` may compare state parameters and constants, and join comparisons with `!`, `&&`, `||` and `=>`",
                ));
            }
        })
    }

    fn literal(&mut self, proposition: Proposition, span: Span, positive: bool) -> Node {
        Node::Literal(self.alphabet.add_proposition(proposition, span), positive)
    }
}
