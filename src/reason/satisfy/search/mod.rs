//! The satisfiability game, built from its start and solved as it grows.
//!
//! A round lists some positions, with a few moves of each set, and solves that twice: with the rest
//! taken for lost, and for won. A winner that both agree on is final. It also depends on the set
//! alone, and not on the watch, so later rounds stop there. Rounds grow by a factor, and so cost
//! little more than the last one.

use rustc_hash::FxHashMap;

use super::Structure;
use super::chooser::Cursor;
use super::moves::{Move, Set, Step};
use super::tableau::{State, Tableau};
use super::watch::Watch;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::Error;
use crate::game::{Game, Player, Solution, Solver, VertexId};
use crate::logic::automaton::{Node, NodeId};
use crate::model::Edge;

const FIRST_ROUND: usize = 32;
const GROWTH: usize = 4;
/// Moves are found in batches of at least this many, of which only the best are kept.
const BATCH: usize = 16;

/// The steps among which Even may choose to meet one diamond.
type Duty = Box<[Id<Step>]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Won,
    Lost,
    Unknown,
    State(State),
    /// Odd picks one of the duties of this move of the state's set.
    Move(State, u32),
    Duty(Id<Watch>, Id<Duty>),
    /// With the step's label and priority.
    Arrival(State, u32, u32),
}

/// After `Won` and `Lost`. Each of the three has one edge, to itself.
const UNKNOWN: VertexId = Id::new(2);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Open,
    /// With a watch from which a plan is known.
    Satisfiable(Id<Watch>),
    Unsatisfiable,
}

struct Knowledge {
    moves: Vec<Move>,
    cursor: Cursor,
    /// Those of the first few moves.
    duties: Vec<Box<[Id<Duty>]>>,
    verdict: Verdict,
}

/// A winning move, and the label and state of each successor.
type Plan = (u32, Box<[(u32, State)]>);

pub(super) struct Search<'a> {
    tableau: Tableau<'a>,
    /// For each set.
    known: Vec<Knowledge>,
    duties: Interner<Duty>,
    plans: FxHashMap<State, Plan>,
}

impl<'a> Search<'a> {
    pub fn new(tableau: Tableau<'a>) -> Self {
        Search {
            tableau,
            known: Vec::new(),
            duties: Interner::default(),
            plans: FxHashMap::default(),
        }
    }

    pub fn run(mut self, meter: &mut Meter) -> Result<Option<Structure>, Error> {
        let (start, mut states, mut width) = (self.tableau.start(), FIRST_ROUND, 1usize);
        for round in 0u32.. {
            match self.knowledge(start.0).verdict {
                Verdict::Open => {}
                Verdict::Satisfiable(_) => break,
                Verdict::Unsatisfiable => return Ok(None),
            }
            let (mut game, positions, is_cut_off) = self.list(start, states, width, meter)?;
            let is_whole = !game.successors.items()[UNKNOWN.index() + 1..].contains(&UNKNOWN);
            let solution = game.solve(Solver::Auto, meter.budget())?;
            self.learn(&positions, &solution, true, is_whole, meter)?;
            if !is_whole && self.knowledge(start.0).verdict == Verdict::Open {
                game.priorities[UNKNOWN.index()] = 0;
                self.learn(
                    &positions,
                    &game.solve(Solver::Auto, meter.budget())?,
                    false,
                    true,
                    meter,
                )?;
            }
            states = states.saturating_mul(if is_cut_off { GROWTH } else { 1 });
            width = width.saturating_mul(if is_cut_off && round % 2 == 0 { 1 } else { 2 });
        }
        Ok(Some(self.structure(start)))
    }

    fn knowledge(&mut self, set: Id<Set>) -> &mut Knowledge {
        let fresh = || Knowledge {
            moves: Vec::new(),
            cursor: Some(Vec::new()),
            duties: Vec::new(),
            verdict: Verdict::Open,
        };
        self.known.resize_with(self.tableau.sets.len(), fresh);
        &mut self.known[set.index()]
    }

    /// The game on the nearest `states`, with `width` moves for each, and whether there are more states.
    fn list(
        &mut self,
        start: State,
        mut states: usize,
        width: usize,
        meter: &mut Meter,
    ) -> Result<(Game, Interner<Position>, bool), Error> {
        let (mut game, mut positions, mut next) = (Game::empty(), Interner::default(), Vec::new());
        for position in [Position::Won, Position::Lost, Position::Unknown, Position::State(start)] {
            positions.add(position);
        }
        while let Some(&position) = positions.get(game.priorities.len()) {
            let (mut owner, mut priority) = (Player::Even, 0);
            match position {
                Position::Won => next.push(position),
                Position::Lost | Position::Unknown => {
                    priority = 1;
                    next.push(position);
                }
                Position::State(_) if states == 0 => next.push(Position::Unknown),
                Position::State(state) => {
                    states -= 1;
                    self.offer(state, width, &mut next, meter)?;
                }
                Position::Move((set, watch), index) => {
                    owner = Player::Odd;
                    for &duty in &self.known[set.index()].duties[index as usize] {
                        next.push(match *self.duties[duty] {
                            [only] => arrival(&mut self.tableau, watch, only, meter)?,
                            _ => Position::Duty(watch, duty),
                        });
                    }
                }
                Position::Duty(watch, duty) => {
                    for &step in &self.duties[duty] {
                        next.push(arrival(&mut self.tableau, watch, step, meter)?);
                    }
                }
                Position::Arrival(state, _, own) => {
                    priority = own;
                    next.push(match self.knowledge(state.0).verdict {
                        Verdict::Open => Position::State(state),
                        Verdict::Satisfiable(_) => Position::Won,
                        Verdict::Unsatisfiable => Position::Lost,
                    });
                }
            }
            meter.spend(8 + 4 * next.len())?;
            game.push(
                priority.into(),
                owner,
                next.drain(..).map(|position| positions.add(position).cast()),
            );
            meter.budget().check_positions(
                positions.len(),
                self.tableau.words + game.successors.items().len(),
            )?;
            if game.priorities.len().is_multiple_of(1 << 14) {
                meter.budget().report("deciding", positions.len() as u64, None);
            }
        }
        Ok((game, positions, states == 0))
    }

    /// Up to `width` moves that are not known to lose, and `Unknown` if there may be more.
    fn offer(
        &mut self,
        state @ (set, _): State,
        width: usize,
        next: &mut Vec<Position>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        for index in 0.. {
            let own = self.knowledge(set);
            if next.len() == width && (index < own.moves.len() || own.cursor.is_some()) {
                next.push(Position::Unknown);
                break;
            } else if !self.has_move(set, index, meter)? {
                break;
            } else if index == self.known[set.index()].duties.len() {
                let duties = self.duties_of(set, index, meter)?;
                self.known[set.index()].duties.push(duties);
            }
            if self.is_viable(set, index, meter)? {
                next.push(Position::Move(state, index as u32));
            }
        }
        Ok(())
    }

    fn has_move(&mut self, set: Id<Set>, index: usize, meter: &mut Meter) -> Result<bool, Error> {
        self.knowledge(set);
        let own = &mut self.known[set.index()];
        if index == own.moves.len() {
            self.tableau.find_moves(
                set,
                &mut own.cursor,
                &mut own.moves,
                index.clamp(BATCH, 64 * BATCH),
                meter,
            )?;
        }
        Ok(index < own.moves.len())
    }

    /// Whether each duty has a step to a set that is not known to lose, and has a move.
    fn is_viable(&mut self, set: Id<Set>, index: usize, meter: &mut Meter) -> Result<bool, Error> {
        'duties: for duty in 0..self.known[set.index()].duties[index].len() {
            let duty = self.known[set.index()].duties[index][duty];
            for step in 0..self.duties[duty].len() {
                let target = self.tableau.steps[self.duties[duty][step]].target;
                meter.spend(1)?;
                if self.knowledge(target).verdict != Verdict::Unsatisfiable
                    && self.has_move(target, 0, meter)?
                {
                    continue 'duties;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// For a diamond, only the labels with the fewest boxes matter.
    fn duties_of(
        &mut self,
        set: Id<Set>,
        index: usize,
        meter: &mut Meter,
    ) -> Result<Box<[Id<Duty>]>, Error> {
        let (way, tableau, mut duties) =
            (&self.known[set.index()].moves[index], &mut self.tableau, Vec::new());
        if tableau.setting.is_tree {
            duties.extend(
                (0..2)
                    .map(|direction| self.duties.add([tableau.step(way, direction, None)].into())),
            );
        }
        for diamond in tableau.diamonds(way) {
            let mut options = Vec::from_iter(
                tableau
                    .labels_of(diamond)
                    .into_iter()
                    .map(|label| (label, tableau.boxes(way, label))),
            );
            meter.spend(16 + options.len() * (way.modals.len() + way.traces.len()))?;
            options.sort_by_key(|(_, boxes)| boxes.len());
            let mut least: Vec<(u32, Vec<NodeId>)> = Vec::new();
            for (label, boxes) in options {
                meter.spend(least.len())?;
                if !least
                    .iter()
                    .any(|(_, fewer)| fewer.iter().all(|own| boxes.binary_search(own).is_ok()))
                {
                    least.push((label, boxes));
                }
            }
            duties.push(
                self.duties.add(
                    least
                        .into_iter()
                        .map(|(label, _)| tableau.step(way, label, Some(diamond)))
                        .collect(),
                ),
            );
            tableau.words += 6;
            meter.budget().check_positions(0, tableau.words)?;
        }
        Ok(duties.into())
    }

    fn learn(
        &mut self,
        positions: &Interner<Position>,
        solution: &Solution,
        wins_count: bool,
        losses_count: bool,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        meter.spend(solution.steps() as usize)?;
        let position = |vertex: VertexId| positions[vertex.cast()];
        for (id, &own) in positions.iter() {
            let Position::State(state @ (set, watch)) = own else { continue };
            if solution.winners[id.index()] == Some(Player::Odd) {
                if losses_count {
                    self.knowledge(set).verdict = Verdict::Unsatisfiable;
                }
            } else if wins_count
                && let chosen = solution.moves[id.index()]
                && let Position::Move(_, index) = position(chosen)
            {
                let successors = solution.game.successors[chosen].iter().filter_map(|&duty| {
                    [duty, solution.moves[duty.index()]].into_iter().find_map(|vertex| {
                        match position(vertex) {
                            Position::Arrival(state, label, _) => Some((label, state)),
                            _ => None,
                        }
                    })
                });
                self.plans.insert(state, (index, successors.collect()));
                self.tableau.words += 10;
                self.knowledge(set).verdict = Verdict::Satisfiable(watch);
            }
        }
        Ok(())
    }

    /// A state without a plan has a set that an earlier round has won, so switching to that ends.
    fn structure(&self, start: State) -> Structure {
        let planned = |state @ (set, _): State| match self.known[set.index()].verdict {
            Verdict::Satisfiable(watch) if !self.plans.contains_key(&state) => (set, watch),
            _ => state,
        };
        let (mut states, mut truths, mut edges) =
            (Interner::default(), Adjacency::default(), Adjacency::default());
        states.add(planned(start));
        while let Some(&state) = states.get(edges.row_count()) {
            let (index, successors) = &self.plans[&state];
            let literals = self.known[state.0.index()].moves[*index as usize].literals.iter();
            truths.push_row(literals.filter_map(|&literal| {
                match self.tableau.automaton.node(literal) {
                    Node::Literal(proposition, true) => Some(proposition.to_u32()),
                    _ => None,
                }
            }));
            edges.push_row(successors.iter().map(|&(label, next)| Edge {
                label: Id::from_u32(label),
                state: states.add(planned(next)).cast(),
            }));
        }
        Structure { truths, edges }
    }
}

fn arrival(
    tableau: &mut Tableau,
    watch: Id<Watch>,
    step: Id<Step>,
    meter: &mut Meter,
) -> Result<Position, Error> {
    let (state, priority) = tableau.arrive(watch, step, meter)?;
    Ok(Position::Arrival(state, tableau.steps[step].label, priority))
}
