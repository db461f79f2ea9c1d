//! The figures of `info` against their definitions.

use munu::Budget;
use proptest::prelude::*;

use crate::reference::{Formula, Regular, alternating, formulas, systems};
use crate::support::{generated_model, model, property, seeded};

/// A formula with only its fixpoints and variables, in positive form and with its stars unfolded.
enum Skeleton {
    Variable(usize),
    Parts(Vec<Skeleton>),
    Fixpoint(bool, usize, Box<Skeleton>),
}

fn skeleton(formula: &Formula, positive: bool, fresh: &mut usize) -> Skeleton {
    let mut of = |operand: &Formula, flips: bool| skeleton(operand, positive != flips, fresh);
    match formula {
        Formula::Constant(_) | Formula::Proposition(_) => Skeleton::Parts(Vec::new()),
        Formula::Variable(name) => Skeleton::Variable(*name),
        Formula::Not(operand) => of(operand, true),
        Formula::And(left, right) | Formula::Or(left, right) => {
            Skeleton::Parts(vec![of(left, false), of(right, false)])
        }
        Formula::Implies(left, right) => Skeleton::Parts(vec![of(left, true), of(right, false)]),
        Formula::Cover(_, operands) => {
            Skeleton::Parts(operands.iter().map(|operand| of(operand, false)).collect())
        }
        Formula::Fixpoint { greatest, name, body } => {
            Skeleton::Fixpoint(*greatest == positive, *name, Box::new(of(body, false)))
        }
        Formula::Diamond(path, then) | Formula::Every(path, then) => {
            let greatest = matches!(formula, Formula::Every(..)) == positive;
            along(path, greatest, &|fresh| skeleton(then, positive, fresh), fresh)
        }
    }
}

fn along(
    path: &Regular,
    greatest: bool,
    then: &dyn Fn(&mut usize) -> Skeleton,
    fresh: &mut usize,
) -> Skeleton {
    *fresh += 1;
    let name = *fresh;
    let fixpoint = |body| Skeleton::Fixpoint(greatest, name, Box::new(body));
    match path {
        Regular::AnyOf(_) | Regular::NoneOf(_) => then(fresh),
        Regular::Sequence(first, second) => {
            along(first, greatest, &|fresh| along(second, greatest, then, fresh), fresh)
        }
        Regular::Choice(left, right) => {
            Skeleton::Parts([left, right].map(|side| along(side, greatest, then, fresh)).into())
        }
        Regular::Star(inner) => fixpoint(Skeleton::Parts(vec![
            then(fresh),
            along(inner, greatest, &|_| Skeleton::Variable(name), fresh),
        ])),
        Regular::Plus(inner) => fixpoint(along(
            inner,
            greatest,
            &|fresh| Skeleton::Parts(vec![then(fresh), Skeleton::Variable(name)]),
            fresh,
        )),
    }
}

struct Binder {
    greatest: bool,
    free: Vec<usize>,
    /// Niwinski's, Emerson and Lei's, and plain nesting.
    depths: [u64; 3],
    /// Whether no closed fixpoint, itself included, stands between it and the top.
    is_exposed: bool,
}

/// The free variables and all fixpoints.
fn measure(skeleton: &Skeleton) -> (Vec<usize>, Vec<Binder>) {
    match skeleton {
        Skeleton::Variable(name) => (vec![*name], Vec::new()),
        Skeleton::Parts(parts) => {
            let (free, binders): (Vec<_>, Vec<_>) = parts.iter().map(measure).unzip();
            (free.concat(), binders.into_iter().flatten().collect())
        }
        Skeleton::Fixpoint(greatest, name, body) => {
            let (mut free, mut inner) = measure(body);
            let longest = |index: usize, counts: &dyn Fn(&Binder) -> bool| {
                let chains = inner.iter().filter(|binder| counts(binder));
                chains
                    .map(|binder| {
                        binder.depths[index] + u64::from(index == 2 || binder.greatest != *greatest)
                    })
                    .max()
                    .unwrap_or(1)
            };
            let depths = [
                longest(0, &|binder| binder.free.contains(name)),
                longest(1, &|binder| binder.is_exposed),
                longest(2, &|_| true),
            ];
            free.retain(|other| other != name);
            for binder in &mut inner {
                binder.free.retain(|other| other != name);
                binder.is_exposed &= !free.is_empty();
            }
            inner.push(Binder {
                greatest: *greatest,
                free: free.clone(),
                depths,
                is_exposed: !free.is_empty(),
            });
            (free, inner)
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_classes_of_formulas(formula in prop_oneof![3 => formulas(), 1 => alternating(6)]) {
        let binders = measure(&skeleton(&formula, true, &mut 100)).1;
        let most = |of: &dyn Fn(&Binder) -> u64| binders.iter().map(of).max().unwrap_or(0);
        let classes = [true, false].map(|sign| most(&|binder| binder.depths[0] + u64::from(binder.greatest == sign)));
        let found = property(&formula).summary(&Budget::new()).unwrap();
        prop_assert_eq!([found.sigma, found.pi], classes, "{}", formula);
        let depths = [0, 1, 2].map(|index| most(&|binder| binder.depths[index]));
        prop_assert_eq!([found.alternation_depth, found.emerson_lei_depth, found.nesting_depth], depths, "{}", formula);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_feedback_vertex_set_of_small_models_is_exact(system in systems(11), has_loops: bool) {
        let system = system.restricted(|source, target| has_loops || source != target);
        let least = system.feedback_vertex_number();
        prop_assert_eq!(model(&system.to_aut()).summary(&Budget::new()).unwrap().feedback_vertex_set, least..=least);
    }
}

#[test]
fn a_summary_names_what_alternates() {
    let summary = property("[true*] nu X. (<b*.a>X && mu Y. Y)").summary(&Budget::new()).unwrap();
    assert_eq!(summary.alternations, [["nu X", "mu <...*>"]]);
    assert!(!summary.guarded);
    let system = property("mu A = <a>B; nu B = [b]B && A; nu C = <c>C; init A;")
        .summary(&Budget::new())
        .unwrap();
    assert_eq!(system.alternations, [["mu A", "nu B"]]);
    assert_eq!(
        (system.sigma, system.pi, system.emerson_lei_depth, system.guarded),
        (2, 3, 2, true)
    );
    assert_eq!(property("nu X. mu Y. (<a>X || <b>Y)").summary(&Budget::new()).unwrap().size, 7);
}

#[test]
fn large_models_get_bounds_that_hold() {
    let bounds = |family, arguments: &[u64]| {
        generated_model(family, arguments, 4).summary(&Budget::new()).unwrap().feedback_vertex_set
    };
    assert_eq!(bounds("dagostino-lenzi", &[10]), 11..=11);
    assert_eq!(bounds("nested-word", &[50_000]), 1..=1);
    assert!(*bounds("bdag", &[5, 20_000]).start() <= 5);
    let random = bounds("random-model", &[50_000]);
    assert!(*random.start() > 0 && random.start() <= random.end());
    let sparse = model("des (0,2,4000000000)\n(0,a,7)\n(7,a,0)\n").summary(&Budget::new()).unwrap();
    assert_eq!((sparse.deadlocks, sparse.largest_scc), (3_999_999_998, 2));
}
