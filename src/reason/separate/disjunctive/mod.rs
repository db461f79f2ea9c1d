//! The disjunctive form: an automaton that sends one state to each successor. Exponential at worst.
//!
//! It is the whole tableau with its watch, without the states that accept nothing and with bisimilar
//! ones merged. An input of this form keeps its priorities, and one in Π2 stays there.
//! Source: Janin and Walukiewicz, "Automata for the modal mu-calculus and related results", 1995.

use rustc_hash::FxHashMap;

use super::Setting;
use super::tableau::{Purpose, Tableau};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::graph::{Nesting, Partition};
use crate::base::text::Error;
use crate::game::{Game, Player, Solver};
use crate::logic::automaton::{Automaton, Node, Proposition};
use crate::logic::rewrite::simplify;
use crate::model::{Edge, StateId};

/// What a rule says of the successors with one class of labels.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Cover {
    /// Each of these states holds in one of them. Each implies `allowed`.
    pub required: Vec<u32>,
    /// This one holds in all.
    pub allowed: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Rule {
    /// By rising proposition.
    pub literals: Vec<(Id<Proposition>, bool)>,
    /// One for each class of labels.
    pub covers: Vec<Cover>,
}

/// State 0 is the initial one.
#[derive(Default)]
pub(super) struct Disjunctive {
    pub rules: Interner<Rule>,
    /// For each state, its rules, rising.
    pub choices: Adjacency,
    pub priorities: Vec<u32>,
}

impl Rule {
    fn renamed(&self, mut new: impl FnMut(u32) -> u32) -> Rule {
        let covers = self.covers.iter().map(|cover| {
            let mut required = Vec::from_iter(cover.required.iter().map(|&state| new(state)));
            required.sort_unstable();
            required.dedup();
            Cover { required, allowed: new(cover.allowed) }
        });
        Rule { literals: self.literals.clone(), covers: covers.collect() }
    }

    /// Each state, with a number for its part in the rule.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.covers.iter().zip(0..).flat_map(|(cover, class)| {
            let required = cover.required.iter().map(move |&state| Edge {
                label: Id::new(2 * class + 1),
                state: Id::from_u32(state),
            });
            required.chain([Edge { label: Id::new(2 * class), state: Id::from_u32(cover.allowed) }])
        })
    }
}

impl Disjunctive {
    pub fn new(
        automaton: &Automaton,
        setting: &Setting,
        meter: &mut Meter,
    ) -> Result<Disjunctive, Error> {
        let automaton = &simplify(automaton, meter)?;
        let mut build = |purpose| {
            Disjunctive::list(Tableau::new(automaton, setting, None, purpose, meter)?, meter)
        };
        let listed = match build(Purpose::KeepingPriorities)? {
            None => build(Purpose::Translating)?,
            kept => kept,
        };
        let mut result = listed.unwrap_or_default().trimmed(meter)?;
        // Merging lets priorities fall, and that lets more states merge.
        for _ in 0..2 {
            result = result.merged(meter)?;
        }
        Ok(result)
    }

    /// `None` if priorities are to be kept, and some state must satisfy two nodes.
    fn list(mut tableau: Tableau, meter: &mut Meter) -> Result<Option<Disjunctive>, Error> {
        let (mut result, mut states, mut moves) =
            (Disjunctive::default(), Interner::default(), Vec::new());
        let (classes, is_tree) =
            (tableau.setting.labels.texts.len() as u32, tableau.setting.is_tree);
        states.add((tableau.start(), 0));
        while let Some(&((set, watch), priority)) = states.get(result.priorities.len()) {
            if tableau.purpose == Purpose::KeepingPriorities && tableau.sets[set].len() > 1 {
                return Ok(None);
            }
            meter.budget().report("making the disjunctive form", states.len() as u64, None);
            moves.resize_with(tableau.sets.len(), || (Some(Vec::new()), Vec::new()));
            let (cursor, ways) = &mut moves[set.index()];
            while cursor.is_some() {
                tableau.find_moves(set, cursor, ways, 1024, meter)?;
            }
            let first = result.choices.items().len();
            for way in ways.iter() {
                let mut state = |tableau: &mut Tableau, label, diamond| {
                    let step = tableau.step(way, label, diamond);
                    meter.spend(way.modals.len() + way.traces.len())?;
                    tableau.arrive(watch, step, meter).map(|arrival| states.add(arrival))
                };
                let mut literals = Vec::from_iter(way.literals.iter().filter_map(|&node| {
                    match *tableau.automaton.node(node) {
                        Node::Literal(proposition, holds) => Some((proposition, holds)),
                        _ => None,
                    }
                }));
                literals.sort_unstable_by_key(|literal| literal.0.index());
                let mut rule = Rule { literals, covers: Vec::new() };
                for label in 0..classes {
                    let allowed = state(&mut tableau, label, None)?.to_u32();
                    rule.covers.push(Cover {
                        required: Vec::from_iter(is_tree.then_some(allowed)),
                        allowed,
                    });
                }
                let mut options = Vec::new();
                for diamond in tableau.diamonds(way) {
                    let own = tableau
                        .labels_of(diamond)
                        .into_iter()
                        .map(|label| Ok((label, state(&mut tableau, label, Some(diamond))?)));
                    options.push(own.collect::<Result<Vec<_>, Error>>()?);
                }
                let count =
                    options.iter().fold(1usize, |count, own| count.saturating_mul(own.len()));
                let size = count.saturating_mul(20 + 10 * classes as usize + options.len());
                tableau.words = tableau.words.saturating_add(size.min(1 << 40));
                meter.budget().check_positions(states.len(), tableau.words)?;
                for mut index in 0..count {
                    let mut rule = rule.clone();
                    for own in &options {
                        let (label, state) = own[index % own.len()];
                        rule.covers[label as usize].required.push(state.to_u32());
                        index /= own.len();
                    }
                    meter.spend(size / count)?;
                    result
                        .choices
                        .push_item(result.rules.add(rule.renamed(|state| state)).to_u32());
                }
            }
            result.choices.sort_and_dedup_from(first);
            result.choices.push_row([]);
            result.priorities.push(priority);
        }
        Ok(Some(result))
    }

    pub fn rule(&self, number: u32) -> &Rule {
        &self.rules[Id::new(number as usize)]
    }

    /// The states, and after them the rules.
    fn graph(&self) -> Adjacency<StateId, Edge> {
        let (mut graph, count) = (Adjacency::default(), self.priorities.len() as u32);
        self.choices.rows().for_each(|row| {
            graph.push_row(
                row.iter()
                    .map(|rule| Edge { label: Id::new(0), state: Id::from_u32(count + rule) }),
            )
        });
        self.rules.iter().for_each(|(_, rule)| graph.push_row(rule.edges()));
        graph
    }

    /// The part that the initial state reaches, with `speaker` standing in for each state.
    fn reachable(
        &self,
        speaker: impl Fn(u32) -> u32,
        is_kept: impl Fn(u32) -> bool,
        priority: impl Fn(u32) -> u32,
    ) -> Disjunctive {
        let (mut result, mut states) = (Disjunctive::default(), Interner::default());
        states.add(speaker(0));
        while let Some(&state) = states.get(result.priorities.len()) {
            let first = result.choices.items().len();
            for &rule in self.choices[state].iter().filter(|&&rule| is_kept(rule)) {
                result.choices.push_item(
                    result
                        .rules
                        .add(self.rule(rule).renamed(|old| states.add(speaker(old)).to_u32()))
                        .to_u32(),
                );
            }
            result.choices.sort_and_dedup_from(first);
            result.choices.push_row([]);
            result.priorities.push(priority(state));
        }
        result
    }

    fn trimmed(self, meter: &mut Meter) -> Result<Disjunctive, Error> {
        let (mut game, count) = (Game::empty(), self.priorities.len());
        for (row, vertex) in self.graph().rows().zip(0..) {
            let (priority, is_state) =
                (self.priorities.get(vertex).map_or(0, |&own| own.into()), vertex < count);
            let targets = row
                .iter()
                .filter(|edge| is_state || edge.label.index() % 2 == 1)
                .map(|edge| edge.state.cast());
            game.push(priority, if is_state { Player::Even } else { Player::Odd }, targets);
        }
        let winners = game.solve(Solver::Auto, meter.budget())?.winners;
        Ok(self.reachable(
            |state| state,
            |rule| winners[count + rule as usize] == Some(Player::Even),
            |state| self.priorities[state as usize],
        ))
    }

    fn merged(self, meter: &mut Meter) -> Result<Disjunctive, Error> {
        let graph = self.graph();
        let nesting = Nesting::new(
            &graph,
            |_| true,
            |vertex| self.priorities.get(vertex.index()).copied(),
            meter,
        )?;
        // A state on no cycle can have any priority, so it takes that of a twin.
        let twins = FxHashMap::from_iter(
            self.choices
                .rows()
                .zip((0..).map(Id::new))
                .filter_map(|(row, state)| Some((row, nesting.level(state)?))),
        );
        let level = |state: u32| {
            nesting
                .level(Id::from_u32(state))
                .or_else(|| twins.get(&self.choices[state]).copied())
                .unwrap_or(0)
        };
        let states = (0..self.priorities.len() as u32).map(|state| Ok(level(state)));
        let (shapes, mut numbers) = (
            states.chain(self.rules.iter().map(|(_, rule)| Err(&rule.literals))),
            Interner::default(),
        );
        let classes = Vec::from_iter(shapes.map(|shape| numbers.add(shape).to_u32()));
        let partition =
            Partition::coarsest(&graph.reversed(1), |edge| edge.label.to_u32(), &classes, meter)?;
        let mut speakers = vec![0; partition.block_count()];
        (0..self.priorities.len() as u32)
            .for_each(|state| speakers[partition.block_of(Id::from_u32(state)).index()] = state);
        Ok(self.reachable(
            |state| speakers[partition.block_of(Id::from_u32(state)).index()],
            |_| true,
            level,
        ))
    }
}
