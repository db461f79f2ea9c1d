//! The game of an automaton on a regular tree, spelled as another such tree: G_x of Santocanale and
//! Arnold's section 2.1.2. A choice among many becomes a row of choices between two. Linear in the game.

use super::Family;
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Adjacency, Interner};
use crate::base::graph::Nesting;
use crate::base::text::{Diagnostic, Error};
use crate::check::Checker;
use crate::game::{Player, VertexId};
use crate::logic::property::Property;
use crate::model::{Edge, Labels, Model, Parameter, StateId};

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
        let has_both = |row: &[Edge]| {
            row.len() == 2
                && ["l", "r"]
                    .iter()
                    .all(|&label| row.iter().any(|edge| tree.labels.text(edge.label) == label))
        };
        if let Some(state) = tree.outgoing.rows().position(|row| !has_both(row)) {
            let cause = format!(
                "this is no binary tree: state {} needs one transition `l`, one `r` and no other",
                tree.numbering.number(StateId::new(state))
            );
            return Err(Error::input(Diagnostic::new(cause).in_file(&tree.name)));
        }
        let (game, meter) = (
            Checker::new(tree).budget(budget.for_part_of_job()).prepare(automaton)?.game()?,
            &mut Meter::new(budget),
        );
        let nesting = Nesting::new(
            &game.successors,
            |_| true,
            |vertex| Some(game.priorities[vertex.index()] as u32),
            meter,
        )?;
        // The ranks of a component are 1 to its depth, or 2 to one more.
        let mut ranks = nesting.heights();
        for (index, nest) in nesting.nests.iter() {
            ranks[index] = nest.outer.map_or(
                Player::favoured_by(nest.level).least_priority_from(ranks[index]),
                |outer| ranks[outer] - 1,
            );
        }

        let (mut places, mut outgoing, mut symbols, mut labels) =
            (Interner::default(), Adjacency::default(), Vec::new(), Labels::default());
        let directions = ["l", "r"].map(|text| labels.add(text));
        places.add((game.initial, 0));
        while let Some(&(vertex, choice)) = places.get(symbols.len()) {
            let (owner, rank) =
                (game.owner_at(vertex), nesting.nest_of(vertex).map_or(1, |nest| ranks[nest]));
            let (next, rank): ([(VertexId, usize); 2], _) = match game.successors[vertex][choice..]
            {
                [] => ([(vertex, 0); 2], 1 + owner as u32),
                [only] => ([(only, 0); 2], rank),
                [first, ..] => ([(first, 0), (vertex, choice + 1)], rank),
            };
            outgoing.push_row(
                directions
                    .into_iter()
                    .zip(next)
                    .map(|(label, place)| Edge { label, state: places.add(place).cast() }),
            );
            symbols.push((owner, u64::from(rank)));
            meter.spend(4)?;
        }
        let top = symbols.iter().map(|symbol| symbol.1).fold(least_n.max(3), u64::max);
        budget.check_size(
            top.saturating_mul(2 * symbols.len() as u64 + 100),
            "values of parameters",
        )?;
        let parameters = (1..=top)
            .flat_map(|rank| [('a', Player::Odd, rank), ('e', Player::Even, rank)])
            .map(|(letter, owner, rank)| {
                Parameter::boolean(
                    &format!("{letter}{rank}"),
                    symbols.iter().map(|&symbol| symbol == (owner, rank)),
                )
            });
        Ok(Model::from_parts("<generated>".to_owned(), outgoing, labels, parameters.collect()))
    }
}
