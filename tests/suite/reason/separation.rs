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
    assert_ne!(unless_large(reasoner.implies(first, &middle)), Some(false));
    assert_ne!(unless_large(reasoner.implies(&middle, &second.clone().negated())), Some(false));
    assert_eq!(
        middle.summary(&Budget::new()).unwrap().alternation_depth.max(1),
        found.alternation_depth.max(1)
    );
    Some(found.alternation_depth)
}

/// A number of levels, whether trees are meant, and two disjunctive automata of that kind.
fn disjunctive_pairs() -> impl Strategy<Value = (u32, bool, String, String)> {
    (1..=4u32, any::<bool>()).prop_flat_map(|(levels, is_tree)| {
        (Just(levels), Just(is_tree), disjunctive(levels, is_tree), disjunctive(levels, is_tree))
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn disjunctive_automata_are_separated_one_class_lower(
        (levels, is_tree, first, second) in disjunctive_pairs(),
    ) {
        let reasoner = reasoner().over(if is_tree { Class::Trees } else { Class::All });
        if let Some(depth) = separated(&reasoner, &property(first), &property(second)) {
            prop_assert!(depth < levels.into());
        }
    }

    #[test]
    fn any_two_formulas_are_separated_or_share_a_model(
        first in prop_oneof![formulas(), alternating(2)],
        second in alternating(2),
        is_tree: bool,
    ) {
        let reasoner = reasoner().over(if is_tree { Class::Trees } else { Class::All });
        let [one, other] = [&first, &second].map(|formula| {
            if is_tree { property(on_trees(formula)) } else { property(formula) }
        });
        if let Some(depth) = separated(&reasoner, &one, &other) {
            let is_in_pi2 = |side: &Property| side.summary(&Budget::new()).unwrap().pi <= 2;
            if is_in_pi2(&one) && is_in_pi2(&other) {
                prop_assert!(depth <= 1);
            }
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
