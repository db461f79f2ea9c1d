//! Feeds one of munu's readers, named by the variable `FORMAT`, and uses whatever it accepts.
//! A panic is a finding, and so is a text of munu's that munu cannot read again.
#![no_main]

use std::io::Cursor;
use std::sync::LazyLock;
use std::time::Duration;

use munu::{
    Budget, Checker, Document, ErrorKind, Format, Game, Input, Model, Order, Property, Reasoner,
    Solution, Specification, Trace, Word,
};

static FORMAT: LazyLock<String> = LazyLock::new(|| std::env::var("FORMAT").expect("FORMAT is set"));
static MODEL: LazyLock<Model> = LazyLock::new(|| {
    let text = "p(2) Bool \"false\" \"true\"\nn(2) Nat \"0\" \"1\"\n---\n0 0\n1 1\n0 1\n---\n1 2 \"a\"\n2 1 \"b(1)\"\n2 3 \"c([1], true)|tau\"\n3 1 \"G !1 !READ\"\n3 3 \"i\"\n";
    Model::read(Input::text("model", text), &Budget::new()).expect("the model is right")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let budget = &Budget::new().threads(1).max_size(2000).timeout(Duration::from_millis(200));
    let input = Input::reader("input", Cursor::new(bytes.to_vec()));
    match FORMAT.as_str() {
        "word" => read_word(bytes, budget),
        "sol" => read_solution(input, budget),
        "trc" => read_trace(input, budget),
        "data" => read_specification(input, budget),
        "any" => read_documents(input, budget),
        name => read_documents(input.format(name.parse().expect("FORMAT is a format")), budget),
    };
});

fn read_word(bytes: &[u8], budget: &Budget) -> Option<()> {
    let word: Word = str::from_utf8(bytes).ok()?.parse().ok()?;
    let again: Word = word.to_string().parse().expect("a written word is read");
    assert!(word.letters().eq(again.letters()));
    Property::parse_ltl("G(a -> F b)").ok()?.accepts(&word, budget).ok().map(drop)
}

fn read_solution(input: Input, budget: &Budget) -> Option<()> {
    let game =
        Game::read(Input::text("game", "parity 2;\n0 2 0 1,2;\n1 1 1 0,1;\n2 0 1 2;\n"), budget)
            .ok()?;
    Solution::read(&game, input, budget).ok()?.verify(budget).ok().map(drop)
}

fn read_trace(input: Input, budget: &Budget) -> Option<()> {
    let trace = Trace::read(input, budget).ok()?;
    let mut text = Vec::new();
    trace.write(&mut text).ok()?;
    let again = Trace::read(Input::reader("written", Cursor::new(text)), budget).ok()?;
    assert!(trace.labels().eq(again.labels()));
    Some(())
}

fn read_specification(input: Input, budget: &Budget) -> Option<()> {
    let property = Property::parse("forall d:D. val(f(d)) => <true>true").ok()?;
    let property = property.with_data(&Specification::read(input, budget).ok()?).ok()?;
    Checker::new(&MODEL).budget(budget.clone()).check(&property).ok().map(drop)
}

fn read_documents(input: Input, budget: &Budget) -> Option<()> {
    for document in Document::read_all(input, budget).ok()? {
        match &document {
            Document::Property(property) => use_property(property, budget),
            Document::Model(model) => {
                _ = Checker::new(model)
                    .budget(budget.clone())
                    .check(&"forall n:Nat. [true*.a(n)]<b>true".parse().ok()?)
            }
            Document::Game(game) => {
                let solution = game.solve(Default::default(), budget).ok()?;
                assert!(solution.verify(budget).ok()?.is_none());
            }
            _ => {}
        }
        for &format in document.formats() {
            let is_read_back = match format {
                Format::S1s | Format::Svg | Format::Latex => false,
                Format::Dot => matches!(document, Document::Model(_)),
                _ => true,
            };
            if !is_read_back {
                continue;
            }
            let mut text = Vec::new();
            let is_written = match &document {
                Document::Property(property) if format.is_on_words() && !property.is_on_words() => {
                    false
                }
                Document::Property(property) => {
                    property.to_text(format, budget).map(|own| text = own.into()).is_ok()
                }
                _ => document.write(format, &mut text).is_ok(),
            };
            if is_written
                && let Err(error) = Document::read(
                    Input::reader("written", Cursor::new(text.clone())).format(format),
                    budget,
                )
            {
                assert!(
                    error.kind() == ErrorKind::Limit,
                    "{error}\n{}",
                    String::from_utf8_lossy(&text)
                );
            }
        }
    }
    Some(())
}

fn use_property(property: &Property, budget: &Budget) {
    let checker = Checker::new(&MODEL).with_evidence(true).budget(budget.clone());
    if let Ok(evidence) = checker.prepare(property).and_then(|query| query.explain()) {
        assert!(!matches!(evidence.verify(), Ok(Some(_))));
        evidence.explanation();
    }
    let witnesses = [true, false]
        .map(|yes| Reasoner::new().shortcuts(yes).budget(budget.clone()).witness(property));
    match witnesses {
        [Ok(one), Ok(other)] => assert_eq!(one.is_some(), other.is_some()),
        _ => {
            for error in witnesses.into_iter().filter_map(Result::err) {
                assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
            }
        }
    }
    assert!(Order::decide(property, property, budget).ok().is_none_or(|order| order.holds()));
}
