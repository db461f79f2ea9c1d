//! The formats that munu knows.

use std::fmt;
use std::str::FromStr;

use crate::base::text::{Error, choose};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An Aldebaran model, as mCRL2, CADP and LTSmin write it.
    Aut,
    /// An mCRL2 finite state machine: a model with state parameters.
    Fsm,
    /// A modal formula in mCRL2's syntax.
    Mcf,
    /// A modal formula in CADP's MCL, version 3.
    Mcl,
    /// A formula of CTL. munu reads these, and writes none.
    Ctl,
    /// Formulas of LTL in Spot's spelling, each from a new line.
    Ltl,
    /// Automata on infinite words, in the Hanoi Omega-Automata format.
    Hoa,
    /// A sentence of the monadic second-order logic of one successor. It is only written.
    S1s,
    /// A modal equation system.
    Mes,
    /// A PGSolver game.
    Pg,
    /// A Boolean equation system, as mCRL2's text.
    Bes,
    /// A PGSolver solution.
    Sol,
    /// A graph in Graphviz's language. Anything is written so as a drawing, and a model is read from it.
    Dot,
    /// A picture in Scalable Vector Graphics. It is only written.
    Svg,
    /// An mCRL2 specification. Reading it as a model generates its state space. It is never written.
    Mcrl2,
    /// mCRL2's binary format for models, with their declarations and state parameters. It is never written.
    Lts,
    /// A property as mathematics for LaTeX. It is only written.
    Latex,
}

/// What the files of a [`Format`] hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Content {
    /// A [`Model`](crate::Model).
    Model,
    /// A [`Property`](crate::Property).
    Property,
    /// A [`Game`](crate::Game).
    Game,
    /// A [`Solution`](crate::Solution).
    Solution,
    /// A [`Drawing`](crate::Drawing).
    Drawing,
}

impl Content {
    /// What messages call it, with its article.
    pub(super) fn noun(self) -> &'static str {
        match self {
            Content::Model => "a model",
            Content::Property => "a property",
            Content::Game => "a game",
            Content::Solution => "a solution",
            Content::Drawing => "a drawing",
        }
    }
}

impl Format {
    /// Every format.
    pub const ALL: &[Format] = &[
        Format::Aut,
        Format::Fsm,
        Format::Mcf,
        Format::Mcl,
        Format::Ctl,
        Format::Ltl,
        Format::Hoa,
        Format::S1s,
        Format::Mes,
        Format::Pg,
        Format::Bes,
        Format::Sol,
        Format::Dot,
        Format::Svg,
        Format::Mcrl2,
        Format::Lts,
        Format::Latex,
    ];

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Format::Aut => "aut",
            Format::Fsm => "fsm",
            Format::Mcf => "mcf",
            Format::Mcl => "mcl",
            Format::Ctl => "ctl",
            Format::Ltl => "ltl",
            Format::Hoa => "hoa",
            Format::S1s => "s1s",
            Format::Mes => "mes",
            Format::Pg => "pg",
            Format::Bes => "bes",
            Format::Sol => "sol",
            Format::Dot => "dot",
            Format::Svg => "svg",
            Format::Mcrl2 => "mcrl2",
            Format::Lts => "lts",
            Format::Latex => "tex",
        }
    }

    /// Whether its files describe languages of infinite words.
    pub fn is_on_words(self) -> bool {
        matches!(self, Format::Ltl | Format::Hoa | Format::S1s)
    }

    /// What its files hold.
    pub fn content(self) -> Content {
        match self {
            Format::Aut | Format::Fsm | Format::Mcrl2 | Format::Lts => Content::Model,
            Format::Mcf | Format::Mcl | Format::Ctl | Format::Mes => Content::Property,
            Format::Ltl | Format::Hoa | Format::S1s | Format::Latex => Content::Property,
            Format::Pg | Format::Bes => Content::Game,
            Format::Sol => Content::Solution,
            Format::Dot | Format::Svg => Content::Drawing,
        }
    }

    /// What reading one of its files gives. That is its [content](Self::content), but a model for DOT.
    pub fn content_when_read(self) -> Content {
        if self == Format::Dot { Content::Model } else { self.content() }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.extension())
    }
}

impl FromStr for Format {
    type Err = Error;

    /// From an extension, in upper or lower case.
    fn from_str(name: &str) -> Result<Format, Error> {
        match name.to_lowercase().as_str() {
            "gm" => Ok(Format::Pg),
            "gv" => Ok(Format::Dot),
            "latex" => Ok(Format::Latex),
            "pbes" => Ok(Format::Bes),
            _ => choose(name, "a format", Format::ALL, |format| format.extension()).copied(),
        }
    }
}
