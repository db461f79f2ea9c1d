//! The diagram of a model, of a solved game, of a property and of a word automaton, each in linear time.
//!
//! The nodes and edges of a model or a game keep their order, and so their indices.

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, Edge, Node, Role, Shape, Text};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Id, ids};
use crate::base::graph::breadth_first;
use crate::base::text::{Error, counted, shorten};
use crate::game::{Player, Solution};
use crate::logic::automaton::{self, Notation, Printer, node_names};
use crate::logic::instantiate::ModelView;
use crate::logic::omega::{Terms, WordAutomaton, written_atom};
use crate::logic::property::Property;
use crate::model::{Model, Parameter, StateId};

/// Shared values can make the text of a proposition exponentially long.
const LONGEST_PROPOSITION: usize = 1000;

pub(super) fn model(model: &Model) -> Diagram {
    let mut diagram = Diagram::of_states(model, ids(model.states_in_use()));
    diagram.initial = Some(model.initial.to_u32());
    let mut roles = vec![Role::Faded; model.states_in_use()];
    for state in breadth_first(&model.outgoing, [model.initial]) {
        roles[state.index()] = Role::Plain;
    }
    if (roles.len() as u64) < model.state_count() {
        let unused = counted(model.state_count() - roles.len() as u64, "state");
        diagram.caption.push(format!("Not shown: {unused} without transitions."));
    }

    diagram.nodes.iter_mut().zip(&roles).for_each(|(node, &role)| node.role = role);
    let labels = Vec::from_iter(model.labels().map(|label| diagram.text(label)));
    diagram.edges.reserve(model.outgoing.items().len());
    diagram.edges.extend(model.outgoing.entries().map(|(source, edge)| Edge {
        source: source.to_u32(),
        target: edge.state.to_u32(),
        label: labels[edge.label.index()],
        role: roles[source.index()],
    }));
    diagram
}

impl Diagram {
    /// A node for each of these states, and no edges yet.
    pub fn of_states(model: &Model, states: impl Iterator<Item = StateId>) -> Diagram {
        let mut diagram = Diagram::default();
        let values = Vec::from_iter(
            model.parameters.iter().map(|parameter| value_texts(parameter, &mut diagram)),
        );
        diagram.nodes.extend(states.map(|state| {
            let details = model.parameters.iter().zip(&values).filter_map(|(parameter, texts)| {
                *texts.get(*parameter.values.get(state.index())? as usize)?
            });
            Node {
                details: details.collect(),
                ..Node::new(model.numbering.number(state).to_string(), Shape::Round)
            }
        }));
        diagram
    }
}

/// How a state shows each value. A proposition is named just where it holds.
fn value_texts(parameter: &Parameter, diagram: &mut Diagram) -> Vec<Option<Text>> {
    let is_proposition = parameter.domain.iter().all(|value| parameter.truth(value).is_some());
    let text = |value: &String| match parameter.truth(value) {
        Some(holds) if is_proposition => holds.then(|| diagram.text(&parameter.name)),
        _ => Some(diagram.text(&format!("{}={value}", parameter.name))),
    };
    parameter.domain.iter().map(text).collect()
}

pub(super) fn solution(solution: &Solution) -> Diagram {
    let game = solution.game;
    let caption = [
        "Even moves at round vertices and wins the blue ones.",
        "Odd moves at square vertices and wins the orange ones.",
        "Bold edges are winning moves; bold numbers are priorities.",
    ];
    let caption = caption.map(String::from).into();
    let mut diagram =
        Diagram { initial: Some(game.initial.to_u32()), caption, ..Diagram::default() };
    let label = diagram.text("");
    for source in game.indices() {
        let region = match solution.winners[source.index()] {
            Some(Player::Even) => Role::Accent,
            Some(Player::Odd) => Role::Contrast,
            None => Role::Plain,
        };
        let identity = match game.names.get(source) {
            Some(name) => format!("#{} {name}", game.id(source)),
            None => format!("#{}", game.id(source)),
        };
        let details = vec![diagram.text(&identity)];
        let shape =
            if game.owner_at(source) == Player::Even { Shape::Round } else { Shape::Square };
        let name = game.priorities[source.index()].to_string();
        diagram.add_node(Node { name, details, shape, role: region });

        let chosen = solution.winning_move(source);
        diagram.edges.extend(game.successors[source].iter().map(|&target| {
            let role = if chosen == Some(target) { region } else { Role::Plain };
            Edge { source: source.to_u32(), target: target.to_u32(), label, role }
        }));
    }
    diagram
}

pub(super) fn property(property: &Property, budget: &Budget) -> Result<Diagram, Error> {
    let (automaton, mut meter) =
        (&*property.unfolded(ModelView::None, budget)?, Meter::new(budget));
    let is_named =
        Vec::from_iter(automaton.nodes.iter().map(|(_, node)| node.priority().is_some()));
    let names = node_names(automaton, &is_named, Notation::Mcrl2);
    let mut printer = Printer::new(automaton, Notation::Mcrl2, names);
    let action_sizes = automaton.alphabet.action_sizes();

    let caption = Vec::from_iter(property.caption.clone());
    let mut diagram = Diagram { initial: Some(0), caption, ..Diagram::default() };
    let no_label = diagram.text("");
    // For each node of the diagram, the automaton's; and the way back for those that are shared.
    let mut shown = vec![automaton.initial];
    let mut places = FxHashMap::from_iter([(automaton.initial, 0)]);
    while let Some(&id) = shown.get(diagram.nodes.len()) {
        let node = formula_node(id, &mut printer, &mut diagram);
        let source = diagram.add_node(node);
        // A modality is an edge. It has a node as well only where no other edge can carry it.
        let is_modality = automaton.nodes[id].action().is_some();
        let steps =
            if is_modality { std::slice::from_ref(&id) } else { automaton.nodes[id].operands() };
        for &step in steps {
            let step_node = &automaton.nodes[step];
            let (label, next) = match step_node.action() {
                None => (no_label, step),
                Some(action) => {
                    budget.check_automaton(0, action_sizes[action.index()])?;
                    let is_box = matches!(step_node, automaton::Node::Box(..));
                    let [open, close] = if is_box { ["[", "]"] } else { ["<", ">"] };
                    let text = [open, &printer.action(action), close].concat();
                    (diagram.text(&text), step_node.operands()[0])
                }
            };
            meter.spend(1 + diagram.texts[label].len())?;
            let fresh = shown.len() as u32;
            // A copy of a leaf is easier to read than a long edge to it.
            let is_leaf = automaton.nodes[next].operands().is_empty();
            let target = if is_leaf { fresh } else { *places.entry(next).or_insert(fresh) };
            if target == fresh {
                shown.push(next);
            }
            diagram.edges.push(Edge { source, target, label, role: Role::Plain });
        }
    }
    Ok(diagram)
}

/// Shapes and colours mean what they do in a game: who chooses, and who likes to stay for ever.
fn formula_node(id: Id<automaton::Node>, printer: &mut Printer, diagram: &mut Diagram) -> Node {
    use automaton::Node::{And, Box, Diamond, Fixpoint, Literal, Or};
    match &printer.automaton.nodes[id] {
        &Fixpoint { priority, .. } => {
            let (sign, role) = match Player::favoured_by(priority) {
                Player::Even => ("nu", Role::Accent),
                Player::Odd => ("mu", Role::Contrast),
            };
            let name =
                format!("{sign} {}", printer.names[id.index()].as_deref().unwrap_or_default());
            let details = vec![diagram.text(&format!("priority {priority}"))];
            Node { name, details, shape: Shape::Round, role }
        }
        Or(operands) if !operands.is_empty() => Node::new("or", Shape::Round),
        And(operands) if !operands.is_empty() => Node::new("and", Shape::Square),
        Diamond(..) | Box(..) => Node::new("", Shape::Point),
        Or(_) | And(_) | Literal(..) => {
            Node::new(printer.describe(id, LONGEST_PROPOSITION), Shape::Round)
        }
    }
}

/// The states keep their numbers. A conjunction of states is a dot from which edges fan out.
pub(super) fn word_automaton(automaton: &WordAutomaton, budget: &Budget) -> Result<Diagram, Error> {
    let (name, formula) = automaton.acceptance.describe(budget)?;
    let scope = if automaton.goes_by_occurrence { ", of the marks that occur" } else { "" };
    let acceptance = format!(
        "Acceptance: {}{}{scope}.",
        shorten(&formula),
        name.map_or(String::new(), |name| format!(" ({name})"))
    );
    let mut diagram = Diagram {
        caption: automaton.name.iter().cloned().chain([acceptance]).collect(),
        ..Diagram::default()
    };
    let (no_label, on_states) = (diagram.text(""), automaton.has_marks_on_states());
    let braced = |marks: &[u32]| {
        format!("{{{}}}", Vec::from_iter(marks.iter().map(u32::to_string)).join(" "))
    };
    let role = |marks: &[u32]| {
        if marks.is_empty() || automaton.acceptance.sets > 1 { Role::Plain } else { Role::Accent }
    };
    for (row, state) in automaton.transitions.rows().zip(0..) {
        let marks = row.first().filter(|_| on_states).map_or(&[][..], |edge| &edge.marks);
        let details = automaton
            .state_name(state)
            .map(str::to_owned)
            .into_iter()
            .chain((!marks.is_empty()).then(|| braced(marks)));
        let details = details.map(|detail| diagram.text(&detail)).collect();
        diagram.add_node(Node {
            details,
            role: role(marks),
            ..Node::new(state.to_string(), Shape::Round)
        });
    }
    let entry = |states: &[u32], diagram: &mut Diagram| {
        if let [only] = *states {
            return only;
        }
        let source = diagram.add_node(Node::new("", Shape::Point));
        diagram.edges.extend(states.iter().map(|&target| Edge {
            source,
            target,
            label: no_label,
            role: Role::Plain,
        }));
        source
    };
    let starts = Vec::from_iter(automaton.starts.iter().map(|start| entry(start, &mut diagram)));
    diagram.initial = starts.first().copied();
    if starts.len() > 1 {
        let source = diagram.add_node(Node::new("or", Shape::Round));
        diagram.initial = Some(source);
        diagram.edges.extend(starts.iter().map(|&target| Edge {
            source,
            target,
            label: no_label,
            role: Role::Plain,
        }));
    }
    let (mut terms, mut guards) = (Terms::default(), Vec::new());
    let literal = |atom: u32, holds| {
        format!(
            "{}{}",
            if holds { "" } else { "!" },
            written_atom(&automaton.atoms[atom as usize].0)
        )
    };
    for (_, guard) in automaton.guards.iter() {
        let root = Terms::is_brief(guard).then(|| terms.guard(guard));
        guards.push(root.map_or(Ok("(a long label)".to_owned()), |root| {
            terms.text(root, ["0", "1"], literal, budget)
        })?);
    }
    for (source, edge) in automaton.transitions.entries() {
        let (guard, marks) =
            (&guards[edge.guard.index()], if on_states { &[][..] } else { &edge.marks });
        let label = diagram.text(&if marks.is_empty() {
            guard.clone()
        } else {
            format!("{guard} {}", braced(marks))
        });
        let target = entry(&edge.targets, &mut diagram);
        diagram.edges.push(Edge { source, target, label, role: role(marks) });
    }
    Ok(diagram)
}
