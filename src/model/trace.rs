//! A sequence of labels, which a model may or may not be able to take from its initial state.

/// The labels of a run, without its states.
///
/// It comes from a [file](Self::read), from an [`Explanation`](crate::Explanation) or from any labels, and a
/// [`Simulator`](crate::Simulator::replay) replays it.
///
/// ```
/// let trace = munu::Trace::from_iter(["call(2)", "up"]);
/// let mut text = Vec::new();
/// trace.write(&mut text)?;
/// assert_eq!(text, b"call(2)\nup\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub(crate) entries: Vec<TraceEntry>,
}

#[derive(Clone, Debug)]
pub(crate) struct TraceEntry {
    pub label: String,
    /// The line that it was read from, or else the one that it would be written on.
    pub line: u64,
}

impl Trace {
    /// The labels, in order.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &str> {
        self.entries.iter().map(|entry| entry.label.as_str())
    }
}

impl<Label: Into<String>> FromIterator<Label> for Trace {
    fn from_iter<I: IntoIterator<Item = Label>>(labels: I) -> Trace {
        let mut entries = Vec::new();
        for (label, line) in labels.into_iter().zip(1..) {
            entries.push(TraceEntry { label: label.into(), line });
        }
        Trace { entries }
    }
}
