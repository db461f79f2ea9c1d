//! CTL against its meaning on maximal paths.

use munu::{Budget, Checker, Error, Format, Input, Property};
use proptest::prelude::*;

use crate::check::evidence::replay;
use crate::reference::{System, systems};
use crate::support::{assert_contains, model, path, seeded, verdicts};

#[derive(Clone, Debug)]
enum Ctl {
    Atom(usize),
    Not(Box<Ctl>),
    Or(Box<Ctl>, Box<Ctl>),
    /// The path quantifier and the operator. Only `U` uses its first operand.
    Path(char, char, Box<Ctl>, Box<Ctl>),
}

impl Ctl {
    fn text(&self) -> String {
        match self {
            Ctl::Atom(index) => ["p", "q", "<a>true"][*index].to_owned(),
            Ctl::Not(f) => format!("!{}", f.text()),
            Ctl::Or(f, g) => format!("({} || {})", f.text(), g.text()),
            Ctl::Path(paths, 'U', f, g) => format!("{paths}[{} U {}]", f.text(), g.text()),
            Ctl::Path(paths, operator, _, g) => format!("{paths}{operator} {}", g.text()),
        }
    }

    fn holds(&self, state: usize, system: &System) -> bool {
        let (paths, operator, f, g) = match self {
            Ctl::Atom(2) => {
                return system.edges.iter().any(|edge| (edge.0, edge.1) == (state, 'a'));
            }
            Ctl::Atom(index) => return system.marks[state][*index],
            Ctl::Not(f) => return !f.holds(state, system),
            Ctl::Or(f, g) => return f.holds(state, system) || g.holds(state, system),
            Ctl::Path(paths, operator, f, g) => (paths, operator, f, g),
        };
        let [f, g] = [f, g].map(|operand| {
            Vec::from_iter((0..system.size).map(|state| operand.holds(state, system)))
        });
        let satisfies = |path: &Vec<usize>| match operator {
            'X' => path.get(1).map_or(*paths == 'A', |&next| g[next]),
            'F' => path.iter().any(|&state| g[state]),
            'G' => path.iter().all(|&state| g[state]),
            _ => path.iter().find(|&&state| g[state] || !f[state]).is_some_and(|&state| g[state]),
        };
        let all = maximal_paths(vec![state], system);
        if *paths == 'A' { all.iter().all(satisfies) } else { all.iter().any(satisfies) }
    }
}

/// Those that extend `path` up to a dead end, or up to a repeated state, from where they loop.
fn maximal_paths(path: Vec<usize>, system: &System) -> Vec<Vec<usize>> {
    let (last, before) = path.split_last().unwrap();
    let next = Vec::from_iter(
        (0..system.size)
            .filter(|&to| system.edges.iter().any(|edge| (edge.0, edge.2) == (*last, to))),
    );
    if next.is_empty() || before.contains(last) {
        return vec![path];
    }
    next.into_iter()
        .flat_map(|state| maximal_paths([&path[..], &[state]].concat(), system))
        .collect()
}

fn ctls() -> impl Strategy<Value = Ctl> {
    (0..3usize).prop_map(Ctl::Atom).prop_recursive(3, 10, 2, |inner| {
        let (boxed, one_of) = (inner.prop_map(Box::new), |text: &str| proptest::sample::select(Vec::from_iter(text.chars())));
        prop_oneof![
            1 => boxed.clone().prop_map(Ctl::Not),
            1 => (boxed.clone(), boxed.clone()).prop_map(|(f, g)| Ctl::Or(f, g)),
            4 => (one_of("AE"), one_of("XFGU"), boxed.clone(), boxed).prop_map(|(paths, operator, f, g)| Ctl::Path(paths, operator, f, g)),
        ]
    })
}

fn parse(text: &str) -> Result<Property, Error> {
    Property::read(Input::text("ctl", text).format(Format::Ctl), &Budget::new())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn operators_range_over_maximal_paths(formula in ctls(), system in systems(5)) {
        let (model, property) = (model(&system.to_fsm()), parse(&formula.text()).unwrap());
        let expected = Vec::from_iter((0..system.size).map(|state| formula.holds(state, &system)));
        prop_assert_eq!(verdicts(&model, &property), expected, "{}", formula.text());
        let explanation = Checker::new(&model).prepare(&property).unwrap().explain().unwrap().explanation();
        replay(&explanation, &system);
        prop_assert!(explanation.lines.iter().all(|line| formula.text().contains(&line.part) || line.part.contains("...")));
    }
}

#[test]
fn explanations_and_errors_speak_of_ctl() {
    let (model, property) =
        (path(&["request", "work"]), parse("AG (<request>true => AF <grant>true)").unwrap());
    let explanation =
        Checker::new(&model).prepare(&property).unwrap().explain().unwrap().explanation();
    assert_contains(&explanation, "2 is a deadlock");
    assert_contains(&explanation, "AF <grant>true");
    assert_contains(parse("A[p q]").unwrap_err(), "1:5: expected an operator or `U`");
    assert_contains(parse("AG mu X. X").unwrap_err(), "CTL has no `mu`");
}
