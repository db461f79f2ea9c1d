//! A property as text: an equation system, a formula of mCRL2's or of CADP's, or a form on words.

mod equations;
mod mcl;
mod mcrl2;

use equations::write_equations;

use crate::base::budget::{Budget, Meter};
use crate::base::text::{Diagnostic, Error, Fault, Remedy, quote};
use crate::data::syntax::{Kind, Tokens};
use crate::io::formats::{Format, hoa};
use crate::logic::automaton::{
    Automaton, Layout, Node, Notation, Printer, Proposition, node_names,
};
use crate::logic::formula::is_condition;
use crate::logic::instantiate::ModelView;
use crate::logic::omega::{Alternating, to_ltl, to_s1s};
use crate::logic::property::{Form, Property};
use crate::logic::rewrite::{Unshared, unshare};

/// A formula with more nodes than this is broken into lines.
const MAX_ONE_LINE_SIZE: u64 = 24;

impl Property {
    /// The text of the property as [`Format::Mes`], [`Format::Mcf`] or [`Format::Mcl`] or, read on
    /// words, as [`Format::Hoa`], [`Format::Ltl`] or [`Format::S1s`].
    ///
    /// Formulas share no parts, so they can be too long for the budget. MCL has no propositions,
    /// and not every pattern. LTL needs a linear automaton, and S1S a weak one.
    pub fn to_text(&self, format: Format, budget: &Budget) -> Result<String, Error> {
        budget.report("writing", 0, None);
        if format.is_on_words() {
            return self.to_text_on_words(format, budget);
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
            Format::Mcf => self.write_formula(&automaton, Notation::Mcrl2, &mut out, meter)?,
            Format::Mcl => self.write_formula(&automaton, Notation::Mcl, &mut out, meter)?,
            _ => {
                let cause = format!("a property has no form as .{format}");
                return Err(Error::input(Diagnostic::new(cause)));
            }
        }
        Ok(out)
    }

    /// What the tool that reads `format` would refuse in [the text](Self::to_text), or may misread.
    pub fn caveats(&self, format: Format, budget: &Budget) -> Result<Vec<Diagnostic>, Error> {
        if format != Format::Mcl {
            return Ok(Vec::new());
        }
        let mut caveats = Vec::new();
        let mut add = |message: &str| {
            caveats.push(Diagnostic::new(message).with_help(Remedy::CollapseOnModel));
        };
        if !self.summary(budget)?.is_alternation_free() {
            add("this formula alternates, so CADP will refuse it");
        }
        let automaton = self.unfolded(ModelView::None, budget)?;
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
        notation: Notation,
        out: &mut String,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Unshared { formula, size } = unshare(automaton, meter)?;
        let is_named: Vec<bool> = formula.nodes.items().iter().map(Node::is_fixpoint).collect();
        let names = node_names(&formula, &is_named, notation);
        let mut printer = Printer::new(&formula, notation, names);
        match notation {
            Notation::Mcrl2 => {
                printer.action_texts = mcrl2::action_texts(&formula.alphabet, &self.labels);
                printer.has_covers = self.is_disjunctive();
            }
            Notation::Mcl => {
                let locate = |fault| self.source.error(fault);
                mcl::refuse_propositions(&formula).map_err(locate)?;
                printer.action_texts = mcl::action_texts(&formula, &self.labels).map_err(locate)?;
            }
        }
        let layout = if size > MAX_ONE_LINE_SIZE { Layout::Indented } else { Layout::OneLine };
        printer.formula(layout, out);
        out.push('\n');
        Ok(())
    }

    fn to_text_on_words(&self, format: Format, budget: &Budget) -> Result<String, Error> {
        if format == Format::Hoa {
            return hoa::write(&*self.word_automaton(budget)?, budget);
        }
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        let alternating = Alternating::new(&automaton, letters)?;
        if format == Format::Ltl {
            return Ok(to_ltl(&alternating, &atoms, letters)? + "\n");
        }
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

fn is_identifier(text: &str) -> bool {
    let token = Tokens::new(text).peek();
    token.kind == Kind::Name && token.span.of(text) == text && text != "cover"
}
