//! The cursor over MCL's tokens. They are scanned beforehand, since macros work on tokens.

use super::token::{Kind, Token};
use crate::base::parsing::{Cursor, Lexer};
use crate::base::text::Fault;

pub(super) type MclTokens<'t> = Cursor<'t, Expanded<'t>>;

/// The tokens that [`expand`](super::expand) has given and that are still to be read. The last
/// one is [`Kind::End`].
#[derive(Clone, Copy)]
pub(super) struct Expanded<'t>(pub &'t [Token]);

impl Lexer<'_> for Expanded<'_> {
    type Kind = Kind;

    const END: Kind = Kind::End;

    fn sign(sign: &'static str) -> Kind {
        Kind::Sign(sign)
    }

    fn scan(&mut self, _text: &str, _from: usize) -> Token {
        let token = self.0[0];
        if token.kind != Kind::End {
            self.0 = &self.0[1..];
        }
        token
    }

    fn explain(fault: Fault, token: Token, text: &str) -> Fault {
        let help = match token.span.of(text) {
            "&" => "MCL writes `and`",
            "!" => "MCL writes `not` and `<>`; an offer stands in a pattern, such as `{ GATE !1 }`",
            _ => return fault,
        };
        fault.with_help(help)
    }
}
