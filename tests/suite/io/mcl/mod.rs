//! CADP's formulas, read and written.

mod data;
mod libraries;

use munu::{Budget, Error, ErrorKind, Format, Input, Property};
use proptest::prelude::*;

use crate::reference::{alternating, formulas, systems};
use crate::support::{assert_contains, model, path, property, reread, seeded, text_of, verdicts};

fn mcl(text: &str) -> Result<Property, Error> {
    Property::read(Input::text("p.mcl", text).format(Format::Mcl), &Budget::new())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn written_formulas_are_read_back(formula in prop_oneof![formulas(), alternating(4)], mut system in systems(6)) {
        // MCL has no propositions, so each becomes a question about the transitions.
        for (state, marks) in system.marks.iter_mut().enumerate() {
            *marks = ['a', 'b'].map(|label| system.edges.iter().any(|edge| (edge.0, edge.1) == (state, label)));
        }
        let text = formula.to_string().replace('p', "(<a>true)").replace('q', "(<b>true)");
        let read = reread(&property(text), Format::Mcl);
        prop_assert_eq!(verdicts(&model(&system.to_aut()), &read), formula.evaluate(&system));
    }
}

#[test]
fn operators_group_as_in_cadp() {
    for (text, expected) in [
        ("false implies false implies false", "false"),
        ("true or false and false", "true"),
        ("false equ false or true", "false"),
        ("not <\"a\"> true equ [\"a\"] false", "[a]false || <a>true"),
        ("mu X . <\"a\"> X or true", "true"),
        ("<\"a\" | \"b\" . \"c\"> true", "<a>true || <b><c>true"),
        (
            "<not \"a\" and \"b\" *. nil . \"c\"?> [true] false",
            "<(!a && b)*>(<c>[true]false || [true]false)",
        ),
        ("<\"a\" . \"b\"> @", "nu S. <a><b>S"),
        ("[\"a\"+] -|", "mu S1. nu S2. [a](S1 && S2)"),
        ("(* a (* comment *) <\"a\" # \"b\"> true", "<ab>true"),
    ] {
        let simple = mcl(text).unwrap().simplified(&Budget::new()).unwrap();
        let expected = property(expected).simplified(&Budget::new()).unwrap();
        let unnumbered = |formula| text_of(formula, Format::Mcf).replace(['1', '2'], "");
        assert_eq!(unnumbered(&simple), unnumbered(&expected), "{text}");
    }
}

fn matches(action: &Property, label: &str) -> bool {
    munu::check(&path(&[label]), action).unwrap().holds()
}

#[test]
fn labels_match_as_in_cadp() {
    for (action, label, expected) in [
        (r#""a(1,2)""#, "a(1, 2)", false),
        (r#""SAY !\"hi\"""#, "SAY !\"hi\"", true),
        (r#""x\y""#, "x\\y", true),
        (r"'a(.*)'", "a(1, 2)", true),
        (r"'PUT !\(0!\)\{2\}'", "PUT !0!0!", true),
        (r"'a+|b?'", "a+|b?", true),
        (r"'^*[]a-c\][^[:digit:]]$'", "*\\x", true),
        (r"'PUT'", "PUT !1", false),
        (r#""a.b" # '.*'"#, "axb", false),
        (r#""a.b" # '.*'"#, "a.b c", true),
        (r#""a" equ "b""#, "c", true),
    ] {
        let read = mcl(&format!("<{action}> true")).unwrap();
        assert_eq!(matches(&read, label), expected, "{action}");
        for format in [Format::Mcl, Format::Mes] {
            assert_eq!(matches(&reread(&read, format), label), expected, "{action}");
        }
    }
}

#[test]
fn patterns_keep_their_labels_in_both_notations() {
    let labels = ["", "a", "ab", "abab", "get(1)", "put(12)", "put(x)", "a-]", "it's", "^", "a.b"];
    for pattern in [
        r"(get|put)\(\d+\)",
        r"^(ab)*$",
        r"a[\]\-]{2}",
        r"[^a-z]?",
        r"it\'s",
        r"a\.?b|.",
        r"(a|b)?b",
    ] {
        let original = property(format!("<'{pattern}'>true"));
        let as_mcl = reread(&original, Format::Mcl);
        let as_mcf = reread(&as_mcl, Format::Mcf);
        for label in labels {
            let expected = matches(&original, label);
            assert_eq!(matches(&as_mcl, label), expected, "{pattern} on {label}");
            assert_eq!(matches(&as_mcf, label), expected, "{pattern} on {label}");
        }
    }
}

#[test]
fn macros_are_substituted_and_libraries_included_once() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("base.mcl", "library more.mcl end_library\nmacro EF (F) = < true* > (F) end_macro\n");
    write(
        "more.mcl",
        "library base.mcl end_library\nmacro EF (A, F) = <A*> F end_macro macro BAD () = \n mu 7 end_macro",
    );
    write(
        "p.mcl",
        "library base.mcl, more.mcl end_library\nEF (EF (\"a\", <\"b\"> true and [\"c\"] false))",
    );
    let read =
        Property::open(folder.path().join("p.mcl")).unwrap().simplified(&Budget::new()).unwrap();
    assert_eq!(text_of(&read, Format::Mcf), "<true*>(<a*><b>true && [c]false)\n");
    write("p.mcl", "library base.mcl end_library BAD ()");
    assert_contains(
        Property::open(folder.path().join("p.mcl")).unwrap_err(),
        "more.mcl:3:5: expected the name",
    );
}

#[test]
fn what_does_not_translate_is_refused_by_name() {
    for (text, cause) in [
        (r"<'\(a\)\1'> true", "back-references"),
        ("p", "no propositions"),
        ("nu X . <true> true and X", "needs parentheses"),
        ("nu X . (X equ true)", "not monotone"),
        ("library absent.mcl end_library true", "cannot find the library `absent.mcl`"),
        ("macro M (A) = A end_macro M (true, true)", "no macro `M` has 2 parameters"),
        ("(* true", "not closed"),
    ] {
        assert_contains(mcl(text).unwrap_err(), cause);
    }
    for (text, cause) in
        [("p && <a>true", "no propositions"), ("<'(a|bc)*'>true", "alternatives inside")]
    {
        assert_contains(property(text).to_text(Format::Mcl, &Budget::new()).unwrap_err(), cause);
    }
    for endless in
        ["macro M (A) = M (A) end_macro M (true)", "macro M (A) = M (A or A) end_macro M (true)"]
    {
        assert_eq!(mcl(endless).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn deep_and_cut_off_formulas_are_answered_or_refused() {
    let text = r#"macro M (A) = [A*] end_macro M ('a[b]' # "c") nu X . (<not "a"? | nil> @ and X)"#;
    assert!((0..text.len()).all(|end| mcl(&text[..end]).is_err() || end > text.len() - 3));
    let chain = mcl(&("<\"a\"> true equ ".repeat(50_000) + "true")).unwrap();
    assert!(matches(&chain, "b"));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn looping_operators_mean_what_the_alternation_did(
        is_universal: bool,
        priorities in proptest::collection::vec(any::<bool>(), 2..5),
        steps in proptest::collection::vec((0..4usize, 0..4usize, 0..5usize), 4..9),
        system in systems(6),
    ) {
        // Each equation has steps to others, or an exit, all under one player.
        let (join, open, close) = if is_universal { ("&&", '[', ']') } else { ("||", '<', '>') };
        let mut text = String::new();
        for (number, &is_greatest) in priorities.iter().enumerate() {
            let mut operands = vec![is_universal.to_string()];
            for &(_, action, target) in steps.iter().filter(|step| step.0 % priorities.len() == number) {
                let then = if target < priorities.len() { format!("X{target}") } else { "<c><c>true".to_owned() };
                operands.push(format!("{open}{}{close}{then}", ["a", "b", "!a", "b || c"][action]));
            }
            text += &format!("{} X{number} = {};", if is_greatest { "nu" } else { "mu" }, operands.join(join));
        }
        let original = property(text + "init X0;");
        prop_assert_eq!(original.caveats(Format::Mcl, &Budget::new()).unwrap(), []);
        let model = model(&system.to_aut());
        prop_assert_eq!(verdicts(&model, &reread(&original, Format::Mcl)), verdicts(&model, &original));
    }
}

#[test]
fn fairness_is_written_with_the_looping_operator() {
    let written = |text| text_of(&property(text), Format::Mcl);
    assert_eq!(written("nu X. mu Y. (<a>X || <b>Y)"), "<\"b\"* . \"a\"> @\n");
    assert_contains(written("nu X. mu Y. nu Z. ([a]X && [b]Y && [c]Z)"), r#"["c"* . "b"] -|"#);
    let two_players = property("nu X. mu Y. (<a>X || [b]Y)");
    assert_contains(&two_players.caveats(Format::Mcl, &Budget::new()).unwrap()[0], "alternates");
}

/// Each equation uses the next one twice, so the formula doubles with each.
fn doubling(count: usize) -> Property {
    let equation = |n: usize| format!("mu X{n} = <a>X{0} || [b]X{0} || <c>X{n};", n + 1);
    property(
        (0..count).map(equation).collect::<String>()
            + &format!("nu X{count} = <a>X{count}; init X0;"),
    )
}

#[test]
fn repeated_parts_become_macros_or_get_a_warning() {
    let budget = Budget::new();
    let long = doubling(12);
    let text = text_of(&long, Format::Mcl);
    assert!(text.starts_with("macro PART_1 () = ") && text.len() < 2000, "{text}");
    assert_eq!(long.caveats(Format::Mcl, &budget).unwrap(), []);
    let simple =
        |own: &Property| text_of(&own.simplified(&budget).unwrap(), Format::Mes).lines().count();
    assert_eq!(simple(&reread(&long, Format::Mcl)), simple(&long));
    for length in 10..15 {
        let chain = path(&vec!["b"; length]);
        assert_eq!(verdicts(&chain, &reread(&long, Format::Mcl)), verdicts(&chain, &long));
    }

    assert_contains(
        &long.caveats(Format::Mcf, &budget).unwrap()[0],
        "times as long as its equations",
    );
    assert_eq!(doubling(5).caveats(Format::Mcf, &budget).unwrap(), []);
    assert!(!text_of(&doubling(3), Format::Mcl).contains("macro"));
}
