//! From process expressions to nodes, typed as mCRL2 types them. Linear, but for overloading.

use rustc_hash::{FxHashMap, FxHashSet};

use super::actions::{Actions, with_near_names};
use super::{Action, Node, NodeId, Process, ProcessId, Processes};
use crate::base::collections::{Id, IdRange, IdVec, Pool};
use crate::base::text::{Fault, Span, quote};
use crate::data::{
    BOOL, Binder, Declared, Expression, SortId, TermId, Typer, VariableId, Variables, WrittenAction,
};
use crate::process::syntax::{Infix, Shape, Syntax, Written, WrittenId, WrittenProcess};

impl Processes {
    /// The result still lacks what [`Self::analyse`] finds.
    pub fn translate(
        syntax: &Syntax,
        initial: WrittenId,
        typer: &mut Typer,
    ) -> Result<Processes, Fault> {
        let mut translator = Translator {
            syntax,
            actions: Actions::new(&typer.program.signature, typer.text),
            typer,
            by_name: FxHashMap::default(),
            definitions: Pool::default(),
            nodes: Pool::default(),
            spans: IdVec::default(),
            caller: Variables::default(),
        };
        translator.add(Node::Delta, Span::default());
        let globals = translator.declare(&syntax.globals, Binder::Other)?;
        for process in &syntax.processes {
            translator.declare_process(process)?;
        }
        let init = translator.new_process(syntax.written[initial].span, Variables::default());
        for (id, process) in translator.definitions.ids().zip(&syntax.processes) {
            translator.define(id, process.body)?;
        }
        translator.define(init, initial)?;

        let Translator { nodes, spans, definitions, actions, .. } = translator;
        let can_terminate = IdVec::filled(false, nodes.len());
        let live = IdVec::filled(Vec::new(), nodes.len());
        Ok(Processes {
            nodes,
            spans,
            definitions,
            names: actions.names,
            globals,
            can_terminate,
            live,
        })
    }
}

struct Translator<'s, 't> {
    syntax: &'s Syntax,
    typer: &'s mut Typer<'t>,
    actions: Actions<'t>,
    by_name: FxHashMap<&'t str, Vec<ProcessId>>,
    definitions: Pool<Process>,
    nodes: Pool<Node>,
    spans: IdVec<NodeId, Span>,
    /// The parameters of the process whose body is being translated.
    caller: Variables,
}

impl<'t> Translator<'_, 't> {
    fn text(&self, span: Span) -> &'t str {
        span.of(self.typer.text)
    }

    fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.spans.add(span);
        self.nodes.add(node)
    }

    fn declare(&mut self, declared: &[Declared], binder: Binder) -> Result<Variables, Fault> {
        let mut seen = FxHashSet::default();
        for Declared { name: span, .. } in declared {
            let name = self.text(*span);
            let cause = if !seen.insert(name) {
                format!("{} is declared twice here", quote(name))
            } else if self.typer.program.signature.has_constant(name) {
                format!("{} is already the name of a constant", quote(name))
            } else {
                continue;
            };
            return Err(Fault::new(*span, cause).with_help("give the variable another name"));
        }
        self.typer.declare(declared, binder)
    }

    fn new_process(&mut self, name: Span, parameters: Variables) -> ProcessId {
        self.definitions.add(Process {
            name,
            parameters,
            body: Processes::DELTA,
            nodes: IdRange::default(),
        })
    }

    fn declare_process(&mut self, written: &WrittenProcess) -> Result<(), Fault> {
        let name = self.text(written.name);
        if self.actions.find(name).is_some() {
            let cause = format!("{} is both an action and a process", quote(name));
            return Err(Fault::new(written.name, cause).with_help("give one of them another name"));
        }
        let parameters = self.declare(&written.parameters, Binder::Other)?;
        self.typer.unbind(parameters.clone());
        let id = self.new_process(written.name, parameters);
        if self.named(name).iter().any(|&other| self.sorts_of(other) == self.sorts_of(id)) {
            let cause = format!("the process {} is defined twice for the same sorts", quote(name));
            return Err(Fault::new(written.name, cause).with_help("join the two with `+`"));
        }
        self.by_name.entry(name).or_default().push(id);
        Ok(())
    }

    fn named(&self, name: &str) -> &[ProcessId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    fn sorts_of(&self, process: ProcessId) -> Vec<SortId> {
        self.typer.program.sorts_of(self.definitions[process].parameters.clone())
    }

    fn define(&mut self, id: ProcessId, body: WrittenId) -> Result<(), Fault> {
        self.caller = self.definitions[id].parameters.clone();
        self.typer.rebind(self.caller.clone());
        let first = self.nodes.len();
        self.definitions[id].body = self.translate(body, None)?;
        self.definitions[id].nodes = IdRange::new(first..self.nodes.len());
        self.typer.unbind(self.caller.clone());
        Ok(())
    }

    /// The node for an expression that is followed by `next`.
    fn translate(&mut self, id: WrittenId, next: Option<NodeId>) -> Result<NodeId, Fault> {
        let Written { ref shape, span } = self.syntax.written[id];
        self.typer.stack.check(span)?;
        let node = match *shape {
            Shape::Delta => return Ok(Processes::DELTA),
            Shape::Call(ref call) if self.actions.find(self.text(call.0)).is_none() => {
                self.call(call, next, span)?
            }
            Shape::Tau | Shape::Call(_) | Shape::Infix(Infix::Together, ..) => {
                Node::Prefix { actions: self.multi_action(id)?, next }
            }
            Shape::Assignments(name, ref assignments) => {
                self.call_by_assignments(name, assignments, next, span)?
            }
            Shape::Infix(Infix::Sequence, ..) => return self.sequence(id, next),
            Shape::Infix(Infix::Choice, ..) => {
                Node::Choice(self.each_operand(id, Infix::Choice, next)?)
            }
            Shape::Sum(ref declared, body) => {
                let variables = self.declare(declared, Binder::Quantifier)?;
                let body = self.translate(body, next)?;
                self.typer.unbind(variables.clone());
                Node::Sum { variables: variables.collect(), body }
            }
            Shape::Condition { condition, then, otherwise } => Node::Condition {
                condition: self.typer.expect(condition, BOOL)?,
                then: self.translate(then, next)?,
                otherwise: otherwise
                    .map_or(Ok(Processes::DELTA), |own| self.translate(own, next))?,
            },
            // In a choice of one, it is refused if it is ever reached, as it is under any sequential operator.
            Shape::Infix(Infix::Parallel, ..) | Shape::Operator(..) if next.is_some() => {
                Node::Choice(vec![self.translate(id, None)?])
            }
            Shape::Infix(Infix::Parallel, ..) => {
                Node::Parallel(self.each_operand(id, Infix::Parallel, None)?)
            }
            Shape::Operator(ref operator, body) => {
                Node::Operator(self.actions.operator(operator)?, self.translate(body, None)?)
            }
        };
        Ok(self.add(node, span))
    }

    /// The operands of a chain of one operator, from left to right.
    fn operands(&self, root: WrittenId, infix: Infix) -> Vec<WrittenId> {
        let mut operands = Vec::new();
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            match self.syntax.written[id].shape {
                Shape::Infix(own, left, right) if own == infix => stack.extend([right, left]),
                _ => operands.push(id),
            }
        }
        operands
    }

    fn each_operand(
        &mut self,
        root: WrittenId,
        infix: Infix,
        next: Option<NodeId>,
    ) -> Result<Vec<NodeId>, Fault> {
        self.operands(root, infix)
            .into_iter()
            .map(|operand| self.translate(operand, next))
            .collect()
    }

    fn sequence(&mut self, root: WrittenId, mut next: Option<NodeId>) -> Result<NodeId, Fault> {
        for operand in self.operands(root, Infix::Sequence).into_iter().rev() {
            next = Some(self.translate(operand, next)?);
        }
        Ok(next.unwrap_or(Processes::DELTA))
    }

    fn multi_action(&mut self, root: WrittenId) -> Result<Vec<Action>, Fault> {
        let mut actions = Vec::new();
        for operand in self.operands(root, Infix::Together) {
            let Written { ref shape, span } = self.syntax.written[operand];
            match shape {
                Shape::Tau => {}
                Shape::Call(action) if self.named(self.text(action.0)).is_empty() => {
                    actions.push(self.actions.typed(action, span, self.typer)?);
                }
                _ => {
                    let fault = Fault::new(span, "only actions can be joined by `|`");
                    return Err(fault.with_help("processes run in parallel with `||`"));
                }
            }
        }
        actions.sort_by_key(|action| action.name);
        Ok(actions)
    }

    /// Fails if there is none of that name.
    fn candidates(&self, span: Span) -> Result<Vec<ProcessId>, Fault> {
        let name = self.text(span);
        if let candidates @ [_, ..] = self.named(name) {
            return Ok(candidates.to_vec());
        }
        if self.actions.find(name).is_some() {
            let cause =
                format!("{} is an action, and takes its arguments by their places", quote(name));
            return Err(
                Fault::new(span, cause).with_help("an action without arguments has no brackets")
            );
        }
        let mut known: Vec<_> = self.by_name.keys().copied().collect();
        known.extend(self.actions.names.items().iter().map(|own| &**own));
        known.sort_unstable();
        let fault =
            Fault::new(span, format!("{} is neither a declared action nor a process", quote(name)));
        Err(with_near_names(fault, name, known.into_iter())
            .with_help("declare an action after `act`, and define a process after `proc`"))
    }

    fn call(
        &mut self,
        (name, written): &WrittenAction,
        next: Option<NodeId>,
        span: Span,
    ) -> Result<Node, Fault> {
        let candidates = self.candidates(*name)?;
        let declarations: Vec<_> =
            candidates.iter().map(|&process| self.sorts_of(process)).collect();
        let subject = format!("the process {}", quote(self.text(*name)));
        let (index, terms) = self.typer.only_declaration(&subject, &declarations, written, span)?;
        let process = candidates[index];
        let arguments = self.definitions[process].parameters.clone().zip(terms).collect();
        Ok(Node::Call { process, arguments, next })
    }

    fn call_by_assignments(
        &mut self,
        name: Span,
        assignments: &[(Span, Id<Expression>)],
        next: Option<NodeId>,
        span: Span,
    ) -> Result<Node, Fault> {
        let process = self.process_with_parameters(name, assignments, span)?;
        let mut assigned = FxHashMap::default();
        for &(parameter, value) in assignments {
            if assigned.insert(self.text(parameter), value).is_some() {
                let cause = format!("{} is assigned twice", quote(self.text(parameter)));
                return Err(Fault::new(parameter, cause));
            }
        }
        let mut arguments = Vec::new();
        for parameter in self.definitions[process].parameters.clone() {
            let own = &self.typer.program.variables[parameter];
            let term = match assigned.get(own.name.as_str()) {
                Some(&value) => self.typer.expect_declared(value, own.sort)?,
                None => self.unassigned(parameter, span)?,
            };
            arguments.push((parameter, term));
        }
        Ok(Node::Call { process, arguments, next })
    }

    fn has_parameter(&self, process: ProcessId, name: Span) -> bool {
        let variables = &self.typer.program.variables;
        self.definitions[process]
            .parameters
            .clone()
            .any(|own| variables[own].name == self.text(name))
    }

    /// The only process of that name that has all the assigned parameters.
    fn process_with_parameters(
        &self,
        name: Span,
        assignments: &[(Span, Id<Expression>)],
        span: Span,
    ) -> Result<ProcessId, Fault> {
        let mut candidates = self.candidates(name)?;
        let name = quote(self.text(name));
        for &(parameter, _) in assignments {
            candidates.retain(|&process| self.has_parameter(process, parameter));
            if candidates.is_empty() {
                let cause =
                    format!("the process {name} has no parameter {}", quote(self.text(parameter)));
                return Err(Fault::new(parameter, cause));
            }
        }
        if let [only] = candidates[..] {
            return Ok(only);
        }
        let fault = Fault::new(
            span,
            format!("several processes are named {name}, and this call fits them all"),
        );
        Err(fault.with_help("give all arguments, by their places"))
    }

    /// A parameter that is not assigned must be one of the caller too. It gets the innermost variable of its name.
    fn unassigned(&mut self, parameter: VariableId, span: Span) -> Result<TermId, Fault> {
        let variables = &self.typer.program.variables;
        let (name, sort) = (variables[parameter].name.clone(), variables[parameter].sort);
        let is_shared = self
            .caller
            .clone()
            .any(|own| variables[own].name == name && variables[own].sort == sort);
        let Some(term) = self.typer.variable(&name, span).filter(|_| is_shared) else {
            let cause = format!("this call gives the parameter {} no value", quote(&name));
            let help = "assign it; only a parameter that the caller has too, with the same sort, may be left out";
            return Err(Fault::new(span, cause).with_help(help));
        };
        self.typer.require(term, sort)?;
        Ok(term)
    }
}
