//! The built-in libraries, against the same properties in LTL, and how macros are called.

use munu::Property;
use proptest::prelude::*;

use super::mcl;
use crate::reference::systems;
use crate::support::{ltl, model, path, property, seeded, verdicts};

/// Calls of macros, each with a formula of LTL that all runs satisfy just if the call holds.
const UNIVERSAL: [(&str, &str); 17] = [
    ("INEVITABLE (A)", "F A"),
    ("AFTER_1_INEVITABLE_2 (A, B)", "G (A -> X F B)"),
    ("NOT_1_BEFORE_2 (A, B)", "!A W (B & !A)"),
    ("NOT_1_TO_2_UNLESS_3 (A, B, c)", "G (A -> X (!B W (c & !B)))"),
    ("ALTERNATE_1_THEN_2 (a, b)", "(!b W a) & G (a -> X (!a W b)) & G (b -> X (!b W a))"),
    ("INEVITABLE_1_THEN_2 (A, B)", "!A U (A & X F B)"),
    ("INEVITABLE_1_WHERE_2 (A, [ c ] false)", "!A U (A & X !c)"),
    ("INEVITABLE_1_TIMES_2 (A, 2)", "F (A & X F A)"),
    ("ALWAYS_1_UNTIL_2 (A, B)", "A U B"),
    ("NEVER (A . B)", "!(A & X B)"),
    ("not SOME (true* . A)", "G !A"),
    ("AX_A (A, AX_A (B, true))", "A & X B"),
    ("AU_A_A (true, A, B, AX_A (c, true))", "A U (B & X c)"),
    ("not EU_A_A (true, A, B, EX_A (c, true))", "!(A U (B & X c))"),
    ("not EU_A (true, A, < B > true)", "!(A U B)"),
    ("AG ([ A ] false)", "G !A"),
    ("AF ([ true ] false)", "F !(a | b | c)"),
];

/// Calls that speak of states, each with a formula of the mu-calculus.
const BRANCHING: [(&str, &str); 5] = [
    ("FAIRLY (a)", "nu X. [!a]X && (mu Y. <a>true || <!a>Y)"),
    ("AFTER_1_FAIRLY_2 (a, b)", "[true*.a.!b*]<true*.b>true"),
    ("AU_A (< a > true, not c, < b > true)", "mu X. <b>true || (<a>true && [c]false && [true]X)"),
    ("EG (< a > true)", "nu X. <a>true && <true>X"),
    ("AG_A (b, < a > true)", "[b*]<a>true"),
];

/// `A` and `B` overlap, so that a step can count as both.
fn with_libraries(call: &str) -> Property {
    let macros = "macro A = (a or b) end_macro macro B () is (b or c) end_macro";
    mcl(&format!("library standard.mcl, actl.mcl end_library {macros} {call}")).unwrap()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_libraries_mean_what_cadp_documents(system in systems(4)) {
        let model = model(&system.to_aut());
        for (call, formula) in UNIVERSAL {
            let formula = ltl(formula.replace('A', "(a | b)").replace('B', "(b | c)"));
            prop_assert_eq!(verdicts(&model, &with_libraries(call)), verdicts(&model, &formula), "{}", call);
        }
        for (call, formula) in BRANCHING {
            prop_assert_eq!(verdicts(&model, &with_libraries(call)), verdicts(&model, &property(formula)), "{}", call);
        }
        for (call, formula) in [
            ("AX (false)", "false"),
            ("AU (EX (true), < a > true)", "AF <a>true"),
            ("EU (< a > true, AG (< b > true))", "E[<a>true U AG <b>true]"),
            ("EG (EF (< a > true))", "EG EF <a>true"),
        ] {
            let call = mcl(&format!("library ctl.mcl end_library {call}")).unwrap();
            prop_assert_eq!(verdicts(&model, &call), verdicts(&model, &Property::parse_ctl(formula).unwrap()), "{}", formula);
        }
    }
}

#[test]
fn captures_reach_the_later_arguments() {
    for call in [
        "AFTER_1_INEVITABLE_2 ({ PUT ?m:nat }, { GET !m })",
        "after_1_fairly_2 ({ PUT ?m:nat }, { GET !m })",
        "NOT_1_TO_2_UNLESS_3 ({ PUT ?m:nat }, STOP, { GET !m })",
        "INEVITABLE_1_WHERE_2 ({ PUT ?m:nat }, < { GET !m } > true)",
        "INEVITABLE_1_THEN_2 ({ PUT ?m:nat }, { GET !m })",
    ] {
        let holds = |labels| munu::check(&path(labels), &with_libraries(call)).unwrap().holds();
        assert!(holds(&["PUT !1", "GET !1", "STOP"]), "{call}");
        assert!(!holds(&["PUT !1", "GET !2", "STOP"]), "{call}");
    }
}

#[test]
fn a_macro_without_brackets_hides_no_variable_and_not_its_own_gate() {
    for text in [
        "macro PUT () = { PUT ?any } end_macro < PUT > true",
        "macro X () = false end_macro nu X . X",
        "library actl.mcl end_library nu Until . EU_A (true, true, Until)",
        "macro x (A) = false end_macro nu X (n:nat := 0) . X (n)",
        "macro M (R) = < R > true end_macro M ({ PUT ... } { 0, 1 })",
        "macro M = false end_macro macro M = true end_macro M",
    ] {
        assert!(munu::check(&path(&["PUT !1"]), &mcl(text).unwrap()).unwrap().holds(), "{text}");
    }
}

#[test]
fn a_users_own_library_wins() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("standard.mcl"), "macro NEVER (R) = true end_macro").unwrap();
    let file = folder.path().join("p.mcl");
    std::fs::write(&file, "library standard.mcl end_library NEVER (a)").unwrap();
    assert!(munu::check(&path(&["a"]), &Property::open(file).unwrap()).unwrap().holds());
}
