//! A separator of two disjunctive automata, from a strategy that shows that they have no common model.
//!
//! Odd claims that there is one, and picks a disjunct in each automaton. Even refutes the pair with a
//! literal on which the two differ, or with a successor that one requires and the other must then allow.
//! She wins an infinite play if either automaton rejects it. The game is the size of the product.
//!
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, Theorems 2.7 and 3.4.

use super::disjunctive::{Disjunct, DisjunctId, Disjunctive};
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Reachable};
use crate::base::text::Error;
use crate::game::{GeneralizedParityGame, NEUTRAL, Player, VertexId};
use crate::logic::automaton::{Automaton, Node, NodeId, Proposition};
use crate::model::{LabelId, StateId};
use crate::reason::mediator::{Pair, Reading, Side, Strategy, formula_between, refuter_priority};
use crate::reason::satisfy::Setting;

/// Where a position has two of a kind, the first belongs to the first automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    /// Odd picks a disjunct of the first state.
    States(StateId, StateId),
    /// Odd picks a disjunct of the second state.
    FirstChosen(DisjunctId, StateId),
    /// Even picks a refutation.
    BothChosen(DisjunctId, DisjunctId),
    /// The first disjunct has this literal, and the second its negation. Even has won.
    Clash(Id<Proposition>, bool),
    /// Even has picked a successor with this class of labels.
    Step { label: LabelId, required_by: Side, first: StateId, second: StateId },
}

/// A simplified automaton that follows from the first operand of `both` and excludes the second. The
/// two have no common model.
pub(super) fn separator(
    both: &Automaton,
    setting: &Setting,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let roots = Pair::of_conjunction(both);
    let product = Product {
        first: Disjunctive::new(&both.started_at(roots.first), setting, meter)?,
        second: Disjunctive::new(&both.started_at(roots.second), setting, meter)?,
    };
    let (game, positions) = product.build_game(meter)?;
    let Some(strategy) = Strategy::winning(&game, meter)? else {
        return Err(Error::internal("the two games disagree"));
    };

    let mut base = Automaton { alphabet: both.alphabet.clone(), ..Automaton::constant(false) };
    let labels = &setting.labels;
    let actions: IdVec<LabelId, _> =
        labels.classes().map(|class| labels.action_for(&[class], &mut base.alphabet)).collect();
    // The separator holds if the first automaton has some disjunct that refutes all those of the second.
    let read = |vertex: VertexId, operands: Vec<NodeId>| {
        Reading::Node(match *positions.key(strategy.game_vertex[vertex]) {
            Position::States(..) => Node::Or(operands),
            Position::FirstChosen(..) | Position::BothChosen(..) => Node::And(operands),
            Position::Clash(proposition, value) => Node::Literal(proposition, value),
            Position::Step { label, required_by, .. } => match required_by {
                Side::First => Node::Diamond(actions[label], operands[0]),
                Side::Second => Node::Box(actions[label], operands[0]),
            },
        })
    };
    formula_between(&strategy, read, &base, meter)
}

struct Product {
    first: Disjunctive,
    second: Disjunctive,
}

impl Product {
    /// The game, and the position of each vertex.
    fn build_game(
        &self,
        meter: &mut Meter,
    ) -> Result<(GeneralizedParityGame, Reachable<Position, VertexId>), Error> {
        let mut game = GeneralizedParityGame::new();
        let mut positions =
            Reachable::starting_at(Position::States(Disjunctive::INITIAL, Disjunctive::INITIAL));
        let mut successors = Vec::new();
        while let Some((_, position)) = positions.next_to_expand() {
            self.add_successors(position, &mut successors);
            meter.spend(4 + 4 * successors.len())?;
            let owner = match position {
                Position::BothChosen(..) => Player::Even,
                _ => Player::Odd,
            };
            let targets = successors.drain(..).map(|next| positions.number(next));
            game.push(self.priorities(position), owner, targets);
            meter.budget().check_positions(positions.len(), game.edge_count())?;
        }
        Ok((game, positions))
    }

    fn priorities(&self, position: Position) -> [u32; 2] {
        let Position::States(first, second) = position else { return [NEUTRAL; 2] };
        [self.first.priorities[first], self.second.priorities[second]].map(refuter_priority)
    }

    fn add_successors(&self, position: Position, successors: &mut Vec<Position>) {
        match position {
            Position::States(first, second) => {
                for &disjunct in &self.first.transitions[first] {
                    successors.push(Position::FirstChosen(disjunct, second));
                }
            }
            Position::FirstChosen(first, second) => {
                for &disjunct in &self.second.transitions[second] {
                    successors.push(Position::BothChosen(first, disjunct));
                }
            }
            Position::BothChosen(first, second) => {
                let (first, second) =
                    (&self.first.disjuncts[first], &self.second.disjuncts[second]);
                add_refutations(first, second, successors);
            }
            Position::Clash(..) => {}
            Position::Step { first, second, .. } => {
                successors.push(Position::States(first, second))
            }
        }
    }
}

/// Even's moves against two disjuncts. A clash of literals wins at once, so she then needs no other.
fn add_refutations(first: &Disjunct, second: &Disjunct, successors: &mut Vec<Position>) {
    for &(proposition, value) in &first.literals {
        if second.literals.contains(&(proposition, !value)) {
            successors.push(Position::Clash(proposition, value));
            return;
        }
    }
    for (label, first_cover) in first.covers.iter() {
        let second_cover = &second.covers[label];
        let step =
            |required_by, first, second| Position::Step { label, required_by, first, second };
        for &required in &first_cover.required {
            successors.push(step(Side::First, required, second_cover.allowed));
        }
        for &required in &second_cover.required {
            successors.push(step(Side::Second, first_cover.allowed, required));
        }
    }
}
