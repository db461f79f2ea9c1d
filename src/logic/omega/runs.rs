//! "Every run of the model is accepted" as a property of its states, which the engine checks.
//!
//! It is the negation of: some run is accepted by a Büchi automaton for the complement. That is a game
//! for one player. A run that meets a dead end repeats one letter for ever, and the letters on which
//! that is accepted are worked out here, so the engine needs no extra positions for it.

use rustc_hash::FxHashMap;

use crate::base::budget::Budget;
use crate::base::collections::{Id, Pool};
use crate::base::text::{Error, Span, escape};
use crate::logic::automaton::{Action, Alphabet, Automaton, Node, Origin, Proposition};
use crate::logic::formula::Connective;
use crate::logic::omega::alphabet::atoms::{Atoms, NEXT, alphabet_of};
use crate::logic::omega::alphabet::letters::{Guard, Letters, NONE, decisions};
use crate::logic::omega::alternating::Alternating;
use crate::logic::omega::buchi::Buchi;
use crate::logic::omega::buchi::subsets::nondeterministic;
use crate::logic::omega::explicit::import::test_nodes;
use crate::logic::rewrite::simplify;

/// An atom that is no proposition is a label. The whole property stands at `span`.
pub(crate) fn on_runs(
    automaton: Automaton,
    atoms: &Atoms,
    span: Span,
    is_proposition: impl Fn(&str) -> bool,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let letters = &mut atoms.letters(budget)?;
    let violations = Alternating::new(&automaton.dual(), letters)?;
    let buchi = nondeterministic(&violations, letters)?
        .into_buchi(letters)?
        .reduced(letters)?
        .with_one_mark(letters)?
        .reduced(letters)?;

    let mut alphabet = alphabet_of([].into_iter());
    let meanings =
        Vec::from_iter(atoms.names().zip(&atoms.spans).map(|(name, &span)| match name {
            _ if is_proposition(name) => {
                Ok(alphabet.add_proposition(Proposition::Name(name.into()), span))
            }
            "tau" => Err(alphabet.add_action(Action::Tau, span)),
            _ => Err(alphabet.add_action(Action::Text(escape(name).into()), span)),
        }));
    let mut writer =
        Writer { nodes: Pool::default(), alphabet, meanings, steps: FxHashMap::default() };
    let states = Vec::from_iter(buchi.table.rows().map(|_| writer.nodes.add(Node::constant(true))));
    let never = writer.nodes.add(Node::constant(false));
    let is_dead_end = writer.nodes.add(Node::Box(NEXT, never));
    let endings = writer.endings(&buchi, letters)?;
    for ((row, ending), &id) in buchi.table.rows().zip(endings).zip(&states) {
        // Whatever follows is a violation, so the counterexample may end here.
        if row.iter().any(|edge| {
            (edge.guard, states[edge.target as usize], edge.colour) == (letters.all, id, 1)
        }) {
            continue;
        }
        let ending = test_nodes(
            &letters.bdds[ending],
            |atom| writer.meanings[atom].unwrap_or(Id::new(0)),
            &mut writer.nodes,
        );
        let mut choices = vec![writer.nodes.add(Node::And(vec![is_dead_end, ending]))];
        let is_accepting = row.iter().all(|edge| edge.colour == 1);
        for edge in row {
            let body = writer.step(edge.guard, states[edge.target as usize], letters)?;
            choices.push(if edge.colour == 1 && !is_accepting {
                writer.nodes.add(Node::Fixpoint { priority: 2, body, name: None })
            } else {
                body
            });
        }
        writer.nodes[id] = Node::Fixpoint {
            priority: 1 + u32::from(is_accepting),
            body: writer.nodes.add(Node::Or(choices)),
            name: None,
        };
    }
    let Writer { nodes, alphabet, .. } = writer;
    let mut result = simplify(
        &Automaton { nodes, initial: states[0], alphabet, origins: Vec::new() }.dual(),
        &mut letters.meter,
    )?;
    result.origins = vec![Origin { span, ..Origin::default() }; result.nodes.len()];
    Ok(result)
}

struct Writer {
    nodes: Pool<Node>,
    alphabet: Alphabet,
    meanings: Vec<Result<Id<Proposition>, Id<Action>>>,
    steps: FxHashMap<(Guard, Id<Node>), Id<Node>>,
}

impl Writer {
    /// For each state, the letters without a label whose endless repetition it accepts.
    fn endings(&self, buchi: &Buchi, letters: &mut Letters) -> Result<Vec<Guard>, Error> {
        let mut edges = Vec::new();
        for (source, edge) in buchi.table.entries() {
            let mut labels = Vec::from_iter(
                decisions(&letters.bdds[edge.guard])
                    .map(|(atom, ..)| atom)
                    .filter(|&atom| self.meanings[atom as usize].is_err()),
            );
            labels.sort_unstable();
            labels.dedup();
            edges.push((
                source as usize,
                labels
                    .into_iter()
                    .try_fold(edge.guard, |guard, atom| letters.restrict(guard, atom, false))?,
                *edge,
            ));
        }
        // States are numbered as they are found, so values flow best backwards.
        let mut again = vec![letters.all; buchi.state_count()];
        loop {
            let (mut once, mut has_grown) = (vec![NONE; again.len()], true);
            while std::mem::take(&mut has_grown) {
                letters.meter.spend(edges.len())?;
                for &(source, guard, edge) in edges.iter().rev() {
                    let onward = letters.and(
                        guard,
                        if edge.colour == 1 { &again } else { &once }[edge.target as usize],
                    )?;
                    let more = letters.or(once[source], onward)?;
                    has_grown |= std::mem::replace(&mut once[source], more) != more;
                }
            }
            if std::mem::replace(&mut again, once) == again {
                return Ok(again);
            }
        }
    }

    /// Tests the propositions of a guard in the state, and its labels on the step.
    fn step(
        &mut self,
        guard: Guard,
        target: Id<Node>,
        letters: &mut Letters,
    ) -> Result<Id<Node>, Error> {
        let mut waiting = vec![guard];
        while let Some(&own) = waiting.last() {
            let tested = decisions(&letters.bdds[own])
                .filter_map(|(atom, ..)| Some((atom, self.meanings[atom as usize].ok()?)));
            let node = match tested.min_by_key(|&(atom, _)| atom) {
                _ if self.steps.contains_key(&(own, target)) => {
                    waiting.pop();
                    continue;
                }
                None => Node::Diamond(self.action(own, letters), target),
                Some((atom, proposition)) => {
                    let sides = [
                        (false, letters.restrict(own, atom, false)?),
                        (true, letters.restrict(own, atom, true)?),
                    ];
                    if let Some(&(_, open)) =
                        sides.iter().find(|&&(_, side)| !self.steps.contains_key(&(side, target)))
                    {
                        waiting.push(open);
                        continue;
                    }
                    let case = |(holds, side)| {
                        let literal = self.nodes.add(Node::Literal(proposition, holds));
                        self.nodes.add(Node::And(vec![literal, self.steps[&(side, target)]]))
                    };
                    Node::Or(sides.map(case).into())
                }
            };
            self.steps.insert((own, target), self.nodes.add(node));
            letters.check_size(0, self.nodes.len())?;
        }
        Ok(self.steps[&(guard, target)])
    }

    fn action(&mut self, guard: Guard, letters: &Letters) -> Id<Action> {
        let (bdd, actions) = (&letters.bdds[guard], &mut self.alphabet.actions);
        let mut below = Vec::from([false, true].map(|value| actions.add(Action::Constant(value))));
        for (atom, low, high) in decisions(bdd) {
            let label = self.meanings[atom as usize].err().unwrap_or(NEXT);
            let cases = [(actions.add(Action::Not(label)), low), (label, high)];
            let [without, with] = cases.map(|(test, place)| match place {
                0 => None,
                1 => Some(test),
                _ => Some(actions.add(Action::Binary(Connective::And, test, below[place]))),
            });
            below.push(match (without, with) {
                (Some(without), Some(with)) => {
                    actions.add(Action::Binary(Connective::Or, without, with))
                }
                _ => without.or(with).unwrap_or(below[0]),
            });
        }
        below[bdd.size() - 1]
    }
}
