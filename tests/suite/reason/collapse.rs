//! Each collapse against the naive evaluator inside its class, and its failure just outside.

use std::sync::Once;
use std::thread::sleep;
use std::time::{Duration, Instant};

use munu::{
    Budget, Checker, Class, Collapse, Collapsed, Error, ErrorKind, Format, Method, Model, Property,
    Target,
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

/// Simplifying by proof would spare most random formulas the construction, so few tests use it.
fn construction() -> Collapse {
    Collapse::new().simplify(false)
}

fn collapsed(text: impl ToString, class: Class, method: Method) -> Collapsed {
    construction().method(method).over(&property(text), class).unwrap()
}

/// Writes the result and reads it back, and asserts that the text is in the fragment `target`.
fn reread_in(collapsed: &Collapsed, target: Target) -> Property {
    let read = reread(&collapsed.property, Format::Mes);
    let summary = read.summary(&Budget::new()).unwrap();
    let is_in_fragment = match target {
        Target::Sigma2 => summary.sigma <= 2,
        Target::Pi2 => summary.pi <= 2,
        _ => summary.is_alternation_free(),
    };
    assert!(is_in_fragment, "{}", text_of(&read, Format::Mes));
    read
}

/// A property that the naive evaluator knows.
#[derive(Clone, Debug)]
enum Original {
    Formula(Formula),
    Equations(Equations),
}

impl Original {
    fn text(&self) -> String {
        match self {
            Original::Formula(formula) => formula.to_string(),
            Original::Equations(equations) => equations.to_string(),
        }
    }

    /// Whether `result` holds in just the same states of `system`.
    fn agrees(&self, result: &Property, system: &System) -> bool {
        let expected = match self {
            Original::Formula(formula) => formula.evaluate(system),
            Original::Equations(equations) => equations.evaluate(system),
        };
        verdicts(&model(&system.to_fsm()), result) == expected
    }
}

fn originals() -> impl Strategy<Value = Original> {
    prop_oneof![
        3 => alternating(4).prop_map(Original::Formula),
        1 => formulas().prop_map(Original::Formula),
        2 => equations().prop_map(Original::Equations),
    ]
}

/// Removes or adds edges until `system` is in `class`.
fn restricted_to(system: System, class: Class) -> System {
    let states = system.size;
    match class {
        Class::All => system,
        Class::Dag => system.restricted(|source, target| source < target),
        // Only the last `width` states have edges that do not lead forwards.
        Class::Fvs(width) => {
            system.restricted(|source, target| source < target || source + width as usize >= states)
        }
        // The states form groups of `size`, and no edge leads back to an earlier group.
        Class::Scc(size) => {
            system.restricted(|source, target| source / size as usize <= target / size as usize)
        }
        // Only the first `count` edges may lead backwards.
        Class::Fes(count) => {
            let mut system = system;
            let free = system.edges.split_off(system.edges.len().min(count as usize));
            system.edges.extend(free.into_iter().filter(|(source, _, target)| source < target));
            system
        }
        Class::Transitive => {
            let mut system = system;
            system.edges.truncate(states + 2);
            for _ in 0..states {
                let edges = system.edges.clone();
                for &(source, _, middle) in &edges {
                    let onwards = edges.iter().filter(|edge| edge.0 == middle);
                    system.edges.extend(onwards.map(|&(_, label, target)| (source, label, target)));
                }
                system.edges.sort_unstable();
                system.edges.dedup();
            }
            system
        }
        _ => panic!("random systems cannot be restricted to {class}"),
    }
}

/// Büchi systems of three states, each with a choice of two covers.
fn covers() -> impl Strategy<Value = Equations> {
    let states = vec((0..3usize).prop_map(Formula::Variable), 0..3);
    let cover = (0..3usize, states).prop_map(|(test, states)| {
        let cover = Formula::Cover(vec!['a', 'b', 'c'], states);
        match test {
            0 | 1 => Formula::And(Box::new(Formula::Proposition(test)), Box::new(cover)),
            _ => cover,
        }
    });
    vec((cover.clone(), cover), 3).prop_map(|choices| {
        let mut equations = Vec::new();
        for (left, right) in choices {
            let greatest = equations.is_empty();
            equations.push((greatest, Formula::Or(Box::new(left), Box::new(right))));
        }
        Equations { equations, initial: 0 }
    })
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn on_bounded_feedback_sets(
        original in originals(),
        width in 0..=3u64,
        systems in vec(systems(9), 8),
    ) {
        let class = Class::Fvs(width);
        let collapsed = collapsed(original.text(), class, Method::Direct);
        let result = reread_in(&collapsed, Target::AlternationFree);
        for system in systems {
            prop_assert!(original.agrees(&result, &restricted_to(system, class)));
        }
    }

    #[test]
    fn on_bounded_feedback_edge_sets(
        original in originals(),
        count in 0..=3u64,
        systems in vec(systems(5), 8),
    ) {
        let class = Class::Fes(count);
        let result = reread_in(&collapsed(original.text(), class, Method::Direct), Target::AlternationFree);
        for system in systems {
            prop_assert!(original.agrees(&result, &restricted_to(system, class)));
        }
    }

    #[test]
    fn on_transitive_graphs(original in originals(), systems in vec(systems(7), 8)) {
        let class = Class::Transitive;
        let result = reread_in(&collapsed(original.text(), class, Method::Direct), Target::AlternationFree);
        for system in systems {
            prop_assert!(original.agrees(&result, &restricted_to(system, class)));
        }
    }

    #[test]
    fn on_bounded_components(
        original in originals(),
        size in 1..=3u64,
        is_sigma: bool,
        systems in vec(systems(9), 8),
    ) {
        let class = Class::Scc(size);
        let target = if is_sigma { Target::Sigma2 } else { Target::Pi2 };
        let collapsed = construction().target(target).over(&property(original.text()), class);
        let result = reread_in(&collapsed.unwrap(), target);
        for system in systems {
            prop_assert!(original.agrees(&result, &restricted_to(system, class)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn on_words_and_bottlenecked_dags(original in originals(), seed: u64, family in 0..4usize) {
        let (family, arguments, class) = [
            ("nested-word", &[24][..], Class::NestedWords),
            ("jump-word", &[24, 1], Class::Bdag(2)),
            ("bdag", &[1, 5, 3], Class::Bdag(1)),
            ("bdag", &[3, 4], Class::Bdag(3)),
        ][family];
        let collapsed = collapsed(original.text(), class, Method::Direct);
        let result = reread_in(&collapsed, Target::AlternationFree);
        let system = System::from_fsm(&written(&generate(family, arguments, seed), Format::Fsm));
        prop_assert!(original.agrees(&result, &system));
    }

    #[test]
    fn like_a_model(
        original in originals(),
        system in systems(9),
        target in proptest::sample::select(Target::ALL),
        other in systems(8),
    ) {
        let model = model(&system.to_fsm());
        let collapse = construction().target(target);
        let collapsed = collapse.like(&property(original.text()), &Checker::new(&model)).unwrap();
        let result = reread_in(&collapsed, target);
        prop_assert!(original.agrees(&result, &system.inflated(3)));
        prop_assert!(original.agrees(&result, &restricted_to(other, collapsed.class)));
    }

    #[test]
    fn by_lists(original in covers(), size in 1..=2u64, systems in vec(systems(7), 8)) {
        let class = Class::Scc(size);
        let lists = reread_in(&collapsed(&original, class, Method::Lists), Target::Sigma2);
        let direct = collapsed(&original, class, Method::Direct).property;
        let original = Original::Equations(original);
        for system in systems {
            let system = restricted_to(system, class);
            prop_assert!(original.agrees(&lists, &system));
            prop_assert!(original.agrees(&direct, &system));
        }
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn simplified_by_proof(
        original in originals(),
        class in proptest::sample::select(vec![Class::All, Class::Fvs(2), Class::Scc(2), Class::Transitive]),
        target in proptest::sample::select(Target::ALL),
        systems in vec(systems(7), 8),
    ) {
        let result = match Collapse::new().target(target).over(&property(original.text()), class) {
            Ok(collapsed) => reread_in(&collapsed, target),
            Err(error) => {
                assert_contains(error, if class == Class::All { "found no form" } else { "is known" });
                return Ok(());
            }
        };
        for system in systems {
            prop_assert!(original.agrees(&result, &restricted_to(system, class)));
        }
    }

    #[test]
    fn by_rankings(original in alternating(3), width in 0..=1u64, systems in vec(systems(6), 4)) {
        let class = Class::Fvs(width);
        let budget = Budget::new().max_size(20_000);
        let collapse = Collapse::new().method(Method::Ranking).budget(budget);
        let ranked = collapse.over(&property(&original), class);
        prop_assume!(!ranked.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit));
        let ranked = reread_in(&ranked.unwrap(), Target::AlternationFree);
        let direct = collapsed(&original, class, Method::Direct).property;
        let original = Original::Formula(original);
        for system in systems {
            let system = restricted_to(system, class);
            prop_assert!(original.agrees(&ranked, &system));
            prop_assert!(original.agrees(&direct, &system));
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
fn one_more_loop_defeats_the_rounds_for_edges() {
    for count in 1..=3 {
        let collapsed = collapsed(OFTEN, Class::Fes(count), Method::Direct);
        assert!(is_right_on(OFTEN, &collapsed, &generated_model("ladder", &[count], 0)));
        assert!(!is_right_on(OFTEN, &collapsed, &generated_model("ladder", &[count + 1], 0)));
    }
}

#[test]
fn a_graph_that_is_not_transitive_defeats_that_collapse() {
    let collapsed = Collapse::new().over(&property(OFTEN), Class::Transitive).unwrap();
    assert!(is_right_on(OFTEN, &collapsed, &cycle(0)));
    assert!(!is_right_on(OFTEN, &collapsed, &cycle(5)));
}

#[test]
fn a_target_is_met_on_every_model_where_a_form_is_proved() {
    let over =
        |text: &str, target, class| Collapse::new().target(target).over(&property(text), class);
    let in_pi2 = over(&format!("!({FAIR})"), Target::Pi2, Class::All).unwrap();
    assert_eq!((in_pi2.target, in_pi2.class), (Target::Pi2, Class::All));
    assert_contains(over(OFTEN, Target::Sigma2, Class::All).unwrap_err(), "in Sigma2");

    let eventually_always = "mu X. nu Y. (<a>X || <b>Y)";
    let free = over(eventually_always, Target::AlternationFree, Class::Scc(2)).unwrap();
    assert_eq!((free.target, free.class), (Target::AlternationFree, Class::All));
    let one = over("nu X. mu Y. (<a>X || <a>Y)", Target::AlternationFree, Class::All).unwrap();
    assert_eq!(one.equations, 1);
}

#[test]
fn a_collapse_for_one_model_still_tests_what_the_property_does() {
    let often_tick = "nu X. mu Y. (<tick>X || <!tick>Y)";
    let ticking = model("des (0,1,1)\n(0,tick,0)\n");
    let collapsed = Collapse::new().like(&property(often_tick), &Checker::new(&ticking)).unwrap();
    assert_eq!(collapsed.rounds, Some(1));
    assert!(is_right_on(often_tick, &collapsed, &model("des (0,1,1)\n(0,idle,0)\n")));
}

#[test]
fn a_long_ladder_defeats_the_rankings() {
    let ranked = collapsed(OFTEN, Class::Fvs(1), Method::Ranking);
    assert!(is_right_on(OFTEN, &ranked, &generated_model("ladder", &[1], 0)));
    assert!(!is_right_on(OFTEN, &ranked, &generated_model("ladder", &[200], 0)));
}

/// A cycle of this many `b` and one `a`.
fn cycle(b_steps: u64) -> Model {
    let steps: String = (0..b_steps).map(|state| format!("({state},b,{})\n", state + 1)).collect();
    model(&format!("des (0,{0},{0})\n{steps}({b_steps},a,0)\n", b_steps + 1))
}

#[test]
fn a_longer_cycle_defeats_the_counters_and_the_lists() {
    let to_sigma2 = Collapse::new().target(Target::Sigma2);
    for size in 1..=3 {
        let counters = to_sigma2.over(&property(OFTEN), Class::Scc(size)).unwrap();
        assert!(is_right_on(OFTEN, &counters, &cycle(size - 1)));
        assert!(!is_right_on(OFTEN, &counters, &cycle(size)));

        let lists = collapsed(OFTEN_COVERED, Class::Scc(size), Method::Lists);
        assert!(is_right_on(OFTEN, &lists, &cycle(size - 1)));
        assert!(!is_right_on(OFTEN, &lists, &cycle(3 * size)));
    }
}

#[test]
fn rounds_count_positions_and_need_guards() {
    let two_positions = "mu X. nu Y. ([a]X && [b][b]Y)";
    let one_feedback_state = model("des (0,3,2)\n(0,b,1)\n(1,b,0)\n(1,a,0)\n");
    let result = collapsed(two_positions, Class::Fvs(1), Method::Direct);
    assert!(is_right_on(two_positions, &result, &one_feedback_state));

    let unguarded = "mu X. nu Y. ([a]false || (Y && <a>X))";
    let result = collapsed(unguarded, Class::Dag, Method::Direct);
    assert!(is_right_on(unguarded, &result, &generated_model("chain", &[30], 0)));
}

#[test]
fn results_are_small() {
    let cases =
        [(OFTEN, 1, 3), (OFTEN, 5, 11), (FAIR, 1, 4), (FAIR, 5, 13), (DEEP, 2, 29), (DEEP, 5, 311)];
    for (text, width, max_equations) in cases {
        assert!(collapsed(text, Class::Fvs(width), Method::Direct).equations <= max_equations);
    }
    let smaller_target = |text: &str| collapsed(text, Class::Scc(8), Method::Direct).target;
    assert_eq!(smaller_target(&format!("!({DEEP})")), Target::Sigma2);
    assert_eq!(smaller_target(DEEP), Target::Pi2);
}

#[test]
fn the_hierarchy_has_each_depth_even_when_simplified() {
    for depth in 1..=6 {
        let formula = property(written(&generate("hierarchy", &[depth], 0), Format::Mcf));
        let simple = formula.simplified(&Budget::new()).unwrap();
        assert_eq!(simple.summary(&Budget::new()).unwrap().alternation_depth, depth);
    }
}

#[test]
fn cadp_gets_the_internal_action_that_was_checked() {
    let model = model("des (0,2,2)\n(0,a,1)\n(1,i,1)\n");
    let original = property("nu X. mu Y. (<a>X || <tau>Y)");
    let collapsed = Collapse::new().like(&original, &Checker::new(&model)).unwrap();
    let as_mcl = reread(&collapsed.property, Format::Mcl);
    assert_eq!(verdicts(&model, &as_mcl), verdicts(&model, &original));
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
    let direct = Collapse::new();
    let free = Collapse::new().target(Target::AlternationFree);
    let ranking = Collapse::new().method(Method::Ranking);
    let lists = Collapse::new().method(Method::Lists);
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

const TIMEOUT: Duration = Duration::from_millis(100);

type Call = fn(&Collapse, &Property, &Checker) -> Result<Collapsed, Error>;

/// The public calls that are jobs.
const CALLS: [Call; 2] = [
    |collapse, property, _| collapse.over(property, Class::Fvs(1)),
    |collapse, property, checker| collapse.like(property, checker),
];

#[test]
fn each_call_gets_the_whole_timeout() {
    let model = cycle(1);
    let checker = Checker::new(&model);
    let original = property(OFTEN);
    let collapse = Collapse::new().budget(Budget::new().timeout(TIMEOUT));
    for call in CALLS {
        sleep(TIMEOUT);
        let started = Instant::now();
        // On a slow machine the call may run out of time, but only after it has had all of it.
        if let Err(error) = call(&collapse, &original, &checker) {
            assert!(started.elapsed() >= TIMEOUT, "{error}");
        }
    }
}

#[test]
fn the_timeout_does_not_start_again_within_a_call() {
    let model = cycle(1);
    let checker = Checker::new(&model);
    for text in [OFTEN, "nu X. <a>X"] {
        for call in CALLS {
            // The first report of progress uses up the time.
            let once = Once::new();
            let stall = move |_| once.call_once(|| sleep(TIMEOUT));
            let collapse =
                Collapse::new().budget(Budget::new().timeout(TIMEOUT).on_progress(stall));
            let error = call(&collapse, &property(text), &checker).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert_contains(error, "no answer within");
        }
    }
}

#[test]
fn a_renamed_internal_action_is_not_taken_for_another_label() {
    let original = property("[true*][tau && 'i.*']<a>true");
    let good = model("des (0,2,2)\n(0,i,1)\n(1,a,0)\n");
    let collapsed = Collapse::new().like(&original, &Checker::new(&good).tau("i")).unwrap();
    let bad = model("des (0,1,2)\n(0,i,1)\n");
    assert!(!Checker::new(&bad).tau("i").check(&collapsed.property).unwrap().holds());
}

#[test]
fn a_result_that_is_constant_only_for_these_labels_is_warned_of() {
    let bounded = property("[true*] forall n: Nat. [set(n)] val(n < 3)");
    let model = model("des (0,1,1)\n(0,\"set(1)\",0)\n");
    let collapsed = Collapse::new().like(&bounded, &Checker::new(&model)).unwrap();
    assert_contains(&collapsed.property.warnings()[0], "comes down to a constant");
}
