//! LTL in Spot's spelling, read as fixpoints over one next step, and lasso words. Linear.

use super::{Binder, Connective, Fixpoint, Formula, Modality, Part, Regular, Tree};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, Level, Step, climb};
use crate::base::text::{Fault, Span, quote, unquoted};
use crate::data::syntax::{is_blank, quoted_length};

/// `X[n]` may bring a formula up to this size.
const MAX_PARTS: usize = 1_000_000;
const PREFIX: Level = 5;

/// Each spelling with what it stands for. Longer ones come before their prefixes.
#[rustfmt::skip]
const SIGNS: [(&str, char); 44] = [
    ("<-->", '='), ("<->", '='), ("<=>", '='), ("↔", '='), ("⇔", '='),
    ("-->", '>'), ("->", '>'), ("=>", '>'), ("→", '>'), ("⇒", '>'), ("^", '^'), ("⊕", '^'),
    ("||", '|'), ("|", '|'), ("\\/", '|'), ("+", '|'), ("∨", '|'),
    ("&&", '&'), ("&", '&'), ("/\\", '&'), ("*", '&'), ("∧", '&'), ("!", '!'), ("~", '!'), ("¬", '!'),
    ("[]", 'G'), ("□", 'G'), ("<>", 'F'), ("◇", 'F'), ("()", 'X'), ("○", 'X'), ("◯", 'X'), ("⬜", 'G'), ("⟶", '>'), ("∩", '&'), ("∪", '|'), ("⊤", '1'), ("⊥", '0'),
    ("(", '('), (")", ')'), ("[", '['), (";", ';'), ("{", '{'), ("}", '}'),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Sign(char),
    Atom,
    Unclosed,
    Stray,
    End,
}

fn is_in_a_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.')
}

/// Whether an atom needs no quotes.
pub(crate) fn is_ltl_atom(name: &str) -> bool {
    Parser::new(name, 0).peek(false) == (Kind::Atom, Span::new(0, name.len()))
        && name.chars().all(is_in_a_name)
}

/// The formula from byte `start` on, where it stands, and whether another follows on a later line.
pub(crate) fn parse_ltl(
    text: &str,
    start: usize,
) -> Result<(Tree, Id<Formula>, Span, bool), Fault> {
    let mut parser = Parser::new(text, start);
    let first = parser.place();
    let root = climb(&mut parser)?;
    let (kind, next) = parser.peek(false);
    if kind != Kind::End && !text[parser.at..next.start()].contains(['\n', '\r']) {
        return Err(parser.expected("an operator or the end of the formula"));
    }
    Ok((parser.tree, root, Span::new(first.start(), parser.at), kind != Kind::End))
}

/// The literals of a letter: each atom, and whether it holds.
pub(crate) type Letter = Vec<(String, bool)>;

/// The letters of `a & !b; cycle{b}`, and the place from which they repeat.
pub(crate) fn parse_word(text: &str) -> Result<(Vec<Letter>, usize), Fault> {
    let (mut parser, mut letters) = (Parser::new(text, 0), Vec::new());
    while !parser.opens_cycle() {
        letters.push(parser.letter()?);
        if !parser.eat(';') {
            return Err(parser.expected("`&` or `;`").with_help(
                "a word ends with the letters that repeat, as in `a & !b; cycle{b; !b}`",
            ));
        }
    }
    let stem = letters.len();
    while letters.len() == stem || parser.eat(';') {
        letters.push(parser.letter()?);
    }
    match parser.eat('}') {
        false => Err(parser.expected("`&`, `;` or `}`")),
        true if parser.peek(false).0 != Kind::End => Err(parser.expected("the end of the word")),
        true => Ok((letters, stem)),
    }
}

struct Parser<'t> {
    text: &'t str,
    /// The end of the last token taken.
    at: usize,
    tree: Tree,
}

enum Pending {
    Parenthesis,
    /// With how often it applies.
    Prefix(char, Span, usize),
    Infix(char, Span, Id<Formula>),
}

impl<'t> Parser<'t> {
    fn new(text: &'t str, at: usize) -> Self {
        Parser { text, at, tree: Tree::default() }
    }

    /// `Up` is an atom where an operand is due or a line starts, and `U p` where an operator is due.
    fn peek(&self, wants_operator: bool) -> (Kind, Span) {
        let mut rest = self.text[self.at..].trim_start_matches(is_blank);
        loop {
            rest = match rest.strip_prefix("/*").and_then(|inside| inside.split_once("*/")) {
                Some((_, after)) => after,
                None if rest.starts_with('#') => {
                    rest.trim_start_matches(|c| c != '\n' && c != '\r')
                }
                None => break,
            }
            .trim_start_matches(is_blank);
        }
        let (mut characters, start) = (rest.chars(), self.text.len() - rest.len());
        let (kind, length) = match (characters.next(), characters.next()) {
            (None, _) => return (Kind::End, Span::new(self.at, self.at)),
            (Some('"' | '“' | '„'), _) => quoted_length(rest)
                .map_or_else(|length| (Kind::Unclosed, length), |length| (Kind::Atom, length)),
            (Some(sign @ ('F' | 'G' | 'X')), next)
                if !next.is_some_and(|c| c.is_ascii_digit())
                    && !rest.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("false"))
                    && !rest.starts_with("XOR") =>
            {
                (Kind::Sign(sign), 1)
            }
            (Some(sign @ ('U' | 'W' | 'M' | 'R' | 'V')), next)
                if !next.is_some_and(is_in_a_name)
                    || wants_operator && !self.text[self.at..start].contains(['\n', '\r']) =>
            {
                (Kind::Sign(if sign == 'V' { 'R' } else { sign }), 1)
            }
            (Some(first), _) if is_in_a_name(first) => {
                let word = rest.split(|c| !is_in_a_name(c)).next().unwrap_or(rest);
                let known = [("1", '1'), ("true", '1'), ("0", '0'), ("false", '0'), ("xor", '^')]
                    .into_iter()
                    .find(|(own, _)| own.eq_ignore_ascii_case(word));
                (
                    known.map_or(
                        if first.is_ascii_digit() { Kind::Stray } else { Kind::Atom },
                        |(_, sign)| Kind::Sign(sign),
                    ),
                    word.len(),
                )
            }
            (Some(first), _) => SIGNS
                .iter()
                .find(|(spelling, _)| rest.starts_with(spelling))
                .map_or((Kind::Stray, first.len_utf8()), |&(spelling, sign)| {
                    (Kind::Sign(sign), spelling.len())
                }),
        };
        (kind, Span::new(start, start + length))
    }

    fn eat(&mut self, sign: char) -> bool {
        let (kind, span) = self.peek(true);
        self.at = if kind == Kind::Sign(sign) { span.end() } else { self.at };
        kind == Kind::Sign(sign)
    }

    fn expected(&self, wanted: &str) -> Fault {
        let (kind, span) = self.peek(false);
        let found = match kind {
            Kind::Unclosed => return Fault::new(span, "this quote is not closed on its line"),
            Kind::Stray if self.text[span.start()..].starts_with("/*") => {
                return Fault::new(span, "this comment is not closed");
            }
            Kind::End => "the end of the input".to_owned(),
            _ => quote(span.of(self.text)),
        };
        let fault = Fault::new(span, format!("expected {wanted}, found {found}"));
        match kind {
            Kind::Sign('(') => {
                fault.with_help("an atom with arguments needs quotes, as in \"send(d1)\"")
            }
            Kind::Sign('{' | '[') => {
                fault.with_help("munu reads LTL, without the sequences and ranges of PSL")
            }
            _ => fault,
        }
    }

    /// How many steps the `X` just taken makes: `X[3]` three, and the strong `X[!]` one.
    fn steps(&mut self) -> Result<usize, Fault> {
        let rest = &self.text[self.at..];
        let Some((inside, _)) = rest
            .strip_prefix('[')
            .and_then(|rest| rest.split_once(']'))
            .filter(|(inside, _)| !inside.is_empty())
        else {
            return Ok(1);
        };
        let span = Span::new(self.at, self.at + inside.len() + 2);
        self.at = span.end();
        match inside.trim().trim_end_matches('!') {
            "" => Ok(1),
            digits => digits
                .parse()
                .ok()
                .filter(|&steps| steps <= MAX_PARTS.saturating_sub(self.tree.formulas.len()))
                .ok_or_else(|| {
                    Fault::new(
                        span,
                        format!("expected a number of steps, at most {MAX_PARTS} in all"),
                    )
                }),
        }
    }

    fn next(&mut self, operand: Id<Formula>) -> Id<Formula> {
        let any = self.tree.regulars.add(Regular::Constant(true));
        self.tree.formulas.add(Formula::Modal(Modality::Diamond, any, operand))
    }

    /// `now` settles a least fixpoint if it is one of `U` and `F`, and `meanwhile` must hold until then.
    fn temporal(
        &mut self,
        sign: char,
        name: Span,
        meanwhile: Option<Id<Formula>>,
        now: Id<Formula>,
    ) -> Formula {
        let fixpoint = if "UFM".contains(sign) { Fixpoint::Least } else { Fixpoint::Greatest };
        let [outer, inner] = if "UFW".contains(sign) {
            [Connective::Or, Connective::And]
        } else {
            [Connective::And, Connective::Or]
        };
        let binder = self.tree.binders.add(Binder { fixpoint, name, parameters: Vec::new() });
        let again = self.tree.formulas.add(Formula::Variable(binder, name));
        let (next, formulas) = (self.next(again), &mut self.tree.formulas);
        let later = meanwhile
            .map_or(next, |meanwhile| formulas.add(Formula::Binary(inner, meanwhile, next)));
        Formula::Fixpoint(binder, formulas.add(Formula::Binary(outer, now, later)))
    }

    fn opens_cycle(&mut self) -> bool {
        let (before, span) = (self.at, self.peek(false).1);
        self.at = span.end();
        let opens = span.of(self.text) == "cycle" && self.eat('{');
        self.at = if opens { self.at } else { before };
        opens
    }

    fn letter(&mut self) -> Result<Letter, Fault> {
        let (mut literals, mut seen, is_bracketed) =
            (Letter::new(), rustc_hash::FxHashMap::default(), self.eat('('));
        loop {
            let (holds, (kind, span)) = (!self.eat('!'), self.peek(false));
            match kind {
                Kind::Sign('1') if holds => {}
                Kind::Atom
                    if *seen.entry(unquoted(span.of(self.text))).or_insert(holds) != holds =>
                {
                    return Err(Fault::new(span, "this letter has the atom both true and false"));
                }
                Kind::Atom => literals.push((unquoted(span.of(self.text)), holds)),
                _ => {
                    return Err(self.expected("an atom").with_help(
                        "a letter is `1`, or a conjunction of atoms and their negations",
                    ));
                }
            }
            self.at = span.end();
            if !self.eat('&') {
                return if is_bracketed && !self.eat(')') {
                    Err(self.expected("`&` or `)`"))
                } else {
                    Ok(literals)
                };
            }
        }
    }
}

impl Grammar for Parser<'_> {
    type Node = Id<Formula>;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        let (kind, span) = self.peek(false);
        if !matches!(kind, Kind::Atom | Kind::Sign('0' | '1' | '(' | '!' | 'F' | 'G' | 'X')) {
            return Err(self.expected("a formula"));
        }
        self.at = span.end();
        Ok(match kind {
            Kind::Sign(digit @ ('0' | '1')) => {
                Step::Done(self.tree.formulas.add(Formula::Constant(digit == '1')))
            }
            Kind::Sign('(') => Step::Await(Pending::Parenthesis, 0),
            Kind::Sign(sign) => Step::Await(
                Pending::Prefix(sign, span, if sign == 'X' { self.steps()? } else { 1 }),
                PREFIX,
            ),
            _ => Step::Done(self.tree.formulas.add(Formula::Proposition(span))),
        })
    }

    fn extend(&mut self, left: Id<Formula>, floor: Level) -> Result<Option<Step<Self>>, Fault> {
        let (Kind::Sign(sign), span) = self.peek(true) else { return Ok(None) };
        let (level, groups_right) = match sign {
            '>' | '=' => (0, true),
            '|' => (1, false),
            '^' => (2, false),
            '&' => (3, false),
            'U' | 'W' | 'M' | 'R' => (4, true),
            _ => return Ok(None),
        };
        self.at = if level >= floor { span.end() } else { self.at };
        Ok((level >= floor).then(|| {
            Step::Await(Pending::Infix(sign, span, left), level + u8::from(!groups_right))
        }))
    }

    fn resume(&mut self, pending: Pending, operand: Id<Formula>) -> Result<Step<Self>, Fault> {
        let formula = match pending {
            Pending::Parenthesis if self.eat(')') => return Ok(Step::Done(operand)),
            Pending::Parenthesis => return Err(self.expected("an operator or `)`")),
            Pending::Prefix('X', span, steps)
                if self.tree.formulas.len() + steps > MAX_PARTS && steps > 1 =>
            {
                return Err(Fault::new(
                    span,
                    format!("this makes more than {MAX_PARTS} steps in all"),
                )
                .of_a_limit());
            }
            Pending::Prefix('X', _, steps) => {
                return Ok(Step::Done((0..steps).fold(operand, |operand, _| self.next(operand))));
            }
            Pending::Prefix('!', ..) => Formula::Not(operand),
            Pending::Prefix(sign, name, _) => self.temporal(sign, name, None, operand),
            Pending::Infix('>', _, left) => Formula::Binary(Connective::Implies, left, operand),
            Pending::Infix('|', _, left) => Formula::Binary(Connective::Or, left, operand),
            Pending::Infix('&', _, left) => Formula::Binary(Connective::And, left, operand),
            Pending::Infix('=', _, left) => Formula::Equivalence(left, operand),
            Pending::Infix('^', _, left) => {
                Formula::Not(self.tree.formulas.add(Formula::Equivalence(left, operand)))
            }
            Pending::Infix(sign, name, left) => self.temporal(sign, name, Some(left), operand),
        };
        Ok(Step::Done(self.tree.formulas.add(formula)))
    }

    fn place(&self) -> Span {
        self.peek(false).1
    }

    fn note_place(&mut self, node: Id<Formula>, start: Span) {
        if self.tree.span(Part::Formula(node)).is_empty() {
            self.tree.set_span(Part::Formula(node), Span::new(start.start(), self.at));
        }
    }
}
