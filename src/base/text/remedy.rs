//! The remedies for an error that depend on how munu is called.
//!
//! The library describes each in terms of its API. A program with flags, such as `munu`, rewords
//! them through [`Diagnostic::help_with`](super::Diagnostic::help_with).

use std::fmt;

/// Something that the caller can change. It prints as a line of [help](super::Diagnostic::help).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Allow more time.
    RaiseTimeout,
    /// Allow more states, equations or positions.
    RaiseMaxSize,
    /// Give the property the specification that declares its data.
    GiveSpecification,
    /// Name this label as the internal action.
    NameInternalAction(String),
    /// Name the input's format, since its extension misleads.
    NameFormat,
    /// What was given as a path is the text of a formula.
    ReadAsText,
    /// The text is LTL.
    ReadAsLtl,
    /// The text is CTL.
    ReadAsCtl,
    /// The text is a formula of the mu-calculus.
    ReadAsFormula,
    /// The text is an equation system.
    ReadAsEquationSystem,
    /// The input holds a model.
    ReadAsModel,
    /// The input holds a property.
    ReadAsProperty,
    /// The input holds a game.
    ReadAsGame,
    /// The input holds a game's solution.
    ReadAsSolution,
    /// The input holds an mCRL2 specification.
    ReadAsSpecification,
    /// Say that infinite words are meant.
    ReadOnWords,
    /// Write an equation system in place of a formula.
    WriteEquationSystem,
    /// Write a word automaton in place of a formula.
    WriteAutomaton,
    /// Draw as DOT, or draw less.
    DrawAsDot,
    /// Collapse on one model, whose labels are then known.
    CollapseOnModel,
    /// Collapse on a narrower class of structures.
    CollapseOnClass,
    /// Collapse to Σ2 or Π2, or on graphs with a small feedback vertex set.
    CollapseToSecondLevel,
    /// Explore only the first steps of a specification.
    ExploreToDepth,
    /// Make the action of this name internal.
    Hide(String),
    /// Hide the action of this name, and leave `tau` the internal one.
    HideBesideTau(String),
    /// Choose one of the labels that each transition has.
    ChooseEdgeLabel,
    /// Look at the labels that a model has.
    ListLabels,
    /// Let binders reach as far right as they can.
    WidenBinders,
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Remedy::RaiseTimeout => "raise `Budget::timeout`",
            Remedy::RaiseMaxSize => "raise `Budget::max_size`, if memory allows",
            Remedy::GiveSpecification => {
                "what the model's specification declares is added with `Property::with_data`"
            }
            Remedy::NameInternalAction(label) => {
                return write!(f, "if `{label}` is the internal action, pass it to `Checker::tau`");
            }
            Remedy::NameFormat => "if the name is wrong, `Input::format` overrides it",
            Remedy::ReadAsText => "the text of a formula is read with `Property::parse`",
            Remedy::ReadAsLtl => "LTL is read with `Property::parse_ltl` or as `Format::Ltl`",
            Remedy::ReadAsCtl => "CTL is read with `Property::parse_ctl` or as `Format::Ctl`",
            Remedy::ReadAsFormula => "a formula of the mu-calculus is read with `Property::parse`",
            Remedy::ReadAsEquationSystem => {
                "an equation system belongs in a `.mes` file, or is read as `Format::Mes`"
            }
            Remedy::ReadAsModel => "a model is read with `Model::read`",
            Remedy::ReadAsProperty => "a property is read with `Property::read`",
            Remedy::ReadAsGame => "a game is read with `Game::read`",
            Remedy::ReadAsSolution => "a solution is read with `Solution::read`",
            Remedy::ReadAsSpecification => {
                "its sorts and functions are read with `Specification::read`"
            }
            Remedy::ReadOnWords => "`Property::on_words` says that words are meant",
            Remedy::WriteEquationSystem => {
                "write an equation system (`Format::Mes`), which shares its parts"
            }
            Remedy::WriteAutomaton => "write an automaton (`Format::Hoa`)",
            Remedy::DrawAsDot => {
                "DOT has no limit, and `Model::minimized` can make a model smaller"
            }
            Remedy::CollapseOnModel => {
                "`Collapse::like` removes alternation on one model, and spells labels as it does"
            }
            Remedy::ExploreToDepth => "`Input::depth` gives a first look at the state space",
            Remedy::Hide(name) => {
                return write!(f, "if `{name}` is the internal action, hide it with `Input::hide`");
            }
            Remedy::HideBesideTau(name) => {
                return write!(f, "to make both internal, name `{name}` in `Hiding::new` instead");
            }
            Remedy::ChooseEdgeLabel => "`Input::edge_label` picks one, counted from 1",
            Remedy::ListLabels => "`Model::labels` lists the labels of a model",
            Remedy::WidenBinders => {
                "write the parentheses that you mean, or give `Binders::Wide` to `Input::binders`"
            }
            Remedy::CollapseOnClass => "give `Collapse::over` a narrower class",
            Remedy::CollapseToSecondLevel => {
                "ask for `Target::Sigma2` or `Target::Pi2`, or use `Class::Fvs`"
            }
        })
    }
}
