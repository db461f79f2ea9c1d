//! Quotients and comparisons against the definition of bisimilarity.

use munu::{Budget, Document, Format};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::reference::{System, formulas, systems};
use crate::support::{assert_contains, generated_model, holds, model, seeded, text_of, written};

/// Few labels and marks, so that many states are alike.
fn similar_systems() -> impl Strategy<Value = System> {
    (systems(12), 0..3u8).prop_map(|(mut system, variety)| {
        system.edges.truncate(2 * system.size);
        system.edges.iter_mut().filter(|_| variety == 0).for_each(|edge| edge.1 = 'a');
        system
            .marks
            .iter_mut()
            .for_each(|marks| *marks = [marks[0] && marks[1] && variety == 2, false]);
        system
    })
}

fn modal_depth(formula: &str) -> usize {
    let (mut open, mut depth, mut deepest) = (vec![0], 0, 0);
    for c in formula.chars() {
        match c {
            '<' | '[' => (depth, deepest) = (depth + 1, deepest.max(depth + 1)),
            '(' => open.push(depth),
            ')' => drop(open.pop()),
            '&' | '|' => depth = *open.last().unwrap(),
            _ => {}
        }
    }
    deepest
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_quotient_has_a_state_for_each_reachable_class(system in similar_systems(), formula in formulas()) {
        let (apart, mut reached) = (system.distances(), vec![system.initial]);
        for _ in 0..system.size {
            for &(source, _, target) in &system.edges {
                if reached.iter().any(|&state| apart[state][source].is_none()) && reached.iter().all(|&state| apart[state][target].is_some()) {
                    reached.push(target);
                }
            }
        }
        let quotient = model(&system.inflated(3).to_fsm()).minimized(&Budget::new()).unwrap();
        prop_assert_eq!(quotient.state_count(), reached.len() as u64);
        let quotient = model(&written(&Document::Model(quotient), Format::Fsm));
        prop_assert_eq!(holds(&quotient, &formula.to_string()), formula.evaluate(&system)[system.initial]);
    }

    #[test]
    fn a_difference_has_the_least_depth(system in similar_systems(), other: Index) {
        let other = System { initial: other.index(system.size), ..system.clone() };
        let (left, right) = (model(&system.to_fsm()), model(&other.inflated(2).to_fsm()));
        let comparison = left.compare(&right, &Budget::new()).unwrap();
        let text = comparison.difference.map(|difference| text_of(&difference, Format::Mcf));
        prop_assert_eq!(text.as_deref().map(modal_depth), system.distances()[system.initial][other.initial]);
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

#[test]
fn long_chains_are_told_apart() {
    let [short, long] = [50_000, 50_001].map(|size| generated_model("chain", &[size], 0));
    assert_eq!(long.minimized(&Budget::new()).unwrap().state_count(), 50_001);
    let text =
        text_of(&long.compare(&short, &Budget::new()).unwrap().difference.unwrap(), Format::Mcf);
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
