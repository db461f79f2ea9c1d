//! MCL version 4: its patterns, its data, and what is refused.

use munu::{Budget, Checker, ErrorKind, Format, Input, Model};
use proptest::prelude::*;

use super::mcl;
use crate::reference::mcl::random_case;
use crate::support::{assert_contains, model, seeded, text_of, verdicts};

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn formulas_with_data_mean_what_their_definition_says(seed in any::<u64>()) {
        let (system, formula) = random_case(seed);
        let text = formula.to_string();
        let property = mcl(&text).unwrap();
        let model = model(&system.to_aut());
        let expected = formula.verdicts(&system);
        prop_assert_eq!(&verdicts(&model, &property), &expected, "{}\n{}", text, system.to_aut());

        let outcome = Checker::new(&model).with_evidence(true).check(&property).unwrap();
        prop_assert_eq!(outcome.holds(), expected[0]);
    }
}

fn one_step(label: &str) -> Model {
    model(&format!("des (0, 1, 2)\n(0, \"{label}\", 1)\n"))
}

#[track_caller]
fn holds_on(label: &str, formula: &str) -> bool {
    let property = mcl(formula).unwrap_or_else(|error| panic!("{formula}: {error}"));
    munu::check(&one_step(label), &property)
        .unwrap_or_else(|error| panic!("{formula}: {error}"))
        .holds()
}

#[test]
fn patterns_match_by_gate_number_and_type() {
    for (pattern, label, expected) in [
        ("G", "G", true),
        ("G", "G !1", false),
        ("{G...}", "G", true),
        ("{G...}", "G!1", true),
        ("{G...}", "GO !1", false),
        ("{ ... }", "i", true),
        ("tau", "i", true),
        ("tau", "tau", true),
        ("{ G ?any }", "G !1 !2", false),
        ("{ G !1 ... !1 }", "G !1", false),
        ("{ G !1 ... !1 }", "G !1 !x !01", true),
        ("{ ... !true }", "G!true", true),
        ("{ ?any !3 }", "H !3", true),
        (r#"{ !"G" ?any }"#, "G !x", true),
        ("{ G ?any of nat }", "G !+3", false),
        ("{ G ?any of int }", "G !+3", true),
        ("{ G ?any of int }", "G !3", true),
        ("{ G ?any of string }", "G !3", false),
        ("{ G !-3 }", "G !-3", true),
        ("{ G !3 of int }", "G !+3", true),
        ("{ G !0.25 }", "G !2.5E-1", true),
        ("{ G ?r:real where r > 1 }", "G !1.5", true),
        ("{ G !'!' ?c:char where c < 'b' }", "G !'!' !'a'", true),
        (r#"{ G !"a!b" }"#, r#"G !"a!b""#, true),
        (r#"{ G !"CONS (1, NIL)" }"#, "G !CONS (1, NIL)", true),
        (r#"{ G ?"READ" | "WRITE" }"#, "G !WRITE", true),
        ("{ G ?1 | 3 }", "G !2", false),
        ("{ G ?-1 | 3 }", "G !+3", true),
        ("{ G (!1 ?y:Nat) where y > 1 }", "G !1 !2", true),
        ("{ G ?x:nat !x + 1 }", "G !1 !2", true),
        ("{ G ?x:nat !x * x }", "G !3 !9", true),
        ("{ G ?x:nat ?y:nat where x = y }", "G !1 !2", false),
        ("G xor { G ... }", "G !1", true),
    ] {
        assert_eq!(
            holds_on(label, &format!("< {pattern} > true")),
            expected,
            "{pattern} on {label}"
        );
    }
}

#[test]
fn data_has_the_operators_and_functions_of_mcl() {
    for truth in [
        "1 + 2 * 3 = 9",
        "(7 / 2 = 3) and (7 % 2 = 1) and (2 ^ 10 = 1024) and (succ (1) = 2)",
        "(-7 / 2 = -3) and (-7 % 2 = -1) and (ABS (-2) = 2) and (sign (-2) = -1)",
        "1 of int - 2 = -1",
        "1.5 / 3 = 0.5",
        "(1 < 2) xor (2 < 1)",
        "(true = (1 <= 1)) and not (1 >= 2) and (false < true)",
        "(0 > 0) implies (0 - 1 > 0)",
        "let a, b:nat := 2, c:bool := TRUE in let a:nat := a + b in c and a = 4 end let end let",
        "2 isin insert (2, empty)",
        "not (2 isin remove (2, insert (2, empty)))",
        "insert (1, empty) < (insert (2, empty) union insert (1, empty))",
        "not (insert (1, empty) <= insert (2, empty))",
        "(insert (1, empty) inter insert (2, empty)) = (insert (1, empty) diff insert (1, empty))",
        r#"(length ("abc") = 3) and empty ("") and (concat ("a", "b") = "ab") and ("ab" < "b")"#,
        r#"(index ("abab", "b") = 2) and (rindex ("abab", "ab") = 3) and (index ("a", "b") = 0)"#,
        r#"(prefix ("abc", 2) = "ab") and (suffix ("abc", 2) = "bc") and (nth ("abc", 1) = 'a')"#,
        r#"(substr ("abcd", 2, 2) = "bc") and ("\x41\101\n" = "AA\012")"#,
        "case 5 in 1 | 2 -> false | n:nat where n > 5 -> false | any -> true | 5 -> false end case",
        "case 5 in 1 -> false end case",
        "if false then false elsif < G > true then true else false end if",
        "forall b:bool, m, n:nat among { 1 ... 2 } . (b or (m + n < 5))",
        "mu X (s:natset := empty) . ((3 isin s) or X (insert (3, s)))",
        "let max:nat := 1 in < G { max } > true and < G { 2, max } . G > true end let",
        "@ (nil)",
        // Version 3 does not reserve the words of version 4.
        "nu let . nu end . (let and end)",
    ] {
        assert!(holds_on("G", truth), "{truth}");
        assert!(!holds_on("G", &format!("not ({truth})")), "{truth}");
    }
}

#[test]
fn a_value_that_mcl_leaves_open_gives_no_verdict() {
    for formula in ["0 - 1 = 0", "1 / 0 = 0", r#"nth ("a", 2) = 'a'"#] {
        let error = munu::check(&one_step("G"), &mcl(formula).unwrap()).unwrap_err();
        assert_contains(error, "p.mcl:1:1");
    }
}

#[test]
fn mistakes_and_unread_constructs_are_named() {
    for (text, cause) in [
        ("< { G ?x:nat }* > x > 0", "does not leave `*`"),
        ("< { G ?x:nat } | H > x > 0", "no variable `x`"),
        ("< not { G ?x:nat } . { G !x } > true", "no variable `x`"),
        ("forall x:bool . x and x", "needs brackets"),
        ("< { G !READ } > true", "\"READ\""),
        ("< { G ?READ } > true", "`READ` is no pattern"),
        ("< { G ?x:Colour } > true", "no type `Colour`"),
        ("< { G ?x:nat where x = 1 and x = 2 } > true", "one precedence"),
        ("< { G ... !1 ... } > true", "at most once"),
        ("< { G ?s:natset } > true", "natset"),
        ("< { G !'ab' } > true", "one character"),
        ("mu X (n:nat := -1) . X (n)", "has type int"),
        ("mu X (n:nat := 1) . X", "takes 1 argument"),
        ("length (1) = 1", "`length (string)`"),
        ("1 + 1", "type bool"),
        ("12ab = 1", "no number"),
        ("nu X . if X then true end if", "bound outside it"),
        ("nu X . < if X then G end if > true", "bound outside it"),
        ("<< tau >> true", "cannot name `tau`"),
        ("< for n:nat from 0 to 2 do G end for > true", "`for`"),
        ("< loop G end loop > true", "`loop`"),
        ("prob G is >= 1 end prob", "version 5"),
        ("NEVER (G)", "library standard.mcl"),
        ("macro M () = G end_macro", "only macros"),
        ("let x:nat := 1 in true end if", "expected `let`"),
    ] {
        assert_contains(mcl(text).expect_err(text), cause);
    }
}

#[test]
fn only_patterns_that_look_at_offers_need_a_model() {
    let plain = mcl("< G { 2 } . { H ... } > true").unwrap().simplified(&Budget::new()).unwrap();
    assert_eq!(text_of(&plain, Format::Mcl), "<\"G\"> <\"G\"> <'H *\\(!.*\\)\\{0,1\\}'> true\n");
    let error = mcl("< { G !1 } > true").unwrap().to_text(Format::Mcf, &Budget::new());
    assert_contains(error.unwrap_err(), "without a model");
}

#[test]
fn a_pattern_that_matches_nothing_is_warned_of_where_it_is_written() {
    let text = "library standard.mcl end_library\nINEVITABLE ({ G ?b:bool }) and [[ G ]] true";
    let outcome = munu::check(&one_step("G !1"), &mcl(text).unwrap()).unwrap();
    let warnings: Vec<String> = outcome.warnings().iter().map(ToString::to_string).collect();
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert_contains(&warnings[0], "p.mcl:2:13: `{ G ?b:bool }` matches no label");
    assert_contains(&warnings[1], "p.mcl:2:35: `G` matches no label");
}

#[test]
fn mcl_can_be_checked_on_a_specification() {
    let specification = "sort D = struct d; map n, s: D; act G, H; init G . tau . H . delta;";
    let input = Input::text("s.mcrl2", specification).format(Format::Mcrl2);
    let model = Model::read(input, &Budget::new()).unwrap();
    let property = mcl(r#"<< { ?g:string } . { ?h:string where g < h } >> true"#).unwrap();
    assert!(munu::check(&model, &property).unwrap().holds());
}

#[test]
fn shared_and_nested_parts_stay_small_or_are_refused() {
    let choices = "({ G ?x:nat } | { H ?x:nat }) . { G !x }* . ".repeat(200);
    assert!(holds_on("G !1", &format!("[ {choices} G ] not true")));
    let conditions = "if ".repeat(200) + "true" + &" then true else false end if".repeat(200);
    assert!(holds_on("G", &conditions));
    let long = "{ G ?x:nat } . { G !x } . ".repeat(20_000);
    assert!(holds_on("G !1", &format!("[ {long} G ] false")));

    let doubling = "let x:nat := x + x in ".repeat(100) + "x = 0" + &" end let".repeat(100);
    for text in [
        format!("let x:nat := 1 in {doubling} end let"),
        format!("< G {} > true", "{ 2 }".repeat(100_000)),
        "< if ".repeat(100_000),
    ] {
        assert_eq!(mcl(&text).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn the_label_i_is_internal_only_where_cadp_may_have_written_it() {
    let no_tau = mcl("[ tau ] false").unwrap();
    let input = Input::text("s.mcrl2", "act i; init i . delta;").format(Format::Mcrl2);
    let specification = Model::read(input, &Budget::new()).unwrap();
    assert!(munu::check(&specification, &no_tau).unwrap().holds());
    assert!(!munu::check(&one_step("i"), &no_tau).unwrap().holds());
    assert!(Checker::new(&one_step("i")).tau("hidden").check(&no_tau).unwrap().holds());
    assert_contains(
        &munu::check(&one_step("TAU"), &no_tau).unwrap().warnings()[0],
        "matches no label",
    );
}

#[test]
fn an_offer_without_a_value_matters_only_where_a_step_could_have_it() {
    let check = |labels: &str, formula| {
        let count = labels.lines().count();
        munu::check(&model(&format!("des (0, {count}, 3)\n{labels}")), &mcl(formula).unwrap())
    };
    let two_loops = "(0, \"P !1\", 1)\n(1, \"G !1\", 0)\n(0, \"P !2\", 2)\n(2, \"G !2\", 0)\n";
    assert!(
        check(two_loops, "[ { P ?x:nat } . { G ?y:nat where y - x > 0 } ] false").unwrap().holds()
    );
    let negated = "[ { P ?x:nat } ] < not { G ?y:nat where y - x > 0 } > true";
    assert!(check(two_loops, negated).unwrap().holds());
    let predecessor = "[ { P ?x:nat } . { G !x - 1 } ] false";
    assert!(
        !check("(0, \"P !0\", 1)\n(0, \"P !1\", 2)\n(2, \"G !0\", 0)\n", predecessor)
            .unwrap()
            .holds()
    );
    assert_contains(
        check("(0, \"P !0\", 1)\n(1, \"G !0\", 0)\n", predecessor).unwrap_err(),
        "below 0",
    );
}

#[test]
fn messages_speak_of_the_users_text() {
    let outcome =
        munu::check(&one_step("PUT !1"), &mcl("< { PUTT ?any } > true").unwrap()).unwrap();
    assert_contains(&outcome.warnings()[0], "labels such as `PUT !1`");
    let checker_budget = Budget::new().max_size(1000);
    let ticking = model("des (0, 1, 1)\n(0, T, 0)\n");
    let error =
        Checker::new(&ticking).budget(checker_budget).check(&mcl("< T { 99999 } > true").unwrap());
    assert_contains(error.unwrap_err(), "p.mcl:1:7");
}

#[test]
fn without_a_model_the_label_i_is_internal() {
    let implies =
        |one, other| munu::Reasoner::new().implies(&mcl(one).unwrap(), &mcl(other).unwrap());
    assert!(implies("< \"i\" > true", "< tau > true").unwrap());
    assert!(!implies("< G > true", "< tau > true").unwrap());
    assert!(!implies("< tau > true", "< G > true").unwrap());
}
