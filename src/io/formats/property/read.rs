//! Reads a property in any of its languages, and guesses the language where nothing names it.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use crate::base::budget::{Budget, Meter};
use crate::base::text::{Binders, Diagnostic, Error, Fault, Remedy, Source};
use crate::io::formats::{
    Content, Format, Input, Opened, find_library, hoa, open, read_specification,
};
use crate::logic::formula::{
    LtlFormula, is_equation_system, mcl, parse_ctl, parse_equation_system, parse_formula, parse_ltl,
};
use crate::logic::property::{Language, Property, Specification, Written};

impl Property {
    /// Parses a formula or an equation system.
    pub fn parse(text: &str) -> Result<Property, Error> {
        Property::read(Input::text("<formula>", text), &Budget::new())
    }

    /// Parses a formula of CTL.
    pub fn parse_ctl(text: &str) -> Result<Property, Error> {
        Property::read(Input::text("<CTL>", text).format(Format::Ctl), &Budget::new())
    }

    /// Parses a formula of LTL in Spot's spelling.
    pub fn parse_ltl(text: &str) -> Result<Property, Error> {
        Property::read(Input::text("<LTL>", text).format(Format::Ltl), &Budget::new())
    }

    /// Reads a file of any kind of property within the default [`Budget`].
    pub fn open(path: impl AsRef<Path>) -> Result<Property, Error> {
        Property::read(Input::file(path), &Budget::new())
    }

    /// Reads a property in the format that `input` names, or else has.
    pub fn read(input: Input, budget: &Budget) -> Result<Property, Error> {
        open(input, Some(Content::Property), budget)?.into_property(budget)
    }

    /// Reads every property of an input. HOA and LTL can hold several, and no input holds none.
    pub fn read_all(input: Input, budget: &Budget) -> Result<Vec<Property>, Error> {
        open(input, Some(Content::Property), budget)?.into_properties(budget)
    }
}

impl FromStr for Property {
    type Err = Error;

    fn from_str(text: &str) -> Result<Property, Error> {
        Property::parse(text)
    }
}

impl Specification {
    /// Reads an `.mcrl2` file within the default [`Budget`].
    pub fn open(path: impl AsRef<Path>) -> Result<Specification, Error> {
        Specification::read(Input::file(path), &Budget::new())
    }

    /// Reads a specification, and checks its syntax and its declarations. An equation is typed when
    /// a property first needs it.
    pub fn read(input: Input, budget: &Budget) -> Result<Specification, Error> {
        Specification::parse(read_specification(input, budget)?)
    }
}

impl Opened {
    pub fn into_property(self, budget: &Budget) -> Result<Property, Error> {
        let mut all = self.into_properties(budget)?;
        if all.len() > 1 {
            let cause = format!("expected one property, but this holds {}", all.len());
            return Err(Error::input(Diagnostic::new(cause).in_file(&all[0].source.name)));
        }
        Ok(all.remove(0))
    }

    /// At least one property.
    pub fn into_properties(self, budget: &Budget) -> Result<Vec<Property>, Error> {
        let format = self.format;
        // Text from a command line has an option for each logic, so there LTL and CTL are not guessed.
        let may_be_temporal = format.is_none() && !self.is_written_out;
        let mut source = self.into_source()?;
        let parsed = match format {
            Some(Format::Hoa) => return read_hoa(source, budget),
            Some(Format::Ltl) => return read_ltl(source, budget),
            _ => parse(format, &mut source, budget),
        };
        let written = match parsed {
            Ok(written) => written,
            Err(error) if may_be_temporal => match temporal_logic(&source.text) {
                Some(TemporalLogic::Ltl) => return read_ltl(source, budget),
                Some(TemporalLogic::Ctl) => parse(Some(Format::Ctl), &mut source, budget)?,
                None => return Err(error),
            },
            Err(error) => return Err(error),
        };
        Ok(vec![Property::from_written(Arc::new(source), written, budget)?])
    }
}

fn read_hoa(source: Source, budget: &Budget) -> Result<Vec<Property>, Error> {
    let automata = hoa::read(&source, budget)?;
    let source = Arc::new(source);
    let mut properties = Vec::new();
    for hoa::Found { automaton, span, warnings } in automata {
        let mut property = Property::from_word_automaton(source.clone(), automaton, span);
        property.warnings = warnings;
        properties.push(property);
    }
    Ok(properties)
}

fn read_ltl(source: Source, budget: &Budget) -> Result<Vec<Property>, Error> {
    let source = Arc::new(source);
    let mut properties = Vec::new();
    let mut start = 0;
    loop {
        let parsed = parse_ltl(&source.text, start, source.binders);
        let LtlFormula { tree, root, span, has_more } =
            parsed.map_err(|fault| source.error(fault))?;
        let written = Written::new(tree, root, Language::TemporalLogic);
        properties.push(Property::from_written(source.clone(), written, budget)?.on_words_at(span));
        if !has_more {
            return Ok(properties);
        }
        start = span.end();
    }
}

/// Parses a property of states. MCL's libraries are added to `source`.
fn parse(format: Option<Format>, source: &mut Source, budget: &Budget) -> Result<Written, Error> {
    let format = format.or_else(|| is_equation_system(&source.text).then_some(Format::Mes));
    let binders = source.binders;
    let (parsed, language) = match format {
        Some(Format::Mcl) => return parse_mcl(source, budget),
        Some(Format::Mes) => {
            (parse_equation_system(&source.text, binders), Language::EquationSystem)
        }
        Some(Format::Ctl) => (parse_ctl(&source.text, binders), Language::TemporalLogic),
        _ => (parse_formula(&source.text, binders), Language::Formula),
    };
    let error = match parsed {
        Ok((tree, root)) => return Ok(Written::new(tree, root, language)),
        Err(fault) if format == Some(Format::Ctl) => source.error(fault),
        Err(fault) => source.error(with_hint_at_temporal_logic(fault, &source.text)),
    };
    match format {
        None if mcl::looks_like_mcl(&source.text) => parse_mcl(source, budget),
        // MCL is possible, but not so likely that its error would be the better one.
        None if mcl::may_be_mcl(&source.text) => parse_mcl(source, budget).or(Err(error)),
        _ => Err(error),
    }
}

fn parse_mcl(source: &mut Source, budget: &Budget) -> Result<Written, Error> {
    let importer = source.name.clone();
    let find = |name: &str| find_library(name, &importer, budget);
    let (tree, root) = mcl::parse(source, &find, &mut Meter::new(budget))?;
    Ok(Written::new(tree, root, Language::Formula))
}

fn with_hint_at_temporal_logic(fault: Fault, text: &str) -> Fault {
    match temporal_logic(text) {
        Some(TemporalLogic::Ctl) => {
            fault.without_help().with_help("this is CTL").with_help(Remedy::ReadAsCtl)
        }
        Some(TemporalLogic::Ltl) => {
            fault.without_help().with_help("this is LTL").with_help(Remedy::ReadAsLtl)
        }
        None => fault,
    }
}

enum TemporalLogic {
    Ctl,
    Ltl,
}

/// What a text that is no formula of the mu-calculus is instead.
fn temporal_logic(text: &str) -> Option<TemporalLogic> {
    if parse_ctl(text, Binders::default()).is_ok() {
        return Some(TemporalLogic::Ctl);
    }
    let has_operator = text.contains(['G', 'F', 'X', 'U', 'W', 'R', 'M']);
    let is_ltl = || match parse_ltl(text, 0, Binders::default()) {
        Ok(_) => true,
        Err(fault) => fault.is_limit(),
    };
    (has_operator && is_ltl()).then_some(TemporalLogic::Ltl)
}
