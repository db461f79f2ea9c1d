//! The layouts of lists, sets and bags.
//!
//! A finite one is a chain of insertions. A set or a bag is a function together with a finite one, which
//! holds the exceptions to that function.

use rustc_hash::FxHashSet;

use super::expressions::{EQUALITY, PREFIX, PREPEND, SUM};
use super::{ATOM, BINDER, Layout, Layouts};
use crate::io::formats::lts::terms::{Head, TermId};

const SET_INSERTIONS: &[&str] = &["@fset_cons", "@fset_insert"];
const BAG_INSERTIONS: &[&str] = &["@fbag_cons", "@fbag_insert", "@fbag_cinsert"];

#[derive(Clone, Copy)]
enum Container {
    Set,
    Bag,
}

impl<'t> Layouts<'t> {
    /// `None` if the call of `name` is no container.
    pub(super) fn container(
        &mut self,
        term: TermId,
        name: &str,
        arguments: &[TermId],
    ) -> Option<Layout<'t>> {
        match (name, arguments) {
            ("|>", [_, _]) => Some(self.list(term)),
            (_, [_, _]) if SET_INSERTIONS.contains(&name) => Some(self.finite_set(term)),
            (_, [_, _, _]) if BAG_INSERTIONS.contains(&name) => Some(self.finite_bag(term)),
            ("@set", &[function, set]) if self.is_constant(function, "@true_") => {
                Some(Layout::new(PREFIX).text("!").term(set, PREFIX))
            }
            ("@set", &[function, set]) => {
                let exceptions = Some(set).filter(|&set| !self.is_constant(set, "{}"));
                self.of_function(term, function, exceptions, Container::Set)
            }
            ("@bag", &[function, bag]) => {
                let exceptions = Some(bag).filter(|&bag| !self.is_constant(bag, "{:}"));
                self.of_function(term, function, exceptions, Container::Bag)
            }
            ("@setcomp", &[function]) => self.of_function(term, function, None, Container::Set),
            ("@bagcomp", &[function]) => self.of_function(term, function, None, Container::Bag),
            _ => None,
        }
    }

    /// The arguments but the last of nested calls of these `names`, and the innermost last argument.
    fn chain(&self, mut term: TermId, names: &[&str], width: usize) -> (Vec<TermId>, TermId) {
        let mut items = Vec::new();
        while let Some((name, [own @ .., rest])) = self.terms.call(term)
            && names.contains(&name)
            && own.len() == width
        {
            items.extend(own);
            term = *rest;
        }
        (items, term)
    }

    fn list(&self, term: TermId) -> Layout<'t> {
        let (elements, tail) = self.chain(term, &["|>"], 1);
        if self.is_constant(tail, "[]") {
            return Layout::atom("[").separated(&elements, ", ", BINDER).text("]");
        }
        let layout = Layout::new(PREPEND).separated(&elements, " |> ", PREPEND + 1);
        layout.text(" |> ").term(tail, PREPEND)
    }

    fn finite_set(&self, term: TermId) -> Layout<'t> {
        let (elements, rest) = self.chain(term, SET_INSERTIONS, 1);
        let layout = Layout::atom("{").separated(&elements, ", ", BINDER).text("}");
        self.with_rest(layout, rest, "{}")
    }

    fn finite_bag(&self, term: TermId) -> Layout<'t> {
        let (entries, rest) = self.chain(term, BAG_INSERTIONS, 2);
        let mut layout = Layout::atom("{");
        for (index, entry) in entries.chunks_exact(2).enumerate() {
            if index > 0 {
                layout = layout.text(", ");
            }
            layout = layout.term(entry[0], BINDER + 1).text(": ").term(entry[1], BINDER);
        }
        self.with_rest(layout.text("}"), rest, "{:}")
    }

    fn with_rest(&self, layout: Layout<'t>, rest: TermId, empty: &str) -> Layout<'t> {
        if self.is_constant(rest, empty) {
            return layout;
        }
        Layout { level: SUM, ..layout }.text(" + ").term(rest, SUM + 1)
    }

    /// The comprehension for the set or the bag `whole`.
    fn of_function(
        &mut self,
        whole: TermId,
        function: TermId,
        exceptions: Option<TermId>,
        container: Container,
    ) -> Option<Layout<'t>> {
        if let (Head::Binder, &[_, variables, body]) = self.terms.view(function)
            && exceptions.is_none()
        {
            return self.comprehension(variables, body);
        }
        let sort = self.element_sort(whole)?;
        let name = self.fresh_name(whole);
        let start = Layout::atom(format!("{{ {name}: ")).term(sort, BINDER).text(" | ");
        let is_one = self.is_constant(function, "@one_");
        let with_value = |layout: Layout<'t>| {
            if is_one {
                layout.text("1")
            } else {
                layout.term(function, ATOM).text(format!("({name})"))
            }
        };
        let body = match (exceptions, container) {
            (None, _) => with_value(start),
            (Some(set), Container::Set) => {
                with_value(start).text(format!(" != {name} in ")).term(set, EQUALITY + 2)
            }
            (Some(bag), Container::Bag) => {
                let layout = with_value(start.text("@swap_zero("));
                layout.text(format!(", count({name}, ")).term(bag, BINDER).text("))")
            }
        };
        Some(body.text(" }"))
    }

    /// It is taken from the sort of the function that builds the container.
    fn element_sort(&self, container: TermId) -> Option<TermId> {
        let (_, &[constructor, ..]) = self.terms.view(container) else { return None };
        let (_, &[_, sort]) = self.terms.view(constructor) else { return None };
        let (Head::FunctionSort, &[_, result]) = self.terms.view(sort) else { return None };
        let (Head::ContainerSort, &[_, element]) = self.terms.view(result) else { return None };
        Some(element)
    }

    /// The first of `x`, `x1`, `x2` and so on that does not occur in a term.
    fn fresh_name(&mut self, root: TermId) -> String {
        let mut names = FxHashSet::default();
        let mut seen = FxHashSet::default();
        let mut stack = vec![root];
        while let Some(term) = stack.pop() {
            self.steps += 1;
            if seen.insert(term) {
                names.insert(self.terms.text(term));
                stack.extend(self.terms.view(term).1);
            }
        }
        let mut name = "x".to_owned();
        let mut suffix = 0;
        while names.contains(name.as_str()) {
            suffix += 1;
            name = format!("x{suffix}");
        }
        name
    }
}
