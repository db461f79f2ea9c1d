//! `--to` and `--output`: where a command's result goes, and in which format.

use std::path::PathBuf;

use clap::Args;
use munu::{Content, Document, Format, Svg};

use super::files;
use super::message::Message;
use crate::input::operands::Operand;
use crate::options::parse_name;
use crate::run::Run;
use crate::status::{Failure, Status};

/// In pixels: two screens across, and eight down.
const MAX_READABLE_WIDTH: u64 = 4000;
const MAX_READABLE_HEIGHT: u64 = 8000;

#[derive(Args)]
pub struct Destination {
    /// The format to write [default: that of the output file's extension]
    #[arg(long, value_name = "FORMAT", value_parser = parse_name::<Format>)]
    to: Option<Format>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    /// Refuses an output file that cannot be right, such as one of the `inputs`.
    pub fn validate(&self, inputs: &[Operand]) -> Result<(), Failure> {
        let Some(path) = &self.output else { return Ok(()) };
        files::validate_output(path, self.requested_format().map(Format::content), inputs)
    }

    /// Whether the result goes to a file, and so leaves standard output free.
    pub fn is_a_file(&self) -> bool {
        self.output.as_ref().is_some_and(|path| !files::is_standard_stream(path))
    }

    /// The format that `--to` names, or else the extension of the output file.
    pub fn requested_format(&self) -> Option<Format> {
        self.to.or(self.format_of_extension())
    }

    fn format_of_extension(&self) -> Option<Format> {
        files::named_format(self.output.as_ref()?)
    }

    /// The requested format, which must be among the `possible` ones. The first is the default.
    pub fn choose_format(&self, possible: &[Format]) -> Result<Format, Failure> {
        let format = self.requested_format().unwrap_or(possible[0]);
        if possible.contains(&format) {
            return Ok(format);
        }
        let names: Vec<String> = possible.iter().map(Format::to_string).collect();
        Err(Failure::bad_input(format!("the result cannot be written as .{format}"))
            .with_help(format!("its formats are: {}", names.join(", "))))
    }

    pub fn write(&self, document: &Document, format: Format, run: &mut Run) -> Result<(), Failure> {
        if let Some(named) = self.format_of_extension()
            && named != format
        {
            let cause = format!("the result is .{format}, but the output file is named .{named}");
            run.warn(Message::new(cause));
            run.stop_if_strict()?;
        }
        let path = self.output.as_deref();
        if let Some(text) = text_in_memory(document, format, run)? {
            run.write_result(path, |out| out.write_all(text.as_bytes()))
        } else if format == Format::Dot {
            let drawing = document.draw(format, &run.budget)?;
            run.write_result(path, |out| drawing.write_dot(out))
        } else if let Document::Model(model) = document {
            let budget = run.budget.clone();
            run.write_result(path, |out| model.write_with(format, out, &budget))
        } else {
            run.write_result(path, |out| document.write(format, out))
        }
    }

    /// Writes the document that `make` gives for each item of a stream. A file gets all of them, or
    /// stays as it was.
    pub fn write_each<T>(
        &self,
        items: Vec<T>,
        format: Format,
        run: &mut Run,
        mut make: impl FnMut(T, &mut Run) -> Result<Document, Failure>,
    ) -> Result<Status, Failure> {
        // Pictures in a row are no SVG, so standard output counts as one file for them. With
        // `--json`, each picture is in an object of its own.
        let is_one_file = self.is_a_file() || (format == Format::Svg && !run.wants_json());
        let count = items.len();
        if count == 1 || !is_one_file {
            return run.answer_each(items, |item, run| {
                let document = make(item, run)?;
                self.write(&document, format, run)?;
                Ok(Status::True)
            });
        }

        if !matches!(format, Format::Hoa | Format::Ltl) {
            return Err(Failure::bad_input(format!(
                "the input holds {count} properties, and a .{format} file only one"
            )));
        }
        let mut stream = String::new();
        for item in items {
            let document = make(item, run)?;
            if let Some(text) = text_in_memory(&document, format, run)? {
                stream += &text;
            }
        }
        run.write_result(self.output.as_deref(), |out| out.write_all(stream.as_bytes()))?;
        Ok(Status::True)
    }
}

/// The whole text of a property or an SVG picture, made within the run's budget. Models, games and
/// DOT give `None`, since they are written piece by piece.
fn text_in_memory(
    document: &Document,
    format: Format,
    run: &mut Run,
) -> Result<Option<String>, Failure> {
    if format == Format::Svg {
        let drawing = document.draw(format, &run.budget)?;
        let svg = drawing.lay_out(&run.budget)?;
        let is_too_large = svg.width > MAX_READABLE_WIDTH || svg.height > MAX_READABLE_HEIGHT;
        if is_too_large && matches!(document, Document::Model(_)) {
            run.note(&how_to_draw_less(&svg));
        }
        return Ok(Some(svg.text));
    }
    if let Document::Property(property) = document
        && format.content() == Content::Property
    {
        let text = property.to_text(format, &run.budget)?;
        run.warn_all(&property.caveats(format, &run.budget)?);
        run.stop_if_strict()?;
        return Ok(Some(text));
    }
    Ok(None)
}

fn how_to_draw_less(svg: &Svg) -> Message {
    Message::new(format!("this drawing has {} by {} pixels", svg.width, svg.height))
        .with_help("--hide the actions that do not matter, and add --minimize --modulo branching")
        .with_help("--depth K draws only the first steps of a specification")
}
