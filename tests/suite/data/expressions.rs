//! Data expressions, specifications, and unfolding on a model.

use munu::{
    Budget, Checker, Class, Collapse, Error, ErrorKind, Format, Input, Model, Outcome, Property,
    Specification,
};

use crate::support::{
    assert_contains, generated_model, holds, model, path, property, states, text_of, try_check,
    verdicts,
};

const SPECIFICATION: &str = "
    act put: D; put: Nat # Bool; send: Message; hidden: D;
    proc P(n: Nat) = sum d:D. (n < 3) -> put(d) . P(n + 1) <> delta;
    init allow({put}, P(0));
    sort D = struct d1 | d2 | d3;
         Message = struct data(payload: D, number: Index)?is_data | ack(number: Index) | stop?is_stop;
         Index = Nat; Tree = struct leaf | node(Tree, Tree); Colour; Other = struct d1 | e; Unary;
    sort D = struct d1|d2 | d3;
    cons red, green: Colour; zero: Unary; next: Unary -> Unary;
    map N: Pos; fib: Nat -> Nat; size: List(D) -> Nat; size: Tree -> Nat; size: D -> Bool;
        valid: Nat -> Bool; twice: (Nat -> Nat) # Nat -> Nat; add: Nat -> Nat -> Nat; first: D # D -> D;
        partial: Nat -> Nat; forever: Nat -> Nat; half: Real -> Real; down: Nat -> Nat; N: Pos;
    var n: Nat; d, o: D; l: List(D); s, t: Tree; f: Nat -> Nat; r: Real;
    eqn N = 3;
        n < 2 -> fib(n) = n;
        n >= 2 -> fib(n) = fib(Int2Nat(n - 1)) + fib(Int2Nat(n - 2));
        size([]) = 0; size(d |> l) = 1 + size(l);
        size(leaf) = 1; size(node(s, t)) = size(s) + size(t);
        size(d) = d == d3;
        valid(n) = n < N;
        twice(f, n) = f(f(n));
        add(n) = lambda m: Nat. m + n;
        first(d, o) = d;
        partial(0) = 1;
        forever(n) = forever(n + 1);
        half(r) = r / 2;
        down(n) = if(n == 0, 0, down(Int2Nat(n - 1)));
";

fn with_data(text: &str) -> Property {
    let specification =
        Specification::read(Input::text("spec", SPECIFICATION), &Budget::new()).unwrap();
    property(text).with_data(&specification).unwrap()
}

fn check(model: &Model, text: &str) -> Result<Outcome, Error> {
    munu::check(model, &with_data(text))
}

fn sample() -> Model {
    path(&["put(d1)", "put(0, true)", "send(data(d2, 7))", "send(ack(7))", "put(d2)"])
}

#[test]
fn expressions_have_their_values() {
    for truth in [
        "1 + 2 * 3 == 7 && 7 div 2 * 3 == 1 && -7 div 2 == -4 && -7 mod 2 == 1 && 2 - 3 - 4 == -5",
        "exp(2, 200) + 1 > exp(2, 200) && exp(-1, exp(10, 30) + 1) == -1 && sqrt(17) == 4 && abs(-3) == 3",
        "18446744073709551615 + 1 == 18446744073709551616 && fib(max(0, 2 - 5)) == 0 && pred(succ(0)) == 0",
        "1 |> [2] <| 3 == [1] ++ [2, 3] && [4, 5].1 == 5 && #[] == 0 && 5 in [4, 5] && rtail([1, 2]) == tail([0, 1])",
        "head([1, 2]) < rhead([1, 2]) && [1, 2] < [1, 3] && [1] < [1, 0] && false < true && d2 < d3 && ack(9) > data(d3, 1)",
        "{1, 2} + {3} == {3, 2, 1, 1} && {1, 2} * {2, 3} == {2} && {1, 2} - {1} != {} && {1} < {1, 2} && !({1} <= {2})",
        "!{d2} == {d3, d1} && 5 in !{1} && !!{1} == {1} && {n:Nat | n > 1} + {0, 1} == {n:Nat | true}",
        "{n:Nat | 0 < n && n <= N} == {1, 2, 3} && 10 in {n:Nat | n mod 2 == 0} && #{d:D | d != d2} == 2",
        "count(1, {1: 2} + {1: 3, 2: 1}) == 5 && {1: 2} - {1: 5} == {:} && #{1: 2, 7: 1} == 3 && {1: 1} < {1: 2}",
        "Bag2Set({1: 2}) == {1} && Set2Bag({1}) == {1: 1} && {n:Nat | if(n < 3, n, 0)} == {1: 1, 2: 2}",
        "payload(data(d2, 1)) == d2 && number(ack(4)) == 4 && is_stop(stop) && !is_data(stop)",
        "fib(15) == 610 && size([d1, d2]) == 2 && size(node(leaf, node(leaf, leaf))) == 3 && size(d3) && down(5000) == 0",
        "twice(fib, 6) == 21 && twice(add(2), 1) == 5 && add(1)(2) == 3 && fib[3 -> 9](3) == 9 && fib[3 -> 9][3 -> 2] == fib",
        "(lambda b:Bool. !b) == (lambda b:Bool. true)[true -> false] && (lambda x, y:Nat. x + y)(1, 2) == 3",
        "(x + y whr x = 1, y = 2 end) == 3 && (x whr x = x + 1 end whr x = 1 end) == 2",
        "(forall d:D. exists o:D. o != d) && (exists i, j:Nat. j < 3 && i < j && i + j == 3) && !(exists p:Pos. p < 1)",
        "(exists s:Set(D). #s == 3) && (exists l:List(D). #l <= 2 && size(l) == 2) && (exists f:Bool -> D. f(true) > f(false))",
        "(exists t:Tree. t != leaf) && (forall u:Unary. exists v:Unary. u != v) && red != green && (exists c:Colour. c == green)",
        "(head([]) == 1 || true) && !(false && partial(1) == 1) && if(true, 1, partial(1)) == 1 && first(d2, head([])) == d2",
    ] {
        let found =
            check(&sample(), &format!("val({truth})")).unwrap_or_else(|error| panic!("{error}"));
        assert!(
            found.holds() && !check(&sample(), &format!("val(!({truth}))")).unwrap().holds(),
            "{truth}"
        );
    }
}

#[test]
fn quantifiers_go_by_the_declaration_the_guard_or_the_labels() {
    for (formula, expected) in [
        ("forall d:D. <true*.put(d)>true", false),
        ("forall d:D. val(d != d3) => <true*.put(d)>true", true),
        ("exists p:Pos. <true*.put(p, true)>true", false),
        ("exists n:Nat. <true*.put(n, true)>true", true),
        ("exists n:Nat. <true*.send(ack(n + 2))>val(n == 5)", true),
        ("[true*] forall m:Message. [send(m)] val(number(m) == 7)", true),
        ("[true*] forall d:D, n:Index. [send(data(d, n))] <send(ack(n)).put(d)>true", true),
        ("forall n:Nat. val(valid(n)) => [true*.send(ack(n))]false", true),
        ("forall m:Message. <true*.send(m)>true", false),
        ("exists m:Message. val(m != stop) && [true*.send(m)]false", true),
        ("exists n:Nat. forall p:Pos. val(p != n)", true),
        ("forall n:Nat. exists i:Int. val(i == n)", true),
        ("forall i:Int. exists n:Nat. val(i == n)", false),
        ("forall n:Nat. [true*.send(ack(n))]val(n == 7) && <put(d2)>true", false),
        ("forall n:Nat. [true*.send(ack(n))]val(n == 7) && <put(d1)>true", true),
        ("exists n:Nat. val(n < 3) => <put(fib(n), false)>true", true),
        ("forall n:Nat. exists b:Bool. val(n == if(b, 0, 1))", false),
        ("exists n:Nat. forall m:Nat. val(m < 3 => n != m)", true),
        ("exists n:Nat. <true*.send(ack(2 * n))>true", false),
        ("exists n:Nat. <true*.send(ack(2 * n + 1))>val(n == 3)", true),
        ("<forall n:Nat. !put(n, true)>true && [true.forall n:Nat. !put(n, true)]false", true),
    ] {
        assert_eq!(
            check(&sample(), formula).unwrap_or_else(|error| panic!("{error}")).holds(),
            expected,
            "{formula}"
        );
    }
}

#[test]
fn built_in_sorts_and_own_declarations_need_no_specification() {
    let cadp = path(&["PUT !1 !TRUE", "GET !-2 !\"a!b\"", "c(d1, 3)"]);
    assert!(holds(
        &cadp,
        "<exists n:Nat. PUT(n, true)>true && <PUT(1, true)>true && <PUT(2 - 1, !false)>true"
    ));
    assert!(holds(&cadp, "[true*] forall n:Nat. [c(d1, n)] val(n == 3)"));
    assert!(holds(
        &cadp,
        "map k: Nat; eqn k = 3; form exists d:D. <true*.c(d, k)>true; sort D = struct d0 | d1;"
    ));
    assert_contains(
        try_check(&cadp, "forall n:Nat. [c(other(n), n)]false").unwrap_err(),
        "Property::with_data",
    );
    let unreadable = path(&["a(@c0)"]);
    assert_contains(
        try_check(&unreadable, "forall n:Nat. [a(n)]false").unwrap_err(),
        "cannot read as a value",
    );
}

#[test]
fn equations_may_define_equality_and_rewrite_constructors() {
    let declarations = "
        sort Q; W = struct w(Q); Z; act a: Q; f: Bool -> Bool;
        cons c: Nat -> Q; z: Z; s: Z -> Z;
        var m, n: Nat; eqn c(m) == c(n) = m mod 2 == n mod 2; s(s(z)) = z;";
    let (model, with) = (path(&["a(c(0))"]), |formula| format!("{declarations} form {formula};"));
    for truth in [
        "val(c(0) == c(2) && c(0) != c(1) && w(c(1)) == w(c(3)) && [c(0)] != [c(2), c(2)])",
        "val(s(s(s(z))) == s(z) && s(z) != z)",
        "<a(c(0))>true && <a(c(2))>true && [a(c(1))]false && val(c(2) in [c(0)])",
    ] {
        assert!(holds(&model, &with(truth)), "{truth}");
    }
    let refusal = try_check(&model, &with("forall q:Q. [a(q)]val(q == c(0))")).unwrap_err();
    assert_contains(refusal, "cannot decide this quantifier");
}

#[test]
fn without_data_a_set_is_not_compared_with_a_label_that_is_no_constant() {
    let model = path(&["a({ x: Nat | x < 2 })", "b({1, 0})"]);
    assert_contains(try_check(&model, "[a({0, 1})]false").unwrap_err(), "cannot read as a value");
    assert!(holds(&model, "<a({x:Nat | x <= 1})>true"));
    assert!(holds(&model, "<true.b({0, 1})>true"));
}

#[test]
fn unfolding_follows_the_model() {
    let (chain, cycle) = (generated_model("chain", &[30_000], 0), model("des (0,1,1)\n(0,a,0)\n"));
    assert!(holds(&chain, "nu X(n:Nat = 0). [a]X(n + 1) && ([a]false => val(n == 29999))"));
    assert!(!holds(&cycle, "nu X(n:Nat = 0). val(n < 3) && [a]X(n + 1)"));
    assert!(holds(&cycle, "mu X(n:Nat = 0). <a>X(n + 1) || val(n == 3)"));
    assert!(holds(&cycle, "nu X(unused:Nat = 0). <a>X(unused + 1)"));
    let queue =
        "nu X(q:List(Nat) = []). [push]X(1 |> q) && [pop](val(rhead(q) == 1) && X(rtail(q)))";
    assert!(holds(&path(&["push", "push", "pop", "pop"]), queue));
    assert_contains(
        try_check(&path(&["push", "pop", "pop"]), queue).unwrap_err(),
        "`rhead(q)` does not reduce for `[]`",
    );
    let short = generated_model("chain", &[700], 0);
    let expected = Vec::from_iter((0..700).map(|state| state == 9));
    assert_eq!(
        verdicts(&short, &property("mu X(n:Nat = 0). <a>X(n + 1) || val(n == 690) && [a]false")),
        expected
    );
}

#[test]
fn an_endless_counter_is_named() {
    let (cycle, budget) = (model("des (0,1,1)\n(0,a,0)\n"), Budget::new().max_size(5000));
    let counter = property("nu X(b:Bool = true, n:Nat = 0). val(n >= 0 || b) && [a]X(!b, n + 1)");
    let error = Checker::new(&cycle).budget(budget.clone()).check(&counter).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_contains(&error, "1:21: the parameter `n` keeps taking new values");
    assert_contains(&error, "its last values are `");
    assert_contains(counter.simplified(&budget).unwrap_err(), "`4998`, `4999`, `5000`");
    for endless in [
        "val(forever(0) == 1)",
        "val(exp(3, exp(10, 12)) > 0)",
        "forall n:Nat. val(n < exp(10, 12)) => val(n + n == 2 * n)",
    ] {
        assert_eq!(check(&cycle, endless).unwrap_err().kind(), ErrorKind::Limit, "{endless}");
    }
}

#[test]
fn state_parameters_are_computed_with() {
    let model = model(
        "n(3) Nat \"0\" \"2\" \"5\"\npc(2) Phase \"idle\" \"busy\"\n---\n0 0\n1 1\n2 1\n---\n1 2 \"a\"\n2 3 \"a\"\n3 3 \"a\"\n",
    );
    assert_eq!(states(&model, "val(n * n > n + 1)"), [2, 3]);
    assert_eq!(states(&model, "exists i:Nat. val(i < 3 && n == 2 * i && pc == busy)"), [2]);
    assert_eq!(states(&model, "val(n != 0 && 10 div Nat2Pos(n) == 2)"), [3]);
    assert_eq!(
        states(
            &model,
            "mu X(steps:Nat = 0). val(n == 5 && steps == 1) || val(n < 5) && <a>X(steps + 1)"
        ),
        [2]
    );
    assert_contains(
        try_check(&model, "val(10 div Nat2Pos(n) == 2)").unwrap_err(),
        "does not reduce for `0`",
    );
    assert_contains(
        try_check(&model, "exists i:Nat. <a(i + n)>true").unwrap_err(),
        "can only be tested",
    );
}

#[test]
fn finite_unfoldings_are_converted_and_collapsed() {
    let all = with_data("forall d:D. val(d != d3) => <put(d)>true").negated();
    assert_eq!(text_of(&all, Format::Mcf), "[put(d1)]false || [put(d2)]false\n");
    let often = with_data("forall d:D. nu X. mu Y. (<put(d)>X || <!put(d)>Y)");
    assert_eq!(often.summary(&Budget::new()).unwrap().alternation_depth, 2);
    assert_eq!(Collapse::new().over(&often, Class::Fvs(1)).unwrap().equations, 7);
    let (by_labels, model) =
        (with_data("nu X. mu Y. (<exists n:Nat. put(n, true)>X || <true>Y)"), sample());
    assert_contains(Collapse::new().over(&by_labels, Class::Dag).unwrap_err(), "without a model");
    let fitted = Collapse::new().like(&by_labels, &Checker::new(&model)).unwrap().property;
    assert_contains(text_of(&fitted, Format::Mes), "no other labels");
}

#[test]
fn faults_have_a_place_a_cause_and_advice() {
    for (formula, message, advice) in [
        ("forall d:Mesage. true", "1:10: the sort `Mesage` is not declared", "`Message`"),
        ("val(fibb(1) == 1)", "1:5: `fibb` is not a declared function", "`fib`"),
        ("forall item:D. <put(itme)>true", "1:21: `itme` is not a variable", "`item`"),
        ("<putt(d1)>true", "the action `putt` is not declared", "`put`"),
        ("<put(true)>true", "expected a value of sort D, but `true` has sort Bool", "sort D"),
        ("<send(stop, 1)>true", "takes 1 argument, not 2", "Message"),
        ("nu X(n:Nat = 0). X(n - 1)", "1:20: expected a value of sort Nat", "Int2Nat"),
        ("nu X(n:Nat = 0). X", "`X` takes 1 argument, not 0", "each parameter"),
        ("val(size(1) == 1)", "`size` is not declared for Pos", "List(D)"),
        ("val(d1 == d1)", "declared for several sorts", "variable"),
        (
            "val(partial(2) == 1)",
            "1:5: `partial(2)` does not reduce for `2`",
            "no equation of `partial`",
        ),
        ("val(payload(stop) == d2)", "does not reduce for `stop`", "no such field"),
        (
            "exists n:Nat. val(n * n == n + n + 1)",
            "1:8: munu cannot decide this quantifier",
            "guard",
        ),
        ("forall b:Bool. b", "`b` is data, not a formula", "val(b)"),
        ("val(#{n:Nat | n mod 2 == 0} > 1)", "cannot list the elements", "guard"),
        ("val(N + 1)", "quantitative", "true or false"),
    ] {
        let error = check(&sample(), formula).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{formula}");
        assert_contains(&error, message);
        assert_contains(error.diagnostic().help().join(" "), advice);
    }
    let cut_short = Property::parse("[a] nu X(n:Nat = 0). val(n < 3) && [a]X(n)").unwrap_err();
    assert_contains(cut_short, "the binder of `X` has ended");
    let hidden = check(&sample(), "forall d:D. [true*.hidden(d)]false").unwrap();
    assert!(hidden.holds() && hidden.warnings().len() == 1);
    for (text, message) in [
        ("sort A = List(A);", "circle"),
        ("sort A; A = Nat;", "declared twice"),
        ("map f: Q;", "1:8: the sort `Q`"),
        ("des (0,1,1)", "this is a model"),
        ("[a]false", "expected a section"),
    ] {
        assert_contains(
            Specification::read(Input::text("spec", text), &Budget::new()).unwrap_err(),
            message,
        );
    }
}

#[test]
fn cut_off_and_deep_data_never_crashes() {
    for (end, _) in SPECIFICATION.char_indices().step_by(7) {
        let read = Specification::read(Input::text("spec", &SPECIFICATION[..end]), &Budget::new());
        assert!(end == 0 || read.is_ok() || read.unwrap_err().diagnostic().place().is_some());
    }
    let sum = format!("val({}0 == 20000)", "1 + ".repeat(20_000));
    assert!(holds(&sample(), &sum));
    let deep = format!("exists n:Nat. {}val(n == 1)", "<true>".repeat(1_000_000));
    assert!(
        try_check(&sample(), &deep)
            .map_or_else(|error| error.kind() == ErrorKind::Limit, |outcome| !outcome.holds())
    );
}
