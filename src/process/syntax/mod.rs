//! A whole mCRL2 specification as written. Parsing is linear, and keeps its stack on the heap.

mod conditions;
mod operators;
mod parser;

use crate::base::collections::{Id, Pool};
use crate::base::text::{Fault, Source, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{
    Declarations, Declared, Expression, Expressions, WrittenAction, ends_section, parse_variables,
};

pub(super) type WrittenId = Id<Written>;

/// A process expression. Its operands have lower ids.
pub(super) struct Written {
    pub shape: Shape,
    /// Of its operator, or of all of it if it has none.
    pub span: Span,
}

pub(super) enum Shape {
    Delta,
    Tau,
    /// An action or a process, with its arguments.
    Call(WrittenAction),
    /// `P(x = e)` or `P()`
    Assignments(Span, Vec<(Span, Id<Expression>)>),
    Infix(Infix, WrittenId, WrittenId),
    Sum(Vec<Declared>, WrittenId),
    Condition {
        condition: Id<Expression>,
        then: WrittenId,
        otherwise: Option<WrittenId>,
    },
    Operator(WrittenOperator, WrittenId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Infix {
    Choice,
    Parallel,
    Sequence,
    /// `a | b`
    Together,
}

/// An operator on the names of actions.
pub(super) enum WrittenOperator {
    Allow(Vec<Vec<Span>>),
    Block(Vec<Span>),
    Hide(Vec<Span>),
    Rename(Vec<(Span, Span)>),
    Communicate(Vec<(Vec<Span>, Span)>),
}

pub(super) struct WrittenProcess {
    pub name: Span,
    pub parameters: Vec<Declared>,
    pub body: WrittenId,
}

#[derive(Default)]
pub(super) struct Syntax {
    pub declarations: Declarations,
    pub expressions: Expressions,
    pub globals: Vec<Declared>,
    pub processes: Vec<WrittenProcess>,
    pub written: Pool<Written>,
}

impl Syntax {
    /// The sections, and the expression after `init`.
    pub fn parse(source: &Source) -> Result<(Syntax, WrittenId), Fault> {
        let mut syntax = Syntax::default();
        let mut tokens = Tokens::with_binders(&source.text, 0, source.binders);
        let mut initial = None;
        loop {
            syntax.declarations.parse_sections(&mut tokens, &mut syntax.expressions)?;
            match tokens.kind() {
                Kind::End => break,
                Kind::Word("glob") => syntax.parse_globals(&mut tokens)?,
                Kind::Word("proc") => syntax.parse_processes(&mut tokens)?,
                Kind::Word("init") if initial.is_some() => {
                    let fault = Fault::new(tokens.span(), "this is a second `init`");
                    return Err(fault.with_help("to start several processes, join them with `||`"));
                }
                Kind::Word("init") => {
                    tokens.take();
                    initial = Some(syntax.parse_body(&mut tokens)?);
                }
                _ => return Err(tokens.expected("a section, such as `act`, `proc` or `init`")),
            }
        }
        let missing = || {
            Fault::new(tokens.span(), "the specification has no `init`")
                .with_help("say which process starts, as in `init P;`")
        };
        Ok((syntax, initial.ok_or_else(missing)?))
    }

    fn parse_globals(&mut self, tokens: &mut Tokens) -> Result<(), Fault> {
        tokens.take();
        while !ends_section(tokens.kind()) {
            self.globals.extend(parse_variables(tokens)?);
            tokens.expect(";", "`;`")?;
        }
        Ok(())
    }

    fn parse_processes(&mut self, tokens: &mut Tokens) -> Result<(), Fault> {
        tokens.take();
        while !ends_section(tokens.kind()) {
            let name = tokens.name("the name of a process")?;
            let mut parameters = Vec::new();
            if tokens.eat("(") {
                parameters = parse_variables(tokens)?;
                tokens.expect(")", "`,` or `)`")?;
            }
            tokens.expect("=", "`=`")?;
            let body = self.parse_body(tokens)?;
            self.processes.push(WrittenProcess { name, parameters, body });
        }
        Ok(())
    }

    /// Parses a process expression and its `;`.
    fn parse_body(&mut self, tokens: &mut Tokens) -> Result<WrittenId, Fault> {
        let body = parser::parse_process(tokens, self)?;
        if tokens.eat(";") {
            return Ok(body);
        }
        Err(parser::unexpected(tokens, "an operator or `;`"))
    }
}
