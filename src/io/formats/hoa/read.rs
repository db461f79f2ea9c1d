//! Reads the header and the body of each automaton in a stream.
//!
//! The counts in a header are not trusted: no memory is reserved for what they promise.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formulas::Formulas;
use super::token::{ABORT, HoaTokens, Kind, Number};
use crate::base::budget::Budget;
use crate::base::collections::{Adjacency, Id};
use crate::base::text::{Diagnostic, Error, Fault, MAX_WARNINGS, Source, Span, counted, quote};
use crate::logic::omega::{Acceptance, Letters, MAX_VARIABLES, Term, Transition, WordAutomaton};

/// The header items that may occur only once.
const UNIQUE_ITEMS: [&str; 7] =
    ["HOA", "States", "AP", "Acceptance", "name", "Occurrence", "controllable-AP"];

/// One automaton of a stream.
pub(crate) struct Found {
    pub automaton: WordAutomaton,
    /// Where its `HOA:` stands.
    pub span: Span,
    pub warnings: Vec<Diagnostic>,
}

/// Reads every automaton of a stream, but for those that end in `--ABORT--`.
pub(crate) fn read(source: &Source, budget: &Budget) -> Result<Vec<Found>, Error> {
    let mut tokens = HoaTokens::new(&source.text);
    let mut automata = Vec::new();
    while !tokens.at_end() {
        let span = tokens.span();
        let mut builder = Builder::default();
        match builder.read(&mut tokens) {
            Ok(acceptance) => {
                let warnings = builder.warnings.drain(..).map(|fault| source.locate(fault));
                let warnings = warnings.collect();
                let automaton = builder.finish(acceptance, budget)?;
                automata.push(Found { automaton, span, warnings });
            }
            Err(_) if tokens.kind() == ABORT => {
                tokens.take();
            }
            Err(fault) => return Err(source.error(fault)),
        }
    }
    if automata.is_empty() {
        let fault = Fault::new(tokens.span(), "there is no complete automaton in this input");
        return Err(source.error(fault));
    }
    Ok(automata)
}

/// What has been read of one automaton.
#[derive(Default)]
struct Builder<'t> {
    name: Option<String>,
    /// The number after `States:`.
    declared_states: Option<Number>,
    /// The highest state that occurs anywhere.
    highest_state: Option<Number>,
    atoms: Vec<(String, Span)>,
    controllable: Option<Vec<Number>>,
    acceptance: Option<Acceptance>,
    starts: Vec<Vec<u32>>,
    labels: Formulas<'t>,
    has_occurrence_acceptance: bool,
    /// By the number of the state. The body may list the states in any order.
    entries: FxHashMap<u32, StateEntry>,
    edges: Adjacency<u32, Edge>,
    warnings: Vec<Fault>,
}

#[derive(Default)]
struct StateEntry {
    name: Option<String>,
    /// The state's row of [`Builder::edges`].
    row: u32,
}

struct Edge {
    label: Id<Term>,
    targets: Vec<u32>,
    marks: Vec<u32>,
}

impl<'t> Builder<'t> {
    /// Reads from `HOA:` to `--END--`, and returns the acceptance condition.
    fn read(&mut self, tokens: &mut HoaTokens<'t>) -> Result<Acceptance, Fault> {
        let acceptance = self.read_header(tokens)?;
        while tokens.eat_kind(Kind::Header("State")) {
            self.read_state(tokens, acceptance.sets)?;
        }
        if !tokens.at("--END--") {
            let wanted = if self.entries.is_empty() {
                "`State:` or `--END--`"
            } else {
                "an edge, `State:` or `--END--`"
            };
            return Err(tokens.expected(wanted));
        }
        if let Some(atom) = self.labels.highest {
            check_declared(atom, self.atoms.len(), "atom", "AP:")?;
        }
        self.check_states()?;
        tokens.take();
        Ok(acceptance)
    }

    /// Checks that the body has an entry for each state, and names no undeclared one.
    fn check_states(&self) -> Result<(), Fault> {
        if let (Some(highest), Some(declared)) = (self.highest_state, self.declared_states) {
            check_declared(highest, declared.value as usize, "state", "States:")?;
        }
        let (count, span) = match (self.declared_states, self.highest_state) {
            (Some(declared), _) => (declared.value, declared.span),
            (None, Some(highest)) => (highest.value + 1, highest.span),
            (None, None) => return Ok(()),
        };
        if let Some(missing) = (0..count).find(|state| !self.entries.contains_key(state)) {
            let states = counted(count.into(), "state");
            let message = format!("this makes {states}, but the body has no `State: {missing}`");
            return Err(Fault::new(span, message));
        }
        Ok(())
    }

    /// Reads from `HOA:` to `--BODY--`, and returns the acceptance condition.
    fn read_header(&mut self, tokens: &mut HoaTokens<'t>) -> Result<Acceptance, Fault> {
        tokens.expect_kind(Kind::Header("HOA"), "`HOA:`")?;
        match tokens.kind() {
            Kind::Name(version) if version == "v1" || version.starts_with("v1.") => tokens.take(),
            _ => return Err(tokens.expected("the version `v1`")),
        };
        let mut seen = FxHashSet::from_iter(["HOA"]);
        while let Kind::Header(item) = tokens.kind() {
            let span = tokens.take().span;
            if UNIQUE_ITEMS.contains(&item) && !seen.insert(item) {
                return Err(Fault::new(span, format!("the header has `{item}:` twice")));
            }
            self.read_header_item(item, span, tokens)?;
        }
        let body = tokens.span();
        tokens.expect("--BODY--", "a header item or `--BODY--`")?;
        for &atom in self.controllable.iter().flatten() {
            check_declared(atom, self.atoms.len(), "atom", "AP:")?;
        }
        self.acceptance.take().ok_or_else(|| Fault::new(body, "the header has no `Acceptance:`"))
    }

    /// Reads the values of the header item whose name, at `span`, has just been taken.
    fn read_header_item(
        &mut self,
        item: &str,
        span: Span,
        tokens: &mut HoaTokens<'t>,
    ) -> Result<(), Fault> {
        match item {
            "States" => self.declared_states = Some(tokens.number("the number of states")?),
            "Start" => {
                let states = self.read_conjunction(tokens)?;
                self.starts.push(states);
            }
            "AP" => self.atoms = read_atoms(tokens)?,
            "Alias" => self.read_alias(tokens)?,
            "Acceptance" => self.acceptance = Some(read_acceptance(tokens)?),
            "Occurrence" => {
                let flag = tokens.number("0 or 1")?;
                if flag.value > 1 {
                    return Err(Fault::new(flag.span, "expected 0 or 1"));
                }
                self.has_occurrence_acceptance = flag.value == 1;
            }
            "name" => {
                let (name, _) = tokens.eat_string().ok_or_else(|| tokens.expected("a string"))?;
                self.name = Some(name);
            }
            "controllable-AP" => {
                self.controllable = Some(std::iter::from_fn(|| tokens.eat_number()).collect());
            }
            "State" => return Err(Fault::new(span, "`--BODY--` must come before the first state")),
            _ => self.skip_header_item(item, span, tokens),
        }
        Ok(())
    }

    fn skip_header_item(&mut self, item: &str, span: Span, tokens: &mut HoaTokens) {
        if item.starts_with(char::is_uppercase) && self.warnings.len() < MAX_WARNINGS {
            let item = quote(item);
            let message =
                format!("munu ignores {item}, though its capital says that it affects the meaning");
            self.warnings.push(Fault::new(span, message));
        }
        while let Kind::Name(_) | Kind::Number(_) | Kind::Text | Kind::Sign("!") = tokens.kind() {
            tokens.take();
        }
    }

    fn read_alias(&mut self, tokens: &mut HoaTokens<'t>) -> Result<(), Fault> {
        let Kind::Alias(name) = tokens.kind() else {
            return Err(tokens.expected("an alias, such as `@a`"));
        };
        let span = tokens.take().span;
        let term = self.labels.parse_label(tokens)?;
        if self.labels.aliases.insert(name, term).is_some() {
            return Err(Fault::new(span, format!("the alias {} is defined twice", quote(name))));
        }
        Ok(())
    }

    fn read_state_number(&mut self, tokens: &mut HoaTokens) -> Result<Number, Fault> {
        let state = tokens.number("the number of a state")?;
        state.record_in(&mut self.highest_state);
        Ok(state)
    }

    /// Reads states that are joined by `&`.
    fn read_conjunction(&mut self, tokens: &mut HoaTokens) -> Result<Vec<u32>, Fault> {
        let states = tokens.separated("&", |tokens| Ok(self.read_state_number(tokens)?.value))?;
        Ok(sorted_set(states))
    }

    /// Reads `[label]` if it comes next.
    fn read_label(&mut self, tokens: &mut HoaTokens<'t>) -> Result<Option<Id<Term>>, Fault> {
        if !tokens.eat("[") {
            return Ok(None);
        }
        let label = self.labels.parse_label(tokens)?;
        tokens.expect("]", "`&`, `|` or `]`")?;
        Ok(Some(label))
    }

    /// Reads what follows `State:`. The state's own label and marks are moved to its edges.
    fn read_state(&mut self, tokens: &mut HoaTokens<'t>, sets: u32) -> Result<(), Fault> {
        let state_label = self.read_label(tokens)?;
        let state = self.read_state_number(tokens)?;
        let name = tokens.eat_string().map(|(name, _)| name);
        let entry = StateEntry { name, row: self.edges.row_count() as u32 };
        if self.entries.insert(state.value, entry).is_some() {
            let message = format!("state {} has a second entry", state.value);
            return Err(Fault::new(state.span, message));
        }
        let state_marks = read_marks(tokens, sets, Vec::new())?;

        let edges_have_labels = tokens.at("[");
        let mut edge_count = 0;
        while matches!(tokens.kind(), Kind::Number(_) | Kind::Sign("[")) {
            let span = tokens.span();
            let edge_label = self.read_label(tokens)?;
            if edge_label.is_some() && state_label.is_some() {
                return Err(Fault::new(span, "the state has a label, so its edges can have none"));
            }
            if edge_label.is_some() != edges_have_labels {
                let message = "either all edges of a state have labels, or none has";
                return Err(Fault::new(span, message));
            }
            let explicit_label = edge_label.or(state_label);
            let label = explicit_label.unwrap_or_else(|| self.implicit_label(edge_count));
            let targets = self.read_conjunction(tokens)?;
            let marks = read_marks(tokens, sets, state_marks.clone())?;
            self.edges.push_item(Edge { label, targets, marks });
            edge_count += 1;
        }
        if edge_count > 0 && !edges_have_labels && state_label.is_none() {
            self.check_one_edge_per_letter(state, edge_count)?;
        }
        // This closes the row of the edges just pushed.
        self.edges.push_row([]);
        Ok(())
    }

    /// The label of the unlabelled edge at position `letter`, whose bits say which atoms hold.
    /// Looking at 32 atoms is enough: with more, no file has an edge for every letter.
    fn implicit_label(&mut self, letter: u64) -> Id<Term> {
        let terms = &mut self.labels.terms;
        let mut literals = Vec::new();
        for atom in 0..self.atoms.len().min(32) as u32 {
            let holds = (letter >> atom) & 1 == 1;
            literals.push(terms.add(Term::Variable(atom, holds)));
        }
        terms.conjunction(literals)
    }

    fn check_one_edge_per_letter(&self, state: Number, edge_count: u64) -> Result<(), Fault> {
        let atoms = self.atoms.len();
        if 1u64.checked_shl(atoms as u32) == Some(edge_count) {
            return Ok(());
        }
        let message = format!(
            "edges without labels stand for the 2^{atoms} letters, but state {} has {}",
            state.value,
            counted(edge_count, "edge")
        );
        Err(Fault::new(state.span, message))
    }

    /// Turns the labels into guards, and puts the states in order.
    fn finish(mut self, acceptance: Acceptance, budget: &Budget) -> Result<WordAutomaton, Error> {
        let state_count = self.entries.len();
        budget.check_size(state_count as u64, "states")?;
        let mut letters = Letters::new(self.atoms.len(), budget)?;
        let mut label_values = Vec::new();
        self.labels.terms.evaluate(&mut label_values, &mut letters)?;

        let mut guards = letters.constants();
        let mut transitions = Adjacency::default();
        let mut state_names = Vec::new();
        for state in 0..state_count as u32 {
            let entry = self.entries.remove(&state).unwrap_or_default();
            state_names.push(entry.name);
            transitions.push_row(self.edges[entry.row].iter().map(|edge| Transition {
                guard: letters.copy(label_values[edge.label.index()], &mut guards),
                targets: edge.targets.clone(),
                marks: edge.marks.clone(),
            }));
        }
        let values = |atoms: Vec<Number>| atoms.iter().map(|atom| atom.value).collect();
        Ok(WordAutomaton {
            name: self.name,
            atoms: self.atoms,
            guards,
            starts: self.starts,
            transitions,
            state_names,
            acceptance,
            has_occurrence_acceptance: self.has_occurrence_acceptance,
            controllable: self.controllable.map(values),
        })
    }
}

/// Refuses a number that is not below the `count` that the header's `item` gives.
fn check_declared(number: Number, count: usize, noun: &str, item: &str) -> Result<(), Fault> {
    let Number { value, span } = number;
    if (value as usize) < count {
        return Ok(());
    }
    let count = counted(count as u64, noun);
    let message = format!("there is no {noun} {value}: `{item}` declares {count}, counted from 0");
    Err(Fault::new(span, message))
}

fn sorted_set(mut numbers: Vec<u32>) -> Vec<u32> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// Reads `{0 1}` if it comes next, and returns those marks together with `marks`.
fn read_marks(tokens: &mut HoaTokens, sets: u32, mut marks: Vec<u32>) -> Result<Vec<u32>, Fault> {
    if tokens.eat("{") {
        while !tokens.eat("}") {
            let set = tokens.number("the number of a set, or `}`")?;
            check_declared(set, sets as usize, "set", "Acceptance:")?;
            marks.push(set.value);
        }
    }
    Ok(sorted_set(marks))
}

/// Reads what follows `AP:`.
fn read_atoms(tokens: &mut HoaTokens) -> Result<Vec<(String, Span)>, Fault> {
    let count = tokens.number("the number of atoms")?;
    let atoms: Vec<(String, Span)> = std::iter::from_fn(|| tokens.eat_string()).collect();
    let mut names = FxHashSet::default();
    for (name, span) in &atoms {
        if !names.insert(name) {
            return Err(Fault::new(*span, format!("the atom {} is declared twice", quote(name))));
        }
    }
    if atoms.len() == count.value as usize {
        return Ok(atoms);
    }
    let list_has_ended = matches!(tokens.kind(), Kind::Header(_) | Kind::Sign("--BODY--"));
    if !list_has_ended {
        return Err(tokens.expected("the name of an atom, in quotes"));
    }
    let promised = counted(count.value.into(), "atom");
    let message = format!("this promises {promised}, but the list has {}", atoms.len());
    Err(Fault::new(count.span, message))
}

/// Reads what follows `Acceptance:`.
fn read_acceptance(tokens: &mut HoaTokens) -> Result<Acceptance, Fault> {
    // Each set takes two variables: one for itself, and one for its complement.
    const MAX_SETS: usize = MAX_VARIABLES / 2;

    let sets = tokens.number("the number of sets")?;
    if sets.value as usize > MAX_SETS {
        let message = format!("munu takes at most {MAX_SETS} sets");
        return Err(Fault::new(sets.span, message).into_limit());
    }
    let mut formulas = Formulas::default();
    let root = formulas.parse_acceptance(tokens)?;
    if let Some(set) = formulas.highest {
        check_declared(set, sets.value as usize, "set", "Acceptance:")?;
    }
    Ok(Acceptance { sets: sets.value, terms: formulas.terms, root })
}
