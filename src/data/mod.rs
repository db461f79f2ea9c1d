//! mCRL2's data language.
//!
//! Expressions are parsed (`syntax`), typed (`types`), and compiled and evaluated (`eval`) to `values`.
//! `quantifiers` finds the cases that decide a quantifier. A model spells its constants as `literals`,
//! and `labels` matches those with the actions of a formula.

mod eval;
mod labels;
mod literals;
mod quantifiers;
mod stack;
pub(crate) mod syntax;
mod types;
mod values;

pub(crate) use eval::{Compiled, Evaluated, Evaluator, Halt, decided, with_bound};
pub(crate) use labels::{
    LabelIndex, MclType, PatternShape, STRING_CONSTRUCTOR, Slot, Spelling, decode_escapes,
    parse_decimal,
};
pub(crate) use literals::{
    Literal, LiteralId, Literals, action_names, check_digits, fingerprint, split_outside_brackets,
    unreadable,
};
pub(crate) use quantifiers::{Need, Outside, Quantifier, Restriction, for_each_case};
pub(crate) use stack::Stack;
pub(crate) use syntax::binder_scope::{EarlyEnd, quantifier_warnings};
pub(crate) use syntax::declarations::{Declarations, ends_section, is_data_section};
pub(crate) use syntax::expression::{
    Binary, Binding, Comparison, Expression, Expressions, Shape, Unary,
};
pub(crate) use syntax::parser::{
    WrittenAction, parse_arguments, parse_comparand, parse_condition, parse_expression,
    parse_multi_action,
};
pub(crate) use syntax::sort_syntax::{
    Declared, SortShape, WrittenSort, parse_sort, parse_variables,
};
pub(crate) use types::builtins::Builtin;
pub(crate) use types::signature::Signature;
pub(crate) use types::sorts::{ACTION, ANY, BOOL, INT, NAT, POS, REAL, SortId, is_number};
pub(crate) use types::term::{Binder, Operator, Program, Term, TermId, VariableId, Variables};
pub(crate) use types::tokens::TermToken;
pub(crate) use types::typer::{IsConstructor, Typer};
pub(crate) use types::wildcards::{WILDCARD, mentions_wildcard};
pub(crate) use values::{Heap, Kind, Value};
