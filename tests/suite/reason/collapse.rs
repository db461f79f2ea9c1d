//! Each collapse against the naive evaluator inside its class, and its failure just outside.

use munu::{
    Budget, Checker, Class, Collapse, Collapsed, ErrorKind, Format, Method, Model, Property, Target,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::{Equations, Formula, System, alternating, equations, formulas, systems};
use crate::support::{
    assert_contains, generate, generated_model, model, property, reread, seeded, text_of, verdicts,
    written,
};

const OFTEN: &str = "nu X. mu Y. (<a>X || <b>Y)";
const FAIR: &str = "nu X. mu Y. nu Z. ([a]X && [b]Y && [c]Z)";
const DEEP: &str = "nu X. mu Y. nu Z. mu U. (<a>X || <b>Y || ([c]Z && [d]U))";
const OFTEN_COVERED: &str =
    "nu X = Y; mu Y = cover(a){X, T} || cover(b){Y, T}; nu T = true; init X;";

fn collapsed(text: impl ToString, class: Class, method: Method) -> Collapsed {
    Collapse::new().method(method).over(&property(text), class).unwrap()
}

/// As it is written, which must be in its fragment.
fn result(collapsed: &Collapsed, target: Target) -> Property {
    let read = reread(&collapsed.property, Format::Mes);
    let summary = read.summary(&Budget::new()).unwrap();
    let is_in = match target {
        Target::Sigma2 => summary.sigma <= 2,
        Target::Pi2 => summary.pi <= 2,
        _ => summary.is_alternation_free(),
    };
    assert!(is_in, "{}", text_of(&read, Format::Mes));
    read
}

#[derive(Clone, Debug)]
enum Any {
    Formula(Formula),
    Equations(Equations),
}

impl Any {
    fn text(&self) -> String {
        match self {
            Any::Formula(formula) => formula.to_string(),
            Any::Equations(equations) => equations.to_string(),
        }
    }

    fn agrees(&self, result: &Property, system: &System) -> bool {
        verdicts(&model(&system.to_fsm()), result)
            == match self {
                Any::Formula(formula) => formula.evaluate(system),
                Any::Equations(equations) => equations.evaluate(system),
            }
    }
}

fn properties() -> impl Strategy<Value = Any> {
    prop_oneof![
        3 => alternating(4).prop_map(Any::Formula),
        1 => formulas().prop_map(Any::Formula),
        2 => equations().prop_map(Any::Equations),
    ]
}

/// Only the last `width` states are entered by an edge that does not lead forwards.
fn narrowed(system: System, width: u64) -> System {
    let size = system.size;
    system.restricted(|source, target| source < target || source + width as usize >= size)
}

/// Büchi systems of three states, each with a choice of two covers.
fn covers() -> impl Strategy<Value = Equations> {
    let cover = (0..3usize, vec((0..3usize).prop_map(Formula::Variable), 0..3)).prop_map(
        |(guard, states)| {
            let cover = Box::new(Formula::Cover(vec!['a', 'b', 'c'], states));
            if guard == 2 {
                cover
            } else {
                Box::new(Formula::And(Box::new(Formula::Proposition(guard)), cover))
            }
        },
    );
    vec((cover.clone(), cover), 3).prop_map(|choices| {
        let equations = choices
            .into_iter()
            .zip([true, false, false])
            .map(|((left, right), greatest)| (greatest, Formula::Or(left, right)));
        Equations { equations: equations.collect(), initial: 0 }
    })
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn on_bounded_feedback_sets(original in properties(), width in 0..=3u64, systems in vec(systems(9), 8)) {
        let result = result(&collapsed(original.text(), Class::Fvs(width), Method::Direct), Target::AlternationFree);
        prop_assert!(systems.into_iter().all(|system| original.agrees(&result, &narrowed(system, width))));
    }

    #[test]
    fn on_bounded_components(original in properties(), size in 1..=3usize, is_sigma: bool, systems in vec(systems(9), 8)) {
        let target = if is_sigma { Target::Sigma2 } else { Target::Pi2 };
        let collapsed = Collapse::new().target(target).over(&property(original.text()), Class::Scc(size as u64));
        let result = result(&collapsed.unwrap(), target);
        prop_assert!(systems.into_iter().all(|system| original.agrees(&result, &system.restricted(|s, t| s / size <= t / size))));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn on_words_and_bottlenecked_dags(original in properties(), seed: u64, family in 0..4usize) {
        let (family, arguments, class) = [
            ("nested-word", &[24][..], Class::NestedWords),
            ("jump-word", &[24, 1], Class::Bdag(2)),
            ("bdag", &[1, 5, 3], Class::Bdag(1)),
            ("bdag", &[3, 4], Class::Bdag(3)),
        ][family];
        let result = result(&collapsed(original.text(), class, Method::Direct), Target::AlternationFree);
        let system = System::from_fsm(&written(&generate(family, arguments, seed), Format::Fsm));
        prop_assert!(original.agrees(&result, &system));
    }

    #[test]
    fn like_a_model(original in properties(), system in systems(9), target in proptest::sample::select(Target::ALL), other in systems(8)) {
        let model = model(&system.to_fsm());
        let collapsed = Collapse::new().target(target).like(&property(original.text()), &Checker::new(&model)).unwrap();
        let result = result(&collapsed, target);
        prop_assert!(original.agrees(&result, &system.inflated(3)));
        let member = match collapsed.class {
            Class::Dag => narrowed(other, 0),
            Class::Fvs(width) => narrowed(other, width),
            Class::Scc(size) => other.restricted(|s, t| s / size as usize <= t / size as usize),
            _ => other,
        };
        prop_assert!(original.agrees(&result, &member));
    }

    #[test]
    fn by_lists(original in covers(), size in 1..=2usize, systems in vec(systems(7), 8)) {
        let [lists, direct] = [Method::Lists, Method::Direct].map(|method| collapsed(&original, Class::Scc(size as u64), method));
        let (original, lists) = (Any::Equations(original), result(&lists, Target::Sigma2));
        for system in systems.into_iter().map(|system| system.restricted(|s, t| s / size <= t / size)) {
            prop_assert!(original.agrees(&lists, &system) && original.agrees(&direct.property, &system));
        }
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn by_rankings(original in alternating(3), width in 0..=1u64, systems in vec(systems(6), 4)) {
        let collapse = Collapse::new().method(Method::Ranking).budget(Budget::new().max_size(20_000));
        let ranked = collapse.over(&property(&original), Class::Fvs(width));
        prop_assume!(ranked.is_ok());
        let (ranked, direct) = (result(&ranked.unwrap(), Target::AlternationFree), collapsed(&original, Class::Fvs(width), Method::Direct));
        let original = Any::Formula(original);
        for system in systems.into_iter().map(|system| narrowed(system, width)) {
            prop_assert!(original.agrees(&ranked, &system) && original.agrees(&direct.property, &system));
        }
    }
}

fn is_right_on(original: &str, collapsed: &Collapsed, model: &Model) -> bool {
    verdicts(model, &collapsed.property) == verdicts(model, &property(original))
}

#[test]
fn one_more_rung_defeats_the_rounds() {
    let gamma = written(&generate("gamma", &[], 0), Format::Mcf);
    for (original, family) in [(OFTEN, "ladder"), (&gamma, "half-ladder")] {
        for width in 1..=5 {
            let collapsed = collapsed(original, Class::Fvs(width), Method::Direct);
            assert!(is_right_on(original, &collapsed, &generated_model(family, &[width], 0)));
            assert!(!is_right_on(original, &collapsed, &generated_model(family, &[width + 1], 0)));
        }
    }
    let on_loops = collapsed(&gamma, Class::Scc(1), Method::Direct);
    assert!(is_right_on(&gamma, &on_loops, &generated_model("half-ladder", &[50], 0)));
}

#[test]
fn a_long_ladder_defeats_the_rankings() {
    let ranked = collapsed(OFTEN, Class::Fvs(1), Method::Ranking);
    assert!(is_right_on(OFTEN, &ranked, &generated_model("ladder", &[1], 0)));
    assert!(!is_right_on(OFTEN, &ranked, &generated_model("ladder", &[200], 0)));
}

fn cycle(b_steps: u64) -> Model {
    let steps = String::from_iter((0..b_steps).map(|state| format!("({state},b,{})\n", state + 1)));
    model(&format!("des (0,{0},{0})\n{steps}({b_steps},a,0)\n", b_steps + 1))
}

#[test]
fn a_longer_cycle_defeats_the_counters_and_the_lists() {
    for size in 1..=3 {
        let counters = Collapse::new()
            .target(Target::Sigma2)
            .over(&property(OFTEN), Class::Scc(size))
            .unwrap();
        assert!(
            is_right_on(OFTEN, &counters, &cycle(size - 1))
                && !is_right_on(OFTEN, &counters, &cycle(size))
        );
        let lists = collapsed(OFTEN_COVERED, Class::Scc(size), Method::Lists);
        assert!(
            is_right_on(OFTEN, &lists, &cycle(size - 1))
                && !is_right_on(OFTEN, &lists, &cycle(3 * size))
        );
    }
}

#[test]
fn rounds_count_positions_and_need_guards() {
    let two_positions = "mu X. nu Y. ([a]X && [b][b]Y)";
    let model_of_one_cut = model("des (0,3,2)\n(0,b,1)\n(1,b,0)\n(1,a,0)\n");
    assert!(is_right_on(
        two_positions,
        &collapsed(two_positions, Class::Fvs(1), Method::Direct),
        &model_of_one_cut
    ));
    let unguarded = "mu X. nu Y. ([a]false || (Y && <a>X))";
    assert!(is_right_on(
        unguarded,
        &collapsed(unguarded, Class::Dag, Method::Direct),
        &generated_model("chain", &[30], 0)
    ));
}

#[test]
fn results_are_small() {
    for (text, width, most) in
        [(OFTEN, 1, 3), (OFTEN, 5, 11), (FAIR, 1, 5), (FAIR, 5, 61), (DEEP, 2, 29), (DEEP, 5, 311)]
    {
        assert!(collapsed(text, Class::Fvs(width), Method::Direct).equations <= most);
    }
    assert_eq!(
        collapsed(format!("!({DEEP})"), Class::Scc(8), Method::Direct).target,
        Target::Sigma2
    );
    assert_eq!(collapsed(DEEP, Class::Scc(8), Method::Direct).target, Target::Pi2);
}

#[test]
fn the_hierarchy_has_each_depth_even_when_simplified() {
    for depth in 1..=6 {
        let formula = property(written(&generate("hierarchy", &[depth], 0), Format::Mcf));
        assert_eq!(
            formula
                .simplified(&Budget::new())
                .unwrap()
                .summary(&Budget::new())
                .unwrap()
                .alternation_depth,
            depth
        );
    }
}

#[test]
fn cadp_gets_the_internal_action_that_was_checked() {
    let (model, original) =
        (model("des (0,2,2)\n(0,a,1)\n(1,i,1)\n"), property("nu X. mu Y. (<a>X || <tau>Y)"));
    let collapsed = Collapse::new().like(&original, &Checker::new(&model)).unwrap();
    assert_eq!(
        verdicts(&model, &reread(&collapsed.property, Format::Mcl)),
        verdicts(&model, &original)
    );
}

#[test]
fn a_ladder_needs_a_round_for_each_rung() {
    for rungs in [1, 7, 300] {
        let ladder = generated_model("ladder", &[rungs], 0);
        let collapsed = Collapse::new().like(&property(OFTEN), &Checker::new(&ladder)).unwrap();
        assert_eq!((collapsed.rounds, collapsed.class), (Some(rungs), Class::Fvs(rungs)));
    }
}

#[test]
fn what_cannot_be_done_is_refused_with_the_reason() {
    let (direct, free) = (Collapse::new(), Collapse::new().target(Target::AlternationFree));
    let (ranking, lists) =
        (Collapse::new().method(Method::Ranking), Collapse::new().method(Method::Lists));
    for (collapse, text, class, kind, reason) in [
        (&direct, DEEP, Class::Fvs(100_000), ErrorKind::Limit, "would have about"),
        (&direct, DEEP, Class::Fvs(u64::MAX), ErrorKind::Limit, "would have over"),
        (&direct, DEEP, Class::Scc(u64::MAX), ErrorKind::Limit, "would have over"),
        (&ranking, DEEP, Class::Fvs(u64::MAX), ErrorKind::Limit, "needs more than"),
        (&lists, OFTEN_COVERED, Class::Scc(u64::MAX), ErrorKind::Limit, "needs more than"),
        (&direct, OFTEN, Class::All, ErrorKind::Limit, "Collapse::like"),
        (&free, OFTEN, Class::Scc(2), ErrorKind::Input, "is known"),
        (&ranking, OFTEN, Class::Scc(2), ErrorKind::Input, "does not work on scc:2"),
        (&lists, OFTEN, Class::Scc(2), ErrorKind::Input, "`cover`"),
        (&lists, "mu X. nu Y. cover{X, Y}", Class::Scc(2), ErrorKind::Input, "Büchi"),
    ] {
        let error = collapse.over(&property(text), class).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        assert_contains(error, reason);
    }
    assert_eq!(free.over(&property("[true*]<a*>p"), Class::Scc(2)).unwrap().class, Class::All);
    for text in ["fvs", "fvs:-1", "scc:0", "dag:3", "graphs"] {
        assert_contains(text.parse::<Class>().unwrap_err(), "is not a class");
    }
}
