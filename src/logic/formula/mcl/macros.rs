//! MCL's macros, which are plain substitution, and its libraries, which are included once each.
//!
//! Tokens keep their spans, so a fault in an expansion points into the macro or its argument. A library
//! that no folder has may be one that is built in.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::data::is_function;
use super::libraries;
use super::token::{Kind, Token, is_keyword, scan};
use crate::base::budget::Meter;
use crate::base::text::{Diagnostic, Error, Fault, Source, Span, counted, quote};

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
pub(super) type FindLibrary<'a> = &'a dyn Fn(&str) -> Result<Library, Error>;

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
    /// The name of a macro, by that name in upper case.
    spellings: HashMap<String, String>,
    /// The names that have followed `mu` or `nu`. A macro hides one only where it is called exactly.
    fixpoint_variables: HashSet<String>,
    /// The names of the libraries that have been included.
    included: HashSet<String>,
    /// The number of tokens that macro calls have given so far.
    expanded: usize,
}

/// The tokens of the formula with its macros expanded, ending with [`Kind::End`].
/// The libraries' texts are added to `source`.
pub(super) fn expand(
    source: &mut Source,
    find_library: FindLibrary,
    meter: &mut Meter,
) -> Result<Vec<Token>, Error> {
    let mut ahead = scan(&source.text, 0).map_err(|fault| source.error(fault))?;
    let end = ahead.last().map_or(0, |last| last.span.end());
    ahead.reverse();
    let mut expander = Expander {
        source,
        ahead,
        macros: HashMap::new(),
        spellings: HashMap::new(),
        fixpoint_variables: HashSet::new(),
        included: HashSet::new(),
        expanded: 0,
    };
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(token) = expander.ahead.pop() {
        meter.spend(1)?;
        match token.kind {
            Kind::Sign("macro") => {
                expander.define(token).map_err(|fault| expander.source.error(fault))?;
            }
            Kind::Sign("library") => expander.include(token, find_library)?,
            Kind::Name => {
                if let Some(Kind::Sign("mu" | "nu")) = tokens.last().map(|last| last.kind) {
                    expander.fixpoint_variables.insert(expander.text(token).to_owned());
                }
                if !expander.call(token).map_err(|fault| expander.source.error(fault))? {
                    tokens.push(token);
                }
            }
            _ => tokens.push(token),
        }
    }
    if tokens.is_empty() && !expander.macros.is_empty() {
        let cause = Diagnostic::new("this file has only macros, and no formula")
            .with_help("a property loads such a file with `library FILE end_library`");
        return Err(Error::input(cause.in_file(&expander.source.name)));
    }
    tokens.push(Token { kind: Kind::End, span: Span::new(end, end) });
    Ok(tokens)
}

/// The fault for the call of a macro that is not defined.
pub(super) fn missing_macro(name: &str, span: Span) -> Fault {
    let fault = Fault::new(span, format!("no macro {} is defined", quote(name)));
    match libraries::defining(name) {
        Some(library) => fault.with_help(format!("start with `library {library} end_library`")),
        None => fault.with_help("a macro is defined, or its library is loaded, before its use"),
    }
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
        let mut head = self.take_until(keyword, "end_macro")?;
        let is_separator = |&token: &Token| matches!(self.text(token), "=" | "is");
        let separator = head.iter().skip(1).position(is_separator).map(|place| place + 1);
        let body = separator.map(|place| head.split_off(place).split_off(1));
        let (Some((name, parameter_names)), Some(body)) = (split_head(&head), body) else {
            return Err(Fault::new(keyword.span, "expected `macro NAME (P, Q) = ... end_macro`"));
        };
        let mut parameters = HashMap::new();
        for (position, &parameter) in parameter_names.iter().enumerate() {
            parameters.insert(self.text(parameter).to_owned(), position);
        }
        self.spellings.insert(self.text(name).to_ascii_uppercase(), self.text(name).to_owned());
        let overloads = self.macros.entry(self.text(name).to_owned()).or_default();
        overloads.insert(parameter_names.len(), Rc::new(Macro { parameters, body }));
        Ok(())
    }

    /// Expands the call that starts with `name`, the token just taken, and says whether there is one.
    fn call(&mut self, name: Token) -> Result<bool, Fault> {
        let written = self.text(name);
        if self.ahead.last().is_none_or(|next| next.kind != Kind::Sign("(")) {
            let Some(called) = self.called_without_brackets(name) else { return Ok(false) };
            self.substitute(name, &called, &[])?;
            return Ok(true);
        }
        let Some(defined) = self.defined_name(written) else { return Ok(false) };
        let arguments = self.take_arguments(name)?;
        let Some(called) = self.macros[&defined].get(&arguments.len()).cloned() else {
            let count = counted(arguments.len() as u64, "parameter");
            let message = format!("no macro {} has {count}", quote(self.text(name)));
            let help = "an argument that has a comma of its own needs brackets";
            return Err(Fault::new(name.span, message).with_help(help));
        };
        self.substitute(name, &called, &arguments)?;
        Ok(true)
    }

    /// In its own body, the bare name of a macro is a gate.
    fn called_without_brackets(&self, name: Token) -> Option<Rc<Macro>> {
        let written = self.text(name);
        let called = self.macros.get(written)?.get(&0)?;
        let is_in_body = span_of(&called.body)
            .is_some_and(|body| (body.start()..body.end()).contains(&name.span.start()));
        (!is_in_body && !self.fixpoint_variables.contains(written)).then(|| Rc::clone(called))
    }

    /// The macro that a name before a bracket means. Its case matters only if it can mean something else.
    fn defined_name(&self, written: &str) -> Option<String> {
        if self.macros.contains_key(written) {
            return Some(written.to_owned());
        }
        if self.fixpoint_variables.contains(written) || is_function(written) || is_keyword(written)
        {
            return None;
        }
        self.spellings.get(&written.to_ascii_uppercase()).cloned()
    }

    /// Puts the macro's body in the place of a call. That is read next, so calls in it are expanded too.
    fn substitute(
        &mut self,
        name: Token,
        called: &Macro,
        arguments: &[Vec<Token>],
    ) -> Result<(), Fault> {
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
                Kind::Sign("(" | "{") => depth += 1,
                Kind::Sign(")" | "}") => depth -= 1,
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
            let found = match (find_library(&name)?, libraries::text_of(&name)) {
                (Library::Found(found), _) => found,
                (Library::Missing { .. }, Some(text)) => {
                    Source::new(format!("<{name}>"), text.to_owned())
                }
                (Library::Missing { help }, None) => {
                    let span = span_of(parts).unwrap_or(keyword.span);
                    let message = format!("cannot find the library {}", quote(&name));
                    let fault = Fault::new(span, message)
                        .with_help(help)
                        .with_help(format!("it has these built in: {}", libraries::names()));
                    return Err(self.source.error(fault));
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

/// The name and the parameters in `NAME (P, Q)` or `NAME`, if the tokens have that form.
fn split_head(head: &[Token]) -> Option<(Token, Vec<Token>)> {
    if let [name @ Token { kind: Kind::Name, .. }] = head {
        return Some((*name, Vec::new()));
    }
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
