//! Reads properties on words: propositions and named actions become atoms, and a modality a test of
//! the letter and a step. At most one action holds at a time. Linear.

use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Id, Interner};
use crate::base::text::{Error, Fault, Source, Span, quote, unescape};
use crate::data::Values;
use crate::logic::automaton::{Action, Alphabet, Automaton, Node, Printer, Proposition, unfold};
use crate::logic::formula::Connective;
use crate::logic::omega::alphabet::letters::Letters;

/// In an automaton on words, every modality has this action, which is `true`.
pub(crate) const NEXT: Id<Action> = Id::new(0);

/// Atom i is proposition i of the automata, and variable i of the letters.
#[derive(Clone, Debug, Default)]
pub(crate) struct Atoms {
    names: Interner<Box<str>>,
    /// Where each is first written.
    pub spans: Vec<Span>,
    /// The atoms that are actions, rising.
    pub actions: Vec<u32>,
}

pub(crate) fn alphabet_of<'a>(names: impl Iterator<Item = (&'a str, Span)>) -> Alphabet {
    let mut alphabet = Alphabet::default();
    alphabet.actions.add(Action::Constant(true));
    names.for_each(|(name, span)| {
        _ = alphabet.add_proposition(Proposition::Name(name.into()), span)
    });
    alphabet
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Node(Id<Node>),
    /// The step of this modality.
    Step(Id<Node>),
    /// That the letter has this action, or has not.
    Test(Id<Action>, bool),
}

impl Atoms {
    /// Takes the atoms of all the automata, and gives those automata in terms of them.
    pub fn gather<const N: usize>(
        &mut self,
        parts: [(&Automaton, &Source); N],
        budget: &Budget,
    ) -> Result<[Automaton; N], Error> {
        let (mut literals, mut tests) = (Vec::new(), Vec::new());
        for (Automaton { alphabet, .. }, source) in parts {
            let names = alphabet.propositions.iter().map(|(id, proposition)| match proposition {
                Proposition::Name(name) => Ok(self.add(name, alphabet.proposition_spans[&id])),
                _ => Err(source.error(Fault::new(
                    alphabet.proposition_spans[&id],
                    "on words, a proposition must be a plain name",
                ))),
            });
            literals.push(names.collect::<Result<Vec<_>, _>>()?);
        }
        // An action is the same atom in any spelling.
        let (mut values, mut by_value) = (Values::default(), FxHashMap::default());
        for (id, name) in self.names.iter().rev() {
            by_value.extend(
                values.parse_label_or_offers(name).map(|value| (value, Id::new(id.index()))),
            );
        }
        for ((automaton, source), own) in parts.into_iter().zip(&literals) {
            let (mut printer, mut named) = (Printer::informal(automaton), FxHashMap::default());
            for (id, action) in automaton.alphabet.actions.iter() {
                let span = automaton.alphabet.action_spans.get(&id).copied().unwrap_or_default();
                let name = match action {
                    Action::Tau | Action::Multi(_) => printer.action(id),
                    Action::Text(text) | Action::Exact(text) => unescape(text),
                    Action::Pattern(_) => {
                        return Err(source.error(
                            Fault::new(
                                span,
                                "on words, munu cannot tell which labels a pattern matches",
                            )
                            .with_help("name the actions"),
                        ));
                    }
                    _ => continue,
                };
                let atom = match values.parse_label_or_offers(&name) {
                    Some(value) => *by_value.entry(value).or_insert_with(|| self.add(&name, span)),
                    None => self.add(&name, span),
                };
                if own.contains(&atom) {
                    return Err(source.error(
                        Fault::new(
                            span,
                            format!("{} is both an action and a proposition", quote(&name)),
                        )
                        .with_help("on words both are atoms, so rename one"),
                    ));
                }
                self.actions.push(atom.to_u32());
                named.insert(id, atom);
            }
            tests.push(named);
        }
        self.actions.sort_unstable();
        self.actions.dedup();
        let (alphabet, meter) =
            (alphabet_of(self.names().zip(self.spans.iter().copied())), &mut Meter::new(budget));
        let mut automata = [(); N].map(|()| Automaton::constant(false));
        for (side, automaton) in automata.iter_mut().enumerate() {
            *automaton = on_atoms(parts[side].0, &alphabet, &literals[side], &tests[side], meter)?;
        }
        Ok(automata)
    }

    fn add(&mut self, name: &str, span: Span) -> Id<Proposition> {
        let index = self.names.add(name.into()).index();
        self.spans.resize(self.names.len(), span);
        Id::new(index)
    }

    /// The atom of each name, if there is one. That of an action may be spelled in another way.
    pub fn find_all<'a>(&self, names: impl Iterator<Item = &'a str>) -> Vec<Option<u32>> {
        let mut values = Values::default();
        let actions = self.actions.iter().filter_map(|&atom| {
            Some((values.parse_label_or_offers(&self.names[Id::new(atom as usize)])?, atom))
        });
        let by_value = FxHashMap::from_iter(actions);
        names
            .map(|name| {
                self.names
                    .find(name)
                    .map(Id::to_u32)
                    .or_else(|| by_value.get(&values.parse_label_or_offers(name)?).copied())
            })
            .collect()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|(_, name)| &**name)
    }

    pub fn letters<'m>(&self, budget: &'m Budget) -> Result<Letters<'m>, Error> {
        let mut letters = Letters::new(self.names.len(), budget)?;
        let (mut none, mut at_most_one) = (letters.all, letters.all);
        for &action in self.actions.iter().rev() {
            let absent = letters.literal(action, false)?;
            let among_the_rest = letters.and(absent, at_most_one)?;
            (at_most_one, none) = (letters.or(among_the_rest, none)?, letters.and(absent, none)?);
        }
        letters.all = at_most_one;
        Ok(letters)
    }
}

fn on_atoms(
    automaton: &Automaton,
    alphabet: &Alphabet,
    literals: &[Id<Proposition>],
    tests: &FxHashMap<Id<Action>, Id<Proposition>>,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let (nesting, actions) = (automaton.nesting(meter)?, &automaton.alphabet.actions);
    unfold(alphabet, Key::Node(automaton.initial), meter, |key, keys| match key {
        Key::Test(action, holds) => match actions[action] {
            Action::Constant(value) => Node::constant(value == holds),
            Action::Not(operand) => Node::Or(vec![keys.node(Key::Test(operand, !holds))]),
            Action::Binary(connective, left, right) => {
                let sides = [
                    Key::Test(left, holds != (connective == Connective::Implies)),
                    Key::Test(right, holds),
                ];
                Node::junction(
                    (connective == Connective::And) == holds,
                    sides.map(|side| keys.node(side)).into(),
                )
            }
            _ => Node::Literal(tests[&action], holds),
        },
        Key::Node(id) | Key::Step(id) => match automaton.nodes[id] {
            Node::Literal(proposition, holds) => {
                Node::Literal(literals[proposition.index()], holds)
            }
            Node::Diamond(action, then) | Node::Box(action, then) => {
                let is_diamond = matches!(automaton.nodes[id], Node::Diamond(..));
                if key == Key::Node(id) && actions[action] != Action::Constant(true) {
                    return Node::junction(
                        is_diamond,
                        vec![keys.node(Key::Test(action, is_diamond)), keys.node(Key::Step(id))],
                    );
                }
                // The two mean the same here. This choice lets a loop without tests simplify to a constant.
                let (then, may_loop) = (
                    keys.node(Key::Node(then)),
                    nesting.level(id).is_some_and(|level| level % 2 == 0),
                );
                if may_loop { Node::Box(NEXT, then) } else { Node::Diamond(NEXT, then) }
            }
            Node::Fixpoint { priority, body, .. } => {
                Node::Fixpoint { priority, body: keys.node(Key::Node(body)), name: None }
            }
            ref node => node.map(|operand| keys.node(Key::Node(operand))),
        },
    })
}
