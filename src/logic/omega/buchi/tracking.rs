//! Chooses how the subset construction makes sure that the paths in each component accept.
//!
//! Each component gets the cheapest way that its priorities allow. Sources: Couvreur, "On-the-fly
//! verification of linear temporal logic", 1999, for the marks of eventualities; Miyano and Hayashi,
//! as in Theorem 4 of Löding and Thomas, for the breakpoint.

use crate::base::collections::IdVec;
use crate::logic::omega::alternating::{AltStateId, Alternating};

/// How the paths that stay in the component of a state are checked.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Tracking {
    /// All of them accept.
    Unneeded,
    /// The state is the eventuality with this number. A step has its mark unless it postpones it.
    Eventuality(u32),
    /// The component has a Büchi condition. All such components share one breakpoint.
    Breakpoint,
    /// The component has these odd priorities. All such components share one Safra tree, which looks
    /// for a rejecting path.
    SafraTree(Vec<u32>),
    /// A run of the whole automaton is one path, so its priorities serve as they are.
    SinglePath,
}

/// The tracking of each state. The eventualities are numbered from 0.
pub(super) fn choose_tracking(automaton: &Alternating) -> IdVec<AltStateId, Tracking> {
    if automaton.is_existential() {
        return IdVec::filled(Tracking::SinglePath, automaton.state_count());
    }
    let priorities = automaton.priorities();
    let mut eventuality_count = 0;
    let mut tracking = IdVec::default();
    for state in automaton.states() {
        let own = priorities.get(&automaton.component[state]).into_iter().flatten();
        let (odd, even): (Vec<u32>, Vec<u32>) = own.partition(|&priority| priority % 2 == 1);
        let Some(&highest_odd) = odd.last() else {
            tracking.add(Tracking::Unneeded);
            continue;
        };
        if automaton.is_eventuality[state] {
            tracking.add(Tracking::Eventuality(eventuality_count));
            eventuality_count += 1;
        } else if even.iter().all(|&priority| priority > highest_odd) {
            tracking.add(Tracking::Breakpoint);
        } else {
            tracking.add(Tracking::SafraTree(odd));
        }
    }
    tracking
}
