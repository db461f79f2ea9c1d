//! PGSolver's solutions: an optional `paritysol N;`, and then `id winner;` or `id winner move;`.
//!
//! The reader refuses only what cannot be meant for the game. Whether the rest is right is for
//! the verifier to say.

use std::io::{self, Write};

use super::lines::{Lines, Until};
use super::output::Output;
use super::parallel::{BlockParser, parse_section};
use super::pg::{digit, header_size};
use super::statements::Statements;
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, Fault, Place};
use crate::game::{Game, NO_MOVE, Player, Solution, UNKNOWN_MOVE, VertexId};

pub(super) fn read<'g>(
    game: &'g Game,
    mut lines: Lines,
    budget: &Budget,
) -> Result<Solution<'g>, Error> {
    let file = lines.name().to_owned();
    let mut solution = Solution::blank(game);
    let new_parser = || ClaimParser { game, file: &file, claims: Vec::new() };
    parse_section(&mut lines, Until::LastSemicolon, new_parser, &mut solution, budget)?;
    Ok(solution)
}

/// One record of a solution.
struct Claim {
    vertex: VertexId,
    winner: Player,
    chosen: VertexId,
    /// Counted from the start of its block.
    line: u32,
}

struct ClaimParser<'g, 'f> {
    game: &'g Game,
    file: &'f str,
    claims: Vec<Claim>,
}

impl ClaimParser<'_, '_> {
    #[inline]
    fn parse_claim(&self, statements: &mut Statements) -> Result<Claim, Fault> {
        let start = statements.position();
        let line = statements.line() as u32;
        let id = statements.number("a record `id winner;` or `id winner move;`")?;
        let Some(vertex) = self.game.vertex(id) else {
            let fault = Fault::new(statements.since(start), format!("the game has no vertex {id}"));
            return Err(fault.with_help("is this the solution of another game?"));
        };
        let winner = statements.player("the winner")?;
        let chosen = if statements.is_at_digit() {
            self.game.vertex(statements.number("a move")?).unwrap_or(UNKNOWN_MOVE)
        } else {
            NO_MOVE
        };
        statements.end("`;`")?;
        Ok(Claim { vertex, winner, chosen, line })
    }
}

impl<'g> BlockParser for ClaimParser<'g, '_> {
    type Sink = Solution<'g>;

    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault> {
        let mut statements = Statements::new(text);
        if statements.eat_word("paritysol") {
            statements.number("a number")?;
            statements.end("`;`")?;
        }
        while statements.peek().is_some() {
            let claim = self.parse_claim(&mut statements)?;
            self.claims.push(claim);
        }
        Ok(statements.line())
    }

    fn commit(&mut self, solution: &mut Solution<'g>, first_line: u64) -> Result<(), Error> {
        for Claim { vertex, winner, chosen, line } in self.claims.drain(..) {
            if solution.winner_at(vertex).is_some() {
                let message = format!("vertex {} has a second record", self.game.id(vertex));
                let place = Place::line(first_line + u64::from(line));
                return Err(Error::input(Diagnostic::new(message).in_file(self.file).at(place)));
            }
            solution.winners[vertex.index()] = Some(winner);
            solution.moves[vertex.index()] = chosen;
        }
        Ok(())
    }
}

pub(super) fn write(solution: &Solution, out: &mut Output<impl Write>) -> io::Result<()> {
    let game = solution.game();
    writeln!(out, "paritysol {};", header_size(game))?;
    for vertex in game.indices() {
        let Some(winner) = solution.winner_at(vertex) else { continue };
        out.number(game.id(vertex)).text(" ").text(digit(winner));
        if let Some(target) = solution.winning_move(vertex) {
            out.text(" ").number(game.id(target));
        }
        out.text(";").end_line()?;
    }
    Ok(())
}
