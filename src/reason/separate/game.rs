//! A separator of two disjunctive automata, from a strategy that shows that they have no common model.
//!
//! The refuter answers each pair of rules with a literal on which they differ, or with a state that one
//! requires and the other may not allow. The game is the size of the product.
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, Theorems 2.7 and 3.4.

use super::Setting;
use super::disjunctive::{Disjunctive, Rule};
use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::game::{Biparity, NEUTRAL, Player, VertexId};
use crate::logic::automaton::{Automaton, Node, Proposition};
use crate::reason::mediator::{against, between};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    States([VertexId; 2]),
    /// A rule of the first automaton, and a state of the second.
    Rule(u32, VertexId),
    Rules([u32; 2]),
    /// The first rule has this literal, and the second its opposite.
    Clash(Id<Proposition>, bool),
    /// With the class of the label, and whether it is the first rule that requires the successor.
    Step(u32, bool, [VertexId; 2]),
}

impl Setting {
    /// A simplified automaton that the first operand of `both` implies, and that excludes the second. The two are disjoint.
    pub fn separator(&self, both: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
        let mut side = |index: usize| {
            Disjunctive::new(
                &both.started_at(both.nodes[both.initial].operands()[index]),
                self,
                meter,
            )
        };
        let sides = [side(0)?, side(1)?];
        let (mut game, mut positions, mut next) =
            (Biparity::new(), Interner::default(), Vec::new());
        positions.add(Position::States([Id::new(0), Id::new(0)]));
        while let Some(&position) = positions.get(game.priorities.len()) {
            let mut priorities = [NEUTRAL; 2];
            match position {
                Position::States(states @ [first, second]) => {
                    priorities =
                        [0, 1].map(|side| against(sides[side].priorities[states[side].index()]));
                    next.extend(
                        sides[0].choices[first.to_u32()]
                            .iter()
                            .map(|&rule| Position::Rule(rule, second)),
                    );
                }
                Position::Rule(rule, state) => next.extend(
                    sides[1].choices[state.to_u32()]
                        .iter()
                        .map(|&other| Position::Rules([rule, other])),
                ),
                Position::Rules([first, second]) => {
                    answers(sides[0].rule(first), sides[1].rule(second), &mut next)
                }
                Position::Clash(..) => {}
                Position::Step(_, _, states) => next.push(Position::States(states)),
            }
            meter.spend(4 + 4 * next.len())?;
            let owner =
                if matches!(position, Position::Rules(_)) { Player::Even } else { Player::Odd };
            game.push(
                priorities,
                owner,
                next.drain(..).map(|position| positions.add(position).cast()),
            );
            meter.budget().check_positions(positions.len(), game.edge_count())?;
        }
        let (strategy, vertices) = game
            .strategy(&game.solve(meter)?, meter)?
            .ok_or_else(|| Error::internal("the two games disagree"))?;

        let mut base = Automaton { alphabet: both.alphabet.clone(), ..Automaton::constant(false) };
        let actions = Vec::from_iter(
            (0..self.labels.texts.len() as u32)
                .map(|class| self.labels.action(&[class], &mut base.alphabet)),
        );
        let shape = |vertex: VertexId, operands: Vec<Id<Node>>| match positions
            [Id::new(vertices[vertex.index()].index())]
        {
            Position::States(_) => Node::Or(operands),
            Position::Rule(..) | Position::Rules(_) => Node::And(operands),
            Position::Clash(proposition, holds) => Node::Literal(proposition, holds),
            Position::Step(class, true, _) => Node::Diamond(actions[class as usize], operands[0]),
            Position::Step(class, false, _) => Node::Box(actions[class as usize], operands[0]),
        };
        between(
            &strategy,
            |vertex| game.priorities[vertices[vertex.index()].index()],
            |vertex, operands| Ok(shape(vertex, operands)),
            &base,
            meter,
        )
    }
}

fn answers(first: &Rule, second: &Rule, next: &mut Vec<Position>) {
    if let Some(&(proposition, holds)) =
        first.literals.iter().find(|&&(own, holds)| second.literals.contains(&(own, !holds)))
    {
        return next.push(Position::Clash(proposition, holds));
    }
    for ((one, other), class) in first.covers.iter().zip(&second.covers).zip(0..) {
        next.extend(one.required.iter().map(|&state| {
            Position::Step(class, true, [Id::from_u32(state), Id::from_u32(other.allowed)])
        }));
        next.extend(other.required.iter().map(|&state| {
            Position::Step(class, false, [Id::from_u32(one.allowed), Id::from_u32(state)])
        }));
    }
}
