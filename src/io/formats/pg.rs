//! PGSolver's games: `parity N;` and `start V;`, both optional, and then a record
//! `id priority owner successor,successor "name";` for each vertex.
//!
//! Records are parsed in parallel with their ids as they stand. If those are 0, 1, 2, ..., that is
//! all; otherwise the records are sorted by id and the successors looked up afterwards.

use std::io::{self, Write};

use super::lines::{Lines, Until};
use super::output::Output;
use super::parallel::{BlockParser, parse_section};
use super::statements::{RecordLines, Statements};
use crate::base::budget::Budget;
use crate::base::collections::{Id, Interner};
use crate::base::text::{Diagnostic, Error, Fault, Place, decode};
use crate::game::{Game, Ids, Player, VertexId};

/// A successor is stored as its id if that is below this, and otherwise as this plus its number
/// among the large ids.
const LARGE: u32 = 1 << 31;

const LATE_HEAD: &str = "`parity` and then `start` belong at the head of the file, once each";

pub(super) fn read(mut lines: Lines, budget: &Budget) -> Result<Game, Error> {
    let file = lines.name().to_owned();
    let mut all = Records::new();
    // A successor takes two bytes at the least, and in a large game about seven.
    all.game.successors.reserve(0, (lines.file_size / 8).min(budget.size_limit()) as usize);
    let new_parser = || RecordParser { records: Records::new(), file: &file, budget };
    parse_section(&mut lines, Until::LastSemicolon, new_parser, &mut all, budget)?;
    all.finish(&file)
}

/// A number from the head of a file, and its line.
#[derive(Clone, Copy)]
struct Stated {
    value: u64,
    line: u64,
}

struct Records {
    size: Option<Stated>,
    start: Option<Stated>,
    /// In the order of the file.
    game: Game,
    /// For each run of consecutive ids: its first record and that one's id.
    id_runs: Vec<(u32, u64)>,
    large_ids: Interner<u64>,
    lines: RecordLines,
}

struct RecordParser<'a> {
    records: Records,
    file: &'a str,
    budget: &'a Budget,
}

impl Records {
    fn new() -> Records {
        let (id_runs, large_ids, lines) = Default::default();
        Records { size: None, start: None, game: Game::empty(), id_runs, large_ids, lines }
    }

    #[inline]
    fn note_id(&mut self, record: u32, id: u64) {
        if self.id_runs.last().is_none_or(|&(first, first_id)| {
            first_id.checked_add((record - first).into()) != Some(id)
        }) {
            self.id_runs.push((record, id));
        }
    }

    fn parse_record(&mut self, statements: &mut Statements) -> Result<(), Fault> {
        self.lines.push(statements.lines);
        let id =
            statements.number("a vertex `id priority owner successors;`").map_err(|fault| {
                let is_head = ["parity", "start"].iter().any(|word| statements.eat_word(word));
                if is_head { Fault::new(fault.span(), LATE_HEAD) } else { fault }
            })?;
        self.note_id(self.game.vertex_count() as u32, id);
        let priority = statements.number("a priority")?;
        let owner = statements.player("the owner")?;
        let mut has_more = !matches!(statements.peek(), Some(b';' | b'"'));
        while has_more {
            statements
                .eat_numbers_before_commas(|id| self.game.successors.push_item(Id::from_u32(id)));
            let id = statements.number("a successor")?;
            let stored = if id < LARGE.into() {
                id as u32
            } else {
                LARGE + self.large_ids.add(id).index() as u32
            };
            self.game.successors.push_item(Id::from_u32(stored));
            has_more = statements.eat(b',');
        }
        self.game.push(priority, owner, []);
        if let Some(name) = statements.name()? {
            self.game.name_last(&decode(name));
            return statements.end("`;`");
        }
        statements.end("`,`, a name or `;`")
    }

    fn ids(&self) -> impl Iterator<Item = u64> {
        let ends = self
            .id_runs
            .iter()
            .skip(1)
            .map(|&(first, _)| first)
            .chain([self.game.vertex_count() as u32]);
        self.id_runs.iter().zip(ends).flat_map(|(&(first, id), end)| {
            (0..end - first).map(move |offset| id + u64::from(offset))
        })
    }

    fn stored_id(&self, stored: u32) -> u64 {
        stored.checked_sub(LARGE).map_or(stored.into(), |large| self.large_ids[Id::from_u32(large)])
    }

    fn finish(mut self, file: &str) -> Result<Game, Error> {
        let at = |line: u64, message: String| {
            Diagnostic::new(message).in_file(file).at(Place::line(line))
        };
        if self.game.vertex_count() == 0 {
            return Err(Error::input(Diagnostic::new("the game has no vertex").in_file(file)));
        }
        let count = self.game.vertex_count();
        // Without an early exit, the compiler compares many at once.
        let (limit, successors) = (count.min(LARGE.into()) as u32, self.game.successors.items());
        let is_plain = self.id_runs == [(0, 0)]
            && !successors
                .iter()
                .fold(false, |found, &stored| found | (stored >= Id::from_u32(limit)));
        let mut game = if is_plain {
            std::mem::replace(&mut self.game, Game::empty())
        } else {
            self.sorted(&at)?
        };

        if let Some(Stated { value, line }) = self.start {
            let missing =
                || Error::input(at(line, format!("the start vertex {value} has no record")));
            game.initial = game.vertex(value).ok_or_else(missing)?;
        }
        let highest = game.id(VertexId::new(count as usize - 1));
        if let Some(Stated { value, line }) = self
            .size
            .filter(|size| ![count, highest, highest.saturating_add(1)].contains(&size.value))
        {
            let message = format!(
                "the header says {value}, but there are {count} vertices and the highest id is {highest}"
            );
            game.warnings.push(at(line, message).with_help("the file may be cut off"));
        }
        if let Some(vertex) = game.successors.rows().position(<[_]>::is_empty) {
            let message = format!(
                "vertex {} has no successor, so its owner loses there",
                game.id(VertexId::new(vertex))
            );
            game.warnings.push(
                Diagnostic::new(message).in_file(file).with_help(
                    "other tools refuse such a game; converting it to .pg gives it sinks",
                ),
            );
        }
        Ok(game)
    }

    /// The game with its vertices in the order of their ids.
    fn sorted(&self, at: &impl Fn(u64, String) -> Diagnostic) -> Result<Game, Error> {
        let line = |record: u32| self.lines.line(record as usize);
        let mut order: Vec<(u64, u32)> = self.ids().zip(0..).collect();
        order.sort_unstable();
        if let Some(pair) =
            order.windows(2).filter(|pair| pair[0].0 == pair[1].0).min_by_key(|pair| pair[1].1)
        {
            let repeated = at(line(pair[1].1), format!("vertex {} has a second record", pair[1].0));
            return Err(Error::input(
                repeated.with_help(format!("its first is on line {}", line(pair[0].1))),
            ));
        }
        let is_dense = order.last().is_some_and(|&(highest, _)| highest == order.len() as u64 - 1);
        let ids = Ids::new((!is_dense).then(|| order.iter().map(|&(id, _)| id).collect()));
        let mut game = Game { ids, ..Game::empty() };
        for &(id, record) in &order {
            for &stored in &self.game.successors[Id::from_u32(record)] {
                let target = self.stored_id(stored.to_u32());
                game.successors.push_item(game.ids.find(target, order.len()).ok_or_else(|| {
                    let undefined = at(
                        line(record),
                        format!("vertex {id} has the successor {target}, which has no record"),
                    );
                    let is_beyond = order.last().is_some_and(|&(highest, _)| target > highest);
                    Error::input(if is_beyond {
                        undefined.with_help("the file may be cut off")
                    } else {
                        undefined
                    })
                })?);
            }
            game.push(
                self.game.priorities[record as usize],
                self.game.owner_at(Id::from_u32(record)),
                [],
            );
            self.game.names.get(Id::from_u32(record)).inspect(|name| game.name_last(name));
        }
        Ok(game)
    }
}

impl BlockParser for RecordParser<'_> {
    type Sink = Records;

    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault> {
        let (records, mut statements) = (&mut self.records, Statements::new(text));
        for (word, slot) in [("parity", &mut records.size), ("start", &mut records.start)] {
            let line = statements.lines;
            if statements.eat_word(word) {
                *slot = Some(Stated { value: statements.number("a number")?, line });
                statements.end("`;`")?;
            }
        }
        while statements.peek().is_some() {
            records.parse_record(&mut statements)?;
        }
        Ok(statements.lines)
    }

    fn commit(&mut self, all: &mut Records, first_line: u64) -> Result<(), Error> {
        let own = &mut self.records;
        for (own, slot) in [(&mut own.size, &mut all.size), (&mut own.start, &mut all.start)] {
            let Some(Stated { value, line }) = own.take() else { continue };
            if slot.replace(Stated { value, line: first_line + line }).is_some()
                || all.game.vertex_count() > 0
            {
                let late = Diagnostic::new(LATE_HEAD);
                return Err(Error::input(
                    late.in_file(self.file).at(Place::line(first_line + line)),
                ));
            }
        }
        self.budget.check_size(all.game.vertex_count() + own.game.vertex_count(), "vertices")?;
        self.budget.check_size(all.game.edge_count() + own.game.edge_count(), "edges")?;
        if own.large_ids.len() > 0 {
            for stored in own
                .game
                .successors
                .items_mut()
                .iter_mut()
                .filter(|stored| **stored >= Id::from_u32(LARGE))
            {
                *stored = Id::from_u32(
                    LARGE
                        + all
                            .large_ids
                            .add(own.large_ids[Id::new((stored.to_u32() - LARGE) as usize)])
                            .index() as u32,
                );
            }
            own.large_ids = Interner::default();
        }
        let before = all.game.vertex_count() as u32;
        own.id_runs.drain(..).for_each(|(record, id)| all.note_id(before + record, id));
        all.lines.append(&mut own.lines, first_line);
        all.game.append(&mut own.game);
        Ok(())
    }
}

/// The number for a header: tools that want the count have no gaps, and the others want the highest id.
pub(super) fn header_size(game: &Game) -> u64 {
    let highest = game.id(VertexId::new(game.vertex_count() as usize - 1));
    if highest == game.vertex_count() - 1 { game.vertex_count() } else { highest }
}

/// No other tool allows dead ends, so each becomes a loop that its owner loses.
pub(super) fn write(game: &Game, out: &mut Output<impl Write>) -> io::Result<()> {
    writeln!(out, "parity {};", header_size(game))?;
    if game.initial_vertex() != 0 {
        writeln!(out, "start {};", game.initial_vertex())?;
    }
    for (vertex, successors) in game.successors.iter() {
        let is_odd = game.owner_at(vertex) == Player::Odd;
        let (priority, successors) = match successors {
            [] => (u64::from(!is_odd), &[vertex][..]),
            _ => (game.priorities[vertex.index()], successors),
        };
        out.number(game.id(vertex)).text(" ").number(priority).text(if is_odd {
            " 1"
        } else {
            " 0"
        });
        for (index, &target) in successors.iter().enumerate() {
            out.text(if index == 0 { " " } else { "," }).number(game.id(target));
        }
        if let Some(name) = game.names.get(vertex) {
            out.text(" \"").text(&writable(name)).text("\"");
        }
        out.text(";").end_line()?;
    }
    Ok(())
}

/// The format has no escapes that all tools honour, so what would end a name is replaced.
fn writable(name: &str) -> String {
    let name = name.replace("\\\"", "'").replace('"', "'").replace(char::is_control, " ");
    if name.ends_with('\\') { name + " " } else { name }
}
