//! Safra's trees: a deterministic parity automaton that looks for an accepting run among many.
//!
//! A node holds the runs that have accepted since its parent was created, and of the runs in one state
//! only the best placed is kept. Nodes are numbered by age. The oldest node to which something happens
//! gives the priority of a step: an even one if all its runs have accepted again, and an odd one if
//! they have all died. n states give 2^O(n log n) trees.
//!
//! Sources: Piterman, "From nondeterministic Büchi and Streett automata to deterministic parity
//! automata", 2007; Schewe, "Tighter bounds for the determinisation of Büchi automata", 2009.

use crate::base::collections::{Id, IdVec, ids};

/// The even priority of the oldest node. Each younger node has 2 less.
const TOP_PRIORITY: u32 = 1 << 30;
/// The priority of a step in which nothing happens to any node.
const NO_EVENT: u32 = 1;

/// A node of a [`Tree`].
pub(crate) enum TreeNode {}

type TreeNodeId = Id<TreeNode>;

/// A Safra tree, which may have several roots. A construction stores very many, so it holds
/// [`Id::NONE`] where an `Option` would take more room.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tree {
    /// A parent is older than its children. A root has `NONE`.
    parents: IdVec<TreeNodeId, TreeNodeId>,
    /// The states, rising, each with the deepest node that holds it. An untracked state has `NONE`.
    states: Vec<(u64, TreeNodeId)>,
}

/// A run, by the state that it has reached and the place where a step puts it.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub state: u64,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// In no node, because the run cannot accept where it is.
    Untracked,
    /// In a new root, because the run is tracked from this step on.
    NewRoot,
    In(TreeNodeId),
    /// In a new child of this node, because the run has just accepted.
    NewChildOf(TreeNodeId),
}

impl Place {
    /// Where a run goes if it accepts in a step that would otherwise put it here.
    pub fn after_accepting(self) -> Place {
        match self {
            Place::In(node) => Place::NewChildOf(node),
            other => other,
        }
    }
}

impl Tree {
    /// The nodes and the states together.
    pub fn size(&self) -> usize {
        self.parents.len() + self.states.len()
    }

    /// The run in each state, with its place if it is tracked in the next step and does not accept.
    pub fn runs(&self) -> impl Iterator<Item = Run> {
        self.states.iter().map(|&(state, node)| {
            let place = if node == Id::NONE { Place::NewRoot } else { Place::In(node) };
            Run { state, place }
        })
    }

    fn parent(&self, node: TreeNodeId) -> Option<TreeNodeId> {
        Some(self.parents[node]).filter(|&parent| parent != Id::NONE)
    }

    fn deepest_node_of(&self, state: u64) -> Option<TreeNodeId> {
        let index = self.states.binary_search_by_key(&state, |&(state, _)| state).ok()?;
        Some(self.states[index].1)
    }

    /// One step of a deterministic automaton that accepts if no path is bad. A path is bad if the highest
    /// priority that recurs on it is odd. Returns the next tree and a priority, which is at least 2.
    ///
    /// Each of the `steps` of the paths is a source, a target and a priority. `guesses` gives the odd
    /// priorities that can be the highest on a cycle through a state.
    pub fn follow<'g>(
        &self,
        steps: impl Iterator<Item = (u32, u32, u32)>,
        guesses: impl Fn(u32) -> &'g [u32],
    ) -> (Tree, u32) {
        // A run follows a path and guesses its highest recurring priority. It accepts whenever it meets
        // that priority, and starts anew when it meets a higher one.
        let with_guess = |state: u32, guess: u32| (u64::from(state) << 32) | u64::from(guess);
        let mut runs = Vec::new();
        for (source, target, priority) in steps {
            for &guess in guesses(target) {
                let place = match self.deepest_node_of(with_guess(source, guess)) {
                    Some(node) if priority < guess => Place::In(node),
                    Some(node) if priority == guess => Place::NewChildOf(node),
                    _ => Place::NewRoot,
                };
                runs.push(Run { state: with_guess(target, guess), place });
            }
        }
        // The tree accepts if some path is bad, so adding 1 to its priorities gives the complement.
        if runs.is_empty() && self.size() == 0 {
            return (Tree::default(), NO_EVENT + 1);
        }
        let stepper = self.stepper();
        stepper.keep_best_runs(&mut runs);
        let (next, priority) = stepper.step(&runs);
        (next, priority + 1)
    }

    /// Ranks the nodes in post-order. Each takes two ranks, of which the first is for its new child.
    pub fn stepper(&self) -> Stepper<'_> {
        let mut ranks_in_subtree = IdVec::filled(2, self.parents.len());
        for node in self.parents.ids().rev() {
            if let Some(parent) = self.parent(node) {
                ranks_in_subtree[parent] += ranks_in_subtree[node];
            }
        }
        // The first rank that has not been given out among the roots, and below each node.
        let mut next_for_roots = 0;
        let mut next_below = IdVec::filled(0, self.parents.len());
        let mut ranks = IdVec::default();
        for node in self.parents.ids() {
            let next = match self.parent(node) {
                Some(parent) => &mut next_below[parent],
                None => &mut next_for_roots,
            };
            let first = *next;
            *next += ranks_in_subtree[node];
            next_below[node] = first;
            ranks.add(first + ranks_in_subtree[node] - 1);
        }
        Stepper { tree: self, ranks }
    }
}

/// A tree that is ready to take steps.
///
/// During a step the tree is *grown*: its nodes are followed by a new child for each of them, and then
/// by a new root. The next tree has those of them that hold a run and are not merged into an ancestor.
pub(crate) struct Stepper<'t> {
    tree: &'t Tree,
    ranks: IdVec<TreeNodeId, u32>,
}

/// Which runs a node of the grown tree holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Contents {
    Empty,
    /// All its runs are in its descendants, so they have all accepted.
    OnlyInDescendants,
    /// It is the deepest node of some run.
    OwnRuns,
}

/// Where the runs of a node of the grown tree end up.
#[derive(Clone, Copy)]
struct Fate {
    /// A node of the next tree.
    node: TreeNodeId,
    /// Whether that node takes the runs of all descendants too.
    absorbs_descendants: bool,
}

impl Stepper<'_> {
    /// Lower is better: descendants come before a node, and older siblings before younger ones.
    pub fn rank(&self, place: Place) -> u32 {
        match place {
            Place::Untracked => u32::MAX,
            Place::NewRoot => u32::MAX - 1,
            Place::In(node) => self.ranks[node],
            Place::NewChildOf(node) => self.ranks[node] - 1,
        }
    }

    /// Sorts the runs by their states, and keeps the best placed run in each state.
    pub fn keep_best_runs(&self, runs: &mut Vec<Run>) {
        runs.sort_unstable_by_key(|run| (run.state, self.rank(run.place)));
        runs.dedup_by_key(|run| run.state);
    }

    /// The tree for `runs`, and the priority of the step. They must have passed [`Self::keep_best_runs`].
    pub fn step(&self, runs: &[Run]) -> (Tree, u32) {
        let contents = self.contents(runs);
        let mut parents = IdVec::default();
        let mut priority = NO_EVENT;
        let mut fates =
            IdVec::filled(Fate { node: Id::NONE, absorbs_descendants: false }, contents.len());
        for (node, &contents) in contents.iter() {
            if contents == Contents::Empty {
                if node.index() < self.old_node_count() {
                    priority = priority.max(even_priority_of(node) + 1);
                }
                continue;
            }
            let parent_fate = self.grown_parent(node).map(|parent| fates[parent]);
            fates[node] = match parent_fate {
                Some(fate) if fate.absorbs_descendants => fate,
                _ => {
                    let has_accepted = contents == Contents::OnlyInDescendants;
                    if has_accepted {
                        priority = priority.max(even_priority_of(node));
                    }
                    let parent = parent_fate.map_or(Id::NONE, |fate| fate.node);
                    Fate { node: parents.add(parent), absorbs_descendants: has_accepted }
                }
            };
        }
        let next_node = |place| self.grown_node(place).map_or(Id::NONE, |node| fates[node].node);
        let states = runs.iter().map(|run| (run.state, next_node(run.place))).collect();
        (Tree { parents, states }, priority)
    }

    /// What each node of the grown tree holds.
    fn contents(&self, runs: &[Run]) -> IdVec<TreeNodeId, Contents> {
        let grown_count = 2 * self.old_node_count() + 1;
        let mut contents = IdVec::filled(Contents::Empty, grown_count);
        for run in runs {
            if let Some(node) = self.grown_node(run.place) {
                contents[node] = Contents::OwnRuns;
            }
        }
        for node in ids(grown_count).rev() {
            if contents[node] != Contents::Empty
                && let Some(parent) = self.grown_parent(node)
                && contents[parent] == Contents::Empty
            {
                contents[parent] = Contents::OnlyInDescendants;
            }
        }
        contents
    }

    fn old_node_count(&self) -> usize {
        self.tree.parents.len()
    }

    fn grown_node(&self, place: Place) -> Option<TreeNodeId> {
        let old_count = self.old_node_count();
        match place {
            Place::Untracked => None,
            Place::In(node) => Some(node),
            Place::NewChildOf(node) => Some(Id::new(old_count + node.index())),
            Place::NewRoot => Some(Id::new(2 * old_count)),
        }
    }

    fn grown_parent(&self, node: TreeNodeId) -> Option<TreeNodeId> {
        let old_count = self.old_node_count();
        if node.index() < old_count {
            self.tree.parent(node)
        } else if node.index() < 2 * old_count {
            Some(Id::new(node.index() - old_count))
        } else {
            None
        }
    }
}

fn even_priority_of(node: TreeNodeId) -> u32 {
    TOP_PRIORITY - 2 * node.to_u32()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the automaton accepts the paths that take these steps in every round, for ever.
    fn has_no_bad_path(steps: &[(u32, u32, u32)]) -> bool {
        let mut tree = Tree::default();
        let mut priorities = Vec::new();
        for _ in 0..40 {
            let (next, priority) = tree.follow(steps.iter().copied(), |_| &[1, 3]);
            tree = next;
            priorities.push(priority);
        }
        priorities[20..].iter().max().unwrap() % 2 == 0
    }

    #[test]
    fn a_path_is_bad_if_its_highest_recurring_priority_is_odd() {
        assert!(has_no_bad_path(&[]));
        assert!(has_no_bad_path(&[(0, 1, 1), (1, 0, 2)]));
        assert!(!has_no_bad_path(&[(0, 1, 3), (1, 0, 2)]));
        assert!(!has_no_bad_path(&[(0, 0, 1), (0, 1, 2), (1, 0, 2)]));
    }

    #[test]
    fn a_priority_that_each_path_meets_only_once_does_not_count() {
        assert!(has_no_bad_path(&[(0, 0, 2), (0, 1, 3), (1, 1, 2)]));
    }
}
