//! A property as text: an equation system, a formula of mCRL2's, or one of CADP's.

use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Meter};
use crate::base::collections::Id;
use crate::base::graph::ComponentSearch;
use crate::base::text::{Diagnostic, Error, Fault, Remedy, Span, escape, quote, unescape};
use crate::data::Values;
use crate::data::syntax::{Kind, Tokens};
use crate::io::formats::{Format, hoa};
use crate::logic::automaton::{
    Action, Automaton, Node, Notation, Printer, Proposition, node_names, parse_pattern,
};
use crate::logic::formula::{mcl, parse_formula};
use crate::logic::instantiate::ModelView;
use crate::logic::omega::{Alternating, to_ltl, to_s1s};
use crate::logic::property::{Form, Property};
use crate::logic::rewrite::unshare;

/// A shared part with more nodes than this gets an equation, and a longer formula line breaks.
const SHORT: u64 = 24;

impl Property {
    /// The text of the property as [`Format::Mes`], [`Format::Mcf`] or [`Format::Mcl`] or, read on
    /// words, as [`Format::Hoa`], [`Format::Ltl`] or [`Format::S1s`].
    ///
    /// Formulas share no parts, so they can be too long for the budget. MCL has no propositions,
    /// and not every pattern. LTL needs a linear automaton, and S1S a weak one.
    pub fn to_text(&self, format: Format, budget: &Budget) -> Result<String, Error> {
        let (mut meter, mut out) = (Meter::new(budget), String::new());
        budget.report("writing", 0, None);
        if format.is_on_words() {
            return self.to_text_on_words(format, budget);
        }
        let caption = self
            .caption
            .as_deref()
            .or(self.is_on_words().then_some("To be read on infinite words."));
        if let Some(caption) = caption.map(|text| text.replace(char::is_control, " ")) {
            out = match format {
                Format::Mcl if !self.labels.is_empty() => format!(
                    "(* {} Labels are spelled as in the model. *)\n",
                    caption.replace("*)", "* )")
                ),
                Format::Mcl => format!("(* {} *)\n", caption.replace("*)", "* )")),
                _ => format!("% {caption}\n"),
            };
        }
        let automaton = self.unfolded(ModelView::None, budget)?;
        if self.is_on_words() {
            self.validate_atom_names(&automaton)?;
        }
        let is_disjunctive = matches!(self.form(), Form::Disjunctive(_));
        let notation = match format {
            Format::Mes => {
                return equations(&automaton, is_disjunctive, &mut out, &mut meter).map(|()| out);
            }
            Format::Mcf => Notation::Mcrl2,
            Format::Mcl => Notation::Mcl,
            _ => {
                return Err(Error::input(Diagnostic::new(format!(
                    "a property has no form as .{format}"
                ))));
            }
        };
        let (formula, size) = unshare(&automaton, &mut meter)?;
        let is_named =
            Vec::from_iter(formula.nodes.iter().map(|(_, node)| node.priority().is_some()));
        let mut printer =
            Printer::new(&formula, notation, node_names(&formula, &is_named, notation));
        printer.spellings = match notation {
            Notation::Mcrl2 => mcrl2_spellings(&formula),
            Notation::Mcl => {
                self.mcl_spellings(&formula).map_err(|fault| self.source.error(fault))?
            }
        };
        printer.has_covers = is_disjunctive && notation == Notation::Mcrl2;
        printer.formula(size > SHORT, &mut out);
        Ok(out + "\n")
    }

    /// What the tool that reads `format` would refuse in [the text](Self::to_text), or may take amiss.
    pub fn caveats(&self, format: Format, budget: &Budget) -> Result<Vec<Diagnostic>, Error> {
        let mut caveats = Vec::new();
        if format != Format::Mcl {
            return Ok(caveats);
        }
        if !self.summary(budget)?.is_alternation_free() {
            caveats.push(
                Diagnostic::new("this formula alternates, so CADP will refuse it")
                    .with_help(Remedy::CollapseOnModel),
            );
        }
        let automaton = self.unfolded(ModelView::None, budget)?;
        let mut plain = Printer::new(&automaton, Notation::Mcrl2, Vec::new());
        let guess = (automaton.alphabet.actions.iter())
            .filter(|(_, action)| self.labels.is_empty() && matches!(action, Action::Multi(_)))
            .map(|(id, _)| plain.action(id))
            .find(|label| label.contains(['(', '|']));
        caveats.extend(guess.map(|label| {
            Diagnostic::new(format!(
                "in MCL, {} matches only a label with just that spelling",
                quote(&label)
            ))
            .with_help(Remedy::CollapseOnModel)
        }));
        Ok(caveats)
    }

    fn to_text_on_words(&self, format: Format, budget: &Budget) -> Result<String, Error> {
        if format == Format::Hoa {
            return hoa::write(&*self.word_automaton(budget)?, budget);
        }
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        let own = Alternating::new(&automaton, letters)?;
        if format == Format::Ltl {
            return Ok(to_ltl(&own, &atoms, letters)? + "\n");
        }
        let complement = Alternating::new(&automaton.dual(), letters)?;
        to_s1s([&own, &complement], &atoms, letters)
    }

    /// Fails if an atom is no name in the mu-calculus.
    fn validate_atom_names(&self, automaton: &Automaton) -> Result<(), Error> {
        for (id, proposition) in automaton.alphabet.propositions.iter() {
            let Proposition::Name(name) = proposition else { continue };
            let token = Tokens::new(name).peek();
            let is_one_name = token.kind == Kind::Name && token.span.of(name) == &**name;
            if is_one_name && &**name != "cover" {
                continue;
            }
            let cause =
                format!("the atom {} is no name for a proposition of the mu-calculus", quote(name));
            let fault = Fault::new(automaton.alphabet.proposition_spans[&id], cause)
                .with_help("on one model it is read as a label")
                .with_help(Remedy::CollapseOnModel);
            return Err(self.source.error(fault));
        }
        Ok(())
    }

    fn mcl_spellings(&self, formula: &Automaton) -> Result<FxHashMap<Id<Action>, String>, Fault> {
        let alphabet = &formula.alphabet;
        let mut is_used = vec![false; alphabet.actions.len()];
        for (_, node) in formula.nodes.iter() {
            if let Node::Literal(proposition, _) = node {
                let span = alphabet.proposition_spans.get(proposition).copied().unwrap_or_default();
                return Err(Fault::new(span, "MCL has no propositions")
                    .with_help("CADP sees only the labels of a model"));
            }
            node.action().inspect(|action| is_used[action.index()] = true);
        }
        // A string has no escape for a backslash.
        let string = |label: &str| match label.contains('\\') {
            true => format!("'{}'", mcl::literal(label)),
            false => format!("\"{}\"", label.replace('"', "\\\"")),
        };
        let (mut plain, mut spellings) =
            (Printer::new(formula, Notation::Mcrl2, Vec::new()), FxHashMap::default());
        for (id, action) in alphabet.actions.iter().rev() {
            if !is_used[id.index()] {
                continue;
            }
            action.operands().for_each(|operand| is_used[operand.index()] = true);
            let span = alphabet.action_spans.get(&id).copied().unwrap_or_default();
            let alternatives = match (action, self.labels.get(&id)) {
                (Action::Pattern(pattern), _) => basic_regexps(pattern, span)?,
                (_, Some(labels)) => labels.iter().map(|label| string(label)).collect(),
                (Action::Tau, None) => vec![string("i")],
                (Action::Multi(_), None) => vec![string(&plain.action(id))],
                (Action::Text(text) | Action::Exact(text), None) => vec![string(&unescape(text))],
                _ => continue,
            };
            let text = match &alternatives[..] {
                [] => "false".to_owned(),
                [only] => only.clone(),
                _ => format!("({})", alternatives.join(" or ")),
            };
            spellings.insert(id, text);
        }
        Ok(spellings)
    }
}

fn basic_regexps(pattern: &str, span: Span) -> Result<Vec<String>, Fault> {
    let regexps = mcl::to_basic_regexps(&parse_pattern(pattern, span)?, pattern.is_ascii());
    let regexps = regexps
        .map_err(|what| Fault::new(span, format!("MCL's regular expressions have no {what}")))?;
    if regexps.iter().any(|regexp| regexp.contains(['\n', '\r'])) {
        return Err(Fault::new(span, "MCL's regular expressions have no line breaks"));
    }
    Ok(regexps.iter().map(|regexp| format!("'{regexp}'")).collect())
}

/// Quotes are munu's addition, so a label that is an action of mCRL2's goes without them.
fn mcrl2_spellings(automaton: &Automaton) -> FxHashMap<Id<Action>, String> {
    let spellings = automaton.alphabet.actions.iter().filter_map(|(id, action)| {
        let (Action::Text(text) | Action::Exact(text)) = action else { return None };
        let is_action = Values::default().parse_label(text).is_some()
            && parse_formula(&format!("<{text}>true")).is_ok();
        Some((
            id,
            if is_action { text.to_string() } else { format!("\"{}\"", escape(&unescape(text))) },
        ))
    });
    spellings.collect()
}

/// Components come from the top down, and the equations of each from the outside in.
fn equations(
    automaton: &Automaton,
    has_covers: bool,
    out: &mut String,
    meter: &mut Meter,
) -> Result<(), Error> {
    let (uses, action_sizes) = (automaton.uses(), automaton.alphabet.action_sizes());
    let mut is_named =
        Vec::from_iter(automaton.nodes.iter().map(|(_, node)| node.priority().is_some()));
    is_named[automaton.initial.index()] = true;
    let mut sizes = vec![1; automaton.nodes.len()];
    for vertex in automaton.bottom_up(meter)? {
        let (node, index) = (automaton.node(vertex), vertex.index());
        let own = node.action().map_or(1, |action| action_sizes[action.index()]);
        meter.budget().check_automaton(0, own)?;
        let size = own + node.operands().iter().map(|operand| sizes[operand.index()]).sum::<u64>();
        is_named[index] |= uses[index] > 1 && size > SHORT && !has_covers;
        sizes[index] = if is_named[index] { 1 } else { size };
    }

    let nesting = automaton.nesting(meter)?;
    let priority =
        |vertex| nesting.level(vertex).or(automaton.node(vertex).priority()).unwrap_or(0);
    let mut printer =
        Printer::new(automaton, Notation::Mcrl2, node_names(automaton, &is_named, Notation::Mcrl2));
    (printer.spellings, printer.has_covers) = (mcrl2_spellings(automaton), has_covers);
    // Only a pattern tells `a(1,2)` from `a(1, 2)`, as CADP's strings do.
    for (id, action) in automaton.alphabet.actions.iter() {
        if let Action::Exact(text) = action
            && text.contains([',', '|'])
            && Values::default().parse_label(text).is_some()
        {
            printer
                .spellings
                .insert(id, format!("'{}'", regex_syntax::escape(text).replace('\'', "\\'")));
        }
    }
    let roots = [automaton.initial];
    for component in
        ComponentSearch::default().components(automaton, roots, |_| true, meter)?.rows().rev()
    {
        let mut named =
            Vec::from_iter(component.iter().copied().filter(|&vertex| is_named[vertex.index()]));
        named.sort_by_key(|&vertex| std::cmp::Reverse(priority(vertex)));
        for vertex in named {
            printer.equation(Id::new(vertex.index()), priority(vertex), usize::MAX, out);
            out.push_str(";\n");
            meter.spend(SHORT as usize)?;
        }
    }
    out.extend([
        "init ",
        printer.names[automaton.initial.index()].as_deref().unwrap_or_default(),
        ";\n",
    ]);
    Ok(())
}
