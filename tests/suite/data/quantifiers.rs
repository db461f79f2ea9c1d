//! Quantifiers and parameters against their expansion by the definition.

use munu::{Budget, Checker, Format, Model};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::check::causes::check_claims;
use crate::check::on_the_fly::{Padded, agrees_with_the_whole, pads};
use crate::support::{model, property, reread, seeded, verdicts};

/// Labels and constants stay below 5, so from there on all numbers behave alike, and there are
/// enough of them for each variable to have its own.
const DOMAIN: u64 = 9;

/// Variables are counted from the innermost, and wrap round.
#[derive(Clone, Debug)]
enum Number {
    Constant(u64),
    Variable(usize),
}

#[derive(Clone, Debug)]
enum Part {
    /// An action, or in a state formula `<action>true`. The last number is added to its first argument.
    Action(char, Number, Option<Number>, u64),
    Equal(Number, Number),
    Below(Number, u64),
    Not(Box<Part>),
    Junction(&'static str, Box<Part>, Box<Part>),
    /// Whether it is universal, and its least value: over `Nat` or over `Pos`.
    Quantifier(bool, u64, Box<Part>),
    Modal(bool, Box<Part>, &'static str, Box<Part>),
}

fn numbers() -> impl Strategy<Value = Number> {
    prop_oneof![1 => (0..4u64).prop_map(Number::Constant), 4 => (0..3usize).prop_map(Number::Variable)]
}

fn parts(steps: Option<BoxedStrategy<Part>>) -> BoxedStrategy<Part> {
    let leaf = prop_oneof![
        3 => (numbers(), 0..6u64).prop_map(|(number, shift)| Part::Action('a', number, None, shift / 5)),
        2 => (numbers(), numbers()).prop_map(|(first, second)| Part::Action('b', first, Some(second), 0)),
        2 => (numbers(), numbers()).prop_map(|(left, right)| Part::Equal(left, right)),
        1 => (numbers(), 0..5u64).prop_map(|(number, bound)| Part::Below(number, bound)),
    ];
    let depth = if steps.is_some() { 4 } else { 2 };
    let grown = leaf.prop_recursive(depth, 12, 2, move |inner| {
        let boxed = inner.prop_map(Box::new);
        let signs = proptest::sample::select(&["&&", "||", "=>"][..]);
        let junction = (signs, boxed.clone(), boxed.clone())
            .prop_map(|(sign, a, b)| Part::Junction(sign, a, b))
            .boxed();
        let modal = steps.clone().map_or(junction.clone(), |steps| {
            let repeats = proptest::sample::select(&["", "", "*", "+"][..]);
            (any::<bool>(), steps, repeats, boxed.clone())
                .prop_map(|(is_box, step, repeat, then)| {
                    Part::Modal(is_box, Box::new(step), repeat, then)
                })
                .boxed()
        });
        let quantifier = (any::<bool>(), 0..2u64, boxed.clone())
            .prop_map(|(all, least, body)| Part::Quantifier(all, least, body));
        prop_oneof![1 => boxed.prop_map(Part::Not), 2 => junction, 2 => modal, 2 => quantifier]
    });
    grown.boxed()
}

/// With `expand`, `scope` has the variables' values; without, only its length counts.
fn text(part: &Part, scope: &mut Vec<u64>, expand: bool, is_step: bool) -> String {
    let number = |number: &Number| match *number {
        Number::Variable(choice) if !scope.is_empty() => {
            let place = scope.len() - 1 - choice % scope.len();
            (scope[place], if expand { scope[place].to_string() } else { format!("x{place}") })
        }
        Number::Variable(_) => (1, "1".to_owned()),
        Number::Constant(value) => (value, value.to_string()),
    };
    match part {
        Part::Action(name, first, second, shift) => {
            let first = if expand {
                (number(first).0 + shift).to_string()
            } else {
                number(first).1 + ["", " + 1"][*shift as usize]
            };
            let action = format!(
                "{name}({first}{})",
                second.as_ref().map_or(String::new(), |second| format!(", {}", number(second).1))
            );
            if is_step { action } else { format!("<{action}>true") }
        }
        Part::Equal(left, right) if expand => (number(left).0 == number(right).0).to_string(),
        Part::Equal(left, right) => format!("val({} == {})", number(left).1, number(right).1),
        Part::Below(own, bound) if expand => (number(own).0 < *bound).to_string(),
        Part::Below(own, bound) => format!("val({} < {bound})", number(own).1),
        Part::Not(inner) => format!("!{}", text(inner, scope, expand, is_step)),
        Part::Junction(sign, left, right) => format!(
            "({} {sign} {})",
            text(left, scope, expand, is_step),
            text(right, scope, expand, is_step)
        ),
        Part::Modal(is_box, step, repeat, then) => {
            let (step, then) = (text(step, scope, expand, true), text(then, scope, expand, false));
            if *is_box {
                format!("[({step}){repeat}]{then}")
            } else {
                format!("<({step}){repeat}>{then}")
            }
        }
        Part::Quantifier(_, _, body) if scope.len() == 3 => text(body, scope, expand, is_step),
        Part::Quantifier(all, least, body) => {
            let head = format!(
                "{} x{}:{}. ",
                ["exists", "forall"][usize::from(*all)],
                scope.len(),
                ["Nat", "Pos"][*least as usize]
            );
            let cases = (*least..if expand { DOMAIN } else { least + 1 }).map(|value| {
                scope.push(value);
                let case = text(body, scope, expand, is_step);
                scope.pop();
                case
            });
            format!(
                "({}{})",
                if expand { "" } else { &head },
                Vec::from_iter(cases).join(if *all { " && " } else { " || " })
            )
        }
    }
}

fn models() -> impl Strategy<Value = Model> {
    vec((0..4u8, 0..8u8, 0..4u8, 0..4u8), 0..12).prop_map(|edges| {
        let line = |&(from, first, second, to): &(u8, u8, u8, u8)| match first {
            ..4 => format!("({from},\"a({first})\",{to})\n"),
            _ => format!("({from},\"b({}, {second})\",{to})\n", first - 4),
        };
        model(&format!("des (0,{},4)\n{}", edges.len(), String::from_iter(edges.iter().map(line))))
    })
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn a_quantifier_is_its_expansion(all: bool, body in parts(Some(parts(None))), model in models()) {
        let whole = Part::Quantifier(all, 0, Box::new(body));
        let [written, expanded] = [false, true].map(|expand| text(&whole, &mut Vec::new(), expand, false));
        let expected = verdicts(&model, &property(expanded));
        prop_assert_eq!(verdicts(&model, &property(&written)), &expected[..], "{}", written);
        prop_assert_eq!(munu::check(&model, &property(&written).negated()).unwrap().holds(), !expected[0]);
    }
}

#[test]
fn a_quantifier_is_exact_while_labels_are_still_to_come() {
    let early = std::cell::Cell::new(0);
    let cases = (any::<[bool; 3]>(), parts(Some(parts(None))), models(), pads());
    proptest!(seeded(500), |(([all, is_negated, wants_evidence], body, model, pads) in cases)| {
        let written = property(text(&Part::Quantifier(all, 0, Box::new(body)), &mut Vec::new(), false, false));
        let edges = model.transitions().map(|step| (step.source as usize, step.label.to_owned(), step.target as usize));
        let system = Padded { edges: edges.collect(), pads };
        if agrees_with_the_whole(&system, if is_negated { written.negated() } else { written }, wants_evidence) {
            early.set(early.get() + 1);
        }
    });
    assert!(early.get() > 100, "only {} verdicts came early", early.get());
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn causes_are_true_of_formulas_with_data(all: bool, body in parts(Some(parts(None))), model in models()) {
        let written = property(text(&Part::Quantifier(all, 0, Box::new(body)), &mut Vec::new(), false, false));
        let query = Checker::new(&model).with_evidence(true).prepare(&written).unwrap();
        check_claims(&query.explain().unwrap().explanation(), &model);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    /// `n` counts the a-steps less the b-steps, and the modality is guarded by `0 <= n <= top`.
    #[test]
    fn a_parameter_is_an_equation_for_each_value(model in models(), top in 0..300i64, flags: [bool; 5]) {
        let pick = |index: usize, options: [&'static str; 2]| options[usize::from(flags[index])];
        let step = |index, action: &str, then: String| if flags[index] { format!("[{action}]{then}") } else { format!("<{action}>{then}") };
        let body = |up: String, down: String, a: &str, b: &str| format!("({} {} {})", step(0, a, up), pick(1, ["&&", "||"]), step(2, b, down));
        let (sign, beyond) = (pick(3, ["mu", "nu"]), flags[4]);
        let guard = if beyond { format!("val(n < 0 || n > {top}) ||") } else { format!("val(n >= 0 && n <= {top}) &&") };
        let steps = body("X(n + 1)".to_owned(), "X(n - 1)".to_owned(), "exists i:Nat. a(i)", "exists i,j:Nat. b(i, j)");
        let at = |n: i64| if (0..=top).contains(&n) { format!("X{n}") } else { beyond.to_string() };
        let equations = (0..=top).map(|n| format!("{sign} X{n} = {};", body(at(n + 1), at(n - 1), "'a.*'", "'b.*'")));
        let expected = verdicts(&model, &property(String::from_iter(equations) + "init X0;"));
        let written = format!("{sign} X(n:Int = 0). {guard} {steps}");
        prop_assert_eq!(verdicts(&model, &property(&written)), &expected[..]);
        let bounded = property(written.replace("i:Nat. ", "i:Nat. val(i < 4) && ").replace("j:Nat. ", "j:Nat. val(i + j < 7) && "));
        prop_assert_eq!(verdicts(&model, &reread(&bounded.simplified(&Budget::new()).unwrap(), Format::Mes)), expected);
    }
}
