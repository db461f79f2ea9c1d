//! Parses what stands inside a modality of MCL: action formulas and regular formulas.

use super::clauses::ArmHead;
use super::data::{Connection, Datum};
use super::macros::missing_macro;
use super::operators::{CHOICE, PREFIX, REPEAT, SEQUENCE};
use super::parser::Parser;
use super::paths::{MAX_DEPTH, PathId, PathShape, Paths, nested_too_deeply};
use super::token::{Kind, Token};
use super::variables::{Closed, Mark};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Span};
use crate::data::MclType;
use crate::logic::formula::{Connective, Formula, Part, Regular};

/// The words that start the paths that munu does not read.
const LOOPS: [&str; 6] = ["choice", "export", "for", "loop", "repeat", "while"];

/// What a modality does with internal steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strength {
    Strong,
    /// It allows any number of them anywhere, and its actions match only visible steps.
    Weak,
}

impl Parser<'_> {
    /// Reads a path, and leaves its captures in scope. Returns its parts, and the whole.
    pub(super) fn path(&mut self, strength: Strength) -> Result<(Paths, PathId), Fault> {
        // A condition in a path can have paths of its own, which are parsed by recursion.
        if self.open_paths == MAX_DEPTH {
            return Err(nested_too_deeply(self.tokens.span()));
        }
        self.open_paths += 1;
        let mut grammar =
            Regulars { parser: self, paths: Paths::default(), strength, open_cases: 0 };
        let whole = climb(&mut grammar)?;
        let mut whole = grammar.as_path(whole)?;
        if strength == Strength::Weak {
            let internal_steps = grammar.internal_steps()?;
            whole = grammar.add(PathShape::Sequence(whole, internal_steps))?;
        }
        let paths = grammar.paths;
        self.open_paths -= 1;
        Ok((paths, whole))
    }
}

struct Regulars<'p, 't> {
    parser: &'p mut Parser<'t>,
    paths: Paths,
    strength: Strength,
    open_cases: usize,
}

/// A path that has been read. Its captures are those in scope since `mark`.
#[derive(Clone, Copy)]
struct Node {
    path: PathId,
    mark: Mark,
}

/// A construct that waits for an operand. `sign` is the span of its operator.
enum Pending<'t> {
    Parenthesis,
    Not { sign: Span },
    Binary { connection: Connection, sign: Span, left: Id<Regular> },
    Sequence { left: Node },
    Choice { left: Node, captures: Closed<'t> },
    Let { mark: Mark },
    Then { earlier: Arms, condition: Id<Formula> },
    Else { earlier: Arms },
    Arm { earlier: Arms, head: ArmHead },
}

type Arms = Vec<(Id<Formula>, PathId)>;

impl<'t> Regulars<'_, 't> {
    fn add(&mut self, shape: PathShape) -> Result<PathId, Fault> {
        self.paths.add(shape, self.parser.tokens.previous())
    }

    fn done(&mut self, shape: PathShape, mark: Mark) -> Result<Step<Self>, Fault> {
        Ok(Step::Done(Node { path: self.add(shape)?, mark }))
    }

    /// A path that passes on no captures.
    fn closed(&mut self, shape: PathShape) -> Result<Step<Self>, Fault> {
        self.done(shape, self.parser.variables.mark())
    }

    fn action(&mut self, action: Id<Regular>) -> Result<Step<Self>, Fault> {
        self.closed(PathShape::Step(action, Vec::new()))
    }

    fn new_action(&mut self, action: Regular) -> Result<Step<Self>, Fault> {
        let action = self.parser.add_regular(action);
        self.action(action)
    }

    /// The operand of a Boolean operator, which ends the scope of its captures.
    fn as_action(&mut self, operand: Node, operator: Span) -> Result<Id<Regular>, Fault> {
        let PathShape::Step(action, ref mut captures) = self.paths.all[operand.path].shape else {
            let sign = self.parser.tokens.text(operator);
            let cause = format!("`{sign}` applies to single actions, not to paths");
            return Err(Fault::new(operator, cause));
        };
        let captures = std::mem::take(captures);
        self.parser.variables.close(operand.mark);
        Ok(self.parser.for_some_values(action, &captures))
    }

    /// The operand of a regular operator. In a weak modality a step gets internal ones in front here, since
    /// no Boolean operator can follow any more.
    fn as_path(&mut self, operand: Node) -> Result<PathId, Fault> {
        let (Strength::Weak, PathShape::Step(action, _)) =
            (self.strength, &mut self.paths.all[operand.path].shape)
        else {
            return Ok(operand.path);
        };
        let internal = self.parser.internal_action(Span::default());
        let visible = self.parser.add_regular(Regular::Not(internal));
        let written = *action;
        *action = self.parser.add_regular(Regular::Binary(Connective::And, written, visible));
        self.parser.tree.copy_span(written, *action);
        let internal_steps = self.internal_steps()?;
        self.add(PathShape::Sequence(internal_steps, operand.path))
    }

    /// The same for an operator that ends the scope of the operand's captures.
    fn as_closed_path(&mut self, operand: Node) -> Result<PathId, Fault> {
        self.parser.variables.close(operand.mark);
        self.as_path(operand)
    }

    fn internal_steps(&mut self) -> Result<PathId, Fault> {
        let internal = self.parser.internal_action(Span::default());
        let step = self.add(PathShape::Step(internal, Vec::new()))?;
        self.add(PathShape::Star(step))
    }

    /// The syntax tree has no equivalence of actions, so it gets two implications.
    fn connected(
        &mut self,
        connection: Connection,
        left: Id<Regular>,
        right: Id<Regular>,
    ) -> Regular {
        let connective = match connection {
            Connection::And => Connective::And,
            Connection::Or => Connective::Or,
            Connection::Implies => Connective::Implies,
            Connection::Equ => {
                let forward =
                    self.parser.add_regular(Regular::Binary(Connective::Implies, left, right));
                let backward =
                    self.parser.add_regular(Regular::Binary(Connective::Implies, right, left));
                return Regular::Binary(Connective::And, forward, backward);
            }
            Connection::Xor => {
                let equivalence = self.connected(Connection::Equ, left, right);
                return Regular::Not(self.parser.add_regular(equivalence));
            }
        };
        Regular::Binary(connective, left, right)
    }

    /// Reads what follows a name that starts an operand.
    fn word(&mut self, span: Span) -> Result<Step<Self>, Fault> {
        let parser = &mut *self.parser;
        match parser.tokens.text(span) {
            "tau" if self.strength == Strength::Weak => {
                Err(Fault::new(span, "a weak modality cannot name `tau`, since it skips that"))
            }
            "tau" => {
                let internal = parser.internal_action(span);
                self.action(internal)
            }
            "let" => {
                let mark = parser.variables.mark();
                parser.let_head()?;
                Ok(Step::Await(Pending::Let { mark }, LOOSEST))
            }
            "if" => self.then_branch(Arms::new()),
            "case" => {
                let subject = parser.case_head()?;
                self.open_cases += 1;
                self.case_arm(Arms::new(), subject)
            }
            word if LOOPS.contains(&word) => {
                Err(Fault::new(span, format!("munu does not read MCL's `{word}` in a path"))
                    .with_help("write a count such as `R { 3 }`, or a fixpoint with parameters")
                    .with_help(format!("the gate of that name is `{{ {word} }}`")))
            }
            gate if parser.tokens.at("(") => Err(missing_macro(gate, span)),
            gate => {
                let action = parser.bare_gate(gate, span);
                self.action(action)
            }
        }
    }

    /// Reads what follows `if` or `elsif`, up to its path.
    fn then_branch(&mut self, earlier: Arms) -> Result<Step<Self>, Fault> {
        let condition = self.parser.condition()?;
        self.parser.expect_word("then")?;
        Ok(Step::Await(Pending::Then { earlier, condition }, LOOSEST))
    }

    fn case_arm(&mut self, earlier: Arms, subject: Datum) -> Result<Step<Self>, Fault> {
        let head = self.parser.arm_head(subject)?;
        Ok(Step::Await(Pending::Arm { earlier, head }, LOOSEST))
    }

    /// Reads the end of an `if` or a `case`. Without a last path of its own, that is `nil`.
    fn end_branches(
        &mut self,
        construct: &str,
        arms: Arms,
        otherwise: Option<PathId>,
    ) -> Result<Step<Self>, Fault> {
        self.parser.expect_end(construct)?;
        let otherwise = match otherwise {
            Some(path) => path,
            None => self.add(PathShape::Empty)?,
        };
        self.closed(PathShape::Branches(arms, otherwise))
    }

    /// Reads what follows the `{` of a count.
    fn count(&mut self, body: PathId) -> Result<PathShape, Fault> {
        let parser = &mut *self.parser;
        let least = parser.expression_of(MclType::Nat)?;
        let mut most = Some(least);
        if parser.tokens.eat("...") || parser.tokens.eat(",") {
            most = None;
            if !parser.tokens.at("}") {
                most = Some(parser.expression_of(MclType::Nat)?);
            }
        }
        parser.tokens.expect("}", "`...` or `}`")?;
        Ok(PathShape::Count { body, least, most })
    }

    fn repetition(&mut self, sign: &str, operand: Node) -> Result<Step<Self>, Fault> {
        if sign == "+" {
            let body = self.as_path(operand)?;
            return self.done(PathShape::Plus(body), operand.mark);
        }
        let body = self.as_closed_path(operand)?;
        let shape = match sign {
            "*" => PathShape::Star(body),
            "?" => PathShape::Choice(body, self.add(PathShape::Empty)?),
            _ => self.count(body)?,
        };
        self.closed(shape)
    }
}

impl<'t> Grammar for Regulars<'_, 't> {
    type Node = Node;
    type Pending = Pending<'t>;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        if let Kind::Text | Kind::Pattern = self.parser.tokens.kind() {
            let label = self.parser.quoted_label()?;
            return self.action(label);
        }
        let before = self.parser.tokens.clone();
        let Token { kind, span } = self.parser.tokens.take();
        match kind {
            Kind::Name => self.word(span),
            Kind::Sign("true") => self.new_action(Regular::Constant(true)),
            Kind::Sign("false") => self.new_action(Regular::Constant(false)),
            Kind::Sign("nil") => self.closed(PathShape::Empty),
            Kind::Sign("{") => {
                let mark = self.parser.variables.mark();
                let (action, captures) = self.parser.action_pattern(span)?;
                self.done(PathShape::Step(action, captures), mark)
            }
            Kind::Sign("(") => Ok(Step::Await(Pending::Parenthesis, LOOSEST)),
            Kind::Sign("not") => Ok(Step::Await(Pending::Not { sign: span }, PREFIX)),
            _ => Err(before.expected("an action, such as GATE, { GATE ... } or \"label\"")),
        }
    }

    fn operator(&mut self, left: Node, min_level: Level) -> Result<Option<Step<Self>>, Fault> {
        if let Some((connection, level)) = self.parser.next_connection(min_level) {
            let sign = self.parser.tokens.take().span;
            let left = self.as_action(left, sign)?;
            return Ok(Some(Step::Await(Pending::Binary { connection, sign, left }, level + 1)));
        }
        let step = match self.parser.tokens.kind() {
            Kind::Sign("|") if self.open_cases > 0 && self.parser.at_next_arm() => return Ok(None),
            Kind::Sign("|") if CHOICE >= min_level => {
                let captures = self.parser.variables.close(left.mark);
                Step::Await(Pending::Choice { left, captures }, CHOICE + 1)
            }
            Kind::Sign(".") if SEQUENCE >= min_level => {
                Step::Await(Pending::Sequence { left }, SEQUENCE + 1)
            }
            Kind::Sign(sign @ ("*" | "+" | "?" | "{")) if REPEAT >= min_level => {
                self.parser.tokens.take();
                return self.repetition(sign, left).map(Some);
            }
            _ => return Ok(None),
        };
        self.parser.tokens.take();
        Ok(Some(step))
    }

    fn resume(&mut self, pending: Pending<'t>, operand: Node) -> Result<Step<Self>, Fault> {
        match pending {
            Pending::Parenthesis => {
                self.parser.expect_sign(")")?;
                Ok(Step::Done(operand))
            }
            Pending::Not { sign } => {
                let operand = self.as_action(operand, sign)?;
                self.new_action(Regular::Not(operand))
            }
            Pending::Binary { connection, sign, left } => {
                let right = self.as_action(operand, sign)?;
                let action = self.connected(connection, left, right);
                self.new_action(action)
            }
            Pending::Sequence { left } => {
                let shape = PathShape::Sequence(self.as_path(left)?, self.as_path(operand)?);
                self.done(shape, left.mark)
            }
            Pending::Choice { left, captures } => {
                let other_captures = self.parser.variables.close(operand.mark);
                self.parser.variables.join_choice(&captures, &other_captures);
                let shape = PathShape::Choice(self.as_path(left)?, self.as_path(operand)?);
                self.done(shape, left.mark)
            }
            Pending::Let { mark } => {
                self.parser.variables.close(mark);
                self.parser.expect_end("let")?;
                Ok(Step::Done(Node { mark, ..operand }))
            }
            Pending::Then { mut earlier, condition } => {
                earlier.push((condition, self.as_closed_path(operand)?));
                if self.parser.eat_word("elsif") {
                    return self.then_branch(earlier);
                }
                if self.parser.eat_word("else") {
                    return Ok(Step::Await(Pending::Else { earlier }, LOOSEST));
                }
                self.end_branches("if", earlier, None)
            }
            Pending::Else { earlier } => {
                let otherwise = self.as_closed_path(operand)?;
                self.end_branches("if", earlier, Some(otherwise))
            }
            Pending::Arm { mut earlier, head: ArmHead { subject, condition, mark } } => {
                earlier.push((condition, self.as_closed_path(Node { mark, ..operand })?));
                if self.parser.tokens.eat("|") {
                    return self.case_arm(earlier, subject);
                }
                self.open_cases -= 1;
                self.end_branches("case", earlier, None)
            }
        }
    }

    fn next_span(&self) -> Span {
        self.parser.tokens.span()
    }

    fn record_span(&mut self, node: Node, start: Span) {
        let path = &mut self.paths.all[node.path];
        path.span = self.parser.tokens.since(start);
        if let PathShape::Step(action, _) = path.shape {
            self.parser.tree.set_span(Part::Regular(action), path.span);
        }
    }
}
