//! Where a command's result goes, and in which format.

use std::path::{Path, PathBuf};

use clap::Args;
use munu::{Content, Document, Format};

use crate::console::Message;
use crate::files;
use crate::operands::Operand;
use crate::run::Run;
use crate::status::{Failure, Status};

#[derive(Args)]
pub struct Destination {
    /// The format to write [default: that of the output file's extension]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn vet<'a>(&self, inputs: impl IntoIterator<Item = &'a Operand>) -> Result<(), Failure> {
        let content = self.format().map(Format::content);
        self.output.as_ref().map_or(Ok(()), |path| files::vet(path, content, inputs))
    }

    /// Whether the result leaves standard output free.
    pub fn is_a_file(&self) -> bool {
        self.output.as_ref().is_some_and(|path| path != Path::new("-"))
    }

    pub fn format(&self) -> Option<Format> {
        self.to.or(self.named_format())
    }

    fn named_format(&self) -> Option<Format> {
        files::named_format(self.output.as_ref()?)
    }

    /// The format asked for, which must be among those `known`, or else the first of them.
    pub fn choose(&self, known: &[Format]) -> Result<Format, Failure> {
        let format = self.format().unwrap_or(known[0]);
        if known.contains(&format) {
            return Ok(format);
        }
        let known = Vec::from_iter(known.iter().map(Format::to_string)).join(", ");
        Err(Failure::usage(
            format!("the result cannot be written as .{format}"),
            &[&format!("its formats are: {known}")],
        ))
    }

    pub fn write(
        &self,
        document: &Document,
        format: Format,
        run: &mut Run,
    ) -> Result<Status, Failure> {
        let path = self.output.as_deref();
        if let Some(named) = self.named_format().filter(|&named| named != format) {
            run.caution(Message::new(
                format!("the result is .{format}, but the output file is named .{named}"),
                &[],
            ));
            run.heed_warnings()?;
        }
        match (text(document, format, run)?, format) {
            (Some(text), _) => run.deliver(path, |out| out.write_all(text.as_bytes())),
            (None, Format::Dot) => {
                let drawing = document.draw(format, &run.budget)?;
                run.deliver(path, |out| drawing.write_dot(out))
            }
            (None, _) => run.deliver(path, |out| document.write(format, out)),
        }
        .map(|()| Status::True)
    }

    /// Writes what `make` gives for each item of a stream. A file gets all of them, or stays as it was.
    pub fn write_each<T>(
        &self,
        items: Vec<T>,
        format: Format,
        run: &mut Run,
        mut make: impl FnMut(T, &mut Run) -> Result<Document, Failure>,
    ) -> Result<Status, Failure> {
        if items.len() == 1 || !self.is_a_file() && (format != Format::Svg || run.wants_json()) {
            return run.each(items, |item, run| self.write(&make(item, run)?, format, run));
        } else if !matches!(format, Format::Hoa | Format::Ltl) {
            return Err(Failure::usage(
                format!(
                    "the input holds {} properties, and a .{format} file only one",
                    items.len()
                ),
                &[],
            ));
        }
        let mut all = String::new();
        for item in items {
            all.extend(text(&make(item, run)?, format, run)?);
        }
        run.deliver(self.output.as_deref(), |out| out.write_all(all.as_bytes()))
            .map(|()| Status::True)
    }
}

/// The whole text, unless the format is one that is written as it is made.
fn text(document: &Document, format: Format, run: &mut Run) -> Result<Option<String>, Failure> {
    let property = match (document, format.content()) {
        _ if format == Format::Svg => {
            return Ok(Some(document.draw(format, &run.budget)?.to_svg(&run.budget)?));
        }
        (Document::Property(property), Content::Property) => property,
        _ => return Ok(None),
    };
    let text = property.to_text(format, &run.budget)?;
    run.heed(&property.caveats(format, &run.budget)?)?;
    Ok(Some(text))
}
