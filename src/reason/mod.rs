//! Questions about properties without a model, and the constructions of the four papers.
//!
//! `decide` answers whether a property can hold or implies another, with the tableau of `satisfy`.
//! `separate` builds the disjunctive form from that tableau, and reads separators off it. `collapse`
//! removes alternation, `classify` places a language of words in Landweber's hierarchy, and `lattice`
//! orders terms in all lattices. The `mediator`'s game serves both satisfiability and lattices.
//! `reduce` makes results small, and `least_class` finds the alternation that a property needs. Both rest on
//! the `prover`.

pub(crate) mod classify;
pub(crate) mod collapse;
pub(crate) mod decide;
pub(crate) mod lattice;
pub(crate) mod least_class;
pub(crate) mod mediator;
mod prover;
mod reduce;
pub(crate) mod satisfy;
pub(crate) mod separate;
