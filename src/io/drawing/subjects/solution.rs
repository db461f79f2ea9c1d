//! The diagram of a solved game. Its vertices and edges keep their order, and so their numbers.

use super::style_of;
use crate::game::{Game, Parity, Player, Solution, VertexId};
use crate::io::drawing::diagram::{Diagram, Edge, Node, NodeId, Shape, Style, Subject};

const LEGEND: [&str; 3] = [
    "Even moves at round vertices and wins the blue ones.",
    "Odd moves at square vertices and wins the orange ones.",
    "Bold edges are winning moves; bold numbers are priorities.",
];

pub(crate) fn diagram(solution: &Solution) -> Diagram {
    let game = solution.game();
    let mut diagram = Diagram {
        initial: Some(node_of(game.initial)),
        subject: Subject::Game,
        caption: LEGEND.map(String::from).into(),
        ..Diagram::default()
    };
    if game.parity() == Parity::Min {
        diagram.caption.push("The smallest priority that recurs decides.".to_owned());
    }
    let no_label = diagram.add_text("");
    for vertex in game.indices() {
        let winner_style = solution.winners[vertex.index()].map_or(Style::Plain, style_of);
        let shape = match game.owner_at(vertex) {
            Player::Even => Shape::Round,
            Player::Odd => Shape::Square,
        };
        let name = game.as_given(game.priority_at(vertex)).to_string();
        let details = vec![diagram.add_text(&id_and_name(game, vertex))];
        let source = diagram.nodes.add(Node { name, details, shape, style: winner_style });

        let winning_move = solution.winning_move(vertex);
        for &successor in &game.successors[vertex] {
            let style = if winning_move == Some(successor) { winner_style } else { Style::Plain };
            diagram.edges.add(Edge { source, target: node_of(successor), label: no_label, style });
        }
    }
    diagram
}

fn node_of(vertex: VertexId) -> NodeId {
    vertex.cast()
}

fn id_and_name(game: &Game, vertex: VertexId) -> String {
    match game.names.get(vertex) {
        Some(name) => format!("#{} {name}", game.id(vertex)),
        None => format!("#{}", game.id(vertex)),
    }
}
