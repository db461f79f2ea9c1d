//! The data language.

mod expressions;
mod quantifiers;
