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
        self.output.as_ref().map_or(Ok(()), |path| files::vet(path, inputs))
    }

    pub fn format(&self) -> Option<Format> {
        self.to.or_else(|| self.output.as_ref()?.extension()?.to_str()?.parse().ok())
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
        if format.content() == Content::Drawing {
            return draw(document, format, path, run).map(|()| Status::True);
        }
        let Document::Property(property) = document else {
            return run.deliver(path, |out| document.write(format, out)).map(|()| Status::True);
        };
        let text = property.to_text(format, &run.budget)?;
        if format == Format::Mcl && !property.summary(&run.budget)?.is_alternation_free() {
            let help = ["munu collapse --like MODEL --to mcl writes one that it accepts"];
            run.caution(Message::new("this formula alternates, so CADP will refuse it", &help));
            run.heed_warnings()?;
        }
        run.deliver(path, |out| out.write_all(text.as_bytes())).map(|()| Status::True)
    }
}

fn draw(
    document: &Document,
    format: Format,
    path: Option<&Path>,
    run: &mut Run,
) -> Result<(), Failure> {
    let drawing = document.draw(format, &run.budget)?;
    if format == Format::Dot {
        return run.deliver(path, |out| drawing.write_dot(out));
    }
    let text = drawing.to_svg(&run.budget)?;
    run.deliver(path, |out| out.write_all(text.as_bytes()))
}
