//! The classes of structures, and their names.

use std::fmt;
use std::str::FromStr;

use crate::base::text::{Diagnostic, Error, choose, counted, quote};
use crate::logic::property::Property;

/// A class of structures, on which a collapsed property is equivalent to its original.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Every transition system.
    All,
    /// Finite acyclic graphs.
    Dag,
    /// Infinite words: each state has one successor.
    Words,
    /// Infinite nested words, with the actions `next` and `jump`.
    NestedWords,
    /// Acyclic graphs in which every infinite path passes layers of at most this many states for ever.
    Bdag(u64),
    /// Finite graphs that are acyclic without some set of at most this many states.
    Fvs(u64),
    /// Finite graphs that are acyclic without some set of at most this many transitions.
    Fes(u64),
    /// Finite graphs whose strongly connected components have at most this many states.
    Scc(u64),
    /// Infinite binary trees, with the actions `l` and `r`.
    Trees,
    /// Complete lattices, for terms without modalities. See [`Order`](crate::Order).
    Lattices,
    /// Graphs, finite or not, in which a state has every transition of the states that it reaches: with
    /// `s --a--> t --b--> u` there is `s --b--> u`. With one label, these are the transitive graphs.
    Transitive,
}

/// Makes a class from its bound, which it ignores if the class has none.
type Constructor = fn(u64) -> Class;

impl Class {
    /// How each kind of class is written.
    const KINDS: [(&str, Constructor); 11] = [
        ("all", |_| Class::All),
        ("dag", |_| Class::Dag),
        ("words", |_| Class::Words),
        ("nested-words", |_| Class::NestedWords),
        ("bdag:W", Class::Bdag),
        ("fvs:K", Class::Fvs),
        ("fes:K", Class::Fes),
        ("scc:K", Class::Scc),
        ("transitive", |_| Class::Transitive),
        ("trees", |_| Class::Trees),
        ("lattices", |_| Class::Lattices),
    ];

    /// The class that `properties` are read on. If one of them is on words, `All` means `Words`, and
    /// any other class is an error.
    pub(crate) fn for_properties<'p>(
        self,
        properties: impl IntoIterator<Item = &'p Property>,
    ) -> Result<Class, Error> {
        let Some(on_words) = properties.into_iter().find(|property| property.is_on_words()) else {
            return Ok(self);
        };
        if matches!(self, Class::All | Class::Words) {
            return Ok(Class::Words);
        }
        let cause = format!("this speaks of infinite words, and not of {self}");
        Err(Error::input(Diagnostic::new(cause).in_file(&on_words.source.name)))
    }

    /// The width of the bottlenecked DAGs that its members unfold to, if that is bounded.
    pub(super) fn width(self) -> Option<u64> {
        match self {
            Class::All | Class::Scc(_) | Class::Trees | Class::Lattices | Class::Transitive => None,
            Class::Dag => Some(0),
            Class::Words | Class::NestedWords => Some(1),
            Class::Bdag(width) | Class::Fvs(width) | Class::Fes(width) => Some(width),
        }
    }

    /// Its name and its members.
    pub(crate) fn explained(self) -> String {
        format!("{self} ({})", self.members())
    }

    /// Its members, in words.
    pub(crate) fn members(self) -> String {
        match self {
            Class::All => "every model".to_owned(),
            Class::Trees => "infinite binary trees".to_owned(),
            Class::Lattices => "every complete lattice".to_owned(),
            Class::Transitive => {
                "models in which a state has each step of its successors".to_owned()
            }
            Class::Dag => "finite models without a cycle".to_owned(),
            Class::Words => "infinite words".to_owned(),
            Class::NestedWords => "infinite nested words".to_owned(),
            Class::Bdag(width) => format!("bottlenecked DAGs of width at most {width}"),
            Class::Fvs(size) => {
                format!("finite models in which {} can meet every cycle", counted(size, "state"))
            }
            Class::Fes(size) => format!(
                "finite models in which {} can meet every cycle",
                counted(size, "transition")
            ),
            Class::Scc(size) => {
                format!("finite models whose components have at most {}", counted(size, "state"))
            }
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Class::All => write!(f, "all"),
            Class::Trees => write!(f, "trees"),
            Class::Lattices => write!(f, "lattices"),
            Class::Transitive => write!(f, "transitive"),
            Class::Dag => write!(f, "dag"),
            Class::Words => write!(f, "words"),
            Class::NestedWords => write!(f, "nested-words"),
            Class::Bdag(width) => write!(f, "bdag:{width}"),
            Class::Fvs(size) => write!(f, "fvs:{size}"),
            Class::Fes(size) => write!(f, "fes:{size}"),
            Class::Scc(size) => write!(f, "scc:{size}"),
        }
    }
}

impl FromStr for Class {
    type Err = Error;

    fn from_str(text: &str) -> Result<Class, Error> {
        let (name, bound) = match text.split_once(':') {
            Some((name, bound)) => (name, Some(bound)),
            None => (text, None),
        };
        let has_that_name = |syntax: &str| {
            syntax.split(':').next().is_some_and(|own| own.eq_ignore_ascii_case(name))
        };
        let &(syntax, constructor) =
            match Class::KINDS.iter().find(|(syntax, _)| has_that_name(syntax)) {
                Some(kind) => kind,
                // This gives the error that lists the classes.
                None => choose(text, "a class", &Class::KINDS, |(syntax, _)| syntax)?,
            };
        let invalid = |cause: &str| {
            Error::input(Diagnostic::new(format!("{} is not a class: {cause}", quote(text))))
        };

        let takes_bound = syntax.contains(':');
        if !takes_bound {
            return match bound {
                None => Ok(constructor(0)),
                Some(_) => Err(invalid(&format!("{syntax} takes no number"))),
            };
        }
        let Some(bound) = bound.and_then(|bound| bound.parse().ok()) else {
            return Err(invalid(&format!("it needs a whole number below 2^64, as in {name}:2")));
        };
        match constructor(bound) {
            Class::Scc(0) => Err(invalid("a component has at least 1 state")),
            class => Ok(class),
        }
    }
}
