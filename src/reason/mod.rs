//! Questions about properties without a model, and the constructions of the four papers.
//!
//! `decide` answers whether a property can hold or implies another, with the tableau of `satisfy`.
//! `separate` builds the disjunctive form from that tableau, and reads separators off it. `collapse`
//! removes alternation, `classify` places a language of words in Landweber's hierarchy, and `lattice`
//! orders terms in all lattices. The `mediator`'s game serves both satisfiability and lattices.

pub(crate) mod classify;
pub(crate) mod collapse;
pub(crate) mod decide;
pub(crate) mod lattice;
pub(crate) mod mediator;
pub(crate) mod satisfy;
pub(crate) mod separate;
