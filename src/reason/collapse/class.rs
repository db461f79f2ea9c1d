//! The classes of structures, and the choices of a collapse.

use std::fmt;
use std::str::FromStr;

use crate::base::text::{Diagnostic, Error, choose, counted, named_options, quote};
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
}

type WithBound = fn(u64) -> Class;

impl Class {
    const KINDS: [(&str, WithBound); 10] = [
        ("all", |_| Class::All),
        ("dag", |_| Class::Dag),
        ("words", |_| Class::Words),
        ("nested-words", |_| Class::NestedWords),
        ("bdag:W", Class::Bdag),
        ("fvs:K", Class::Fvs),
        ("fes:K", Class::Fes),
        ("scc:K", Class::Scc),
        ("trees", |_| Class::Trees),
        ("lattices", |_| Class::Lattices),
    ];

    /// A property on words makes words the default, and allows nothing else.
    pub(crate) fn for_properties<'p>(
        self,
        properties: impl IntoIterator<Item = &'p Property>,
    ) -> Result<Class, Error> {
        match (properties.into_iter().find(|property| property.is_on_words()), self) {
            (None, _) => Ok(self),
            (_, Class::All | Class::Words) => Ok(Class::Words),
            (Some(property), _) => Err(Error::input(
                Diagnostic::new(format!("this speaks of infinite words, and not of {self}"))
                    .in_file(&property.source.name),
            )),
        }
    }

    /// The width of the bottlenecked DAGs that its members unfold to, if that is bounded.
    pub(super) fn width(self) -> Option<u64> {
        match self {
            Class::All | Class::Scc(_) | Class::Trees | Class::Lattices => None,
            Class::Dag => Some(0),
            Class::Words | Class::NestedWords => Some(1),
            Class::Bdag(width) | Class::Fvs(width) | Class::Fes(width) => Some(width),
        }
    }

    /// Its name and its members.
    pub(crate) fn explained(self) -> String {
        format!("{self} ({})", self.members())
    }

    pub(crate) fn members(self) -> String {
        match self {
            Class::All => "every model".to_owned(),
            Class::Trees => "infinite binary trees".to_owned(),
            Class::Lattices => "every complete lattice".to_owned(),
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
        let (kind, bound) =
            text.split_once(':').map_or((text, None), |(kind, bound)| (kind, Some(bound)));
        let known = Class::KINDS.iter().find(|(form, _)| {
            form.split(':').next().is_some_and(|name| name.eq_ignore_ascii_case(kind))
        });
        let &(form, class) =
            known.map_or_else(|| choose(text, "a class", &Class::KINDS, |(form, _)| form), Ok)?;
        let cause = match (form.contains(':'), bound.map(str::parse)) {
            (false, None) => return Ok(class(0)),
            (true, Some(Ok(bound))) if class(bound) != Class::Scc(0) => return Ok(class(bound)),
            (true, Some(Ok(_))) => "a component has at least 1 state".to_owned(),
            (true, _) => format!("it needs a whole number below 2^64, as in {kind}:2"),
            (false, Some(_)) => format!("{form} takes no number"),
        };
        Err(Error::input(Diagnostic::new(format!("{} is not a class: {cause}", quote(text)))))
    }
}

/// The fragment that a collapse ends in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// No least and greatest fixpoints depend on each other.
    AlternationFree,
    /// Greatest fixpoints may use least ones around them.
    Sigma2,
    /// Least fixpoints may use greatest ones around them.
    Pi2,
}

/// The construction of a collapse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Rounds of approximation or, on bounded components, counters. By far the smallest.
    #[default]
    Direct,
    /// The rankings of Gutierrez, Klaedtke and Lange.
    Ranking,
    /// The lists of D'Agostino and Lenzi, for a Büchi system of covers on bounded components.
    Lists,
}

named_options!(Target, "a target", AlternationFree => "alternation-free", Sigma2 => "sigma2", Pi2 => "pi2");
named_options!(Method, "a method", Direct => "direct", Ranking => "ranking", Lists => "lists");
