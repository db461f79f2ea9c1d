//! MCL's macros, which are plain substitution, and its libraries, which are included once each.
//!
//! Tokens keep their spans, so a fault in an expansion points into the macro or its argument.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::token::{Kind, Token, scan};
use crate::base::budget::Meter;
use crate::base::text::{Error, Fault, Source, Span, counted, quote};

/// The number of tokens that all expansions together may give.
const MAX_TOKENS: usize = 5_000_000;

/// The outcome of the search for a library.
pub(crate) enum Library {
    Found(Source),
    /// `help` says where the search has looked.
    Missing {
        help: &'static str,
    },
}

/// Looks for the library of a name, and reads it.
type FindLibrary<'a> = &'a dyn Fn(&str) -> Result<Library, Error>;

struct Macro {
    /// The position of each parameter, by its name.
    parameters: HashMap<String, usize>,
    body: Vec<Token>,
}

struct Expander<'a> {
    source: &'a mut Source,
    /// The tokens still to be read, in reverse order.
    ahead: Vec<Token>,
    /// By name, and then by the number of parameters.
    macros: HashMap<String, HashMap<usize, Rc<Macro>>>,
    /// The names of the libraries that have been included.
    included: HashSet<String>,
    /// The number of tokens that macro calls have given so far.
    expanded: usize,
}

/// The tokens of the formula with its macros expanded, ending with [`Kind::End`].
/// The libraries' texts are added to `source`.
pub(crate) fn expand(
    source: &mut Source,
    find_library: FindLibrary,
    meter: &mut Meter,
) -> Result<Vec<Token>, Error> {
    let mut ahead = scan(&source.text, 0).map_err(|fault| source.error(fault))?;
    let end = ahead.last().map_or(0, |last| last.span.end());
    ahead.reverse();
    let mut expander =
        Expander { source, ahead, macros: HashMap::new(), included: HashSet::new(), expanded: 0 };
    let mut tokens = Vec::new();
    while let Some(token) = expander.ahead.pop() {
        meter.spend(1)?;
        match token.kind {
            Kind::Sign("macro") => {
                expander.define(token).map_err(|fault| expander.source.error(fault))?;
            }
            Kind::Sign("library") => expander.include(token, find_library)?,
            Kind::Name if expander.starts_call(token) => {
                expander.call(token).map_err(|fault| expander.source.error(fault))?;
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

    /// Takes the tokens up to `closer`, which is dropped.
    fn take_until(&mut self, opener: Token, closer: &'static str) -> Result<Vec<Token>, Fault> {
        let Some(at) = self.ahead.iter().rposition(|token| token.kind == Kind::Sign(closer)) else {
            return Err(Fault::new(opener.span, format!("this lacks its `{closer}`")));
        };
        let tokens = self.ahead[at + 1..].iter().rev().copied().collect();
        self.ahead.truncate(at);
        Ok(tokens)
    }

    /// Reads the definition that follows the keyword `macro`.
    fn define(&mut self, keyword: Token) -> Result<(), Fault> {
        let head = self.take_until(keyword, "=")?;
        let body = self.take_until(keyword, "end_macro")?;
        let Some((name, parameter_names)) = split_head(&head) else {
            return Err(Fault::new(keyword.span, "expected `macro NAME (P, Q) = ... end_macro`"));
        };
        let mut parameters = HashMap::new();
        for (position, &parameter) in parameter_names.iter().enumerate() {
            parameters.insert(self.text(parameter).to_owned(), position);
        }
        let overloads = self.macros.entry(self.text(name).to_owned()).or_default();
        overloads.insert(parameter_names.len(), Rc::new(Macro { parameters, body }));
        Ok(())
    }

    /// Whether `name`, the token just taken, is a macro's and is followed by `(`.
    fn starts_call(&self, name: Token) -> bool {
        self.ahead.last().is_some_and(|next| next.kind == Kind::Sign("("))
            && self.macros.contains_key(self.text(name))
    }

    /// Replaces a call by the macro's body. That is read next, so calls in it are expanded too.
    fn call(&mut self, name: Token) -> Result<(), Fault> {
        let arguments = self.take_arguments(name)?;
        let Some(called) = self.macros[self.text(name)].get(&arguments.len()).cloned() else {
            let count = counted(arguments.len() as u64, "parameter");
            let message = format!("no macro {} has {count}", quote(self.text(name)));
            return Err(Fault::new(name.span, message));
        };
        for token in called.body.iter().rev() {
            let replacement = match called.parameters.get(self.text(*token)) {
                Some(&position) => arguments[position].as_slice(),
                None => std::slice::from_ref(token),
            };
            self.expanded += replacement.len();
            if self.expanded > MAX_TOKENS {
                let message = format!("macros expand to more than {MAX_TOKENS} tokens");
                let fault = Fault::new(name.span, message).into_limit();
                return Err(fault.with_help("a macro must not call itself"));
            }
            self.ahead.extend(replacement.iter().rev());
        }
        Ok(())
    }

    /// Takes `(a, b)`, which must come next, and returns the tokens of each argument.
    fn take_arguments(&mut self, name: Token) -> Result<Vec<Vec<Token>>, Fault> {
        self.ahead.pop();
        let mut arguments = Vec::new();
        let mut argument = Vec::new();
        let mut depth = 0;
        loop {
            let Some(token) = self.ahead.pop() else {
                return Err(Fault::new(name.span, "this call lacks its `)`"));
            };
            match token.kind {
                Kind::Sign(")") if depth == 0 => break,
                Kind::Sign(",") if depth == 0 => {
                    arguments.push(std::mem::take(&mut argument));
                    continue;
                }
                Kind::Sign("(") => depth += 1,
                Kind::Sign(")") => depth -= 1,
                _ => {}
            }
            argument.push(token);
        }
        // `M ()` has no arguments, rather than one that is empty.
        if !arguments.is_empty() || !argument.is_empty() {
            arguments.push(argument);
        }
        Ok(arguments)
    }

    /// Reads the names that follow the keyword `library`, and puts the libraries' tokens next.
    fn include(&mut self, keyword: Token, find_library: FindLibrary) -> Result<(), Error> {
        let list =
            self.take_until(keyword, "end_library").map_err(|fault| self.source.error(fault))?;
        let mut tokens = Vec::new();
        // A file name such as `a.mcl` is several tokens.
        for parts in list.split(|token| token.kind == Kind::Sign(",")) {
            let spelling: String = parts.iter().map(|&part| self.text(part)).collect();
            let name = spelling.replace('"', "");
            if !self.included.insert(name.clone()) {
                continue;
            }
            let found = match find_library(&name)? {
                Library::Found(found) => found,
                Library::Missing { help } => {
                    let span = span_of(parts).unwrap_or(keyword.span);
                    let message = format!("cannot find the library {}", quote(&name));
                    return Err(self.source.error(Fault::new(span, message).with_help(help)));
                }
            };
            let start = self.source.include(found)?;
            let scanned = scan(&self.source.text, start);
            tokens.extend(scanned.map_err(|fault| self.source.error(fault))?);
        }
        self.ahead.extend(tokens.iter().rev());
        Ok(())
    }
}

/// The name and the parameters in `NAME (P, Q)`, if the tokens have that form.
fn split_head(head: &[Token]) -> Option<(Token, Vec<Token>)> {
    let [name, open, list @ .., close] = head else { return None };
    if name.kind != Kind::Name || open.kind != Kind::Sign("(") || close.kind != Kind::Sign(")") {
        return None;
    }
    let mut parameters = Vec::new();
    for pair in list.chunks(2) {
        let is_separated = pair.get(1).is_none_or(|next| next.kind == Kind::Sign(","));
        if pair[0].kind != Kind::Name || !is_separated {
            return None;
        }
        parameters.push(pair[0]);
    }
    Some((*name, parameters))
}

fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}
