//! PGSolver's solutions: an optional `paritysol N;`, and then `id winner;` or `id winner move;`.
//!
//! The reader refuses only what cannot be meant for the game. Whether the rest is right is for
//! the verifier to say.

use std::io::{self, Write};

use super::lines::{Lines, Until};
use super::output::Output;
use super::parallel::{BlockParser, parse_section};
use super::pg::header_size;
use super::statements::Statements;
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, Fault, Place};
use crate::game::{Game, NO_MOVE, Player, Solution, UNKNOWN_MOVE, VertexId};

pub(super) fn read<'g>(
    game: &'g Game,
    mut lines: Lines,
    budget: &Budget,
) -> Result<Solution<'g>, Error> {
    let (count, file) = (game.vertex_count() as usize, lines.name().to_owned());
    let mut solution =
        Solution { game, winners: vec![None; count], moves: vec![NO_MOVE; count], steps: 0 };
    let new_parser = || ClaimParser { game, file: &file, claims: Vec::new() };
    parse_section(&mut lines, Until::LastSemicolon, new_parser, &mut solution, budget)?;
    Ok(solution)
}

struct Claim {
    vertex: VertexId,
    winner: Player,
    chosen: VertexId,
    line: u32,
}

struct ClaimParser<'g, 'f> {
    game: &'g Game,
    file: &'f str,
    claims: Vec<Claim>,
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
            let (start, line) = (statements.at(), statements.lines as u32);
            let id = statements.number("a record `id winner;` or `id winner move;`")?;
            let vertex = self.game.vertex(id).ok_or_else(|| {
                Fault::new(statements.since(start), format!("the game has no vertex {id}"))
                    .with_help("is this the solution of another game?")
            })?;
            let winner = statements.player("the winner")?;
            let mut chosen = NO_MOVE;
            if statements.peek().is_some_and(|byte| byte.is_ascii_digit()) {
                chosen = self.game.vertex(statements.number("a move")?).unwrap_or(UNKNOWN_MOVE);
            }
            statements.end("`;`")?;
            self.claims.push(Claim { vertex, winner, chosen, line });
        }
        Ok(statements.lines)
    }

    fn commit(&mut self, solution: &mut Solution<'g>, first_line: u64) -> Result<(), Error> {
        for Claim { vertex, winner, chosen, line } in self.claims.drain(..) {
            if solution.winners[vertex.index()].replace(winner).is_some() {
                let repeated =
                    Diagnostic::new(format!("vertex {} has a second record", self.game.id(vertex)));
                return Err(Error::input(
                    repeated.in_file(self.file).at(Place::line(first_line + u64::from(line))),
                ));
            }
            solution.moves[vertex.index()] = chosen;
        }
        Ok(())
    }
}

pub(super) fn write(solution: &Solution, out: &mut Output<impl Write>) -> io::Result<()> {
    let game = solution.game;
    writeln!(out, "paritysol {};", header_size(game))?;
    for (winner, vertex) in solution.winners.iter().zip(game.indices()) {
        let Some(winner) = winner else { continue };
        out.number(game.id(vertex)).text(" ").number(*winner as u64);
        if let Some(target) = solution.winning_move(vertex) {
            out.text(" ").number(game.id(target));
        }
        out.text(";").end_line()?;
    }
    Ok(())
}
