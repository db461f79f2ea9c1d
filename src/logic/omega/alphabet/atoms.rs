//! Reads properties on words. Propositions and named actions become atoms, and a modality becomes a
//! test of the letter and a step to the next one. At most one action holds at a time. Linear.

use rustc_hash::FxHashMap;

use super::letters::Letters;
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Id, IdVec, Interner};
use crate::base::graph::Nesting;
use crate::base::text::{Error, Fault, Source, Span, escape, quote, unescape};
use crate::data::Literals;
use crate::logic::automaton::{
    Action, Alphabet, Automaton, Keys, Node, NodeId, Printer, Proposition, unfold,
};
use crate::logic::formula::{Connective, is_ltl_atom};

/// In an automaton on words, every modality has this action, which is `true`.
pub(crate) const NEXT: Id<Action> = Id::new(0);

/// In an automaton on words, the propositions are the atoms.
type AtomId = Id<Proposition>;

/// Atom i is proposition i of the automata, and variable i of the letters.
#[derive(Clone, Debug, Default)]
pub(crate) struct Atoms {
    names: Interner<Box<str>>,
    /// Where each is first written.
    spans: Vec<Span>,
    /// The atoms that are actions, rising.
    pub actions: Vec<u32>,
}

/// An atom as LTL and words have it, in quotes if need be.
pub(crate) fn written_atom(name: &str) -> String {
    if is_ltl_atom(name) { name.to_owned() } else { format!("\"{}\"", escape(name)) }
}

/// The alphabet of an automaton on words: [`NEXT`], and a proposition for each atom.
pub(crate) fn alphabet_of<'a>(atoms: impl IntoIterator<Item = (&'a str, Span)>) -> Alphabet {
    let mut alphabet = Alphabet::default();
    alphabet.actions.add(Action::Constant(true));
    for (name, span) in atoms {
        alphabet.add_proposition(Proposition::Name(name.into()), span);
    }
    alphabet
}

impl Atoms {
    /// Collects the atoms of all the automata, and returns those automata in terms of them.
    pub fn gather<const N: usize>(
        &mut self,
        parts: [(&Automaton, &Source); N],
        budget: &Budget,
    ) -> Result<[Automaton; N], Error> {
        let mut renamings = Vec::new();
        for (automaton, source) in parts {
            let propositions = self.add_propositions(&automaton.alphabet, source)?;
            renamings.push(Renaming { propositions, actions: FxHashMap::default() });
        }
        self.add_actions(&parts, &mut renamings)?;

        let alphabet = alphabet_of(self.names_and_spans());
        let mut meter = Meter::new(budget);
        let mut automata = std::array::from_fn(|_| Automaton::constant(false));
        for (index, renaming) in renamings.iter().enumerate() {
            let (automaton, _) = parts[index];
            automata[index] = in_terms_of_atoms(automaton, renaming, &alphabet, &mut meter)?;
        }
        Ok(automata)
    }

    /// Returns the atom of each proposition.
    fn add_propositions(
        &mut self,
        alphabet: &Alphabet,
        source: &Source,
    ) -> Result<IdVec<Id<Proposition>, AtomId>, Error> {
        let mut atoms = IdVec::default();
        for (id, proposition) in alphabet.propositions.iter() {
            let span = alphabet.proposition_spans[&id];
            let Proposition::Name(name) = proposition else {
                let fault = Fault::new(span, "on words, a proposition must be a plain name");
                return Err(source.error(fault));
            };
            atoms.add(self.add(name, span));
        }
        Ok(atoms)
    }

    /// Gives each named action an atom, and records it in the renaming of its automaton.
    fn add_actions(
        &mut self,
        parts: &[(&Automaton, &Source)],
        renamings: &mut [Renaming],
    ) -> Result<(), Error> {
        // An action is the same atom in any spelling. Of several spellings the first one wins.
        let mut values = Literals::default();
        let mut atom_of_value = FxHashMap::default();
        for (id, name) in self.names.iter() {
            if let Some(value) = values.parse_label_or_offers(name) {
                atom_of_value.entry(value).or_insert(id.cast());
            }
        }
        for (&(automaton, source), renaming) in parts.iter().zip(renamings) {
            for NamedAction { id, name, span } in named_actions(automaton) {
                let name = name.ok_or_else(|| source.error(pattern_on_words(span)))?;
                let atom = match values.parse_label_or_offers(&name) {
                    Some(value) => {
                        *atom_of_value.entry(value).or_insert_with(|| self.add(&name, span))
                    }
                    None => self.add(&name, span),
                };
                if renaming.propositions.items().contains(&atom) {
                    return Err(source.error(action_and_proposition(&name, span)));
                }
                self.actions.push(atom.to_u32());
                renaming.actions.insert(id, atom);
            }
        }
        self.actions.sort_unstable();
        self.actions.dedup();
        Ok(())
    }

    fn add(&mut self, name: &str, span: Span) -> AtomId {
        let id = self.names.add(name.into());
        if id.index() == self.spans.len() {
            self.spans.push(span);
        }
        id.cast()
    }

    /// The atom of each name, if there is one. That of an action may be spelled in another way.
    pub fn find_all<'a>(&self, names: impl Iterator<Item = &'a str>) -> Vec<Option<u32>> {
        let mut values = Literals::default();
        let mut atom_of_value = FxHashMap::default();
        for &atom in &self.actions {
            if let Some(value) = values.parse_label_or_offers(&self.names[Id::from_u32(atom)]) {
                atom_of_value.insert(value, atom);
            }
        }
        let find = |name: &str| {
            if let Some(atom) = self.names.find(name) {
                return Some(atom.to_u32());
            }
            let value = values.parse_label_or_offers(name)?;
            atom_of_value.get(&value).copied()
        };
        names.map(find).collect()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|(_, name)| &**name)
    }

    /// Each name with the place where it is first written.
    pub fn names_and_spans(&self) -> impl Iterator<Item = (&str, Span)> {
        self.names().zip(self.spans.iter().copied())
    }

    /// A store for guards over these atoms, whose letters have at most one action.
    pub fn letters<'m>(&self, budget: &'m Budget) -> Result<Letters<'m>, Error> {
        let mut letters = Letters::new(self.names.len(), budget)?;
        // Both speak of the actions that the loop has passed.
        let mut none = letters.all;
        let mut at_most_one = letters.all;
        for &action in self.actions.iter().rev() {
            let is_absent = letters.literal(action, false)?;
            let at_most_one_other = letters.and(is_absent, at_most_one)?;
            at_most_one = letters.or(at_most_one_other, none)?;
            none = letters.and(is_absent, none)?;
        }
        letters.all = at_most_one;
        Ok(letters)
    }
}

/// An action formula that has no operands, and is no constant.
struct NamedAction {
    id: Id<Action>,
    /// `None` for a pattern, which stands for many labels.
    name: Option<String>,
    span: Span,
}

fn named_actions(automaton: &Automaton) -> Vec<NamedAction> {
    let mut printer = Printer::informal(automaton);
    let mut named = Vec::new();
    for (id, action) in automaton.alphabet.actions.iter() {
        let name = match action {
            Action::Tau | Action::Multi(_) => Some(printer.action(id)),
            Action::Text(text) | Action::Exact(text) => Some(unescape(text)),
            Action::Pattern(_) => None,
            _ => continue,
        };
        let span = automaton.alphabet.action_spans.get(&id).copied().unwrap_or_default();
        named.push(NamedAction { id, name, span });
    }
    named
}

fn pattern_on_words(span: Span) -> Fault {
    Fault::new(span, "on words, munu cannot tell which labels a pattern matches")
        .with_help("name the actions")
}

fn action_and_proposition(name: &str, span: Span) -> Fault {
    Fault::new(span, format!("{} is both an action and a proposition", quote(name)))
        .with_help("on words both are atoms, so rename one")
}

/// The atoms that stand for the propositions and the named actions of one automaton.
struct Renaming {
    propositions: IdVec<Id<Proposition>, AtomId>,
    actions: FxHashMap<Id<Action>, AtomId>,
}

/// What a node of the automaton on words stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Node(NodeId),
    /// The step of this modality, without the test of its action.
    Step(NodeId),
    /// That the letter satisfies this action formula or, with `false`, that it does not.
    Test(Id<Action>, bool),
}

fn in_terms_of_atoms(
    automaton: &Automaton,
    renaming: &Renaming,
    alphabet: &Alphabet,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let translation = Translation { automaton, renaming, nesting: automaton.nesting(meter)? };
    unfold(alphabet, Key::Node(automaton.initial), meter, |key, keys| match key {
        Key::Node(id) => translation.node(id, keys),
        Key::Step(id) => translation.step(id, keys),
        Key::Test(action, holds) => translation.test(action, holds, keys),
    })
}

struct Translation<'a> {
    automaton: &'a Automaton,
    renaming: &'a Renaming,
    nesting: Nesting<NodeId>,
}

impl Translation<'_> {
    fn node(&self, id: NodeId, keys: &mut Keys<Key>) -> Node {
        let actions = &self.automaton.alphabet.actions;
        match self.automaton.nodes[id] {
            Node::Literal(proposition, holds) => {
                Node::Literal(self.renaming.propositions[proposition], holds)
            }
            Node::Diamond(action, _) | Node::Box(action, _)
                if actions[action] == Action::Constant(true) =>
            {
                self.step(id, keys)
            }
            Node::Diamond(action, _) => {
                Node::And(vec![keys.node(Key::Test(action, true)), keys.node(Key::Step(id))])
            }
            Node::Box(action, _) => {
                Node::Or(vec![keys.node(Key::Test(action, false)), keys.node(Key::Step(id))])
            }
            Node::Fixpoint { priority, body, .. } => {
                Node::Fixpoint { priority, body: keys.node(Key::Node(body)), name: None }
            }
            ref junction => junction.map(|operand| keys.node(Key::Node(operand))),
        }
    }

    fn step(&self, modality: NodeId, keys: &mut Keys<Key>) -> Node {
        let operand = self.automaton.nodes[modality].operands()[0];
        let then = keys.node(Key::Node(operand));
        // On words a box and a diamond mean the same. This choice between them lets a loop without
        // tests simplify to a constant.
        let is_on_accepting_loop = self.nesting.level(modality).is_some_and(|level| level % 2 == 0);
        if is_on_accepting_loop { Node::Box(NEXT, then) } else { Node::Diamond(NEXT, then) }
    }

    fn test(&self, action: Id<Action>, holds: bool, keys: &mut Keys<Key>) -> Node {
        match self.automaton.alphabet.actions[action] {
            Action::Constant(value) => Node::constant(value == holds),
            Action::Not(operand) => Node::Or(vec![keys.node(Key::Test(operand, !holds))]),
            Action::Binary(connective, left, right) => {
                let left_holds = if connective == Connective::Implies { !holds } else { holds };
                let left = keys.node(Key::Test(left, left_holds));
                let right = keys.node(Key::Test(right, holds));
                let is_conjunction = (connective == Connective::And) == holds;
                let operands = vec![left, right];
                if is_conjunction { Node::And(operands) } else { Node::Or(operands) }
            }
            _ => Node::Literal(self.renaming.actions[&action], holds),
        }
    }
}
