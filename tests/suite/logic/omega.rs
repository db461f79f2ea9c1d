//! Every construction on words against direct evaluation on lassos.

use munu::{
    Branching, Budget, Checker, Class, Collapse, Construction, ErrorKind, Event, Format, Property,
    Reasoner, WordClasses,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::reference::{
    Lasso, System, alternating, automata, formulas, lassos, ltl_formulas, systems,
};
use crate::support::{assert_contains, ltl, model, path, property, reread, seeded, text_of};

fn accepts(property: &Property, word: &Lasso) -> bool {
    property.accepts(&word.word(), &Budget::new()).unwrap()
}

fn classes(property: &Property) -> WordClasses {
    property.classify(&Budget::new()).unwrap()
}

/// Each form of `original`, written and read again, has the words that `holds` says, and its promised shape.
fn assert_every_form(original: &Property, words: &[Lasso], holds: &dyn Fn(&Lasso) -> bool) {
    let budget = Budget::new().max_size(300);
    // A few random automata are too hard for a quick test.
    let Ok(class) = original.classify(&budget) else { return };
    let agrees = |name: &str, made: Result<Property, munu::Error>, is_same: bool| {
        let made = made
            .inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Limit, "{name}: {error}"))
            .ok()?;
        let read = reread(&made, Format::Hoa);
        for word in words {
            assert_eq!(
                accepts(&read, word),
                holds(word) == is_same,
                "{name} on {}:\n{}",
                word.word(),
                text_of(&made, Format::Hoa)
            );
        }
        Some(read.automaton_summary(&budget).unwrap())
    };
    agrees("as it is", Ok(original.clone()), true);
    agrees("dual", Ok(original.clone().negated()), false);
    let collapsed =
        Collapse::new().budget(budget.clone()).over(&original.clone().on_words(), Class::Words);
    assert!(
        agrees("collapse", collapsed.map(|collapsed| collapsed.property), true)
            .is_none_or(|summary| summary.weak)
    );
    for &branching in Branching::ALL {
        let Some(summary) =
            agrees(branching.name(), original.with_branching(branching, &budget), true)
        else {
            continue;
        };
        assert!(
            [branching, Branching::Deterministic].contains(&summary.branching)
                || branching == Branching::Alternating,
            "{branching}: {summary:?}"
        );
        let is_weak = match branching {
            Branching::Deterministic => class.obligation,
            Branching::Nondeterministic => class.persistence,
            Branching::Universal => class.recurrence,
            _ => true,
        };
        assert_eq!(summary.weak, is_weak, "{branching}: {class:?}");
        if branching == Branching::Deterministic {
            assert_eq!(summary.acceptance_sets <= 1, class.recurrence || class.persistence);
        }
        assert!(
            !class.safety
                || branching != Branching::Nondeterministic
                || summary.acceptance == "all"
        );
    }
    for &construction in Construction::ALL {
        let made = original.constructed(construction, &budget);
        if construction == Construction::UniversalWeak && !class.recurrence {
            assert!(made.is_err());
        } else if let Some(summary) = agrees(construction.name(), made, true) {
            let is_right = match construction {
                Construction::ThreeColours => summary.weak && summary.acceptance_sets == 3,
                Construction::UniversalWeak => {
                    summary.weak
                        && matches!(
                            summary.branching,
                            Branching::Universal | Branching::Deterministic
                        )
                }
                Construction::Breakpoint => {
                    summary.acceptance_sets <= 1
                        && matches!(
                            summary.branching,
                            Branching::Nondeterministic | Branching::Deterministic
                        )
                }
                _ => summary.weak,
            };
            assert!(is_right, "{construction}: {summary:?}");
        }
    }
    match Reasoner::new().over(Class::Words).witness(original).unwrap() {
        Some(witness) => assert!(holds(&Lasso::of(&witness.word.unwrap()))),
        None => assert!(!words.iter().any(holds)),
    }
    let dual = classes(&original.clone().negated());
    assert_eq!(
        [dual.safety, dual.guarantee, dual.recurrence, dual.persistence],
        [class.guarantee, class.safety, class.persistence, class.recurrence]
    );
}

/// A word as a system, in which a letter without `a` has the label `d`.
fn as_system(word: &Lasso) -> System {
    let edges = word
        .letters
        .iter()
        .enumerate()
        .map(|(at, letter)| (at, if letter & 4 == 0 { 'd' } else { 'a' }, word.next(at)));
    System {
        size: word.letters.len(),
        initial: 0,
        edges: edges.collect(),
        marks: word.letters.iter().map(|letter| [letter & 1 == 1, letter & 2 == 2]).collect(),
    }
}

/// The runs with at most `length` states before they repeat. One that meets a deadlock stays there.
fn runs(system: &System, states: Vec<usize>, letters: Vec<u8>, length: usize) -> Vec<Lasso> {
    let last = states[states.len() - 1];
    let mut found = Vec::new();
    let mut steps = Vec::from_iter(
        system.edges.iter().filter(|edge| edge.0 == last).map(|edge| (edge.1 == 'a', edge.2)),
    );
    if steps.is_empty() {
        steps.push((false, last));
    }
    steps.sort_unstable();
    steps.dedup();
    for (is_a, target) in steps {
        let letters = [&letters[..], &[letter(system, last, is_a)]].concat();
        found.extend(
            (0..states.len())
                .filter(|&at| states[at] == target)
                .map(|stem| Lasso { letters: letters.clone(), stem }),
        );
        if states.len() < length {
            found.extend(runs(system, [&states[..], &[target]].concat(), letters, length));
        }
    }
    found
}

fn letter(system: &System, state: usize, is_a: bool) -> u8 {
    u8::from(system.marks[state][0]) | u8::from(system.marks[state][1]) << 1 | u8::from(is_a) << 2
}

/// A `true` holds on all short runs, and a `false` comes with a run that fails.
fn assert_checked_on_runs(system: &System, property: &Property, holds: &dyn Fn(&Lasso) -> bool) {
    let model = model(&system.to_fsm());
    let evidence =
        Checker::new(&model).with_evidence(true).prepare(property).unwrap().explain().unwrap();
    assert_eq!(evidence.verify().unwrap(), None);
    if evidence.holds() {
        return assert!(runs(system, vec![system.initial], Vec::new(), 4).iter().all(holds));
    }
    let mut states = vec![system.initial];
    let mut letters = Vec::new();
    let mut places = Vec::new();
    for line in evidence.explanation().lines.iter().filter(|line| line.depth == 0) {
        places.push(letters.len());
        match &line.event {
            Event::Step { label, target, .. } => {
                letters.push(letter(system, line.state as usize - 1, label == "a"));
                states.push(*target as usize - 1);
            }
            Event::Loop(line) => return assert!(!holds(&Lasso { letters, stem: places[*line] })),
            _ => {}
        }
    }
    let length = states.len() + system.size;
    assert!(runs(system, states.clone(), letters, length).iter().take(50).all(|run| !holds(run)));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn automata_keep_their_words(automaton in automata(3), words in vec(lassos(), 10)) {
        assert_every_form(&property(&automaton), &words, &|word| automaton.accepts(word));
    }

    #[test]
    fn ltl_keeps_its_words(formula in ltl_formulas(2), words in vec(lassos(), 10)) {
        let original = ltl(&formula);
        let back = reread(&reread(&ltl(&formula), Format::Hoa), Format::Ltl);
        assert_every_form(&original, &words, &|word| formula.holds(word));
        prop_assert!(original.automaton_summary(&Budget::new()).unwrap().linear);
        for word in &words {
            prop_assert_eq!(accepts(&back, word), formula.holds(word));
            prop_assert_eq!(accepts(&reread(&original, Format::Mcf), word), formula.holds(word));
        }
    }

    #[test]
    fn the_mu_calculus_keeps_its_words(
        formula in prop_oneof![formulas(), alternating(3)],
        mut words in vec(lassos(), 10),
        actions: u64,
    ) {
        let letters = words.iter_mut().flat_map(|word| &mut word.letters);
        for (letter, bit) in letters.zip((0..64).cycle()) {
            if actions >> bit & 1 == 1 {
                *letter |= 4;
            }
        }
        // With one action named, no word has two at once.
        let text = formula.to_string().replace("cover", "C");
        let text = text.replace(['b', 'c'], "false").replace('C', "cover");
        assert_every_form(&property(text), &words, &|word| formula.evaluate(&as_system(word))[0]);
    }

    #[test]
    fn a_formula_that_gets_no_warning_speaks_of_every_run(
        formula in formulas(),
        systems in vec(systems(3), 5),
    ) {
        let written = property(&formula);
        if written.branching_warning(&Budget::new()).unwrap().is_none() {
            for system in &systems {
                let on_runs = munu::check(&model(&system.to_fsm()), &written.clone().on_words());
                prop_assert_eq!(on_runs.unwrap().holds(), formula.evaluate(system)[system.initial]);
            }
        }
    }

    #[test]
    fn a_model_satisfies_ltl_if_every_run_does(system in systems(4), formula in ltl_formulas(3)) {
        assert_checked_on_runs(&system, &ltl(&formula), &|run| formula.holds(run));
    }

    #[test]
    fn a_model_satisfies_an_automaton_if_every_run_does(system in systems(3), automaton in automata(2)) {
        assert_checked_on_runs(&system, &property(&automaton), &|run| automaton.accepts(run));
    }

    #[test]
    fn a_difference_is_a_word_of_just_one(
        automaton in automata(2),
        formula in ltl_formulas(2),
        words in vec(lassos(), 20),
    ) {
        let first = property(&automaton);
        let second = ltl(&formula);
        match Reasoner::new().difference(&first, &second).unwrap() {
            Some(witness) => {
                let word = Lasso::of(&witness.word.unwrap());
                prop_assert_eq!(automaton.accepts(&word), witness.holds_in_first);
                prop_assert_ne!(formula.holds(&word), witness.holds_in_first);
            }
            None => prop_assert!(words.iter().all(|word| automaton.accepts(word) == formula.holds(word))),
        }
        let deterministic = second.with_branching(Branching::Deterministic, &Budget::new()).unwrap();
        prop_assert!(Reasoner::new().difference(&deterministic, &second).unwrap().is_none());
    }
}

#[test]
fn the_class_is_that_of_the_language_and_not_of_its_spelling() {
    for (text, wanted) in [
        ("X p", [true, true, true, true]),
        ("G p", [true, false, true, true]),
        ("(p U q) | G p", [true, false, true, true]),
        ("G F p | F G !p", [true, true, true, true]),
        ("p U q", [false, true, true, true]),
        ("G p | F q", [false, false, true, true]),
        ("G(p -> F q)", [false, false, true, false]),
        ("F G p", [false, false, false, true]),
        ("G F p -> G F q", [false, false, false, false]),
    ] {
        let WordClasses { safety, guarantee, recurrence, persistence, obligation, .. } =
            classes(&ltl(text));
        assert_eq!(
            ([safety, guarantee, recurrence, persistence], obligation),
            (wanted, wanted[2] && wanted[3]),
            "{text}"
        );
    }
}

#[test]
fn thirty_atoms_are_never_listed() {
    let each =
        |part: &dyn Fn(usize) -> String, sign: &str| Vec::from_iter((0..30).map(part)).join(sign);
    let budget = Budget::new().max_size(20_000);
    let even = ltl(format!(
        "G F ({}) & G ({})",
        each(&|i| format!("p{i}"), " xor "),
        each(&|i| format!("p{i}"), " | ")
    ));
    let automaton =
        reread(&even.with_branching(Branching::Deterministic, &budget).unwrap(), Format::Hoa);
    assert!(text_of(&automaton, Format::Hoa).len() < 20_000);
    assert!(
        Reasoner::new().budget(budget.clone()).difference(&automaton, &even).unwrap().is_none()
    );
    let fair = ltl(each(&|i| format!("G F p{i}"), " & "));
    assert!(
        Reasoner::new()
            .budget(budget.clone())
            .counterexample(&fair, &ltl("F p7"))
            .unwrap()
            .is_none()
    );
    assert!(fair.classify(&budget).unwrap().recurrence);
}

#[test]
fn a_blow_up_names_its_step() {
    let late = ltl("F(p & X[12] G q)");
    let error =
        late.with_branching(Branching::Deterministic, &Budget::new().max_size(100)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_contains(error, "determinising needs more than 100 states");
}

#[test]
fn a_linear_automaton_becomes_ltl_state_by_state() {
    assert_eq!(text_of(&property("nu X. <>X"), Format::Ltl), "1\n");
    assert_eq!(text_of(&property("mu X. (q || p && <>X)"), Format::Ltl), "p U q\n");
}

#[test]
fn a_run_stays_in_a_deadlock_without_a_label() {
    let holds = |text| munu::check(&path(&["send(d1, 2)", "b"]), &ltl(text)).unwrap().holds();
    assert!(holds("\"send(d1,2)\" & X b & X X G !b"));
    assert!(!holds("G F b"));
}

#[test]
fn at_most_one_action_holds_at_a_time() {
    let one = property("<a>true");
    let both = ltl("a & b");
    assert!(Reasoner::new().counterexample(&one, &ltl("a")).unwrap().is_none());
    assert!(
        Reasoner::new().counterexample(&both, &property("[a]false || [b]false")).unwrap().is_none()
    );
    assert!(Reasoner::new().counterexample(&both, &property("[a]false")).unwrap().is_some());
}
