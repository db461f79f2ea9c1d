//! Verdicts on a part of a model, against those on the whole.

use munu::{
    Budget, ErrorKind, Event, ImplicitModel, Input, Model, OnTheFly, Property, Specification,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::{System, alternating, formulas, systems};
use crate::support::{assert_contains, ltl, property, seeded};

/// A small graph whose states also have many steps `pad` to states that only loop. Those come early in the
/// search, so that its first pauses fall among the states that matter.
#[derive(Clone, Debug)]
pub struct Padded {
    pub edges: Vec<(usize, String, usize)>,
    pub pads: Vec<usize>,
}

impl ImplicitModel for Padded {
    /// A state of the graph, or a pad of one.
    type State = (usize, Option<usize>);
    type Label = String;

    fn initial_state(&self) -> Self::State {
        (0, None)
    }

    fn successors(&self, &(own, pad): &Self::State, steps: &mut Vec<(String, Self::State)>) {
        if pad.is_some() {
            return steps.push(("pad".to_owned(), (own, pad)));
        }
        for pad in 0..self.pads[own % self.pads.len()] {
            steps.push(("pad".to_owned(), (own, Some(pad))));
        }
        for (_, label, target) in self.edges.iter().filter(|edge| edge.0 == own) {
            steps.push((label.clone(), (*target, None)));
        }
    }
}

pub fn pads() -> impl Strategy<Value = Vec<usize>> {
    vec(prop_oneof![Just(0), 500..1100usize], 5)
}

fn padded(system: &System, pads: Vec<usize>) -> Padded {
    let edges =
        system.edges.iter().map(|&(source, label, target)| (source, label.to_string(), target));
    Padded { edges: edges.collect(), pads }
}

/// Returns whether a part was enough.
pub fn agrees_with_the_whole(system: &Padded, property: Property, wants_evidence: bool) -> bool {
    let whole = Model::explore("whole", system, &Budget::new()).unwrap();
    let Ok(expected) = munu::check(&whole, &property) else { return false };
    let properties = [property];
    let on_the_fly = OnTheFly::new(&properties).with_evidence(wants_evidence);
    let exploration = on_the_fly.implicit("part", system).unwrap();
    assert_eq!(exploration.check(0).unwrap().holds(), expected.holds());
    if wants_evidence {
        exploration.prepare(0).unwrap().explain().unwrap().certify().unwrap();
    }
    !exploration.is_whole()
}

/// An implicit model has no propositions.
fn with_actions_for_propositions(text: String) -> String {
    text.replace('p', "(<a>true)").replace('q', "([b]false)")
}

#[test]
fn a_part_gives_the_verdict_of_the_whole() {
    let early = std::cell::Cell::new(0);
    let cases = (prop_oneof![formulas(), alternating(4)], systems(8), pads(), any::<bool>());
    proptest!(seeded(400), |((formula, system, pads, wants_evidence) in cases)| {
        let formula = property(with_actions_for_propositions(formula.to_string()));
        if agrees_with_the_whole(&padded(&system, pads), formula, wants_evidence) {
            early.set(early.get() + 1);
        }
    });
    assert!(early.get() > 80, "only {} verdicts came early", early.get());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn temporal_logics_get_the_verdict_of_the_whole(system in systems(8), pads in pads()) {
        let system = padded(&system, pads);
        for text in ["G F a", "F G !b", "G (a -> X !c)", "a U b", "X X pad"] {
            agrees_with_the_whole(&system, ltl(text), true);
        }
        for text in ["AG EF <a>true", "EG [b]false", "A[<a>true U <c>true]", "EF AG [a]false"] {
            agrees_with_the_whole(&system, Property::parse_ctl(text).unwrap(), true);
        }
    }

    #[test]
    fn traces_are_as_short_as_in_the_whole(system in systems(12), pads in pads()) {
        let system = padded(&system, pads);
        let whole = Model::explore("whole", &system, &Budget::new()).unwrap();
        let properties = ["[true*.a.true*.b.true*.a.c]false", "[true*]<!pad>true"].map(property);
        let exploration = OnTheFly::new(&properties).with_evidence(true).implicit("part", &system).unwrap();
        for (index, own) in properties.iter().enumerate() {
            let length = |query: munu::Query| {
                let explanation = query.explain().unwrap().explanation();
                let steps = explanation.lines.iter().filter(|line| matches!(line.event, Event::Step { .. }));
                (!explanation.holds).then(|| steps.count())
            };
            let expected = length(munu::Checker::new(&whole).prepare(own).unwrap());
            prop_assert_eq!(length(exploration.prepare(index).unwrap()), expected);
        }
    }
}

const COUNTER: &str = "
    act  up, spin; at: Nat;
    proc P(n: Nat) = up . P(n + 1) + at(n) . P(n) + (n == 7) -> spin . P(n);
    init P(0);";

fn explore(formulas: &[&str], budget: Budget) -> Result<munu::Exploration, munu::Error> {
    let counter = Specification::read(Input::text("counter", COUNTER), &Budget::new())?;
    let properties = Vec::from_iter(formulas.iter().map(property));
    OnTheFly::new(&properties).budget(budget).specification(&counter)
}

#[test]
fn an_infinite_model_has_verdicts() {
    for (formula, expected) in [
        ("[true*.at(3000)]false", false),
        ("nu X. mu Y. (<spin>X || <up>Y)", true),
        ("exists n: Nat. val(n > 2000) && <true*.at(n)>true", true),
        ("forall n: Nat. [true*.at(n)] val(n < 2500)", false),
        ("[true*] exists n: Nat. <at(n)> val(n mod 1500 != 1499)", false),
        ("forall n: Nat. [at(n)] val(n == 0)", true),
        ("nu X(k: Nat = 0). [up]X(k + 1) && <at(k)>true && val(k < 1200)", false),
    ] {
        let outcome =
            explore(&[formula], Budget::new().max_size(20_000_000)).unwrap().check(0).unwrap();
        assert_eq!((outcome.holds(), outcome.warnings()), (expected, &[][..]), "{formula}");
    }
}

#[test]
fn a_label_that_is_still_to_come_is_not_taken_for_absent() {
    for formula in [
        "forall n: Nat. <true*.at(n)>true",
        "<true*.at(1000000000)>true",
        "[true*.at(1000000000)]false",
    ] {
        let exploration = explore(&[formula], Budget::new().max_size(40_000)).unwrap();
        assert_eq!(exploration.prepare(0).unwrap().warnings(), []);
        assert_eq!(exploration.check(0).unwrap_err().kind(), ErrorKind::Limit, "{formula}");
    }
}

#[test]
fn a_limit_tells_the_depth_and_leaves_other_verdicts() {
    let formulas = ["[true*]<up>true", "<up.up>true", "<true*>[up]false"];
    let exploration = explore(&formulas, Budget::new().max_size(100_000)).unwrap();
    assert_contains(exploration.check(0).unwrap_err(), "the property holds up to depth 49");
    assert!(exploration.check(1).unwrap().holds());
    assert_contains(exploration.check(2).unwrap_err(), "have no witness");
}

#[test]
fn a_mistake_in_a_property_ends_the_exploration() {
    assert_contains(
        explore(&["[true*.upp]false"], Budget::new()).unwrap_err(),
        "`upp` is not declared",
    );
}

#[test]
fn the_part_does_not_depend_on_the_threads() {
    let text =
        "act a: Nat; proc P(n: Nat) = a(n mod 5) . P(2 * n) + a(n) . P(2 * n + 1); init P(1);";
    let tree = Specification::read(Input::text("tree", text), &Budget::new()).unwrap();
    let properties = [property("[true*.a(30000)]false")];
    let with = |threads| {
        let on_the_fly = OnTheFly::new(&properties).budget(Budget::new().threads(threads));
        let exploration = on_the_fly.with_evidence(true).specification(&tree).unwrap();
        let evidence = exploration.prepare(0).unwrap().explain().unwrap();
        (exploration.model().state_count(), evidence.detailed_explanation().unwrap())
    };
    assert_eq!(with(1), with(3));
}

fn specification(text: &str) -> Specification {
    Specification::read(Input::text("spec", text), &Budget::new()).unwrap()
}

#[test]
fn a_verdict_stands_when_the_whole_model_is_too_large_to_solve() {
    let counter = specification(
        "act a: Nat; up; proc P(n: Nat) = (n < 5000) -> a(n) . P(n + 1) <> up; init P(0);",
    );
    let properties = ["forall n: Nat. [true*.a(n)] val(n < 30)", "[true*.up]false"].map(property);
    let on_the_fly = OnTheFly::new(&properties).budget(Budget::new().max_size(2_000_000));
    let exploration = on_the_fly.specification(&counter).unwrap();
    assert!(exploration.is_whole() && !exploration.check(0).unwrap().holds());
}

#[test]
fn a_smaller_part_is_solved_when_the_next_is_too_large() {
    let formula = "forall n: Nat. [true*.at(n)] val(n < 1100)";
    let exploration = explore(&[formula], Budget::new().max_size(5_000_000)).unwrap();
    assert!(!exploration.check(0).unwrap().holds());
}

#[test]
fn a_mistake_beyond_the_verdict_does_not_undo_it() {
    let text = "act a, b; c: Nat;
        proc P(n: Nat) = (n < 3000) -> a . P(2 * n) + (n < 3000) -> a . P(2 * n + 1) + (n == 1) -> b . P(n)
                       + (n == 5000) -> sum m: Nat. c(m) . P(n);
        init P(1);";
    let properties = [property(format!("[{}]false", ["b"; 20].join(".")))];
    let exploration =
        OnTheFly::new(&properties).with_evidence(true).specification(&specification(text)).unwrap();
    assert!(!exploration.check(0).unwrap().holds());
    assert_contains(&exploration.model().warnings()[0], "nothing bounds this sum");
}

#[test]
fn an_undeclared_atom_is_reported_on_a_part() {
    let properties = [ltl("F spinn"), ltl("G !spinn"), ltl("F \"at(99999)\"")];
    let on_the_fly = OnTheFly::new(&properties).budget(Budget::new().max_size(40_000));
    let exploration = on_the_fly.specification(&specification(COUNTER)).unwrap();
    let counts = [0, 1, 2].map(|index| exploration.prepare(index).unwrap().warnings().len());
    assert_eq!(counts, [1, 1, 0]);
}

#[test]
fn a_state_that_is_not_expanded_is_no_deadlock() {
    let text = "act a, err; proc P(n: Nat) = a . P(2 * n) + a . P(2 * n + 1) + (n == 1000) -> err . P(0); init P(1);";
    let properties = [ltl("G !err")];
    let exploration = OnTheFly::new(&properties).specification(&specification(text)).unwrap();
    let explanation = exploration.prepare(0).unwrap().explain().unwrap().explanation();
    assert_contains(explanation.cause, "by the step `err`");
}
