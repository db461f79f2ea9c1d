//! Writes a model as an `.fsm` file.

use std::io::{self, Write};

use crate::base::collections::IdVec;
use crate::base::text::quote;
use crate::io::formats::output::Output;
use crate::io::formats::recognise::{format_by_signature, looks_encoded};
use crate::model::{LabelId, Model, Parameter, StateId};

/// Without parameters there are no state lines, so states after the last one in use are lost.
pub(in crate::io::formats) fn write(
    model: &Model,
    threads: usize,
    out: &mut Output<impl Write>,
) -> io::Result<()> {
    check_writable(model)?;
    write_parameters(&model.parameters, out)?;
    out.text("---").end_line()?;
    write_states(&model.parameters, out)?;
    out.text("---").end_line()?;
    write_transitions(model, threads, out)?;
    let initial = number(model, model.initial);
    if initial != 1 {
        out.text("---").end_line()?;
        out.number(initial).end_line()?;
    }
    Ok(())
}

fn check_writable(model: &Model) -> io::Result<()> {
    let refuse = |cause: String| Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    if let Some(label) = model.labels().find(|label| label.contains('"')) {
        let label = quote(label);
        return refuse(format!(
            "an .fsm file cannot hold the label {label}, which has a `\"` in it"
        ));
    }
    if let Some(name) = model.parameters().find(|name| !Parameter::is_valid_name(name)) {
        return refuse(format!("an .fsm file cannot have a parameter called {}", quote(name)));
    }
    if let Some(first) = model.parameters().next()
        && (looks_encoded(first.as_bytes()) || format_by_signature(first.as_bytes()).is_some())
    {
        return refuse(format!(
            "an .fsm file that starts with {} looks like another format",
            quote(first)
        ));
    }
    if let Some(cause) = model.parameters.iter().find_map(Parameter::why_not_writable) {
        return refuse(format!("an .fsm file cannot hold this model: {cause}"));
    }
    Ok(())
}

fn write_parameters(parameters: &[Parameter], out: &mut Output<impl Write>) -> io::Result<()> {
    for Parameter { name, sort, domain, .. } in parameters {
        write!(out, "{name}({}) {sort}", domain.len())?;
        for value in domain {
            write!(out, " \"{value}\"")?;
        }
        out.end_line()?;
    }
    Ok(())
}

fn write_states(parameters: &[Parameter], out: &mut Output<impl Write>) -> io::Result<()> {
    let Some((first, others)) = parameters.split_first() else { return Ok(()) };
    for (state, &first_value) in first.values.iter().enumerate() {
        out.number(u64::from(first_value));
        for parameter in others {
            out.text(" ").number(u64::from(parameter.values[state]));
        }
        out.end_line()?;
    }
    Ok(())
}

fn write_transitions(
    model: &Model,
    threads: usize,
    out: &mut Output<impl Write>,
) -> io::Result<()> {
    // Each label is formatted once, with the punctuation around it.
    let labels: IdVec<LabelId, String> =
        model.labels().map(|label| format!(" \"{label}\"\n")).collect();
    out.transitions(model, threads, |line, source, edge| {
        line.number(number(model, source)).text(" ").number(number(model, edge.state));
        line.text(&labels[edge.label]);
    })
}

/// The number of a state in the file, however the model counts.
#[inline]
fn number(model: &Model, state: StateId) -> u64 {
    model.numbering.offset(state) + 1
}
