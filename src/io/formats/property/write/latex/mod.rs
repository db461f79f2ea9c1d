//! Writes a property as mathematics for LaTeX, with no package but `amsmath`.
//!
//! The syntax tree is written as it stands, in linear time, with a stack in place of recursion.
//! Binders and mixed connectives always get parentheses, since books and tools differ on their reach.

mod temporal;
mod text;

use temporal::{Temporal, TemporalText};
use text::{name, verbatim};

use crate::base::budget::{Budget, Meter};
use crate::base::collections::Id;
use crate::base::text::{Error, Source, Span};
use crate::data::{Declared, Expression};
use crate::io::formats::{Format, Input};
use crate::logic::formula::{
    Binder, Connective, Fixpoint, Formula, Modality, Naming, Part, Regular, Tree, parse_formula,
};
use crate::logic::property::{Language, Polarity, Property, Written};

/// TeX reads a line whole, so a line is broken at the first chance after so many bytes.
const LINE_LENGTH: usize = 100;

impl Property {
    pub(super) fn to_latex(&self, budget: &Budget) -> Result<String, Error> {
        if let Some(written) = self.written()
            && self.is_shown_as_written(written)
        {
            return self.write_latex(written, budget);
        }
        let format =
            if self.language() == Language::EquationSystem { Format::Mes } else { Format::Mcf };
        let input = Input::text(&self.source.name, &self.to_text(format, budget)?).format(format);
        let copy = Property::read(input, budget)?;
        let written = copy.written().ok_or_else(|| Error::internal("a text has no syntax tree"))?;
        Ok(self.opening_comment(Format::Latex) + &copy.write_latex(written, budget)?)
    }

    /// A system has no place for a negation, and the tree of MCL has shared parts and unnamed binders.
    fn is_shown_as_written(&self, written: &Written) -> bool {
        match written.language {
            Language::TemporalLogic => true,
            Language::EquationSystem => written.polarity == Polarity::Positive,
            Language::Formula => parse_formula(self.source.own_text(), self.source.binders).is_ok(),
        }
    }

    fn write_latex(&self, written: &Written, budget: &Budget) -> Result<String, Error> {
        let tree = &*written.tree;
        let temporal = (written.language == Language::TemporalLogic).then_some(TemporalText {
            tree,
            text: &self.source.text,
            is_on_words: self.is_on_words(),
        });
        let writer = Writer { tree, source: &self.source, temporal };
        let pieces = if written.language == Language::EquationSystem {
            writer.system(written.root)
        } else if written.polarity == Polarity::Negative {
            vec![math("\\( \\neg "), Piece::Formula(written.root, Place::Operand), math(" \\)\n")]
        } else {
            vec![math("\\( "), Piece::Formula(written.root, Place::Delimited), math(" \\)\n")]
        };
        writer.write(pieces, &mut Meter::new(budget))
    }
}

/// What remains to be written.
enum Piece {
    Math(String),
    Formula(Id<Formula>, Place),
    Regular(Id<Regular>, Place),
}

/// What a piece is an operand of, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Delimited,
    /// The body of a binder or of a quantifier.
    Body,
    /// A link in a chain of this associative operator.
    Chain(&'static str),
    Operand,
}

const AND: &str = " \\wedge ";
const OR: &str = " \\vee ";
const IMPLIES: &str = " \\rightarrow ";
const THEN: &str = " \\cdot ";
const EITHER: &str = " + ";

fn math(text: impl Into<String>) -> Piece {
    Piece::Math(text.into())
}

fn in_parentheses(pieces: Vec<Piece>) -> Vec<Piece> {
    [math("(")].into_iter().chain(pieces).chain([math(")")]).collect()
}

/// `operand` makes the piece for each side, given its place.
fn infix<T>(
    sign: &'static str,
    sides: [T; 2],
    place: Place,
    operand: fn(T, Place) -> Piece,
) -> Vec<Piece> {
    let is_associative = [AND, OR, THEN, EITHER].contains(&sign);
    let inner = if is_associative { Place::Chain(sign) } else { Place::Operand };
    let [left, right] = sides.map(|side| operand(side, inner));
    let pieces = vec![left, math(sign), right];
    if place == Place::Delimited || place == Place::Chain(sign) {
        pieces
    } else {
        in_parentheses(pieces)
    }
}

/// A binder or a quantifier with its body.
fn binding(head: String, body: Piece, place: Place) -> Vec<Piece> {
    let pieces = vec![math(head + ".\\, "), body];
    if matches!(place, Place::Delimited | Place::Body) { pieces } else { in_parentheses(pieces) }
}

fn sign_of(connective: Connective) -> &'static str {
    match connective {
        Connective::And => AND,
        Connective::Or => OR,
        Connective::Implies => IMPLIES,
    }
}

fn constant(value: bool) -> Vec<Piece> {
    vec![math(format!("\\mathsf{{{value}}}"))]
}

struct Writer<'a> {
    tree: &'a Tree,
    source: &'a Source,
    /// Present for LTL and CTL.
    temporal: Option<TemporalText<'a>>,
}

impl Writer<'_> {
    fn write(&self, mut stack: Vec<Piece>, meter: &mut Meter) -> Result<String, Error> {
        let mut out = String::new();
        let mut line_start = 0;
        stack.reverse();
        while let Some(piece) = stack.pop() {
            meter.spend(1)?;
            match piece {
                Piece::Formula(id, place) => {
                    stack.extend(self.formula(id, place).into_iter().rev())
                }
                Piece::Regular(id, place) => {
                    stack.extend(self.regular(id, place).into_iter().rev())
                }
                Piece::Math(text) => {
                    out += &text;
                    if out.len() > line_start + LINE_LENGTH && out.ends_with(' ') {
                        out.pop();
                        out.push('\n');
                    }
                    if out.ends_with('\n') {
                        line_start = out.len();
                    }
                }
            }
        }
        Ok(out)
    }

    /// The first equation is the outermost, and the last line names the initial variable.
    fn system(&self, root: Id<Formula>) -> Vec<Piece> {
        let mut pieces = vec![math("\\begin{align*}\n")];
        for &equation in &self.tree.equations {
            if let Formula::Fixpoint(binder, body) = self.tree.formulas[equation] {
                pieces.push(math(format!("  {} &= ", self.binder(binder))));
                pieces.push(Piece::Formula(body, Place::Delimited));
                pieces.push(math("\\\\\n"));
            }
        }
        pieces.push(math("  \\mathsf{init}\\ &"));
        pieces.push(match self.tree.formulas[root] {
            Formula::Fixpoint(binder, _) => math(self.name(self.tree.binders[binder].name)),
            _ => Piece::Formula(root, Place::Delimited),
        });
        pieces.push(math("\n\\end{align*}\n"));
        pieces
    }

    fn formula(&self, id: Id<Formula>, place: Place) -> Vec<Piece> {
        if let Some(operator) = self.temporal.as_ref().and_then(|text| text.operator(id)) {
            return temporal_operator(operator, place);
        }
        match self.tree.formulas[id] {
            Formula::Constant(value) => constant(value),
            Formula::Variable(_, span) | Formula::Proposition(span) => vec![math(self.name(span))],
            Formula::Call(_, span, ref arguments) => {
                let arguments: Vec<String> = arguments.iter().map(|&own| self.data(own)).collect();
                vec![math(format!("{}({})", self.name(span), arguments.join(", ")))]
            }
            Formula::Condition(condition) => self.condition(condition),
            Formula::Not(operand) => match self.tree.formulas[operand] {
                Formula::Equivalence(left, right) if self.is_made_up(operand) => {
                    infix(" \\oplus ", [left, right], place, Piece::Formula)
                }
                _ => vec![math("\\neg "), Piece::Formula(operand, Place::Operand)],
            },
            Formula::Binary(connective, left, right) => {
                infix(sign_of(connective), [left, right], place, Piece::Formula)
            }
            Formula::Equivalence(left, right) => {
                infix(" \\leftrightarrow ", [left, right], place, Piece::Formula)
            }
            Formula::Branch(condition, first, second) => in_parentheses(vec![
                math("\\mathsf{if}\\; "),
                Piece::Formula(condition, Place::Delimited),
                math(" \\mathrel{\\mathsf{then}} "),
                Piece::Formula(first, Place::Delimited),
                math(" \\mathrel{\\mathsf{else}} "),
                Piece::Formula(second, Place::Delimited),
            ]),
            Formula::Modal(modality, path, operand) => {
                let (open, close) = match modality {
                    Modality::Box => ("[", "]\\, "),
                    Modality::Diamond => ("\\langle ", " \\rangle\\, "),
                };
                let path = Piece::Regular(path, Place::Delimited);
                vec![math(open), path, math(close), Piece::Formula(operand, Place::Operand)]
            }
            Formula::Cover(action, ref operands) => cover(action, operands),
            Formula::Quantifier(is_universal, ref variables, body) => binding(
                self.quantifier(is_universal, variables),
                Piece::Formula(body, Place::Body),
                place,
            ),
            Formula::Fixpoint(binder, body) => {
                binding(self.binder(binder), Piece::Formula(body, Place::Body), place)
            }
        }
    }

    fn is_made_up(&self, id: Id<Formula>) -> bool {
        self.temporal.as_ref().is_some_and(|text| text.is_made_up(Part::Formula(id)))
    }

    fn regular(&self, id: Id<Regular>, place: Place) -> Vec<Piece> {
        match self.tree.regulars[id] {
            Regular::Constant(value) => constant(value),
            Regular::Empty => vec![math("\\varepsilon ")],
            Regular::Label(Naming::Tau, _) => vec![math("\\tau ")],
            Regular::Label(_, span) => vec![math(self.name(span))],
            Regular::Condition(condition) => self.condition(condition),
            Regular::Not(operand) => vec![math("\\neg "), Piece::Regular(operand, Place::Operand)],
            Regular::Binary(connective, left, right) => {
                infix(sign_of(connective), [left, right], place, Piece::Regular)
            }
            Regular::Quantifier(is_universal, ref variables, body) => binding(
                self.quantifier(is_universal, variables),
                Piece::Regular(body, Place::Body),
                place,
            ),
            Regular::Sequence(first, second) => infix(THEN, [first, second], place, Piece::Regular),
            Regular::Choice(left, right) => infix(EITHER, [left, right], place, Piece::Regular),
            Regular::Star(repeated) => self.repetition(repeated, "^{*}"),
            Regular::Plus(repeated) => self.repetition(repeated, "^{+}"),
        }
    }

    fn repetition(&self, repeated: Id<Regular>, exponent: &str) -> Vec<Piece> {
        let operand = Piece::Regular(repeated, Place::Delimited);
        let mut pieces = match self.tree.regulars[repeated] {
            Regular::Constant(_) | Regular::Label(..) => vec![math("{"), operand, math("}")],
            _ => in_parentheses(vec![operand]),
        };
        pieces.push(math(exponent));
        pieces
    }

    fn binder(&self, id: Id<Binder>) -> String {
        let binder = &self.tree.binders[id];
        let sign = if binder.fixpoint == Fixpoint::Least { "\\mu" } else { "\\nu" };
        let head = format!("{sign} {}", self.name(binder.name));
        if binder.parameters.is_empty() {
            return head;
        }
        let mut parameters = Vec::new();
        for (variable, value) in &binder.parameters {
            parameters.push(format!("{} = {}", self.declaration(variable), self.data(*value)));
        }
        format!("{head}({})", parameters.join(", "))
    }

    fn quantifier(&self, is_universal: bool, variables: &[Declared]) -> String {
        let sign = if is_universal { "\\forall" } else { "\\exists" };
        let variables: Vec<String> = variables.iter().map(|own| self.declaration(own)).collect();
        format!("{sign} {}", variables.join(", "))
    }

    fn declaration(&self, variable: &Declared) -> String {
        let name = verbatim(&self.text(variable.name));
        format!("{name} \\colon {}", verbatim(&self.text(variable.sort.span)))
    }

    fn condition(&self, condition: Id<Expression>) -> Vec<Piece> {
        vec![math(format!("\\mathsf{{val}}({})", self.data(condition)))]
    }

    fn data(&self, expression: Id<Expression>) -> String {
        verbatim(&self.text(self.tree.expressions[expression].span))
    }

    fn name(&self, span: Span) -> String {
        name(&self.text(span))
    }

    /// A text of several lines becomes one, without its comments. Data has no quotes to hide a `%`.
    fn text(&self, span: Span) -> String {
        let text = span.of(&self.source.text);
        if !text.contains('\n') {
            return text.to_owned();
        }
        let lines = text.lines().map(|line| line.split('%').next().unwrap_or_default().trim());
        lines.collect::<Vec<_>>().join(" ")
    }
}

fn cover(action: Id<Regular>, operands: &[Id<Formula>]) -> Vec<Piece> {
    let mut pieces =
        vec![math("\\nabla_{"), Piece::Regular(action, Place::Delimited), math("}\\{")];
    for (index, &operand) in operands.iter().enumerate() {
        if index > 0 {
            pieces.push(math(", "));
        }
        pieces.push(Piece::Formula(operand, Place::Delimited));
    }
    pieces.push(math("\\}"));
    pieces
}

fn temporal_operator(operator: Temporal, place: Place) -> Vec<Piece> {
    let operand = |id| Piece::Formula(id, Place::Operand);
    let between = |letter: char| math(format!(" \\mathbin{{\\mathbf{{{letter}}}}} "));
    match operator {
        Temporal::Prefix(letters, id) => {
            vec![math(format!("\\mathbf{{{letters}}}\\, ")), operand(id)]
        }
        Temporal::Bounded(letter, steps, id) => {
            vec![math(format!("\\mathbf{{{letter}}}_{{\\le {steps}}}\\, ")), operand(id)]
        }
        Temporal::Infix(letter, left, right) => {
            let pieces = vec![operand(left), between(letter), operand(right)];
            if place == Place::Delimited { pieces } else { in_parentheses(pieces) }
        }
        Temporal::Until(quantifier, left, right) => {
            let opening = math(format!("\\mathbf{{{quantifier}}}["));
            vec![opening, operand(left), between('U'), operand(right), math("]")]
        }
    }
}
