//! Quotients and comparisons against the definition of bisimilarity.

use munu::{Budget, Document, Format};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::reference::{System, formulas, systems};
use crate::support::{assert_contains, generated_model, holds, model, seeded, text_of, written};

/// Systems with few labels and propositions, so that many states are bisimilar.
fn similar_systems() -> impl Strategy<Value = System> {
    (systems(12), 0..3u8).prop_map(|(mut system, variety)| {
        let has_one_label = variety == 0;
        let has_a_proposition = variety == 2;
        system.edges.truncate(2 * system.size);
        if has_one_label {
            for (_, label, _) in &mut system.edges {
                *label = 'a';
            }
        }
        for marks in &mut system.marks {
            let [p, q] = *marks;
            *marks = [has_a_proposition && p && q, false];
        }
        system
    })
}

/// The deepest nesting of modalities in a printed formula.
fn modal_depth(formula: &str) -> usize {
    let mut depth_at_parenthesis = vec![0];
    let mut depth = 0;
    let mut deepest = 0;
    for c in formula.chars() {
        match c {
            '<' | '[' => {
                depth += 1;
                deepest = deepest.max(depth);
            }
            '(' => depth_at_parenthesis.push(depth),
            ')' => {
                depth_at_parenthesis.pop();
            }
            '&' | '|' => depth = *depth_at_parenthesis.last().unwrap(),
            _ => {}
        }
    }
    deepest
}

/// The number of bisimulation classes that the initial state reaches.
fn reachable_classes(system: &System) -> usize {
    let distances = system.distances();
    let has_class_of = |representatives: &[usize], state: usize| {
        representatives.iter().any(|&other| distances[other][state].is_none())
    };
    let mut representatives = vec![system.initial];
    for _ in 0..system.size {
        for &(source, _, target) in &system.edges {
            if has_class_of(&representatives, source) && !has_class_of(&representatives, target) {
                representatives.push(target);
            }
        }
    }
    representatives.len()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_quotient_has_a_state_for_each_reachable_class(
        system in similar_systems(),
        formula in formulas(),
    ) {
        let quotient = model(&system.inflated(3).to_fsm()).minimized(&Budget::new()).unwrap();
        prop_assert_eq!(quotient.state_count(), reachable_classes(&system) as u64);

        let quotient = model(&written(&Document::Model(quotient), Format::Fsm));
        let expected = formula.evaluate(&system)[system.initial];
        prop_assert_eq!(holds(&quotient, &formula.to_string()), expected);
    }

    #[test]
    fn a_difference_has_the_least_depth(system in similar_systems(), other: Index) {
        let other = System { initial: other.index(system.size), ..system.clone() };
        let left = model(&system.to_fsm());
        let right = model(&other.inflated(2).to_fsm());
        let comparison = left.compare(&right, &Budget::new()).unwrap();
        let text = comparison.difference.map(|difference| text_of(&difference, Format::Mcf));

        let least_depth = system.distances()[system.initial][other.initial];
        prop_assert_eq!(text.as_deref().map(modal_depth), least_depth);
        prop_assert_eq!(comparison.bisimilar, text.is_none());
        prop_assert!(text.is_none_or(|text| holds(&left, &text) && !holds(&right, &text)));
    }
}

fn difference(left: &str, right: &str) -> Option<String> {
    let comparison = model(left).compare(&model(right), &Budget::new()).unwrap();
    comparison.difference.map(|difference| text_of(&difference, Format::Mcf).trim_end().to_owned())
}

#[test]
fn labels_and_parameters_count_as_properties_see_them() {
    let step = |label: &str| format!("des (0,1,2)\n(0,\"{label}\",1)\n");
    assert_eq!(difference(&step("a(1,2)|b"), &step("b|a(1, 2)")), None);
    assert_eq!(
        difference(&step("PUT !\"x\\y\""), &step("tau")).unwrap(),
        r#"<"PUT !\"x\\y\"">true"#
    );
    let phase =
        |index| format!("pc(2) Phase \"idle\" \"busy\"\n---\n0\n{index}\n---\n1 2 \"go\"\n");
    assert_eq!(difference(&phase(1), &phase(0)).unwrap(), "<go>val(pc == busy)");
    let unshared = model(&phase(1)).compare(&model(&step("go")), &Budget::new()).unwrap();
    assert!(unshared.bisimilar);
    assert_contains(&unshared.warnings[0], "`pc`");
}

/// The checker refuses a proposition that names two parameters, so no operand can be dropped.
#[test]
fn a_formula_that_cannot_be_checked_is_left_unpruned() {
    let boolean = |name| format!("{name}(2) Bool \"false\" \"true\"\n");
    let parameters = ["p", "p", "q"].map(boolean).concat();
    let right = parameters + "---\n0 0 0\n1 1 1\n0 0 1\n1 1 0\n---\n1 3 \"a\"\n1 4 \"a\"\n";
    let left = format!("{right}1 2 \"a\"\n");
    assert_eq!(difference(&left, &right).unwrap(), "<a>(q && p)");
}

#[test]
fn long_chains_are_told_apart() {
    let [short, long] = [50_000, 50_001].map(|size| generated_model("chain", &[size], 0));
    assert_eq!(long.minimized(&Budget::new()).unwrap().state_count(), 50_001);
    let comparison = long.compare(&short, &Budget::new()).unwrap();
    let text = text_of(&comparison.difference.unwrap(), Format::Mcf);
    assert_eq!(text, "<a>".repeat(50_000) + "true\n");
}

#[test]
fn models_keep_their_states_between_the_formats() {
    let aut = "des (2,2,3)\n(0,\"a(1, 2)\",1)\n(2,\"PUT !1\",0)\n";
    let fsm = written(&Document::Model(model(aut)), Format::Fsm);
    assert_eq!(fsm, "---\n---\n1 2 \"a(1, 2)\"\n3 1 \"PUT !1\"\n---\n3\n");
    assert_eq!(written(&Document::Model(model(&fsm)), Format::Aut), aut);
    let quoted = Document::Model(model("des (0,1,1)\n(0,\"say \"hi\"\",0)\n"));
    assert_contains(quoted.write(Format::Fsm, Vec::new()).unwrap_err(), "cannot hold the label");
}
