//! Lines of text, centred below one another, with the size that they take.

use crate::base::text::visible;
use crate::io::drawing::layout::Size;
use crate::io::drawing::lettering::{columns, truncate};

/// The width of a column of a monospaced font, as a part of the font's size.
const COLUMN_WIDTH: f64 = 0.61;
const LINE_SPACING: f64 = 4.0;

/// A kind of text. The style sheet gives each class the same size.
#[derive(Clone, Copy)]
pub(super) struct Font {
    pub class: &'static str,
    size: f64,
    /// A longer line is truncated.
    max_columns: usize,
}

impl Font {
    pub const NAME: Font = Font { class: "name", size: 13.0, max_columns: 36 };
    pub const LABEL: Font = Font { class: "label", size: 12.0, max_columns: 36 };
    pub const DETAIL: Font = Font { class: "detail", size: 11.0, max_columns: 36 };
    pub const CAPTION: Font = Font { class: "caption", size: 11.0, max_columns: 72 };
}

#[derive(Default)]
pub(super) struct TextBlock {
    pub lines: Vec<Line>,
    pub size: Size,
}

pub(super) struct Line {
    pub shown: String,
    /// The whole text, if what is shown is truncated.
    pub tooltip: Option<String>,
    pub font: Font,
    /// Measured from the top of the block.
    pub baseline: f64,
}

impl TextBlock {
    /// Adds a line at the bottom, and returns its index.
    pub fn push(&mut self, text: &str, font: Font) -> usize {
        let shown = truncate(text, font.max_columns);
        let is_truncated = columns(text) > font.max_columns;
        let tooltip = is_truncated.then(|| visible(text).collect());
        let baseline = self.size.height + font.size;
        let width = columns(&shown) as f64 * font.size * COLUMN_WIDTH;
        self.size.width = self.size.width.max(width);
        self.size.height += font.size + LINE_SPACING;
        self.lines.push(Line { shown, tooltip, font, baseline });
        self.lines.len() - 1
    }
}
