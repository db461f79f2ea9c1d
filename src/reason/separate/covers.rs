//! Spells a disjunctive automaton as the one automaton type: a disjunction of conjunctions of literals and
//! covers, whose actions are disjoint. Exponential in the groups of labels that a rule leaves optional.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Setting;
use super::disjunctive::{Cover, Disjunctive, Rule};
use crate::base::budget::Meter;
use crate::base::collections::{Id, Pool};
use crate::base::text::Error;
use crate::logic::automaton::{Action, Automaton, Node, burden, unfold};

impl Setting {
    /// An equivalent automaton in which modalities occur only as covers or, on trees, as `<l>X && <r>Y`.
    pub fn disjunctive(
        &self,
        automaton: &Automaton,
        meter: &mut Meter,
    ) -> Result<Automaton, Error> {
        Disjunctive::new(automaton, self, meter)?.to_automaton(automaton, self, meter)
    }
}

impl Disjunctive {
    fn constant(&self, state: u32, is_tree: bool) -> Option<bool> {
        let asks_nothing = |rule: &Rule| {
            rule.literals.is_empty()
                && rule.edges().all(|edge| {
                    edge.state == Id::from_u32(state) && (is_tree || edge.label.index() % 2 == 0)
                })
        };
        match self.choices[state] {
            [] => Some(false),
            _ => (self.priorities[state as usize].is_multiple_of(2)
                && self.choices[state].iter().any(|&rule| asks_nothing(self.rule(rule))))
            .then_some(true),
        }
    }

    /// Whether the required states offer every rule of the allowed one, at no worse a priority.
    fn is_spare(&self, cover: &Cover) -> bool {
        let weight = |state: u32| burden(self.priorities[state as usize]);
        let offers = |state: u32, rule| {
            weight(state) <= weight(cover.allowed)
                && self.choices[state].binary_search(rule).is_ok()
        };
        self.choices[cover.allowed]
            .iter()
            .all(|rule| cover.required.iter().any(|&state| offers(state, rule)))
    }

    fn to_automaton(
        &self,
        original: &Automaton,
        setting: &Setting,
        meter: &mut Meter,
    ) -> Result<Automaton, Error> {
        let (mut nodes, mut alphabet) = (Pool::default(), original.alphabet.clone());
        let (name, mut actions) = (Some(alphabet.names.add("X".into())), FxHashMap::default());
        let mut action = |classes: &[u32]| {
            *actions
                .entry(classes.to_vec())
                .or_insert_with(|| setting.labels.action(classes, &mut alphabet))
        };
        let constants = Vec::from_iter(
            (0..self.priorities.len() as u32).map(|state| self.constant(state, setting.is_tree)),
        );
        constants.iter().for_each(|value| _ = nodes.add(Node::constant(value.unwrap_or(false))));
        let mut spelled = Vec::new();
        for (_, rule) in self.rules.iter() {
            // Classes of which nothing is required share a cover. It is either empty or not.
            let (mut fixed, mut optional) = (Vec::new(), IndexMap::<_, Vec<u32>>::new());
            fixed.extend(
                rule.literals
                    .iter()
                    .map(|&(proposition, holds)| nodes.add(Node::Literal(proposition, holds))),
            );
            for (own, class) in rule.covers.iter().zip(0..) {
                if setting.is_tree {
                    fixed.push(
                        nodes.add(Node::Diamond(action(&[class]), Id::new(own.allowed as usize))),
                    );
                } else if !own.required.is_empty() {
                    let items = own
                        .required
                        .iter()
                        .copied()
                        .chain((!self.is_spare(own)).then_some(own.allowed));
                    fixed.push(cover(action(&[class]), items, &mut nodes));
                } else if constants[own.allowed as usize] != Some(true) {
                    optional.entry(own.allowed).or_default().push(class);
                }
            }
            let mut cases = vec![fixed];
            for (allowed, classes) in optional {
                let mut ways = vec![cover(action(&classes), [].into_iter(), &mut nodes)];
                ways.extend(
                    constants[allowed as usize]
                        .is_none()
                        .then(|| cover(action(&classes), [allowed].into_iter(), &mut nodes)),
                );
                meter
                    .budget()
                    .check_automaton(0, (nodes.len() + 2 * cases.len() * cases[0].len()) as u64)?;
                cases = ways
                    .iter()
                    .flat_map(|&way| cases.iter().map(move |case| [&case[..], &[way]].concat()))
                    .collect();
            }
            meter.spend(cases.len() * cases[0].len())?;
            spelled.push(Vec::from_iter(cases.into_iter().map(|case| nodes.add(Node::And(case)))));
        }
        for (row, state) in
            self.choices.rows().zip(0..).filter(|&(_, state)| constants[state].is_none())
        {
            let body = nodes.add(Node::Or(
                row.iter().flat_map(|&rule| &spelled[rule as usize]).copied().collect(),
            ));
            nodes[Id::new(state)] = Node::Fixpoint { priority: self.priorities[state], body, name };
        }
        unfold(&alphabet, Id::new(0), meter, |id, keys| nodes[id].map(|operand| keys.node(operand)))
    }
}

/// `<a>f && <a>g && [a](f || g)`.
fn cover(
    action: Id<Action>,
    states: impl Iterator<Item = u32>,
    nodes: &mut Pool<Node>,
) -> Id<Node> {
    let states = Vec::from_iter(states.map(|state| Id::new(state as usize)));
    let mut parts =
        Vec::from_iter(states.iter().map(|&state| nodes.add(Node::Diamond(action, state))));
    let any = nodes.add(Node::Or(states));
    parts.push(nodes.add(Node::Box(action, any)));
    nodes.add(Node::And(parts))
}
