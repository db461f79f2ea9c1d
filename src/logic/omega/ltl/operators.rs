//! The temporal operators on terms, and formulas that stand alone.
//!
//! Each operator applies the laws for constant and repeated operands, in constant time.

use crate::base::collections::{Id, IdVec, Pool};
use crate::logic::automaton::{Alphabet, Automaton, Node, NodeId};
use crate::logic::omega::alphabet::{NEXT, Term, TermId, Terms};

impl Term {
    pub(super) fn operands(self) -> impl Iterator<Item = TermId> {
        let operands = match self {
            Term::Constant(_) | Term::Variable(..) => [None, None],
            Term::Prefix(_, operand) => [Some(operand), None],
            Term::Infix(_, left, right) => [Some(left), Some(right)],
        };
        operands.into_iter().flatten()
    }

    fn map(self, replace: impl Fn(TermId) -> TermId) -> Term {
        match self {
            Term::Constant(_) | Term::Variable(..) => self,
            Term::Prefix(sign, operand) => Term::Prefix(sign, replace(operand)),
            Term::Infix(sign, left, right) => Term::Infix(sign, replace(left), replace(right)),
        }
    }
}

impl Terms {
    pub fn next(&mut self, operand: TermId) -> TermId {
        self.prefix('X', operand)
    }

    pub fn finally(&mut self, operand: TermId) -> TermId {
        self.prefix('F', operand)
    }

    pub fn globally(&mut self, operand: TermId) -> TermId {
        self.prefix('G', operand)
    }

    fn prefix(&mut self, sign: char, operand: TermId) -> TermId {
        match self.0[operand] {
            Term::Constant(_) => operand,
            Term::Prefix(inner, _) if inner == sign && sign != 'X' => operand,
            _ => self.add(Term::Prefix(sign, operand)),
        }
    }

    pub fn until(&mut self, stay: TermId, leave: TermId) -> TermId {
        self.infix('U', stay, leave)
    }

    pub fn weak_until(&mut self, stay: TermId, leave: TermId) -> TermId {
        self.infix('W', stay, leave)
    }

    fn infix(&mut self, sign: char, left: TermId, right: TermId) -> TermId {
        use Term::Constant;
        match (sign, self.0[left], self.0[right]) {
            ('&', ..) => self.conjunction([left, right]),
            ('|', ..) => self.disjunction([left, right]),
            ('U' | 'W', Constant(false), _) | ('R' | 'M', Constant(true), _) => right,
            ('U', Constant(true), _) => self.finally(right),
            ('R', Constant(false), _) => self.globally(right),
            ('W' | 'M', Constant(_), _) => left,
            ('W', _, Constant(false)) => self.globally(left),
            ('M', _, Constant(true)) => self.finally(left),
            (_, _, Constant(_)) => right,
            _ if left == right => right,
            _ => self.add(Term::Infix(sign, left, right)),
        }
    }

    fn add_simplified(&mut self, term: Term) -> TermId {
        match term {
            Term::Constant(_) | Term::Variable(..) => self.add(term),
            Term::Prefix(sign, operand) => self.prefix(sign, operand),
            Term::Infix(sign, left, right) => self.infix(sign, left, right),
        }
    }

    /// A copy of one term and its parts.
    pub(super) fn formula(&self, root: TermId) -> Formula {
        let parts = self.0.iter().take(root.index() + 1).map(|(_, &term)| term).collect();
        Formula { parts }.simplified()
    }
}

/// A formula in positive form. Operands come before their operators, and the last part is the whole.
#[derive(Clone)]
pub(super) struct Formula {
    pub parts: Pool<Term>,
}

impl Formula {
    pub fn root(&self) -> TermId {
        TermId::new(self.parts.len() - 1)
    }

    /// For each part, whether the whole depends on it.
    pub fn used_parts(&self) -> IdVec<TermId, bool> {
        let mut is_used = IdVec::filled(false, self.parts.len());
        is_used[self.root()] = true;
        for (id, part) in self.parts.iter().rev() {
            if is_used[id] {
                for operand in part.operands() {
                    is_used[operand] = true;
                }
            }
        }
        is_used
    }

    /// Adds the formula to `terms`, with the laws of the operators applied.
    pub fn add_to(&self, terms: &mut Terms) -> TermId {
        let is_used = self.used_parts();
        let mut copies = IdVec::filled(self.root(), self.parts.len());
        for (id, part) in self.parts.iter() {
            if is_used[id] {
                copies[id] = terms.add_simplified(part.map(|operand| copies[operand]));
            }
        }
        copies[self.root()]
    }

    /// The same formula without most unused parts, and with the laws of the operators applied.
    pub fn simplified(&self) -> Formula {
        let mut terms = Terms::default();
        let root = self.add_to(&mut terms);
        Formula { parts: terms.0.iter().take(root.index() + 1).map(|(_, &term)| term).collect() }
    }

    /// The number of operators and literals in its text.
    pub fn size(&self) -> u64 {
        let mut sizes = IdVec::<TermId, u64>::default();
        for part in self.parts.items() {
            let size = part.operands().map(|operand| sizes[operand]).fold(1, u64::saturating_add);
            sizes.add(size);
        }
        sizes[self.root()]
    }

    /// Its automaton over an alphabet of atoms.
    pub fn to_automaton(&self, alphabet: &Alphabet) -> Automaton {
        let mut nodes = Pool::default();
        let mut node_of = IdVec::<TermId, NodeId>::default();
        for &part in self.parts.items() {
            let id = nodes.add(Node::PLACEHOLDER);
            let later = nodes.add(Node::Diamond(NEXT, id));
            let node = |operand: TermId| node_of[operand];
            let unfolding = match part {
                Term::Constant(value) => Node::constant(value),
                Term::Variable(atom, holds) => Node::Literal(Id::from_u32(atom), holds),
                Term::Prefix('X', operand) => Node::Diamond(NEXT, node(operand)),
                Term::Prefix('F', operand) => Node::Or(vec![node(operand), later]),
                Term::Prefix(_, operand) => Node::And(vec![node(operand), later]),
                Term::Infix('&', left, right) => Node::And(vec![node(left), node(right)]),
                Term::Infix('|', left, right) => Node::Or(vec![node(left), node(right)]),
                Term::Infix('U' | 'W', left, right) => {
                    Node::Or(vec![node(right), nodes.add(Node::And(vec![node(left), later]))])
                }
                Term::Infix(_, left, right) => {
                    Node::And(vec![node(right), nodes.add(Node::Or(vec![node(left), later]))])
                }
            };
            nodes[id] = match priority_of(part) {
                Some(priority) => {
                    Node::Fixpoint { priority, body: nodes.add(unfolding), name: None }
                }
                None => unfolding,
            };
            node_of.add(id);
        }
        Automaton::new(nodes, node_of[self.root()], alphabet.clone())
    }
}

/// The priority of an operator that is a fixpoint.
fn priority_of(term: Term) -> Option<u32> {
    match term {
        Term::Prefix('F', _) | Term::Infix('U' | 'M', ..) => Some(1),
        Term::Prefix('G', _) | Term::Infix('W' | 'R', ..) => Some(0),
        _ => None,
    }
}
