//! The symbols and terms of a stream, in flat tables. A term's arguments come before it, so there is no cycle.

use crate::base::collections::{Id, Pool};

pub(super) type SymbolId = Id<Symbol>;
pub(super) type TermId = Id<Term>;

/// The symbols that give a model its structure. Any other is a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Integer,
    EmptyList,
    List,
    Transition,
    ProbabilisticTransition,
    InitialState,
    MultiAction,
    Action,
    ActionName,
    EmptyTree,
    SingleTree,
    Tree,
    SortName,
    FunctionSort,
    ContainerSort,
    StructSort,
    StructConstructor,
    StructField,
    Alias,
    Equation,
    Function,
    Variable,
    Application,
    Binder,
    Where,
    Assignment,
    Name,
}

impl Head {
    fn of(name: &str, arity: u64) -> Head {
        match (name, arity) {
            ("<aterm_int>", _) => Head::Integer,
            ("<empty_list>", 0) => Head::EmptyList,
            ("<list_constructor>", 2) => Head::List,
            ("transition", 0) => Head::Transition,
            ("probabilistic_transition", 0) => Head::ProbabilisticTransition,
            ("initial_state", 0) => Head::InitialState,
            ("TimedMultAct", 2) => Head::MultiAction,
            ("Action", 2) => Head::Action,
            ("ActId", 2) => Head::ActionName,
            ("@empty@", 0) => Head::EmptyTree,
            ("@single_node@", 1) => Head::SingleTree,
            ("@node@", 2) => Head::Tree,
            ("SortId", 1) => Head::SortName,
            ("SortArrow", 2) => Head::FunctionSort,
            ("SortCons", 2) => Head::ContainerSort,
            ("SortStruct", 1) => Head::StructSort,
            ("StructCons", 3) => Head::StructConstructor,
            ("StructProj", 2) => Head::StructField,
            ("SortRef", 2) => Head::Alias,
            ("DataEqn", 4) => Head::Equation,
            ("OpIdNoIndex", 2) => Head::Function,
            ("DataVarId", 2) => Head::Variable,
            ("DataAppl", 2..) => Head::Application,
            ("Binder", 3) => Head::Binder,
            ("Whr", 2) => Head::Where,
            ("DataVarIdInit", 2) => Head::Assignment,
            _ => Head::Name,
        }
    }
}

pub(super) struct Symbol {
    pub name: Box<str>,
    pub arity: u64,
    pub head: Head,
}

pub(super) struct Term {
    symbol: SymbolId,
    /// Where its arguments start. An integer has its two halves there.
    first: u32,
}

#[derive(Default)]
pub(super) struct Terms {
    pub symbols: Pool<Symbol>,
    terms: Pool<Term>,
    arguments: Vec<TermId>,
    name_bytes: usize,
}

impl Terms {
    pub fn add_symbol(&mut self, name: &str, arity: u64) {
        self.name_bytes += name.len();
        self.symbols.add(Symbol { name: name.into(), arity, head: Head::of(name, arity) });
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = TermId> {
        self.terms.ids()
    }

    /// The memory that the tables take.
    pub fn bytes(&self) -> u64 {
        let symbols = self.symbols.len() * size_of::<Symbol>() + self.name_bytes;
        (symbols + size_of_val(self.terms.items()) + size_of_val(&*self.arguments)) as u64
    }

    pub fn argument_count(&self) -> u64 {
        self.arguments.len() as u64
    }

    /// Starts a term. Its arguments or its value must follow.
    #[inline]
    pub fn push(&mut self, symbol: SymbolId) -> TermId {
        self.terms.add(Term { symbol, first: self.arguments.len() as u32 })
    }

    #[inline]
    pub fn push_argument(&mut self, argument: TermId) {
        self.arguments.push(argument);
    }

    pub fn push_value(&mut self, value: u64) {
        self.arguments.extend([value as u32, (value >> 32) as u32].map(TermId::from_u32));
    }

    /// Forgets the last term.
    #[inline]
    pub fn pop(&mut self) {
        if let Some(term) = self.terms.pop() {
            self.arguments.truncate(term.first as usize);
        }
    }

    #[inline]
    pub fn head(&self, term: TermId) -> Head {
        self.symbols[self.terms[term].symbol].head
    }

    /// The head of a term, with its arguments.
    #[inline]
    pub fn view(&self, term: TermId) -> (Head, &[TermId]) {
        let Term { symbol, first } = self.terms[term];
        let Symbol { head, arity, .. } = self.symbols[symbol];
        let count = if head == Head::Integer { 0 } else { arity as usize };
        (head, &self.arguments[first as usize..][..count])
    }

    /// The name of a term's symbol.
    pub fn text(&self, term: TermId) -> &str {
        &self.symbols[self.terms[term].symbol].name
    }

    pub fn integer(&self, term: TermId) -> Option<u64> {
        if self.head(term) != Head::Integer {
            return None;
        }
        let halves = &self.arguments[self.terms[term].first as usize..];
        Some(u64::from(halves[0].to_u32()) | u64::from(halves[1].to_u32()) << 32)
    }

    /// The elements, if the term is a list.
    pub fn list(&self, mut term: TermId) -> Option<Vec<TermId>> {
        let mut elements = Vec::new();
        while let (Head::List, &[first, rest]) = self.view(term) {
            elements.push(first);
            term = rest;
        }
        (self.head(term) == Head::EmptyList).then_some(elements)
    }

    /// The name and the arguments, if the term is a constant or the call of a function by its name.
    pub fn call(&self, term: TermId) -> Option<(&str, &[TermId])> {
        let (function, arguments) = match self.view(term) {
            (Head::Application, [function, arguments @ ..]) => (*function, arguments),
            _ => (term, &[][..]),
        };
        match self.view(function) {
            (Head::Function, &[name, _]) => Some((self.text(name), arguments)),
            _ => None,
        }
    }
}
