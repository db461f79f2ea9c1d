//! mCRL2's textual Boolean equation systems, as games: Even wins a variable's vertex if it is true.
//!
//! The initial variable is vertex 0, the other variables follow in their order, and then come the
//! vertices that mixed right-hand sides need. The first equation has the highest priority.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::output::Output;
use crate::base::budget::Budget;
use crate::base::collections::Id;
use crate::base::text::{Error, Fault, Source, Span};
use crate::game::{Game, Player, VertexId};
use crate::logic::automaton::{Automaton, Node, translate};
use crate::logic::formula::parse_boolean_system;

pub(super) fn read(source: &Source, budget: &Budget) -> Result<Game, Error> {
    let (tree, root) = parse_boolean_system(&source.text).map_err(|fault| source.error(fault))?;
    budget.check_size(tree.binders.len() as u64, "equations")?;
    let automaton = translate(&tree, root, &source.text).map_err(|fault| source.error(fault))?;
    automaton
        .as_ref()
        .map(to_game)
        .ok_or_else(|| source.error(Fault::new(Span::default(), "this is a PBES with data")))
}

/// The automaton has no modality and no literal, and only its fixpoints are shared.
fn to_game(automaton: &Automaton) -> Game {
    let nodes = &automaton.nodes;
    let variables = nodes.iter().filter_map(|(id, node)| match *node {
        Node::Fixpoint { priority, .. } => Some((id, priority)),
        _ => None,
    });
    let variables: Vec<(Id<Node>, u32)> = variables.collect();
    let (mut levels, mut level) = (vec![0; nodes.len()], 0);
    for &(id, priority) in variables.iter().rev() {
        level = Player::favoured_by(priority).least_priority_from(level);
        levels[id.index()] = level;
    }
    let mut heads = vec![automaton.initial];
    heads.extend(variables.iter().map(|&(id, _)| id).filter(|&id| id != automaton.initial));
    let mut vertex_of = vec![0; nodes.len()];
    heads.iter().zip(0..).for_each(|(id, vertex)| vertex_of[id.index()] = vertex);

    let (mut game, mut parts) = (Game::empty(), Vec::new());
    while let Some(&head) = heads.get(game.vertex_count() as usize) {
        let (top, name) = match &nodes[head] {
            Node::Fixpoint { body, name, .. } => {
                (*body, name.map(|name| &automaton.alphabet.names[name]))
            }
            _ => (head, None),
        };
        let is_conjunction = |id: Id<Node>| matches!(nodes[id], Node::And(_));
        let edges_before = game.edge_count();
        parts.push(top);
        while let Some(part) = parts.pop() {
            if matches!(nodes[part], Node::Fixpoint { .. }) {
                game.successors.push_item(VertexId::from_u32(vertex_of[part.index()]));
            } else if is_conjunction(part) == is_conjunction(top) {
                parts.extend(nodes[part].operands().iter().rev());
            } else {
                game.successors.push_item(VertexId::new(heads.len()));
                heads.push(part);
            }
        }
        let owner = if is_conjunction(top) { Player::Odd } else { Player::Even };
        match game.edge_count() == edges_before {
            true => game.push_sink(owner.opponent()),
            false => game.push(levels[head.index()].into(), owner, []),
        }
        name.inspect(|name| game.name_last(name));
    }
    game
}

/// One equation `X<id>` for each vertex.
pub(super) fn write(game: &Game, out: &mut Output<impl Write>) -> io::Result<()> {
    let mut order: Vec<VertexId> = game.indices().collect();
    order.sort_by_key(|&vertex| Reverse(game.priorities[vertex.index()]));
    out.text("pbes").end_line()?;
    for vertex in order {
        let is_greatest = Player::favoured_by(game.priorities[vertex.index()]) == Player::Even;
        out.text(if is_greatest { "  nu X" } else { "  mu X" }).number(game.id(vertex)).text(" = ");
        let (operator, unit) = if game.owner_at(vertex) == Player::Even {
            (" || X", "false")
        } else {
            (" && X", "true")
        };
        for (index, &target) in game.successors[vertex].iter().enumerate() {
            out.text(if index == 0 { "X" } else { operator }).number(game.id(target));
        }
        out.text(if game.successors[vertex].is_empty() { unit } else { "" })
            .text(";")
            .end_line()?;
    }
    writeln!(out, "init X{};", game.initial_vertex())
}
