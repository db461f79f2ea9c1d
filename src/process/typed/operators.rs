//! The five operators on the names of actions, and mCRL2's rules for their sets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Name;
use super::actions::Actions;
use crate::base::text::{Fault, Span};
use crate::process::syntax::WrittenOperator;

pub(in crate::process) enum Operator {
    /// Sorted bags of names, each with its place in the text.
    Allow(FxHashMap<Vec<Name>, Span>),
    Block(FxHashSet<Name>),
    Hide(FxHashSet<Name>),
    Rename(FxHashMap<Name, Name>),
    /// No name is a party of two.
    Communicate(Vec<Communication>),
}

pub(in crate::process) struct Communication {
    /// Sorted.
    pub parties: Vec<Name>,
    pub result: Name,
    /// Of the result.
    pub span: Span,
}

impl Actions<'_> {
    pub(super) fn operator(&self, written: &WrittenOperator) -> Result<Operator, Fault> {
        Ok(match written {
            WrittenOperator::Allow(bags) => {
                let mut allowed = FxHashMap::default();
                for bag in bags {
                    allowed.insert(self.sorted_names(bag)?, bag[0].to(bag[bag.len() - 1]));
                }
                Operator::Allow(allowed)
            }
            WrittenOperator::Block(names) => {
                Operator::Block(self.sorted_names(names)?.into_iter().collect())
            }
            WrittenOperator::Hide(names) => {
                Operator::Hide(self.sorted_names(names)?.into_iter().collect())
            }
            WrittenOperator::Rename(pairs) => Operator::Rename(self.renaming(pairs)?),
            WrittenOperator::Communicate(rules) => {
                Operator::Communicate(self.communications(rules)?)
            }
        })
    }

    fn sorted_names(&self, written: &[Span]) -> Result<Vec<Name>, Fault> {
        let mut names =
            written.iter().map(|&span| self.name(span)).collect::<Result<Vec<_>, _>>()?;
        names.sort_unstable();
        Ok(names)
    }

    fn renaming(&self, pairs: &[(Span, Span)]) -> Result<FxHashMap<Name, Name>, Fault> {
        let mut renaming = FxHashMap::default();
        for &(old_span, new_span) in pairs {
            let old = self.name(old_span)?;
            let new = self.name(new_span)?;
            if renaming.insert(old, new).is_some() {
                let fault = Fault::new(old_span, format!("{} is renamed twice", self.quoted(old)));
                return Err(fault.with_help("give each action one new name"));
            }
            if !self.declarations(old).iter().any(|sorts| self.declarations(new).contains(sorts)) {
                return Err(self.other_sorts(new, old, new_span));
            }
        }
        Ok(renaming)
    }

    fn communications(&self, rules: &[(Vec<Span>, Span)]) -> Result<Vec<Communication>, Fault> {
        let mut rule_of_party = FxHashMap::default();
        let mut communications = Vec::new();
        for (index, (parties, result)) in rules.iter().enumerate() {
            for &span in parties {
                let party = self.name(span)?;
                if *rule_of_party.entry(party).or_insert(index) != index {
                    let cause = format!("{} is a party of two communications", self.quoted(party));
                    return Err(
                        Fault::new(span, cause).with_help("give it another name for one of them")
                    );
                }
            }
            self.require_same_sorts(parties, *result)?;
            let parties = self.sorted_names(parties)?;
            communications.push(Communication {
                parties,
                result: self.name(*result)?,
                span: *result,
            });
        }
        for (index, Communication { result, span, .. }) in communications.iter().enumerate() {
            if rule_of_party.get(result).is_some_and(|&rule| rule != index) {
                let cause = format!(
                    "the result {} is a party of another communication",
                    self.quoted(*result)
                );
                return Err(Fault::new(*span, cause).with_help("put one `comm` inside another"));
            }
        }
        Ok(communications)
    }

    /// All parties have the same declarations, and the result has those too.
    fn require_same_sorts(&self, parties: &[Span], result: Span) -> Result<(), Fault> {
        let first = self.name(parties[0])?;
        let covers = |one: Name, other: Name| {
            self.declarations(other).iter().all(|sorts| self.declarations(one).contains(sorts))
        };
        for &span in parties {
            let party = self.name(span)?;
            if !covers(party, first) || !covers(first, party) {
                return Err(self.other_sorts(party, first, span));
            }
        }
        let name = self.name(result)?;
        if covers(name, first) { Ok(()) } else { Err(self.other_sorts(name, first, result)) }
    }

    fn other_sorts(&self, name: Name, other: Name, span: Span) -> Fault {
        let cause =
            format!("{} takes other sorts than {} does", self.quoted(name), self.quoted(other));
        Fault::new(span, cause).with_help("declare them with the same sorts")
    }
}
