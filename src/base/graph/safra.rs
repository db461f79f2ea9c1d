//! Safra's trees: a deterministic watch for an accepting run among many, with a parity condition.
//!
//! A node holds runs that have accepted since its parent was born, and each state is kept with its
//! best run alone. Nodes are numbered by age. The oldest one to which something happens gives the
//! priority: even if all its runs have accepted again, odd if they have died. n states give
//! 2^O(n log n) trees. Sources: Piterman, "From nondeterministic Büchi and Streett automata to
//! deterministic parity automata", 2007; Schewe, "Tighter bounds for the determinisation of Büchi
//! automata", 2009.

/// The priority of the oldest node.
const TOP: u32 = 1 << 30;
const NO_NODE: u32 = u32::MAX;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tree {
    parents: Vec<u32>,
    /// The states, rising, each with its deepest node.
    hosts: Vec<(u64, u32)>,
}

/// Where a step puts a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// It cannot accept from where it is.
    Outside,
    /// It is watched from now on.
    New,
    In(u32),
    /// It has just accepted.
    Below(u32),
}

/// A tree that is about to take steps.
pub(crate) struct Stepper<'t> {
    tree: &'t Tree,
    /// Lower is better: descendants come before a node, and older siblings before younger ones.
    ranks: Vec<u32>,
}

impl Tree {
    /// Each state, with the place where a step keeps it, and where an accepting one puts it.
    pub fn states(&self) -> impl Iterator<Item = (u64, [Place; 2])> + Clone {
        self.hosts.iter().map(|&(state, node)| {
            (
                state,
                if node == NO_NODE {
                    [Place::New; 2]
                } else {
                    [Place::In(node), Place::Below(node)]
                },
            )
        })
    }

    pub fn size(&self) -> usize {
        self.parents.len() + self.hosts.len()
    }

    /// Watches for a bad path, on which from some point on an odd priority is the highest, and recurs.
    ///
    /// A path's step is a source, a target and a priority, and `guesses` are the odd priorities that
    /// can be the highest around a state. The priorities returned accept if no path is bad, and are 2 or more.
    pub fn follow<'g>(
        &self,
        steps: impl Iterator<Item = (u32, u32, u32)>,
        guesses: impl Fn(u32) -> &'g [u32],
    ) -> (Tree, u32) {
        let (guess, mut moves) =
            (|state: u32, odd: u32| u64::from(state) << 32 | u64::from(odd), Vec::new());
        for (source, target, own) in steps {
            for &highest in guesses(target) {
                let found = self.hosts.binary_search_by_key(&guess(source, highest), |host| host.0);
                let place = match found.map(|index| self.hosts[index].1) {
                    Ok(node) if own < highest => Place::In(node),
                    Ok(node) if own == highest => Place::Below(node),
                    _ => Place::New,
                };
                moves.push((guess(target, highest), place));
            }
        }
        if moves.is_empty() && self.size() == 0 {
            return (Tree::default(), 2);
        }
        let stepper = self.stepper();
        stepper.settle(&mut moves);
        let (next, priority) = stepper.step(&moves);
        (next, priority + 1)
    }

    pub fn stepper(&self) -> Stepper<'_> {
        let count = self.parents.len();
        let slot = |parent: u32| (parent as usize).min(count);
        // A node takes two ranks, the first for its new child.
        let mut sizes = vec![2; count + 1];
        (0..count).rev().for_each(|node| sizes[slot(self.parents[node])] += sizes[node]);
        let (mut next, mut ranks) = (vec![0; count + 1], Vec::new());
        for node in 0..count {
            next[node] = next[slot(self.parents[node])];
            next[slot(self.parents[node])] += sizes[node];
            ranks.push(next[node] + sizes[node] - 1);
        }
        Stepper { tree: self, ranks }
    }
}

impl Stepper<'_> {
    pub fn rank(&self, place: Place) -> u32 {
        match place {
            Place::Outside => u32::MAX,
            Place::New => u32::MAX - 1,
            Place::In(node) => self.ranks[node as usize],
            Place::Below(node) => self.ranks[node as usize] - 1,
        }
    }

    /// Keeps the best place of each state.
    pub fn settle(&self, moves: &mut Vec<(u64, Place)>) {
        moves.sort_unstable_by_key(|&(state, place)| (state, self.rank(place)));
        moves.dedup_by_key(|(state, _)| *state);
    }

    /// The tree after moves that are settled, and the priority of the step.
    pub fn step(&self, moves: &[(u64, Place)]) -> (Tree, u32) {
        // After the old nodes come their new children, and then the new root.
        let (old, count) = (&self.tree.parents, self.tree.parents.len() as u32);
        let node_at = |place| match place {
            Place::Outside => NO_NODE,
            Place::New => 2 * count,
            Place::In(node) => node,
            Place::Below(node) => count + node,
        };
        let parent = |node: u32| {
            old.get(node as usize).copied().unwrap_or(if node == 2 * count {
                NO_NODE
            } else {
                node.wrapping_sub(count)
            })
        };
        let mut is_host = vec![false; 2 * old.len() + 1];
        moves
            .iter()
            .filter(|(_, place)| *place != Place::Outside)
            .for_each(|&(_, place)| is_host[node_at(place) as usize] = true);
        let mut is_alive = is_host.clone();
        for node in (0..=2 * count).rev().filter(|&node| parent(node) != NO_NODE) {
            is_alive[parent(node) as usize] |= is_alive[node as usize];
        }

        // A node whose runs have all accepted takes them back from its descendants.
        let (mut parents, mut names, mut priority) = (Vec::new(), vec![NO_NODE; is_host.len()], 1);
        let mut takes_back = vec![false; is_host.len()];
        for node in 0..=2 * count {
            let (index, above) = (node as usize, parent(node) as usize);
            if !is_alive[index] {
                priority = priority.max(if node < count { TOP - 2 * node + 1 } else { 0 });
            } else if takes_back.get(above) == Some(&true) {
                (names[index], takes_back[index]) = (names[above], true);
            } else {
                (names[index], takes_back[index]) = (parents.len() as u32, !is_host[index]);
                parents.push(names.get(above).copied().unwrap_or(NO_NODE));
                priority = priority.max(if takes_back[index] { TOP - 2 * node } else { 0 });
            }
        }
        let hosts = moves.iter().map(|&(state, place)| {
            (state, names.get(node_at(place) as usize).copied().unwrap_or(NO_NODE))
        });
        (Tree { parents, hosts: hosts.collect() }, priority)
    }
}
