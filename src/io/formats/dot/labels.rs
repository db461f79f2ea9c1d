//! What the labels of edges mean. No file says which kind of machine it holds, so all its labels decide that.

use super::Writer;
use super::graph::{Graph, WordId};
use crate::base::text::Fault;

/// How many times longer than a label its output may be, when it is repeated for each input.
const MAX_EXPANSION: usize = 256;

/// One edge can stand for several transitions.
struct Step {
    /// As it is written.
    text: String,
    /// Where the slash between an input and an output is, if there is one.
    slash: Option<usize>,
}

impl Step {
    fn new(text: &str) -> Step {
        // A no-break space looks like any other in the picture, from which a user copies the label.
        let text = text.trim().replace('\u{a0}', " ");
        Step { slash: find_slash(&text), text }
    }

    fn input_and_output(&self) -> Option<(&str, &str)> {
        let slash = self.slash?;
        Some((self.text[..slash].trim_end(), self.text[slash + 1..].trim_start()))
    }
}

/// The first slash outside parentheses, so that `a(1 / 2)` has none. Parentheses that are never closed do not count.
fn find_slash(text: &str) -> Option<usize> {
    let mut depth: usize = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b'/' if depth == 0 => return Some(offset),
            _ => {}
        }
    }
    if depth > 0 { text.find('/') } else { None }
}

/// For each of the `words` that label edges, the labels of the transitions that such an edge stands for.
pub(super) fn interpret(
    graph: &Graph,
    words: &[WordId],
    writer: Writer,
) -> Result<Vec<Vec<String>>, Fault> {
    let mut steps = Vec::new();
    for &word in words {
        steps.push(steps_of(graph, word, writer)?);
    }
    if writer == Writer::Other {
        refuse_other_machines(graph, words, &steps)?;
    }
    let is_mealy = steps.iter().flatten().all(|step| step.slash.is_some() || step.text.is_empty());
    let label = |step: Step| match step.input_and_output() {
        Some((input, output)) if is_mealy => format!("{input}/{output}"),
        _ if step.text.is_empty() && writer != Writer::Munu => "tau".to_owned(),
        _ => step.text,
    };
    Ok(steps.into_iter().map(|own| own.into_iter().map(label).collect()).collect())
}

fn steps_of(graph: &Graph, word: WordId, writer: Writer) -> Result<Vec<Step>, Fault> {
    let lines = graph.lines(word)?;
    let unclear = || {
        Fault::new(graph.span_of(word), "munu cannot tell what the lines of this label mean")
            .with_help(
                "it reads `<input | input<br/>output>`, and lines that are each `input/output`",
            )
    };
    if lines.iter().any(|line| line.contains('\n')) {
        return Err(unclear());
    }
    match &lines[..] {
        [text] if writer == Writer::Other => Ok(vec![Step::new(text)]),
        [text] => Ok(vec![Step { text: text.clone(), slash: None }]),
        [inputs, output] if graph.word(word).is_html => {
            let inputs: Vec<&str> = inputs.split('|').map(str::trim).collect();
            if inputs.len() * output.len() > MAX_EXPANSION * graph.word(word).text.len() {
                let cause = format!(
                    "written out for each input, this label grows more than {MAX_EXPANSION} times"
                );
                return Err(Fault::new(graph.span_of(word), cause).into_limit());
            }
            let step = |input: &str| Step {
                text: format!("{input}/{}", output.trim()),
                slash: Some(input.len()),
            };
            Ok(inputs.into_iter().map(step).collect())
        }
        _ => {
            let steps: Vec<Step> = lines.iter().map(|line| Step::new(line)).collect();
            if steps.iter().all(|step| step.slash.is_some()) { Ok(steps) } else { Err(unclear()) }
        }
    }
}

/// Fails for AALpy's machines with probabilities, and for those with a stack.
fn refuse_other_machines(
    graph: &Graph,
    words: &[WordId],
    steps: &[Vec<Step>],
) -> Result<(), Fault> {
    let all = || steps.iter().flatten();
    let first_with = |test: fn(&Step) -> bool| {
        let index = steps.iter().position(|own| own.iter().any(test))?;
        Some(graph.span_of(words[index]))
    };
    // Labels that end in just 0 or 1 may be letters.
    let has_fraction =
        |step: &Step| probability(step).is_some_and(|text| !matches!(text, "0" | "1"));
    if all().all(|step| probability(step).is_some())
        && let Some(span) = first_with(has_fraction)
    {
        let help = "every label ends in a probability, as in a Markov chain or a decision process";
        return Err(Fault::new(span, "probabilistic models are not supported").with_help(help));
    }
    if all().all(|step| step.slash.is_none() || moves_stack(step))
        && let Some(span) = first_with(moves_stack)
    {
        let help =
            "`push` and `pop` make this a pushdown automaton, and a model has finitely many states";
        return Err(Fault::new(span, "automata with a stack are not supported").with_help(help));
    }
    Ok(())
}

/// The end of `input:0.8`, or a bare number, if that is between 0 and 1.
fn probability(step: &Step) -> Option<&str> {
    let text = step.text.rsplit(':').next()?.trim_start();
    let value: f64 = text.parse().ok()?;
    // The letters `00` and `01` are numbers too.
    let is_plain = matches!(text, "0" | "1") || text.contains(['.', 'e']);
    (is_plain && (0.0..=1.0).contains(&value)).then_some(text)
}

fn moves_stack(step: &Step) -> bool {
    let Some((_, output)) = step.input_and_output() else { return false };
    (output.starts_with("push(") || output.starts_with("pop(")) && output.ends_with(')')
}
