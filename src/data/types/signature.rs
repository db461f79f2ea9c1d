//! What the declarations say: the sorts, and the functions and actions with theirs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sorts::{BOOL, INT, NAT, POS, REAL, Sort, SortId, Sorts};
use crate::base::collections::{Id, Pool};
use crate::base::text::{Fault, Remedy, Span, nearest, one_of, quote};
use crate::data::Comparison;
use crate::data::syntax::declarations::Declarations;
use crate::data::syntax::sort_syntax::{SortShape, WrittenConstructor, WrittenSort};

/// Aliases are resolved by recursion.
const LONGEST_ALIAS_CHAIN: usize = 256;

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
    /// An operator such as `==` that equations define on a sort that is no structure.
    Comparison(Comparison),
}

#[derive(Default)]
pub(crate) struct Signature<'a> {
    text: &'a str,
    pub sorts: Sorts,
    pub functions: Pool<Function>,
    pub by_name: FxHashMap<&'a str, Vec<FunctionId>>,
    pub constructors: FxHashMap<SortId, Vec<FunctionId>>,
    pub structures: FxHashSet<SortId>,
    pub actions: FxHashMap<&'a str, Vec<Vec<SortId>>>,
    /// The comparisons that equations define, on sorts that are no structures.
    pub comparisons: FxHashMap<(Comparison, SortId), FunctionId>,
    definitions: FxHashMap<&'a str, Option<&'a WrittenSort>>,
    resolved: FxHashMap<&'a str, SortId>,
    resolving: Vec<&'a str>,
    /// Structures that have their sort, but not yet their constructors.
    pending: Vec<(SortId, &'a [WrittenConstructor])>,
}

/// The advice for a name that nothing declares.
pub(crate) fn with_suggestion<'n>(
    fault: Fault,
    name: &str,
    known: impl Iterator<Item = &'n str>,
) -> Fault {
    let mut known = Vec::from_iter(known);
    known.sort_unstable();
    known.dedup();
    let near = nearest(name, known.into_iter());
    let near = Vec::from_iter(
        near.into_iter()
            .filter(|other| strsim::osa_distance(other, name) <= 1 + name.len() / 2)
            .map(quote),
    );
    let fault = if near.is_empty() {
        fault
    } else {
        fault.with_help(format!("did you mean {}?", one_of(near)))
    };
    fault.with_help(Remedy::GiveSpecification)
}

impl<'a> Signature<'a> {
    pub fn new(declarations: &'a Declarations, text: &'a str) -> Result<Self, Fault> {
        let mut this = Signature { text, ..Signature::default() };
        for (name, definition) in &declarations.sorts {
            let spelled = |sort: Option<&WrittenSort>| sort.map(|sort| this.spelling(sort.span));
            let before = this.definitions.get(name.of(text));
            if before.is_some_and(|&before| spelled(before) != spelled(definition.as_deref())) {
                return Err(Fault::new(
                    *name,
                    format!(
                        "the sort {} is declared twice, in different ways",
                        quote(name.of(text))
                    ),
                ));
            }
            this.definitions.insert(name.of(text), definition.as_deref());
        }
        for (name, _) in &declarations.sorts {
            this.named(*name)?;
        }
        for (list, role) in [
            (&declarations.constructors, Role::Constructor),
            (&declarations.mappings, Role::Mapping),
        ] {
            for declared in list {
                let (parameters, result) = match this
                    .resolve(&declared.sort)
                    .map(|sort| (this.sorts[sort].clone(), sort))?
                {
                    (Sort::Function(parameters, result), _) => (parameters.into(), result),
                    (_, sort) => (Vec::new(), sort),
                };
                this.declare(declared.name.of(text), parameters, result, role.clone());
            }
        }
        for (name, sorts) in &declarations.actions {
            let sorts =
                sorts.iter().map(|sort| this.resolve(sort)).collect::<Result<Vec<_>, _>>()?;
            let overloads = this.actions.entry(name.of(text)).or_default();
            overloads.extend((!overloads.contains(&sorts)).then_some(sorts));
        }
        this.declare_pending()?;
        Ok(this)
    }

    fn spelling(&self, span: Span) -> String {
        let mut tokens = crate::data::syntax::Tokens::new(span.of(self.text));
        let words = std::iter::from_fn(|| {
            Some(tokens.take().span.of(span.of(self.text))).filter(|word| !word.is_empty())
        });
        Vec::from_iter(words).join(" ")
    }

    /// Declares a function, unless there is one of that name and sort.
    pub fn declare(
        &mut self,
        name: &'a str,
        parameters: Vec<SortId>,
        result: SortId,
        role: Role,
    ) -> FunctionId {
        let overloads = self.by_name.entry(name).or_default();
        let is_same = |&&id: &&FunctionId| {
            self.functions[id].parameters == parameters && self.functions[id].result == result
        };
        if let Some(&known) = overloads.iter().find(is_same) {
            if let (Role::Projection(fields), Role::Projection(more)) =
                (&mut self.functions[known].role, role)
            {
                fields.extend(more);
            }
            return known;
        }
        let is_constructor = role == Role::Constructor;
        let id = self.functions.add(Function { name: name.into(), parameters, result, role });
        overloads.push(id);
        if is_constructor {
            self.constructors.entry(result).or_default().push(id);
        }
        id
    }

    pub fn resolve(&mut self, written: &'a WrittenSort) -> Result<SortId, Fault> {
        let sort = self.sort(written, None)?;
        self.declare_pending().map(|()| sort)
    }

    /// The declared sort of this name.
    pub fn find(&self, name: &str) -> Option<SortId> {
        self.resolved.get(name).copied()
    }

    fn sort(&mut self, written: &'a WrittenSort, name: Option<&str>) -> Result<SortId, Fault> {
        let sort = match &written.shape {
            SortShape::Name => return self.named(written.span),
            SortShape::Container("List", element) => Sort::List(self.sort(element, None)?),
            SortShape::Container("Set" | "FSet", element) => Sort::Set(self.sort(element, None)?),
            SortShape::Container(_, element) => Sort::Bag(self.sort(element, None)?),
            SortShape::Function(from, to) => Sort::Function(
                from.iter().map(|sort| self.sort(sort, None)).collect::<Result<_, _>>()?,
                self.sort(to, None)?,
            ),
            SortShape::Struct(constructors) => {
                let name = name.map_or_else(|| self.spelling(written.span), str::to_owned);
                let sort = self.sorts.add(Sort::Named(name.into()));
                self.pending
                    .extend(self.structures.insert(sort).then_some((sort, &constructors[..])));
                return Ok(sort);
            }
        };
        Ok(self.sorts.add(sort))
    }

    fn named(&mut self, span: Span) -> Result<SortId, Fault> {
        let name = span.of(self.text);
        let built_in = [("Bool", BOOL), ("Pos", POS), ("Nat", NAT), ("Int", INT), ("Real", REAL)];
        if let Some(known) =
            built_in.iter().find(|(own, _)| *own == name).map(|&(_, sort)| sort).or(self.find(name))
        {
            return Ok(known);
        }
        let Some(&definition) = self.definitions.get(name) else {
            let known = self.definitions.keys().copied().chain(built_in.map(|(name, _)| name));
            return Err(with_suggestion(
                Fault::new(span, format!("the sort {} is not declared", quote(name))),
                name,
                known,
            ));
        };
        if self.resolving.contains(&name) || self.resolving.len() > LONGEST_ALIAS_CHAIN {
            return Err(Fault::new(
                span,
                format!("the definition of the sort {} goes round in a circle", quote(name)),
            ));
        }
        self.resolving.push(name);
        let sort = match definition {
            Some(written) => self.sort(written, Some(name))?,
            None => self.sorts.add(Sort::Named(name.into())),
        };
        self.resolving.pop();
        self.resolved.insert(name, sort);
        Ok(sort)
    }

    fn declare_pending(&mut self) -> Result<(), Fault> {
        while let Some((sort, constructors)) = self.pending.pop() {
            for WrittenConstructor { name, fields, recogniser } in constructors {
                let sorts = fields
                    .iter()
                    .map(|(_, field)| self.sort(field, None))
                    .collect::<Result<Vec<_>, _>>()?;
                let constructor =
                    self.declare(name.of(self.text), sorts.clone(), sort, Role::Constructor);
                for (place, name) in fields
                    .iter()
                    .enumerate()
                    .filter_map(|(place, (name, _))| Some((place, (*name)?)))
                {
                    self.declare(
                        name.of(self.text),
                        vec![sort],
                        sorts[place],
                        Role::Projection(vec![(constructor, place)]),
                    );
                }
                if let Some(name) = recogniser {
                    self.declare(
                        name.of(self.text),
                        vec![sort],
                        BOOL,
                        Role::Recogniser(constructor),
                    );
                }
            }
        }
        Ok(())
    }

    pub fn constructors_of(&self, sort: SortId) -> &[FunctionId] {
        self.constructors.get(&sort).map_or(&[], Vec::as_slice)
    }

    /// Whether `test` holds of the sort, or of one that its values can hold.
    pub fn reaches(&self, sort: SortId, test: impl Fn(SortId) -> bool) -> bool {
        let (mut seen, mut stack) = (FxHashSet::default(), vec![sort]);
        while let Some(sort) = stack.pop() {
            if test(sort) {
                return true;
            }
            let fields = self
                .constructors_of(sort)
                .iter()
                .flat_map(|&id| self.functions[id].parameters.iter().copied());
            stack
                .extend(fields.chain(self.sorts.element(sort)).filter(|&inner| seen.insert(inner)));
        }
        false
    }

    pub fn own_equality(&self, sort: SortId) -> Option<FunctionId> {
        self.comparisons.get(&(Comparison::Equal, sort)).copied()
    }

    /// Whether equations have a say in when values of the sort are equal.
    pub fn has_defined_equality(&self, sort: SortId) -> bool {
        !self.comparisons.is_empty()
            && self.reaches(sort, |inner| self.own_equality(inner).is_some())
    }

    /// Whether values of the sort that are stored apart can still be equal.
    pub fn has_vague_equality(&self, sort: SortId) -> bool {
        self.reaches(sort, |inner| match self.sorts[inner] {
            Sort::Function(..) => true,
            Sort::Named(_) => {
                self.constructors_of(inner).is_empty() || self.own_equality(inner).is_some()
            }
            _ => false,
        })
    }
}
