//! From declarations and sorts as written to a [`Signature`]. Linear.

use rustc_hash::FxHashMap;

use super::signature::{Function, Role, Signature};
use super::sorts::{BOOL, Container, INT, NAT, POS, REAL, Sort, SortId};
use crate::base::text::{Fault, Remedy, Span, nearest, one_of, quote};
use crate::data::syntax::Tokens;
use crate::data::syntax::declarations::Declarations;
use crate::data::syntax::sort_syntax::{Declared, SortShape, WrittenConstructor, WrittenSort};

/// Aliases are resolved by recursion.
const MAX_ALIAS_CHAIN: usize = 256;

const BUILT_IN: [(&str, SortId); 5] =
    [("Bool", BOOL), ("Pos", POS), ("Nat", NAT), ("Int", INT), ("Real", REAL)];

/// Adds the advice for a name that nothing declares.
pub(super) fn with_suggestion<'n>(
    fault: Fault,
    name: &str,
    known: impl Iterator<Item = &'n str>,
) -> Fault {
    let mut known: Vec<_> = known.collect();
    known.sort_unstable();
    known.dedup();
    let mut near = nearest(name, known.into_iter());
    near.retain(|other| strsim::osa_distance(other, name) <= 1 + name.len() / 2);
    if near.is_empty() {
        return fault.with_help(Remedy::GiveSpecification);
    }
    let question = format!("did you mean {}?", one_of(near.into_iter().map(quote)));
    fault.with_help(question).with_help(Remedy::GiveSpecification)
}

impl Signature {
    pub fn new(declarations: &Declarations, text: &str) -> Result<Signature, Fault> {
        let mut signature = Signature::for_text(text);
        let mut resolver = Resolver::new(&mut signature, text);
        resolver.declare_sorts(declarations)?;
        resolver.declare_functions(&declarations.constructors, &Role::Constructor)?;
        resolver.declare_functions(&declarations.mappings, &Role::Mapping)?;
        for (name, written) in &declarations.actions {
            let sorts = resolver.sorts(written)?;
            let overloads = resolver.signature.actions.entry(name.of(text).into()).or_default();
            if !overloads.contains(&sorts) {
                overloads.push(sorts);
            }
        }
        resolver.declare_structures()?;
        Ok(signature)
    }

    /// The sort of a variable. A structure that is written out in it declares its functions.
    pub fn resolve(&mut self, written: &WrittenSort) -> Result<SortId, Fault> {
        let text = self.text.clone();
        let mut resolver = Resolver::new(self, &text);
        let sort = resolver.sort(written, None)?;
        resolver.declare_structures()?;
        Ok(sort)
    }
}

struct Resolver<'a> {
    signature: &'a mut Signature,
    text: &'a str,
    /// The declared sorts, each with its definition if it has one.
    definitions: FxHashMap<&'a str, Option<&'a WrittenSort>>,
    /// The aliases on the way to the sort at hand.
    resolving: Vec<&'a str>,
    /// Structures that have their sort, but not yet their constructors, since they may be recursive.
    pending: Vec<(SortId, &'a [WrittenConstructor])>,
}

impl<'a> Resolver<'a> {
    fn new(signature: &'a mut Signature, text: &'a str) -> Self {
        let definitions = FxHashMap::default();
        Resolver { signature, text, definitions, resolving: Vec::new(), pending: Vec::new() }
    }

    fn declare_sorts(&mut self, declarations: &'a Declarations) -> Result<(), Fault> {
        for (span, definition) in &declarations.sorts {
            let name = span.of(self.text);
            let definition = definition.as_deref();
            let earlier = self.definitions.insert(name, definition);
            let spelled = |sort: Option<&WrittenSort>| sort.map(|sort| self.spelling(sort.span));
            if earlier.is_some_and(|earlier| spelled(earlier) != spelled(definition)) {
                let cause =
                    format!("the sort {} is declared twice, in different ways", quote(name));
                return Err(Fault::new(*span, cause));
            }
        }
        for (name, _) in &declarations.sorts {
            self.named(*name)?;
        }
        Ok(())
    }

    fn declare_functions(&mut self, all: &'a [Declared], role: &Role) -> Result<(), Fault> {
        for declared in all {
            let sort = self.sort(&declared.sort, None)?;
            self.declare_structures()?;
            let (parameters, result) = match &self.signature.sorts[sort] {
                Sort::Function(parameters, result) => (parameters.to_vec(), *result),
                _ => (Vec::new(), sort),
            };
            let name = declared.name.of(self.text).into();
            self.signature.declare(Function { name, parameters, result, role: role.clone() });
        }
        Ok(())
    }

    /// The tokens of a text with one blank between them, so that layout does not matter.
    fn spelling(&self, span: Span) -> String {
        let text = span.of(self.text);
        let mut tokens = Tokens::new(text);
        let words = std::iter::repeat_with(|| tokens.take().span.of(text));
        words.take_while(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    }

    fn sorts(&mut self, written: &'a [WrittenSort]) -> Result<Vec<SortId>, Fault> {
        written.iter().map(|sort| self.sort(sort, None)).collect()
    }

    /// A structure takes the `name` of the alias that it defines.
    fn sort(&mut self, written: &'a WrittenSort, name: Option<&str>) -> Result<SortId, Fault> {
        let sort = match &written.shape {
            SortShape::Name => return self.named(written.span),
            SortShape::Container(keyword, element) => {
                let container = match *keyword {
                    "List" => Container::List,
                    "FSet" => Container::FSet,
                    "Set" => Container::Set,
                    "FBag" => Container::FBag,
                    _ => Container::Bag,
                };
                Sort::Container(container, self.sort(element, None)?)
            }
            SortShape::Function(from, to) => {
                Sort::Function(self.sorts(from)?.into(), self.sort(to, None)?)
            }
            SortShape::Struct(constructors) => {
                let name = name.map_or_else(|| self.spelling(written.span), str::to_owned);
                let sort = self.signature.sorts.add(Sort::Named(name.into()));
                if self.signature.structures.insert(sort) {
                    self.pending.push((sort, constructors));
                }
                return Ok(sort);
            }
        };
        Ok(self.signature.sorts.add(sort))
    }

    fn named(&mut self, span: Span) -> Result<SortId, Fault> {
        let name = span.of(self.text);
        if let Some(&(_, sort)) = BUILT_IN.iter().find(|(own, _)| *own == name) {
            return Ok(sort);
        }
        if let Some(&sort) = self.signature.sort_names.get(name) {
            return Ok(sort);
        }
        let Some(&definition) = self.definitions.get(name) else {
            let known = (self.definitions.keys().copied())
                .chain(self.signature.sort_names.keys().map(|name| &**name))
                .chain(BUILT_IN.map(|(name, _)| name));
            let fault = Fault::new(span, format!("the sort {} is not declared", quote(name)));
            return Err(with_suggestion(fault, name, known));
        };
        if self.resolving.contains(&name) || self.resolving.len() > MAX_ALIAS_CHAIN {
            let cause =
                format!("the definition of the sort {} goes round in a circle", quote(name));
            return Err(Fault::new(span, cause));
        }
        self.resolving.push(name);
        let sort = match definition {
            Some(written) => self.sort(written, Some(name))?,
            None => self.signature.sorts.add(Sort::Named(name.into())),
        };
        self.resolving.pop();
        self.signature.sort_names.insert(name.into(), sort);
        Ok(sort)
    }

    fn declare_structures(&mut self) -> Result<(), Fault> {
        while let Some((sort, constructors)) = self.pending.pop() {
            for constructor in constructors {
                self.declare_constructor(constructor, sort)?;
            }
        }
        Ok(())
    }

    /// Declares a constructor of a structure, with its projections and its recogniser.
    fn declare_constructor(
        &mut self,
        written: &'a WrittenConstructor,
        structure: SortId,
    ) -> Result<(), Fault> {
        let mut field_sorts = Vec::new();
        for (_, sort) in &written.fields {
            field_sorts.push(self.sort(sort, None)?);
        }
        let mut declare = |name: Span, parameters, result, role| {
            let name = name.of(self.text).into();
            self.signature.declare(Function { name, parameters, result, role })
        };
        let constructor = declare(written.name, field_sorts.clone(), structure, Role::Constructor);
        for (place, (projection, _)) in written.fields.iter().enumerate() {
            if let Some(name) = *projection {
                let role = Role::Projection(vec![(constructor, place)]);
                declare(name, vec![structure], field_sorts[place], role);
            }
        }
        if let Some(name) = written.recogniser {
            declare(name, vec![structure], BOOL, Role::Recogniser(constructor));
        }
        Ok(())
    }
}
