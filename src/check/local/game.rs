//! The model-checking game as an explicit one, listed from its roots in the order of their distance.
//!
//! Distance counts transitions. A position's moves within its state are found together with it, so
//! plain first-in, first-out order keeps to that. Linear in what is listed.

use rustc_hash::FxHashMap;

use crate::base::budget::Meter;
use crate::base::collections::{BitSet, Id, IdRange};
use crate::base::text::Error;
use crate::check::Prepared;
use crate::check::equations::{EquationId, Move};
use crate::check::local::matching::{Choices, Transitions};
use crate::game::{Game, Player, VertexId};
use crate::logic::automaton::{Node, Printer};
use crate::model::{Edge, LabelId, Model, StateId};

/// The bytes of a formula that a vertex's name shows.
const NAME_LENGTH: usize = 60;
/// Up to so many positions, an array finds their vertices. Its untouched pages cost nothing.
const MAX_DENSE: usize = 1 << 26;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::check) enum Position {
    Rule(EquationId, StateId),
    /// The play is over, and this player has won.
    Sink(Player),
}

/// A move, with the node that offers it and the label that it takes.
#[derive(Clone, Copy)]
pub(in crate::check) struct Play {
    pub target: Position,
    pub node: Id<Node>,
    pub label: Option<LabelId>,
}

/// A player, who is spared the moves into these regions' losing parts.
type Spared<'a> = Option<(Player, &'a [Option<BitSet<StateId>>])>;

#[inline]
fn is_worthwhile(spared: Spared, mover: Player, target: EquationId, state: StateId) -> bool {
    let region = spared
        .filter(|&(player, _)| player == mover)
        .and_then(|(_, regions)| regions.get(target.index())?.as_ref());
    region.is_none_or(|region| region.contains(state) == (mover == Player::Even))
}

pub(in crate::check) struct Listing<'a> {
    pub model: &'a Model,
    pub prepared: &'a Prepared<'a>,
    spared: Spared<'a>,
    /// It has the vertices that are expanded.
    pub game: Game,
    pub positions: Vec<Position>,
    /// The vertex from which each was first found.
    pub parents: Vec<VertexId>,
    /// One more than each vertex.
    dense: Vec<u32>,
    sparse: FxHashMap<Position, u32>,
    targets: Vec<Position>,
    transitions: Transitions<'a>,
    choices: Choices<EquationId>,
}

impl<'a> Listing<'a> {
    /// The first vertices are those of the `roots`.
    pub fn new(
        model: &'a Model,
        prepared: &'a Prepared,
        roots: IdRange<StateId>,
        spared: Spared<'a>,
    ) -> Self {
        let size = prepared.plan.rules.len().saturating_mul(model.stored_states());
        let (dense, (positions, parents, sparse, targets)) =
            (vec![0; if size <= MAX_DENSE { size } else { 0 }], Default::default());
        let mut listing = Listing {
            model,
            prepared,
            spared,
            game: Game::empty(),
            positions,
            parents,
            dense,
            sparse,
            targets,
            transitions: Transitions::new(model),
            choices: Choices::new(),
        };
        roots.for_each(|state| _ = listing.vertex(Position::Rule(Id::new(0), state), Id::new(0)));
        listing
    }

    #[inline]
    fn slot(&mut self, position: Position) -> &mut u32 {
        match position {
            Position::Rule(rule, state) if !self.dense.is_empty() => {
                &mut self.dense[rule.index() * self.model.stored_states() + state.index()]
            }
            _ => self.sparse.entry(position).or_default(),
        }
    }

    pub fn find(&mut self, position: Position) -> Option<VertexId> {
        self.slot(position).checked_sub(1).map(VertexId::from_u32)
    }

    #[inline]
    fn vertex(&mut self, position: Position, parent: VertexId) -> VertexId {
        let next = self.positions.len() as u32 + 1;
        let slot = self.slot(position);
        if *slot > 0 {
            return Id::from_u32(*slot - 1);
        }
        *slot = next;
        self.positions.push(position);
        self.parents.push(parent);
        Id::from_u32(next - 1)
    }

    /// The places of the rule's moves that may be open at a state with these transitions.
    #[inline]
    fn open_moves(
        &mut self,
        id: EquationId,
        edges: &[Edge],
    ) -> impl Iterator<Item = usize> + use<> {
        let plan = &self.prepared.plan;
        let labels = plan.rule(id).moves.iter().map(|a_move| match a_move {
            Move::Step(action, _) => Some(&plan.actions[action.index()]),
            _ => None,
        });
        self.choices.open_at(id, labels, edges).map(|place| place as usize)
    }

    /// Finds what the vertices from `first` on reach without a transition.
    fn close(&mut self, mut first: usize, meter: &mut Meter) -> Result<(), Error> {
        while let Some(&position) = self.positions.get(first) {
            if let Position::Rule(id, state) = position {
                let (rule, known) = (self.prepared.plan.rule(id), self.positions.len());
                for place in self.open_moves(id, &[]) {
                    if let Move::Stay(target) = rule.moves[place]
                        && is_worthwhile(self.spared, rule.owner, target, state)
                    {
                        self.vertex(Position::Rule(target, state), VertexId::new(first));
                    }
                }
                meter.spend(1 + self.positions.len() - known)?;
            }
            meter.budget().check_size(self.positions.len() as u64, "positions")?;
            first += 1;
        }
        Ok(())
    }

    /// The moves of a position. One that ends the play in its mover's loss is left out.
    #[inline]
    pub fn plays(
        &mut self,
        id: EquationId,
        state: StateId,
        meter: &mut Meter,
        mut visit: impl FnMut(Play),
    ) -> Result<(), Error> {
        let (Prepared { plan, propositions, .. }, spared) = (self.prepared, self.spared);
        let (rule, edges) = (plan.rule(id), &self.model.outgoing[state]);
        for place in self.open_moves(id, edges) {
            let (node, mut steps) = (rule.offered_by[place], 1);
            match rule.moves[place] {
                Move::Stay(target) if is_worthwhile(spared, rule.owner, target, state) => {
                    visit(Play { target: Position::Rule(target, state), node, label: None })
                }
                Move::Step(action, target) => {
                    steps +=
                        self.transitions.matching(state, &plan.actions[action.index()], |edge| {
                            if is_worthwhile(spared, rule.owner, target, edge.state) {
                                let target = Position::Rule(target, edge.state);
                                visit(Play { target, node, label: Some(edge.label) });
                            }
                        })
                }
                Move::Test(proposition, value)
                    if (propositions[proposition.index()].contains(state) == value)
                        == (rule.owner == Player::Even) =>
                {
                    visit(Play { target: Position::Sink(rule.owner), node, label: None });
                }
                Move::Stay(_) | Move::Test(..) => {}
            }
            meter.spend(steps)?;
        }
        Ok(())
    }

    /// Gives the next vertex its edges, which are sorted, and returns it; or returns nothing if all have theirs.
    pub fn expand(&mut self, meter: &mut Meter) -> Result<Option<VertexId>, Error> {
        let vertex = VertexId::new(self.game.vertex_count() as usize);
        if vertex == Id::new(0) {
            self.close(0, meter)?;
        }
        let (id, state) = match self.positions.get(vertex.index()) {
            None => return Ok(None),
            Some(&Position::Rule(id, state)) => (id, state),
            Some(&Position::Sink(winner)) => {
                self.game.push_sink(winner);
                return Ok(Some(vertex));
            }
        };
        let (rule, mut targets) = (self.prepared.plan.rule(id), std::mem::take(&mut self.targets));
        self.plays(id, state, meter, |play| targets.push(play.target))?;
        targets.extend(targets.is_empty().then_some(Position::Sink(rule.owner.opponent())));
        let (first_new, first_edge) = (self.positions.len(), self.game.successors.items().len());
        for target in targets.drain(..) {
            let target = self.vertex(target, vertex);
            self.game.successors.push_item(target);
        }
        self.game.successors.sort_and_dedup_from(first_edge);
        self.game.push(rule.priority.into(), rule.owner, []);
        self.targets = targets;
        self.close(first_new, meter)?;
        meter.budget().check_size(self.game.edge_count(), "edges").map(|()| Some(vertex))
    }

    /// The whole game. With `is_named`, a vertex is named after its state and its part of the formula.
    pub fn into_game(mut self, is_named: bool, meter: &mut Meter) -> Result<Game, Error> {
        let mut texts = FxHashMap::default();
        let mut printer = is_named.then(|| Printer::informal(&self.prepared.automaton));
        while let Some(vertex) = self.expand(meter)? {
            let Some(printer) = &mut printer else { continue };
            self.game.name_last(&match self.positions[vertex.index()] {
                Position::Sink(winner) => (winner == Player::Even).to_string(),
                Position::Rule(id, state) => {
                    let text = texts.entry(id).or_insert_with(|| {
                        printer.describe(self.prepared.plan.rule(id).node, NAME_LENGTH)
                    });
                    format!("{}: {text}", self.model.numbering.number(state))
                }
            });
        }
        Ok(self.game)
    }
}
