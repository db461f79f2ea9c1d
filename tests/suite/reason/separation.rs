//! Separators: both inclusions, and the class.

use munu::{Budget, Class, Format, Property, Reasoner, Separation};
use proptest::prelude::*;

use crate::reason::satisfiability::{on_trees, reasoner, unless_large};
use crate::reference::{System, alternating, disjunctive, formulas};
use crate::support::{ltl, property, reread, seeded};

/// The alternation depth of the separator, if there is one.
fn separated(reasoner: &Reasoner, first: &Property, second: &Property) -> Option<u64> {
    let Separation::Separator(found) = unless_large(reasoner.separate(first, second))? else {
        return None;
    };
    let middle = reread(&found.property, Format::Mes);
    assert!(unless_large(reasoner.counterexample(first, &middle)).flatten().is_none());
    assert!(
        unless_large(reasoner.counterexample(&middle, &second.clone().negated()))
            .flatten()
            .is_none()
    );
    assert_eq!(
        middle.summary(&Budget::new()).unwrap().alternation_depth.max(1),
        found.alternation_depth.max(1)
    );
    Some(found.alternation_depth)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn disjunctive_automata_are_separated_one_class_lower(
        (levels, is_tree, first, second) in (1..=4u32, any::<bool>()).prop_flat_map(|(levels, is_tree)| (Just(levels), Just(is_tree), disjunctive(levels, is_tree), disjunctive(levels, is_tree)))
    ) {
        let reasoner = reasoner().over(if is_tree { Class::Trees } else { Class::All });
        prop_assert!(separated(&reasoner, &property(first), &property(second)).is_none_or(|depth| depth < levels.into()));
    }

    #[test]
    fn any_two_formulas_are_separated_or_share_a_model(first in prop_oneof![formulas(), alternating(2)], second in alternating(2), is_tree: bool) {
        let reasoner = reasoner().over(if is_tree { Class::Trees } else { Class::All });
        let [one, other] = [&first, &second].map(|formula| property(if is_tree { on_trees(formula) } else { formula.to_string() }));
        if let Some(depth) = separated(&reasoner, &one, &other) {
            prop_assert!(depth <= 1 || [one, other].iter().any(|own| own.summary(&Budget::new()).unwrap().pi > 2));
        } else if let Ok(Separation::Overlap(witness)) = reasoner.separate(&one, &other) {
            let system = System::of_witness(witness.model);
            prop_assert!(first.evaluate(&system)[0] && second.evaluate(&system)[0]);
        }
    }
}

#[test]
fn two_alternating_formulas_get_a_separator_that_does_not_alternate() {
    let often = property("nu X. mu Y. ((p && <a>X) || <a>Y)");
    let never = property("nu X. mu Y. (!p && ((q && [a]X) || [a]Y))");
    assert_eq!(separated(&Reasoner::new(), &often, &never), Some(1));
    assert_eq!(
        separated(&Reasoner::new(), &property("[a*]<a>p"), &property("[a*]<a>true && [a][a]!p")),
        Some(0)
    );
}

#[test]
fn on_words_the_collapse_separates() {
    let often = property("nu X. mu Y. ((p && <>X) || <>Y)");
    let Separation::Separator(found) = Reasoner::new().separate(&often, &ltl("F G !p")).unwrap()
    else {
        panic!("they are disjoint")
    };
    assert!(
        found.alternation_depth == 1
            && Reasoner::new().difference(&found.property, &ltl("G F p")).unwrap().is_none()
    );
}

#[test]
fn a_side_of_low_class_separates_where_the_construction_is_too_large() {
    let many = Vec::from_iter((0..30).map(|index| format!("<>p{index}"))).join(" && ");
    assert_eq!(
        separated(&Reasoner::new(), &property(many + " && <a>true"), &property("[]false")),
        Some(0)
    );
}
