//! The first section of an `.fsm` file, with a line such as `busy(2) Bool "false" "true"` for each
//! parameter: its name, the size of its domain, its sort and its domain.

use super::cut_off;
use crate::base::text::{Diagnostic, Error, Fault, Span, counted, decode, quote};
use crate::io::formats::lines::Lines;
use crate::io::formats::scanner::Scanner;
use crate::model::Parameter;

const MAX_PARAMETERS: usize = 1 << 20;
/// The limit on the lines of the section together. Their values take several times as much memory.
const MAX_SECTION_BYTES: usize = 1 << 28;

/// Reads the section and its divider. The parameters have no values in states yet.
pub(super) fn read_parameters(lines: &mut Lines) -> Result<Vec<Parameter>, Error> {
    let mut parameters = Vec::new();
    let mut bytes = 0;
    while let Some(line) = lines.next_line()? {
        if line.text.trim_ascii() == b"---" {
            return Ok(parameters);
        }
        bytes += line.text.len();
        lines.check_length(bytes, MAX_SECTION_BYTES, "the section of the parameters")?;
        if parameters.len() == MAX_PARAMETERS {
            let cause = format!("there are more parameters than munu's limit of {MAX_PARAMETERS}");
            return Err(Error::limit(Diagnostic::new(cause).in_file(lines.name())));
        }
        parameters.push(parse_parameter(&line.text).map_err(|fault| lines.error(&line, fault))?);
    }
    Err(cut_off(lines, "parameters"))
}

/// Whether a line looks like a parameter: `name(size)`, and a quote after it. With a `%`, it may be a
/// formula with a comment.
pub(in crate::io::formats) fn is_parameter(line: &[u8]) -> bool {
    let mut scanner = Scanner::new(line);
    Heading::parse(&mut scanner).is_ok() && scanner.rest().contains(&b'"') && !line.contains(&b'%')
}

/// The start of a parameter's line, `name(size)`.
struct Heading {
    name: String,
    size: u64,
    size_span: Span,
}

impl Heading {
    fn parse(scanner: &mut Scanner) -> Result<Heading, Fault> {
        let is_in_name = |byte: u8| !byte.is_ascii_whitespace() && !b"(<!\"".contains(&byte);
        let length = scanner.rest().iter().take_while(|&&byte| is_in_name(byte)).count();
        let name = decode(&scanner.rest()[..length]).into_owned();
        if !Parameter::is_valid_name(&name) {
            let wanted = "a parameter such as `busy(2) Bool \"false\" \"true\"`, or `---`";
            return Err(scanner.expected(wanted));
        }
        scanner.skip(length);
        scanner.expect("(")?;
        let (size, size_span) = scanner.number("the number of values")?;
        scanner.expect(")")?;
        Ok(Heading { name, size, size_span })
    }
}

fn parse_parameter(line: &[u8]) -> Result<Parameter, Fault> {
    let mut scanner = Scanner::new(line);
    let Heading { name, size, size_span } = Heading::parse(&mut scanner)?;
    let sort = text_before_quote(&mut scanner);
    let mut domain = Vec::new();
    while scanner.eat("\"") {
        domain.push(text_before_quote(&mut scanner));
        scanner.expect("\"")?;
    }
    scanner.expect_end()?;

    // LTSmin fills the gaps in a table with empty values, which it does not count.
    let filled_count = domain.iter().filter(|value| !value.is_empty()).count();
    if !(filled_count as u64..=domain.len() as u64).contains(&size) {
        let promised = counted(size, "value");
        let message = format!("{} promises {promised}, but lists {}", quote(&name), domain.len());
        let mut fault = Fault::new(size_span, message);
        // Values in such quotes have been read as a part of the sort.
        if sort.contains(['“', '„']) {
            fault = fault.with_help("its values have typographic quotes: use plain ones");
        }
        return Err(fault);
    }
    Ok(Parameter { name, sort, domain, values: Vec::new() })
}

/// Passes the text up to the next quote or the end of the line, and returns it without outer blanks.
fn text_before_quote(scanner: &mut Scanner) -> String {
    let rest = scanner.rest();
    let length = rest.iter().take_while(|&&byte| byte != b'"').count();
    scanner.skip(length);
    decode(rest[..length].trim_ascii()).into_owned()
}
