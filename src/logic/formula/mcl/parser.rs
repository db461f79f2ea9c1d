//! The state that MCL's grammars share, and the way from a text to its syntax tree.

use rustc_hash::FxHashMap;

use super::data::{Generated, PRELUDE};
use super::macros::{FindLibrary, expand};
use super::token::{Kind, Token};
use super::tokens::{Expanded, MclTokens};
use super::variables::Variables;
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::{Error, Fault, Source, Span, is_in_word};
use crate::data::MclType;
use crate::data::syntax::Tokens;
use crate::logic::formula::binder_scope::Scope;
use crate::logic::formula::{Binder, Formula, Tree};

pub(super) struct Parser<'t> {
    pub tokens: MclTokens<'t>,
    pub tree: Tree,
    pub fixpoints: Scope<'t>,
    pub parameter_types: FxHashMap<Id<Binder>, Vec<MclType>>,
    pub variables: Variables<'t>,
    pub generated: Generated,
    /// The number of paths in whose conditions the parser is.
    pub open_paths: usize,
    /// Inside the condition of an `if`, the number of binders before it. It must not use those.
    pub binders_out_of_reach: usize,
}

/// Parses the formula in `source`, and adds to that text all that the tree refers to: the libraries, the
/// formula with its macros expanded, and the names that the translation needs. After an error the text
/// is as it was.
pub(crate) fn parse(
    source: &mut Source,
    find_library: FindLibrary,
    meter: &mut Meter,
) -> Result<(Tree, Id<Formula>), Error> {
    let mut whole = source.clone();
    let tokens = expand(&mut whole, find_library, meter)?;
    let tokens = spell_out(&tokens, &mut whole)?;
    let mut parser = Parser {
        tokens: MclTokens::with_lexer(Expanded(&tokens), &whole.text, 0),
        tree: Tree::default(),
        fixpoints: Scope::default(),
        parameter_types: FxHashMap::default(),
        variables: Variables::default(),
        generated: Generated::new(whole.next_inclusion()),
        open_paths: 0,
        binders_out_of_reach: 0,
    };
    let root = parser.whole_formula().map_err(|fault| whole.error(fault))?;
    let Parser { mut tree, generated, .. } = parser;

    let origins = generated.origins.iter().map(|&(own, origin)| (own, whole.written_at(origin)));
    whole.include_expansion(generated.text, origins.collect())?;
    if generated.needs_prelude {
        let start = whole.include(Source::new("<MCL's data>".to_owned(), PRELUDE.to_owned()))?;
        let tokens = Tokens::from(&whole.text, start);
        let parsed = tree.declarations.parse_specification(tokens, &mut tree.expressions);
        parsed.map_err(|fault| whole.error(fault))?;
    }
    *source = whole;
    Ok((tree, root))
}

/// Adds the expanded formula to `source`, and returns its tokens there. So each subformula is one piece
/// of text that an explanation can quote, and each declaration of a variable has a span of its own.
fn spell_out(tokens: &[Token], source: &mut Source) -> Result<Vec<Token>, Error> {
    let start = source.next_inclusion();
    let mut text = String::new();
    let mut spelled = Vec::new();
    let mut origins = Vec::new();
    for &Token { kind, span } in tokens {
        let own = span.of(&source.text);
        let is_apart = source.text[..span.start()].ends_with(char::is_whitespace)
            && !text.ends_with('(')
            && own != ")";
        if is_apart || (text.ends_with(is_in_word) && own.starts_with(is_in_word)) {
            text.push(' ');
        }
        let new_span = Span::new(start + text.len(), start + text.len() + own.len());
        text.push_str(own);
        source.check_room(text.len())?;
        spelled.push(Token { kind, span: new_span });
        origins.push((new_span, span));
    }
    source.include_expansion(text, origins)?;
    Ok(spelled)
}

impl<'t> Parser<'t> {
    fn whole_formula(&mut self) -> Result<Id<Formula>, Fault> {
        let root = self.state_formula()?;
        self.tokens.expect_kind(Kind::End, "an operator or the end of the formula")?;
        Ok(root)
    }

    /// The text of the next token, if that is a name. The words of version 4 are names too, since version
    /// 3 does not reserve them.
    pub fn next_word(&self) -> Option<&'t str> {
        (self.tokens.kind() == Kind::Name).then(|| self.tokens.text(self.tokens.span()))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.next_word() == Some(word) && self.tokens.eat_kind(Kind::Name)
    }

    pub fn expect_word(&mut self, word: &str) -> Result<(), Fault> {
        if self.eat_word(word) { Ok(()) } else { Err(self.tokens.expected(&format!("`{word}`"))) }
    }

    pub fn expect_sign(&mut self, sign: &'static str) -> Result<(), Fault> {
        if self.tokens.eat(sign) { Ok(()) } else { Err(self.tokens.expected(&format!("`{sign}`"))) }
    }

    /// Reads `end` and the word of the construct that it closes.
    pub fn expect_end(&mut self, construct: &str) -> Result<(), Fault> {
        if !self.eat_word("end") {
            return Err(self.tokens.expected(&format!("`end {construct}`")));
        }
        self.expect_word(construct)
    }

    pub fn variable_name(&mut self) -> Result<Span, Fault> {
        self.tokens.expect_kind(Kind::Name, "the name of a variable")?;
        Ok(self.tokens.previous())
    }

    pub fn add_formula(&mut self, formula: Formula) -> Id<Formula> {
        self.tree.formulas.add(formula)
    }
}
