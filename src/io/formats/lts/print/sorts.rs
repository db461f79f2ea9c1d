//! The layouts of sorts that are more than a name.

use super::{ATOM, BINDER, LOOSEST, Layout, Layouts};
use crate::io::formats::lts::terms::{Head, TermId};

impl<'t> Layouts<'t> {
    pub(super) fn sort(&self, term: TermId) -> Option<Layout<'t>> {
        let terms = self.terms;
        Some(match terms.view(term) {
            (Head::FunctionSort, &[domain, result]) => {
                let layout = Layout::new(BINDER).separated(&terms.list(domain)?, " # ", ATOM);
                layout.text(" -> ").term(result, BINDER)
            }
            (Head::ContainerSort, &[kind, element]) => {
                let name = terms.text(kind).strip_prefix("Sort")?;
                Layout::atom(name).text("(").term(element, LOOSEST).text(")")
            }
            (Head::StructSort, &[constructors]) => {
                let layout = Layout::new(LOOSEST).text("struct ");
                layout.separated(&terms.list(constructors)?, " | ", ATOM)
            }
            (Head::StructConstructor, &[name, fields, recogniser]) => {
                let layout = Layout::atom(terms.text(name)).arguments(&terms.list(fields)?);
                match terms.text(recogniser) {
                    "" => layout,
                    recogniser => layout.text("?").text(recogniser),
                }
            }
            (Head::StructField, &[name, sort]) => match terms.text(name) {
                "" => Layout::new(ATOM).term(sort, BINDER),
                name => Layout::atom(name).text(": ").term(sort, BINDER),
            },
            _ => return None,
        })
    }
}
