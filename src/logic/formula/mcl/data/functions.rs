//! MCL's functions on data. Their names ignore case.

use super::{Datum, type_name, widens};
use crate::base::text::{Fault, Span, one_of, quote};
use crate::data::MclType::{self, Bool, Char, Int, Nat, NatSet, Real, String};
use crate::logic::formula::mcl::parser::Parser;

struct Function {
    name: &'static str,
    parameters: &'static [MclType],
    result: MclType,
    /// Its name in mCRL2 or in the prelude.
    translation: &'static str,
}

const fn function(
    name: &'static str,
    parameters: &'static [MclType],
    result: MclType,
    translation: &'static str,
) -> Function {
    Function { name, parameters, result, translation }
}

/// Of the functions with one name, the first that takes the arguments is meant.
const FUNCTIONS: [Function; 17] = [
    function("succ", &[Nat], Nat, "succ"),
    function("succ", &[Int], Int, "succ"),
    function("abs", &[Int], Nat, "abs"),
    function("abs", &[Real], Real, "abs"),
    function("sign", &[Int], Int, "int'sign"),
    function("length", &[String], Nat, "string'length"),
    function("empty", &[String], Bool, "string'empty"),
    function("concat", &[String, String], String, "string'concat"),
    function("index", &[String, String], Nat, "string'index"),
    function("rindex", &[String, String], Nat, "string'rindex"),
    function("prefix", &[String, Nat], String, "string'prefix"),
    function("suffix", &[String, Nat], String, "string'suffix"),
    function("nth", &[String, Nat], Char, "string'nth"),
    function("substr", &[String, Nat, Nat], String, "string'substr"),
    function("empty", &[], NatSet, "natset'empty"),
    function("insert", &[Nat, NatSet], NatSet, "natset'insert"),
    function("remove", &[Nat, NatSet], NatSet, "natset'remove"),
];

fn functions_named(name: &str) -> impl Iterator<Item = &'static Function> {
    FUNCTIONS.iter().filter(move |function| function.name.eq_ignore_ascii_case(name))
}

pub(in crate::logic::formula::mcl) fn is_function(name: &str) -> bool {
    functions_named(name).next().is_some()
}

impl Function {
    fn takes(&self, arguments: &[Datum]) -> bool {
        let mut pairs = arguments.iter().zip(self.parameters);
        arguments.len() == self.parameters.len()
            && pairs.all(|(argument, &wanted)| widens(argument.own_type, wanted))
    }

    fn signature(&self) -> std::string::String {
        let types: Vec<_> = self.parameters.iter().map(|&own| type_name(own)).collect();
        quote(&format!("{} ({})", self.name, types.join(", ")))
    }
}

impl Parser<'_> {
    /// Calls the function whose name is at `name`. The call ends with the last token taken.
    pub(in crate::logic::formula::mcl) fn call_function(
        &mut self,
        name: Span,
        arguments: &[Datum],
    ) -> Result<Datum, Fault> {
        let span = self.tokens.since(name);
        let name = self.tokens.text(name);
        match functions_named(name).find(|function| function.takes(arguments)) {
            Some(function) => self.call(function.translation, arguments, function.result, span),
            None => {
                let signatures = one_of(functions_named(name).map(Function::signature));
                Err(Fault::new(span, format!("{} does not take these arguments", quote(name)))
                    .with_help(format!("MCL has {signatures}")))
            }
        }
    }
}
