//! PGSolver's games: `parity N;` and `start V;`, both optional, and then a record
//! `id priority owner successor,successor "name";` for each vertex.
//!
//! Blocks of the file are parsed in parallel, with their ids as they stand. [`Records`] then makes a
//! game of them, and this module gives its defects their lines.

use std::io::{self, Write};

use super::lines::{Lines, Until};
use super::output::Output;
use super::parallel::{BlockParser, parse_section};
use super::statements::Statements;
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, Fault, Place, decode};
use crate::game::{Defect, Game, Parity, Player, RecordId, Records, VertexId};

const LATE_HEADER: &str = "`parity` and then `start` belong at the head of the file, once each";
const CUT_OFF: &str = "the file may be cut off";

pub(super) fn read(mut lines: Lines, parity: Parity, budget: &Budget) -> Result<Game, Error> {
    let file = lines.name().to_owned();
    let mut all = Parsed::new();
    // A successor takes two bytes at the least, and in a large game about seven.
    all.records.reserve_edges((lines.file_size / 8).min(budget.size_limit()) as usize);
    let new_parser = || GameParser { block: Parsed::new(), file: &file, budget };
    parse_section(&mut lines, Until::LastSemicolon, new_parser, &mut all, budget)?;
    let mut game = all.into_game(&file)?;
    if parity == Parity::Min && game.reflect_priorities().is_none() {
        let cause =
            format!("munu reads the priorities of a min-parity game up to {}", u64::MAX - 1);
        return Err(Error::input(Diagnostic::new(cause).in_file(&file)));
    }
    Ok(game)
}

/// The number in a `parity` or `start` statement, and its line.
#[derive(Clone, Copy)]
struct Header {
    value: u64,
    line: u64,
}

/// What has been read of a block, or of the file. Lines count from the start of that.
struct Parsed {
    size: Option<Header>,
    start: Option<Header>,
    records: Records,
    lines: RecordLines,
}

impl Parsed {
    fn new() -> Self {
        Self { size: None, start: None, records: Records::new(), lines: RecordLines::default() }
    }

    fn parse_record(&mut self, statements: &mut Statements) -> Result<(), Fault> {
        self.lines.push(statements.line());
        let id = match statements.number("a vertex `id priority owner successors;`") {
            Ok(id) => id,
            Err(fault) if statements.eat_word("parity") || statements.eat_word("start") => {
                return Err(Fault::new(fault.span(), LATE_HEADER));
            }
            Err(fault) => return Err(fault),
        };
        let priority = statements.number("a priority")?;
        let owner = statements.player("the owner")?;
        let mut has_more = !matches!(statements.peek(), Some(b';' | b'"'));
        while has_more {
            statements.eat_numbers_before_commas(|id| self.records.push_small_successor(id));
            self.records.push_successor(statements.number("a successor")?);
            has_more = statements.eat(b',');
        }
        self.records.push(id, priority, owner);
        if let Some(name) = statements.name()? {
            let name =
                if needs_padding(name) { name.strip_suffix(b" ").unwrap_or(name) } else { name };
            self.records.name_last(&decode(name));
            return statements.end("`;`");
        }
        statements.end("`,`, a name or `;`")
    }

    fn into_game(self, file: &str) -> Result<Game, Error> {
        let refuse = |defect| Error::input(describe(defect, file, &self.lines));
        let mut game = self.records.into_game().map_err(refuse)?;
        if let Some(Header { value, line }) = self.start {
            let Some(initial) = game.vertex(value) else {
                let message = format!("the start vertex {value} has no record");
                return Err(Error::input(on_line(file, line, message)));
            };
            game.initial = initial;
        }
        if let Some(size) = self.size
            && let Some(warning) = size_warning(&game, size, file)
        {
            game.warnings.push(warning);
        }
        if let Some(warning) = deadlock_warning(&game, file) {
            game.warnings.push(warning);
        }
        Ok(game)
    }
}

fn on_line(file: &str, line: u64, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).in_file(file).at(Place::line(line))
}

fn describe(defect: Defect, file: &str, lines: &RecordLines) -> Diagnostic {
    match defect {
        Defect::NoVertex => Diagnostic::new("the game has no vertex").in_file(file),
        Defect::RepeatedId { id, first, second } => {
            on_line(file, lines.line(second), format!("vertex {id} has a second record"))
                .with_help(format!("its first is on line {}", lines.line(first)))
        }
        Defect::MissingSuccessor { record, id, successor, highest_id } => {
            let message = format!("vertex {id} has the successor {successor}, which has no record");
            let diagnostic = on_line(file, lines.line(record), message);
            if successor > highest_id { diagnostic.with_help(CUT_OFF) } else { diagnostic }
        }
    }
}

/// A warning if the `parity` statement fits no tool's convention.
fn size_warning(game: &Game, size: Header, file: &str) -> Option<Diagnostic> {
    let Header { value, line } = size;
    let count = game.vertex_count();
    let highest = game.highest_id();
    if [count, highest, highest.saturating_add(1)].contains(&value) {
        return None;
    }
    let message = format!(
        "the header says {value}, but there are {count} vertices and the highest id is {highest}"
    );
    Some(on_line(file, line, message).with_help(CUT_OFF))
}

/// A warning about the first vertex without a successor, if there is one.
fn deadlock_warning(game: &Game, file: &str) -> Option<Diagnostic> {
    let (deadlock, _) = game.successors.iter().find(|(_, targets)| targets.is_empty())?;
    let id = game.id(deadlock);
    let message = format!("vertex {id} has no successor, so its owner loses there");
    let help = "other tools refuse such a game; converting it to .pg gives it sinks";
    Some(Diagnostic::new(message).in_file(file).with_help(help))
}

struct GameParser<'a> {
    block: Parsed,
    file: &'a str,
    budget: &'a Budget,
}

impl BlockParser for GameParser<'_> {
    type Sink = Parsed;

    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault> {
        let mut statements = Statements::new(text);
        self.block.size = parse_header("parity", &mut statements)?;
        self.block.start = parse_header("start", &mut statements)?;
        while statements.peek().is_some() {
            self.block.parse_record(&mut statements)?;
        }
        Ok(statements.line())
    }

    fn commit(&mut self, all: &mut Parsed, first_line: u64) -> Result<(), Error> {
        let block = &mut self.block;
        // Any block may begin with headers, and only here is it known what came before it.
        for (header, in_file) in [(block.size, &mut all.size), (block.start, &mut all.start)] {
            let Some(Header { value, line }) = header else { continue };
            let line = first_line + line;
            if in_file.is_some() || all.records.vertex_count() > 0 {
                return Err(Error::input(on_line(self.file, line, LATE_HEADER)));
            }
            *in_file = Some(Header { value, line });
        }
        let vertices = all.records.vertex_count() + block.records.vertex_count();
        self.budget.check_size(vertices, "vertices")?;
        self.budget.check_size(all.records.edge_count() + block.records.edge_count(), "edges")?;
        all.lines.append(&mut block.lines, first_line);
        all.records.append(&mut block.records);
        self.budget.check_input_memory(all.records.bytes() + size_of_val(&*all.lines.jumps) as u64)
    }
}

/// The statement `keyword N;`, if it comes next.
fn parse_header(keyword: &str, statements: &mut Statements) -> Result<Option<Header>, Fault> {
    let line = statements.line();
    if !statements.eat_word(keyword) {
        return Ok(None);
    }
    let value = statements.number("a number")?;
    statements.end("`;`")?;
    Ok(Some(Header { value, line }))
}

/// The line of each record of a file, kept in almost no memory while records come one a line.
#[derive(Default)]
struct RecordLines {
    jumps: Vec<Jump>,
    count: u64,
}

/// A record and its line. The records up to the next jump follow on the next lines.
struct Jump {
    record: u64,
    line: u64,
}

impl Jump {
    fn line_of(&self, record: u64) -> u64 {
        self.line + (record - self.record)
    }
}

impl RecordLines {
    /// Notes the line of the next record.
    #[inline]
    fn push(&mut self, line: u64) {
        let expected = self.jumps.last().map(|jump| jump.line_of(self.count));
        if expected != Some(line) {
            self.jumps.push(Jump { record: self.count, line });
        }
        self.count += 1;
    }

    /// Moves `other`, whose lines count from `first_line`, to the end.
    fn append(&mut self, other: &mut RecordLines, first_line: u64) {
        for Jump { record, line } in other.jumps.drain(..) {
            self.jumps.push(Jump { record: self.count + record, line: first_line + line });
        }
        self.count += other.count;
        other.count = 0;
    }

    fn line(&self, record: RecordId) -> u64 {
        let record = record.index() as u64;
        let jumps_before = self.jumps.partition_point(|jump| jump.record <= record);
        self.jumps[jumps_before - 1].line_of(record)
    }
}

/// The number for a header. Some tools want the count of vertices, but read only ids without gaps.
/// The others want the highest id.
pub(super) fn header_size(game: &Game) -> u64 {
    let has_gaps = game.highest_id() != game.vertex_count() - 1;
    if has_gaps { game.highest_id() } else { game.vertex_count() }
}

/// How games and solutions write a player.
#[inline]
pub(super) fn digit(player: Player) -> &'static str {
    match player {
        Player::Even => "0",
        Player::Odd => "1",
    }
}

pub(super) fn write(game: &Game, out: &mut Output<impl Write>) -> io::Result<()> {
    writeln!(out, "parity {};", header_size(game))?;
    if game.initial_vertex() != 0 {
        writeln!(out, "start {};", game.initial_vertex())?;
    }
    for vertex in game.indices() {
        write_record(game, vertex, out)?;
    }
    Ok(())
}

#[inline]
fn write_record(game: &Game, vertex: VertexId, out: &mut Output<impl Write>) -> io::Result<()> {
    let owner = game.owner_at(vertex);
    let mut priority = game.priority_at(vertex);
    let mut successors = &game.successors[vertex];
    // No other tool allows a deadlock, so it becomes a self-loop that its owner loses.
    if successors.is_empty() {
        priority = owner.opponent().least_priority_from(0).into();
        successors = std::slice::from_ref(&vertex);
    }
    out.number(game.id(vertex)).text(" ").number(priority).text(" ").text(digit(owner));
    for (index, &target) in successors.iter().enumerate() {
        out.text(if index == 0 { " " } else { "," }).number(game.id(target));
    }
    if let Some(name) = game.names.get(vertex) {
        out.text(" \"").text(&writable(name)).text("\"");
    }
    out.text(";").end_line()
}

/// The format has no escapes that all tools honour, so what would end a name is replaced.
fn writable(name: &str) -> String {
    let name = name.replace("\\\"", "'").replace('"', "'").replace(char::is_control, " ");
    if needs_padding(name.as_bytes()) { name + " " } else { name }
}

/// mCRL2 would take a last backslash for an escape. So a name that ends in one, or in one and blanks, is
/// written with one more blank, and read with one less.
#[inline]
fn needs_padding(name: &[u8]) -> bool {
    name.trim_ascii_end().ends_with(b"\\")
}
