//! The head of an `.lts` file, which declares its data, its state parameters and its actions.
//!
//! Data and actions become the text of a specification, so that they mean just what `.mcrl2` files mean.

use rustc_hash::FxHashSet;

use super::print::{Conversions, Printer};
use super::stream::Stream;
use super::terms::{Head, TermId};
use crate::base::text::Error;
use crate::model::Parameter;

pub(super) struct Declarations {
    /// Sections of an mCRL2 specification, with one declaration on each line.
    pub text: String,
    pub has_actions: bool,
    /// They have no values yet.
    pub parameters: Vec<Parameter>,
}

impl Declarations {
    pub fn read(stream: &mut Stream, printer: &mut Printer) -> Result<Declarations, Error> {
        stream.term("the kind of the file")?;
        let mut reader = Reader {
            stream,
            printer,
            text: String::new(),
            function_names: FxHashSet::default(),
            has_overloading: false,
        };
        reader.sequence("a sort", Reader::sort)?;
        reader.sequence("the definition of a sort", Reader::alias)?;
        reader.sequence("a constructor", |reader, term| reader.function("cons", term))?;
        reader.sequence("a mapping", |reader, term| reader.function("map", term))?;
        reader.equations()?;

        let mut parameters = Vec::new();
        for variable in reader.stream.list("the list of parameters")? {
            let (name, sort) = reader.name_and_sort(Head::Variable, variable)?;
            let sort = reader.print(sort)?;
            parameters.push(Parameter { name, sort, domain: Vec::new(), values: Vec::new() });
        }
        let actions = reader.stream.list("the list of actions")?;
        for &action in &actions {
            reader.action(action)?;
        }
        Ok(Declarations { text: reader.text, has_actions: !actions.is_empty(), parameters })
    }
}

struct Reader<'r, 's, 'p> {
    stream: &'r mut Stream<'s>,
    printer: &'r mut Printer<'p>,
    text: String,
    function_names: FxHashSet<String>,
    has_overloading: bool,
}

impl Reader<'_, '_, '_> {
    /// Reads a count, and that many items.
    fn sequence(
        &mut self,
        what: &str,
        mut declare: impl FnMut(&mut Self, TermId) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for _ in 0..self.stream.integer("a number of declarations")? {
            let term = self.stream.term(what)?;
            declare(self, term)?;
        }
        Ok(())
    }

    fn print(&mut self, term: TermId) -> Result<String, Error> {
        self.printer.text(term, self.stream)
    }

    fn add_line(&mut self, section: &str, declaration: &str) -> Result<(), Error> {
        let line = format!("{section} {declaration};\n");
        self.text.push_str(&line);
        self.printer.spend(line.len(), self.stream)
    }

    fn name_and_sort(&mut self, head: Head, term: TermId) -> Result<(String, TermId), Error> {
        let (found, &[name, sort]) = self.stream.terms.view(term) else {
            return Err(self.stream.expected("a name with its sort"));
        };
        if found != head {
            return Err(self.stream.expected("another kind of declaration"));
        }
        let name = self.stream.terms.text(name);
        self.printer.spend(name.len(), self.stream)?;
        Ok((name.to_owned(), sort))
    }

    fn sort(&mut self, term: TermId) -> Result<(), Error> {
        let name = self.print(term)?;
        self.add_line("sort", &name)
    }

    fn alias(&mut self, term: TermId) -> Result<(), Error> {
        let (Head::Alias, &[name, definition]) = self.stream.terms.view(term) else {
            return Err(self.stream.expected("the definition of a sort"));
        };
        let declaration = format!("{} = {}", self.print(name)?, self.print(definition)?);
        self.add_line("sort", &declaration)
    }

    fn function(&mut self, section: &str, term: TermId) -> Result<(), Error> {
        let (name, sort) = self.name_and_sort(Head::Function, term)?;
        let declaration = format!("{name}: {}", self.print(sort)?);
        self.has_overloading |= !self.function_names.insert(name);
        self.add_line(section, &declaration)
    }

    /// A conversion between numbers matters only where it may choose among functions of one name.
    fn equations(&mut self) -> Result<(), Error> {
        let terms = &self.stream.terms;
        for term in terms.ids() {
            if let (Head::StructConstructor, &[name, ..]) = terms.view(term) {
                self.printer.spend(terms.text(name).len(), self.stream)?;
                self.has_overloading |= !self.function_names.insert(terms.text(name).to_owned());
            }
        }
        if self.has_overloading {
            self.printer.conversions = Conversions::Kept;
        }
        self.sequence("an equation", Reader::equation)?;
        self.printer.conversions = Conversions::Dropped;
        Ok(())
    }

    fn equation(&mut self, term: TermId) -> Result<(), Error> {
        let terms = &self.stream.terms;
        let (Head::Equation, &[variables, condition, left, right]) = terms.view(term) else {
            return Err(self.stream.expected("an equation"));
        };
        let variables = terms.list(variables).ok_or_else(|| self.stream.expected("variables"))?;
        for (index, variable) in variables.into_iter().enumerate() {
            let (name, sort) = self.name_and_sort(Head::Variable, variable)?;
            let declaration = format!("{name}: {}", self.print(sort)?);
            self.add_line(if index == 0 { "var" } else { "   " }, &declaration)?;
        }
        let condition = self.printer.operand(condition, self.stream)?;
        let sides =
            format!("{} = {}", self.printer.operand(left, self.stream)?, self.print(right)?);
        if condition == "true" {
            self.add_line("eqn", &sides)
        } else {
            self.add_line("eqn", &format!("{condition} -> {sides}"))
        }
    }

    fn action(&mut self, term: TermId) -> Result<(), Error> {
        let (mut declaration, sorts) = self.name_and_sort(Head::ActionName, term)?;
        let sorts = self.stream.terms.list(sorts).ok_or_else(|| self.stream.expected("sorts"))?;
        for (index, sort) in sorts.into_iter().enumerate() {
            declaration += if index == 0 { ": " } else { " # " };
            declaration += &self.printer.operand(sort, self.stream)?;
        }
        self.add_line("act", &declaration)
    }
}
