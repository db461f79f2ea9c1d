//! Whether cycles accept or reject under a parity condition, in which even priorities accept.

use std::ops::BitOrAssign;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Verdict {
    Accept,
    Reject,
}

impl Verdict {
    /// The verdict on a cycle that this priority decides.
    pub fn of(priority: u32) -> Verdict {
        if priority.is_multiple_of(2) { Verdict::Accept } else { Verdict::Reject }
    }

    pub fn opposite(self) -> Verdict {
        match self {
            Verdict::Accept => Verdict::Reject,
            Verdict::Reject => Verdict::Accept,
        }
    }

    /// The least priority from `floor` on that gives this verdict.
    pub fn least_priority_from(self, floor: u32) -> u32 {
        if Verdict::of(floor) == self { floor } else { floor + 1 }
    }
}

/// The verdicts that occur among some cycles. The default is for no cycle at all.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Verdicts {
    pub can_accept: bool,
    pub can_reject: bool,
}

impl Verdicts {
    pub const BOTH: Verdicts = Verdicts { can_accept: true, can_reject: true };

    pub fn only(verdict: Verdict) -> Verdicts {
        Verdicts { can_accept: verdict == Verdict::Accept, can_reject: verdict == Verdict::Reject }
    }

    pub fn contains(self, verdict: Verdict) -> bool {
        match verdict {
            Verdict::Accept => self.can_accept,
            Verdict::Reject => self.can_reject,
        }
    }

    pub fn is_mixed(self) -> bool {
        self.can_accept && self.can_reject
    }

    /// The verdict on which the cycles agree. `None` if there is no cycle, or they disagree.
    pub fn unanimous(self) -> Option<Verdict> {
        match (self.can_accept, self.can_reject) {
            (true, false) => Some(Verdict::Accept),
            (false, true) => Some(Verdict::Reject),
            _ => None,
        }
    }
}

impl BitOrAssign for Verdicts {
    fn bitor_assign(&mut self, other: Verdicts) {
        self.can_accept |= other.can_accept;
        self.can_reject |= other.can_reject;
    }
}
