//! Inputs without an end, and numbers that would take too long to convert.

use std::io::{self, Cursor, Read};

use munu::{Budget, Document, ErrorKind, Format, Input, Trace};

use crate::support::{assert_contains, holds, path, read_bytes};

/// Repeats a text for ever.
struct Endless(Cursor<String>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.position() == self.0.get_ref().len() as u64 {
            self.0.set_position(0);
        }
        self.0.read(buffer)
    }
}

#[test]
fn an_endless_input_ends_at_a_limit() {
    for (format, start, line, message) in [
        (Format::Pg, "", "0 0 0 0;\n", "100000 vertices"),
        (Format::Fsm, "", "x(0) int\n", "more parameters"),
        (Format::Fsm, "x(0) int\n---\n", "1\n", "100000 states"),
        (Format::Fsm, "---\n---\n", "1 2\n", "100000 transitions"),
        (Format::Dot, "digraph {", "a -> a\n", "256 MiB"),
    ] {
        let bytes = start.as_bytes().chain(Endless(Cursor::new(line.repeat(10_000))));
        let input = Input::reader("endless", bytes).format(format);
        let error = Document::read(input, &Budget::new().max_size(100_000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert_contains(error, message);
    }
}

#[test]
fn a_number_with_too_many_digits_is_a_limit() {
    let digits = "7".repeat(400_001);
    let trace = Trace::read(Input::text("trace", format!("a({digits})")), &Budget::new());
    for error in [
        read_bytes(format!("des (0,1,1)\n(0,a({digits}),0)\n"), 1).unwrap_err(),
        read_bytes(format!("n(1) Nat \"{digits}\"\n---\n0\n---\n"), 1).unwrap_err(),
        trace.unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_contains(error, "400000 digits");
    }
    assert!(holds(&path(&[&format!("a({})", &digits[1..])]), "exists n: Nat. <a(n)>val(n > 7)"));
}
