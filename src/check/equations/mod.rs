//! An automaton as the engine wants it for one model: few rules, in blocks, with low priorities.
//!
//! A rule is a choice of one player among moves, and costs one position for each state. So nested
//! choices of one player are flattened, modalities become moves, and moves that no label can take
//! are dropped. A block is a strongly connected component of the rules.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id};
use crate::base::graph::{ComponentSearch, Graph, Nesting};
use crate::base::text::Error;
use crate::check::interpret::label_set::LabelSet;
use crate::game::Player;
use crate::logic::automaton::{Action, Automaton, Node, Proposition};
use crate::model::Model;

pub(in crate::check) type EquationId = Id<Rule>;

#[derive(Clone, Copy, Debug)]
pub(in crate::check) enum Move {
    /// To another rule, in the same state.
    Stay(EquationId),
    /// To a rule, along a transition.
    Step(Id<Action>, EquationId),
    /// Ends the play: Even wins if the proposition has this value.
    Test(Id<Proposition>, bool),
}

impl Move {
    pub fn target(self) -> Option<EquationId> {
        match self {
            Move::Stay(target) | Move::Step(_, target) => Some(target),
            Move::Test(..) => None,
        }
    }
}

pub(in crate::check) struct Rule {
    pub node: Id<Node>,
    pub owner: Player,
    pub priority: u32,
    pub moves: Vec<Move>,
    /// For each move, the node that it comes from.
    pub offered_by: Vec<Id<Node>>,
    /// The moves with all steps to one rule made one, or nothing if that saves none.
    merged: Box<[Move]>,
    /// The modalities that no label can take.
    pub impossible: Vec<Id<Node>>,
    pub block: u32,
    /// The rule's index within its block.
    pub slot: u32,
}

impl Rule {
    /// The moves for a solver, which pays a pass for each and need not tell modalities apart.
    pub fn merged_moves(&self) -> &[Move] {
        if self.merged.is_empty() { &self.moves } else { &self.merged }
    }
}

/// The cheapest way to solve a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::check) enum Method {
    /// One rule, on no cycle.
    Direct,
    /// Only this player has a choice that stays in the block.
    Solitaire(Player),
    /// Every cycle is lost by this player.
    Reachability(Player),
    Parity,
}

pub(in crate::check) struct Plan {
    /// The first is the property's own.
    pub rules: Vec<Rule>,
    /// Bottom ones first.
    pub blocks: Adjacency<u32, EquationId>,
    pub methods: Vec<Method>,
    pub actions: Vec<LabelSet>,
}

/// A one-player block takes a pass for each good priority. That is linear in the model, but with
/// more priorities than this and than the model has states, the parity solver is the better bet.
const FEW_PRIORITIES: usize = 16;
/// A rule with fewer moves is left as it is.
const MERGE_THRESHOLD: usize = 8;

impl Plan {
    pub fn new(
        automaton: &Automaton,
        mut actions: Vec<LabelSet>,
        model: &Model,
        meter: &mut Meter,
    ) -> Result<Plan, Error> {
        let (mut rules, priorities) = flatten(automaton, |action| {
            !actions[action.index()].is_empty_among(model.labels().len())
        });
        merge_steps(&mut rules, &mut actions, meter)?;
        let mut graph = Adjacency::default();
        rules.iter().for_each(|rule| graph.push_row(rule.moves.iter().filter_map(|m| m.target())));
        let nesting = Nesting::new(&graph, |_| true, |id| priorities[id.index()], meter)?;
        let priority = |id: EquationId| nesting.level(id).filter(|_| nesting.is_head(id));
        let blocks =
            ComponentSearch::default().components(&graph, [Id::new(0)], |_| true, meter)?;

        let mut methods = Vec::new();
        for (members, block) in blocks.rows().zip(0..) {
            // Every cycle has a rule with a priority, so the others may share the lowest.
            let lowest = members.iter().filter_map(|&id| priority(id)).min().unwrap_or(0);
            for (&id, slot) in members.iter().zip(0..) {
                let rule = &mut rules[id.index()];
                (rule.priority, rule.block, rule.slot) =
                    (priority(id).unwrap_or(lowest), block, slot);
            }
            methods.push(if graph.is_cyclic(members) {
                method(&rules, members, model)
            } else {
                Method::Direct
            });
        }
        Ok(Plan { rules, blocks, methods, actions })
    }

    pub fn rule(&self, id: EquationId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The passes over the model's transitions that solving every rule everywhere takes at least.
    pub fn passes(&self) -> u64 {
        let moves = self.rules.iter().flat_map(Rule::merged_moves);
        moves.filter(|a_move| matches!(a_move, Move::Step(..))).count() as u64
    }

    /// For each rule, whether it reaches no cycle.
    pub fn bounded_rules(&self) -> Vec<bool> {
        let mut is_bounded = vec![false; self.rules.len()];
        for &id in self.blocks.items() {
            let mut targets = self.rule(id).moves.iter().filter_map(|a_move| a_move.target());
            is_bounded[id.index()] = targets.all(|target| is_bounded[target.index()]);
        }
        is_bounded
    }

    /// Whether the rules have a cycle that `player` may win.
    pub fn can_loop_for(&self, player: Player) -> bool {
        self.rules.iter().any(|rule| {
            self.methods[rule.block as usize] != Method::Direct
                && Player::favoured_by(rule.priority) == player
        })
    }

    /// Whether a move of `rule` leads back into its block.
    pub fn stays_inside(&self, rule: &Rule, a_move: Move) -> bool {
        stays_inside(&self.rules, rule, a_move)
    }
}

fn stays_inside(rules: &[Rule], rule: &Rule, a_move: Move) -> bool {
    a_move.target().is_some_and(|target| rules[target.index()].block == rule.block)
}

fn method(rules: &[Rule], members: &[EquationId], model: &Model) -> Method {
    let members = members.iter().map(|&id| &rules[id.index()]);
    let has_choice = |player| {
        members.clone().filter(|rule| rule.owner == player).any(|rule| {
            let mut inside = rule.moves.iter().filter(|&&a_move| stays_inside(rules, rule, a_move));
            !matches!((inside.next(), inside.next()), (Some(Move::Stay(_)), None))
        })
    };
    let lowest = members.clone().map(|rule| rule.priority).min().unwrap_or(0);
    let highest = members.clone().map(|rule| rule.priority).max().unwrap_or(0);
    let is_shallow = ((highest - lowest) as usize) < FEW_PRIORITIES.max(model.stored_states());
    match [Player::Even, Player::Odd].into_iter().find(|player| !has_choice(player.opponent())) {
        Some(player) if is_shallow => Method::Solitaire(player),
        _ if lowest == highest => Method::Reachability(Player::favoured_by(lowest).opponent()),
        _ => Method::Parity,
    }
}

/// Gives long rules their merged moves, and adds the actions of those.
fn merge_steps(
    rules: &mut [Rule],
    actions: &mut Vec<LabelSet>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut unions = FxHashMap::<Vec<Id<Action>>, Id<Action>>::default();
    for rule in rules.iter_mut().filter(|rule| rule.moves.len() >= MERGE_THRESHOLD) {
        let (mut merged, mut steps) = (Vec::new(), IndexMap::<_, Vec<_>, FxBuildHasher>::default());
        for &a_move in &rule.moves {
            match a_move {
                Move::Step(action, target) => steps.entry(target).or_default().push(action),
                _ => merged.push(a_move),
            }
        }
        if merged.len() + steps.len() == rule.moves.len() {
            continue;
        }
        for (target, parts) in steps {
            meter.spend(parts.iter().map(|part| actions[part.index()].size()).sum())?;
            let action = match parts[..] {
                [only] => only,
                _ => *unions.entry(parts).or_insert_with_key(|parts| {
                    let mut sets = Vec::from_iter(parts.iter().map(|part| &actions[part.index()]));
                    actions.push(LabelSet::union(&mut sets));
                    Id::new(actions.len() - 1)
                }),
            };
            merged.push(Move::Step(action, target));
        }
        rule.merged = merged.into();
    }
    Ok(())
}

/// The rules that the initial node needs, and the priorities of those that are fixpoints.
fn flatten(
    automaton: &Automaton,
    is_possible: impl Fn(Id<Action>) -> bool,
) -> (Vec<Rule>, Vec<Option<u32>>) {
    let (nodes, uses) = (&automaton.nodes, automaton.uses());
    let mut heads = vec![automaton.initial];
    let mut rule_of = vec![None; nodes.len()];
    rule_of[automaton.initial.index()] = Some(Id::new(0));
    let (mut rules, mut priorities) = (Vec::new(), Vec::new());
    while let Some(&head) = heads.get(rules.len()) {
        let mut rule_for = |node: Id<Node>| {
            *rule_of[node.index()].get_or_insert_with(|| {
                heads.push(node);
                EquationId::new(heads.len() - 1)
            })
        };
        // A fixpoint and a body that only it uses are one rule.
        let (mut top, mut priority) = (head, None);
        while let Node::Fixpoint { priority: own, body, .. } = nodes[top] {
            priority = priority.max(Some(own));
            if uses[body.index()] > 1 {
                break;
            }
            top = body;
        }
        let owner = if matches!(nodes[top], Node::And(_) | Node::Box(..)) {
            Player::Odd
        } else {
            Player::Even
        };
        let mut moves = Vec::new();
        let mut parts = vec![top];
        if let Node::Fixpoint { body, .. } = nodes[top] {
            parts.clear();
            moves.push(Move::Stay(rule_for(body)));
        }
        let (mut offered_by, mut impossible) = (vec![top; moves.len()], Vec::new());
        while let Some(part) = parts.pop() {
            match (&nodes[part], owner) {
                (&Node::Literal(proposition, value), _) => {
                    moves.push(Move::Test(proposition, value))
                }
                (&Node::Diamond(action, then), Player::Even)
                | (&Node::Box(action, then), Player::Odd) => match is_possible(action) {
                    true => moves.push(Move::Step(action, rule_for(then))),
                    false => impossible.push(part),
                },
                (Node::Or(operands), Player::Even) | (Node::And(operands), Player::Odd)
                    if part == top || uses[part.index()] == 1 =>
                {
                    parts.extend(operands.iter().rev());
                }
                _ => moves.push(Move::Stay(rule_for(part))),
            }
            offered_by.resize(moves.len(), part);
        }
        rules.push(Rule {
            node: head,
            owner,
            priority: 0,
            moves,
            offered_by,
            merged: Box::default(),
            impossible,
            block: u32::MAX,
            slot: 0,
        });
        priorities.push(priority);
    }
    (rules, priorities)
}
