//! HOA, LTL and words as texts: their spellings, and the errors in them.

use munu::{Budget, ErrorKind, Format, Input, Property, Reasoner, Word};

use crate::support::{assert_contains, ltl, property, text_of};

fn are_equivalent(one: &Property, other: &Property) -> bool {
    Reasoner::new().difference(one, other).unwrap().is_none()
}

fn read_all(text: &str, format: Format) -> Result<Vec<Property>, munu::Error> {
    Property::read_all(Input::text("in", text).format(format), &Budget::new())
}

const HEAD: &str = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0)";

#[test]
fn labels_and_marks_can_stand_on_states_or_edges_or_be_left_out() {
    for text in [
        format!("{HEAD} --BODY-- State: 0 [0&!1] 0 {{0}} [!(0&!1)] 0 --END--"),
        format!("{HEAD} --BODY-- State: 0 0 0 {{0}} 0 0 --END--"),
        format!("{HEAD} Start: 1 --BODY-- State: [t] 1 \"waiting\" 0 1 State: [0&!1] 0 {{0}} 0 1 --END--"),
        "/* a /* nested */ comment */ HOA: v1.1 Alias: @a 0 Alias: @x-1 @a&!1 tool: \"x\" 1 properties: !weak deterministic weak\nacc-name: co-Buchi AP: 2 \"a\" \"b\" Acceptance: 2 Inf(!1) | f Start: 0 --BODY-- State: 0 [@x-1] 0 [t] 0 {1} --END--".to_owned(),
    ] {
        assert!(are_equivalent(&property(&text), &ltl("GF(a & !b)")), "{text}");
    }
}

#[test]
fn writing_keeps_names_and_corrects_hints() {
    let text = "HOA: v1 name: \"a \\\"b\\\"\" Start: 0 AP: 1 \"x\\\\y\" controllable-AP: 0 acc-name: Buchi properties: deterministic weak\nAcceptance: 3 (Inf(2) | Inf(0)) & (Inf(2) | Fin(1)) --BODY-- State: 0 \"only\" [t] 0 {1} [0] 0 {2} --END--";
    let written = text_of(&property(text), Format::Hoa);
    let wanted = "HOA: v1\nname: \"a \\\"b\\\"\"\nStates: 1\nStart: 0\nAP: 1 \"x\\\\y\"\ncontrollable-AP: 0\nacc-name: parity max even 3\nAcceptance: 3 Inf(2) | (Fin(1) & Inf(0))\nproperties: trans-labels explicit-labels trans-acc colored complete\n--BODY--\nState: 0 \"only\"\n[t] 0 {1}\n[0] 0 {2}\n--END--\n";
    assert_eq!(written, wanted);
    assert_eq!(text_of(&property(&written), Format::Hoa), wanted);
}

#[test]
fn a_stream_skips_what_is_aborted() {
    let text = format!(
        "{HEAD} --BODY-- State: 0 [0 --ABORT--\n{HEAD} --BODY-- State: 0 {{0}} [0] 0 --END--\nHOA: v1 States: 0 Acceptance: 0 t --BODY-- --END--"
    );
    let all = read_all(&text, Format::Hoa).unwrap();
    assert!(
        all.len() == 2
            && are_equivalent(&all[0], &ltl("G a"))
            && are_equivalent(&all[1], &ltl("0"))
    );
    assert_contains(Property::parse(&text).unwrap_err(), "expected one property, but this holds 2");
    assert_eq!(
        read_all("# requirements\nG a\n  & F b\nUp U b /* last */\n", Format::Ltl).unwrap().len(),
        2
    );
}

#[test]
fn an_unknown_capital_header_is_a_warning() {
    assert_contains(
        &property(format!("{HEAD} Fairness: 1 --BODY-- State: 0 --END--")).warnings()[0],
        "munu ignores `Fairness`",
    );
}

#[test]
fn errors_in_hoa_give_their_position() {
    for (rest, place, cause) in [
        ("--BODY-- State: 0 [2] 0 --END--", 20, "there is no atom 2"),
        ("--BODY-- State: 0 [0] 0 {1} --END--", 26, "there is no set 1"),
        ("--BODY-- State: 0 [0] 1 --END--", 23, "no `State: 1`"),
        ("States: 2000000000 --BODY-- State: 0 --END--", 9, "no `State: 1`"),
        ("States: 1 --BODY-- State: 0 [t] 7 --END--", 33, "there is no state 7"),
        ("--BODY-- State: 0 State: 0 --END--", 26, "a second entry"),
        ("--BODY-- State: 0 0 0 --END--", 17, "2^2 letters"),
        ("--BODY-- State: 0 [0] 0 0 --END--", 25, "either all edges"),
        ("--BODY-- State: 0 [@x] 0 --END--", 20, "`@x` is not defined"),
        ("--BODY-- State: 00", 17, "no leading zero"),
        ("--BODY-- State: 0 [0] 0", 24, "found the end of the input"),
        ("AP: 0 --BODY--", 1, "`AP:` twice"),
    ] {
        let error = Property::parse(&format!("{HEAD}\n{rest}")).unwrap_err();
        assert_contains(&error, cause);
        assert_eq!(
            error.diagnostic().place().map(|at| (at.line, at.column)),
            Some((2, place)),
            "{rest}"
        );
    }
}

#[test]
fn no_prefix_of_an_automaton_is_one() {
    let text = text_of(&ltl("\"é\" U G b"), Format::Hoa);
    assert!(
        text.trim_end().char_indices().all(|(end, _)| read_all(&text[..end], Format::Hoa).is_err())
    );
}

#[test]
fn ltl_is_read_as_spot_reads_it() {
    for (text, meaning) in [
        ("GFa", "G(F(a))"),
        ("[]<>a => ~b", "(G F a) -> !b"),
        ("a U b U c", "a U (b U c)"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("Fa U b & c | d xor e <-> f", "((((F a) U b) & c) | (d xor e)) <-> f"),
        ("(a)U(b) /\\ a V b", "(a U b) & (a R b)"),
        ("a Ub WXc", "a U (b W X c)"),
        ("X[2]a && X[!]TRUE", "X X a"),
        ("aUb | F1 | False", "\"aUb\" | \"F1\""),
        ("F[1..2] a", "X a | X X a"),
        ("G [2:0!] a", "a & X a & X X a"),
        ("F[2..] a & G[1 to $] b", "X X F a & X G b"),
        ("F[0..1] G[1,1] F a U b", "(X F a | X X F a) U b"),
        ("F[]a", "F G a"),
        ("XORa | XOR", "X \"ORa\" | X \"OR\""),
        ("FalseU a | Falsehood", "a | \"Falsehood\""),
        ("a XOR b", "a xor b"),
        ("a=0 U \"b\"=1 & c\u{305}", "(!a U b) & !c"),
        ("◻⋄a ⟹ ♢Ⓧb", "G F a -> F X b"),
        ("1U a & (b U1U c)", "F a & (b U F c)"),
        ("□(a → ◇“b c”)", "G(a -> F \"b c\")"),
    ] {
        assert!(are_equivalent(&ltl(text), &ltl(meaning)), "{text}");
    }
    for (text, column, cause) in [
        ("G(a -> ", 7, "expected a formula"),
        ("F send(d1)", 7, "needs quotes"),
        ("a b", 3, "expected an operator"),
        ("a U \"b", 5, "not closed"),
        ("F[2] a", 2, "expected a range"),
        ("X[1..2] a", 2, "expected a number"),
        ("G[0..1 a", 2, "not closed"),
        ("G(pc == critical)", 6, "within `val`"),
        ("G(n != 1)", 5, "within `val`"),
        ("G n=10", 4, "within `val`"),
        ("G val(n == )", 12, "expected a value"),
        ("{a;b}", 1, "PSL"),
    ] {
        let error = Property::parse_ltl(text).unwrap_err();
        assert_contains(format!("{error} {:?}", error.diagnostic().help()), cause);
        assert_eq!(error.diagnostic().place().map(|at| at.column), Some(column), "{text}");
    }
}

#[test]
fn ranges_take_linear_space_and_have_a_limit() {
    let nested = ltl(format!("{}a", "F[0..3] G[0..1] ".repeat(100)));
    assert!(nested.accepts(&"1; 1; cycle{a}".parse().unwrap(), &Budget::new()).unwrap());
    for text in ["X[1000001] a", "F[0..99999999999999999999] a", "X[600000] G[600000..] a"] {
        assert_eq!(Property::parse_ltl(text).unwrap_err().kind(), ErrorKind::Limit, "{text}");
    }
}

#[test]
fn deep_formulas_need_no_stack() {
    let deep = ltl(format!("{}a{}", "X(".repeat(50_000), ")".repeat(50_000)));
    assert!(deep.accepts(&"1; cycle{a}".parse().unwrap(), &Budget::new()).unwrap());
    let label = format!("{}0{}", "!(".repeat(50_000), ")".repeat(50_000));
    assert!(are_equivalent(
        &property(format!("{HEAD} --BODY-- State: 0 {{0}} [{label}] 0 --END--")),
        &ltl("G a")
    ));
}

#[test]
fn words_are_read_and_written() {
    let word: Word = "a & !b; 1; cycle{\"c d\"; (a & cycle)}".parse().unwrap();
    let letters: Vec<_> = word.letters().collect();
    assert_eq!(letters, [vec!["a"], vec![], vec!["c d"], vec!["a", "cycle"]]);
    assert_eq!(word.cycle_start(), 2);
    let reread: Word = word.to_string().parse().unwrap();
    assert_eq!(reread.letters().collect::<Vec<_>>(), letters);
    for (text, cause) in [
        ("a; b", "expected `&` or `;`"),
        ("cycle{}", "expected an atom"),
        ("cycle{a | b}", "expected `&`, `;` or `}`"),
        ("cycle{a & !a}", "both true and false"),
    ] {
        assert_contains(text.parse::<Word>().unwrap_err(), cause);
    }
}
