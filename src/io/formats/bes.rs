//! mCRL2's textual Boolean equation systems, as games: Even wins a variable's vertex if it is true.
//!
//! The initial variable is vertex 0, the other variables follow in their order, and then come the
//! vertices that mixed right-hand sides need. The first equation has the highest priority.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::output::Output;
use crate::base::budget::Budget;
use crate::base::collections::{DenseReachable, IdVec};
use crate::base::text::{Error, Fault, Source, Span};
use crate::game::{Game, Player, VertexId};
use crate::logic::automaton::{Automaton, Node, NodeId, translate};
use crate::logic::formula::parse_boolean_system;

pub(super) fn read(source: &Source, budget: &Budget) -> Result<Game, Error> {
    let (tree, root) = parse_boolean_system(&source.text).map_err(|fault| source.error(fault))?;
    budget.check_size(tree.binders.len() as u64, "equations")?;
    let automaton = translate(&tree, root, &source.text).map_err(|fault| source.error(fault))?;
    match automaton {
        Some(automaton) => Ok(to_game(&automaton)),
        None => Err(source.error(Fault::new(Span::default(), "this is a PBES with data"))),
    }
}

/// The automaton has no modality and no literal, and only its fixpoints are shared.
fn to_game(automaton: &Automaton) -> Game {
    let nodes = &automaton.nodes;
    let priorities = compressed_priorities(automaton);
    // The node that each vertex stands for. The variables are numbered first.
    let mut vertices = DenseReachable::<NodeId, VertexId>::below(nodes.len());
    vertices.number(automaton.initial);
    for (id, node) in nodes.iter() {
        if matches!(node, Node::Fixpoint { .. }) {
            vertices.number(id);
        }
    }

    let is_conjunction = |id: NodeId| matches!(nodes[id], Node::And(_));
    let mut game = Game::empty();
    let mut parts = Vec::new();
    let mut successors = Vec::new();
    while let Some((_, id)) = vertices.next_to_expand() {
        let (body, name) = match nodes[id] {
            Node::Fixpoint { body, name, .. } => (body, name),
            _ => (id, None),
        };
        // Nested operators of one kind share a vertex.
        parts.push(body);
        while let Some(part) = parts.pop() {
            let is_variable = matches!(nodes[part], Node::Fixpoint { .. });
            if !is_variable && is_conjunction(part) == is_conjunction(body) {
                parts.extend(nodes[part].operands().iter().rev());
            } else {
                successors.push(vertices.number(part));
            }
        }
        let owner = if is_conjunction(body) { Player::Odd } else { Player::Even };
        if successors.is_empty() {
            game.push_sink(owner.opponent());
        } else {
            game.push(priorities[id].into(), owner, successors.drain(..));
        }
        if let Some(name) = name {
            game.name_last(&automaton.alphabet.names[name]);
        }
    }
    game
}

/// For each variable, the least priority of the right parity that no later equation exceeds. Every
/// other node has 0.
fn compressed_priorities(automaton: &Automaton) -> IdVec<NodeId, u32> {
    let mut priorities = IdVec::filled(0, automaton.nodes.len());
    let mut level = 0;
    for (id, node) in automaton.nodes.iter().rev() {
        if let Node::Fixpoint { priority, .. } = *node {
            level = Player::favoured_by(priority).least_priority_from(level);
            priorities[id] = level;
        }
    }
    priorities
}

/// One equation `X<id>` for each vertex.
pub(super) fn write(game: &Game, out: &mut Output<impl Write>) -> io::Result<()> {
    let mut order: Vec<VertexId> = game.indices().collect();
    order.sort_by_key(|&vertex| Reverse(game.priority_at(vertex)));
    out.text("pbes").end_line()?;
    for vertex in order {
        let fixpoint = match Player::favoured_by(game.priority_at(vertex)) {
            Player::Even => "nu",
            Player::Odd => "mu",
        };
        out.text("  ").text(fixpoint).text(" X").number(game.id(vertex)).text(" = ");
        let (operator, unit) = match game.owner_at(vertex) {
            Player::Even => (" || ", "false"),
            Player::Odd => (" && ", "true"),
        };
        if let Some((&first, others)) = game.successors[vertex].split_first() {
            out.text("X").number(game.id(first));
            for &target in others {
                out.text(operator).text("X").number(game.id(target));
            }
        } else {
            out.text(unit);
        }
        out.text(";").end_line()?;
    }
    writeln!(out, "init X{};", game.initial_vertex())
}
