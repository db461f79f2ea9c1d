//! Generators of models, formulas and games: random ones, those of the papers, and those on which
//! some algorithm is slow.
//!
//! The same arguments and seed give the same result in every release. So the order in which a
//! generator draws its random numbers, and the ranges that it draws from, must never change.

mod catalogue;
mod formulas;
mod game_tree;
mod games;
mod lower_bounds;
mod models;
mod trees;
mod words;

use oorandom::Rand64;

use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, choose};
use crate::io::document::Document;
use catalogue::FAMILIES;

/// Stands for the file name of what is generated.
const SOURCE_NAME: &str = "<generated>";

/// A scalable family of models, formulas or games.
///
/// ```
/// use munu::{Budget, Document, Family};
///
/// let generated = Family::named("two-counters")?.generate(&[3], 0, &Budget::new())?;
/// assert!(matches!(generated, Document::Game(game) if game.vertex_count() == 42));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Debug)]
pub struct Family {
    name: &'static str,
    parameters: &'static [Parameter],
    about: &'static str,
    build: fn(&Request) -> Result<Document, Error>,
}

/// A parameter of a family. Its argument is at least 1.
#[derive(Debug)]
struct Parameter {
    name: &'static str,
    /// `None` if the argument is required.
    default: Option<u64>,
}

impl Family {
    /// Every family.
    pub fn all() -> &'static [Family] {
        FAMILIES
    }

    /// The family of this name.
    pub fn named(name: &str) -> Result<&'static Family, Error> {
        choose(name, "a family", FAMILIES, |family| family.name)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        self.name
    }

    /// Its name and parameters, with the defaults of the optional ones.
    pub fn usage(&self) -> String {
        let mut usage = self.name.to_owned();
        for Parameter { name, default } in self.parameters {
            match default {
                Some(default) => usage += &format!(" [{name}={default}]"),
                None => usage += &format!(" {name}"),
            }
        }
        usage
    }

    /// What its members are, in a line.
    pub fn about(&self) -> &str {
        self.about
    }

    /// Builds a member. Only random families use the seed.
    pub fn generate(
        &self,
        arguments: &[u64],
        seed: u64,
        budget: &Budget,
    ) -> Result<Document, Error> {
        let arguments = self.with_defaults(arguments)?;
        budget.report("generating", 0, None);
        (self.build)(&Request { arguments, seed, budget })
    }

    /// Validates the given arguments, and returns one for each parameter.
    fn with_defaults(&self, given: &[u64]) -> Result<Vec<u64>, Error> {
        if given.len() > self.parameters.len() {
            return Err(self.usage_error("there are too many arguments".to_owned()));
        }
        let mut arguments = Vec::new();
        for (index, &Parameter { name, default }) in self.parameters.iter().enumerate() {
            match given.get(index).copied().or(default) {
                None => return Err(self.usage_error(format!("{name} is missing"))),
                Some(0) => return Err(self.usage_error(format!("{name} must be at least 1"))),
                Some(argument) => arguments.push(argument),
            }
        }
        Ok(arguments)
    }

    fn usage_error(&self, cause: String) -> Error {
        Error::input(Diagnostic::new(cause).with_help(format!("the family is: {}", self.usage())))
    }
}

/// Which member of a family is wanted.
struct Request<'a> {
    /// One for each parameter. The first is called the *scale*.
    arguments: Vec<u64>,
    seed: u64,
    budget: &'a Budget,
}

impl Request<'_> {
    /// The scale of a model or a game. Fails if `size(scale)` of these `things` exceed the budget.
    fn checked_scale(&self, things: &str, size: impl Fn(u128) -> u128) -> Result<u32, Error> {
        let scale = self.arguments[0];
        // This leaves a scale that fits in 32 bits, so that `size` has room to multiply.
        self.budget.check_size(scale, things)?;
        self.budget.check_size(saturate(size(scale.into())), things)?;
        Ok(scale as u32)
    }

    /// The scale of a formula. Fails if `node_count(scale)` nodes exceed the budget.
    fn checked_formula_scale(&self, node_count: impl Fn(u128) -> u128) -> Result<u64, Error> {
        let scale = self.arguments[0];
        self.budget.check_automaton(0, scale)?;
        self.budget.check_automaton(0, saturate(node_count(scale.into())))?;
        Ok(scale)
    }

    /// A generator of random numbers that starts from the seed.
    fn random(&self) -> Rand64 {
        Rand64::new(self.seed.into())
    }
}

fn saturate(size: u128) -> u64 {
    size.try_into().unwrap_or(u64::MAX)
}

fn invalid_argument(cause: impl Into<String>) -> Error {
    Error::input(Diagnostic::new(cause))
}
