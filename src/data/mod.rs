//! mCRL2's data: expressions and declarations as written, their typing, their values, and the cases
//! that decide a quantifier.

mod builtins;
mod calls;
mod compute;
mod declarations;
mod enumerate;
mod evaluate;
mod expression;
mod label;
mod matching;
mod offers;
mod operations;
mod parser;
mod print;
mod quantify;
mod signature;
mod sort_syntax;
mod sorts;
mod stack;
mod support;
mod term;
mod typer;
mod typing;
mod value;

pub(crate) use declarations::{Declarations, is_data_section};
pub(crate) use evaluate::{Evaluator, Halt, attempt};
pub(crate) use expression::{Binary, Binding, Comparison, Expression, Expressions, Shape, Unary};
pub(crate) use label::{action_names, fingerprint, unreadable};
pub(crate) use offers::Offers;
pub(crate) use parser::{parse_arguments, parse_condition, parse_expression};
pub(crate) use signature::Signature;
pub(crate) use sort_syntax::{Declared, parse_sort, parse_variables};
pub(crate) use sorts::{ACTION, ANY, BOOL, INT, NAT, POS, SortId};
pub(crate) use stack::Stack;
pub(crate) use support::{Outside, Support};
pub(crate) use term::{Operator, Program, TermId, VariableId};
pub(crate) use typer::{IsConstructor, Typer};
pub(crate) use value::{Value, Values};
