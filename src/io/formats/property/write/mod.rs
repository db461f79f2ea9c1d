//! A property as text: an equation system, a formula of mCRL2's or of CADP's, a form on words, or LaTeX.

mod equations;
mod latex;
mod mcl;
mod mcrl2;

use equations::write_equations;

use crate::base::budget::{Budget, Meter};
use crate::base::text::{Diagnostic, Error, Fault, Remedy, quote};
use crate::data::syntax::{Kind, Tokens};
use crate::io::formats::{Format, hoa};
use crate::logic::automaton::{Automaton, Layout, Notation, Printer, Proposition, fixpoint_names};
use crate::logic::formula::is_condition;
use crate::logic::instantiate::ModelView;
use crate::logic::omega::{Alternating, to_ltl, to_s1s};
use crate::logic::property::{Form, Property};
use crate::logic::rewrite::{Unshared, unshare};

/// A formula with more nodes than this is broken into lines.
const MAX_ONE_LINE_SIZE: u64 = 24;

/// A formula that is this many times as long as its equation system gets a warning.
const MAX_LENGTH_FACTOR: u64 = 100;

impl Property {
    /// The text of the property as [`Format::Mes`], [`Format::Mcf`] or [`Format::Mcl`] or, read on
    /// words, as [`Format::Hoa`], [`Format::Ltl`] or [`Format::S1s`]. [`Format::Latex`] shows it as
    /// it was written.
    ///
    /// Formulas share no parts, so they can be too long for the budget. MCL has no propositions,
    /// and not every pattern. S1S needs a weak automaton. A language that has no formula of LTL is
    /// an error of the input, and one for which munu finds none is a limit.
    pub fn to_text(&self, format: Format, budget: &Budget) -> Result<String, Error> {
        budget.report("writing", 0, None);
        if format.is_on_words() {
            return self.to_text_on_words(format, budget);
        }
        if format == Format::Latex {
            return self.to_latex(budget);
        }
        let automaton = self.unfolded(ModelView::None, budget)?;
        if self.is_on_words() {
            self.validate_atom_names(&automaton)?;
        }
        let meter = &mut Meter::new(budget);
        let mut out = self.opening_comment(format);
        match format {
            Format::Mes => {
                write_equations(&automaton, &self.labels, self.is_disjunctive(), &mut out, meter)?
            }
            Format::Mcf => self.write_formula(&automaton, &mut out, meter)?,
            Format::Mcl => out += &mcl::write(&automaton, &self.labels, &self.source, meter)?.text,
            _ => {
                let cause = format!("a property has no form as .{format}");
                return Err(Error::input(Diagnostic::new(cause)));
            }
        }
        Ok(out)
    }

    /// What the tool that reads `format` would refuse in [the text](Self::to_text), or may misread, and
    /// whether that text is far longer than it need be.
    pub fn caveats(&self, format: Format, budget: &Budget) -> Result<Vec<Diagnostic>, Error> {
        if !matches!(format, Format::Mcf | Format::Mcl) {
            return Ok(Vec::new());
        }
        let automaton = self.unfolded(ModelView::None, budget)?;
        let meter = &mut Meter::new(budget);
        if format == Format::Mcf {
            let size = unshare(&automaton, meter)?.size;
            return Ok(Vec::from_iter(length_warning(size, &automaton)));
        }

        let written = mcl::write(&automaton, &self.labels, &self.source, meter)?;
        let mut caveats = Vec::from_iter(length_warning(written.size, &automaton));
        let mut add = |message: &str| {
            caveats.push(Diagnostic::new(message).with_help(Remedy::CollapseOnModel));
        };
        if written.alternates {
            add("this formula alternates, so CADP will refuse it");
        }
        if self.labels.is_empty()
            && let Some(label) = mcl::label_with_several_spellings(&automaton)
        {
            add(&format!("in MCL, {} matches only a label with just that spelling", quote(&label)));
        }
        Ok(caveats)
    }

    fn is_disjunctive(&self) -> bool {
        matches!(self.form(), Form::Disjunctive(_))
    }

    /// The caption as a line of comment, or the empty text if there is nothing to say.
    fn opening_comment(&self, format: Format) -> String {
        let caption = match &self.caption {
            Some(caption) => caption.replace(char::is_control, " "),
            None if self.is_on_words() => "To be read on infinite words.".to_owned(),
            None => return String::new(),
        };
        if format != Format::Mcl {
            return format!("% {caption}\n");
        }
        let caption = caption.replace("*)", "* )");
        if self.labels.is_empty() {
            format!("(* {caption} *)\n")
        } else {
            format!("(* {caption} Labels are spelled as in the model. *)\n")
        }
    }

    fn write_formula(
        &self,
        automaton: &Automaton,
        out: &mut String,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Unshared { formula, size } = unshare(automaton, meter)?;
        let names = fixpoint_names(&formula, Notation::Mcrl2);
        let mut printer = Printer::new(&formula, Notation::Mcrl2, names);
        printer.action_texts = mcrl2::action_texts(&formula.alphabet, &self.labels);
        printer.has_covers = self.is_disjunctive();
        printer.formula(layout_for(size), out);
        out.push('\n');
        Ok(())
    }

    fn to_text_on_words(&self, format: Format, budget: &Budget) -> Result<String, Error> {
        if format == Format::Hoa {
            return hoa::write(&*self.word_automaton(budget)?, budget);
        }
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        if format == Format::Ltl {
            return Ok(to_ltl(&automaton, &atoms, letters)? + "\n");
        }
        let alternating = Alternating::new(&automaton, letters)?;
        let complement = Alternating::new(&automaton.dual(), letters)?;
        to_s1s([&alternating, &complement], &atoms, letters)
    }

    /// Fails if an atom of LTL or HOA cannot be written as a proposition of the mu-calculus.
    fn validate_atom_names(&self, automaton: &Automaton) -> Result<(), Error> {
        for (id, proposition) in automaton.alphabet.propositions.iter() {
            if let Proposition::Name(name) = proposition
                && !is_identifier(name)
                && !is_condition(name)
            {
                let name = quote(name);
                let cause =
                    format!("the atom {name} is no name for a proposition of the mu-calculus");
                let fault = Fault::new(automaton.alphabet.proposition_spans[&id], cause)
                    .with_help("on one model it is read as a label")
                    .with_help(Remedy::CollapseOnModel);
                return Err(self.source.error(fault));
            }
        }
        Ok(())
    }
}

fn layout_for(size: u64) -> Layout {
    if size > MAX_ONE_LINE_SIZE { Layout::Indented } else { Layout::OneLine }
}

/// The warning for a formula of `size` nodes, if that is far more than its equations have.
fn length_warning(size: u64, automaton: &Automaton) -> Option<Diagnostic> {
    let action_sizes = automaton.alphabet.action_sizes();
    let nodes = automaton.nodes.items().iter();
    let as_equations: u64 =
        nodes.map(|node| node.own_size(&action_sizes)).fold(0, u64::saturating_add);
    // Each equation's name stands at least once more, where it is used.
    let factor = size / as_equations.saturating_add(automaton.equation_count()).max(1);
    if factor < MAX_LENGTH_FACTOR {
        return None;
    }
    let cause = format!(
        "a formula shares no parts, so this is about {factor} times as long as its equations"
    );
    let warning = Diagnostic::new(cause)
        .with_help(Remedy::WriteEquationSystem)
        .with_help("a collapse on one model, or with a lower bound, is shorter");
    Some(warning)
}

fn is_identifier(text: &str) -> bool {
    let token = Tokens::new(text).peek();
    token.kind == Kind::Name && token.span.of(text) == text && text != "cover"
}
