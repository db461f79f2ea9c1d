//! A property as users hold it: parsed, translated, and still able to point into its text.

mod linear;
mod specification;
mod summary;
mod write;

use std::borrow::Cow;
use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use linear::Linear;
use rustc_hash::FxHashMap;
pub use specification::Specification;
pub use summary::PropertySummary;
pub(crate) use write::node_names;

use crate::base::budget::{Budget, Meter};
use crate::base::collections::Id;
use crate::base::text::{Diagnostic, Error, Source};
use crate::data::syntax::Tokens;
use crate::io::formats::{Content, Format, Input, Opened, find_library, open};
use crate::logic::automaton::{Action, Automaton, translate, translate_around_data};
use crate::logic::formula::{
    Formula, Part, Regular, Tree, is_equation_system, mcl, parse_ctl, parse_equation_system,
    parse_formula, parse_ltl,
};
use crate::logic::instantiate::{Instances, Sight, with_instances};
use crate::logic::rewrite::{guard, simplify};

/// The labels of a model that each action names.
pub(crate) type Spellings = FxHashMap<Id<Action>, Vec<String>>;

/// A modal formula (`.mcf`, `.mcl`), a modal equation system (`.mes`), a formula of CTL or LTL, or an
/// automaton on words (`.hoa`).
///
/// ```
/// use munu::{Budget, Format, Property};
///
/// let budget = Budget::new();
/// let never = Property::parse("<true*.crash>true")?.negated().simplified(&budget)?;
/// assert_eq!(never.to_text(Format::Mcl, &budget)?, "[true*] [\"crash\"] false\n");
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone)]
pub struct Property {
    /// Its text, or that of the property that it was made from.
    pub(crate) source: Arc<Source>,
    /// If it has data, only the skeleton, and for a word automaton nothing. See [`Self::unfolded`].
    pub(crate) automaton: Automaton,
    written: Option<Written>,
    linear: Option<Linear>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) is_system: bool,
    /// Whether it was written in LTL or CTL, whose fixpoints are munu's own.
    pub(crate) is_temporal_logic: bool,
    /// Whether its text has no modality but `cover`.
    pub(crate) has_only_covers: bool,
    /// Whether munu has made it so, and writes its covers as such.
    pub(crate) is_disjunctive: bool,
    /// The comment that it is written with.
    pub(crate) caption: Option<String>,
    /// How a model that it was made for spells its actions.
    pub(crate) labels: Spellings,
}

#[derive(Clone)]
struct Written {
    tree: Arc<Tree>,
    root: Id<Formula>,
    has_data: bool,
    is_negated: bool,
}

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
        Property::from_opened(open(input, Some(Content::Property), budget)?, budget)
    }

    /// Reads every property of an input. HOA and LTL can hold several, and no input holds none.
    pub fn read_all(input: Input, budget: &Budget) -> Result<Vec<Property>, Error> {
        Property::all_from_opened(open(input, Some(Content::Property), budget)?, budget)
    }

    pub(crate) fn from_opened(opened: Opened, budget: &Budget) -> Result<Property, Error> {
        let mut all = Property::all_from_opened(opened, budget)?;
        match all.len() {
            1 => Ok(all.remove(0)),
            count => Err(Error::input(
                Diagnostic::new(format!("expected one property, but this holds {count}"))
                    .in_file(&all[0].source.name),
            )),
        }
    }

    pub(crate) fn all_from_opened(opened: Opened, budget: &Budget) -> Result<Vec<Property>, Error> {
        let may_be_temporal = opened.format.is_none() && !opened.is_written_out;
        Property::from_source(opened.format, may_be_temporal, opened.into_source()?, budget)
    }

    fn from_source(
        format: Option<Format>,
        may_be_temporal: bool,
        mut source: Source,
        budget: &Budget,
    ) -> Result<Vec<Property>, Error> {
        let format = match format {
            Some(Format::Hoa) => return Property::from_hoa(source, budget),
            Some(Format::Ltl) => return Property::from_ltl(source, budget),
            _ => format.or_else(|| is_equation_system(&source.text).then_some(Format::Mes)),
        };
        let parsed = parse(format, &mut source, budget);
        if parsed.is_err()
            && may_be_temporal
            && let logic @ Some(_) = temporal_logic(&source.text)
        {
            return Property::from_source(logic, false, source, budget);
        }
        let (tree, root) = parsed?;
        Ok(vec![Property {
            is_system: format == Some(Format::Mes),
            is_temporal_logic: format == Some(Format::Ctl),
            ..Property::from_tree(Arc::new(source), tree, root, budget)?
        }])
    }

    fn from_tree(
        source: Arc<Source>,
        tree: Tree,
        root: Id<Formula>,
        budget: &Budget,
    ) -> Result<Property, Error> {
        budget.check_size(tree.binders.len() as u64, "equations")?;
        let plain =
            tree.declarations.is_empty().then(|| translate(&tree, root, &source.text)).transpose();
        let plain = plain.map_err(|fault| source.error(fault))?.flatten();
        let skeleton =
            || translate_around_data(&tree, root, &source.text).map(|(skeleton, _)| skeleton);
        let (has_data, automaton) = (
            plain.is_none(),
            plain.map_or_else(skeleton, Ok).map_err(|fault| source.error(fault))?,
        );
        let has_only_covers =
            !tree.formulas.iter().any(|(_, part)| matches!(part, Formula::Modal(..)));
        let warnings = tree.warnings.iter().map(|fault| source.locate(fault.clone())).collect();
        let written = Some(Written { tree: Arc::new(tree), root, has_data, is_negated: false });
        Ok(Property {
            written,
            warnings,
            is_system: false,
            has_only_covers,
            ..Property::new(source, automaton)
        })
    }

    /// The same property, whose data means what `specification` declares.
    pub fn with_data(mut self, specification: &Specification) -> Result<Property, Error> {
        let Some(written) = self.written.as_mut().filter(|_| self.linear.is_none()) else {
            return Ok(self);
        };
        let (source, tree) = (Arc::make_mut(&mut self.source), Arc::make_mut(&mut written.tree));
        let start = source.include(specification.source.clone())?;
        let parsed = tree
            .declarations
            .parse_specification(Tokens::from(&source.text, start), &mut tree.expressions);
        parsed.map_err(|fault| source.error(fault))?;
        written.has_data = true;
        Ok(self)
    }

    /// Its syntax tree and the root, if it was read from a text.
    pub(crate) fn tree(&self) -> Option<(&Tree, Id<Formula>)> {
        self.written.as_ref().map(|written| (&*written.tree, written.root))
    }

    /// The property with a constant in place of one subformula.
    pub(crate) fn with_constant(&self, part: Part, value: bool) -> Result<Property, Error> {
        let mut changed = self.clone();
        if let Some(Written { tree, root, has_data, is_negated }) = &mut changed.written {
            match part {
                Part::Formula(id) => Arc::make_mut(tree).formulas[id] = Formula::Constant(value),
                Part::Regular(id) => Arc::make_mut(tree).regulars[id] = Regular::Constant(value),
            }
            let plain = (!*has_data).then(|| translate(tree, *root, &self.source.text)).transpose();
            if let Some(automaton) = plain.map_err(|fault| self.source.error(fault))?.flatten() {
                changed.automaton = if *is_negated { automaton.dual() } else { automaton };
            }
        }
        Ok(changed)
    }

    pub(crate) fn has_data(&self) -> bool {
        self.written.as_ref().is_some_and(|written| written.has_data)
    }

    /// Whether its instances are those of its negation.
    pub(crate) fn is_negated(&self) -> bool {
        self.written.as_ref().is_some_and(|written| written.is_negated)
    }

    /// Hands `work` the instances of the formula as it was written.
    pub(crate) fn with_instances<T: Send>(
        &self,
        sight: Sight,
        budget: &Budget,
        work: impl FnOnce(Instances) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let written = self
            .written
            .as_ref()
            .ok_or_else(|| Error::input(Diagnostic::new("this property has no text")))?;
        with_instances((&written.tree, written.root), &self.source, sight, budget, work)
    }

    /// Its automaton, with all data unfolded.
    pub(crate) fn unfolded(
        &self,
        sight: Sight,
        budget: &Budget,
    ) -> Result<Cow<'_, Automaton>, Error> {
        if let Some((explicit, is_negated)) = self.explicit() {
            let automaton = explicit.to_automaton(budget)?;
            return Ok(Cow::Owned(if *is_negated { automaton.dual() } else { automaton }));
        } else if !self.has_data() {
            return Ok(Cow::Borrowed(&self.automaton));
        }
        let automaton = self.with_instances(sight, budget, |mut instances| {
            instances.define_all(usize::MAX, |_, _| true)?;
            Ok(instances.finish(|_| true)?.0)
        })?;
        Ok(Cow::Owned(if self.is_negated() { automaton.dual() } else { automaton }))
    }

    /// The same for work that can be exponential, which does not start on a huge formula.
    pub(crate) fn for_reasoning(&self, budget: &Budget) -> Result<Cow<'_, Automaton>, Error> {
        let automaton = self.unfolded(Sight::Nothing, budget)?;
        budget.check_reasoning(if self.is_word_automaton() { 0 } else { automaton.nodes.len() })?;
        Ok(automaton)
    }

    pub(crate) fn new(source: impl Into<Arc<Source>>, automaton: Automaton) -> Property {
        let source = source.into();
        let (warnings, caption, labels) = Default::default();
        Property {
            source,
            automaton,
            written: None,
            linear: None,
            warnings,
            is_system: true,
            is_temporal_logic: false,
            has_only_covers: false,
            is_disjunctive: false,
            caption,
            labels,
        }
    }

    /// What is legal in the text but probably not meant, such as a binder that is cut short.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The property that holds just where this one does not. On words, that is on the other words.
    #[must_use]
    pub fn negated(mut self) -> Property {
        self.written.iter_mut().for_each(|written| written.is_negated ^= true);
        self.linear
            .iter_mut()
            .flat_map(|linear| &mut linear.explicit)
            .for_each(|(_, is_negated)| *is_negated ^= true);
        Property {
            automaton: self.automaton.dual(),
            has_only_covers: false,
            is_disjunctive: false,
            caption: None,
            ..self
        }
    }

    /// The same property without constants, aliases, unused or repeated equations, and with the
    /// least alternation that its cycles allow. Data is unfolded, which must end without a model.
    pub fn simplified(&self, budget: &Budget) -> Result<Property, Error> {
        Ok(self.rewritten(simplify(
            &*self.unfolded(Sight::Nothing, budget)?,
            &mut Meter::new(budget),
        )?))
    }

    /// The same property, simplified, with a modality between each variable and its binder. It can
    /// grow by a power of its size, whose exponent is the alternation depth.
    pub fn guarded(&self, budget: &Budget) -> Result<Property, Error> {
        let meter = &mut Meter::new(budget);
        Ok(self.rewritten(guard(
            simplify(&*self.unfolded(Sight::Nothing, budget)?, meter)?,
            |_| true,
            meter,
        )?))
    }

    pub(crate) fn rewritten(&self, automaton: Automaton) -> Property {
        let (caption, labels, linear) = (
            self.caption.clone(),
            self.labels.clone(),
            self.linear.as_ref().map(Linear::without_automaton),
        );
        Property { caption, labels, linear, ..Property::new(self.source.clone(), automaton) }
    }
}

fn parse(
    format: Option<Format>,
    source: &mut Source,
    budget: &Budget,
) -> Result<(Tree, Id<Formula>), Error> {
    let as_mcl = |source: &mut Source| {
        let user = source.name.clone();
        let tokens = mcl::expand(
            source,
            &|name| find_library(name, &user, budget),
            &mut Meter::new(budget),
        )?;
        mcl::parse(&tokens, &source.text).map_err(|fault| source.error(fault))
    };
    let parsed = match format {
        Some(Format::Mes) => parse_equation_system(&source.text),
        Some(Format::Ctl) => parse_ctl(&source.text),
        Some(Format::Mcl) => return as_mcl(source),
        _ => parse_formula(&source.text),
    };
    parsed.or_else(|fault| {
        let fault = match temporal_logic(&source.text).filter(|_| format != Some(Format::Ctl)) {
            Some(logic) => fault.without_help().with_help(format!(
                "this is {}: use --{logic} or --from {logic}",
                logic.extension().to_uppercase()
            )),
            None => fault,
        };
        let error = source.error(fault);
        match format {
            None if mcl::looks_like_mcl(&source.text) => as_mcl(source),
            None if source.text.contains(['"', '\'']) => as_mcl(source).or(Err(error)),
            _ => Err(error),
        }
    })
}

/// What a text that is no formula of the mu-calculus is instead.
fn temporal_logic(text: &str) -> Option<Format> {
    let is_ltl =
        || text.contains(['G', 'F', 'X', 'U', 'W', 'R', 'M']) && parse_ltl(text, 0).is_ok();
    parse_ctl(text).is_ok().then_some(Format::Ctl).or_else(|| is_ltl().then_some(Format::Ltl))
}

impl FromStr for Property {
    type Err = Error;

    fn from_str(text: &str) -> Result<Property, Error> {
        Property::parse(text)
    }
}

impl fmt::Debug for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Property")
            .field("source", &self.source.name)
            .field("equations", &self.automaton.equation_count())
            .finish_non_exhaustive()
    }
}
