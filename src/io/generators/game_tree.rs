//! The acceptance game of an automaton on a regular tree, encoded as another such tree: G_x of
//! Santocanale and Arnold's section 2.1.2.
//!
//! A choice among many successors becomes a sequence of choices between two. Linear in the game.

use super::trees::Symbol;
use super::{Family, SOURCE_NAME};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Adjacency, IdVec, Reachable};
use crate::base::graph::{NestId, Nesting};
use crate::base::text::{Diagnostic, Error};
use crate::check::Checker;
use crate::game::{Game, Player, VertexId};
use crate::logic::property::Property;
use crate::model::{Edge, Labels, Model, Parameter, StateId};

/// A state of the tree: the owner of `vertex` chooses among its successors after the first `rejected`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Choice {
    vertex: VertexId,
    rejected: usize,
}

impl Choice {
    fn first_at(vertex: VertexId) -> Choice {
        Choice { vertex, rejected: 0 }
    }

    /// The left child takes the next successor, and the right child rejects it if there is another.
    fn children(self, game: &Game) -> [Choice; 2] {
        match game.successors[self.vertex][self.rejected..] {
            [] => [self, self],
            [last] => [Choice::first_at(last), Choice::first_at(last)],
            [next, ..] => [Choice::first_at(next), Choice { rejected: self.rejected + 1, ..self }],
        }
    }
}

impl Family {
    /// The tree G_x(t), which is in W_n if and only if `tree` satisfies `automaton`. It is in K_n too
    /// if the automaton's alternation depth is below n. Its symbols go up to the rank `least_n` at least.
    ///
    /// Each state of `tree` has one transition `l` and one `r`.
    pub fn game_tree(
        automaton: &Property,
        tree: &Model,
        least_n: u64,
        budget: &Budget,
    ) -> Result<Model, Error> {
        check_is_binary(tree)?;
        let game =
            Checker::new(tree).budget(budget.for_part_of_job()).prepare(automaton)?.game()?;
        let mut meter = Meter::new(budget);
        let ranks = Ranks::new(&game, &mut meter)?;

        let mut labels = Labels::default();
        let left = labels.add("l");
        let right = labels.add("r");
        let mut outgoing = Adjacency::default();
        let mut symbols = Vec::new();
        let mut reached: Reachable<Choice, StateId> =
            Reachable::starting_at(Choice::first_at(game.initial));
        while let Some((_, choice)) = reached.next_to_expand() {
            let [left_child, right_child] = choice.children(&game);
            outgoing.push_row([
                Edge { label: left, state: reached.number(left_child) },
                Edge { label: right, state: reached.number(right_child) },
            ]);
            let owner = game.owner_at(choice.vertex);
            symbols.push(Symbol { owner, rank: ranks.of(choice.vertex).into() });
            meter.spend(4)?;
        }
        let parameters = symbol_parameters(&symbols, least_n, budget)?;
        Ok(Model::from_parts(SOURCE_NAME.to_owned(), outgoing, labels, parameters))
    }
}

fn check_is_binary(tree: &Model) -> Result<(), Error> {
    for (state, edges) in tree.outgoing.iter() {
        let has = |label: &str| edges.iter().any(|edge| tree.labels.text(edge.label) == label);
        if edges.len() != 2 || !has("l") || !has("r") {
            let number = tree.numbering.number(state);
            let cause = format!(
                "this is no binary tree: state {number} needs one transition `l`, one `r` and no other"
            );
            return Err(Error::input(Diagnostic::new(cause).in_file(&tree.name)));
        }
    }
    Ok(())
}

/// Small priorities, from 1 on, that give every play of a game the same winner as its own do.
struct Ranks<'a> {
    game: &'a Game,
    nesting: Nesting<VertexId>,
    of_nest: IdVec<NestId, u32>,
}

impl<'a> Ranks<'a> {
    fn new(game: &'a Game, meter: &mut Meter) -> Result<Self, Error> {
        let priority = |vertex: VertexId| Some(game.priorities[vertex.index()] as u32);
        let nesting = Nesting::new(&game.successors, |_| true, priority, meter)?;
        // A component with d nests inside one another gets the ranks 1 to d, or 2 to d + 1.
        let mut of_nest = IdVec::default();
        let heights = nesting.heights();
        for (id, nest) in nesting.nests.iter() {
            let rank = match nest.outer {
                None => Player::favoured_by(nest.level).least_priority_from(heights[id]),
                Some(outer) => of_nest[outer] - 1,
            };
            of_nest.add(rank);
        }
        Ok(Ranks { game, nesting, of_nest })
    }

    fn of(&self, vertex: VertexId) -> u32 {
        if self.game.successors[vertex].is_empty() {
            // In the tree a deadlock is a loop, which its owner must lose.
            return self.game.owner_at(vertex).opponent().least_priority_from(1);
        }
        // The rank of a vertex on no cycle does not matter.
        self.nesting.nest_of(vertex).map_or(1, |nest| self.of_nest[nest])
    }
}

/// A proposition for each symbol, which holds at the states that have it.
fn symbol_parameters(
    symbol_of_state: &[Symbol],
    least_n: u64,
    budget: &Budget,
) -> Result<Vec<Parameter>, Error> {
    let highest_used = symbol_of_state.iter().map(|symbol| symbol.rank).max().unwrap_or(0);
    let max_rank = highest_used.max(least_n).max(3);
    // A rank has two parameters. Apart from their values, they count as much as 100 values.
    let values_per_rank = 2 * symbol_of_state.len() as u64 + 100;
    budget.check_size(max_rank.saturating_mul(values_per_rank), "values of parameters")?;

    let parameters = Symbol::all_up_to(max_rank).map(|symbol| {
        let values = symbol_of_state.iter().map(|&own| own == symbol);
        Parameter::boolean(&symbol.to_string(), values)
    });
    Ok(parameters.collect())
}
