//! The library's remedies in terms of munu's commands and flags.
//!
//! A `Diagnostic` or an `Error` prints its help in the library's terms, such as `Budget::timeout`.
//! So the program never prints one directly: it makes a `Message` of it, or calls [`plain_text`].

use munu::{Diagnostic, Remedy};

/// The lines of help that go with a diagnostic on the command line.
pub fn help(diagnostic: &Diagnostic) -> Vec<String> {
    diagnostic.help_with(with_flags)
}

/// A diagnostic as the library prints it, but with the help of the command line.
pub fn plain_text(diagnostic: &Diagnostic) -> String {
    let mut text = match (diagnostic.file(), diagnostic.place()) {
        (Some(file), Some(place)) => format!("{file}:{}:{}: ", place.line, place.column),
        (Some(file), None) => format!("{file}: "),
        (None, _) => String::new(),
    };
    text += diagnostic.message();
    for line in help(diagnostic) {
        text += &format!("\n  help: {line}");
    }
    text
}

fn with_flags(remedy: &Remedy) -> String {
    let text = match remedy {
        Remedy::RaiseTimeout => "raise --timeout",
        Remedy::RaiseMaxSize => "raise --max-size, if memory allows",
        Remedy::GiveSpecification => {
            "what the model's specification declares is read with --data SPEC.mcrl2"
        }
        Remedy::NameInternalAction(label) => {
            return format!("if `{label}` is the internal action, pass `--tau {label}`");
        }
        Remedy::NameFormat => "if the name is wrong, --from FORMAT overrides it",
        Remedy::ReadAsText => "a formula on the command line needs -e, --ctl or --ltl before it",
        Remedy::ReadAsLtl => "for LTL, use --ltl or --from ltl",
        Remedy::ReadAsCtl => "for CTL, use --ctl or --from ctl",
        Remedy::ReadAsFormula => "give a formula of the mu-calculus with -e",
        Remedy::ReadAsEquationSystem => {
            "an equation system belongs in a `.mes` file, or needs `--from mes`"
        }
        Remedy::ReadAsModel => {
            "a model is the first operand of `munu check`, and `munu equiv` compares two"
        }
        Remedy::ReadAsProperty => {
            "check the order of the operands: in `munu check` a property comes after its model"
        }
        Remedy::ReadAsGame => "a game is the first operand of `munu solve` and `munu verify`",
        Remedy::ReadAsSolution => "a solution comes after its game, in `munu verify`",
        Remedy::ReadAsSpecification => "for its sorts and functions, put --data before it",
        Remedy::ReadOnWords => "--over words says that words are meant",
        Remedy::WriteEquationSystem => {
            "write an equation system (--to mes), which shares its parts"
        }
        Remedy::WriteAutomaton => "write an automaton (--to hoa)",
        Remedy::DrawAsDot => {
            "a .dot file (--to dot) has no limit, and munu convert --minimize can make a model smaller"
        }
        Remedy::CollapseOnModel => {
            "munu collapse --like MODEL removes alternation on one model, and spells labels as it does"
        }
        Remedy::CollapseOnClass => "name a narrower class with --over",
        Remedy::CollapseToSecondLevel => "ask for --target sigma2 or pi2, or use --over fvs:K",
        Remedy::ExploreToDepth => "munu convert --depth K gives a first look at the state space",
        Remedy::Hide(name) => {
            return format!("if `{name}` is the internal action, pass `--tau {name}`");
        }
        Remedy::HideBesideTau(name) => {
            return format!("to make both internal, pass `--hide {name}` in place of --tau");
        }
        Remedy::ChooseEdgeLabel => "--edge-label N picks one, counted from 1",
        Remedy::ListLabels => "munu info --labels lists the labels of a model",
        Remedy::WidenBinders => "write the parentheses that you mean, or pass --binders wide",
        other => return other.to_string(),
    };
    text.to_owned()
}
