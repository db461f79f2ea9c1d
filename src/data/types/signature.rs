//! What the declarations say: the sorts, and the functions and actions with theirs.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::Builtin;
use super::sorts::{Sort, SortId, Sorts};
use crate::base::collections::{Id, Pool};
use crate::data::Comparison;

/// Constructors have ids in the order of their declaration, which is the order of their values.
pub(crate) type FunctionId = Id<Function>;

pub(crate) struct Function {
    pub name: Box<str>,
    pub parameters: Vec<SortId>,
    pub result: SortId,
    pub role: Role,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Role {
    Mapping,
    Constructor,
    /// For each constructor that has the field: its place.
    Projection(Vec<(FunctionId, usize)>),
    Recogniser(FunctionId),
    /// Holds the equations that a specification adds to a built-in, for these sorts.
    Builtin(Builtin),
}

#[derive(Default)]
pub(crate) struct Signature {
    /// What all spans point into.
    pub text: Arc<str>,
    pub sorts: Sorts,
    pub sort_names: FxHashMap<Box<str>, SortId>,
    pub structures: FxHashSet<SortId>,
    pub functions: Pool<Function>,
    pub by_name: FxHashMap<Box<str>, Vec<FunctionId>>,
    /// The sorts of the arguments, for each declaration of an action.
    pub actions: FxHashMap<Box<str>, Vec<Vec<SortId>>>,
    constructors: FxHashMap<SortId, Vec<FunctionId>>,
    extensions: FxHashMap<Builtin, Vec<FunctionId>>,
}

impl Signature {
    pub fn for_text(text: &str) -> Signature {
        Signature { text: text.into(), ..Signature::default() }
    }

    /// Declares a function, unless there is one of that name and sort.
    pub fn declare(&mut self, function: Function) -> FunctionId {
        let overloads = match function.role {
            Role::Builtin(builtin) => self.extensions.entry(builtin).or_default(),
            _ => self.by_name.entry(function.name.clone()).or_default(),
        };
        for &id in overloads.iter() {
            let known = &mut self.functions[id];
            if known.parameters == function.parameters && known.result == function.result {
                // Several constructors of a structure may have a field of one name.
                if let (Role::Projection(fields), Role::Projection(more)) =
                    (&mut known.role, &function.role)
                {
                    fields.extend(more);
                }
                return id;
            }
        }
        let id = FunctionId::new(self.functions.len());
        overloads.push(id);
        if function.role == Role::Constructor {
            self.constructors.entry(function.result).or_default().push(id);
        }
        self.functions.add(function)
    }

    pub fn functions_named(&self, name: &str) -> &[FunctionId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether a function of that name has no parameters.
    pub fn has_constant(&self, name: &str) -> bool {
        self.functions_named(name).iter().any(|&id| self.functions[id].parameters.is_empty())
    }

    pub fn constructors_of(&self, sort: SortId) -> &[FunctionId] {
        self.constructors.get(&sort).map_or(&[], Vec::as_slice)
    }

    /// The functions that hold equations for a built-in.
    pub fn extensions_of(&self, builtin: Builtin) -> &[FunctionId] {
        self.extensions.get(&builtin).map_or(&[], Vec::as_slice)
    }

    /// The function that holds the equations for a comparison on a sort, if there are any.
    pub fn own_comparison(&self, comparison: Comparison, sort: SortId) -> Option<FunctionId> {
        let mut extensions = self.extensions_of(Builtin::Compare(comparison)).iter().copied();
        extensions.find(|&id| self.functions[id].parameters[0] == sort)
    }

    /// Whether equations can make different terms of the sort, or of one inside it, equal.
    pub fn has_defined_equality(&self, sort: SortId) -> bool {
        let has_any = !self.extensions_of(Builtin::Compare(Comparison::Equal)).is_empty();
        has_any
            && self.reaches(sort, |inner| self.own_comparison(Comparison::Equal, inner).is_some())
    }

    /// Whether a declared sort has no constructors, so that its values are terms of mappings.
    pub fn is_abstract(&self, sort: SortId) -> bool {
        matches!(self.sorts[sort], Sort::Named(_)) && self.constructors_of(sort).is_empty()
    }

    pub fn is_function(&self, sort: SortId) -> bool {
        matches!(self.sorts[sort], Sort::Function(..))
    }

    /// Whether a function, as a value, fits the sort.
    pub fn is_function_of_sort(&self, id: FunctionId, sort: SortId) -> bool {
        let function = &self.functions[id];
        match &self.sorts[sort] {
            Sort::Function(from, to) => {
                **from == *function.parameters && self.sorts.fits(function.result, *to)
            }
            other => *other == Sort::Any,
        }
    }

    /// The parameters of a function and of the functions that it returns, a list for each application.
    pub fn layers(&self, id: FunctionId) -> impl Iterator<Item = (&[SortId], SortId)> {
        let function = &self.functions[id];
        let first = (!function.parameters.is_empty())
            .then_some((&function.parameters[..], function.result));
        std::iter::successors(first, |&(_, result)| match &self.sorts[result] {
            Sort::Function(from, to) => Some((&from[..], *to)),
            _ => None,
        })
    }

    /// The parameters of all those applications, in one list.
    pub fn flat_parameters(&self, id: FunctionId) -> impl Iterator<Item = SortId> {
        self.layers(id).flat_map(|(parameters, _)| parameters.iter().copied())
    }

    /// Whether a function applied to so many arguments in all is still a function.
    pub fn lacks_arguments(&self, id: FunctionId, arguments: usize) -> bool {
        self.result_after(id, arguments).is_none_or(|sort| self.is_function(sort))
    }

    /// The sort of a function applied to so many arguments in all, unless it still lacks its first.
    pub fn result_after(&self, id: FunctionId, arguments: usize) -> Option<SortId> {
        if self.functions[id].parameters.is_empty() {
            return Some(self.functions[id].result);
        }
        let mut taken = 0;
        self.layers(id).find_map(|(parameters, result)| {
            taken += parameters.len();
            (taken == arguments).then_some(result)
        })
    }

    /// Whether `test` holds of the sort, or of one that its values can hold.
    pub fn reaches(&self, sort: SortId, test: impl Fn(SortId) -> bool) -> bool {
        let mut seen = FxHashSet::default();
        let mut stack = vec![sort];
        while let Some(sort) = stack.pop() {
            if !seen.insert(sort) {
                continue;
            }
            if test(sort) {
                return true;
            }
            stack.extend(self.sorts.element(sort));
            for &constructor in self.constructors_of(sort) {
                stack.extend(&self.functions[constructor].parameters);
            }
        }
        false
    }
}
