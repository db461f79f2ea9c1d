//! The parts of mCRL2's formulas that munu recognises and refuses by name.

use crate::base::text::{Fault, Span};

pub(super) fn timed(span: Span) -> Fault {
    Fault::new(span, "timed formulas are not supported")
        .with_help("`@`, `delay` and `yaled` speak of time stamps, which munu's models do not have")
}

pub(crate) fn quantitative(span: Span) -> Fault {
    Fault::new(span, "quantitative formulas are not supported").with_help(
        "munu's formulas are true or false; `+`, `*`, `-`, `inf`, `sup` and `sum` give numbers",
    )
}

pub(super) fn equation_parameters(span: Span) -> Fault {
    Fault::new(span, "the equations of a system have no parameters")
        .with_help("write a formula (.mcf), whose fixpoints may have them")
}
