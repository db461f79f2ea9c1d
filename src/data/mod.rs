//! mCRL2's data: expressions and declarations as written, their typing, their values, and the cases
//! that decide a quantifier.

mod eval;
mod quantifiers;
pub(crate) mod syntax;
mod types;

pub(crate) use eval::evaluate::{Evaluator, Halt};
pub(crate) use eval::label::{action_names, fingerprint, unreadable};
pub(crate) use eval::stack::Stack;
pub(crate) use eval::value::{Value, ValueId, Values};
pub(crate) use quantifiers::label_index::LabelIndex;
pub(crate) use quantifiers::range::{Outside, Restriction};
pub(crate) use syntax::declarations::{Declarations, is_data_section};
pub(crate) use syntax::expression::{
    Binary, Binding, Comparison, Expression, Expressions, Shape, Unary,
};
pub(crate) use syntax::parser::{parse_arguments, parse_condition, parse_expression};
pub(crate) use syntax::sort_syntax::{Declared, parse_sort, parse_variables};
pub(crate) use types::signature::Signature;
pub(crate) use types::sorts::{ACTION, ANY, BOOL, INT, NAT, POS, SortId};
pub(crate) use types::term::{Operator, Program, Term, TermId, VariableId};
pub(crate) use types::typer::{IsConstructor, Typer};
