//! MCL's macros, which are plain substitution, and its libraries, which are included once each.
//!
//! Tokens keep their places, so a fault in an expansion points into the macro or its argument.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::token::{Kind, Token, scan};
use crate::base::budget::Meter;
use crate::base::text::{Error, Fault, Source, Span, counted, quote};

/// The tokens that all expansions together may give.
const MAX_TOKENS: usize = 5_000_000;

/// Finds the library of a name, or says where it has looked.
pub(crate) type Library<'a> = &'a dyn Fn(&str) -> Result<Result<Source, String>, Error>;

struct Macro {
    parameters: HashMap<String, usize>,
    body: Vec<Token>,
}

struct Expander<'a> {
    source: &'a mut Source,
    /// What is still to be read, the next token last.
    ahead: Vec<Token>,
    /// By name, and then by the number of parameters.
    macros: HashMap<String, HashMap<usize, Rc<Macro>>>,
    included: HashSet<String>,
}

/// The tokens of the formula. The libraries' texts are added to `source`.
pub(crate) fn expand(
    source: &mut Source,
    library: Library,
    meter: &mut Meter,
) -> Result<Vec<Token>, Error> {
    let mut ahead = scan(&source.text, 0).map_err(|fault| source.error(fault))?;
    let end = ahead.last().map_or(0, |last| last.span.end());
    ahead.reverse();
    let (macros, included) = Default::default();
    let mut expander = Expander { source, ahead, macros, included };
    let (mut tokens, mut produced) = (Vec::new(), 0);
    while let Some(token) = expander.ahead.pop() {
        meter.spend(1)?;
        match token.kind {
            Kind::Sign("macro") => {
                expander.define(token).map_err(|fault| expander.source.error(fault))?
            }
            Kind::Sign("library") => expander.include(token, library)?,
            Kind::Name
                if expander.ahead.last().is_some_and(|next| next.kind == Kind::Sign("(")) =>
            {
                match expander.call(token, MAX_TOKENS - produced) {
                    Ok(None) => tokens.push(token),
                    Ok(Some(count)) if count <= MAX_TOKENS - produced => produced += count,
                    Ok(Some(_)) => {
                        let fault = Fault::new(
                            token.span,
                            format!("macros expand to more than {MAX_TOKENS} tokens"),
                        );
                        let fault = fault.with_help("a macro must not call itself");
                        return Err(Error::limit(expander.source.locate(fault)));
                    }
                    Err(fault) => return Err(expander.source.error(fault)),
                }
            }
            _ => tokens.push(token),
        }
    }
    tokens.push(Token { kind: Kind::End, span: Span::new(end, end) });
    Ok(tokens)
}

impl Expander<'_> {
    fn text(&self, token: Token) -> &str {
        token.span.of(&self.source.text)
    }

    /// The tokens up to `closer`, which is dropped.
    fn until(&mut self, opener: Token, closer: &'static str) -> Result<Vec<Token>, Fault> {
        let at = self.ahead.iter().rposition(|token| token.kind == Kind::Sign(closer));
        let at = at.ok_or_else(|| Fault::new(opener.span, format!("this lacks its `{closer}`")))?;
        Ok(self.ahead.drain(at..).skip(1).rev().collect())
    }

    fn define(&mut self, keyword: Token) -> Result<(), Fault> {
        let (head, body) = (self.until(keyword, "=")?, self.until(keyword, "end_macro")?);
        let misshapen = || Fault::new(keyword.span, "expected `macro NAME (P, Q) = ... end_macro`");
        let [name, open, list @ .., close] = &head[..] else { return Err(misshapen()) };
        let expected = [Kind::Name, Kind::Sign(",")].into_iter().cycle();
        if [name.kind, open.kind, close.kind] != [Kind::Name, Kind::Sign("("), Kind::Sign(")")]
            || !list.iter().zip(expected).all(|(token, kind)| token.kind == kind)
        {
            return Err(misshapen());
        }
        let parameters =
            list.iter().step_by(2).map(|&token| self.text(token).to_owned()).zip(0..).collect();
        let overloads = self.macros.entry(self.text(*name).to_owned()).or_default();
        overloads.insert(list.len().div_ceil(2), Rc::new(Macro { parameters, body }));
        Ok(())
    }

    /// Expands a call, if `name` is a macro's, and counts the tokens. Stops soon after `room` of them.
    fn call(&mut self, name: Token, room: usize) -> Result<Option<usize>, Fault> {
        if !self.macros.contains_key(self.text(name)) {
            return Ok(None);
        }
        let (mut arguments, mut depth) = (Vec::<Vec<Token>>::new(), 0);
        while arguments.is_empty() || depth > 0 {
            let token =
                self.ahead.pop().ok_or_else(|| Fault::new(name.span, "this call lacks its `)`"))?;
            depth +=
                i32::from(token.kind == Kind::Sign("(")) - i32::from(token.kind == Kind::Sign(")"));
            match (token.kind, depth, arguments.last_mut()) {
                (_, _, None) | (Kind::Sign(","), 1, _) => arguments.push(Vec::new()),
                (_, 0, _) => {}
                (_, _, Some(argument)) => argument.push(token),
            }
        }
        if matches!(&arguments[..], [only] if only.is_empty()) {
            arguments.clear();
        }
        let Some(called) = self.macros[self.text(name)].get(&arguments.len()).cloned() else {
            let count = counted(arguments.len() as u64, "parameter");
            return Err(Fault::new(
                name.span,
                format!("no macro {} has {count}", quote(self.text(name))),
            ));
        };
        let before = self.ahead.len();
        for &token in called.body.iter().rev() {
            match called.parameters.get(self.text(token)) {
                _ if self.ahead.len() - before > room => break,
                Some(&index) => self.ahead.extend(arguments[index].iter().rev()),
                None => self.ahead.push(token),
            }
        }
        Ok(Some(self.ahead.len() - before))
    }

    fn include(&mut self, keyword: Token, library: Library) -> Result<(), Error> {
        let list = self.until(keyword, "end_library").map_err(|fault| self.source.error(fault))?;
        let mut tokens = Vec::new();
        for parts in list.split(|token| token.kind == Kind::Sign(",")) {
            let span = parts
                .first()
                .zip(parts.last())
                .map_or(keyword.span, |(first, last)| first.span.to(last.span));
            let name =
                String::from_iter(parts.iter().map(|&part| self.text(part))).replace('"', "");
            if !self.included.insert(name.clone()) {
                continue;
            }
            let found = library(&name)?.map_err(|places| {
                let missing = Fault::new(span, format!("cannot find the library {}", quote(&name)));
                self.source.error(missing.with_help(places))
            })?;
            let start = self.source.include(found)?;
            tokens
                .extend(scan(&self.source.text, start).map_err(|fault| self.source.error(fault))?);
        }
        self.ahead.extend(tokens.iter().rev());
        Ok(())
    }
}
