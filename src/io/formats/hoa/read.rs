//! Reads the header and the body of each automaton. Nothing is reserved on the header's word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formulas::Formulas;
use super::token::{ABORT, Kind, Tokens};
use crate::base::budget::Budget;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::{Diagnostic, Error, Fault, MAX_WARNINGS, Source, Span, counted, quote};
use crate::logic::omega::{Acceptance, Letters, MAX_VARIABLES, Term, Transition, WordAutomaton};

pub(crate) struct Found {
    pub automaton: WordAutomaton,
    /// Where its `HOA:` stands.
    pub span: Span,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) fn read(source: &Source, budget: &Budget) -> Result<Vec<Found>, Error> {
    let (mut tokens, mut all) = (Tokens::new(&source.text), Vec::new());
    while tokens.next.0 != Kind::End {
        let (span, mut draft) = (tokens.next.1, Draft::default());
        match draft.read(&mut tokens) {
            Ok(acceptance) => {
                let warnings = draft.warnings.drain(..).map(|fault| source.locate(fault)).collect();
                all.push(Found { automaton: draft.finish(acceptance, budget)?, span, warnings });
            }
            Err(_) if tokens.next.0 == ABORT => _ = tokens.take(),
            Err(fault) => return Err(source.error(fault)),
        }
    }
    match all.is_empty() {
        true => {
            Err(source
                .error(Fault::new(tokens.next.1, "there is no complete automaton in this input")))
        }
        false => Ok(all),
    }
}

#[derive(Default)]
struct Draft<'t> {
    name: Option<String>,
    declared_states: Option<(u32, Span)>,
    /// The highest state that was named, and where.
    highest_state: Option<(u32, Span)>,
    atoms: Vec<(String, Span)>,
    controllable: Option<Vec<u32>>,
    starts: Vec<Vec<u32>>,
    labels: Formulas<'t>,
    goes_by_occurrence: bool,
    /// For each state, its name and its row of `edges`.
    entries: FxHashMap<u32, (Option<String>, u32)>,
    edges: Adjacency<u32, (Id<Term>, Vec<u32>, Vec<u32>)>,
    warnings: Vec<Fault>,
}

/// Refuses a number that is not below the `count` that the header gives.
fn within(
    (number, span): (u32, Span),
    count: usize,
    noun: &str,
    header: &str,
) -> Result<u32, Fault> {
    match (number as usize) < count {
        true => Ok(number),
        false => Err(Fault::new(
            span,
            format!(
                "there is no {noun} {number}: `{header}` declares {}, counted from 0",
                counted(count as u64, noun)
            ),
        )),
    }
}

impl<'t> Draft<'t> {
    fn read(&mut self, tokens: &mut Tokens<'t>) -> Result<Acceptance, Fault> {
        let acceptance = self.header(tokens)?;
        while tokens.next.0 == Kind::Header("State") {
            tokens.take();
            self.state(tokens, acceptance.sets)?;
        }
        if tokens.next.0 != Kind::Sign("--END--") {
            return Err(tokens.expected(if self.entries.is_empty() {
                "`State:` or `--END--`"
            } else {
                "an edge, `State:` or `--END--`"
            }));
        }
        self.labels
            .highest
            .map(|atom| within(atom, self.atoms.len(), "atom", "AP:"))
            .transpose()?;
        if let (Some(highest), Some((count, _))) = (self.highest_state, self.declared_states) {
            within(highest, count as usize, "state", "States:")?;
        }
        let (count, span) = self
            .declared_states
            .or(self.highest_state.map(|(state, span)| (state + 1, span)))
            .unwrap_or_default();
        if let Some(missing) = (0..count).find(|state| !self.entries.contains_key(state)) {
            return Err(Fault::new(
                span,
                format!(
                    "this makes {}, but the body has no `State: {missing}`",
                    counted(count.into(), "state")
                ),
            ));
        }
        tokens.take();
        Ok(acceptance)
    }

    fn header(&mut self, tokens: &mut Tokens<'t>) -> Result<Acceptance, Fault> {
        if tokens.next.0 != Kind::Header("HOA") {
            return Err(tokens.expected("`HOA:`"));
        }
        tokens.take();
        if !matches!(tokens.next.0, Kind::Name(version) if version == "v1" || version.starts_with("v1."))
        {
            return Err(tokens.expected("the version `v1`"));
        }
        tokens.take();
        let (mut seen, mut acceptance, mut controllable) =
            (FxHashSet::from_iter(["HOA"]), None, None);
        while let Kind::Header(item) = tokens.next.0 {
            let span = tokens.take();
            if !seen.insert(item)
                && ["HOA", "States", "AP", "Acceptance", "name", "Occurrence", "controllable-AP"]
                    .contains(&item)
            {
                return Err(Fault::new(span, format!("the header has `{item}:` twice")));
            }
            match item {
                "States" => self.declared_states = Some(tokens.number("the number of states")?),
                "Start" => self.conjunction(tokens).map(|states| self.starts.push(states))?,
                "AP" => self.atoms = atoms(tokens)?,
                "Alias" => self.alias(tokens)?,
                "Acceptance" => acceptance = Some(condition(tokens)?),
                "Occurrence" => match tokens.number("0 or 1")? {
                    (value @ (0 | 1), _) => self.goes_by_occurrence = value == 1,
                    (_, span) => return Err(Fault::new(span, "expected 0 or 1")),
                },
                "name" => {
                    self.name = Some(tokens.string().ok_or_else(|| tokens.expected("a string"))?.0)
                }
                "controllable-AP" => {
                    controllable =
                        Some(Vec::from_iter(std::iter::from_fn(|| tokens.number("").ok())))
                }
                "State" => {
                    return Err(Fault::new(span, "`--BODY--` must come before the first state"));
                }
                _ => {
                    if item.starts_with(char::is_uppercase) && self.warnings.len() < MAX_WARNINGS {
                        self.warnings.push(Fault::new(span, format!("munu ignores {}, though its capital says that it affects the meaning", quote(item))));
                    }
                    while matches!(
                        tokens.next.0,
                        Kind::Name(_) | Kind::Number(_) | Kind::Text | Kind::Sign("!")
                    ) {
                        tokens.take();
                    }
                }
            }
        }
        let body = tokens.next.1;
        tokens.expect("--BODY--", "a header item or `--BODY--`")?;
        let known = |atoms: Vec<_>| {
            atoms.into_iter().map(|atom| within(atom, self.atoms.len(), "atom", "AP:")).collect()
        };
        self.controllable = controllable.map(known).transpose()?;
        acceptance.ok_or_else(|| Fault::new(body, "the header has no `Acceptance:`"))
    }

    fn alias(&mut self, tokens: &mut Tokens<'t>) -> Result<(), Fault> {
        let Kind::Alias(name) = tokens.next.0 else {
            return Err(tokens.expected("an alias, such as `@a`"));
        };
        let (span, term) = (tokens.take(), self.labels.label(tokens)?);
        self.labels.aliases.insert(name, term).map_or(Ok(()), |_| {
            Err(Fault::new(span, format!("the alias {} is defined twice", quote(name))))
        })
    }

    fn state_number(&mut self, tokens: &mut Tokens) -> Result<(u32, Span), Fault> {
        let (state, span) = tokens.number("the number of a state")?;
        if self.highest_state.is_none_or(|(highest, _)| state > highest) {
            self.highest_state = Some((state, span));
        }
        Ok((state, span))
    }

    fn conjunction(&mut self, tokens: &mut Tokens) -> Result<Vec<u32>, Fault> {
        let mut states = Vec::new();
        while states.is_empty() || tokens.eat("&") {
            states.push(self.state_number(tokens)?.0);
        }
        Ok(sorted(states))
    }

    fn label(&mut self, tokens: &mut Tokens<'t>) -> Result<Option<Id<Term>>, Fault> {
        let term = tokens.eat("[").then(|| self.labels.label(tokens)).transpose()?;
        term.map(|term| tokens.expect("]", "`&`, `|` or `]`").map(|()| term)).transpose()
    }

    fn state(&mut self, tokens: &mut Tokens<'t>, sets: u32) -> Result<(), Fault> {
        let (own_label, (state, span)) = (self.label(tokens)?, self.state_number(tokens)?);
        if self
            .entries
            .insert(state, (tokens.string().map(|(name, _)| name), self.edges.row_count() as u32))
            .is_some()
        {
            return Err(Fault::new(span, format!("state {state} has a second entry")));
        }
        let (own_marks, mut count, mut is_labelled) =
            (marks(tokens, sets, Vec::new())?, 0u64, None);
        while matches!(tokens.next.0, Kind::Number(_) | Kind::Sign("[")) {
            let (place, label) = (tokens.next.1, self.label(tokens)?);
            if label.is_some() && own_label.is_some() {
                return Err(Fault::new(place, "the state has a label, so its edges can have none"));
            } else if *is_labelled.get_or_insert(label.is_some()) != label.is_some() {
                return Err(Fault::new(
                    place,
                    "either all edges of a state have labels, or none has",
                ));
            }
            let label = label.or(own_label).unwrap_or_else(|| self.implicit_label(count));
            let edge = (label, self.conjunction(tokens)?, marks(tokens, sets, own_marks.clone())?);
            self.edges.push_item(edge);
            count += 1;
        }
        if is_labelled == Some(false)
            && own_label.is_none()
            && 1u64.checked_shl(self.atoms.len() as u32) != Some(count)
        {
            return Err(Fault::new(
                span,
                format!(
                    "edges without labels stand for the 2^{} letters, but state {state} has {}",
                    self.atoms.len(),
                    counted(count, "edge")
                ),
            ));
        }
        self.edges.push_row([]);
        Ok(())
    }

    /// With more atoms than are looked at here, no file has the right number of edges.
    fn implicit_label(&mut self, letter: u64) -> Id<Term> {
        let terms = &mut self.labels.terms;
        let literals = Vec::from_iter(
            (0..self.atoms.len().min(32) as u32)
                .map(|atom| terms.add(Term::Variable(atom, letter >> atom & 1 == 1))),
        );
        terms.junction(true, literals)
    }

    fn finish(mut self, acceptance: Acceptance, budget: &Budget) -> Result<WordAutomaton, Error> {
        budget.check_size(self.entries.len() as u64, "states")?;
        let (letters, mut values) = (&mut Letters::new(self.atoms.len(), budget)?, Vec::new());
        self.labels.terms.evaluate(&mut values, letters)?;
        let (mut guards, mut transitions, mut state_names) =
            (letters.constants(), Adjacency::default(), Vec::new());
        for state in 0..self.entries.len() as u32 {
            let (name, row) = self.entries.remove(&state).unwrap_or_default();
            state_names.push(name);
            transitions.push_row(self.edges[row].iter().map(|(label, targets, marks)| {
                Transition {
                    guard: letters.copy(values[label.index()], &mut guards),
                    targets: targets.clone(),
                    marks: marks.clone(),
                }
            }));
        }
        let Draft { name, atoms, starts, goes_by_occurrence, controllable, .. } = self;
        Ok(WordAutomaton {
            name,
            atoms,
            guards,
            starts,
            transitions,
            state_names,
            acceptance,
            goes_by_occurrence,
            controllable,
        })
    }
}

fn sorted(mut numbers: Vec<u32>) -> Vec<u32> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// Adds the marks that come next, if any do.
fn marks(tokens: &mut Tokens, sets: u32, mut marks: Vec<u32>) -> Result<Vec<u32>, Fault> {
    if tokens.eat("{") {
        while !tokens.eat("}") {
            marks.push(within(
                tokens.number("the number of a set, or `}`")?,
                sets as usize,
                "set",
                "Acceptance:",
            )?);
        }
    }
    Ok(sorted(marks))
}

fn atoms(tokens: &mut Tokens) -> Result<Vec<(String, Span)>, Fault> {
    let ((count, span), mut names) = (tokens.number("the number of atoms")?, Interner::default());
    let atoms = Vec::from_iter(std::iter::from_fn(|| tokens.string()));
    if let Some((_, (name, span))) =
        atoms.iter().enumerate().find(|(index, (name, _))| names.add(name).index() != *index)
    {
        return Err(Fault::new(*span, format!("the atom {} is declared twice", quote(name))));
    }
    match tokens.next.0 {
        _ if atoms.len() == count as usize => Ok(atoms),
        Kind::Header(_) | Kind::Sign("--BODY--") => Err(Fault::new(
            span,
            format!(
                "this promises {}, but the list has {}",
                counted(count.into(), "atom"),
                atoms.len()
            ),
        )),
        _ => Err(tokens.expected("the name of an atom, in quotes")),
    }
}

fn condition(tokens: &mut Tokens) -> Result<Acceptance, Fault> {
    let ((sets, span), mut formulas) = (tokens.number("the number of sets")?, Formulas::default());
    if sets as usize > MAX_VARIABLES / 2 {
        return Err(
            Fault::new(span, format!("munu takes at most {} sets", MAX_VARIABLES / 2)).of_a_limit()
        );
    }
    let root = formulas.acceptance(tokens)?;
    formulas.highest.map(|set| within(set, sets as usize, "set", "Acceptance:")).transpose()?;
    Ok(Acceptance { sets, terms: formulas.terms, root })
}
