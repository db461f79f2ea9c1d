//! Finds the states of a block that reach a bundle by inert steps, or else those that do not.
//!
//! Two backward searches take turns, and the first that ends gives the answer. So the time follows the
//! smaller side. One starts from the sources of the bundle. The other starts from the bottom states without
//! a transition in it, and adds a state once all its inert steps lead to such states.

use super::bundles::BundleId;
use super::refinement::Refinement;
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::graph::BlockId;
use crate::base::text::Error;
use crate::model::StateId;

/// The bottom states that may lack a transition in the bundle. New bottom states always may.
#[derive(Clone, Copy)]
pub(super) enum Candidates<'c> {
    /// Then the time may be that of a pass over the bundle.
    AllBottomStates,
    /// Each of these is known to lack one. They may repeat.
    Only(&'c [StateId]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Unknown,
    Reaches,
    Avoids,
    /// So many of its inert steps are not yet known to lead to states that avoid the bundle.
    Waits(u32),
}

/// The marks of the searches. It is kept between splits for its memory.
pub(super) struct Search {
    sides: IdVec<StateId, Side>,
    reaching: Vec<StateId>,
    avoiding: Vec<StateId>,
    waiting: Vec<StateId>,
}

/// How far one search has come.
#[derive(Default)]
struct Progress {
    /// The transitions of the bundle, or the candidates, that have been looked at.
    seeds: usize,
    /// The states whose predecessors have been.
    closed: usize,
    work: usize,
}

struct Task<'t> {
    refinement: &'t Refinement<'t>,
    block: BlockId,
    bundle: BundleId,
    /// Whether all sources of the bundle have been marked.
    sources_are_known: bool,
}

impl Search {
    pub fn new(state_count: usize) -> Search {
        let sides = IdVec::filled(Side::Unknown, state_count);
        Search { sides, reaching: Vec::new(), avoiding: Vec::new(), waiting: Vec::new() }
    }

    /// All states of one side. That may be none, or the whole block.
    pub fn smaller_side(
        &mut self,
        refinement: &Refinement,
        block: BlockId,
        bundle: BundleId,
        candidates: Candidates,
        meter: &mut Meter,
    ) -> Result<&[StateId], Error> {
        for list in [&mut self.reaching, &mut self.avoiding, &mut self.waiting] {
            for state in list.drain(..) {
                self.sides[state] = Side::Unknown;
            }
        }
        let transitions = refinement.bundles.transitions(bundle);
        let mut task = Task { refinement, block, bundle, sources_are_known: false };
        let mut reaching = Progress::default();
        let mut avoiding = Progress::default();
        let old_candidates = match candidates {
            Candidates::AllBottomStates => {
                for &transition in transitions {
                    self.add_reaching(refinement.steps.sources[transition]);
                }
                task.sources_are_known = true;
                reaching.seeds = transitions.len();
                // Passing over these sources among the candidates is paid for.
                reaching.work = transitions.len();
                refinement.bottom_states.of(block)
            }
            Candidates::Only(lacking) => lacking,
        };
        let new_candidates = refinement.new_bottom_states.of(block);

        let in_degree = |state: &StateId| refinement.steps.internal_incoming[*state].len();
        let side = loop {
            let next_reaching = self.reaching.get(reaching.closed).copied();
            let next_avoiding = self.avoiding.get(avoiding.closed).copied();
            let reaching_work = reaching.work + 1 + next_reaching.as_ref().map_or(0, in_degree);
            let avoiding_work = avoiding.work + 1 + next_avoiding.as_ref().map_or(0, in_degree);
            if reaching_work < avoiding_work {
                reaching.work = reaching_work;
                if let Some(state) = next_reaching {
                    reaching.closed += 1;
                    self.close_reaching(state, &task);
                } else if let Some(&transition) = transitions.get(reaching.seeds) {
                    reaching.seeds += 1;
                    self.add_reaching(refinement.steps.sources[transition]);
                } else {
                    break &self.reaching;
                }
            } else {
                avoiding.work = avoiding_work;
                if let Some(state) = next_avoiding {
                    avoiding.closed += 1;
                    avoiding.work += self.close_avoiding(state, &task);
                } else if let Some(&state) = old_candidates.get(avoiding.seeds) {
                    avoiding.seeds += 1;
                    self.add_avoiding(state);
                } else if let Some(&state) =
                    new_candidates.get(avoiding.seeds - old_candidates.len())
                {
                    avoiding.seeds += 1;
                    avoiding.work += self.decide(state, &task);
                } else {
                    break &self.avoiding;
                }
            }
        };
        meter.spend(reaching.work + avoiding.work)?;
        Ok(side)
    }

    #[inline]
    fn add_reaching(&mut self, state: StateId) {
        if self.sides[state] != Side::Reaches {
            self.sides[state] = Side::Reaches;
            self.reaching.push(state);
        }
    }

    /// Unless its side is known.
    #[inline]
    fn add_avoiding(&mut self, state: StateId) {
        if !matches!(self.sides[state], Side::Reaches | Side::Avoids) {
            self.sides[state] = Side::Avoids;
            self.avoiding.push(state);
        }
    }

    #[inline]
    fn close_reaching(&mut self, state: StateId, task: &Task) {
        for source in task.inert_predecessors(state) {
            self.add_reaching(source);
        }
    }

    /// Returns the transitions that it has searched.
    #[inline]
    fn close_avoiding(&mut self, state: StateId, task: &Task) -> usize {
        let mut work = 0;
        for source in task.inert_predecessors(state) {
            let open_steps = match self.sides[source] {
                Side::Reaches | Side::Avoids => continue,
                Side::Waits(count) => count,
                Side::Unknown => {
                    self.waiting.push(source);
                    task.refinement.inert_count[source]
                }
            };
            self.sides[source] = Side::Waits(open_steps - 1);
            if open_steps == 1 {
                work += self.decide(source, task);
            }
        }
        work
    }

    /// Gives its side to a state that has no inert step to one that reaches the bundle. Returns the
    /// transitions that it has searched.
    #[inline]
    fn decide(&mut self, state: StateId, task: &Task) -> usize {
        if task.sources_are_known || self.sides[state] == Side::Reaches {
            self.add_avoiding(state);
            return 0;
        }
        let Refinement { steps, bundles, .. } = task.refinement;
        let label = steps.edge(bundles.transitions(task.bundle)[0]).label;
        let row = &steps.outgoing[state];
        let first = row.partition_point(|edge| edge.label < label);
        let count = row[first..].partition_point(|edge| edge.label == label);
        let mut with_label = steps.from(state).skip(first).take(count);
        if with_label.any(|transition| bundles.of(transition) == task.bundle) {
            self.add_reaching(state);
        } else {
            self.add_avoiding(state);
        }
        count
    }
}

impl Task<'_> {
    #[inline]
    fn inert_predecessors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let Refinement { steps, partition, .. } = self.refinement;
        let sources = steps.internal_incoming[state].iter().map(|arrival| arrival.source);
        sources.filter(|&source| partition.block_of(source) == self.block)
    }
}
