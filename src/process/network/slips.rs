//! Warnings of the classic slips: an action in `allow` that can never occur, a result of `comm` that
//! `allow` omits, and a process that is never reached. They go by names alone, and so are certain.

use rustc_hash::FxHashSet;

use super::Network;
use crate::base::collections::IdVec;
use crate::base::text::{Fault, Span, quote};
use crate::process::typed::{Communication, Name, Node, Operator, Processes};

type Names = FxHashSet<Name>;

impl Network<'_> {
    /// In the order of the text.
    pub fn slips(&self, processes: &Processes, text: &str) -> Vec<Fault> {
        let mut slips = unreached_processes(processes, text);
        slips.extend(self.slips_in_operators(processes));
        slips.sort_by_key(|fault| fault.span().start());
        slips
    }

    /// A process with operators may be used several times. Only a slip in every use is one.
    fn slips_in_operators(&self, processes: &Processes) -> Vec<Fault> {
        let mut possible = IdVec::filled(Names::default(), self.groups.len());
        for component in self.components.items() {
            possible[component.member.group].extend(component.bags.iter().flatten());
        }
        let mut finder = Finder { processes, slips: Vec::new(), cleared: FxHashSet::default() };
        for (id, group) in self.groups.iter().rev() {
            let mut names = std::mem::take(&mut possible[id]);
            for (place, operator) in group.operators.iter().enumerate().rev() {
                finder.inspect(operator, group.operators[..place].last().copied(), &names);
                names = names_after(operator, names);
            }
            if let Some(member) = group.member {
                possible[member.group].extend(names);
            }
        }
        let Finder { mut slips, mut cleared, .. } = finder;
        slips.retain(|fault| cleared.insert(fault.span()));
        slips
    }
}

struct Finder<'p> {
    processes: &'p Processes,
    slips: Vec<Fault>,
    /// The places that are right in some use.
    cleared: FxHashSet<Span>,
}

impl Finder<'_> {
    fn inspect(&mut self, operator: &Operator, around: Option<&Operator>, possible: &Names) {
        let quoted = |name: Name| quote(&self.processes.names[name]);
        match (operator, around) {
            (Operator::Allow(allowed), _) => {
                for (bag, &span) in allowed {
                    let Some(&missing) = bag.iter().find(|name| !possible.contains(name)) else {
                        self.cleared.insert(span);
                        continue;
                    };
                    let cause = format!("{} is allowed here, but can never occur", quoted(missing));
                    let help = "no process inside does it, and no communication there gives it";
                    self.slips.push(Fault::new(span, cause).with_help(help));
                }
            }
            (Operator::Communicate(communications), Some(Operator::Allow(allowed))) => {
                let listed: Names = allowed.keys().flatten().copied().collect();
                for communication @ Communication { result, span, .. } in communications {
                    if can_happen(communication, possible) && !listed.contains(result) {
                        let cause = format!("the `allow` around this omits {}", quoted(*result));
                        let help =
                            "so this communication never happens; add its result to that set";
                        self.slips.push(Fault::new(*span, cause).with_help(help));
                    }
                }
            }
            _ => {}
        }
    }
}

fn can_happen(communication: &Communication, possible: &Names) -> bool {
    communication.parties.iter().all(|party| possible.contains(party))
}

/// At least the names that can occur outside an operator, given those inside.
fn names_after(operator: &Operator, mut names: Names) -> Names {
    match operator {
        Operator::Allow(allowed) => {
            let possible = allowed.keys().filter(|bag| bag.iter().all(|name| names.contains(name)));
            possible.flatten().copied().collect()
        }
        Operator::Block(removed) | Operator::Hide(removed) => &names - removed,
        Operator::Rename(renaming) => {
            names.iter().map(|name| *renaming.get(name).unwrap_or(name)).collect()
        }
        Operator::Communicate(communications) => {
            let possible = communications.iter().filter(|own| can_happen(own, &names));
            let results: Vec<_> = possible.map(|own| own.result).collect();
            names.extend(results);
            names
        }
    }
}

fn unreached_processes(processes: &Processes, text: &str) -> Vec<Fault> {
    let mut is_reached = IdVec::filled(false, processes.definitions.len());
    for &id in processes.reachable(processes.initial()).keys() {
        if let Node::Call { process, .. } = processes.nodes[id] {
            is_reached[process] = true;
        }
    }
    let mut slips = Vec::new();
    // The last definition is that of `init`.
    for (id, process) in processes.definitions.iter().rev().skip(1) {
        if !is_reached[id] {
            let cause = format!(
                "the process {} is never reached from `init`",
                quote(process.name.of(text))
            );
            slips.push(Fault::new(process.name, cause).with_help("call it, or leave it out"));
        }
    }
    slips
}
